//! The triples of one text, and where in the text they stand.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::store::{Id, IdMap, Prefixes, Quad, Triple, vocab};
use crate::syntax::iri::Base;

/// How the warning about something odd but harmless ends.
pub(crate) const KEPT: &str = "it is kept as written, like any others of its kind";

/// A Turtle statement, a child of the root element, or an axiom: text that can be cut out by itself.
#[derive(Debug, Clone)]
pub(crate) struct Block {
    pub(crate) span: Range<usize>,
    /// Where its triples end in [`Content::triples`]. They start where those of the block before end.
    pub(super) triples_end: u32,
    /// What it is about, and so where more about that belongs.
    pub(crate) subject: Id,
}

/// A declaration of a prefix, or of the base, that holds from an offset on.
#[derive(Debug, Clone)]
pub(crate) enum Directive {
    Prefix(String, String),
    Base(Base),
}

/// All that was read from one text.
#[derive(Debug, Default)]
pub(crate) struct Content {
    /// In the order of the text, repeats included.
    pub(crate) triples: Vec<Triple>,
    /// Each position in `triples` where the graph changes.
    pub(super) graphs: Vec<(usize, Option<Id>)>,
    pub(crate) blocks: Vec<Block>,
    /// Each graph of TriG that stands in braces, from its name on.
    pub(crate) braced: Vec<Range<usize>>,
    /// The label in the text of each blank node that has one.
    pub(crate) labels: FxHashMap<Id, Box<str>>,
    pub(crate) directives: Vec<(usize, Directive)>,
    pub(crate) prefixes: Prefixes,
    pub(crate) hints: Vec<Triple>,
    /// Where new blocks can go at the latest, if the text has such a place.
    pub(crate) end: Option<usize>,
    pub(crate) has_comments: bool,
    /// Each with its offset.
    pub(crate) warnings: Vec<(usize, String)>,
    /// The kinds of oddity that have had their warning.
    oddities: Vec<&'static str>,
    /// Whether some IRI depends on where the file is.
    pub(crate) uses_location: bool,
}

impl Content {
    /// Warns of the first oddity of each kind.
    pub(crate) fn warn_once(&mut self, kind: &'static str, offset: usize, message: String) {
        if !self.oddities.contains(&kind) {
            self.oddities.push(kind);
            self.warnings.push((offset, message));
        }
    }

    pub(crate) fn quads(&self) -> impl Iterator<Item = Quad> + '_ {
        let mut changes = self.graphs.iter().peekable();
        let mut graph = None;
        self.triples.iter().enumerate().map(move |(position, &triple)| {
            if let Some(&(_, next)) = changes.next_if(|&&(from, _)| from == position) {
                graph = next;
            }
            Quad { triple, graph }
        })
    }

    /// The positions in `triples` of those of a block.
    pub(crate) fn positions_of(&self, block: usize) -> Range<usize> {
        let start = block.checked_sub(1).map_or(0, |before| self.blocks[before].triples_end);
        start as usize..self.blocks[block].triples_end as usize
    }

    pub(crate) fn triples_of(&self, block: usize) -> &[Triple] {
        &self.triples[self.positions_of(block)]
    }

    /// The graph that all triples of a block are in.
    pub(crate) fn graph_of(&self, block: usize) -> Option<Id> {
        let start = self.positions_of(block).start;
        let changes = self.graphs.partition_point(|&(from, _)| from <= start);
        self.graphs[..changes].last()?.1
    }

    pub(crate) fn quads_of(&self, block: usize) -> impl Iterator<Item = Quad> + '_ {
        let graph = self.graph_of(block);
        self.triples_of(block).iter().map(move |&triple| Quad { triple, graph })
    }

    /// For each position, whether its quad is one of these.
    ///
    /// They are filed by subject. Ids follow the order of the text, so this walks memory in order, as hashing would not.
    pub(crate) fn positions_among(&self, quads: &[Quad]) -> Vec<bool> {
        let mut sorted = quads.to_vec();
        sorted.sort_unstable();
        let mut of_subject = IdMap::<(usize, usize)>::default();
        let mut start = 0;
        for alike in sorted.chunk_by(|one, other| one.triple.subject == other.triple.subject) {
            *of_subject.entry(alike[0].triple.subject) = (start, start + alike.len());
            start += alike.len();
        }
        let is_among = |quad: Quad| {
            let (start, end) = of_subject.get(quad.triple.subject);
            sorted[start..end].binary_search(&quad).is_ok()
        };
        self.quads().map(is_among).collect()
    }

    /// The block of the triple at a position.
    pub(crate) fn block_at(&self, position: usize) -> usize {
        self.blocks.partition_point(|block| block.triples_end as usize <= position)
    }

    /// The blocks that start within a part of the text.
    pub(crate) fn blocks_in(&self, span: &Range<usize>) -> Range<usize> {
        let before = |offset| self.blocks.partition_point(|block| block.span.start < offset);
        before(span.start)..before(span.end)
    }

    /// Its ontology IRIs and version IRIs.
    ///
    /// OWL 1 files also give the type `owl:Ontology` to what they import, and say no more of it. Those do not count.
    pub(crate) fn ontologies(&self) -> Vec<Id> {
        let mut typed = Vec::new();
        let mut versions = Vec::new();
        let mut imported = FxHashSet::default();
        for &Triple { subject, predicate, object } in &self.triples {
            match (predicate, object) {
                (vocab::TYPE, vocab::ONTOLOGY) => typed.push(subject),
                (vocab::VERSION_IRI, _) => versions.push(object),
                (
                    vocab::IMPORTS | vocab::PRIOR_VERSION | vocab::BACKWARD_COMPATIBLE_WITH | vocab::INCOMPATIBLE_WITH,
                    _,
                ) => {
                    imported.insert(object);
                }
                _ => {}
            }
        }
        if typed.iter().any(|id| imported.contains(id)) {
            for triple in self.triples.iter().filter(|triple| triple.predicate != vocab::TYPE) {
                imported.remove(&triple.subject);
            }
        }
        typed.into_iter().filter(|id| !imported.contains(id)).chain(versions).collect()
    }

    /// Moves the content to another dictionary, given the new id of each old one.
    pub(crate) fn renumber(&mut self, ids: &[Id]) {
        let new = |id: Id| ids[id.index()];
        for triple in self.triples.iter_mut().chain(&mut self.hints) {
            *triple = Triple::new(new(triple.subject), new(triple.predicate), new(triple.object));
        }
        for (_, graph) in &mut self.graphs {
            *graph = graph.map(new);
        }
        for block in &mut self.blocks {
            block.subject = new(block.subject);
        }
        self.labels = self.labels.drain().map(|(id, label)| (new(id), label)).collect();
    }
}
