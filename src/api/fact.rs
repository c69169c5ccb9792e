//! A fact, and the ways to write it.

use std::fmt;

use owlrev_reasoner::model::{Assertion, Axiom};
use oxrdf::{GraphNameRef, NamedOrBlankNodeRef, QuadRef, TermRef};
use rustc_hash::FxHashMap;

use crate::owl::Printer;
use crate::planner::SchemaNotes;
use crate::store::{Id, Prefixes, Quad, Terms, Triple};

/// What it takes to put ids into words.
#[derive(Clone, Copy)]
pub(crate) struct Names<'a> {
    pub(crate) terms: &'a Terms,
    pub(crate) prefixes: &'a Prefixes,
    /// The assertions that take several triples, by their main one.
    pub(crate) complex: Option<&'a FxHashMap<Triple, Assertion>>,
    /// What a plan knows of axioms.
    pub(crate) schema: Option<&'a SchemaNotes>,
}

impl<'a> Names<'a> {
    pub(crate) fn fact(self, triple: Triple) -> Fact<'a> {
        self.quad(Quad { triple, graph: None })
    }

    pub(crate) fn quad(self, quad: Quad) -> Fact<'a> {
        Fact { names: self, quad }
    }

    pub(crate) fn facts(self, triples: &'a [Triple]) -> impl ExactSizeIterator<Item = Fact<'a>> + Clone {
        triples.iter().map(move |&triple| self.fact(triple))
    }

    pub(crate) fn printer(self) -> Printer<'a> {
        Printer { terms: self.terms, prefixes: self.prefixes }
    }

    /// Prints with full IRIs.
    pub(crate) fn in_full<T>(self, print: impl FnOnce(Printer<'_>) -> T) -> T {
        print(Printer { terms: self.terms, prefixes: &Prefixes::default() })
    }
}

/// A triple, an assertion that takes several, or an axiom of a plan, which displays in Manchester syntax. Any other displays in Turtle with prefixed names, without the final dot,
/// or in OWL functional syntax if it is not one triple. A long list of different individuals is cut, except by `{:#}`.
#[derive(Clone, Copy)]
pub struct Fact<'a> {
    pub(crate) names: Names<'a>,
    pub(crate) quad: Quad,
}

