//! One operation on a store that is already materialised or reduced.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cut;
use super::disjoint::Requested;
use super::draft::Draft;
use super::rules::Rules;
use super::schema::Schema;
use super::semantics::Semantics;
use super::store::{UpdateTarget, schema_refusal};
use crate::error::Result;
use crate::plan::{Cause, RefusalKind, Revision, Unmet};
use crate::sparql::Filled;
use crate::store::Triple;

/// What an operation changes.
#[derive(Debug, Default)]
pub(super) struct Outcome {
    pub(super) revision: Revision,
    pub(super) schema: Option<Schema>,
    /// The facts that become implicit (`true`), or stop being so.
    pub(super) implicit: FxHashMap<Triple, bool>,
}

/// Why a fact goes.
#[derive(Clone, Copy)]
enum Reason {
    Implies(Triple),
    FollowsFrom(Triple),
    Contradicts(Triple),
    CutFor(Triple),
    RedundantBeside(Triple),
}

pub(super) struct Operation<'a> {
    store: &'a UpdateTarget<'a>,
    rules: Rules<'a>,
    semantics: Semantics,
    /// The stored facts that are not explicit; empty unless the semantics tells the two apart.
    implicit: &'a FxHashSet<Triple>,
    before: Draft<'a>,
    after: Draft<'a>,
    reasons: FxHashMap<Triple, Reason>,
}

impl<'a> Operation<'a> {
    pub(super) fn new(
        store: &'a UpdateTarget<'a>,
        rules: Rules<'a>,
        semantics: Semantics,
        implicit: &'a FxHashSet<Triple>,
    ) -> Self {
        let before = Draft::new(store.graph);
        let after = Draft::new(store.graph);
        Self { store, rules, semantics, implicit, before, after, reasons: FxHashMap::default() }
    }

    pub(super) fn run(mut self, filled: &Filled) -> Result<Outcome> {
        let store = self.store;
        let old_rules = self.rules;
        let refused = |kind, message| Ok(Outcome { revision: Revision::refused(kind, message), ..Outcome::default() });
        let schema_triple = filled.delete.iter().chain(&filled.insert).find(|&&it| old_rules.schema.is_schema(it));
        if let Some(&triple) = schema_triple
            && !self.semantics.cuts()
        {
            return refused(RefusalKind::Schema, schema_refusal(&store.show(triple)));
        }
        let Requested { delete, insert, warning } = if self.semantics.respects_disjointness() {
            Requested::safe(store, old_rules, filled)?
        } else {
            Requested::all(filled)
        };

        self.delete(&delete)?;
        if let Some(message) = self.settle_conflicts(&insert)? {
            return refused(RefusalKind::Conflict, message);
        }
        let removed = self.after.removed();
        store.visit_each(&insert, |&fact| _ = self.after.insert(fact))?;
        let schema = schema_triple.map(|_| Schema::of_draft(store.terms, &self.after));
        let rules = Rules { schema: schema.as_ref().unwrap_or(old_rules.schema), terms: store.terms };
        let mut implicit = FxHashMap::default();
        if self.semantics.reduces() {
            self.reduce(&insert)?;
        } else {
            implicit = self.materialise(rules, &removed, &insert)?;
        }
        if schema.is_some() {
            cut::close(store, &mut self.after, old_rules.schema, rules)?;
        }

        let shared = self.after.change();
        let causes = self.causes(&shared.remove);
        let unmet = self.unmet(rules, filled)?;
        let revision = Revision { shared, causes, unmet, warnings: Vec::from_iter(warning), ..Revision::default() };
        Ok(Outcome { revision, schema, implicit })
    }

    fn remove(&mut self, facts: Vec<Triple>, reason: Reason) {
        for fact in facts {
            if self.after.remove(fact) {
                self.reasons.insert(fact, reason);
            }
        }
    }

    fn delete(&mut self, delete: &[Triple]) -> Result<()> {
        let store = self.store;
        let rules = self.rules;
        let semantics = self.semantics;
        let implicit = self.implicit;
        store.visit_each(delete.iter().filter(|it| !implicit.contains(it)), |&fact| _ = self.after.remove(fact))?;
        if semantics.deletes_causes() {
            store.visit_each(delete, |&fact| {
                let causes = rules.causes(&self.before, fact).filter(|it| !implicit.contains(it));
                self.remove(causes.collect(), Reason::Implies(fact));
            })?;
        }
        if semantics.cuts() {
            store.visit_each(delete, |&fact| {
                self.remove(cut::edges(store.graph, fact, semantics), Reason::CutFor(fact))
            })?;
        }
        if semantics.deletes_effects() {
            // Under mat1a a deleted fact takes its effects along even if it was never stored.
            let sources = if semantics == Semantics::Mat1a { delete.to_vec() } else { self.after.removed() };
            store.visit_each(sources, |fact| {
                let effects = rules.effects(fact).filter(|it| !semantics.tracks_explicit() || implicit.contains(it));
                self.remove(effects.collect(), Reason::FollowsFrom(fact));
            })?;
        }
        Ok(())
    }

