mod laws;
mod sets;
mod values;

use super::{BadRestriction, NoValue, Value, ValueSet};
use crate::Literal;

fn iri(name: &str) -> String {
    match name {
        "real" | "rational" => format!("http://www.w3.org/2002/07/owl#{name}"),
        "PlainLiteral" | "langString" | "XMLLiteral" | "langRange" => format!("{}{name}", super::datatype::RDF),
        "Literal" => format!("http://www.w3.org/2000/01/rdf-schema#{name}"),
        _ => format!("{}{name}", super::datatype::XSD),
    }
}

/// Splits the tests' notation for a literal, `lexical^type`.
fn split(text: &str) -> (&str, String) {
    let (lexical, datatype) = text.rsplit_once('^').unwrap();
    (lexical, iri(datatype))
}

fn parse(text: &str) -> Result<Value, NoValue> {
    let (lexical, datatype) = split(text);
    let literal = Literal { lexical, datatype: &datatype, language: None };
    assert_eq!(Value::validate(literal), Value::parse(literal).map(drop));
    Value::parse(literal)
}

fn value(text: &str) -> Value {
    parse(text).unwrap_or_else(|why| panic!("{text}: {why:?}"))
}

/// Reads `type;facet=lexical^type;...`.
fn try_set(text: &str) -> Result<ValueSet, BadRestriction> {
    let mut parts = text.split(';');
    let datatype = iri(parts.next().unwrap());
    let owned: Vec<_> = parts.map(|part| part.split_once('=').unwrap()).map(|(it, to)| (iri(it), split(to))).collect();
    let facets: Vec<_> = owned
        .iter()
        .map(|(facet, (lexical, datatype))| (facet.as_str(), Literal { lexical, datatype, language: None }))
        .collect();
    ValueSet::restriction(&datatype, &facets)
}

fn set(text: &str) -> ValueSet {
    try_set(text).unwrap()
}
