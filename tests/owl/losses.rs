//! Losses and kept facts, against every subset of the losses, and against whole views before and after.

use std::collections::BTreeSet;

use fastrand::Rng;
use owlrev::{Control, Entailment, KnowledgeBase, Plan, PlanOptions, Semantics, Status, Ties};

use crate::brute_force::{axioms, names, random_case, request};
use crate::models::{Atom, Schema};
use crate::support::{seeds, short};
use crate::{Facts, open, random, texts};

type Atoms = BTreeSet<Atom>;

/// Trying every subset of more losses than this takes too long.
const MOST_LOSSES: usize = 9;

/// The plan settled in each possible way.
fn settlements(plan: &Plan) -> Vec<Plan> {
    let mut settled = vec![plan.clone()];
    for choice in plan.choices() {
        assert!(choice.is_complete());
        let mut wider = Vec::new();
        for earlier in &settled {
            for option in choice.options() {
                let mut plan = earlier.clone();
                plan.choose(choice.number(), option.number()).unwrap();
                wider.push(plan);
            }
        }
        settled = wider;
    }
    settled
}

fn atoms(facts: Facts) -> Atoms {
    Atom::all().filter(|atom| facts.contains(&atom.to_string())).collect()
}

/// The definitions, for one knowledge base and request.
struct Definition<'a> {
    schema: &'a Schema,
    stored: Atoms,
    deleted: Atoms,
}

impl Definition<'_> {
    fn facts(&self, assertions: &Atoms) -> Option<Atoms> {
        self.schema.consequences(&Vec::from_iter(assertions.iter().copied()))
    }

    fn outcome(&self, plan: &Plan) -> Atoms {
        &(&self.stored - &atoms(texts(plan.removed()))) | &atoms(texts(plan.added()))
    }

    /// `before` is what the knowledge base entails or, for a repair, what the other options keep.
    fn losses(&self, before: &Atoms, outcome: &Atoms) -> Atoms {
        &(&(before - &self.facts(outcome).unwrap()) - &self.deleted) - &self.stored
    }

    fn largest_kept(&self, outcome: &Atoms, losses: &Atoms) -> Vec<Atoms> {
        let unwanted = &(&self.deleted | &(&self.stored - outcome)) - &self.facts(outcome).unwrap();
        let mut valid = Vec::new();
        for bits in 0..1_usize << losses.len() {
            let kept: Atoms = (0..).zip(losses).filter(|(at, _)| bits >> at & 1 == 1).map(|(_, &atom)| atom).collect();
            if self.facts(&(outcome | &kept)).is_some_and(|facts| facts.is_disjoint(&unwanted)) {
                valid.push(kept);
            }
        }
        let most = valid.iter().map(Atoms::len).max();
        valid.retain(|kept| Some(kept.len()) == most);
        valid
    }

    /// The outcome that the plan extends, and the set that it keeps, once what it writes is seen to be just enough.
    fn extension(&self, plan: &Plan, context: &str) -> (Atoms, Atoms) {
        let whole = self.outcome(plan);
        let kept = atoms(texts(plan.kept()));
        assert!(self.facts(&whole).unwrap().is_superset(&kept), "{context}");
        for written in &whole & &kept {
            assert!(!self.facts(&(&whole - &Atoms::from([written]))).unwrap().contains(&written), "{context}");
        }
        (&whole - &kept, kept)
    }

    /// Checks the losses of each outcome and what is kept of them. Gives how many outcomes tie in what they keep.
    fn check(&self, base: &KnowledgeBase, before: &Atoms, plan: impl Fn(Ties, bool) -> Plan, context: &str) -> usize {
        let control = Control::new();
        let mut open = plan(Ties::Fail, false);
        base.find_losses(&mut open, &control).unwrap();
        let mut all_losses = Vec::new();
        for mut settled in settlements(&open) {
            let outcome = self.outcome(&settled);
            let losses = self.losses(before, &outcome);
            base.find_losses(&mut settled, &control).unwrap();
            assert_eq!(texts(settled.lost()), names(losses.iter().copied()), "{context}");
            // Before it is settled, each loss is shown with the plan or with an option that leads here.
            let mut shown = texts(open.lost());
            for (choice, taken) in open.choices().zip(settled.choices()) {
                shown.extend(texts(choice.options().nth(taken.chosen().unwrap() - 1).unwrap().lost()));
            }
            assert!(shown.is_superset(&texts(settled.lost())), "{context}");
            assert!(open.choices().len() > 1 || shown == texts(settled.lost()), "{context}");
            all_losses.push((outcome, losses));
        }
        let common = all_losses.iter().map(|(_, losses)| losses.clone()).reduce(|one, other| &one & &other);
        assert_eq!(atoms(texts(open.lost())), common.unwrap(), "{context}");
        if all_losses.iter().any(|(_, losses)| losses.len() > MOST_LOSSES) {
            return 0;
        }
        let mut wanted = Vec::new();
        for (outcome, losses) in &all_losses {
            wanted.extend(self.largest_kept(outcome, losses).into_iter().map(|kept| (outcome.clone(), kept)));
        }
        let mut found: Vec<_> =
            settlements(&plan(Ties::Fail, true)).iter().map(|it| self.extension(it, context)).collect();
        found.sort();
        wanted.sort();
        assert_eq!(found, wanted, "{context}");
        assert!(wanted.contains(&self.extension(&plan(Ties::First, true), context)), "{context}");
        if let [(outcome, _)] = &all_losses[..] {
            let common = wanted.iter().map(|(_, kept)| kept.clone()).reduce(|one, other| &one & &other).unwrap();
            assert_eq!(self.extension(&plan(Ties::Meet, true), context), (outcome.clone(), common), "{context}");
        }
        wanted.len() - all_losses.len()
    }
}

