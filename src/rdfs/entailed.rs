//! What a graph entails, found backwards from each pattern.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::rules::{Rules, typed};
use crate::error::Result;
use crate::sparql::Facts;
use crate::store::vocab::TYPE;
use crate::store::{Graph, Id, Triple};

/// A node with more triples than this has its classes remembered, since a join may ask often.
const HUB: usize = 32;

pub(super) struct Entailed<'a> {
    rules: Rules<'a>,
    graph: &'a Graph,
    is_materialised: bool,
    hubs: RefCell<FxHashMap<Id, Vec<Triple>>>,
}

impl<'a> Entailed<'a> {
    pub(super) fn new(rules: Rules<'a>, graph: &'a Graph, is_materialised: bool) -> Self {
        Self { rules, graph, is_materialised, hubs: RefCell::default() }
    }

    fn types_from(&self, causes: impl Iterator<Item = Triple>, node: Option<Id>) -> Vec<Triple> {
        let effects = causes.flat_map(|cause| self.rules.effects(cause));
        distinct(effects.filter(|it| it.predicate == TYPE && node.is_none_or(|node| node == it.subject)).collect())
    }

    fn types_of(&self, node: Id) -> Vec<Triple> {
        let around = self.graph.matching(Some(node), None, None).chain(self.graph.matching(None, None, Some(node)));
        if self.graph.estimate(Some(node), None, None) + self.graph.estimate(None, None, Some(node)) <= HUB {
            return self.types_from(around, Some(node));
        }
        self.hubs.borrow_mut().entry(node).or_insert_with(|| self.types_from(around, Some(node))).clone()
    }

    fn add_members(&self, class: Id, found: &mut Vec<Triple>) {
        let closed = &self.rules.schema.closed;
        let uses = |properties: &'a [Id]| properties.iter().flat_map(|&it| self.graph.matching(None, Some(it), None));
        let by_class = closed.classes.left_of(class).iter().flat_map(|&sub| self.graph.subjects(TYPE, sub));
        let by_domain = uses(closed.domains.left_of(class)).map(|it| it.subject);
        let by_range =
            uses(closed.ranges.left_of(class)).map(|it| it.object).filter(|&it| !self.rules.terms.is_literal(it));
        found.extend(by_class.chain(by_domain).chain(by_range).map(|node| typed(node, class)));
    }

    fn add_implied(&self, [subject, predicate, object]: [Option<Id>; 3], found: &mut Vec<Triple>) {
        if predicate.is_none_or(|it| it == TYPE) {
            match (subject, object) {
                (Some(node), _) => {
                    found.extend(self.types_of(node).iter().filter(|it| object.is_none_or(|class| class == it.object)))
                }
                (None, Some(class)) => self.add_members(class, found),
                (None, None) => found.extend(self.types_from(self.graph.iter(), None)),
            }
        }
        let properties = &self.rules.schema.closed.properties;
        if let Some(predicate) = predicate {
            let causes =
                properties.left_of(predicate).iter().flat_map(|&sub| self.graph.matching(subject, Some(sub), object));
            found.extend(causes.map(|cause| Triple { predicate, ..cause }));
        } else {
            for cause in self.graph.matching(subject, None, object) {
                found.extend(
                    properties.right_of(cause.predicate).iter().map(|&predicate| Triple { predicate, ..cause }),
                );
            }
        }
    }
}

impl Facts for Entailed<'_> {
    fn matching(&self, subject: Option<Id>, predicate: Option<Id>, object: Option<Id>) -> Result<Vec<Triple>> {
        let mut found: Vec<Triple> = self.graph.matching(subject, predicate, object).collect();
        let stored = found.len();
        found.extend(self.rules.schema.hierarchy_triples(subject, predicate, object));
        if !self.is_materialised {
            self.add_implied([subject, predicate, object], &mut found);
        }
        Ok(if found.len() == stored { found } else { distinct(found) })
    }
}

fn distinct(mut triples: Vec<Triple>) -> Vec<Triple> {
    triples.sort_unstable();
    triples.dedup();
    triples
}
