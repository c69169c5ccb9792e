//! Ending a conflict by giving a value the datatype that the schema wants, so that nothing has to be removed.

use owlrev_reasoner::Lexicon;
use owlrev_reasoner::model::{Assertion, Axiom, DataRange};
use oxrdf::{Literal, NamedNodeRef};

use super::justify::Justification;
use super::theory::Theory;
use crate::control::Control;
use crate::error::Result;
use crate::store::{Graph, Id, Triple, vocab};

/// A stored value, and a literal with the same text that can take its place.
pub(crate) struct Retyping {
    pub(crate) fault: Triple,
    pub(crate) literal: Id,
}

impl Theory {
    /// The first value of a conflict whose text, trimmed if need be, ends the conflict under another datatype.
    pub(crate) fn retyping(&self, conflict: &[Triple], control: &Control) -> Result<Option<Retyping>> {
        for &fault in conflict {
            let assertion = self.ontology().assertion(&self.terms, fault);
            if assertion != Some(Assertion::Data(fault.predicate, fault.subject, fault.object)) {
                continue;
            }
            for literal in self.rewordings(fault, conflict, control)? {
                let others = conflict.iter().copied().filter(|&other| other != fault);
                let mended: Graph = others.chain([Triple { object: literal, ..fault }]).collect();
                let reasoner = self.reasoner.without_rules();
                if reasoner.scope(&mended, control.interrupt())?.is_consistent()? {
                    return Ok(Some(Retyping { fault, literal }));
                }
            }
        }
        Ok(None)
    }

    /// How many values of the property have the very same fault, if the same new datatype serves them all.
    pub(crate) fn count_alike(&self, graph: &Graph, Retyping { fault, literal }: &Retyping) -> Option<usize> {
        let old = self.terms.literal(fault.object)?;
        let new = self.terms.literal(*literal)?;
        let is_the_range = |axiom: &Axiom| match axiom {
            Axiom::DataPropertyRange(property, DataRange::Datatype(range)) => {
                *property == fault.predicate && self.terms.iri(*range) == Some(new.datatype)
            }
            _ => false,
        };
        if old.lexical != new.lexical || !self.ontology().axioms.iter().any(is_the_range) {
            return None;
        }
        let mut count = 0;
        for triple in graph.matching(None, Some(fault.predicate), None) {
            let Some(value) = self.terms.literal(triple.object).filter(|it| it.datatype == old.datatype) else {
                continue;
            };
            let retyped = owlrev_reasoner::Literal { lexical: value.lexical, ..new };
            owlrev_reasoner::datatypes::Value::validate(retyped).ok()?;
            count += 1;
        }
        Some(count)
    }

    /// The well-formed literals with the text of a value, in the datatypes that bear on it.
    fn rewordings(&self, fault: Triple, conflict: &[Triple], control: &Control) -> Result<Vec<Id>> {
        let Some(value) = self.terms.literal(fault.object) else { return Ok(Vec::new()) };
        let axioms = &self.ontology().axioms;
        let mut assertions = conflict.to_vec();
        assertions.sort_unstable();
        let linking = self.axioms_for(&Justification { fact: None, assertions }, control)?;
        let is_its_range = |axiom: &&Axiom| matches!(axiom, Axiom::DataPropertyRange(it, _) if *it == fault.predicate);
        let bearing = axioms.iter().filter(is_its_range).chain(linking.iter().map(|&position| &axioms[position]));
        let mut datatypes: Vec<&str> = bearing.flat_map(Axiom::entities).filter_map(|id| self.terms.iri(id)).collect();
        datatypes.push(if value.language.is_some() { oxrdf::vocab::xsd::STRING.as_str() } else { value.datatype });
        datatypes.retain(|datatype| datatype.starts_with(vocab::XSD));
        let mut literals = Vec::new();
        for text in [value.lexical, value.lexical.trim()] {
            for &datatype in &datatypes {
                let literal = Literal::new_typed_literal(text, NamedNodeRef::new_unchecked(datatype));
                let id = self.terms.intern(literal.as_ref());
                if id != fault.object && !literals.contains(&id) && self.value(id).is_some_and(|it| it.is_ok()) {
                    literals.push(id);
                }
            }
        }
        Ok(literals)
    }
}
