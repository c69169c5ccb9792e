//! Random small updates, planned by owlrev and by trying every subset.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use fastrand::Rng;
use owlrev::Criterion::{Any, Brave, Cautious, Fainthearted, Maxichoice, Meet, Near, Priority};
use owlrev::{
    Control, Criterion, Format, Justification, KnowledgeBase, OpenOptions, Plan, PlanOptions, Semantics, Source,
    Status, Ties,
};

use crate::definitions::{Case, Selection, Subset};
use crate::models::{Atom, Schema};
use crate::support::seeds;
use crate::{Facts, document, open, outcomes, texts};

const NAMED: [(Semantics, Criterion, Criterion); 7] = [
    (Semantics::Maxichoice, Maxichoice, Maxichoice),
    (Semantics::Meet, Meet, Meet),
    (Semantics::Priority, Priority, Priority),
    (Semantics::Brave, Maxichoice, Brave),
    (Semantics::Cautious, Maxichoice, Cautious),
    (Semantics::Fainthearted, Maxichoice, Fainthearted),
    (Semantics::All, Any, Any),
];

pub fn random_case(schema: &Schema, rng: &mut Rng) -> Case {
    let mut atoms = Vec::from_iter((0..11).map(|_| Atom::random(rng)).collect::<BTreeSet<_>>());
    rng.shuffle(&mut atoms);
    atoms.truncate(8);
    let everything: Subset = (1 << atoms.len()) - 1;
    let ranks = atoms.iter().map(|_| rng.u8(..3)).collect();
    let mut case =
        Case { atoms, consequences: Vec::new(), stored: 0, inserted: 0, protected: 0, deleted: Vec::new(), ranks };
    case.consequences =
        (0..=everything).map(|subset| schema.consequences(&case.members(subset).collect::<Vec<_>>())).collect();
    let sparse = |rng: &mut Rng| rng.usize(..) & rng.usize(..) & rng.usize(..) & everything;
    for at in 1..case.atoms.len() {
        case.stored |= usize::from(case.is_consistent(case.stored | 1 << at) && rng.u8(..8) > 0) << at;
    }
    case.inserted = if rng.u8(..5) == 0 { 0 } else { everything & !case.stored | sparse(rng) };
    case.protected = if rng.u8(..3) == 0 { sparse(rng) } else { 0 };
    let entailed = case.consequences[case.stored].iter().flatten().copied();
    let inferred: Vec<Atom> = entailed.clone().filter(|atom| !case.atoms.contains(atom)).collect();
    let picks = [
        rng.choice(inferred.clone()),
        rng.choice(inferred),
        rng.choice(Vec::from_iter(entailed)),
        Some(Atom::random(rng)),
    ];
    let mut deleted = BTreeSet::new();
    for pick in picks.into_iter().flatten() {
        if rng.u8(..3) > 0 {
            deleted.insert(pick);
        }
    }
    case.deleted = Vec::from_iter(deleted);
    case
}

pub fn axioms(schema: &Schema, case: &Case, stored: Subset) -> String {
    let assertions = (0..case.atoms.len()).filter(|at| stored >> at & 1 == 1).map(|at| match case.ranks[at] {
        0 => case.atoms[at].axiom(""),
        rank => case.atoms[at].axiom(&format!("Annotation(:rank \"{rank}\"^^xsd:integer)")),
    });
    schema.axioms() + "Declaration(AnnotationProperty(:rank))\n" + &assertions.collect::<Vec<_>>().join("\n")
}

pub fn names(atoms: impl Iterator<Item = Atom>) -> Facts {
    atoms.map(|atom| atom.to_string()).collect()
}

pub fn request(case: &Case) -> String {
    let template = |facts: Facts| Vec::from_iter(facts).join(" . ");
    let delete = names(case.deleted.iter().copied());
    let insert = names(case.members(case.inserted));
    format!("DELETE {{ {} }} INSERT {{ {} }} WHERE {{}}", template(delete), template(insert))
}

