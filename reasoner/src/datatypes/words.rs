//! Regular sets of strings. Lengths are kept beside the automaton, not in it, so a length facet
//! of any size costs no states.

mod census;

use std::sync::{Arc, LazyLock};

use super::automaton::Automaton;
use super::line::{Line, Operation};
use super::number::Number;
use super::pattern::Pattern;
use census::Census;

static ONE_STATE: LazyLock<Automaton> = LazyLock::new(Automaton::with_one_state);

#[derive(Debug, Clone)]
pub(super) enum Words {
    /// Every string with one of these lengths.
    Lengths(Line),
    /// For each state, the lengths at which a string that ends there is a member.
    Regular(Arc<Automaton>, Arc<[Line]>),
}

impl Default for Words {
    fn default() -> Self {
        Self::Lengths(Line::EMPTY)
    }
}

impl Words {
    pub(super) const ALL: Self = Self::Lengths(Line::FULL);

    /// The strings that match an XML Schema pattern. The error completes "the pattern ...".
    pub(super) fn matching(pattern: &str) -> Result<Self, String> {
        let (automaton, accepts) =
            Automaton::compile(&Pattern::parse(pattern)?).ok_or("needs too large an automaton")?;
        let lengths = accepts.into_iter().map(|accepts| if accepts { Line::FULL } else { Line::EMPTY });
        Ok(Self::regular(Arc::new(automaton), lengths.collect()))
    }

    fn regular(automaton: Arc<Automaton>, lengths: Arc<[Line]>) -> Self {
        match &*lengths {
            [first, rest @ ..] if rest.iter().all(|other| other == first) => Self::Lengths(first.clone()),
            _ => Self::Regular(automaton, lengths),
        }
    }

    fn parts(&self) -> (&Automaton, &[Line]) {
        match self {
            Self::Lengths(lengths) => (&ONE_STATE, std::slice::from_ref(lengths)),
            Self::Regular(automaton, lengths) => (automaton, lengths),
        }
    }

    fn map(&self, change: impl Fn(&Line) -> Line) -> Self {
        match self {
            Self::Lengths(lengths) => Self::Lengths(change(lengths)),
            Self::Regular(automaton, lengths) => Self::regular(automaton.clone(), lengths.iter().map(change).collect()),
        }
    }

    pub(super) fn complement(&self) -> Self {
        self.map(Line::complement)
    }

    pub(super) fn combine(&self, other: &Self, operation: Operation) -> Self {
        match (self, other) {
            (_, Self::Lengths(right)) => self.map(|left| left.combine(right, operation)),
            (Self::Lengths(left), _) => other.map(|right| left.combine(right, operation)),
            (Self::Regular(left, left_lengths), Self::Regular(right, right_lengths)) => {
                let (product, pairs) = left.product(right);
                let lengths = pairs.into_iter().map(|(a, b)| left_lengths[a].combine(&right_lengths[b], operation));
                Self::regular(Arc::new(product), lengths.collect())
            }
        }
    }

    pub(super) fn contains(&self, text: &str) -> bool {
        let lengths = match self {
            Self::Lengths(lengths) => lengths,
            Self::Regular(automaton, lengths) => &lengths[automaton.run(text)],
        };
        *lengths == Line::FULL || lengths.contains(&Number::Small(text.chars().count() as i128))
    }

    /// The number of members made of code points below `letters`, if it is at most `limit`.
    pub(super) fn count(&self, letters: u32, limit: u64) -> Option<u64> {
        match self.parts() {
            (_, [lengths]) if lengths.is_empty() => Some(0),
            (_, [lengths]) if *lengths == Line::FULL => None,
            (automaton, lengths) => Census::new(automaton, lengths, letters).count(limit),
        }
    }

    /// The members, given their number.
    pub(super) fn list(&self, letters: u32, count: u64) -> Vec<String> {
        let (automaton, lengths) = self.parts();
        Census::new(automaton, lengths, letters).list(count)
    }
}
