//! Counting and listing the strings that an automaton accepts, one length at a time.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

use crate::datatypes::automaton::Automaton;
use crate::datatypes::line::Line;
use crate::datatypes::number::Number;

const UNBOUNDED: u64 = u64::MAX;

/// The states that strings of one length end in, and how many strings end in each.
type Ways = BTreeMap<usize, u64>;

pub(super) struct Census<'a> {
    automaton: &'a Automaton,
    lengths: &'a [Line],
    /// The code points of each block.
    letters: Vec<Vec<Range<u32>>>,
    sizes: Vec<u64>,
    /// For each state, the state and block of each transition into it.
    sources: Vec<Vec<(usize, usize)>>,
    /// For each state, a length from which no string through it is a member.
    horizons: Vec<u64>,
    /// The lengths at which some state starts or stops accepting, ascending.
    changes: Vec<u64>,
}

impl<'a> Census<'a> {
    pub(super) fn new(automaton: &'a Automaton, lengths: &'a [Line], letters: u32) -> Self {
        let letters = automaton.alphabet.ranges(letters);
        let sizes: Vec<u64> = letters.iter().map(|ranges| ranges.iter().map(|it| it.len() as u64).sum()).collect();
        let mut sources = vec![Vec::new(); lengths.len()];
        let mut changes = Vec::new();
        let mut ends = Vec::new();
        let clamp = |length: Number| u64::try_from(length.small().unwrap_or(0)).unwrap_or(0);
        for (state, line) in lengths.iter().enumerate() {
            for (block, &next) in automaton.successors(state).iter().enumerate().filter(|&(block, _)| sizes[block] > 0)
            {
                sources[next].push((state, block));
            }
            for (first, end) in line.integer_ranges() {
                let first = first.map_or(0, clamp);
                let end = end.map_or(UNBOUNDED, clamp);
                if first < end {
                    changes.extend([first, end]);
                    ends.push((Reverse(end), state));
                }
            }
        }
        changes.sort_unstable();
        ends.sort_unstable();
        let mut horizons = vec![0; lengths.len()];
        for (Reverse(end), state) in ends {
            let mut pending = vec![state];
            while let Some(state) = pending.pop() {
                if horizons[state] == 0 {
                    horizons[state] = end;
                    pending.extend(sources[state].iter().map(|&(source, _)| source));
                }
            }
        }
        Self { automaton, lengths, letters, sizes, sources, horizons, changes }
    }

    fn accepts(&self, state: usize, length: u64) -> bool {
        self.lengths[state].contains(&Number::Small(length.into()))
    }

    /// The ways at `length + 1`, with no count above `most`.
    fn step(&self, ways: &Ways, length: u64, most: u64) -> Ways {
        let mut next = Ways::new();
        for (&state, &count) in ways {
            for (&target, &size) in self.automaton.successors(state).iter().zip(&self.sizes) {
                if size > 0 && self.horizons[target] > length + 1 {
                    let sum = next.entry(target).or_insert(0);
                    *sum = sum.saturating_add(count.saturating_mul(size)).min(most);
                }
            }
        }
        next
    }

    pub(super) fn count(&self, limit: u64) -> Option<u64> {
        let mut ways = Ways::from([(0, 1)]);
        let mut length = 0;
        let mut total = 0u64;
        // Brent's cycle detection, to skip a long stretch of lengths with no member.
        let mut mark = (Ways::new(), 0, 0);
        let mut span = 1;
        while !ways.is_empty() {
            // A path this long has a loop to pump.
            if length >= self.lengths.len() as u64 && ways.keys().any(|&state| self.horizons[state] == UNBOUNDED) {
                return None;
            }
            let (marked_ways, marked_length, marked_total) = &mark;
            let period = length - marked_length;
            let repeats = ways == *marked_ways && total == *marked_total;
            if repeats {
                let change = self.changes.iter().find(|&change| change > marked_length);
                length += change.map_or(0, |change| change.saturating_sub(length) / period * period);
            }
            if repeats || period >= span {
                (mark, span) = ((ways.clone(), length, total), if repeats { 1 } else { span * 2 });
            }
            for (_, &count) in ways.iter().filter(|&(&state, _)| self.accepts(state, length)) {
                total = total.checked_add(count).filter(|&total| total <= limit && total < u64::MAX)?;
            }
            ways = self.step(&ways, length, limit.saturating_add(1));
            length += 1;
        }
        Some(total)
    }

    pub(super) fn list(&self, count: u64) -> Vec<String> {
        let mut layers = vec![Ways::from([(0, 1)])];
        let mut members = Vec::new();
        while let Some(ways) = layers.last().filter(|ways| !ways.is_empty() && (members.len() as u64) < count) {
            let length = layers.len() as u64 - 1;
            for &state in ways.keys().filter(|&&state| self.accepts(state, length)) {
                self.spell(&layers, state, &mut members);
            }
            layers.push(self.step(ways, length, 1));
        }
        members
    }

    /// Adds every string that leads through the layers to `end`. Going backwards meets no dead end.
    fn spell(&self, layers: &[Ways], end: usize, members: &mut Vec<String>) {
        let length = layers.len() - 1;
        let mut word = vec!['\0'; length + 1];
        let mut pending = vec![(end, length, '\0')];
        while let Some((state, position, letter)) = pending.pop() {
            word[position] = letter;
            let Some(before) = position.checked_sub(1) else {
                members.push(word[..length].iter().collect());
                continue;
            };
            for &(source, block) in self.sources[state].iter().filter(|(source, _)| layers[before].contains_key(source))
            {
                let letters = self.letters[block].iter().cloned().flatten().filter_map(char::from_u32);
                pending.extend(letters.map(|letter| (source, before, letter)));
            }
        }
    }
}
