//! Entailments that take each part of OWL 2 DL, and what lies outside it.

use owlrev::Control;

use crate::support::facts;
use crate::{document, folder, open};

#[track_caller]
fn assert_entails(axioms: &str, fact: &str, wanted: bool) {
    let base = open(axioms);
    assert!(base.check(&Control::new()).unwrap().consistent, "{axioms}");
    assert_eq!(base.entails(&[fact], &Control::new()).unwrap().entailed, wanted, "{fact} from {axioms}");
}

/// The last line of each case is needed for its fact.
const CASES: &[(&str, &str)] = &[
    (
        "SubObjectPropertyOf(ObjectPropertyChain(:r :s) :t) ObjectPropertyAssertion(:r :a :b)\nObjectPropertyAssertion(:s :b :c)",
        ":a :t :c",
    ),
    ("SubClassOf(ObjectHasSelf(:r) :A)\nObjectPropertyAssertion(:r :a :a)", ":a a :A"),
    ("ReflexiveObjectProperty(:r) SubClassOf(:A ObjectAllValuesFrom(:r :B))\nClassAssertion(:A :a)", ":a a :B"),
    ("IrreflexiveObjectProperty(:r)\nObjectPropertyAssertion(:r :a :b)", ":a owl:differentFrom :b"),
    (
        "AsymmetricObjectProperty(:r) ObjectPropertyAssertion(:r :a :b)\nObjectPropertyAssertion(:r :b :c)",
        ":a owl:differentFrom :c",
    ),
    (
        "DisjointObjectProperties(:r :s) ObjectPropertyAssertion(:r :a :b)\nObjectPropertyAssertion(:s :a :c)",
        ":b owl:differentFrom :c",
    ),
    (
        "SubClassOf(:A ObjectAllValuesFrom(owl:topObjectProperty :B)) ClassAssertion(:C :b)\nClassAssertion(:A :a)",
        ":b a :B",
    ),
    (
        "HasKey(:A () (:id)) ClassAssertion(:A :a) ClassAssertion(:A :b) DataPropertyAssertion(:id :a \"1\"^^xsd:integer)\nDataPropertyAssertion(:id :b \"01\"^^xsd:int)",
        ":a owl:sameAs :b",
    ),
    ("DisjointUnion(:A :B :C) ClassAssertion(:A :a)\nClassAssertion(ObjectComplementOf(:B) :a)", ":a a :C"),
    (
        "ClassAssertion(ObjectSomeValuesFrom(:r ObjectOneOf(:b :c)) :a)\nNegativeObjectPropertyAssertion(:r :a :b)",
        ":a :r :c",
    ),
    (
        "SubClassOf(ObjectSomeValuesFrom(:r :B) :A) ObjectPropertyAssertion(:r :a _:x)\nClassAssertion(:B _:x)",
        ":a a :A",
    ),
    (
        "SubClassOf(:Eagle :Bird) SubClassOf(:Species :Taxon) ClassAssertion(:Eagle :a)\nClassAssertion(:Species :Eagle)",
        ":Eagle a :Taxon",
    ),
    (
        "ClassAssertion(ObjectMaxCardinality(1 :r :B) :a) ObjectPropertyAssertion(:r :a :b) ObjectPropertyAssertion(:r :a :c) ClassAssertion(:B :b)\nClassAssertion(:B :c)",
        ":b owl:sameAs :c",
    ),
    (
        "SubClassOf(DataSomeValuesFrom(:on DatatypeRestriction(xsd:date xsd:minInclusive \"2020-01-01\"^^xsd:date)) :New)\nDataPropertyAssertion(:on :a \"2024-02-29\"^^xsd:date)",
        ":a a :New",
    ),
    (
        "DataPropertyRange(:p xsd:boolean) SubClassOf(:A ObjectUnionOf(:B DataMinCardinality(3 :p)))\nClassAssertion(:A :a)",
        ":a a :B",
    ),
];

#[test]
fn each_construct_entails_and_its_deletion_finds_the_assertion() {
    for (axioms, fact) in CASES {
        assert_entails(axioms, fact, true);
        assert_entails(axioms.rsplit_once('\n').unwrap().0, fact, false);
        let folder = folder(axioms);
        let update = format!("DELETE DATA {{ {fact} }}");
        folder.run(&["update", "kb.ofn", "-e", &update, "--semantics", "meet", "--in-place"]).exits(0);
        assert!(!folder.read("kb.ofn").contains(axioms.rsplit_once('\n').unwrap().1), "{axioms}");
        folder.run(&["entails", "kb.ofn", "--fact", fact]).exits(1);
    }
}

