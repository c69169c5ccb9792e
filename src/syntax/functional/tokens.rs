//! The names and literals that the functional and Manchester syntaxes share.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use crate::store::{Id, Prefixes, vocab};
use crate::syntax::iri::{Base, excerpt};
use crate::syntax::reading::content::KEPT;
use crate::syntax::reading::scan::{Scanner, is_name_char};
use crate::syntax::reading::sink::{Fault, Parse, Sink};

pub(crate) struct Tokens<'a> {
    pub(crate) scanner: Scanner<'a>,
    base: &'a Base,
    namespaces: FxHashMap<String, String>,
    /// Spells the declaration of a prefix, for messages.
    declaration: fn(&str, &str) -> String,
    /// The characters that the OWL API takes as part of a prefixed name, where the grammar ends the name.
    pub(super) odd_in_names: &'static str,
    buffer: String,
}

impl<'a> Tokens<'a> {
    pub(crate) fn new(text: &'a str, base: &'a Base, declaration: fn(&str, &str) -> String) -> Self {
        let mut standard = Prefixes::default();
        standard.declare_standard();
        let namespaces = standard.iter().map(|(name, namespace)| (name.to_owned(), namespace.to_owned())).collect();
        Self { scanner: Scanner::new(text, 0), base, namespaces, declaration, odd_in_names: ".", buffer: String::new() }
    }

    /// Reads `name:`, the separator, and the namespace.
    pub(crate) fn prefix(&mut self, sink: &mut Sink<'_>, separator: &str) -> Parse<()> {
        let start = self.scanner.start();
        let name = self.scanner.word();
        if !self.scanner.colon() || !self.scanner.eat_str(separator) {
            return Err(self.scanner.expected(&format!("a prefix name that ends in ':{separator}'")));
        }
        let namespace = sink.resolve(self.base, &self.scanner.iri()?, start)?;
        sink.prefix(start, name, &namespace);
        self.namespaces.insert(name.to_owned(), namespace);
        Ok(())
    }

    /// A full IRI, a prefixed name or an anonymous individual.
    pub(crate) fn resource(&mut self, sink: &mut Sink<'_>, wanted: &str) -> Parse<Id> {
        let start = self.scanner.start();
        if self.scanner.peek() == Some(b'<') {
            return sink.reference(self.base, &self.scanner.iri()?, start);
        }
        let prefix = self.scanner.word();
        if !self.scanner.colon() {
            self.scanner.at = start;
            return Err(self.scanner.expected(wanted));
        }
        let local = self.scanner.local_name()?;
        let local = self.with_odd_end(sink, local, start);
        if prefix == "_" { Ok(sink.labelled(&local)) } else { self.expand(sink, prefix, &local, start) }
    }

    /// Goes on with a name that the grammar would end here, such as `Acme_Inc.` before its dot.
    pub(crate) fn with_odd_end(&mut self, sink: &mut Sink<'_>, local: Cow<'a, str>, start: usize) -> Cow<'a, str> {
        let odd = self.odd_in_names;
        if !self.scanner.rest().starts_with(|c| odd.contains(c)) {
            return local;
        }
        let whole = local + self.scanner.take_while(|c| is_name_char(c) || odd.contains(c));
        let name = excerpt(&self.scanner.text[start..self.scanner.at]);
        sink.content.warn_once("name", start, format!("the grammar does not allow the name {name:?}; {KEPT}"));
        whole
    }

    pub(crate) fn expand(&mut self, sink: &mut Sink<'_>, prefix: &str, local: &str, offset: usize) -> Parse<Id> {
        let Some(namespace) = self.namespaces.get(prefix) else {
            return Err(Fault::undeclared_prefix(offset, prefix, |iri| (self.declaration)(prefix, iri)));
        };
        self.buffer.clear();
        self.buffer.extend([namespace, local]);
        sink.iri(&self.buffer, offset)
    }

    /// A quoted string, in which only quotes and backslashes are escaped.
    pub(crate) fn string(&mut self) -> Parse<Cow<'a, str>> {
        let start = self.scanner.at;
        let mut value = Cow::Borrowed("");
        let mut rest = &self.scanner.rest()[1..];
        loop {
            let stop = memchr::memchr2(b'"', b'\\', rest.as_bytes())
                .ok_or_else(|| Fault::at(start, "this string has no closing quote"))?;
            value += &rest[..stop];
            let (mark, after) = rest[stop..].split_at(1);
            if mark == "\"" {
                self.scanner.at = self.scanner.text.len() - after.len();
                return Ok(value);
            }
            let (kept, after) = if after.starts_with(['"', '\\']) { after.split_at(1) } else { (mark, after) };
            value += kept;
            rest = after;
        }
    }

    /// A quoted literal, whose datatype is read by `datatype`.
    pub(crate) fn literal(
        &mut self,
        sink: &mut Sink<'_>,
        datatype: impl FnOnce(&mut Self, &mut Sink<'_>) -> Parse<Id>,
    ) -> Parse<Id> {
        let start = self.scanner.at;
        let value = self.string()?;
        if self.scanner.eat(b'@') {
            return sink.tagged(&value, self.scanner.language(), start);
        }
        if !self.scanner.eat_str("^^") {
            return Ok(sink.string(&value));
        }
        let datatype = datatype(self, sink)?;
        let iri =
            sink.terms.iri(datatype).ok_or_else(|| Fault::at(start, "the datatype of a literal must be an IRI"))?;
        if iri.strip_prefix(vocab::RDF) != Some("PlainLiteral") {
            return Ok(sink.typed(&value, datatype));
        }
        match value.rsplit_once('@') {
            Some((text, "")) => Ok(sink.string(text)),
            Some((text, language)) => sink.tagged(text, language, start),
            None => Ok(sink.typed(&value, datatype)),
        }
    }
}
