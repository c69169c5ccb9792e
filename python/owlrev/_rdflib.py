"""Terms and graphs of rdflib, which is imported only once one is met."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING, TypeGuard

from . import _native
from ._errors import exception

if TYPE_CHECKING:
    from rdflib import Graph
    from rdflib.term import Identifier, Node

    Triple = tuple[Node, Node, Node]

XSD_STRING = "http://www.w3.org/2001/XMLSchema#string"


def is_graph(value: object) -> TypeGuard[Graph]:
    module = sys.modules.get("rdflib")
    return module is not None and isinstance(value, module.Graph)


def term(node: object) -> _native._Term:
    import rdflib

    if isinstance(node, rdflib.URIRef):
        return ("iri", str(node), None, None)
    if isinstance(node, rdflib.BNode):
        return ("blank", str(node), None, None)
    if isinstance(node, rdflib.Literal):
        return ("literal", str(node), None if node.datatype is None else str(node.datatype), node.language)
    raise exception("input", f"{node!r} is no IRI, blank node or literal")


def node(term: _native._Term) -> Identifier:
    import rdflib

    kind, value, datatype, language = term
    if kind == "iri":
        return rdflib.URIRef(value)
    if kind == "blank":
        return rdflib.BNode(value)
    if language is not None or datatype == XSD_STRING:
        return rdflib.Literal(value, lang=language)
    return rdflib.Literal(value, datatype=datatype, normalize=False)


def parts(graph: Graph) -> dict[Node | None, Graph]:
    """The graphs of a dataset by name, with None for the default one."""
    import rdflib

    if not isinstance(graph, rdflib.ConjunctiveGraph):
        return {None: graph}
    # Newer versions of rdflib warn of the older name.
    default: Graph = getattr(graph, "default_graph", None)  # type: ignore[assignment]
    if default is None:
        default = graph.default_context
    named = (part for part in graph.store.contexts() if part.identifier != default.identifier)
    return {None: default} | {part.identifier: part for part in named}


def quads(graph: Graph) -> Iterator[_native._Quad]:
    for name, part in parts(graph).items():
        place = None if name is None else term(name)
        for subject, predicate, value in part:
            yield term(subject), term(predicate), term(value), place


def change(graph: Graph, removed: list[_native._Quad], added: list[_native._Quad]) -> None:
    """Make all of a change, or none if the graph lacks something that it removes."""
    import rdflib

    known = parts(graph)

    def part_of(quad: _native._Quad) -> Graph:
        if quad[3] is None or not isinstance(graph, rdflib.ConjunctiveGraph):
            return known[None]
        return graph.get_context(node(quad[3]))

    removals = [(part_of(quad), triple) for quad in removed for triple in held_forms(part_of(quad), quad)]
    additions = [(part_of(quad), (node(quad[0]), node(quad[1]), node(quad[2]))) for quad in added]
    for part, triple in removals:
        part.remove(triple)
    for part, triple in additions:
        part.add(triple)


def held_forms(graph: Graph, quad: _native._Quad) -> list[Triple]:
    """The ways in which a graph holds a triple. rdflib tells "a" from "a"^^xsd:string, and may have rewritten "01"."""
    import rdflib

    subject, predicate, value = (node(part) for part in quad[:3])
    kind, text, datatype, language = quad[2]
    forms = [value, rdflib.Literal(text, datatype=datatype)] if datatype == XSD_STRING else [value]
    held: list[Triple] = [(subject, predicate, form) for form in forms if (subject, predicate, form) in graph]
    if held:
        return held
    if kind == "literal" and language is None:
        rewritten = (subject, predicate, rdflib.Literal(text, datatype=datatype))
        if rewritten in graph:
            return [rewritten]
    line = " ".join(_native.term_text(part) for part in quad[:3])
    raise exception("stale", f"the plan removes {line}, which the graph does not hold, so the graph was left as it is")
