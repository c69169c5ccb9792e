//! The frames of the Manchester syntax.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::expressions::Parser;
use super::keywords::{FRAMES, GROUPS, SECTIONS, frame_keyword};
use super::outline::{Spot, trimmed};
use crate::store::{Id, vocab};
use crate::syntax::axioms::{Header, Mapper, Node, Part, Sort};
use crate::syntax::functional::Tokens;
use crate::syntax::iri::Base;
use crate::syntax::reading::sink::{Parse, Sink};

/// An axiom without its annotations: the name of its constructor, and its arguments.
type Bare = (String, Vec<Part>);

/// What becomes one block of the text.
struct Piece {
    /// Absent for the head of a frame that declares nothing.
    node: Option<Node>,
    /// It may run on over white space and comments.
    span: Range<usize>,
    /// The name that heads a frame.
    name: Option<Id>,
    spot: Spot,
}

pub(crate) fn parse(text: &str, base: &Base, sink: &mut Sink<'_>) -> Parse<()> {
    spots(text, base, sink).map(drop)
}

/// Parses the text, and tells what each of its blocks is. The first is the header.
pub(super) fn spots(text: &str, base: &Base, sink: &mut Sink<'_>) -> Parse<Vec<Spot>> {
    let tokens = Tokens::new(text, base, |name, iri| format!("Prefix: {name}: <{iri}>"));
    let mut parser = Parser { tokens, sink, declared: Default::default(), depth: 0 };
    let mut start = 0;
    while parser.eat_keyword("Prefix") {
        parser.tokens.prefix(parser.sink, "")?;
        start = parser.tokens.scanner.at;
    }
    let mut header = Header::default();
    let next = parser.tokens.scanner.start();
    if parser.eat_keyword("Ontology") {
        start = next;
        for name in [&mut header.iri, &mut header.version] {
            if parser.tokens.scanner.peek().is_some() && parser.keyword_ahead().is_none() {
                *name = Some(parser.name("an IRI")?);
            }
        }
    }
    let header_span = trimmed(text, start..parser.tokens.scanner.at);
    parser.find_declarations();
    let mut pieces = Vec::new();
    while parser.tokens.scanner.peek().is_some() {
        parser.sink.check()?;
        parser.entry(&mut pieces)?;
    }
    sink.content.has_comments = parser.tokens.scanner.saw_comment;
    sink.content.end = Some(text.len());
    let mut mapper = Mapper::new(sink);
    let ontology = mapper.header(header)?;
    mapper.target.block(header_span, ontology);
    let mut spots = vec![Spot::Header];
    for Piece { node, span, name, spot } in pieces {
        let subject = node.map(|node| mapper.statement(&node)).transpose()?;
        mapper.target.block(trimmed(text, span), name.or(subject).unwrap_or(ontology));
        spots.push(spot);
    }
    // The kind of a name without a frame is a guess, unless it stands in an annotation. Then its other kinds count
    // too, or its facts would be read as annotations.
    let hints = &mut sink.content.hints;
    let annotating = hints.iter().filter(|hint| hint.object == vocab::ANNOTATION_PROPERTY);
    let annotating: FxHashSet<_> = annotating.map(|hint| hint.subject).collect();
    hints.retain(|hint| annotating.contains(&hint.subject));
    Ok(spots)
}

impl Parser<'_, '_> {
    /// Looks ahead for the subjects of all frames. Faults are left for the real reading to report.
    fn find_declarations(&mut self) {
        let resume = self.tokens.scanner.at;
        while let Some(byte) = self.tokens.scanner.peek() {
            let start = self.tokens.scanner.at;
            if let Some(sort) = self.frame_start() {
                let subject = self.annotations().and_then(|_| self.name(""));
                self.declared.extend(subject.ok().zip(sort.declared_by()));
            } else if byte == b'"' {
                drop(self.tokens.string());
            } else if byte == b'<' && self.tokens.scanner.rest()[1..].starts_with(char::is_alphabetic) {
                drop(self.tokens.scanner.iri());
            } else {
                drop(self.tokens.scanner.local_name());
            }
            self.tokens.scanner.at = self.tokens.scanner.text.ceil_char_boundary(self.tokens.scanner.at.max(start + 1));
        }
        (self.tokens.scanner.at, self.depth) = (resume, 0);
    }

    fn frame_start(&mut self) -> Option<Sort> {
        let keyword = self.keyword_ahead()?;
        FRAMES.into_iter().find(|&sort| frame_keyword(sort) == keyword && self.eat_keyword(keyword))
    }

