//! The rules by premise, packed so that saturation reads little memory for each name.

use fixedbitset::FixedBitSet;

use crate::program::{Name, Program};

/// A rule as seen from one of its premises.
#[derive(Debug, Clone, Copy)]
pub(super) struct Trigger {
    /// Another premise, or the same one if there is no other.
    pub(super) partner: Name,
    pub(super) effect: Effect,
}

#[derive(Debug, Clone, Copy)]
pub(super) enum Effect {
    /// The two premises are all that this name needs.
    Derives(Name),
    /// The rule with this number has more premises, or several heads.
    Consult(u32),
}

pub(super) struct RuleIndex {
    /// Where the triggers of each name start.
    starts: Vec<u32>,
    /// Those of one name are sorted by partner.
    triggers: Vec<Trigger>,
    /// The names that mean more than their rules.
    restricting: FixedBitSet,
}

impl RuleIndex {
    pub(super) fn new(program: &Program) -> Self {
        let mut starts = vec![0];
        let mut triggers = Vec::new();
        let mut restricting = FixedBitSet::with_capacity(program.meanings.len());
        for (name, meaning) in (0..).map(Name).zip(&program.meanings) {
            let start = triggers.len();
            triggers.extend(meaning.triggers.iter().map(|&number| trigger(program, name, number)));
            triggers[start..].sort_by_key(|trigger: &Trigger| trigger.partner);
            starts.push(triggers.len() as u32);
            let is_plain = meaning.all.is_empty()
                && meaning.at_least.is_empty()
                && meaning.at_most.is_empty()
                && meaning.has_value.is_empty()
                && meaning.loops.is_empty()
                && meaning.nominal.is_none()
                && !meaning.is_counted;
            restricting.set(name.index(), !is_plain);
        }
        Self { starts, triggers, restricting }
    }

    #[inline]
    pub(super) fn triggers(&self, name: Name) -> &[Trigger] {
        &self.triggers[self.starts[name.index()] as usize..self.starts[name.index() + 1] as usize]
    }

    #[inline]
    pub(super) fn restricts(&self, name: Name) -> bool {
        self.restricting.contains(name.index())
    }
}

fn trigger(program: &Program, name: Name, number: u32) -> Trigger {
    let rule = &program.rules[number as usize];
    let others = rule.body.iter().copied().filter(|&other| other != name);
    let partner = others.min_by_key(|&other| program.meaning(other).triggers.len()).unwrap_or(name);
    let effect = match rule.head[..] {
        [head] if rule.body.len() <= 2 => Effect::Derives(head),
        _ => Effect::Consult(number),
    };
    Trigger { partner, effect }
}
