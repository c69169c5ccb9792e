//! The indexes of a finished program.

use smallvec::smallvec;

use super::compiler::Compiler;
use crate::program::{Fact, Focus, Link, Meaning, Name, Program, Rule};

const WEIGHING_ROUNDS: usize = 6;

impl Compiler {
    pub(super) fn index(&mut self) {
        self.program.has_denials = self.program.complex.values().any(|fact| matches!(fact, Fact::Value(..)));
        self.index_links();
        self.index_limits();
        self.add_loop_rules();
        let Program { meanings, rules, links, .. } = &mut self.program;
        for (number, Rule { body, head }) in (0..).zip(rules.iter()) {
            for name in body {
                meanings[name.index()].triggers.push(number);
            }
            for name in head {
                meanings[name.index()].sources.push(number);
            }
            if let (&[one, other], [Name::NOTHING]) = (&body[..], &head[..]) {
                meanings[one.index()].rivals.push(other);
                meanings[other.index()].rivals.push(one);
            }
        }
        for owner in 0..meanings.len() {
            for (link, filler) in meanings[owner].all.clone() {
                meanings[filler.index()].pushed_by.push((link, Name(owner as u32)));
            }
            for count in meanings[owner].at_most.clone() {
                meanings[count.filler.index()].is_counted = !matches!(count.filler, Name::THING | Name::LITERAL);
            }
        }
        for meaning in meanings.iter() {
            let values = meaning.at_least.iter().map(|bound| bound.link).filter(|&link| links.of(link).is_data);
            let loops = meaning.loops.iter().flat_map(|&link| [link, link.inverse()]);
            for link in values.chain(loops).flat_map(|link| links.of(link).supers.clone()).collect::<Vec<_>>() {
                links.of_mut(link).is_generated = true;
            }
        }
        for link in links.all() {
            for filler in &links.of(link).ranges {
                meanings[filler.index()].pushed_by.push((link, Name::THING));
            }
        }
        self.program.has_nominal_heads = self.has_nominal_heads();
        let classes = self.program.meanings.iter().enumerate().filter(|(_, meaning)| meaning.class.is_some());
        self.program.class_flags = classes.map(|(index, _)| index).collect();
        self.weigh();
        self.program.clash_focus = Focus::on_clashes(&self.program);
    }

    /// Looks a few steps ahead through rules with one premise, and through fillers.
    fn weigh(&mut self) {
        for _ in 0..WEIGHING_ROUNDS {
            let program = &self.program;
            let weigh = |meaning: &Meaning| {
                let is_object = |link: Link| !program.links.of(link).is_data;
                let successors = meaning.at_least.iter().filter(|bound| is_object(bound.link));
                let own = successors.map(|bound| bound.number.saturating_mul(1 + program.meaning(bound.filler).weight));
                let rules = meaning
                    .triggers
                    .iter()
                    .map(|&rule| &program.rules[rule as usize])
                    .filter(|rule| rule.body.len() == 1);
                let implied =
                    rules.filter_map(|rule| rule.head.iter().map(|&head| program.meaning(head).weight).min()).max();
                own.fold(0, u32::saturating_add).max(implied.unwrap_or(0)).min(1 << 16)
            };
            let weights: Vec<u32> = program.meanings.iter().map(weigh).collect();
            for (meaning, weight) in self.program.meanings.iter_mut().zip(weights) {
                meaning.weight = weight;
            }
        }
    }

    fn has_nominal_heads(&self) -> bool {
        let meanings = &self.program.meanings;
        let is_nominal = |name: Name| meanings[name.index()].nominal.is_some();
        let is_asserted = |fact: &Fact| matches!(*fact, Fact::Member(_, name) if is_nominal(name));
        self.program.complex.values().chain(self.program.opposites.values()).any(is_asserted)
            || meanings.iter().any(|meaning| {
                let is_derived = !meaning.sources.is_empty() || !meaning.pushed_by.is_empty();
                !meaning.has_value.is_empty()
                    || (meaning.nominal.is_some() && is_derived)
                    || meaning.at_least.iter().any(|count| is_nominal(count.filler))
            })
    }

    fn index_limits(&mut self) {
        let program = &mut self.program;
        let Program { meanings, links, keys, .. } = program;
        let global = &meanings[Name::THING.index()].at_most;
        for link in links.all() {
            links.of_mut(link).limits =
                global.iter().copied().filter(|count| links.implies(link, count.link)).collect();
        }
        program.has_global_object_limits = global.iter().any(|count| !links.of(count.link).is_data);
        program.has_object_keys = keys.iter().flat_map(|key| &key.links).any(|&link| !links.of(link).is_data);
        program.has_limits = meanings.iter().any(|meaning| !meaning.at_most.is_empty());
    }

    fn index_links(&mut self) {
        for &(_, name) in &self.loop_tests {
            self.program.meanings[name.index()].is_loop_test = true;
        }
        self.program.has_disjoint_links = !self.disjoint_links.is_empty();
        self.program.has_loop_tests = !self.loop_tests.is_empty();
        let links = &mut self.program.links;
        let both_ways = |&(one, other): &(Link, Link)| {
            [(one, other), (other, one), (one.inverse(), other.inverse()), (other.inverse(), one.inverse())]
        };
        let disjoint: Vec<_> = self.disjoint_links.iter().flat_map(both_ways).collect();
        let mut tested: Vec<_> = self.tested.iter().copied().collect();
        tested.sort_unstable();
        for link in links.all() {
            let mut excluded: Vec<_> =
                disjoint.iter().filter(|pair| links.implies(link, pair.0)).map(|pair| pair.1).collect();
            let has_disjoints = !excluded.is_empty();
            excluded.extend(links.of(link).supers.iter().filter_map(|&sup| links.of(sup).denial));
            let loops = self
                .loop_tests
                .iter()
                .filter(|test| links.implies(link, test.0) || links.implies(link.inverse(), test.0));
            let on_loop = loops.map(|test| test.1).collect();
            let mut value_tests = Vec::new();
            for &(_, [range, complement]) in tested.iter().filter(|test| links.implies(link, test.0)) {
                let back = self.program.meanings[range.index()].all.iter();
                value_tests
                    .extend(back.filter(|all| links.implies(link.inverse(), all.0)).map(|all| (complement, all.1)));
            }
            let info = links.of_mut(link);
            info.excluded.extend(excluded);
            info.has_disjoints = has_disjoints;
            info.on_loop = on_loop;
            info.value_tests = value_tests;
            if let Some(denial) = info.denial {
                links.of_mut(denial).excluded.push(link);
            }
        }
    }

    /// What a forced self-loop brings about, as rules, because the rule engine makes no edges.
    fn add_loop_rules(&mut self) {
        let names = (0..self.program.meanings.len() as u32).map(Name);
        let loops =
            names.clone().flat_map(|owner| self.program.meaning(owner).loops.iter().map(move |&link| (owner, link)));
        for (owner, link) in loops.collect::<Vec<_>>() {
            for name in self.program.links.of(link).on_loop.clone() {
                self.imply(owner, name);
            }
            for holder in names.clone().filter(|&name| name != Name::LITERAL) {
                let fillers = self.program.pushed(holder, link).chain(self.program.pushed(holder, link.inverse()));
                for filler in fillers.collect::<Vec<_>>() {
                    self.add_rule(smallvec![owner, holder], smallvec![filler]);
                }
            }
        }
    }
}
