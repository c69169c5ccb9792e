//! Random updates, held against the definitions by trying every assignment of the variables.

use std::collections::BTreeSet;

use fastrand::Rng;
use oxrdf::NamedNode;

use super::{Constraints, Rules, StoredFacts};
use crate::control::Control;
use crate::plan::{Cause, RefusalKind, Revision};
use crate::store::{Graph, Namebook, Prefixes, Terms, Triple, vocab};

/// A predicate and two terms. Predicates below `CLASSES` are unary, and repeat their term.
type Atom = (usize, usize, usize);
type Facts = BTreeSet<Atom>;

const CLASSES: usize = 2;
const PREDICATES: usize = 4;
/// Terms below this are constants, and the next three are variables.
const CONSTANTS: usize = 3;

#[derive(Debug)]
struct Constraint {
    head: Option<Atom>,
    body: Vec<Atom>,
    comparison: Option<(usize, &'static str, usize)>,
}

fn atom(random: &mut Rng, mut term: impl FnMut(&mut Rng) -> usize) -> Atom {
    let predicate = random.usize(..PREDICATES);
    let subject = term(random);
    (predicate, subject, if predicate < CLASSES { subject } else { term(random) })
}

fn facts(random: &mut Rng, most: usize) -> Facts {
    (0..random.usize(..=most)).map(|_| atom(random, |random| random.usize(..CONSTANTS))).collect()
}

impl Constraint {
    fn random(random: &mut Rng) -> Self {
        let term = |random: &mut Rng| random.usize(..3) + if random.usize(..8) == 0 { 0 } else { CONSTANTS };
        let head = (random.usize(..3) > 0).then(|| atom(random, term));
        let size = if head.is_some() || random.usize(..4) == 0 { 1 } else { 2 };
        let body: Vec<_> = (0..size).map(|_| atom(random, term)).collect();
        let comparison = (body[0].2, ["=", "!=", "<", "<=", ">", ">="][random.usize(..6)], body[size - 1].1);
        Self { head, comparison: (random.usize(..3) == 0).then_some(comparison), body }
    }

    fn dlgp(&self) -> String {
        let term = |term: usize| if term < CONSTANTS { format!(":c{term}") } else { format!("V{term}") };
        let atom = |&(p, s, o): &Atom| match p {
            ..CLASSES => format!(":p{p}({})", term(s)),
            _ => format!(":p{p}({}, {})", term(s), term(o)),
        };
        let comparison =
            self.comparison.map(|(left, symbol, right)| format!("{} {symbol} {}", term(left), term(right)));
        let body: Vec<_> = self.body.iter().map(atom).chain(comparison).collect();
        format!("{} :- {}.\n", self.head.as_ref().map_or("!".into(), atom), body.join(", "))
    }

    /// Every ground body whose comparison holds, with a ground head.
    fn instances(&self) -> Vec<(Vec<Atom>, Option<Atom>)> {
        let instance = |choice: usize| {
            let values = [0, 1, 2, choice % 3, choice / 3 % 3, choice / 9];
            let ground = |&(p, s, o): &Atom| (p, values[s], values[o]);
            let holds = self.comparison.is_none_or(|(left, symbol, right)| {
                let sign = ["<", "=", ">"][(values[left].cmp(&values[right]) as i8 + 1) as usize];
                if symbol == "!=" { sign != "=" } else { symbol.contains(sign) }
            });
            holds.then(|| (self.body.iter().map(ground).collect(), self.head.as_ref().map(ground)))
        };
        (0..27).filter_map(instance).collect()
    }

    /// The facts that take part in a violation.
    fn offenders(&self, facts: &Facts) -> Facts {
        let instances = self.instances();
        let is_met =
            |body| instances.iter().any(|(other, head)| other == body && head.is_some_and(|it| facts.contains(&it)));
        let broken = instances.iter().filter(|(body, _)| body.iter().all(|it| facts.contains(it)) && !is_met(body));
        broken.flat_map(|(body, _)| body.clone()).collect()
    }

    fn is_existential(&self) -> bool {
        let is_new = |term| term >= CONSTANTS && term != self.body[0].1 && term != self.body[0].2;
        self.head.is_some_and(|(_, s, o)| is_new(s) || is_new(o))
    }
}

fn offenders<'a>(constraints: impl IntoIterator<Item = &'a Constraint>, facts: &Facts) -> Facts {
    constraints.into_iter().flat_map(|constraint| constraint.offenders(facts)).collect()
}

