//! The plans that were shown and may still be applied.

use std::collections::VecDeque;
use std::hash::{BuildHasher, RandomState};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::api::{Plan, PlanOptions, Semantics};

const CAPACITY: usize = 64;

/// A plan, with what was asked for.
pub(super) struct Proposal {
    pub(super) plan: Plan,
    pub(super) semantics: Semantics,
    pub(super) options: PlanOptions,
    /// `None` for a repair.
    pub(super) request: Option<String>,
}

impl Proposal {
    /// The name of the command that would make it.
    pub(super) fn kind(&self) -> &'static str {
        if self.request.is_some() { "update" } else { "repair" }
    }
}

#[derive(Default)]
pub(super) struct Plans {
    /// Keeps the names of one run from meaning something in the next.
    salt: RandomState,
    count: AtomicU64,
    /// The most recently used is last.
    kept: Mutex<VecDeque<(String, Arc<Proposal>)>>,
}

impl Plans {
    /// Gives its name.
    pub(super) fn keep(&self, proposal: Arc<Proposal>) -> String {
        let number = self.count.fetch_add(1, Ordering::Relaxed);
        let name = format!("{:016x}{number}", self.salt.hash_one(number));
        let mut kept = self.lock();
        if kept.len() == CAPACITY {
            kept.pop_front();
        }
        kept.push_back((name.clone(), proposal));
        name
    }

    pub(super) fn get(&self, name: &str) -> Option<Arc<Proposal>> {
        let mut kept = self.lock();
        let position = kept.iter().position(|(its_name, _)| its_name == name)?;
        let found = kept.remove(position)?;
        kept.push_back(found.clone());
        Some(found.1)
    }

    pub(super) fn clear(&self) {
        let stale = std::mem::take(&mut *self.lock());
        drop(stale);
    }

    fn lock(&self) -> MutexGuard<'_, VecDeque<(String, Arc<Proposal>)>> {
        self.kept.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
