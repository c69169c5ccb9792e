//! The result of reading a graph, and what it says of single triples.

use std::fmt;

use owlrev_reasoner::model::{Assertion, Axiom, Class, Role, Signature};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::kinds::{KindTable, Kinds};
use super::triple_kind::TripleKind;
use crate::store::{Id, Terms, Triple, vocab};

/// What a triple is to OWL.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Meaning {
    /// A one-triple assertion, or the main triple of a longer one.
    Assertion,
    /// Another triple of a longer assertion, or a triple of the axiom annotations of an assertion.
    AssertionPart,
    /// A triple of an axiom, or of its axiom annotations.
    Schema,
    Declaration,
    /// An annotation assertion, or a triple of the ontology header.
    Annotation,
    /// It has no logical meaning and is no annotation; `check` lists it.
    Ignored,
}

/// A resource that is part of the syntax, and so no individual.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Node {
    pub(super) form: Form,
    /// The meaning of the triples that it is the subject of.
    pub(super) meaning: Meaning,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    Header,
    /// It annotates an axiom or another annotation.
    Reifier,
    /// It is an axiom, an assertion or a rule.
    Statement,
    /// A blank class expression, data range, inverse property, facet or list cell. Axioms may share it.
    Expression,
}

/// A statement that is malformed, or is no axiom or assertion of OWL 2 DL.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Unreadable {
    pub(crate) cause: String,
    /// Its first few triples.
    pub(crate) excerpt: String,
    /// It says nothing while this class is empty.
    pub(crate) trigger: Class,
}

impl fmt::Display for Unreadable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.cause, self.excerpt)
    }
}

/// The axioms and signature of a graph. One-triple assertions stay in the graph.
#[derive(Debug, Clone, Default)]
pub(crate) struct Ontology {
    /// In the order of their main triples in the graph.
    pub(crate) axioms: Vec<Axiom>,
    /// The main triple of each axiom.
    pub(crate) sources: Vec<Triple>,
    pub(crate) signature: Signature,
    pub(crate) unsupported: Vec<Unreadable>,
    /// Triples with no logical meaning.
    pub(crate) ignored: Vec<Triple>,
    pub(crate) warnings: Vec<String>,
    pub(super) kinds: KindTable,
    pub(super) nodes: FxHashMap<Id, Node>,
    /// The triples that have the vocabulary of an axiom and belong to none.
    pub(super) stray: FxHashSet<Triple>,
    /// The triples that say that a name in a rule is a variable or a built-in.
    pub(super) rule_typings: FxHashSet<Triple>,
    /// The nodes that annotate each assertion.
    pub(super) reifiers: FxHashMap<Triple, SmallVec<[Id; 2]>>,
}

impl Ontology {
    /// For a triple that is not in the graph, the meaning that it would have on its own.
    pub(crate) fn meaning(&self, terms: &Terms, triple: Triple) -> Meaning {
        if self.signature.complex.contains_key(&triple) {
            return Meaning::Assertion;
        }
        if self.rule_typings.contains(&triple) {
            return Meaning::Schema;
        }
        let triple_kind = TripleKind::of(terms, &self.kinds, triple);
        if triple_kind == TripleKind::Structure && self.stray.contains(&triple) {
            return Meaning::Ignored;
        }
        match (self.owner(triple, triple_kind), triple_kind) {
            (Some(node), _) => node.meaning,
            // Had it been a sound assertion, it would be among the longer ones.
            (None, TripleKind::Assertion(class, Kinds::CLASS)) if self.is_expression(class) => Meaning::Schema,
            (None, TripleKind::Assertion(..)) if self.annotates_vocabulary(triple) => Meaning::Annotation,
            (None, TripleKind::Assertion(..) | TripleKind::Equality) => Meaning::Assertion,
            (None, TripleKind::Declaration) => Meaning::Declaration,
            (None, TripleKind::Annotation) => Meaning::Annotation,
            (None, TripleKind::Structure) => Meaning::Schema,
            (None, TripleKind::Meaningless) => Meaning::Ignored,
        }
    }