#[test]
fn nominals_inverses_and_counting_terminate_together() {
    let schema = "SubClassOf(:A ObjectOneOf(:x :y :z)) ObjectPropertyDomain(:r :A)
        EquivalentClasses(:B ObjectIntersectionOf(:A ObjectMinCardinality(2 :r :C)))
        SubClassOf(:C ObjectSomeValuesFrom(ObjectInverseOf(:r) :B)) SubClassOf(:A ObjectMaxCardinality(2 :r))";
    let with = |count: usize| format!("{schema} ClassAssertion(ObjectMinCardinality({count} :s :C) :a)");
    assert!(open(&with(6)).check(&Control::new()).unwrap().consistent);
    assert!(!open(&with(7)).check(&Control::new()).unwrap().consistent);
}

#[test]
fn a_successor_that_is_its_own_grandparent_passes_on_its_filler() {
    let schema = "Declaration(Class(:B)) Declaration(Class(:C)) Declaration(Class(:E)) Declaration(Class(:G))
        EquivalentClasses(:B ObjectSomeValuesFrom(:r :G))
        EquivalentClasses(:C ObjectIntersectionOf(:B ObjectSomeValuesFrom(:t :G)))
        SubClassOf(:B ObjectSomeValuesFrom(:r ObjectIntersectionOf(:B :E)))
        FunctionalObjectProperty(:r) SymmetricObjectProperty(:r)";
    let query = "SELECT ?a { ?a rdfs:subClassOf ?b FILTER(?b = :G) }";
    folder(schema).run(&["query", "kb.ofn", "-e", query]).exits(0).says(":B").says(":C");
}

#[test]
fn an_update_that_makes_two_individuals_equal_says_so() {
    let folder = folder("FunctionalObjectProperty(:mother) ObjectPropertyAssertion(:mother :a :mary)");
    let run = folder.run(&["update", "kb.ofn", "-e", "INSERT DATA { :a :mother :maria }"]).exits(0);
    run.says("makes :mary and :maria the same individual");
}

#[test]
fn what_is_outside_owl_2_dl_is_named_and_can_be_left_out() {
    let outside = [
        ("TransitiveObjectProperty(:r) SubClassOf(:A ObjectMinCardinality(2 :r))", ":r min 2"),
        (
            "SubObjectPropertyOf(ObjectPropertyChain(:r :s :r) :s) ReflexiveObjectProperty(:r) ObjectPropertyAssertion(:s :b :c)",
            ":r o :s o :r",
        ),
        (
            "DLSafeRule(Body(ClassAtom(:A Variable(:x)) BuiltInAtom(:odd \"1\")) Head(ClassAtom(:B Variable(:x))))",
            "the built-in :odd is unknown",
        ),
    ];
    for (axioms, named) in outside {
        let folder = folder(&format!("{axioms} ClassAssertion(:A :a)"));
        folder.run(&["check", "kb.ofn"]).exits(2).says(named).says("--ignore-unsupported");
        let run = folder.run(&["update", "kb.ofn", "-e", "DELETE DATA { :a a :A }", "--ignore-unsupported", "--json"]);
        let report = run.exits(0).json();
        assert_eq!(facts(&report["remove"]), [":a a :A"]);
        assert!(report["warnings"].to_string().contains("may be incomplete"));
    }
}

