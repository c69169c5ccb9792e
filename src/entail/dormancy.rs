//! Axioms outside OWL 2 DL are left out for as long as nothing can wake them.
//!
//! A model of the ⊥-locality module of some names becomes a model of all axioms once every other name is read as
//! empty. So if the module of the names in use holds none of those left out, no answer depends on them. A fact of one
//! triple that is only asked about needs no place among those names: it fails in that model if its name is outside the
//! module, and is otherwise decided by the module. A question that assumes something, as a subsumption does, needs one.

use std::fmt;
use std::sync::{Arc, OnceLock};

use owlrev_reasoner::model::{Axiom, Class};
use owlrev_reasoner::{Locality, Module, Rejection, Source};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::error::{Error, Result, abridged};
use crate::owl::{Ontology, Printer};
use crate::store::{Graph, Id, Prefixes, Terms, Triple, vocab};

/// An axiom or assertion that the reasoner goes without.
pub(super) struct LeftOut {
    cause: String,
    statement: String,
    /// An axiom has its position in the index of locality.
    source: Source,
}

/// Why a name is in use.
#[derive(Clone, Copy)]
pub(super) enum Waker {
    Stored(Triple),
    Inserted(Triple),
    Goal(Triple),
    Question(Id),
}

struct Sleepers {
    terms: Arc<Terms>,
    ontology: Arc<Ontology>,
    prefixes: Prefixes,
    left_out: Vec<LeftOut>,
    locality: Locality,
    /// The names whose use can help to wake an axiom.
    sensitive: FxHashSet<Id>,
}

#[derive(Clone)]
pub(super) struct Dormancy {
    sleepers: Arc<Sleepers>,
    /// Set once the graph is known to wake nothing.
    is_quiet: OnceLock<()>,
}

impl Dormancy {
    /// `None` if nothing was left out.
    pub(super) fn new(
        terms: &Arc<Terms>,
        ontology: &Arc<Ontology>,
        prefixes: &Prefixes,
        rejections: &[Rejection],
    ) -> Option<Self> {
        let printer = Printer { terms, prefixes };
        let mut left_out = Vec::new();
        let mut stand_ins = Vec::new();
        for unreadable in &ontology.unsupported {
            left_out.push(LeftOut {
                cause: prefixes.shorten_within(&unreadable.cause),
                statement: prefixes.shorten_within(&unreadable.excerpt),
                source: Source::Axiom(ontology.axioms.len() + stand_ins.len()),
            });
            stand_ins.push(Axiom::SubClassOf(unreadable.trigger.clone(), Class::Named(vocab::NOTHING)));
        }
        for Rejection { source, reason } in rejections {
            let statement = match source {
                Source::Axiom(position) => printer.manchester_axiom(&ontology.axioms[*position]),
                Source::Assertion(triple) => printer.manchester_assertion(&ontology.signature.complex[triple]),
            };
            left_out.push(LeftOut { cause: prefixes.shorten_within(reason), statement, source: *source });
        }
        if left_out.is_empty() {
            return None;
        }
        left_out.sort_by(|one, other| (&one.cause, &one.statement).cmp(&(&other.cause, &other.statement)));
        let locality = Locality::new(ontology.axioms.iter().chain(&stand_ins));
        let sensitive = locality.names_leading_to(left_out.iter().filter_map(LeftOut::position));
        let sleepers = Sleepers {
            terms: Arc::clone(terms),
            ontology: Arc::clone(ontology),
            prefixes: prefixes.clone(),
            left_out,
            locality,
            sensitive,
        };
        Some(Self { sleepers: Arc::new(sleepers), is_quiet: OnceLock::new() })
    }

    /// Sorted by cause.
    pub(super) fn left_out(&self) -> &[LeftOut] {
        &self.sleepers.left_out
    }

    /// One line for all.
    pub(super) fn warning(&self) -> String {
        let first = abridged(&self.left_out()[0].to_string());
        match self.left_out().len() {
            1 => format!("1 axiom outside OWL 2 DL is dormant, and has no bearing here: {first}"),
            count => format!(
                "{count} axioms outside OWL 2 DL are dormant, and have no bearing here; `owlrev check` lists them. \
                 The first: {first}"
            ),
        }
    }

    #[cfg(all(feature = "cli", feature = "remote"))]
    pub(super) fn sensitive_names(&self) -> &FxHashSet<Id> {
        &self.sleepers.sensitive
    }

    /// Takes note of triples that the graph has gained.
    pub(super) fn update(&mut self, added: &[Triple]) {
        if added.iter().any(|&triple| self.sleepers.can_matter(Waker::Stored(triple))) {
            self.is_quiet = OnceLock::new();
        }
    }

    /// Fails if the graph wakes something, alone or together with a request.
    pub(super) fn admit(&self, graph: &Graph, request: impl IntoIterator<Item = Waker>) -> Result<()> {
        let sleepers = &*self.sleepers;
        if self.is_quiet.get().is_none() {
            sleepers.refuse_awake(&[], &sleepers.uses_in(graph))?;
            _ = self.is_quiet.set(());
        }
        let request: Vec<Waker> = request.into_iter().filter(|&waker| sleepers.can_matter(waker)).collect();
        if request.is_empty() {
            return Ok(());
        }
        sleepers.refuse_awake(&sleepers.uses_in(graph), &request)
    }
}

