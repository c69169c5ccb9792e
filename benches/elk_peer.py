"""Loads an ontology with the OWL API and classifies it with ELK, writing nothing. usage: elk_peer.py FILE"""

import os
import sys

import jpype

from owlexplanation_peer import reasoners, start


def main(path: str) -> None:
    start("-Xmx12g")
    java = jpype.JClass
    manager = java("org.semanticweb.owlapi.apibinding.OWLManager").createOWLOntologyManager()
    syntax = java("org.semanticweb.owlapi.formats.FunctionalSyntaxDocumentFormat")()
    source = java("org.semanticweb.owlapi.io.FileDocumentSource")(java("java.io.File")(path), syntax)
    ontology = manager.loadOntologyFromOntologyDocument(source)
    reasoner = reasoners("elk").createReasoner(ontology)
    reasoner.precomputeInferences(java("org.semanticweb.owlapi.reasoner.InferenceType").CLASS_HIERARCHY)
    os._exit(0)


if __name__ == "__main__":
    main(sys.argv[1])
