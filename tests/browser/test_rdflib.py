"""rdflib's stores, with their defaults."""

from rdflib import RDF, Dataset, Graph, Literal, Namespace
from rdflib.graph import DATASET_DEFAULT_GRAPH_ID
from rdflib.plugins.stores.sparqlstore import SPARQLStore, SPARQLUpdateStore

from conftest import Servers

EX = Namespace("http://example.org/")
KB = ":Manager rdfs:subClassOf :Employee . :ann a :Manager ."


def test_the_reading_store_sees_what_is_entailed(servers: Servers) -> None:
    url = f"{servers.start(KB)}sparql"
    for graph in (Graph(SPARQLStore(url)), Graph(SPARQLStore(url), DATASET_DEFAULT_GRAPH_ID)):
        assert list(graph.subjects(RDF.type, EX.Employee)) == [EX.ann]
        assert [row[0] for row in graph.query("SELECT ?x { ?x a <http://example.org/Employee> }")] == [EX.ann]
        assert (EX.ann, RDF.type, EX.Employee) in graph
        assert len(graph) >= 3
    assert Dataset(SPARQLStore(url)).query("ASK { ?x a <http://example.org/Employee> }").askAnswer


def test_the_updating_store_adds_and_removes(servers: Servers) -> None:
    url = f"{servers.start(KB)}sparql"
    graph = Graph(SPARQLUpdateStore(url, url), DATASET_DEFAULT_GRAPH_ID)
    graph.add((EX.bob, RDF.type, EX.Manager))
    graph.addN([(EX.cat, RDF.type, EX.Manager, graph)])
    graph.update("INSERT { ?x <http://example.org/rank> 1 } WHERE { ?x a <http://example.org/Employee> }")
    assert set(graph.subjects(EX.rank, Literal(1))) == {EX.ann, EX.bob, EX.cat}
    graph.remove((EX.ann, RDF.type, EX.Employee))
    graph.update("DELETE WHERE { <http://example.org/bob> a <http://example.org/Employee> . ?x ?p 1 }")
    assert list(graph.subjects(RDF.type, EX.Manager)) == [EX.cat]
