//! Operators, functions and aggregates.

use crate::{ask, lines, open, ordered, sorted};

/// Each line is an expression, `=>` and its result.
#[track_caller]
fn check(table: &str) {
    let base = open("");
    for line in table.trim().lines() {
        let (expression, wanted) = line.trim().split_once(" => ").unwrap();
        let answer = ask(&base, &format!("SELECT ({expression} AS ?r) {{}}")).unwrap();
        assert_eq!(lines(&answer), [wanted], "{expression}");
    }
}

#[test]
fn a_term_keeps_its_datatype_and_its_spelling() {
    check(
        r#"DATATYPE("30"^^xsd:int) => xsd:int
        STR(01234) => "01234"
        STR(-1.50) => "-1.50"
        STR(+1e0) => "+1e0"
        STR("1"^^xsd:boolean) => "1"
        STR("2020-01-01T00:00:00.50+00:00"^^xsd:dateTime) => "2020-01-01T00:00:00.50+00:00"
        STRDT("05", xsd:int) => 05^^int
        STRDT("a", rdf:langString) => -
        COALESCE(?none, 1/0, "05"^^xsd:byte) => 05^^byte
        IF(true, 1.50, 0) => 1.50^^decimal
        sameTerm(01, 1) => false
        sameTerm("1"^^xsd:int, 1) => false
        01 = "1"^^xsd:int => true
        xsd:string(01) => "1""#,
    );
    let data = r#":a :p 01, 1, "1"^^xsd:int, 1.0 ."#;
    assert_eq!(sorted(data, "SELECT DISTINCT ?c { ?s :p ?o BIND(?o AS ?c) }"), ["01", "1", "1.0^^decimal", "1^^int"]);
    assert_eq!(sorted(data, "SELECT (COUNT(*) AS ?n) { ?s :p ?o } GROUP BY (COALESCE(?o))"), ["1"; 4]);
    assert_eq!(sorted(data, "SELECT (COUNT(DISTINCT ?o) AS ?n) { ?s :p ?o }"), ["4"]);
    assert_eq!(sorted(data, "SELECT ?o { VALUES ?o { 01 001 } ?s :p ?o }"), ["01"]);
}

#[test]
fn numbers_have_any_size() {
    check(
        r#"100000000000000000000 > 5 => true
        9223372036854775807 + 1 => 9223372036854775808
        100000000000000000001 * -100000000000000000001 => -10000000000000000000200000000000000000001
        0.1000000000000000000000001 > 0.1 => true
        0.1 + 0.2 => 0.3^^decimal
        10 - 2 - 3 => 5
        1 / 8 => 0.125^^decimal
        2 / 3 => 0.666666666666666666666667^^decimal
        1000 / 10 => 100^^decimal
        1 / 0 => -
        1e0 / 0 => INF^^double
        1e20 * 10 => 1.0E21^^double
        "0.5"^^xsd:float + 1 => 1.5^^float
        ROUND(-2.5) => -2^^decimal
        ROUND(2.5e0) => 3^^double
        CEIL(-0.5) => 0^^decimal
        FLOOR(-100000000000000000000.5) => -100000000000000000001^^decimal
        ABS("-3"^^xsd:int) => 3
        xsd:integer(" 100000000000000000000 ") => 100000000000000000000
        xsd:integer(-2.9) => -2
        xsd:byte(300) => -
        xsd:double("inf") => -"#,
    );
}

#[test]
fn errors_follow_the_three_valued_logic() {
    check(
        r#"1/0 || true => true
        1/0 && false => false
        1/0 || false => -
        2 IN (1/0, 2) => true
        2 NOT IN (1/0, 3) => -
        IF(:a, 1, 2) => -
        isNumeric("300"^^xsd:byte) => false
        "300"^^xsd:byte > 1 => -
        !"x"^^xsd:integer => true
        !""@en => true
        "a"^^:t = "b"^^:t => -
        "a"^^:t = "a"^^:t => true
        "NaN"^^xsd:double = "NaN"^^xsd:double => false
        "NaN"^^xsd:double < 1 => false
        false < true => true
        1 < "2" => -"#,
    );
}

#[test]
fn strings_follow_xpath() {
    check(
        r##"SUBSTR("héllo"@fr, 0, 3) => "hé"@fr
        SUBSTR("12345", 1.5, 2.6) => "234"
        STRLEN("😀é") => 2
        STRBEFORE("abc"@en, "z") => ""
        STRAFTER("abc"@en, "") => "abc"@en
        CONTAINS("abc", "b"@en) => -
        CONCAT("a"@en, "b"@en) => "ab"@en
        CONCAT("a"@en, "b") => "ab"
        ENCODE_FOR_URI("é ~/") => "%C3%A9%20~%2F"
        LANGMATCHES("en-GB", "EN") => true
        LANGMATCHES("eng", "en") => false
        MD5("abc") => "900150983cd24fb0d6963f7d28e17f72"
        REPLACE("abc", "(a)(z)?", "$1x$2\\$") => "ax$bc"
        REPLACE("abc", "z*", "-") => -
        REPLACE("abc", "a", "$") => -
        REPLACE("a.c", ".", "$1", "q") => "a$1c"
        REPLACE("bead", "[a-z-[aeiou]]", "_") => "_ea_"
        REGEX("a#b", "a # c", "x") => false
        REGEX("a#b", "a # b", "x") => true
        REGEX("a\rb", "a.b") => false
        REGEX("a\nb", "a.b", "s") => true
        REGEX("x-1", "^\\i\\c*$") => true
        REGEX("a", "(") => -
        REGEX(STRUUID(), "^[0-9a-f]{8}-[0-9a-f]{4}-4[0-9a-f]{3}-[89ab][0-9a-f]{3}-[0-9a-f]{12}$") => true"##,
    );
}

