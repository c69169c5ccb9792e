//! From text to algebra, with the knowledge base's prefixes predeclared.

use std::ops::Range;

use oxiri::Iri;
use oxrdf::{NamedOrBlankNode, Term};
use rustc_hash::FxHashMap;
use spargebra::algebra::GraphPattern;
use spargebra::{GraphUpdateOperation, SparqlParser, SparqlSyntaxError};

use super::diagnose::diagnose;
use super::limits;
use super::tags;
use super::tokens::{Token, tokens};
use super::walk::pattern_of;
use crate::error::{Error, Location, Result};
use crate::store::Prefixes;

const QUERY_FORMS: [&str; 4] = ["SELECT", "ASK", "CONSTRUCT", "DESCRIBE"];
/// The most bytes that are searched for the name of each prefix.
const SHORT: usize = 4096;

/// SPARQL text, and where it came from.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Text<'a> {
    pub(crate) source: &'a str,
    pub(crate) text: &'a str,
    pub(crate) base: Option<&'a str>,
}

/// A SPARQL Update request.
#[derive(Debug, Clone)]
pub(crate) struct Request {
    pub(crate) operations: Vec<GraphUpdateOperation>,
    pub(crate) base: Option<Iri<String>>,
    /// The user's own prefixes, then those of the knowledge base.
    pub(crate) prefixes: Prefixes,
}

/// A SPARQL query.
#[derive(Debug, Clone)]
pub(crate) struct Query {
    pub(crate) algebra: spargebra::Query,
    /// The user's own prefixes, then those of the knowledge base.
    pub(crate) prefixes: Prefixes,
}

impl Request {
    pub(crate) fn parse(text: Text<'_>, known: &Prefixes) -> Result<Self> {
        if let Some(word) = first_keyword(text.text, &QUERY_FORMS) {
            return Err(text.error(word.offset, format!("{} starts a query, and an update is expected", word.text)));
        }
        let mut reader = Reader::new(text, known);
        let mut operations = Vec::new();
        let mut blank_nodes = FxHashMap::default();
        let mut base_in_use = None;
        // Each operation is parsed alone, because the parser takes declarations only before the first.
        for range in operation_ranges(text.text) {
            let mut update = reader.parse(range.clone(), SparqlParser::parse_update)?;
            let mut words = tokens(&text.text[..range.end], range.start);
            tags::restore(&mut update.operations, words.clone());
            if range.end < text.text.len() && update.operations.is_empty() && skip_prologue(words.clone()).is_none() {
                return Err(text.error(range.end, "unexpected `;`; expected an operation such as INSERT or DELETE"));
            }
            if base_in_use.as_ref().is_some_and(|base| *base != update.base_iri) {
                return Err(text.error(range.start, "BASE cannot change after an operation that calls IRI()"));
            }
            for label in update.operations.iter().flat_map(inserted_blank_nodes) {
                if *blank_nodes.entry(label.to_owned()).or_insert(range.start) != range.start {
                    let at = words.find(|token| token.text.strip_prefix("_:") == Some(label));
                    let message = format!("the blank node _:{label} is used in two operations");
                    return Err(text.error(at.map_or(range.start, |token| token.offset), message));
                }
            }
            if words.any(|token| token.is("IRI") || token.is("URI")) {
                base_in_use = Some(update.base_iri);
            }
            operations.extend(update.operations);
        }
        Ok(Self { operations, prefixes: reader.prefixes(), base: reader.base })
    }
}

impl Query {
    pub(crate) fn parse(text: Text<'_>, known: &Prefixes) -> Result<Self> {
        if let Some(word) = first_keyword(text.text, &["INSERT", "DELETE", "WITH"]) {
            return Err(text.error(word.offset, format!("{} starts an update, and a query is expected", word.text)));
        }
        let mut reader = Reader::new(text, known);
        let mut algebra = reader.parse(0..text.text.len(), SparqlParser::parse_query)?;
        tags::restore_in_query(&mut algebra, tokens(text.text, 0));
        if let spargebra::Query::Select { pattern, .. } = &mut algebra {
            order_star(pattern, text.text);
        }
        Ok(Self { algebra, prefixes: reader.prefixes() })
    }

