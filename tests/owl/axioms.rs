//! Random small revisions of the schema, planned by owlrev and by trying every subset of axioms and assertions.
//!
//! The axioms use Boolean operators alone, so a truth table over the classes tells what each subset entails.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use fastrand::Rng;
use owlrev::Criterion::{Any, Brave, Cautious, Maxichoice, Priority};
use owlrev::{Control, Plan, PlanOptions, Revise, Semantics, Status};

use crate::definitions::{Case, Selection, Subset};
use crate::models::Atom;
use crate::support::seeds;
use crate::{Facts, open, outcomes};

const CLASSES: usize = 4;
const PREMISES: usize = 8;

/// One bit for each combination of classes that something can be in.
type Types = u16;

fn members(class: usize) -> Types {
    (0..1 << CLASSES).filter(|combination| combination >> class & 1 == 1).map(|combination| 1 << combination).sum()
}

#[derive(Clone)]
struct Premise {
    /// The name of the axiom, and its operands.
    functional: (&'static str, String),
    turtle: String,
    /// As a plan shows it.
    shown: String,
    allows: Types,
    /// The individual that it constrains, if it is an assertion.
    about: Option<usize>,
}

fn premise(kind: u8, [a, b, c]: [usize; 3]) -> Premise {
    let [one, two, three] = [a, b, c].map(members);
    let axiom = |name, operands, turtle, shown, allows| Premise {
        functional: (name, operands),
        turtle,
        shown,
        allows,
        about: None,
    };
    let pair = format!(":C{a} :C{b}");
    match kind {
        0..4 => axiom(
            "SubClassOf",
            pair,
            format!(":C{a} rdfs:subClassOf :C{b}"),
            format!(":C{a} SubClassOf :C{b}"),
            !one | two,
        ),
        4 | 5 => axiom(
            "DisjointClasses",
            pair,
            format!(":C{a} owl:disjointWith :C{b}"),
            format!(":C{a} DisjointWith :C{b}"),
            !(one & two),
        ),
        6 => axiom(
            "SubClassOf",
            format!(":C{a} ObjectUnionOf(:C{b} :C{c})"),
            format!(":C{a} rdfs:subClassOf [ owl:unionOf (:C{b} :C{c}) ]"),
            format!(":C{a} SubClassOf :C{b} or :C{c}"),
            !one | two | three,
        ),
        7 => axiom(
            "EquivalentClasses",
            format!(":C{a} ObjectIntersectionOf(:C{b} :C{c})"),
            format!(":C{a} owl:equivalentClass [ owl:intersectionOf (:C{b} :C{c}) ]"),
            format!(":C{a} EquivalentTo :C{b} and :C{c}"),
            !(one ^ (two & three)),
        ),
        _ => {
            let turtle = format!(":i{} a :C{a}", b % 2);
            Premise {
                about: Some(b % 2),
                ..axiom("ClassAssertion", format!(":C{a} :i{}", b % 2), turtle.clone(), turtle, one)
            }
        }
    }
}

fn random_premise(rng: &mut Rng, kinds: std::ops::Range<u8>) -> Premise {
    let mut classes = Vec::from_iter(0..CLASSES);
    rng.shuffle(&mut classes);
    premise(rng.u8(kinds), [classes[0], classes[1], classes[2]])
}

/// The premises come first, and then two goals. [`Case`] knows each of them by a tag.
struct Sample {
    all: Vec<Premise>,
    case: Case,
}

fn tag(at: usize) -> Atom {
    Atom::Member(at, 0)
}

impl Sample {
    fn random(rng: &mut Rng) -> Self {
        let mut all = Vec::<Premise>::new();
        while all.len() < PREMISES {
            let new = random_premise(rng, 0..11);
            if all.iter().all(|old| (old.allows, old.about) != (new.allows, new.about)) {
                all.push(new);
            }
        }
        all.extend([random_premise(rng, 0..6), random_premise(rng, 8..9)]);
        let ranks = (0..PREMISES).map(|_| rng.u8(..3)).collect();
        let atoms = (0..PREMISES).map(tag).collect();
        let case =
            Case { atoms, consequences: Vec::new(), stored: 0, inserted: 0, protected: 0, deleted: Vec::new(), ranks };
        let mut sample = Self { all, case };
        sample.case.consequences = (0..1 << PREMISES).map(|subset| sample.consequences(subset)).collect();
        sample
    }

