//! Property restrictions.

use owlrev_reasoner::Lexicon;
use owlrev_reasoner::model::{Class, DataRange};

use super::reader::{Parsed, Reader};
use crate::owl::kinds::Kinds;
use crate::owl::triple_kind::DEMANDS;
use crate::store::{Id, Triple, vocab};

const MAX_CARDINALITY: u32 = 1_000_000;

impl Reader<'_> {
    pub(super) fn restriction(&mut self, node: Id, property: Id) -> Parsed<Class> {
        let demand = self.required(node, &DEMANDS)?;
        let value = demand.object;
        Ok(match demand.predicate {
            vocab::SOME_VALUES_FROM if self.takes_data(property, value) => {
                Class::DataSome(property, self.data_range(value)?)
            }
            vocab::ALL_VALUES_FROM if self.takes_data(property, value) => {
                Class::DataAll(property, self.data_range(value)?)
            }
            vocab::SOME_VALUES_FROM => Class::Some(self.role(property)?, Box::new(self.class(value)?)),
            vocab::ALL_VALUES_FROM => Class::All(self.role(property)?, Box::new(self.class(value)?)),
            vocab::HAS_VALUE if self.terms.is_literal(value) => {
                Class::DataHasValue(self.data_property(property)?, value)
            }
            vocab::HAS_VALUE => Class::HasValue(self.role(property)?, value),
            vocab::HAS_SELF => match self.terms.literal(value).map(|literal| literal.lexical.trim()) {
                Some("true" | "1") => Class::HasSelf(self.role(property)?),
                _ => return Err("owl:hasSelf takes only the value true".into()),
            },
            _ => self.cardinality(property, demand)?,
        })
    }

    fn cardinality(&mut self, property: Id, demand: Triple) -> Parsed<Class> {
        let count = self.count(demand.object)?;
        let qualifiers = [vocab::ON_CLASS, vocab::ON_DATA_RANGE];
        let is_plain = matches!(demand.predicate, vocab::MIN_CARDINALITY | vocab::MAX_CARDINALITY | vocab::CARDINALITY);
        let filler = if !is_plain {
            self.required(demand.subject, &qualifiers)?.object
        } else if let Some(qualifier) = self.optional(demand.subject, &qualifiers)? {
            return Err(format!("{} needs a qualified cardinality", self.name(qualifier.predicate)));
        } else if self.property_kinds(property) == Kinds::LOGICAL {
            return Err(format!("{} is counted and takes both literals and resources", self.name(property)));
        } else {
            vocab::RESOURCE
        };
        type OnData = fn(u32, Id, DataRange) -> Class;
        let (on_objects, on_data): (fn(_, _, _) -> _, OnData) = match demand.predicate {
            vocab::MIN_CARDINALITY | vocab::MIN_QUALIFIED_CARDINALITY => (Class::AtLeast, Class::DataAtLeast),
            vocab::MAX_CARDINALITY | vocab::MAX_QUALIFIED_CARDINALITY => (Class::AtMost, Class::DataAtMost),
            _ => (Class::Exactly, Class::DataExactly),
        };
        Ok(if self.takes_data(property, filler) {
            on_data(count, property, self.data_range(filler)?)
        } else {
            on_objects(count, self.role(property)?, Box::new(self.class(filler)?))
        })
    }

    /// A whole number, whatever its datatype.
    fn count(&self, id: Id) -> Parsed<u32> {
        let lexical = self.terms.literal(id).map_or("", |literal| literal.lexical.trim());
        let (whole, fraction) = lexical.split_once('.').unwrap_or((lexical, ""));
        let digits = if whole == "-0" { "0" } else { whole.strip_prefix('+').unwrap_or(whole) };
        if digits.is_empty() || !digits.bytes().all(|b| b.is_ascii_digit()) || fraction.bytes().any(|b| b != b'0') {
            return Err(format!("the cardinality {} is not a non-negative integer", self.name(id)));
        }
        let count = digits.parse().ok().filter(|&count| count <= MAX_CARDINALITY);
        count.ok_or_else(|| format!("the cardinality is above the limit of {MAX_CARDINALITY}"))
    }
}
