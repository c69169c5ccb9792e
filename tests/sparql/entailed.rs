//! Patterns that match data values which no assertion states.

use owlrev::{Control, Entailment};

use crate::{lines, open};

const LAMPS: &str = "
:lit a owl:DatatypeProperty ; rdfs:subPropertyOf :state . :state a owl:DatatypeProperty . :watts a owl:DatatypeProperty .
:Lamp rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :lit ; owl:someValuesFrom xsd:boolean ] .
:on a :Lamp . :unknown a :Lamp .
[] a owl:NegativePropertyAssertion ; owl:sourceIndividual :on ; owl:assertionProperty :lit ; owl:targetValue false .
:bulb a [ a owl:Restriction ; owl:onProperty :watts ; owl:someValuesFrom [ a rdfs:Datatype ; owl:onDatatype xsd:integer ;
    owl:withRestrictions ( [ xsd:minExclusive 39 ] [ xsd:maxExclusive 41 ] ) ] ] .
:tube a [ a owl:Restriction ; owl:onProperty :watts ; owl:someValuesFrom [ a rdfs:Datatype ; owl:onDatatype xsd:integer ;
    owl:withRestrictions ( [ xsd:minInclusive 18 ] [ xsd:maxInclusive 18 ] ) ] ] .
";

#[test]
fn a_constant_matches_a_value_that_is_only_entailed() {
    let base = open(LAMPS);
    for (pattern, wanted) in [
        ("?x :lit true", &[":on"][..]),
        ("?x :lit '1'^^xsd:boolean", &[":on"]),
        ("?x :state true", &[":on"]),
        ("?x ?p true FILTER(?p = :lit)", &[":on"]),
        ("VALUES ?v { true false } ?x :lit ?v", &[":on"]),
        ("?x :lit|:watts 40", &[":bulb"]),
        ("?x :lit false", &[]),
        ("?x :watts 41", &[]),
        // A variable binds only to a literal of the knowledge base, and the bound of a facet is one.
        ("?x :watts ?v", &[":tube"]),
    ] {
        let answer = base.query(format!("SELECT ?x {{ {pattern} }}"), Entailment::Owl, &Control::new()).unwrap();
        assert_eq!(lines(&answer), wanted, "{pattern}");
    }
}
