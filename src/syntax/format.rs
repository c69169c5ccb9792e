//! The syntaxes, and how a name or the start of a text tells which one it is.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use crate::error::Error;

/// A syntax for RDF graphs or OWL ontologies.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Turtle.
    Turtle,
    /// N-Triples.
    NTriples,
    /// N-Quads.
    NQuads,
    /// TriG.
    TriG,
    /// RDF/XML.
    RdfXml,
    /// JSON-LD.
    JsonLd,
    /// OWL/XML.
    OwlXml,
    /// OWL functional syntax.
    Functional,
    /// OWL Manchester syntax.
    Manchester,
    /// The OBO flat file format.
    Obo,
}

impl Format {
    /// Every format.
    pub const ALL: &'static [Self] = &[
        Self::Turtle,
        Self::NTriples,
        Self::NQuads,
        Self::TriG,
        Self::RdfXml,
        Self::JsonLd,
        Self::OwlXml,
        Self::Functional,
        Self::Manchester,
        Self::Obo,
    ];

    /// The name that [`FromStr`] reads, such as `turtle`.
    ///
    /// ```
    /// # use owlrev::*;
    /// assert_eq!(Format::Turtle.name(), "turtle");
    /// ```
    pub fn name(self) -> &'static str {
        self.names().0
    }

    /// The usual file extension, without the dot.
    ///
    /// ```
    /// # use owlrev::*;
    /// assert_eq!(Format::Turtle.extension(), "ttl");
    /// ```
    pub fn extension(self) -> &'static str {
        self.names().1
    }

    /// The media type, such as `text/turtle`.
    ///
    /// ```
    /// # use owlrev::*;
    /// assert_eq!(Format::Turtle.media_type(), "text/turtle");
    /// ```
    pub fn media_type(self) -> &'static str {
        self.names().2
    }

    /// The format that the extension of a path stands for, seen through `.gz`.
    ///
    /// There is none for `.owl`, `.rdf` and `.xml`, which are used for several.
    ///
    /// ```
    /// # use owlrev::*;
    /// assert_eq!(Format::from_path("data.nt.gz".as_ref()), Some(Format::NTriples));
    /// ```
    pub fn from_path(path: &Path) -> Option<Self> {
        match extension(path).as_str() {
            "rdf" => None,
            "n3" => Some(Self::Turtle),
            "json" => Some(Self::JsonLd),
            other => other.parse().ok(),
        }
    }

    /// The format of a media type, which may have parameters.
    ///
    /// ```
    /// # use owlrev::*;
    /// assert_eq!(Format::from_media_type("text/turtle; charset=utf-8"), Some(Format::Turtle));
    /// ```
    pub fn from_media_type(media_type: &str) -> Option<Self> {
        let bare = media_type.split(';').next()?.trim();
        Self::ALL.iter().copied().find(|format| format.media_type().eq_ignore_ascii_case(bare))
    }

    /// The name in prose.
    pub(crate) fn title(self) -> &'static str {
        self.names().3
    }

    pub(crate) fn holds_named_graphs(self) -> bool {
        matches!(self, Self::NQuads | Self::TriG | Self::JsonLd)
    }

    /// Whether each statement is one triple, written in full.
    pub(super) fn is_line_based(self) -> bool {
        matches!(self, Self::NTriples | Self::NQuads)
    }

    pub(crate) fn is_xml(self) -> bool {
        matches!(self, Self::RdfXml | Self::OwlXml)
    }

    /// The format for an output path. An extension that fits the format of the input keeps that.
    pub(crate) fn for_output(path: &Path, input: Self, input_path: Option<&Path>) -> Self {
        let wanted = extension(path);
        if input_path.is_some_and(|input_path| extension(input_path) == wanted) {
            return input;
        }
        Self::from_path(path).unwrap_or(match (wanted.as_str(), input) {
            ("owl", Self::OwlXml | Self::Functional | Self::Manchester) | ("xml", Self::OwlXml) => input,
            ("owl" | "xml" | "rdf", _) => Self::RdfXml,
            _ => input,
        })
    }

    /// The format that a text starts like. Turtle stands for its whole family.
    pub(crate) fn sniff(text: &str) -> Self {
        let mut rest = text.trim_start();
        while rest.starts_with('#') {
            rest = rest.trim_start_matches(|c| c != '\n' && c != '\r').trim_start();
        }
        let (word, after) = rest.split_at(rest.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(rest.len()));
        let second = || rest[1..].trim_start();
        match word {
            _ if starts_like_obo(text) => Self::Obo,
            "Prefix" | "Ontology" if after.trim_start().starts_with('(') => Self::Functional,
            "Prefix" | "Ontology" | "Class" | "Individual" | "ObjectProperty" if after.starts_with(':') => {
                Self::Manchester
            }
            _ if rest.starts_with('{') && second().starts_with(['"', '}']) => Self::JsonLd,
            _ if rest.starts_with('[') && (second().starts_with('{') || second().trim_end() == "]") => Self::JsonLd,
            _ if rest.starts_with('<') => Self::sniff_markup(rest),
            _ => Self::Turtle,
        }
    }

    fn sniff_markup(text: &str) -> Self {
        let first = text.split('>').next().unwrap_or_default();
        // FOAF's IRIs have "xmlns" in them too, but not after a space.
        let declares_namespace = first.split_whitespace().any(|word| word.starts_with("xmlns"));
        if !(first.starts_with("<?") || first.starts_with("<!") || declares_namespace) {
            return Self::Turtle;
        }
        let mut rest = text;
        while let Some((_, tag)) = rest.split_once('<') {
            rest = match tag.strip_prefix("!--") {
                Some(comment) => comment.split_once("-->").map_or("", |(_, after)| after),
                None if tag.starts_with(['?', '!']) => tag,
                None => {
                    let tag = tag.split('>').next().unwrap_or_default();
                    let name = tag.split([' ', '\t', '\r', '\n', '/']).next().unwrap_or_default();
                    let is_owl = name.rsplit(':').next() == Some("Ontology") && !tag.contains("rdf:about");
                    return if is_owl { Self::OwlXml } else { Self::RdfXml };
                }
            };
        }
        Self::RdfXml
    }

    fn names(self) -> (&'static str, &'static str, &'static str, &'static str) {
        match self {
            Self::Turtle => ("turtle", "ttl", "text/turtle", "Turtle"),
            Self::NTriples => ("ntriples", "nt", "application/n-triples", "N-Triples"),
            Self::NQuads => ("nquads", "nq", "application/n-quads", "N-Quads"),
            Self::TriG => ("trig", "trig", "application/trig", "TriG"),
            Self::RdfXml => ("rdfxml", "rdf", "application/rdf+xml", "RDF/XML"),
            Self::JsonLd => ("jsonld", "jsonld", "application/ld+json", "JSON-LD"),
            Self::OwlXml => ("owlxml", "owx", "application/owl+xml", "OWL/XML"),
            Self::Functional => ("functional", "ofn", "text/owl-functional", "functional syntax"),
            Self::Manchester => ("manchester", "omn", "text/owl-manchester", "Manchester syntax"),
            Self::Obo => ("obo", "obo", "text/obo", "OBO"),
        }
    }
}

fn starts_like_obo(text: &str) -> bool {
    const OPENINGS: &str = "[Term] [Typedef] [Instance] format-version: data-version: ontology: date: saved-by: \
        auto-generated-by: subsetdef: synonymtypedef: default-namespace: idspace: remark: import: property_value:";
    let mut lines = text.split(['\n', '\r']).map(str::trim);
    let first = lines.find(|line| !line.is_empty() && !line.starts_with('!')).unwrap_or_default();
    OPENINGS.split(' ').any(|opening| first.starts_with(opening))
}

pub(crate) fn is_gzip_name(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"))
}

fn extension(path: &Path) -> String {
    let name = if is_gzip_name(path) { Path::new(path.file_stem().unwrap_or_default()) } else { path };
    name.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let plain = name.replace(['-', '/'], "").to_ascii_lowercase();
        Self::ALL.iter().copied().find(|format| plain == format.name() || plain == format.extension()).ok_or_else(
            || {
                let known: Vec<_> = Self::ALL.iter().map(|format| format.name()).collect();
                Error::Usage(format!("unknown format {name:?}; the formats are {}", known.join(", ")))
            },
        )
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
