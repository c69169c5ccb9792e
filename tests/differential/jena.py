"""Compares SPARQL expressions, patterns, aggregates and updates with Apache Jena.

usage: jena.py FIRST_SEED SEEDS

Each operator and function is tried on every term, or pair of terms, of a fixed list. Each seed then gives a pattern, an
aggregation, an ordering and an update. It needs the command in $OWLREV, a JDK, and Debian's libapache-jena-java.
"""

import collections
import json
import os
import subprocess
import sys
import tempfile
import zipfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass, replace
from pathlib import Path

import pyoxigraph

from explained import XSD, Term, explanation, same_total, same_value
from requests_for_jena import EXPRESSIONS, VERBATIM, Generator, over_all_terms, term_data

OWLREV = os.environ.get("OWLREV", "target/release/owlrev")
JARS = """jena-arq jena-base jena-core jena-iri commons-codec commons-compress commons-csv commons-io commons-lang3
    dexx.collection gson guava httpclient httpcore jackson-annotations jackson-core jackson-databind jakarta.json-api
    jsonld-java protobuf slf4j-api slf4j-nop thrift titanium-json-ld"""

Row = dict[str, Term]


@dataclass
class Case:
    data: str
    text: str
    is_update: bool = False
    expression: str = ""
    is_ordered: bool = False


def guarded(case: Case) -> Case:
    return replace(case, text=over_all_terms(f":guarded({case.expression})")) if case.expression else case


def run_jena(cases: list[Case]) -> list[str]:
    with tempfile.TemporaryDirectory() as folder, zipfile.ZipFile("/usr/share/java/jena-core.jar") as core:
        # Debian's build keeps the messages of Xerces under another name than the one that its classes ask for.
        for name in core.namelist():
            if name.startswith("org/apache/jena/ext/xerces/"):
                core.extract(name, folder)
        classpath = [f"{folder}/org/apache/jena/ext", *(f"/usr/share/java/{jar}.jar" for jar in JARS.split())]
        source = Path(__file__).with_name("JenaRunner.java")
        command = ["java", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-cp", ":".join(classpath), str(source)]
        given = json.dumps([asdict(guarded(case)) for case in cases], ensure_ascii=False).encode()
        return list(json.loads(subprocess.run(command, input=given, stdout=subprocess.PIPE, check=True).stdout))


def run_owlrev(case: Case) -> str:
    with tempfile.TemporaryDirectory() as folder:
        data = Path(folder, "data.trig")
        data.write_text(case.data)
        if case.is_update:
            arguments = ["update", "--semantics", "plain", "-o", "-", "--format", "nquads"]
        else:
            arguments = ["query", "--entailment", "none", "--json"]
        command = [OWLREV, *arguments, str(data), "-e", case.text]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
    return done.stdout if done.returncode == 0 else f"failed: {done.stdout}{done.stderr}"


def read_term(term: dict[str, str]) -> Term:
    if term["type"] != "literal":
        return Term(term["value"], term["type"])
    if "xml:lang" in term:
        return Term(term["value"], "@" + term["xml:lang"])
    return Term(term["value"], term.get("datatype", "string").removeprefix(XSD))


def read_rows(output: str) -> list[Row]:
    rows = json.loads(output)["results"]["bindings"]
    return [{name: read_term(term) for name, term in row.items()} for row in rows]


def compare_expression(
    expression: str, ours: list[Row], theirs: list[Row], tally: collections.Counter[str]
) -> list[str]:
    results = {(row["a"], row.get("b")): row.get("r") for row in ours}
    differences = [] if len(results) == len(theirs) else ["the arguments differ"]
    for row in theirs:
        arguments = [row[name] for name in "ab" if name in row]
        our, their = results[row["a"], row.get("b")], row.get("r")
        if our == their or (expression not in VERBATIM and same_value(our, their)):
            tally["results of expressions that agree"] += 1
        elif reason := explanation(expression, arguments, our, their):
            tally[f"explained: {reason}"] += 1
        else:
            differences.append(f"{arguments}: owlrev {our}, Jena {their}")
    return differences


def same_row(our: Row, their: Row) -> bool:
    return our.keys() == their.keys() and all(
        term == their[name] or (name.startswith("computed_") and same_total(term, their[name]))
        for name, term in our.items()
    )


def compare_rows(ours: list[Row], theirs: list[Row]) -> list[str]:
    differences = []
    unmatched = list(theirs)
    for row in ours:
        twin = row if row in unmatched else next((other for other in unmatched if same_row(row, other)), None)
        if twin is None:
            differences.append(f"only owlrev: {row}")
        else:
            unmatched.remove(twin)
    return differences + [f"only Jena: {row}" for row in unmatched]


def compare(case: Case, our: str, their: str, tally: collections.Counter[str]) -> list[str]:
    if our.startswith("failed") or their.startswith("failed"):
        return [f"owlrev {our[:300]}", f"Jena {their[:300]}"]
    if case.is_update:
        ours, theirs = (set(pyoxigraph.parse(text, pyoxigraph.RdfFormat.N_QUADS)) for text in (our, their))
        tally["updates"] += 1
        return [f"only {'owlrev' if quad in ours else 'Jena'}: {quad}" for quad in ours ^ theirs]
    our_rows, their_rows = read_rows(our), read_rows(their)
    if case.expression:
        return compare_expression(case.expression, our_rows, their_rows, tally)
    tally["queries with solutions" if their_rows else "queries without"] += 1
    if case.is_ordered:
        return [] if our_rows == their_rows else [f"owlrev {our_rows}", f"Jena {their_rows}"]
    return compare_rows(our_rows, their_rows)


def main(first_seed: int, seeds: int) -> int:
    cases = [Case(term_data(), over_all_terms(expression), expression=expression) for expression in EXPRESSIONS]
    for seed in range(first_seed, first_seed + seeds):
        generator = Generator(seed)
        cases.append(Case(generator.data(), generator.query()))
        cases.append(Case(generator.data(), generator.update(), is_update=True))
        cases.append(Case(generator.numbers(), generator.aggregation()))
        cases.append(Case(generator.numbers(), generator.ordering(), is_ordered=True))
    with ThreadPoolExecutor(2) as pool:
        theirs = pool.submit(run_jena, cases)
        ours = list(pool.map(run_owlrev, cases))
    tally = collections.Counter[str]()
    failures = 0
    for case, our, their in zip(cases, ours, theirs.result(), strict=True):
        if differences := compare(case, our, their, tally):
            failures += 1
            print(
                case.expression or case.data + "\n" + case.text,
                *differences[:6],
                f"({len(differences)} in all)\n",
                sep="\n  ",
            )
    for what, count in sorted(tally.items()):
        print(f"{count:7} {what}")
    print(f"{failures:7} requests with an unexplained difference")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]), int(sys.argv[2])))
