//! Most expected values are the examples of XPath's "Functions and Operators".

use super::BuiltIn;
use crate::datatypes::Value;

/// A bare numeral is an integer, a decimal or a double as in Turtle, `text^type` has an XSD type, and all else is a string.
fn value(text: &str) -> Value {
    if let Some((lexical, datatype)) = text.split_once('^').filter(|(lexical, _)| !lexical.is_empty()) {
        return Value::of_xsd(lexical, datatype).expect(text);
    }
    ["decimal", "double", "string"].into_iter().find_map(|datatype| Value::of_xsd(text, datatype)).expect(text)
}

fn built_in(name: &str) -> BuiltIn {
    BuiltIn::named(&format!("http://www.w3.org/2003/11/swrlb#{name}")).expect(name)
}

fn values(texts: &str) -> Vec<Value> {
    texts.split('|').map(value).collect()
}

#[test]
fn functions_give_what_xpath_gives() {
    #[rustfmt::skip]
    let cases = [
        ("add", "1|2|3.5", "6.5"), ("add", "0.1|0.2", "0.3"), ("add", "1|2e0", "3e0"), ("add", "1^float|1", "2^float"),
        ("subtract", "1|3", "-2"), ("multiply", "1.5|4", "6"), ("divide", "1|8", "0.125"), ("divide", "1e0|0", "INF"),
        ("divide", "2|3", "0.666666666666666667"), ("integerDivide", "-3.5|3", "-1"), ("mod", "4.5|1.2", "0.9"),
        ("mod", "-5|3", "-2"), ("pow", "2|10", "1024"), ("pow", "2|-2", "0.25"), ("pow", "16|0.5", "4e0"),
        ("pow", "-1|99999999999", "-1"), ("unaryMinus", "2", "-2"), ("abs", "-10.5", "10.5"), ("ceiling", "-10.5", "-10"),
        ("floor", "-10.5", "-11"), ("round", "2.5", "3"), ("round", "-2.5", "-2"), ("round", "-2.5e0", "-2e0"),
        ("roundHalfToEven", "2.5", "2"), ("roundHalfToEven", "-1.5", "-2"), ("roundHalfToEven", "35612.25|-2", "35600"),
        ("roundHalfToEven", "3.567812e+3|2", "3567.81e0"), ("cos", "0", "1e0"), ("booleanNot", "true^boolean", "0^boolean"),
        ("stringConcat", "a|1|b", "a1b"), ("substring", "metadata|4|3", "ada"), ("substring", "abcde|1.5|2.6", "bcd"),
        ("stringLength", "größe", "5"), ("normalizeSpace", " a  b ", "a b"), ("upperCase", "abCd0", "ABCD0"),
        ("translate", "--aaa--|abc-|ABC", "AAA"), ("substringBefore", "tattoo|attoo", "t"),
        ("substringAfter", "tattoo|tat", "too"), ("replace", "abracadabra|a(.)|a$1$1", "abbraccaddabbra"),
        ("replace", "abcde|[a-z-[aeiou]]|\\$", "a$$$e"), ("tokenize", "a, b, c|,\\s*", "a|b|c"),
        ("date", "2024|2|29|+01:00", "2024-02-29+01:00^date"), ("time", "1|2|3.5", "01:02:03.5^time"),
        ("dayTimeDuration", "1|25|0|0", "P2DT1H^duration"), ("addYearMonthDurations", "P2Y11M^duration|P3Y3M^duration", "P6Y2M^duration"),
        ("multiplyYearMonthDuration", "P2Y11M^duration|2.3", "P6Y9M^duration"),
        ("divideDayTimeDuration", "P1DT2H30M10.5S^duration|1.5", "PT17H40M7S^duration"),
        ("subtractDates", "2000-10-30^date|1999-11-28^date", "P337D^duration"),
        ("subtractTimes", "17:00:00-06:00^time|08:00:00+09:00^time", "P1D^duration"),
        ("addYearMonthDurationToDateTime", "2000-10-30T11:12:00^dateTime|P1Y2M^duration", "2001-12-30T11:12:00^dateTime"),
        ("subtractYearMonthDurationFromDate", "2000-02-29Z^date|P1Y^duration", "1999-02-28Z^date"),
        ("addDayTimeDurationToDate", "2004-10-30Z^date|P2DT2H30M0S^duration", "2004-11-01Z^date"),
        ("addDayTimeDurationToTime", "23:12:00+03:00^time|P1DT3H15M^duration", "02:27:00+03:00^time"),
        ("subtractDateTimesYieldingYearMonthDuration", "2000-10-27T00:00:00^dateTime|1999-11-28T09:00:00^dateTime", "P10M^duration"),
    ];
    for (name, arguments, wanted) in cases {
        let results = built_in(name).firsts(&values(arguments));
        assert_eq!(results, values(wanted), "{name}({arguments})");
        for result in results {
            assert_eq!(result.with_literal(|literal| Value::parse(literal).ok()), Some(result), "{name}({arguments})");
        }
    }
}

#[test]
fn an_error_of_xpath_gives_no_value() {
    for (name, arguments) in
        [("divide", "1|0"), ("mod", "1|0"), ("add", "1|one"), ("date", "2023|2|29"), ("replace", "abc|.*?|x")]
    {
        assert_eq!(built_in(name).firsts(&values(arguments)), [], "{name}({arguments})");
    }
}

#[test]
fn tests_compare_values_across_types() {
    let holds = |name: &str, arguments: &str| built_in(name).holds(&values(arguments));
    assert!(holds("equal", "1|1e0") && holds("lessThan", "1.5^float|2") && holds("add", "3e0|1|2"));
    assert!(holds("greaterThan", "2024-01-02^date|2023-12-31^date") && holds("matches", "Abc|^a|i"));
    assert!(!holds("lessThan", "1|a") && !holds("greaterThanOrEqual", "1|a") && !holds("equal", "NaN|NaN"));
}

#[test]
fn a_record_comes_apart_into_its_fields() {
    let fields = |name: &str, whole: &str| built_in(name).rest(&value(whole));
    assert_eq!(
        fields("dateTime", "-0001-12-31T23:59:07.25-05:00^dateTime"),
        Some(values("-1|12|31|23|59|7.25|-05:00"))
    );
    assert_eq!(fields("yearMonthDuration", "-P14M^duration"), Some(values("-1|-2")));
}

#[test]
fn a_huge_power_is_oversized_and_quick() {
    assert!(built_in("pow").firsts(&values("2|99999999999999999999")).iter().all(Value::is_oversized));
}