#[test]
fn a_language_tag_keeps_its_case_and_compares_without_it() {
    let data = r#":a :p "x"@en-GB ."#;
    assert_eq!(sorted(data, "SELECT ?o (LANG(?o) AS ?l) { ?s :p ?o }"), [r#""x"@en-GB "en-GB""#]);
    for test in ["LANG(?o) = 'en-GB'", "'en-gb' = LANG(?o)", "LANG(?o) IN ('EN-gb')", "sameTerm(?o, 'x'@en-GB)"] {
        assert_eq!(sorted(data, &format!("SELECT ?s {{ ?s :p ?o FILTER({test}) }}")), [":a"], "{test}");
    }
    let made = "SELECT DISTINCT (STRLANG('y', ?tag) AS ?o) { VALUES ?tag { 'de-AT' 'de-at' } }";
    assert_eq!(sorted(data, made), [r#""y"@de-AT"#]);
}

#[test]
fn times_compare_and_add_by_value() {
    check(
        r#""2020-02-29T12:00:00Z"^^xsd:dateTime = "2020-02-29T13:00:00+01:00"^^xsd:dateTime => true
        "2020-02-29T12:00:00Z"^^xsd:dateTimeStamp < "2021-01-01T00:00:00"^^xsd:dateTime => true
        "2020-02-29T12:00:00Z"^^xsd:dateTime < "2020-02-29T13:00:00"^^xsd:dateTime => -
        "2020-02-29"^^xsd:date + "P1Y"^^xsd:yearMonthDuration => 2021-02-28^^date
        "2020-03-01"^^xsd:date - "2020-02-28"^^xsd:date => P2D^^dayTimeDuration
        "01:00:00"^^xsd:time - "PT2H"^^xsd:dayTimeDuration => 23:00:00^^time
        "2019"^^xsd:gYear < "2020"^^xsd:gYear => true
        MONTH("--05-17"^^xsd:gMonthDay) => 5
        TZ("2020-02-29T12:00:00+00:00"^^xsd:dateTime) => "+00:00"
        TIMEZONE("2020-02-29T12:00:00-05:30"^^xsd:dateTime) => -PT5H30M^^dayTimeDuration
        ADJUST("2020-02-29T23:00:00Z"^^xsd:dateTime, "PT2H"^^xsd:dayTimeDuration) => 2020-03-01T01:00:00+02:00^^dateTime
        xsd:date("2020-02-29T23:00:00Z"^^xsd:dateTime) => 2020-02-29Z^^date
        NOW() = NOW() => true"#,
    );
}

#[test]
fn aggregates_give_stored_terms_and_exact_sums() {
    let data = r#":a :p "007"^^xsd:int, 8.50, 100000000000000000000 . :b :p 1, "x" ."#;
    let query = "SELECT ?s (MIN(?o) AS ?min) (MAX(?o) AS ?max) (SUM(?o) AS ?sum) { ?s :p ?o } GROUP BY ?s";
    let sums = [":a 007^^int 100000000000000000000 100000000000000000015.5^^decimal", r#":b "x" 1 -"#];
    assert_eq!(sorted(data, query), sums);
    let one = "SELECT (SAMPLE(?o) AS ?any) (GROUP_CONCAT(?o) AS ?all) { :a :p ?o FILTER(?o < 8) }";
    assert_eq!(sorted(data, one), [r#"007^^int "007""#]);
    let none = "SELECT (COUNT(*) AS ?n) (SUM(?o) AS ?sum) (AVG(?o) AS ?mean) (MIN(?o) AS ?min) { ?s :none ?o }";
    assert_eq!(sorted(data, none), ["0 0 0 -"]);
    assert!(sorted(data, &format!("{none} GROUP BY ?s")).is_empty());
}

#[test]
fn order_by_is_total_and_goes_by_value() {
    let values = "VALUES ?o { 100000000000000000000 :a 010 UNDEF 9.5 1e1 '-INF'^^xsd:double 'NaN'^^xsd:float }";
    let wanted =
        ["-", ":a", "-INF^^double", "9.5^^decimal", "1e1^^double", "010", "100000000000000000000", "NaN^^float"];
    assert_eq!(ordered("", &format!("SELECT ?o {{ {values} }} ORDER BY ?o DESC(STR(?o))")), wanted);
}

#[test]
fn what_cannot_be_evaluated_is_an_error_and_not_an_empty_answer() {
    let base = open("");
    let squarings: String = (0..30).map(|n| format!("BIND(?n{n} * ?n{n} AS ?n{})", n + 1)).collect();
    for (pattern, message) in [
        (r"FILTER(REGEX('aa', '(a)\\1'))", "back-reference"),
        ("FILTER(REGEX('ab', 'a(?=b)'))", "look-around"),
        ("FILTER(:unknown(1))", "is not supported"),
        (&format!("BIND(10 AS ?n0) {squarings}"), "digits"),
    ] {
        let error = ask(&base, &format!("ASK {{ {pattern} }}")).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}
