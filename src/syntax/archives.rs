//! The archives and compressions that are neither read nor written, which are all but gzip.

use std::path::Path;

use super::format::is_gzip_name;
use crate::error::{Error, Result};

struct Archive {
    /// What a file of it is, in prose.
    title: &'static str,
    extensions: &'static [&'static str],
    starts: fn(&[u8]) -> bool,
}

const ARCHIVES: [Archive; 13] = [
    Archive {
        title: "a tar archive",
        extensions: &["tar", "tgz", "tbz", "tbz2", "txz", "tzst"],
        starts: |bytes| matches!(bytes.get(257..265), Some([b'u', b's', b't', b'a', b'r', 0, ..] | b"ustar  \0")),
    },
    Archive {
        title: "a zip archive",
        extensions: &["zip"],
        starts: |bytes| matches!(bytes, [b'P', b'K', 3 | 5 | 7, 4 | 6 | 8, ..]),
    },
    Archive { title: "a 7z archive", extensions: &["7z"], starts: |bytes| bytes.starts_with(b"7z\xBC\xAF") },
    Archive { title: "a RAR archive", extensions: &["rar"], starts: |bytes| bytes.starts_with(b"Rar!\x1A\x07") },
    Archive {
        title: "compressed with zstd",
        extensions: &["zst", "zstd"],
        starts: |bytes| matches!(bytes, [0x28, 0xB5, 0x2F, 0xFD, ..] | [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..]),
    },
    Archive {
        title: "compressed with bzip2",
        extensions: &["bz2", "bzip2", "bz"],
        starts: |bytes| matches!(bytes, [b'B', b'Z', b'h', b'1'..=b'9', b'1' | 0x17, ..]),
    },
    Archive { title: "compressed with xz", extensions: &["xz"], starts: |bytes| bytes.starts_with(b"\xFD7zXZ") },
    Archive { title: "compressed with LZMA", extensions: &["lzma"], starts: |bytes| bytes.starts_with(b"\x5D\0\0") },
    Archive {
        title: "compressed with LZ4",
        extensions: &["lz4"],
        starts: |bytes| bytes.starts_with(b"\x04\x22\x4D\x18"),
    },
    Archive { title: "compressed with lzip", extensions: &["lz"], starts: |bytes| bytes.starts_with(b"LZIP\x01") },
    Archive { title: "compressed with lzop", extensions: &["lzo"], starts: |bytes| bytes.starts_with(b"\x89LZO") },
    Archive { title: "compressed with compress", extensions: &["z"], starts: |bytes| bytes.starts_with(b"\x1F\x9D") },
    // Brotli has no mark, and is known by its name alone.
    Archive { title: "compressed with Brotli", extensions: &["br"], starts: |_| false },
];

/// Refuses an input that is an archive, after any gzip around it is undone.
pub(crate) fn check_input(name: &str, bytes: &[u8]) -> Result<()> {
    let mut title = ARCHIVES.iter().find(|archive| (archive.starts)(bytes)).map(|archive| archive.title);
    if bytes.starts_with(&[0x1F, 0x8B]) {
        title = Some("compressed with gzip twice");
    }
    if title.is_none()
        && let Some(by_name) = named_like(Path::new(name))
        && std::str::from_utf8(bytes).is_err()
    {
        title = Some(by_name);
    }
    match title {
        Some(title) => Err(Error::Input(format!("{name}: this is {title}, and only gzip is read; unpack it first"))),
        None => Ok(()),
    }
}

/// Refuses an output whose name promises what it would not hold.
pub(crate) fn check_output(path: &Path) -> Result<()> {
    let inner = if is_gzip_name(path) { Path::new(path.file_stem().unwrap_or_default()) } else { path };
    match named_like(inner) {
        Some(title) => Err(Error::Usage(format!(
            "{}: the name says that it is {title}, and only gzip is written; use a name like out.ttl or out.ttl.gz",
            path.display()
        ))),
        None => Ok(()),
    }
}

fn named_like(path: &Path) -> Option<&'static str> {
    let extension = path.extension()?.to_str()?.to_ascii_lowercase();
    ARCHIVES.iter().find(|archive| archive.extensions.contains(&&*extension)).map(|archive| archive.title)
}