    fn types(&self, subset: Subset, about: Option<usize>) -> Types {
        let bearing = self.premises(subset).filter(|premise| premise.about.is_none() || premise.about == about);
        bearing.fold(Types::MAX, |types, premise| types & premise.allows)
    }

    fn consequences(&self, subset: Subset) -> Option<BTreeSet<Atom>> {
        let follows = |&at: &usize| self.types(subset, self.all[at].about) & !self.all[at].allows == 0;
        let is_consistent = (0..2).all(|individual| self.types(subset, Some(individual)) != 0);
        is_consistent.then(|| (0..self.all.len()).filter(follows).map(tag).collect())
    }

    fn premises(&self, subset: Subset) -> impl Iterator<Item = &Premise> {
        self.all.iter().enumerate().filter(move |(at, _)| subset >> at & 1 == 1).map(|(_, premise)| premise)
    }

    fn shown(&self, subset: Subset) -> Facts {
        self.premises(subset).map(|premise| premise.shown.clone()).collect()
    }

    fn assertions(&self) -> Subset {
        (0..PREMISES).map(|at| usize::from(self.all[at].about.is_some()) << at).sum()
    }

    fn text(&self, subset: Subset) -> String {
        let mut lines = vec!["Declaration(AnnotationProperty(:rank))".to_owned()];
        lines.extend((0..CLASSES).map(|class| format!("Declaration(Class(:C{class}))")));
        for at in (0..PREMISES).filter(|at| subset >> at & 1 == 1) {
            let (name, operands) = &self.all[at].functional;
            lines.push(match self.case.ranks[at] {
                0 => format!("{name}({operands})"),
                rank => format!("{name}(Annotation(:rank \"{rank}\"^^xsd:integer) {operands})"),
            });
        }
        lines.join("\n")
    }

    fn check(&self, plan: &Plan, wanted: &BTreeSet<Subset>, context: &str) {
        let before = self.case.stored;
        if wanted.is_empty() {
            return assert_eq!(plan.status(), Status::Refused, "{context}");
        }
        let change = |&after: &Subset| (self.shown(before & !after), self.shown(after & !before));
        let changes = Vec::from_iter(wanted.iter().map(change).collect::<BTreeSet<_>>());
        assert_eq!((plan.refusal(), outcomes(plan)), (None, changes), "{context}");
    }
}

#[test]
fn updates_of_the_schema_match_their_definitions() {
    let mut ties = 0;
    for seed in seeds(30) {
        let rng = &mut Rng::with_seed(seed);
        let mut sample = Sample::random(rng);
        for at in 1..PREMISES {
            sample.case.stored |= usize::from(sample.case.is_consistent(sample.case.stored | 1 << at)) << at;
        }
        let stored = sample.case.stored;
        let goals: Vec<usize> = (PREMISES..PREMISES + 2).filter(|&at| at == PREMISES || rng.u8(..3) == 0).collect();
        sample.case.deleted = goals.iter().copied().map(tag).collect();
        sample.case.inserted = if rng.u8(..4) == 0 { 0 } else { ((1 << PREMISES) - 1) & !stored };
        let delete: Vec<&str> = goals.iter().map(|&at| sample.all[at].turtle.as_str()).collect();
        let insert: Vec<&str> = sample.premises(sample.case.inserted).map(|it| it.turtle.as_str()).collect();
        let request = format!("DELETE {{ {} }} INSERT {{ {} }} WHERE {{}}", delete.join(" . "), insert.join(" . "));
        let base = open(&sample.text(stored));
        let context = format!("seed {seed}\n{}\n{request}", sample.text(stored));

        let mut found = BTreeSet::new();
        let note = |justification: owlrev::Justification<'_>| {
            let axioms = justification.axioms.iter().map(owlrev::Axiom::manchester);
            assert!(found.insert(axioms.chain(justification.assertions.iter().map(ToString::to_string)).collect()));
            ControlFlow::Continue(())
        };
        base.explain(&delete, &Control::new(), note).unwrap();
        let wanted = sample.case.root_justifications().into_iter().map(|subset| sample.shown(subset));
        assert_eq!(found, wanted.collect::<BTreeSet<Facts>>(), "{context}");

        for (revise, protected) in [(Revise::All, 0), (Revise::Schema, sample.assertions() & stored)] {
            sample.case.protected = protected;
            for (semantics, delete, insert, weights) in [
                (Semantics::All, Any, vec![Any], None),
                (Semantics::Priority, Priority, vec![Priority], None),
                (Semantics::Cautious, Maxichoice, vec![Cautious], None),
                (Semantics::QueryDriven, Maxichoice, vec![Brave, Maxichoice], Some((1, 1))),
            ] {
                let wanted = sample.case.outcomes(&Selection { delete: vec![delete], insert, weights });
                let options = PlanOptions::new().limit(1000).priority_by(":rank").revise(revise).semantics(semantics);
                let plan = base.plan(request.as_str(), &options, &Control::new()).unwrap();
                sample.check(&plan, &wanted, &format!("{context}\n{revise} {semantics}"));
                ties += usize::from(wanted.len() > 1);
            }
        }
    }
    assert!(ties > 20, "only {ties} plans had a tie");
}