/// The six steps, word for word.
fn expected(all: &[Constraint], stored: &Facts, delete: &Facts, insert: &Facts) -> Result<Facts, RefusalKind> {
    let (positive, negative): (Vec<_>, Vec<_>) = all.iter().partition(|it| it.head.is_some());
    if !offenders(all, stored).is_empty() {
        return Err(RefusalKind::Inconsistent);
    }
    let full: Vec<_> = positive.iter().filter(|it| !it.is_existential()).flat_map(|it| it.instances()).collect();
    let mut insert = insert.clone();
    while let Some((_, head)) =
        full.iter().find(|(body, head)| insert.contains(&body[0]) && !insert.contains(&head.unwrap()))
    {
        insert.extend(head);
    }
    let both = stored | &insert;
    if !offenders(positive.clone(), &both).is_empty() {
        return Err(RefusalKind::MissingValue);
    }
    if !offenders(negative.clone(), &insert).is_empty() {
        return Err(RefusalKind::ViolatesConstraint);
    }
    let mut result = &(&both - delete) - &(&offenders(negative, &both) - &insert);
    while let Some(unsupported) = offenders(positive.clone(), &result).first() {
        result.remove(unsupported);
    }
    if insert.is_subset(&result) { Ok(result) } else { Err(RefusalKind::SelfConflict) }
}

#[derive(Default)]
struct World {
    terms: Terms,
    prefixes: Prefixes,
    control: Control,
}

impl World {
    fn new() -> Self {
        let mut world = Self::default();
        world.prefixes.declare("", "http://example.org/");
        world
    }

    fn triples<'a>(&self, facts: impl IntoIterator<Item = &'a Atom>) -> Vec<Triple> {
        let id =
            |kind, number| self.terms.intern(&NamedNode::new_unchecked(format!("http://example.org/{kind}{number}")));
        let triple = |&(p, s, o): &Atom| match p {
            ..CLASSES => Triple::new(id('c', s), vocab::TYPE, id('p', p)),
            _ => Triple::new(id('c', s), id('p', p), id('c', o)),
        };
        facts.into_iter().map(triple).collect()
    }

    fn compile(&self, dlgp: &str, graph: &Graph) -> Constraints {
        let mut rules = Rules::default();
        rules
            .read("rules", dlgp, Namebook { terms: &self.terms, graph: &Graph::default(), prefixes: &self.prefixes })
            .unwrap();
        Constraints::new(&self.terms, graph, &rules, &self.prefixes)
    }

    fn revise(&self, constraints: &Constraints, graph: &Graph, delete: &[Triple], insert: &[Triple]) -> Revision {
        let store = StoredFacts { terms: &self.terms, graph, prefixes: &self.prefixes, control: &self.control };
        constraints.revise(store, delete, insert, &|_| false).unwrap()
    }
}

fn sorted(mut triples: Vec<Triple>) -> Vec<Triple> {
    triples.sort_unstable();
    triples
}

