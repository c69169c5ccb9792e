"""owlrev reads from OBO the axioms that the OWL API reads, and the OWL API reads back the OBO that owlrev writes."""

import difflib
import pathlib
import re
import shutil

import pytest

from owl_api import content, java, parse, read
from test_read_back import COMMENT, DATA, Change, assert_same, update, without_declarations

OBO = "http://purl.obolibrary.org/obo/"
OIO = "http://www.geneontology.org/formats/oboInOwl#"
FILES = {
    "ro": DATA / "field/obo/ro.obo",
    "pato": DATA / "field/obo/pato-edit.obo",
    "sample": pathlib.Path(__file__).parents[2] / "src/files/tests/samples/by-hand.obo",
}
PLAIN = ("--semantics", "plain", "--ignore-missing-imports")
each_file = pytest.mark.parametrize("name", FILES)


def read_obo(path):
    """What the OWL API 5.1 reads, with the two kinds of id that it does not expand as OBO 1.4 says."""
    text = re.sub(r"(?m)^import: .*\n", "", path.read_text())
    ontology = parse(java("io.StringDocumentSource")(text), "obo")
    spaces = dict(re.findall(r"(?m)^idspace: (\S+) (\S+)", text), owl="http://www.w3.org/2002/07/owl#")

    def expand(iri):
        prefix, colon, local = iri.removeprefix(OIO).partition(":")
        if iri.startswith(OIO) and colon:
            # The key of a qualifier.
            return f"{prefix}:{local}" if local.startswith("//") else spaces.get(prefix, f"{OBO}{prefix}_") + local
        prefix, _, local = iri.removeprefix(OBO).partition("_")
        return spaces[prefix] + local if prefix in spaces else iri

    def expand_all(axiom):
        # A few property_value lines of PATO spell out such a misread key, and mean it as written.
        if axiom.startswith(f"AnnotationAssertion(<{OIO}http:"):
            return axiom
        return re.sub(r"<([^<> ]+)>", lambda iri: f"<{expand(iri[1])}>", axiom)

    return ontology, expand_all


def comparable(axioms):
    """The order of annotations follows their IRIs, and only some IRIs are printed with a prefix."""
    text = "\0".join(axioms).replace("<http://www.w3.org/2002/07/owl#versionInfo>", "owl:versionInfo")
    annotation = r'Annotation\(\S+ (?:"(?:[^"\\]|\\.)*"[^\s)]*|<[^>]*>)\) '
    text = re.sub(f"(?:{annotation}){{2,}}", lambda run: "".join(sorted(re.findall(annotation, run[0]))), text)
    return set(text.split("\0"))


def obo_content(path):
    ontology, expand = read_obo(path)
    return comparable(map(expand, content(ontology)))


@pytest.fixture
def path(tmp_path, name):
    return pathlib.Path(shutil.copyfile(FILES[name], tmp_path / "kb.obo"))


@each_file
def test_reading_and_writing_afresh(path):
    functional, fresh = path.with_suffix(".ofn"), path.with_name("fresh.obo")
    update(path, "INSERT DATA {}", *PLAIN, "-o", functional)
    ours, intended = read(functional), obo_content(path)
    assert_same(comparable(content(ours)), intended)
    assert ours.getOntologyID() == read_obo(path)[0].getOntologyID()
    update(functional, "INSERT DATA {}", *PLAIN, "-o", fresh)
    assert_same(comparable(content(read_obo(fresh)[0])), intended)
    assert fresh.read_text().count("\nis_a: ") == path.read_text().count("\nis_a: ")


@pytest.mark.parametrize("name", ["ro", "pato"])
def test_edits(path):
    before = path.read_text()
    ontology, expand = read_obo(path)
    change = Change(ontology)
    tags = {"<http://www.w3.org/2000/01/rdf-schema#label>", COMMENT, f"<{OBO}IAO_0000115>", f"<{OIO}hasExactSynonym>"}
    change.allows = lambda axiom: (
        not isinstance(axiom, java("model.OWLAnnotationAssertionAxiom"))
        or (axiom.getProperty().getIRI().toQuotedString() in tags and re.search("/(RO|PATO)_", str(axiom.getSubject())))
    )
    change.edit_annotations()
    change.edit_annotation_nodes()
    change.edit_axioms()
    update(path, " ;\n".join(change.operations), "--in-place", *PLAIN)
    intended = {expand(it) for it in change.intended()}
    intended.add(
        f'AnnotationAssertion(<{OIO}id> <http://example.org/new/Cub> "http://example.org/new/Cub"^^xsd:string)'
    )
    found = {it for it in obo_content(path) if not ("hasOBONamespace" in it and "/Cub>" in it)}
    assert_same(without_declarations(found), without_declarations(comparable(intended)))
    lines = difflib.unified_diff(before.splitlines(), path.read_text().splitlines(), n=0)
    assert sum(line.startswith(("+", "-")) for line in lines) < 60


@pytest.mark.parametrize("name", ["pizza/pizza.owl", "field/obo/uvula_multiple_unsat.ofn"])
def test_owl_loses_nothing(tmp_path, name):
    source = pathlib.Path(shutil.copyfile(DATA / name, tmp_path / pathlib.Path(name).name))
    for output in ("kb.obo", "kb.ofn"):
        update(source, "INSERT DATA {}", *PLAIN, "-o", tmp_path / output)
    intended = {it for it in content(read(tmp_path / "kb.ofn")) if not it.startswith("Annotation(")}
    found = {it for it in content(read_obo(tmp_path / "kb.obo")[0]) if not it.startswith("Annotation(")}
    implied = {it for it in found - intended if re.match(r"Declaration|.*oboInOwl#|.*label <\S*/IAO_", it)}
    assert_same(found - implied, intended)
