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

/// How many of the last `<` before a failure are tried as the start of an IRI.
const IRI_SUSPECTS: usize = 8;

const QUOTING: &str = "SPARQL 1.1 has no quoted triples; match `?reifier rdf:reifies [ rdf:propositionFormSubject ?s ; \
                       rdf:propositionFormPredicate ?p ; rdf:propositionFormObject ?o ]`";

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
    if let Some(token) = tokens(text, 0).find(|token| starts_quoting(&text[token.offset..]))
        && can_go_on(&text[..token.offset])
    {
        return (token.offset, QUOTING.to_owned());
    }
    if let Some(fault) = broken_iri(text, &suspects, &can_go_on) {
        return fault;
    }
    let mut culprit = None;
    while let Some(token) = suspects.pop().filter(|token| !can_go_on(&text[..token.end()])) {
        culprit = Some(token);
    }
    let Some(token) = culprit else {
        let end = tokens(text, 0).last().map_or(0, Token::end);
        return (end, format!("the text ends too soon{}", expectations(text, &can_go_on)));
    };
    if let Some(fault) = lookalike(token) {
        return fault;
    }
    let before = &text[..token.offset];
    let complaint = failure(&format!("{before}{PADDING}{}", token.text)).unwrap_or_default();
    let message = match KNOWN_FAULTS.iter().find(|(wording, _)| complaint.contains(wording)) {
        Some((_, message)) => (*message).to_owned(),
        None if is_open_string(token.text) => "this string is not closed".to_owned(),
        None if token.text == "@prefix" => "`@prefix` is Turtle; write `PREFIX ex: <...>`, with no dot".to_owned(),
        None if token.text == "<" => "this IRI is not closed".to_owned(),
        None => {
            let shown: String = token.text.chars().take(40).flat_map(escape_control).collect();
            format!("unexpected `{shown}`{}", expectations(before, &can_go_on))
        }
    };
    (token.offset, message)
}

/// The first character that an IRI may not hold. The lexer takes the `<` of such an IRI for a comparison.
fn broken_iri(text: &str, read: &[Token<'_>], can_go_on: &dyn Fn(&str) -> bool) -> Option<(usize, String)> {
    let openings: Vec<_> = read.iter().filter(|token| token.text == "<").collect();
    for opening in &openings[openings.len().saturating_sub(IRI_SUSPECTS)..] {
        let rest = &text[opening.end()..];
        let Some(length) = rest.find(['>', '<', '\n']).filter(|&end| rest[end..].starts_with('>')) else { continue };
        let is_forbidden = |&(_, c): &(usize, char)| c <= ' ' || "\"{}|^`".contains(c);
        let Some((at, character)) = rest[..length].char_indices().find(is_forbidden) else { continue };
        let is_due = can_go_on(&format!("{}<a:b>", &text[..opening.offset]));
        if is_due && !can_go_on(&text[..=opening.end() + length]) {
            let name = if character == ' ' { "a space".to_owned() } else { format!("{character:?}") };
            return Some((
                opening.end() + at,
                format!("an IRI cannot hold {name}; write %{:02X}", u32::from(character)),
            ));
        }
    }
    None
}

/// A character that came with pasted text, and looks like a blank, a quote or nothing at all.
fn lookalike(token: Token<'_>) -> Option<(usize, String)> {
    if token.text.starts_with(['"', '\'', '<']) {
        return None;
    }
    token.text.char_indices().find_map(|(at, character)| {
        let (name, advice) = match character {
            '\u{a0}' | '\u{2007}' | '\u{202f}' => ("a no-break space", "write an ordinary space"),
            '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' => ("an invisible character", "remove it"),
            '\u{2018}'..='\u{201f}' => ("a typographic quote", "write \" or '"),
            _ if character.is_whitespace() => ("a space that SPARQL does not know", "write an ordinary space"),
            _ => return None,
        };
        Some((token.offset + at, format!("this is {name} (U+{:04X}); {advice}", u32::from(character))))
    })
}

fn starts_quoting(rest: &str) -> bool {
    rest.starts_with("{|") || (rest.starts_with("<<") && rest.contains(">>"))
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
