"""An ontology with its data."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Literal, TypeVar

from . import _native
from ._answers import Answer, Check, Coherence, Explanation, justification_of
from ._errors import exception, warn
from ._facts import Fact, Term, facts_of, triple_text
from ._plan import Plan, Progress
from ._sources import Text, native_sources

if TYPE_CHECKING:
    from rdflib import Graph

AnyPath = str | os.PathLike[str]
AnyFact = str | Fact | tuple[object, object, object]
Entailment = Literal["owl", "rdfs", "none"]
Revise = Literal["assertions", "schema", "all"]
Ties = Literal["fail", "first", "meet"]
PathKey = TypeVar("PathKey", bound=AnyPath)


class KnowledgeBase:
    """The union of some files, texts and rdflib graphs, and of the local files that they import.

    Only `apply` changes it, and only `save` writes. Any number of threads may ask and plan at once.

    Long calls release the GIL and stop on Ctrl-C. `timeout` is in seconds, and ends one with `LimitError`.
    `progress(stage, done, total)` is called on the caller's thread, at most 20 times a second.

    Keyword arguments are the command's flags, with `_` for `-`. The prefixes of the knowledge base work undeclared.
    """

    def __init__(
        self,
        *sources: AnyPath | Text | Graph,
        format: str | None = None,
        catalogs: Iterable[AnyPath] = (),
        ignore_missing_imports: bool = False,
        ignore_unsupported: bool = False,
        unique_names: bool = False,
        timeout: float | None = None,
        progress: Progress | None = None,
    ) -> None:
        """Load the sources. A graph is copied. `format` is that of the files, whatever their names."""
        opening = {
            "format": format,
            "catalogs": [catalogs] if isinstance(catalogs, str | os.PathLike) else list(catalogs),
            "ignore_missing_imports": ignore_missing_imports,
            "ignore_unsupported": ignore_unsupported,
            "unique_names": unique_names,
        }
        self._native = _native.KnowledgeBase(native_sources(sources), opening, (timeout, progress))
        self._files = {Path(name).resolve() for name in self._native.documents()}
        warn(self._native.warnings())

    def __len__(self) -> int:
        """The number of distinct triples."""
        return self._native.size()

    def __repr__(self) -> str:
        return f"<KnowledgeBase of {len(self)} triples>"

    def plan(
        self,
        update: str | os.PathLike[str],
        *,
        semantics: str | None = None,
        ties: Ties | None = None,
        keep_implied: bool = False,
        protect: str | Iterable[str] | None = None,
        revise: Revise | None = None,
        entailment: Entailment | None = None,
        trust: Mapping[PathKey, float] | None = None,
        priority_by: str | None = None,
        insert_priority: str | float | None = None,
        delete: str | Iterable[str] | None = None,
        insert: str | Iterable[str] | None = None,
        weights: tuple[float, float] | None = None,
        limit: int | None = None,
        timeout: float | None = None,
        progress: Progress | None = None,
    ) -> Plan:
        """Work out what a SPARQL Update would do, given as text or as a `Path`. A tie or a refusal is a plan too.

        `semantics` is "query-driven" by default. `ties` may be "first" or "meet"; otherwise they are left as choices,
        each with at most `limit` options (100). `keep_implied` adds what would only be lost by the way. `protect` has
        triple patterns that are never removed. `revise` lets axioms go too. `entailment` is what WHERE matches.
        `trust` ranks files, `priority_by` names an annotation that ranks assertions, and `insert_priority` ranks new
        ones. `delete` and `insert` replace the criteria of the semantics. `weights` are those of a successful deletion
        and insertion.
        """
        settings: dict[str, object] = {
            "semantics": semantics,
            "ties": ties,
            "keep_implied": keep_implied,
            "protect": protect,
            "revise": revise,
            "entailment": entailment,
            "trust": trust,
            "priority_by": priority_by,
            "insert_priority": insert_priority,
            "delete": delete,
            "insert": insert,
            "weights": weights,
            "limit": checked_limit(limit),
        }
        return Plan(self._native.plan(update, settings, (timeout, progress)))

    def repair(
        self,
        *,
        coherent: bool = False,
        semantics: str | None = None,
        ties: Ties | None = None,
        keep_implied: bool = False,
        protect: str | Iterable[str] | None = None,
        revise: Revise | None = None,
        trust: Mapping[PathKey, float] | None = None,
        priority_by: str | None = None,
        delete: str | Iterable[str] | None = None,
        limit: int | None = None,
        timeout: float | None = None,
        progress: Progress | None = None,
    ) -> Plan:
        """Plan what to remove so that it is consistent, and with `coherent` so that no class is unsatisfiable.

        `semantics` is "maxichoice" by default. The other arguments are those of `plan`.
        """
        settings: dict[str, object] = {
            "coherent": coherent,
            "semantics": semantics,
            "ties": ties,
            "keep_implied": keep_implied,
            "protect": protect,
            "revise": revise,
            "trust": trust,
            "priority_by": priority_by,
            "delete": delete,
            "limit": checked_limit(limit),
        }
        return Plan(self._native.repair(settings, (timeout, progress)))

    def apply(self, plan: Plan) -> None:
        """Make the change in memory. It raises `PlanError` unless the plan is ready, and made for the present state."""
        if not isinstance(plan, Plan):
            raise TypeError(f"apply takes the result of plan or repair, not {type(plan).__name__}")
        self._native.apply(plan._native)

    def save(
        self,
        path: AnyPath,
        *,
        format: str | None = None,
        undo: AnyPath | None = None,
        timeout: float | None = None,
        progress: Progress | None = None,
    ) -> list[Path]:
        """Write all of it to one file, by default in the format of its extension. Gives the files that were written.

        `undo` gets an update that restores the loaded state under `semantics="plain"`. Both are written, or neither.
        """
        return self._save(Path(path), format, None, undo, (timeout, progress))

    def save_in_place(
        self,
        *,
        into: AnyPath | None = None,
        undo: AnyPath | None = None,
        timeout: float | None = None,
        progress: Progress | None = None,
    ) -> list[Path]:
        """Write the changes to the loaded files, all or none, and leave their other text as it is. Gives those files.

        Insertions go to `into`, by default to the file that describes their subject. `undo` is as for `save`.
        """
        return self._save(None, None, into, undo, (timeout, progress))

    def serialize(
        self, format: str = "turtle", *, timeout: float | None = None, progress: Progress | None = None
    ) -> bytes:
        """The bytes that `save` would write. They are UTF-8, unless it edits a source in another encoding."""
        text, notices = self._native.serialize(format, (timeout, progress))
        warn(notices)
        return text

    def check(self, *, timeout: float | None = None, progress: Progress | None = None) -> Check:
        """Whether it is consistent under OWL 2 DL, and what that reading ignores."""
        found = self._native.check((timeout, progress))
        warn(found["warnings"])
        conflict = None if found["conflict"] is None else justification_of(found["conflict"])
        ignored = facts_of(found["ignored"])
        same = facts_of(found["inferred_same"])
        return Check(found["consistent"], conflict, found["mend"], ignored, found["dormant"], same)

    def coherence(self, *, timeout: float | None = None, progress: Progress | None = None) -> Coherence:
        """Find the unsatisfiable classes and the empty properties."""
        return Coherence(*self._native.coherence((timeout, progress)))

    def entails(
        self, fact: AnyFact, *more: AnyFact, timeout: float | None = None, progress: Progress | None = None
    ) -> bool:
        """Whether every fact follows. Each is a Turtle triple, a `Fact`, or a tuple of three terms, rdflib's too."""
        entailed, warnings = self._native.entails([*map(triple_text, (fact, *more))], (timeout, progress))
        warn(warnings)
        return entailed

    def explain(
        self,
        fact: AnyFact,
        *more: AnyFact,
        limit: int | None = 100,
        timeout: float | None = None,
        progress: Progress | None = None,
    ) -> Explanation:
        """The justifications of a fact or an axiom, given as for `entails`. For several, their root justifications."""
        return self._explain([*map(triple_text, (fact, *more))], limit, (timeout, progress))

    def explain_inconsistency(
        self, *, limit: int | None = 100, timeout: float | None = None, progress: Progress | None = None
    ) -> Explanation:
        """The minimal conflicts."""
        return self._explain("inconsistency", limit, (timeout, progress))

    def explain_unsatisfiable(
        self, *, limit: int | None = 100, timeout: float | None = None, progress: Progress | None = None
    ) -> Explanation:
        """The justifications of the root unsatisfiable classes: one for each, and then the others."""
        return self._explain("unsatisfiable", limit, (timeout, progress))

    def query(
        self,
        query: str | os.PathLike[str],
        *,
        entailment: Entailment = "owl",
        timeout: float | None = None,
        progress: Progress | None = None,
    ) -> Answer:
        """Answer a SPARQL 1.1 query, given as text or as a `Path`."""
        found = self._native.query(query, entailment, (timeout, progress))
        warn(found["warnings"])
        rows = [tuple(None if term is None else Term(*term) for term in row) for row in found["rows"]]
        return Answer(found["variables"], rows, found["boolean"])

    def _explain(
        self, question: Literal["inconsistency", "unsatisfiable"] | list[str], limit: int | None, watch: _native._Watch
    ) -> Explanation:
        found, complete, warnings = self._native.explain(question, checked_limit(limit), watch)
        warn(warnings, depth=2)
        return Explanation([justification_of(data) for data in found], complete)

    def _save(
        self, path: Path | None, format: str | None, into: AnyPath | None, undo: AnyPath | None, watch: _native._Watch
    ) -> list[Path]:
        if undo is not None and Path(undo).resolve() in {*self._files, path and path.resolve()}:
            raise exception("usage", f"{undo} holds the knowledge base, and would be overwritten by the undo file")
        written, notices = self._native.save({"path": path, "format": format, "into": into, "undo": undo}, watch)
        warn(notices, depth=2)
        return written


def checked_limit(limit: int | None) -> int | None:
    if limit is not None and limit < 1:
        raise exception("usage", f"limit must be at least 1, not {limit}")
    return limit
