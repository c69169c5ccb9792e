//! Routes that tell of unsatisfiable classes.

use std::ops::ControlFlow;

use serde_json::json;

use super::views;
use crate::server::call::Call;
use crate::server::copies::Snapshot;
use crate::server::reply::{self, Reply};

const SHOWN_NAMES: usize = 50;
const SHOWN_JUSTIFICATIONS: usize = 10;

pub(super) fn coherence(call: &Call, Snapshot { base, .. }: &Snapshot) -> Reply {
    reply::ok(&base.coherence(&call.control)?.json(true))
}

/// The first names of each kind, and the first justifications of the roots.
pub(super) fn overview(call: &Call, Snapshot { base, .. }: &Snapshot) -> Reply {
    let found = base.coherence(&call.control)?;
    let mut justifications = Vec::new();
    base.explain_unsatisfiable(&call.control, |justification| {
        justifications.push(views::argument(&base.labeller(), &justification));
        let is_enough = justifications.len() == SHOWN_JUSTIFICATIONS.min(found.roots.len());
        if is_enough { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    })?;
    let [roots, heirs, properties] = found
        .shown
        .each_ref()
        .map(|names| json!({ "count": names.len(), "listed": names[..names.len().min(SHOWN_NAMES)] }));
    reply::ok(&json!({ "roots": roots, "heirs": heirs, "properties": properties, "justifications": justifications }))
}

/// The first justifications of an assertion or an axiom.
pub(super) fn why(call: &Call, Snapshot { base, .. }: &Snapshot) -> Reply {
    let mut justifications = Vec::new();
    let explained = base.explain(&[call.parameters.required("fact")?], &call.control, |justification| {
        if justifications.len() == SHOWN_JUSTIFICATIONS {
            return ControlFlow::Break(());
        }
        justifications.push(views::argument(&base.labeller(), &justification));
        ControlFlow::Continue(())
    })?;
    reply::ok(&json!({
        "entailed": explained.entailed,
        "complete": explained.complete,
        "justifications": justifications,
        "warnings": explained.warnings,
    }))
}
