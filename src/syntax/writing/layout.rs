//! Arranges triples for writing: a stable order, with blank nodes nested where they are used.

use std::cmp::Ordering;

use oxrdf::TermRef;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::error::Result;
use crate::store::{Id, IdMap, Quad, Terms, Triple, vocab};

/// Deeper blank nodes get a label, which keeps both the recursion and the indentation short.
const NESTING: usize = 24;

pub(crate) type Properties = Vec<(Id, Object)>;

#[derive(Clone)]
pub(crate) enum Object {
    Term(Id),
    /// A blank node that nothing else refers to.
    Nested(Properties),
    List(Vec<Object>),
}

/// All that is said of one subject, which is absent for a blank node that needs no label.
pub(crate) struct Description {
    pub(crate) subject: Option<Id>,
    pub(crate) properties: Properties,
}

/// Orders terms by their text, with numbered blank nodes in the order of their numbers.
pub(crate) fn compare(terms: &Terms, left: Id, right: Id) -> Ordering {
    let key = |id| match terms.get(id) {
        TermRef::NamedNode(iri) => (0, 0, iri.as_str(), ""),
        TermRef::BlankNode(blank) => (1, blank.as_str().len(), blank.as_str(), ""),
        TermRef::Literal(literal) => (2, 0, literal.value(), literal.language().unwrap_or(literal.datatype().as_str())),
    };
    key(left).cmp(&key(right))
}

/// Sorts triples by their text, with ontology headers first and types before other properties.
pub(crate) fn sort(terms: &Terms, triples: &mut Vec<Triple>) {
    let mut ranks = IdMap::<u32>::default();
    let mut ids = Vec::new();
    for id in triples.iter().flat_map(|triple| [triple.subject, triple.predicate, triple.object]) {
        if std::mem::replace(ranks.entry(id), 1) == 0 {
            ids.push(id);
        }
    }
    let is_header = |triple: &&Triple| triple.predicate == vocab::TYPE && triple.object == vocab::ONTOLOGY;
    let first: FxHashSet<_> = triples.iter().filter(is_header).map(|triple| triple.subject).collect();
    ids.sort_unstable_by(|&left, &right| compare(terms, left, right));
    ids.sort_by_key(|id| (*id != vocab::TYPE, !first.contains(id)));
    for (rank, &id) in ids.iter().enumerate() {
        *ranks.entry(id) = rank as u32;
    }
    let renumber = |triples: &mut [Triple], new: &dyn Fn(Id) -> Id| {
        for triple in triples {
            *triple = Triple::new(new(triple.subject), new(triple.predicate), new(triple.object));
        }
    };
    renumber(triples, &|id| Id(ranks.get(id)));
    triples.sort_unstable();
    triples.dedup();
    renumber(triples, &|rank| ids[rank.index()]);
}

/// The blank nodes that name a graph or stand in several, and so cannot go without a label.
pub(crate) fn between_graphs(terms: &Terms, quads: impl Iterator<Item = Quad>) -> FxHashSet<Id> {
    let mut homes = FxHashMap::default();
    let mut shared = FxHashSet::default();
    for Quad { triple, graph } in quads {
        shared.extend(graph.filter(|&name| terms.is_blank(name)));
        for id in [triple.subject, triple.object] {
            if terms.is_blank(id) && *homes.entry(id).or_insert(graph) != graph {
                shared.insert(id);
            }
        }
    }
    shared
}

#[derive(Default)]
struct Blank<'a> {
    triples: &'a [Triple],
    uses: usize,
    written: bool,
}

pub(crate) struct Layout<'a> {
    terms: &'a Terms,
    /// The blank nodes that may go without a label.
    blanks: FxHashMap<Id, Blank<'a>>,
    literals_in_lists: bool,
    /// Cells that are known to start no plain list, so that a long one is not walked again from each.
    irregular: FxHashSet<Id>,
}

impl Layout<'_> {
    /// Passes on the description of each subject. Blank nodes for which `is_shared` holds keep their labels.
    pub(crate) fn describe(
        terms: &Terms,
        mut triples: Vec<Triple>,
        is_shared: &dyn Fn(Id) -> bool,
        literals_in_lists: bool,
        mut write: impl FnMut(Description) -> Result<()>,
    ) -> Result<()> {
        sort(terms, &mut triples);
        let mut layout =
            Layout { terms, blanks: FxHashMap::default(), literals_in_lists, irregular: FxHashSet::default() };
        let groups = || triples.chunk_by(|left, right| left.subject == right.subject);
        let is_free = |id| terms.is_blank(id) && !is_shared(id);
        for group in groups().filter(|group| is_free(group[0].subject)) {
            layout.blanks.entry(group[0].subject).or_default().triples = group;
        }
        for triple in triples.iter().filter(|triple| is_free(triple.object)) {
            layout.blanks.entry(triple.object).or_default().uses += 1;
        }
        // The second round takes what the first could not nest: cycles, and nodes that lie too deep.
        for leftovers in [false, true] {
            for group in groups() {
                let subject = group[0].subject;
                let is_due = match layout.blanks.get_mut(&subject) {
                    Some(blank) => (leftovers || blank.uses != 1) && !std::mem::replace(&mut blank.written, true),
                    None => !leftovers,
                };
                if is_due {
                    let is_unused = layout.blanks.get(&subject).is_some_and(|blank| blank.uses == 0);
                    write(Description {
                        subject: (!is_unused).then_some(subject),
                        properties: layout.properties(group, 0),
                    })?;
                }
            }
        }
        Ok(())
    }

    fn properties(&mut self, triples: &[Triple], depth: usize) -> Properties {
        triples.iter().map(|triple| (triple.predicate, self.object(triple.object, depth + 1))).collect()
    }

    fn object(&mut self, id: Id, depth: usize) -> Object {
        let Some(blank) = self.blanks.get(&id).filter(|blank| blank.uses == 1 && !blank.written && depth <= NESTING)
        else {
            return Object::Term(id);
        };
        let triples = blank.triples;
        let cells = self.list(id);
        for cell in cells.iter().flatten().map(|&(cell, _)| cell).chain([id]) {
            self.blanks.entry(cell).and_modify(|blank| blank.written = true);
        }
        match cells {
            Some(cells) => Object::List(cells.into_iter().map(|(_, member)| self.object(member, depth + 1)).collect()),
            None => Object::Nested(self.properties(triples, depth)),
        }
    }

    /// The cells and members of a list that has no other triples.
    fn list(&mut self, head: Id) -> Option<Vec<(Id, Id)>> {
        let mut cells = Vec::new();
        let mut cell = head;
        while cell != vocab::NIL {
            let blank = self.blanks.get(&cell).filter(|blank| blank.uses == 1 && !blank.written);
            match blank.map(|blank| blank.triples) {
                Some([first, rest])
                    if !self.irregular.contains(&cell)
                        && (first.predicate, rest.predicate) == (vocab::FIRST, vocab::REST)
                        && (self.literals_in_lists || !self.terms.is_literal(first.object)) =>
                {
                    cells.push((cell, first.object));
                    cell = rest.object;
                }
                _ => {
                    self.irregular.extend(cells.iter().map(|&(cell, _)| cell));
                    return None;
                }
            }
        }
        Some(cells)
    }
}
