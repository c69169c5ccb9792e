//! Complete deterministic automata over characters.

use regex_automata::dfa::{Automaton as _, StartKind, dense};
use regex_automata::nfa::thompson;
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, Repetition};

use super::alphabet::{Alphabet, CODE_POINTS, Numbering};
use super::pattern::Pattern;

/// The memory that each stage of compiling one pattern may take, in bytes.
const SIZE_LIMIT: usize = 4 << 20;

/// States and transitions. State 0 is the start; the owner knows which states accept.
#[derive(Debug)]
pub(super) struct Automaton {
    pub(super) alphabet: Alphabet,
    /// For each state, the next state on each block of the alphabet.
    transitions: Vec<usize>,
}

impl Automaton {
    pub(super) fn with_one_state() -> Self {
        Self { alphabet: Alphabet::undivided(), transitions: vec![0] }
    }

    /// The automaton and whether each state accepts, or `None` if it would be too large.
    ///
    /// The pattern is compiled over block numbers instead of characters, so that a class as large
    /// as `\w` is one transition and not hundreds of UTF-8 states.
    pub(super) fn compile(pattern: &Pattern) -> Option<(Self, Vec<bool>)> {
        let mut alphabet = Alphabet::undivided();
        pattern.for_each_class(&mut |class| alphabet = alphabet.refine(&Alphabet::split_by(class)).0);
        let symbols: Vec<char> = ('\0'..=char::MAX).take(alphabet.blocks).collect();
        let samples = alphabet.ranges(CODE_POINTS).into_iter().map(|ranges| ranges.first().map(|range| range.start));
        let samples: Vec<(u32, char)> = samples.zip(&symbols).filter_map(|(at, &symbol)| Some((at?, symbol))).collect();

        let nfa =
            thompson::Config::new().nfa_size_limit(Some(SIZE_LIMIT)).which_captures(thompson::WhichCaptures::None);
        let nfa = thompson::Compiler::new().configure(nfa).build_from_hir(&over_symbols(pattern, &samples)).ok()?;
        let config = dense::Config::new()
            .match_kind(MatchKind::All)
            .start_kind(StartKind::Anchored)
            .accelerate(false)
            .dfa_size_limit(Some(SIZE_LIMIT))
            .determinize_size_limit(Some(SIZE_LIMIT));
        let dfa = dense::Builder::new().configure(config).build_from_nfa(&nfa).ok()?;

        let mut states = Numbering::starting_with(dfa.start_state(&start::Config::new().anchored(Anchored::Yes)).ok()?);
        let mut transitions = Vec::new();
        let mut accepts = Vec::new();
        while let Some(&state) = states.items.get(accepts.len()) {
            accepts.push(dfa.is_match_state(dfa.next_eoi_state(state)));
            for symbol in &symbols {
                let next = symbol.encode_utf8(&mut [0; 4]).bytes().fold(state, |at, byte| dfa.next_state(at, byte));
                transitions.push(states.number(next));
            }
        }
        Some((Self { alphabet, transitions }, accepts))
    }

    pub(super) fn successors(&self, state: usize) -> &[usize] {
        &self.transitions[state * self.alphabet.blocks..][..self.alphabet.blocks]
    }

    pub(super) fn run(&self, text: &str) -> usize {
        text.chars().fold(0, |state, letter| self.successors(state)[self.alphabet.block(letter.into())])
    }

    /// The automaton that runs both at once, and the pair that each of its states stands for.
    pub(super) fn product(&self, other: &Self) -> (Self, Vec<(usize, usize)>) {
        let (alphabet, blocks) = self.alphabet.refine(&other.alphabet);
        let mut states = Numbering::starting_with((0, 0));
        let mut transitions = Vec::new();
        while let Some(&(left, right)) = states.items.get(transitions.len() / blocks.len()) {
            let left = self.successors(left);
            let right = other.successors(right);
            transitions.extend(blocks.iter().map(|&(a, b)| states.number((left[a], right[b]))));
        }
        (Self { alphabet, transitions }, states.items)
    }
}

/// `samples` has one code point of each block, and the block's symbol.
fn over_symbols(pattern: &Pattern, samples: &[(u32, char)]) -> Hir {
    let each = |parts: &[Pattern]| parts.iter().map(|part| over_symbols(part, samples)).collect();
    match pattern {
        Pattern::Class(class) => {
            let split = Alphabet::split_by(class);
            let inside = samples.iter().filter(|&&(sample, _)| split.block(sample) == 1);
            Hir::class(Class::Unicode(ClassUnicode::new(inside.map(|&(_, it)| ClassUnicodeRange::new(it, it)))))
        }
        Pattern::Sequence(parts) => Hir::concat(each(parts)),
        Pattern::Choice(parts) => Hir::alternation(each(parts)),
        Pattern::Repeat { part, min, max } => Hir::repetition(Repetition {
            min: *min,
            max: *max,
            greedy: true,
            sub: Box::new(over_symbols(part, samples)),
        }),
    }
}
