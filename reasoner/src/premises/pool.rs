//! The axioms and assertions that justifications are drawn from, each known by its main triple.

use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use super::islands::Islands;
use super::prover::{Prover, minimal};
use super::thesis::{Thesis, narrow};
use crate::conclusion::Undecided;
use crate::facts::{Graph, Id, Lexicon, Triple};
use crate::interrupt::{Interrupt, Interrupted};
use crate::locality::Locality;
use crate::model::{Axiom, Signature};
use crate::reasoner::{Reasoner, Schema};
use crate::rules::locked;
use crate::scope::{Oracle, Support};
use crate::sets::{has, sorted};

/// The predicates of some assertions, each with its class if it gives one.
type Vocabulary = Vec<(Id, Id)>;

/// A knowledge base in which axioms can be taken away just as assertions can.
pub struct PremisePool {
    lexicon: Arc<dyn Lexicon>,
    pub(super) axioms: Vec<Axiom>,
    pub(super) mains: Vec<Triple>,
    pub(super) signature: Signature,
    pub(super) locality: Locality,
    /// All axioms, compiled.
    pub(super) reasoner: Reasoner,
    pub(super) islands: Islands,
    pub(super) extents: Mutex<FxHashMap<Vec<usize>, Arc<Extent>>>,
    /// The axioms that last linked assertions, or proved axioms, with these classes and properties.
    links: Mutex<FxHashMap<Vocabulary, Vec<usize>>>,
}

/// The assertions of some islands, with all that can bear on them.
pub(super) struct Extent {
    /// Sorted.
    pub(super) assertions: Vec<Triple>,
    /// Those and the main triples of the axioms, sorted.
    pub(super) candidates: Vec<Triple>,
    pub(super) signature: Signature,
    pub(super) names: Vec<Id>,
    /// Goals tend to be asked one after the other with the same removal.
    last: Mutex<Option<Arc<Remainder>>>,
}

/// What is left of an extent after a removal.
struct Remainder {
    removed: Vec<Triple>,
    graph: Graph,
    reasoner: Reasoner,
}

impl PremisePool {
    /// `mains` has the main triple of each axiom, and the reasoner has compiled the same schema.
    pub fn new(schema: Schema<'_>, mains: Vec<Triple>, reasoner: &Reasoner, graph: &Graph) -> Self {
        Self {
            lexicon: Arc::clone(schema.lexicon),
            axioms: schema.axioms.to_vec(),
            mains,
            signature: schema.signature.clone(),
            locality: Locality::new(schema.axioms),
            reasoner: reasoner.without_rules(),
            islands: Islands::new(reasoner, graph),
            extents: Mutex::default(),
            links: Mutex::default(),
        }
    }

    pub(super) fn prover<'a>(&'a self, interrupt: &'a Interrupt) -> Prover<'a> {
        let schema = Schema { lexicon: &self.lexicon, axioms: &self.axioms, signature: &self.signature };
        Prover { schema, locality: &self.locality, interrupt }
    }

    pub(super) fn stays<'a>(&'a self, removed: &'a [Triple]) -> impl Fn(usize) -> bool + 'a {
        move |position| !has(removed, self.mains[position])
    }

    /// The extent of some islands, with the axioms that can bear on some more names.
    pub(super) fn extent(&self, islands: &[usize], more_names: Vec<Id>, fact: Option<Triple>) -> Extent {
        let assertions = self.islands.assertions(islands);
        let (mut signature, mut names) = narrow(&self.signature, assertions.iter().copied().chain(fact));
        // Facts about the same islands share an extent, whatever their classes and properties.
        if fact.is_some() {
            signature.classes.clone_from(&self.signature.classes);
            signature.object_properties.clone_from(&self.signature.object_properties);
            signature.data_properties.clone_from(&self.signature.data_properties);
        }
        names.extend(more_names);
        let names = sorted(names);
        let module = self.locality.module(names.iter().copied(), |_| true);
        let candidates = sorted(module.axioms.iter().map(|&at| self.mains[at]).chain(assertions.iter().copied()));
        Extent { assertions, candidates, signature, names, last: Mutex::default() }
    }

    /// The islands that can bear on axioms about these names. Only nominals and the top property let any.
    pub(super) fn islands_behind(&self, names: &[Id]) -> Vec<usize> {
        let program = &self.reasoner.program;
        let module = self.locality.module(names.iter().copied(), |_| true);
        let is_individual = |name: &Id| program.nominals.contains_key(name) || self.islands.knows(*name);
        let uses_top = program.uses_top_property || module.names.contains_key(&Id::TOP_OBJECT_PROPERTY);
        if uses_top || module.names.keys().any(is_individual) { self.islands.all() } else { Vec::new() }
    }

