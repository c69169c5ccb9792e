"""The OWL API writes an ontology, owlrev edits it, and the OWL API reads back exactly the intended axioms."""

import difflib
import functools
import json
import os
import pathlib
import random
import re
import subprocess

import pytest

from owl_api import SYNTAXES, axioms_of, content, java, read, texts, write

OWLREV = os.environ.get("OWLREV", "target/release/owlrev")
DATA = pathlib.Path(__file__).parents[3] / "shared" / "data"
ONTOLOGIES = [
    "pizza/pizza.owl",
    "people-pets/people+pets.owl",
    "field/obo/uvula_multiple_unsat.ofn",
    "field/obo/ro.owl",
]
ONTOLOGIES = os.environ["OWLREV_ONTOLOGIES"].split() if "OWLREV_ONTOLOGIES" in os.environ else ONTOLOGIES
NEW = "http://example.org/new/"
LABEL = "<http://www.w3.org/2000/01/rdf-schema#label>"
COMMENT = "<http://www.w3.org/2000/01/rdf-schema#comment>"
each_syntax = pytest.mark.parametrize("syntax", SYNTAXES)
each_ontology = pytest.mark.parametrize("name", ONTOLOGIES)


def update(path, request, *flags):
    """Runs an update, and gives its warnings."""
    path.with_name("update.ru").write_text(request)
    command = [OWLREV, "update", path, "-u", path.with_name("update.ru"), *flags]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120, check=False)
    assert done.returncode == 0, done.stderr
    assert "layout is not kept" not in done.stderr
    return done.stderr


def assert_same(found, intended):
    assert (sorted(intended - found)[:5], sorted(found - intended)[:5]) == ([], []), "lost, and gained"


def without_declarations(axioms):
    return {axiom for axiom in axioms if not axiom.startswith("Declaration(")}


@functools.cache
def original(name):
    ontology = read(DATA / name, name[-3:] if name[-3:] in SYNTAXES else "rdf")
    # The OWL API does not read the rules that it writes in Manchester syntax.
    ontology.removeAxioms(ontology.getAxioms(java("model.AxiomType").SWRL_RULE))
    return ontology


@pytest.fixture(scope="session")
def written(tmp_path_factory):
    """The text that the OWL API writes, and the ontology that it reads from that text."""

    @functools.cache
    def once(name, syntax):
        path = tmp_path_factory.mktemp("written") / f"kb.{syntax}"
        write(original(name), path)
        return path.read_text(), read(path)

    return once


def term(value):
    if not isinstance(value, java("model.OWLLiteral")):
        return value.toQuotedString() if isinstance(value, java("model.IRI")) else value.getIRI().toQuotedString()
    return json.dumps(value.getLiteral(), ensure_ascii=False) + (f"@{value.getLang()}" if value.hasLang() else "")


def triple(annotation):
    return " ".join(map(term, [annotation.getSubject(), annotation.getProperty(), annotation.getValue()]))


def node(subject, predicate, value):
    return f"owl:annotatedSource {subject} ; owl:annotatedProperty {predicate} ; owl:annotatedTarget {value}"


