//! The parameters of a request, from its URL and its body.

use std::str::FromStr;

use axum::http::StatusCode;

use super::options::number;
use super::reply::Failure;

pub(super) const FORM: &str = "application/x-www-form-urlencoded";

#[derive(Debug, Default)]
pub(super) struct Parameters(Vec<(String, String)>);

impl Parameters {
    pub(super) fn read_form(&mut self, form: &[u8]) -> Result<(), Failure> {
        for pair in form.split(|&byte| byte == b'&').filter(|pair| !pair.is_empty()) {
            let mut halves = pair.splitn(2, |&byte| byte == b'=').map(decode);
            let mut next = || halves.next().unwrap_or(Ok(String::new()));
            self.0.push((next()?, next()?));
        }
        Ok(())
    }

    /// A body is a form, or the one parameter that `direct` gives the media type and the name of.
    pub(super) fn read_body(
        &mut self,
        content_type: &str,
        body: &[u8],
        direct: Option<(&str, &str)>,
    ) -> Result<(), Failure> {
        let content_type = content_type.to_ascii_lowercase();
        let mut parts = content_type.split(';').map(str::trim);
        let media_type = parts.next().unwrap_or_default();
        let unsupported = |message: String| Failure::new(StatusCode::UNSUPPORTED_MEDIA_TYPE, "media-type", message);
        if parts.filter_map(|part| part.strip_prefix("charset=")).any(|name| name.trim_matches('"') != "utf-8") {
            return Err(unsupported("the body must be in UTF-8".into()));
        }
        match direct {
            _ if media_type == FORM || (media_type.is_empty() && body.is_empty()) => self.read_form(body),
            Some((its_type, name)) if its_type == media_type => {
                self.0.push((name.into(), utf8(body.strip_prefix("\u{feff}".as_bytes()).unwrap_or(body).into())?));
                Ok(())
            }
            Some((its_type, _)) => Err(unsupported(format!("the Content-Type must be {its_type} or {FORM}"))),
            None => Err(unsupported(format!("the Content-Type must be {FORM}"))),
        }
    }

    /// A misspelt option must not go unnoticed.
    pub(super) fn check_names(&self, known: &[&str]) -> Result<(), Failure> {
        let Some((name, _)) = self.0.iter().find(|(name, _)| !known.contains(&name.as_str())) else { return Ok(()) };
        let name = &name[..name.floor_char_boundary(60)];
        Err(Failure::usage(format!("unknown parameter `{name}`; this route takes {}", known.join(", "))))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn all<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a str> {
        self.0.iter().filter(move |(its_name, _)| its_name == name).map(|(_, value)| value.as_str())
    }

    pub(super) fn optional<'a>(&'a self, name: &'a str) -> Result<Option<&'a str>, Failure> {
        let mut values = self.all(name);
        match (values.next(), values.next()) {
            (value, None) => Ok(value),
            _ => Err(Failure::usage(format!("the parameter `{name}` is given more than once"))),
        }
    }

    pub(super) fn required<'a>(&'a self, name: &'a str) -> Result<&'a str, Failure> {
        self.optional(name)?.ok_or_else(|| Failure::usage(format!("the parameter `{name}` is missing")))
    }

    pub(super) fn number<T: FromStr>(&self, name: &str) -> Result<Option<T>, Failure> {
        Ok(self.optional(name)?.map(|value| number(name, value)).transpose()?)
    }

    pub(super) fn flag(&self, name: &str) -> Result<bool, Failure> {
        let parsed = self.optional(name)?.map_or(Ok(false), str::parse);
        parsed.map_err(|_| Failure::usage(format!("`{name}` takes true or false")))
    }
}

/// The usual decoders replace bytes that are not UTF-8, which would change an update without a word.
fn decode(encoded: &[u8]) -> Result<String, Failure> {
    let mut bytes = Vec::with_capacity(encoded.len());
    let mut rest = encoded.iter().copied();
    while let Some(byte) = rest.next() {
        let mut digit = || char::from(rest.next()?).to_digit(16);
        bytes.push(match byte {
            b'+' => b' ',
            b'%' => (digit().zip(digit()).map(|(high, low)| (16 * high + low) as u8))
                .ok_or_else(|| Failure::usage("a `%` in a parameter is not followed by two hexadecimal digits"))?,
            _ => byte,
        });
    }
    utf8(bytes)
}

fn utf8(bytes: Vec<u8>) -> Result<String, Failure> {
    String::from_utf8(bytes).map_err(|error| Failure::usage(format!("the request is not in UTF-8: {error}")))
}
