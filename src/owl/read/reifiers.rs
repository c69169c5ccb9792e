//! Ties axiom annotations to what they annotate.

use owlrev_reasoner::model::Assertion;

use super::reader::Reader;
use crate::owl::ontology::{Form, Meaning};
use crate::store::{Id, Triple, vocab};

impl Reader<'_> {
    pub(super) fn attach_reifiers(&mut self) {
        let graph = self.graph;
        let is_nested = |reader: &Self, source| matches!(reader.ontology.form(source), Some(Form::Reifier));
        let outermost = graph.matching(None, Some(vocab::ANNOTATED_SOURCE), None);
        let mut pending: Vec<Id> =
            outermost.filter(|triple| !is_nested(self, triple.object)).map(|triple| triple.subject).collect();
        while let Some(node) = pending.pop() {
            self.start_axiom();
            let is_open = self.ontology.nodes.get(&node).is_some_and(|node| node.meaning == Meaning::Ignored);
            if !is_open {
                continue;
            }
            let Some(main) = self.annotated_by(node) else { continue };
            let meaning = match self.ontology.meaning(self.terms, main) {
                Meaning::Ignored => continue,
                Meaning::Assertion => {
                    self.ontology.reifiers.entry(main).or_default().push(node);
                    Meaning::AssertionPart
                }
                Meaning::Declaration => Meaning::Annotation,
                other => other,
            };
            self.claim(node, meaning);
            pending.extend(graph.subjects(vocab::ANNOTATED_SOURCE, node));
        }
    }

    /// The triple that a node annotates, if it is there.
    fn annotated_by(&mut self, node: Id) -> Option<Triple> {
        let mut part = |predicate| {
            let mut values = self.graph.objects(node, predicate);
            let first = values.next();
            if values.next().is_none() { first } else { None }
        };
        let [source, property, target] =
            [vocab::ANNOTATED_SOURCE, vocab::ANNOTATED_PROPERTY, vocab::ANNOTATED_TARGET].map(&mut part);
        let main = Triple::new(source?, property?, target?);
        if self.graph.contains(main) {
            return Some(main);
        }
        // Many tools write a second copy of an expression for the annotation.
        if main.predicate != vocab::TYPE || !self.ontology.is_expression(main.object) {
            return [main.subject, main.object].iter().any(|&id| self.ontology.is_expression(id)).then_some(main);
        }
        let copy = Assertion::Class(self.class(main.object).ok()?, main.subject);
        let mut types = self.graph.matching(Some(main.subject), Some(vocab::TYPE), None);
        types.find(|triple| self.ontology.signature.complex.get(triple) == Some(&copy))
    }
}
