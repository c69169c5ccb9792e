//! What all requests share, and the one way in which it changes.

use std::sync::{Arc, Mutex, PoisonError};

use tokio::sync::OwnedMutexGuard;

use super::class_tree::ClassTrees;
use super::config::Config;
use super::copies::{Current, Position, Snapshot, Spare};
use super::plans::Plans;
use super::reply::Failure;
use super::store::{Archive, Entry};
use super::transition::Transition;
use crate::api::KnowledgeBase;
use crate::error::{Error, Result};

pub(super) struct App {
    pub(super) config: Config,
    pub(super) store: Archive,
    pub(super) plans: Plans,
    pub(super) class_trees: ClassTrees,
    writer: Arc<tokio::sync::Mutex<Writer>>,
    current: Current,
}

pub(super) struct Writer {
    /// The changes that are in effect, oldest first.
    standing: Vec<u64>,
    spare: Option<Spare>,
    /// The store may hold a change that memory does not.
    is_torn: bool,
}

/// The right to make the next change, held from its planning until it is visible.
///
/// It can be taken away until the commit begins, so a search that is slow to stop holds up no other writer.
#[derive(Clone)]
pub(super) struct Turn(Arc<Mutex<Option<OwnedMutexGuard<Writer>>>>);

impl Turn {
    pub(super) fn take(&self) -> Option<OwnedMutexGuard<Writer>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).take()
    }
}

impl App {
    pub(super) fn new(base: KnowledgeBase, store: Archive, config: Config) -> Result<Self> {
        let mut standing = Vec::new();
        let mut version = 0;
        for entry in store.entries(u64::MAX, usize::MAX)?.iter().rev() {
            version = note(&mut standing, entry).version;
        }
        let current = Current::new(base, Position { version, undoable: standing.last().copied() });
        let writer = Arc::new(Writer { standing, spare: None, is_torn: false }.into());
        Ok(Self { config, store, plans: Plans::default(), class_trees: ClassTrees::default(), writer, current })
    }

    pub(super) fn snapshot(&self) -> Result<Arc<Snapshot>, Failure> {
        self.current.get()
    }

    pub(super) async fn turn(&self) -> Turn {
        Turn(Arc::new(Mutex::new(Some(Arc::clone(&self.writer).lock_owned().await))))
    }

    /// Makes a transition durable, and then visible. It takes the snapshot so that the writer is not in its own way.
    pub(super) fn commit(
        &self,
        turn: &Turn,
        snapshot: Arc<Snapshot>,
        transition: Transition,
        entry: &Entry,
    ) -> Result<(), Failure> {
        let mut writer = turn.take().ok_or(Error::Cancelled)?;
        if std::mem::replace(&mut writer.is_torn, true) {
            return Err(Failure::torn());
        }
        self.store.append(entry, &transition, snapshot.base.terms()).map_err(|error| Failure::unrecorded(&error))?;
        drop(snapshot);
        let position = note(&mut writer.standing, entry);
        self.plans.clear();
        self.current.advance(transition, position, &mut writer.spare)?;
        writer.is_torn = false;
        Ok(())
    }
}

fn note(standing: &mut Vec<u64>, entry: &Entry) -> Position {
    match entry.undoes {
        Some(_) => _ = standing.pop(),
        None => standing.push(entry.number),
    }
    Position { version: entry.number, undoable: standing.last().copied() }
}
