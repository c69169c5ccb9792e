//! Each syntax against Oxigraph's parsers, against the others, and against the W3C mapping.

use super::*;

fn lines_of(text: &str, format: impl Into<Option<Format>>) -> Vec<String> {
    let loaded = read(text, format).unwrap_or_else(|error| panic!("{error} in\n{text}"));
    lines(&loaded.terms, &loaded.dataset)
}

fn functional(axioms: &str) -> String {
    format!("Prefix(:=<http://example.org/>) Ontology(<http://example.org/frames> {axioms})")
}

fn turtle(statements: &str) -> String {
    let mut prefixes = crate::store::Prefixes::default();
    prefixes.declare("", "http://example.org/");
    prefixes.declare_standard();
    let header: String = prefixes.iter().map(|(name, iri)| format!("@prefix {name}: <{iri}> .\n")).collect();
    format!("{header}:frames a owl:Ontology . {statements}")
}

#[test]
fn turtle_is_read_as_oxigraph_reads_it() {
    assert_eq!(lines_of(TURTLE, Format::Turtle), canonical(peer(TURTLE, Format::Turtle, "file:///sample").unwrap()));
}

#[test]
fn rdf_xml_is_read_as_oxigraph_reads_it() {
    // Oxigraph expands no entities in these places, and takes no CDATA or comments there.
    let prolog = RDF_XML.find("<rdf:RDF").unwrap();
    let plain = RDF_XML[prolog..].replace("&ex;", "http://example.org/").replace("<![CDATA[<y>]]>", "&lt;y&gt;");
    assert_eq!(lines_of(RDF_XML, None), canonical(peer(&plain, Format::RdfXml, "file:///sample").unwrap()));
}

#[test]
fn an_xml_literal_is_canonical() {
    let text = r#"<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:h="urn:h" xmlns="urn:x:">
        <rdf:Description rdf:about="urn:a"><p rdf:parseType="Literal">a <h:b z='1' y="2"><h:c/></h:b></p></rdf:Description></rdf:RDF>"#;
    let wanted = r#"a <h:b xmlns:h=\"urn:h\" y=\"2\" z=\"1\"><h:c></h:c></h:b>"#;
    assert!(lines_of(text, None)[0].contains(wanted));
}

#[test]
fn every_constructor_survives_every_format() {
    let original = read(EVERYTHING, None).unwrap();
    let wanted = lines(&original.terms, &original.dataset);
    // Through Turtle, so that nothing of the text or of the hints is left to lean on.
    let through = read(convert(&original, Format::Turtle), None).unwrap();
    // OBO implies more triples, and has a test of its own.
    for &format in Format::ALL.iter().filter(|&&format| format != Format::Obo) {
        let (text, notices, _) = write(&through, &Edit::default(), format).unwrap();
        // Some of these axioms take an extension of Manchester syntax.
        assert_eq!(notices.len(), usize::from(format == Format::Manchester), "{format}: {notices:?}");
        assert_eq!(lines_of(&text, format), wanted, "{format}:\n{text}");
        assert_eq!(lines_of(&text, None), wanted, "{format}, known by its content");
        if let Some(quads) = peer(&text, format, "file:///sample") {
            assert_eq!(canonical(quads), wanted, "{format}, as Oxigraph reads it");
        }
    }
}

#[test]
fn any_graph_survives_every_rdf_format() {
    let awkward = turtle(
        "_:a :p _:b . _:b :p _:a . _:c :p _:c . _:0 :p _:d, ( _:d ) . :a <urn:x:1a> \"\", \" a\\r\\nb \", ( ( :a :b ) ) .",
    );
    let deep = turtle(&format!(":a :p {} :b {} .", "[ :p ".repeat(100), "]".repeat(100)));
    for text in [TURTLE, RDF_XML, &awkward, &deep] {
        let original = read(text, None).unwrap();
        for &format in &Format::ALL[..6] {
            assert_eq!(digest(&read(convert(&original, format), format).unwrap()), digest(&original), "{format}");
        }
    }
}

#[test]
fn named_graphs_are_kept_or_refused() {
    let original = read(turtle(":g { :a :p _:x, [ :q 1 ] } _:h { _:x :p _:h } :a :p _:x ."), None).unwrap();
    for &format in Format::ALL {
        match write(&original, &Edit::default(), format) {
            Ok((text, ..)) => assert_eq!(lines_of(&text, format), lines(&original.terms, &original.dataset)),
            Err(error) => assert!(!format.holds_named_graphs() && error.to_string().contains("named graph"), "{error}"),
        }
    }
}

