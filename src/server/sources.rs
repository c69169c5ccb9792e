//! The source files of a store, brought to say what the store now holds.
//!
//! A store keeps no text, so its files are read again. Their blank nodes may have other labels than the store's, and are
//! matched by the structures that they form. A structure that has changed is replaced whole.

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use crate::api::KnowledgeBase;
use crate::store::{Edit, Id, Quad, Terms, Triple};
use crate::syntax::digest::Digest;

/// Changes `files` so that it holds what `served` does.
pub(super) fn catch_up(files: &mut KnowledgeBase, served: &KnowledgeBase) {
    let (ground, structures) = split(files);
    let (served_ground, served_structures) = split(served);
    let terms = files.terms();
    let mut edit = Edit::default();
    for quad in ground {
        if !translated(quad, |id| served.terms().find(terms.get(id))).is_some_and(|it| served.dataset().contains(it)) {
            edit.remove.push(quad);
        }
    }
    let mut unmatched = FxHashMap::<Digest, Vec<Vec<Quad>>>::default();
    for structure in structures {
        unmatched.entry(Digest::of(terms, structure.iter().copied())).or_default().push(structure);
    }
    let mut missing = served_ground;
    for structure in served_structures {
        let digest = Digest::of(served.terms(), structure.iter().copied());
        if unmatched.get_mut(&digest).and_then(Vec::pop).is_none() {
            missing.extend(structure);
        }
    }
    edit.remove.extend(unmatched.into_values().flatten().flatten());
    let mut fresh = FxHashMap::default();
    let mut own_id = |id: Id| match served.terms().is_blank(id) {
        true => Some(*fresh.entry(id).or_insert_with(|| terms.fresh_blank())),
        false => Some(terms.intern(served.terms().as_typed(id))),
    };
    let added = missing.into_iter().filter_map(|quad| translated(quad, &mut own_id));
    edit.add.extend(added.filter(|&quad| !files.dataset().contains(quad)));
    files.inner.apply_advancing(edit, &[]);
}

fn translated(Quad { triple, graph }: Quad, mut id: impl FnMut(Id) -> Option<Id>) -> Option<Quad> {
    let triple = Triple::new(id(triple.subject)?, id(triple.predicate)?, id(triple.object)?);
    Some(Quad { triple, graph: graph.map_or(Some(None), |name| id(name).map(Some))? })
}

fn blank_nodes(terms: &Terms, quad: Quad) -> impl Iterator<Item = Id> {
    let ids = [Some(quad.triple.subject), Some(quad.triple.object), quad.graph];
    ids.into_iter().flatten().filter(|&id| terms.is_blank(id))
}

/// The quads with no blank node, and the others in the groups that blank nodes join.
fn split(base: &KnowledgeBase) -> (Vec<Quad>, Vec<Vec<Quad>>) {
    let (ground, anonymous): (Vec<Quad>, Vec<Quad>) =
        base.dataset().quads().partition(|&quad| blank_nodes(base.terms(), quad).next().is_none());
    let mut groups = UnionFind::new(anonymous.len());
    let mut first_with = FxHashMap::default();
    for (position, &quad) in anonymous.iter().enumerate() {
        for node in blank_nodes(base.terms(), quad) {
            groups.union(position, *first_with.entry(node).or_insert(position));
        }
    }
    let mut structures = vec![Vec::new(); anonymous.len()];
    for (group, quad) in groups.into_labeling().into_iter().zip(anonymous) {
        structures[group].push(quad);
    }
    structures.retain(|structure| !structure.is_empty());
    (ground, structures)
}
