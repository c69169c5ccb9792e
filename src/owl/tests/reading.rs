use super::Fixture;
use crate::owl::{Hints, Meaning, Ontology};

#[track_caller]
fn reads(turtle: &str, expected: &[&str]) {
    let fixture = Fixture::new(turtle);
    assert_eq!(fixture.ontology.unsupported, []);
    assert_eq!(fixture.ontology.ignored, []);
    assert_eq!(fixture.statements(), expected);
}

#[track_caller]
fn refuses(turtle: &str, reason: &str) {
    let Ontology { unsupported, ignored, axioms, .. } = Fixture::new(turtle).ontology;
    assert!(unsupported.len() == 1 && unsupported[0].to_string().contains(reason), "{unsupported:?}");
    assert!(unsupported[0].to_string().len() < 600, "{unsupported:?}");
    assert_eq!((ignored, axioms), (vec![], vec![]));
}

#[test]
fn class_expressions() {
    for (turtle, functional, manchester) in [
        (
            "owl:intersectionOf (:B [ owl:complementOf :C ])",
            "ObjectIntersectionOf(:B ObjectComplementOf(:C))",
            ":B and (not :C)",
        ),
        ("owl:unionOf (:B [ owl:oneOf (:x :y) ])", "ObjectUnionOf(:B ObjectOneOf(:x :y))", ":B or {:x, :y}"),
        ("owl:unionOf (:B)", ":B", ":B"),
        ("owl:unionOf ()", "owl:Nothing", "owl:Nothing"),
        ("owl:intersectionOf ()", "owl:Thing", "owl:Thing"),
        (
            "owl:onProperty [ owl:inverseOf :r ]; owl:allValuesFrom :B",
            "ObjectAllValuesFrom(ObjectInverseOf(:r) :B)",
            "inverse (:r) only :B",
        ),
        ("owl:onProperty :r; owl:hasValue :x", "ObjectHasValue(:r :x)", ":r value :x"),
        ("owl:onProperty :r; owl:hasValue 'x'", "DataHasValue(:r \"x\")", ":r value \"x\""),
        ("owl:onProperty :r; owl:hasSelf true", "ObjectHasSelf(:r)", ":r Self"),
        ("owl:onProperty :r; owl:cardinality 2.0", "ObjectExactCardinality(2 :r)", ":r exactly 2"),
        (
            "owl:onProperty :r; owl:minQualifiedCardinality '+01'^^xsd:byte; owl:onClass :B",
            "ObjectMinCardinality(1 :r :B)",
            ":r min 1 :B",
        ),
        (
            "owl:onProperty :r; owl:maxQualifiedCardinality 1; owl:onDataRange xsd:int",
            "DataMaxCardinality(1 :r xsd:int)",
            ":r max 1 xsd:int",
        ),
        (
            "owl:onProperty :r; owl:someValuesFrom [ owl:onDatatype xsd:int; owl:withRestrictions ([ xsd:minInclusive 1 ]) ]",
            "DataSomeValuesFrom(:r DatatypeRestriction(xsd:int xsd:minInclusive \"1\"^^xsd:integer))",
            ":r some xsd:int[>= \"1\"^^xsd:integer]",
        ),
    ] {
        let turtle = format!(":A rdfs:subClassOf [ {turtle} ] .");
        reads(&turtle, &[&format!("SubClassOf(:A {functional})")]);
        let fixture = Fixture::new(&turtle);
        assert_eq!(
            fixture.printer().manchester_axiom(&fixture.ontology.axioms[0]),
            format!(":A SubClassOf {manchester}")
        );
    }
}

#[test]
fn axioms_of_each_kind() {
    reads(":A owl:disjointUnionOf (:B :C) .", &["DisjointUnion(:A :B :C)"]);
    reads("[] a owl:AllDisjointClasses; owl:members (:A :B :C) .", &["DisjointClasses(:A :B :C)"]);
    reads(":r owl:propertyChainAxiom (:s :t) .", &["SubObjectPropertyOf(ObjectPropertyChain(:s :t) :r)"]);
    reads(":d a owl:DatatypeProperty . :A owl:hasKey (:d :r) .", &["HasKey(:A (:r) (:d))"]);
    reads(
        ":d a owl:DatatypeProperty . [] a owl:AllDisjointProperties; owl:members (:c :d) .",
        &["DisjointDataProperties(:c :d)"],
    );
    reads("_:i owl:inverseOf :r, :s .", &["InverseObjectProperties(ObjectInverseOf(:r) :s)"]);
    reads(":D owl:equivalentClass [ owl:oneOf ('a') ] .", &["DatatypeDefinition(:D DataOneOf(\"a\"))"]);
    reads(
        ":A owl:oneOf (:x); owl:complementOf :B .",
        &["EquivalentClasses(:A ObjectOneOf(:x))", "EquivalentClasses(:A ObjectComplementOf(:B))"],
    );
    reads(
        ":R a owl:Restriction; owl:onProperty :r; owl:someValuesFrom [ owl:complementOf :B ] . :x a :R .",
        &["EquivalentClasses(:R ObjectSomeValuesFrom(:r ObjectComplementOf(:B)))", "ClassAssertion(:R :x)"],
    );
}

