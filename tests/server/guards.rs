//! Host, origin and token.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;

use crate::harness::{FORM, Server, form, serve_command};
use crate::support::Folder;

const TOKEN: &str = "a-token-for-this-test";

#[test]
fn a_foreign_host_is_refused() {
    let server = Server::with("", &["--allow-host", "kb.test"]);
    for host in ["other.test", "localhost.other.test:80", "127.0.0.1@other.test", "other.test@localhost", ""] {
        for route in ["/", "/status"] {
            server.send("GET", route, &[("Host", host)], "").fails(403, "host");
        }
    }
    for host in ["localhost:1", "[::1]:1", "KB.test"] {
        server.send("GET", "/status", &[("Host", host)], "").is(200);
    }
}

#[test]
fn another_origin_can_change_nothing() {
    let server = Server::with("", &[]);
    let insert =
        |header| server.send("POST", "/update", &[FORM, header], form(&[("update", "INSERT DATA { :a :p :b }")]));
    for origin in ["http://other.test", "null", "http://127.0.0.1:1"] {
        let response = insert(("Origin", origin)).fails(403, "origin");
        assert_eq!(response.header("access-control-allow-origin"), None);
    }
    insert(("Sec-Fetch-Site", "cross-site")).fails(403, "origin");
    assert!(!server.ask(":a :p :b"));
    let own = format!("http://{}", server.address);
    insert(("Origin", &own)).is(200);
}

#[test]
fn with_a_token_only_the_page_itself_is_open() {
    let folder = Folder::new();
    let server = Server::spawn(serve_command(&folder, &[]).env("OWLREV_TOKEN", TOKEN));
    let page = server.get("/", &[]).is(200);
    assert!(page.header("content-security-policy").unwrap().starts_with("default-src 'none'; script-src 'self';"));
    for route in ["/status", "/export", "/page/setup"] {
        assert_eq!(
            server.post(route, &[]).fails(401, "token").header("www-authenticate"),
            Some("Basic realm=\"owlrev\"")
        );
    }
    let from_page = server.send("POST", "/status", &[("Origin", &format!("http://{}", server.address))], "");
    assert_eq!(from_page.fails(401, "token").header("www-authenticate"), Some("Bearer"));
    let status = |credentials: String| server.send("GET", "/status", &[("Authorization", &credentials)], "");
    status(format!("Bearer {TOKEN}x")).fails(401, "token");
    status(format!("Basic {}", BASE64_STANDARD.encode(format!("{TOKEN}:")))).fails(401, "token");
    status(format!("Basic {}", BASE64_STANDARD.encode(format!("anyone:{TOKEN}")))).is(200);
    assert!(!status(format!("Bearer {TOKEN}")).is(200).body.contains(TOKEN));
}

#[test]
fn it_does_not_start_beyond_loopback_without_a_token() {
    // No machine has this address, so nothing would be opened even if the check were lost.
    let output =
        Folder::new().command(&["serve", "--bind", "192.0.2.1:0"]).env_remove("OWLREV_TOKEN").output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("needs a token"));
}
