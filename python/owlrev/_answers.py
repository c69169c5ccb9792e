"""What questions give."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from typing import TYPE_CHECKING

from ._facts import Fact, Term, facts_of

if TYPE_CHECKING:
    import pandas

    from . import _native

XSD = "http://www.w3.org/2001/XMLSchema#"
INTEGERS = {"integer", "long", "int", "short", "byte"}
INTEGERS |= {"nonNegativeInteger", "positiveInteger", "nonPositiveInteger", "negativeInteger"}
INTEGERS |= {"unsignedLong", "unsignedInt", "unsignedShort", "unsignedByte"}
BOOLEANS = {"true": True, "1": True, "false": False, "0": False}


@dataclass(frozen=True)
class Justification:
    """A minimal set of assertions and axioms with a consequence. `str` gives it as the command does.

    `conclusion` is None for a conflict. The axioms are in Manchester syntax, in the order of the argument.
    """

    conclusion: str | None
    assertions: list[Fact]
    axioms: list[str]
    _text: str

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return f"<Justification of {self.conclusion or 'a conflict'}: {self.assertions} by {self.axioms}>"


def justification_of(data: _native._Justification) -> Justification:
    return Justification(data["conclusion"], facts_of(data["assertions"]), data["axioms"], data["text"])


@dataclass(frozen=True)
class Explanation:
    """Justifications, to iterate or index. There are none if there is nothing to explain.

    `complete` is false if the limit ended the search.
    """

    justifications: list[Justification]
    complete: bool

    def __iter__(self) -> Iterator[Justification]:
        return iter(self.justifications)

    def __len__(self) -> int:
        return len(self.justifications)

    def __getitem__(self, position: int) -> Justification:
        return self.justifications[position]


@dataclass(frozen=True)
class Check:
    """The state of a knowledge base under OWL 2 DL. It is true if that is consistent.

    `conflict` is one minimal conflict, and `mend` an update for `semantics="plain"` that ends it by correcting a value.
    `ignored` has the triples with no logical meaning, `dormant` the axioms outside OWL 2 DL that nothing wakes, and
    `inferred_same` the owl:sameAs facts that are inferred and not asserted.
    """

    consistent: bool
    conflict: Justification | None
    mend: str | None
    ignored: list[Fact]
    dormant: list[str]
    inferred_same: list[Fact]

    def __bool__(self) -> bool:
        return self.consistent


@dataclass(frozen=True)
class Coherence:
    """The classes and properties that can have no member, in N-Triples syntax. It is true if no class is such.

    `roots` are the unsatisfiable classes that do not merely inherit it. Mend those first.
    """

    unsatisfiable: list[str]
    roots: list[str]
    empty_properties: list[str]

    def __bool__(self) -> bool:
        return not self.unsatisfiable


@dataclass(frozen=True, repr=False)
class Answer:
    """The rows that answer a query, to iterate or index. An unbound variable is None.

    CONSTRUCT and DESCRIBE have a row for each triple. The answer is true if an ASK holds, or if there are rows.
    """

    variables: list[str]
    rows: list[tuple[Term | None, ...]]
    _boolean: bool | None

    def __iter__(self) -> Iterator[tuple[Term | None, ...]]:
        return iter(self.rows)

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, position: int) -> tuple[Term | None, ...]:
        return self.rows[position]

    def __bool__(self) -> bool:
        return bool(self.rows) if self._boolean is None else self._boolean

    def __repr__(self) -> str:
        if self._boolean is not None:
            return f"<Answer {self._boolean}>"
        return f"<Answer of {len(self.rows)} rows with {self.variables}>"

    def to_pandas(self) -> pandas.DataFrame:
        """A column for each variable, or for ASK one called `boolean`.

        Numbers and booleans become Python's, and a blank node `_:label`. Any other term gives its `value`.
        """
        import pandas

        if self._boolean is not None:
            return pandas.DataFrame({"boolean": [self._boolean]})
        columns = ([cell(row[at]) for row in self.rows] for at in range(len(self.variables)))
        return pandas.DataFrame({name: column_of(cells) for name, cells in zip(self.variables, columns, strict=True)})


def column_of(cells: list[object]) -> pandas.Series:
    """Left to itself, pandas would make floats of whole numbers beside a missing one."""
    import pandas

    kinds = {type(value) for value in cells if value is not None}
    if kinds == {int} and all(abs(value) < 2**63 for value in cells if isinstance(value, int)):
        return pandas.Series(cells, dtype="Int64")
    if kinds == {bool}:
        return pandas.Series(cells, dtype="boolean")
    return pandas.Series(cells) if kinds in ({float}, {str}) else pandas.Series(cells, dtype=object)


def cell(term: Term | None) -> object:
    if term is None:
        return None
    if term.kind == "blank":
        return f"_:{term.value}"
    datatype = (term.datatype or "").removeprefix(XSD)
    # An ill-typed literal stays text.
    with suppress(ValueError, InvalidOperation):
        if datatype in INTEGERS:
            return int(term.value)
        if datatype in ("double", "float"):
            return float(term.value)
        if datatype == "decimal":
            return Decimal(term.value)
    return BOOLEANS.get(term.value, term.value) if datatype == "boolean" else term.value
