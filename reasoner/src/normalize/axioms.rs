//! What each kind of axiom comes to, beyond the property hierarchy.

use super::compiler::{Compiler, Converted, Source};
use super::concept::Concept;
use crate::facts::Id;
use crate::model::{Axiom, Characteristic, Class, Role};
use crate::program::{Key, Link};
use crate::sets::pairs;

/// Whether the axiom only says that something lies below a top property, which always holds.
pub(super) fn is_under_top(axiom: &Axiom) -> bool {
    matches!(
        axiom,
        Axiom::SubObjectPropertyOf(_, Role { property: Id::TOP_OBJECT_PROPERTY, .. })
            | Axiom::SubDataPropertyOf(_, Id::TOP_DATA_PROPERTY)
    )
}

impl Compiler {
    pub(super) fn add_axioms(&mut self, axioms: &[Axiom]) {
        for axiom in axioms {
            if let Axiom::DatatypeDefinition(datatype, range) = axiom {
                self.definitions.entry(*datatype).or_insert_with(|| range.clone());
            }
        }
        let handled = self.add_lazy_definitions(axioms);
        for (position, axiom) in axioms.iter().enumerate().filter(|(_, axiom)| !is_under_top(axiom)) {
            if !handled.contains(&position)
                && let Err(reason) = self.add_axiom(axiom)
            {
                self.reject(Source::Axiom(position), reason);
            }
        }
    }

    fn add_axiom(&mut self, axiom: &Axiom) -> Converted<()> {
        match *axiom {
            Axiom::SubClassOf(ref sub, ref sup) => {
                let sub = self.concept(sub)?;
                let sup = self.concept(sup)?;
                self.include(&sub, &sup);
            }
            Axiom::EquivalentClasses(ref classes) => {
                let concepts = self.concepts(classes)?;
                for other in concepts.iter().skip(1) {
                    self.equate(&concepts[0], other);
                }
            }
            Axiom::DisjointClasses(ref classes) => {
                let concepts = self.concepts(classes)?;
                self.separate(&concepts);
            }
            Axiom::DisjointUnion(class, ref classes) => {
                let whole = self.concept(&Class::Named(class))?;
                let parts = self.concepts(classes)?;
                self.separate(&parts);
                self.equate(&whole, &Concept::or(parts));
            }
            Axiom::DisjointObjectProperties(ref roles) => {
                let links = roles.iter().map(|&role| self.simple_link(role)).collect::<Converted<Vec<_>>>()?;
                self.disjoint_links.extend(pairs(&links).map(|(&one, &other)| (one, other)));
            }
            Axiom::DisjointDataProperties(ref properties) => {
                let links = self.data_links(properties)?;
                self.disjoint_links.extend(pairs(&links).map(|(&one, &other)| (one, other)));
            }
            Axiom::ObjectPropertyDomain(role, ref class) => {
                let everywhere = Concept::all(self.link(role.inverted()), self.concept(class)?);
                self.require(&[], &everywhere);
            }
            Axiom::ObjectPropertyRange(role, ref class) => {
                let everywhere = Concept::all(self.link(role), self.concept(class)?);
                self.require(&[], &everywhere);
            }
            Axiom::DataPropertyDomain(property, ref class) => {
                let link = self.proper_data_link(property)?;
                let domain = self.concept(class)?;
                let domain = self.head(&domain);
                self.global_ranges.push((link.inverse(), domain));
            }
            Axiom::DataPropertyRange(property, ref range) => {
                let everywhere = Concept::all(self.proper_data_link(property)?, self.range(range)?);
                self.require(&[], &everywhere);
            }
            Axiom::FunctionalDataProperty(property) => {
                let everywhere = Concept::at_most(1, self.proper_data_link(property)?, Concept::TOP);
                self.require(&[], &everywhere);
            }
            Axiom::Characteristic(characteristic, role) => self.characterise(characteristic, role)?,
            Axiom::DatatypeDefinition(datatype, ref range) => self.check_definition(datatype, range)?,
            Axiom::HasKey(ref class, ref roles, ref properties) => {
                let mut links = roles.iter().map(|&role| self.simple_link(role)).collect::<Converted<Vec<_>>>()?;
                links.extend(self.data_links(properties)?);
                let concept = self.concept(class)?;
                let class = self.body(&concept);
                self.program.keys.push(Key { class, links });
            }
            Axiom::Rule(ref body, ref head) => self.add_safe_rule(body, head)?,
            Axiom::SubDataPropertyOf(sub, _) => drop(self.proper_data_link(sub)?),
            Axiom::EquivalentDataProperties(ref properties) => drop(self.data_links(properties)?),
            Axiom::SubObjectPropertyOf(..)
            | Axiom::EquivalentObjectProperties(_)
            | Axiom::InverseObjectProperties(..) => {}
        }
        Ok(())
    }

    fn characterise(&mut self, characteristic: Characteristic, role: Role) -> Converted<()> {
        let everywhere = match characteristic {
            Characteristic::Functional => Concept::at_most(1, self.simple_link(role)?, Concept::TOP),
            Characteristic::InverseFunctional => Concept::at_most(1, self.simple_link(role.inverted())?, Concept::TOP),
            Characteristic::Reflexive => Concept::Loop(self.link(role)),
            Characteristic::Irreflexive => Concept::NoLoop(self.simple_link(role)?),
            Characteristic::Asymmetric => {
                let link = self.simple_link(role)?;
                self.disjoint_links.push((link, link.inverse()));
                Concept::TOP
            }
            Characteristic::Symmetric | Characteristic::Transitive => Concept::TOP,
        };
        self.require(&[], &everywhere);
        Ok(())
    }

    fn data_links(&mut self, properties: &[Id]) -> Converted<Vec<Link>> {
        properties.iter().map(|&property| self.proper_data_link(property)).collect()
    }

    pub(super) fn include(&mut self, sub: &Concept, sup: &Concept) {
        match sub {
            Concept::Or(parts) => {
                for part in parts {
                    self.include(part, sup);
                }
            }
            Concept::Is(name) => self.require(&[*name], sup),
            _ => self.require(&[], &Concept::or([sub.negated(), sup.clone()])),
        }
    }

    fn equate(&mut self, one: &Concept, other: &Concept) {
        self.include(one, other);
        self.include(other, one);
    }

    /// Halving keeps the rules near-linear in number where there are many classes.
    fn separate(&mut self, concepts: &[Concept]) {
        if concepts.len() <= 64 {
            for (one, other) in pairs(concepts) {
                self.include(one, &other.negated());
            }
            return;
        }
        let (left, right) = concepts.split_at(concepts.len() / 2);
        let is_left = Concept::Is(self.fresh_name());
        for concept in left {
            self.include(concept, &is_left);
        }
        for concept in right {
            self.include(concept, &is_left.negated());
        }
        self.separate(left);
        self.separate(right);
    }
}
