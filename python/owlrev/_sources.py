"""What a knowledge base is opened from."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from . import _native, _rdflib
from ._errors import InputError, exception

if TYPE_CHECKING:
    from rdflib import Graph

PREFIX_NAME = re.compile(r"([A-Za-z]([A-Za-z0-9_.-]*[A-Za-z0-9_-])?)?")


@dataclass(frozen=True)
class Text:
    """A document in memory. `name` stands for it in messages. Its imports are never looked for on disk."""

    text: str
    format: str = "turtle"
    name: str = "<text>"


def native_sources(sources: Sequence[object]) -> list[_native._Source]:
    documents: list[_native._Source] = []
    graphs = []
    for source in sources:
        if isinstance(source, Text):
            documents.append((source.name, source.text, source.format))
        elif isinstance(source, str) and "\n" in source and not os.path.exists(source):  # noqa: PTH110
            raise exception("usage", "a string is the path of a file; give a document as owlrev.Text(...)")
        elif isinstance(source, str | os.PathLike):
            documents.append(source)
        elif _rdflib.is_graph(source):
            graphs.append(source)
        else:
            raise TypeError(f"a source is a path, an owlrev.Text or an rdflib graph, not {type(source).__name__}")
    if not graphs:
        return documents
    # Blank nodes keep their labels only in the first document, and are shared only within one.
    quads = [quad for graph in graphs for quad in _rdflib.quads(graph)]
    return [("<rdflib>", quads), *documents, ("<rdflib prefixes>", "".join(map(prefix_lines, graphs)), "turtle")]


def prefix_lines(graph: Graph) -> str:
    """rdflib binds anything. What Turtle cannot declare, no request could use."""
    import rdflib

    # Messages list the first prefixes, which should be the user's own.
    stock = set(rdflib.Graph().namespaces())
    lines = []
    for name, namespace in sorted(graph.namespaces(), key=lambda binding: binding in stock):
        try:
            iri = _native.term_text(("iri", str(namespace), None, None))
        except InputError:
            continue
        if PREFIX_NAME.fullmatch(name):
            lines.append(f"@prefix {name}: {iri} .\n")
    return "".join(lines)
