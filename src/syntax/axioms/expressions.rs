//! Reads expressions out of a graph, noting which triples they account for.

use oxrdf::NamedNodeRef;
use rustc_hash::FxHashSet;

use super::constructors::{CONSTRUCTORS, Constructor, Mapping, Sort, Word};
use super::kinds::Kinds;
use super::tree::{Node, Part};
use crate::store::{Graph, Id, Triple, vocab};
use crate::syntax::limits;

/// Types that say no more about a blank node than its other triples do.
const IMPLIED_TYPES: [Id; 7] = [
    vocab::CLASS,
    vocab::RDFS_CLASS,
    vocab::RESTRICTION,
    vocab::DATATYPE,
    vocab::DATA_RANGE,
    vocab::LIST,
    vocab::OBJECT_PROPERTY,
];

pub(super) struct Expressions<'a> {
    pub(super) graph: &'a Graph,
    pub(super) kinds: &'a Kinds<'a>,
    /// The triples that the axiom being read rests on.
    pub(super) trail: Vec<Triple>,
    /// The nodes being read, so that a cycle ends.
    open: FxHashSet<Id>,
    /// Spelling out shared nodes can take exponential space, so the number of steps is bounded.
    pub(super) steps_left: usize,
}

impl<'a> Expressions<'a> {
    pub(super) fn new(graph: &'a Graph, kinds: &'a Kinds<'a>) -> Self {
        Self { graph, kinds, trail: Vec::new(), open: FxHashSet::default(), steps_left: 1_000_000 + 20 * graph.len() }
    }

    pub(super) fn word(&self, word: Word) -> Option<Id> {
        match word {
            Word::Fixed(id) => Some(id),
            Word::Swrl(local) => self.kinds.terms.find(NamedNodeRef::new_unchecked(&[vocab::SWRL, local].concat())),
        }
    }

