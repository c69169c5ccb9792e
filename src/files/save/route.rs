//! Decides which file each part of a change goes to.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::error::{Error, Result};
use crate::files::documents::Documents;
use crate::store::{Dataset, Edit, Id, Quad, Terms, vocab};

pub(super) fn refuse_read_only(terms: &Terms, dataset: &Dataset, documents: &Documents, edit: &Edit) -> Result<()> {
    let Some(quad) = edit.remove.iter().find(|quad| documents.is_read_only(dataset, quad.triple)) else {
        return Ok(());
    };
    let import = documents.holding(dataset, quad.triple).next().map_or("", |document| document.name());
    Err(Error::Input(format!(
        "{} cannot be removed, because it is in {import}, which is only imported; give that file as an input to change it",
        terms.line(quad.triple)
    )))
}

/// The change to each named document.
pub(super) fn split(
    terms: &Terms,
    dataset: &Dataset,
    documents: &Documents,
    edit: &Edit,
    into: Option<usize>,
) -> Result<Vec<Edit>> {
    let named = documents.named();
    let mut edits = vec![Edit::default(); named.len()];
    for &quad in &edit.remove {
        for position in documents.positions_holding(dataset, quad.triple) {
            edits[position].remove.push(quad);
        }
    }
    let wanted: FxHashSet<_> = edit.add.iter().flat_map(|quad| ends(terms, quad)).collect();
    let homes = if wanted.is_empty() || (named.len() == 1 && !documents.has_imports()) {
        FxHashMap::default()
    } else {
        homes(terms, documents, &wanted)
    };
    let groups = Groups::new(terms, &edit.add);
    let mut chosen = FxHashMap::<usize, usize>::default();
    // A blank node cannot be named from another file, so it decides before all else.
    for (position, quad) in edit.add.iter().enumerate() {
        for (blank, &home) in
            ends(terms, quad).filter(|&id| terms.is_blank(id)).filter_map(|id| Some((id, homes.get(&id)?)))
        {
            if home >= named.len() || *chosen.entry(groups.of(position)).or_insert(home) != home {
                return Err(Error::Input(format!(
                    "{} cannot be written, because the blank node {} belongs to {} and no other file can refer to it",
                    terms.line(quad.triple),
                    terms.get(blank),
                    documents.iter().nth(home).map_or("", |document| document.name())
                )));
            }
        }
    }
    for (position, quad) in edit.add.iter().enumerate() {
        if let Some(home) = into.or_else(|| ends(terms, quad).find_map(|id| homes.get(&id).copied())) {
            chosen.entry(groups.of(position)).or_insert(home);
        }
    }
    for (position, &quad) in edit.add.iter().enumerate() {
        let fitting = || named.iter().position(|document| quad.graph.is_none() || document.format.holds_named_graphs());
        let home = chosen.get(&groups.of(position)).copied().or_else(fitting).unwrap_or(0);
        edits[home].add.push(quad);
    }
    Ok(edits)
}

/// The subject, then the object if its file is a good second choice.
fn ends(terms: &Terms, quad: &Quad) -> impl Iterator<Item = Id> + use<> {
    let triple = quad.triple;
    let counts = terms.is_blank(triple.object) || (triple.predicate != vocab::TYPE && !terms.is_literal(triple.object));
    std::iter::once(triple.subject).chain(counts.then_some(triple.object))
}

/// For each wanted name, the named document that says most about it. For a blank node, the document that has it.
fn homes(terms: &Terms, documents: &Documents, wanted: &FxHashSet<Id>) -> FxHashMap<Id, usize> {
    let mut best = FxHashMap::<Id, (usize, usize)>::default();
    for (position, document) in documents.iter().enumerate() {
        let mut counts = FxHashMap::<Id, usize>::default();
        for triple in &document.content.triples {
            if wanted.contains(&triple.subject) && (!document.is_import || terms.is_blank(triple.subject)) {
                *counts.entry(triple.subject).or_default() += 1;
            }
            if terms.is_blank(triple.object) && wanted.contains(&triple.object) {
                counts.entry(triple.object).or_insert(1);
            }
        }
        for (id, count) in counts {
            let entry = best.entry(id).or_default();
            if count > entry.0 {
                *entry = (count, position);
            }
        }
    }
    best.into_iter().map(|(id, (_, position))| (id, position)).collect()
}

/// The added quads, grouped by the blank nodes that they share.
struct Groups(petgraph::unionfind::UnionFind<usize>);

impl Groups {
    fn new(terms: &Terms, quads: &[Quad]) -> Self {
        let mut sets = petgraph::unionfind::UnionFind::new(quads.len());
        let mut first_use = FxHashMap::default();
        for (position, quad) in quads.iter().enumerate() {
            for blank in ends(terms, quad).filter(|&id| terms.is_blank(id)) {
                sets.union(position, *first_use.entry(blank).or_insert(position));
            }
        }
        Self(sets)
    }

    fn of(&self, position: usize) -> usize {
        self.0.find(position)
    }
}
