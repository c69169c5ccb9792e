//! What RDF 1.2 adds to a statement: triple terms, reified triples and annotations.

use super::parse::Parser;
use super::site::{Site, SiteRole};
use crate::store::{Id, Triple, triple_terms, vocab};
use crate::syntax::limits;
use crate::syntax::reading::scan::is_letter;
use crate::syntax::reading::sink::{Fault, Parse};

impl Parser<'_, '_> {
    /// Whether the next token starts so.
    pub(super) fn is_at(&mut self, start: &str) -> bool {
        self.scanner.peek();
        self.scanner.rest().starts_with(start)
    }

    /// The node of a `<<( ... )>>`.
    pub(super) fn triple_term(&mut self) -> Parse<Id> {
        let start = self.scanner.start();
        self.term_depth += 1;
        if self.term_depth > limits::TRIPLE_TERM_NESTING {
            let limit = limits::TRIPLE_TERM_NESTING;
            return Err(Fault::at(start, format!("triple terms nest deeper than the limit of {limit} levels")));
        }
        self.scanner.at += "<<(".len();
        let subject = self.node("a subject")?;
        let predicate = self.verb()?;
        if self.is_at("<<") && !self.is_at("<<(") {
            return Err(Fault::at(self.scanner.at, "a triple term cannot hold a reified triple; write <<( ... )>>"));
        }
        let object = self.quoted_object()?;
        self.close(")>>")?;
        self.term_depth -= 1;
        let quoted = Triple::new(subject, predicate, object);
        let term = self.encode(quoted, start)?;
        self.triple_terms.insert(term, quoted);
        Ok(term)
    }

    /// The reifier of a `<< ... >>`. N-Triples and N-Quads have these too, as RDF-star wrote them.
    pub(super) fn reified_triple(&mut self) -> Parse<Id> {
        let start = self.scanner.start();
        self.descend()?;
        self.scanner.at += "<<".len();
        let is_nested = self.is_at("<<") && !self.is_at("<<(");
        let subject = if is_nested { self.reified_triple()? } else { self.node("a subject")? };
        let predicate = self.verb()?;
        let object = self.quoted_object()?;
        let reifier = if self.is_at("~") { self.reifier()? } else { self.sink.anonymous() };
        self.close(">>")?;
        self.depth -= 1;
        let term = self.encode(Triple::new(subject, predicate, object), start)?;
        self.emit_within(Triple::new(reifier, vocab::REIFIES, term), Site::fixed(start))?;
        Ok(reifier)
    }

    /// Reads the `~ reifier` and `{| ... |}` after an object, and gives where the last ends, or else the object.
    pub(super) fn annotations(&mut self, annotated: Triple, mut end: usize) -> Parse<usize> {
        while matches!(self.scanner.peek(), Some(b'~' | b'{')) && (self.is_at("~") || self.is_at("{|")) {
            let start = self.scanner.at;
            // Its text goes with the blanks before it, but not with a comment.
            let from = if self.scanner.text[end..start].contains('#') { start } else { end };
            let reifier = if self.is_at("~") { self.reifier()? } else { self.sink.anonymous() };
            end = self.scanner.at;
            let mut list = None;
            if self.is_at("{|") {
                self.abbreviated(start);
                self.descend()?;
                self.scanner.at += "{|".len();
                list = Some(self.scanner.start());
                self.properties(reifier)?;
                self.close("|}")?;
                self.depth -= 1;
                end = self.scanner.at;
            }
            let object = self.copy_of(annotated.object, start)?;
            let term = self.encode(Triple { object, ..annotated }, start)?;
            let site = Site { role: SiteRole::Annotation { list }, object: from..end, end };
            self.emit_within(Triple::new(reifier, vocab::REIFIES, term), site)?;
        }
        Ok(end)
    }

    /// Takes a `~`, and the name after it if there is one.
    fn reifier(&mut self) -> Parse<Id> {
        self.abbreviated(self.scanner.at);
        self.scanner.at += 1;
        let end = self.scanner.at;
        self.scanner.peek();
        if self.scanner.rest().starts_with(|c| is_letter(c) || matches!(c, '<' | '_' | '[' | ':')) {
            return self.node("a reifier");
        }
        self.scanner.at = end;
        Ok(self.sink.anonymous())
    }

    /// An IRI, or a blank node of which nothing is said here.
    fn node(&mut self, wanted: &str) -> Parse<Id> {
        if self.scanner.peek() != Some(b'[') {
            return self.resource(wanted);
        }
        self.abbreviated(self.scanner.at);
        self.scanner.at += 1;
        self.scanner.expect(b']', "']', since brackets have no properties here")?;
        Ok(self.sink.anonymous())
    }

    fn quoted_object(&mut self) -> Parse<Id> {
        match self.scanner.peek() {
            Some(b'[' | b'(') => self.node("an object that is no collection"),
            _ => Ok(self.object()?.0),
        }
    }

    fn close(&mut self, token: &str) -> Parse<()> {
        if self.scanner.eat_str(token) { Ok(()) } else { Err(self.scanner.expected(&format!("'{token}'"))) }
    }

    fn encode(&mut self, quoted: Triple, offset: usize) -> Parse<Id> {
        let term = self.sink.anonymous();
        for triple in triple_terms::encoding(term, quoted) {
            self.emit_within(triple, Site::fixed(offset))?;
        }
        Ok(term)
    }

    /// The term itself, or a new node for a triple term, since each of those has one use.
    fn copy_of(&mut self, term: Id, offset: usize) -> Parse<Id> {
        let Some(&quoted) = self.triple_terms.get(&term) else { return Ok(term) };
        let object = self.copy_of(quoted.object, offset)?;
        self.encode(Triple { object, ..quoted }, offset)
    }
}