class Change:
    """A request of several operations, with the axioms that it is meant to remove and add."""

    def __init__(self, ontology):
        self.ontology = ontology
        self.factory = ontology.getOWLOntologyManager().getOWLDataFactory()
        self.random = random.Random(1)
        self.operations = []
        self.removed = []
        self.added = []
        self.allows = lambda _: True

    def pick(self, kind, count, fits=lambda _: True):
        """Some axioms that no other axiom repeats, and that the change has not touched."""
        axioms = sorted(self.ontology.getAxioms(getattr(java("model.AxiomType"), kind)), key=str)
        self.random.shuffle(axioms)
        picked = []
        for axiom in axioms:
            if len(picked) == count:
                break
            if axiom in self.removed or "_:" in str(axiom) or not fits(axiom) or not self.allows(axiom):
                continue
            if self.ontology.getAxiomsIgnoreAnnotations(axiom).size() == 1:
                picked.append(axiom)
        self.removed += picked
        return picked

    def pick_texts(self, count, annotated):
        def fits(axiom):
            value = axiom.getValue()
            is_text = isinstance(value, java("model.OWLLiteral")) and (
                value.hasLang() or value.getDatatype().isString()
            )
            return is_text and axiom.isAnnotated() == annotated

        return self.pick("ANNOTATION_ASSERTION", count, fits)

    def replace(self, axiom, keep_annotations):
        old = axiom.getValue()
        new = self.factory.getOWLLiteral(old.getLiteral() + '\n<"new" & é>', old.getLang())
        plain = self.factory.getOWLAnnotationAssertionAxiom(axiom.getProperty(), axiom.getSubject(), new)
        self.added.append(plain.getAnnotatedAxiom(axiom.getAnnotations()) if keep_annotations else plain)
        self.operations.append(f"DELETE DATA {{ {triple(axiom)} }} ; INSERT DATA {{ {triple(plain)} }}")
        if keep_annotations:
            self.operations.append(
                f"DELETE {{ ?x owl:annotatedTarget {term(old)} }} INSERT {{ ?x owl:annotatedTarget {term(new)} }} "
                f"WHERE {{ ?x {node(term(axiom.getSubject()), term(axiom.getProperty()), term(old))} }}"
            )

    def insert(self, triples, *axioms):
        self.operations.append(f"INSERT DATA {{ {triples} }}")
        self.added += axioms_of(axioms)

    def edit_annotations(self):
        for axiom in self.pick_texts(3, annotated=True) + self.pick_texts(3, annotated=False):
            self.operations.append(f"DELETE DATA {{ {triple(axiom)} }}")
        for axiom in self.pick_texts(2, annotated=True) + self.pick_texts(3, annotated=False):
            self.replace(axiom, keep_annotations=False)
        subject = term(min(self.ontology.getClassesInSignature(), key=str))
        why = node(subject, COMMENT, '"why"')
        self.insert(
            f'{subject} {COMMENT} "why" . [] a owl:Axiom ; {why} ; {LABEL} "book"',
            f'AnnotationAssertion(Annotation({LABEL} "book") {COMMENT} {subject} "why")',
        )
        self.insert(f"{subject} <{NEW}see> <{NEW}page>", f"AnnotationAssertion(<{NEW}see> {subject} <{NEW}page>)")

    def edit_annotation_nodes(self):
        for axiom in self.pick_texts(3, annotated=True):
            self.replace(axiom, keep_annotations=True)
        for axiom in self.pick_texts(2, annotated=False):
            parts = map(term, [axiom.getSubject(), axiom.getProperty(), axiom.getValue()])
            self.operations.append(f'INSERT DATA {{ [] a owl:Axiom ; {node(*parts)} ; {COMMENT} "checked" }}')
            self.added.append(axiom.getAnnotatedAxiom({self.factory.getRDFSComment("checked")}))

    def edit_axioms(self):
        for axiom in self.pick("CLASS_ASSERTION", 2, lambda it: not it.getClassExpression().isAnonymous()):
            self.operations.append(
                f"DELETE DATA {{ {term(axiom.getIndividual())} a {term(axiom.getClassExpression())} }}"
            )
        for axiom in self.pick("OBJECT_PROPERTY_ASSERTION", 2):
            parts = map(term, [axiom.getSubject(), axiom.getProperty(), axiom.getObject()])
            self.operations.append(f"DELETE DATA {{ {' '.join(parts)} }}")
        for annotated in (False, True):
            for axiom in self.pick("SUBCLASS_OF", 3, lambda it, wanted=annotated: is_simple(it, wanted)):
                self.operations.append(deletion(axiom))
        known = term(min(self.ontology.getClassesInSignature(), key=str))
        link = term(min(self.ontology.getObjectPropertiesInSignature(), key=str))
        ann, leo, cub, age = (f"<{NEW}{local}>" for local in ("ann", "leo", "Cub", "age"))
        self.insert(
            f"{cub} a owl:Class ; rdfs:subClassOf {known} . {age} a owl:DatatypeProperty . "
            f"{ann} a {cub} ; {link} {leo} ; {age} 41",
            f"Declaration(Class({cub})) SubClassOf({cub} {known}) Declaration(DataProperty({age}))",
            f"ClassAssertion({cub} {ann}) ObjectPropertyAssertion({link} {ann} {leo})",
            f'DataPropertyAssertion({age} {ann} "41"^^xsd:integer)',
        )

    def intended(self):
        return content(self.ontology) - texts(self.removed) | texts(self.added)

    def check(self, path, *flags):
        update(path, " ;\n".join(self.operations), "--in-place", *flags)
        found = content(read(path))
        # Each new name gets a frame, which declares it.
        frames = {it for it in found if it.startswith("Declaration(") and path.suffix == ".omn"}
        assert_same(found, self.intended() | {it for it in frames if NEW in it})