#[test]
fn random_updates_keep_the_four_guarantees() {
    let world = World::new();
    let mut seen = BTreeSet::new();
    for seed in 0..500 {
        let random = &mut Rng::with_seed(seed);
        let all: Vec<_> = (0..random.usize(1..6)).map(|_| Constraint::random(random)).collect();
        let mut stored = facts(random, 30);
        while let Some(offender) = offenders(&all, &stored).first() {
            stored.remove(offender);
        }
        let mut dlgp: Vec<String> = all.iter().map(Constraint::dlgp).collect();
        let mut graph: Graph = world.triples(&stored).into_iter().collect();
        let mut constraints = world.compile(&dlgp.concat(), &graph);
        for _ in 0..4 {
            let delete = facts(random, 3);
            let insert = facts(random, 2);
            let context = format!("seed {seed}: {dlgp:?} on {stored:?}, -{delete:?} +{insert:?}");
            let deleted = world.triples(&delete);
            let inserted = world.triples(&insert);
            let revision = world.revise(&constraints, &graph, &deleted, &inserted);

            random.shuffle(&mut dlgp);
            let mut shuffled: Vec<_> = graph.iter().collect();
            random.shuffle(&mut shuffled);
            let shuffled = shuffled.into_iter().collect();
            let again = world.revise(&world.compile(&dlgp.concat(), &shuffled), &shuffled, &deleted, &inserted);
            let wanted = expected(&all, &stored, &delete, &insert);
            let mut result = wanted.clone().unwrap_or_else(|_| stored.clone());
            for Revision { shared, refusal, .. } in [revision.clone(), again] {
                assert_eq!(refusal.map(|it| it.kind), wanted.as_ref().err().copied(), "{context}");
                assert_eq!(sorted(shared.remove), sorted(world.triples(&(&stored - &result))), "{context}");
                assert_eq!(sorted(shared.add), sorted(world.triples(&(&result - &stored))), "{context}");
            }

            if wanted.is_ok() {
                assert!(insert.is_subset(&result) && delete.is_disjoint(&result), "{context}");
                assert_eq!(offenders(&all, &result), Facts::new(), "{context}");
                let side_effects = &(&stored ^ &result) - &(&delete | &insert);
                for &fact in &side_effects {
                    assert_ne!(offenders(&all, &(&result ^ &Facts::from([fact]))), Facts::new(), "{context}");
                    seen.insert(if result.contains(&fact) { "added" } else { "removed" });
                }
                let explained = revision.causes.iter().map(|cause| match cause {
                    Cause::SideEffect { fact, .. } => *fact,
                    other => panic!("{other:?}"),
                });
                assert_eq!(sorted(explained.collect()), sorted(world.triples(&side_effects)), "{context}");
            }
            seen.extend(wanted.err().map(RefusalKind::word));

            // A change from elsewhere must not slip past the remembered validation.
            if random.usize(..4) == 0 {
                result = &result ^ &facts(random, 1);
            }
            let removed = world.triples(&(&stored - &result));
            let added = world.triples(&(&result - &stored));
            assert!(removed.iter().all(|&fact| graph.remove(fact)));
            graph.extend(added.iter().copied());
            assert!(constraints.update(&graph, &removed, &added));
            stored = result;
        }
    }
    let kinds = ["added", "inconsistent", "missing-value", "removed", "self-conflict", "violates-constraint"];
    assert_eq!(seen, BTreeSet::from(kinds));
}

#[test]
fn a_hub_goes_only_with_its_last_witness() {
    let world = World::new();
    let links: Vec<_> = (1..=30_000).map(|number| (2, 0, number)).collect();
    let links = world.triples(&links);
    let hub = world.triples(&[(0, 0, 0)]);
    let graph = links.iter().chain(&hub).copied().collect();
    let constraints = world.compile(":p2(X, Y) :- :p0(X). :p0(X) :- :p2(X, Y). ! :- :p2(X, Y), :p3(X, Z).", &graph);
    let removed =
        |delete: &[Triple], insert: &[Triple]| world.revise(&constraints, &graph, delete, insert).shared.remove.len();
    assert_eq!(removed(&links[1..], &[]), 29_999);
    assert_eq!(removed(&links, &[]), 30_001);
    assert_eq!(removed(&hub, &[]), 30_001);
    let rivals: Vec<_> = (1..=30_000).map(|number| (3, 0, number)).collect();
    assert_eq!(removed(&[], &world.triples(&rivals)), 30_001);
}

#[test]
fn a_deep_cascade_needs_no_stack() {
    let world = World::new();
    let ring: Vec<_> = (0..50_000).map(|number| (2, number, (number + 1) % 50_000)).collect();
    let ring = world.triples(&ring);
    let graph = ring.iter().copied().collect();
    let constraints = world.compile(":p2(Y, Z) :- :p2(X, Y).", &graph);
    assert_eq!(world.revise(&constraints, &graph, &ring[..1], &[]).shared.remove.len(), ring.len());
}

#[test]
fn damaged_files_are_errors_at_worst() {
    let world = World::new();
    let text =
        "@base <http://b/> @prefix é: <e#>. @rules [l] é:a\\.b%41(X, c) :- <p>(X, '''a\\'é'''@en), X <= -1.5e3. % é
        ! :- :q(_, \"1\"^^é:t), _ != true.";
    let book = Namebook { terms: &world.terms, graph: &Graph::default(), prefixes: &world.prefixes };
    let read = |text: &str| Rules::default().read("rules", text, book);
    read(text).unwrap();
    let mut random = Rng::with_seed(1);
    let mut errors = 0;
    for _ in 0..5000 {
        let mut characters: Vec<char> = text.chars().collect();
        for _ in 0..random.usize(1..4) {
            let [from, to] = [(); 2].map(|()| random.usize(..characters.len()));
            characters[to] = characters[from];
        }
        characters.truncate(random.usize(..2 * characters.len()));
        errors += usize::from(read(&String::from_iter(characters)).is_err());
    }
    assert!(errors > 2500, "{errors}");
}
