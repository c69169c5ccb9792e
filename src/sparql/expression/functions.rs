//! The functions whose result follows from their arguments alone. `None` is a type error.

use oxrdf::vocab::{rdf, xsd};
use oxrdf::{Literal, TermRef};
use spargebra::algebra::Function;

use super::cast::cast;
use super::numeric::Numeric;
use super::strings::{self, StringLiteral, compatible};
use super::temporal::{Period, written_zone};
use super::term::{TermCow, literal, simple_text, spelling};
use super::value::{LiteralValue, number, temporal};
use crate::store::without_direction;

pub(super) fn apply(function: &Function, arguments: &[TermRef<'_>]) -> Option<TermCow<'static>> {
    match (function, arguments) {
        (Function::Concat, _) => strings::concat(arguments).map(TermCow::from),
        (Function::SubStr, &[whole, start, length]) => {
            strings::substring(whole, start, Some(length)).map(TermCow::from)
        }
        (_, &[only]) => unary(function, only),
        (_, &[first, second]) => binary(function, first, second),
        _ => None,
    }
}

fn unary(function: &Function, term: TermRef<'_>) -> Option<TermCow<'static>> {
    let string = || StringLiteral::of(term);
    let result: Literal = match function {
        Function::IsIri => return Some(term.is_named_node().into()),
        Function::IsBlank => return Some(term.is_blank_node().into()),
        Function::IsLiteral => return Some(term.is_literal().into()),
        Function::IsNumeric => return Some(number(term).is_some().into()),
        Function::Datatype => return Some(TermCow::Owned(literal(term)?.datatype().into())),
        Function::Str => spelling(term)?.into(),
        Function::Lang => without_direction(literal(term)?.language().unwrap_or_default()).into(),
        Function::Custom(datatype) => cast(term, datatype.as_ref())?,

        Function::Abs => number(term)?.abs().to_literal(),
        Function::Ceil => number(term)?.ceil().to_literal(),
        Function::Floor => number(term)?.floor().to_literal(),
        Function::Round => number(term)?.round().to_literal(),

        Function::StrLen => (string()?.text.chars().count() as u64).into(),
        Function::UCase => string().map(|it| it.with_text(it.text.to_uppercase()))?,
        Function::LCase => string().map(|it| it.with_text(it.text.to_lowercase()))?,
        Function::EncodeForUri => strings::encode_for_uri(string()?.text).into(),
        Function::Md5 => strings::hash::<md5::Md5>(term)?,
        Function::Sha1 => strings::hash::<sha1::Sha1>(term)?,
        Function::Sha256 => strings::hash::<sha2::Sha256>(term)?,
        Function::Sha384 => strings::hash::<sha2::Sha384>(term)?,
        Function::Sha512 => strings::hash::<sha2::Sha512>(term)?,

        Function::Year => temporal(term)?.year()?.into(),
        Function::Month => Numeric::integer(temporal(term)?.month()?).to_literal(),
        Function::Day => Numeric::integer(temporal(term)?.day()?).to_literal(),
        Function::Hours => Numeric::integer(temporal(term)?.time_of_day()?.hour()).to_literal(),
        Function::Minutes => Numeric::integer(temporal(term)?.time_of_day()?.minute()).to_literal(),
        Function::Seconds => {
            Literal::new_typed_literal(temporal(term)?.time_of_day()?.second().to_string(), xsd::DECIMAL)
        }
        Function::Timezone => Period::DayTime(temporal(term)?.start().timezone()?).to_literal(),
        Function::Tz => written_zone(literal(term)?, temporal(term)?).into(),
        _ => return None,
    };
    Some(result.into())
}

fn binary(function: &Function, first: TermRef<'_>, second: TermRef<'_>) -> Option<TermCow<'static>> {
    Some(match function {
        Function::LangMatches => strings::language_matches(simple_text(first)?, simple_text(second)?).into(),
        Function::Contains => compatible(first, second).map(|(whole, part)| whole.text.contains(part))?.into(),
        Function::StrStarts => compatible(first, second).map(|(whole, part)| whole.text.starts_with(part))?.into(),
        Function::StrEnds => compatible(first, second).map(|(whole, part)| whole.text.ends_with(part))?.into(),
        Function::StrBefore => strings::before(first, second)?.into(),
        Function::StrAfter => strings::after(first, second)?.into(),
        Function::SubStr => strings::substring(first, second, None)?.into(),
        Function::StrLang => {
            let tag = simple_text(second)?;
            // The checked constructor would lower the tag.
            Literal::new_language_tagged_literal("", tag).ok()?;
            Literal::new_language_tagged_literal_unchecked(simple_text(first)?, tag).into()
        }
        Function::StrDt => match second {
            TermRef::NamedNode(datatype) if datatype != rdf::LANG_STRING => {
                Literal::new_typed_literal(simple_text(first)?, datatype).into()
            }
            _ => return None,
        },
        Function::Adjust => {
            let zone = match LiteralValue::of(second)? {
                LiteralValue::Period(offset) => Some(offset.duration().try_into().ok()?),
                LiteralValue::String("") => None,
                _ => return None,
            };
            temporal(first)?.adjusted(zone)?.to_literal().into()
        }
        _ => return None,
    })
}