#[test]
fn a_conclusion_may_hold_every_kind_of_axiom() {
    let folder = folder(
        "SubClassOf(:A :B) SubClassOf(:B :A) DisjointClasses(:B :C) EquivalentClasses(:D ObjectUnionOf(:B :C))
         EquivalentObjectProperties(:r :s) InverseObjectProperties(:s :q) FunctionalObjectProperty(:s)
         ObjectPropertyDomain(:s :A) ObjectPropertyRange(:s :C) SubObjectPropertyOf(:s :t) TransitiveObjectProperty(:t)
         EquivalentObjectProperties(:m ObjectInverseOf(:m)) SubClassOf(owl:Thing ObjectHasSelf(:m))
         EquivalentDataProperties(:p :o) FunctionalDataProperty(:o) DataPropertyRange(:o xsd:byte)
         DataPropertyDomain(:o :A) DataPropertyRange(:name xsd:string) HasKey(:B () (:o))
         ObjectPropertyAssertion(:s :a :b) ObjectPropertyAssertion(:s :a :c) DataPropertyAssertion(:o :a \"1\"^^xsd:int)",
    );
    let pairs = [
        ("EquivalentClasses(:A :B)", "EquivalentClasses(:A :D)"),
        ("SubClassOf(:A :D)", "SubClassOf(:D :A)"),
        ("DisjointClasses(:A :C)", "DisjointClasses(:A :D)"),
        ("DisjointUnion(:D :A :C)", "DisjointUnion(:D :A :B :C)"),
        ("SubObjectPropertyOf(:r :t)", "SubObjectPropertyOf(:t :r)"),
        ("SubObjectPropertyOf(ObjectPropertyChain(:r :t) :t)", "SubObjectPropertyOf(ObjectPropertyChain(:r :t) :r)"),
        ("EquivalentObjectProperties(:r ObjectInverseOf(:q))", "EquivalentObjectProperties(:r :q)"),
        ("DisjointObjectProperties(:r :q)", "DisjointObjectProperties(:r :m)"),
        ("InverseObjectProperties(:r :q)", "InverseObjectProperties(:t :q)"),
        ("ObjectPropertyDomain(:r :B)", "ObjectPropertyDomain(:t :B)"),
        ("ObjectPropertyRange(:q :B)", "ObjectPropertyRange(:r :B)"),
        ("FunctionalObjectProperty(:r)", "FunctionalObjectProperty(:q)"),
        ("InverseFunctionalObjectProperty(:q)", "InverseFunctionalObjectProperty(:r)"),
        ("ReflexiveObjectProperty(:m)", "ReflexiveObjectProperty(:t)"),
        ("IrreflexiveObjectProperty(:r)", "IrreflexiveObjectProperty(:m)"),
        ("SymmetricObjectProperty(:m)", "SymmetricObjectProperty(:r)"),
        ("AsymmetricObjectProperty(:r)", "AsymmetricObjectProperty(:m)"),
        ("TransitiveObjectProperty(:r)", "TransitiveObjectProperty(:m)"),
        ("SubDataPropertyOf(:p :o)", "SubDataPropertyOf(:p :name)"),
        ("EquivalentDataProperties(:o :p)", "EquivalentDataProperties(:o :name)"),
        ("DisjointDataProperties(:p :name)", "DisjointDataProperties(:p :o)"),
        ("DataPropertyDomain(:p :B)", "DataPropertyDomain(:name :B)"),
        ("DataPropertyRange(:p xsd:short)", "DataPropertyRange(:p xsd:unsignedByte)"),
        ("FunctionalDataProperty(:p)", "FunctionalDataProperty(:name)"),
        ("HasKey(:A () (:p))", "HasKey(:A () (:name))"),
        ("SameIndividual(:b :c)", "SameIndividual(:a :c)"),
        ("DifferentIndividuals(:a :b)", "DifferentIndividuals(:a :b :c)"),
        ("ClassAssertion(ObjectSomeValuesFrom(:t :C) :a)", "ClassAssertion(ObjectAllValuesFrom(:t :C) :a)"),
        ("ObjectPropertyAssertion(:q :b :a)", "ObjectPropertyAssertion(:q :a :b)"),
        ("NegativeObjectPropertyAssertion(:r :b :a)", "NegativeObjectPropertyAssertion(:t :b :a)"),
        ("DataPropertyAssertion(:p :a \"1.0\"^^xsd:decimal)", "DataPropertyAssertion(:p :a \"2\"^^xsd:int)"),
        ("NegativeDataPropertyAssertion(:p :a \"2\"^^xsd:int)", "NegativeDataPropertyAssertion(:name :a \"x\")"),
    ];
    for (entailed, not_entailed) in pairs {
        for (axiom, code) in [(entailed, 0), (not_entailed, 1)] {
            folder.write("conclusion.ofn", document(axiom));
            let run = folder.run(&["entails", "kb.ofn", "--conclusion", "conclusion.ofn"]);
            assert_eq!(run.code, code, "{axiom}: {run:?}");
        }
    }
}
