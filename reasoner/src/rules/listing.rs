//! All justifications of a membership at once, by multiplying out its derivations.
//!
//! A derivation that needs what it is deriving is never minimal, so it is skipped before its other premises are
//! looked at. That keeps the walk away from most well-connected individuals.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::atoms::{Atom, Membership};
use super::gates::{gates, large_class};
use super::layer::Layer;
use super::sightings::Sighting;
use crate::abox::Abox;
use crate::facts::{Id, Triple};
use crate::program::{Link, Predicate};
use crate::sets::{Justification, is_subset, keep_minimal};

const MAX_DEPTH: usize = 200;

/// Roughly the number of assertions copied or compared for one goal.
const BUDGET: usize = 400_000;

/// Stands in a set for any choice that its derivation needs. Such a set drops out if a part of it needs none.
const CHOICE: Triple = Triple::new(Id(u32::MAX), Id(u32::MAX), Id(u32::MAX));

/// There are too many justifications, or some may need a choice.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Unlisted;

/// What it has listed is kept, so it serves one state of one layer.
pub(crate) struct Lister {
    known: FxHashMap<Atom, Rc<Vec<Justification>>>,
    path: Vec<Atom>,
    spent: usize,
    budget: usize,
    steps: usize,
    most_steps: usize,
}

impl Lister {
    /// A step back costs as much as copying hundreds of assertions, and little data needs few unless it has many merges.
    pub(crate) fn for_data(abox: Abox<'_>) -> Self {
        let most_steps = abox.effort_for_doubts() / 4;
        Self { known: FxHashMap::default(), path: Vec::new(), spent: 0, budget: BUDGET, steps: 0, most_steps }
    }

    /// One that gives up soon, for a question that needs no list.
    pub(crate) fn short_cut(abox: Abox<'_>) -> Self {
        Self { budget: BUDGET.min(abox.effort_for_doubts() / 8), ..Self::for_data(abox) }
    }

    pub(crate) fn list(
        &mut self,
        layer: &Layer<'_>,
        (individual, name): Membership,
    ) -> Result<Vec<Justification>, Unlisted> {
        self.list_atom(layer, Atom::Member(individual, name))
    }

    /// The justifications of a value, as far as it is asserted or concluded by a rule.
    pub(crate) fn list_value(
        &mut self,
        layer: &Layer<'_>,
        subject: Id,
        link: Link,
        literal: Id,
    ) -> Result<Vec<Justification>, Unlisted> {
        self.list_atom(layer, Atom::Sighted(Sighting { subject, predicate: Predicate::Value(link), object: literal }))
    }

    fn list_atom(&mut self, layer: &Layer<'_>, goal: Atom) -> Result<Vec<Justification>, Unlisted> {
        self.path.clear();
        self.spent = 0;
        self.steps = 0;
        let (found, _) = self.expand(layer, goal)?;
        if found.iter().any(|set| set.last() == Some(&CHOICE)) {
            return Err(Unlisted);
        }
        Ok(Rc::unwrap_or_clone(found))
    }

    /// Also gives the shallowest place on the path whose atom had to be skipped.
    fn expand(&mut self, layer: &Layer<'_>, goal: Atom) -> Result<(Rc<Vec<Justification>>, usize), Unlisted> {
        let depth = self.path.len();
        if let Some(known) = self.known.get(&goal) {
            return Ok((Rc::clone(known), usize::MAX));
        }
        // Tracing the cone, which comes next, meets the same obstacle and reports it.
        let gates = gates(layer, goal).map_err(|_| Unlisted)?;
        self.steps += large_class(layer, goal).unwrap_or(1);
        self.spend(if depth == MAX_DEPTH || self.steps > self.most_steps { BUDGET } else { 8 + gates.len() })?;
        self.path.push(goal);
        let mut found = Vec::new();
        let mut skipped = usize::MAX;
        let is_far = |premise: &Atom| !matches!((*premise, goal), (Atom::Member(one, _), Atom::Member(other, _)) if one == other);
        let is_shared = gates.len() > 8 || gates.iter().any(|gate| gate.premises.iter().any(is_far));
        for gate in gates {
            if let Some(place) = self.path.iter().rposition(|above| gate.premises.contains(above)) {
                skipped = skipped.min(place);
                continue;
            }
            let mut own: Justification = gate.assertions.iter().copied().collect();
            own.sort_unstable();
            if gate.doubt.is_some() {
                own.push(CHOICE);
            }
            let mut product = vec![own];
            for &premise in &gate.premises {
                let (factor, place) = self.expand(layer, premise)?;
                skipped = skipped.min(place);
                product = self.multiply(&product, &factor)?;
                if product.is_empty() {
                    break;
                }
            }
            found.append(&mut product);
        }
        self.path.pop();
        self.spend(keep_minimal(&mut found))?;
        let found = Rc::new(found);
        if skipped >= depth && is_shared && depth > 0 {
            self.known.insert(goal, Rc::clone(&found));
        }
        Ok((found, if skipped >= depth { usize::MAX } else { skipped }))
    }

    fn multiply(&mut self, left: &[Justification], right: &[Justification]) -> Result<Vec<Justification>, Unlisted> {
        let size = |sets: &[Justification]| sets.iter().map(Justification::len).sum::<usize>();
        self.spend(size(left) * right.len() + size(right) * left.len())?;
        if matches!(left, [only] if only.is_empty()) {
            return Ok(right.to_vec());
        }
        let unite = |one: &Justification, other: &Justification| {
            let mut union: Justification = one.iter().chain(other).copied().collect();
            union.sort_unstable();
            union.dedup();
            union
        };
        // A set that holds one of the other side is its own least union.
        let [(whole_left, left), (whole_right, right)] = [(left, right), (right, left)].map(|(own, others)| {
            let holds_other = |set: &&Justification| others.iter().any(|other| is_subset(other, set));
            own.iter().partition::<Vec<_>, _>(holds_other)
        });
        let unions = left.iter().flat_map(|one| right.iter().map(|other| unite(one, other)));
        Ok(whole_left.into_iter().chain(whole_right).cloned().chain(unions).collect())
    }

    fn spend(&mut self, effort: usize) -> Result<(), Unlisted> {
        self.spent += effort;
        if self.spent < self.budget { Ok(()) } else { Err(Unlisted) }
    }
}
