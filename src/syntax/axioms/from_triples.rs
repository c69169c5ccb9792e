//! From triples back to axioms, with their annotations.

use rustc_hash::{FxHashMap, FxHashSet};

use super::constructors::{CONSTRUCTORS, Constructor, Mapping, Sort, Word};
use super::expressions::Expressions;
use super::kinds::Kinds;
use super::operands;
use super::to_triples::Header;
use super::tree::{Node, Part};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::store::{Graph, Id, Triple, vocab};
use crate::syntax::limits;

/// A graph as an ontology document.
#[derive(Default)]
pub(crate) struct Reading {
    pub(crate) header: Header,
    /// Imports, ontology annotations, declarations, then the other axioms in the order of their triples.
    pub(crate) statements: Vec<Node>,
    /// The main triple of each statement.
    pub(super) origins: Vec<Triple>,
    /// The triples that no axiom stands for.
    pub(crate) leftovers: Vec<Triple>,
}

struct Reader<'a> {
    expressions: Expressions<'a>,
    /// By row.
    used: Vec<bool>,
    /// Blank nodes that were read as expressions or axioms, and so cannot also be individuals.
    structure: FxHashSet<Id>,
    /// The nodes that annotate each triple.
    reifications: FxHashMap<Triple, Vec<Id>>,
    /// Each with the row of its main triple, and that triple.
    statements: Vec<(usize, Triple, Node)>,
}

/// Reads sorted triples. `ontology` is the node of the header, if they go into a document that has one.
pub(crate) fn read(kinds: &Kinds<'_>, triples: &[Triple], ontology: Option<Id>, control: &Control) -> Result<Reading> {
    let graph: Graph = triples.iter().copied().collect();
    let mut reader = Reader {
        expressions: Expressions::new(&graph, kinds),
        used: vec![false; graph.len()],
        structure: FxHashSet::default(),
        reifications: FxHashMap::default(),
        statements: Vec::new(),
    };
    let unstated = reader.find_reifications();
    let header = reader.header(ontology);
    // Property assertions come last, so that they do not take the annotations of axioms and the facets of datatypes.
    for assertions in [false, true] {
        for (row, triple) in graph.iter().chain(unstated.iter().copied()).enumerate() {
            if row.is_multiple_of(1 << 10) {
                control.check()?;
            }
            let is_taken = assertions
                && (reader.used.get(row) == Some(&true)
                    || reader.structure.contains(&triple.subject)
                    || kinds.annotates_syntax(triple));
            if !is_taken {
                reader.axiom(row, triple, assertions);
            }
        }
    }
    if reader.expressions.steps_left == 0 {
        return Err(Error::Input(
            "the expressions share so many blank nodes that they cannot be spelled out; write Turtle".into(),
        ));
    }
    let rank =
        |node: &Node| ["Import", "Annotation", "Declaration"].iter().position(|&name| name == node.name()).unwrap_or(3);
    reader.statements.sort_by_cached_key(|(row, _, node)| (rank(node), *row));
    let leftovers = graph.iter().zip(&reader.used).filter(|(_, used)| !**used).map(|(triple, _)| triple).collect();
    let (origins, statements) = reader.statements.into_iter().map(|(_, origin, node)| (origin, node)).unzip();
    Ok(Reading { header, statements, origins, leftovers })
}

fn named(name: &str) -> Option<&'static Constructor> {
    CONSTRUCTORS.iter().find(|constructor| constructor.name == name)
}