#[test]
fn unsatisfiable_classes_and_coherent_repairs_match_their_definitions() {
    let mut incoherent = 0;
    for seed in seeds(30) {
        let mut sample = Sample::random(&mut Rng::with_seed(seed));
        let whole = (1 << PREMISES) - 1;
        sample.case.stored = whole;
        let base = open(&sample.text(whole));
        let context = format!("seed {seed}\n{}", sample.text(whole));
        let is_empty = |sample: &Sample, subset, class| {
            !sample.case.is_consistent(subset) || sample.types(subset, None) & members(class) == 0
        };
        let empty = (0..CLASSES).filter(|&class| is_empty(&sample, whole, class));
        let empty: Vec<String> = empty.map(|class| format!("<http://example.org/C{class}>")).collect();
        assert_eq!(base.coherence(&Control::new()).unwrap().unsatisfiable, empty, "{context}");
        incoherent += usize::from(!empty.is_empty());

        for is_coherent in [false, true] {
            for subset in 0..=whole {
                if is_coherent && (0..CLASSES).any(|class| is_empty(&sample, subset, class)) {
                    sample.case.consequences[subset] = None;
                }
            }
            for (revise, protected) in [(Revise::All, 0), (Revise::Schema, sample.assertions())] {
                sample.case.protected = protected;
                for criterion in [Any, Maxichoice, Priority] {
                    let repairs = sample.case.select(sample.case.repairs(whole), &[criterion], None);
                    let options = PlanOptions::new().limit(1000).priority_by(":rank").delete_criteria([criterion]);
                    let plan =
                        base.plan_repair(&options.revise(revise).coherent(is_coherent), &Control::new()).unwrap();
                    let wanted = repairs.into_iter().map(|gone| whole & !gone).collect();
                    sample.check(&plan, &wanted, &format!("{context}\n{revise} {criterion} {is_coherent}"));
                }
            }
        }
    }
    assert!(incoherent > 8, "only {incoherent} cases were incoherent");
}

/// There are 2^7 paths, which are too many to list, and 28 smallest cuts.
#[test]
fn a_subsumption_with_too_many_justifications_is_cut_at_every_narrowest_place() {
    let diamond =
        |n: usize| ["L", "R"].map(|side| format!("SubClassOf(:N{n} :{side}{n}) SubClassOf(:{side}{n} :N{})", n + 1));
    let ladder = (0..7).flat_map(diamond).collect::<Vec<_>>().join("\n");
    let options = PlanOptions::new().revise(Revise::Schema);
    let cut = open(&ladder).plan("DELETE DATA { :N0 rdfs:subClassOf :N7 }", &options, &Control::new()).unwrap();
    assert_eq!(cut.outcomes(), "28");
    let mend = open(&(ladder + "DisjointClasses(:N0 :N7)"));
    let mend = mend.plan_repair(&options.coherent(true).protect("?a owl:disjointWith ?b"), &Control::new()).unwrap();
    assert_eq!(outcomes(&mend), outcomes(&cut));
}
