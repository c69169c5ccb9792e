//! What DL-safe rules have seen of a bound, and the instances of them that have fired.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::overlay::{Lists, Overlay, commit};
use crate::facts::Id;
use crate::matching::Match;
use crate::program::{Fact, HeadAtom, Predicate, SafeRules};

/// A pair of which a predicate holds. An individual stands for itself, and not for its class.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Sighting {
    pub(super) subject: Id,
    pub(super) predicate: Predicate,
    pub(super) object: Id,
}

/// A group of sightings.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum SightingKey {
    From(Id),
    Forwards(Id, Predicate),
    Backwards(Predicate, Id),
    /// Only those of predicates that are scanned.
    All(Predicate),
    /// The paths that may go on from the individual.
    Passing(Id),
}

/// A match of a rule's body.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(super) struct Firing {
    pub(super) rule: u32,
    pub(super) elements: Match<Id>,
}

impl Firing {
    pub(super) fn premises<'a>(&'a self, rules: &'a SafeRules) -> impl Iterator<Item = Sighting> + 'a {
        rules.rules[self.rule as usize].premises().map(|(predicate, subject, object)| Sighting {
            subject: self.elements[subject],
            predicate,
            object: self.elements[object],
        })
    }

    /// A rule that only asks for paths has none.
    pub(super) fn conclusion(&self, rules: &SafeRules) -> Option<Fact> {
        let at = &self.elements;
        Some(match rules.rules[self.rule as usize].head {
            HeadAtom::Member(individual, name) => Fact::Member(at[individual], name),
            HeadAtom::Edge(from, link, to) => Fact::Edge(link, at[from], at[to]),
            HeadAtom::Value(holder, link, value) => Fact::Value(link, at[holder], at[value]),
            HeadAtom::Same(one, other) => Fact::Same(at[one], at[other]),
            HeadAtom::Start(..) => return None,
        })
    }

    fn keys<'a>(&'a self, rules: &'a SafeRules) -> impl Iterator<Item = FiringKey> + 'a {
        self.premises(rules).map(FiringKey::Using).chain(self.conclusion(rules).map(FiringKey::Concluding))
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum FiringKey {
    Using(Sighting),
    Concluding(Fact),
}

/// The individuals under which a conclusion is filed.
fn holders(fact: Fact) -> impl Iterator<Item = Id> {
    let ends = match fact {
        Fact::Member(one, _) | Fact::Edge(_, one, _) | Fact::Value(_, one, _) => [Some(one), None],
        Fact::Same(one, other) => [Some(one), (one != other).then_some(other)],
        _ => [None, None],
    };
    ends.into_iter().flatten()
}

#[derive(Clone, Default)]
pub(super) struct StoredSightings {
    /// Whether each that was ever made still stands.
    stands: Lists<Sighting, bool>,
    /// It keeps those that were erased.
    groups: Lists<SightingKey, Sighting>,
    firings: Lists<FiringKey, Arc<Firing>>,
    concluded: Lists<Id, Fact>,
    literals: Lists<u64, Id>,
}

/// Changes on top of [`StoredSightings`].
#[derive(Clone)]
pub(super) struct Sightings<'a> {
    rules: &'a SafeRules,
    stands: Overlay<'a, Sighting, bool>,
    groups: Overlay<'a, SightingKey, Sighting>,
    firings: Overlay<'a, FiringKey, Arc<Firing>>,
    /// The conclusions of the firings, by the individuals that they describe.
    pub(super) concluded: Overlay<'a, Id, Fact>,
    /// The one literal that stands for each value, by the hash of the value.
    pub(super) literals: Overlay<'a, u64, Id>,
    /// Those whose firings have yet to be dropped.
    erased: Vec<Sighting>,
}

impl<'a> Sightings<'a> {
    pub(super) fn new(rules: &'a SafeRules, base: &'a StoredSightings) -> Self {
        Self {
            rules,
            stands: Overlay::new(&base.stands),
            groups: Overlay::new(&base.groups),
            firings: Overlay::new(&base.firings),
            concluded: Overlay::new(&base.concluded),
            literals: Overlay::new(&base.literals),
            erased: Vec::new(),
        }
    }

