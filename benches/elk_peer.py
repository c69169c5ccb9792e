"""Loads an ontology with the OWL API and classifies it with ELK, writing nothing. usage: elk_peer.py FILE"""

import os
import sys
from pathlib import Path

import jpype

PEERS = Path(os.environ.get("OWLREV_PEERS", "~/.cache/owlrev-peers")).expanduser()


def main(path: str) -> None:
    jars = [str(jar) for jar in (PEERS / "jars").glob("*.jar")]
    jpype.startJVM("-Xmx12g", "-Dorg.slf4j.simpleLogger.defaultLogLevel=off", classpath=jars)
    java = jpype.JClass
    manager = java("org.semanticweb.owlapi.apibinding.OWLManager").createOWLOntologyManager()
    syntax = java("org.semanticweb.owlapi.formats.FunctionalSyntaxDocumentFormat")()
    source = java("org.semanticweb.owlapi.io.FileDocumentSource")(java("java.io.File")(path), syntax)
    ontology = manager.loadOntologyFromOntologyDocument(source)
    reasoner = java("org.semanticweb.elk.owlapi.ElkReasonerFactory")().createReasoner(ontology)
    reasoner.precomputeInferences(java("org.semanticweb.owlapi.reasoner.InferenceType").CLASS_HIERARCHY)
    os._exit(0)


if __name__ == "__main__":
    main(sys.argv[1])
