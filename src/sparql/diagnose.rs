//! Turns a parser failure into a place and a sentence.
//!
//! The parser reads ahead by the length of each keyword that it tries, so the place it reports is late and its list
//! of expectations is noise. The fault is instead found as the first token with which the text can no longer be the
//! start of anything valid.

use super::tokens::{Token, tokens};

/// Longer than any keyword, so that only skipping blanks gets to its end.
const PADDING: &str = "                                ";

/// Texts above this size are not parsed again for each thing that might have been expected.
const PROBE_LIMIT: usize = 100_000;

const PROBES: [(&str, &str); 10] = [
    ("<a:b>", "a term"),
    ("WHERE", "WHERE"),
    ("DATA", "DATA"),
    ("DROP", "an operation such as INSERT or DELETE"),
    ("SELECT", "SELECT"),
    ("{", "`{`"),
    (".", "`.`"),
    (";", "`;`"),
    ("}", "`}`"),
    (")", "`)`"),
];

/// Faults that the parser finds after the syntax, by a part of its wording.
const KNOWN_FAULTS: [(&str, &str); 13] = [
    ("Variables are not allowed in INSERT DATA", "INSERT DATA takes no variables; use INSERT { ... } WHERE { ... }"),
    ("not allowed in DELETE DATA", "DELETE DATA takes no variables or blank nodes; use DELETE WHERE with variables"),
    ("not allowed in DELETE WHERE", "a DELETE template takes no blank nodes; use variables"),
    ("variable that is unbound", "a selected variable is neither grouped nor aggregated"),
    ("Duplicated variable name", "a variable is selected twice"),
    ("SELECT * is not authorized", "SELECT * cannot be used with GROUP BY"),
    ("BIND is overriding", "BIND assigns a variable that is already in use"),
    ("Repeated variables", "VALUES names a variable twice"),
    ("exactly the same number of values", "each row of VALUES needs one value, or UNDEF, for each variable"),
    ("Already used blank node", "a blank node label is used in two patterns"),
    ("IRI parsing failed", "this is not a valid absolute IRI, and no BASE makes it one"),
    ("language tag parsing failed", "this is not a valid language tag"),
    ("can be escaped in strings", "this string has an escape that SPARQL does not know"),
];

/// The offset of the fault in `text`, and what it is. `failure` gives the parser's complaint about a text.
pub(super) fn diagnose(text: &str, failure: &dyn Fn(&str) -> Option<String>) -> (usize, String) {
    let can_go_on = |start: &str| {
        let padded = format!("{start}\n{PADDING}");
        failure(&padded).is_none_or(|complaint| reported_offset(&padded, &complaint) == padded.len())
    };
    let reported = failure(text).map_or(text.len(), |complaint| reported_offset(text, &complaint));
    let mut suspects: Vec<Token<'_>> = tokens(text, 0).take_while(|token| token.offset <= reported).collect();
    let mut culprit = None;
    while let Some(token) = suspects.pop().filter(|token| !can_go_on(&text[..token.end()])) {
        culprit = Some(token);
    }
    let Some(token) = culprit else {
        let end = tokens(text, 0).last().map_or(0, Token::end);
        return (end, format!("the text ends too soon{}", expectations(text, &can_go_on)));
    };
    let before = &text[..token.offset];
    let complaint = failure(&format!("{before}{PADDING}{}", token.text)).unwrap_or_default();
    let message = match KNOWN_FAULTS.iter().find(|(wording, _)| complaint.contains(wording)) {
        Some((_, message)) => (*message).to_owned(),
        None if is_open_string(token.text) => "this string is not closed".to_owned(),
        None if token.text == "@prefix" => "`@prefix` is Turtle; write `PREFIX ex: <...>`, with no dot".to_owned(),
        None if token.text == "<" => {
            "this IRI is not closed, or holds a space or another forbidden character".to_owned()
        }
        None => {
            let shown: String = token.text.chars().take(40).flat_map(escape_control).collect();
            format!("unexpected `{shown}`{}", expectations(before, &can_go_on))
        }
    };
    (token.offset, message)
}

fn is_open_string(token: &str) -> bool {
    ['"', '\''].into_iter().any(|quote| token.strip_prefix(quote).is_some_and(|rest| !rest.ends_with(quote)))
}

fn escape_control(c: char) -> Vec<char> {
    if c.is_control() { c.escape_default().collect() } else { vec![c] }
}

fn expectations(before: &str, can_go_on: &dyn Fn(&str) -> bool) -> String {
    if before.len() > PROBE_LIMIT {
        return String::new();
    }
    let fitting = PROBES.iter().filter(|(probe, _)| can_go_on(&format!("{before}\n{probe}")));
    match fitting.map(|&(_, name)| name).collect::<Vec<_>>().as_slice() {
        [] => String::new(),
        ["WHERE"] if tokens(before, 0).any(|word| word.is("DELETE") || word.is("INSERT")) => {
            "; expected WHERE, or else DATA after DELETE or INSERT".to_owned()
        }
        [only] => format!("; expected {only}"),
        [first @ .., last] => format!("; expected {} or {last}", first.join(", ")),
    }
}

/// Reads `error at LINE:COLUMN: ...`.
fn reported_offset(text: &str, complaint: &str) -> usize {
    let mut numbers = complaint.trim_start_matches("error at ").split(':').map(|part| part.parse::<usize>().ok());
    let (Some(Some(line)), Some(Some(column))) = (numbers.next(), numbers.next()) else { return 0 };
    let start: usize = text.split_inclusive('\n').take(line.saturating_sub(1)).map(str::len).sum();
    text[start..].char_indices().nth(column.saturating_sub(1)).map_or(text.len(), |(at, _)| start + at)
}