    pub(super) fn has(&self, sighting: Sighting) -> bool {
        self.stands.get(sighting) == [true]
    }

    pub(super) fn group(&self, key: SightingKey) -> impl Iterator<Item = Sighting> + '_ {
        self.groups.get(key).iter().copied().filter(|&sighting| self.has(sighting))
    }

    /// Tells whether it is new.
    pub(super) fn add(&mut self, sighting: Sighting) -> bool {
        if self.has(sighting) {
            return false;
        }
        if self.stands.get_mut(sighting).pop().is_none() {
            let Sighting { subject, predicate, object } = sighting;
            let keys = match predicate {
                Predicate::State(_) => &[SightingKey::Passing(object)][..],
                Predicate::Member(_) => &[],
                _ => &[SightingKey::Forwards(subject, predicate), SightingKey::Backwards(predicate, object)],
            };
            let all = self.rules.scanned.contains(&predicate).then_some(SightingKey::All(predicate));
            for key in keys.iter().copied().chain(all).chain([SightingKey::From(subject)]) {
                self.groups.get_mut(key).push(sighting);
            }
        }
        self.stands.get_mut(sighting).push(true);
        true
    }

    pub(super) fn erase(&mut self, sighting: Sighting) {
        if self.has(sighting) {
            self.stands.get_mut(sighting)[0] = false;
            self.erased.push(sighting);
        }
    }

    pub(super) fn reasons(&self, fact: Fact) -> &[Arc<Firing>] {
        self.firings.get(FiringKey::Concluding(fact))
    }

    /// Gives its conclusion, if no other firing has that.
    pub(super) fn record(&mut self, firing: Firing) -> Option<Fact> {
        let fact = firing.conclusion(self.rules)?;
        let lists = firing.keys(self.rules).map(|key| self.firings.get(key));
        if lists.min_by_key(|list| list.len())?.iter().any(|known| **known == firing) {
            return None;
        }
        let is_new = self.reasons(fact).is_empty();
        let firing = Arc::new(firing);
        for key in firing.keys(self.rules) {
            self.firings.get_mut(key).push(Arc::clone(&firing));
        }
        if !is_new {
            return None;
        }
        for holder in holders(fact) {
            self.concluded.get_mut(holder).push(fact);
        }
        Some(fact)
    }

    /// Drops the firings that used an erased sighting, and gives their conclusions, even those with other reasons.
    pub(super) fn drop_firings(&mut self) -> FxHashSet<Fact> {
        let mut dropped = FxHashSet::default();
        for sighting in std::mem::take(&mut self.erased) {
            dropped.extend(self.firings.get(FiringKey::Using(sighting)).iter().cloned());
        }
        for key in dropped.iter().flat_map(|firing| firing.keys(self.rules)).collect::<FxHashSet<_>>() {
            self.firings.get_mut(key).retain(|firing| !dropped.contains(firing));
        }
        let facts: FxHashSet<Fact> = dropped.iter().filter_map(|firing| firing.conclusion(self.rules)).collect();
        for holder in facts.iter().copied().flat_map(holders).collect::<FxHashSet<_>>() {
            self.concluded.get_mut(holder).retain(|fact| !self.firings.get(FiringKey::Concluding(*fact)).is_empty());
        }
        facts
    }

    /// The conclusions of the base that are gone.
    pub(super) fn withdrawn(&self, base: &Self) -> Vec<Fact> {
        let earlier = self.concluded.changed_keys().flat_map(|holder| base.concluded.get(holder));
        earlier.copied().filter(|&fact| self.reasons(fact).is_empty()).collect()
    }

    /// The changes, to be laid onto the base.
    pub(super) fn into_changes(self) -> impl FnOnce(&mut StoredSightings) + use<> {
        let stands = self.stands.into_changes();
        let groups = self.groups.into_changes();
        let firings = self.firings.into_changes();
        let concluded = self.concluded.into_changes();
        let literals = self.literals.into_changes();
        move |base| {
            commit(&mut base.stands, stands);
            commit(&mut base.groups, groups);
            commit(&mut base.firings, firings);
            commit(&mut base.concluded, concluded);
            commit(&mut base.literals, literals);
        }
    }
}
