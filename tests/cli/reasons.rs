//! How a text plan says why.

use crate::folder;

#[test]
fn a_reason_has_a_line_for_each_assertion() {
    let chain: String = (0..9).map(|n| format!(":n{n} :knows :n{} .\n", n + 1)).collect();
    let folder = folder(&format!(":knows a owl:TransitiveProperty . {chain}"));
    let delete = |last: &str, flags: &[&str]| {
        let flags = [&["--protect", ":n1 :knows ?x", "--ties", "first"], flags].concat();
        folder.update(&format!("DELETE DATA {{ :n0 :knows {last} }}"), &flags).exits(0)
    };
    delete(":n2", &[]).says("    with :n1 :knows :n2, entails :n0 :knows :n2\n");
    delete(":n3", &[]).says("    entails :n0 :knows :n3\n      with :n").says("\n       and :n");
    delete(":n9", &[]).says("\n       and 5 other assertions\n");
    assert_eq!(delete(":n9", &["--full"]).stdout.matches("       and :n").count(), 7);
}

#[test]
fn a_long_list_of_different_individuals_is_cut_unless_all_is_asked_for() {
    let members: String = (0..50).map(|n| format!(":i{n} ")).collect();
    let folder = folder(&format!("[] a owl:AllDifferent ; owl:members ( {members}) ."));
    let merge = "INSERT DATA { :i7 owl:sameAs :i8 }";
    folder.update(merge, &[]).says("- DifferentIndividuals(:i0 :i1 :i2 :i3 and 46 more)\n");
    folder.update(merge, &["--full"]).says(":i48 :i49)\n");
    folder.update(merge, &["--json"]).says("<http://example.org/i49>)");
}

#[test]
fn a_plan_that_changes_nothing_does_not_offer_to_carry_it_out() {
    assert_eq!(folder("").update("DELETE DATA { :a a :Student }", &[]).exits(0).stdout, "0 removed, 0 added.\n");
}

#[test]
fn a_conflict_over_data_is_put_in_plain_words() {
    let folder = folder(":age a owl:DatatypeProperty , owl:FunctionalProperty ; rdfs:range xsd:integer . :a :age 1 .");
    let insert = |value: &str| folder.update(&format!("INSERT DATA {{ :a :age {value} }}"), &[]).exits(0);
    insert("'x'^^xsd:integer").says("is ill-formed");
    insert("'2'").says(":age takes values of xsd:integer, but \"2\" is a plain string");
    insert("2").says(":age is functional, but :a has two different values");
}
