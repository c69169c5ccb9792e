"""Compares two builds of owlrev on random knowledge bases.

usage: released.py RELEASED FIRST_SEED COUNT

RELEASED is the command of an earlier release, and $OWLREV the one under test. They must agree on consistency, on all
facts about some individuals, on the class hierarchy, and on the outcomes of a deletion and an insertion, or
of a repair where the knowledge base is small and inconsistent.
"""

import collections
import itertools
import json
import os
import random
import subprocess
import sys
import tempfile

from generate import CLASSES, INDIVIDUALS, SIMPLE, Generator, document

OWLREV = os.environ.get("OWLREV", "target/release/owlrev")
SUBJECTS = " ".join(f":{name}" for name in INDIVIDUALS)
FACTS = f"SELECT * {{ VALUES ?s {{ {SUBJECTS} }} ?s ?p ?o FILTER(!isBlank(?o)) }}"
HIERARCHY = "SELECT * { ?a rdfs:subClassOf ?b FILTER(isIRI(?a) && isIRI(?b)) }"
MOST_OUTCOMES = 2000


class NoAnswerError(Exception):
    pass


class DisagreementError(Exception):
    pass


def run(binary, path, command, *flags):
    arguments = [binary, command, path, "--timeout", "5", "--quiet", *flags]
    done = subprocess.run(arguments, capture_output=True, text=True, check=False)
    if done.returncode == 4:
        raise NoAnswerError("this build" if binary == OWLREV else "the release")
    if done.returncode == 2:
        raise NoAnswerError("outside OWL 2 DL")
    return done


def verdict(binary, path):
    return run(binary, path, "check").returncode


def rows(binary, path, query):
    return set(run(binary, path, "query", "-e", query, "--format", "tsv").stdout.splitlines()[1:])


def outcomes(binary, path, *command):
    """The builds may divide the same outcomes into different choices."""
    plan = json.loads(run(binary, path, *command, "--json", "--limit", str(MOST_OUTCOMES)).stdout)
    if plan["status"] == "refused":
        return plan["reason"]
    if int(plan["outcomes"]) >= MOST_OUTCOMES:
        return "many"
    picks = itertools.product(*(choice["options"] for choice in plan["choices"]))
    return {
        frozenset((side, it) for part in (plan, *pick) for side in ("remove", "add") for it in part[side])
        for pick in picks
    }


def compare(released, path, is_small, chance):
    def agreed(question, *arguments):
        theirs, ours = (question(binary, path, *arguments) for binary in (released, OWLREV))
        if ours != theirs:
            raise DisagreementError(
                f"{arguments}: {ours ^ theirs if type(ours) is type(theirs) is set else (ours, theirs)}"
            )
        return ours

    if agreed(verdict) == 1:
        if is_small:
            agreed(outcomes, "repair")
        return "agreed: inconsistent"
    facts = sorted(agreed(rows, FACTS))
    agreed(rows, HIERARCHY)
    logical = [fact for fact in facts if "NamedIndividual" not in fact]
    for fact in chance.sample(logical, min(len(logical), 2)):
        agreed(outcomes, "update", "-e", f"DELETE DATA {{ {fact} }}")
    one, other = chance.sample(INDIVIDUALS, 2)
    inserted = f":{one} a :{chance.choice(CLASSES)} ; :{chance.choice(SIMPLE)} :{other}"
    agreed(outcomes, "update", "-e", f"INSERT DATA {{ {inserted} }}")
    return "agreed: consistent"


def main(released, first, count):
    tally = collections.Counter()
    for seed in range(first, first + count):
        with tempfile.NamedTemporaryFile("w", suffix=".ofn") as file:
            generator = Generator(seed)
            file.write(document(generator.axioms()))
            file.flush()
            try:
                tally[compare(released, file.name, not generator.is_large, random.Random(seed))] += 1
            except NoAnswerError as error:
                tally[f"no answer: {error}"] += 1
                if str(error) == "this build":
                    print(f"seed {seed}: out of time", flush=True)
            except DisagreementError as error:
                tally["disagreed"] += 1
                print(f"seed {seed}: {error}", flush=True)
    print(dict(tally))
    sys.exit(tally["disagreed"] > 0)


if __name__ == "__main__":
    main(sys.argv[1], *map(int, sys.argv[2:]))
