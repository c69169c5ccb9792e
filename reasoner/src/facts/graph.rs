use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::id::{Id, Triple};
use super::id_map::IdMap;

/// A subject with no more rows than this is searched along its chain, whose rows mostly lie side by side in memory.
const SHORT_CHAIN: u32 = 12;

/// A set of triples, indexed by subject, predicate and object.
///
/// Each triple has a row, numbered in the order of first insertion. A removed triple keeps its row and gets it back
/// when inserted again, so callers can keep tables by row. Every change takes constant time.
#[derive(Debug, Clone, Default)]
pub struct Graph {
    rows: Vec<Row>,
    live: Vec<bool>,
    len: usize,
    /// The rows of the subjects that have more than [`SHORT_CHAIN`].
    lookup: HashTable<u32>,
    chains: [IdMap<Chain>; 3],
}

#[derive(Debug, Clone, Copy)]
struct Row {
    triple: Triple,
    /// For each position, one more than the previous row with the same term there.
    previous: [u32; 3],
}

#[derive(Debug, Clone, Copy, Default)]
struct Chain {
    /// One more than the newest row.
    newest: u32,
    len: u32,
}

fn hash(triple: Triple) -> u64 {
    FxBuildHasher.hash_one((u64::from(triple.subject.0) << 32 | u64::from(triple.object.0), triple.predicate.0))
}

#[inline]
fn of_subject(rows: &[Row], chain: Chain) -> impl Iterator<Item = usize> {
    let row = |link: u32| (link as usize).checked_sub(1);
    std::iter::successors(row(chain.newest), move |&newer| row(rows[newer].previous[0]))
}

impl Graph {
    /// Makes room for more triples.
    pub fn reserve(&mut self, additional: usize) {
        self.rows.reserve(additional);
        self.live.reserve(additional);
    }

    /// The number of triples.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no triples.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The row of a triple that is or once was in the graph.
    #[inline]
    pub fn row(&self, triple: Triple) -> Option<usize> {
        let chain = self.chains[0].get(triple.subject);
        if chain.len <= SHORT_CHAIN {
            return of_subject(&self.rows, chain).find(|&row| self.rows[row].triple == triple);
        }
        self.lookup.find(hash(triple), |&row| self.rows[row as usize].triple == triple).map(|&row| row as usize)
    }

    /// The triple in a row, unless it was removed.
    pub fn at(&self, row: usize) -> Option<Triple> {
        self.live.get(row)?.then(|| self.rows[row].triple)
    }

    /// Whether the triple is in the graph.
    #[inline]
    pub fn contains(&self, triple: Triple) -> bool {
        self.row(triple).is_some_and(|row| self.live[row])
    }

    /// Adds a triple, and tells whether it was absent.
    pub fn insert(&mut self, triple: Triple) -> bool {
        self.insert_row(triple).1
    }

    /// Adds a triple, and gives its row and whether it was absent.
    pub fn insert_row(&mut self, triple: Triple) -> (usize, bool) {
        let row = self.row(triple).unwrap_or_else(|| self.add_row(triple));
        let absent = !std::mem::replace(&mut self.live[row], true);
        self.len += usize::from(absent);
        (row, absent)
    }

    /// Removes a triple, and tells whether it was present.
    pub fn remove(&mut self, triple: Triple) -> bool {
        let present = self.row(triple).is_some_and(|row| std::mem::take(&mut self.live[row]));
        self.len -= usize::from(present);
        present
    }

