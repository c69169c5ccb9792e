use std::cmp::Ordering::{Equal, Greater, Less};

use super::{NoValue, parse, value};

#[test]
fn literals_are_equal_within_a_group_and_differ_between_groups() {
    let groups: &[&[&str]] = &[
        &["1^integer", "01^int", "+1.0^decimal", "1.^decimal", "2/2^rational", " 1 ^byte"],
        &["0.5^decimal", ".50^decimal", "1/2^rational"],
        &["1/3^rational"],
        &["0.3333333333333333^decimal"],
        &[
            "1000000000000000000000000000000000000000000^integer",
            "1000000000000000000000000000000000000000000.0^decimal",
        ],
        &["1^float", "1.00000001^float", "10e-1^float"],
        &["1^double"],
        &["0^float"],
        &["-0^float"],
        &["NaN^double"],
        &["INF^float", "1e39^float"],
        &["1^boolean", "true^boolean"],
        &["a^string", "a^token", "a@^PlainLiteral", "a^NCName"],
        &["a^anyURI"],
        &["a@en^PlainLiteral", "a@EN^PlainLiteral"],
        &["0aff^hexBinary", "0AFF^hexBinary"],
        &["Cv8=^base64Binary", "C v8 =^base64Binary"],
        &["2020-03-01T00:00:00Z^dateTime", "2020-02-29T24:00:00.0+00:00^dateTimeStamp"],
        &["2020-03-01T01:00:00+01:00^dateTime"],
        &["2020-03-01T00:00:00^dateTime"],
        &["2020-03-01^date"],
        &["24:00:00^time", "00:00:00^time"],
        &["P1Y^duration", "P12M^yearMonthDuration"],
        &["P1DT0.5S^duration", "PT24H0.50S^dayTimeDuration"],
        &["P0Y^yearMonthDuration", "-PT0S^dayTimeDuration"],
        &["P1Y1D^duration", "P12MT24H^duration"],
        &["<a x='1' y=\"2\"/>&lt;^XMLLiteral", "<a \ny='2' x = '&#49;'></a ><![CDATA[<]]>^XMLLiteral"],
        &[" <a x='1' y='2'/>&lt;^XMLLiteral"],
        &["<a xmlns='urn:a' x='1' y='2'/>&lt;^XMLLiteral"],
    ];
    let all: Vec<_> = groups.iter().enumerate().flat_map(|(group, it)| it.iter().map(move |it| (group, it))).collect();
    for (left_group, left) in &all {
        for (right_group, right) in &all {
            assert_eq!(value(left) == value(right), left_group == right_group, "{left} and {right}");
        }
    }
}

#[test]
fn ill_formed_literals_have_no_value() {
    let cases = "1.0^integer ^integer 1_0^integer 128^byte -1^unsignedLong 0^positiveInteger .^decimal .-1^decimal \
        1e1^decimal 1/0^rational 1/-2^rational 1^real inf^double nan^float 1e^double True^boolean a:b^NCName 1a^Name \
        a^PlainLiteral a^langString abc^hexBinary é^hexBinary Cv9=^base64Binary 1900-02-29^date 2020-1-01^date \
        02020^gYear 2020-01-01T00:00:00^dateTimeStamp 24:00:01^time 10:00:00+14:01^time 10:00:00.^time \
        --02-30^gMonthDay P^duration P1YT^duration P1M1Y^duration P-1D^duration P1.5D^duration \
        P0D^yearMonthDuration P0M^dayTimeDuration <a>^XMLLiteral <a></b>^XMLLiteral &b^XMLLiteral";
    for case in cases.split(' ') {
        assert_eq!(parse(case), Err(NoValue::IllFormed), "{case}");
    }
    assert_eq!(parse("a^QName"), Err(NoValue::UnknownDatatype));
    assert_eq!(parse(&format!("{}^gYear", "9".repeat(38))), Err(NoValue::UnknownDatatype));
}

#[test]
fn values_compare_across_datatypes() {
    for (left, right, order) in [
        ("2^int", "10.5^decimal", Some(Less)),
        ("0.1^decimal", "0.1^double", Some(Equal)),
        ("-0^float", "0^double", Some(Equal)),
        ("-2^float", "-1^integer", Some(Less)),
        ("NaN^double", "NaN^double", None),
        ("1^integer", "1^string", None),
        ("2020-01-01T01:00:00+01:00^dateTime", "2020-01-01T00:00:00Z^dateTime", Some(Equal)),
        ("2020-01-01T14:00:00^dateTime", "2020-01-01T00:00:00Z^dateTime", None),
        ("2020-01-01T14:00:01^dateTime", "2020-01-01T00:00:00Z^dateTime", Some(Greater)),
        ("2020-01-02^date", "2020-01-01T10:00:00^dateTime", Some(Greater)),
        ("P1M^duration", "P30D^duration", None),
        ("P1M^duration", "P0M^duration", Some(Greater)),
    ] {
        assert_eq!(value(left).compare(&value(right)), order, "{left} and {right}");
    }
}
