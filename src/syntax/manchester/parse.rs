//! The frames of the Manchester syntax.

use rustc_hash::FxHashSet;

use super::expressions::Parser;
use super::keywords::{FRAMES, GROUPS, SECTIONS, frame_keyword};
use crate::store::vocab;
use crate::syntax::axioms::{Header, Mapper, Node, Part, Sort};
use crate::syntax::functional::Tokens;
use crate::syntax::iri::Base;
use crate::syntax::reading::sink::{Parse, Sink};

/// An axiom without its annotations: the name of its constructor, and its arguments.
type Bare = (String, Vec<Part>);

pub(crate) fn parse(text: &str, base: &Base, sink: &mut Sink<'_>) -> Parse<()> {
    let tokens = Tokens::new(text, base, |name, iri| format!("Prefix: {name}: <{iri}>"));
    let mut parser = Parser { tokens, sink, declared: Default::default(), depth: 0 };
    while parser.eat_keyword("Prefix") {
        parser.tokens.prefix(parser.sink, "")?;
    }
    let mut header = Header::default();
    if parser.eat_keyword("Ontology") {
        for name in [&mut header.iri, &mut header.version] {
            if parser.tokens.scanner.peek().is_some() && parser.keyword_ahead().is_none() {
                *name = Some(parser.name("an IRI")?);
            }
        }
    }
    parser.find_declarations();
    let mut statements = Vec::new();
    while parser.tokens.scanner.peek().is_some() {
        parser.sink.check()?;
        parser.entry(&mut statements)?;
    }
    sink.content.has_comments = parser.tokens.scanner.saw_comment;
    let mut mapper = Mapper::new(sink);
    mapper.header(header)?;
    statements.iter().try_for_each(|statement| mapper.statement(statement).map(drop))?;
    // The kind of a name without a frame is a guess, unless it stands in an annotation. Then its other kinds count
    // too, or its facts would be read as annotations.
    let hints = &mut sink.content.hints;
    let annotating = hints.iter().filter(|hint| hint.object == vocab::ANNOTATION_PROPERTY);
    let annotating: FxHashSet<_> = annotating.map(|hint| hint.subject).collect();
    hints.retain(|hint| annotating.contains(&hint.subject));
    Ok(())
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

    fn entry(&mut self, out: &mut Vec<Node>) -> Parse<()> {
        let keyword = self.keyword_ahead().unwrap_or_default();
        if let Some(sort) = self.frame_start() {
            return self.frame(sort, out);
        }
        if keyword == "Annotations" {
            out.extend(self.annotations()?);
        } else if self.eat_keyword("Import") {
            out.push(self.annotated(|this| Ok(("Import".into(), vec![this.part(Sort::Iri)?])))?);
        } else if self.eat_keyword("Rule") {
            out.push(self.annotated(Self::rule)?);
        } else if let Some(&(_, sort, name)) =
            GROUPS.iter().find(|group| group.0 == keyword && self.eat_keyword(keyword))
        {
            out.push(self.annotated(|this| {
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
        let annotation =
            |this: &mut Self| Ok(("Annotation".into(), vec![this.part(Sort::AnnotationProperty)?, this.value()?]));
        self.deeper(|this| this.comma_list(|this| this.annotated(annotation)))
    }

    fn annotated(&mut self, read: impl FnOnce(&mut Self) -> Parse<Bare>) -> Parse<Node> {
        let (start, annotations) = (self.tokens.scanner.start(), self.annotations()?);
        let (name, parts) = read(self)?;
        Node::new(&name, annotations, parts, start)
    }

    fn frame(&mut self, sort: Sort, out: &mut Vec<Node>) -> Parse<()> {
        let (start, annotations) = (self.tokens.scanner.start(), self.annotations()?);
        let subject = self.part(sort)?;
        let is_named = subject.id().is_some_and(|id| !self.sink.terms.is_blank(id));
        if is_named || !annotations.is_empty() {
            let entity = self.node(sort.entity().unwrap_or_default(), vec![subject.clone()])?;
            out.push(Node::new("Declaration", annotations, vec![entity], start)?);
        }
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
            if !is_own || !self.eat_keyword(keyword) {
                break;
            }
            let entry = |this: &mut Self| match section {
                Some("ClassAssertion") => Ok(("ClassAssertion".into(), vec![this.part(Sort::Class)?, subject.clone()])),
                Some(name) => Ok((name.into(), vec![subject.clone(), this.part(Node::sort_of_second(name))?])),
                None => this.special_entry(keyword, sort, subject.clone()),
            };
            out.extend(self.comma_list(|this| this.annotated(entry))?);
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
                let (property, value) = (self.property()?, self.value()?);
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
        let (start, word) = (self.tokens.scanner.at, self.tokens.scanner.word());
        let variable = if word.is_empty() || self.tokens.scanner.colon() {
            self.tokens.scanner.at = start;
            self.name("the name of a variable")?
        } else {
            self.sink.iri(&format!("urn:swrl:var#{word}"), start)?
        };
        self.node("Variable", vec![Part::Term(variable)])
    }
}
