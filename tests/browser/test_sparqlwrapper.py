"""A real SPARQL client."""

from http import HTTPStatus
from urllib.error import HTTPError

import pytest
from rdflib import Graph, URIRef
from SPARQLWrapper import CSV, GET, JSON, POST, POSTDIRECTLY, URLENCODED, XML, SPARQLWrapper

from conftest import Servers

KB = "[ owl:intersectionOf (:Student :Employee) ] rdfs:subClassOf :Trainee . :ann a :Student, :Employee ."
TOKEN = "a-token-for-this-test"


def run(client: SPARQLWrapper, text: str, result_format: str = JSON) -> object:
    """Send a query or an update, and give the converted reply."""
    client.setReturnFormat(result_format)
    client.setQuery(text)
    return client.queryAndConvert()


@pytest.mark.parametrize("encoding", [URLENCODED, POSTDIRECTLY])
def test_it_updates_and_queries(servers: Servers, encoding: str) -> None:
    """The token goes as a password, and the options as parameters."""
    url = servers.start(KB, TOKEN)
    client = SPARQLWrapper(f"{url}query", f"{url}update")
    client.setCredentials("anyone", TOKEN)
    client.setMethod(POST)
    client.setRequestMethod(encoding)
    run(client, "INSERT DATA { :zoë a :Student, :Employee }")
    with pytest.raises(HTTPError) as tie:
        run(client, "DELETE DATA { :ann a :Trainee }")
    assert tie.value.code == HTTPStatus.CONFLICT
    client.addParameter("protect", "?x a :Student")
    run(client, "DELETE DATA { :ann a :Trainee }")
    client.clearParameter("protect")

    for method in (POST, GET):
        client.setMethod(method)
        assert run(client, "ASK { :ann a :Student }") == {"head": {}, "boolean": True}
        assert run(client, "SELECT ?x { ?x a :Employee }", CSV) == "x\r\nhttp://example.org/zoë\r\n".encode()
        graph = run(client, "CONSTRUCT WHERE { ?x a :Trainee }", XML)
        assert isinstance(graph, Graph)
        assert list(graph.subjects()) == [URIRef("http://example.org/zoë")]
