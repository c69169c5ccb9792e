//! The tokens of Turtle. The functional and Manchester syntaxes borrow their names and IRIs.

use std::borrow::Cow;

use memchr::memchr2;

use super::escapes::unescape;
use super::sink::{Fault, Parse};

pub(crate) struct Scanner<'a> {
    pub(crate) text: &'a str,
    pub(crate) at: usize,
    pub(crate) saw_comment: bool,
}

/// Whether a character may start a prefix, or an XML name.
pub(crate) fn is_letter(c: char) -> bool {
    matches!(c, 'A'..='Z' | 'a'..='z' | '\u{C0}'..='\u{D6}' | '\u{D8}'..='\u{F6}' | '\u{F8}'..='\u{2FF}'
        | '\u{370}'..='\u{37D}' | '\u{37F}'..='\u{1FFF}' | '\u{200C}'..='\u{200D}' | '\u{2070}'..='\u{218F}'
        | '\u{2C00}'..='\u{2FEF}' | '\u{3001}'..='\u{D7FF}' | '\u{F900}'..='\u{FDCF}' | '\u{FDF0}'..='\u{FFFD}'
        | '\u{10000}'..='\u{EFFFF}')
        && c != '\u{FEFF}'
}

/// Whether a character may go on with a name.
pub(crate) fn is_name_char(c: char) -> bool {
    is_letter(c)
        || matches!(c, '0'..='9' | '_' | '-' | '.' | '\u{B7}' | '\u{300}'..='\u{36F}' | '\u{203F}'..='\u{2040}')
}

impl<'a> Scanner<'a> {
    pub(crate) fn new(text: &'a str, at: usize) -> Self {
        Self { text, at, saw_comment: false }
    }

    pub(crate) fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// Skips white space and comments, and gives the byte that follows.
    #[inline]
    pub(crate) fn peek(&mut self) -> Option<u8> {
        let bytes = self.text.as_bytes();
        loop {
            match *bytes.get(self.at)? {
                b' ' | b'\t' | b'\n' | b'\r' => self.at += 1,
                b'#' => {
                    self.saw_comment = true;
                    self.at = memchr2(b'\n', b'\r', &bytes[self.at..]).map_or(bytes.len(), |end| self.at + end);
                }
                // Joining files leaves their byte-order marks in the middle.
                0xEF if self.rest().starts_with('\u{FEFF}') => self.at += 3,
                byte => return Some(byte),
            }
        }
    }

    /// The offset of the next token.
    pub(crate) fn start(&mut self) -> usize {
        self.peek();
        self.at
    }

    #[inline]
    pub(crate) fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    pub(crate) fn eat_str(&mut self, token: &str) -> bool {
        self.peek();
        let found = self.rest().starts_with(token);
        self.at += if found { token.len() } else { 0 };
        found
    }

    pub(crate) fn expect(&mut self, byte: u8, wanted: &str) -> Parse<()> {
        if self.eat(byte) { Ok(()) } else { Err(self.expected(wanted)) }
    }

    #[cold]
    pub(crate) fn expected(&mut self, wanted: &str) -> Fault {
        if self.peek().is_none() {
            return Fault::at(self.text.trim_end().len(), format!("expected {wanted}, but the text ends"));
        }
        let found: String = self.rest().chars().take_while(|c| !c.is_ascii_whitespace()).take(40).collect();
        Fault::at(self.at, format!("expected {wanted}, found {found:?}"))
    }

