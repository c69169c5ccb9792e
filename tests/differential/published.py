"""Explains and deletes inferred facts of published ontologies, and has Konclude confirm each result.

usage: published.py FACTS_EACH [NAME...]

It needs Konclude, the command in $OWLREV, and the ontologies in ../shared/data. With the fact denied, the input must be
inconsistent and the result consistent. So the fact was entailed, and the result is consistent without entailing it.
"""

import json
import os
import pathlib
import random
import subprocess
import sys
import tempfile
import time

OWLREV = os.environ.get("OWLREV", "target/release/owlrev")
DATA = pathlib.Path(__file__).resolve().parents[3] / "shared/data"
TYPE = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type"
ONTOLOGIES = {
    "wine": ["wine/*.rdf"],
    "pizza": ["pizza/pizza.owl"],
    "people-pets": ["people-pets/*.owl"],
    "koala": ["koala/koala.owl"],
    "primer": ["primer/primer.functionalsyntax.txt"],
    "fhkb": ["family/fhkb_*.owl"],
    "roberts": ["family/roberts-*"],
    "prov": ["prov/prov-o.ttl", "prov/examples/example-[123].ttl"],
    "uobm": ["uobm/*.owl"],
    "owl2bench-el": ["owl2bench/OWL2EL-1.owl"],
    "owl2bench-ql": ["owl2bench/OWL2QL-1.owl"],
}
# Nothing but what is stated follows of the individuals of koala.owl, so it gets a few more.
ANIMALS = """@prefix : <http://protege.stanford.edu/plugins/owl/owl-library/koala.owl#> .
:ann :hasDegree :BA ; :hasGender :female ; :hasChildren :bob . :bob a :Student . :taz a :TasmanianDevil .
"""


def owlrev(*arguments):
    start = time.perf_counter()
    command = [OWLREV, *map(str, arguments), "--json", "--timeout", os.environ.get("SECONDS_EACH", "60")]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    return json.loads(done.stdout), time.perf_counter() - start


def rows(files, query, entailment):
    answer, _ = owlrev("query", *files, "-e", query, "--entailment", entailment)
    assert "results" in answer, answer
    return {tuple(row[name]["value"] for name in answer["head"]["vars"]) for row in answer["results"]["bindings"]}


def inferred(files, count):
    """Class and property facts in turn, about a sample of the individuals."""
    chance = random.Random(0)
    is_own = 'FILTER(isIRI(?s) && isIRI(?c) && !REGEX(STR(?c), "/(owl|rdf-schema|22-rdf-syntax-ns)#"))'
    query = f"SELECT DISTINCT ?s {{ {{ ?s a ?c }} UNION {{ ?s a owl:Thing , ?t BIND(?s AS ?c) }} {is_own} }}"
    individuals = sorted(rows(files, query, "none") | rows(files, "SELECT ?s { ?s a owl:NamedIndividual }", "none"))
    sample = " ".join(f"<{iri}>" for (iri,) in chance.sample(individuals, min(count, len(individuals))))
    query = f"SELECT ?s ?p ?o {{ VALUES ?s {{ {sample} }} ?s ?p ?o FILTER(isIRI(?o) && ?p != owl:sameAs) }}"
    facts = sorted(rows(files, query, "owl") - rows(files, query, "none"))
    chance.shuffle(facts)
    types, edges = ([fact for fact in facts if (fact[1] == TYPE) == wanted] for wanted in (True, False))
    edges = edges[: count // 2]
    return types[: count - len(edges)] + edges


def is_consistent_without(path, fact):
    subject, predicate, target = (f"<{iri}>" for iri in fact)
    denied = target if fact[1] == TYPE else f"ObjectHasValue({predicate} {target})"
    text = path.read_text().rstrip().removesuffix(")")
    denial = path.with_name("denial.ofn")
    denial.write_text(f"{text}ClassAssertion(ObjectComplementOf({denied}) {subject})\n)\n")
    try:
        said = subprocess.run(
            ["Konclude", "consistency", "-w", "2", "-i", denial],
            capture_output=True,
            text=True,
            timeout=120,
            check=True,
        ).stdout
    except subprocess.SubprocessError:
        return None
    return {True: True, False: False if "is inconsistent" in said else None}["is consistent" in said]


def attempt(name, files, fact, folder):
    triple = " ".join(f"<{iri}>" for iri in fact)
    explained, explaining = owlrev("explain", *files, "--fact", triple, "--limit", 3)
    request = ["-e", f"DELETE DATA {{ {triple} }}", "--ties", "first", "-o", folder / "after.ofn"]
    plan, updating = owlrev("update", *files, *request)
    verdict = plan.get("reason")
    if verdict is None and not os.environ.get("UNCONFIRMED"):
        answers = [is_consistent_without(folder / file, fact) for file in ("before.ofn", "after.ofn")]
        verdict = "no answer from Konclude" if None in answers else "confirmed" if answers == [False, True] else "WRONG"
    short = " ".join(iri.replace("#", "/").rsplit("/", 1)[-1] for iri in fact)
    found, removed = len(explained.get("justifications", [])), len(plan.get("remove", []))
    print(f"{name}: {short}: {found} explained in {explaining:.2f} s, {removed} removed in {updating:.2f} s: {verdict}")
    return verdict in ("confirmed", "entailed-by-schema")


def main(count, *names):
    results = []
    for name in names or ONTOLOGIES:
        files = [path for pattern in ONTOLOGIES[name] for path in sorted(DATA.glob(pattern))]
        with tempfile.TemporaryDirectory() as scratch:
            folder = pathlib.Path(scratch)
            if name == "koala":
                files.append(folder / "animals.ttl")
                files[-1].write_text(ANIMALS)
            owlrev("update", *files, "-e", "", "--semantics", "plain", "-o", folder / "before.ofn")
            results += [attempt(name, files, fact, folder) for fact in inferred(files, int(count))]
    sys.exit(not all(results))


if __name__ == "__main__":
    main(*sys.argv[1:])
