//! Gathering the choices and facts that depend on each other, so that the others need not be multiplied out.

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::revision::{Change, Choice};
use crate::store::Triple;

/// Choices, by position, with the facts whose fate they decide.
#[derive(Debug, Default)]
pub(crate) struct Bundle {
    pub(crate) choices: Vec<usize>,
    pub(crate) facts: Vec<Triple>,
}

/// Has a node for each choice, and then one for each fact.
pub(crate) struct Bundler<'a> {
    choices: usize,
    facts: &'a [Triple],
    node_of: FxHashMap<Triple, usize>,
    joined: UnionFind<usize>,
}

impl<'a> Bundler<'a> {
    pub(crate) fn new(choices: &[Choice], facts: &'a [Triple]) -> Self {
        let mut joined = UnionFind::new(choices.len() + facts.len());
        let mut node_of: FxHashMap<Triple, usize> = facts.iter().copied().zip(choices.len()..).collect();
        for (node, choice) in choices.iter().enumerate() {
            for triple in choice.disputed().triples() {
                joined.union(node, *node_of.entry(triple).or_insert(node));
            }
        }
        Self { choices: choices.len(), facts, node_of, joined }
    }

    /// Ties together those of the triples that are disputed or among the facts, and gives one of them.
    pub(crate) fn join(&mut self, triples: impl IntoIterator<Item = Triple>) -> Option<Triple> {
        let mut known = triples.into_iter().filter_map(|triple| Some((triple, *self.node_of.get(&triple)?)));
        let (first, anchor) = known.next()?;
        for (_, node) in known {
            self.joined.union(anchor, node);
        }
        Some(first)
    }

    /// The first bundle has no choice, and holds the facts that depend on none.
    pub(crate) fn finish(self) -> Vec<Bundle> {
        let roots = self.joined.into_labeling();
        let mut bundles = vec![Bundle::default()];
        let mut bundle_of = vec![0; roots.len()];
        for (choice, &root) in roots[..self.choices].iter().enumerate() {
            if bundle_of[root] == 0 {
                bundle_of[root] = bundles.len();
                bundles.push(Bundle::default());
            }
            bundles[bundle_of[root]].choices.push(choice);
        }
        for (&fact, &root) in self.facts.iter().zip(&roots[self.choices..]) {
            bundles[bundle_of[root]].facts.push(fact);
        }
        bundles
    }
}

impl Choice {
    /// The disputed triples that the knowledge base lacks after the option at this position.
    pub(crate) fn absent_with(&self, position: usize) -> Vec<Triple> {
        let change = &self.options[position].change;
        let added = self.options.iter().flat_map(|option| &option.change.add);
        let left_out = added.filter(|triple| !change.add.contains(triple));
        change.remove.iter().chain(left_out).copied().collect()
    }
}

impl Change {
    /// With all that some option removes. No outcome entails less.
    pub(crate) fn at_worst(&self, choices: &[Choice]) -> Self {
        let mut worst = self.clone();
        worst.remove.extend(choices.iter().flat_map(|choice| choice.disputed().remove));
        worst
    }

    /// With all that some option adds. No outcome entails more.
    pub(crate) fn at_best(&self, choices: &[Choice]) -> Self {
        let mut best = self.clone();
        best.add.extend(choices.iter().flat_map(|choice| choice.disputed().add));
        best
    }
}
