//! The other sites whose pages may call the server, and what browsers need to hear of that.

use axum::http::header::{self, ORIGIN};
use axum::http::{HeaderMap, HeaderValue, StatusCode, Uri};
use axum::response::Response;

use crate::error::{Error, Result};

#[derive(Default)]
pub(crate) struct Origins(Vec<String>);

impl Origins {
    pub(crate) fn new(given: &[String]) -> Result<Self> {
        given.iter().map(|origin| as_browsers_send(origin)).collect::<Result<_>>().map(Self)
    }

    /// The origin of a request, if it is one of these.
    pub(super) fn of<'a>(&self, headers: &'a HeaderMap) -> Option<&'a HeaderValue> {
        let mut origins = headers.get_all(ORIGIN).iter();
        let origin = origins.next().filter(|&origin| self.0.iter().any(|allowed| origin == allowed))?;
        origins.next().is_none().then_some(origin)
    }
}

fn as_browsers_send(origin: &str) -> Result<String> {
    let parts =
        origin.parse::<Uri>().ok().filter(|uri| uri.path() == "/" && uri.query().is_none()).map(Uri::into_parts);
    let sent = parts.and_then(|parts| {
        let scheme = parts.scheme?;
        let authority = parts.authority.filter(|authority| !authority.as_str().contains(['@', '*']))?;
        let usual_port = match scheme.as_str() {
            "http" => ":80",
            "https" => ":443",
            _ => return None,
        };
        let authority = authority.as_str();
        Some(format!("{scheme}://{}", authority.strip_suffix(usual_port).unwrap_or(authority)).to_ascii_lowercase())
    });
    sent.ok_or_else(|| {
        Error::Usage(format!(
            "--allow-origin takes one origin with no path, such as http://localhost:8080, not `{origin}`"
        ))
    })
}

/// The answer to a browser that asks whether it may send a request. It carries no token.
pub(super) fn preflight() -> Response {
    let mut response = Response::default();
    *response.status_mut() = StatusCode::NO_CONTENT;
    let allowed = [
        (header::ACCESS_CONTROL_ALLOW_METHODS, "GET, HEAD, POST"),
        (header::ACCESS_CONTROL_ALLOW_HEADERS, "Accept, Authorization, Content-Type"),
        (header::ACCESS_CONTROL_MAX_AGE, "600"),
    ];
    response.headers_mut().extend(allowed.map(|(name, value)| (name, HeaderValue::from_static(value))));
    response
}

/// Lets a page of that origin read the response.
pub(super) fn admit(response: &mut Response, origin: HeaderValue) {
    let headers = response.headers_mut();
    headers.insert(header::ACCESS_CONTROL_ALLOW_ORIGIN, origin);
    headers.insert(header::ACCESS_CONTROL_EXPOSE_HEADERS, HeaderValue::from_static("Owlrev-Warning"));
    headers.append(header::VARY, HeaderValue::from_static("Origin"));
}
