//! Responses, and the status code of each kind of failure.

use axum::body::Body;
use axum::http::header::CONTENT_TYPE;
use axum::http::{HeaderName, HeaderValue, StatusCode};
use axum::response::Response;
use serde::Serialize;
use serde_json::{Value, json};

use crate::error::Error;
use crate::report::ErrorJson;

pub(super) type Reply = Result<Response, Failure>;

const WARNING: HeaderName = HeaderName::from_static("owlrev-warning");
/// Proxies and clients refuse long headers.
const MAX_WARNINGS: usize = 5;
const MAX_WARNING_BYTES: usize = 400;

pub(super) fn bytes(media_type: &str, body: impl Into<Body>) -> Response {
    let mut response = Response::new(body.into());
    let charset = if media_type.starts_with("text/") { "; charset=utf-8" } else { "" };
    response.headers_mut().extend(header(CONTENT_TYPE, &format!("{media_type}{charset}")));
    response
}

pub(super) fn json(status: StatusCode, value: &impl Serialize) -> Response {
    // Only a map with keys that are no strings can fail to serialise.
    let mut body = serde_json::to_vec(value).unwrap_or_default();
    body.push(b'\n');
    let mut response = bytes("application/json", body);
    *response.status_mut() = status;
    response
}

pub(super) fn ok(value: &impl Serialize) -> Reply {
    Ok(json(StatusCode::OK, value))
}

/// Carries the warnings about a body that has no place for them.
pub(super) fn with_warnings(mut response: Response, warnings: &[String]) -> Response {
    // The general warnings, such as that answers may be incomplete, come last.
    let left_out = warnings.len().saturating_sub(MAX_WARNINGS);
    let count = (left_out > 0).then(|| format!("{left_out} more warnings are left out"));
    let values = warnings[left_out..].iter().chain(&count).filter_map(|it| header(WARNING, &percent_encoded(it)));
    for (name, value) in values {
        response.headers_mut().append(name, value);
    }
    response
}

/// Encodes commas too, as they join repeated headers.
fn percent_encoded(text: &str) -> String {
    let encoded = text[..text.floor_char_boundary(MAX_WARNING_BYTES)].bytes().map(|byte| match byte {
        b' '..=b'~' if byte != b'%' && byte != b',' => char::from(byte).into(),
        _ => format!("%{byte:02X}"),
    });
    encoded.collect()
}

pub(super) fn header(name: HeaderName, value: &str) -> Option<(HeaderName, HeaderValue)> {
    Some((name, value.parse().ok()?))
}

/// A request that gets no answer.
#[derive(Debug)]
pub(super) struct Failure {
    status: StatusCode,
    report: Value,
    headers: Vec<(HeaderName, HeaderValue)>,
}

impl Failure {
    pub(super) fn new(status: StatusCode, reason: &str, message: impl Into<String>) -> Self {
        let report = json!({ "status": "error", "reason": reason, "message": message.into(), "written": false });
        Self { status, report, headers: Vec::new() }
    }

    pub(super) fn usage(message: impl Into<String>) -> Self {
        Error::Usage(message.into()).into()
    }

    pub(super) fn not_found(message: impl Into<String>) -> Self {
        Self::new(StatusCode::NOT_FOUND, "not-found", message)
    }

    pub(super) fn internal(message: impl Into<String>) -> Self {
        Self::new(StatusCode::INTERNAL_SERVER_ERROR, "internal", message)
    }

    pub(super) fn bug() -> Self {
        Self::internal("the request ran into a bug in the server")
    }

    pub(super) fn torn() -> Self {
        Self::internal("an earlier change failed part of the way through; restart the server")
    }

    pub(super) fn unrecorded(error: &Error) -> Self {
        let message = format!("{error}; restart the server, and see in the history whether the change was recorded");
        Self::new(StatusCode::INTERNAL_SERVER_ERROR, "io", message)
    }

    pub(super) fn is_cut_short(&self) -> bool {
        self.status == StatusCode::SERVICE_UNAVAILABLE
    }

    pub(super) fn with_header(mut self, name: HeaderName, value: &str) -> Self {
        self.headers.extend(header(name, value));
        self
    }

    pub(super) fn into_response(self) -> Response {
        let mut response = json(self.status, &self.report);
        for (name, value) in self.headers {
            response.headers_mut().append(name, value);
        }
        response
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let status = match error {
            Error::Inconsistent(_) | Error::NotReady(_) | Error::Stale => StatusCode::CONFLICT,
            Error::Limit(_) | Error::TimedOut | Error::Cancelled => StatusCode::SERVICE_UNAVAILABLE,
            Error::Io { .. } => StatusCode::INTERNAL_SERVER_ERROR,
            _ => StatusCode::BAD_REQUEST,
        };
        Self { status, report: json!(ErrorJson::from(&error)), headers: Vec::new() }
    }
}