    /// The assertion whose main triple this is.
    pub(crate) fn assertion(&self, terms: &Terms, triple: Triple) -> Option<Assertion> {
        if let Some(assertion) = self.signature.complex.get(&triple) {
            return Some(assertion.clone());
        }
        let Triple { subject, predicate, object } = triple;
        (self.meaning(terms, triple) == Meaning::Assertion).then(|| match predicate {
            vocab::TYPE => Assertion::Class(Class::Named(object), subject),
            vocab::SAME_AS => Assertion::Same(subject, object),
            vocab::DIFFERENT_FROM => Assertion::Different(vec![subject, object]),
            _ if terms.is_literal(object) => Assertion::Data(predicate, subject, object),
            _ => Assertion::Object(Role::named(predicate), subject, object),
        })
    }

    /// Whether adding or removing this triple, on its own, leaves the reading of the graph as it is.
    pub(crate) fn is_unaffected_by(&self, terms: &Terms, triple: Triple) -> bool {
        match TripleKind::of(terms, &self.kinds, triple) {
            TripleKind::Annotation => self.kinds.of(triple.predicate).has(Kinds::ANNOTATION),
            _ if self.rule_typings.contains(&triple) => false,
            _ if self.nodes.contains_key(&triple.subject) || self.annotates_vocabulary(triple) => false,
            _ if triple.predicate == vocab::SAME_AS && self.signature.unique_names.is_some() => false,
            TripleKind::Assertion(name, kind) => self.kinds.of(name).has(kind),
            triple_kind => triple_kind == TripleKind::Equality,
        }
    }

    /// Whether the triple is an annotation because it gives a class or a property a value for an undeclared property.
    ///
    /// A property that an axiom uses counts as declared. A subject that is declared an individual too keeps its facts.
    pub(crate) fn annotates_vocabulary(&self, triple: Triple) -> bool {
        if vocab::is_fixed(triple.predicate) || !self.kinds.of(triple.subject).is_vocabulary() {
            return false;
        }
        let property = self.kinds.of(triple.predicate);
        let is_open = !property.has(Kinds::DECLARED | Kinds::IN_SCHEMA);
        // The OWL syntaxes write such a property as an annotation property here, and as another kind elsewhere.
        let is_both = property.has(Kinds::ANNOTATION) && property.has(Kinds::LOGICAL);
        (is_open || is_both) && !self.signature.individuals.contains(&triple.subject)
    }

    /// Whether the node is an expression that no axiom or assertion uses.
    pub(crate) fn is_unused_expression(&self, id: Id) -> bool {
        self.nodes.get(&id) == Some(&Node { form: Form::Expression, meaning: Meaning::Ignored })
    }

    /// The piece of syntax that the triple belongs to by its subject.
    pub(super) fn owner(&self, triple: Triple, triple_kind: TripleKind) -> Option<Node> {
        let node = *self.nodes.get(&triple.subject)?;
        // The IRI of an ontology may name an entity too.
        let is_punned = node.form == Form::Header
            && match triple_kind {
                TripleKind::Assertion(_, Kinds::CLASS)
                | TripleKind::Declaration
                | TripleKind::Structure
                | TripleKind::Equality => true,
                TripleKind::Assertion(property, _) => {
                    self.kinds.of(property).only(Kinds::DECLARED | Kinds::ANNOTATION) == Kinds::DECLARED
                }
                TripleKind::Annotation | TripleKind::Meaningless => false,
            };
        (!is_punned).then_some(node)
    }

    pub(super) fn form(&self, id: Id) -> Option<Form> {
        self.nodes.get(&id).map(|node| node.form)
    }

    pub(super) fn is_expression(&self, id: Id) -> bool {
        self.form(id) == Some(Form::Expression)
    }

    /// Brings the signature up to date with the kinds.
    pub(super) fn publish_kinds(&mut self) {
        let Signature { classes, object_properties, data_properties, .. } = &mut self.signature;
        let sets = [(Kinds::CLASS, classes), (Kinds::OBJECT, object_properties), (Kinds::DATA, data_properties)];
        for (kind, set) in sets {
            set.extend(self.kinds.iter().filter(|(_, kinds)| kinds.has(kind)).map(|(id, _)| id));
        }
    }
}