impl Reader<'_> {
    /// Indexes the annotation nodes, and gives the axioms that only they state here.
    fn find_reifications(&mut self) -> Vec<Triple> {
        let graph = self.expressions.graph;
        let kinds = self.expressions.kinds;
        let mut unstated = Vec::new();
        for class in [vocab::AXIOM, vocab::ANNOTATION] {
            for node in graph.subjects(vocab::TYPE, class).collect::<Vec<_>>().into_iter().rev() {
                let Some(triple) = self.reified(node) else { continue };
                let nodes = self.reifications.entry(triple).or_default();
                // Some tools annotate a copy of an expression, so the same triple is not in the graph.
                let is_copy = [triple.subject, triple.object].iter().any(|&id| kinds.terms.is_blank(id));
                if nodes.is_empty()
                    && class == vocab::AXIOM
                    && !graph.contains(triple)
                    && (is_copy || kinds.graph.contains(triple))
                {
                    unstated.push(triple);
                }
                nodes.push(node);
            }
        }
        self.expressions.trail.clear();
        unstated
    }

    fn reified(&mut self, node: Id) -> Option<Triple> {
        let mut value = |predicate| self.expressions.value(node, predicate);
        Some(Triple::new(
            value(vocab::ANNOTATED_SOURCE)?,
            value(vocab::ANNOTATED_PROPERTY)?,
            value(vocab::ANNOTATED_TARGET)?,
        ))
    }

    fn header(&mut self, given: Option<Id>) -> Header {
        let graph = self.expressions.graph;
        let terms = self.expressions.kinds.terms;
        let mut ontologies: Vec<_> = graph.subjects(vocab::TYPE, vocab::ONTOLOGY).collect();
        ontologies.reverse();
        let is_mentioned = |id| graph.estimate(None, None, Some(id)) > 0;
        let Some(ontology) = given.or(ontologies.iter().copied().min_by_key(|&id| is_mentioned(id))) else {
            return Header::default();
        };
        let mut header = Header { iri: Some(ontology).filter(|&id| !terms.is_blank(id)), version: None };
        if given.is_none() {
            self.expressions.take(ontology, vocab::TYPE, vocab::ONTOLOGY);
            header.version = header.iri.and_then(|iri| {
                self.expressions
                    .attempt(|reader| reader.value(iri, vocab::VERSION_IRI).filter(|&id| terms.iri(id).is_some()))
            });
        }
        // A merged document has one header, which takes over the imports that lead outside it.
        let mut imported: FxHashSet<_> = ontologies.iter().copied().filter(|&id| id != ontology).collect();
        for triple in graph.matching(None, Some(vocab::IMPORTS), None).collect::<Vec<_>>().into_iter().rev() {
            let is_of_header = triple.subject == ontology || ontologies.contains(&triple.subject);
            if is_of_header
                && let Some(import) = named("Import").and_then(|it| self.expressions.build(it, &[triple.object]))
            {
                self.expressions.trail.push(triple);
                self.statements.extend(imported.insert(triple.object).then_some((0, triple, import)));
            }
        }
        for annotation in self.annotations(ontology, 0) {
            if let [Part::Term(property), Part::Term(value)] = annotation.parts[..] {
                self.statements.push((0, Triple::new(ontology, property, value), annotation));
            }
        }
        self.settle(None);
        header
    }

    /// Marks the trail as used. The subject of the main triple may be an individual, and other subjects may not.
    fn settle(&mut self, main: Option<Triple>) {
        for triple in self.expressions.trail.drain(..) {
            if let Some(row) = self.expressions.graph.row(triple) {
                self.used[row] = true;
            }
            if Some(triple) != main && self.expressions.kinds.terms.is_blank(triple.subject) {
                self.structure.insert(triple.subject);
            }
        }
    }

    /// The annotations of a node: its triples that no other part of the mapping has a use for.
    fn annotations(&mut self, subject: Id, depth: usize) -> Vec<Node> {
        if depth >= limits::NESTING / 4 {
            return Vec::new();
        }
        let mut triples: Vec<_> = self.expressions.graph.matching(Some(subject), None, None).collect();
        triples.reverse();
        let mut annotations = Vec::new();
        for triple in triples {
            if self.expressions.kinds.annotates(triple.predicate)
                && let Some(constructor) = named("Annotation")
            {
                let annotation = Node::of(constructor, vec![Part::Term(triple.predicate), Part::Term(triple.object)]);
                annotations.extend(self.annotated(triple, annotation, depth + 1));
            }
        }
        annotations
    }

    /// The node once for each set of annotations that its triple has.
    fn annotated(&mut self, triple: Triple, node: Node, depth: usize) -> Vec<Node> {
        self.expressions.trail.push(triple);
        let Some(reifications) = self.reifications.remove(&triple) else { return vec![node] };
        let annotate = |reification| {
            self.reified(reification);
            for class in [vocab::AXIOM, vocab::ANNOTATION] {
                self.expressions.take(reification, vocab::TYPE, class);
            }
            Node { annotations: self.annotations(reification, depth), ..node.clone() }
        };
        reifications.into_iter().map(annotate).collect()
    }

    fn axiom(&mut self, row: usize, triple: Triple, assertion: bool) {
        let may_be_axiom = assertion || vocab::is_fixed(triple.predicate);
        let mut axioms = CONSTRUCTORS.iter().filter(|constructor| {
            may_be_axiom
                && constructor.yields == Sort::Axiom
                && (constructor.mapping == Mapping::Assertion) == assertion
        });
        let found =
            axioms.find_map(|constructor| self.expressions.attempt(|reader| read_as(reader, constructor, triple)));
        let Some(mut node) = found.or_else(|| self.expressions.attempt(|reader| definition(reader, triple))) else {
            return;
        };
        let nodes = if matches!(node.constructor.mapping, Mapping::Record(..)) {
            node.annotations = self.annotations(triple.subject, 0);
            vec![node]
        } else {
            self.annotated(triple, node, 0)
        };
        for node in nodes {
            let has_annotations = !node.annotations.is_empty();
            match operands::well_formed(node) {
                Some(node) => self.statements.push((row, triple, node)),
                // Its annotations have no place, so its triples are reported as left over.
                None if has_annotations => return self.expressions.trail.clear(),
                None => {}
            }
        }
        self.settle(Some(triple));
    }
}

