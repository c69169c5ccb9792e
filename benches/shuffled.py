"""Times inputs that have stalled a tableau, each with its triples in many shuffled orders.

usage: shuffled.py OWLREV [CASE...] [--orders N] [--keep FOLDER]

Times are processor seconds of the whole process. The exit status is 1 if any order fails or misses its target.
"""

import argparse
import random
import resource
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
LENIENT = ["--ignore-unsupported", "--ignore-missing-imports", "--quiet"]
EVERYTHING = "CONSTRUCT { ?s ?p ?o } { ?s ?p ?o FILTER(?p != owl:imports) }"
# The limit of the W3C conformance run.
MOST_SECONDS = 20
# The target of hard.py.
MOST_RATIO = 3


@dataclass(frozen=True)
class Case:
    files: list[Path]
    conclusion: Path | None = None
    # The check may take at most MOST_RATIO times that of these files as they are published.
    baseline: list[Path] | None = None


def w3c(number: int) -> Case:
    folder = DATA / "owl2-conformance" / "cases" / f"WebOnt-description-logic-{number}"
    return Case([folder / "premise.rdf"], conclusion=folder / "conclusion.rdf")


IDMP = DATA / "field" / "idmp" / "AboutIDMPProd.rdf"
CASES = {
    **{str(number): w3c(number) for number in (201, 208, 661)},
    "idmp": Case([IDMP, IDMP.parent / "EXT" / "Examples" / "TerlipressinExample.rdf"], baseline=[IDMP]),
}


def seconds(command: Sequence[str | Path]) -> float:
    """Give the processor time of a command, or infinity if it fails or runs out of time."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    try:
        subprocess.run(command, capture_output=True, check=True, timeout=MOST_SECONDS)
    except (subprocess.CalledProcessError, subprocess.TimeoutExpired):
        return float("inf")
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def ratio(command: Sequence[str], baseline: Sequence[str]) -> float:
    """The median of five turns, so that other load falls on both alike."""
    turns = [(seconds(command), seconds(baseline)) for _ in range(5)]
    if any(float("inf") in turn for turn in turns):
        return float("inf")
    return statistics.median(ours / theirs for ours, theirs in turns)


def shuffles(owlrev: str, files: list[Path], stem: Path, orders: int) -> Iterator[Path]:
    """Write the triples of the files and their imports in one seeded order after another."""
    query = [owlrev, "query", *map(str, files), "--entailment", "none", "--format", "ntriples", "-e", EVERYTHING]
    lines = subprocess.run([*query, *LENIENT], capture_output=True, check=True).stdout.splitlines(keepends=True)
    for seed in range(orders):
        random.Random(seed).shuffle(lines)
        path = stem.with_name(f"{stem.name}-{seed}.nt")
        path.write_bytes(b"".join(lines))
        yield path


def measure(owlrev: str, name: str, folder: Path, orders: int) -> bool:
    case = CASES[name]
    task = ["entails", "--conclusion", str(case.conclusion)] if case.conclusion else ["check"]
    commands = ([owlrev, *task, str(path), *LENIENT] for path in shuffles(owlrev, case.files, folder / name, orders))
    if case.baseline:
        baseline = [owlrev, "check", *map(str, case.baseline), *LENIENT]
        costs = [ratio(command, baseline) for command in commands]
        target, unit = MOST_RATIO, "times its baseline"
    else:
        costs = [seconds(command) for command in commands]
        target, unit = MOST_SECONDS, "s"
    passed = sum(cost <= target for cost in costs)
    spread = f"least {min(costs):.2f}, median {statistics.median(costs):.2f}, most {max(costs):.2f}"
    print(f"{name}: {passed} of {orders} orders within {target} {unit} ({spread})", flush=True)
    return passed == orders


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("owlrev")
    parser.add_argument("cases", nargs="*", default=list(CASES))
    parser.add_argument("--orders", type=int, default=20)
    parser.add_argument("--keep", type=Path, help="leave the shuffled files in this folder")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = arguments.keep or Path(scratch)
        results = [measure(arguments.owlrev, name, folder, arguments.orders) for name in arguments.cases]
    sys.exit(0 if all(results) else 1)


if __name__ == "__main__":
    main()
