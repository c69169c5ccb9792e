from decimal import Decimal

import pandas
import pytest
from rdflib import OWL, RDF, XSD, BNode, Dataset, Graph, Literal, Namespace, URIRef
from rdflib.compare import isomorphic

import owlrev
from owlrev import KnowledgeBase, Text

EX = Namespace("http://example.org/")
PREFIXES = f"@prefix : <{EX}> . @prefix owl: <{OWL}> . @prefix rdf: <{RDF}> . @prefix xsd: <{XSD}> .\n"


def in_step(graph, update, **settings):
    """Apply a plan to the graph and to its knowledge base, which must then hold the same."""
    kb = KnowledgeBase(graph, ignore_missing_imports=True)
    plan = kb.plan(update, ties="first", **settings)
    assert plan.removed
    plan.apply_to(graph)
    kb.apply(plan)
    assert len(graph) == len(kb)
    return kb


def test_a_longer_assertion_goes_with_its_blank_nodes_and_annotations():
    graph = Graph().parse(
        data=PREFIXES
        + """:A a owl:Class . :B a owl:Class . :note a owl:AnnotationProperty .
        :x a :A, [ a owl:Class ; owl:intersectionOf (:A :B) ] ; :note [ :note "stays" ] .
        [] a owl:Axiom ; owl:annotatedSource :x ; owl:annotatedProperty rdf:type ;
           owl:annotatedTarget :A ; :note "goes" ."""
    )
    kb = in_step(graph, "DELETE DATA { :x a :A }", keep_implied=True)
    assert isomorphic(graph, Graph().parse(data=kb.serialize("ntriples"), format="nt"))
    assert set(graph.objects(EX.x, RDF.type)) == {EX.B}
    assert (len(graph), (None, None, Literal("goes")) in graph) == (6, False)


def test_terms_come_back_as_they_went_in():
    values = [
        Literal('a "b"\n\\ \x00 \U0001f989'),
        Literal("x", lang="en-GB"),
        Literal("01", datatype=XSD.integer, normalize=False),
        Literal("1", datatype=XSD.integer),
        Literal("x", datatype=EX.own),
        BNode(),
        URIRef("http://example.org/é"),
    ]
    graph = Graph()
    for value in values:
        graph.add((EX.x, EX.p, value))
    kb = KnowledgeBase(graph)
    plan = kb.plan("DELETE WHERE { ?s ?p ?o }", semantics="plain")
    assert {fact.to_rdflib() for fact in plan.removed} == set(graph)
    for (term,) in kb.query("SELECT ?o { ?s ?p ?o FILTER(!isBlank(?o)) }", entailment="none"):
        assert kb.query(f"ASK {{ ?s ?p {term} }}", entailment="none")
    graph.add((EX.x, EX.p, Literal("typed", datatype=XSD.string))).add((EX.x, EX.p, Literal("typed")))
    in_step(graph, "DELETE WHERE { ?s ?p ?o }", semantics="plain")
    assert len(graph) == 0


def test_a_graph_that_differs_is_left_alone():
    graph = Graph().parse("ontologies/trainee.ttl")
    plan = KnowledgeBase(graph).plan("DELETE DATA { :john a :StudentTrainee }")
    graph.remove((EX.john, RDF.type, EX.Student))
    before = set(graph)
    with pytest.raises(owlrev.PlanError, match="Student"):
        plan.apply_to(graph)
    assert set(graph) == before


def test_a_dataset_keeps_its_graphs_beside_a_schema_in_a_file():
    data = Dataset()
    data.graph(EX.g).add((EX.cy, RDF.type, EX.Manager))
    data.add((EX.cy, RDF.type, EX.Manager))
    data.graph(EX.h).add((EX.di, RDF.type, EX.Manager))
    kb = KnowledgeBase("ontologies/managers.ttl", data)
    assert kb.entails((EX.cy, RDF.type, EX.Person))
    kb.plan("DELETE { :cy a :Person } INSERT { GRAPH :new { :ed a :Student } } WHERE {}").apply_to(data)
    assert set(data.quads()) == {(EX.di, RDF.type, EX.Manager, EX.h), (EX.ed, RDF.type, EX.Student, EX.new)}


@pytest.mark.parametrize("subject", [URIRef("http://example.org/a> <b"), BNode("a b"), Literal("a")])
def test_what_is_no_rdf_is_refused(subject):
    graph = Graph().add((subject, EX.p, EX.o))
    with pytest.raises(owlrev.InputError):
        KnowledgeBase(graph)


def test_real_ontologies_stay_in_step(shared):
    wine = Graph().parse(shared / "wine/wine.rdf").parse(shared / "wine/food.rdf")
    wine.bind("vin", "http://www.w3.org/2002/03owlt/miscellaneous/consistent001#")
    kb = in_step(wine, "DELETE DATA { vin:ChateauMargaux a vin:RedWine }", keep_implied=True)
    for base in (kb, KnowledgeBase(wine)):
        assert base.entails("vin:ChateauMargaux a vin:FrenchWine")
        assert not base.entails("vin:ChateauMargaux a vin:RedWine")
    uberon = Graph().parse(shared / "field/obo/uberon_fragment.owl")
    parent = "obo:UBERON_0001049 rdfs:subClassOf obo:UBERON_0000490"
    assert KnowledgeBase(uberon).entails(parent)
    in_step(uberon, f"DELETE DATA {{ {parent} }}", revise="schema")
    assert not KnowledgeBase(uberon).entails(parent)


def test_a_data_frame_has_exact_values():
    data = ':a :n 9007199254740993 ; :d 0.10 ; :b true ; :s "=1" . :b :d "x"^^xsd:decimal ; :f 1e0 .'
    kb = KnowledgeBase(Text(PREFIXES + data))
    optional = " ".join(f"OPTIONAL {{ ?x :{name} ?{name} }}" for name in "nbsf")
    answer = kb.query(f"SELECT ?x ?n ?d ?b ?s ?f {{ ?x :d ?d {optional} }} ORDER BY ?x", entailment="none")
    frame = answer.to_pandas()
    assert list(frame.columns) == answer.variables == list("xndbsf")
    assert frame.loc[0, list("xndbs")].tolist() == [str(EX.a), 9007199254740993, Decimal("0.10"), True, "=1"]
    assert (frame.d[1], frame.f[1], pandas.isna(frame.n[1]), answer[1][1]) == ("x", 1.0, True, None)
    assert list(kb.query("SELECT ?x { ?x :n 0 }", entailment="none").to_pandas().columns) == ["x"]
    assert kb.query("ASK { ?x :n 0 }", entailment="none").to_pandas().boolean.tolist() == [False]
