//! The constraints that an RDFS schema amounts to.

use std::sync::Arc;

use super::rule::{Atom, Condition, Demand, Rule, Term};
use crate::rdfs::Schema;
use crate::store::{Id, Prefixes, Terms, vocab};

const X: Term = Term::Variable(0);
const Y: Term = Term::Variable(1);
const Z: Term = Term::Variable(2);

/// Whether everything belongs to the class or property, so that nobody stores it.
pub(super) fn is_top(id: Id) -> bool {
    use vocab::*;
    matches!(id, THING | RESOURCE | LITERAL | TOP_OBJECT_PROPERTY | TOP_DATA_PROPERTY)
}

fn typed(subject: Term, class: Term) -> Atom {
    Atom { subject, predicate: vocab::TYPE, object: class }
}

pub(super) fn positive(schema: &Schema, terms: &Terms, prefixes: &Prefixes) -> Vec<Rule> {
    type Form = fn(Id) -> Atom;
    let subject_in: Form = |class| typed(X, Term::Constant(class));
    let object_in: Form = |class| typed(Y, Term::Constant(class));
    let linked: Form = |predicate| Atom { subject: X, predicate, object: Y };
    let axioms = [
        (&schema.sub_class, vocab::SUB_CLASS_OF, subject_in, subject_in),
        (&schema.sub_property, vocab::SUB_PROPERTY_OF, linked, linked),
        (&schema.domain, vocab::DOMAIN, linked, subject_in),
        (&schema.range, vocab::RANGE, linked, object_in),
    ];
    let mut rules = Vec::new();
    for (relation, predicate, body, head) in axioms {
        rules.extend(relation.pairs().filter(|&(_, right)| !is_top(right)).map(|(left, right)| {
            let axiom = [left, predicate, right].map(|id| prefixes.term(terms, id)).join(" ");
            Rule {
                body: body(left),
                demand: Demand::Witness(head(right)),
                conditions: Vec::from_iter((predicate == vocab::RANGE).then_some(Condition::IsResource(Y))),
                text: format!("{axiom} (schema)").into(),
            }
        }));
    }
    rules
}

/// One rule for all pairs, so that checking a fact costs the types of its subject, however many classes are disjoint.
pub(super) fn disjointness(schema: &Arc<Schema>) -> Rule {
    Rule {
        body: typed(X, Y),
        demand: Demand::Absence(typed(X, Z)),
        conditions: vec![Condition::Disjoint(Y, Z, schema.clone())],
        text: "the disjointness of the two classes (schema)".into(),
    }
}
