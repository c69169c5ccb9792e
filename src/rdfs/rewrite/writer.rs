//! Terms, fresh variables and tables, in the user's prefixes.

use std::cell::{Cell, RefCell};

use oxrdf::vocab::xsd;
use oxrdf::{NamedNode, TermRef, Variable};
use rustc_hash::{FxHashMap, FxHashSet};
use spargebra::term::TermPattern;

use super::text::{Lines, block, values};
use crate::error::Error;
use crate::rdfs::schema::Schema;
use crate::store::{Id, Prefixes, Terms, vocab};

/// Up to this many names get a branch each; more share one through `VALUES`.
const FEW: usize = 4;
/// The parser names its own variables with up to 32 hexadecimal digits.
const GENERATED_NAME: usize = 24;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) enum Term {
    Constant(Id),
    Variable(String),
    /// A blank node of an INSERT template, held in a variable of this name.
    Blank(String),
}

pub(super) const TYPE: Term = Term::Constant(vocab::TYPE);

impl Term {
    pub(super) fn id(&self) -> Option<Id> {
        if let Self::Constant(id) = self { Some(*id) } else { None }
    }

    /// Whether it is the constant, or a variable that may take it.
    pub(super) fn may_be(&self, id: Id) -> bool {
        matches!(self, Self::Variable(_)) || self.id() == Some(id)
    }
}

pub(super) fn impossible(why: &str) -> Error {
    Error::Usage(format!("there is no rewriting to plain SPARQL: {why}"))
}

pub(super) struct Writer<'a> {
    pub(super) terms: &'a Terms,
    pub(super) schema: &'a Schema,
    target: Option<&'a NamedNode>,
    prefixes: Prefixes,
    used_prefixes: RefCell<FxHashSet<String>>,
    pub(super) needs_base: Cell<bool>,
    /// The user's own variables.
    taken: FxHashSet<String>,
    counts: RefCell<FxHashMap<&'static str, usize>>,
    renamed: RefCell<FxHashMap<String, String>>,
}

impl<'a> Writer<'a> {
    /// `source` is the SPARQL being rewritten, whose variable names are kept free.
    pub(super) fn new(
        terms: &'a Terms,
        schema: &'a Schema,
        target: Option<&'a NamedNode>,
        prefixes: &Prefixes,
        source: &str,
    ) -> Self {
        let names = source.split('?').filter_map(|rest| rest.split(|it: char| !it.is_ascii_alphanumeric()).next());
        let mut prefixes = prefixes.clone();
        prefixes.declare_standard();
        Self {
            terms,
            schema,
            target,
            prefixes,
            used_prefixes: RefCell::default(),
            needs_base: Cell::new(false),
            taken: names.map(String::from).collect(),
            counts: RefCell::default(),
            renamed: RefCell::default(),
        }
    }

    /// A DELETE/INSERT operation on the target graph.
    pub(super) fn modify(&self, templates: Lines, pattern: Lines) -> Lines {
        let with = self.target.map(|graph| format!("WITH {graph}"));
        with.into_iter().chain(templates).chain(block("WHERE", pattern)).collect()
    }

    /// The content of a DATA block for the target graph.
    pub(super) fn data(&self, triples: Lines) -> Lines {
        match self.target {
            Some(graph) if !triples.is_empty() => block(&format!("GRAPH {graph}"), triples),
            _ => triples,
        }
    }

    /// The finished text, under the declarations that it needs.
    pub(super) fn finish(&self, base: Option<&str>, body: Lines) -> String {
        let used = self.used_prefixes.borrow();
        let base = if self.needs_base.get() { base.map(|base| format!("BASE <{base}>")) } else { None };
        let prefixes = self.prefixes.iter().filter(|(name, _)| used.contains(*name));
        let mut head: Lines =
            base.into_iter().chain(prefixes.map(|(name, iri)| format!("PREFIX {name}: <{iri}>"))).collect();
        if !head.is_empty() {
            head.push(String::new());
        }
        head.into_iter().chain(body).map(|line| line + "\n").collect()
    }

    pub(super) fn fresh_name(&self, stem: &'static str) -> String {
        let mut counts = self.counts.borrow_mut();
        let count = counts.entry(stem).or_default();
        loop {
            *count += 1;
            let name = format!("{stem}{count}");
            if !self.taken.contains(&name) {
                return name;
            }
        }
    }

    pub(super) fn fresh(&self, stem: &'static str) -> Term {
        Term::Variable(self.fresh_name(stem))
    }

    /// The same fresh name whenever the same label comes.
    pub(super) fn rename(&self, label: &str, stem: &'static str) -> String {
        self.renamed.borrow_mut().entry(format!("{stem} {label}")).or_insert_with(|| self.fresh_name(stem)).clone()
    }

    pub(super) fn variable(&self, variable: &Variable) -> Term {
        let name = variable.as_str();
        let is_generated = name.len() >= GENERATED_NAME && name.bytes().all(|byte| byte.is_ascii_hexdigit());
        Term::Variable(if is_generated { self.rename(name, "value") } else { name.to_owned() })
    }

