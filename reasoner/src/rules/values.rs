//! The data values of an individual, and the ways in which they clash.

use rustc_hash::FxHashSet;

use super::atoms::{Doubt, Gate, GaveUp, Ground};
use super::labels::{Completed, Witness};
use super::layer::Layer;
use crate::datatypes::{NoValue, Value};
use crate::facts::Id;
use crate::program::{Fact, Link, Name, Program};
use crate::saturation::{Context, Limit};
use crate::sets::pairs;

/// With more values than this for a functional property, listing the clashing pairs is left to the tableau.
const MAX_RIVAL_VALUES: usize = 200;

/// Literals of an unknown datatype are known to be equal only if they are the same.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) enum Datum {
    Known(Value),
    Opaque(Id),
}

/// An asserted or concluded value of a member of a class.
pub(super) struct Held {
    pub(super) holder: Id,
    pub(super) ground: Ground,
    pub(super) literal: Id,
    pub(super) link: Link,
    /// `None` if it is ill-formed.
    pub(super) datum: Option<Datum>,
}

impl Held {
    /// That the individual holds it.
    pub(super) fn by(&self, gate: Gate, individual: Id) -> Gate {
        gate.given(self.ground).same(individual, self.holder)
    }

    fn is_opaque(&self) -> bool {
        matches!(self.datum, Some(Datum::Opaque(_)))
    }
}

/// The values of an individual's class along the links that pass a test.
pub(super) fn held(layer: &Layer<'_>, individual: Id, is_wanted: impl Fn(Link, Id) -> bool) -> Vec<Held> {
    let mut values = Vec::new();
    for &holder in layer.class(&individual) {
        for (ground, fact) in layer.describing(holder) {
            if let Fact::Value(link, _, literal) = fact
                && is_wanted(link, literal)
            {
                let datum = match layer.abox.program.value(literal) {
                    Ok(value) => Some(Datum::Known(value)),
                    Err(NoValue::UnknownDatatype) => Some(Datum::Opaque(literal)),
                    Err(NoValue::IllFormed) => None,
                };
                values.push(Held { holder, ground, literal, link, datum });
            }
        }
    }
    values
}

/// Whether a value can take part in a clash whatever its holder is.
pub(super) fn is_suspect(program: &Program, link: Link, literal: Id) -> bool {
    let info = program.links.of(link);
    info.has_disjoints
        || program.has_denials
        || !info.ranges.is_empty()
        || !info.limits.is_empty()
        || program.lexicon.literal(literal).is_none_or(|literal| Value::validate(literal) == Err(NoValue::IllFormed))
}

/// The names that a value gives its holder by lying in some range.
pub(super) fn passed_tests(program: &Program, link: Link, literal: Id) -> impl Iterator<Item = Name> {
    let tests = &program.links.of(link).value_tests;
    let value: Option<Value> = if tests.is_empty() { None } else { program.value(literal).ok() };
    let is_outside = move |name: Name| {
        program.meaning(name).range.as_ref().zip(value.as_ref()).is_some_and(|(range, value)| !range.contains(value))
    };
    tests.iter().filter(move |test| is_outside(test.0)).map(|test| test.1)
}

/// The clashes among the values of an individual's class. One with a doubt is for the tableau to decide.
pub(super) fn clashes(layer: &Layer<'_>, individual: Id, completed: &Completed) -> Result<Vec<Gate>, GaveUp> {
    let program = layer.abox.program;
    let context = &*completed.context;
    let is_restricted = |link: Link| {
        context.limits_on(program, link).next().is_some()
            || context.universals.iter().any(|&(along, _)| program.links.implies(link, along))
    };
    let values = held(layer, individual, |link, literal| is_restricted(link) || is_suspect(program, link, literal));
    let mut check = Check { program, individual, context, witnesses: &completed.witnesses, clashes: Vec::new() };
    let mut limits: Vec<Limit> = Vec::new();
    for value in &values {
        check.ranges(value)?;
        if program.has_denials || program.links.of(value.link).has_disjoints {
            check.exclusions(value, &values);
        }
        for limit in context.limits_on(program, value.link) {
            if !limits.contains(&limit) {
                limits.push(limit);
            }
        }
    }
    for limit in limits {
        check.limit(limit, &values)?;
    }
    Ok(check.clashes)
}

struct Check<'a> {
    program: &'a Program,
    individual: Id,
    context: &'a Context,
    witnesses: &'a [Witness],
    clashes: Vec<Gate>,
}

