//! Compares sets of quads across dictionaries, whatever their blank nodes are called.

use std::hash::{DefaultHasher, Hash, Hasher};

use rustc_hash::FxHashMap;

use crate::store::{Id, IdMap, Quad, Terms};

/// Blank nodes are told apart by what lies within this many triples of them.
const ROUNDS: usize = 16;

/// One hash for each quad, sorted. Isomorphic sets have the same digest, and others as good as never.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct Digest(Vec<u64>);

fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

impl Digest {
    pub(crate) fn of(terms: &Terms, quads: impl Iterator<Item = Quad>) -> Self {
        let ids = |quad: &Quad| {
            [Some(quad.triple.subject), Some(quad.triple.predicate), Some(quad.triple.object), quad.graph]
                .into_iter()
                .flatten()
        };
        let mut colours = IdMap::<u64>::default();
        let mut hashes = Vec::new();
        let mut with_blanks = Vec::new();
        let colour_of = |colours: &IdMap<u64>, quad: &Quad| {
            ids(quad)
                .fold(0u64, |mixed, id| (mixed.rotate_left(23) ^ colours.get(id)).wrapping_mul(0x9E37_79B9_7F4A_7C15))
        };
        for quad in quads {
            let mut has_blank = false;
            for id in ids(&quad) {
                has_blank |= terms.is_blank(id);
                if colours.get(id) == 0 {
                    *colours.entry(id) = if terms.is_blank(id) { 1 } else { hash(terms.get(id)) };
                }
            }
            if has_blank { with_blanks.push(quad) } else { hashes.push(colour_of(&colours, &quad)) }
        }
        hashes.sort_unstable();
        hashes.dedup();
        with_blanks.sort_unstable();
        with_blanks.dedup();
        let mut classes = 0;
        for _ in 0..ROUNDS {
            let mut next = FxHashMap::<Id, u64>::default();
            for quad in &with_blanks {
                let colour = colour_of(&colours, quad);
                for (position, id) in ids(quad).enumerate().filter(|&(_, id)| terms.is_blank(id)) {
                    let sum = next.entry(id).or_default();
                    *sum = sum.wrapping_add(hash((position, colour)));
                }
            }
            for (&id, &colour) in &next {
                *colours.entry(id) = colour;
            }
            let distinct = next.into_values().collect::<rustc_hash::FxHashSet<_>>().len();
            if std::mem::replace(&mut classes, distinct) == distinct {
                break;
            }
        }
        hashes.extend(with_blanks.iter().map(|quad| colour_of(&colours, quad)));
        hashes.sort_unstable();
        Self(hashes)
    }
}
