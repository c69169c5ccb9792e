//! Characters that do not belong where they stand.

use owlrev::{Control, Error, PlanOptions};

use crate::{ask, open};

#[test]
fn a_stray_character_is_named_with_its_place() {
    let base = open("");
    // A `§` marks the place.
    for (marked, cause) in [
        ("INSERT DATA { <http://example.org/a§ b> :p 1 }", "cannot hold a space; write %20"),
        ("DELETE DATA { :a :p <http://example.org/New§ York City#x> }", "cannot hold a space"),
        ("INSERT DATA { :a :p '1'^^<§ http://example.org/t> }", "cannot hold a space"),
        ("PREFIX x: <http://example.org/my§ terms/> INSERT DATA { x:a :p 1 }", "cannot hold a space"),
        ("CLEAR ALL ; INSERT DATA { :a :p <http://example.org/§{id}> }", "cannot hold '{'; write %7B"),
        ("ASK { ?s ?p ?o FILTER(?o < 3 && ?o > 1 && ?s = <http://example.org/a§ b>) }", "cannot hold a space"),
        ("ASK { ?s ?p ?o FILTER(?o < 3 && ?o > 1) §) }", "unexpected `)`"),
        ("INSERT§\u{a0}DATA { :a :p 1 }", "no-break space (U+00A0)"),
        ("INSERT DATA { :a§\u{a0}:p 1 }", "no-break space"),
        ("INSERT DATA { :a :p '\u{a0}' . §\u{a0}:a :p 1 }", "no-break space"),
        ("INSERT DATA { :a :p 1 }§\u{a0}", "no-break space"),
        ("DELETE WHERE { ?s§\u{202f}?p ?o }", "no-break space (U+202F)"),
        ("ASK§\u{a0}{ ?s ?p ?o }", "no-break space"),
        ("ASK { ?s a§\u{a0}:C }", "no-break space"),
        ("ASK { ?s :p§\u{200b} ?o }", "invisible character (U+200B)"),
        ("ASK { ?s :p §“x” }", "typographic quote"),
    ] {
        let text = marked.replace('§', "");
        let error = if text.starts_with("ASK") {
            ask(&base, &text).unwrap_err()
        } else {
            base.plan(text.as_str(), &PlanOptions::new(), &Control::new()).unwrap_err()
        };
        let Error::Syntax { location, message, .. } = error else { panic!("{marked}: {error}") };
        assert!(message.contains(cause), "{marked}: {message}");
        assert_eq!(Some(location.column - 1), marked.chars().position(|c| c == '§'), "{marked}");
    }
}
