//! A loaded knowledge base.

use std::fmt;
use std::sync::Arc;

use oxrdf::NamedNodeRef;

use super::fact::Names;
use super::input::{OpenOptions, Source};
use crate::control::Control;
use crate::error::Result;
use crate::files;
use crate::planner::{Knowledge, State};
use crate::stack::on_large_stack;
use crate::store::{Dataset, Quad, Terms};

/// An ontology with its data: the union of some files and of all that they import.
///
/// Questions and planning take `&self` and may run on many threads at once. Only [`apply`](Self::apply) changes it,
/// and only [`save`](Self::save) and its kin touch files.
pub struct KnowledgeBase {
    pub(crate) inner: Knowledge,
}

impl KnowledgeBase {
    /// Loads files, and the local files that they import.
    ///
    /// ```
    /// # use owlrev::*;
    /// let kb = KnowledgeBase::open(["ontologies/staff.ttl", "ontologies/family.ttl"])?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn open(sources: impl IntoIterator<Item = impl Into<Source>>) -> Result<Self> {
        Self::open_with(sources, &OpenOptions::new(), &Control::new())
    }

    /// As [`open`](Self::open), with options and a way to cancel.
    ///
    /// ```
    /// # use owlrev::*;
    /// let options = OpenOptions::new().ignore_missing_imports(true);
    /// let kb = KnowledgeBase::open_with(["ontologies/staff.ttl"], &options, &Control::new())?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn open_with(
        sources: impl IntoIterator<Item = impl Into<Source>>,
        options: &OpenOptions,
        control: &Control,
    ) -> Result<Self> {
        let inputs: Vec<_> = sources.into_iter().map(|source| source.into().0).collect();
        Ok(Self::from_loaded(on_large_stack(|| files::load(&inputs, &options.for_loading(), control))?, options))
    }

    /// A knowledge base of these quads. To give options, or files as well, open a [`Source::quads`].
    ///
    /// ```
    /// # use owlrev::*;
    /// let ann = oxrdf::NamedNode::new("http://example.org/ann")?;
    /// let quad = oxrdf::Quad::new(ann.clone(), oxrdf::vocab::rdfs::SEE_ALSO, ann, oxrdf::GraphName::DefaultGraph);
    /// let kb = KnowledgeBase::from_quads([quad.clone()])?;
    /// assert_eq!(kb.quads().next(), Some(quad.as_ref()));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn from_quads(quads: impl IntoIterator<Item = impl Into<oxrdf::Quad>>) -> Result<Self> {
        Self::open([Source::quads("<quads>", quads)])
    }

    pub(crate) fn from_loaded(mut loaded: files::Loaded, options: &OpenOptions) -> Self {
        loaded.hints.unique_names = options.unique_names;
        Self { inner: Knowledge::new(loaded, options.ignore_unsupported) }
    }

    /// The number of distinct triples.
    ///
    /// ```
    /// # use owlrev::*;
    /// let kb = KnowledgeBase::open(["ontologies/family.ttl"])?;
    /// assert_eq!(kb.len(), 4);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn len(&self) -> usize {
        self.inner.dataset.union().len()
    }

    /// Whether there are no triples.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// assert!(!kb.is_empty());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The stored quads, those of imports included, in no particular order.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let dataset: oxrdf::Dataset = kb.quads().collect();
    /// assert_eq!(dataset.len(), kb.len());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn quads(&self) -> impl Iterator<Item = oxrdf::QuadRef<'_>> {
        self.typed_quads(self.inner.dataset.quads())
    }

    /// What loading had to say, such as the imports that were skipped.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// assert!(kb.warnings().is_empty());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn warnings(&self) -> &[String] {
        &self.inner.warnings
    }

    /// The prefix names, without the colon, and their namespaces.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// assert!(kb.prefixes().any(|prefix| prefix == ("", "http://example.org/")));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn prefixes(&self) -> impl Iterator<Item = (&str, &str)> {
        self.inner.prefixes.iter()
    }

    /// An `rdfs:label` or `skos:prefLabel` of an IRI: one in no language or in English if there is one.
    ///
    /// ```
    /// # use owlrev::*;
    /// let kb = KnowledgeBase::open(["ontologies/trainee.ttl"])?;
    /// assert_eq!(kb.label("http://example.org/john"), Some("John"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn label(&self, iri: &str) -> Option<&str> {
        let entity = self.inner.terms.find(NamedNodeRef::new_unchecked(iri))?;
        Some(self.inner.namebook().label(entity, &[])?.value())
    }

    /// Frees the conclusions that are kept between calls. They are drawn again when next needed.
    ///
    /// Before a last [`apply`](Self::apply), this saves the work of keeping them up to date.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let mut kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let plan = kb.plan("DELETE DATA { :mary a :Staff }", &PlanOptions::new(), &Control::new())?;
    /// kb.forget_conclusions();
    /// kb.apply(&plan)?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn forget_conclusions(&mut self) {
        self.inner.forget_conclusions();
    }

    pub(super) fn typed_quads(
        &self,
        quads: impl IntoIterator<Item = Quad>,
    ) -> impl Iterator<Item = oxrdf::QuadRef<'_>> {
        let names = Names { complex: None, ..self.names() };
        quads.into_iter().filter_map(move |quad| names.quad(quad).as_quad())
    }

    pub(crate) fn dataset(&self) -> &Dataset {
        &self.inner.dataset
    }

    pub(crate) fn terms(&self) -> &Arc<Terms> {
        &self.inner.terms
    }

    pub(crate) fn state(&self) -> State<'_> {
        self.inner.state()
    }

    pub(crate) fn names(&self) -> Names<'_> {
        let complex = self.inner.derived.ontology.get().map(|ontology| &ontology.signature.complex);
        Names { terms: &self.inner.terms, prefixes: &self.inner.prefixes, schema: None, complex }
    }
}

impl fmt::Debug for KnowledgeBase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("KnowledgeBase").field("triples", &self.len()).finish_non_exhaustive()
    }
}
