//! What is handed to a knowledge base: files to load, and SPARQL text.

use std::path::{Path, PathBuf};

use crate::error::Result;
use crate::files::{self, Input, LoadOptions};
use crate::sparql::Text;
use crate::syntax::{Format, iri};

/// A document to load. Paths convert to it.
#[derive(Debug)]
pub struct Source(pub(super) Input);

impl Source {
    /// A file, in the format that its extension or its content shows.
    ///
    /// ```
    /// # use owlrev::*;
    /// let kb = KnowledgeBase::open([Source::file("ontologies/staff.ttl")])?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn file(path: impl Into<PathBuf>) -> Self {
        Self(Input::Path(path.into()))
    }

    /// Standard input.
    ///
    /// ```no_run
    /// # use owlrev::*;
    /// let kb = KnowledgeBase::open([Source::stdin()])?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn stdin() -> Self {
        Self(Input::Stdin)
    }

    /// A document in memory. `name` stands for it in messages. Its imports are never looked for on disk.
    ///
    /// ```
    /// # use owlrev::*;
    /// let kb = KnowledgeBase::open([Source::bytes("data", "<urn:ann> a <urn:Staff> .", Format::Turtle)])?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn bytes(name: impl Into<String>, bytes: impl Into<Vec<u8>>, format: Format) -> Self {
        Self(Input::Text { name: name.into(), bytes: bytes.into(), format: Some(format) })
    }

    /// Quads in memory, read as an N-Quads document would be: the line in a message is the position of the quad.
    ///
    /// ```
    /// # use owlrev::*;
    /// let ann = oxrdf::NamedNode::new("http://example.org/ann")?;
    /// let quad = oxrdf::Quad::new(ann.clone(), oxrdf::vocab::rdfs::SEE_ALSO, ann, oxrdf::GraphName::DefaultGraph);
    /// let kb = KnowledgeBase::open([Source::file("ontologies/staff.ttl"), Source::quads("data", [quad])])?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn quads(name: impl Into<String>, quads: impl IntoIterator<Item = impl Into<oxrdf::Quad>>) -> Self {
        let text: String = quads.into_iter().map(|quad| format!("{} .\n", quad.into())).collect();
        Self::bytes(name, text, Format::NQuads)
    }
}

impl<P: AsRef<Path>> From<P> for Source {
    fn from(path: P) -> Self {
        Self::file(path.as_ref())
    }
}

/// How a knowledge base is opened.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct OpenOptions {
    pub(crate) format: Option<Format>,
    pub(crate) catalogs: Vec<PathBuf>,
    pub(crate) ignore_missing_imports: bool,
    pub(crate) ignore_unsupported: bool,
    pub(crate) unique_names: bool,
}

impl OpenOptions {
    /// Formats are detected, and missing imports and unsupported axioms are errors.
    ///
    /// ```
    /// # use owlrev::*;
    /// let options = OpenOptions::new();
    /// let kb = KnowledgeBase::open_with(["ontologies/staff.ttl"], &options, &Control::new())?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads the sources in this format, whatever their names.
    ///
    /// ```
    /// # use owlrev::*;
    /// let options = OpenOptions::new().format(Format::Turtle);
    /// let kb = KnowledgeBase::open_with(["ontologies/staff.ttl"], &options, &Control::new())?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn format(mut self, format: Format) -> Self {
        self.format = Some(format);
        self
    }

    /// Adds an XML catalog that maps imports to files. It is asked before those that lie near the sources.
    ///
    /// ```no_run
    /// # use owlrev::*;
    /// let options = OpenOptions::new().catalog("vendor/catalog-v001.xml");
    /// let kb = KnowledgeBase::open_with(["ontologies/staff.ttl"], &options, &Control::new())?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn catalog(mut self, path: impl Into<PathBuf>) -> Self {
        self.catalogs.push(path.into());
        self
    }

    /// Goes on, with a warning, without imports that cannot be found.
    ///
    /// ```
    /// # use owlrev::*;
    /// let options = OpenOptions::new().ignore_missing_imports(true);
    /// let kb = KnowledgeBase::open_with(["ontologies/staff.ttl"], &options, &Control::new())?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn ignore_missing_imports(mut self, ignore: bool) -> Self {
        self.ignore_missing_imports = ignore;
        self
    }

    /// Reasons without the axioms that are outside OWL 2 DL, and warns that answers may be incomplete.
    ///
    /// ```
    /// # use owlrev::*;
    /// let options = OpenOptions::new().ignore_unsupported(true);
    /// let kb = KnowledgeBase::open_with(["ontologies/staff.ttl"], &options, &Control::new())?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn ignore_unsupported(mut self, ignore: bool) -> Self {
        self.ignore_unsupported = ignore;
        self
    }

    /// Takes any two IRIs for different individuals, unless `owl:sameAs` is asserted to link them. A new value of a
    /// functional property then conflicts with the old one, where otherwise the two would be the same individual.
    ///
    /// ```
    /// # use owlrev::*;
    /// let options = OpenOptions::new().unique_names(true);
    /// let kb = KnowledgeBase::open_with(["ontologies/reports.ttl"], &options, &Control::new())?;
    /// let plan = kb.plan("INSERT DATA { :report :editor :bob }", &PlanOptions::new(), &Control::new())?;
    /// assert_eq!(plan.removed().next().unwrap().to_string(), ":report :editor :ann");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn unique_names(mut self, assume: bool) -> Self {
        self.unique_names = assume;
        self
    }

    pub(super) fn for_loading(&self) -> LoadOptions {
        LoadOptions {
            ignore_missing_imports: self.ignore_missing_imports,
            format: self.format,
            catalogs: self.catalogs.clone(),
        }
    }
}

/// The text of an update request or a query. Strings convert to it.
///
/// The prefixes of the knowledge base work in it undeclared.
#[derive(Debug, Clone)]
pub struct Sparql {
    name: String,
    text: String,
    base: Option<String>,
}

impl Sparql {
    /// `name` stands for the text in messages.
    ///
    /// ```
    /// # use owlrev::*;
    /// let update = Sparql::new("hire", "INSERT DATA { :ann a :Staff }");
    /// ```
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: text.into(), base: None }
    }

    /// Reads a file, whose location is the base of relative IRIs. The path `-` is standard input.
    ///
    /// ```
    /// # use owlrev::*;
    /// let update = Sparql::read("ontologies/retire.ru")?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let text = files::read_text(path)?;
        if path == Path::new("-") {
            return Ok(Self::new("<stdin>", text));
        }
        Ok(Self::new(path.display().to_string(), text).with_base(iri::file_iri(path)))
    }

    /// Sets the base of relative IRIs.
    ///
    /// ```
    /// # use owlrev::*;
    /// let query = Sparql::from("ASK { <mary> a <Staff> }").with_base("http://example.org/");
    /// ```
    #[must_use]
    pub fn with_base(mut self, iri: impl Into<String>) -> Self {
        self.base = Some(iri.into());
        self
    }

    /// What stands for the text in messages.
    ///
    /// ```
    /// # use owlrev::*;
    /// assert_eq!(Sparql::new("everything", "ASK { ?s ?p ?o }").name(), "everything");
    /// ```
    pub fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn text(&self) -> Text<'_> {
        Text { source: &self.name, text: &self.text, base: self.base.as_deref() }
    }
}

impl From<String> for Sparql {
    fn from(text: String) -> Self {
        Self::new("<text>", text)
    }
}

impl From<&str> for Sparql {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<&Self> for Sparql {
    fn from(sparql: &Self) -> Self {
        sparql.clone()
    }
}
