"""Exceptions and warnings."""

import warnings
from collections.abc import Iterable


class Error(Exception):
    """A call gave no answer. A tie or a refusal is an answer, and so a plan.

    `reason` is a fixed word, as in the command's JSON. `file`, `line` and `column` are None where they are not known.
    Lines and columns count from 1.
    """

    reason: str = ""
    file: str | None = None
    line: int | None = None
    column: int | None = None


class InputError(Error):
    """A file that cannot be read or written, or input that cannot be used, such as a missing import."""


class ParseError(InputError):
    """A document, a request or a fact that does not parse."""


class UnsupportedError(InputError):
    """Axioms outside OWL 2 DL can bear on the answer."""


class UsageError(Error, ValueError):
    """Arguments that make no sense as given."""


class InconsistentError(Error):
    """A question was put to an inconsistent knowledge base, which entails everything."""


class PlanError(Error):
    """A plan cannot be used: it is refused, tied or unproven, or the data has changed since it was made."""


class LimitError(Error):
    """The time-out or a size limit was reached, so the answer is unknown."""


class OwlrevWarning(UserWarning):
    """Something to know about an answer, such as a misspelt name or an import that was skipped."""


CLASSES: dict[str, type[Error]] = {
    "syntax": ParseError,
    "io": InputError,
    "input": InputError,
    "unsupported": UnsupportedError,
    "usage": UsageError,
    "inconsistent": InconsistentError,
    "not-ready": PlanError,
    "stale": PlanError,
    "limit": LimitError,
    "timeout": LimitError,
}

# Tracebacks then show the names by which they are caught.
for public in (Error, OwlrevWarning, *CLASSES.values()):
    public.__module__ = "owlrev"


def exception(
    reason: str, message: str, file: str | None = None, line: int | None = None, column: int | None = None
) -> Error:
    """The native module makes its exceptions here too."""
    error = CLASSES.get(reason, Error)(message)
    error.reason = reason
    error.file = file
    error.line = line
    error.column = column
    return error


def warn(messages: Iterable[str], depth: int = 1) -> None:
    """Warn in the name of the user's code, which is `depth` calls above the caller."""
    for message in messages:
        warnings.warn(message, OwlrevWarning, stacklevel=depth + 2)