    /// A blank node in a pattern becomes a variable, since its label may not span groups.
    pub(super) fn term(&self, term: &TermPattern) -> Term {
        match term {
            TermPattern::NamedNode(iri) => Term::Constant(self.terms.intern(iri.as_ref())),
            TermPattern::Literal(literal) => Term::Constant(self.terms.intern(literal.as_ref())),
            TermPattern::Variable(variable) => self.variable(variable),
            TermPattern::BlankNode(node) => Term::Variable(self.rename(node.as_str(), "node")),
        }
    }

    pub(super) fn is_literal(&self, term: &Term) -> bool {
        term.id().is_some_and(|id| self.terms.is_literal(id))
    }

    pub(super) fn iri(&self, iri: &str) -> String {
        let short = self.prefixes.shorten(iri);
        if !short.starts_with('<')
            && let Some((prefix, _)) = short.split_once(':')
        {
            self.used_prefixes.borrow_mut().insert(prefix.to_owned());
        }
        short
    }

    pub(super) fn constant<'t>(&self, term: impl Into<TermRef<'t>>) -> String {
        match term.into() {
            TermRef::NamedNode(iri) => self.iri(iri.as_str()),
            TermRef::Literal(literal) if literal.language().is_none() && literal.datatype() != xsd::STRING => {
                let text = literal.value();
                let datatype = literal.datatype();
                let is_integer =
                    datatype == xsd::INTEGER && !text.is_empty() && text.bytes().all(|it| it.is_ascii_digit());
                if is_integer || (datatype == xsd::BOOLEAN && matches!(text, "true" | "false")) {
                    return text.to_owned();
                }
                format!("{}^^{}", oxrdf::LiteralRef::new_simple_literal(text), self.iri(datatype.as_str()))
            }
            other => other.to_string(),
        }
    }

    pub(super) fn name(&self, id: Id) -> String {
        self.constant(self.terms.as_typed(id))
    }

    pub(super) fn show(&self, term: &Term) -> String {
        match term {
            Term::Constant(id) => self.name(*id),
            Term::Variable(name) | Term::Blank(name) => format!("?{name}"),
        }
    }

    pub(super) fn triple(&self, [subject, predicate, object]: [&Term; 3]) -> String {
        self.triple_with([subject, predicate, object], |term| self.show(term))
    }

    /// A triple of a template that keeps its blank nodes.
    pub(super) fn triple_with_blanks(&self, triple: [&Term; 3]) -> String {
        self.triple_with(
            triple,
            |term| if let Term::Blank(name) = term { format!("_:{name}") } else { self.show(term) },
        )
    }

    fn triple_with(&self, [subject, predicate, object]: [&Term; 3], show: impl Fn(&Term) -> String) -> String {
        let verb = if *predicate == TYPE { "a".to_owned() } else { show(predicate) };
        format!("{} {verb} {} .", show(subject), show(object))
    }

    /// A pattern that binds the variables among `columns` as the rows that fit the rest do. `None` if no row fits.
    pub(super) fn table<const N: usize>(
        &self,
        columns: [&Term; N],
        rows: impl IntoIterator<Item = [Id; N]>,
    ) -> Option<Lines> {
        let first = columns.map(|column| columns.iter().position(|&other| other == column).unwrap_or_default());
        let fits = |row: &[Id; N]| (0..N).all(|at| columns[at].may_be(row[at]) && row[at] == row[first[at]]);
        let mut rows: Vec<[Id; N]> = rows.into_iter().filter(fits).collect();
        rows.sort_unstable();
        rows.dedup();
        let open: Vec<usize> = (0..N).filter(|&at| first[at] == at && columns[at].id().is_none()).collect();
        if rows.is_empty() || open.is_empty() {
            return rows.first().map(|_| Lines::new());
        }
        let head: Vec<String> = open.iter().map(|&at| self.show(columns[at])).collect();
        Some(values(&head, rows.iter().map(|row| open.iter().map(|&at| self.name(row[at])).collect())))
    }

    /// The ways to get at the first of each pair from its second, `known`: a term for it, and the
    /// lines that bind that term.
    pub(super) fn lookup(&self, known: &Term, pairs: Vec<(Id, Id)>, stem: &'static str) -> Vec<(Term, Lines)> {
        if pairs.is_empty() || (known.id().is_some() && pairs.len() <= FEW) {
            return pairs.into_iter().map(|(found, _)| (Term::Constant(found), Lines::new())).collect();
        }
        let found = self.fresh(stem);
        let table = self.table([known, &found], pairs.into_iter().map(|(found, known)| [known, found]));
        Vec::from_iter(table.map(|table| (found, table)))
    }

    /// The ways to go through a list of constants.
    pub(super) fn each(&self, ids: &[Id], stem: &'static str) -> Vec<(Term, Lines)> {
        self.lookup(&TYPE, ids.iter().map(|&id| (id, vocab::TYPE)).collect(), stem)
    }
}
