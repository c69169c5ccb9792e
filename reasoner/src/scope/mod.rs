//! Questions about a set of assertions, each put to the cheapest engine that answers it exactly.

mod goal;
mod parts;
mod queries;
mod search;
mod support;
mod taxonomy;
mod values;

pub use search::{Oracle, Survey};
pub use support::Support;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use self::parts::Parts;
use crate::abox::{Abox, NO_TRIPLES};
use crate::datatypes::Value;
use crate::program::{Fact, Focus, Name};
use crate::rules::{Circuit, Layer, Lister, Membership, Spoiled};
use crate::tableau::{Tableau, UNNUMBERED, Verdict};
use crate::{Graph, Id, Interrupt, Interrupted, Reasoner, Triple};

type Answer<T> = Result<T, Interrupted>;

/// Questions about a graph. All but [`Scope::is_consistent`] and [`Scope::conflicts`] presume that it is consistent.
pub struct Scope<'a> {
    reasoner: &'a Reasoner,
    abox: Abox<'a>,
    interrupt: &'a Interrupt,
    layer: Option<Layer<'a>>,
    lister: Lister,
    /// Every assertion that may take part in a clash, by the bound.
    clash_cone: Option<Arc<[Triple]>>,
    model: Option<Tableau>,
    /// Whether `model` is one of the stored graph, and so of use to later scopes.
    is_shelvable: bool,
    parts: Parts,
    literals: Option<FxHashMap<Value, Id>>,
}

impl Drop for Scope<'_> {
    fn drop(&mut self) {
        if self.is_shelvable
            && self.model.is_some()
            && let Ok(mut shelf) = self.reasoner.model.lock()
        {
            *shelf = self.model.take();
        }
    }
}

impl Reasoner {
    /// Questions about classes and properties. Without nominals, assertions have no bearing on those.
    pub fn schema_scope<'a>(&'a self, graph: &'a Graph, interrupt: &'a Interrupt) -> Scope<'a> {
        let stored = if self.program.is_local() { &NO_TRIPLES } else { graph };
        Scope::apart(self, Abox { program: &self.program, stored, added: &NO_TRIPLES }, interrupt)
    }

    /// Questions about the graph.
    pub fn scope<'a>(&'a self, graph: &'a Graph, interrupt: &'a Interrupt) -> Answer<Scope<'a>> {
        self.scope_with(graph, &NO_TRIPLES, interrupt)
    }

    /// Questions about the graph together with triples that it lacks. It costs what those triples touch.
    pub fn scope_with<'a>(&'a self, graph: &'a Graph, added: &'a Graph, interrupt: &'a Interrupt) -> Answer<Scope<'a>> {
        Scope::new(self, Abox { program: &self.program, stored: graph, added }, interrupt)
    }
}

impl<'a> Scope<'a> {
    fn new(reasoner: &'a Reasoner, abox: Abox<'a>, interrupt: &'a Interrupt) -> Answer<Self> {
        let mut scope = Self::apart(reasoner, abox, interrupt);
        scope.is_shelvable = abox.added.is_empty();
        if let Some(bound) = &reasoner.bound {
            scope.layer = Spoiled::recover(Layer::above(abox, bound, interrupt))?;
        }
        Ok(scope)
    }

    /// Questions that only the tableau answers, and whose model is of no use to other scopes.
    fn apart(reasoner: &'a Reasoner, abox: Abox<'a>, interrupt: &'a Interrupt) -> Self {
        let (lister, parts) = (Lister::default(), Parts::default());
        Self {
            reasoner,
            abox,
            interrupt,
            layer: None,
            lister,
            clash_cone: None,
            model: None,
            is_shelvable: false,
            parts,
            literals: None,
        }
    }

    /// Whether the assertions have a model.
    pub fn is_consistent(&mut self) -> Answer<bool> {
        match &self.layer {
            Some(layer) if layer.clashing().next().is_none() => Ok(true),
            Some(layer) if layer.is_exact() => Ok(false),
            Some(_) => {
                let cone = self.clash_cone()?;
                Ok(self
                    .tableau_of(self.abox.program.focus_on([]), cone.iter().copied(), [])?
                    .solve(&[], self.interrupt)?
                    == Verdict::Satisfiable)
            }
            None => Ok(!self.refutes(&[])?),
        }
    }

