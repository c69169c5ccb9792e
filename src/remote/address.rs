//! The URL of an endpoint.

use std::fmt;
use std::net::IpAddr;

use ureq::http::Uri;

use crate::error::{Error, Result};

/// It displays without its query string, which may hold a key.
#[derive(Clone)]
pub(crate) struct Address(pub(super) Uri);

impl Address {
    /// The errors never repeat the text, as a faulty URL may hold a password anywhere.
    pub(crate) fn parse(flag: &str, text: &str) -> Result<Self> {
        let uri = text.parse::<Uri>().ok().filter(|uri| matches!(uri.scheme_str(), Some("http" | "https")));
        let has_sound_port = |uri: &Uri| uri.port().is_some() || uri.authority().map(|it| it.as_str()) == uri.host();
        match uri.filter(|uri| uri.host().is_some_and(|host| !host.is_empty())) {
            Some(uri) if uri.authority().is_some_and(|authority| authority.as_str().contains('@')) => {
                Err(Error::Usage(format!(
                    "{flag} takes no user or password in the URL; set OWLREV_ENDPOINT_USER and OWLREV_ENDPOINT_PASSWORD"
                )))
            }
            Some(uri) if has_sound_port(&uri) => Ok(Self(uri)),
            _ => Err(Error::Usage(format!("{flag} takes a URL such as http://localhost:7878/query"))),
        }
    }

    pub(super) fn is_loopback(&self) -> bool {
        let host = self.0.host().unwrap_or_default();
        host.eq_ignore_ascii_case("localhost")
            || host.trim_matches(['[', ']']).parse::<IpAddr>().is_ok_and(|ip| ip.is_loopback())
    }

    pub(super) fn is_encrypted(&self) -> bool {
        self.0.scheme_str() == Some("https")
    }

    /// The URL with more parameters, each as `name=value`. One that it has already stays as it is.
    pub(super) fn with(&self, parameters: &[&str]) -> String {
        let own = self.0.query().unwrap_or_default();
        let name = |parameter: &'_ str| parameter.split('=').next().unwrap_or_default().to_owned();
        let mut all: Vec<_> = own.split('&').filter(|it| !it.is_empty()).collect();
        for parameter in parameters {
            if all.iter().all(|other| name(other) != name(parameter)) {
                all.push(parameter);
            }
        }
        if all.is_empty() { self.to_string() } else { format!("{self}?{}", all.join("&")) }
    }

    /// Whether others on the network can read what is sent there.
    pub(super) fn is_exposed(&self) -> bool {
        !self.is_encrypted() && !self.is_loopback()
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let authority = self.0.authority().map(|authority| authority.as_str()).unwrap_or_default();
        write!(f, "{}://{authority}{}", self.0.scheme_str().unwrap_or_default(), self.0.path())
    }
}
