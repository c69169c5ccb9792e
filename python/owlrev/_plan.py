"""What a request would do, and the choices that it leaves open."""

from __future__ import annotations

import json
import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from . import _native, _notebook, _rdflib
from ._answers import Justification, justification_of
from ._errors import exception
from ._facts import Fact, fact_of, facts_of

if TYPE_CHECKING:
    from rdflib import Graph

Progress = Callable[[str, int, int | None], object]


class Refusal(NamedTuple):
    """Why a request cannot be carried out: a fixed word such as `protected`, and a message for people."""

    reason: str
    message: str


@dataclass(frozen=True)
class Option:
    """One way to settle a choice. Its lists are as those of `Plan`, and hold what it does beyond the shared change."""

    choice: int
    number: int
    removed: list[Fact]
    added: list[Fact]
    still_entailed: list[Fact] = field(repr=False)
    not_inserted: list[Fact] = field(repr=False)
    kept: list[Fact] = field(repr=False)
    lost_subsumptions: list[Fact] | None = field(repr=False)
    _plan: _native.Plan = field(repr=False)

    def losses(self, *, timeout: float | None = None, progress: Progress | None = None) -> list[Fact]:
        """The facts that stop being entailed with it, where another option of its open choice would keep them."""
        return facts_of(self._plan.losses((self.choice, self.number), (timeout, progress)))


@dataclass(frozen=True)
class Choice:
    """Equally good ways to carry out one part of a request. Numbers count from 1, as they display.

    `complete` is false if the plan's `limit` cut the list. `chosen` is the option that was taken, if any.
    """

    number: int
    options: list[Option]
    complete: bool
    chosen: Option | None


@dataclass(frozen=True)
class Reason:
    """Why some assertions cannot all stay, or why one is added unasked.

    They entail `fact`, which is to be deleted, or they conflict, or `rule` makes them a side effect of `fact`.
    """

    kind: Literal["entails", "conflict", "side-effect"]
    assertions: list[Fact]
    fact: Fact | None
    rule: str | None
    _plan: _native.Plan = field(repr=False)
    _position: int = field(repr=False)

    def explain(self, *, timeout: float | None = None, progress: Progress | None = None) -> Justification:
        """The same with the axioms that link the assertions. Ask before the plan is applied."""
        return justification_of(self._plan.explain(self._position, (timeout, progress)))


