//! Advice on an inconsistent knowledge base that keeps its data.

use owlrev_reasoner::Lexicon;
use rustc_hash::FxHashSet;

use super::knowledge::Knowledge;
use crate::control::Control;
use crate::entail::{Retyping, Theory};
use crate::error::Result;
use crate::plan::Cause;
use crate::store::{Id, Triple, vocab};

/// One conflict is examined for each property and datatype, up to this many.
const FAULTS_EXAMINED: usize = 30;

impl Knowledge {
    /// What to do about a conflict, for the end of a refusal.
    pub(super) fn advice_on(&self, theory: &Theory, conflict: &[Triple], control: &Control) -> Result<String> {
        Ok(match self.mend_of(theory, conflict, control)? {
            Some(update) => format!(
                "To keep the value, first run this with --semantics plain:\n  {update}\n\
                 `owlrev repair` would remove assertions instead."
            ),
            None => "Correct the data with --semantics plain, which needs no consistency, \
                     or run `owlrev repair` first, which removes assertions."
                .into(),
        })
    }

    /// Warns where a repair removes values that could be corrected, with one request for them all.
    pub(super) fn advice_on_repair(
        &self,
        theory: &Theory,
        causes: &[Cause],
        control: &Control,
    ) -> Result<Option<String>> {
        let mut faults = FxHashSet::default();
        let has_new_fault = |conflict: &&[Triple]| {
            let fault = |triple: &Triple| Some((triple.predicate, self.terms.literal(triple.object)?.datatype));
            conflict.iter().filter_map(fault).any(|fault| faults.insert(fault))
        };
        let mut updates = Vec::new();
        for conflict in causes.iter().map(Cause::assertions).filter(has_new_fault).take(FAULTS_EXAMINED) {
            updates.extend(self.mend_of(theory, conflict, control)?.filter(|update| !updates.contains(update)));
        }
        let advice = "values can be kept: before you repair, run this with --semantics plain";
        Ok((!updates.is_empty()).then(|| format!("{advice}: {}", updates.join(" ; "))))
    }

    /// A plain update that ends a conflict by correcting a value, and with it the values that have the same fault.
    pub(crate) fn mend_of(&self, theory: &Theory, conflict: &[Triple], control: &Control) -> Result<Option<String>> {
        let Some(retyping) = theory.retyping(conflict, control)? else { return Ok(None) };
        let mut operations = Vec::new();
        for quad in self.dataset.quads_of(retyping.fault) {
            let Some(graph) = self.dataset.graph(quad.graph) else { continue };
            let has_company =
                conflict.len() == 1 && theory.count_alike(graph, &retyping).is_some_and(|count| count > 1);
            let operation = if has_company { self.mend_all(&retyping) } else { self.mend_one(&retyping) };
            operations.push(match quad.graph {
                None => operation,
                Some(name) if self.terms.is_blank(name) => return Ok(None),
                Some(name) => format!("WITH {} {operation}", self.in_sparql(name)),
            });
        }
        Ok((!operations.is_empty()).then(|| operations.join(" ; ")))
    }

    fn mend_one(&self, &Retyping { fault, literal }: &Retyping) -> String {
        let subject = if self.terms.is_blank(fault.subject) { "?s".into() } else { self.in_sparql(fault.subject) };
        self.replacing(&subject, fault.predicate, [&self.in_sparql(fault.object), &self.in_sparql(literal)], "")
    }

    fn mend_all(&self, &Retyping { fault, literal }: &Retyping) -> String {
        let [old, new] = [fault.object, literal].map(|id| self.terms.literal(id).map_or("", |value| value.datatype));
        let test = match self.terms.literal(fault.object).and_then(|value| value.language) {
            Some(_) => "LANG(?old) != \"\"".into(),
            None => format!("DATATYPE(?old) = {}", self.prefixes.shorten(old)),
        };
        let value = match new == oxrdf::vocab::xsd::STRING.as_str() {
            true => "STR(?old)".into(),
            false => format!("STRDT(STR(?old), {})", self.prefixes.shorten(new)),
        };
        self.replacing("?s", fault.predicate, ["?old", "?new"], &format!(" FILTER({test}) BIND({value} AS ?new)"))
    }

    /// Axiom annotations would go with the old value, so where there may be any they are pointed at the new one.
    fn replacing(&self, subject: &str, predicate: Id, [old, new]: [&str; 2], conditions: &str) -> String {
        let property = self.in_sparql(predicate);
        let [mut delete, mut insert] = [old, new].map(|value| format!("{subject} {property} {value}"));
        let mut pattern = format!("{delete}{conditions}");
        if self.dataset.union().subjects(vocab::ANNOTATED_PROPERTY, predicate).next().is_some() {
            let [of_source, of_property, of_target] =
                [vocab::ANNOTATED_SOURCE, vocab::ANNOTATED_PROPERTY, vocab::ANNOTATED_TARGET]
                    .map(|id| self.in_sparql(id));
            delete += &format!(" . ?axiom {of_target} {old}");
            insert += &format!(" . ?axiom {of_target} {new}");
            pattern +=
                &format!(" OPTIONAL {{ ?axiom {of_source} {subject} ; {of_property} {property} ; {of_target} {old} }}");
        }
        format!("DELETE {{ {delete} }} INSERT {{ {insert} }} WHERE {{ {pattern} }}")
    }

    /// A term by its exact name or text, which a request reads back as the same.
    fn in_sparql(&self, id: Id) -> String {
        if let Some(iri) = self.terms.iri(id) {
            return self.prefixes.shorten(iri);
        }
        match self.terms.literal(id) {
            Some(value) if value.language.is_none() && value.datatype != oxrdf::vocab::xsd::STRING.as_str() => {
                let text = oxrdf::LiteralRef::new_simple_literal(value.lexical);
                format!("{text}^^{}", self.prefixes.shorten(value.datatype))
            }
            _ => self.terms.get(id).to_string(),
        }
    }
}