    /// Removes what contradicts the insertions, or says why the cautious semantics will not.
    fn settle_conflicts(&mut self, insert: &[Triple]) -> Result<Option<String>> {
        let store = self.store;
        let rules = self.rules;
        let mut conflict = None;
        if !self.semantics.respects_disjointness() {
            return Ok(None);
        }
        store.visit_each(insert, |&new| {
            // The store is materialised, so a fact that is absent has no cause either.
            for old in rules.effects(new).flat_map(|effect| rules.opposed(effect)) {
                if self.after.contains(old) && self.semantics == Semantics::Cautious {
                    conflict.get_or_insert((new, old));
                } else if self.after.contains(old) {
                    self.remove(rules.causes(&self.after, old).collect(), Reason::Contradicts(new));
                }
            }
        })?;
        Ok(conflict.map(|(new, old)| {
            let new = store.show(new);
            let old = store.show(old);
            format!("inserting {new} contradicts {old}; delete that too, or use --semantics mat-brave")
        }))
    }

    /// Puts back the removed facts that still follow, and adds the effects of the inserted ones.
    fn materialise(
        &mut self,
        rules: Rules<'_>,
        removed: &[Triple],
        insert: &[Triple],
    ) -> Result<FxHashMap<Triple, bool>> {
        let mut derived = Vec::new();
        // A fact that is implicit and still there has an explicit cause that is still there, too.
        self.store.visit_each(removed, |&fact| {
            if rules.entails(&self.after, fact) {
                derived.push(fact);
            }
        })?;
        derived.retain(|&fact| self.after.insert(fact));
        self.store
            .visit_each(insert, |&fact| derived.extend(rules.effects(fact).filter(|&it| self.after.insert(it))))?;
        if !self.semantics.tracks_explicit() {
            return Ok(FxHashMap::default());
        }
        let not_implicit = removed.iter().chain(insert).map(|&fact| (fact, false));
        Ok(not_implicit.chain(derived.into_iter().map(|fact| (fact, true))).collect())
    }

    /// Only an inserted fact, or one that it implies, can have become redundant.
    fn reduce(&mut self, insert: &[Triple]) -> Result<()> {
        let rules = self.rules;
        let mut seen = FxHashSet::default();
        self.store.visit_each(insert.iter().flat_map(|&fact| rules.effects(fact)), |fact| {
            if self.after.contains(fact)
                && seen.insert(fact)
                && let Some(cause) = rules.makes_redundant(&self.after, fact)
            {
                self.remove(vec![fact], Reason::RedundantBeside(cause));
            }
        })
    }

    fn unmet(&self, rules: Rules<'_>, filled: &Filled) -> Result<Unmet> {
        let mut unmet = Unmet::default();
        let holds =
            |fact| if self.semantics.reduces() { rules.entails(&self.after, fact) } else { self.after.contains(fact) };
        self.store.visit_each(filled.deleted(), |fact| {
            if holds(fact) {
                unmet.still_entailed.push(fact);
            }
        })?;
        if self.semantics.respects_disjointness() {
            self.store.visit_each(filled.inserted(), |fact| {
                if !holds(fact) {
                    unmet.not_inserted.push(fact);
                }
            })?;
        }
        Ok(unmet)
    }

    fn causes(&self, removed: &[Triple]) -> Vec<Cause> {
        let [effect, cut, redundancy] = ["what a deleted fact implies", "the cut", "reduction"].map(Arc::<str>::from);
        let cause = |&fact: &Triple| {
            let side_effect = |because, rule: &Arc<str>| Cause::SideEffect { fact, because, rule: rule.clone() };
            match self.reasons.get(&fact).copied().unwrap_or(Reason::Implies(fact)) {
                Reason::Implies(deleted) => Cause::Entails { assertions: vec![fact], fact: deleted },
                Reason::Contradicts(inserted) => Cause::Conflict { assertions: vec![fact, inserted] },
                Reason::FollowsFrom(because) => side_effect(because, &effect),
                Reason::CutFor(because) => side_effect(because, &cut),
                Reason::RedundantBeside(because) => side_effect(because, &redundancy),
            }
        };
        removed.iter().map(cause).collect()
    }
}
