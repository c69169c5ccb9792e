//! The logical part of the OWL 2 structural specification, over ids.
#![expect(missing_docs, reason = "the variants are those of the specification")]

use rustc_hash::{FxHashMap, FxHashSet};

use crate::facts::{Id, Triple};
use crate::unique_names::UniqueNames;

/// An object property or its inverse.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Role {
    pub property: Id,
    pub inverse: bool,
}

impl Role {
    pub const fn named(property: Id) -> Self {
        Self { property, inverse: false }
    }

    pub const fn inverted(self) -> Self {
        Self { property: self.property, inverse: !self.inverse }
    }
}

/// A class expression. An unqualified cardinality has the filler `owl:Thing` or `rdfs:Literal`.
#[derive(Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Class {
    Named(Id),
    And(Vec<Class>),
    Or(Vec<Class>),
    Not(Box<Class>),
    OneOf(Vec<Id>),
    Some(Role, Box<Class>),
    All(Role, Box<Class>),
    HasValue(Role, Id),
    HasSelf(Role),
    AtLeast(u32, Role, Box<Class>),
    AtMost(u32, Role, Box<Class>),
    Exactly(u32, Role, Box<Class>),
    DataSome(Id, DataRange),
    DataAll(Id, DataRange),
    DataHasValue(Id, Id),
    DataAtLeast(u32, Id, DataRange),
    DataAtMost(u32, Id, DataRange),
    DataExactly(u32, Id, DataRange),
}

#[derive(Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum DataRange {
    Datatype(Id),
    And(Vec<DataRange>),
    Or(Vec<DataRange>),
    Not(Box<DataRange>),
    OneOf(Vec<Id>),
    /// A datatype with pairs of facet and literal.
    Restriction(Id, Vec<(Id, Id)>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Characteristic {
    Functional,
    InverseFunctional,
    Reflexive,
    Irreflexive,
    Symmetric,
    Asymmetric,
    Transitive,
}

/// An axiom of the schema.
#[derive(Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Axiom {
    SubClassOf(Class, Class),
    EquivalentClasses(Vec<Class>),
    DisjointClasses(Vec<Class>),
    DisjointUnion(Id, Vec<Class>),
    /// A chain of one role is a plain sub-property axiom.
    SubObjectPropertyOf(Vec<Role>, Role),
    EquivalentObjectProperties(Vec<Role>),
    DisjointObjectProperties(Vec<Role>),
    InverseObjectProperties(Role, Role),
    ObjectPropertyDomain(Role, Class),
    ObjectPropertyRange(Role, Class),
    Characteristic(Characteristic, Role),
    SubDataPropertyOf(Id, Id),
    EquivalentDataProperties(Vec<Id>),
    DisjointDataProperties(Vec<Id>),
    DataPropertyDomain(Id, Class),
    DataPropertyRange(Id, DataRange),
    FunctionalDataProperty(Id),
    DatatypeDefinition(Id, DataRange),
    HasKey(Class, Vec<Role>, Vec<Id>),
    /// A DL-safe SWRL rule: its body and its head. An empty head is a contradiction.
    Rule(Vec<RuleAtom>, Vec<RuleAtom>),
}

/// A variable of a rule, an individual or a literal.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum RuleArgument {
    Variable(Id),
    Constant(Id),
}

#[derive(Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum RuleAtom {
    Class(Class, RuleArgument),
    Range(DataRange, RuleArgument),
    Object(Role, RuleArgument, RuleArgument),
    Data(Id, RuleArgument, RuleArgument),
    Same(RuleArgument, RuleArgument),
    Different(RuleArgument, RuleArgument),
    BuiltIn(Id, Vec<RuleArgument>),
}

impl RuleAtom {
    pub fn arguments(&self) -> Vec<RuleArgument> {
        match *self {
            Self::Class(_, only) | Self::Range(_, only) => vec![only],
            Self::Object(_, x, y) | Self::Data(_, x, y) | Self::Same(x, y) | Self::Different(x, y) => vec![x, y],
            Self::BuiltIn(_, ref all) => all.clone(),
        }
    }

    pub(crate) fn arguments_mut(&mut self) -> Vec<&mut RuleArgument> {
        match self {
            Self::Class(_, only) | Self::Range(_, only) => vec![only],
            Self::Object(_, x, y) | Self::Data(_, x, y) | Self::Same(x, y) | Self::Different(x, y) => vec![x, y],
            Self::BuiltIn(_, all) => all.iter_mut().collect(),
        }
    }
}

/// An assertion, spelled out.
#[derive(Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Assertion {
    Class(Class, Id),
    Object(Role, Id, Id),
    NotObject(Role, Id, Id),
    Data(Id, Id, Id),
    NotData(Id, Id, Id),
    Same(Id, Id),
    Different(Vec<Id>),
}

impl Assertion {
    /// The assertion that says the contrary, where one assertion can.
    pub(crate) fn opposite(&self) -> Option<Self> {
        Some(match *self {
            Self::Class(ref class, individual) => Self::Class(Class::Not(Box::new(class.clone())), individual),
            Self::Object(role, subject, object) => Self::NotObject(role, subject, object),
            Self::NotObject(role, subject, object) => Self::Object(role, subject, object),
            Self::Data(property, subject, value) => Self::NotData(property, subject, value),
            Self::NotData(property, subject, value) => Self::Data(property, subject, value),
            Self::Same(one, other) => Self::Different(vec![one, other]),
            Self::Different(ref pair) if pair.len() == 2 => Self::Same(pair[0], pair[1]),
            Self::Different(_) => return None,
        })
    }
}

/// Tells which triples of a graph are assertions, so that the graph itself can serve as the ABox.
///
/// A triple is an assertion if it is a key of `complex`. Otherwise, unless it is `exempt` or has a literal for a
/// subject, it is one if it types its subject with one of `classes`, gives one of `object_properties`, `owl:sameAs`
/// or `owl:differentFrom` an object that is no literal, or gives one of `data_properties` a literal.
#[derive(Debug, Clone, Default)]
pub struct Signature {
    /// Every named class, `owl:Thing` and `owl:Nothing` included.
    pub classes: FxHashSet<Id>,
    /// Every object property, the top and bottom ones included.
    pub object_properties: FxHashSet<Id>,
    /// Every data property, the top and bottom ones included. One id may be in both sets of properties.
    pub data_properties: FxHashSet<Id>,
    /// Assertions that take several triples, by their main triple. Each counts while that triple is in the graph.
    pub complex: FxHashMap<Triple, Assertion>,
    /// Triples that look like assertions and are not, such as the annotations of an axiom.
    pub exempt: FxHashSet<Triple>,
    /// Individuals that are declared, and so exist even when nothing is asserted of them.
    pub individuals: FxHashSet<Id>,
    /// Set if different IRIs stand for different individuals.
    pub unique_names: Option<UniqueNames>,
}
