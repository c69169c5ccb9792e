//! Telling whether a file is still what it was.

use std::fs::File;
use std::io::{self, BufReader};
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use flate2::{Crc, CrcWriter};
use serde::{Deserialize, Serialize};

/// The length, modulo 2^32, and the checksum of some bytes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Fingerprint(u32, u32);

impl Fingerprint {
    pub(super) fn new(crc: &Crc) -> Self {
        Self(crc.amount(), crc.sum())
    }

    /// That of a file, or nothing if there is no such file.
    pub(crate) fn of_file(path: &Path) -> io::Result<Option<Self>> {
        let file = match File::open(path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
            file => file?,
        };
        let mut sum = CrcWriter::new(io::sink());
        io::copy(&mut BufReader::with_capacity(1 << 18, file), &mut sum)?;
        Ok(Some(Self::new(sum.crc())))
    }
}

/// What a loaded file should hold on disk: what was read, or what was last written over it.
#[derive(Debug, Clone)]
pub(in crate::files) struct Version {
    loaded: Fingerprint,
    current: Arc<Mutex<Fingerprint>>,
}

impl Version {
    pub(in crate::files) fn of(bytes: &[u8]) -> Self {
        let mut crc = Crc::new();
        crc.update(bytes);
        let loaded = Fingerprint::new(&crc);
        Self { loaded, current: Arc::new(Mutex::new(loaded)) }
    }

    pub(in crate::files) fn was_rewritten(&self) -> bool {
        self.current() != self.loaded
    }

    pub(super) fn current(&self) -> Fingerprint {
        *self.current.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn set(&self, written: Fingerprint) {
        *self.current.lock().unwrap_or_else(PoisonError::into_inner) = written;
    }
}
