//! The four rules, forwards and backwards, and disjointness.

use super::draft::Draft;
use super::schema::Schema;
use crate::store::vocab::TYPE;
use crate::store::{Id, Terms, Triple};

#[derive(Clone, Copy)]
pub(super) struct Rules<'a> {
    pub(super) schema: &'a Schema,
    pub(super) terms: &'a Terms,
}

pub(super) fn typed(node: Id, class: Id) -> Triple {
    Triple::new(node, TYPE, class)
}

impl<'a> Rules<'a> {
    /// The fact itself and all that it implies, some perhaps twice.
    pub(super) fn effects(self, fact: Triple) -> impl Iterator<Item = Triple> + 'a {
        let closed = &self.schema.closed;
        let Triple { subject, predicate, object } = fact;
        let of_subject =
            if predicate == TYPE { closed.classes.right_of(object) } else { closed.domains.right_of(predicate) };
        let of_object = if self.terms.is_literal(object) { &[] } else { closed.ranges.right_of(predicate) };
        (closed.properties.with_right_of(predicate).map(move |property| Triple::new(subject, property, object)))
            .chain(of_subject.iter().map(move |&class| typed(subject, class)))
            .chain(of_object.iter().map(move |&class| typed(object, class)))
    }

    /// The facts of a graph that imply `fact`, itself included, some perhaps twice.
    pub(super) fn causes<'g>(self, graph: &'g Draft<'g>, fact: Triple) -> impl Iterator<Item = Triple> + use<'a, 'g> {
        graph.contains(fact).then_some(fact).into_iter().chain(self.other_causes(graph, fact))
    }

    fn other_causes<'g>(self, graph: &'g Draft<'g>, fact: Triple) -> impl Iterator<Item = Triple> + use<'a, 'g> {
        let closed = &self.schema.closed;
        let Triple { subject, predicate, object } = fact;
        // The side of the node to look at, unless the schema rules out a cause there.
        let (outgoing, incoming) = if predicate == TYPE {
            let outgoing = !closed.classes.left_of(object).is_empty() || !closed.domains.left_of(object).is_empty();
            (outgoing.then_some(None), !closed.ranges.left_of(object).is_empty() && !self.terms.is_literal(subject))
        } else {
            ((!closed.properties.left_of(predicate).is_empty()).then_some(Some(object)), false)
        };
        let outgoing = outgoing.into_iter().flat_map(move |object| graph.matching(Some(subject), None, object));
        let incoming = incoming.then(|| graph.matching(None, None, Some(subject))).into_iter().flatten();
        outgoing.chain(incoming).filter(move |&cause| cause != fact && self.implies(cause, fact))
    }

    /// Whether a rule leads from `cause` to `fact`, whose subject is no literal.
    fn implies(self, cause: Triple, fact: Triple) -> bool {
        let closed = &self.schema.closed;
        let same_subject = cause.subject == fact.subject;
        match (cause.predicate, fact.predicate) {
            (TYPE, TYPE) => same_subject && closed.classes.contains(cause.object, fact.object),
            (property, TYPE) => {
                (same_subject && closed.domains.contains(property, fact.object))
                    || (cause.object == fact.subject && closed.ranges.contains(property, fact.object))
            }
            (sub, sup) => same_subject && cause.object == fact.object && closed.properties.contains(sub, sup),
        }
    }

    pub(super) fn entails(self, graph: &Draft<'_>, fact: Triple) -> bool {
        self.causes(graph, fact).next().is_some()
    }

    /// A fact of the graph that keeps `fact` out of its reduction.
    pub(super) fn makes_redundant(self, graph: &Draft<'_>, fact: Triple) -> Option<Triple> {
        self.other_causes(graph, fact).find(|&cause| self.outranks(cause, fact))
    }

    /// Whether reducing keeps `cause` rather than the `fact` that it implies.
    pub(super) fn outranks(self, cause: Triple, fact: Triple) -> bool {
        !self.implies(fact, cause) || self.terms.line(cause) < self.terms.line(fact)
    }

    /// The facts that a declared disjointness sets against `fact`.
    pub(super) fn opposed(self, fact: Triple) -> impl Iterator<Item = Triple> + 'a {
        let classes = if fact.predicate == TYPE { self.schema.disjoint.right_of(fact.object) } else { &[] };
        classes.iter().map(move |&class| typed(fact.subject, class))
    }
}
