//! One step backwards: every way in which the bound gives an individual a name.

use std::sync::Arc;

use smallvec::{SmallVec, smallvec};

use super::closure::Closure;
use super::labels::Label;
use super::{Layer, Membership};
use crate::program::{Count, Fact, Name, Names};
use crate::{Id, Triple};

/// With more senders than this, finding the minimal sets of them is left to the tableau.
const MAX_SENDERS: usize = 12;

/// Memberships and assertions that together give a membership.
#[derive(Debug, Clone)]
pub(super) struct Gate {
    pub(super) premises: SmallVec<[Membership; 2]>,
    pub(super) assertions: SmallVec<[Triple; 1]>,
    /// Whether they only make it possible, by way of a disjunction.
    pub(super) is_loose: bool,
}

impl Gate {
    pub(super) fn new(mut premises: SmallVec<[Membership; 2]>, assertions: SmallVec<[Triple; 1]>) -> Self {
        premises.retain(|premise| !matches!(premise.1, Name::THING | Name::INDIVIDUAL));
        Self { premises, assertions, is_loose: false }
    }

    fn local(individual: Id, names: impl IntoIterator<Item = Name>, is_loose: bool) -> Self {
        Self { is_loose, ..Self::new(names.into_iter().map(|name| (individual, name)).collect(), smallvec![]) }
    }
}

impl Layer<'_> {
    /// `source` is the membership that a question about a property took for granted.
    pub(super) fn gates(&mut self, (individual, name): Membership, source: Option<Membership>) -> Vec<Gate> {
        let (abox, program) = (self.abox, self.abox.program);
        let meaning = program.meaning(name);
        if name == Name::THING || meaning.nominal == Some(individual) || source == Some((individual, name)) {
            return vec![Gate::local(individual, [], false)];
        }
        let label = self.label(individual);
        let mut gates = if name == Name::NOTHING && self.may_have_value_clash(individual, &label) {
            self.inspect(individual).unwrap_or_default()
        } else {
            Vec::new()
        };
        if !label.has(name) {
            return gates;
        }
        for rule in meaning.sources.iter().map(|&number| &program.rules[number as usize]) {
            if rule.body.iter().all(|&name| label.has(name)) {
                gates.push(Gate::local(individual, rule.body.iter().copied(), rule.head.len() > 1));
            }
        }
        for (triple, fact) in abox.describing(individual) {
            let gives_name = match fact {
                Fact::Member(_, asserted) => asserted == name,
                Fact::Edge(link, from, to) => from == to && program.links.of(link).on_loop.contains(&name),
                Fact::Value(link, _, literal) => {
                    program.links.of(link.inverse()).ranges.contains(&name)
                        || self.passed_tests(link, literal).any(|passed| passed == name)
                }
                _ => false,
            };
            if gives_name {
                gates.push(Gate::new(smallvec![], smallvec![triple]));
            }
        }
        if !meaning.pushed_by.is_empty() {
            self.add_sent(individual, name, &mut gates);
        }
        if !meaning.pushed_by.is_empty() || name == Name::NOTHING {
            self.add_returned(individual, name, &label, &mut gates);
        }
        if self.has_aliases {
            gates.extend(
                abox.aliases(individual).map(|(triple, alias)| Gate::new(smallvec![(alias, name)], smallvec![triple])),
            );
        }
        gates
    }

    fn may_have_value_clash(&self, individual: Id, label: &Label) -> bool {
        let sends_data = label.names.iter().any(|&name| {
            let meaning = self.abox.program.meaning(name);
            !meaning.at_most.is_empty() || meaning.all.iter().any(|all| self.abox.program.links.of(all.0).is_data)
        });
        sends_data || self.abox.describing(individual).any(|(_, fact)| self.is_suspect(fact))
    }

    fn add_sent(&mut self, individual: Id, name: Name, gates: &mut Vec<Gate>) {
        let (abox, program) = (self.abox, self.abox.program);
        for (triple, link, from) in abox.edges(individual) {
            for &(along, sender) in &program.meaning(name).pushed_by {
                let applies = if sender == Name::THING {
                    along == link.inverse()
                } else {
                    program.links.implies(link.inverse(), along) && self.labels.get(self.label_id(from)).has(sender)
                };
                if applies {
                    gates.push(Gate::new(smallvec![(from, sender)], smallvec![triple]));
                }
            }
        }
    }

    fn add_returned(&mut self, individual: Id, name: Name, label: &Label, gates: &mut Vec<Gate>) {
        let program = self.abox.program;
        for &owner in &label.names {
            for &bound in &program.meaning(owner).at_least {
                let sends =
                    |&sender: &Name| sender != Name::THING && program.pushed(sender, bound.link).next().is_some();
                let senders: Names = label.names.iter().copied().filter(sends).collect();
                let Some(is_loose) = self.returns(bound, &senders, name) else { continue };
                let minimal = if is_loose { None } else { self.minimal_senders(bound, &senders, name) };
                let gate =
                    |names: Names, is_loose: bool| Gate::local(individual, names.into_iter().chain([owner]), is_loose);
                match minimal {
                    Some(minimal) => gates.extend(minimal.into_iter().map(|names| gate(names, false))),
                    None => gates.push(gate(senders, true)),
                }
            }
        }
    }

    /// If a successor sends the name back when it hears from these senders: whether a disjunction may be involved.
    fn returns(&mut self, bound: Count, senders: &[Name], name: Name) -> Option<bool> {
        let program = self.abox.program;
        let parent = senders.iter().copied().chain([Name::THING]);
        let answer = |successor: &Closure| {
            (successor.is_wild || successor.returns(program, bound.link).any(|back| back == name))
                .then_some(successor.is_loose || successor.is_wild)
        };
        match self.labels.witnesses.known(program, bound, parent.clone()) {
            Some(successor) => answer(successor),
            None => answer(Arc::make_mut(&mut self.labels).witnesses.successor(program, bound, parent)),
        }
    }

    /// `None` if they cannot be told exactly.
    fn minimal_senders(&mut self, bound: Count, senders: &[Name], name: Name) -> Option<Vec<Names>> {
        if senders.len() > MAX_SENDERS {
            return None;
        }
        let mut subsets: Vec<u32> = (0..1 << senders.len()).collect();
        subsets.sort_by_key(|subset| subset.count_ones());
        let pick = |subset: u32| {
            (0..).zip(senders).filter(|(bit, _)| subset >> bit & 1 == 1).map(|(_, &name)| name).collect::<Names>()
        };
        let mut minimal = Vec::new();
        for subset in subsets {
            if minimal.iter().all(|smaller| smaller & !subset != 0) {
                match self.returns(bound, &pick(subset), name) {
                    Some(true) => return None,
                    Some(false) => minimal.push(subset),
                    None => {}
                }
            }
        }
        Some(minimal.into_iter().map(pick).collect())
    }
}