class Plan:
    """The net change that a request would make. `KnowledgeBase.plan` and `repair` make one.

    An outcome is the shared change plus one option of each choice. A plan prints as a diff, and shows as one in a
    notebook, with the losses that are found in about a second.
    """

    def __init__(self, native: _native.Plan) -> None:
        self._native = native

    @property
    def status(self) -> Literal["ready", "tie", "refused", "unproven"]:
        """Only a ready plan can be applied. An unproven one holds the best change that was found in the time."""
        return self._native.status()

    @property
    def refusal(self) -> Refusal | None:
        """Why the request is refused, if it is."""
        refusal = self._native.refusal()
        return None if refusal is None else Refusal(*refusal)

    @property
    def warnings(self) -> list[str]:
        """What may not have been intended, such as a misspelt name."""
        return self._native.warnings()

    @property
    def removed(self) -> list[Fact]:
        """What every remaining outcome removes."""
        return facts_of(self._native.removed())

    @property
    def added(self) -> list[Fact]:
        """What every remaining outcome adds."""
        return facts_of(self._native.added())

    @property
    def still_entailed(self) -> list[Fact]:
        """The facts to delete that every remaining outcome still entails."""
        return facts_of(self._native.still_entailed())

    @property
    def not_inserted(self) -> list[Fact]:
        """The facts to insert that every remaining outcome leaves out."""
        return facts_of(self._native.not_inserted())

    @property
    def kept(self) -> list[Fact]:
        """The facts that `keep_implied` saves. Some are added, and the rest follow from those."""
        return facts_of(self._native.kept())

    @property
    def lost_subsumptions(self) -> list[Fact] | None:
        """Those that a settled revision of the schema loses. None for other plans, or if counting would take long."""
        return optional_facts(self._native.lost_subsumptions())

    @cached_property
    def reasons(self) -> list[Reason]:
        """Why assertions are removed, left out or added unasked, in the shared change and in the options."""
        return [self._reason(position, data) for position, data in enumerate(self._native.reasons())]

    @cached_property
    def choices(self) -> list[Choice]:
        """The independent choices, settled or not."""
        return [self._choice(number, data) for number, data in enumerate(self._native.choices(), 1)]

    @property
    def outcomes(self) -> int:
        """How many outcomes remain. It is a lower bound if some choice is not complete."""
        if self.status == "refused":
            return 0
        return math.prod(len(choice.options) for choice in self.choices if choice.chosen is None)

    def losses(self, *, timeout: float | None = None, progress: Progress | None = None) -> list[Fact]:
        """All other facts that no remaining outcome entails any more, the most telling first.

        It is for the OWL semantics. Ask before the plan is applied.
        """
        return facts_of(self._native.losses(None, (timeout, progress)))

    def choose(self, pick: Option | Callable[[Choice], Option | None]) -> None:
        """Take an option, or let a function take one of each open choice. By giving None it leaves that one open.

        Nothing is settled until the function has seen every choice.
        """
        picks = [pick(choice) for choice in self.choices if choice.chosen is None] if callable(pick) else [pick]
        options = [option for option in picks if option is not None]
        for option in options:
            if not isinstance(option, Option):
                raise TypeError(f"choose takes one of choice.options, not {option!r}")
            if option._plan is not self._native:
                raise exception("usage", "the option belongs to another plan")
        for option in options:
            self._native.choose(option.choice, option.number)
        self.__dict__.pop("choices", None)

    def accept_best(self) -> None:
        """Allow applying a change that is valid but not proven to be the best."""
        self._native.accept_best()

    def apply_to(self, graph: Graph) -> None:
        """Make the change in an rdflib graph or dataset. Call it before `KnowledgeBase.apply`.

        If the graph lacks a triple that the plan removes, it raises `PlanError` and changes nothing.
        """
        if not _rdflib.is_graph(graph):
            raise TypeError(f"apply_to takes an rdflib graph, not {type(graph).__name__}")
        _rdflib.change(graph, *self._native.changed_quads())

    def to_dict(self) -> dict[str, Any]:
        """The report that `owlrev update --json` prints."""
        report: dict[str, Any] = json.loads(self._native.json())
        return report

    def __str__(self) -> str:
        return "\nwarning: ".join([self._native.text(), *self.warnings])

    def __repr__(self) -> str:
        return f"<Plan {self.status}>"

    def _repr_html_(self) -> str:
        return _notebook.diff(str(self))

    def _reason(self, position: int, data: _native._Reason) -> Reason:
        fact = None if data["fact"] is None else fact_of(data["fact"])
        return Reason(data["kind"], facts_of(data["assertions"]), fact, data["rule"], self._native, position)

    def _choice(self, number: int, data: _native._Choice) -> Choice:
        options = [self._option(number, place, option) for place, option in enumerate(data["options"], 1)]
        chosen = None if data["chosen"] is None else options[data["chosen"] - 1]
        return Choice(number, options, data["complete"], chosen)

    def _option(self, choice: int, number: int, data: _native._Option) -> Option:
        return Option(
            choice,
            number,
            facts_of(data["removed"]),
            facts_of(data["added"]),
            facts_of(data["still_entailed"]),
            facts_of(data["not_inserted"]),
            facts_of(data["kept"]),
            optional_facts(data["lost_subsumptions"]),
            self._native,
        )


def optional_facts(data: list[_native._Fact] | None) -> list[Fact] | None:
    return None if data is None else facts_of(data)
