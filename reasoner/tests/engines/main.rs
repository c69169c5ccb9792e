//! The rule engine and the saturation must give what the tableau alone gives.

mod generate;
mod safe_rules;
mod unique_names;

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::{Duration, Instant};

use generate::{CLASSES, Generator, Names};
use owlrev_reasoner::model::{Axiom, Signature};
use owlrev_reasoner::sets::keep_minimal;
use owlrev_reasoner::{Graph, Id, Interrupt, Interrupted, Lexicon, Reasoner, Schema, Scope, Support, Triple};

type Outcome = Result<(), Interrupted>;
type Sets = BTreeSet<Vec<Triple>>;

/// A clash that hides a choice, a value that only a subset of the assertions allows, a name that nothing mentions,
/// three with choices in a class of unique names, and a key with too few values.
const RARE_SEEDS: [u64; 7] = [351, 1151, 5238, 5351, 6860, 8096, 17977];

struct Case {
    seed: u64,
    generator: Generator,
    axioms: Vec<Axiom>,
    assertions: Vec<Triple>,
    interrupt: Interrupt,
}

impl Case {
    fn reasoner(&self, graph: &Graph) -> Result<Reasoner, Interrupted> {
        let lexicon: Arc<dyn Lexicon> = Arc::new(Names);
        let signature: &Signature = &self.generator.signature;
        Ok(Reasoner::new(Schema { lexicon: &lexicon, axioms: &self.axioms, signature }, graph, &self.interrupt)?.0)
    }

    fn facts(&self) -> Vec<Triple> {
        let subjects = self.generator.individuals.clone().take(8);
        subjects.flat_map(|subject| self.generator.facts_about(Id(subject))).collect()
    }

    fn describe(&self, graph: &Graph) -> String {
        let axioms = self.axioms.iter().map(|axiom| format!("{axiom:?}\n"));
        let assertions = graph.iter().map(|triple| match self.generator.signature.complex.get(&triple) {
            Some(longer) => format!("{longer:?} as {}\n", triple.object.0),
            None => format!("{} {} {}\n", triple.subject.0, triple.predicate.0, triple.object.0),
        });
        format!("seed {}\n{}", self.seed, axioms.chain(assertions).collect::<String>())
    }

    /// Compares consistency and all facts with the tableau, and gives those that are entailed.
    fn compare_facts(&self, reasoner: &Reasoner, graph: &Graph) -> Result<Option<Vec<Triple>>, Interrupted> {
        let alone = reasoner.without_rules();
        let mut ruled = reasoner.scope(graph, &self.interrupt)?;
        let mut searched = alone.scope(graph, &self.interrupt)?;
        let is_consistent = searched.is_consistent()?;
        assert_eq!(ruled.is_consistent()?, is_consistent, "{}", self.describe(graph));
        if !is_consistent {
            return Ok(None);
        }
        let mut facts = self.facts();
        if self.axioms.iter().any(|axiom| matches!(axiom, Axiom::Rule(..))) {
            // Whether rules fire on a name that nothing mentions is left open; see docs/rules.md.
            let is_known = |id: Id| !self.generator.individuals.contains(&id.0) || searched.is_individual(id);
            facts.retain(|fact| is_known(fact.subject) && is_known(fact.object));
        }
        let mut entailed = Vec::new();
        for ((&fact, ours), wanted) in facts.iter().zip(ruled.entails(&facts)?).zip(searched.entails(&facts)?) {
            assert_eq!(ours, wanted, "{fact:?}\n{}", self.describe(graph));
            if wanted {
                entailed.push(fact);
            }
        }
        Ok(Some(entailed))
    }

    fn minimal(&self, supports: Vec<Support>) -> Result<Sets, Interrupted> {
        let mut sets: Vec<Vec<Triple>> = Vec::new();
        for support in supports {
            match support {
                Support::Listed(listed) => sets.extend(listed.iter().map(|set| set.to_vec())),
                Support::Open(oracle) => {
                    oracle.enumerate::<Interrupted>(&self.interrupt, |set| {
                        sets.push(set.to_vec());
                        Ok(ControlFlow::Continue(()))
                    })?;
                }
            }
        }
        keep_minimal(&mut sets);
        Ok(sets.into_iter().collect())
    }

