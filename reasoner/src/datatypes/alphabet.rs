//! Partitions of the characters into blocks that an automaton does not tell apart.

use std::hash::Hash;
use std::ops::Range;

use regex_syntax::hir::ClassUnicode;
use rustc_hash::FxHashMap;

/// One more than the largest code point.
pub(super) const CODE_POINTS: u32 = char::MAX as u32 + 1;
const SURROGATES: Range<u32> = 0xD800..0xE000;

/// Numbers things from zero in the order they are first seen.
pub(super) struct Numbering<T> {
    pub(super) items: Vec<T>,
    numbers: FxHashMap<T, usize>,
}

impl<T: Copy + Eq + Hash> Numbering<T> {
    pub(super) fn starting_with(first: T) -> Self {
        Self { items: vec![first], numbers: [(first, 0)].into_iter().collect() }
    }

    pub(super) fn number(&mut self, item: T) -> usize {
        *self.numbers.entry(item).or_insert_with(|| {
            self.items.push(item);
            self.items.len() - 1
        })
    }
}

#[derive(Debug)]
pub(super) struct Alphabet {
    /// The first code point of each stretch, ascending from zero, and its block.
    stretches: Vec<(u32, usize)>,
    pub(super) blocks: usize,
}

impl Alphabet {
    pub(super) fn undivided() -> Self {
        Self { stretches: vec![(0, 0)], blocks: 1 }
    }

    /// Block 1 is the class and block 0 the rest.
    pub(super) fn split_by(class: &ClassUnicode) -> Self {
        let edges = class.iter().flat_map(|range| [(range.start().into(), 1), (u32::from(range.end()) + 1, 0)]);
        Self { stretches: [(0, 0)].into_iter().chain(edges).collect(), blocks: 2 }
    }

    pub(super) fn block(&self, code_point: u32) -> usize {
        self.stretches[self.stretches.partition_point(|&(start, _)| start <= code_point) - 1].1
    }

    /// The coarsest partition that refines both, and for each of its blocks the two it lies in.
    pub(super) fn refine(&self, other: &Self) -> (Self, Vec<(usize, usize)>) {
        let mut starts: Vec<u32> = self.stretches.iter().chain(&other.stretches).map(|&(start, _)| start).collect();
        starts.sort_unstable();
        starts.dedup();
        let pair = |start| (self.block(start), other.block(start));
        let mut pairs = Numbering::starting_with(pair(0));
        let stretches = starts.into_iter().map(|start| (start, pairs.number(pair(start)))).collect();
        (Self { stretches, blocks: pairs.items.len() }, pairs.items)
    }

    /// The characters below `end` of each block.
    pub(super) fn ranges(&self, end: u32) -> Vec<Vec<Range<u32>>> {
        let mut ranges = vec![Vec::new(); self.blocks];
        for (index, &(start, block)) in self.stretches.iter().enumerate() {
            let stop = self.stretches.get(index + 1).map_or(end, |&(next, _)| next.min(end));
            let parts = [start..stop.min(SURROGATES.start), start.max(SURROGATES.end)..stop];
            ranges[block].extend(parts.into_iter().filter(|part| !part.is_empty()));
        }
        ranges
    }
}
