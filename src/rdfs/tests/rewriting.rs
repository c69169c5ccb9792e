//! Rewritings, run with no reasoning, against the direct result.

use fastrand::Rng;

use super::random::Random;
use super::{Kb, Semantics};
use Semantics::{Brave, Cautious, Incut, Mat0, Mat2, Outcut, Red0, Red1};

#[test]
fn rewritten_updates_have_the_same_effect() {
    for (seed, semantics) in (0..600).zip([Mat2, Red1, Brave, Cautious, Outcut, Incut].into_iter().cycle()) {
        let mut random = Random(Rng::with_seed(seed));
        let mut kb = Kb::new(&random.store_with_owl());
        let mut request = random.operation(semantics.cuts(), true);
        if semantics.cuts() && random.0.bool() {
            request += &format!(" ; {}", random.operation(true, false));
        }
        kb.prepare(Mat0);
        let is_unsafe = semantics == Brave && kb.is_unsafe(&request);
        let revision = kb.update_both_ways(semantics, &request);
        if semantics == Brave && revision.refusal.is_none() {
            assert_eq!(is_unsafe, !revision.warnings.is_empty(), "seed {seed}: {request}");
        }
    }
}

#[test]
fn rewritten_queries_have_the_same_rows_with_the_same_repeats() {
    for seed in 0..300 {
        let mut random = Random(Rng::with_seed(seed));
        let mut kb = Kb::new(&random.store_with_owl());
        kb.prepare(Red0);
        let query = format!("SELECT ?x ?y ?c ?d ?p WHERE {{ {} }}", random.pattern());
        assert_eq!(kb.rewritten_answers(&query), kb.entailed_answers(&query), "seed {seed}: {query}");
    }
}

#[test]
fn the_rest_of_sparql_keeps_its_meaning() {
    let kb = Kb::new(
        r#":A rdfs:subClassOf :B . :p rdfs:subPropertyOf :q ; rdfs:domain :B .
        :x a :A ; :p :y, :z ; :n 3, -1.5 ; :s "a\"}\n#b"@en . :y :q :z ; :n 4 . :z a :B"#,
    );
    for query in [
        "SELECT ?s (COUNT(*) AS ?n) { ?s a :B ; :q [] } GROUP BY ?s HAVING (COUNT(*) > 1)",
        "SELECT (SUM(DISTINCT ?n) + 1 AS ?t) (GROUP_CONCAT(?k; SEPARATOR='\"') AS ?g) { ?s a :B ; :n ?n BIND('k' AS ?k) }",
        "SELECT ?odd (MAX(?n) AS ?m) { ?s :n ?n } GROUP BY (?n > 0 AS ?odd) STR(?s) ORDER BY DESC(MAX(?n)) LIMIT 2 OFFSET 1",
        "SELECT DISTINCT ?s { ?s :q ?any1 { SELECT ?s { ?s a :B } ORDER BY ?s LIMIT 1 } }",
        "SELECT * { ?s :n ?n FILTER(-?n < 2 * (?n - 1) && (?n NOT IN (4, 5) || !BOUND(?s)) && ?n != 7) }",
        "SELECT * { ?s :n ?n OPTIONAL { ?s :q ?o FILTER(?n > 3) } { ?s :n ?m OPTIONAL { ?s :s ?t FILTER(?n = 3) } } }",
        "SELECT * { ?s :n ?n BIND(IF(EXISTS { ?s a :B }, xsd:string(?n), COALESCE(?u, 1)) AS ?v) } VALUES ?n { 3 4 }",
        r#"SELECT * { ?s :s "a\"}\n#b"@en ; :q* ?o . ?o !(:n|:s) ?t }"#,
        "ASK { :x a :B FILTER NOT EXISTS { :y a :B } }",
        "CONSTRUCT { ?o :of ?s } WHERE { ?s :q ?o }",
    ] {
        let answers = kb.entailed_answers(query);
        assert!(!answers.is_empty(), "{query}");
        assert_eq!(kb.rewritten_answers(query), answers, "{query}");
    }
}

#[test]
fn the_text_is_indented_and_uses_the_prefixes_of_the_request() {
    let kb = Kb::new(":Mother rdfs:subClassOf :Parent . :hasMother rdfs:domain :Child");
    let update =
        "PREFIX f: <http://example.org/M> DELETE { ?x a :Child } INSERT { ?y a f:other } WHERE { ?x :hasMother ?y }";
    let expected = "\
PREFIX f: <http://example.org/M>
PREFIX : <http://example.org/>

DELETE {
  ?x a :Child .
  ?x :hasMother ?any1 .
}
INSERT {
  ?y a f:other .
  ?y a :Parent .
}
WHERE {
  ?x :hasMother ?y .
  OPTIONAL { ?x :hasMother ?any1 . }
}
";
    assert_eq!(kb.rewrite_update(Mat2, update).unwrap(), expected);
}

#[test]
fn the_size_grows_with_the_sum_of_the_patterns_and_not_their_product() {
    let kb =
        Kb::new(&(0..20).map(|it| format!(":C{it} rdfs:subClassOf :A . :p{it} rdfs:domain :A .")).collect::<String>());
    let size = |patterns| {
        let pattern: String = (0..patterns).map(|it| format!("?x{it} a :A . ")).collect();
        kb.rewrite_update(Red1, &format!("DELETE WHERE {{ {pattern} }}")).unwrap().len()
    };
    assert!(size(20) < 3 * size(10));
}

#[test]
fn what_cannot_be_rewritten_says_why() {
    let kb = Kb::new(":A owl:disjointWith :B . :C rdfs:subClassOf :A");
    for (semantics, update, reason) in [
        (Mat0, "INSERT DATA { :x a :A }", "only mat2"),
        (Mat2, "INSERT DATA { :A rdfs:subClassOf :D }", "outcut"),
        (Mat2, "INSERT DATA { GRAPH :g { :x a :A } }", "GRAPH"),
        (Mat2, "CLEAR ALL", "whole graphs"),
        (Red1, "DELETE { ?x :p ?y } WHERE { ?x a+ ?y }", "cannot repeat rdf:type"),
        (Brave, "INSERT { ?x a :A . ?y a :B } WHERE { ?x :p ?y FILTER(RAND() < 0.5) }", "RAND"),
        (Cautious, "INSERT DATA { :x a :A } ; INSERT DATA { :y a :A }", "one at a time"),
    ] {
        let message = kb.rewrite_update(semantics, update).unwrap_err().to_string();
        assert!(message.contains(reason), "{message}");
    }
}