impl Check<'_> {
    fn doubt(&mut self, value: &Held) {
        self.clashes.push(value.by(Gate::doubting(Doubt::Successors(self.individual)), self.individual));
    }

    fn ranges(&mut self, value: &Held) -> Result<(), GaveUp> {
        let program = self.program;
        let info = program.links.of(value.link);
        let own = self.context.universals.iter().filter(|&&(along, _)| program.links.implies(value.link, along));
        let fillers = info.ranges.iter().copied().chain(own.map(|&(_, filler)| filler));
        let known = match &value.datum {
            Some(Datum::Known(known)) => known,
            Some(Datum::Opaque(_)) => {
                // Its ranges could pass a test for it, which no label would show.
                if !info.value_tests.is_empty() {
                    return Err(GaveUp::Incomplete);
                }
                if fillers.clone().any(|filler| filler == Name::NOTHING) || program.common_values(fillers).is_empty() {
                    self.doubt(value);
                }
                return Ok(());
            }
            None => {
                self.clashes.push(Gate::default().given(value.ground));
                return Ok(());
            }
        };
        for filler in fillers {
            let meaning = program.meaning(filler);
            if filler != Name::NOTHING && meaning.range.as_ref().is_none_or(|range| range.contains(known)) {
                continue;
            }
            for &(along, owner) in &meaning.pushed_by {
                if program.links.implies(value.link, along) && self.context.has(owner) {
                    self.clashes.push(Gate::default().member(value.holder, owner).given(value.ground));
                }
            }
        }
        Ok(())
    }

    fn exclusions(&mut self, value: &Held, values: &[Held]) {
        let program = self.program;
        for other in values.iter().filter(|other| program.links.excludes(value.link, other.link)) {
            if value.datum == other.datum {
                self.clashes.push(other.by(Gate::default().given(value.ground), value.holder));
            } else if value.is_opaque() || other.is_opaque() {
                self.doubt(value);
                self.doubt(other);
            }
        }
        // The witness's ranges are no guide: fewer assertions, or another choice, allow it more values.
        let may_be_it =
            |witness: &Witness| witness.successor.links.iter().any(|&link| program.links.excludes(value.link, link));
        if self.witnesses.iter().any(may_be_it) {
            self.doubt(value);
        }
    }

    fn limit(&mut self, limit: Limit, values: &[Held]) -> Result<(), GaveUp> {
        let program = self.program;
        let count = limit.count;
        let range = program.meaning(count.filler).range.as_ref();
        let may_count = |value: &&Held| match &value.datum {
            Some(Datum::Known(known)) => range.is_none_or(|range| range.contains(known)),
            other => other.is_some(),
        };
        let along = values.iter().filter(|value| program.links.implies(value.link, count.link));
        let counted: Vec<&Held> = along.filter(may_count).collect();
        let is_counted = |it: &&Witness| it.successor.is_along(program, count.link) && it.context.has(count.filler);
        let witnesses: Vec<&Witness> = self.witnesses.iter().filter(is_counted).collect();
        let distinct = counted.iter().map(|value| &value.datum).collect::<FxHashSet<_>>().len();
        let anonymous: usize = witnesses.iter().map(|witness| witness.successor.number as usize).sum();
        if distinct + anonymous <= count.number as usize {
            return Ok(());
        }
        let serves = |value: &Held, witness: &Witness| {
            witness.successor.links.iter().all(|&link| program.links.implies(value.link, link))
                && allows(program, witness, value)
        };
        let all_serve = counted.iter().all(|value| witnesses.iter().all(|witness| serves(value, witness)));
        if all_serve && distinct <= count.number as usize {
            return Ok(());
        }
        let is_plain = count.number == 1 && count.filler == Name::LITERAL && counted.len() <= MAX_RIVAL_VALUES;
        if all_serve && is_plain && !counted.iter().any(|value| value.is_opaque()) {
            for (one, other) in pairs(&counted).filter(|(one, other)| one.datum != other.datum) {
                let gate = Gate::default().member(one.holder, limit.owner).given(one.ground);
                self.clashes.push(other.by(gate, one.holder));
            }
            return Ok(());
        }
        // A value that gains a link, or turns out to equal another, could set off a key or a rule, or pass a test.
        let mut gained = witnesses.iter().flat_map(|witness| &witness.successor.links);
        let has_effects = |&link: &Link| !program.links.of(link).value_tests.is_empty();
        let is_keyed = program.keys.iter().any(|key| self.context.has(key.class));
        let is_read = counted
            .iter()
            .map(|value| &value.link)
            .chain(gained.clone())
            .any(|&link| program.safe_rules.reads(&program.links, link));
        if is_keyed || is_read || (gained.any(has_effects) && counted.iter().any(|value| value.is_opaque())) {
            return Err(GaveUp::Incomplete);
        }
        // What a value gains can clash with any other value.
        for value in values {
            self.doubt(value);
        }
        Ok(())
    }
}

/// Whether the value is known to be one that the witness may have.
fn allows(program: &Program, witness: &Witness, value: &Held) -> bool {
    let ranges = witness.firm.names().filter_map(|name| program.meaning(name).range.as_ref());
    match &value.datum {
        Some(Datum::Known(known)) => ranges.into_iter().all(|range| range.contains(known)),
        _ => ranges.count() == 0,
    }
}