#[test]
fn undeclared_names_take_their_kind_from_use() {
    reads(
        ":p rdfs:domain :A; rdfs:subPropertyOf :q . :x :p :y, 'v' .",
        &[
            "ObjectPropertyDomain(:p :A)",
            "DataPropertyDomain(:p :A)",
            "SubObjectPropertyOf(:p :q)",
            "SubDataPropertyOf(:p :q)",
            "ObjectPropertyAssertion(:p :x :y)",
            "DataPropertyAssertion(:p :x \"v\")",
        ],
    );
    reads(
        ":p a owl:FunctionalProperty; rdfs:subPropertyOf :q . :q rdfs:range xsd:int .",
        &["FunctionalDataProperty(:p)", "SubDataPropertyOf(:p :q)", "DataPropertyRange(:q xsd:int)"],
    );
    reads(
        ":A a rdfs:Class, :Meta; rdfs:subClassOf rdfs:Resource . :p rdfs:range rdfs:Resource .",
        &["ClassAssertion(:Meta :A)"],
    );
}

#[test]
fn annotations_say_nothing() {
    reads(
        ":o a owl:Ontology; :creator :me . :note a owl:AnnotationProperty; rdfs:domain :A; rdfs:subPropertyOf rdfs:label .
         :x :note :y; rdfs:label 'x'; a owl:Thing .
         [] a owl:Axiom; owl:annotatedSource :x; owl:annotatedProperty rdf:type; owl:annotatedTarget owl:Thing; :by :me .",
        &["ClassAssertion(owl:Thing :x)"],
    );
}

#[test]
fn what_has_no_meaning_is_listed() {
    let fixture = Fixture::new(
        ":r a owl:ObjectProperty . :x :r 'v'; owl:subClassOf :y; owl:onClass :A . [] owl:complementOf :A .",
    );
    let Ontology { ignored, warnings, .. } = &fixture.ontology;
    assert_eq!(ignored, &fixture.graph.iter().skip(1).collect::<Vec<_>>());
    assert!(ignored.iter().all(|&triple| fixture.ontology.meaning(&fixture.terms, triple) == Meaning::Ignored));
    assert!(warnings.iter().any(|warning| warning.contains("is an object property and is given a literal")));
}

#[test]
fn faults_are_named() {
    refuses(":A rdfs:subClassOf [ owl:onProperty :r ] .", "owl:someValuesFrom or");
    refuses(":A rdfs:subClassOf [ owl:onProperty :r; owl:minCardinality 1; owl:maxCardinality 2 ] .", "has both");
    refuses(":A rdfs:subClassOf [ owl:onProperty :r; owl:minCardinality 1000001 ] .", "above the limit");
    refuses(":A rdfs:subClassOf [ owl:onProperty :r; owl:minCardinality -1 ] .", "non-negative");
    refuses(":A rdfs:subClassOf [ owl:onProperties (:c :d); owl:someValuesFrom xsd:int ] .", "n-ary");
    refuses(":x a _:c . _:c owl:complementOf _:c .", "contains itself");
    refuses(":A owl:unionOf _:l . _:l rdf:first :B; rdf:rest [ rdf:first :C; rdf:rest _:l ] .", "circle");
    refuses(":d a owl:DatatypeProperty, owl:TransitiveProperty .", "is not an object property");
    refuses(
        ":v a swrl:Variable . [] a swrl:Imp; swrl:head (); swrl:body ([ a swrl:ClassAtom; swrl:classPredicate :A ]) .",
        "swrl:argument1 is missing",
    );
}

#[test]
fn size_is_bounded() {
    let tower = |height: usize, step: &dyn Fn(usize) -> String| {
        let steps: String = (0..height).map(|level| format!("_:n{level} {} .\n", step(level + 1))).collect();
        format!(":A rdfs:subClassOf _:n0 . {steps} _:n{height} owl:complementOf :B .")
    };
    let nested = |next| format!("owl:onProperty :r; owl:maxQualifiedCardinality 1; owl:onClass _:n{next}");
    assert_eq!(Fixture::new(&tower(199, &nested)).statements().len(), 1);
    refuses(&tower(20_000, &nested), "nested more than 200");
    refuses(&tower(60, &|next| format!("owl:unionOf (_:n{next} _:n{next})")), "too large");
}

#[test]
fn a_long_list_is_read_and_removed_whole() {
    let members: String = (0..100_000).map(|number| format!(":x{number} ")).collect();
    let Fixture { graph, ontology, .. } = Fixture::new(&format!("[] a owl:AllDifferent; owl:members ({members}) ."));
    let mains: Vec<_> = ontology.signature.complex.keys().copied().collect();
    assert_eq!(ontology.dependents(&graph, &mains, &[]).len(), graph.len() - 1);
}

#[test]
fn a_conclusion_borrows_the_kinds_of_its_premise() {
    let fixture = Fixture::new(":d a owl:DatatypeProperty .");
    let conclusion = fixture.triples(":d a owl:FunctionalProperty .").into_iter().collect();
    let conclusion = fixture.ontology.read_beside(&fixture.terms, &conclusion, &Hints::default()).unwrap();
    assert_eq!(fixture.axioms(&conclusion), ["FunctionalDataProperty(:d)"]);
}
