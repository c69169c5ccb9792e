//! The directives, punctuation and terms of DLGP. Its IRIs and literals are those of Turtle.

use oxttl::TurtleParser;
use rustc_hash::FxHashMap;

use crate::error::{Error, Location, Result};
use crate::store::{Id, Namebook, Terms};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Token<'a> {
    Variable(&'a str),
    Constant(Id),
}

pub(super) struct Scanner<'a> {
    source: &'a str,
    text: &'a str,
    offset: usize,
    pub(super) terms: &'a Terms,
    book: Namebook<'a>,
    namespaces: FxHashMap<String, String>,
    base: Option<String>,
    /// What has been read of the current statement, without its comments and line breaks.
    echo: String,
    line: usize,
}

fn is_name_char(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '-' || (!c.is_ascii() && !c.is_whitespace())
}

fn span(text: &str, fits: impl Fn(char) -> bool) -> usize {
    text.find(|c| !fits(c)).unwrap_or(text.len())
}

/// The length of the IRI or prefixed name at the start of the text, and the prefix if there is one.
fn iri_extent(text: &str) -> Option<(usize, Option<&str>)> {
    if text.starts_with('<') {
        let end = span(text, |c| c != '>' && !c.is_whitespace());
        return text[end..].starts_with('>').then_some((end + 1, None));
    }
    let (prefix, rest) = text.split_at(span(text, is_name_char));
    let local = rest.strip_prefix(':').filter(|local| !local.starts_with('-'))?;
    let mut end = 0;
    let mut characters = local.char_indices();
    while let Some((at, c)) = characters.next() {
        let is_hex_escape = || local.get(at + 1..at + 3).is_some_and(|hex| hex.bytes().all(|b| b.is_ascii_hexdigit()));
        match c {
            '\\' => end = characters.next().map_or(end, |(at, c)| at + c.len_utf8()),
            '.' => {}
            '%' if is_hex_escape() => {}
            _ if is_name_char(c) || c == ':' => end = at + c.len_utf8(),
            _ => break,
        }
    }
    Some((prefix.len() + 1 + end, Some(prefix)))
}

/// The length of the quoted literal at the start of the text, and the prefix of its datatype if there is one.
fn literal_extent(text: &str) -> Option<(usize, Option<&str>)> {
    let quote = ["\"\"\"", "'''", "\"", "'"].into_iter().find(|quote| text.starts_with(quote))?;
    let mut end = quote.len();
    while !text.as_bytes().get(end..)?.starts_with(quote.as_bytes()) {
        end += if *text.as_bytes().get(end)? == b'\\' { 2 } else { 1 };
    }
    end += quote.len();
    if let Some(datatype) = text[end..].strip_prefix("^^") {
        return iri_extent(datatype).map(|(length, prefix)| (end + 2 + length, prefix));
    }
    Some((end + text[end..].strip_prefix('@').map_or(0, |tag| 1 + span(tag, is_name_char)), None))
}

/// A dot belongs to a number only before a digit.
fn number_extent(text: &str) -> usize {
    let is_part = |&(at, c): &(usize, char)| match c {
        '.' => text[at + 1..].starts_with(|next: char| next.is_ascii_digit()),
        _ => c.is_ascii_alphanumeric() || c == '+' || c == '-',
    };
    text.char_indices().take_while(is_part).count()
}

impl<'a> Scanner<'a> {
    pub(super) fn new(source: &'a str, text: &'a str, book: Namebook<'a>) -> Self {
        let namespaces = book.prefixes.iter().map(|(name, namespace)| (name.into(), namespace.into())).collect();
        Self { source, text, offset: 0, terms: book.terms, book, namespaces, base: None, echo: String::new(), line: 1 }
    }

