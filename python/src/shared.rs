//! A knowledge base that Python threads share.

use std::sync::{Arc, PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard};

use owlrev::KnowledgeBase;

/// It is locked only without the GIL, as a thread that holds the lock may be waiting for that.
#[derive(Clone)]
pub(crate) struct Shared(Arc<RwLock<KnowledgeBase>>);

impl Shared {
    pub(crate) fn new(base: KnowledgeBase) -> Self {
        Self(Arc::new(RwLock::new(base)))
    }

    pub(crate) fn read(&self) -> RwLockReadGuard<'_, KnowledgeBase> {
        self.0.read().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn write(&self) -> RwLockWriteGuard<'_, KnowledgeBase> {
        self.0.write().unwrap_or_else(PoisonError::into_inner)
    }
}
