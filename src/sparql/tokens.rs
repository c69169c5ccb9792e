//! A rough lexer. It finds what the parser does not report: operations, prefixes, nesting and the places of words.

/// A word, name, label, string, IRI or punctuation mark.
#[derive(Debug, Clone, Copy)]
pub(super) struct Token<'a> {
    pub(super) offset: usize,
    pub(super) text: &'a str,
}

impl<'a> Token<'a> {
    pub(super) fn end(self) -> usize {
        self.offset + self.text.len()
    }

    pub(super) fn is(self, keyword: &str) -> bool {
        self.text.eq_ignore_ascii_case(keyword)
    }

    /// The part before the colon of a prefixed name.
    pub(super) fn prefix(self) -> Option<&'a str> {
        let starts_name = self.text.starts_with(|c: char| c == ':' || c.is_alphabetic());
        starts_name.then(|| self.text.split_once(':')).flatten().map(|(prefix, _)| prefix)
    }

    pub(super) fn iri(self) -> Option<&'a str> {
        self.text.strip_prefix('<')?.strip_suffix('>')
    }
}

/// The tokens of `text` from the offset `from` on, without comments.
pub(super) fn tokens(text: &str, from: usize) -> impl Iterator<Item = Token<'_>> + Clone {
    let mut offset = from;
    std::iter::from_fn(move || {
        loop {
            let rest = &text.as_bytes()[offset..];
            let len = match rest.first()? {
                b' ' | b'\t' | b'\r' | b'\n' => {
                    offset += 1;
                    continue;
                }
                b'#' => {
                    offset += memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
                    continue;
                }
                b'"' | b'\'' | b'`' => string_len(rest),
                b'<' => iri_len(rest).unwrap_or(1),
                b'?' | b'$' => 1 + run(&rest[1..], is_letter),
                b'@' => 1 + run(&rest[1..], |byte| byte.is_ascii_alphanumeric() || byte == b'-'),
                b'0'..=b'9' => run(rest, |byte| byte.is_ascii_digit()),
                &byte if is_letter(byte) || byte == b':' => name_len(rest),
                _ => 1,
            };
            let end = text.ceil_char_boundary(offset + len);
            let token = Token { offset, text: &text[offset..end] };
            offset = end;
            return Some(token);
        }
    })
}

fn is_letter(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}

fn run(bytes: &[u8], fits: impl Fn(u8) -> bool) -> usize {
    bytes.iter().position(|&byte| !fits(byte)).unwrap_or(bytes.len())
}

fn name_len(bytes: &[u8]) -> usize {
    let mut at = 0;
    let mut end = 0;
    while let Some(&byte) = bytes.get(at) {
        match byte {
            b'\\' => at = bytes.len().min(at + 2),
            b'.' if bytes.get(at + 1) == Some(&b':') && !bytes[..at].contains(&b':') => break,
            b'.' => {
                at += 1;
                continue;
            }
            b':' | b'-' | b'%' => at += 1,
            _ if is_letter(byte) => at += 1,
            _ => break,
        }
        end = at;
    }
    end
}

fn iri_len(bytes: &[u8]) -> Option<usize> {
    let inside = run(&bytes[1..], |byte| byte > b' ' && !b"<>\"{}|^`".contains(&byte));
    (bytes.get(inside + 1) == Some(&b'>')).then_some(inside + 2)
}

/// A string that is never closed ends with its line, or with the text if it is a long one.
fn string_len(bytes: &[u8]) -> usize {
    let long = [bytes[0]; 3];
    let quote = if bytes.starts_with(&long) { &long[..] } else { &long[..1] };
    let mut at = quote.len();
    while let Some(&byte) = bytes.get(at) {
        match byte {
            b'\\' => at += 2,
            b'\n' if quote.len() == 1 => return at,
            _ if bytes[at..].starts_with(quote) => return at + quote.len(),
            _ => at += 1,
        }
    }
    bytes.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn strings_iris_and_comments_hide_punctuation() {
        let text = "ex:a.b. <http://x/#;> '''a';\n''' \"\\\";\" # ;\n?x<3 ; \"é";
        let found: Vec<_> = tokens(text, 0).map(|token| token.text).collect();
        assert_eq!(found, ["ex:a.b", ".", "<http://x/#;>", "'''a';\n'''", "\"\\\";\"", "?x", "<", "3", ";", "\"é"]);
    }
}