/// The axiom of this constructor whose main triple is the one given.
fn read_as(reader: &mut Expressions<'_>, constructor: &'static Constructor, triple: Triple) -> Option<Node> {
    let Triple { subject, predicate, object } = triple;
    let is_type = predicate == vocab::TYPE;
    let ids = match constructor.mapping {
        Mapping::Binary(vocab::INVERSE_OF) if reader.kinds.terms.is_blank(subject) => return None,
        Mapping::Binary(own) if own == predicate => vec![subject, object],
        Mapping::Listed(own) if own == predicate => [vec![subject], reader.list(object)?].concat(),
        Mapping::Typed(own) if is_type && own == object => vec![subject],
        Mapping::ClassAssertion if is_type => vec![object, subject],
        Mapping::Assertion if is_annotation(reader.kinds, triple) => {
            return Some(Node::of(named("AnnotationAssertion")?, [predicate, subject, object].map(Part::Term).into()));
        }
        Mapping::Assertion => vec![predicate, subject, object],
        Mapping::Chain if predicate == vocab::PROPERTY_CHAIN_AXIOM => vec![object, subject],
        Mapping::Record(Some(class), _) if is_type && reader.word(class) == Some(object) => {
            reader.fields(constructor, subject, None)?
        }
        Mapping::Declaration if is_type && vocab::is_fixed(object) => {
            let entity = CONSTRUCTORS.iter().find(|entity| entity.mapping == Mapping::Entity(object))?;
            return Some(Node::of(constructor, vec![Part::Node(reader.build(entity, &[subject])?)]));
        }
        Mapping::Key if predicate == vocab::HAS_KEY => {
            let (data, objects): (Vec<_>, Vec<_>) =
                reader.list(object)?.into_iter().partition(|&key| reader.kinds.is(key, Sort::Data));
            let objects = reader.build(named("ObjectKeys")?, &objects)?;
            let data = reader.build(named("DataKeys")?, &data)?;
            return Some(Node::of(
                constructor,
                vec![reader.part(Sort::Class, subject)?, Part::Node(objects), Part::Node(data)],
            ));
        }
        _ => return None,
    };
    reader.build(constructor, &ids)
}

fn is_annotation(kinds: &Kinds<'_>, triple: Triple) -> bool {
    kinds.ontology.annotates_vocabulary(triple) && kinds.annotates(triple.predicate)
}

/// OWL 1 hangs the triples of an expression on the name that it defines.
fn definition(reader: &mut Expressions<'_>, triple: Triple) -> Option<Node> {
    let Triple { subject, predicate, .. } = triple;
    let starts = [
        vocab::INTERSECTION_OF,
        vocab::UNION_OF,
        vocab::COMPLEMENT_OF,
        vocab::ONE_OF,
        vocab::ON_PROPERTY,
        vocab::ON_DATATYPE,
    ];
    if !starts.contains(&predicate) || reader.kinds.terms.is_blank(subject) {
        return None;
    }
    let is_datatype = predicate == vocab::ON_DATATYPE || reader.kinds.is(subject, Sort::Datatype);
    let (sort, axiom) =
        if is_datatype { (Sort::Range, "DatatypeDefinition") } else { (Sort::Class, "EquivalentClasses") };
    let has_field = |constructor: &&Constructor| matches!(constructor.mapping, Mapping::Record(_, fields) if fields.contains(&Word::Fixed(predicate)));
    let expression = CONSTRUCTORS.iter().filter(|constructor| constructor.yields == sort).filter(has_field).find_map(
        |constructor| {
            reader.attempt(|reader| {
                reader.fields(constructor, subject, Some(triple)).and_then(|ids| reader.build(constructor, &ids))
            })
        },
    )?;
    Some(Node::of(named(axiom)?, vec![Part::Term(subject), Part::Node(expression)]))
}
