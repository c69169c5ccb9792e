//! A scope, with the bound and the model that its questions share.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::parts::Parts;
use crate::abox::{Abox, NO_TRIPLES};
use crate::datatypes::Value;
use crate::facts::{Graph, Id, Triple};
use crate::interrupt::{Interrupt, Interrupted};
use crate::program::{Fact, Focus, Name};
use crate::reasoner::Reasoner;
use crate::rules::{self, Cone, GaveUp, Layer, Lister, Membership, Tracer};
use crate::tableau::{Tableau, UNNUMBERED, Verdict};

pub(super) type Answer<T> = Result<T, Interrupted>;

/// Questions about a graph. All but [`Scope::is_consistent`] and [`Scope::conflicts`] presume that it is consistent.
pub struct Scope<'a> {
    pub(super) reasoner: &'a Reasoner,
    pub(super) abox: Abox<'a>,
    pub(super) interrupt: &'a Interrupt,
    pub(super) layer: Option<Layer<'a>>,
    pub(super) lister: Lister,
    pub(super) tracer: Tracer,
    /// How many memberships have been traced to see whether they need a choice.
    pub(super) traced: usize,
    pub(super) model: Option<Tableau>,
    /// Whether `model` is one of the stored graph, and so of use to later scopes.
    pub(super) is_of_stored_graph: bool,
    /// Names that have had a member in some model.
    pub(super) inhabited: FxHashSet<Name>,
    pub(super) parts: Parts,
    pub(super) literals: Option<FxHashMap<Value, Id>>,
}

impl Drop for Scope<'_> {
    fn drop(&mut self) {
        if self.is_of_stored_graph
            && self.model.is_some()
            && let Ok(mut kept) = self.reasoner.model.lock()
        {
            *kept = self.model.take();
        }
    }
}

impl Reasoner {
    /// Questions about classes and properties. Without nominals, assertions have no bearing on those.
    pub fn schema_scope<'a>(&'a self, graph: &'a Graph, interrupt: &'a Interrupt) -> Scope<'a> {
        let stored = if self.program.is_local() { &NO_TRIPLES } else { graph };
        let abox = Abox::new(&self.program, stored);
        let mut scope = Scope::apart(self, abox, interrupt);
        if !self.program.is_local() {
            scope.layer =
                self.bound.as_ref().and_then(|bound| rules::above(self.setting(), abox, bound, interrupt).ok());
        }
        scope
    }

    /// Questions about the graph.
    pub fn scope<'a>(&'a self, graph: &'a Graph, interrupt: &'a Interrupt) -> Answer<Scope<'a>> {
        self.scope_with(graph, &NO_TRIPLES, interrupt)
    }

    /// Questions about the graph together with triples that it lacks. It costs what those triples touch.
    pub fn scope_with<'a>(&'a self, graph: &'a Graph, added: &'a Graph, interrupt: &'a Interrupt) -> Answer<Scope<'a>> {
        Scope::new(self, Abox { added, ..Abox::new(&self.program, graph) }, interrupt)
    }

    /// Questions about the graph without some of its triples, and with some that it lacks. It costs what those touch.
    pub fn scope_after<'a>(
        &'a self,
        graph: &'a Graph,
        removed: &'a Graph,
        added: &'a Graph,
        interrupt: &'a Interrupt,
    ) -> Answer<Scope<'a>> {
        Scope::new(self, Abox { added, hidden: removed, ..Abox::new(&self.program, graph) }, interrupt)
    }
}

impl<'a> Scope<'a> {
    fn new(reasoner: &'a Reasoner, abox: Abox<'a>, interrupt: &'a Interrupt) -> Answer<Self> {
        let mut scope = Self::apart(reasoner, abox, interrupt);
        scope.is_of_stored_graph = abox.added.is_empty() && abox.hidden.is_empty();
        if let Some(bound) = &reasoner.bound {
            scope.layer = GaveUp::recover(rules::above(reasoner.setting(), abox, bound, interrupt))?;
        }
        Ok(scope)
    }

    /// Questions that only the tableau answers, and whose model is of no use to other scopes.
    fn apart(reasoner: &'a Reasoner, abox: Abox<'a>, interrupt: &'a Interrupt) -> Self {
        Self {
            reasoner,
            abox,
            interrupt,
            layer: None,
            lister: Lister::for_data(abox),
            tracer: Tracer::with_effort(abox.effort_for_doubts()),
            traced: 0,
            model: None,
            is_of_stored_graph: false,
            inhabited: FxHashSet::default(),
            parts: Parts::default(),
            literals: None,
        }
    }

