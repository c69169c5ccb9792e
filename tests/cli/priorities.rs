//! Where priorities come from.

use crate::folder;
use crate::support::{Folder, facts};

fn ranked(class: &str, level: &str) -> String {
    format!(
        ":a a {class} . [ a owl:Axiom ; owl:annotatedSource :a ; owl:annotatedProperty rdf:type ;
           owl:annotatedTarget {class} ; :rank {level} ] . :rank a owl:AnnotationProperty ."
    )
}

fn removed(folder: &Folder, update: &str, flags: &[&str]) -> Vec<String> {
    facts(&folder.update(update, &[&["--semantics", "priority", "--json"], flags].concat()).exits(0).json()["remove"])
}

const DELETE: &str = "DELETE DATA { :a a :Trainee }";

#[test]
fn annotations_rank_by_value() {
    for (low, high) in
        [("9", "10"), ("-1.5", "0.2"), ("\"2020-01-01T12:00:00Z\"^^xsd:dateTime", "\"2020-01-02\"^^xsd:date")]
    {
        let folder = folder(&(ranked(":Student", low) + &ranked(":Employee", high)));
        assert_eq!(removed(&folder, DELETE, &["--priority-by", ":rank"]), [":a a :Student"]);
    }
}

#[test]
fn unranked_assertions_are_lowest() {
    let folder = folder(&(ranked(":Student", "-5") + ":a a :Employee ."));
    assert_eq!(removed(&folder, DELETE, &["--priority-by", "http://example.org/rank"]), [":a a :Employee"]);
}

#[test]
fn files_rank_their_assertions() {
    let folder = folder(":a a :Student .");
    folder.turtle("more.ttl", ":a a :Employee .");
    assert_eq!(removed(&folder, DELETE, &["more.ttl", "--trust", "./kb.ttl=1"]), [":a a :Employee"]);
    assert_eq!(
        removed(&folder, DELETE, &["more.ttl", "--trust", "kb.ttl=1", "--trust", "more.ttl=2"]),
        [":a a :Student"]
    );
}

#[test]
fn insertions_are_highest_unless_ranked() {
    let folder = folder(&ranked(":Alive", "5"));
    let insert = "INSERT DATA { :a a :Dead }";
    assert_eq!(removed(&folder, insert, &["--priority-by", ":rank"]), [":a a :Alive"]);
    assert!(removed(&folder, insert, &["--priority-by", ":rank", "--insert-priority", "4"]).is_empty());
}

#[test]
fn priorities_that_cannot_be_compared_or_are_not_used_are_pointed_out() {
    let flags = ["--semantics", "priority", "--priority-by", ":rank"];
    folder(&ranked(":Student", "\"high\"")).update(DELETE, &flags).exits(2).says("neither a number nor a date");
    let mixed = folder(&(ranked(":Student", "1") + &ranked(":Employee", "\"2020-01-01\"^^xsd:date")));
    mixed.update(DELETE, &flags).exits(2).says("cannot be compared");
    mixed.update(DELETE, &flags[2..]).exits(3).says("priorities have no effect");
}