    pub(crate) fn pattern(&self) -> &GraphPattern {
        pattern_of(&self.algebra)
    }
}

/// The parser sorts the columns of `SELECT *` by name. People expect the order in which they wrote them.
fn order_star(mut pattern: &mut GraphPattern, text: &str) {
    let mut words = tokens(text, 0).skip_while(|word| !word.is("SELECT")).skip(1);
    if words.find(|word| !word.is("DISTINCT") && !word.is("REDUCED")).is_none_or(|word| word.text != "*") {
        return;
    }
    while let GraphPattern::Slice { inner, .. } | GraphPattern::Distinct { inner } | GraphPattern::Reduced { inner } =
        pattern
    {
        pattern = inner;
    }
    if let GraphPattern::Project { variables, .. } = pattern {
        let mut first_use = FxHashMap::default();
        for word in words {
            if let Some(name) = word.text.strip_prefix(['?', '$']) {
                first_use.entry(name).or_insert(word.offset);
            }
        }
        variables.sort_by_cached_key(|variable| first_use.get(variable.as_str()).copied());
    }
}

/// Whether the text is a query rather than an update, by its first keyword.
pub(crate) fn is_query(text: &str) -> bool {
    first_keyword(text, &QUERY_FORMS).is_some()
}

/// The first word after the declarations, if it is one of these.
fn first_keyword<'a>(text: &'a str, keywords: &[&str]) -> Option<Token<'a>> {
    skip_prologue(tokens(text, 0)).filter(|word| keywords.iter().any(|keyword| word.is(keyword)))
}

/// The first of these keywords that the text uses.
#[cfg(feature = "server")]
pub(crate) fn find_keyword<'k>(text: &str, keywords: &[&'k str]) -> Option<&'k str> {
    tokens(text, 0).find_map(|token| keywords.iter().copied().find(|keyword| token.is(keyword)))
}

fn skip_prologue<'a>(mut words: impl Iterator<Item = Token<'a>>) -> Option<Token<'a>> {
    words.find(|word| !(word.is("PREFIX") || word.is("BASE") || word.prefix().is_some() || word.iri().is_some()))
}

impl Text<'_> {
    pub(super) fn error(&self, offset: usize, message: impl Into<String>) -> Error {
        Error::Syntax { location: Location::at_offset(self.source, self.text, offset), message: message.into() }
    }
}

fn may_use(piece: &str, prefix: &str) -> bool {
    piece.len() > SHORT || memchr::memchr_iter(b':', piece.as_bytes()).any(|colon| piece[..colon].ends_with(prefix))
}

fn operation_ranges(text: &str) -> Vec<Range<usize>> {
    let mut ranges = Vec::new();
    let mut start = 0;
    let mut depth = 0_usize;
    for token in tokens(text, 0) {
        match token.text {
            "{" => depth += 1,
            "}" => depth = depth.saturating_sub(1),
            ";" if depth == 0 => ranges.push(std::mem::replace(&mut start, token.end())..token.offset),
            _ => {}
        }
    }
    ranges.push(start..text.len());
    ranges
}

fn inserted_blank_nodes(operation: &GraphUpdateOperation) -> impl Iterator<Item = &str> {
    let data = if let GraphUpdateOperation::InsertData { data } = operation { &data[..] } else { &[] };
    data.iter().flat_map(|quad| {
        let subject = if let NamedOrBlankNode::BlankNode(node) = &quad.subject { Some(node.as_str()) } else { None };
        subject.into_iter().chain(if let Term::BlankNode(node) = &quad.object { Some(node.as_str()) } else { None })
    })
}

/// Parses one piece of a text after another, carrying the declarations along.
struct Reader<'a> {
    text: Text<'a>,
    known: &'a Prefixes,
    declared: FxHashMap<&'a str, String>,
    order: Vec<&'a str>,
    base: Option<Iri<String>>,
}

impl<'a> Reader<'a> {
    fn new(text: Text<'a>, known: &'a Prefixes) -> Self {
        let base = text.base.and_then(|base| Iri::parse(base.to_owned()).ok());
        Self { text, known, declared: FxHashMap::default(), order: Vec::new(), base }
    }

