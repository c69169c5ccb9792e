//! The grammar of a statement in Turtle and TriG, of which a line of N-Triples or N-Quads is a part.

use rustc_hash::FxHashMap;

use super::site::{Site, SiteRole};
use crate::store::{Id, Triple, vocab};
use crate::syntax::format::Format;
use crate::syntax::iri::Base;
use crate::syntax::reading::scan::{Scanner, end_of_tokens};
use crate::syntax::reading::sink::{Fault, Parse, Sink};

/// What a statement starts with.
#[derive(Clone, Copy)]
pub(super) enum Subject {
    /// An IRI, a label or empty brackets, which could also name a graph.
    Name(Id),
    /// Brackets with properties or a reified triple, which may be all of the statement.
    Described(Id),
    Collection(Id),
}

pub(super) struct Parser<'a, 'b> {
    pub(super) scanner: Scanner<'a>,
    pub(super) format: Format,
    pub(super) sink: &'a mut Sink<'b>,
    pub(super) base: Base,
    pub(super) namespaces: FxHashMap<&'a str, String>,
    pub(super) buffer: String,
    pub(super) depth: usize,
    pub(super) term_depth: usize,
    /// The triple of each triple term in the statement.
    pub(super) triple_terms: FxHashMap<Id, Triple>,
    /// The triples inside a line of N-Quads, which wait for its graph.
    waiting: Vec<Triple>,
    /// The first place that N-Triples and N-Quads do not allow.
    pub(super) abbreviation: Option<usize>,
    /// Present when only the outline of a statement is wanted, so that names need not be resolved.
    pub(super) sites: Option<Vec<Site>>,
}

/// The site of each triple of the statement at an offset, in the order in which they were read.
pub(super) fn outline(text: &str, format: Format, offset: usize, scratch: &mut Sink<'_>) -> Option<Vec<Site>> {
    let mut parser = Parser::new(Scanner::new(text, offset), format, Base::at_location("file:///"), scratch);
    parser.sites = Some(Vec::new());
    let subject = parser.subject().ok()?;
    parser.statement(offset, subject, true).ok()?;
    parser.sites
}

impl<'a, 'b> Parser<'a, 'b> {
    pub(super) fn new(scanner: Scanner<'a>, format: Format, base: Base, sink: &'a mut Sink<'b>) -> Self {
        let namespaces = FxHashMap::default();
        Self {
            scanner,
            format,
            sink,
            base,
            namespaces,
            buffer: String::new(),
            depth: 0,
            term_depth: 0,
            triple_terms: FxHashMap::default(),
            waiting: Vec::new(),
            abbreviation: None,
            sites: None,
        }
    }

    pub(super) fn abbreviated(&mut self, offset: usize) {
        self.abbreviation.get_or_insert(offset);
    }

    pub(super) fn subject(&mut self) -> Parse<Subject> {
        Ok(match self.scanner.peek() {
            Some(b'[') => match self.brackets()? {
                (node, true) => Subject::Described(node),
                (node, false) => Subject::Name(node),
            },
            Some(b'(') => Subject::Collection(self.collection()?),
            Some(b'<') if self.is_at("<<") && !self.is_at("<<(") => Subject::Described(self.reified_triple()?),
            _ => Subject::Name(self.resource("a subject")?),
        })
    }

    /// Reads on from the subject. The last statement between braces needs no dot.
    pub(super) fn statement(&mut self, start: usize, subject: Subject, in_braces: bool) -> Parse<()> {
        let (Subject::Name(id) | Subject::Described(id) | Subject::Collection(id)) = subject;
        if matches!(subject, Subject::Described(_)) && matches!(self.scanner.peek(), Some(b'.' | b'}')) {
            self.abbreviated(start);
        } else {
            self.properties(id)?;
        }
        self.triple_terms.clear();
        let lacks_dot = in_braces && self.scanner.peek() == Some(b'}');
        if !lacks_dot {
            self.scanner.expect(b'.', if self.format == Format::NQuads { "'.'" } else { "'.', ';' or ','" })?;
        }
        if self.sites.is_none() {
            let mut end = self.scanner.at;
            if lacks_dot {
                end = start + end_of_tokens(&self.scanner.text[start..end]);
            }
            self.sink.block(start..end, id);
        }
        Ok(())
    }