impl fmt::Display for LeftOut {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, in `{}`", self.cause, self.statement)
    }
}

impl LeftOut {
    pub(super) fn warn_as_ignored(&self) -> String {
        format!("{}, so `{}` is ignored and answers may be incomplete", self.cause, self.statement)
    }

    fn position(&self) -> Option<usize> {
        if let Source::Axiom(position) = self.source { Some(position) } else { None }
    }
}

impl Waker {
    fn triple(self) -> Option<Triple> {
        match self {
            Self::Stored(triple) | Self::Inserted(triple) | Self::Goal(triple) => Some(triple),
            Self::Question(_) => None,
        }
    }
}

impl Sleepers {
    fn names(&self, waker: Waker) -> Vec<Id> {
        if let Some(assertion) = waker.triple().and_then(|triple| self.ontology.signature.complex.get(&triple)) {
            return assertion.entities();
        }
        match waker {
            Waker::Question(name) => vec![name],
            Waker::Goal(_) => Vec::new(),
            Waker::Stored(triple) | Waker::Inserted(triple) if triple.predicate == vocab::TYPE => vec![triple.object],
            Waker::Stored(triple) | Waker::Inserted(triple) => vec![triple.predicate],
        }
    }

    fn can_matter(&self, waker: Waker) -> bool {
        let is_longer = waker.triple().is_some_and(|triple| self.ontology.signature.complex.contains_key(&triple));
        is_longer || self.names(waker).iter().any(|name| self.sensitive.contains(name))
    }

    /// One use of each sensitive name, and the longer assertions.
    ///
    /// A triple counts even if it is no assertion: an axiom that cannot be read may be meant to make it one.
    fn uses_in(&self, graph: &Graph) -> Vec<Waker> {
        let mut triples = Vec::new();
        for &name in &self.sensitive {
            triples.extend(graph.matching(None, Some(vocab::TYPE), Some(name)).next());
            triples.extend(graph.matching(None, Some(name), None).next());
        }
        triples.extend(self.ontology.signature.complex.keys().filter(|&&main| graph.contains(main)));
        triples.sort_unstable();
        triples.into_iter().map(Waker::Stored).collect()
    }

    fn module(&self, quiet: &[Waker], suspects: &[Waker]) -> Module {
        self.locality.module(suspects.iter().chain(quiet).flat_map(|&waker| self.names(waker)), |_| true)
    }

    /// The `quiet` uses are known to wake nothing by themselves, so the blame falls on one of the `suspects`.
    fn refuse_awake(&self, quiet: &[Waker], suspects: &[Waker]) -> Result<()> {
        let module = self.module(quiet, suspects);
        let seeds: FxHashMap<usize, Id> = module.axioms.into_iter().zip(module.wakers).collect();
        let mut awake = Vec::new();
        for LeftOut { cause, statement, source } in &self.left_out {
            let why = match *source {
                Source::Assertion(main) if suspects.iter().any(|waker| waker.triple() == Some(main)) => {
                    "it is about an individual, so it is never dormant".to_owned()
                }
                Source::Assertion(_) => continue,
                Source::Axiom(position) => match seeds.get(&position) {
                    Some(&seed) => self.describe(self.blame(position, seed, quiet, suspects)),
                    None => continue,
                },
            };
            awake.push(format!("{cause}\n{statement}\n{why}"));
        }
        if awake.is_empty() { Ok(()) } else { Err(Error::Unsupported(awake)) }
    }

    /// `None` if the axiom is awake with no suspect at all.
    fn blame(&self, position: usize, seed: Id, quiet: &[Waker], suspects: &[Waker]) -> Option<Waker> {
        let wakes = |suspects: &[Waker]| self.module(quiet, suspects).axioms.contains(&position);
        if wakes(&[]) {
            return None;
        }
        let nearest = suspects.iter().copied().find(|&waker| self.names(waker).contains(&seed));
        if nearest.is_some_and(|nearest| wakes(&[nearest])) {
            return nearest;
        }
        let counts = Vec::from_iter(1..=suspects.len());
        suspects.get(counts.partition_point(|&count| !wakes(&suspects[..count]))).copied()
    }

    fn describe(&self, waker: Option<Waker>) -> String {
        let show = |triple: Triple| match self.ontology.signature.complex.get(&triple) {
            Some(assertion) => Printer { terms: &self.terms, prefixes: &self.prefixes }.brief_assertion(assertion),
            None => self.prefixes.triple(&self.terms, triple),
        };
        match waker {
            Some(Waker::Stored(triple)) => format!("woken by {}", show(triple)),
            Some(Waker::Inserted(triple)) => format!("woken by inserting {}", show(triple)),
            Some(Waker::Goal(triple)) => format!("woken by the goal {}", show(triple)),
            Some(Waker::Question(name)) => {
                format!("woken by the question about {}", self.prefixes.term(&self.terms, name))
            }
            None => "it can apply whatever is asserted, so it is never dormant".to_owned(),
        }
    }
}