    /// Whether the assertions have a model.
    pub fn is_consistent(&mut self) -> Answer<bool> {
        let Some(layer) = &self.layer else { return Ok(!self.refutes(&[])?) };
        if layer.clashing().next().is_none() || layer.is_exact() {
            return Ok(layer.clashing().next().is_none());
        }
        let mut lister = Lister::short_cut(self.abox);
        let list = |individual: Id| lister.list(layer, (individual, Name::NOTHING)).ok();
        if layer.clashing().map_while(list).any(|conflicts| !conflicts.is_empty()) {
            return Ok(false);
        }
        match self.clash_cone(None)? {
            Some(Cone::Exact(circuit)) => Ok(!circuit.holds()),
            Some(Cone::Doubtful(assertions)) => {
                let mut tableau = self.tableau_of(self.abox.program.focus_on([]), assertions.into_iter(), [])?;
                Ok(tableau.solve(&[], self.interrupt)? == Verdict::Satisfiable)
            }
            None => Ok(!self.refutes(&[])?),
        }
    }

    /// Whether the facts contradict the assertions. If not, the model shows them.
    pub(super) fn refutes(&mut self, facts: &[Fact]) -> Answer<bool> {
        let assumed: Vec<_> = facts.iter().map(|&fact| (UNNUMBERED, fact)).collect();
        let interrupt = self.interrupt;
        Ok(self.tableau(facts.iter().filter_map(|fact| fact.goal()))?.solve(&assumed, interrupt)?
            != Verdict::Satisfiable)
    }

    /// The tableau, holding a model of the assertions and nothing more.
    pub(super) fn model(&mut self, goals: impl IntoIterator<Item = Name>) -> Answer<&mut Tableau> {
        let interrupt = self.interrupt;
        let tableau = self.tableau(goals)?;
        tableau.solve(&[], interrupt)?;
        Ok(tableau)
    }

    /// The tableau of all assertions, made anew if the goals are outside its focus.
    pub(super) fn tableau(&mut self, goals: impl IntoIterator<Item = Name>) -> Answer<&mut Tableau> {
        let program = self.abox.program;
        let mut known = self.model.take();
        if known.is_none() && self.is_of_stored_graph {
            known = rules::locked(&self.reasoner.model).take();
        }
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

    pub(super) fn tableau_of(
        &self,
        focus: Focus,
        assertions: impl Iterator<Item = Triple>,
        individuals: impl IntoIterator<Item = Id>,
    ) -> Answer<Tableau> {
        let facts = assertions.filter_map(|triple| Some((UNNUMBERED, self.abox.program.read(triple)?)));
        Tableau::new(&self.reasoner.program, focus, facts, individuals, self.interrupt)
    }

    /// What the clashes of the bound rest on, if need be with a membership taken for granted. `None` means
    /// that only a model of everything can tell.
    pub(super) fn clash_cone(&mut self, assumed: Option<Membership>) -> Answer<Option<Cone>> {
        let Some(layer) = &self.layer else { return Ok(None) };
        GaveUp::recover(assuming(layer, assumed).and_then(|mut layer| self.tracer.of_clashes(&mut layer)))
    }

    /// The same for some goals.
    pub(super) fn cone(&mut self, goals: &[Membership], assumed: Option<Membership>) -> Answer<Option<Cone>> {
        let Some(layer) = &self.layer else { return Ok(None) };
        GaveUp::recover(assuming(layer, assumed).and_then(|layer| self.tracer.cone(&layer, goals)))
    }

    /// Runs a call on the bound while an individual sends a probe. `None` means that the bound cannot tell.
    pub(super) fn walk<T>(
        &mut self,
        source: Membership,
        call: impl FnOnce(&Layer<'a>, &[Id]) -> T,
    ) -> Answer<Option<T>> {
        let Some(layer) = &mut self.layer else { return Ok(None) };
        GaveUp::recover(rules::walk(layer, source, call))
    }
}

fn assuming<'a, 'b>(layer: &'b Layer<'a>, assumed: Option<Membership>) -> Result<Cow<'b, Layer<'a>>, GaveUp> {
    let mut layer = Cow::Borrowed(layer);
    if let Some(assumed) = assumed {
        rules::assume(layer.to_mut(), assumed)?;
    }
    Ok(layer)
}
