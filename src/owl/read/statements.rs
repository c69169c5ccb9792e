//! Reads every statement that takes more than one ordinary triple, and accounts for the triples left over.

use owlrev_reasoner::model::Assertion;

use super::reader::{Parsed, Reader};
use crate::error::{Error, Result};
use crate::owl::ontology::{Form, Meaning, Unreadable};
use crate::store::{Id, Triple, vocab};

impl Reader<'_> {
    pub(super) fn read_statements(&mut self, structure: &[Triple]) -> Result<()> {
        for &main in structure {
            self.start_axiom();
            let meaning = match self.statement(main) {
                Ok(None) => continue,
                Ok(Some(meaning)) => meaning,
                Err(cause) => {
                    let excerpt = self.describe(main);
                    if self.is_exhausted() {
                        return Err(Error::Input(format!("{cause}: {excerpt}")));
                    }
                    let trigger = self.trigger(main);
                    self.ontology.unsupported.push(Unreadable { cause, excerpt, trigger });
                    Meaning::Schema
                }
            };
            self.consumed.insert(main);
            self.claim(main.subject, meaning);
            self.claim(main.object, meaning);
        }
        // An IRI does not pass a claim on, so what its triples lead to is claimed here.
        let led_to = self.consumed.iter().filter(|triple| self.ontology.is_expression(triple.object));
        let mut led_to: Vec<Triple> = led_to.filter(|triple| triple.predicate != vocab::TYPE).copied().collect();
        led_to.sort_unstable();
        for triple in led_to {
            let group = Triple::new(triple.subject, vocab::TYPE, vocab::ALL_DIFFERENT);
            let is_part = matches!(triple.predicate, vocab::MEMBERS | vocab::DISTINCT_MEMBERS)
                && self.ontology.signature.complex.contains_key(&group);
            self.claim(triple.object, if is_part { Meaning::AssertionPart } else { Meaning::Schema });
        }
        Ok(())
    }

    /// Records the statement that the triple starts, if any, and gives the meaning of its other triples.
    fn statement(&mut self, main: Triple) -> Parsed<Option<Meaning>> {
        if let Some(assertion) = self.longer_assertion(main)? {
            self.ontology.signature.complex.insert(main, assertion);
            return Ok(Some(Meaning::AssertionPart));
        }
        let axioms = if self.is_rule(main) { Some(vec![self.rule(main.subject)?]) } else { self.axioms(main)? };
        let Some(axioms) = axioms else { return Ok(None) };
        self.ontology.sources.extend(axioms.iter().map(|_| main));
        self.ontology.axioms.extend(axioms);
        Ok(Some(Meaning::Schema))
    }

    fn longer_assertion(&mut self, Triple { subject, predicate, object }: Triple) -> Parsed<Option<Assertion>> {
        Ok(Some(match object {
            _ if predicate != vocab::TYPE => return Ok(None),
            vocab::NEGATIVE_PROPERTY_ASSERTION => self.negative_assertion(subject)?,
            vocab::ALL_DIFFERENT => {
                let members = self.required(subject, &[vocab::MEMBERS, vocab::DISTINCT_MEMBERS])?;
                Assertion::Different(self.list_of(members.object, Self::individual)?)
            }
            _ if self.ontology.is_expression(object) => Assertion::Class(self.class(object)?, subject),
            _ => return Ok(None),
        }))
    }

    fn negative_assertion(&mut self, node: Id) -> Parsed<Assertion> {
        let source = self.value(node, vocab::SOURCE_INDIVIDUAL)?;
        let source = self.individual(source)?;
        let property = self.value(node, vocab::ASSERTION_PROPERTY)?;
        let target = self.required(node, &[vocab::TARGET_INDIVIDUAL, vocab::TARGET_VALUE])?;
        Ok(if target.predicate == vocab::TARGET_VALUE {
            Assertion::NotData(self.data_property(property)?, source, self.literal(target.object)?)
        } else {
            Assertion::NotObject(self.role(property)?, source, self.individual(target.object)?)
        })
    }

    /// Keeps from the reasoner the triples that look like assertions, and annotate a class or a property.
    pub(super) fn exempt_annotations(&mut self) {
        let mut exempt = Vec::new();
        for (name, _) in self.ontology.kinds.iter().filter(|(_, kinds)| kinds.is_vocabulary()) {
            let about = self.graph.matching(Some(name), None, None);
            exempt.extend(about.filter(|&triple| self.ontology.annotates_vocabulary(triple)));
        }
        self.ontology.signature.exempt.extend(exempt);
    }

    /// Lists as ignored the syntax that no statement uses.
    pub(super) fn list_leftovers(&mut self, structure: &[Triple]) {
        let Self { ontology, graph, consumed, .. } = self;
        for &triple in structure {
            let has_owner = ontology.form(triple.subject).is_some_and(|form| form != Form::Header);
            let only_restates = triple.predicate == vocab::TYPE
                && matches!(triple.object, vocab::RESTRICTION | vocab::LIST)
                && graph.matching(Some(triple.subject), None, None).any(|other| consumed.contains(&other));
            if !has_owner && !only_restates && !consumed.contains(&triple) {
                ontology.stray.insert(triple);
                ontology.ignored.push(triple);
            }
        }
        let unused = ontology.nodes.iter().filter(|(_, node)| node.meaning == Meaning::Ignored);
        ontology.ignored.extend(unused.flat_map(|(&id, _)| graph.matching(Some(id), None, None)));
        ontology.ignored.sort_by_cached_key(|&triple| graph.row(triple));
        ontology.ignored.dedup();
    }
}
