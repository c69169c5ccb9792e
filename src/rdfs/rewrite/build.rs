//! Assembles one DELETE/INSERT operation.
//!
//! Each cause or effect that needs a variable of its own gets a branch of one `OPTIONAL { UNION }`.
//! A solution then binds the variables of a single branch, so their matches add up and do not multiply.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::source::{Condition, all_of};
use super::text::{Lines, any_of, block};
use super::writer::{Term, Writer};
use crate::store::Id;

/// Stands in for a variable that must match nothing. Left unbound, it would match everything.
const NO_MATCH: &str = "<urn:uuid:00000000-0000-0000-0000-000000000000>";

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Side {
    Delete,
    Insert,
}

/// Which end of a property a node is at.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum End {
    Subject,
    Object,
}

/// A `BIND` that gives `copy` the value of `term` if the conditions hold, and otherwise one that matches nothing.
pub(super) fn bind_key(writer: &Writer<'_>, term: &Term, when: &[Condition], copy: &Term) -> String {
    bind_if(writer, term, when, NO_MATCH, copy)
}

fn bind_if(writer: &Writer<'_>, term: &Term, when: &[Condition], otherwise: &str, copy: &Term) -> String {
    let term = writer.show(term);
    let copy = writer.show(copy);
    match when {
        [] => format!("BIND({term} AS {copy})"),
        _ => format!("BIND(IF({}, {term}, {otherwise}) AS {copy})", all_of(writer, when)),
    }
}

pub(super) struct Builder<'a> {
    pub(super) writer: &'a Writer<'a>,
    pattern: Lines,
    binds: Lines,
    /// The variables made by `binds`, and whether each is for matching or for a template.
    copies: FxHashMap<(Term, Vec<Condition>, bool), Term>,
    branches: Vec<Lines>,
    /// The nodes that lose all their triples of some properties.
    detached: BTreeMap<(End, Vec<Id>), Vec<Term>>,
    triples: Vec<(Side, [Term; 3])>,
}

impl<'a> Builder<'a> {
    pub(super) fn new(writer: &'a Writer<'a>, pattern: Lines) -> Self {
        let (binds, copies, branches, detached, triples) = Default::default();
        Self { writer, pattern, binds, copies, branches, detached, triples }
    }

    fn copy(&mut self, term: &Term, when: Vec<Condition>, for_matching: bool) -> Term {
        if when.is_empty() {
            return term.clone();
        }
        let copy = self.copies.entry((term.clone(), when, for_matching)).or_insert_with_key(|(_, when, _)| {
            let copy = self.writer.fresh(if for_matching { "key" } else { "term" });
            let otherwise =
                if for_matching { NO_MATCH.into() } else { self.writer.show(&self.writer.fresh("unbound")) };
            self.binds.push(bind_if(self.writer, term, when, &otherwise, &copy));
            copy
        });
        copy.clone()
    }

    /// The term for use in a branch, where it matches only if the conditions hold.
    pub(super) fn key(&mut self, term: &Term, when: &[Condition]) -> Term {
        self.copy(term, when.to_vec(), true)
    }

    /// Adds a template triple that takes effect only if the conditions hold.
    pub(super) fn add(&mut self, side: Side, triple: [&Term; 3], when: &[Condition]) {
        let mut triple = triple.map(Term::clone);
        if !self.writer.is_literal(&triple[0]) {
            let open = when.iter().filter(|condition| !condition.is_implied_by(&triple)).cloned().collect();
            triple[0] = self.copy(&triple[0], open, false);
            self.triples.push((side, triple));
        }
    }

    /// Adds a template triple for each match of `branch`, which binds a variable of the triple.
    /// With no branch, the triple is added under the conditions instead.
    pub(super) fn add_for(&mut self, side: Side, triple: [&Term; 3], branch: Lines, when: &[Condition]) {
        self.add(side, triple, if branch.is_empty() { when } else { &[] });
        if !branch.is_empty() {
            self.branches.push(branch);
        }
    }

