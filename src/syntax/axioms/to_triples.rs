//! From axioms to triples, after the W3C "Mapping to RDF Graphs".

use oxrdf::vocab::xsd;
use oxrdf::{LiteralRef, NamedNodeRef};
use rustc_hash::FxHashSet;

use super::constructors::{Mapping, Sort, Word};
use super::kinds::is_builtin_datatype;
use super::target::Target;
use super::tree::{Node, Part};
use crate::store::{Id, Terms, Triple, vocab};
use crate::syntax::reading::sink::{Fault, Parse};

/// The names of an ontology.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Header {
    pub(crate) iri: Option<Id>,
    pub(crate) version: Option<Id>,
}

/// The triples that reading these axioms gives, and the subject of each axiom. Without `ontology`, the header too.
pub(crate) fn triples_of(
    terms: &Terms,
    header: Header,
    ontology: Option<Id>,
    nodes: &[Node],
) -> Parse<(Vec<Triple>, Vec<Id>)> {
    let mut target = (terms, Vec::new());
    let mut mapper = Mapper::new(&mut target);
    match ontology {
        Some(ontology) => mapper.ontology = ontology,
        None => drop(mapper.header(header)?),
    }
    let subjects = nodes.iter().map(|node| mapper.statement(node)).collect::<Parse<_>>()?;
    Ok((target.1, subjects))
}

pub(crate) struct Mapper<'a, T> {
    pub(crate) target: &'a mut T,
    pub(crate) ontology: Id,
    hinted: FxHashSet<Triple>,
}

impl<'a, T: Target> Mapper<'a, T> {
    pub(crate) fn new(target: &'a mut T) -> Self {
        Self { target, ontology: vocab::ONTOLOGY, hinted: FxHashSet::default() }
    }

    /// Maps the header, and gives the node of the ontology.
    pub(crate) fn header(&mut self, header: Header) -> Parse<Id> {
        self.ontology = header.iri.unwrap_or_else(|| self.target.blank());
        self.emit(self.ontology, vocab::TYPE, vocab::ONTOLOGY)?;
        header.version.map_or(Ok(()), |version| self.emit(self.ontology, vocab::VERSION_IRI, version))?;
        Ok(self.ontology)
    }

    /// Maps an import, an ontology annotation or an axiom, and gives a key that it shares with those it belongs near.
    pub(crate) fn statement(&mut self, node: &Node) -> Parse<Id> {
        if node.name() == "Import" {
            let import = self.arguments(node)?[0];
            self.emit(self.ontology, vocab::IMPORTS, import)?;
        } else if node.name() == "Annotation" {
            self.annotate(self.ontology, std::slice::from_ref(node))?;
        } else if node.constructor.yields == Sort::Axiom {
            if node.parts.len() == 1 && node.constructor.rest.is_some() && node.name() != "DisjointUnion" {
                self.target.lone_operand(node);
            }
            return self.axiom(node).map(|key| if key == self.ontology { vocab::ONTOLOGY } else { key });
        } else {
            return Err(Fault::at(node.offset, format!("expected an axiom, found {}", node.name())));
        }
        Ok(self.ontology)
    }

    fn emit(&mut self, subject: Id, predicate: Id, object: Id) -> Parse<()> {
        self.target.push(Triple::new(subject, predicate, object))
    }

    fn word(&mut self, word: Word) -> Id {
        match word {
            Word::Fixed(id) => id,
            Word::Swrl(local) => self.target.intern(NamedNodeRef::new_unchecked(&[vocab::SWRL, local].concat()).into()),
        }
    }

    fn axiom(&mut self, node: &Node) -> Parse<Id> {
        let first = || node.parts[0].parts();
        let main = match node.constructor.mapping {
            Mapping::Record(..) => {
                let ids = self.arguments(node)?;
                let record = self.record(node, &ids)?;
                self.annotate(record, &node.annotations)?;
                return Ok(if node.name().starts_with("Negative") { ids[1] } else { record });
            }
            // A blank node for the inverse could not be the subject of these triples.
            Mapping::Assertion | Mapping::Binary(vocab::INVERSE_OF) if is_inverse(&node.parts[0]) => {
                let parts = match &node.parts[1..] {
                    [subject, object] => vec![first()[0].clone(), object.clone(), subject.clone()],
                    [other] if is_inverse(other) => vec![first()[0].clone(), other.parts()[0].clone()],
                    others => [others, &node.parts[..1]].concat(),
                };
                if node.constructor.arguments[0] != Sort::Object {
                    self.arguments(node)?;
                }
                return self.axiom(&Node { parts, ..node.clone() });
            }
            Mapping::Key => {
                let class = self.part(Sort::Class, node, 0)?;
                let mut keys = Vec::new();
                for position in 1..3 {
                    keys.extend(self.arguments(self.checked_node(node, position)?)?);
                }
                Triple::new(class, vocab::HAS_KEY, self.list(&keys, None)?)
            }
            Mapping::Declaration => {
                let entity = self.checked_node(node, 0)?;
                let kind = entity.constructor.yields.declared_by().unwrap_or(vocab::CLASS);
                let name = self.arguments(entity)?[0];
                return self
                    .annotated(Triple::new(name, vocab::TYPE, kind), vocab::AXIOM, &node.annotations)
                    .map(|()| kind);
            }
            mapping => {
                let ids = self.arguments(node)?;
                match mapping {
                    Mapping::Binary(predicate) if ids.len() == 1 => Triple::new(ids[0], predicate, ids[0]),
                    Mapping::Binary(predicate) => {
                        for pair in ids.windows(2) {
                            self.annotated(Triple::new(pair[0], predicate, pair[1]), vocab::AXIOM, &node.annotations)?;
                        }
                        return Ok(ids[0]);
                    }
                    Mapping::Listed(predicate) => Triple::new(ids[0], predicate, self.list(&ids[1..], None)?),
                    Mapping::Typed(class) => Triple::new(ids[0], vocab::TYPE, class),
                    Mapping::ClassAssertion => Triple::new(ids[1], vocab::TYPE, ids[0]),
                    Mapping::Chain => Triple::new(ids[1], vocab::PROPERTY_CHAIN_AXIOM, ids[0]),
                    _ => Triple::new(ids[1], ids[0], ids[2]),
                }
            }
        };
        self.annotated(main, vocab::AXIOM, &node.annotations).map(|()| main.subject)
    }

