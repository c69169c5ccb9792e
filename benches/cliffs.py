"""Inputs on which a tableau stalls, beyond those that hard.py times itself."""

import random
import re
import sys
from pathlib import Path

SHARED = Path(__file__).resolve().parent.parent.parent / "shared"
sys.path.append(str(SHARED / "bench"))

import hard as hard  # noqa: E402

DATA = SHARED / "data"
FIBO = [DATA / "field/fibo/AboutFIBOProd.rdf", *sorted((DATA / "field/idmp/CMNS").glob("*.rdf"))]
ROBERTS = DATA / "family/roberts-family-full-D.owl.xml"
FAMILY = "http://www.co-ode.org/roberts/family-tree.owl#"
BLOOD_RELATION = f"<{FAMILY}robert_david_bright_1965> <{FAMILY}isBloodRelationOf> <{FAMILY}mark_bright_1956>"
HIERARCHY = "SELECT ?a ?b { ?a rdfs:subClassOf ?b }"
TYPES = "SELECT ?x ?c { ?x a ?c }"


def write_anatomy(folder: Path, classes: int) -> Path:
    path: Path = hard.Inputs(folder).made(f"anatomy-{classes}", hard.anatomy(classes))
    return path


def write_anatomy_with_data(folder: Path, classes: int, assertions: int) -> tuple[Path, str]:
    """Give the file, half of whose assertions are edges, and a fact that needs three of them."""
    schema = list(hard.anatomy(classes))
    chance = random.Random(1)
    count = assertions // 2
    data = [f"ClassAssertion(:C{chance.randrange(classes // 2, classes)} :x{i})" for i in range(count)]
    data += [f"ObjectPropertyAssertion(:partOf :x{i} :x{chance.randrange(count)})" for i in range(count - 3)]
    definition = next(axiom for axiom in reversed(schema) if axiom.startswith("EquivalentClasses"))
    defined, kind, whole = re.findall(r":C\d+", definition)
    data += [f"ClassAssertion({kind} :x0) ObjectPropertyAssertion(:partOf :x0 :x1) ClassAssertion({whole} :x1)"]
    return hard.Inputs(folder).made(f"anatomy-{classes}-data", schema + data), f":x0 a {defined}"


def write_equality(folder: Path) -> Path:
    """Write a key, a forced merge and an enumeration for LUBM."""
    prefixes = {"": "http://example.org/", "ub": hard.UB, "owl": hard.OWL}
    header = [f"@prefix {name}: <{namespace}> ." for name, namespace in prefixes.items()]
    path = folder / "equality.ttl"
    path.write_text("\n".join([*header, *(hard.CLIFFS[name] for name in ("key", "merge", "nominal")), ""]))
    return path