    fn entry(&mut self, out: &mut Vec<Piece>) -> Parse<()> {
        let keyword = self.keyword_ahead().unwrap_or_default();
        let start = self.tokens.scanner.start();
        if let Some(sort) = self.frame_start() {
            return self.frame(sort, start, out);
        }
        let in_header = out.last().is_none_or(|last| matches!(last.spot, Spot::Entry { frame: Some(0), .. }));
        let section = Spot::Entry { frame: in_header.then_some(0), section: start };
        if self.eat_keyword("Annotations") {
            out.extend(self.comma_list(|this| this.piece(&section, Self::annotation))?);
        } else if self.eat_keyword("Import") {
            out.push(self.piece(&section, |this| Ok(("Import".into(), vec![this.part(Sort::Iri)?])))?);
        } else if self.eat_keyword("Rule") {
            out.push(self.piece(&Spot::Entry { frame: None, section: start }, Self::rule)?);
        } else if let Some(&(_, sort, name)) =
            GROUPS.iter().find(|group| group.0 == keyword && self.eat_keyword(keyword))
        {
            out.push(self.piece(&Spot::Entry { frame: None, section: start }, |this| {
                let members = this.comma_list(|this| this.part(sort))?;
                let is_data = sort == Sort::Object && members.iter().any(|member| this.is_data_property(member));
                Ok((if is_data { name.replace("Object", "Data") } else { name.into() }, members))
            })?);
        } else {
            return Err(self
                .tokens
                .scanner
                .expected("a frame such as Class:, or a section that belongs to this frame"));
        }
        Ok(())
    }

    fn annotations(&mut self) -> Parse<Vec<Node>> {
        if !self.eat_keyword("Annotations") {
            return Ok(Vec::new());
        }
        self.deeper(|this| this.comma_list(|this| this.annotated(Self::annotation)))
    }

    fn annotation(&mut self) -> Parse<Bare> {
        Ok(("Annotation".into(), vec![self.part(Sort::AnnotationProperty)?, self.value()?]))
    }

    fn annotated(&mut self, read: impl FnOnce(&mut Self) -> Parse<Bare>) -> Parse<Node> {
        let start = self.tokens.scanner.start();
        let annotations = self.annotations()?;
        let (name, parts) = read(self)?;
        Node::new(&name, annotations, parts, start)
    }

    fn piece(&mut self, spot: &Spot, read: impl FnOnce(&mut Self) -> Parse<Bare>) -> Parse<Piece> {
        let node = self.annotated(read)?;
        Ok(Piece { span: node.offset..self.tokens.scanner.at, node: Some(node), name: None, spot: spot.clone() })
    }

    fn frame(&mut self, sort: Sort, start: usize, out: &mut Vec<Piece>) -> Parse<()> {
        let annotations = self.annotations()?;
        let subject_start = self.tokens.scanner.start();
        let subject = self.part(sort)?;
        let span = start..self.tokens.scanner.at;
        let name = subject.id();
        let mut node = None;
        if name.is_some_and(|id| !self.sink.terms.is_blank(id)) || !annotations.is_empty() {
            let entity = self.node(sort.entity().unwrap_or_default(), vec![subject.clone()])?;
            node = Some(Node::new("Declaration", annotations, vec![entity], subject_start)?);
        }
        out.push(Piece { node, span, name, spot: Spot::Head { sort, subject_start, is_name: name.is_some() } });
        // The header is a block too, so this counts up to the head.
        let frame = Some(out.len());
        while let Some(keyword) = self.keyword_ahead() {
            let section =
                SECTIONS.iter().find(|section| (section.0, section.1) == (sort, keyword)).map(|section| section.2);
            let is_own = match keyword {
                "Annotations" => true,
                "Facts" => sort == Sort::Individual,
                "Characteristics" => sort == Sort::Object || sort == Sort::Data,
                "SubPropertyChain" => sort == Sort::Object,
                "HasKey" | "DisjointUnionOf" | "SuperClassOf" => sort == Sort::Class,
                _ => section.is_some(),
            };
            let spot = Spot::Entry { frame, section: self.tokens.scanner.start() };
            if !is_own || !self.eat_keyword(keyword) {
                break;
            }
            let entry = |this: &mut Self| match section {
                Some("ClassAssertion") => Ok(("ClassAssertion".into(), vec![this.part(Sort::Class)?, subject.clone()])),
                Some(name) => Ok((name.into(), vec![subject.clone(), this.part(Node::sort_of_second(name))?])),
                None => this.special_entry(keyword, sort, subject.clone()),
            };
            out.extend(self.comma_list(|this| this.piece(&spot, entry))?);
        }
        Ok(())
    }

