//! The SPARQL that deletes one fact or axiom, for a page on which nobody types it.

use rustc_hash::FxHashSet;
use serde::Serialize;

use crate::api::KnowledgeBase;
use crate::store::{Id, Triple};

/// Parts of `DELETE { triple } WHERE { patterns }`. Those of several facts can be joined.
#[derive(Serialize)]
pub(super) struct Retraction {
    triple: String,
    /// They spell out each expression in the triple, as a request cannot name a blank node.
    patterns: Vec<String>,
}

impl Retraction {
    /// `is_structured` tells that the blank nodes of the triple are syntax. An anonymous individual gets no
    /// retraction, since a pattern that fits it may fit others too.
    pub(super) fn of(base: &KnowledgeBase, triple: Triple, is_structured: bool) -> Option<Self> {
        let terms = base.terms();
        let blanks = |triple: Triple| [triple.subject, triple.object].into_iter().filter(|&id| terms.is_blank(id));
        let mut open: Vec<Id> = blanks(triple).collect();
        if open.is_empty() {
            return Some(Self { triple: base.inner.prefixes.triple(terms, triple), patterns: Vec::new() });
        }
        if !is_structured {
            return None;
        }
        let spell = |triple: Triple| {
            let term =
                |id: Id| if terms.is_blank(id) { format!("?b{}", id.0) } else { base.inner.prefixes.term(terms, id) };
            [triple.subject, triple.predicate, triple.object].map(term).join(" ")
        };
        let mut patterns = vec![spell(triple)];
        let mut seen: FxHashSet<Id> = open.iter().copied().collect();
        while let Some(node) = open.pop() {
            for part in base.dataset().union().matching(Some(node), None, None).filter(|&part| part != triple) {
                patterns.push(spell(part));
                if terms.is_blank(part.object) && seen.insert(part.object) {
                    open.push(part.object);
                }
            }
        }
        Some(Self { triple: spell(triple), patterns })
    }
}
