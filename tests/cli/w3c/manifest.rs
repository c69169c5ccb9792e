//! Reading test manifests.

use std::path::{Path, PathBuf};

use oxrdf::vocab::rdf;
use oxrdf::{Graph, NamedNodeRef, NamedOrBlankNodeRef, Quad, Term, TermRef, Triple};
use oxrdfio::{RdfFormat, RdfParser};

use crate::support::shared;

const MANIFEST: &str = "http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#";

/// Stands for the folder of the tests, whose own path might need escaping in an IRI.
const ROOT: &str = "file:///w3c/";

pub fn read(path: &Path, base: &str) -> Vec<Quad> {
    let format = RdfFormat::from_extension(path.extension().unwrap().to_str().unwrap()).unwrap();
    let parser = RdfParser::from_format(format).with_base_iri(base).unwrap().rename_blank_nodes();
    parser.for_slice(&std::fs::read(path).unwrap()).map(Result::unwrap).collect()
}

pub struct Manifest(Graph);

#[derive(Clone, Copy)]
pub struct Node<'a> {
    graph: &'a Graph,
    term: TermRef<'a>,
}

impl Manifest {
    pub fn open(name: &str) -> Self {
        let quads = read(&shared("data/sparql11").join(name), &format!("{ROOT}{name}"));
        Self(quads.into_iter().map(Triple::from).collect())
    }

    /// The members of a list such as `entries` or `include`.
    pub fn list(&self, property: &str) -> Vec<Node<'_>> {
        let property = format!("{MANIFEST}{property}");
        let lists = self.0.triples_for_predicate(NamedNodeRef::new_unchecked(&property));
        lists.flat_map(|triple| Node { graph: &self.0, term: triple.object }.members()).collect()
    }
}

impl<'a> Node<'a> {
    /// The values of a property, which is known by its local name.
    pub fn all(self, property: &str) -> Vec<Self> {
        let subject: NamedOrBlankNodeRef<'_> = match self.term {
            TermRef::NamedNode(node) => node.into(),
            TermRef::BlankNode(node) => node.into(),
            TermRef::Literal(_) => return Vec::new(),
        };
        let triples = self.graph.triples_for_subject(subject);
        let fitting = triples.filter(|triple| triple.predicate.as_str().rsplit('#').next() == Some(property));
        fitting.map(|triple| Node { graph: self.graph, term: triple.object }).collect()
    }

    pub fn one(self, property: &str) -> Self {
        self.all(property)[0]
    }

    /// The members of a list. Anything else is its own only member.
    pub fn members(self) -> Vec<Self> {
        match self.all("first").first() {
            Some(&first) => [vec![first], self.one("rest").members()].concat(),
            None if self.term == rdf::NIL.into() => Vec::new(),
            None => vec![self],
        }
    }

    pub fn text(self) -> String {
        match self.term.into_owned() {
            Term::NamedNode(node) => node.into_string(),
            Term::Literal(literal) => literal.value().into(),
            Term::BlankNode(node) => node.into_string(),
        }
    }

    pub fn name(self) -> String {
        self.text().rsplit(['#', '/']).next().unwrap().into()
    }

    pub fn relative_path(self) -> String {
        self.text().strip_prefix(ROOT).unwrap().into()
    }

    pub fn path(self) -> PathBuf {
        shared("data/sparql11").join(self.relative_path())
    }
}
