//! One line of the history.

use serde::{Deserialize, Serialize};

use crate::server::transition::Transition;

const MAX_REQUEST_BYTES: usize = 10_000;

/// The store holds it, and `/history` lists it, in this shape.
#[derive(Debug, Serialize, Deserialize)]
pub(in crate::server) struct Entry {
    pub(in crate::server) number: u64,
    time: String,
    kind: String,
    removed: usize,
    added: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(in crate::server) semantics: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    request: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(in crate::server) undoes: Option<u64>,
}

impl Entry {
    pub(in crate::server) fn new(number: u64, kind: &str, transition: &Transition, request: Option<&str>) -> Self {
        let shortened = |text: &str| match text.floor_char_boundary(MAX_REQUEST_BYTES) {
            end if end < text.len() => format!("{}…", &text[..end]),
            _ => text.to_owned(),
        };
        Self {
            number,
            time: oxsdatatypes::DateTime::now().to_string(),
            kind: kind.into(),
            removed: transition.edit.remove.len(),
            added: transition.edit.add.len(),
            semantics: None,
            request: request.map(shortened),
            undoes: None,
        }
    }
}