    /// Runs a reading, and forgets its triples if it fails.
    pub(super) fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mark = self.trail.len();
        let found = read(self);
        if found.is_none() {
            self.trail.truncate(mark);
        }
        found
    }

    /// Takes a triple if the graph has it.
    pub(super) fn take(&mut self, subject: Id, predicate: Id, object: Id) -> bool {
        let triple = Triple::new(subject, predicate, object);
        let present = self.graph.contains(triple);
        self.trail.extend(present.then_some(triple));
        present
    }

    /// Takes the value of a property that has exactly one.
    pub(super) fn value(&mut self, subject: Id, predicate: Id) -> Option<Id> {
        let mut objects = self.graph.objects(subject, predicate);
        let object = objects.next()?;
        if objects.next().is_some() {
            return None;
        }
        self.trail.push(Triple::new(subject, predicate, object));
        Some(object)
    }

    pub(super) fn list(&mut self, mut cell: Id) -> Option<Vec<Id>> {
        let mut members = Vec::new();
        let atoms = self.word(Word::Swrl("AtomList"));
        // Some files, among them W3C tests, end a list with the bare RDF namespace.
        while cell != vocab::NIL && self.kinds.terms.iri(cell) != Some(vocab::RDF) {
            if members.len() >= self.graph.len() {
                return None;
            }
            self.steps_left = self.steps_left.checked_sub(1)?;
            for class in [vocab::LIST].into_iter().chain(atoms) {
                self.take(cell, vocab::TYPE, class);
            }
            members.push(self.value(cell, vocab::FIRST)?);
            cell = self.value(cell, vocab::REST)?;
        }
        Some(members)
    }

    /// A node with these terms as its arguments, if they fit.
    pub(super) fn build(&mut self, constructor: &'static Constructor, ids: &[Id]) -> Option<Node> {
        let mut parts = Vec::with_capacity(ids.len());
        for (position, &id) in ids.iter().enumerate() {
            parts.push(self.part(constructor.sort_at(position), id)?);
        }
        Some(Node::of(constructor, parts))
    }

    pub(super) fn part(&mut self, sort: Sort, id: Id) -> Option<Part> {
        let is_variable = matches!(sort, Sort::IndividualArgument | Sort::DataArgument)
            && self.word(Word::Swrl("Variable")).is_some_and(|class| self.take(id, vocab::TYPE, class));
        if !is_variable && self.kinds.allows(id, sort) {
            return Some(Part::Term(id));
        }
        if !(is_variable || self.kinds.terms.is_blank(id) || matches!(sort, Sort::Only(_))) {
            return None;
        }
        self.steps_left = self.steps_left.checked_sub(1)?;
        // Half the limit, because the text of an expression can nest twice as deep as its nodes.
        if self.open.len() >= limits::NESTING / 2 - 4 || !self.open.insert(id) {
            return None;
        }
        let node = self.expression(sort, id);
        self.open.remove(&id);
        node.map(Part::Node)
    }

    /// The expression that the triples about a node spell.
    pub(super) fn expression(&mut self, sort: Sort, id: Id) -> Option<Node> {
        let is_typed = |class| self.graph.contains(Triple::new(id, vocab::TYPE, class));
        if sort == Sort::Class && (is_typed(vocab::DATATYPE) || is_typed(vocab::DATA_RANGE)) {
            return None;
        }
        CONSTRUCTORS.iter().filter(|constructor| sort.admits(constructor)).find_map(|constructor| {
            self.attempt(|this| {
                let ids = match constructor.mapping {
                    Mapping::Record(..) => this.fields(constructor, id, None)?,
                    Mapping::List(_) => this.list(id)?,
                    Mapping::Variable => vec![id],
                    Mapping::Facet => {
                        let predicate = this.graph.matching(Some(id), None, None).next()?.predicate;
                        vec![predicate, this.value(id, predicate)?]
                    }
                    _ => return None,
                };
                this.build(constructor, &ids)
            })
        })
    }

    /// The arguments that a record holds. `chosen` settles a field that has several values.
    pub(super) fn fields(&mut self, constructor: &Constructor, id: Id, chosen: Option<Triple>) -> Option<Vec<Id>> {
        let Mapping::Record(class, fields) = constructor.mapping else { return None };
        let is_typed = class.and_then(|class| self.word(class)).is_some_and(|class| self.take(id, vocab::TYPE, class));
        if !is_typed && matches!(constructor.yields, Sort::Axiom | Sort::Atom) {
            return None;
        }
        let mut ids = Vec::new();
        for (position, &field) in fields.iter().enumerate() {
            let field = self.word(field)?;
            let value = match chosen.filter(|triple| triple.predicate == field) {
                Some(triple) => triple.object,
                None => self.value(id, field).or_else(|| self.value(id, older_name(field)?))?,
            };
            if position < constructor.arguments.len() {
                ids.push(value);
            } else if field == vocab::HAS_SELF {
                let oxrdf::TermRef::Literal(literal) = self.kinds.terms.get(value) else { return None };
                matches!(literal.value(), "true" | "1").then_some(())?;
            } else {
                ids.extend(self.list(value)?);
            }
        }
        let is_qualified =
            [vocab::ON_CLASS, vocab::ON_DATA_RANGE].iter().any(|&on| self.graph.objects(id, on).next().is_some());
        if is_qualified && fields.len() < 3 && constructor.arguments.first() == Some(&Sort::Count) {
            return None;
        }
        if self.kinds.terms.is_blank(id) {
            for class in IMPLIED_TYPES {
                self.take(id, vocab::TYPE, class);
            }
        }
        Some(ids)
    }
}

/// What OWL 1, or a draft of OWL 2, wrote for a field.
fn older_name(field: Id) -> Option<Id> {
    Some(match field {
        vocab::MEMBERS => vocab::DISTINCT_MEMBERS,
        vocab::MIN_QUALIFIED_CARDINALITY => vocab::MIN_CARDINALITY,
        vocab::MAX_QUALIFIED_CARDINALITY => vocab::MAX_CARDINALITY,
        vocab::QUALIFIED_CARDINALITY => vocab::CARDINALITY,
        _ => return None,
    })
}
