//! What saving in place would write, without touching the disk.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use super::render::Renderer;
use super::route;
use super::snapshot::Snapshot;
use crate::control::Control;
use crate::error::Result;
use crate::files::text::decode;
use crate::syntax::Format;
use crate::syntax::document::whole::Output;

/// One named file with the change made.
pub(crate) struct EditedFile {
    pub(crate) name: String,
    pub(crate) path: Option<PathBuf>,
    pub(crate) format: Format,
    /// In the encoding of the file, and not compressed.
    pub(crate) bytes: Vec<u8>,
}

impl EditedFile {
    pub(crate) fn text(&self, control: &Control) -> Result<String> {
        Ok(decode(&self.name, self.bytes.clone(), control)?.text)
    }
}

impl Snapshot<'_> {
    pub(crate) fn edited_files(&self, control: &Control) -> Result<Vec<EditedFile>> {
        let named = self.documents.named();
        if named.is_empty() {
            return Ok(Vec::new());
        }
        route::refuse_read_only(self.terms, self.dataset, self.documents, self.edit)?;
        let edits = route::split(self.terms, self.dataset, self.documents, self.edit, None)?;
        let kinds = OnceLock::new();
        let mut files = Vec::new();
        for (document, edit) in named.iter().zip(&edits) {
            let renderer = Renderer::new(self.terms, &document.content.prefixes, document.format, true);
            let mut renderer = renderer.with_kinds(&kinds, self.dataset, self.documents)?;
            let mut bytes = Vec::new();
            renderer.document(
                document,
                edit,
                &mut Output { name: Path::new(&document.name), writer: &mut bytes, control },
            )?;
            files.push(EditedFile {
                name: document.name.clone(),
                path: document.path.clone(),
                format: document.format,
                bytes,
            });
        }
        Ok(files)
    }
}