    pub(crate) fn take_while(&mut self, fits: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|c| !fits(c)).unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }

    /// A keyword, a prefix or a blank node label, or nothing.
    #[inline]
    pub(crate) fn word(&mut self) -> &'a str {
        let start = self.at;
        self.skip_name_chars();
        let word = self.text[start..self.at].trim_end_matches('.');
        self.at = start + word.len();
        word
    }

    #[inline]
    fn skip_name_chars(&mut self) {
        let bytes = self.text.as_bytes();
        while bytes.get(self.at).is_some_and(|&byte| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b'.'))
        {
            self.at += 1;
        }
        if bytes.get(self.at).is_some_and(|byte| !byte.is_ascii()) {
            self.take_while(is_name_char);
        }
    }

    /// Takes a colon that follows at once.
    #[inline]
    pub(crate) fn colon(&mut self) -> bool {
        let found = self.text.as_bytes().get(self.at) == Some(&b':');
        self.at += usize::from(found);
        found
    }

    /// The part of a prefixed name after the colon, with its escapes undone.
    #[inline]
    pub(crate) fn local_name(&mut self) -> Parse<Cow<'a, str>> {
        let start = self.at;
        let bytes = self.text.as_bytes();
        let mut escaped_until = start;
        if bytes.get(start) == Some(&b'.') {
            return Ok("".into());
        }
        loop {
            self.skip_name_chars();
            match bytes.get(self.at) {
                Some(b':' | b'%') => self.at += 1,
                Some(b'\\') if bytes.get(self.at + 1).is_some_and(|byte| b"_~.-!$&'()*+,;=/?#@%".contains(byte)) => {
                    self.at += 2;
                    escaped_until = self.at;
                }
                Some(b'\\') => return Err(Fault::at(self.at, "this escape is not allowed in a prefixed name")),
                _ => break,
            }
        }
        while self.at > escaped_until && bytes[self.at - 1] == b'.' {
            self.at -= 1;
        }
        let name = &self.text[start..self.at];
        Ok(if escaped_until > start { name.replace('\\', "").into() } else { name.into() })
    }

    /// The text between `<` and `>`.
    #[inline]
    pub(crate) fn iri(&mut self) -> Parse<Cow<'a, str>> {
        self.expect(b'<', "an IRI in angle brackets")?;
        let start = self.at;
        let rest = self.rest();
        let end = memchr::memchr3(b'>', b'\\', b'\n', rest.as_bytes());
        if let Some(end) = end.filter(|&end| rest.as_bytes()[end] == b'>') {
            self.at += end + 1;
            return Ok(rest[..end].into());
        }
        let end = memchr2(b'>', b'\n', rest.as_bytes()).filter(|&end| rest.as_bytes()[end] == b'>');
        let end = end.ok_or_else(|| Fault::at(start - 1, "this IRI has no closing '>'"))?;
        self.at += end + 1;
        unescape(&rest[..end], start)
    }

    /// A string in any of the four kinds of quotes, and whether it is one that N-Triples has too.
    pub(crate) fn string(&mut self) -> Parse<(Cow<'a, str>, bool)> {
        let start = self.at;
        let bytes = self.text.as_bytes();
        let quote = bytes[start];
        let quotes = if bytes[start..].starts_with(&[quote; 3]) { 3 } else { 1 };
        let unclosed = || Fault::at(start, "this string has no closing quote");
        let mut end = start + quotes;
        loop {
            end += bytes.get(end..).and_then(|rest| memchr2(quote, b'\\', rest)).ok_or_else(unclosed)?;
            if bytes[end..].starts_with(&[quote; 3][..quotes]) {
                break;
            }
            end += if bytes[end] == b'\\' { 2 } else { 1 };
        }
        let raw = &self.text[start + quotes..end];
        if quotes == 1 && memchr2(b'\n', b'\r', raw.as_bytes()).is_some() {
            return Err(Fault::at(start, "this string has no closing quote on its line"));
        }
        self.at = end + quotes;
        Ok((unescape(raw, start + quotes)?, quotes == 1 && quote == b'"'))
    }

    /// Skips an IRI, a string or one character, if anything is left.
    fn skip_token(&mut self) -> bool {
        let Some(byte) = self.peek() else { return false };
        let skipped = match byte {
            b'<' => self.eat_str("<<") || self.iri().is_ok(),
            b'"' | b'\'' => self.string().is_ok(),
            _ => false,
        };
        if !skipped {
            self.at = self.text.ceil_char_boundary(self.at + 1 + usize::from(byte == b'\\'));
        }
        true
    }

    /// The tag after an `@`.
    pub(crate) fn language(&mut self) -> &'a str {
        let tag = self.take_while(|c| c.is_ascii_alphanumeric() || c == '-' || c == '_');
        // An underscore before a colon starts a blank node.
        let own = if self.rest().starts_with(':') { tag.strip_suffix('_').unwrap_or(tag) } else { tag };
        self.at -= tag.len() - own.len();
        own
    }

    /// A number, with the local name of its datatype.
    pub(crate) fn number(&mut self) -> Option<(&'a str, &'static str)> {
        let bytes = self.rest().as_bytes();
        let digits = |from: usize| bytes.iter().skip(from).take_while(|byte| byte.is_ascii_digit()).count();
        let sign = |at: usize| usize::from(matches!(bytes.get(at), Some(b'+' | b'-')));
        let exponent = |at: usize| match (bytes.get(at), digits(at + 1 + sign(at + 1))) {
            (Some(b'e' | b'E'), count @ 1..) => 1 + sign(at + 1) + count,
            _ => 0,
        };
        let whole = digits(sign(0));
        let mut end = sign(0) + whole;
        let mut datatype = "integer";
        if bytes.get(end) == Some(&b'.') && (digits(end + 1) > 0 || (whole > 0 && exponent(end + 1) > 0)) {
            end += 1 + digits(end + 1);
            datatype = "decimal";
        } else if whole == 0 {
            return None;
        }
        if exponent(end) > 0 {
            end += exponent(end);
            datatype = "double";
        }
        let number = &self.rest()[..end];
        self.at += end;
        Some((number, datatype))
    }
}

pub(crate) fn has_comments(text: &str) -> bool {
    let mut scanner = Scanner::new(text, 0);
    while !scanner.saw_comment && scanner.skip_token() {}
    scanner.saw_comment
}

/// The length of a text without the white space and comments at its end.
pub(crate) fn end_of_tokens(text: &str) -> usize {
    let mut scanner = Scanner::new(text, 0);
    let mut end = 0;
    while scanner.skip_token() {
        end = scanner.at;
    }
    end
}
