//! Writes terms and statements in Turtle.

use oxrdf::TermRef;
use rustc_hash::{FxHashMap, FxHashSet};

use super::folding::Folded;
use super::literal::LiteralStyle;
use crate::error::Result;
use crate::store::{Id, Triple, vocab};
use crate::syntax::writing::layout::{self, Description, Layout, Object, Properties};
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
    folded: Folded,
    /// What goes between `{|` and `|}` after each triple.
    annotations: FxHashMap<Triple, Vec<Properties>>,
}

impl<'a> TurtleWriter<'a> {
    pub(crate) fn new(names: Names<'a>, line_end: &str, indent: &str) -> Self {
        Self {
            names,
            line_break: [line_end, indent].concat(),
            styles: FxHashMap::default(),
            folded: Folded::default(),
            annotations: FxHashMap::default(),
        }
    }

    pub(super) fn with_styles(self, styles: FxHashMap<Id, LiteralStyle>) -> Self {
        Self { styles, ..self }
    }

    pub(super) fn term(&self, id: Id) -> String {
        self.spell(id, self.line_break.starts_with('\n'))
    }

    pub(super) fn spell(&self, id: Id, may_span_lines: bool) -> String {
        self.folded.spell(id, &|id| self.spell_plain(id, may_span_lines))
    }

    fn spell_plain(&self, id: Id, may_span_lines: bool) -> String {
        let TermRef::Literal(literal) = self.names.terms.as_typed(id) else { return term(self.names, id) };
        let mut style = self.styles.get(&id).copied().unwrap_or_default();
        // The OWL API's own Turtle parser reads the escape of a line feed as the letter n.
        style.long_quotes |= may_span_lines && literal.value().contains('\n');
        style.spell(self.names, literal)
    }

    pub(super) fn verb(&self, id: Id) -> String {
        if id == vocab::TYPE { "a".into() } else { self.term(id) }
    }

    /// The lines of N-Triples or N-Quads, sorted and without their ends.
    pub(super) fn lines(
        &mut self,
        mut triples: Vec<Triple>,
        graph: Option<Id>,
        needs_label: &dyn Fn(Id) -> bool,
        as_rdf_star: bool,
    ) -> Vec<String> {
        let terms = self.names.terms;
        layout::sort(terms, &mut triples);
        self.folded = Folded::take_terms(terms, &mut triples, needs_label);
        if as_rdf_star {
            self.folded.take_reifiers(terms, &mut triples, needs_label);
        }
        let line = |triple: Triple| {
            let ids = [triple.subject, triple.predicate, triple.object].into_iter().chain(graph);
            ids.map(|id| self.spell(id, false) + " ").collect::<String>() + "."
        };
        triples.into_iter().map(line).collect()
    }

    /// Passes on each statement, without its first indentation and its last line end.
    pub(crate) fn statements(
        &mut self,
        mut triples: Vec<Triple>,
        needs_label: &dyn Fn(Id) -> bool,
        put: &mut dyn FnMut(String) -> Result<()>,
    ) -> Result<()> {
        let terms = self.names.terms;
        self.folded = Folded::take_terms(terms, &mut triples, needs_label);
        if self.folded.terms.is_empty() {
            return Layout::describe(terms, triples, needs_label, true, |it| put(self.statement(&it)));
        }
        let asserted: FxHashSet<Triple> = triples.iter().copied().collect();
        let mut annotations = FxHashMap::<_, Vec<_>>::default();
        let mut descriptions = Vec::new();
        Layout::describe(terms, triples, &|id| needs_label(id) || self.folded.pins(id), true, |description| {
            match self.reification(&description.properties) {
                Some((quoted, said))
                    if description.subject.is_none() && !said.is_empty() && asserted.contains(&quoted) =>
                {
                    annotations.entry(quoted).or_default().push(said);
                }
                _ => descriptions.push(description),
            }
            Ok(())
        })?;
        self.annotations = annotations;
        for description in &descriptions {
            put(self.statement(description))?;
        }
        Ok(())
    }

    /// The one triple that a node reifies, and its other properties.
    fn reification(&self, properties: &Properties) -> Option<(Triple, Properties)> {
        let mut links = properties.iter().filter(|(predicate, _)| *predicate == vocab::REIFIES);
        let (Some((_, Object::Term(term))), None) = (links.next(), links.next()) else { return None };
        let quoted = *self.folded.terms.get(term)?;
        Some((quoted, properties.iter().filter(|(predicate, _)| *predicate != vocab::REIFIES).cloned().collect()))
    }

    fn reified(&self, quoted: Triple) -> String {
        format!("<< {} {} {} >>", self.term(quoted.subject), self.verb(quoted.predicate), self.term(quoted.object))
    }

    fn statement(&self, description: &Description) -> String {
        let reification = if description.subject.is_none() { self.reification(&description.properties) } else { None };
        let (mut out, properties) = match &reification {
            Some((quoted, said)) if said.is_empty() => return self.reified(*quoted) + " .",
            Some((quoted, said)) => (self.reified(*quoted), said),
            None => (description.subject.map_or("[]".into(), |subject| self.term(subject)), &description.properties),
        };
        out.push(' ');
        self.properties(description.subject, properties, 1, &mut out);
        out + " ."
    }

    fn new_line(&self, depth: usize, out: &mut String) {
        out.push_str(&self.line_break);
        out.extend(std::iter::repeat_n("    ", depth));
    }

    fn properties(&self, subject: Option<Id>, list: &Properties, depth: usize, out: &mut String) {
        let mut last = None;
        for (predicate, value) in list {
            let before = last.replace(*predicate);
            let depth = if before == last { depth + 1 } else { depth };
            if before.is_some() {
                out.push_str(if before == last { " ," } else { " ;" });
                self.new_line(depth, out);
            }
            if before != last {
                out.extend([&self.verb(*predicate), " "]);
            }
            self.object(value, depth, out);
            if let (Some(subject), Object::Term(object)) = (subject, value) {
                self.annotate(Triple::new(subject, *predicate, *object), depth, out);
            }
        }
    }

    fn annotate(&self, triple: Triple, depth: usize, out: &mut String) {
        for said in self.annotations.get(&triple).into_iter().flatten() {
            out.push_str(" {| ");
            self.properties(None, said, depth + 1, out);
            out.push_str(" |}");
        }
    }

    fn object(&self, value: &Object, depth: usize, out: &mut String) {
        if let Object::Nested(list) = value
            && list.len() == 1
            && let Some((quoted, _)) = self.reification(list)
        {
            return out.push_str(&self.reified(quoted));
        }
        match value {
            Object::Term(id) => out.push_str(&self.term(*id)),
            Object::Nested(list) if list.is_empty() => out.push_str("[]"),
            Object::Nested(list) => {
                out.push('[');
                self.new_line(depth + 1, out);
                self.properties(None, list, depth + 1, out);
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
