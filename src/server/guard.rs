//! Who may call: the checks of host, origin and token.

use std::net::{IpAddr, SocketAddr};

use axum::http::header::{AUTHORIZATION, HOST, ORIGIN, WWW_AUTHENTICATE};
use axum::http::uri::Authority;
use axum::http::{HeaderMap, StatusCode};
use base64::Engine;
use base64::prelude::BASE64_STANDARD;

use super::reply::Failure;
use crate::error::{Error, Result};

pub(crate) const TOKEN_VARIABLE: &str = "OWLREV_TOKEN";
const MIN_TOKEN_LENGTH: usize = 16;

/// It has no `Debug`, so that the token cannot reach a log.
pub(crate) struct Access {
    token: Option<String>,
    is_loopback: bool,
    hosts: Vec<String>,
}

impl Access {
    /// Fails unless it is safe to listen on the address.
    pub(crate) fn new(address: SocketAddr, token: Option<String>, hosts: Vec<String>) -> Result<Self> {
        let is_loopback = address.ip().to_canonical().is_loopback();
        let is_fit = |token: &String| token.len() >= MIN_TOKEN_LENGTH && token.bytes().all(|it| it.is_ascii_graphic());
        let fault = match &token {
            None if !is_loopback => format!(
                "{address} can be reached from other machines, so it needs a token: set {TOKEN_VARIABLE} to a secret"
            ),
            Some(token) if !is_fit(token) => {
                format!("{TOKEN_VARIABLE} must be at least {MIN_TOKEN_LENGTH} ASCII characters, with no spaces")
            }
            _ => return Ok(Self { token, is_loopback, hosts }),
        };
        Err(Error::Usage(fault))
    }

    /// Gives the host and port that were asked for. Another name could be a foreign site that resolves to here.
    pub(super) fn check_host<'a>(&self, headers: &'a HeaderMap) -> Result<&'a str, Failure> {
        let mut values = headers.get_all(HOST).iter();
        let host = match (values.next(), values.next()) {
            (Some(only), None) => only.to_str().ok(),
            _ => None,
        };
        let is_ours = |host: &&str| !host.contains('@') && host.parse().is_ok_and(|it: Authority| self.is(it.host()));
        let message = "the Host header does not name this server; start it with --allow-host to add a name";
        host.filter(is_ours).ok_or_else(|| Failure::new(StatusCode::FORBIDDEN, "host", message))
    }

    fn is(&self, name: &str) -> bool {
        let address = name.trim_matches(['[', ']']).parse::<IpAddr>();
        address.is_ok_and(|address| !self.is_loopback || address.to_canonical().is_loopback())
            || name.eq_ignore_ascii_case("localhost")
            || self.hosts.iter().any(|host| host.eq_ignore_ascii_case(name))
    }

    /// Refuses what a page of another site makes a browser send, unless that site is admitted, and callers without the token.
    pub(super) fn check_caller(&self, headers: &HeaderMap, host: &str, is_admitted: bool) -> Result<(), Failure> {
        let is_same = |origin: &str| {
            let authority = origin.strip_prefix("http://").or_else(|| origin.strip_prefix("https://"));
            authority.is_some_and(|authority| authority.eq_ignore_ascii_case(host))
        };
        let is_foreign = !headers.get_all(ORIGIN).iter().all(|origin| origin.to_str().is_ok_and(is_same))
            || headers.get("sec-fetch-site").is_some_and(|site| site != "same-origin" && site != "none");
        if is_foreign && !is_admitted {
            let message = "requests from other origins are refused; start the server with --allow-origin to admit one";
            return Err(Failure::new(StatusCode::FORBIDDEN, "origin", message));
        }
        let Some(token) = &self.token else { return Ok(()) };
        if offered_token(headers).is_some_and(|offered| is_equal(&offered, token.as_bytes())) {
            return Ok(());
        }
        let message = "this server needs its token, as in `Authorization: Bearer TOKEN` or as a password";
        let mut failure = Failure::new(StatusCode::UNAUTHORIZED, "token", message);
        // The page asks for the token itself, and Basic would put the browser's own dialog in front of that.
        if !headers.contains_key(ORIGIN) {
            failure = failure.with_header(WWW_AUTHENTICATE, "Basic realm=\"owlrev\"");
        }
        Err(failure.with_header(WWW_AUTHENTICATE, "Bearer"))
    }
}

/// Many SPARQL clients know only passwords, so the token may be one.
fn offered_token(headers: &HeaderMap) -> Option<Vec<u8>> {
    let (scheme, credentials) = headers.get(AUTHORIZATION)?.to_str().ok()?.split_once(' ')?;
    match scheme.to_ascii_lowercase().as_str() {
        "bearer" => Some(credentials.trim().into()),
        "basic" => BASE64_STANDARD.decode(credentials.trim()).ok()?.splitn(2, |&it| it == b':').nth(1).map(Vec::from),
        _ => None,
    }
}

/// Takes a time that depends only on the length of what was offered.
fn is_equal(offered: &[u8], token: &[u8]) -> bool {
    let pairs = offered.iter().zip(token.iter().cycle());
    pairs.fold(offered.len() ^ token.len(), |differs, (a, b)| std::hint::black_box(differs | usize::from(a ^ b))) == 0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_loopback_goes_without_a_token() {
        let access = |address: &str, token: Option<&str>| {
            Access::new(address.parse().unwrap(), token.map(Into::into), Vec::new())
        };
        for address in ["127.0.0.1:1", "127.0.0.2:1", "[::1]:1"] {
            assert!(!access(address, None).unwrap().is("192.0.2.1"));
        }
        for address in ["0.0.0.0:1", "[::]:1", "192.0.2.1:1"] {
            assert!(access(address, None).is_err() && access(address, Some("short")).is_err());
            let open = access(address, Some("0123456789abcdef")).unwrap();
            assert!(open.is("192.0.2.1") && !open.is("example.org"));
        }
    }

    #[test]
    fn only_the_whole_token_is_equal() {
        assert!(is_equal(b"abc", b"abc"));
        assert!(["", "ab", "abd", "abcabc"].iter().all(|offered| !is_equal(offered.as_bytes(), b"abc")));
    }
}
