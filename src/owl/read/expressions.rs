//! Class expressions, data ranges, properties and individuals.

use owlrev_reasoner::model::{Class, DataRange, Role};

use super::reader::{Parsed, Reader};
use crate::owl::kinds::{Kinds, Name};
use crate::owl::triple_kind::CONSTRUCTORS;
use crate::store::{Id, Triple, vocab};

/// Joins operands, of which OWL 1 allows one or none.
fn join<T>(operands: Vec<T>, many: fn(Vec<T>) -> T, none: T) -> T {
    match <[T; 1]>::try_from(operands) {
        Ok([only]) => only,
        Err(operands) if operands.is_empty() => none,
        Err(operands) => many(operands),
    }
}

impl Reader<'_> {
    pub(super) fn class(&mut self, id: Id) -> Parsed<Class> {
        if id == vocab::RESOURCE {
            return Ok(Class::Named(vocab::THING));
        }
        if !self.ontology.is_expression(id) {
            return self.named_class(id).map(Class::Named);
        }
        self.inside(id, |reader| {
            let definition = reader.definition(id)?;
            reader.class_defined_by(definition)
        })
    }

    fn definition(&mut self, node: Id) -> Parsed<Triple> {
        let missing = "an expression lacks owl:onProperty or another constructor";
        self.optional(node, &CONSTRUCTORS)?.ok_or_else(|| missing.into())
    }

    pub(super) fn named_class(&mut self, id: Id) -> Parsed<Id> {
        if !self.kinds(id).has(Kinds::CLASS) {
            let is_taken = self.kinds(id).has(Kinds::DATATYPE) || self.ontology.is_expression(id);
            if is_taken || Name::of(self.terms, id) != Name::Free {
                return Err(format!("{} is not a class", self.name(id)));
            }
            self.ontology.kinds.add(id, Kinds::CLASS);
        }
        Ok(id)
    }

    pub(super) fn class_defined_by(&mut self, Triple { subject, predicate, object }: Triple) -> Parsed<Class> {
        Ok(match predicate {
            vocab::INTERSECTION_OF => join(self.list_of(object, Self::class)?, Class::And, Class::Named(vocab::THING)),
            vocab::UNION_OF => join(self.list_of(object, Self::class)?, Class::Or, Class::Named(vocab::NOTHING)),
            vocab::COMPLEMENT_OF => Class::Not(Box::new(self.class(object)?)),
            vocab::ONE_OF if object == vocab::NIL => Class::Named(vocab::NOTHING),
            vocab::ONE_OF => Class::OneOf(self.list_of(object, Self::individual)?),
            vocab::ON_PROPERTY => self.restriction(subject, object)?,
            vocab::ON_PROPERTIES => match self.list(object)?[..] {
                [property] => self.restriction(subject, property)?,
                _ => return Err("a restriction on several data properties needs an n-ary datatype".into()),
            },
            _ => return Err("a data range stands where a class is needed".into()),
        })
    }

    pub(super) fn data_range(&mut self, id: Id) -> Parsed<DataRange> {
        if id == vocab::RESOURCE {
            return Ok(DataRange::Datatype(vocab::LITERAL));
        }
        if !self.ontology.is_expression(id) {
            return self.datatype(id).map(DataRange::Datatype);
        }
        self.inside(id, |reader| {
            let definition = reader.definition(id)?;
            reader.data_range_defined_by(definition)
        })
    }

    /// Any IRI that is not known to be something else may be a datatype that the reasoner does not know.
    pub(super) fn datatype(&mut self, id: Id) -> Parsed<Id> {
        let is_unknown = self.terms.iri(id).is_some() && !vocab::is_fixed(id) && !self.kinds(id).has(Kinds::CLASS);
        if is_unknown || self.ontology.kinds.is_datatype(self.terms, id) {
            Ok(id)
        } else {
            Err(format!("{} is not a datatype", self.name(id)))
        }
    }

    pub(super) fn data_range_defined_by(&mut self, Triple { subject, predicate, object }: Triple) -> Parsed<DataRange> {
        let everything = DataRange::Datatype(vocab::LITERAL);
        let nothing = || DataRange::Not(Box::new(DataRange::Datatype(vocab::LITERAL)));
        Ok(match predicate {
            vocab::INTERSECTION_OF => join(self.list_of(object, Self::data_range)?, DataRange::And, everything),
            vocab::UNION_OF => join(self.list_of(object, Self::data_range)?, DataRange::Or, nothing()),
            vocab::DATATYPE_COMPLEMENT_OF | vocab::COMPLEMENT_OF => DataRange::Not(Box::new(self.data_range(object)?)),
            vocab::ONE_OF if object == vocab::NIL => nothing(),
            vocab::ONE_OF => DataRange::OneOf(self.list_of(object, Self::literal)?),
            vocab::ON_DATATYPE => {
                let facets = self.value(subject, vocab::WITH_RESTRICTIONS)?;
                let facets = self.list_of(facets, Self::facets)?.concat();
                let datatype = self.datatype(object)?;
                if facets.is_empty() { DataRange::Datatype(datatype) } else { DataRange::Restriction(datatype, facets) }
            }
            _ => return Err("a class stands where a data range is needed".into()),
        })
    }

    fn facets(&mut self, node: Id) -> Parsed<Vec<(Id, Id)>> {
        let mut facets = Vec::new();
        for triple in self.graph.matching(Some(node), None, None) {
            if Name::of(self.terms, triple.predicate) == Name::Datatype {
                facets.push((triple.predicate, self.literal(triple.object)?));
                self.consumed.insert(triple);
            }
        }
        facets.reverse();
        if facets.is_empty() { Err("a member of owl:withRestrictions has no facet".into()) } else { Ok(facets) }
    }

    pub(super) fn role(&mut self, id: Id) -> Parsed<Role> {
        if !self.ontology.is_expression(id) {
            return self.property(id, Kinds::OBJECT, "an object").map(Role::named);
        }
        let inverted = self.inverted_by(id).ok_or("an expression stands where a property is needed")?;
        self.inside(id, |reader| Ok(reader.role(inverted)?.inverted()))
    }

    /// The property that a blank node is the inverse of. Any later `owl:inverseOf` of the node is an axiom.
    pub(super) fn inverted_by(&self, node: Id) -> Option<Id> {
        self.graph.objects(node, vocab::INVERSE_OF).last()
    }

    pub(super) fn data_property(&mut self, id: Id) -> Parsed<Id> {
        self.property(id, Kinds::DATA, "a data")
    }

    fn property(&self, id: Id, kind: Kinds, wording: &str) -> Parsed<Id> {
        let instead = match self.kinds(id) {
            kinds if kinds.has(kind) => return Ok(id),
            kinds if kinds.has(Kinds::DATA) => " but a data property",
            kinds if kinds.has(Kinds::OBJECT) => " but an object property",
            kinds if kinds.has(Kinds::ANNOTATION) => " but an annotation property",
            _ if Name::of(self.terms, id) == Name::Reserved => " but a term of the language",
            _ => "",
        };
        Err(format!("{} is not {wording} property{instead}", self.name(id)))
    }

    /// Whether a property with these values is to be read as a data property.
    pub(super) fn takes_data(&self, property: Id, filler: Id) -> bool {
        match self.property_kinds(property) {
            Kinds::LOGICAL => self.filler_kind(filler) == Kinds::DATA,
            kinds => kinds == Kinds::DATA,
        }
    }

    pub(super) fn individual(&mut self, id: Id) -> Parsed<Id> {
        if self.terms.is_literal(id) { Err(format!("{} is not an individual", self.name(id))) } else { Ok(id) }
    }

    pub(super) fn literal(&mut self, id: Id) -> Parsed<Id> {
        if self.terms.is_literal(id) { Ok(id) } else { Err(format!("{} is not a literal", self.name(id))) }
    }
}
