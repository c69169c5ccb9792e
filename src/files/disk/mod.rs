//! Replacing files so that each is always whole, and several change together or not at all.

mod journal;
mod staged;
mod temporary;
mod version;

pub(super) use journal::recover;
pub(crate) use staged::Staged;
#[cfg(feature = "server")]
pub(crate) use version::Fingerprint;
pub(super) use version::Version;