impl<'a> Fact<'a> {
    /// The N-Triples line without the final dot, followed by the graph if it is in a named one. An assertion that
    /// is not one triple is in OWL functional syntax with full IRIs.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// # let plan = kb.plan("INSERT DATA { :ann a :Staff }", &PlanOptions::new(), &Control::new())?;
    /// let fact = plan.added().next().unwrap(); // :ann a :Staff
    /// assert!(fact.canonical().ends_with("#type> <http://example.org/Staff>"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn canonical(&self) -> String {
        if let Some(axiom) = self.axiom() {
            return self.names.in_full(|printer| printer.functional_axiom(axiom));
        }
        match (self.complex(), self.quad.graph) {
            (Some(assertion), _) => self.names.in_full(|printer| printer.functional_assertion(assertion)),
            (None, None) => self.pattern(),
            (None, Some(graph)) => format!("{} {}", self.pattern(), self.names.terms.get(graph)),
        }
    }

    /// A pattern for [`PlanOptions::protect`](crate::PlanOptions::protect) that matches this fact alone.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// # let plan = kb.plan("INSERT DATA { :ann a :Staff }", &PlanOptions::new(), &Control::new())?;
    /// let fact = plan.added().next().unwrap(); // :ann a :Staff
    /// let options = PlanOptions::new().protect(fact.pattern());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn pattern(&self) -> String {
        self.names.terms.line(self.quad.triple)
    }

    /// The subject, predicate and object in N-Triples syntax. A longer assertion gives those of its main triple.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// # let plan = kb.plan("INSERT DATA { :ann a :Staff }", &PlanOptions::new(), &Control::new())?;
    /// let fact = plan.added().next().unwrap(); // :ann a :Staff
    /// assert_eq!(fact.terms()[0], "<http://example.org/ann>");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn terms(&self) -> [String; 3] {
        self.ids().map(|id| self.names.terms.as_typed(id).to_string())
    }

    /// The subject, predicate and object as RDF terms. A longer assertion gives those of its main triple.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// # let plan = kb.plan("INSERT DATA { :ann a :Staff }", &PlanOptions::new(), &Control::new())?;
    /// let fact = plan.added().next().unwrap(); // :ann a :Staff
    /// assert_eq!(fact.term_refs()[1], oxrdf::vocab::rdf::TYPE.into());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn term_refs(&self) -> [TermRef<'a>; 3] {
        self.ids().map(|id| self.names.terms.as_typed(id))
    }

    /// The fact as an RDF quad, or `None` if it is not one, as with an assertion that takes several triples.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// # let plan = kb.plan("INSERT DATA { :ann a :Staff }", &PlanOptions::new(), &Control::new())?;
    /// let fact = plan.added().next().unwrap(); // :ann a :Staff
    /// assert!(fact.as_quad().unwrap().graph_name.is_default_graph());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn as_quad(&self) -> Option<QuadRef<'a>> {
        if self.complex().is_some() || self.axiom().is_some() {
            return None;
        }
        let [subject, TermRef::NamedNode(predicate), object] = self.term_refs() else { return None };
        let graph = match self.quad.graph {
            Some(name) => as_node(self.names.terms.get(name))?.into(),
            None => GraphNameRef::DefaultGraph,
        };
        Some(QuadRef::new(as_node(subject)?, predicate, object, graph))
    }

    /// The subject, predicate and object where they are IRIs.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// # let plan = kb.plan("INSERT DATA { :ann a :Staff }", &PlanOptions::new(), &Control::new())?;
    /// let fact = plan.added().next().unwrap(); // :ann a :Staff
    /// assert_eq!(fact.iris()[0], Some("http://example.org/ann"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn iris(&self) -> [Option<&'a str>; 3] {
        self.ids().map(|id| self.names.terms.iri(id))
    }

    /// The fact in Manchester syntax, with prefixed names.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// # let plan = kb.plan("INSERT DATA { :ann a :Staff }", &PlanOptions::new(), &Control::new())?;
    /// let fact = plan.added().next().unwrap(); // :ann a :Staff
    /// assert_eq!(fact.manchester(), ":ann Type :Staff");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn manchester(&self) -> String {
        if let Some(axiom) = self.axiom() {
            return self.names.printer().manchester_axiom(axiom);
        }
        let one_triple = || {
            let [subject, predicate, object] = self.ids().map(|id| self.names.prefixes.term(self.names.terms, id));
            let verb = match self.quad.triple.predicate {
                Id::TYPE => "Type",
                Id::SAME_AS => "SameAs",
                Id::DIFFERENT_FROM => "DifferentFrom",
                _ => &predicate,
            };
            format!("{subject} {verb} {object}")
        };
        self.complex().map_or_else(one_triple, |assertion| self.names.printer().manchester_assertion(assertion))
    }

    pub(crate) fn triple(&self) -> Triple {
        self.quad.triple
    }

    fn ids(&self) -> [Id; 3] {
        [self.quad.triple.subject, self.quad.triple.predicate, self.quad.triple.object]
    }

    pub(crate) fn axiom(&self) -> Option<&'a Axiom> {
        self.names.schema?.axioms.get(&self.quad.triple)
    }

    fn complex(&self) -> Option<&'a Assertion> {
        self.names.complex?.get(&self.quad.triple)
    }
}

fn as_node(term: TermRef<'_>) -> Option<NamedOrBlankNodeRef<'_>> {
    match term {
        TermRef::NamedNode(iri) => Some(iri.into()),
        TermRef::BlankNode(node) => Some(node.into()),
        _ => None,
    }
}

impl fmt::Display for Fact<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Names { terms, prefixes, .. } = self.names;
        match self.complex() {
            Some(assertion) if f.alternate() => {
                return f.write_str(&self.names.printer().functional_assertion(assertion));
            }
            Some(assertion) => return f.write_str(&self.names.printer().brief_assertion(assertion)),
            None if self.axiom().is_some() => return f.write_str(&self.manchester()),
            None => {}
        }
        let triple = prefixes.triple(terms, self.quad.triple);
        match self.quad.graph {
            Some(graph) => write!(f, "GRAPH {} {{ {triple} }}", prefixes.term(terms, graph)),
            None => f.write_str(&triple),
        }
    }
}

impl fmt::Debug for Fact<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Fact").field(&self.canonical()).finish()
    }
}

impl PartialEq for Fact<'_> {
    fn eq(&self, other: &Self) -> bool {
        if std::ptr::eq(self.names.terms, other.names.terms) {
            self.quad == other.quad
        } else {
            self.canonical() == other.canonical()
        }
    }
}

impl Eq for Fact<'_> {}
