//! The terms of a statement that hold no triples: literals, IRIs and blank node labels.

use oxrdf::LiteralRef;

use super::parse::Parser;
use crate::store::{Id, vocab, without_direction};
use crate::syntax::reading::sink::{Fault, Parse};

impl Parser<'_, '_> {
    pub(super) fn bare_literal(&mut self, value: &str, datatype: &str, offset: usize) -> Id {
        self.abbreviated(offset);
        self.sink.xsd(value, datatype)
    }

    pub(super) fn literal(&mut self) -> Parse<(Id, usize)> {
        let start = self.scanner.at;
        let (value, plain) = self.scanner.string()?;
        if !plain {
            self.abbreviated(start);
        }
        let end = self.scanner.at;
        let id = if self.scanner.eat(b'@') {
            self.tagged(&value, end)?
        } else if self.scanner.eat_str("^^") {
            let datatype = self.iri("a datatype")?;
            self.sink.typed(&value, datatype)
        } else {
            return Ok((self.sink.string(&value), end));
        };
        Ok((id, self.scanner.at))
    }

    /// A base direction is kept as a part of the tag.
    fn tagged(&mut self, value: &str, offset: usize) -> Parse<Id> {
        let tag = self.scanner.language();
        let language = without_direction(tag);
        let undirected = self.sink.tagged(value, language, offset)?;
        if language == tag {
            return Ok(undirected);
        }
        Ok(self.sink.terms.load(LiteralRef::new_language_tagged_literal_unchecked(value, tag).into()))
    }

    pub(super) fn resource(&mut self, wanted: &str) -> Parse<Id> {
        if self.scanner.peek() != Some(b'_') || !self.scanner.eat_str("_:") {
            return self.iri(wanted);
        }
        match self.scanner.word() {
            "" => Err(self.scanner.expected("a blank node label")),
            label => Ok(self.sink.labelled(label)),
        }
    }

    pub(super) fn iri(&mut self, wanted: &str) -> Parse<Id> {
        let start = self.scanner.start();
        if self.scanner.peek() == Some(b'<') {
            if self.scanner.rest().starts_with("<<") {
                let found = if self.is_at("<<(") { "a triple term, which is only ever an object" } else { "'<<'" };
                return Err(Fault::at(start, format!("expected {wanted}, found {found}")));
            }
            let reference = self.scanner.iri()?;
            return if self.sites.is_some() {
                Ok(vocab::THING)
            } else {
                self.sink.reference(&self.base, &reference, start)
            };
        }
        let prefix = self.scanner.word();
        if !self.scanner.colon() || prefix == "_" {
            self.scanner.at = start;
            return Err(self.scanner.expected(wanted));
        }
        let local = self.scanner.local_name()?;
        if self.sites.is_some() {
            return Ok(vocab::THING);
        }
        let Some(namespace) = self.namespaces.get(prefix) else {
            return Err(Fault::undeclared_prefix(start, prefix, |iri| format!("@prefix {prefix}: <{iri}> .")));
        };
        self.buffer.clear();
        self.buffer.push_str(namespace);
        self.buffer.push_str(&local);
        self.sink.iri(&self.buffer, start)
    }
}