    /// The text from the next token on.
    fn rest(&mut self) -> &'a str {
        loop {
            let rest = &self.text[self.offset..];
            let blank = if rest.starts_with('%') {
                span(rest, |c| c != '\n' && c != '\r')
            } else {
                span(rest, char::is_whitespace)
            };
            if blank == 0 {
                return rest;
            }
            self.advance(blank);
            if !self.echo.ends_with(' ') {
                self.echo.push(' ');
            }
        }
    }

    fn advance(&mut self, length: usize) -> &'a str {
        let passed = &self.text[self.offset..self.offset + length];
        self.offset += length;
        self.line += passed.matches('\n').count();
        passed
    }

    fn take(&mut self, length: usize) -> &'a str {
        let token = self.advance(length);
        self.echo.push_str(token);
        token
    }

    pub(super) fn position(&mut self) -> usize {
        self.rest();
        self.offset
    }

    pub(super) fn is_at_end(&mut self) -> bool {
        self.rest().is_empty()
    }

    pub(super) fn sees(&mut self, symbol: &str) -> bool {
        self.rest().starts_with(symbol)
    }

    pub(super) fn eat(&mut self, symbol: &str) -> bool {
        let is_there = self.sees(symbol);
        if is_there {
            self.take(symbol.len());
        }
        is_there
    }

    pub(super) fn error_at(&self, offset: usize, message: impl Into<String>) -> Error {
        Error::Syntax { location: Location::at_offset(self.source, self.text, offset), message: message.into() }
    }

    pub(super) fn expected(&mut self, what: &str) -> Error {
        let found = self.rest().chars().next().map_or("the end of the file".into(), |c| format!("{c:?}"));
        self.error_at(self.offset, format!("expected {what}, found {found}"))
    }

    /// Skips any label, and gives the line where the statement starts.
    pub(super) fn start_statement(&mut self) -> Result<usize> {
        let rest = self.rest();
        let line = self.line;
        self.echo.clear();
        if rest.starts_with('[') {
            let end = rest.find(']').ok_or_else(|| self.error_at(self.offset, "the label has no closing ]"))?;
            self.take(end + 1);
        }
        Ok(line)
    }

    /// The statement just read, on one line that is safe to print, with its place.
    pub(super) fn statement_text(&self, line: usize) -> String {
        let text = format!("{} ({}:{line})", self.echo.trim(), self.source);
        text.chars().map(|c| if c.is_control() { c.escape_default().to_string() } else { c.into() }).collect()
    }

    /// Reads a directive, if one is next.
    pub(super) fn directive(&mut self) -> Result<bool> {
        let start = self.position();
        if !self.eat("@") {
            return Ok(false);
        }
        match self.take(span(&self.text[self.offset..], |c| c.is_ascii_alphabetic())) {
            "prefix" => {
                let length = span(self.rest(), is_name_char);
                let name = self.take(length);
                if !self.eat(":") {
                    return Err(self.expected("a prefix name and a colon"));
                }
                let namespace = self.namespace()?;
                self.namespaces.insert(name.into(), namespace);
            }
            "base" => self.base = Some(self.namespace()?),
            "facts" | "rules" | "constraints" | "queries" | "una" => {}
            other => return Err(self.error_at(start, format!("the directive @{other} is not supported"))),
        }
        self.eat(".");
        Ok(true)
    }

    fn namespace(&mut self) -> Result<String> {
        if self.sees("<")
            && let Token::Constant(id) = self.term()?
            && let Some(iri) = self.terms.iri(id)
        {
            return Ok(iri.into());
        }
        Err(self.expected("an IRI in angle brackets"))
    }

    pub(super) fn term(&mut self) -> Result<Token<'a>> {
        let rest = self.rest();
        let start = self.offset;
        if rest.starts_with('`') {
            let (length, iri) = self.book.leading_label(rest).map_err(|message| self.error_at(start, message))?;
            self.take(length);
            return self.constant(&format!("<{iri}>"), None, start);
        }
        let word = &rest[..span(rest, is_name_char)];
        let (length, prefix) = if rest.starts_with(['"', '\'']) {
            literal_extent(rest).ok_or_else(|| self.error_at(start, "the literal is not complete"))?
        } else if let Some(extent) = iri_extent(rest) {
            extent
        } else if rest.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c)) && number_extent(rest) > 0 {
            (number_extent(rest), None)
        } else if word == "true" || word == "false" {
            (word.len(), None)
        } else if word.is_empty() {
            return Err(self.expected("a name, a variable or a literal"));
        } else if word.starts_with(|c: char| c.is_uppercase() || c == '_') {
            return Ok(Token::Variable(self.take(word.len())));
        } else {
            let unknown =
                || self.error_at(start, format!("{word} has no namespace: give it a prefix, or declare @base"));
            let iri = format!("<{}{word}>", self.base.as_ref().or(self.namespaces.get("")).ok_or_else(unknown)?);
            self.take(word.len());
            return self.constant(&iri, None, start);
        };
        let token = self.take(length);
        if prefix.is_some_and(|prefix| !self.namespaces.contains_key(prefix))
            && let Some(iri) = self.book.obo_iri(token)
        {
            return self.constant(&format!("<{iri}>"), None, start);
        }
        self.constant(token, prefix, start)
    }

    fn constant(&self, token: &str, prefix: Option<&str>, start: usize) -> Result<Token<'a>> {
        let fault = |message: &str| self.error_at(start, message.escape_debug().to_string().replace("\\'", "'"));
        let mut document = self.base.as_ref().map(|base| format!("@base <{base}> . ")).unwrap_or_default();
        if let Some(prefix) = prefix {
            let undeclared = || fault(&format!("the prefix {prefix}: is not declared"));
            document += &format!("@prefix {prefix}: <{}> . ", self.namespaces.get(prefix).ok_or_else(undeclared)?);
        }
        document += &format!("[] a {token} .");
        match TurtleParser::new().for_slice(&document).collect::<Result<Vec<_>, _>>().as_deref() {
            Ok([triple]) => Ok(Token::Constant(self.terms.intern(&triple.object))),
            Ok(_) => Err(fault("this is not one term")),
            Err(error) => Err(fault(error.message())),
        }
    }
}
