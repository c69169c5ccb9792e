//! DL-safe rules, forwards. What is new at an individual is sighted, and each new sighting is joined with the others.
//!
//! ```text
//!  B₁(ā) … Bₙ(ā)    B₁(x̄) ∧ … ∧ Bₙ(x̄) → H(x̄)
//! ───────────────────────────────────────────   ā are individuals and values
//!                     H(ā)
//! ```
//!
//! Two names are taken to differ, which is a choice unless they are asserted to.

use std::collections::hash_map::Entry;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::atoms::GaveUp;
use super::layer::Layer;
use super::sightings::{Firing, Sighting, SightingKey};
use super::values::{self, Datum};
use super::{inspection, paths};
use crate::datatypes::Value;
use crate::facts::Id;
use crate::interrupt::Interrupted;
use crate::matching::{Interpretation, matches};
use crate::program::{FEW_CANDIDATES, Fact, HeadAtom, MOST_COMPUTED_VALUES, Name, Predicate};

/// Matches the rules where the layer has changed, and gives the conclusions that are new.
///
/// It stops early at a computed value, so that a rule that counts without end meets its limit at one individual.
pub(super) fn conclusions(layer: &mut Layer<'_>) -> Result<Vec<Fact>, GaveUp> {
    let mut round =
        FiringRound { layer, open: Vec::new(), steps: FxHashMap::default(), facts: Vec::new(), has_computed: false };
    while !round.has_computed
        && let Some(individual) = round.layer.unmatched.pop()
    {
        round.look_at(individual)?;
        while let Some(sighting) = round.open.pop() {
            round.layer.tick()?;
            round.follow(sighting)?;
            round.fire(sighting)?;
        }
    }
    Ok(round.facts)
}

struct FiringRound<'a, 'b> {
    layer: &'b mut Layer<'a>,
    /// The new sightings whose consequences are still to be drawn.
    open: Vec<Sighting>,
    /// Many paths may pass a well-connected individual in one state.
    steps: FxHashMap<(Id, Name), Vec<(Predicate, Id)>>,
    facts: Vec<Fact>,
    has_computed: bool,
}

impl FiringRound<'_, '_> {
    fn sight(&mut self, subject: Id, predicate: Predicate, object: Id) {
        let sighting = Sighting { subject, predicate, object };
        if !self.layer.sightings.has(sighting) && paths::start(self.layer.abox.program, subject) != Some(sighting) {
            self.layer.sightings.add(sighting);
            self.open.push(sighting);
        }
    }

    fn look_at(&mut self, individual: Id) -> Result<(), GaveUp> {
        self.layer.tick()?;
        if !self.layer.is_individual(individual) {
            return Ok(());
        }
        let rules = &self.layer.abox.program.safe_rules;
        let context = self.layer.context(individual);
        for &name in rules.names.iter().filter(|&&name| context.has(name)) {
            self.sight(individual, Predicate::Member(name), individual);
        }
        if !rules.value_links.is_empty() && self.layer.representative(individual) == individual {
            self.look_at_values(individual)?;
        }
        for (subject, state) in paths::passing(self.layer, individual) {
            self.follow(Sighting { subject, predicate: Predicate::State(state), object: individual })?;
        }
        if self.layer.is_merged(individual) {
            for path in paths::ending(self.layer, individual) {
                self.follow(path)?;
            }
        }
        Ok(())
    }

    fn look_at_values(&mut self, representative: Id) -> Result<(), GaveUp> {
        let program = self.layer.abox.program;
        let rules = &program.safe_rules;
        let is_read = |link| rules.reads(&program.links, link);
        for (links, values) in self.layer.value_witnesses(representative) {
            if links.iter().copied().any(is_read) && values.values(program).members(FEW_CANDIDATES).is_some() {
                return Err(GaveUp::Incomplete);
            }
        }
        let members = self.layer.class(&representative).to_vec();
        for held in values::held(self.layer, representative, |link, _| is_read(link)) {
            let literal = match &held.datum {
                Some(Datum::Known(value)) => self.spelling(value, || Some(held.literal)),
                Some(Datum::Opaque(literal)) => Some(*literal),
                None => None,
            };
            let Some(literal) = literal else { continue };
            for &link in rules.value_links.iter().filter(|&&link| program.links.implies(held.link, link)) {
                for &member in &members {
                    self.sight(member, Predicate::Value(link), literal);
                }
            }
        }
        Ok(())
    }

