//! The constraints that a schema implies, and the strict reading of it.

use crate::Case;

#[test]
fn each_kind_of_axiom_constrains() {
    let case = Case::new(
        ":A rdfs:subClassOf :B . :p rdfs:subPropertyOf :q . :q rdfs:domain :A; rdfs:range :C . :D owl:equivalentClass :E .
         [] a owl:AllDisjointClasses; owl:members (:B :C :D) . :x a :D, :E .",
        "",
    );
    let added = [":x :p :y", ":x :q :y", ":x a :A", ":x a :B", ":y a :C"];
    case.changes("INSERT DATA { :x :p :y }", &[":x a :D", ":x a :E"], &added);
    case.refuses("INSERT DATA { :y :p :y }", &[], "violates-constraint");
    case.refuses("INSERT DATA { :C rdfs:subClassOf :D }", &[], "schema");
    Case::new("", "rdfs:subClassOf(X, :A) :- :B(X).").refuses("INSERT DATA { :x a :B }", &[], "schema");
}

#[test]
fn the_strict_schema_names_each_fault() {
    let sound =
        ":p rdfs:domain :A; rdfs:range xsd:integer; rdfs:label 'p' . :B rdfs:subClassOf :M . :M rdfs:subClassOf :A .
        :s rdfs:subPropertyOf :p; rdfs:domain :B; rdfs:range xsd:int . :x a :A; :p 1 .";
    let check = |more: &str| Case::new(&[sound, more].concat(), "").run("check", &["--strict-schema"]);
    check("").exits(0);
    for (more, fault) in [
        (":B a :A .", ":B is a class and an individual"),
        (":p a rdfs:Class .", ":p is a class and a property"),
        (":A rdfs:subClassOf :B .", "rdfs:subClassOf has a cycle through :A, :B, :M"),
        (":p rdfs:subPropertyOf :p .", "rdfs:subPropertyOf has a cycle through :p"),
        (":q a rdf:Property; rdfs:domain :A .", ":q has no range"),
        (":x :q :x .", ":q has no domain"),
        (":s rdfs:domain :A .", ":s has 2 domains"),
        (":t rdfs:subPropertyOf :s; rdfs:domain :A; rdfs:range xsd:int .", "the domain :A of :t does not lie below :B"),
        (
            ":t rdfs:subPropertyOf :s; rdfs:domain :B; rdfs:range xsd:long .",
            "the range xsd:long of :t does not lie below",
        ),
    ] {
        check(more).exits(1).says(fault);
    }
}