    /// Whether two individuals can be equal without being asserted so.
    pub fn may_infer_equality(&self) -> bool {
        self.layer.is_none()
    }

    /// Whether the facts contradict the assertions. If not, the model shows them.
    fn refutes(&mut self, facts: &[Fact]) -> Answer<bool> {
        let (assumed, interrupt): (Vec<_>, _) =
            (facts.iter().map(|&fact| (UNNUMBERED, fact)).collect(), self.interrupt);
        Ok(self.tableau(facts.iter().filter_map(|fact| fact.goal()))?.solve(&assumed, interrupt)?
            != Verdict::Satisfiable)
    }

    /// The tableau, holding a model of the assertions and nothing more.
    fn model(&mut self, goals: impl IntoIterator<Item = Name>) -> Answer<&mut Tableau> {
        let interrupt = self.interrupt;
        let tableau = self.tableau(goals)?;
        tableau.solve(&[], interrupt)?;
        Ok(tableau)
    }

    /// The tableau of all assertions, made anew if the goals are outside its focus.
    fn tableau(&mut self, goals: impl IntoIterator<Item = Name>) -> Answer<&mut Tableau> {
        let program = self.abox.program;
        let shelved = || self.reasoner.model.lock().ok().filter(|_| self.is_shelvable)?.take();
        let known = self.model.take().or_else(shelved);
        let goals: Vec<Name> = goals.into_iter().collect();
        let tableau = match known {
            Some(tableau) if goals.iter().all(|&goal| tableau.focus().has(goal)) => tableau,
            narrow => {
                let mut focus = narrow.map_or_else(|| program.focus_on([]), |tableau| tableau.focus().clone());
                focus.widen(program, goals);
                let mut declared: Vec<Id> = self.reasoner.declared.iter().copied().collect();
                declared.sort_unstable();
                self.tableau_of(focus, self.abox.all().map(|(triple, _)| triple), declared)?
            }
        };
        Ok(self.model.insert(tableau))
    }

    fn tableau_of(
        &self,
        focus: Focus,
        assertions: impl Iterator<Item = Triple>,
        individuals: impl IntoIterator<Item = Id>,
    ) -> Answer<Tableau> {
        let facts = assertions.filter_map(|triple| Some((UNNUMBERED, self.abox.program.read(triple)?)));
        Tableau::new(&self.reasoner.program, focus, facts, individuals, self.interrupt)
    }

    fn clash_cone(&mut self) -> Answer<Arc<[Triple]>> {
        if let (None, Some(layer)) = (&self.clash_cone, &mut self.layer) {
            let clashes: Vec<Membership> = layer.clashing().map(|individual| (individual, Name::NOTHING)).collect();
            self.clash_cone = Some(Circuit::trace(layer, &clashes, None)?.assertions().collect());
        }
        Ok(self.clash_cone.clone().unwrap_or_default())
    }

    /// What a loose circuit rests on. A disjunct can also be ruled out by a clash, so the clashes come along.
    fn relevant_to(&mut self, circuit: &Circuit) -> Answer<Vec<Triple>> {
        let mut relevant: Vec<Triple> = circuit.assertions().chain(self.clash_cone()?.iter().copied()).collect();
        relevant.sort_unstable();
        relevant.dedup();
        Ok(relevant)
    }

    /// Runs a call on the bound while an individual has one more name. `None` means that there is no bound.
    fn walk<T>(&mut self, source: Membership, call: impl FnOnce(&mut Layer<'a>, &[Id]) -> T) -> Answer<Option<T>> {
        let Some(layer) = &mut self.layer else { return Ok(None) };
        let outcome = Spoiled::recover(layer.with(source, call))?;
        self.layer.take_if(|_| outcome.is_none());
        Ok(outcome)
    }
}
