use rustc_hash::FxHashSet;

use super::{ValueSet, set, try_set, value};

fn assert_size(set: &ValueSet, size: usize, name: &str) {
    let members = set.members(size).unwrap_or_else(|| panic!("{name} has more than {size} members"));
    assert_eq!(members.iter().collect::<FxHashSet<_>>().len(), size, "{name}");
    assert!(members.iter().all(|member| set.contains(member)), "{name}");
    assert_eq!(set.is_empty(), size == 0, "{name}");
    assert!(size == 0 || set.members(size - 1).is_none(), "{name}");
}

#[test]
fn finite_sets_are_counted_exactly() {
    for (text, size) in [
        ("boolean", 2),
        ("byte", 256),
        ("integer;minExclusive=-1.5^decimal;maxExclusive=2^int", 3),
        ("integer;minExclusive=1/3^rational;maxInclusive=1/2^rational", 0),
        ("decimal;minInclusive=1/3^rational;maxInclusive=1/3^rational", 0),
        ("real;minInclusive=1/3^rational;maxInclusive=1/3^rational", 1),
        ("float;minExclusive=0^float;maxExclusive=1.401298464324817e-45^float", 0),
        ("float;minInclusive=0^float;maxInclusive=-0^float", 2),
        ("double;minInclusive=INF^double", 1),
        ("double;maxInclusive=NaN^double", 0),
        ("dateTime;minInclusive=2020-01-01T00:00:00Z^dateTime;maxInclusive=2020-01-01T00:00:00Z^dateTime", 1681),
        ("dateTime;minInclusive=2020-01-01T00:00:00^dateTime;maxInclusive=2020-01-01T00:00:00^dateTime", 1),
        ("date;minInclusive=2020-01-01Z^date;maxInclusive=2020-01-01Z^date", 1),
        ("gYear;minExclusive=1999^gYear;maxExclusive=2001^gYear", 1682),
        ("gMonth", 12 * 1682),
        ("yearMonthDuration;minInclusive=-P1M^duration;maxExclusive=P1Y^duration", 13),
        ("hexBinary;maxLength=1^int", 257),
        ("string;length=0^int", 1),
        ("string;pattern=[a-c]{1,2}|x^string", 13),
        ("string;pattern=a*b*^string;length=5^int", 6),
        ("string;pattern=(aa)*^string;length=2000000001^int", 0),
        ("token;pattern=[a ]{3}^string", 2),
        ("PlainLiteral;langRange=en^string;langRange=de^string", 0),
    ] {
        assert_size(&set(text), size, text);
    }
}

#[test]
fn large_and_infinite_sets_are_not_listed() {
    for text in [
        "long",
        "decimal;minExclusive=0^int;maxExclusive=0.001^decimal",
        "string;pattern=(aa)*^string;minLength=2000000001^int",
        "string;pattern=(aa)*^string;length=2000000000^int;pattern=b*|a*^string;maxLength=2147483647^int",
        "PlainLiteral;length=0^int",
        "XMLLiteral",
    ] {
        assert!(!set(text).is_empty() && set(text).members(0).is_none(), "{text}");
    }
    assert!(set("real").intersection(&set("rational").complement()).members(usize::MAX).is_none());
}

#[test]
fn derived_types_nest() {
    let chains: [&[&str]; 3] = [
        &["language", "NCName", "Name", "NMTOKEN", "token", "normalizedString", "string", "PlainLiteral", "Literal"],
        &["unsignedByte", "short", "int", "long", "integer", "decimal", "rational", "real"],
        &["dateTimeStamp", "dateTime"],
    ];
    for pair in chains.iter().flat_map(|chain| chain.windows(2)) {
        let (narrow, wide) = (set(pair[0]), set(pair[1]));
        assert!(narrow.intersection(&wide.complement()).is_empty(), "{pair:?}");
        assert!(!wide.intersection(&narrow.complement()).is_empty(), "{pair:?}");
    }
}

#[test]
fn patterns_and_language_ranges_match_as_specified() {
    for (restriction, member, other) in [
        ("string;pattern=^a$^string", "^a$^string", "a^string"),
        ("string;pattern=[a-z-[aeiou]]+^string", "xyz^string", "xaz^string"),
        ("string;pattern=[^a-]^string", "b^string", "-^string"),
        (r"string;pattern=\w{1,200}^string", "é9^string", "a_b^string"),
        (r"string;pattern=\p{Lu}\P{IsBasicLatin}.^string", "Aßx^string", "Aß\n^string"),
        ("string;pattern=a|ab|^string", "ab^string", "b^string"),
        ("PlainLiteral;langRange=de-DE^string", "x@de-latn-de^PlainLiteral", "x@de-x-de^PlainLiteral"),
        ("PlainLiteral;langRange=*^string", "x@en^PlainLiteral", "x^string"),
    ] {
        let set = set(restriction);
        assert!(set.contains(&value(member)) && !set.contains(&value(other)), "{restriction}");
    }
}

#[test]
fn meaningless_restrictions_say_why() {
    let nested = format!("string;pattern={}^string", "(".repeat(100_000));
    for (text, reason) in [
        ("string;pattern=[ab]*a[ab]{40}^string", "too large"),
        ("string;pattern=((a{1000}){1000}){1000}^string", "too large"),
        ("string;pattern=a(b^string", "lacks a ) at character 3"),
        (&nested, "nested too deeply"),
        ("integer;length=1^int", "not supported for this datatype"),
        ("duration;minInclusive=P1D^duration", "not supported for this datatype"),
        ("double;minInclusive=1^int", "wrong type"),
        ("string;length=-1^int", "out of range"),
        ("QName", "xsd:QName is not supported"),
    ] {
        let message = try_set(text).unwrap_err().0;
        assert!(message.contains(reason), "{message}");
    }
}

#[test]
fn enumerations_can_empty_a_datatype() {
    fn shared_between_threads<T: Send + Sync>(it: T) -> T {
        it
    }
    let listed = shared_between_threads(ValueSet::one_of((1..65_536).map(|it| value(&format!("{it}^integer")))));
    let rest = set("unsignedShort").intersection(&listed.complement());
    assert_eq!(rest.members(1), Some(vec![value("0^byte")]));
    assert!(rest.intersection(&set("positiveInteger")).is_empty());
}
