//! What is derived from a graph: built on first use, and kept up to date across changes.

use std::sync::{Arc, OnceLock};

use crate::constraints::{Constraints, Rules};
use crate::control::Control;
use crate::entail::Theory;
use crate::error::Result;
use crate::owl::{Hints, Ontology};
use crate::plan::Change;
use crate::stack::on_large_stack;
use crate::store::{Graph, Prefixes, Terms};

#[derive(Clone, Default)]
pub(crate) struct Derived {
    pub(crate) ontology: OnceLock<Arc<Ontology>>,
    theory: OnceLock<Theory>,
    constraints: OnceLock<Constraints>,
}

impl Derived {
    pub(super) fn is_empty(&self) -> bool {
        self.ontology.get().is_none() && self.constraints.get().is_none()
    }

    pub(crate) fn has_theory(&self) -> bool {
        self.theory.get().is_some()
    }

    /// A copy for work that needs no OWL, and so should not pay for keeping it up to date.
    pub(super) fn without_owl(&self) -> Self {
        Self { constraints: self.constraints.clone(), ..Self::default() }
    }

    /// Drops what will not survive a change that `graph` is about to undergo.
    pub(super) fn prepare(&mut self, terms: &Terms, graph: &Graph, change: &Change) {
        if self.ontology.get().is_some_and(|ontology| !ontology.survives(terms, graph, &change.remove, &change.add)) {
            self.ontology.take();
            self.theory.take();
        }
    }

    /// Catches up with that change, once `graph` has undergone it.
    pub(super) fn update(&mut self, graph: &Graph, change: &Change) {
        if let Some(theory) = self.theory.get_mut() {
            theory.update(graph, &change.remove, &change.add);
        }
        if self.constraints.get_mut().is_some_and(|it| !it.update(graph, &change.remove, &change.add)) {
            self.constraints.take();
        }
    }
}

/// One state of a knowledge base's union graph.
#[derive(Clone, Copy)]
pub(crate) struct State<'a> {
    pub(crate) terms: &'a Arc<Terms>,
    pub(crate) graph: &'a Graph,
    pub(crate) derived: &'a Derived,
    pub(crate) hints: &'a Hints,
    pub(crate) rules: &'a Rules,
    pub(crate) prefixes: &'a Prefixes,
    pub(crate) ignore_unsupported: bool,
}

impl<'a> State<'a> {
    pub(crate) fn ontology(self, control: &Control) -> Result<&'a Arc<Ontology>> {
        get_or_build(&self.derived.ontology, control, "reading the ontology", || {
            Ok(Arc::new(Ontology::read(self.terms, self.graph, self.hints)?))
        })
    }

    pub(crate) fn theory(self, control: &Control) -> Result<&'a Theory> {
        let ontology = self.ontology(control)?;
        get_or_build(&self.derived.theory, control, "reasoning", || self.theory_of(Arc::clone(ontology), control))
    }

    pub(crate) fn constraints(self) -> &'a Constraints {
        self.derived.constraints.get_or_init(|| Constraints::new(self.terms, self.graph, self.rules, self.prefixes))
    }

    /// A theory of this graph under another reading. It is not kept.
    pub(crate) fn theory_of(self, ontology: Arc<Ontology>, control: &Control) -> Result<Theory> {
        Theory::new(self.terms, self.graph, ontology, self.prefixes, self.ignore_unsupported, control)
    }
}

/// Two threads may both build the value. Neither then waits for work that it could not cancel.
fn get_or_build<'a, T: Send>(
    cell: &'a OnceLock<T>,
    control: &Control,
    stage: &str,
    build: impl FnOnce() -> Result<T> + Send,
) -> Result<&'a T> {
    if let Some(value) = cell.get() {
        return Ok(value);
    }
    control.check()?;
    control.stage(stage);
    let value = on_large_stack(build)?;
    Ok(cell.get_or_init(|| value))
}

/// What a user should know of the reasoning behind an answer.
pub(crate) fn warnings_of(theory: &Theory) -> impl Iterator<Item = String> {
    theory.warnings().iter().cloned()
}

/// A second copy of the graph, on which the operations of a sequence are tried.
pub(super) struct Sandbox {
    pub(super) graph: Graph,
    pub(super) derived: Derived,
    /// A log of the changes that lead from the knowledge base to this copy.
    pub(super) drift: Change,
}

impl Sandbox {
    /// Applies a change without logging it.
    pub(super) fn shift(&mut self, terms: &Terms, change: &Change) {
        if change.is_empty() {
            return;
        }
        self.derived.prepare(terms, &self.graph, change);
        for &triple in &change.remove {
            self.graph.remove(triple);
        }
        for &triple in &change.add {
            self.graph.insert(triple);
        }
        self.derived.update(&self.graph, change);
    }
}
