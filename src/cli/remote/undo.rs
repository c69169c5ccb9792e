//! The undo file. It is on the disk before the update is sent, as nothing afterwards can be counted on.

use std::path::Path;

use crate::api::KnowledgeBase;
use crate::control::Control;
use crate::error::{Error, Result};

pub(super) struct UndoFile<'a> {
    pub(super) path: &'a Path,
    earlier: Option<Vec<u8>>,
}

impl<'a> UndoFile<'a> {
    pub(super) fn write(base: &KnowledgeBase, path: &'a Path, text: &str, control: &Control) -> Result<Self> {
        let mut earlier = None;
        if path.is_file() {
            earlier = Some(std::fs::read(path).map_err(|error| Error::io(path, error))?);
        }
        base.saving(control).companion(path, text)?.commit()?;
        Ok(Self { path, earlier })
    }

    /// Puts back what was there, once it is certain that the store did not change.
    pub(super) fn take_back(self, base: &KnowledgeBase) -> Result<()> {
        match self.earlier {
            Some(content) => base.saving(&Control::new()).companion(self.path, content)?.commit().map(drop),
            None if self.path.is_file() => std::fs::remove_file(self.path).map_err(|error| Error::io(self.path, error)),
            None => Ok(()),
        }
    }
}
