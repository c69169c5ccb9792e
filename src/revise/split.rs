//! Cutting evidence into parts that share no removable assertion.

use std::collections::BTreeMap;

use owlrev_reasoner::sets::keep_minimal;
use petgraph::unionfind::UnionFind;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::evidence::{Evidence, Family, OpenGoal, Reason};
use super::problem::{Item, ProblemShape, Set, Traits, Unlisted, union};
use crate::store::vocab::NIL;
use crate::store::{Graph, Triple};

/// A part, with what it takes to read its solutions back.
#[derive(Default)]
pub(super) struct Part {
    pub(super) shape: ProblemShape,
    /// The assertion of each item, sorted.
    pub(super) triples: SmallVec<[Triple; 2]>,
    /// The reason behind each set of `shape.to_hit`.
    pub(super) reasons: [Vec<Reason>; 2],
    /// The fact of each revival.
    pub(super) revivable: Vec<Triple>,
    pub(super) unlisted: Option<Box<Unlisted>>,
}

/// A reason with the rows of its removable assertions, sorted.
struct Numbered(Set, Reason);

impl AsRef<[Item]> for Numbered {
    fn as_ref(&self) -> &[Item] {
        &self.0
    }
}

pub(super) struct Splitter<'a> {
    is_protected: &'a dyn Fn(Triple) -> bool,
    /// The removable assertions. Their rows number them.
    removable: Graph,
    joined: UnionFind<u32>,
    /// The row that stands for each list of assertions that oracles search, by its address.
    searched: FxHashMap<*const Triple, u32>,
}

impl<'a> Splitter<'a> {
    pub(super) fn new(is_protected: &'a dyn Fn(Triple) -> bool) -> Self {
        Self {
            is_protected,
            removable: Graph::default(),
            joined: UnionFind::new_empty(),
            searched: FxHashMap::default(),
        }
    }

    /// `together` lists assertions that belong in one part with all conflicts, if there must be such a part.
    pub(super) fn split(
        mut self,
        evidence: Evidence,
        together: Option<&Graph>,
        traits: impl Fn(Triple) -> Traits,
    ) -> Vec<Part> {
        let Evidence { deletions, conflicts, revivals } = evidence;
        let steps = [self.number(deletions), self.number(conflicts)];
        if let Some(together) = together {
            let (sets, open) = &steps[1];
            let conflicts: Vec<u32> = sets.iter().map(|set| set.0).chain(open.iter().map(|goal| goal.0)).collect();
            let rows: Vec<u32> = together.iter().map(|triple| self.row(triple)).chain(conflicts).collect();
            self.join(&rows);
        }
        let revivals = self.group_revivals(revivals);

        let mut number_of = vec![usize::MAX; self.joined.len()];
        let mut parts: Vec<Part> = Vec::new();
        let roots = self.joined.into_labeling();
        let mut part_of = |parts: &mut Vec<Part>, row: u32| {
            let number = &mut number_of[roots[row as usize] as usize];
            if *number == usize::MAX {
                *number = parts.len();
                parts.push(Part::default());
            }
            *number
        };
        let mut rows: Vec<(Triple, u32)> =
            (0..roots.len()).filter_map(|row| Some((self.removable.at(row)?, row as u32))).collect();
        rows.sort_unstable();
        let mut item_of = vec![0; roots.len()];
        for (triple, row) in rows {
            let number = part_of(&mut parts, row);
            let part = &mut parts[number];
            item_of[row as usize] = part.triples.len() as Item;
            part.triples.push(triple);
            part.shape.items.push(traits(triple));
        }
        let renumber = |rows: &Set| union([rows.iter().map(|&row| item_of[row as usize])]);
        for (step, (sets, open)) in steps.into_iter().enumerate() {
            for (anchor, Numbered(rows, reason)) in sets {
                let number = part_of(&mut parts, anchor);
                parts[number].shape.to_hit[step].push(renumber(&rows));
                parts[number].reasons[step].push(reason);
            }
            for (anchor, goal) in open {
                let number = part_of(&mut parts, anchor);
                parts[number].unlisted().to_hit[step].push(goal);
            }
        }
        for (fact, Revival { anchor, sets, open }) in revivals {
            let number = part_of(&mut parts, anchor);
            let part = &mut parts[number];
            let position = part.revivable.len();
            part.revivable.push(fact);
            part.shape.revivals.push(sets.iter().map(renumber).collect());
            for goal in open {
                part.unlisted().revivals.push((position, goal));
            }
        }
        parts
    }