    /// The one literal that stands for a value in sightings. It is the first that was met.
    fn spelling(&mut self, value: &Value, own: impl FnOnce() -> Option<Id>) -> Option<Id> {
        let program = self.layer.abox.program;
        let hash = FxBuildHasher.hash_one(value);
        let literals = &mut self.layer.sightings.literals;
        if let Some(&known) = literals.get(hash).iter().find(|&&it| program.value(it).as_ref() == Ok(value)) {
            return Some(known);
        }
        let own = own()?;
        literals.get_mut(hash).push(own);
        Some(own)
    }

    /// Takes a path one step further. The members of a class share their paths by way of their representative.
    fn follow(&mut self, Sighting { subject, predicate, object }: Sighting) -> Result<(), GaveUp> {
        if self.layer.is_merged(object) && matches!(predicate, Predicate::State(_) | Predicate::Edge(_)) {
            let representative = self.layer.representative(object);
            let sharing =
                if object == representative { self.layer.class(&object).to_vec() } else { vec![representative] };
            for member in sharing {
                self.sight(subject, predicate, member);
            }
        }
        let Predicate::State(state) = predicate else { return Ok(()) };
        let steps = match self.steps.entry((object, state)) {
            _ if subject == object => paths::steps(self.layer, object, state)?,
            Entry::Occupied(known) => known.get().clone(),
            Entry::Vacant(slot) => slot.insert(paths::steps(self.layer, object, state)?).clone(),
        };
        for (next, to) in steps {
            self.sight(subject, next, to);
        }
        Ok(())
    }

    fn fire(&mut self, sighting: Sighting) -> Result<(), GaveUp> {
        let rules = &self.layer.abox.program.safe_rules;
        let interrupt = self.layer.interrupt;
        for &(number, subject, object) in rules.triggers.get(&sighting.predicate).into_iter().flatten() {
            let rule = &rules.rules[number as usize];
            let given = [(subject, sighting.subject), (object, sighting.object)];
            for elements in matches(self, rule, &given, interrupt).map_err(|error| self.gave_up(error))? {
                if let HeadAtom::Start(individual, state) = rule.head {
                    self.sight(elements[individual], Predicate::State(state), elements[individual]);
                    continue;
                }
                self.layer.has_doubts |= rule.differences().next().is_some();
                let Some(fact) = self.layer.sightings.record(Firing { rule: number, elements }) else { continue };
                self.facts.push(fact);
                if rule.computes {
                    self.count_computed(fact)?;
                }
            }
        }
        Ok(())
    }

    fn count_computed(&mut self, fact: Fact) -> Result<(), GaveUp> {
        self.has_computed = true;
        let Fact::Value(_, holder, _) = fact else { return Ok(()) };
        let concluded = self.layer.sightings.concluded.get(holder).iter();
        if concluded.filter(|fact| matches!(fact, Fact::Value(..))).count() > MOST_COMPUTED_VALUES {
            return Err(self.gave_up(Interrupted::TooManyValues));
        }
        Ok(())
    }

    /// Values that rest on a choice may run away where another choice would give a model.
    fn gave_up(&self, error: Interrupted) -> GaveUp {
        if error == Interrupted::TooManyValues && self.layer.has_doubts { GaveUp::Incomplete } else { error.into() }
    }
}

impl Interpretation for FiringRound<'_, '_> {
    type Element = Id;

    fn constant(&mut self, id: Id) -> Option<Id> {
        match self.value(id) {
            Some(value) => self.spelling(&value, || Some(id)),
            None => Some(id),
        }
    }

    fn element(&mut self, value: Value) -> Option<Id> {
        let program = self.layer.abox.program;
        self.spelling(&value, || program.literal_of(&value))
    }

    fn value(&self, element: Id) -> Option<Value> {
        self.layer.abox.program.value(element).ok()
    }

    fn pairs(&self, predicate: Predicate, ends: [Option<Id>; 2]) -> Vec<[Id; 2]> {
        let sightings = &self.layer.sightings;
        let key = match ends {
            [Some(subject), Some(object)] => {
                return Vec::from_iter(
                    sightings.has(Sighting { subject, predicate, object }).then_some([subject, object]),
                );
            }
            [Some(subject), None] => SightingKey::Forwards(subject, predicate),
            [None, Some(object)] => SightingKey::Backwards(predicate, object),
            [None, None] => SightingKey::All(predicate),
        };
        sightings.group(key).map(|sighting| [sighting.subject, sighting.object]).collect()
    }

    /// Even names that are merged differ in the upper bound, as fewer assertions may not merge them.
    fn differ(&self, one: Id, other: Id) -> bool {
        let is_upper_bound = self.layer.labels.nominals.is_some();
        one != other && (is_upper_bound || !inspection::differences(self.layer, one, other).is_empty())
    }
}
