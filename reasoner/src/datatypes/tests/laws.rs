//! Random Boolean combinations, checked against the membership of sample values.

use std::cmp::Ordering;

use fastrand::Rng;
use rustc_hash::FxHashSet;

use super::{Value, ValueSet, set, value};

/// For each ordered datatype, sample values that also serve as bounds.
const ORDERED: [(&str, &str); 8] = [
    ("integer", "-1^int 0^int 0.5^decimal 1^int 3^int"),
    ("real", "-1^int 1/3^rational 0.5^decimal 1^int"),
    ("float", "-INF^float -1e-45^float -0^float 0^float 3e-45^float INF^float NaN^float"),
    ("dateTime", "2020-01-01T00:00:00Z^dateTime 2020-01-01T14:00:00^dateTime 2020-01-02T05:00:00.5+01:00^dateTime"),
    ("date", "2020-01-01^date 2020-01-01Z^date 2020-01-02+14:00^date 2020-01-03^date"),
    ("time", "00:00:00+14:00^time 00:00:00^time 23:00:00-10:00^time"),
    ("gYearMonth", "-0001-12^gYearMonth 0000-01Z^gYearMonth 0000-03^gYearMonth"),
    ("yearMonthDuration", "-P2M^duration P0M^duration P1Y^duration"),
];
const TEXTUAL: &str = "string token boolean hexBinary;maxLength=1^int string;maxLength=2^int string;minLength=2^int \
    string;pattern=a*^string string;pattern=[ab]{0,3}^string PlainLiteral;pattern=(ab)+^string \
    PlainLiteral;langRange=en^string PlainLiteral;langRange=*-gb^string anyURI;length=0^int";
const TEXTS: &str = "^string a^string ab^string aaa^string abab^string \t^string ab@en^PlainLiteral \
    a@en-gb^PlainLiteral ab@de^PlainLiteral ^anyURI ff^hexBinary true^boolean P1M1D^duration <a/>^XMLLiteral";

/// A restriction of an ordered datatype, with membership worked out by comparing values.
fn ordered(rng: &mut Rng, space: usize, samples: &[Value]) -> (ValueSet, Vec<bool>) {
    let (datatype, bounds) = ORDERED[space];
    let whole = set(datatype);
    let mut text = datatype.to_owned();
    let mut inside: Vec<bool> = samples.iter().map(|sample| whole.contains(sample)).collect();
    for (side, order) in [("min", Ordering::Greater), ("max", Ordering::Less)] {
        if rng.u8(..5) > 0 {
            let (bound, inclusive) = (rng.choice(bounds.split(' ').collect::<Vec<_>>()).unwrap(), rng.bool());
            text += &format!(";{side}{}clusive={bound}", if inclusive { "In" } else { "Ex" });
            for (inside, sample) in inside.iter_mut().zip(samples) {
                *inside &= sample.compare(&value(bound)).is_some_and(|it| it == order || (inclusive && it.is_eq()));
            }
        }
    }
    (set(&text), inside)
}

fn random(rng: &mut Rng, depth: u32, space: usize, samples: &[Value]) -> (ValueSet, Vec<bool>) {
    let choice = if depth == 0 { rng.u8(..3) } else { rng.u8(2..8) };
    if choice == 0 {
        let inside: Vec<bool> = samples.iter().map(|_| rng.bool()).collect();
        return (ValueSet::one_of(samples.iter().zip(&inside).filter(|it| *it.1).map(|it| it.0.clone())), inside);
    }
    if choice < 3 && space < ORDERED.len() {
        return ordered(rng, space, samples);
    }
    if choice < 3 {
        let set = set(rng.choice(TEXTUAL.split(' ').collect::<Vec<_>>()).unwrap());
        let inside = samples.iter().map(|sample| set.contains(sample)).collect();
        return (set, inside);
    }
    let (left, in_left) = random(rng, depth - 1, space, samples);
    let (right, in_right) = random(rng, depth - 1, space, samples);
    let pairs = in_left.into_iter().zip(in_right);
    match choice {
        3 => (left.complement(), pairs.map(|(a, _)| !a).collect()),
        4 => (left.union(&right), pairs.map(|(a, b)| a || b).collect()),
        5 => (left.intersection(&right.complement()), pairs.map(|(a, b)| a && !b).collect()),
        _ => (left.intersection(&right), pairs.map(|(a, b)| a && b).collect()),
    }
}

#[test]
fn boolean_operations_agree_with_membership() {
    let samples: FxHashSet<Value> =
        ORDERED.iter().map(|it| it.1).chain([TEXTS]).flat_map(|it| it.split(' ')).map(value).collect();
    let samples = Vec::from_iter(samples);
    for seed in 0..1500 {
        let mut rng = Rng::with_seed(seed);
        let space = rng.usize(..ORDERED.len() + 4);
        let (set, inside) = random(&mut rng, 3, space, &samples);
        let members = set.members(6000);
        let listed: Option<FxHashSet<&Value>> = members.as_ref().map(|members| members.iter().collect());
        for (sample, &inside) in samples.iter().zip(&inside) {
            assert_eq!(set.contains(sample), inside, "seed {seed}: {sample:?}");
            assert!(listed.as_ref().is_none_or(|it| it.contains(sample) == inside), "seed {seed}: {sample:?}");
        }
        assert_eq!(listed.as_ref().map(FxHashSet::len), members.as_ref().map(Vec::len), "seed {seed}");
        assert!(members.iter().flatten().all(|member| set.contains(member)), "seed {seed}");
        assert_eq!(set.is_empty(), members.is_some_and(|it| it.is_empty()), "seed {seed}");
        assert!(set.intersection(&set.complement()).is_empty(), "seed {seed}");
        assert!(set.union(&set.complement()).complement().is_empty(), "seed {seed}");
    }
}