    /// The justifications that hold none of the conflicts.
    fn justifications(&self, scope: &mut Scope<'_>, fact: Triple, conflicts: &Sets) -> Result<Sets, Interrupted> {
        let mut sets = self.minimal(vec![scope.support(fact)?])?;
        sets.retain(|set| !conflicts.iter().any(|conflict| conflict.iter().all(|it| set.contains(it))));
        Ok(sets)
    }

    /// The longest consistent start of the assertions, by halving.
    fn consistent_part(&self) -> Result<Graph, Interrupted> {
        let mut count = self.assertions.len();
        loop {
            let graph: Graph = self.assertions[..count].iter().copied().collect();
            if count == 0 || self.reasoner(&graph)?.scope(&graph, &self.interrupt)?.is_consistent()? {
                return Ok(graph);
            }
            count = count * 2 / 3;
        }
    }
}

/// Runs a check on each seed, and again with DL-safe rules added.
fn with_and_without_rules(default: u64, individuals: u32, assertions: usize, check: impl Fn(&mut Case) -> Outcome) {
    for_seeds(default, individuals, assertions, &check);
    for_seeds(default, individuals, assertions, |case| {
        case.axioms.extend(case.generator.rules());
        check(case)
    });
}

/// Runs a check on each seed. One on which the tableau runs out of time proves nothing, and few may do so.
fn for_seeds(default: u64, individuals: u32, assertions: usize, check: impl Fn(&mut Case) -> Outcome) {
    let number = |name: &str| std::env::var(name).ok().and_then(|text| text.parse::<u64>().ok());
    let first = number("OWLREV_FIRST_SEED").unwrap_or(0);
    let count = number("OWLREV_SEEDS").unwrap_or(default);
    let mut undecided = Vec::new();
    for seed in (first..first + count).chain(RARE_SEEDS) {
        let mut generator = Generator::new(seed, individuals);
        if seed % 3 == 2 {
            generator.signature.unique_names = Some(unique_names::of_seed(seed));
        }
        let axioms = generator.axioms();
        let assertions = (0..generator.rng.usize(assertions / 2..=assertions)).map(|_| generator.assertion()).collect();
        let interrupt = Interrupt::default().with_deadline(Some(Instant::now() + Duration::from_secs(5)));
        if check(&mut Case { seed, generator, axioms, assertions, interrupt }).is_err() {
            undecided.push(seed);
        }
    }
    assert!(undecided.len() as u64 <= 1 + count / 10, "undecided: {undecided:?}");
}

#[test]
fn facts_and_their_justifications() {
    with_and_without_rules(300, 6, 14, |case| {
        let graph = case.consistent_part()?;
        let reasoner = case.reasoner(&graph)?;
        let Some(mut entailed) = case.compare_facts(&reasoner, &graph)? else { return Ok(()) };
        entailed.retain(|fact| fact.subject != fact.object || fact.predicate != Id::SAME_AS);
        entailed.extend(graph.iter().filter(|triple| case.generator.signature.complex.contains_key(triple)));
        case.generator.rng.shuffle(&mut entailed);
        let alone = reasoner.without_rules();
        let mut ruled = reasoner.scope(&graph, &case.interrupt)?;
        let mut searched = alone.scope(&graph, &case.interrupt)?;
        for &fact in entailed.iter().take(15) {
            let wanted = case.justifications(&mut searched, fact, &Sets::new())?;
            assert_eq!(
                case.justifications(&mut ruled, fact, &Sets::new())?,
                wanted,
                "{fact:?}\n{}",
                case.describe(&graph)
            );
        }
        Ok(())
    });
}

#[test]
fn conflicts_and_justifications_with_added_assertions() {
    with_and_without_rules(300, 5, 14, |case| {
        let all: Graph = case.assertions.iter().copied().collect();
        case.assertions.truncate(case.assertions.len() * 2 / 3);
        let stored = case.consistent_part()?;
        let added: Graph = all.iter().filter(|&triple| !stored.contains(triple)).collect();
        let reasoner = case.reasoner(&stored)?;
        if !reasoner.scope(&stored, &case.interrupt)?.is_consistent()? {
            return Ok(());
        }
        let alone = reasoner.without_rules();
        let mut ruled = reasoner.scope_with(&stored, &added, &case.interrupt)?;
        let mut searched = alone.scope(&all, &case.interrupt)?;
        let conflicts = case.minimal(searched.conflicts()?)?;
        assert_eq!(case.minimal(ruled.conflicts()?)?, conflicts, "{}", case.describe(&all));
        let whole = case.reasoner(&all)?;
        let found = whole.scope(&all, &case.interrupt)?.conflicts()?;
        assert_eq!(case.minimal(found)?, conflicts, "{}", case.describe(&all));
        let mut facts = case.facts();
        case.generator.rng.shuffle(&mut facts);
        facts.sort_by_key(|fact| fact.predicate != Id::TYPE);
        for &fact in facts.iter().take(6).chain(facts.iter().rev().take(4)) {
            let wanted = case.justifications(&mut searched, fact, &conflicts)?;
            assert_eq!(case.justifications(&mut ruled, fact, &conflicts)?, wanted, "{fact:?}\n{}", case.describe(&all));
        }
        Ok(())
    });
}