    fn annotated(&mut self, triple: Triple, class: Id, annotations: &[Node]) -> Parse<()> {
        self.target.push(triple)?;
        if annotations.is_empty() {
            return Ok(());
        }
        let node = self.target.blank();
        self.emit(node, vocab::TYPE, class)?;
        self.emit(node, vocab::ANNOTATED_SOURCE, triple.subject)?;
        self.emit(node, vocab::ANNOTATED_PROPERTY, triple.predicate)?;
        self.emit(node, vocab::ANNOTATED_TARGET, triple.object)?;
        self.annotate(node, annotations)
    }

    fn annotate(&mut self, subject: Id, annotations: &[Node]) -> Parse<()> {
        for annotation in annotations {
            let ids = self.arguments(annotation)?;
            self.annotated(Triple::new(subject, ids[0], ids[1]), vocab::ANNOTATION, &annotation.annotations)?;
        }
        Ok(())
    }

    fn arguments(&mut self, node: &Node) -> Parse<Vec<Id>> {
        let mut ids = Vec::with_capacity(node.parts.len());
        for position in 0..node.parts.len() {
            ids.push(self.part(node.constructor.sort_at(position), node, position)?);
        }
        Ok(ids)
    }

    fn checked_node<'n>(&self, parent: &'n Node, position: usize) -> Parse<&'n Node> {
        let sort = parent.constructor.sort_at(position);
        let (offset, found) = match &parent.parts[position] {
            Part::Node(node) if sort.admits(node.constructor) => return Ok(node),
            Part::Node(node) => (node.offset, node.name().to_owned()),
            Part::Term(id) => (parent.offset, self.target.terms().get(*id).to_string()),
        };
        let name = parent.name();
        let wanted = sort.description();
        let found = crate::syntax::iri::excerpt(&found);
        Err(Fault::at(offset, format!("argument {} of {name} must be {wanted}, not {found}", position + 1)))
    }

    fn part(&mut self, sort: Sort, parent: &Node, position: usize) -> Parse<Id> {
        let id = match parent.parts[position] {
            Part::Term(id) if sort.admits_term(self.target.terms(), id) => id,
            _ => {
                let node = self.checked_node(parent, position)?;
                let ids = self.arguments(node)?;
                match node.constructor.mapping {
                    Mapping::Entity(_) => ids[0],
                    _ => return self.expression(node, &ids),
                }
            }
        };
        if let Some(kind) = sort.declared_by().filter(|&kind| kind != vocab::NAMED_INDIVIDUAL && !vocab::is_fixed(id))
            && self.hinted.insert(Triple::new(id, vocab::TYPE, kind))
            && !is_builtin_datatype(self.target.terms(), id)
        {
            self.target.hint(Triple::new(id, vocab::TYPE, kind));
        }
        Ok(id)
    }

    fn expression(&mut self, node: &Node, ids: &[Id]) -> Parse<Id> {
        match node.constructor.mapping {
            Mapping::List(class) => self.list(ids, class),
            Mapping::Variable => {
                let class = self.word(Word::Swrl("Variable"));
                self.emit(ids[0], vocab::TYPE, class).map(|()| ids[0])
            }
            Mapping::Facet => {
                let facet = self.target.blank();
                self.emit(facet, ids[0], ids[1]).map(|()| facet)
            }
            _ => self.record(node, ids),
        }
    }

    fn record(&mut self, node: &Node, ids: &[Id]) -> Parse<Id> {
        let record = self.target.blank();
        let Mapping::Record(class, fields) = node.constructor.mapping else { return Ok(record) };
        if let Some(class) = class.map(|class| self.word(class)) {
            self.emit(record, vocab::TYPE, class)?;
        }
        for (position, &field) in fields.iter().enumerate() {
            let value = match field {
                _ if position < node.constructor.arguments.len() => ids[position],
                Word::Fixed(vocab::HAS_SELF) => {
                    self.target.intern(LiteralRef::new_typed_literal("true", xsd::BOOLEAN).into())
                }
                _ => self.list(&ids[position..], None)?,
            };
            let field = self.word(field);
            self.emit(record, field, value)?;
        }
        Ok(record)
    }

    fn list(&mut self, members: &[Id], class: Option<Word>) -> Parse<Id> {
        let class = class.map(|class| self.word(class));
        let cells: Vec<_> = members.iter().map(|_| self.target.blank()).chain([vocab::NIL]).collect();
        for (&member, pair) in members.iter().zip(cells.windows(2)) {
            class.map_or(Ok(()), |class| self.emit(pair[0], vocab::TYPE, class))?;
            self.emit(pair[0], vocab::FIRST, member)?;
            self.emit(pair[0], vocab::REST, pair[1])?;
        }
        Ok(cells[0])
    }
}

fn is_inverse(part: &Part) -> bool {
    matches!(part, Part::Node(node) if node.name() == "ObjectInverseOf")
}
