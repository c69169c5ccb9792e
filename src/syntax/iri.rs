//! IRIs: resolving relative ones, and those that name files.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use oxiri::{Iri, IriParseError};

/// The `file:` IRI of a path.
pub(crate) fn file_iri(path: &Path) -> String {
    let absolute = path.canonicalize().or_else(|_| std::path::absolute(path)).unwrap_or_else(|_| path.to_owned());
    let text = absolute.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    escaped_file_iri(text.trim_start_matches("//?/"))
}

pub(crate) fn escaped_file_iri(path: &str) -> String {
    let mut iri = String::from("file:///");
    for byte in path.trim_start_matches('/').bytes() {
        if byte.is_ascii_alphanumeric() || b"/-._~+,:=@".contains(&byte) {
            iri.push(byte.into());
        } else {
            let _ = write!(iri, "%{byte:02X}");
        }
    }
    iri
}

/// The path that a `file:` IRI names on this machine.
pub(crate) fn path_of_iri(iri: &str) -> Option<PathBuf> {
    let mut path = iri.strip_prefix("file:")?.split(['#', '?']).next()?;
    if let Some(hosted) = path.strip_prefix("//") {
        path = Some(hosted.trim_start_matches("localhost")).filter(|path| path.starts_with('/'))?;
    }
    Some(unescape(if cfg!(windows) { path.trim_start_matches('/') } else { path }).into())
}

/// Undoes percent-encoding.
pub(crate) fn unescape(text: &str) -> String {
    let mut parts = text.split('%');
    let mut bytes = parts.next().unwrap_or_default().as_bytes().to_vec();
    for part in parts {
        match part.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => bytes.extend([byte].iter().chain(&part.as_bytes()[2..])),
            None => bytes.extend(b"%".iter().chain(part.as_bytes())),
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

pub(crate) fn has_scheme(iri: &str) -> bool {
    let scheme = iri.bytes().take_while(|byte| byte.is_ascii_alphanumeric() || b"+-.".contains(byte)).count();
    iri.as_bytes().get(scheme) == Some(&b':') && iri.as_bytes()[0].is_ascii_alphabetic()
}

/// Why the text is no absolute IRI, if it is none.
pub(crate) fn fault_in(iri: &str) -> Option<String> {
    if is_plainly_valid(iri) {
        return None;
    }
    Iri::parse(iri).err().map(|error| complaint(iri, &error))
}

fn complaint(iri: &str, error: &IriParseError) -> String {
    let cause = match iri.chars().find(char::is_ascii_whitespace) {
        Some(' ') => "it has a space; remove it, or write %20".into(),
        Some('\t') => "it has a tab".into(),
        Some(_) => "it has a line break".into(),
        None => error.to_string(),
    };
    format!("{:?} is not a valid IRI: {cause}", excerpt(iri))
}

/// A quick test that most IRIs pass, since the full one would be a large share of the loading time.
fn is_plainly_valid(iri: &str) -> bool {
    let Some(rest) = iri.strip_prefix("http://").or_else(|| iri.strip_prefix("https://")) else { return false };
    let plain =
        |part: &str| part.bytes().all(|byte| byte.is_ascii_alphanumeric() | matches!(byte, b'-'..=b'/' | b'_' | b'~'));
    rest.split_once('#').map_or_else(|| plain(rest), |(before, fragment)| plain(before) && plain(fragment))
}

/// The start of a text that may be too long for a message.
pub(crate) fn excerpt(text: &str) -> &str {
    &text[..text.floor_char_boundary(200)]
}

/// A valid and unused character, which stands in for a space while an IRI is checked or resolved.
const FOR_SPACE: &str = "\u{D7FF}";

/// What relative IRIs are resolved against.
#[derive(Debug, Clone)]
pub(crate) struct Base {
    iri: Iri<String>,
    /// Whether it depends on where the file is.
    pub(crate) is_location: bool,
}

impl Base {
    pub(crate) fn at_location(iri: &str) -> Self {
        Self { iri: Iri::parse_unchecked(iri.to_owned()), is_location: true }
    }

    pub(crate) fn as_str(&self) -> &str {
        self.iri.as_str()
    }

    pub(crate) fn resolve(&self, reference: &str) -> Result<String, String> {
        if has_scheme(reference) {
            return Ok(reference.to_owned());
        }
        if reference.contains(' ') && !reference.contains(FOR_SPACE) && !self.as_str().contains(FOR_SPACE) {
            let resolved = self.iri.resolve(&reference.replace(' ', FOR_SPACE));
            return resolved
                .map(|iri| iri.as_str().replace(FOR_SPACE, " "))
                .map_err(|error| complaint(reference, &error));
        }
        let resolved = self.iri.resolve(reference).map(Iri::into_inner);
        resolved.map_err(|error| complaint(reference, &error))
    }

    /// The base that a declaration sets.
    pub(crate) fn moved_to(&self, reference: &str) -> Result<Self, String> {
        let resolved = self.resolve(reference)?;
        Iri::parse(resolved.replace(' ', FOR_SPACE))
            .map_err(|error| format!("the base {}", complaint(reference, &error)))?;
        let iri = Iri::parse_unchecked(resolved);
        Ok(Self { iri, is_location: self.is_location && !has_scheme(reference) })
    }

    /// The relative form of a `file:` IRI, so that new text moves along with the relative IRIs of its file.
    pub(crate) fn relative(&self, iri: &str) -> Option<String> {
        if !self.is_location || !iri.starts_with("file:") {
            return None;
        }
        let relative = self.iri.relativize(&Iri::parse(iri).ok()?).ok()?.into_inner();
        (!relative.starts_with('/') && self.resolve(&relative).ok()? == iri).then_some(relative)
    }
}
