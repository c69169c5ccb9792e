//! Clashes of data values, in plain words.

use owlrev_reasoner::Lexicon;
use owlrev_reasoner::datatypes::NoValue;
use owlrev_reasoner::model::{Assertion, Axiom, DataRange};

use super::justify::Justification;
use super::theory::Theory;
use crate::control::Control;
use crate::error::Result;
use crate::owl::Printer;
use crate::store::{Id, Triple, vocab};

impl Theory {
    /// A clash of data values or of unique names in plain words, if that is what these inconsistent assertions come to.
    pub(crate) fn describe_clash(
        &self,
        assertions: &[Triple],
        printer: Printer<'_>,
        control: &Control,
    ) -> Result<Option<String>> {
        if let Some(words) = self.describe_confusion(assertions, printer, control)? {
            return Ok(Some(words));
        }
        let name = |id: Id| printer.prefixes.term(printer.terms, id);
        let held = assertions.iter().filter_map(|&triple| match self.ontology().assertion(&self.terms, triple)? {
            Assertion::Data(property, subject, literal) => Some(Triple::new(subject, property, literal)),
            _ => None,
        });
        let held: Vec<Triple> = held.collect();
        let Some(first) = held.first() else { return Ok(None) };
        if self.value(first.object) == Some(Err(NoValue::IllFormed)) {
            return Ok(Some(format!("{} is ill-formed: its text is no value of its datatype", name(first.object))));
        }
        let mut assertions = assertions.to_vec();
        assertions.sort_unstable();
        let linking = self.axioms_for(&Justification { fact: None, assertions }, control)?;
        let mut axioms = linking.into_iter().map(|position| &self.ontology().axioms[position]);
        Ok(axioms.find_map(|axiom| match (axiom, &held[..]) {
            (Axiom::DataPropertyRange(property, range), [only]) => {
                let wanted = match range {
                    DataRange::Datatype(datatype) => format!("takes values of {}", name(*datatype)),
                    _ => format!("is restricted by \"{}\"", printer.manchester_axiom(axiom)),
                };
                Some(format!(
                    "{} {wanted}, but {} is {}",
                    name(*property),
                    name(only.object),
                    self.kind_of(only.object, printer)
                ))
            }
            (Axiom::FunctionalDataProperty(property), [one, other]) => Some(format!(
                "{} is functional, but {} has two different values for it: {} and {}",
                name(*property),
                name(one.subject),
                name(one.object),
                name(other.object)
            )),
            (Axiom::DisjointDataProperties(_), [one, other]) => Some(format!(
                "{} and {} are disjoint, but {} has the value {} for both",
                name(one.predicate),
                name(other.predicate),
                name(one.subject),
                name(one.object)
            )),
            _ => None,
        }))
    }

    fn kind_of(&self, literal: Id, printer: Printer<'_>) -> String {
        match self.terms.literal(literal) {
            Some(literal) if literal.language.is_some() => "text with a language tag".into(),
            Some(literal) if literal.datatype.strip_prefix(vocab::XSD) == Some("string") => {
                "a plain string outside that range".into()
            }
            literal => format!(
                "a value of {} outside that range",
                printer.prefixes.shorten(literal.map_or("", |it| it.datatype))
            ),
        }
    }
}