    /// Takes the fourth term of a line of N-Quads, if it has one.
    fn graph_label(&mut self) -> Parse<()> {
        let has_label = matches!(self.scanner.peek(), Some(b'<' | b'_'));
        let graph = if has_label { Some(self.resource("the name of a graph")?) } else { None };
        self.sink.graph(graph);
        for triple in self.waiting.drain(..) {
            self.sink.triple(triple.subject, triple.predicate, triple.object)?;
        }
        Ok(())
    }

    pub(super) fn properties(&mut self, subject: Id) -> Parse<()> {
        let list = self.scanner.start();
        loop {
            let verb = self.scanner.start();
            let predicate = self.verb()?;
            loop {
                let start = self.scanner.start();
                let (object, object_end) = self.object()?;
                let triple = Triple::new(subject, predicate, object);
                let end = self.annotations(triple, object_end)?;
                if self.format == Format::NQuads {
                    self.graph_label()?;
                }
                self.emit(triple, Site { role: SiteRole::Listed { list, verb }, object: start..object_end, end })?;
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
            if matches!(self.scanner.peek(), Some(b'.' | b']' | b'}' | b'|')) {
                return Ok(());
            }
        }
    }

    #[inline]
    fn emit(&mut self, triple: Triple, site: Site) -> Parse<()> {
        match &mut self.sites {
            Some(sites) => sites.push(site),
            None => self.sink.triple(triple.subject, triple.predicate, triple.object)?,
        }
        Ok(())
    }

    /// Emits a triple that is read before the graph of its line is known.
    pub(super) fn emit_within(&mut self, triple: Triple, site: Site) -> Parse<()> {
        if self.format == Format::NQuads && self.sites.is_none() {
            self.waiting.push(triple);
            return Ok(());
        }
        self.emit(triple, site)
    }

    pub(super) fn verb(&mut self) -> Parse<Id> {
        let start = self.scanner.at;
        if self.scanner.peek() == Some(b'a') && self.scanner.word() == "a" && !self.scanner.colon() {
            self.abbreviated(start);
            return Ok(vocab::TYPE);
        }
        self.scanner.at = start;
        self.iri("a predicate")
    }

    /// An object, and where it ends.
    pub(super) fn object(&mut self) -> Parse<(Id, usize)> {
        let start = self.scanner.at;
        let id = match self.scanner.peek() {
            Some(b'"' | b'\'') => return self.literal(),
            Some(b'<') if self.is_at("<<(") => self.triple_term()?,
            Some(b'<') if self.is_at("<<") => self.reified_triple()?,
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

    pub(super) fn descend(&mut self) -> Parse<()> {
        self.depth += 1;
        Fault::check_depth(self.scanner.at, self.depth)
    }

    fn open(&mut self) -> Parse<()> {
        self.abbreviated(self.scanner.at);
        self.descend()?;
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
        let mut head = vocab::NIL;
        let mut last = None;
        loop {
            let start = self.scanner.start();
            let site = Site::fixed(start);
            let cell = if self.scanner.eat(b')') { vocab::NIL } else { self.sink.anonymous() };
            match last.replace(cell) {
                Some(before) => self.emit(Triple::new(before, vocab::REST, cell), site.clone())?,
                None => head = cell,
            }
            if cell == vocab::NIL {
                self.depth -= 1;
                return Ok(head);
            }
            let (member, _) = self.object()?;
            self.emit(Triple::new(cell, vocab::FIRST, member), site)?;
        }
    }
}