fn options(case: &Case) -> PlanOptions {
    let options = PlanOptions::new().limit(1000).priority_by(":rank");
    case.members(case.protected).fold(options, |options, atom| options.protect(atom.to_string()))
}

/// Every named semantics, then random lists of criteria with and without weights.
fn selections(case: &Case, rng: &mut Rng) -> Vec<(PlanOptions, Selection)> {
    let named = NAMED.map(|(semantics, delete, insert)| {
        (options(case).semantics(semantics), Selection { delete: vec![delete], insert: vec![insert], weights: None })
    });
    let usual = Selection { delete: vec![Maxichoice], insert: vec![Brave, Maxichoice], weights: Some((1, 1)) };
    let near =
        Selection { delete: vec![Near, Maxichoice], insert: vec![Brave, Near, Maxichoice], weights: Some((1, 1)) };
    let custom = [true, true, false, false].map(|is_query_driven| {
        let mut list = |from: &[Criterion]| {
            let mut list: Vec<Criterion> = (0..rng.usize(1..=2)).map(|_| from[rng.usize(..from.len())]).collect();
            if !is_query_driven && rng.u8(..3) == 0 {
                list.push(Meet);
            }
            list
        };
        let delete = list(&[Any, Maxichoice, Priority, Near]);
        let insert = list(&[Any, Maxichoice, Priority, Near, Brave, Cautious]);
        let weights = is_query_driven.then(|| (rng.u32(..4), rng.u32(..4)));
        let options = options(case).delete_criteria(delete.clone()).insert_criteria(insert.clone());
        let options = match weights {
            Some((delete, insert)) => options.weights(delete.into(), insert.into()),
            None => options.semantics(Semantics::All),
        };
        (options, Selection { delete, insert, weights })
    });
    named
        .into_iter()
        .chain([(options(case), usual), (options(case).semantics(Semantics::Near), near)])
        .chain(custom)
        .collect()
}

/// Checks the plans for each way to settle ties against the outcomes that the definitions give.
fn check(case: &Case, before: Subset, wanted: &BTreeSet<Subset>, plan: impl Fn(Ties) -> Plan, context: &str) {
    let change = |after: Subset| (names(case.members(before & !after)), names(case.members(after & !before)));
    let open = plan(Ties::Fail);
    let first = plan(Ties::First);
    let meet = plan(Ties::Meet);
    let Some(common) = wanted.iter().copied().reduce(|one, other| one & other) else {
        return assert_eq!([open.status(), first.status(), meet.status()], [Status::Refused; 3], "{context}");
    };
    let changes = Vec::from_iter(wanted.iter().map(|&after| change(after)).collect::<BTreeSet<_>>());
    assert_eq!((open.refusal(), outcomes(&open)), (None, changes.clone()), "{context}");
    assert_eq!(open.outcomes(), changes.len().to_string(), "{context}");
    assert_eq!(outcomes(&meet), [change(common)], "--ties meet, {context}");
    let taken = outcomes(&first);
    let after =
        *wanted.iter().find(|&&after| taken == [change(after)]).unwrap_or_else(|| panic!("--ties first, {context}"));
    if before == case.stored {
        let still_entailed = case.deleted.iter().copied().filter(|atom| case.entails(after, atom));
        assert_eq!(texts(first.still_entailed()), names(still_entailed), "still entailed, {context}");
        let not_inserted = case.members(case.inserted & !after);
        assert_eq!(texts(first.not_inserted()), names(not_inserted), "not inserted, {context}");
    }
}

fn explained(base: &KnowledgeBase, facts: Option<Facts>) -> Vec<Facts> {
    let mut found = Vec::new();
    let note = |justification: Justification<'_>| {
        found.push(texts(justification.assertions.into_iter()));
        ControlFlow::Continue(())
    };
    match facts {
        Some(facts) => base.explain(&Vec::from_iter(facts), &Control::new(), note).unwrap(),
        None => base.explain_inconsistency(&Control::new(), note).unwrap(),
    };
    found.sort();
    found
}

