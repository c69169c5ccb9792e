//! Finds the constraints that a fact sets off. This is all the work that depends on the constraints alone.

use rustc_hash::FxHashMap;

use super::rule::{Atom, Bindings, Condition, Demand, Pattern, Rule, Term};
use crate::store::{Id, Terms, Triple, vocab};

/// Rules by the predicate of one of their atoms, and by its class if it names one.
#[derive(Debug, Default)]
struct Table(FxHashMap<(Id, Option<Id>), Vec<usize>>);

impl Table {
    fn add(&mut self, atom: Atom, rule: &Rule, number: usize) {
        let classes = match (atom.predicate, atom.object, &rule.conditions[..]) {
            (vocab::TYPE, Term::Constant(class), _) => vec![Some(class)],
            (vocab::TYPE, _, [Condition::Disjoint(.., schema)]) => schema.disjoint.lefts().map(Some).collect(),
            _ => vec![None],
        };
        for class in classes {
            self.0.entry((atom.predicate, class)).or_default().push(number);
        }
    }

    fn get(&self, fact: Triple) -> impl Iterator<Item = usize> + '_ {
        let of_class = (fact.predicate == vocab::TYPE).then(|| self.0.get(&(vocab::TYPE, Some(fact.object))));
        of_class.flatten().into_iter().chain(self.0.get(&(fact.predicate, None))).flatten().copied()
    }
}

#[derive(Debug, Default)]
pub(super) struct Index {
    rules: Vec<Rule>,
    positive_by_body: Table,
    positive_by_head: Table,
    negative: Table,
}

/// A positive constraint that a fact serves as a witness.
pub(super) struct Support<'a> {
    pub(super) number: usize,
    pub(super) rule: &'a Rule,
    /// The facts that serve in the same way.
    pub(super) witnesses: Pattern,
    bindings: Bindings,
}

impl Support<'_> {
    /// The facts that may rely on the witnesses.
    pub(super) fn dependents(&self) -> Pattern {
        self.rule.body.pattern(&self.bindings)
    }

    pub(super) fn is_needed_by(&self, terms: &Terms, fact: Triple) -> bool {
        self.rule.body.bind(fact, self.bindings).is_some_and(|bindings| self.rule.conditions_hold(terms, &bindings))
    }
}

/// A negative constraint that a fact fits one atom of.
pub(super) struct Threat<'a> {
    pub(super) number: usize,
    pub(super) rule: &'a Rule,
    bindings: Bindings,
}

impl Threat<'_> {
    /// The facts that may complete a violation; `None` if the constraint has one atom.
    pub(super) fn partners(&self) -> Option<Pattern> {
        let Demand::Absence(other) = self.rule.demand else { return None };
        Some(other.pattern(&self.bindings))
    }

    pub(super) fn is_violated_with(&self, terms: &Terms, partner: Triple) -> bool {
        let bindings = match self.rule.demand {
            Demand::Absence(other) => other.bind(partner, self.bindings),
            _ => Some(self.bindings),
        };
        bindings.is_some_and(|bindings| self.rule.conditions_hold(terms, &bindings))
    }
}

impl Index {
    pub(super) fn new(constraints: impl Iterator<Item = Rule>) -> Self {
        let mut index = Self::default();
        for constraint in constraints {
            let mirrored = constraint.mirrored();
            for rule in std::iter::once(constraint).chain(mirrored) {
                let number = index.rules.len();
                if let Demand::Witness(head) = rule.demand {
                    index.positive_by_body.add(rule.body, &rule, number);
                    index.positive_by_head.add(head, &rule, number);
                } else {
                    index.negative.add(rule.body, &rule, number);
                }
                index.rules.push(rule);
            }
        }
        index
    }

    /// The witnesses that the fact needs.
    pub(super) fn needs<'a>(&'a self, terms: &'a Terms, fact: Triple) -> impl Iterator<Item = (&'a Rule, Pattern)> {
        self.positive_by_body.get(fact).filter_map(move |number| {
            let rule = &self.rules[number];
            let Demand::Witness(head) = rule.demand else { return None };
            let bindings = rule.body.bind(fact, Bindings::default())?;
            rule.conditions_hold(terms, &bindings).then(|| (rule, head.pattern(&bindings)))
        })
    }

    pub(super) fn supports(&self, fact: Triple) -> impl Iterator<Item = Support<'_>> {
        self.positive_by_head.get(fact).filter_map(move |number| {
            let rule = &self.rules[number];
            let Demand::Witness(head) = rule.demand else { return None };
            let mut bindings = head.bind(fact, Bindings::default())?;
            for (variable, value) in bindings.iter_mut().enumerate() {
                if ![rule.body.subject, rule.body.object].contains(&Term::Variable(variable)) {
                    *value = None;
                }
            }
            Some(Support { number, rule, witnesses: head.pattern(&bindings), bindings })
        })
    }

    pub(super) fn threats(&self, fact: Triple) -> impl Iterator<Item = Threat<'_>> {
        self.negative.get(fact).filter_map(move |number| {
            let rule = &self.rules[number];
            Some(Threat { number, rule, bindings: rule.body.bind(fact, Bindings::default())? })
        })
    }
}
