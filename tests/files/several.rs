//! Several files as one knowledge base.

use crate::support::Folder;
use crate::{plain, triples};

const BOTH: [&str; 2] = ["kb.ttl", "other.ttl"];

fn two(first: &str, second: &str) -> Folder {
    let folder = Folder::with(first);
    folder.turtle("other.ttl", second);
    folder
}

#[test]
fn a_removal_reaches_every_file_that_holds_it() {
    let folder = two(":a a :A, :B .", ":a a :A . :b a :B .");
    plain(&folder, &BOTH, "DELETE DATA { :a a :A }", &["--in-place"]).exits(0);
    assert_eq!(BOTH.map(|file| triples(&folder, &[file])), [[":a a :B"], [":b a :B"]]);
    assert_eq!(folder.names(), BOTH);
}

#[test]
fn an_insertion_goes_to_the_file_about_its_subject_or_where_it_is_sent() {
    let folder = two(":a a :A .", ":b a :B .");
    plain(&folder, &BOTH, "INSERT DATA { :b :p :a . :new a :A }", &["--in-place"]).exits(0);
    plain(&folder, &BOTH, "INSERT DATA { :a a :C }", &["--in-place", "--into", "./other.ttl"]).exits(0);
    assert_eq!(triples(&folder, &["kb.ttl"]), [":a a :A", ":new a :A"]);
    assert_eq!(triples(&folder, &["other.ttl"]), [":a a :C", ":b a :B", ":b :p :a"]);
    plain(&folder, &BOTH, "INSERT DATA { :a a :D }", &["--in-place", "--into", "third.ttl"])
        .exits(2)
        .says("not one of the inputs");
}

#[test]
fn blank_nodes_belong_to_their_file() {
    let folder = two("_:x a :A .", "_:x a :B .");
    assert_eq!(triples(&folder, &BOTH), ["_:x a :A", "_:x_2 a :B"]);
    plain(&folder, &BOTH, "INSERT { :c :p ?b } WHERE { ?b a :B }", &["--in-place"]).exits(0);
    assert_eq!(triples(&folder, &["other.ttl"]), [":c :p _:x", "_:x a :B"]);
    plain(&folder, &BOTH, "INSERT { ?a :p ?b } WHERE { ?a a :A . ?b a :B }", &["--in-place"])
        .exits(2)
        .says("no other file can refer to it");
}

#[test]
fn a_file_given_twice_is_read_once() {
    assert_eq!(triples(&Folder::with("[] a :A ."), &["kb.ttl", "./kb.ttl"]).len(), 1);
}

#[test]
fn one_file_that_cannot_be_written_stops_all() {
    let folder = two(":a a :A .", ":a a :A .");
    let before = folder.read("kb.ttl");
    plain(&folder, &BOTH, "DELETE DATA { :a a :A }", &["--in-place", "--patch", "missing/patch.ru"]).exits(2);
    assert_eq!(BOTH.map(|file| folder.read(file)), [before.as_str(); 2]);
    assert_eq!(folder.names(), BOTH);
}