    /// A reasoner for the axioms and assertions of an extent that a sorted removal leaves.
    pub(super) fn compile(
        &self,
        extent: &Extent,
        removed: &[Triple],
        interrupt: &Interrupt,
    ) -> Result<(Vec<Axiom>, Graph, Reasoner), Interrupted> {
        let prover = self.prover(interrupt);
        let mut module = self.locality.module(extent.names.iter().copied(), self.stays(removed)).axioms;
        module.sort_unstable();
        let axioms = prover.axioms(&module);
        let graph: Graph = extent.assertions.iter().copied().filter(|&triple| !has(removed, triple)).collect();
        let schema = Schema { axioms: &axioms, signature: &extent.signature, ..prover.schema };
        let (reasoner, _) = Reasoner::new(schema, &graph, interrupt)?;
        Ok((axioms, graph, reasoner))
    }

    fn remainder(
        &self,
        extent: &Extent,
        removed: &[Triple],
        interrupt: &Interrupt,
    ) -> Result<Arc<Remainder>, Interrupted> {
        let removed: Vec<Triple> = removed.iter().copied().filter(|&it| has(&extent.candidates, it)).collect();
        let mut last = locked(&extent.last);
        if let Some(known) = last.as_ref().filter(|known| known.removed == removed) {
            return Ok(Arc::clone(known));
        }
        let (_, graph, reasoner) = self.compile(extent, &removed, interrupt)?;
        Ok(Arc::clone(last.insert(Arc::new(Remainder { removed, graph, reasoner }))))
    }

    /// Up to `most` justifications that a sorted removal leaves whole, and at least one if there is any.
    ///
    /// The assertions are found first, under all axioms that are left, and then the axioms that link them.
    pub(super) fn justifications(
        &self,
        extent: &Extent,
        thesis: &Thesis,
        removed: &[Triple],
        most: usize,
        interrupt: &Interrupt,
    ) -> Result<Vec<Vec<Triple>>, Undecided> {
        if matches!(thesis, Thesis::Axioms(_)) {
            return Ok(Vec::from_iter(self.justify_axioms(extent, thesis, removed, interrupt)?));
        }
        let remainder = self.remainder(extent, removed, interrupt)?;
        let mut scope = remainder.reasoner.scope(&remainder.graph, interrupt)?;
        let supports = match thesis.fact() {
            Some(fact) => vec![scope.support(fact)?],
            None if scope.is_consistent()? => Vec::new(),
            None => scope.conflicts()?,
        };
        let mut found = Vec::new();
        for support in supports {
            let sets = match support {
                _ if found.len() == most => break,
                Support::Listed(sets) => sets,
                Support::Open(oracle) => {
                    Oracle::justifications(&[&oracle], &[], interrupt)?.into_iter().flatten().collect()
                }
            };
            for assertions in sets.into_iter().take(most - found.len()) {
                found.extend(self.linked(&assertions, thesis, removed, interrupt)?);
            }
        }
        if found.is_empty() && thesis.fact().is_none() && !scope.is_consistent()? {
            found.extend(self.linked(&[], thesis, removed, interrupt)?);
        }
        Ok(found)
    }

    pub(super) fn justify_axioms(
        &self,
        extent: &Extent,
        thesis: &Thesis,
        removed: &[Triple],
        interrupt: &Interrupt,
    ) -> Result<Option<Vec<Triple>>, Undecided> {
        let prover = self.prover(interrupt);
        let alone = self.linked(&[], thesis, removed, interrupt)?;
        let assertions: Vec<Triple> = extent.assertions.iter().copied().filter(|&it| !has(removed, it)).collect();
        if alone.is_some() || assertions.is_empty() || !prover.proves(self.stays(removed), &assertions, thesis)? {
            return Ok(alone);
        }
        let suffices = |rest: &[Triple]| Ok(prover.proves(self.stays(removed), rest, thesis)?.then(|| rest.to_vec()));
        self.linked(&minimal(assertions, suffices)?, thesis, removed, interrupt)
    }

    /// The assertions with a minimal set of axioms that link them, sorted.
    fn linked(
        &self,
        assertions: &[Triple],
        thesis: &Thesis,
        removed: &[Triple],
        interrupt: &Interrupt,
    ) -> Result<Option<Vec<Triple>>, Undecided> {
        let prover = self.prover(interrupt);
        let stays = self.stays(removed);
        let kind = |it: Triple| (it.predicate, if it.predicate == Id::TYPE { it.object } else { Id::THING });
        let asked = thesis.names(&self.signature).into_iter().map(|name| (name, name));
        let shape = sorted(assertions.iter().copied().chain(thesis.fact()).map(kind).chain(asked));
        let known = locked(&self.links).get(&shape).cloned().unwrap_or_default();
        let positions = prover.link_near(&known, stays, assertions, thesis)?;
        let Some(positions) = positions else { return Ok(None) };
        let found = sorted(positions.iter().map(|&at| self.mains[at]).chain(assertions.iter().copied()));
        locked(&self.links).insert(shape, positions);
        Ok(Some(found))
    }
}
