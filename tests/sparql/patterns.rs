//! Joins, scopes, paths and query forms.

use std::time::Duration;

use owlrev::{Control, Entailment, Error};

use crate::{ask, lines, open, ordered, sorted};

const DATA: &str = ":a :p :b . :b :p :c . :c :p :a . :a :n 1 . :b :n 2, 3 .";

#[test]
fn a_group_sees_only_its_own_variables() {
    assert!(sorted(DATA, "SELECT * { :a :n ?n { FILTER(BOUND(?n)) } }").is_empty());
    assert_eq!(sorted(DATA, "SELECT ?m { :a :n ?n { BIND(?n AS ?m) } }"), ["-"]);
    assert_eq!(sorted(DATA, "SELECT ?s { ?s :n ?n { BIND(1 + 1 AS ?n) } }"), [":b"]);
    assert!(sorted(DATA, "SELECT * { :a :n ?n { :a :p ?x OPTIONAL { ?x :n ?n } } }").is_empty());
    assert_eq!(sorted(DATA, "SELECT ?x { :a :n ?n { SELECT ?x { ?x :n ?n } } }"), [":a", ":b", ":b"]);
    assert_eq!(sorted(DATA, "SELECT ?s { ?s :p ?o { SELECT ?s { ?s :n ?n } ORDER BY ?n LIMIT 1 } }"), [":a"]);
}

#[test]
fn negation_and_optional_follow_the_algebra() {
    assert_eq!(sorted(DATA, "SELECT ?s { ?s :p ?o MINUS { ?s :n ?n } }"), [":c"]);
    assert_eq!(sorted(DATA, "SELECT ?s { ?s :p ?o MINUS { ?x :n ?n } }").len(), 3);
    assert_eq!(
        sorted(DATA, "SELECT ?s { ?s :p ?o MINUS { { ?s :n 1 } UNION { ?o :n 1 } UNION { ?x :n 2 } } }"),
        [":b"]
    );
    assert_eq!(sorted(DATA, "SELECT ?n { ?s :n ?n FILTER NOT EXISTS { ?t :n ?m FILTER(?m > ?n) } }"), ["3"]);
    let optional = "SELECT ?s ?n { ?s :p ?o OPTIONAL { ?s :n ?n FILTER(?o = :c && ?n > 2) } }";
    assert_eq!(sorted(DATA, optional), [":a -", ":b 3", ":c -"]);
}

#[test]
fn lateral_runs_a_subquery_for_each_solution() {
    let query = "SELECT ?s ?n { ?s :p ?o LATERAL { SELECT ?s ?n { ?s :n ?n } ORDER BY DESC(?n) LIMIT 1 } }";
    assert_eq!(sorted(DATA, query), [":a 1", ":b 3"]);
}

#[test]
fn paths_end_on_cycles_and_count_as_the_standard_says() {
    assert_eq!(sorted(DATA, "SELECT ?o { :a :p+ ?o }"), [":a", ":b", ":c"]);
    assert_eq!(sorted(DATA, "SELECT ?s { ?s :p?/:n 3 }"), [":a", ":b"]);
    assert_eq!(sorted(DATA, "SELECT ?o { :a :p|:p|!:p ?o }"), ["1", ":b", ":b"]);
    assert_eq!(sorted(DATA, "SELECT ?o { :absent :p* ?o }"), [":absent"]);
    assert!(sorted(DATA, "SELECT * { VALUES ?s { :absent } ?s :p* ?o }").is_empty());
    assert_eq!(sorted(DATA, "SELECT ?x { ?x :none* ?x }").len(), 6);
}

#[test]
fn construct_and_describe_give_each_triple_once() {
    assert_eq!(sorted(DATA, "CONSTRUCT { ?s a :N . ?n :of ?s } { ?s :n ?n }"), [":a a :N", ":b a :N"]);
    assert_eq!(sorted(DATA, "CONSTRUCT { [] :of ?s } { ?s :n ?n }").len(), 3);
    assert_eq!(sorted(":a :p [ :p :b ] . :b :p :c .", "DESCRIBE :a ?s { ?s :p [ :p :b ] }").len(), 2);
}

/// It has 6^40 solutions, so no test on it ends unless evaluation is lazy.
fn endless() -> String {
    (0..40).map(|n| format!("?s{n} ?p{n} ?o{n} . ")).collect()
}

#[test]
fn limit_ask_and_exists_stop_at_the_solutions_that_they_need() {
    let endless = endless();
    assert_eq!(ask(&open(DATA), &format!("ASK {{ {endless} }}")).unwrap().as_bool(), Some(true));
    assert_eq!(ordered(DATA, &format!("SELECT DISTINCT * {{ {endless} }} OFFSET 50 LIMIT 3")).len(), 3);
    assert_eq!(ordered(DATA, &format!("SELECT ?n {{ :a :n ?n FILTER EXISTS {{ {endless} }} }}")), ["1"]);
    assert_eq!(
        ordered(DATA, &format!("SELECT ?n {{ VALUES ?n {{ 1 }} {{ SELECT DISTINCT * {{ {endless} }} }} }} LIMIT 1")),
        ["1"]
    );
}

#[test]
fn the_time_limit_ends_a_product_that_makes_no_more_lookups() {
    let query = format!("SELECT (COUNT(*) AS ?n) {{ {} }}", endless());
    let control = Control::new().with_timeout(Duration::from_millis(100));
    assert!(matches!(open(DATA).query(query, Entailment::None, &control), Err(Error::TimedOut)));
}

#[test]
fn ten_thousand_triple_patterns_are_evaluated() {
    let base = open(":a :p :a .");
    let shapes: [fn(usize) -> String; 3] =
        [|n| format!("?x0 :p ?x{n} . "), |n| format!("?x{n} :p ?x{} . ", n + 1), |n| format!("?x{n} :p ?y{n} . ")];
    for shape in shapes {
        let query = format!("SELECT ?x0 {{ {} }}", (0..10_000).map(shape).collect::<String>());
        for entailment in [Entailment::None, Entailment::Owl] {
            assert_eq!(lines(&base.query(query.as_str(), entailment, &Control::new()).unwrap()), [":a"]);
        }
    }
}
