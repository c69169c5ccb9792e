//! From the bytes of a file to text, and back in the same encoding.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;

use flate2::bufread::MultiGzDecoder;

use crate::control::Control;
use crate::error::{Error, Location, Result};
use crate::syntax::archives;
use crate::syntax::limits;

const CHUNK: u64 = 8 << 20;

/// How a text is stored as bytes, compression aside.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Encoding {
    #[default]
    Utf8,
    Utf8Marked,
    Utf16 {
        big_endian: bool,
        marked: bool,
    },
    /// The one that an XML declaration names.
    Declared(&'static encoding_rs::Encoding),
}

pub(super) struct Decoded {
    pub(super) text: String,
    pub(super) encoding: Encoding,
    /// The bytes as they were stored, if they were compressed.
    pub(super) gzip: Option<Vec<u8>>,
}

/// Reads a text file, or standard input for `-`.
pub(crate) fn read_text(path: &Path) -> Result<String> {
    let control = Control::new();
    if path == Path::new("-") {
        return Ok(decode(STDIN, read_stdin(&control)?, &control)?.text);
    }
    Ok(decode(&path.display().to_string(), read_file(path, &control)?, &control)?.text)
}

pub(super) const STDIN: &str = "standard input";

pub(super) fn read_stdin(control: &Control) -> Result<Vec<u8>> {
    read_all(Path::new(STDIN), io::stdin().lock(), 0, control)
}

pub(super) fn read_file(path: &Path, control: &Control) -> Result<Vec<u8>> {
    let file = File::open(path).map_err(|error| Error::io(path, error))?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    read_all(path, file, size, control)
}

fn read_all(path: &Path, mut source: impl Read, size: u64, control: &Control) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(size as usize + 1).map_err(|error| Error::io(path, error.into()))?;
    while source.by_ref().take(CHUNK).read_to_end(&mut bytes).map_err(|error| Error::io(path, error))? > 0 {
        control.check()?;
    }
    Ok(bytes)
}

pub(super) fn decode(name: &str, bytes: Vec<u8>, control: &Control) -> Result<Decoded> {
    let (mut bytes, gzip) =
        if bytes.starts_with(&[0x1F, 0x8B]) { (gunzip(name, &bytes, control)?, Some(bytes)) } else { (bytes, None) };
    archives::check_input(name, &bytes)?;
    let encoding = Encoding::detect(&bytes).map_err(|problem| Error::Input(format!("{name}: {problem}")))?;
    bytes.drain(..encoding.mark().len());
    let text = match encoding {
        Encoding::Utf8 | Encoding::Utf8Marked => String::from_utf8(bytes).map_err(|error| {
            let (valid, rest) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
            let byte = rest.first().copied().unwrap_or_default();
            let message =
                format!("byte 0x{byte:02X} is not UTF-8, and no other encoding is declared; save it as UTF-8");
            undecodable(name, &String::from_utf8_lossy(valid), message)
        })?,
        Encoding::Utf16 { big_endian: true, .. } => transcode(name, &bytes, encoding_rs::UTF_16BE)?,
        Encoding::Utf16 { big_endian: false, .. } => transcode(name, &bytes, encoding_rs::UTF_16LE)?,
        Encoding::Declared(declared) => transcode(name, &bytes, declared)?,
    };
    Ok(Decoded { text, encoding, gzip })
}

fn transcode(name: &str, bytes: &[u8], encoding: &'static encoding_rs::Encoding) -> Result<String> {
    let (text, malformed) = encoding.decode_without_bom_handling(bytes);
    if malformed {
        let valid = text.split(char::REPLACEMENT_CHARACTER).next().unwrap_or_default();
        return Err(undecodable(name, valid, format!("these bytes are not valid {}", encoding.name())));
    }
    Ok(text.into_owned())
}

fn undecodable(name: &str, valid: &str, message: String) -> Error {
    Error::Syntax { location: Location::at_offset(name, valid, valid.len()), message }
}

fn gunzip(name: &str, packed: &[u8], control: &Control) -> Result<Vec<u8>> {
    let mut decoder = MultiGzDecoder::new(packed);
    let mut bytes = Vec::new();
    let damaged = |error| Error::Input(format!("{name}: cannot decompress the gzip data: {error}"));
    while decoder.by_ref().take(CHUNK).read_to_end(&mut bytes).map_err(damaged)? > 0 {
        control.check()?;
        let consumed = (packed.len() - decoder.get_ref().len()) as u64;
        if bytes.len() as u64 > limits::GZIP_TOTAL.min(limits::GZIP_ALLOWANCE + consumed * limits::GZIP_RATIO) {
            return Err(Error::Input(format!(
                "{name}: the decompressed size is over the limit ({} MiB plus {} times the compressed size, at most \
                 {} GiB); if the file is sound, decompress it first",
                limits::GZIP_ALLOWANCE >> 20,
                limits::GZIP_RATIO,
                limits::GZIP_TOTAL >> 30
            )));
        }
    }
    Ok(bytes)
}

impl Encoding {
    fn detect(bytes: &[u8]) -> Result<Self, String> {
        Ok(match bytes {
            [0xEF, 0xBB, 0xBF, ..] => Self::Utf8Marked,
            [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
                return Err("UTF-32 is not read; save it as UTF-8".into());
            }
            [0xFF, 0xFE, ..] => Self::Utf16 { big_endian: false, marked: true },
            [0xFE, 0xFF, ..] => Self::Utf16 { big_endian: true, marked: true },
            [1..=127, 0, ..] => Self::Utf16 { big_endian: false, marked: false },
            [0, 1..=127, ..] => Self::Utf16 { big_endian: true, marked: false },
            _ => match declared_label(&String::from_utf8_lossy(&bytes[..bytes.len().min(256)])) {
                None => Self::Utf8,
                Some(label) => match encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()) {
                    None => return Err(format!("the declared encoding {label:?} is unknown; save it as UTF-8")),
                    // A declaration that can be read byte by byte is not in UTF-16, whatever it says.
                    Some(known) if known.output_encoding() == encoding_rs::UTF_8 => Self::Utf8,
                    Some(known) => Self::Declared(known),
                },
            },
        })
    }

    /// The byte-order mark.
    pub(super) fn mark(self) -> &'static [u8] {
        match self {
            Self::Utf8Marked => &[0xEF, 0xBB, 0xBF],
            Self::Utf16 { big_endian: true, marked: true } => &[0xFE, 0xFF],
            Self::Utf16 { big_endian: false, marked: true } => &[0xFF, 0xFE],
            _ => &[],
        }
    }

    pub(super) fn encode(self, text: &str) -> Cow<'_, [u8]> {
        match self {
            Self::Utf8 | Self::Utf8Marked => text.as_bytes().into(),
            Self::Utf16 { big_endian: true, .. } => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Self::Utf16 { big_endian: false, .. } => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Self::Declared(declared) => declared.encode(text).0,
        }
    }

    pub(super) fn write<'a>(self, pieces: impl IntoIterator<Item = &'a str>, out: &mut dyn Write) -> io::Result<()> {
        out.write_all(self.mark())?;
        for piece in pieces {
            out.write_all(&self.encode(piece))?;
        }
        Ok(())
    }
}

fn declared_label(start: &str) -> Option<&str> {
    let declaration = start.trim_start().strip_prefix("<?xml")?.split_once("?>")?.0;
    declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)
}
