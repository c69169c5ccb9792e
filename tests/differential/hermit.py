"""Compares owlrev with HermiT on random knowledge bases, and shrinks each disagreement.

usage: hermit.py FIRST_SEED COUNT

It needs jpype, the jars in $OWLREV_PEERS/jars, and the command in $OWLREV. The two must agree on consistency and on
a sample of class, property, value and equality facts, half of them ones that owlrev infers. HermiT is asked only
whether a knowledge base is consistent, with a fact denied where need be, as that is its most reliable service.
"""

import collections
import json
import os
import pathlib
import random
import re
import subprocess
import sys
import tempfile

import jpype

from generate import CLASSES, COMPOSITE, DATA, INDIVIDUALS, SIMPLE, Generator, document

OWLREV = os.environ.get("OWLREV", "target/release/owlrev")
PEERS = pathlib.Path(os.environ.get("OWLREV_PEERS", "~/.cache/owlrev-peers")).expanduser()
SAMPLE = 6
VALUES = ['"0"^^xsd:integer', '"1"^^xsd:integer', '"2"^^xsd:integer']
FACTS = [(a, "type", c) for a in INDIVIDUALS for c in CLASSES]
FACTS += [(a, r, b) for a in INDIVIDUALS for r in [*SIMPLE, *COMPOSITE, "sameAs"] for b in INDIVIDUALS]
FACTORIES = {
    "hermit": "org.semanticweb.HermiT.ReasonerFactory",
    "jfact": "uk.ac.manchester.cs.jfact.JFactFactory",
    "openllet": "openllet.owlapi.OpenlletReasonerFactory",
}


class NoAnswerError(Exception):
    pass


def peer_consistent(axioms, peer="hermit"):
    java = jpype.JClass
    # HermiT compares the literal of a negative assertion as written, and that of a restriction by value.
    negative = r"NegativeDataPropertyAssertion\((\S+) (\S+) (\S+)\)"
    axioms = [re.sub(negative, r"ClassAssertion(ObjectComplementOf(DataHasValue(\1 \3)) \2)", it) for it in axioms]
    parser = java("org.semanticweb.owlapi.functional.parser.OWLFunctionalSyntaxOWLParser")()
    manager = java("org.semanticweb.owlapi.apibinding.OWLManager").createOWLOntologyManager()
    ontology = manager.createOntology()
    source = java("org.semanticweb.owlapi.io.StringDocumentSource")(document(axioms))
    parser.parse(source, ontology, manager.getOntologyLoaderConfiguration())
    try:
        limit = java("org.semanticweb.owlapi.reasoner.SimpleConfiguration")(1000)
        reasoner = java(FACTORIES[peer])().createReasoner(ontology, limit)
        try:
            return bool(reasoner.isConsistent())
        finally:
            reasoner.dispose()
    except jpype.JException as error:
        raise NoAnswerError(peer) from error


def denial(fact):
    if fact is None:
        return []
    subject, predicate, target = fact
    if predicate == "type":
        return [f"ClassAssertion(ObjectComplementOf(:{target}) :{subject})"]
    if predicate == "sameAs":
        return [f"ClassAssertion(ObjectComplementOf(ObjectOneOf(:{target})) :{subject})"]
    if predicate in DATA:
        return [f"ClassAssertion(ObjectComplementOf(DataHasValue(:{predicate} {target})) :{subject})"]
    return [f"ClassAssertion(ObjectComplementOf(ObjectHasValue(:{predicate} :{target})) :{subject})"]


def owlrev(axioms, command, *flags):
    with tempfile.NamedTemporaryFile("w", suffix=".ofn") as file:
        file.write(document(axioms))
        file.flush()
        arguments = [OWLREV, command, file.name, "--timeout", "10", *flags]
        done = subprocess.run(arguments, capture_output=True, text=True, check=False)
    if done.returncode == 4:
        raise NoAnswerError("owlrev")
    if done.returncode not in (0, 1):
        raise RuntimeError(f"{done.stderr}\n{document(axioms)}")
    return done


def inferred(axioms):
    subjects = " ".join(f":{name}" for name in INDIVIDUALS)
    query = (
        f"SELECT * {{ VALUES ?s {{ {subjects} }} {{ ?s ?p ?o }} UNION {{ ?s owl:sameAs ?o BIND(owl:sameAs AS ?p) }} }}"
    )
    rows = json.loads(owlrev(axioms, "query", "--json", "-e", query).stdout)["results"]["bindings"]
    return {tuple(row[name]["value"].replace("#", "/").rsplit("/", 1)[-1] for name in "spo") for row in rows}


def holds(axioms, fact):
    """With no fact, whether the knowledge base is inconsistent."""
    if fact is None:
        return owlrev(axioms, "check").returncode == 1
    subject, predicate, target = fact
    name = {"type": "a", "sameAs": "owl:sameAs"}.get(predicate, f":{predicate}")
    triple = f":{subject} {name} {target if predicate in DATA else ':' + target}"
    return owlrev(axioms, "entails", "--fact", triple).returncode == 0


def disagrees(axioms, fact):
    try:
        return holds(axioms, fact) == peer_consistent(axioms + denial(fact))
    except NoAnswerError:
        return False


def report(seed, axioms, fact):
    for axiom in list(axioms):
        smaller = [other for other in axioms if other != axiom]
        if disagrees(smaller, fact):
            axioms = smaller
    verdicts = {"owlrev": holds(axioms, fact)}
    for peer in FACTORIES:
        try:
            verdicts[peer] = not peer_consistent(axioms + denial(fact), peer)
        except NoAnswerError:
            verdicts[peer] = None
    print(f"seed {seed}: {fact or 'inconsistent'}: {verdicts}", *axioms, sep="\n  ", flush=True)


def compare(seed):
    axioms, chance = Generator(seed).axioms(), random.Random(seed)
    is_consistent = peer_consistent(axioms)
    if holds(axioms, None) == is_consistent:
        report(seed, axioms, None)
        return "disagreed"
    if not is_consistent:
        return "agreed: inconsistent"
    ours = inferred(axioms)
    stated = " ".join(axioms)
    derived = [(s, p, o) for s, p, o in FACTS if (s, p, o) in ours and f"(:{p} :{s} :{o})" not in stated]
    absent = [fact for fact in FACTS if fact not in ours]
    groups = [derived, [fact for fact in absent if fact[1] == "type"], absent]
    sample = [fact for group in groups for fact in chance.sample(group, min(len(group), SAMPLE))]
    value = (chance.choice(INDIVIDUALS), chance.choice(DATA), chance.choice(VALUES))
    for fact, is_ours in [(fact, fact in ours) for fact in sample] + [(value, holds(axioms, value))]:
        if is_ours == peer_consistent(axioms + denial(fact)):
            report(seed, axioms, fact)
            return "disagreed"
    return "agreed: consistent"


def main(first, count):
    jars = [str(jar) for jar in (PEERS / "jars").glob("*.jar")]
    jpype.startJVM("-Xmx4g", "-XX:+UseSerialGC", "-Dorg.slf4j.simpleLogger.defaultLogLevel=off", classpath=jars)
    tally = collections.Counter()
    for seed in range(first, first + count):
        try:
            tally[compare(seed)] += 1
        except NoAnswerError as error:
            tally[f"no answer from {error}"] += 1
            if str(error) == "owlrev":
                print(f"seed {seed}: owlrev ran out of time", flush=True)
    print(dict(tally), flush=True)
    os._exit(int(tally["disagreed"] > 0))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
