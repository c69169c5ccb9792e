//! The grammar of the functional syntax. The table of constructors says what each may hold.

use super::tokens::Tokens;
use crate::store::Id;
use crate::syntax::axioms::{Header, Mapper, Node, Part};
use crate::syntax::iri::Base;
use crate::syntax::reading::sink::{Fault, Parse, Sink};

pub(crate) fn parse(text: &str, base: &Base, sink: &mut Sink<'_>) -> Parse<()> {
    parse_within(None, text, base, sink)
}

/// With `host`, the text only lends its axioms to that ontology, and its own header does not count.
pub(crate) fn parse_within(host: Option<Id>, text: &str, base: &Base, sink: &mut Sink<'_>) -> Parse<()> {
    let mut tokens = Tokens::new(text, base, |name, iri| format!("Prefix({name}:=<{iri}>)"));
    tokens.odd_in_names = "./,+'~*!$&;?:%";
    let start = loop {
        let start = tokens.scanner.start();
        match constructor(&mut tokens) {
            Some("Ontology") => break start,
            Some("Prefix") => tokens.prefix(sink, "=")?,
            _ => {
                tokens.scanner.at = start;
                return Err(tokens.scanner.expected("Prefix( or Ontology("));
            }
        }
        tokens.scanner.expect(b')', "')'")?;
    };
    let mut header = Header::default();
    let mut end = tokens.scanner.at;
    for name in [&mut header.iri, &mut header.version] {
        let before = tokens.scanner.start();
        let is_name = tokens.scanner.peek() != Some(b')') && constructor(&mut tokens).is_none();
        tokens.scanner.at = before;
        if is_name {
            *name = Some(tokens.resource(sink, "an IRI or an axiom")?);
            end = tokens.scanner.at;
        }
    }
    let mut mapper = Mapper::new(sink);
    match host {
        Some(ontology) => mapper.ontology = ontology,
        None => {
            let ontology = mapper.header(header)?;
            mapper.target.block(start..end, ontology);
        }
    }
    while tokens.scanner.peek() != Some(b')') {
        let start = tokens.scanner.at;
        let name = constructor(&mut tokens).ok_or_else(|| tokens.scanner.expected("an axiom or ')'"))?;
        let axiom = node(&mut tokens, mapper.target, name, start, 1)?;
        let subject = mapper.statement(&axiom)?;
        mapper.target.block(start..tokens.scanner.at, subject);
    }
    sink.content.end = Some(tokens.scanner.at);
    tokens.scanner.at += 1;
    if tokens.scanner.peek().is_some() {
        return Err(tokens.scanner.expected("nothing after the ')' that closes the ontology"));
    }
    sink.content.has_comments = tokens.scanner.saw_comment;
    Ok(())
}

/// Takes a name and its opening bracket, if they come next.
fn constructor<'a>(tokens: &mut Tokens<'a>) -> Option<&'a str> {
    let start = tokens.scanner.start();
    let name = tokens.scanner.word();
    if name.starts_with(char::is_alphabetic) && tokens.scanner.eat(b'(') {
        return Some(name);
    }
    tokens.scanner.at = start;
    None
}

fn node(tokens: &mut Tokens<'_>, sink: &mut Sink<'_>, name: &str, offset: usize, depth: usize) -> Parse<Node> {
    Fault::check_depth(offset, depth)?;
    let mut annotations = Vec::new();
    let mut parts = Vec::new();
    while !tokens.scanner.eat(b')') {
        let start = tokens.scanner.at;
        let inner = match parts.len() {
            position @ (1 | 2) if name == "HasKey" && tokens.scanner.eat(b'(') => {
                Some(["ObjectKeys", "DataKeys"][position - 1])
            }
            _ => constructor(tokens),
        };
        let part = match (inner, tokens.scanner.peek()) {
            (Some("Annotation"), _) if parts.is_empty() => {
                annotations.push(node(tokens, sink, "Annotation", start, depth + 1)?);
                continue;
            }
            (Some(inner), _) => Part::Node(node(tokens, sink, inner, start, depth + 1)?),
            (None, None) => return Err(Fault::at(offset, format!("the text ends before this {name}( is closed"))),
            (None, Some(b'"')) => Part::Term(tokens.literal(sink, |tokens, sink| tokens.resource(sink, "a datatype"))?),
            (None, Some(b'0'..=b'9')) if parts.is_empty() && name.ends_with("Cardinality") => {
                Part::Term(sink.xsd(tokens.scanner.take_while(|c| c.is_ascii_digit()), "nonNegativeInteger"))
            }
            _ => Part::Term(tokens.resource(sink, "a name, a literal, an expression or ')'")?),
        };
        parts.push(part);
    }
    if name == "DatatypeRestriction" && !parts.is_empty() {
        let facets = parts.split_off(1);
        for pair in facets.chunks(2) {
            parts.push(Part::Node(Node::new("FacetRestriction", Vec::new(), pair.to_vec(), offset)?));
        }
    }
    Node::new(name, annotations, parts, offset)
}