def is_simple(axiom, annotated):
    """Whether a named class is below a name, or below an existential restriction to one."""
    parent = axiom.getSuperClass()
    is_existential = isinstance(parent, java("model.OWLObjectSomeValuesFrom"))
    names = [parent.getProperty(), parent.getFiller()] if is_existential else [parent]
    return axiom.isAnnotated() == annotated and not any(it.isAnonymous() for it in [axiom.getSubClass(), *names])


def deletion(axiom):
    child, parent = term(axiom.getSubClass()), axiom.getSuperClass()
    if not parent.isAnonymous():
        return f"DELETE DATA {{ {child} rdfs:subClassOf {term(parent)} }}"
    restriction = f"owl:onProperty {term(parent.getProperty())} ; owl:someValuesFrom {term(parent.getFiller())}"
    return f"DELETE WHERE {{ {child} rdfs:subClassOf ?r . ?r a owl:Restriction ; {restriction} }}"


@pytest.fixture
def path(written, tmp_path, name, syntax):
    path = tmp_path / f"kb.{syntax}"
    path.write_text(written(name, syntax)[0])
    return path


@each_syntax
@each_ontology
def test_edits(written, path, name, syntax):
    text, ontology = written(name, syntax)
    change = Change(ontology)
    change.edit_annotations()
    change.edit_annotation_nodes()
    change.edit_axioms()
    change.check(path, "--semantics", "plain")
    lines = difflib.unified_diff(text.splitlines(), path.read_text().splitlines(), n=0)
    assert sum(line.startswith("+") for line in lines) < 150


@each_syntax
@pytest.mark.parametrize("name", ONTOLOGIES[:3])
def test_annotations_under_reasoning_and_their_undo(written, path, name, syntax):
    ontology = written(name, syntax)[1]
    change = Change(ontology)
    change.edit_annotations()
    change.check(path, "--undo", path.with_name("undo.ru"))
    update(path, path.with_name("undo.ru").read_text(), "--in-place", "--semantics", "plain")
    assert_same({it for it in content(read(path)) if NEW not in it}, content(ontology))


@each_syntax
@pytest.mark.parametrize("name", ONTOLOGIES[:3])
def test_conversion_to_the_next_syntax(written, path, name, syntax):
    order = list(SYNTAXES)
    output = path.with_suffix("." + order[(order.index(syntax) + 1) % len(order)])
    warnings = update(path, "INSERT DATA {}", "--semantics", "plain", "-o", output)
    assert "cannot read" not in warnings
    assert_same(without_declarations(content(read(output))), without_declarations(content(written(name, syntax)[1])))


@pytest.mark.parametrize("syntax", ["owx", "ofn", "omn"])
def test_short_lists_and_undeclared_names(tmp_path, syntax):
    path = tmp_path / "kb.ttl"
    path.write_text(
        f"""PREFIX : <{NEW}> PREFIX owl: <http://www.w3.org/2002/07/owl#> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
        [] a owl:AllDifferent ; owl:distinctMembers (:a) . [] a owl:AllDisjointClasses ; owl:members (:A) .
        :A owl:equivalentClass [ owl:intersectionOf (:B) ] ; rdfs:subClassOf [ owl:unionOf () ] ; :see :page, "1"^^:T .
        :C owl:disjointUnionOf (:B) . :p owl:propertyChainAxiom (:q) . :a :p :b .
        [ owl:onProperty :p ; owl:hasValue :c ] rdfs:subClassOf :B .
        [] a owl:AllDifferent ; owl:members (:a :b :c) . :z a :A ."""
    )
    update(path, "INSERT DATA {}", "--semantics", "plain", "-o", path.with_suffix(f".{syntax}"))
    intended = """EquivalentClasses(:A :B) SubClassOf(:A owl:Nothing) EquivalentClasses(:C :B)
        AnnotationAssertion(:see :A :page) AnnotationAssertion(:see :A "1"^^:T) ObjectPropertyAssertion(:p :a :b)
        SubClassOf(ObjectHasValue(:p :c) :B) SubObjectPropertyOf(:q :p)
        DifferentIndividuals(:a :b :c) ClassAssertion(:A :z)"""
    intended = re.sub(r"(?<!owl):(\w+)", rf"<{NEW}\1>", intended)
    assert_same(without_declarations(content(read(path.with_suffix(f".{syntax}")))), texts(axioms_of([intended])))
