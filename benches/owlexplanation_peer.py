"""Justifications by owlexplanation over the OWL API.

owlexplanation_peer.py elk|hermit FILE SUB SUPER N     prints how many it found of the first N
"""

import os
import sys
from pathlib import Path
from typing import Any

import jpype  # type: ignore[import-untyped,import-not-found,unused-ignore]

REASONERS = {"elk": "org.semanticweb.elk.owlapi.ElkReasonerFactory", "hermit": "org.semanticweb.HermiT.ReasonerFactory"}


def start(*flags: str) -> None:
    home = Path(os.environ.get("OWLREV_PEERS", "~/.cache/owlrev-peers")).expanduser()
    jars = sorted(map(str, (home / "jars").glob("*.jar")))
    jpype.startJVM("-Dorg.slf4j.simpleLogger.defaultLogLevel=off", *flags, classpath=jars)


def load(path: Path) -> Any:
    manager = jpype.JClass("org.semanticweb.owlapi.apibinding.OWLManager").createOWLOntologyManager()
    return manager.loadOntologyFromOntologyDocument(jpype.JClass("java.io.File")(str(path)))


def reasoners(name: str) -> Any:
    return jpype.JClass(REASONERS[name])()


def justifications(ontology: Any, reasoner: str, sub: str, sup: str, *limit: int) -> list[set[Any]]:
    """Give the justifications of a subsumption between two IRIs, as sets of axioms."""
    make = ontology.getOWLOntologyManager().getOWLDataFactory()
    iri = jpype.JClass("org.semanticweb.owlapi.model.IRI").create
    goal = make.getOWLSubClassOfAxiom(make.getOWLClass(iri(sub)), make.getOWLClass(iri(sup)))
    manager = jpype.JClass("org.semanticweb.owl.explanation.api.ExplanationManager")
    generator = manager.createExplanationGeneratorFactory(reasoners(reasoner)).createExplanationGenerator(ontology)
    return [set(found.getAxioms()) for found in generator.getExplanations(goal, *limit)]


def main() -> None:
    reasoner, path, sub, sup, limit = sys.argv[1:]
    start()
    print(len(justifications(load(Path(path)), reasoner, sub, sup, int(limit))), flush=True)
    # ELK leaves worker threads behind, and waiting for them would count against the peer.
    os._exit(0)


if __name__ == "__main__":
    main()
