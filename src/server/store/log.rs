//! A write-ahead log for small changes. It makes one durable with one page, where the database writes about nine.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;

use super::database::{Fault, Row};

/// The change numbered n is in slot n modulo this, until the database has it.
pub(super) const SLOTS: usize = 64;
/// A whole page, so that writing one slot cannot tear another.
const SLOT_BYTES: usize = 4096;
const LOG_BYTES: u64 = (SLOTS * SLOT_BYTES) as u64;

pub(super) struct Log(File);

fn checksum(text: &str) -> String {
    let mut crc = flate2::Crc::new();
    crc.update(text.as_bytes());
    format!("{:08x}", crc.sum())
}

/// `None` for a slot that is unused, or whose writing was cut short.
fn decode(slot: &[u8]) -> Option<Row> {
    let filled = std::str::from_utf8(slot).ok()?.trim_end_matches('\0');
    let (_, text) = filled.split_once('\n').filter(|&(sum, text)| checksum(text) == sum)?;
    let mut lines = text.splitn(3, '\n');
    Some(Row { number: lines.next()?.parse().ok()?, entry: lines.next()?.into(), record: lines.next()?.into() })
}

impl Log {
    /// Whether it is there, with all its slots.
    pub(super) fn is_whole(path: &Path) -> bool {
        path.metadata().is_ok_and(|file| file.len() >= LOG_BYTES)
    }

    /// Creates it, or adds the slots that it lacks. With its space taken beforehand, a write changes no metadata.
    pub(super) fn reserve(path: &Path) -> io::Result<()> {
        let mut file = File::options().append(true).create(true).open(path)?;
        let missing = LOG_BYTES.saturating_sub(file.metadata()?.len());
        file.write_all(&vec![0; missing as usize])?;
        file.sync_all()
    }

    /// Opens it, and gives the changes after the one numbered `last`.
    pub(super) fn open(path: &Path, last: u64) -> Result<(Self, Vec<Row>), Fault> {
        let mut file = File::options().read(true).write(true).open(path)?;
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes)?;
        let mut rows: Vec<Row> = bytes.chunks(SLOT_BYTES).filter_map(decode).filter(|row| row.number > last).collect();
        rows.sort_unstable_by_key(|row| row.number);
        match rows.iter().zip(last + 1..).find(|(row, number)| row.number != *number) {
            Some((_, number)) => Err(Fault::Damaged(format!("the change {number} is missing from its log"))),
            None => Ok((Self(file), rows)),
        }
    }

    /// Returns once the change is on the disk, or tells that it does not fit.
    pub(super) fn write(&mut self, Row { number, entry, record }: &Row) -> io::Result<bool> {
        let text = format!("{number}\n{entry}\n{record}");
        let mut slot = format!("{}\n{text}", checksum(&text)).into_bytes();
        if slot.len() > SLOT_BYTES {
            return Ok(false);
        }
        slot.resize(SLOT_BYTES, 0);
        self.0.seek(SeekFrom::Start(number % SLOTS as u64 * SLOT_BYTES as u64))?;
        self.0.write_all(&slot)?;
        self.0.sync_data().map(|()| true)
    }
}