    /// Deletes the triples that have `node` at one end of a property which `lookup` binds.
    pub(super) fn delete_uses(&mut self, node: &Term, end: End, property: &Term, lookup: Lines) {
        let any = self.writer.fresh("any");
        let triple = if end == End::Subject { [node, property, &any] } else { [&any, property, node] };
        self.add_for(Side::Delete, triple, [lookup, vec![self.writer.triple(triple)]].concat(), &[]);
    }

    /// The same for fixed properties. Constants share their branches, which keeps bulk deletions short.
    pub(super) fn detach(&mut self, node: &Term, when: &[Condition], end: End, properties: Vec<Id>) {
        if !properties.is_empty() {
            let node = self.key(node, when);
            self.detached.entry((end, properties)).or_default().push(node);
        }
    }

    fn write_detached(&mut self) {
        for ((end, properties), nodes) in std::mem::take(&mut self.detached) {
            let mut seen = FxHashSet::default();
            let (constants, variables): (Vec<_>, Vec<_>) =
                nodes.into_iter().filter(|node| seen.insert(node.clone())).partition(|node| node.id().is_some());
            let constants = self.writer.each(&constants.iter().filter_map(Term::id).collect::<Vec<_>>(), "node");
            for (node, nodes) in constants.into_iter().chain(variables.into_iter().map(|node| (node, Lines::new()))) {
                for (property, lookup) in self.writer.each(&properties, "property") {
                    self.delete_uses(&node, end, &property, [nodes.clone(), lookup].concat());
                }
            }
        }
    }

    /// The operations. `guards` are patterns with one empty solution, or with none to stop it all.
    pub(super) fn finish(mut self, guards: Lines) -> Vec<Lines> {
        self.write_detached();
        let mut seen = FxHashSet::default();
        self.triples.retain(|triple| seen.insert(triple.clone()));
        let writer = self.writer;
        let has_variable = |triple: &[Term; 3]| triple.iter().any(|term| matches!(term, Term::Variable(_)));
        let is_data = self.pattern.is_empty() && self.binds.is_empty() && guards.is_empty();
        let optional =
            if self.branches.is_empty() { Lines::new() } else { block("OPTIONAL", any_of(self.branches.clone())) };
        let holds_blanks = !is_data && (!optional.is_empty() || !self.binds.is_empty());
        let triples = |side: Side, keep: &dyn Fn(&[Term; 3]) -> bool| -> Lines {
            let triples =
                self.triples.iter().filter(|(own, triple)| *own == side && keep(triple)).map(|(_, it)| it.each_ref());
            triples.map(|it| if holds_blanks { writer.triple(it) } else { writer.triple_with_blanks(it) }).collect()
        };
        let headed = |head: &str, lines: Lines| if lines.is_empty() { lines } else { block(head, lines) };
        let template = |head: &str, side: Side, keep: &dyn Fn(&[Term; 3]) -> bool| headed(head, triples(side, keep));
        let data = |head: &str, side: Side| headed(head, writer.data(triples(side, &|it| !has_variable(it))));
        let modify = |templates: Lines, pattern: Lines| {
            if templates.is_empty() { templates } else { writer.modify(templates, pattern) }
        };
        let mut operations = if is_data {
            // Apart, the constant triples are not filled in once for every match of a cause.
            let matched =
                if self.branches.is_empty() { Lines::new() } else { template("DELETE", Side::Delete, &has_variable) };
            vec![
                modify(matched, any_of(self.branches.clone())),
                data("DELETE DATA", Side::Delete),
                data("INSERT DATA", Side::Insert),
            ]
        } else {
            // A blank node left in the template would be made anew for each match of a branch.
            let mut seen = FxHashSet::default();
            let blanks =
                self.triples.iter().flat_map(|(_, triple)| triple).filter(|term| matches!(term, Term::Blank(_)));
            let blanks = blanks.filter(|&term| holds_blanks && seen.insert(term));
            let blanks = blanks.map(|term| format!("BIND(BNODE() AS {})", writer.show(term))).collect();
            let templates =
                [template("DELETE", Side::Delete, &|_| true), template("INSERT", Side::Insert, &|_| true)].concat();
            vec![modify(templates, [guards, self.pattern, blanks, self.binds, optional].concat())]
        };
        operations.retain(|operation| !operation.is_empty());
        operations
    }
}
