"""When two results count as the same, and the known differences from Jena 4.5 that docs/conformance.md lists."""

import math
import re
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

XSD = "http://www.w3.org/2001/XMLSchema#"


class Term(NamedTuple):
    text: str
    kind: str
    """`uri`, `bnode`, a language tag with its `@`, or a datatype without the namespace of XML Schema."""

    def __repr__(self) -> str:
        return f"{self.text!r}^^{self.kind}"


FALSE = Term("false", "boolean")
TRUE = Term("true", "boolean")
CRASH = Term("http://example.org/crash", "uri")
NAN = Term("NaN", "double")
ILL_FORMED = {Term("x", "integer"), Term("300", "byte"), Term("yes", "boolean")}
UNKNOWN = "http://example.org/unknown"
DERIVED = {"int", "unsignedByte", "negativeInteger"}
DURATIONS = {"duration", "yearMonthDuration", "dayTimeDuration"}
MOMENTS = {"dateTime", "date", "time", "gYear"}


def same_value(our: Term | None, their: Term | None) -> bool:
    """Whether they are two spellings of one value of one type."""
    if our is None or their is None or our.kind != their.kind:
        return False
    match our.kind:
        case "integer" | "int":
            return int(our.text) == int(their.text)
        case "decimal":
            return Decimal(our.text) == Decimal(their.text)
        case "double":
            return float(our.text) == float(their.text) or (
                math.isnan(float(our.text)) and math.isnan(float(their.text))
            )
        case "float":
            return math.isclose(float(our.text), float(their.text), rel_tol=2**-23) or our.text == their.text
        case "boolean":
            return (our.text in ("1", "true")) == (their.text in ("1", "true"))
        case "dateTime":
            return datetime.fromisoformat(our.text).isoformat() == datetime.fromisoformat(their.text).isoformat()
        case "duration" | "dayTimeDuration" | "yearMonthDuration":
            return measure(our.text) == measure(their.text)
    return False


def same_total(our: Term, their: Term) -> bool:
    """For computed aggregates. Jena gives a lone value with its derived type, and other digits of a quotient."""
    if their.kind in DERIVED:
        return same_value(our, Term(their.text, "integer"))
    return same_value(our, their) or is_same_quotient(our, their)


def is_same_quotient(our: Term, their: Term) -> bool:
    return our.kind == their.kind == "decimal" and abs(Decimal(our.text) - Decimal(their.text)) < 1e-23


def measure(duration: str) -> tuple[Decimal, Decimal]:
    """The months and the seconds."""
    sign = -1 if duration.startswith("-") else 1
    date, _, time = duration.partition("T")

    def total(text: str, **units: int) -> Decimal:
        counts = re.findall(r"([\d.]+)([A-Z])", text)
        return sign * sum((Decimal(count) * units.get(unit, 0) for count, unit in counts), Decimal())

    return total(date, Y=12, M=1), total(date, D=86400) + total(time, H=3600, M=60, S=1)


def explanation(expression: str, arguments: list[Term], our: Term | None, their: Term | None) -> str | None:
    name = expression.split()[1] if expression.startswith("?a ") else expression.split("(")[0]
    if their == CRASH and our is None:
        return "Jena throws an exception where there is a type error"
    if our is None:
        return why_jena_is_lenient(name, arguments)
    if their is None:
        return why_jena_is_strict(name, arguments)
    return why_results_differ(name, arguments, our, their)


def why_jena_is_lenient(name: str, arguments: list[Term]) -> str | None:
    first, kinds = arguments[0], {argument.kind for argument in arguments}
    if name == "IF" and first.kind in {"uri", UNKNOWN, *DURATIONS, *MOMENTS}:
        return "Jena's IF takes a type error for false"
    if name == "STRDT" and first.kind.startswith("@"):
        return "Jena makes an rdf:langString without a tag"
    if name == "STRLANG" and kinds == {"string"} and not re.fullmatch("[a-zA-Z]{2,8}", arguments[1].text):
        return "Jena makes ill-formed language tags"
    if name == "LANGMATCHES" and kinds != {"string"}:
        return "Jena's LANGMATCHES takes any literal"
    if name.startswith("xsd:") and (first in ILL_FORMED or first.kind == "gYear"):
        return "Jena casts the spelling and not the value"
    if (
        (name == "+" and kinds == {"string"})
        or (name in {"YEAR", "MONTH", "DAY", "HOURS", "MINUTES", "SECONDS", "*", "/"} and first.kind in DURATIONS)
        or (name in {"+", "-"} and kinds == {"time", "yearMonthDuration"})
        or (name == "-" and kinds <= MOMENTS and (len(kinds) == 2 or kinds == {"gYear"}))
        or (name in {"<", "<=", ">", ">="} and first == arguments[1] and (first in ILL_FORMED or first.kind == UNKNOWN))
    ):
        return "an extension of Jena"
    return None


def why_jena_is_strict(name: str, arguments: list[Term]) -> str | None:
    if name in {"!", "&&", "||"} and ILL_FORMED.intersection(arguments):
        return "an ill-formed number or boolean is false"
    if name in {"+", "-"} and arguments[0].kind in DURATIONS:
        return "an extension of owlrev"
    return None


def why_results_differ(name: str, arguments: list[Term], our: Term, their: Term) -> str | None:
    first = arguments[0]
    if name in {"=", "!=", "<", "<=", ">", ">="} and NAN in arguments and our == (TRUE if name == "!=" else FALSE):
        return "Jena orders NaN"
    if name in {"CEIL", "FLOOR", "ROUND", "+"} and their == first and first.kind in DERIVED:
        return "Jena keeps a derived type" if same_value(our, Term(first.text, "integer")) else None
    if name == "ROUND" and first.kind == "double" and not abs(float(first.text)) < 2**63 and same_value(our, first):
        return "Jena rounds a double to 64 bits"
    if name == "xsd:string" and their.text == first.text:
        return "Jena casts the spelling and not the value"
    if name in {"xsd:string", "xsd:decimal", "xsd:double"} and first.kind == "float" and our.kind == their.kind:
        return (
            "the digits of a widened float" if math.isclose(float(our.text), float(their.text), rel_tol=1e-7) else None
        )
    if name == "-" and first.kind in MOMENTS and their.kind == "duration":
        is_same = same_value(our, Term(their.text, "dayTimeDuration"))
        return "Jena gives the time between two moments as an xsd:duration" if is_same else None
    if name == "xsd:int" and their == Term(our.text, "integer"):
        return "Jena casts a boolean to xsd:integer"
    if name == "/" and is_same_quotient(our, their):
        return "the digits of a quotient"
    return None
