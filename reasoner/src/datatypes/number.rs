//! Exact rational numbers, and their lexical forms.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use num_rational::BigRational;
use num_traits::{FromPrimitive, ToPrimitive, Zero};

/// A rational number. An integer that fits is always `Small`, so each number has one form.
#[derive(Debug, Clone)]
pub(super) enum Number {
    Small(i128),
    Big(Box<BigRational>),
}

impl Number {
    pub(super) const ZERO: Self = Self::Small(0);

    pub(super) fn parse_integer(text: &str) -> Option<Self> {
        if !is_digits(text.strip_prefix(['+', '-']).unwrap_or(text)) {
            return None;
        }
        text.parse().map(Self::Small).or_else(|_| text.parse().map(Self::from_big)).ok()
    }

    pub(super) fn parse_decimal(text: &str) -> Option<Self> {
        let Some((whole, fraction)) = text.split_once('.') else { return Self::parse_integer(text) };
        if !fraction.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let digits = Self::parse_integer(&format!("{whole}{fraction}"))?;
        digits.divided_by(&Self::parse_integer(&format!("1{}", "0".repeat(fraction.len())))?)
    }

    pub(super) fn parse_rational(text: &str) -> Option<Self> {
        let (numerator, denominator) = text.split_once('/').filter(|(_, denominator)| is_digits(denominator))?;
        Self::parse_integer(numerator)?.divided_by(&Self::parse_integer(denominator)?)
    }

    pub(super) fn from_big(big: BigRational) -> Self {
        match big.numer().to_i128() {
            Some(small) if big.is_integer() => Self::Small(small),
            _ => Self::Big(Box::new(big)),
        }
    }

    pub(super) fn to_big(&self) -> BigRational {
        match self {
            Self::Small(small) => BigRational::from_i128(*small).unwrap_or_else(BigRational::zero),
            Self::Big(big) => (**big).clone(),
        }
    }

    pub(super) fn divided_by(&self, divisor: &Self) -> Option<Self> {
        (*divisor != Self::ZERO).then(|| Self::from_big(self.to_big() / divisor.to_big()))
    }

    pub(super) fn add(&self, other: &Self) -> Self {
        let small = self.small().zip(other.small()).and_then(|(a, b)| a.checked_add(b));
        small.map_or_else(|| Self::from_big(self.to_big() + other.to_big()), Self::Small)
    }

    pub(super) fn plus(&self, offset: i128) -> Self {
        self.add(&Self::Small(offset))
    }

    pub(super) fn times(&self, factor: i128) -> Self {
        let small = self.small().and_then(|small| small.checked_mul(factor));
        small.map_or_else(|| Self::from_big(self.to_big() * Self::Small(factor).to_big()), Self::Small)
    }

    pub(super) fn floor(&self) -> Self {
        match self {
            Self::Small(_) => self.clone(),
            Self::Big(big) => Self::from_big(big.floor()),
        }
    }

    pub(super) fn small(&self) -> Option<i128> {
        match self {
            Self::Small(small) => Some(*small),
            Self::Big(_) => None,
        }
    }

    pub(super) fn to_f64(&self) -> Option<f64> {
        self.to_big().to_f64()
    }

    pub(super) fn is_integer(&self) -> bool {
        match self {
            Self::Small(_) => true,
            Self::Big(big) => big.is_integer(),
        }
    }

    /// Whether the decimal expansion ends.
    pub(super) fn is_decimal(&self) -> bool {
        let Self::Big(big) = self else { return true };
        let mut rest = big.denom() >> big.denom().trailing_zeros().unwrap_or(0);
        while (&rest % 5u32).is_zero() {
            rest /= 5u32;
        }
        rest.to_u8() == Some(1)
    }
}

pub(super) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

// `BigRational` compares and hashes by recursing on the continued fraction, which a long literal
// would turn into a stack overflow.
impl Ord for Number {
    fn cmp(&self, other: &Self) -> Ordering {
        if let (Self::Small(a), Self::Small(b)) = (self, other) {
            return a.cmp(b);
        }
        let (a, b) = (self.to_big(), other.to_big());
        (a.numer() * b.denom()).cmp(&(b.numer() * a.denom()))
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Number {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Big(a), Self::Big(b)) => a.numer() == b.numer() && a.denom() == b.denom(),
            _ => self.small() == other.small(),
        }
    }
}

impl Eq for Number {}

impl Hash for Number {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Self::Small(small) => small.hash(state),
            Self::Big(big) => (big.numer(), big.denom()).hash(state),
        }
    }
}
