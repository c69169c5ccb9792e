//! The constraints of a knowledge base, and what is known of whether its facts meet them.

use std::sync::{Arc, OnceLock};

use super::dlgp::Rules;
use super::index::Index;
use super::rule::{Atom, Bindings, Demand, Rule};
use super::search::StoredFacts;
use super::validate::{self, Violations};
use super::{implied, update, wording};
use crate::error::Result;
use crate::plan::{RefusalKind, Revision};
use crate::rdfs::Schema;
use crate::store::{Graph, Prefixes, Terms, Triple, vocab};

/// Compiled constraints, for one graph. After a change to it, call [`Constraints::update`].
#[derive(Debug, Clone)]
pub(crate) struct Constraints {
    index: Arc<Index>,
    schema: Arc<Schema>,
    len: usize,
    warnings: Vec<String>,
    /// Set once the graph as it stands is known to meet the constraints.
    valid: OnceLock<()>,
    /// The facts that came or went since the graph last did, if it ever did and they are few.
    changed: Option<Vec<Triple>>,
}

impl Constraints {
    /// Compiles the rules together with the constraints that the graph's schema implies.
    pub(crate) fn new(terms: &Terms, graph: &Graph, rules: &Rules, prefixes: &Prefixes) -> Self {
        let schema = Arc::new(Schema::read(terms, graph));
        let unrelated = rules.files.iter().filter(|(_, rules)| is_unrelated(rules, graph));
        let unrelated = unrelated.map(|(name, _)| {
            format!("none of the classes and properties of {name} occurs in the knowledge base; check its prefixes")
        });
        let warnings = schema.warning().into_iter().chain(unrelated).collect();

        let mut all: Vec<Rule> = rules.files.iter().flat_map(|(_, rules)| rules).cloned().collect();
        all.extend(implied::positive(&schema, terms, prefixes));
        let len = all.len() + schema.disjoint.pairs().filter(|(left, right)| left <= right).count();
        let index = Arc::new(Index::new(all.into_iter().chain([implied::disjointness(&schema)])));
        Self { index, schema, len, warnings, valid: OnceLock::new(), changed: None }
    }

    /// The number of constraints.
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    pub(crate) fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Counts the violations, and lists up to `limit` of them.
    pub(crate) fn violations(&self, store: StoredFacts<'_>, limit: usize) -> Result<Violations> {
        let is_valid = match &self.changed {
            _ if self.valid.get().is_some() => true,
            Some(changed) => validate::is_still_valid(&self.index, store, changed)?,
            None => false,
        };
        let mut found = Violations::default();
        if !is_valid {
            store.control.stage("checking the constraints");
            found = validate::violations(&self.index, store, store.graph.iter(), limit)?;
        }
        if found.count == 0 {
            self.valid.get_or_init(|| ());
        }
        Ok(found)
    }

    /// Plans one operation. The lists may have repeats.
    pub(crate) fn revise(
        &self,
        store: StoredFacts<'_>,
        delete: &[Triple],
        insert: &[Triple],
        is_protected: &dyn Fn(Triple) -> bool,
    ) -> Result<Revision> {
        let violations = self.violations(store, wording::LISTED)?;
        if violations.count > 0 {
            let message = violations.under("the knowledge base breaks its constraints to begin with");
            return Ok(Revision::refused(RefusalKind::Inconsistent, message));
        }
        if let Some(refusal) = self.refuse_schema(store, delete, insert) {
            return Ok(refusal);
        }
        let revision = update::revise(&self.index, store, delete, insert, is_protected)?;
        Ok(self.refuse_schema(store, &revision.shared.remove, &revision.shared.add).unwrap_or(revision))
    }

    /// Catches up with a change that the graph has undergone. False if the schema changed, which needs compiling.
    pub(crate) fn update(&mut self, graph: &Graph, removed: &[Triple], added: &[Triple]) -> bool {
        if self.valid.take().is_some() {
            self.changed = Some(Vec::new());
        }
        self.changed.take_if(|changed| changed.len() + removed.len() + added.len() > graph.len());
        if let Some(changed) = &mut self.changed {
            changed.extend(removed.iter().chain(added));
        }
        self.schema_triple(removed, added).is_none()
    }

    fn schema_triple(&self, removed: &[Triple], added: &[Triple]) -> Option<Triple> {
        removed.iter().chain(added).copied().find(|&triple| self.schema.is_schema(triple))
    }

    fn refuse_schema(&self, store: StoredFacts<'_>, removed: &[Triple], added: &[Triple]) -> Option<Revision> {
        let triple = store.show(self.schema_triple(removed, added)?);
        let message = format!("{triple} is part of the schema, which constraints keep fixed; use --semantics plain");
        Some(Revision::refused(RefusalKind::Schema, message))
    }
}

/// A mistyped namespace would make every constraint hold without a word.
fn is_unrelated(rules: &[Rule], graph: &Graph) -> bool {
    let occurs = |atom: Atom| {
        let class = if atom.predicate == vocab::TYPE { atom.object.value(&Bindings::default()) } else { None };
        let name = Some(class.unwrap_or(atom.predicate));
        graph.estimate(name, None, None) + graph.estimate(None, name, None) + graph.estimate(None, None, name) > 0
    };
    let is_related = |rule: &Rule| match rule.demand {
        Demand::Witness(other) | Demand::Absence(other) => occurs(rule.body) || occurs(other),
        Demand::Never => occurs(rule.body),
    };
    !rules.is_empty() && !graph.is_empty() && !rules.iter().any(is_related)
}
