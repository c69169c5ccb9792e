//! A replaced value keeps its place in the text.

use crate::diffs::check;
use crate::rdf_xml;

const UPPER: &str =
    "DELETE { ?s ?p ?o } INSERT { ?s ?p ?new } WHERE { ?s ?p ?o FILTER(isLiteral(?o)) BIND(UCASE(?o) AS ?new) }";

/// Checks that the words `fern` and `farn` become capitals, and that nothing else changes.
#[track_caller]
fn capitalises(name: &str, text: &str) {
    let changed = |line: &str| line.replace("fern", "FERN").replace("farn", "FARN");
    let diff: String = text.lines().map(|line| format!("-{line}\n+{}\n", changed(line))).collect();
    check(name, UPPER, &diff);
}

#[test]
fn in_the_rdf_syntaxes() {
    let turtle = "<urn:a> <urn:p> \"fern\"@en, \"farn\"@de ; <urn:q> [ <urn:p> \"fern\" ; <urn:q> <urn:b> ] .\n<urn:a> <urn:r> \"farn\" .";
    capitalises("kb.ttl", turtle);
    capitalises("kb.trig", turtle);
    let lines =
        "<urn:a> <urn:p> \"fern\" .\n<urn:b> <urn:p> <urn:a> .\n_:x <urn:p> \"fern\" .\n<urn:a> <urn:q> \"farn\" .";
    capitalises("kb.nt", lines);
    capitalises("kb.nq", lines);
    let descriptions = "<A rdf:about='urn:a' xmlns:x='urn:x' x:r=\"farn\">\n<p xml:lang='en'>fern</p>\n<p xml:lang='de'>farn</p>\n\
        <q><B><p>fern</p></B></q>\n</A>\n";
    capitalises("kb.rdf", &rdf_xml("", descriptions));
}

#[test]
fn in_json_ld() {
    let text = r#"{"@context": {"@vocab": "urn:", "name": {"@id": "urn:name", "@container": "@language"}},
"@id": "urn:a", "p": "fern", "q": ["fern", "ONE", "farn"], "l": {"@list": ["fern",   "B"]},
"name": {"en": "fern", "de": "farn"},
"r": [{"@language": "en", "@value": "fern"}, {"@language": "de", "@value": "farn"}], "urn:z": "fern",
"s": {"p": "fern", "q": {"@id": "urn:b"}},
"t": "LAST"}"#;
    capitalises("kb.jsonld", text);
}

#[test]
fn in_obo() {
    let header = "format-version: 1.2\nremark: fern\n";
    let update = UPPER.replace("isLiteral(?o)", "?o IN ('fern', 'farn')");
    let text = format!("{header}[Term]\nid: X:1\nsynonym: \"farn\" EXACT [A:1] ! Mine\nname: fern");
    let diff: String =
        text.lines().map(|it| format!("-{it}\n+{}\n", it.replace("fern", "FERN").replace("farn", "FARN"))).collect();
    check("kb.obo", &update, &diff);
}

#[test]
fn in_the_owl_syntaxes() {
    capitalises(
        "kb.ofn",
        "Ontology(<urn:o>\nAnnotation(rdfs:label \"fern\")\nAnnotationAssertion(rdfs:label <urn:p> \"fern\"^^xsd:string)\n\
        AnnotationAssertion(Annotation(rdfs:comment \"FROND\")  rdfs:label <urn:p> \"farn\"@de)\n\
        SubObjectPropertyOf(Annotation(rdfs:comment \"fern\") <urn:p> <urn:q>)\n)",
    );
    capitalises(
        "kb.omn",
        "Prefix: : <urn:>\nOntology:\nClass: A Annotations: rdfs:label \"fern\"@en,\n  rdfs:label   \"farn\"@de SubClassOf: B",
    );
    let assertion = |value: &str| {
        format!("<AnnotationAssertion><AnnotationProperty IRI='urn:p'/><IRI>urn:a</IRI>{value}</AnnotationAssertion>\n")
    };
    let body = assertion("<Literal>fern</Literal>") + &assertion("<Literal xml:lang='de'>farn</Literal>");
    capitalises("kb.owx", &format!("<Ontology xmlns='http://www.w3.org/2002/07/owl#'>\n{body}</Ontology>"));
}

#[test]
fn when_it_is_a_name_a_number_or_the_version() {
    let update = "DELETE DATA { :a :p :b ; :n 1 } ; INSERT DATA { :a :p :c ; :n 2 }";
    let diff = "Prefix: : <http://example.org/>\nOntology:\nObjectProperty: p DataProperty: n Individual: c\n\
        -Individual: a Facts: p b, n 1, p c2\n+Individual: a Facts: p c, n 2, p c2";
    check("kb.omn", update, diff);
    let diff = "Prefix(:=<http://example.org/>) Ontology(\n-ObjectPropertyAssertion(:p :a :b)\n+ObjectPropertyAssertion(:p :a :c)\n\
        -DataPropertyAssertion(:n :a \"1\"^^xsd:integer)\n+DataPropertyAssertion(:n :a \"2\"^^xsd:integer)\nClassAssertion(:A :a)\n)";
    check("kb.ofn", update, diff);
    let update = "DELETE DATA { <urn:o> owl:versionIRI <urn:1> } ; INSERT DATA { <urn:o> owl:versionIRI <urn:2> }";
    check("kb.ofn", update, "-Ontology(<urn:o> <urn:1> # Mine\n+Ontology(<urn:o> <urn:2> # Mine\n)");
}
