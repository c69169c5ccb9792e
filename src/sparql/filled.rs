//! The facts that an operation deletes and inserts.

use rustc_hash::FxHashSet;

use crate::store::{Id, Quad, Triple};

/// The templates of one operation, filled with each solution in turn.
#[derive(Debug, Clone, Default)]
pub(crate) struct Filled {
    pub(crate) delete: Vec<Triple>,
    pub(crate) insert: Vec<Triple>,
    /// The graph of each triple above. They stop at the last one that is named.
    delete_graphs: Vec<Option<Id>>,
    insert_graphs: Vec<Option<Id>>,
    /// Where the triples of each solution end.
    ends: Vec<(usize, usize)>,
    /// How many solutions delete something and lose a triple of INSERT, and why the first one loses it.
    half_applied: Option<(usize, String)>,
}

impl Filled {
    /// What each solution deletes and inserts.
    pub(crate) fn solutions(&self) -> impl Iterator<Item = (&[Triple], &[Triple])> {
        let starts = std::iter::once(&(0, 0)).chain(&self.ends);
        starts.zip(&self.ends).map(|(start, end)| (&self.delete[start.0..end.0], &self.insert[start.1..end.1]))
    }

    pub(crate) fn deleted(&self) -> Vec<Triple> {
        distinct(&self.delete)
    }

    pub(crate) fn inserted(&self) -> Vec<Triple> {
        distinct(&self.insert)
    }

    pub(crate) fn deleted_quads(&self) -> impl Iterator<Item = Quad> {
        quads(&self.delete, &self.delete_graphs)
    }

    pub(crate) fn inserted_quads(&self) -> impl Iterator<Item = Quad> {
        quads(&self.insert, &self.insert_graphs)
    }

    pub(crate) fn deletes_from_named_graphs(&self) -> bool {
        !self.delete_graphs.is_empty()
    }

    pub(crate) fn inserts_into_named_graphs(&self) -> bool {
        !self.insert_graphs.is_empty()
    }

    /// A warning if a value may be deleted without its replacement.
    pub(crate) fn skipped_insertions(&self) -> Option<String> {
        let (count, cause) = self.half_applied.as_ref()?;
        let solutions = if *count == 1 { "1 solution".to_owned() } else { format!("{count} solutions") };
        Some(format!("for {solutions} DELETE applies while a triple of INSERT is skipped, because {cause}"))
    }

    pub(super) fn note_skipped_insertion(&mut self, cause: impl FnOnce() -> String) {
        self.half_applied.get_or_insert_with(|| (0, cause())).0 += 1;
    }

    pub(super) fn push_deleted(&mut self, quad: Quad) {
        push(&mut self.delete, &mut self.delete_graphs, quad);
    }

    pub(super) fn push_inserted(&mut self, quad: Quad) {
        push(&mut self.insert, &mut self.insert_graphs, quad);
    }

    pub(super) fn end_solution(&mut self) {
        self.ends.push((self.delete.len(), self.insert.len()));
    }
}

fn distinct(triples: &[Triple]) -> Vec<Triple> {
    let mut seen = FxHashSet::with_capacity_and_hasher(triples.len(), rustc_hash::FxBuildHasher);
    triples.iter().copied().filter(|&triple| seen.insert(triple)).collect()
}

fn quads(triples: &[Triple], graphs: &[Option<Id>]) -> impl Iterator<Item = Quad> {
    triples.iter().enumerate().map(|(at, &triple)| Quad { triple, graph: graphs.get(at).copied().flatten() })
}

fn push(triples: &mut Vec<Triple>, graphs: &mut Vec<Option<Id>>, quad: Quad) {
    if quad.graph.is_some() {
        graphs.resize(triples.len(), None);
        graphs.push(quad.graph);
    }
    triples.push(quad.triple);
}
