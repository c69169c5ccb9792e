//! Reads one file or text.

use std::path::{Path, PathBuf};

use crate::control::Control;
use crate::error::Result;
use crate::files::disk::Version;
use crate::files::documents::Document;
use crate::files::text;
use crate::store::Terms;
use crate::syntax::document::parse::NamedText;
use crate::syntax::format::Format;
use crate::syntax::iri;

/// Something to load.
#[derive(Debug, Clone)]
pub(crate) enum Input {
    Path(PathBuf),
    Stdin,
    /// Bytes that may come from anyone, so their imports are never looked for on disk.
    Text {
        name: String,
        bytes: Vec<u8>,
        format: Option<Format>,
    },
}

/// A document over a dictionary of its own.
pub(super) fn read(input: &Input, format: Option<Format>, control: &Control) -> Result<(Terms, Document)> {
    let (name, path, location, bytes, format) = match input {
        Input::Path(path) => {
            let bytes = text::read_file(path, control)?;
            (
                path.display().to_string(),
                Some(path.clone()),
                iri::file_iri(path),
                bytes,
                format.or(Format::from_path(path)),
            )
        }
        Input::Stdin => {
            (text::STDIN.into(), None, iri::file_iri(Path::new("stdin")), text::read_stdin(control)?, format)
        }
        Input::Text { name, bytes, format: own } => {
            let format = own.or(format).or(Format::from_path(Path::new(name)));
            (name.clone(), None, iri::escaped_file_iri(name), bytes.clone(), format)
        }
    };
    let version = Version::of(&bytes);
    let text::Decoded { text, encoding, gzip } = text::decode(&name, bytes, control)?;
    let parsed = NamedText { name: &name, text: &text, location: &location }.parse(format, control)?;
    let document = Document {
        name,
        path,
        location,
        format: parsed.format,
        is_import: false,
        text,
        encoding,
        gzip,
        version,
        content: parsed.content,
        ontologies: Vec::new(),
        imports: Vec::new(),
        len: 0,
    };
    Ok((parsed.terms, document))
}
