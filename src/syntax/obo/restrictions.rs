//! The class expression that a relation, a filler and their qualifiers stand for, in both directions.

use super::values::ClauseValue;
use crate::store::{Id, Terms};
use crate::syntax::axioms::{Node, Part};
use crate::syntax::reading::sink::{Fault, Parse, Sink};

/// `R F`, as it follows `relationship:` or `intersection_of:`.
pub(super) struct Relationship {
    pub(super) relation: Id,
    pub(super) filler: Id,
}

impl Relationship {
    /// `plain` is the constructor that holds when no qualifier says otherwise.
    pub(super) fn expression(
        &self,
        value: &ClauseValue,
        plain: &str,
        sink: &mut Sink<'_>,
        offset: usize,
    ) -> Parse<Part> {
        let node = |name: &str, parts| Node::new(name, Vec::new(), parts, offset).map(Part::Node);
        let [relation, filler] = [self.relation, self.filler].map(Part::Term);
        let simple = |name: &str| node(name, vec![relation.clone(), filler.clone()]);
        let mut counted = |name: &str, count: u64| {
            let count = Part::Term(sink.xsd(&count.to_string(), "nonNegativeInteger"));
            node(name, vec![count, relation.clone(), filler.clone()])
        };
        let count = |key: &str| {
            let count = value.qualifier(key).map(str::parse::<u64>).transpose();
            count.map_err(|_| Fault::at(offset, format!("{key} must be a whole number that is not negative")))
        };
        let is_set = |key| value.qualifier(key).is_some_and(|flag| flag.eq_ignore_ascii_case("true"));
        match (count("cardinality")?, count("minCardinality")?, count("maxCardinality")?) {
            (Some(exact @ 1..), ..) => counted("ObjectExactCardinality", exact),
            (Some(0), ..) | (.., Some(0)) => {
                node("ObjectAllValuesFrom", vec![relation.clone(), node("ObjectComplementOf", vec![filler.clone()])?])
            }
            (_, Some(min), Some(max)) => {
                let bounds = vec![counted("ObjectMinCardinality", min)?, counted("ObjectMaxCardinality", max)?];
                node("ObjectIntersectionOf", bounds)
            }
            (_, Some(min), None) => counted("ObjectMinCardinality", min),
            (_, None, Some(max)) => counted("ObjectMaxCardinality", max),
            _ if is_set("all_only") && is_set("all_some") => {
                node("ObjectIntersectionOf", vec![simple("ObjectSomeValuesFrom")?, simple("ObjectAllValuesFrom")?])
            }
            _ if is_set("all_only") => simple("ObjectAllValuesFrom"),
            _ => simple(plain),
        }
    }

    /// What an expression would be written as, with its qualifiers. Reading that back tells whether it is right.
    pub(super) fn guess(terms: &Terms, expression: &Part) -> Option<(Self, Vec<String>)> {
        let Part::Node(node) = expression else { return None };
        let qualifier = |key: &str, value: &str| vec![format!("{key}=\"{value}\"")];
        let (relation, filler, qualifiers) = match (node.name(), &node.parts[..]) {
            ("ObjectSomeValuesFrom" | "ObjectHasValue", [relation, filler]) => (relation, filler, Vec::new()),
            ("ObjectAllValuesFrom", [relation, filler]) => match filler.parts() {
                [negated] => (relation, negated, qualifier("cardinality", "0")),
                _ => (relation, filler, qualifier("all_only", "true")),
            },
            ("ObjectIntersectionOf", [first, second]) => {
                let (relationship, mut qualifiers) = Self::guess(terms, first)?;
                if qualifiers.is_empty() {
                    qualifiers = qualifier("all_some", "true");
                }
                qualifiers.extend(Self::guess(terms, second)?.1);
                return Some((relationship, qualifiers));
            }
            (name, [count, relation, filler]) => {
                let key = match name {
                    "ObjectMinCardinality" => "minCardinality",
                    "ObjectMaxCardinality" => "maxCardinality",
                    _ => "cardinality",
                };
                (relation, filler, qualifier(key, count.digits(terms)?))
            }
            _ => return None,
        };
        Some((Self { relation: relation.id()?, filler: filler.id()? }, qualifiers))
    }
}
