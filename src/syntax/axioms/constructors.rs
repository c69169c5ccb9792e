//! The constructors of the OWL 2 structural specification and of SWRL, each with the triples that stand for it.

use self::Mapping::{Binary, Entity, Record, Typed};
use self::Sort::{AnnotationProperty, Atom, Axiom, Class, Count, Data, Individual, Iri, Literal, Object, Range};
use self::Word::{Fixed, Swrl};
use crate::store::Id;
use crate::store::vocab::*;

/// What may stand at a place.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sort {
    Axiom,
    Class,
    Range,
    Datatype,
    Object,
    Data,
    AnnotationProperty,
    Individual,
    Literal,
    Count,
    Iri,
    /// An IRI or an anonymous individual.
    Subject,
    /// A subject or a literal.
    Value,
    Atom,
    /// An individual or a variable.
    IndividualArgument,
    /// A literal or a variable.
    DataArgument,
    Entity,
    /// The one constructor of this name.
    Only(&'static str),
}

/// An IRI of the mapping.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Word {
    Fixed(Id),
    Swrl(&'static str),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mapping {
    /// A blank node of this type, with one property for each argument and one for a list of the rest.
    Record(Option<Word>, &'static [Word]),
    /// A name, with the type that declares it.
    Entity(Id),
    /// A list, whose cells may have a type.
    List(Option<Word>),
    Facet,
    Variable,
    /// A triple from each argument to the next.
    Binary(Id),
    /// A triple from the first argument to a list of the rest.
    Listed(Id),
    Typed(Id),
    Declaration,
    ClassAssertion,
    /// The triple of the second, first and third argument.
    Assertion,
    Chain,
    Key,
    /// An annotation or an import, whose subject is given by its place.
    Attached,
}

#[derive(Debug)]
pub(crate) struct Constructor {
    pub(crate) name: &'static str,
    pub(crate) yields: Sort,
    pub(crate) arguments: &'static [Sort],
    /// The sort of any further arguments.
    pub(crate) rest: Option<Sort>,
    pub(crate) mapping: Mapping,
}

impl Constructor {
    pub(crate) fn sort_at(&self, position: usize) -> Sort {
        self.arguments.get(position).copied().or(self.rest).unwrap_or(Sort::Value)
    }
}

macro_rules! constructors {
    ($($yields:expr => { $($name:ident [$($argument:expr),*] $(.. $rest:ident)? = $mapping:expr;)* })*) => {
        &[$($(Constructor {
            name: stringify!($name),
            yields: $yields,
            arguments: &[$($argument),*],
            rest: constructors!(@rest $($rest)?),
            mapping: $mapping,
        },)*)*]
    };
    (@rest) => { None };
    (@rest Facets) => { Some(Sort::Only("FacetRestriction")) };
    (@rest $rest:ident) => { Some(Sort::$rest) };
}

macro_rules! record {
    ($class:ident: $($field:ident),*) => { Record(Some(Fixed($class)), &[$(Fixed($field)),*]) };
    ($class:literal: $($field:literal),*) => { Record(Some(Swrl($class)), &[$(Swrl($field)),*]) };
}

const THING_ARGUMENT: Sort = Sort::IndividualArgument;

/// Where a name occurs twice, the first that fits the arguments counts.
#[rustfmt::skip]
pub(super) static CONSTRUCTORS: &[Constructor] = constructors! {
    Class => {
        Class [Iri] = Entity(CLASS);
        ObjectIntersectionOf [] ..Class = record!(CLASS: INTERSECTION_OF);
        ObjectUnionOf [] ..Class = record!(CLASS: UNION_OF);
        ObjectComplementOf [Class] = record!(CLASS: COMPLEMENT_OF);
        ObjectOneOf [] ..Individual = record!(CLASS: ONE_OF);
        ObjectSomeValuesFrom [Object, Class] = record!(RESTRICTION: ON_PROPERTY, SOME_VALUES_FROM);
        ObjectAllValuesFrom [Object, Class] = record!(RESTRICTION: ON_PROPERTY, ALL_VALUES_FROM);
        ObjectHasValue [Object, Individual] = record!(RESTRICTION: ON_PROPERTY, HAS_VALUE);
        ObjectHasSelf [Object] = record!(RESTRICTION: ON_PROPERTY, HAS_SELF);
        ObjectMinCardinality [Count, Object] = record!(RESTRICTION: MIN_CARDINALITY, ON_PROPERTY);
        ObjectMaxCardinality [Count, Object] = record!(RESTRICTION: MAX_CARDINALITY, ON_PROPERTY);
        ObjectExactCardinality [Count, Object] = record!(RESTRICTION: CARDINALITY, ON_PROPERTY);
        ObjectMinCardinality [Count, Object, Class] = record!(RESTRICTION: MIN_QUALIFIED_CARDINALITY, ON_PROPERTY, ON_CLASS);
        ObjectMaxCardinality [Count, Object, Class] = record!(RESTRICTION: MAX_QUALIFIED_CARDINALITY, ON_PROPERTY, ON_CLASS);
        ObjectExactCardinality [Count, Object, Class] = record!(RESTRICTION: QUALIFIED_CARDINALITY, ON_PROPERTY, ON_CLASS);
        DataSomeValuesFrom [Data, Range] = record!(RESTRICTION: ON_PROPERTY, SOME_VALUES_FROM);
        DataAllValuesFrom [Data, Range] = record!(RESTRICTION: ON_PROPERTY, ALL_VALUES_FROM);
        DataHasValue [Data, Literal] = record!(RESTRICTION: ON_PROPERTY, HAS_VALUE);
        DataMinCardinality [Count, Data] = record!(RESTRICTION: MIN_CARDINALITY, ON_PROPERTY);
        DataMaxCardinality [Count, Data] = record!(RESTRICTION: MAX_CARDINALITY, ON_PROPERTY);
        DataExactCardinality [Count, Data] = record!(RESTRICTION: CARDINALITY, ON_PROPERTY);
        DataMinCardinality [Count, Data, Range] = record!(RESTRICTION: MIN_QUALIFIED_CARDINALITY, ON_PROPERTY, ON_DATA_RANGE);
        DataMaxCardinality [Count, Data, Range] = record!(RESTRICTION: MAX_QUALIFIED_CARDINALITY, ON_PROPERTY, ON_DATA_RANGE);
        DataExactCardinality [Count, Data, Range] = record!(RESTRICTION: QUALIFIED_CARDINALITY, ON_PROPERTY, ON_DATA_RANGE);
    }
    Range => {
        Datatype [Iri] = Entity(DATATYPE);
        DataIntersectionOf [] ..Range = record!(DATATYPE: INTERSECTION_OF);
        DataUnionOf [] ..Range = record!(DATATYPE: UNION_OF);
        DataComplementOf [Range] = record!(DATATYPE: DATATYPE_COMPLEMENT_OF);
        DataOneOf [] ..Literal = record!(DATATYPE: ONE_OF);
        DatatypeRestriction [Sort::Datatype] ..Facets = record!(DATATYPE: ON_DATATYPE, WITH_RESTRICTIONS);
    }
    Object => {
        ObjectProperty [Iri] = Entity(OBJECT_PROPERTY);
        ObjectInverseOf [Object] = Record(None, &[Fixed(INVERSE_OF)]);
    }
    Data => { DataProperty [Iri] = Entity(DATATYPE_PROPERTY); }
    AnnotationProperty => { AnnotationProperty [Iri] = Entity(ANNOTATION_PROPERTY); }
    Individual => { NamedIndividual [Iri] = Entity(NAMED_INDIVIDUAL); }
    Sort::Only("") => {
        FacetRestriction [Iri, Literal] = Mapping::Facet;
        ObjectPropertyChain [] ..Object = Mapping::List(None);
        ObjectKeys [] ..Object = Mapping::List(None);
        DataKeys [] ..Data = Mapping::List(None);
        Body [] ..Atom = Mapping::List(Some(Swrl("AtomList")));
        Head [] ..Atom = Mapping::List(Some(Swrl("AtomList")));
        Variable [Iri] = Mapping::Variable;
        Annotation [AnnotationProperty, Sort::Value] = Mapping::Attached;
        Import [Iri] = Mapping::Attached;
    }
    Atom => {
        ClassAtom [Class, THING_ARGUMENT] = record!("ClassAtom": "classPredicate", "argument1");
        DataRangeAtom [Range, Sort::DataArgument] = record!("DataRangeAtom": "dataRange", "argument1");
        ObjectPropertyAtom [Object, THING_ARGUMENT, THING_ARGUMENT] = record!("IndividualPropertyAtom": "propertyPredicate", "argument1", "argument2");
        DataPropertyAtom [Data, THING_ARGUMENT, Sort::DataArgument] = record!("DatavaluedPropertyAtom": "propertyPredicate", "argument1", "argument2");
        BuiltInAtom [Iri] ..DataArgument = record!("BuiltinAtom": "builtin", "arguments");
        SameIndividualAtom [THING_ARGUMENT, THING_ARGUMENT] = record!("SameIndividualAtom": "argument1", "argument2");
        DifferentIndividualsAtom [THING_ARGUMENT, THING_ARGUMENT] = record!("DifferentIndividualsAtom": "argument1", "argument2");
    }
    Axiom => {
        Declaration [Sort::Entity] = Mapping::Declaration;
        SubClassOf [Class, Class] = Binary(SUB_CLASS_OF);
        EquivalentClasses [Class] ..Class = Binary(EQUIVALENT_CLASS);
        DisjointClasses [Class, Class] = Binary(DISJOINT_WITH);
        DisjointClasses [] ..Class = record!(ALL_DISJOINT_CLASSES: MEMBERS);
        DisjointUnion [Class] ..Class = Mapping::Listed(DISJOINT_UNION_OF);
        HasKey [Class, Sort::Only("ObjectKeys"), Sort::Only("DataKeys")] = Mapping::Key;
        DatatypeDefinition [Sort::Datatype, Range] = Binary(EQUIVALENT_CLASS);
        SubObjectPropertyOf [Sort::Only("ObjectPropertyChain"), Object] = Mapping::Chain;
        SubObjectPropertyOf [Object, Object] = Binary(SUB_PROPERTY_OF);
        EquivalentObjectProperties [Object] ..Object = Binary(EQUIVALENT_PROPERTY);
        DisjointObjectProperties [Object, Object] = Binary(PROPERTY_DISJOINT_WITH);
        DisjointObjectProperties [] ..Object = record!(ALL_DISJOINT_PROPERTIES: MEMBERS);
        InverseObjectProperties [Object, Object] = Binary(INVERSE_OF);
        ObjectPropertyDomain [Object, Class] = Binary(DOMAIN);
        ObjectPropertyRange [Object, Class] = Binary(RANGE);
        FunctionalObjectProperty [Object] = Typed(FUNCTIONAL_PROPERTY);
        InverseFunctionalObjectProperty [Object] = Typed(INVERSE_FUNCTIONAL_PROPERTY);
        ReflexiveObjectProperty [Object] = Typed(REFLEXIVE_PROPERTY);
        IrreflexiveObjectProperty [Object] = Typed(IRREFLEXIVE_PROPERTY);
        SymmetricObjectProperty [Object] = Typed(SYMMETRIC_PROPERTY);
        AsymmetricObjectProperty [Object] = Typed(ASYMMETRIC_PROPERTY);
        TransitiveObjectProperty [Object] = Typed(TRANSITIVE_PROPERTY);
        SubDataPropertyOf [Data, Data] = Binary(SUB_PROPERTY_OF);
        EquivalentDataProperties [Data] ..Data = Binary(EQUIVALENT_PROPERTY);
        DisjointDataProperties [Data, Data] = Binary(PROPERTY_DISJOINT_WITH);
        DisjointDataProperties [] ..Data = record!(ALL_DISJOINT_PROPERTIES: MEMBERS);
        DataPropertyDomain [Data, Class] = Binary(DOMAIN);
        DataPropertyRange [Data, Range] = Binary(RANGE);
        FunctionalDataProperty [Data] = Typed(FUNCTIONAL_PROPERTY);
        SubAnnotationPropertyOf [AnnotationProperty, AnnotationProperty] = Binary(SUB_PROPERTY_OF);
        AnnotationPropertyDomain [AnnotationProperty, Iri] = Binary(DOMAIN);
        AnnotationPropertyRange [AnnotationProperty, Iri] = Binary(RANGE);
        SameIndividual [Individual] ..Individual = Binary(SAME_AS);
        DifferentIndividuals [Individual, Individual] = Binary(DIFFERENT_FROM);
        DifferentIndividuals [] ..Individual = record!(ALL_DIFFERENT: MEMBERS);
        ClassAssertion [Class, Individual] = Mapping::ClassAssertion;
        ObjectPropertyAssertion [Object, Individual, Individual] = Mapping::Assertion;
        DataPropertyAssertion [Data, Individual, Literal] = Mapping::Assertion;
        AnnotationAssertion [AnnotationProperty, Sort::Subject, Sort::Value] = Mapping::Assertion;
        NegativeObjectPropertyAssertion [Object, Individual, Individual] = record!(NEGATIVE_PROPERTY_ASSERTION: ASSERTION_PROPERTY, SOURCE_INDIVIDUAL, TARGET_INDIVIDUAL);
        NegativeDataPropertyAssertion [Data, Individual, Literal] = record!(NEGATIVE_PROPERTY_ASSERTION: ASSERTION_PROPERTY, SOURCE_INDIVIDUAL, TARGET_VALUE);
        DLSafeRule [Sort::Only("Body"), Sort::Only("Head")] = record!("Imp": "body", "head");
    }
};

impl Sort {
    /// Whether a node of this constructor may stand here.
    pub(super) fn admits(self, constructor: &Constructor) -> bool {
        match self {
            Self::Only(name) => constructor.name == name,
            Self::Entity => matches!(constructor.mapping, Entity(_)),
            Self::Datatype => constructor.mapping == Entity(DATATYPE),
            Self::IndividualArgument => constructor.mapping == Mapping::Variable || constructor.yields == Individual,
            Self::DataArgument => constructor.mapping == Mapping::Variable,
            _ => constructor.yields == self,
        }
    }

    /// The type that declares a name of this sort.
    pub(crate) fn declared_by(self) -> Option<Id> {
        Some(match self {
            Class => CLASS,
            Range | Self::Datatype => DATATYPE,
            Object => OBJECT_PROPERTY,
            Data => DATATYPE_PROPERTY,
            AnnotationProperty => ANNOTATION_PROPERTY,
            Individual | Self::IndividualArgument => NAMED_INDIVIDUAL,
            _ => return None,
        })
    }

    /// The constructor that names an entity of this sort.
    pub(crate) fn entity(self) -> Option<&'static str> {
        let mapping = Entity(self.declared_by()?);
        CONSTRUCTORS.iter().find(|constructor| constructor.mapping == mapping).map(|constructor| constructor.name)
    }

    pub(super) fn description(self) -> &'static str {
        match self {
            Axiom => "an axiom",
            Class => "a class expression",
            Range => "a data range",
            Self::Datatype => "a datatype",
            Object => "an object property expression",
            Data => "a data property",
            AnnotationProperty => "an annotation property",
            Individual => "an individual",
            Literal => "a literal",
            Count => "a non-negative integer",
            Iri => "an IRI",
            Self::Subject => "an IRI or an anonymous individual",
            Self::Value => "an IRI, an anonymous individual or a literal",
            Atom => "an atom",
            Self::IndividualArgument => "an individual or a variable",
            Self::DataArgument => "a literal or a variable",
            Self::Entity => "an entity, such as Class(...)",
            Self::Only(name) => name,
        }
    }
}