#[test]
fn a_walk_of_changes() {
    with_and_without_rules(150, 6, 24, |case| {
        let mut graph = Graph::default();
        let mut reasoner = case.reasoner(&graph)?;
        let mut is_consistent = true;
        for _ in 0..14 {
            let rng = &mut case.generator.rng;
            let share = if is_consistent { 0.12 } else { 0.4 };
            let mut removed: Vec<Triple> = graph.iter().collect();
            rng.shuffle(&mut removed);
            removed.truncate((removed.len() as f32 * share + rng.f32()) as usize);
            let mut added: Vec<Triple> =
                (0..rng.usize(..5)).filter_map(|_| rng.choice(&case.assertions).copied()).collect();
            added.retain(|&triple| graph.insert(triple));
            for &triple in &removed {
                graph.remove(triple);
            }
            reasoner.update(&graph, &removed, &added);
            is_consistent = case.compare_facts(&reasoner, &graph)?.is_some();
        }
        Ok(())
    });
}

#[test]
fn groups_of_equals() {
    for_seeds(600, 6, 20, |case| {
        let graph = case.consistent_part()?;
        let reasoner = case.reasoner(&graph)?;
        let alone = reasoner.without_rules();
        let mut searched = alone.scope(&graph, &case.interrupt)?;
        if !searched.is_consistent()? {
            return Ok(());
        }
        let [mut ours, mut wanted] = [BTreeSet::new(), BTreeSet::new()];
        reasoner.scope(&graph, &case.interrupt)?.equals(|group| _ = ours.insert(group))?;
        searched.equals(|group| _ = wanted.insert(group))?;
        let is_linked =
            |&id: &Id| graph.iter().any(|it| it.predicate == Id::SAME_AS && [it.subject, it.object].contains(&id));
        // A group that is only asserted may be left out.
        wanted.retain(|group| ours.contains(group) || !group.iter().all(is_linked));
        assert_eq!(ours, wanted, "{}", case.describe(&graph));
        Ok(())
    });
}

#[test]
fn a_few_hundred_assertions() {
    with_and_without_rules(20, 150, 300, |case| {
        let graph = case.consistent_part()?;
        case.compare_facts(&case.reasoner(&graph)?, &graph).map(drop)
    });
}

#[test]
fn superclasses() {
    for_seeds(400, 4, 6, |case| {
        let graph = case.consistent_part()?;
        let reasoner = case.reasoner(&graph)?;
        if !reasoner.scope(&graph, &case.interrupt)?.is_consistent()? {
            return Ok(());
        }
        let alone = reasoner.without_rules();
        let mut ruled = reasoner.schema_scope(&graph, &case.interrupt);
        for class in CLASSES.map(Id) {
            // Keys do not apply to a blank node, which so stands for any member.
            let member = Id(generate::FIRST_INDIVIDUAL + 4);
            let added: Graph = [Triple::new(member, Id::TYPE, class)].into_iter().collect();
            let mut searched = alone.scope_with(&graph, &added, &case.interrupt)?;
            let is_satisfiable = searched.is_consistent()?;
            assert_eq!(ruled.is_satisfiable(class)?, is_satisfiable, "{class:?}\n{}", case.describe(&graph));
            let facts: Vec<Triple> = CLASSES.map(|other| Triple::new(member, Id::TYPE, Id(other))).collect();
            let wanted = if is_satisfiable { searched.entails(&facts)? } else { vec![true; facts.len()] };
            let supers = ruled.super_classes(class)?;
            let found: Vec<bool> = facts.iter().map(|fact| supers.contains(&fact.object)).collect();
            assert_eq!(found, wanted, "{class:?}\n{}", case.describe(&graph));
        }
        Ok(())
    });
}