#[test]
fn axioms_map_to_the_triples_of_the_w3c_mapping() {
    let cases = [
        ("SameIndividual(:a :b :c)", ":a owl:sameAs :b . :b owl:sameAs :c ."),
        ("DifferentIndividuals(:a :b :c)", "[] a owl:AllDifferent ; owl:members (:a :b :c) ."),
        ("ObjectPropertyAssertion(ObjectInverseOf(:p) :a :b)", ":b :p :a ."),
        ("SubObjectPropertyOf(ObjectPropertyChain(:p :q) :r)", ":r owl:propertyChainAxiom (:p :q) ."),
        ("HasKey(:A (:p) (:d))", ":A owl:hasKey (:p :d) ."),
        ("DataPropertyAssertion(:d :a \"x@en\"^^rdf:PlainLiteral)", ":a :d 'x'@en ."),
        (
            "SubClassOf(:A DataMaxCardinality(2 :d xsd:int))",
            ":A rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :d ; owl:onDataRange xsd:int ;
                owl:maxQualifiedCardinality '2'^^xsd:nonNegativeInteger ] .",
        ),
        (
            "ClassAssertion(Annotation(Annotation(:n 'y') :n 'x') :A :a)",
            ":a a :A . _:x a owl:Axiom ; owl:annotatedSource :a ; owl:annotatedProperty rdf:type ;
                owl:annotatedTarget :A ; :n 'x' .
             [] a owl:Annotation ; owl:annotatedSource _:x ; owl:annotatedProperty :n ; owl:annotatedTarget 'x' ; :n 'y' .",
        ),
    ];
    for (axiom, triples) in cases {
        assert_eq!(
            lines_of(&functional(&axiom.replace('\'', "\"")), None),
            lines_of(&turtle(triples), None),
            "{axiom}"
        );
    }
}

#[test]
fn manchester_frames_mean_these_axioms() {
    let axioms = r#"Declaration(Class(:A)) Declaration(ObjectProperty(:p)) Declaration(DataProperty(:d))
        Declaration(NamedIndividual(:a))
        AnnotationAssertion(rdfs:label :A "A"@en) AnnotationAssertion(Annotation(:note "why") rdfs:comment :A "The first")
        SubClassOf(:A ObjectUnionOf(ObjectIntersectionOf(ObjectSomeValuesFrom(:p :B) ObjectComplementOf(:C))
            ObjectAllValuesFrom(ObjectInverseOf(:q) ObjectOneOf(:a :b))))
        SubClassOf(:A DataSomeValuesFrom(:d
            DatatypeRestriction(xsd:integer xsd:minInclusive "0"^^xsd:integer xsd:maxExclusive "5"^^xsd:integer)))
        EquivalentClasses(:A ObjectIntersectionOf(:B ObjectMinCardinality(2 :p) DataMaxCardinality(1 :d xsd:string)))
        DisjointClasses(:A :B) DisjointClasses(:A :C) HasKey(:A (:p) (:d))
        FunctionalObjectProperty(:p) TransitiveObjectProperty(:p)
        SubObjectPropertyOf(ObjectPropertyChain(:p ObjectInverseOf(:q)) :p)
        ClassAssertion(:A :a) ClassAssertion(ObjectHasValue(:p :b) :a) ObjectPropertyAssertion(:p :a :b)
        NegativeDataPropertyAssertion(:d :a "1.5"^^xsd:float) DataPropertyAssertion(:d :a "-3"^^xsd:integer)
        DisjointDataProperties(:d :e)
        DLSafeRule(Body(ClassAtom(:A Variable(<urn:swrl:var#x>))
            ObjectPropertyAtom(:p Variable(<urn:swrl:var#x>) Variable(<urn:swrl:var#y>)))
            Head(ClassAtom(:B Variable(<urn:swrl:var#y>))))"#;
    assert_eq!(lines_of(MANCHESTER, None), lines_of(&functional(axioms), None));
}

#[test]
fn undeclared_kinds_are_hints_and_not_triples() {
    let loaded = read(functional("AnnotationAssertion(:n :a :b)"), None).unwrap();
    let hints: Vec<_> =
        loaded.hints.declarations.iter().map(|&hint| loaded.prefixes.triple(&loaded.terms, hint)).collect();
    assert_eq!((hints, loaded.dataset.union().len()), (vec![":n a owl:AnnotationProperty".to_owned()], 2));
}

#[test]
fn triples_without_an_axiom_are_named() {
    let loaded = read(turtle(":a a :A . :a rdf:first :b . _:x owl:complementOf _:x . :a a _:x ."), None).unwrap();
    let (text, notices, _) = write(&loaded, &Edit::default(), Format::Functional).unwrap();
    assert!(text.contains("ClassAssertion(:A :a)"));
    assert!(notices[0].contains("3 triples") && notices[0].contains(":a rdf:first :b"), "{notices:?}");
}

#[test]
fn the_digest_tells_graphs_apart_and_ignores_labels() {
    let of = |statements| digest(&read(turtle(statements), None).unwrap());
    assert_eq!(of(":a :p _:x . _:x :q (1 2) ."), of(":a :p [ :q (1 2) ] ."));
    assert_ne!(of(":a :p _:x . _:x :q 1 ."), of(":a :p [] . [] :q 1 ."));
    assert_ne!(of(":a :p (1 2 3) ."), of(":a :p (1 3 2) ."));
    assert_ne!(of(":a :p :b ."), of(":b :p :a ."));
}
