mod published;
mod reading;
mod requests;

use oxrdfio::{RdfFormat, RdfParser};

use super::{Hints, Ontology, Printer};
use crate::store::{Graph, Prefixes, Terms, Triple};

/// A graph with its reading.
struct Fixture {
    terms: Terms,
    prefixes: Prefixes,
    graph: Graph,
    ontology: Ontology,
}

fn parse(terms: &Terms, format: RdfFormat, text: &[u8]) -> Option<Vec<Triple>> {
    let quads = RdfParser::from_format(format).with_base_iri("http://base/").unwrap().lenient().for_slice(text);
    let intern =
        |q: oxrdf::Quad| Triple::new(terms.intern(&q.subject), terms.intern(&q.predicate), terms.intern(&q.object));
    quads.map(|quad| quad.ok().map(intern)).collect()
}

impl Fixture {
    fn new(turtle: &str) -> Self {
        let mut prefixes = Prefixes::default();
        prefixes.declare("", "http://example.org/");
        prefixes.declare("swrl", crate::store::vocab::SWRL);
        prefixes.declare_standard();
        let mut fixture =
            Self { terms: Terms::default(), prefixes, graph: Graph::default(), ontology: Ontology::default() };
        fixture.graph = fixture.triples(turtle).into_iter().collect();
        fixture.ontology = Ontology::read(&fixture.terms, &fixture.graph, &Hints::default()).unwrap();
        fixture
    }

    fn triples(&self, turtle: &str) -> Vec<Triple> {
        let header: String = self.prefixes.iter().map(|(name, iri)| format!("@prefix {name}: <{iri}> .\n")).collect();
        parse(&self.terms, RdfFormat::Turtle, (header + turtle).as_bytes()).unwrap()
    }

    fn printer(&self) -> Printer<'_> {
        Printer { terms: &self.terms, prefixes: &self.prefixes }
    }

    fn axioms(&self, ontology: &Ontology) -> Vec<String> {
        ontology.axioms.iter().map(|axiom| self.printer().functional_axiom(axiom)).collect()
    }

    /// The axioms and then the assertions, in functional syntax.
    fn statements(&self) -> Vec<String> {
        let assertions = self.graph.iter().filter_map(|triple| self.ontology.assertion(&self.terms, triple));
        let assertions = assertions.map(|assertion| self.printer().functional_assertion(&assertion));
        self.axioms(&self.ontology).into_iter().chain(assertions).collect()
    }
}
