//! Universal restrictions over composite properties.
//!
//! Chains and transitivity never make edges. A restriction on such a property is unfolded into an automaton whose
//! states are names, each sent one edge further by an ordinary restriction (Horrocks, Kutz and Sattler, KR 2006).

use rustc_hash::{FxHashMap, FxHashSet};

use super::compiler::Chain;
use super::{Compiler, MAX_NAMES};
use crate::program::{Link, Name};
use crate::sets::sorted;

type Implications = FxHashMap<Name, Vec<Name>>;

fn reachable(implied: &Implications, names: &[Name]) -> FxHashSet<Name> {
    let mut reached = FxHashSet::default();
    let mut open = names.to_vec();
    while let Some(name) = open.pop() {
        if reached.insert(name) {
            open.extend(implied.get(&name).into_iter().flatten());
        }
    }
    reached
}

impl Compiler {
    /// Gives the filler to everything that the link reaches from a node with the owner.
    pub(super) fn push_along(&mut self, owner: Name, link: Link, filler: Name) {
        if matches!(owner, Name::THING | Name::LITERAL) {
            self.global_ranges.push((link, filler));
        } else if self.program.links.of(link).is_composite {
            let entry = self.entry(link, filler);
            self.imply(owner, entry);
        } else {
            self.meaning(owner).all.push((link, filler));
        }
    }

    /// Domains and ranges are kept by link. A chain needs its automaton only if its last step lacks the range.
    pub(super) fn add_global_ranges(&mut self) {
        let mut ranges = std::mem::take(&mut self.global_ranges);
        ranges.sort_unstable();
        ranges.dedup();
        let told =
            |link: Link| &ranges[ranges.partition_point(|r| r.0 < link)..ranges.partition_point(|r| r.0 <= link)];
        for link in self.program.links.all() {
            let info = self.program.links.of_mut(link);
            info.ranges = info.supers.iter().flat_map(|&sup| told(sup)).map(|&(_, filler)| filler).collect();
        }
        if self.chains.is_empty() {
            return;
        }
        let implied = self.implications();
        let mut starts = Vec::new();
        for chain in self.chains.clone() {
            let Some(&last) = chain.steps.last() else { continue };
            let given = reachable(&implied, &self.program.links.of(last).ranges);
            for filler in self.program.links.of(chain.result).ranges.clone() {
                if !given.contains(&filler) {
                    starts.push(self.path(&chain.steps, filler));
                }
            }
        }
        self.start_everywhere(&starts);
    }

    /// An automaton that starts at every node takes its first step along every edge, which is what a range does. So no
    /// label has to carry its start.
    fn start_everywhere(&mut self, starts: &[Name]) {
        let states = reachable(&self.implications(), starts);
        let steps = sorted(states.into_iter().flat_map(|state| self.program.meaning(state).all.clone()));
        for link in self.program.links.all() {
            let info = self.program.links.of_mut(link);
            let taken = steps.iter().filter(|step| info.supers.contains(&step.0)).map(|step| step.1);
            info.ranges = sorted(taken.chain(info.ranges.iter().copied()));
        }
    }

    /// The rules with one premise and one head.
    fn implications(&self) -> Implications {
        let mut implied = Implications::default();
        for rule in &self.program.rules {
            if let (&[from], &[to]) = (&rule.body[..], &rule.head[..]) {
                implied.entry(from).or_default().push(to);
            }
        }
        implied
    }

    pub(super) fn add_probes(&mut self) {
        self.program.first_probe = Name(self.program.meanings.len() as u32);
        for link in self.program.links.all() {
            if !self.program.links.of(link).is_data {
                self.program.links.of_mut(link).probe = Some(self.entry(link, Name::MARKER));
            }
        }
    }

    /// A name that sends the target to everything that the link reaches.
    fn entry(&mut self, link: Link, target: Name) -> Name {
        let link = self.representative(link);
        if let Some(&known) = self.entries.get(&(link, target)) {
            return known;
        }
        let start = self.fresh_name();
        self.entries.insert((link, target), start);
        if !self.program.links.of(link).is_composite || start.index() > MAX_NAMES {
            self.meaning(start).all.push((link, target));
            return start;
        }
        let links = &self.program.links;
        let is_transitivity = |chain: &Chain| chain.result == link && chain.steps[..] == [link, link];
        let is_transitive = self.chains.iter().any(is_transitivity);
        // Transitivity already joins any steps that imply the link.
        let is_redundant = |chain: &Chain| {
            is_transitive && !is_transitivity(chain) && chain.steps.iter().all(|&step| links.implies(step, link))
        };
        let feeding = self.chains.iter().filter(|chain| links.implies(chain.result, link) && !is_redundant(chain));
        let (own, lower): (Vec<_>, Vec<_>) = feeding.cloned().partition(|chain| chain.result == link);
        let goes_on = own.iter().any(|chain| chain.steps[0] == link);
        let end = if goes_on { self.fresh_name() } else { target };
        self.imply(end, target);
        self.meaning(start).all.push((link, end));
        for chain in lower {
            let entry = self.entry(chain.result, end);
            self.imply(start, entry);
        }
        for chain in own {
            let (from, steps, to) = match chain.steps[..] {
                [first, last] if first == link && last == link => (end, &[][..], start),
                [first, ref rest @ ..] if first == link => (end, rest, end),
                [ref rest @ .., last] if last == link => (start, rest, start),
                ref steps => (start, steps, end),
            };
            let entry = self.path(steps, to);
            self.imply(from, entry);
        }
        start
    }

    fn path(&mut self, steps: &[Link], target: Name) -> Name {
        steps.iter().rev().fold(target, |target, &step| self.entry(step, target))
    }
}
