//! The axioms of the schema, each read from its main triple.

use owlrev_reasoner::model::{Axiom, Characteristic, Class, Role};

use super::reader::{Parsed, Reader};
use crate::owl::kinds::Kinds;
use crate::owl::triple_kind::{CONSTRUCTORS, characteristic};
use crate::store::{Id, Triple, vocab};

/// `None` if the triple starts no axiom. One that constrains nothing gives an empty list, and one about a property
/// that takes both literals and resources may give two axioms.
type Axioms = Parsed<Option<Vec<Axiom>>>;

impl Reader<'_> {
    pub(super) fn axioms(&mut self, triple: Triple) -> Axioms {
        let Triple { subject, predicate, object } = triple;
        let axiom = match predicate {
            vocab::SUB_CLASS_OF if object == vocab::RESOURCE => return Ok(Some(Vec::new())),
            vocab::SUB_CLASS_OF | vocab::EQUIVALENT_CLASS if self.is_meta(subject) || self.is_meta(object) => {
                return Ok(None);
            }
            vocab::SUB_CLASS_OF => Axiom::SubClassOf(self.class(subject)?, self.class(object)?),
            vocab::EQUIVALENT_CLASS if self.filler_kind(subject) == Kinds::DATA => {
                let (name, range) =
                    if self.ontology.is_expression(subject) { (object, subject) } else { (subject, object) };
                Axiom::DatatypeDefinition(self.datatype(name)?, self.data_range(range)?)
            }
            vocab::EQUIVALENT_CLASS => Axiom::EquivalentClasses(vec![self.class(subject)?, self.class(object)?]),
            vocab::DISJOINT_WITH => Axiom::DisjointClasses(vec![self.class(subject)?, self.class(object)?]),
            vocab::DISJOINT_UNION_OF => {
                Axiom::DisjointUnion(self.named_class(subject)?, self.list_of(object, Self::class)?)
            }
            vocab::HAS_KEY => self.key(subject, object)?,
            vocab::TYPE if object == vocab::ALL_DISJOINT_CLASSES => {
                let members = self.value(subject, vocab::MEMBERS)?;
                Axiom::DisjointClasses(self.list_of(members, Self::class)?)
            }
            _ if CONSTRUCTORS.contains(&predicate) && !self.terms.is_blank(subject) => self.named_expression(triple)?,
            _ => return self.property_axioms(triple),
        };
        Ok(Some(vec![axiom]))
    }

    /// Whether the term is a class or property of the language itself, such as `owl:Class`.
    fn is_meta(&self, id: Id) -> bool {
        vocab::is_fixed(id) && self.kinds(id) == Kinds::NONE
    }

    /// An IRI with a constructor of its own, which OWL 1 reads as an equivalence.
    fn named_expression(&mut self, definition: Triple) -> Parsed<Axiom> {
        let name = definition.subject;
        if self.filler_kind(name) == Kinds::DATA {
            return Ok(Axiom::DatatypeDefinition(name, self.data_range_defined_by(definition)?));
        }
        Ok(Axiom::EquivalentClasses(vec![Class::Named(self.named_class(name)?), self.class_defined_by(definition)?]))
    }

    fn key(&mut self, class: Id, list: Id) -> Parsed<Axiom> {
        let mut roles = Vec::new();
        let mut data = Vec::new();
        for property in self.list(list)? {
            match self.property_kinds(property) {
                Kinds::DATA => data.push(property),
                Kinds::LOGICAL => return Err(format!("{} takes both literals and resources", self.name(property))),
                _ => roles.push(self.role(property)?),
            }
        }
        Ok(Axiom::HasKey(self.class(class)?, roles, data))
    }

    fn property_axioms(&mut self, Triple { subject, predicate, object }: Triple) -> Axioms {
        let is_annotation = |id| self.kinds(id).is_annotation_only();
        let is_declared_logical = |id| self.kinds(id).has(Kinds::DECLARED) && self.kinds(id).has(Kinds::LOGICAL);
        let axiom = match predicate {
            vocab::DOMAIN | vocab::RANGE if is_annotation(subject) || object == vocab::RESOURCE => {
                return Ok(Some(Vec::new()));
            }
            vocab::SUB_PROPERTY_OF if is_annotation(subject) || is_annotation(object) => {
                return Ok((!is_declared_logical(subject) && !is_declared_logical(object)).then(Vec::new));
            }
            _ if is_annotation(subject) || self.is_meta(subject) => return Ok(None),
            vocab::EQUIVALENT_PROPERTY | vocab::INVERSE_OF if is_annotation(object) => return Ok(None),
            vocab::DOMAIN | vocab::RANGE if self.is_meta(object) => return Ok(None),
            vocab::DOMAIN => {
                let class = self.class(object)?;
                return self.for_each_kind(
                    &[subject],
                    |roles| Axiom::ObjectPropertyDomain(roles[0], class.clone()),
                    |_| Axiom::DataPropertyDomain(subject, class.clone()),
                );
            }
            vocab::RANGE if self.takes_data(subject, object) => {
                Axiom::DataPropertyRange(subject, self.data_range(object)?)
            }
            vocab::RANGE => Axiom::ObjectPropertyRange(self.role(subject)?, self.class(object)?),
            vocab::SUB_PROPERTY_OF => {
                return self.for_each_kind(
                    &[subject, object],
                    |roles| Axiom::SubObjectPropertyOf(vec![roles[0]], roles[1]),
                    |_| Axiom::SubDataPropertyOf(subject, object),
                );
            }
            vocab::EQUIVALENT_PROPERTY => {
                let pair = [subject, object];
                return self.for_each_kind(&pair, Axiom::EquivalentObjectProperties, Axiom::EquivalentDataProperties);
            }
            vocab::PROPERTY_DISJOINT_WITH => return self.disjoint_properties(&[subject, object]),
            vocab::INVERSE_OF if self.terms.is_blank(subject) && self.inverted_by(subject) == Some(object) => {
                return Ok(None);
            }
            vocab::INVERSE_OF => Axiom::InverseObjectProperties(self.role(subject)?, self.role(object)?),
            vocab::PROPERTY_CHAIN_AXIOM if object == vocab::NIL => return Err("the chain is empty".into()),
            vocab::PROPERTY_CHAIN_AXIOM => {
                Axiom::SubObjectPropertyOf(self.list_of(object, Self::role)?, self.role(subject)?)
            }
            vocab::TYPE => return self.typed_property(subject, object),
            _ => return Ok(None),
        };
        Ok(Some(vec![axiom]))
    }

    fn typed_property(&mut self, subject: Id, class: Id) -> Axioms {
        match characteristic(class) {
            Some(Characteristic::Functional) => self.for_each_kind(
                &[subject],
                |roles| Axiom::Characteristic(Characteristic::Functional, roles[0]),
                |_| Axiom::FunctionalDataProperty(subject),
            ),
            Some(Characteristic::InverseFunctional) => self.for_each_kind(
                &[subject],
                |roles| Axiom::Characteristic(Characteristic::InverseFunctional, roles[0]),
                |key| Axiom::HasKey(Class::Named(vocab::THING), Vec::new(), key),
            ),
            Some(other) => Ok(Some(vec![Axiom::Characteristic(other, self.role(subject)?)])),
            None if class == vocab::ALL_DISJOINT_PROPERTIES => {
                let members = self.value(subject, vocab::MEMBERS)?;
                let members = self.list(members)?;
                self.disjoint_properties(&members)
            }
            None => Ok(None),
        }
    }

    fn disjoint_properties(&mut self, properties: &[Id]) -> Axioms {
        self.for_each_kind(properties, Axiom::DisjointObjectProperties, Axiom::DisjointDataProperties)
    }

    /// One axiom for each kind that all of the properties have.
    fn for_each_kind(
        &mut self,
        properties: &[Id],
        on_objects: impl FnOnce(Vec<Role>) -> Axiom,
        on_data: impl FnOnce(Vec<Id>) -> Axiom,
    ) -> Axioms {
        let common = properties.iter().fold(Kinds::LOGICAL, |common, &id| common.only(self.property_kinds(id)));
        let mut axioms = Vec::new();
        // With no kind in common, this names the property at fault.
        if common != Kinds::DATA {
            axioms.push(on_objects(properties.iter().map(|&id| self.role(id)).collect::<Parsed<_>>()?));
        }
        if common.has(Kinds::DATA) {
            axioms.push(on_data(properties.to_vec()));
        }
        Ok(Some(axioms))
    }
}
