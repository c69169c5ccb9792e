//! The ways that a context offers to spell a keyword, an IRI or a literal.

use oxrdf::LiteralRef;
use oxrdf::vocab::xsd;

use super::context::{ActiveContext, TermDefinition};

/// The key for a keyword.
pub(super) fn alias<'c>(context: &'c ActiveContext, keyword: &'c str) -> &'c str {
    context
        .terms
        .iter()
        .find(|(_, definition)| definition.iri.as_deref() == Some(keyword))
        .map_or(keyword, |(term, _)| term)
}

/// The spellings of an IRI with a prefix, shortest first, and then in full.
pub(super) fn prefixed(context: &ActiveContext, iri: &str) -> Vec<String> {
    let mut names = Vec::new();
    for (term, definition) in context.terms.iter().filter(|(_, definition)| definition.is_prefix) {
        let local = definition.iri.as_ref().and_then(|namespace| iri.strip_prefix(namespace));
        names.extend(local.map(|local| format!("{term}:{local}")));
    }
    names.sort_by_key(String::len);
    names.push(iri.to_owned());
    names
}

/// The spellings of a property, a type or a datatype, best first.
pub(super) fn terms_for(context: &ActiveContext, iri: &str) -> Vec<String> {
    let defined = context.terms.iter().filter(|(_, definition)| definition.iri.as_deref() == Some(iri));
    let mut names: Vec<_> = defined.map(|(term, _)| term.to_string()).collect();
    names.sort_by_key(String::len);
    names.extend(context.vocabulary.as_ref().and_then(|start| iri.strip_prefix(start)).map(str::to_owned));
    names.extend(prefixed(context, iri));
    names.retain(|name| !name.is_empty() && context.expand_term(name).as_deref() == Some(iri));
    names
}

/// Whether a plain JSON string under a key reads as a literal with this datatype and language.
pub(super) fn is_implied(context: &ActiveContext, definition: &TermDefinition, literal: LiteralRef<'_>) -> bool {
    if let Some(coercion) = &definition.coercion {
        return coercion == literal.datatype().as_str();
    }
    match (definition.language.as_ref().unwrap_or(&context.language), literal.language()) {
        (Some(implied), Some(language)) => implied.eq_ignore_ascii_case(language),
        (None, None) => literal.datatype() == xsd::STRING,
        _ => false,
    }
}
