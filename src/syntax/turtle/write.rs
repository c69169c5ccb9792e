//! Writes terms and statements in Turtle.

use oxrdf::TermRef;
use rustc_hash::FxHashMap;

use super::literal::LiteralStyle;
use crate::store::{Id, Triple, vocab};
use crate::syntax::writing::layout::{Description, Object, Properties};
use crate::syntax::writing::names::Names;

/// A term, with the datatype of a number or a truth value written out.
pub(crate) fn term(names: Names<'_>, id: Id) -> String {
    match names.terms.as_typed(id) {
        TermRef::NamedNode(iri) => names.short(iri.as_str()),
        TermRef::BlankNode(_) => format!("_:{}", names.label(id)),
        TermRef::Literal(literal) => LiteralStyle::in_full(literal).spell(names, literal),
    }
}

pub(crate) struct TurtleWriter<'a> {
    names: Names<'a>,
    /// A line end, and the indentation of the statement.
    line_break: String,
    /// Other literals have the default style.
    styles: FxHashMap<Id, LiteralStyle>,
}

impl<'a> TurtleWriter<'a> {
    pub(crate) fn new(names: Names<'a>, line_end: &str, indent: &str) -> Self {
        Self { names, line_break: [line_end, indent].concat(), styles: FxHashMap::default() }
    }

    pub(super) fn with_styles(self, styles: FxHashMap<Id, LiteralStyle>) -> Self {
        Self { styles, ..self }
    }

    pub(super) fn term(&self, id: Id) -> String {
        self.spell(id, self.line_break.starts_with('\n'))
    }

    pub(super) fn spell(&self, id: Id, may_span_lines: bool) -> String {
        let TermRef::Literal(literal) = self.names.terms.as_typed(id) else { return term(self.names, id) };
        let mut style = self.styles.get(&id).copied().unwrap_or_default();
        // The OWL API's own Turtle parser reads the escape of a line feed as the letter n.
        style.long_quotes |= may_span_lines && literal.value().contains('\n');
        style.spell(self.names, literal)
    }

    pub(super) fn verb(&self, id: Id) -> String {
        if id == vocab::TYPE { "a".into() } else { self.term(id) }
    }

    /// A line of N-Triples or N-Quads, without its end.
    pub(super) fn line(&self, triple: Triple, graph: Option<Id>) -> String {
        let ids = [triple.subject, triple.predicate, triple.object].into_iter().chain(graph);
        ids.map(|id| self.spell(id, false) + " ").collect::<String>() + "."
    }

    /// A statement, without its first indentation and its last line end.
    pub(crate) fn statement(&self, description: &Description) -> String {
        let mut out = description.subject.map_or("[]".into(), |subject| self.term(subject));
        out.push(' ');
        self.properties(&description.properties, 1, &mut out);
        out + " ."
    }

    fn new_line(&self, depth: usize, out: &mut String) {
        out.push_str(&self.line_break);
        out.extend(std::iter::repeat_n("    ", depth));
    }

    fn properties(&self, list: &Properties, depth: usize, out: &mut String) {
        let mut last = None;
        for (predicate, value) in list {
            match last.replace(*predicate) {
                Some(same) if same == *predicate => {
                    out.push_str(" ,");
                    self.new_line(depth + 1, out);
                    self.object(value, depth + 1, out);
                    continue;
                }
                Some(_) => {
                    out.push_str(" ;");
                    self.new_line(depth, out);
                }
                None => {}
            }
            out.extend([&self.verb(*predicate), " "]);
            self.object(value, depth, out);
        }
    }

    fn object(&self, value: &Object, depth: usize, out: &mut String) {
        match value {
            Object::Term(id) => out.push_str(&self.term(*id)),
            Object::Nested(list) if list.is_empty() => out.push_str("[]"),
            Object::Nested(list) => {
                out.push('[');
                self.new_line(depth + 1, out);
                self.properties(list, depth + 1, out);
                self.new_line(depth, out);
                out.push(']');
            }
            Object::List(members) => {
                let is_short = members.len() <= 6 && members.iter().all(|member| matches!(member, Object::Term(_)));
                let gap = |depth, out: &mut String| if is_short { out.push(' ') } else { self.new_line(depth, out) };
                out.push('(');
                for member in members {
                    gap(depth + 1, out);
                    self.object(member, depth + 1, out);
                }
                gap(depth, out);
                out.push(')');
            }
        }
    }
}
