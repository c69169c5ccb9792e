//! Stores that fail, cut their replies, or want credentials.

use crate::mock::{Mock, reply};
use crate::support::Folder;

const DELETE: &str = "DELETE WHERE { ?x a :Cat }";
const PLAIN: [&str; 3] = ["--semantics", "plain", "--apply"];
/// The head of a reply whose body never comes.
const STALLED: &str = "HTTP/1.1 200 X\r\nContent-Length: 9\r\n\r\n";

fn cats(more: &str) -> Mock {
    Mock::with(&(0..25).map(|n| format!(":c{n} a :Cat .\n")).chain([more.into()]).collect::<String>())
}

fn answering(bytes: String) -> Mock {
    cats("").meddle(move |_, _| Some(bytes.clone()))
}

#[test]
fn pages_through_replies_that_are_cut() {
    let mock = cats("");
    mock.state().max_rows = Some(10);
    mock.update(DELETE, &["--apply"]).exits(0).says("25 removed");
    assert!(mock.state().dataset.is_empty());
}

#[test]
fn never_takes_a_cut_reply_as_whole() {
    let empty = r#"{"results":{"bindings":[]}}"#;
    let unpaged = cats("").meddle(|request, _| request.text.contains("OFFSET 10").then(|| reply(200, "", empty)));
    let blank = cats(&"[ owl:complementOf :Cat ] rdfs:subClassOf :Other .".repeat(6));
    for (mock, message) in [(unpaged, "counted 25 triples and gave 10"), (blank, "Raise the store's limit")] {
        mock.state().max_rows = Some(10);
        mock.update(DELETE, &["--apply"]).exits(4).says(message);
        assert_eq!(mock.updates(), 0);
    }
    let anytime = answering(reply(200, "X-SQL-State: S1TAT\r\nX-SQL-Message: incomplete results\r\n", empty));
    anytime.update(DELETE, &[]).exits(4).says("cut its answer short");
    answering(reply(200, "", &empty[..20])).update(DELETE, &[]).exits(2).says("not a whole SPARQL result");
}

#[test]
fn reports_replies_that_make_no_sense() {
    answering(reply(500, "", "out of\n\x1b[2Jmemory")).update(DELETE, &[]).exits(2).says(r"out of \u001B[2Jmemory");
    answering(reply(200, "Content-Type: text/html\r\n", "<p>Log in")).update(DELETE, &[]).exits(2).says("text/html");
    let cell = r#"{"type":"uri","value":"urn:a> } DROP ALL"}"#;
    let hostile = format!(r#"{{"results":{{"bindings":[{{"s":{cell},"p":{cell},"o":{cell}}}]}}}}"#);
    answering(reply(200, "", &hostile)).update(DELETE, &[]).exits(2).says("is no IRI");
    answering(STALLED.into()).update(DELETE, &["--timeout", "1"]).exits(4).says("time limit");
}

#[test]
fn sends_an_update_only_once() {
    let cases = [
        (reply(400, "", "no"), 2, "was rejected"),
        (reply(503, "", ""), 4, "fate of the update is unknown"),
        (String::new(), 4, "fate of the update is unknown"),
        (STALLED.into(), 4, "did not answer in the time allowed"),
    ];
    for (bytes, code, message) in cases {
        let mock = answering(bytes);
        mock.update(DELETE, &[&PLAIN[..], &["--timeout", "4"]].concat()).exits(code).says(message);
        assert_eq!(mock.updates(), 1);
    }
}

#[test]
fn updates_can_have_an_endpoint_of_their_own() {
    let mock = cats("");
    let other = cats("");
    mock.update(DELETE, &["--semantics", "mat2", "--apply", "--update-endpoint", &other.url]).exits(0);
    assert_eq!((mock.updates(), other.updates(), other.state().requests.len()), (0, 1, 1));
}

/// All that the command printed.
fn with_environment(url: &str, variables: &[(&str, &str)]) -> String {
    let folder = Folder::new();
    let mut command =
        folder.command(&["update", "--json", "-e", "INSERT DATA { <urn:a> a <urn:b> }", "--endpoint", url]);
    let output = command.envs(variables.iter().copied()).output().unwrap();
    String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
}

#[test]
fn credentials_are_sent_and_never_printed() {
    let mock = cats("").meddle(|request, _| Some(reply(401, "", &format!("s3cret? {}", request.head))));
    let basic = [("OWLREV_ENDPOINT_USER", "ann"), ("OWLREV_ENDPOINT_PASSWORD", "s3cret")];
    let bearer = [("OWLREV_ENDPOINT_TOKEN", "s3cret")];
    for (variables, header) in [(&basic[..], "Basic YW5uOnMzY3JldA=="), (&bearer, "Bearer s3cret")] {
        let printed = with_environment(&format!("{}?key=k3y", mock.url), variables);
        assert!(mock.state().requests.pop().unwrap().head.contains(header));
        assert!(
            printed.contains("401") && !["s3cret", "YW5u", "k3y"].iter().any(|it| printed.contains(it)),
            "{printed}"
        );
    }
    let printed = with_environment(&mock.url.replace("//", "//ann:s3cret@"), &[]);
    assert!(printed.contains("OWLREV_ENDPOINT_USER") && !printed.contains("s3cret"), "{printed}");
    assert!(with_environment(&mock.url, &[basic[0], bearer[0]]).contains("set either"));
    assert!(mock.state().requests.is_empty());
}

#[test]
fn a_call_for_digest_is_not_blamed_on_the_password() {
    let mock = answering(reply(401, "WWW-Authenticate: Digest realm=\"SPARQL\"\r\n", ""));
    assert!(with_environment(&mock.url, &[]).contains("asks for Digest"));
}

#[test]
fn redirects_are_not_followed() {
    let elsewhere = cats("");
    let mock = answering(reply(307, &format!("Location: {}\r\n", elsewhere.url), ""));
    assert!(with_environment(&mock.url, &[("OWLREV_ENDPOINT_TOKEN", "s3cret")]).contains("redirects are not followed"));
    mock.update(DELETE, &PLAIN).exits(2).says(&elsewhere.url);
    assert!(elsewhere.state().requests.is_empty());
}