fn sorted(case: &Case, subsets: Vec<Subset>) -> Vec<Facts> {
    Vec::from_iter(subsets.into_iter().map(|subset| names(case.members(subset))).collect::<BTreeSet<_>>())
}

#[test]
fn justifications_and_every_semantics_match_their_definitions() {
    let mut ties = 0;
    for seed in seeds(120) {
        let rng = &mut Rng::with_seed(seed);
        let schema = Schema::random(rng);
        let case = random_case(&schema, rng);
        let axioms = axioms(&schema, &case, case.stored);
        let request = request(&case);
        let base = open(&axioms);
        if !case.deleted.is_empty() {
            let found = explained(&base, Some(names(case.deleted.iter().copied())));
            assert_eq!(found, sorted(&case, case.root_justifications()), "seed {seed}\n{axioms}\n{request}");
        }
        for (options, selection) in selections(&case, rng) {
            let wanted = case.outcomes(&selection);
            let plan = |ties| base.plan(request.as_str(), &options.clone().ties(ties), &Control::new()).unwrap();
            check(&case, case.stored, &wanted, plan, &format!("seed {seed}\n{axioms}\n{request}\n{options:?}"));
            ties += usize::from(wanted.len() > 1);
        }
    }
    assert!(ties > 100, "only {ties} plans had a tie");
}

#[test]
fn conflicts_and_repairs_match_their_definitions() {
    let mut inconsistent = 0;
    for seed in seeds(120) {
        let rng = &mut Rng::with_seed(seed);
        let schema = Schema::random(rng);
        let case = random_case(&schema, rng);
        let whole = case.consequences.len() - 1;
        let axioms = axioms(&schema, &case, whole);
        let base = open(&axioms);
        assert_eq!(explained(&base, None), sorted(&case, case.conflicts(whole)), "seed {seed}\n{axioms}");
        for criteria in [&[Any][..], &[Maxichoice], &[Meet], &[Priority], &[Priority, Meet], &[Maxichoice, Priority]] {
            let options = options(&case).delete_criteria(criteria.iter().copied());
            let wanted =
                case.select(case.repairs(whole), criteria, None).into_iter().map(|gone| whole & !gone).collect();
            let plan = |ties| base.plan_repair(&options.clone().ties(ties), &Control::new()).unwrap();
            check(&case, whole, &wanted, plan, &format!("seed {seed}\n{axioms}\n{options:?}"));
        }
        inconsistent += usize::from(!case.is_consistent(whole));
    }
    assert!(inconsistent > 20, "only {inconsistent} cases were inconsistent");
}

#[test]
fn updates_under_unique_names_match_their_definitions() {
    let mut decisive = 0;
    for seed in seeds(200) {
        let rng = &mut Rng::with_seed(seed);
        let schema = Schema::random(rng).with_limits(rng);
        let case = random_case(&schema, rng);
        let successors =
            |from| case.atoms.iter().filter(|it| matches!(it, Atom::Edge(0, own, _) if *own == from)).count();
        if (0..3).all(|from| successors(from) < 2) {
            continue;
        }
        let axioms = axioms(&schema, &case, case.stored);
        let request = request(&case);
        let source = Source::bytes("kb.ofn", document(&axioms), Format::Functional);
        let base = KnowledgeBase::open_with([source], &OpenOptions::new().unique_names(true), &Control::new()).unwrap();
        for (options, selection) in selections(&case, rng) {
            let plan = |ties| base.plan(request.as_str(), &options.clone().ties(ties), &Control::new()).unwrap();
            let context = format!("seed {seed}\n{axioms}\n{request}\n{options:?}");
            check(&case, case.stored, &case.outcomes(&selection), plan, &context);
        }
        let planned =
            |base: &KnowledgeBase| outcomes(&base.plan(request.as_str(), &options(&case), &Control::new()).unwrap());
        decisive += usize::from(planned(&base) != planned(&open(&axioms)));
    }
    assert!(decisive > 3, "unique names changed only {decisive} plans");
}
