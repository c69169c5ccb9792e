//! Inputs that take a plain tableau exponential time. Each answer follows from counting or from the shape of the axioms.

use fastrand::Rng;
use owlrev::Control;

use crate::open;
use crate::random::FOR_THE_TABLEAU;

fn range(low: usize, high: usize) -> String {
    format!(
        r#"DatatypeRestriction(xsd:integer xsd:minInclusive "{low}"^^xsd:integer xsd:maxInclusive "{high}"^^xsd:integer)"#
    )
}

fn entails(axioms: &str, fact: &str) -> bool {
    assert!(is_consistent(axioms), "{axioms}");
    open(axioms).entails(&[fact], &Control::new()).unwrap().entailed
}

fn is_consistent(axioms: &str) -> bool {
    open(axioms).check(&Control::new()).unwrap().consistent
}

#[test]
fn as_many_values_as_a_range_has_are_all_of_it() {
    for (count, fills_range) in [(30, true), (29, false)] {
        let axioms = format!(
            r#"DataPropertyRange(:slot {}) ClassAssertion(DataMinCardinality({count} :slot) :rack)"#,
            range(1, 30)
        );
        assert_eq!(entails(&axioms, ":rack :slot 5"), fills_range);
        let definitions = [
            r#"DataHasValue(:slot "5"^^xsd:integer)"#.into(),
            format!("DataMinCardinality(10 :slot {})", range(1, 10)),
        ];
        for definition in definitions {
            assert_eq!(entails(&format!("{axioms} EquivalentClasses(:A {definition})"), ":rack a :A"), fills_range);
        }
    }
}

#[test]
fn as_many_neighbours_as_an_enumeration_has_are_all_of_it() {
    let seats: String = (0..30).map(|seat| format!(" :s{seat}")).collect();
    for (count, fills_range) in [(30, true), (29, false)] {
        let axioms = format!(
            "ObjectPropertyRange(:seat ObjectOneOf({seats})) ClassAssertion(ObjectMinCardinality({count} :seat) :bus)"
        );
        assert_eq!(entails(&axioms, ":bus :seat :s5"), fills_range);
    }
}

#[test]
fn values_of_disjoint_properties_fit_exactly_when_halls_condition_holds() {
    let rng = &mut Rng::with_seed(1);
    let mut verdicts = [0, 0];
    for _ in 0..60 {
        let needs: Vec<_> = (0..3).map(|_| (rng.usize(1..12), rng.usize(1..10), rng.usize(12..24))).collect();
        let mut axioms = String::from("DisjointDataProperties(:p0 :p1 :p2)");
        for (number, &(count, low, high)) in needs.iter().enumerate() {
            axioms += &format!(" ClassAssertion(DataMinCardinality({count} :p{number} {}) :a)", range(low, high));
        }
        // All the ranges hold 10, so each union of them is a range.
        let fits = (1..8).all(|subset| {
            let chosen = || (0..3).filter(|at| subset >> at & 1 == 1).map(|at| needs[at]);
            let room = chosen().map(|need| need.2).max().unwrap() + 1 - chosen().map(|need| need.1).min().unwrap();
            chosen().map(|need| need.0).sum::<usize>() <= room
        });
        assert_eq!(is_consistent(&axioms), fits, "{axioms}");
        verdicts[usize::from(fits)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 5), "{verdicts:?}");
}

/// A tree model has 2^40 nodes, whose labels are complete only when their subtrees are.
#[test]
fn successors_with_equal_labels_are_expanded_once() {
    for (leaf, is_entailed) in [(":Done40", true), ("ObjectUnionOf(:Done40 :Other)", false)] {
        let mut axioms = format!("{FOR_THE_TABLEAU} ClassAssertion(:L0 :a) SubClassOf(:L40 {leaf})");
        for level in 0..40 {
            let next = level + 1;
            let both = |class: &str| {
                format!(
                    "ObjectIntersectionOf(ObjectSomeValuesFrom(:l :{class}{next}) ObjectSomeValuesFrom(:r :{class}{next}))"
                )
            };
            axioms += &format!("\nSubClassOf(:L{level} {}) SubClassOf({} :Done{level})", both("L"), both("Done"));
        }
        assert_eq!(entails(&axioms, ":a a :Done0"), is_entailed);
    }
}