    /// Each minimal set and open goal, with a row of its part.
    #[expect(clippy::type_complexity, reason = "it is taken apart at once")]
    fn number(&mut self, Family { reasons, open }: Family) -> (Vec<(u32, Numbered)>, Vec<(u32, OpenGoal)>) {
        let mut scratch = Graph::default();
        let is_removable = |triple: &Triple| !(self.is_protected)(*triple);
        let mut sets: Vec<Numbered> = reasons
            .into_iter()
            .map(|reason| {
                let rows = reason
                    .assertions
                    .iter()
                    .copied()
                    .filter(is_removable)
                    .map(|triple| scratch.insert_row(triple).0 as u32);
                Numbered(union([rows]), reason)
            })
            .collect();
        // Only the minimal sets tie assertions together.
        keep_minimal(&mut sets);
        let anchored = sets.into_iter().map(|Numbered(rows, reason)| {
            let rows: Set =
                rows.iter().filter_map(|&row| scratch.at(row as usize)).map(|triple| self.row(triple)).collect();
            (self.join(&rows), Numbered(rows, reason))
        });
        (anchored.collect(), open.into_iter().map(|goal| (self.anchor(&goal), goal)).collect())
    }

    /// An assertion that neither step can remove is as good as protected here.
    fn group_revivals(&mut self, Family { reasons, open }: Family) -> BTreeMap<Triple, Revival> {
        let mut revivals = BTreeMap::<Triple, Revival>::new();
        let open: Vec<_> = open.into_iter().map(|goal| (self.anchor(&goal), goal)).collect();
        for Reason { assertions, fact } in reasons {
            let rows = assertions.iter().filter_map(|&triple| Some(self.removable.row(triple)? as u32));
            if let Some(fact) = fact {
                revivals.entry(fact).or_default().sets.push(union([rows.clone()]));
            }
        }
        let mut anchors = FxHashMap::default();
        for (anchor, goal) in open {
            if let Some(fact) = goal.fact {
                anchors.insert(fact, anchor);
                revivals.entry(fact).or_default().open.push(goal);
            }
        }
        for (fact, revival) in &mut revivals {
            keep_minimal(&mut revival.sets);
            let rows: FxHashSet<u32> = revival.sets.iter().flatten().chain(anchors.get(fact)).copied().collect();
            revival.anchor = self.join(&Vec::from_iter(rows));
        }
        revivals
    }

    fn anchor(&mut self, goal: &OpenGoal) -> u32 {
        let assertions = goal.oracle.assertions();
        if let Some(&anchor) = self.searched.get(&assertions.as_ptr()) {
            return anchor;
        }
        let is_protected = self.is_protected;
        let rows: Vec<u32> =
            assertions.iter().filter(|&&triple| !is_protected(triple)).map(|&triple| self.row(triple)).collect();
        let anchor = self.join(&rows);
        self.searched.insert(assertions.as_ptr(), anchor);
        anchor
    }

    fn row(&mut self, triple: Triple) -> u32 {
        let (row, _) = self.removable.insert_row(triple);
        if row == self.joined.len() {
            self.joined.new_set();
        }
        row as u32
    }

    /// Puts rows into one part and gives one of them. What has no rows goes with a row that holds no assertion.
    fn join(&mut self, rows: &[u32]) -> u32 {
        let Some((&first, rest)) = rows.split_first() else {
            let placeholder = Triple::new(NIL, NIL, NIL);
            let row = self.row(placeholder);
            self.removable.remove(placeholder);
            return row;
        };
        for &row in rest {
            self.joined.union(first, row);
        }
        first
    }
}

#[derive(Default)]
struct Revival {
    anchor: u32,
    sets: Vec<Set>,
    open: Vec<OpenGoal>,
}

impl Part {
    fn unlisted(&mut self) -> &mut Unlisted {
        self.unlisted
            .get_or_insert_with(|| Box::new(Unlisted { triples: self.triples.to_vec(), ..Unlisted::default() }))
    }
}
