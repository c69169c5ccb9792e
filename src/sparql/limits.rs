//! Refuses, before it is parsed, text that would overflow the stack, take for ever to parse, or reach out.

use super::tokens::Token;

/// The parser and the evaluator recurse once for each bracket and for each link of a chain.
const MAX_NESTING: usize = 128;
const MAX_LINKS: usize = 10_000;
/// Room for the braces and the clauses around a pattern of the greatest size.
const SPARE_LINKS: usize = 100;

/// The parser reads the arguments of these functions twice, so each level doubles its time.
const READ_TWICE: [&str; 4] = ["SUBSTR", "REPLACE", "REGEX", "GROUP_CONCAT"];
const MAX_DOUBLINGS: usize = 15;

/// Fails with the offset of the fault, and a message.
pub(super) fn check<'a>(words: impl Iterator<Item = Token<'a>>) -> Result<(), (usize, String)> {
    // For each open bracket, the doublings in force inside it.
    let mut open = Vec::<usize>::new();
    let mut links = 0;
    let mut in_pattern = false;
    let mut in_values = false;
    let mut doubles = false;
    for token in words {
        match token.text {
            "{" | "(" | "[" => open.push(open.last().unwrap_or(&0) + usize::from(doubles)),
            "}" | ")" | "]" => _ = open.pop(),
            _ => {}
        }
        doubles = READ_TWICE.iter().any(|name| token.is(name));
        in_pattern |= ["WHERE", "SELECT", "ASK", "CONSTRUCT", "DESCRIBE"].iter().any(|word| token.is(word));
        in_values = token.is("VALUES") || (in_values && token.text != "}");
        let is_link = token.text.len() == 1 && "{(.;,|&+-*/!^".contains(token.text);
        links += usize::from(is_link && in_pattern && !in_values);

        // What looks like an IRI may be a comparison and the start of an expression.
        let fault = if open.len() + token.iri().map_or(0, |iri| iri.matches('(').count()) > MAX_NESTING {
            format!("brackets are nested more than {MAX_NESTING} deep")
        } else if open.last() > Some(&MAX_DOUBLINGS) {
            format!("{} are nested more than {MAX_DOUBLINGS} deep; name the steps with BIND", READ_TWICE.join(", "))
        } else if links > MAX_LINKS + SPARE_LINKS {
            format!("a pattern has more than {MAX_LINKS} parts; list long data with VALUES")
        } else if token.is("SERVICE") {
            "SERVICE is not supported: patterns match local data only".into()
        } else {
            continue;
        };
        return Err((token.offset, fault));
    }
    Ok(())
}
