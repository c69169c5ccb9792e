//! `plain` and the RDFS semantics on a store.

use crate::mock::{Mock, lines, parse};
use crate::support::Folder;

const FAMILY: &str = ":hasMother rdfs:domain :Child ; rdfs:range :Mother . :Mother rdfs:subClassOf :Parent .
:Father owl:disjointWith :Mother . :joe :hasMother :jane ; a :Child . :jane a :Mother, :Parent .";

#[test]
fn has_the_effect_of_the_same_semantics_on_a_file() {
    let requests = [
        "DELETE { ?x a :Child } INSERT { ?y a :Aunt } WHERE { ?x :hasMother ?y }",
        "DELETE DATA { :jane a :Parent } ; INSERT DATA { :al :hasMother :sue }",
    ];
    for (semantics, request) in ["mat2", "mat-brave", "outcut"].into_iter().flat_map(|it| requests.map(|r| (it, r))) {
        let folder = Folder::with(FAMILY);
        folder.update(request, &["--semantics", semantics, "-o", "out.nt"]).exits(0);
        let expected = lines(&parse(&folder.read("out.nt")));

        let mock = Mock::with(FAMILY);
        mock.update(request, &["--semantics", semantics]).exits(0).says("Nothing was sent");
        mock.update(request, &["--semantics", semantics, "--apply"]).exits(0);
        assert_eq!(lines(&mock.state().dataset), expected, "{semantics} {request}");
        // Two of them test whether the store infers, as it is materialised.
        assert_eq!(mock.updates(), 3);

        let mock = Mock::with(&format!(":g {{ {FAMILY} }}"));
        let flags = ["kb.ttl", "--semantics", semantics, "--apply", "--graph", "http://example.org/g"];
        mock.update_in(&folder, request, &flags).exits(0);
        assert_eq!(lines(&mock.state().dataset), expected.iter().map(|line| format!("{line} :g")).collect());
    }
}

#[test]
fn tells_of_unsafe_solutions() {
    let request = "INSERT { ?y a :Father . :al :hasMother ?y } WHERE { ?x :hasMother ?y }";
    Mock::with(FAMILY).update(request, &["--semantics", "mat-brave"]).exits(0).says("some solutions are unsafe");
}

#[test]
fn plain_goes_as_it_is() {
    let mock = Mock::with(FAMILY);
    let folder = Folder::with("");
    let send = |text| folder.update(text, &["--semantics", "plain", "--endpoint", &mock.url, "--apply"]);
    send("INSERT DATA { GRAPH <urn:g> { <urn:a> <urn:b> 1 } } # as is").exits(0);
    send("DELETE DATA { :joe a :Child }").exits(0);
    send("DELETE DATA { :joe a }").exits(2);
    let sent: Vec<_> = mock.state().requests.iter().map(|request| request.text.clone()).collect();
    assert_eq!(
        sent,
        [
            "INSERT DATA { GRAPH <urn:g> { <urn:a> <urn:b> 1 } } # as is\n",
            "PREFIX : <http://example.org/>\nDELETE DATA { :joe a :Child }\n"
        ]
    );
}

#[test]
fn refuses_what_a_store_cannot_do() {
    let mock = Mock::with(FAMILY);
    let request = "DELETE DATA { :joe a :Child }";
    mock.update(request, &["--semantics", "mat0", "--apply"]).exits(2).says("mat2");
    mock.update(request, &["--semantics", "mat2", "--apply", "--protect", "?x a :Child"]).exits(2).says("--protect");
    mock.update(request, &["-o", "out.ttl"]).exits(2);
    assert_eq!(mock.updates(), 0);
}
