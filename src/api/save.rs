//! Writing a knowledge base back to files.

use std::io::Write;
use std::path::{Path, PathBuf};

use super::knowledge_base::KnowledgeBase;
use crate::control::Control;
use crate::error::Result;
use crate::files::{Documents, Snapshot, Staged};
use crate::planner::Knowledge;
use crate::stack::on_large_stack;
use crate::store::{Dataset, Edit, Quad};
use crate::syntax::Format;

impl KnowledgeBase {
    /// Writes it to one file, in the format of that file's extension. Gives notices, such as that comments were lost.
    ///
    /// Where that is the format of its only source, all text that the changes do not touch stays as it was.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("kb.ttl");
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let notices = kb.save(&path)?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn save(&self, path: impl AsRef<Path>) -> Result<Vec<String>> {
        self.saving(&Control::new()).file(path, None)?.commit().map(|(_, notices)| notices)
    }

    /// Writes the changes to the files that it was loaded from. Gives notices, as [`save`](Self::save) does.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("kb.ttl");
    /// # std::fs::copy("ontologies/staff.ttl", &path)?;
    /// let mut kb = KnowledgeBase::open([&path])?;
    /// kb.apply(&kb.plan("INSERT DATA { :ann a :Staff }", &PlanOptions::new(), &Control::new())?)?;
    /// kb.save_in_place()?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn save_in_place(&self) -> Result<Vec<String>> {
        self.saving(&Control::new()).in_place(None)?.commit().map(|(_, notices)| notices)
    }

    /// Starts writing several files, all or none.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("kb.ttl");
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// kb.saving(&Control::new()).file(&path, None)?.file(path.with_extension("nt"), None)?.commit()?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn saving(&self, control: &Control) -> Saving<'_> {
        Saving { base: self, control: control.clone(), staged: Staged::default(), notices: Vec::new() }
    }

    /// Writes it to a stream, by default in the format of its source. Gives notices, as [`save`](Self::save) does.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let mut bytes = Vec::new();
    /// kb.write(&mut bytes, Some(Format::NTriples), &Control::new())?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn write(
        &self,
        mut writer: impl Write + Send,
        format: Option<Format>,
        control: &Control,
    ) -> Result<Vec<String>> {
        self.with_snapshot(|snapshot| snapshot.write(&mut writer, format, control))
    }

    pub(crate) fn with_snapshot<T: Send>(&self, write: impl FnOnce(&Snapshot<'_>) -> Result<T> + Send) -> Result<T> {
        let Knowledge { terms, dataset, prefixes, documents, .. } = &self.inner;
        on_large_stack(|| write(&Snapshot { terms, dataset, prefixes, documents, edit: &self.inner.net_edit() }))
    }
}

/// Files that are written aside, and put in place together by [`commit`](Self::commit). Dropping it changes nothing.
#[must_use = "nothing is written until it is committed"]
pub struct Saving<'a> {
    base: &'a KnowledgeBase,
    control: Control,
    staged: Staged,
    notices: Vec<String>,
}

impl Saving<'_> {
    /// The whole knowledge base as one file, by default in the format of its extension.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("kb.ttl");
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// kb.saving(&Control::new()).file(&path, Some(Format::Turtle))?.commit()?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn file(mut self, path: impl AsRef<Path>, format: Option<Format>) -> Result<Self> {
        let path = path.as_ref();
        let staged = &mut self.staged;
        let control = &self.control;
        self.notices.extend(self.base.with_snapshot(|snapshot| snapshot.export(staged, path, format, control))?);
        Ok(self)
    }

    /// Each loaded file that has changed. Insertions go to `into`, by default to the file that describes their subject.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("kb.ttl");
    /// # std::fs::copy("ontologies/staff.ttl", &path)?;
    /// let mut kb = KnowledgeBase::open([&path])?;
    /// kb.apply(&kb.plan("INSERT DATA { :ann a :Staff }", &PlanOptions::new(), &Control::new())?)?;
    /// kb.saving(&Control::new()).in_place(Some(&path))?.commit()?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn in_place(mut self, into: Option<&Path>) -> Result<Self> {
        let staged = &mut self.staged;
        let control = &self.control;
        self.notices.extend(self.base.with_snapshot(|snapshot| snapshot.save_in_place(staged, into, control))?);
        Ok(self)
    }

    /// The schema and the explicit facts that [`Mat1b`](crate::Semantics::Mat1b) and
    /// [`Mat3b`](crate::Semantics::Mat3b) keep track of; see [`KnowledgeBase::resume_explicit`].
    ///
    /// ```
    /// # use owlrev::*;
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("kb.ttl");
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// kb.saving(&Control::new()).explicit(&path)?.commit()?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn explicit(mut self, path: impl AsRef<Path>) -> Result<Self> {
        let Knowledge { terms, prefixes, .. } = &self.base.inner;
        let state = self.base.inner.rdfs();
        let mut dataset = Dataset::default();
        let explicit = self.base.inner.dataset.union().iter().filter(|&triple| state.is_explicit(triple));
        for triple in explicit {
            dataset.insert(Quad { triple, graph: None });
        }
        let documents = &Documents::default();
        let edit = &Edit::default();
        let snapshot = Snapshot { terms, dataset: &dataset, prefixes, documents, edit };
        let path = path.as_ref();
        let staged = &mut self.staged;
        let control = &self.control;
        self.notices.extend(on_large_stack(|| snapshot.export(staged, path, None, control))?);
        Ok(self)
    }

    /// Another file that belongs with the change, such as its [patch](KnowledgeBase::patch).
    ///
    /// ```
    /// # use owlrev::*;
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("kb.ttl");
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let undo = kb.undo_patch(&Control::new())?;
    /// kb.saving(&Control::new()).file(&path, None)?.companion(path.with_extension("ru"), undo.text)?.commit()?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn companion(mut self, path: impl AsRef<Path>, content: impl AsRef<[u8]>) -> Result<Self> {
        self.staged.add(path.as_ref(), content.as_ref())?;
        Ok(self)
    }

    /// Puts the files in place. Gives their paths, and notices.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("kb.ttl");
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let (paths, notices) = kb.saving(&Control::new()).file(&path, None)?.commit()?;
    /// assert_eq!(paths.len(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn commit(self) -> Result<(Vec<PathBuf>, Vec<String>)> {
        self.control.check()?;
        Ok((self.staged.commit()?, self.notices))
    }
}

impl std::fmt::Debug for Saving<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Saving").field("notices", &self.notices).finish_non_exhaustive()
    }
}
