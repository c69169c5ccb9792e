//! The names that can bear on a clash or on some goals.
//!
//! Any other name could be made true everywhere without harm, so the tableau never derives it and skips every rule
//! that it could satisfy. Most defined classes drop out this way, and with them their automata and disjunctions.

use fixedbitset::FixedBitSet;

use super::compiled::Program;
use super::name::{Focus, Name};

impl Program {
    pub(crate) fn focus_on(&self, goals: impl IntoIterator<Item = Name>) -> Focus {
        let mut focus = self.clash_focus.clone();
        focus.widen(self, goals);
        focus
    }
}

impl Focus {
    pub(crate) fn on_clashes(program: &Program) -> Self {
        let mut seeds = vec![Name::THING, Name::NOTHING, Name::LITERAL, Name::MARKER];
        seeds.extend(program.keys.iter().map(|key| key.class));
        seeds.extend(&program.safe_rules.names);
        for (name, meaning) in (0..).map(Name).zip(&program.meanings) {
            let fillers = meaning.at_least.iter().chain(&meaning.at_most).map(|bound| bound.filler);
            let shapes_graph =
                fillers.clone().next().is_some() || !meaning.has_value.is_empty() || !meaning.loops.is_empty();
            seeds.extend(
                fillers.chain((shapes_graph || meaning.nominal.is_some() || meaning.range.is_some()).then_some(name)),
            );
        }
        let mut focus = Self(FixedBitSet::with_capacity(program.meanings.len()));
        focus.widen(program, seeds);
        focus
    }

    #[inline]
    pub(crate) fn has(&self, name: Name) -> bool {
        self.0.contains(name.index())
    }

    /// Takes in some names and all that can lead to them.
    pub(crate) fn widen(&mut self, program: &Program, names: impl IntoIterator<Item = Name>) {
        let mut open: Vec<Name> = names.into_iter().filter(|&name| !self.has(name)).collect();
        while let Some(name) = open.pop() {
            if self.0.put(name.index()) {
                continue;
            }
            let meaning = program.meaning(name);
            let rules = meaning.sources.iter().map(|&rule| &program.rules[rule as usize]);
            open.extend(rules.filter(|rule| rule.head.iter().all(|&head| self.has(head))).flat_map(|rule| &rule.body));
            open.extend(meaning.pushed_by.iter().map(|&(_, owner)| owner));
        }
    }
}
