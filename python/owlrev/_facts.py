"""RDF terms and facts."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from . import _native, _rdflib

if TYPE_CHECKING:
    from rdflib.term import Identifier


@dataclass(frozen=True, slots=True)
class Term:
    """An RDF term. `str` gives it in N-Triples syntax, which is safe to put in a request.

    `value` is the IRI, the label of the blank node, or the lexical form of the literal.
    """

    kind: Literal["iri", "blank", "literal"]
    value: str
    datatype: str | None = None
    language: str | None = None

    def __str__(self) -> str:
        return _native.term_text((self.kind, self.value, self.datatype, self.language))

    def to_rdflib(self) -> Identifier:
        """The same term for rdflib, with the lexical form as it is."""
        return _rdflib.node((self.kind, self.value, self.datatype, self.language))


@dataclass(frozen=True, slots=True, repr=False)
class Fact:
    """A triple, or an assertion or axiom that takes several. The terms are then those of its main triple.

    `str` gives it with prefixed names. `canonical` has full IRIs: an N-Triples line without the dot, or else OWL
    functional syntax. Facts are equal if that is.
    """

    subject: Term = field(compare=False)
    predicate: Term = field(compare=False)
    object: Term = field(compare=False)
    graph: Term | None = field(compare=False)
    canonical: str
    _text: str = field(compare=False)

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return f"<Fact {self._text}>"

    def to_rdflib(self) -> tuple[Identifier, Identifier, Identifier]:
        """The triple in rdflib's terms."""
        return self.subject.to_rdflib(), self.predicate.to_rdflib(), self.object.to_rdflib()


def fact_of(data: _native._Fact) -> Fact:
    subject, predicate, value, graph = data["quad"]
    name = None if graph is None else Term(*graph)
    return Fact(Term(*subject), Term(*predicate), Term(*value), name, data["canonical"], data["text"])


def facts_of(data: Iterable[_native._Fact]) -> list[Fact]:
    return [fact_of(fact) for fact in data]


def triple_text(fact: str | Fact | tuple[object, object, object]) -> str:
    """A fact that the user gives, as Turtle."""
    if isinstance(fact, str):
        return fact
    if isinstance(fact, Fact):
        fact = (fact.subject, fact.predicate, fact.object)
    if not isinstance(fact, tuple) or len(fact) != 3:
        raise TypeError(f"a fact is Turtle text, a Fact or a tuple of three terms, not {fact!r}")
    return " ".join(str(term if isinstance(term, Term) else Term(*_rdflib.term(term))) for term in fact)
