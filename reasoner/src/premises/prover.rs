//! Minimal sets of axioms that prove a thesis from given assertions.

use super::thesis::{Thesis, narrow};
use crate::conclusion::Undecided;
use crate::facts::{Graph, Id, Triple};
use crate::interrupt::Interrupt;
use crate::locality::Locality;
use crate::model::{Axiom, Signature};
use crate::reasoner::Schema;
use crate::sets::{has, sorted};

/// Most justifications lie near their names, so this many axioms are tried first, and then `GROWTH` times as many.
const FIRST_TRY: usize = 12;
const GROWTH: usize = 3;

/// A schema with its index.
#[derive(Clone, Copy)]
pub struct Prover<'a> {
    /// The schema.
    pub schema: Schema<'a>,
    /// The index of its axioms.
    pub locality: &'a Locality,
    /// What stops a search.
    pub interrupt: &'a Interrupt,
}

/// A thesis and some assertions, to be tried with one set of axioms after another.
pub(super) struct Trial<'a> {
    prover: Prover<'a>,
    thesis: &'a Thesis,
    graph: Graph,
    signature: Signature,
    pub(super) names: Vec<Id>,
}

impl Trial<'_> {
    pub(super) fn succeeds(&self, axioms: &[Axiom]) -> Result<bool, Undecided> {
        let Prover { schema, interrupt, .. } = self.prover;
        interrupt.check()?;
        self.thesis.follows(Schema { axioms, signature: &self.signature, ..schema }, &self.graph, interrupt)
    }
}

impl<'a> Prover<'a> {
    pub(super) fn trial(self, assertions: &[Triple], thesis: &'a Thesis) -> Trial<'a> {
        let (signature, _) = narrow(self.schema.signature, assertions.iter().copied().chain(thesis.fact()));
        let (_, mut names) = narrow(&signature, assertions.iter().copied());
        names.extend(thesis.names(&signature));
        Trial { prover: self, thesis, graph: assertions.iter().copied().collect(), signature, names }
    }

    pub(super) fn axioms(self, positions: &[usize]) -> Vec<Axiom> {
        positions.iter().map(|&position| self.schema.axioms[position].clone()).collect()
    }

    /// Whether the axioms that are present prove the thesis from the assertions.
    pub fn proves(
        self,
        is_present: impl Fn(usize) -> bool,
        assertions: &[Triple],
        thesis: &Thesis,
    ) -> Result<bool, Undecided> {
        let trial = self.trial(assertions, thesis);
        trial.succeeds(&self.axioms(&self.locality.module(trial.names.iter().copied(), is_present).axioms))
    }

    /// A minimal set of the axioms that are present, as sorted positions, that proves the thesis from the assertions.
    pub fn link(
        self,
        is_present: impl Fn(usize) -> bool,
        assertions: &[Triple],
        thesis: &Thesis,
    ) -> Result<Option<Vec<usize>>, Undecided> {
        self.link_near(&[], is_present, assertions, thesis)
    }

    /// The same, looking first around some sorted axioms. Justifications of one thesis tend to differ in a few.
    pub(super) fn link_near(
        self,
        known: &[usize],
        is_present: impl Fn(usize) -> bool,
        assertions: &[Triple],
        thesis: &Thesis,
    ) -> Result<Option<Vec<usize>>, Undecided> {
        let trial = self.trial(assertions, thesis);
        let around = known.iter().flat_map(|&position| self.schema.axioms[position].entities());
        let names: Vec<Id> = trial.names.iter().copied().chain(around).collect();
        let mut limit = FIRST_TRY + GROWTH * known.len();
        let (positions, axioms) = loop {
            let nearest = self.locality.nearest(names.iter().copied(), &is_present, limit).axioms;
            let mut positions: Vec<usize> = known.iter().copied().filter(|&position| is_present(position)).collect();
            positions.extend(nearest.iter().filter(|&&position| !has(known, position)));
            let axioms = self.axioms(&positions);
            if trial.succeeds(&axioms)? {
                break (positions, axioms);
            }
            if nearest.len() < limit {
                return Ok(None);
            }
            limit = GROWTH * nearest.len();
        };
        let near = Locality::new(&axioms);
        let needed = minimal((0..axioms.len()).collect(), |rest| {
            let mut is_left = vec![false; axioms.len()];
            for &at in rest {
                is_left[at] = true;
            }
            let module = sorted(near.module(trial.names.iter().copied(), |at| is_left[at]).axioms);
            let tried: Vec<Axiom> = module.iter().map(|&at| axioms[at].clone()).collect();
            Ok(trial.succeeds(&tried)?.then_some(module))
        })?;
        Ok(Some(sorted(needed.into_iter().map(|at| positions[at]))))
    }
}

/// Drops ever smaller runs of items, the last first. `suffices` gives a part of its items that does, if they do.
pub(super) fn minimal<T: Ord + Copy>(
    mut kept: Vec<T>,
    mut suffices: impl FnMut(&[T]) -> Result<Option<Vec<T>>, Undecided>,
) -> Result<Vec<T>, Undecided> {
    let mut width = kept.len();
    loop {
        width = width.min(kept.len()).div_ceil(2).max(1);
        if kept.len() <= FIRST_TRY {
            width = 1;
        }
        for run in kept.clone().rchunks(width) {
            let run = sorted(run.iter().copied());
            let rest: Vec<T> = kept.iter().copied().filter(|&item| !has(&run, item)).collect();
            if rest.len() < kept.len()
                && let Some(enough) = suffices(&rest)?
            {
                kept = enough;
            }
        }
        if width == 1 {
            return Ok(kept);
        }
    }
}
