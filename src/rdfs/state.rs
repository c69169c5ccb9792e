//! What is remembered of a graph between operations, so that each costs only what it touches.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::Draft;
use super::entailed::Entailed;
use super::normalize;
use super::operation::{Operation, Outcome};
use super::rules::Rules;
use super::schema::Schema;
use super::semantics::Semantics;
use super::store::UpdateTarget;
use crate::error::{Error, Result};
use crate::plan::Revision;
use crate::sparql::{Facts, Filled};
use crate::store::{Graph, Terms, Triple};

/// What the graph is known to be.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Form {
    Unknown,
    Reduced,
    Materialised,
    /// Materialised, with the two hierarchies transitively closed.
    Closed,
}

#[derive(Debug, Clone)]
pub(crate) struct State {
    schema: Arc<Schema>,
    form: Form,
    /// The stored facts outside the explicit set of mat1b and mat3b.
    pub(crate) implicit: Arc<FxHashSet<Triple>>,
}

/// A planned change, and how the state follows once it is applied.
#[derive(Debug, Clone)]
pub(crate) struct PlannedChange {
    pub(crate) revision: Revision,
    pub(crate) advance: Advance,
}

#[derive(Debug, Clone)]
pub(crate) struct Advance {
    schema: Arc<Schema>,
    form: Form,
    /// `None` makes every stored fact explicit.
    pub(crate) implicit: Option<FxHashMap<Triple, bool>>,
}

impl State {
    pub(crate) fn new(terms: &Terms, graph: &Graph) -> Self {
        Self { schema: Arc::new(Schema::read(terms, graph)), form: Form::Unknown, implicit: Arc::default() }
    }

    pub(crate) fn schema(&self) -> &Schema {
        &self.schema
    }

    fn rules<'a>(&'a self, terms: &'a Terms) -> Rules<'a> {
        Rules { schema: &self.schema, terms }
    }

    fn is_materialised(&self) -> bool {
        matches!(self.form, Form::Materialised | Form::Closed)
    }

    /// All that the graph entails, whatever its form.
    pub(crate) fn facts<'a>(&'a self, terms: &'a Terms, graph: &'a Graph) -> impl Facts + 'a {
        Entailed::new(self.rules(terms), graph, self.is_materialised())
    }

    /// The change that brings the graph into the form that the semantics works on.
    pub(crate) fn prepare(&self, store: &UpdateTarget<'_>, semantics: Semantics) -> Result<PlannedChange> {
        let rules = self.rules(store.terms);
        let mut outcome = Outcome::default();
        let mut form = self.form;
        let change = &mut outcome.revision.shared;
        if semantics.reduces() && form != Form::Reduced {
            store.control.stage("reducing");
            (change.remove, form) = (normalize::redundant(store, rules)?, Form::Reduced);
        } else if !semantics.reduces() && !self.is_materialised() {
            store.control.stage("materialising");
            (change.add, form) = (normalize::missing(store, rules)?, Form::Materialised);
        }
        if semantics.cuts() && form != Form::Closed {
            let edges = self.schema.hierarchy_triples(None, None, None);
            change.add.extend(edges.into_iter().filter(|&edge| !store.graph.contains(edge)));
            form = Form::Closed;
        }
        if semantics.tracks_explicit() {
            outcome.implicit = change.add.iter().map(|&fact| (fact, true)).collect();
        }
        Ok(self.step(store, semantics, outcome, form))
    }

    /// One operation. The step from [`State::prepare`] must have been applied.
    pub(crate) fn plan(
        &self,
        store: &UpdateTarget<'_>,
        semantics: Semantics,
        filled: &Filled,
    ) -> Result<PlannedChange> {
        debug_assert!(if semantics.reduces() { self.form == Form::Reduced } else { self.is_materialised() });
        debug_assert!(semantics.tracks_explicit() || self.implicit.is_empty());
        let outcome = Operation::new(store, self.rules(store.terms), semantics, &self.implicit).run(filled)?;
        Ok(self.step(store, semantics, outcome, self.form))
    }

    fn step(&self, store: &UpdateTarget<'_>, semantics: Semantics, outcome: Outcome, form: Form) -> PlannedChange {
        let revision = store.respecting_protection(outcome.revision);
        let advance = if revision.refusal.is_some() {
            Advance { schema: self.schema.clone(), form: self.form, implicit: Some(FxHashMap::default()) }
        } else {
            let schema = outcome.schema.map_or_else(|| self.schema.clone(), Arc::new);
            Advance { schema, form, implicit: semantics.tracks_explicit().then_some(outcome.implicit) }
        };
        PlannedChange { revision, advance }
    }

    /// Follows a step whose change has been applied.
    pub(crate) fn advance(&mut self, advance: Advance) {
        (self.schema, self.form) = (advance.schema, advance.form);
        let Some(changes) = advance.implicit else { return self.implicit = Arc::default() };
        for (fact, is_implicit) in changes {
            match (is_implicit, self.implicit.contains(&fact)) {
                (true, false) => Arc::make_mut(&mut self.implicit).insert(fact),
                (false, true) => Arc::make_mut(&mut self.implicit).remove(&fact),
                _ => continue,
            };
        }
    }

    /// Follows any other change, given the graph after it. Every stored fact becomes explicit.
    pub(crate) fn update(&mut self, terms: &Terms, graph: &Graph, removed: &[Triple], added: &[Triple]) {
        if removed.iter().chain(added).any(|&triple| self.schema.is_schema(triple)) {
            *self = Self::new(terms, graph);
        } else if !removed.is_empty() || !added.is_empty() {
            self.implicit = Arc::default();
            if !self.form_survives(terms, &Draft::new(graph), removed, added) {
                self.form = Form::Unknown;
            }
        }
    }

    fn form_survives(&self, terms: &Terms, graph: &Draft<'_>, removed: &[Triple], added: &[Triple]) -> bool {
        let rules = self.rules(terms);
        let mut effects = added.iter().flat_map(|&fact| rules.effects(fact));
        match self.form {
            Form::Unknown => false,
            Form::Reduced => effects.all(|it| !graph.contains(it) || rules.makes_redundant(graph, it).is_none()),
            Form::Materialised | Form::Closed => {
                effects.all(|it| graph.contains(it)) && !removed.iter().any(|&it| rules.entails(graph, it))
            }
        }
    }

    /// Whether a stored triple is in the explicit set, or in the schema.
    pub(crate) fn is_explicit(&self, triple: Triple) -> bool {
        !self.implicit.contains(&triple)
    }

    /// Takes up a saved explicit set. A stored fact that it neither holds nor implies is explicit too.
    pub(crate) fn resume(&mut self, store: &UpdateTarget<'_>, saved: &Graph) -> Result<()> {
        let rules = self.rules(store.terms);
        let mut implicit = FxHashSet::default();
        let has_blank = |it: Triple| store.terms.is_blank(it.subject) || store.terms.is_blank(it.object);
        for fact in saved.iter().filter(|&fact| !store.graph.contains(fact)) {
            // Blank nodes differ from file to file, which matters only where a rule applies.
            if !has_blank(fact) || rules.effects(fact).nth(1).is_some() {
                return Err(Error::Input(format!(
                    "the explicit set holds {}, which matches nothing in the knowledge base; to go on from the \
                     explicit set alone, name its file as the knowledge base",
                    store.show(fact)
                )));
            }
        }
        store.visit_each(saved.iter(), |fact| {
            implicit.extend(rules.effects(fact).filter(|&it| store.graph.contains(it) && !saved.contains(it)));
        })?;
        self.implicit = Arc::new(implicit);
        Ok(())
    }
}
