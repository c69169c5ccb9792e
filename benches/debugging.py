"""Workloads for explaining and repairing a schema."""

import random
import re
import subprocess
import sys
import time
from pathlib import Path

from cliffs import SHARED, hard

PATIENCE = 120
OBO = "http://purl.obolibrary.org/obo/"
GALEN = "http://www.co-ode.org/ontologies/galen#"

# A file of data/field/obo, a class, and an inferred superclass with more than ten justifications.
PARENTS = {
    "uberon": ("uberon_fragment.owl", OBO + "UBERON_0001049", OBO + "UBERON_0000490"),
    "galen-schema": ("galen-undoctored.xml", GALEN + "AcuteErosionOfStomach", GALEN + "GastricPathology"),
}


def write_flat(owlrev: Path, folder: Path, name: str, file: str) -> Path:
    """Write the logical axioms of an ontology as one file in functional syntax, which every peer reads."""
    hard.OWLREV = str(owlrev)
    return Path(hard.Inputs(folder).flat(name, SHARED / "data/field/obo" / file))


def write_anatomy(folder: Path, classes: int, wrong: int) -> tuple[Path, Path]:
    """Write the anatomy as it is, and with axioms that each make a class disjoint from one of its ancestors."""
    axioms = list(hard.anatomy(classes))
    stated = re.compile(r"(?:SubClassOf|EquivalentClasses)\((:C\d+) (?:ObjectIntersectionOf\()?(:C\d+)")
    parents = dict(stated.findall("\n".join(axioms)))
    rng = random.Random(1)
    faults = []
    for name in rng.sample(sorted(parents), wrong):
        ancestor = name
        for _ in range(rng.randint(2, 4)):
            ancestor = parents.get(ancestor, ancestor)
        faults.append(f"DisjointClasses({name} {ancestor})")
    inputs = hard.Inputs(folder)
    return inputs.made(f"anatomy-{classes}", axioms), inputs.made(f"anatomy-{classes}-wrong", axioms + faults)


def time_faster_peer(path: Path, sub: str, sup: str, count: int) -> tuple[str, float]:
    """Time one run of owlexplanation with each reasoner. One that finds fewer justifications does not count."""
    name = f"owlexplanation, stopped after {PATIENCE} s"
    best = float(PATIENCE)
    for reasoner in ("elk", "hermit"):
        command = [sys.executable, str(Path(__file__).with_name("owlexplanation_peer.py")), reasoner, str(path)]
        start = time.perf_counter()
        try:
            done = subprocess.run([*command, sub, sup, str(count)], capture_output=True, timeout=best, check=True)
        except subprocess.TimeoutExpired:
            continue
        if int(done.stdout) >= count:
            name = f"owlexplanation with {reasoner}"
            best = time.perf_counter() - start
    return name, best
