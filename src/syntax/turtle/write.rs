//! Writes terms and statements in Turtle.

use oxrdf::vocab::xsd;
use oxrdf::{LiteralRef, TermRef};

use crate::store::{Id, Triple, vocab};
use crate::syntax::writing::layout::{Description, Object, Properties};
use crate::syntax::writing::names::Names;

pub(crate) fn term(names: Names<'_>, id: Id) -> String {
    match names.terms.as_typed(id) {
        TermRef::NamedNode(iri) => names.short(iri.as_str()),
        TermRef::BlankNode(_) => format!("_:{}", names.label(id)),
        TermRef::Literal(literal) if literal.language().is_some() || literal.datatype() == xsd::STRING => {
            literal.to_string()
        }
        TermRef::Literal(literal) => {
            format!("{}^^{}", LiteralRef::new_simple_literal(literal.value()), names.short(literal.datatype().as_str()))
        }
    }
}

pub(super) fn verb(names: Names<'_>, id: Id) -> String {
    if id == vocab::TYPE { "a".into() } else { term(names, id) }
}

/// A triple with nothing left out, and without the final dot.
pub(super) fn line(names: Names<'_>, triple: Triple) -> String {
    [triple.subject, triple.predicate, triple.object].map(|id| term(names, id)).join(" ")
}

/// A statement, without a final line end.
pub(crate) fn statement(names: Names<'_>, description: &Description) -> String {
    let mut out = description.subject.map_or("[]".into(), |subject| term(names, subject));
    out.push(' ');
    properties(names, &description.properties, 1, &mut out);
    out + " ."
}

fn new_line(depth: usize, out: &mut String) {
    out.push('\n');
    out.extend(std::iter::repeat_n("    ", depth));
}

fn properties(names: Names<'_>, list: &Properties, depth: usize, out: &mut String) {
    let mut last = None;
    for (predicate, value) in list {
        match last.replace(*predicate) {
            Some(same) if same == *predicate => {
                out.push_str(" ,");
                new_line(depth + 1, out);
                object(names, value, depth + 1, out);
                continue;
            }
            Some(_) => {
                out.push_str(" ;");
                new_line(depth, out);
            }
            None => {}
        }
        out.extend([&verb(names, *predicate), " "]);
        object(names, value, depth, out);
    }
}

fn object(names: Names<'_>, value: &Object, depth: usize, out: &mut String) {
    match value {
        Object::Term(id) => out.push_str(&term(names, *id)),
        Object::Nested(list) if list.is_empty() => out.push_str("[]"),
        Object::Nested(list) => {
            out.push('[');
            new_line(depth + 1, out);
            properties(names, list, depth + 1, out);
            new_line(depth, out);
            out.push(']');
        }
        Object::List(members) => {
            let is_short = members.len() <= 6 && members.iter().all(|member| matches!(member, Object::Term(_)));
            let gap = |depth, out: &mut String| if is_short { out.push(' ') } else { new_line(depth, out) };
            out.push('(');
            for member in members {
                gap(depth + 1, out);
                object(names, member, depth + 1, out);
            }
            gap(depth, out);
            out.push(')');
        }
    }
}
