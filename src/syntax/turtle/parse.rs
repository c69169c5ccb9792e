//! The grammar of Turtle, of which N-Triples is a part.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::store::{Id, vocab};
use crate::syntax::iri::Base;
use crate::syntax::reading::scan::Scanner;
use crate::syntax::reading::sink::{Fault, Parse, Sink};

/// Where one triple stands in a statement.
#[derive(Debug, Clone)]
pub(super) struct Site {
    /// The start of its list of predicates and objects, or nothing for a triple of a collection.
    pub(super) list: Option<usize>,
    /// Where the predicate starts.
    pub(super) verb: usize,
    pub(super) object: Range<usize>,
}

struct Parser<'a, 'b> {
    scanner: Scanner<'a>,
    sink: &'a mut Sink<'b>,
    base: Base,
    namespaces: FxHashMap<&'a str, String>,
    buffer: String,
    depth: usize,
    /// The first place that N-Triples does not allow.
    abbreviation: Option<usize>,
    /// Present when only the outline of a statement is wanted, so that names need not be resolved.
    sites: Option<Vec<Site>>,
}

/// Reads a document, and gives the first place that is not plain N-Triples.
pub(crate) fn parse(text: &str, base: Base, sink: &mut Sink<'_>) -> Parse<Option<usize>> {
    let mut parser = Parser::new(Scanner::new(text, 0), base, sink);
    while parser.scanner.peek().is_some() {
        if !parser.directive()? {
            parser.statement()?;
        }
    }
    parser.sink.content.has_comments = parser.scanner.saw_comment;
    parser.sink.content.end = Some(text.len());
    Ok(parser.abbreviation)
}

/// The site of each triple of the statement at an offset, in the order that [`parse`] gave them.
pub(super) fn outline(text: &str, offset: usize, scratch: &mut Sink<'_>) -> Option<Vec<Site>> {
    let mut parser = Parser::new(Scanner::new(text, offset), Base::at_location("file:///"), scratch);
    parser.sites = Some(Vec::new());
    parser.statement().ok()?;
    parser.sites
}

impl<'a, 'b> Parser<'a, 'b> {
    fn new(scanner: Scanner<'a>, base: Base, sink: &'a mut Sink<'b>) -> Self {
        let (namespaces, buffer) = Default::default();
        Self { scanner, sink, base, namespaces, buffer, depth: 0, abbreviation: None, sites: None }
    }

