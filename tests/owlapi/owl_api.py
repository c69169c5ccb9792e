"""Reading and writing with the OWL API, whose jars are in $OWLREV_PEERS/jars."""

import os
import pathlib
import re

import jpype

PEERS = pathlib.Path(os.environ.get("OWLREV_PEERS", "~/.cache/owlrev-peers")).expanduser()
# By extension: the format and its parser. No other parser gets a try.
SYNTAXES = {
    "rdf": ("RDFXML", "rdf.rdfxml.parser.RDFXMLParser"),
    "ttl": ("Turtle", "rdf.turtle.parser.TurtleOntologyParser"),
    "owx": ("OWLXML", "owlxml.parser.OWLXMLParser"),
    "ofn": ("FunctionalSyntax", "functional.parser.OWLFunctionalSyntaxOWLParser"),
    "omn": ("ManchesterSyntax", "manchestersyntax.parser.ManchesterOWLSyntaxOntologyParser"),
}
PARSERS = {syntax: parser for syntax, (_, parser) in SYNTAXES.items()} | {"obo": "oboformat.OBOFormatOWLAPIParser"}

jpype.startJVM(
    "-XX:TieredStopAtLevel=1",
    "-XX:+UseSerialGC",
    "-Dfile.encoding=UTF-8",
    "-Dorg.slf4j.simpleLogger.defaultLogLevel=off",
    classpath=[str(PEERS / "jars" / "*")],
    convertStrings=True,
)


def java(name):
    return jpype.JClass(f"org.semanticweb.owlapi.{name}")


def file(path):
    return jpype.JClass("java.io.File")(str(path))


def parse(source, syntax):
    """The ontology of a document, without its imports, none of which is fetched."""
    manager = java("apibinding.OWLManager").createOWLOntologyManager()
    nowhere = java("model.IRI").create(file(PEERS / "missing.owl"))
    manager.getIRIMappers().add(java("model.OWLOntologyIRIMapper") @ (lambda _: nowhere))
    silent = java("model.MissingImportHandlingStrategy").SILENT
    settings = manager.getOntologyLoaderConfiguration().setMissingImportHandlingStrategy(silent)
    ontology = manager.createOntology()
    java(PARSERS[syntax])().parse(source, ontology, settings)
    for declaration in list(ontology.getImportsDeclarations()):
        manager.applyChange(java("model.RemoveImport")(ontology, declaration))
    return ontology


def read(path, syntax=None):
    return parse(java("io.FileDocumentSource")(file(path)), syntax or path.suffix[1:])


def axioms_of(lines):
    """The axioms of some lines of functional syntax."""
    return list(parse(java("io.StringDocumentSource")("Ontology(\n" + "\n".join(lines) + "\n)"), "ofn").getAxioms())


def write(ontology, path):
    ontology.saveOntology(
        java(f"formats.{SYNTAXES[path.suffix[1:]][0]}DocumentFormat")(), java("model.IRI").create(file(path))
    )


def texts(axioms):
    """Axioms or annotations as text, with all anonymous individuals alike."""
    return {text_of(axiom) for axiom in axioms}


def text_of(axiom):
    text = re.sub(r"_:[\w-]+", "_:", axiom.toString())
    if text.startswith("InverseObjectProperties("):
        # Its operands have no order, but are printed in one.
        return " ".join(sorted(re.split(r"[() ]", text)))
    return text


def content(ontology):
    return texts(ontology.getAxioms()) | texts(ontology.getAnnotations())
