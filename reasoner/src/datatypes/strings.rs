//! The spaces of sequences, and the datatypes derived from `xsd:string`.

use std::sync::OnceLock;

use super::alphabet::CODE_POINTS;
use super::words::Words;

/// A space of sequences. Binary values are held as strings with one character for each byte.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Sequence {
    String,
    Uri,
    Hex,
    Base64,
}

impl Sequence {
    pub(super) const ALL: [Self; 4] = [Self::String, Self::Uri, Self::Hex, Self::Base64];

    pub(super) fn is_binary(self) -> bool {
        matches!(self, Self::Hex | Self::Base64)
    }

    /// One more than the largest code point in a value.
    pub(super) fn letters(self) -> u32 {
        if self.is_binary() { 256 } else { CODE_POINTS }
    }
}

const DERIVED: [(&str, &str); 6] = [
    ("normalizedString", r"[^\t\n\r]*"),
    ("token", r"(\S+( \S+)*)?"),
    ("language", "[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*"),
    ("Name", r"\i\c*"),
    ("NCName", r"[\i-[:]][\c-[:]]*"),
    ("NMTOKEN", r"\c+"),
];

/// The values of the derived datatype with this local name.
pub(super) fn derived(name: &str) -> Option<&'static Words> {
    static COMPILED: [OnceLock<Option<Words>>; DERIVED.len()] = [const { OnceLock::new() }; DERIVED.len()];
    let index = DERIVED.iter().position(|(known, _)| *known == name)?;
    COMPILED[index].get_or_init(|| Words::matching(DERIVED[index].1).ok()).as_ref()
}