    fn abbreviated(&mut self, offset: usize) {
        self.abbreviation.get_or_insert(offset);
    }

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
            let (offset, reference) = (self.scanner.start(), self.scanner.iri()?);
            let namespace = self.sink.resolve(&self.base, &reference, offset)?;
            self.sink.prefix(start, name, &namespace);
            self.namespaces.insert(name, namespace);
        } else if is("base") {
            self.base = self.base.moved_to(&self.scanner.iri()?).map_err(|message| Fault::at(start, message))?;
            self.sink.base(start, &self.base);
        } else {
            self.scanner.at = start;
            return if dotted { Err(self.scanner.expected("@prefix or @base")) } else { Ok(false) };
        }
        self.abbreviated(start);
        if dotted {
            self.scanner.expect(b'.', "'.' after the directive")?;
        }
        Ok(true)
    }

    fn statement(&mut self) -> Parse<()> {
        let start = self.scanner.start();
        let (subject, described) = match self.scanner.peek() {
            Some(b'[') => self.brackets()?,
            Some(b'(') => (self.collection()?, false),
            _ => (self.resource("a subject")?, false),
        };
        if !described || self.scanner.peek() != Some(b'.') {
            self.properties(subject)?;
        }
        self.scanner.expect(b'.', "'.', ';' or ','")?;
        if self.sites.is_none() {
            self.sink.block(start..self.scanner.at, subject);
        }
        Ok(())
    }

    fn properties(&mut self, subject: Id) -> Parse<()> {
        let list = Some(self.scanner.start());
        loop {
            let verb = self.scanner.start();
            let predicate = self.verb()?;
            loop {
                let start = self.scanner.start();
                let (object, end) = self.object()?;
                self.emit(subject, predicate, object, Site { list, verb, object: start..end })?;
                if !self.scanner.eat(b',') {
                    break;
                }
                self.abbreviated(end);
            }
            if self.scanner.peek() != Some(b';') {
                return Ok(());
            }
            self.abbreviated(self.scanner.at);
            while self.scanner.eat(b';') {}
            if matches!(self.scanner.peek(), Some(b'.' | b']')) {
                return Ok(());
            }
        }
    }

    #[inline]
    fn emit(&mut self, subject: Id, predicate: Id, object: Id, site: Site) -> Parse<()> {
        match &mut self.sites {
            Some(sites) => sites.push(site),
            None => self.sink.triple(subject, predicate, object)?,
        }
        Ok(())
    }

    fn verb(&mut self) -> Parse<Id> {
        let start = self.scanner.at;
        if self.scanner.peek() == Some(b'a') && self.scanner.word() == "a" && !self.scanner.colon() {
            self.abbreviated(start);
            return Ok(vocab::TYPE);
        }
        self.scanner.at = start;
        self.iri("a predicate")
    }

    /// An object, and where it ends.
    fn object(&mut self) -> Parse<(Id, usize)> {
        let start = self.scanner.at;
        let id = match self.scanner.peek() {
            Some(b'"' | b'\'') => return self.literal(),
            Some(b'[') => self.brackets()?.0,
            Some(b'(') => self.collection()?,
            Some(b'0'..=b'9' | b'+' | b'-' | b'.') => match self.scanner.number() {
                Some((number, datatype)) => self.bare_literal(number, datatype, start),
                None => return Err(self.scanner.expected("an object")),
            },
            Some(b't' | b'f') if matches!(self.scanner.word(), "true" | "false") && !self.scanner.colon() => {
                self.bare_literal(&self.scanner.text[start..self.scanner.at], "boolean", start)
            }
            _ => {
                self.scanner.at = start;
                self.resource("an object")?
            }
        };
        Ok((id, self.scanner.at))
    }

    fn bare_literal(&mut self, value: &str, datatype: &str, offset: usize) -> Id {
        self.abbreviated(offset);
        self.sink.xsd(value, datatype)
    }

    fn literal(&mut self) -> Parse<(Id, usize)> {
        let start = self.scanner.at;
        let (value, plain) = self.scanner.string()?;
        if !plain {
            self.abbreviated(start);
        }
        let end = self.scanner.at;
        let id = if self.scanner.eat(b'@') {
            self.sink.tagged(&value, self.scanner.language(), end)?
        } else if self.scanner.eat_str("^^") {
            let datatype = self.iri("a datatype")?;
            self.sink.typed(&value, datatype)
        } else {
            return Ok((self.sink.string(&value), end));
        };
        Ok((id, self.scanner.at))
    }

    fn resource(&mut self, wanted: &str) -> Parse<Id> {
        if self.scanner.peek() != Some(b'_') || !self.scanner.eat_str("_:") {
            return self.iri(wanted);
        }
        match self.scanner.word() {
            "" => Err(self.scanner.expected("a blank node label")),
            label => Ok(self.sink.labelled(label)),
        }
    }

    fn iri(&mut self, wanted: &str) -> Parse<Id> {
        let start = self.scanner.start();
        if self.scanner.peek() == Some(b'<') {
            if self.scanner.rest().starts_with("<<") {
                return Err(Fault::at(start, "quoted triples (RDF-star) are not supported"));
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

    fn open(&mut self) -> Parse<()> {
        self.abbreviated(self.scanner.at);
        self.depth += 1;
        Fault::check_depth(self.scanner.at, self.depth)?;
        self.scanner.at += 1;
        Ok(())
    }

    /// The node of a `[ ... ]`, and whether the brackets hold anything.
    fn brackets(&mut self) -> Parse<(Id, bool)> {
        self.open()?;
        let node = self.sink.anonymous();
        let described = self.scanner.peek() != Some(b']');
        if described {
            self.properties(node)?;
        }
        self.scanner.expect(b']', "']', ';' or ','")?;
        self.depth -= 1;
        Ok((node, described))
    }

    fn collection(&mut self) -> Parse<Id> {
        self.open()?;
        let (mut head, mut last) = (vocab::NIL, None);
        loop {
            let start = self.scanner.start();
            let site = Site { list: None, verb: start, object: start..start };
            let cell = if self.scanner.eat(b')') { vocab::NIL } else { self.sink.anonymous() };
            match last.replace(cell) {
                Some(before) => self.emit(before, vocab::REST, cell, site.clone())?,
                None => head = cell,
            }
            if cell == vocab::NIL {
                self.depth -= 1;
                return Ok(head);
            }
            let (member, _) = self.object()?;
            self.emit(cell, vocab::FIRST, member, site)?;
        }
    }
}
