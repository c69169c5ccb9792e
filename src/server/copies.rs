//! Lets readers keep the state that they began with while a writer moves on.
//!
//! A small transition is taken in place when nobody is reading. Otherwise it is taken on a second copy, which then becomes
//! the current one. The copy that it replaces catches up when it is next needed, so copying is rare.

use std::sync::{Arc, Mutex, MutexGuard};

use super::reply::Failure;
use super::transition::Transition;
use crate::api::KnowledgeBase;

/// Readers that arrive during a transition in place wait for it, so it must be small.
const MAX_IN_PLACE: usize = 64;

/// Where the history stands.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Position {
    /// The number of the latest change, undoings included.
    pub(super) version: u64,
    /// The change that an undo would take back.
    pub(super) undoable: Option<u64>,
}

pub(super) struct Snapshot {
    pub(super) base: KnowledgeBase,
    pub(super) position: Position,
}

pub(super) struct Current(Mutex<Arc<Snapshot>>);

/// An earlier copy, and the transitions that it has missed.
pub(super) struct Spare {
    copy: Arc<Snapshot>,
    missed: Vec<Transition>,
    lag: usize,
}

impl Current {
    pub(super) fn new(base: KnowledgeBase, position: Position) -> Self {
        Self(Mutex::new(Arc::new(Snapshot { base, position })))
    }

    pub(super) fn get(&self) -> Result<Arc<Snapshot>, Failure> {
        Ok(Arc::clone(&*self.lock()?))
    }

    /// Only one caller at a time may be in here.
    pub(super) fn advance(
        &self,
        transition: Transition,
        position: Position,
        spare: &mut Option<Spare>,
    ) -> Result<(), Failure> {
        let mut current = self.lock()?;
        if transition.len() <= MAX_IN_PLACE
            && let Some(snapshot) = Arc::get_mut(&mut current)
        {
            snapshot.base.take_transition(&transition);
            snapshot.position = position;
            drop(current);
        } else {
            let old = Arc::clone(&current);
            drop(current);
            let mut base = spare.take().and_then(|it| it.catch_up(&old.base)).unwrap_or_else(|| old.base.fork());
            base.take_transition(&transition);
            *self.lock()? = Arc::new(Snapshot { base, position });
            *spare = Some(Spare { copy: old, missed: Vec::new(), lag: 0 });
        }
        // One that has fallen far behind costs more to bring up to date than to copy anew.
        spare.take_if(|spare| {
            spare.lag += transition.len();
            spare.missed.push(transition);
            spare.lag > 1000 + spare.copy.base.len() / 64
        });
        Ok(())
    }

    fn lock(&self) -> Result<MutexGuard<'_, Arc<Snapshot>>, Failure> {
        self.0.lock().map_err(|_| Failure::torn())
    }
}

impl Spare {
    /// Fails if a reader still has it, or if it would have to draw the conclusions that a copy comes with.
    fn catch_up(self, current: &KnowledgeBase) -> Option<KnowledgeBase> {
        let mut base = Arc::into_inner(self.copy)?.base;
        for transition in &self.missed {
            base.take_transition(transition);
        }
        (base.has_reasoned() || !current.has_reasoned()).then_some(base)
    }
}
