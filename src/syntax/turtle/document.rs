//! The top level of a document: directives, statements, and the graphs of TriG.

use super::parse::{Parser, Subject};
use crate::store::Id;
use crate::syntax::format::Format;
use crate::syntax::iri::Base;
use crate::syntax::reading::scan::Scanner;
use crate::syntax::reading::sink::{Fault, Parse, Sink};

/// Reads a document, and gives the first place that is not plain N-Triples or N-Quads.
pub(crate) fn parse(text: &str, format: Format, base: Base, sink: &mut Sink<'_>) -> Parse<Option<usize>> {
    let mut parser = Parser::new(Scanner::new(text, 0), format, base, sink);
    while parser.scanner.peek().is_some() {
        if !parser.directive()? {
            parser.statement_or_graph()?;
        }
    }
    parser.sink.content.has_comments = parser.scanner.saw_comment;
    parser.sink.content.end = Some(text.len());
    Ok(parser.abbreviation)
}

impl Parser<'_, '_> {
    fn directive(&mut self) -> Parse<bool> {
        let start = self.scanner.at;
        let dotted = self.scanner.eat(b'@');
        let keyword = self.scanner.word();
        let is = |name: &str| keyword.eq_ignore_ascii_case(name) && (dotted || !self.scanner.rest().starts_with(':'));
        if is("prefix") {
            self.scanner.peek();
            let name = self.scanner.word();
            if !self.scanner.colon() {
                return Err(self.scanner.expected("a prefix name that ends in ':'"));
            }
            let offset = self.scanner.start();
            let reference = self.scanner.iri()?;
            let namespace = self.sink.resolve(&self.base, &reference, offset)?;
            self.sink.prefix(start, name, &namespace);
            self.namespaces.insert(name, namespace);
        } else if is("base") {
            self.base = self.base.moved_to(&self.scanner.iri()?).map_err(|message| Fault::at(start, message))?;
            self.sink.base(start, &self.base);
        } else if is("version") {
            if !matches!(self.scanner.peek(), Some(b'"' | b'\'')) {
                return Err(self.scanner.expected("a version in quotes"));
            }
            self.scanner.string()?;
            // N-Triples and N-Quads have this form too.
            if !dotted {
                return Ok(true);
            }
        } else {
            self.scanner.at = start;
            return if dotted { Err(self.scanner.expected("@prefix, @base or @version")) } else { Ok(false) };
        }
        self.abbreviated(start);
        if dotted {
            self.scanner.expect(b'.', "'.' after the directive")?;
        }
        Ok(true)
    }

    fn statement_or_graph(&mut self) -> Parse<()> {
        let start = self.scanner.start();
        if self.scanner.peek() == Some(b'{') {
            return self.graph(start, None);
        }
        let has_keyword = self.format == Format::TriG && self.graph_keyword();
        let subject = self.subject()?;
        if !has_keyword && self.scanner.peek() != Some(b'{') {
            return self.statement(start, subject, false);
        }
        match subject {
            Subject::Name(name) => self.graph(start, Some(name)),
            _ => Err(Fault::at(start, "the name of a graph is an IRI or a blank node")),
        }
    }

    fn graph_keyword(&mut self) -> bool {
        let start = self.scanner.at;
        let is_there = self.scanner.word().eq_ignore_ascii_case("graph") && !self.scanner.colon();
        if !is_there {
            self.scanner.at = start;
        }
        is_there
    }

    fn graph(&mut self, start: usize, name: Option<Id>) -> Parse<()> {
        if self.format != Format::TriG {
            let message = format!("{} has no braces; if this is TriG, name the file .trig", self.format.title());
            return Err(Fault::at(self.scanner.at, message));
        }
        self.scanner.expect(b'{', "'{' after the name of the graph")?;
        self.sink.graph(name);
        while !self.scanner.eat(b'}') {
            if self.scanner.peek().is_none() {
                return Err(Fault::at(start, "this graph has no closing '}'"));
            }
            let first = self.scanner.at;
            let subject = self.subject()?;
            self.statement(first, subject, true)?;
        }
        self.sink.graph(None);
        self.sink.content.braced.push(start..self.scanner.at);
        Ok(())
    }
}
