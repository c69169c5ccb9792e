use oxrdf::TermRef;
use oxrdf::vocab::xsd;

use super::terms::Terms;
use super::vocab;
use owlrev_reasoner::{Id, Triple};

/// Prefix names and their namespaces, in the order of declaration.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Prefixes(Vec<(String, String)>);

impl Prefixes {
    /// Adds a prefix, unless its name is taken.
    pub(crate) fn declare(&mut self, name: &str, namespace: &str) {
        if self.namespace(name).is_none() {
            self.0.push((name.to_owned(), namespace.to_owned()));
        }
    }

    /// Adds `rdf`, `rdfs`, `owl` and `xsd` where those names are free.
    pub(crate) fn declare_standard(&mut self) {
        for (name, namespace) in [("rdf", vocab::RDF), ("rdfs", vocab::RDFS), ("owl", vocab::OWL), ("xsd", vocab::XSD)]
        {
            self.declare(name, namespace);
        }
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(name, namespace)| (name.as_str(), namespace.as_str()))
    }

    pub(crate) fn namespace(&self, name: &str) -> Option<&str> {
        self.iter().find(|&(declared, _)| declared == name).map(|(_, namespace)| namespace)
    }

    /// The shortest prefixed name that needs no escapes in Turtle, SPARQL or functional syntax, else `<iri>`.
    pub(crate) fn shorten(&self, iri: &str) -> String {
        let fitting = self.iter().filter_map(|(name, namespace)| Some((name, iri.strip_prefix(namespace)?)));
        match fitting.filter(|(_, local)| is_plain(local)).min_by_key(|(name, local)| name.len() + local.len()) {
            Some((name, local)) => format!("{name}:{local}"),
            None => format!("<{iri}>"),
        }
    }

    /// Shortens each `<iri>` of a text, but for those within its literals.
    pub(crate) fn shorten_within(&self, text: &str) -> String {
        let mut shortened = String::new();
        let mut rest = text;
        while let Some(start) = rest.find(['<', '"']) {
            let (before, token) = rest.split_at(start);
            shortened += before;
            let (token, after) = token.split_at(token_length(token));
            match token.strip_prefix('<').and_then(|inner| inner.strip_suffix('>')) {
                Some(iri) => shortened += &self.shorten(iri),
                None => shortened += token,
            }
            rest = after;
        }
        shortened + rest
    }

    /// A term in Turtle, which is also SPARQL and functional syntax.
    pub(crate) fn term(&self, terms: &Terms, id: Id) -> String {
        match terms.as_typed(id) {
            TermRef::NamedNode(iri) => self.shorten(iri.as_str()),
            TermRef::Literal(literal) if literal.language().is_none() && literal.datatype() != xsd::STRING => {
                let lexical = oxrdf::LiteralRef::new_simple_literal(literal.value());
                format!("{lexical}^^{}", self.shorten(literal.datatype().as_str()))
            }
            other => other.to_string(),
        }
    }

    /// A triple in Turtle, without the final dot.
    pub(crate) fn triple(&self, terms: &Terms, triple: Triple) -> String {
        let predicate = if triple.predicate == vocab::TYPE { "a".into() } else { self.term(terms, triple.predicate) };
        format!("{} {predicate} {}", self.term(terms, triple.subject), self.term(terms, triple.object))
    }
}

/// The length of the `<iri>` or `"string"` that a text starts with; 1 if that is not closed.
fn token_length(text: &str) -> usize {
    let closer = if text.starts_with('<') { b'>' } else { b'"' };
    let mut is_escaped = false;
    for (offset, byte) in text.bytes().enumerate().skip(1) {
        if byte == closer && !is_escaped {
            return offset + 1;
        }
        is_escaped = byte == b'\\' && !is_escaped;
    }
    1
}

fn is_plain(local: &str) -> bool {
    let letter = |c: char| {
        c.is_ascii_alphanumeric()
            || c == '_'
            || (c.is_alphabetic() && ('\u{C0}'..='\u{1FFF}').contains(&c) && !('\u{300}'..='\u{36F}').contains(&c))
    };
    local.starts_with(letter) && !local.ends_with('.') && local.chars().all(|c| letter(c) || c == '-' || c == '.')
}
