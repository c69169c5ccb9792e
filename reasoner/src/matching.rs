//! The matches of a DL-safe rule's body, in the model of either engine.

use smallvec::SmallVec;

use crate::datatypes::Value;
use crate::facts::Id;
use crate::interrupt::{Interrupt, Interrupted};
use crate::program::{BodyAtom, BuiltInAtom, Predicate, SafeRule};

/// With more matches than this, a search would soon exhaust memory.
const MOST_MATCHES: usize = 20_000_000;

/// The element that each variable is bound to.
pub(crate) type Match<E> = SmallVec<[E; 4]>;

/// The individuals and values of a model. Each value is one element, however it is spelled.
pub(crate) trait Interpretation {
    type Element: Copy + Eq;

    /// The element of an individual or a literal.
    fn constant(&mut self, id: Id) -> Option<Self::Element>;

    fn element(&mut self, value: Value) -> Option<Self::Element>;

    /// `None` for a literal of an unknown datatype.
    fn value(&self, element: Self::Element) -> Option<Value>;

    /// The pairs of a predicate that have the given ends.
    fn pairs(&self, predicate: Predicate, ends: [Option<Self::Element>; 2]) -> Vec<[Self::Element; 2]>;

    /// Whether two individuals are to be taken as different.
    fn differ(&self, one: Self::Element, other: Self::Element) -> bool;
}

/// The matches in which some variables have the given elements.
pub(crate) fn matches<I: Interpretation>(
    model: &mut I,
    rule: &SafeRule,
    given: &[(usize, I::Element)],
    interrupt: &Interrupt,
) -> Result<Vec<Match<I::Element>>, Interrupted> {
    let mut bound = Match::new();
    for &constant in &rule.constants {
        match constant.map(|id| model.constant(id)) {
            Some(None) => return Ok(Vec::new()),
            element => bound.push(element.flatten()),
        }
    }
    for &(variable, element) in given {
        if *bound[variable].get_or_insert(element) != element {
            return Ok(Vec::new());
        }
    }
    let mut join = BodyJoin { model, interrupt, open: rule.body.iter().collect(), found: Vec::new(), steps: 0 };
    join.extend(&bound)?;
    Ok(join.found)
}

struct BodyJoin<'a, I: Interpretation> {
    model: &'a mut I,
    interrupt: &'a Interrupt,
    /// The atoms that are still to be matched.
    open: SmallVec<[&'a BodyAtom; 8]>,
    found: Vec<Match<I::Element>>,
    steps: usize,
}

impl<I: Interpretation> BodyJoin<'_, I> {
    fn extend(&mut self, bound: &Match<Option<I::Element>>) -> Result<(), Interrupted> {
        self.steps += 1;
        if self.steps.is_multiple_of(1024) {
            self.interrupt.check()?;
        }
        if self.found.len() > MOST_MATCHES {
            return Err(Interrupted::TooLarge);
        }
        let costs = self.open.iter().enumerate().filter_map(|(position, atom)| Some((cost(atom, bound)?, position)));
        let Some((_, position)) = costs.min() else {
            self.found.extend(bound.iter().copied().collect::<Option<Match<_>>>());
            return Ok(());
        };
        let atom = self.open.remove(position);
        for extended in self.extensions(atom, bound)? {
            self.extend(&extended)?;
        }
        self.open.insert(position, atom);
        Ok(())
    }

    fn extensions(
        &mut self,
        atom: &BodyAtom,
        bound: &Match<Option<I::Element>>,
    ) -> Result<Vec<Match<Option<I::Element>>>, Interrupted> {
        let holds = match *atom {
            BodyAtom::Holds(predicate, subject, object) => {
                let mut extensions = Vec::new();
                for [one, other] in self.model.pairs(predicate, [bound[subject], bound[object]]) {
                    if subject != object || one == other {
                        let mut extended = bound.clone();
                        extended[subject] = Some(one);
                        extended[object] = Some(other);
                        extensions.push(extended);
                    }
                }
                return Ok(extensions);
            }
            BodyAtom::Different(one, other) => {
                bound[one].zip(bound[other]).is_some_and(|(one, other)| self.model.differ(one, other))
            }
            BodyAtom::Outside(variable, ref set) => self.value(bound, variable).is_some_and(|it| !set.contains(&it)),
            BodyAtom::BuiltIn(ref call) if call.outputs.is_empty() => {
                self.values(bound, &call.arguments).is_some_and(|it| call.built_in.holds(&it) != call.is_negated)
            }
            BodyAtom::BuiltIn(ref call) => return self.computed(call, bound),
        };
        Ok(Vec::from_iter(holds.then(|| bound.clone())))
    }

    fn computed(
        &mut self,
        call: &BuiltInAtom,
        bound: &Match<Option<I::Element>>,
    ) -> Result<Vec<Match<Option<I::Element>>>, Interrupted> {
        let (first, rest) = call.arguments.split_at(1);
        let (variables, results) = if call.outputs == first {
            let firsts = self.values(bound, rest).map(|rest| call.built_in.firsts(&rest));
            (first, firsts.into_iter().flatten().map(|value| vec![value]).collect())
        } else {
            (rest, Vec::from_iter(self.value(bound, first[0]).and_then(|whole| call.built_in.rest(&whole))))
        };
        if results.iter().flatten().any(Value::is_oversized) {
            return Err(Interrupted::TooManyValues);
        }
        Ok(results.into_iter().filter_map(|values| self.with_values(bound.clone(), variables, values)).collect())
    }

    /// Binds each variable to its value, or checks it against that.
    fn with_values(
        &mut self,
        mut bound: Match<Option<I::Element>>,
        variables: &[usize],
        values: Vec<Value>,
    ) -> Option<Match<Option<I::Element>>> {
        for (&variable, value) in variables.iter().zip(values) {
            if bound[variable].is_none() {
                bound[variable] = Some(self.model.element(value)?);
            } else if !self.value(&bound, variable)?.is_equal_to(&value) {
                return None;
            }
        }
        Some(bound)
    }

    fn value(&self, bound: &[Option<I::Element>], variable: usize) -> Option<Value> {
        self.model.value(bound[variable]?)
    }

    fn values(&self, bound: &[Option<I::Element>], variables: &[usize]) -> Option<Vec<Value>> {
        variables.iter().map(|&variable| self.value(bound, variable)).collect()
    }
}

/// Checks come first, then look-ups by one end, then scans. `None` if the atom has to wait for a variable.
fn cost<E>(atom: &BodyAtom, bound: &[Option<E>]) -> Option<u8> {
    let is_bound = |variable: usize| bound[variable].is_some();
    match *atom {
        BodyAtom::Holds(_, subject, object) => Some(match (is_bound(subject), is_bound(object)) {
            (true, true) => 0,
            (true, false) => 2,
            (false, true) => 3,
            (false, false) => 4,
        }),
        BodyAtom::Different(one, other) => (is_bound(one) && is_bound(other)).then_some(0),
        BodyAtom::Outside(variable, _) => is_bound(variable).then_some(1),
        BodyAtom::BuiltIn(ref call) => {
            call.arguments.iter().all(|variable| is_bound(*variable) || call.outputs.contains(variable)).then_some(1)
        }
    }
}