    /// All triples, by row.
    pub fn iter(&self) -> impl Iterator<Item = Triple> + '_ {
        self.rows.iter().zip(&self.live).filter(|(_, live)| **live).map(|(row, _)| row.triple)
    }

    /// An upper bound on the number of matches, in constant time.
    pub fn estimate(&self, subject: Option<Id>, predicate: Option<Id>, object: Option<Id>) -> usize {
        self.shortest_chain([subject, predicate, object]).map_or(self.len, |(_, chain)| chain.len as usize)
    }

    /// The triples that fit a pattern, newest first.
    pub fn matching(
        &self,
        subject: Option<Id>,
        predicate: Option<Id>,
        object: Option<Id>,
    ) -> impl Iterator<Item = Triple> + '_ {
        let (position, mut next, floor) = match (subject, predicate, object) {
            (Some(subject), Some(predicate), Some(object)) => {
                self.row(Triple::new(subject, predicate, object)).map_or((None, 0, 0), |row| (None, row + 1, row))
            }
            _ => match self.shortest_chain([subject, predicate, object]) {
                Some((position, chain)) => (Some(position), chain.newest as usize, 0),
                None => (None, self.rows.len(), 0),
            },
        };
        std::iter::from_fn(move || {
            while next > floor {
                let at = next - 1;
                let Row { triple, previous } = self.rows[at];
                next = position.map_or(at, |position| previous[position] as usize);
                if subject.is_none_or(|id| id == triple.subject)
                    && predicate.is_none_or(|id| id == triple.predicate)
                    && object.is_none_or(|id| id == triple.object)
                    && self.live[at]
                {
                    return Some(triple);
                }
            }
            None
        })
    }

    /// The objects of a subject and predicate, newest first.
    pub fn objects(&self, subject: Id, predicate: Id) -> impl Iterator<Item = Id> + '_ {
        self.matching(Some(subject), Some(predicate), None).map(|triple| triple.object)
    }

    /// The subjects of a predicate and object, newest first.
    pub fn subjects(&self, predicate: Id, object: Id) -> impl Iterator<Item = Id> + '_ {
        self.matching(None, Some(predicate), Some(object)).map(|triple| triple.subject)
    }

    fn add_row(&mut self, triple: Triple) -> usize {
        let row = self.rows.len();
        let terms = [triple.subject, triple.predicate, triple.object];
        let previous = std::array::from_fn(|position| {
            let chain = self.chains[position].entry(terms[position]);
            chain.len += 1;
            std::mem::replace(&mut chain.newest, row as u32 + 1)
        });
        self.rows.push(Row { triple, previous });
        self.live.push(false);
        let rows = &self.rows;
        let chain = self.chains[0].get(triple.subject);
        if chain.len > SHORT_CHAIN {
            let unlisted = if chain.len == SHORT_CHAIN + 1 { chain.len as usize } else { 1 };
            for row in of_subject(rows, chain).take(unlisted) {
                self.lookup.insert_unique(hash(rows[row].triple), row as u32, |&row| hash(rows[row as usize].triple));
            }
        }
        row
    }

    fn shortest_chain(&self, pattern: [Option<Id>; 3]) -> Option<(usize, Chain)> {
        let chains = (0..3).filter_map(|position| Some((position, self.chains[position].get(pattern[position]?))));
        chains.min_by_key(|(_, chain)| chain.len)
    }
}

impl Extend<Triple> for Graph {
    fn extend<I: IntoIterator<Item = Triple>>(&mut self, triples: I) {
        let triples = triples.into_iter();
        self.reserve(triples.size_hint().0);
        for triple in triples {
            self.insert(triple);
        }
    }
}

impl FromIterator<Triple> for Graph {
    fn from_iter<I: IntoIterator<Item = Triple>>(triples: I) -> Self {
        let mut graph = Self::default();
        graph.extend(triples);
        graph
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn behaves_like_a_set_under_random_changes() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut graph = Graph::default();
        let mut set = BTreeSet::new();
        for _ in 0..2000 {
            let mut id = || Id(random.u32(0..5) * 200);
            let triple = Triple::new(id(), id(), id());
            if random.bool() {
                assert_eq!(graph.insert(triple), set.insert(triple));
            } else {
                assert_eq!(graph.remove(triple), set.remove(&triple));
            }
            let [s, p, o] = [triple.subject, triple.predicate, triple.object].map(|id| random.bool().then_some(id));
            let fits = |t: &Triple| {
                (s.unwrap_or(t.subject), p.unwrap_or(t.predicate), o.unwrap_or(t.object))
                    == (t.subject, t.predicate, t.object)
            };
            let mut found: Vec<_> = graph.matching(s, p, o).collect();
            found.sort();
            assert_eq!(found, set.iter().copied().filter(fits).collect::<Vec<_>>());
            assert_eq!(graph.len(), set.len());
        }
    }
}
