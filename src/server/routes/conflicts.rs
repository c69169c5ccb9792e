//! The route that lists the conflicts of an inconsistent knowledge base, by the axioms that they share.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::views;
use crate::api::Axiom;
use crate::error::Error;
use crate::server::call::Call;
use crate::server::copies::Snapshot;
use crate::server::reply::{self, Reply};

const SHOWN_CONFLICTS: usize = 50;
/// There can be exponentially many, so counting stops after this long, and the counts are then lower bounds.
const PATIENCE: Duration = Duration::from_secs(4);

pub(super) fn conflicts(call: &Call, snapshot: &Snapshot) -> Reply {
    let base = &snapshot.base;
    let labeller = &call.labeller(snapshot);
    let mut control = call.control.clone();
    let has_longer = control.interrupt().deadline().is_none_or(|deadline| deadline > Instant::now() + PATIENCE);
    if has_longer && !call.parameters.flag("all")? {
        control = control.with_timeout(PATIENCE);
    }
    let mut groups = BTreeMap::<Vec<String>, (usize, Vec<Value>)>::new();
    let explained = base.explain_inconsistency(&control, |conflict| {
        let mut axioms: Vec<String> = conflict.axioms.iter().map(Axiom::manchester).collect();
        axioms.sort_unstable();
        let (count, listed) = groups.entry(axioms).or_default();
        *count += 1;
        if listed.len() < SHOWN_CONFLICTS {
            let assertions: Vec<_> = conflict.assertions.iter().map(|&it| views::fact(labeller, it)).collect();
            listed.push(json!({ "assertions": assertions, "clash": conflict.clash }));
        }
        ControlFlow::Continue(())
    });
    let is_complete = match explained {
        Ok(explained) => explained.complete,
        Err(Error::TimedOut | Error::Limit(_)) => false,
        Err(error) => return Err(error.into()),
    };
    let mut groups: Vec<_> = groups.into_iter().collect();
    groups.sort_by_key(|&(_, (count, _))| Reverse(count));
    let count: usize = groups.iter().map(|(_, (count, _))| count).sum();
    let listed = groups.iter().take(SHOWN_CONFLICTS);
    let listed = listed.map(|(axioms, (count, listed))| json!({ "axioms": axioms, "count": count, "listed": listed }));
    let groups = json!({ "count": groups.len(), "listed": listed.collect::<Value>() });
    reply::ok(&json!({ "count": count, "complete": is_complete, "groups": groups }))
}