    fn special_entry(&mut self, keyword: &str, sort: Sort, subject: Part) -> Parse<Bare> {
        let (name, parts) = match keyword {
            "Annotations" => {
                ("AnnotationAssertion", vec![self.part(Sort::AnnotationProperty)?, subject, self.value()?])
            }
            "SuperClassOf" => ("SubClassOf", vec![self.part(Sort::Class)?, subject]),
            "DisjointUnionOf" => {
                ("DisjointUnion", [vec![subject], self.comma_list(|this| this.part(Sort::Class))?].concat())
            }
            "Facts" => {
                let sign = if self.eat_word("not") { "Negative" } else { "" };
                let property = self.property()?;
                let value = self.value()?;
                let kind = if self.is_literal(&value) { "Data" } else { "Object" };
                return Ok((format!("{sign}{kind}PropertyAssertion"), vec![property, subject, value]));
            }
            "Characteristics" => {
                let words = [
                    "Functional",
                    "InverseFunctional",
                    "Reflexive",
                    "Irreflexive",
                    "Symmetric",
                    "Asymmetric",
                    "Transitive",
                ];
                let word = words
                    .into_iter()
                    .take(if sort == Sort::Data { 1 } else { words.len() })
                    .find(|word| self.eat_word(word));
                let word =
                    word.ok_or_else(|| self.tokens.scanner.expected("a characteristic of this kind of property"))?;
                return Ok(([word, frame_keyword(sort)].concat(), vec![subject]));
            }
            "SubPropertyChain" => {
                let mut chain = vec![self.property()?];
                while self.eat_word("o") {
                    chain.push(self.property()?);
                }
                ("SubObjectPropertyOf", vec![self.node("ObjectPropertyChain", chain)?, subject])
            }
            _ => {
                let mut keys = Vec::new();
                while self.tokens.scanner.peek().is_some() && self.keyword_ahead().is_none() {
                    keys.extend(self.comma_list(Self::property)?);
                }
                let (data, objects) = keys.into_iter().partition(|key| self.is_data_property(key));
                ("HasKey", vec![subject, self.node("ObjectKeys", objects)?, self.node("DataKeys", data)?])
            }
        };
        Ok((name.into(), parts))
    }

    fn rule(&mut self) -> Parse<Bare> {
        let mut body = Vec::new();
        if !self.tokens.scanner.eat_str("->") {
            body = self.comma_list(Self::atom)?;
            if !self.tokens.scanner.eat_str("->") {
                return Err(self.tokens.scanner.expected("',' or '->'"));
            }
        }
        let has_head = self.tokens.scanner.peek().is_some() && self.keyword_ahead().is_none();
        let head = if has_head { self.comma_list(Self::atom)? } else { Vec::new() };
        Ok(("DLSafeRule".into(), vec![self.node("Body", body)?, self.node("Head", head)?]))
    }

    fn atom(&mut self) -> Parse<Part> {
        let equality = [("SameAs", "SameIndividualAtom"), ("DifferentFrom", "DifferentIndividualsAtom")];
        let equality = equality.into_iter().find(|(word, _)| self.eat_word(word));
        let predicate = equality.is_none().then(|| self.description(false)).transpose()?;
        self.tokens.scanner.expect(b'(', "'('")?;
        let arguments = self.comma_list(Self::argument)?;
        self.tokens.scanner.expect(b')', "',' or ')'")?;
        let Some(predicate) = predicate else { return self.node(equality.unwrap_or_default().1, arguments) };
        let iri = predicate.id().and_then(|id| self.sink.terms.iri(id)).unwrap_or_default();
        let name = match &arguments[..] {
            _ if iri.starts_with("http://www.w3.org/2003/11/swrlb#") => "BuiltInAtom",
            [_] if self.is_range(&predicate) => "DataRangeAtom",
            [_] => "ClassAtom",
            [_, value] if self.is_data_property(&predicate) || self.is_literal(value) => "DataPropertyAtom",
            [_, _] => "ObjectPropertyAtom",
            _ => "BuiltInAtom",
        };
        self.node(name, [vec![predicate], arguments].concat())
    }

    fn argument(&mut self) -> Parse<Part> {
        if !self.tokens.scanner.eat(b'?') {
            return self.value();
        }
        let start = self.tokens.scanner.at;
        let word = self.tokens.scanner.word();
        let variable = if word.is_empty() || self.tokens.scanner.colon() {
            self.tokens.scanner.at = start;
            self.name("the name of a variable")?
        } else {
            self.sink.iri(&format!("urn:swrl:var#{word}"), start)?
        };
        self.node("Variable", vec![Part::Term(variable)])
    }
}
