//! Finding the names in a line of a report.

use std::ops::Range;

/// What follows one of these on its line is meant to be copied, so it keeps its exact names.
const REQUEST_KEYWORDS: [&str; 3] = ["DELETE", "INSERT", "PREFIX"];

/// The places of the prefixed names and the IRIs in angle brackets, outside literals, quotations and requests.
pub(super) fn mentions(line: &str) -> Vec<Range<usize>> {
    let mut found = Vec::new();
    let mut start = 0;
    while let Some(first) = line[start..].chars().next() {
        let rest = &line[start..];
        let (len, is_name) = match first {
            '"' | '`' => (quotation_len(rest, first), false),
            '\'' if line[..start].ends_with(' ') => (quotation_len(rest, first), false),
            '<' => iri_len(rest).map_or((1, false), |len| (len, true)),
            _ if is_in_name(first) => {
                let word = &rest[..rest.find(|c| !is_in_name(c)).unwrap_or(rest.len())];
                if REQUEST_KEYWORDS.contains(&word) {
                    break;
                }
                // A sentence may go on with a full stop or a colon.
                let name = word.trim_end_matches(['.', ':']);
                if name.contains(':') { (name.len(), true) } else { (word.len(), false) }
            }
            _ => (first.len_utf8(), false),
        };
        if is_name {
            found.push(start..start + len);
        }
        start += len;
    }
    found
}

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '-' | '.' | ':')
}

fn iri_len(text: &str) -> Option<usize> {
    let end = 1 + text[1..].find(['>', '<', ' ', '"'])?;
    text[end..].starts_with('>').then_some(end + 1)
}

/// One that is never closed takes the rest of the line.
fn quotation_len(text: &str, quote: char) -> usize {
    let mut chars = text.char_indices().skip(1);
    while let Some((at, c)) = chars.next() {
        if c == quote {
            return at + 1;
        }
        if c == '\\' {
            chars.next();
        }
    }
    text.len()
}
