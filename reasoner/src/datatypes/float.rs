//! `xsd:float` and `xsd:double`. Each value has a rank: consecutive integers run from -INF through
//! -0 (rank -1) and +0 (rank 0) to INF, and NaN comes last.

use super::line::{AND, Limit, Line};
use super::number::Number;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Width {
    Single,
    Double,
}

impl Width {
    fn infinity(self) -> i128 {
        self.rank(f64::INFINITY)
    }

    fn rank(self, value: f64) -> i128 {
        if value.is_nan() {
            return self.infinity() + 1;
        }
        let magnitude = match self {
            Self::Single => i128::from((value.abs() as f32).to_bits()),
            Self::Double => i128::from(value.abs().to_bits()),
        };
        if value.is_sign_negative() { !magnitude } else { magnitude }
    }

    pub(super) fn value(self, rank: i128) -> f64 {
        if rank < 0 {
            return -self.value(!rank);
        }
        match self {
            Self::Single => f32::from_bits(rank as u32).into(),
            Self::Double => f64::from_bits(rank as u64),
        }
    }

    /// The rank of the value that a lexical form denotes.
    pub(super) fn parse(self, text: &str) -> Option<i128> {
        // Rust also reads spellings such as "infinity" and "nan", which XSD does not have.
        let is_numeral = text.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'+' | b'-' | b'.' | b'e' | b'E'));
        if !is_numeral && !matches!(text, "INF" | "+INF" | "-INF" | "NaN") {
            return None;
        }
        Some(self.rank(match self {
            Self::Single => text.parse::<f32>().ok()?.into(),
            Self::Double => text.parse().ok()?,
        }))
    }

    pub(super) fn ranks(self) -> Line {
        Line::between(Some(!self.infinity()), Some(self.infinity() + 1))
    }

    /// The ranks within a limit. The two zeros compare as equal, and NaN with nothing.
    pub(super) fn limited(self, limit: Limit, rank: i128) -> Line {
        if rank > self.infinity() {
            return Line::EMPTY;
        }
        let rank = match rank {
            -1 | 0 => -i128::from(limit.lower == limit.inclusive),
            _ => rank,
        };
        Line::limited(limit, Number::Small(rank)).combine(&Line::between(None, Some(self.infinity())), AND)
    }
}