    fn prefixes(&self) -> Prefixes {
        let mut prefixes = Prefixes::default();
        let own = self.order.iter().filter_map(|&name| Some((name, self.namespace(name)?)));
        for (name, namespace) in own.chain(self.known.iter()) {
            prefixes.declare(name, namespace);
        }
        prefixes
    }

    fn namespace(&self, name: &str) -> Option<&str> {
        self.declared.get(name).map(String::as_str).or_else(|| self.known.namespace(name))
    }

    fn parse<T>(
        &mut self,
        range: Range<usize>,
        parse: impl Fn(SparqlParser, &str) -> Result<T, SparqlSyntaxError>,
    ) -> Result<T> {
        let words = tokens(&self.text.text[..range.end], range.start);
        limits::check(words.clone()).map_err(|(offset, message)| self.text.error(offset, message))?;
        let piece = &*tags::disguise_directions(&self.text.text[range.clone()], range.start, words.clone());
        let parser = self.parser(piece);
        self.read_declarations(words.clone());
        parse(parser.clone(), piece).map_err(|_| {
            let (offset, message) = diagnose(piece, &|text| parse(parser.clone(), text).err().map(|e| e.to_string()));
            let offset = range.start + offset;
            let prefix = words.clone().find(|token| token.offset == offset).and_then(Token::prefix);
            match prefix.filter(|name| self.namespace(name).is_none()) {
                Some(name) => self.text.error(offset, self.unknown_prefix(name)),
                None => self.text.error(offset, message),
            }
        })
    }

    fn unknown_prefix(&self, name: &str) -> String {
        let names: Vec<_> = self.prefixes().iter().take(12).map(|(name, _)| format!("{name}:")).collect();
        format!("the prefix `{name}:` is not declared; the known ones include {}", names.join(" "))
    }

    fn parser(&self, piece: &str) -> SparqlParser {
        let based = self.base.as_ref().and_then(|base| SparqlParser::new().with_base_iri(base.as_str()).ok());
        let declared = self.declared.iter().map(|(&name, namespace)| (name, namespace.as_str()));
        // Declaring all prefixes costs more than parsing a short piece does.
        let needed = self.known.iter().chain(declared).filter(|(name, _)| may_use(piece, name));
        let valid = needed.filter(|(_, namespace)| Iri::parse(*namespace).is_ok());
        valid.fold(based.unwrap_or_default(), |parser, (name, namespace)| {
            parser.with_prefix(name, namespace).unwrap_or_default()
        })
    }

    fn read_declarations(&mut self, mut words: impl Iterator<Item = Token<'a>>) {
        while let Some(keyword) = words.next().filter(|word| word.is("PREFIX") || word.is("BASE")) {
            let name = if keyword.is("PREFIX") { words.next().and_then(Token::prefix) } else { None };
            let Some(written) = words.next().and_then(Token::iri) else { return };
            let resolved = match &self.base {
                Some(base) => base.resolve(written),
                None => Iri::parse(written.to_owned()),
            };
            match (name, resolved) {
                (Some(name), Ok(namespace)) => {
                    if self.declared.insert(name, namespace.into_inner()).is_none() {
                        self.order.push(name);
                    }
                }
                (None, Ok(base)) => self.base = Some(base),
                (_, Err(_)) => {}
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_known_prefix_is_found_wherever_the_parser_takes_one() {
        let mut known = Prefixes::default();
        for name in ["", "e", "ex", "é.x"] {
            known.declare(name, &format!("http://example.org/{name}/"));
        }
        for pattern in [":s ex:p e:o", "?s?p'1'^^ex:t", "(1é.x:a)e:p :o", "?s(e:p|^ex:q)?o"] {
            let parse = |padding| {
                let text = format!("ASK{{{pattern}}}{}", " ".repeat(padding));
                let parsed = Query::parse(Text { source: "", text: &text, base: None }, &known).unwrap();
                parsed.algebra.to_string().matches("http://example.org/").count()
            };
            assert!(parse(0) > 0 && parse(0) == parse(SHORT), "{pattern}");
        }
    }
}
