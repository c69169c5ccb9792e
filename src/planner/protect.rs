//! The triples that no change may remove.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::knowledge::Knowledge;
use super::options::Protected;
use crate::error::Result;
use crate::plan::{RefusalKind, Revision};
use crate::sparql::Pattern;
use crate::store::{Namebook, Prefixes, Triple};

pub(crate) struct Protection<'a> {
    base: &'a Knowledge,
    prefixes: &'a Prefixes,
    patterns: Vec<Pattern>,
    facts: FxHashSet<Triple>,
    pub(crate) warnings: Vec<String>,
}

impl<'a> Protection<'a> {
    pub(crate) fn new(base: &'a Knowledge, prefixes: &'a Prefixes, protected: &[Protected]) -> Result<Self> {
        let mut protection =
            Self { base, prefixes, patterns: Vec::new(), facts: FxHashSet::default(), warnings: Vec::new() };
        for Protected { text, pinned } in protected {
            let pattern = pinned.map_or_else(|| Namebook { prefixes, ..base.namebook() }.pattern(text), Ok)?;
            let [subject, predicate, object] = pattern.constants();
            if !base.dataset.union().matching(subject, predicate, object).any(|triple| pattern.matches(triple)) {
                protection.warnings.push(format!("the protected pattern `{text}` matches no stored triple"));
            }
            match (subject, predicate, object) {
                (Some(s), Some(p), Some(o)) => _ = protection.facts.insert(Triple::new(s, p, o)),
                _ => protection.patterns.push(pattern),
            }
        }
        Ok(protection)
    }

    pub(crate) fn covers(&self, triple: Triple) -> bool {
        self.facts.contains(&triple)
            || self.patterns.iter().any(|pattern| pattern.matches(triple))
            || self.is_imported(triple)
    }

    fn is_imported(&self, triple: Triple) -> bool {
        self.base.read_only.contains(&triple) || self.base.documents.is_read_only(&self.base.dataset, triple)
    }

    /// Last lines for a refusal, on the imports that hold its obstacles, since nobody asked for those to be protected.
    pub(crate) fn about_imports(&self, obstacles: &[Triple]) -> String {
        let mut held = BTreeMap::<&str, Vec<Triple>>::new();
        for &triple in obstacles {
            for import in self.base.documents.holding(&self.base.dataset, triple).filter(|it| it.is_import()) {
                held.entry(import.name()).or_default().push(triple);
            }
        }
        let line = |(name, triples): (&str, Vec<Triple>)| {
            let first = self.prefixes.triple(&self.base.terms, triples[0]);
            let others =
                if triples.len() > 1 { format!(" and {} more of these", triples.len() - 1) } else { String::new() };
            format!("\nThe imported file {name} is protected unless it is named as an input. It holds {first}{others}.")
        };
        held.into_iter().map(line).collect()
    }

    /// The refusal of a change that would remove one of these triples although it is protected.
    pub(crate) fn refuse(&self, mut removed: impl Iterator<Item = Triple>) -> Option<Revision> {
        let has_imports = self.base.documents.has_imports() || !self.base.read_only.is_empty();
        if self.facts.is_empty() && self.patterns.is_empty() && !has_imports {
            return None;
        }
        let triple = removed.find(|&triple| self.covers(triple))?;
        let import = self.base.documents.holding(&self.base.dataset, triple).find(|document| document.is_import());
        let plain = if self.is_imported(triple) { "it was imported, so it is read-only" } else { "it is protected" };
        let why = import.map_or(plain.to_owned(), |document| {
            format!("it is in the imported file {}, which is read-only unless it is named as an input", document.name())
        });
        let fact = self.prefixes.triple(&self.base.terms, triple);
        Some(Revision::refused(RefusalKind::Protected, format!("{fact} cannot be removed: {why}")))
    }
}
