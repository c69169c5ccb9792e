"""SPARQL Update that respects OWL 2 DL and RDFS entailment.

Open a `KnowledgeBase`, plan a request, settle what the `Plan` leaves open, apply it, and save.
"""

from ._answers import Answer, Check, Coherence, Explanation, Justification
from ._errors import (
    Error,
    InconsistentError,
    InputError,
    LimitError,
    OwlrevWarning,
    ParseError,
    PlanError,
    UnsupportedError,
    UsageError,
)
from ._facts import Fact, Term
from ._knowledge_base import KnowledgeBase
from ._native import VERSION as _VERSION
from ._plan import Choice, Option, Plan, Reason, Refusal
from ._sources import Text

__version__ = _VERSION

__all__ = [
    "Answer",
    "Check",
    "Choice",
    "Coherence",
    "Error",
    "Explanation",
    "Fact",
    "InconsistentError",
    "InputError",
    "Justification",
    "KnowledgeBase",
    "LimitError",
    "Option",
    "OwlrevWarning",
    "ParseError",
    "Plan",
    "PlanError",
    "Reason",
    "Refusal",
    "Term",
    "Text",
    "UnsupportedError",
    "UsageError",
]