#[test]
fn losses_and_kept_sets_match_their_definitions() {
    let mut ties = 0;
    for seed in seeds(250) {
        let rng = &mut Rng::with_seed(seed);
        let seeks_ties = seed % 3 == 0;
        let schema = if seeks_ties { Schema::random(rng).with_diamond() } else { Schema::random(rng) };
        let mut case = random_case(&schema, rng);
        if seeks_ties {
            let sides = case.atoms.iter().enumerate().filter(|(_, atom)| matches!(atom, Atom::Member(_, 1 | 2)));
            let sides: usize = sides.map(|(at, _)| 1 << at).sum();
            case.stored &= !sides;
            case.inserted &= !sides;
            case.deleted = vec![Atom::Member(0, 3), Atom::Member(1, 3)];
        }
        let axioms = axioms(&schema, &case, case.stored);
        let request = request(&case);
        let base = open(&axioms);
        let deleted = case.deleted.iter().copied().collect();
        let definition = Definition { schema: &schema, stored: case.members(case.stored).collect(), deleted };
        let before = definition.facts(&definition.stored).unwrap();
        for semantics in [Semantics::QueryDriven, Semantics::All, Semantics::Meet] {
            let plan = |ties, keep| {
                let options = PlanOptions::new().semantics(semantics).limit(1000).ties(ties).keep_implied(keep);
                base.plan(request.as_str(), &options, &Control::new()).unwrap()
            };
            if plan(Ties::Fail, false).status() != Status::Refused {
                ties +=
                    definition.check(&base, &before, plan, &format!("seed {seed}\n{axioms}\n{request}\n{semantics}"));
            }
        }
    }
    assert!(ties > 50, "only {ties} ties among kept sets");
}

#[test]
fn an_option_of_a_repair_loses_what_another_keeps() {
    let mut compared = 0;
    for seed in seeds(250) {
        let rng = &mut Rng::with_seed(seed);
        let schema = Schema::random(rng);
        let case = random_case(&schema, rng);
        let whole = case.consequences.len() - 1;
        let axioms = axioms(&schema, &case, whole);
        let base = open(&axioms);
        let plan = |ties, keep| {
            let options = PlanOptions::new().semantics(Semantics::All).limit(1000).ties(ties).keep_implied(keep);
            base.plan_repair(&options, &Control::new()).unwrap()
        };
        let tie = plan(Ties::Fail, false);
        if tie.choices().len() != 1 {
            continue;
        }
        let definition = Definition { schema: &schema, stored: case.members(whole).collect(), deleted: Atoms::new() };
        let kept_by_some =
            settlements(&tie).into_iter().flat_map(|it| definition.facts(&definition.outcome(&it)).unwrap());
        definition.check(&base, &kept_by_some.collect(), plan, &format!("seed {seed}\n{axioms}"));
        compared += 1;
    }
    assert!(compared > 20, "only {compared} repairs had one choice");
}

fn view(base: &KnowledgeBase, entailment: Entailment) -> Facts {
    let query = "SELECT ?s ?p ?o { VALUES ?s { :i0 :i1 :i2 :i3 :i4 :i5 } ?s ?p ?o }";
    let answer = base.query(query, entailment, &Control::new()).unwrap();
    answer.rows().map(|row| short(&Vec::from_iter(row.into_iter().flatten()).join(" "))).collect()
}

/// These schemas have what truth tables cannot: unnamed individuals, chains, equality and nominals.
#[test]
fn losses_are_the_difference_of_the_whole_views() {
    let control = Control::new();
    let mut losses = 0;
    for seed in seeds(60) {
        let rng = &mut Rng::with_seed(seed);
        let declared: String = (0..6).map(|number| format!("\nDeclaration(NamedIndividual(:i{number}))")).collect();
        let schema = random::schema(rng) + &declared;
        let mut base = open(&schema);
        let mut history = String::new();
        for _ in 0..16 {
            let update = random::update(rng);
            history += &format!("\n{update}");
            let options = PlanOptions::new().ties(Ties::First).keep_implied(rng.u8(..4) == 0);
            let mut plan = base.plan(update.as_str(), &options, &control).unwrap();
            if plan.status() != Status::Ready {
                continue;
            }
            let inferred = &view(&base, Entailment::Owl) - &view(&base, Entailment::None);
            let requested: Facts = plan.reasons().filter_map(|it| it.fact()).map(|it| short(&it.canonical())).collect();
            base.find_losses(&mut plan, &control).unwrap();
            base.apply(&plan).unwrap();
            let gone = &inferred - &view(&base, Entailment::Owl);
            let lost: Facts = plan.lost().map(|fact| short(&fact.canonical())).collect();
            let context = format!("seed {seed}\n{schema}{history}");
            assert!(lost.is_subset(&gone) && lost.is_disjoint(&requested), "{lost:?} for {gone:?}, {context}");
            // What is gone and not listed must be a fact that the update deletes.
            for fact in &gone - &lost {
                let predicate_and_object = fact.split_once(' ').unwrap().1;
                let subject_and_predicate = fact.rsplit_once(' ').unwrap().0;
                let patterns =
                    [fact.clone(), format!("?x {predicate_and_object}"), format!("{subject_and_predicate} ?y")];
                let deleted = update.split("INSERT").next().unwrap();
                assert!(patterns.iter().any(|it| deleted.contains(it)), "{fact} is not listed, {context}");
            }
            losses += lost.len();
        }
    }
    assert!(losses > 100, "only {losses} losses");
}
