//! The tables of the store: the data as it was first loaded, and every change since.

use std::ops::Range;
use std::path::Path;

use redb::backends::InMemoryBackend;
use redb::{DatabaseError, ReadableDatabase, ReadableTable, TableDefinition, TableError, WriteTransaction};
use serde::de::DeserializeOwned;
use serde_json::json;

use super::entry::Entry;
use super::origin::SourceFile;
use super::record::{self, Record};
use crate::api::KnowledgeBase;
use crate::plan::Change;
use crate::server::contents::Contents;
use crate::server::transition::Transition;
use crate::store::{Edit, Terms};

const FORMAT: &str = "owlrev store";
/// Version 1 is the same without `files`, and with language tags in lower case.
const VERSION: u64 = 2;

/// Every value in every table is JSON.
const META: TableDefinition<'_, &str, &str> = TableDefinition::new("meta");
const BASE: TableDefinition<'_, u64, &str> = TableDefinition::new("base");
const CHANGES: TableDefinition<'_, u64, &str> = TableDefinition::new("changes");
const HISTORY: TableDefinition<'_, u64, &str> = TableDefinition::new("history");

const QUADS_PER_RECORD: usize = 1 << 15;
/// The data is read once and then lives in memory, so a large cache would only hold it twice.
const CACHE_BYTES: usize = 16 << 20;

#[derive(Debug)]
pub(super) enum Fault {
    Foreign,
    Version(u64),
    Damaged(String),
    Database(redb::Error),
}

impl<E: Into<redb::Error>> From<E> for Fault {
    fn from(error: E) -> Self {
        match error.into() {
            redb::Error::Corrupted(what) => Self::Damaged(what),
            other => Self::Database(other),
        }
    }
}

type Result<T> = std::result::Result<T, Fault>;

/// A change as it is stored, both parts in JSON on one line.
pub(super) struct Row {
    pub(super) number: u64,
    pub(super) entry: String,
    pub(super) record: String,
}

impl Row {
    pub(super) fn new(entry: &Entry, transition: &Transition, terms: &Terms) -> Self {
        // Only a map with keys that are no strings can fail to serialise.
        let json = serde_json::to_string(entry).unwrap_or_default();
        Self { number: entry.number, entry: json, record: record::encode(terms, transition, &[], &[]) }
    }
}

pub(super) struct Database(redb::Database);

impl Database {
    /// One that holds only changes.
    pub(super) fn in_memory() -> Result<Self> {
        let database = Self(builder().create_with_backend(InMemoryBackend::new())?);
        database.write(create_history)?;
        Ok(database)
    }

    pub(super) fn create(path: &Path, base: &KnowledgeBase, sources: &[String], files: &[SourceFile]) -> Result<()> {
        let database = Self(builder().create(path)?);
        database.write(|transaction| {
            let meta = [
                ("format", json!(FORMAT)),
                ("version", json!(VERSION)),
                ("sources", json!(sources)),
                ("files", json!(files)),
                ("prefixes", json!(base.prefixes().collect::<Vec<_>>())),
                ("warnings", json!(base.warnings())),
            ];
            for (key, value) in meta {
                transaction.open_table(META)?.insert(key, value.to_string().as_str())?;
            }
            write_base(transaction, base)?;
            create_history(transaction)
        })?;
        Ok(database.0.close()?)
    }

    pub(super) fn open(path: &Path) -> Result<Self> {
        let database = Self(builder().set_check_integrity_on_open(true).open(path)?);
        version(&database.0)?;
        Ok(database)
    }

    /// Whether the last process that opened it also closed it. This changes nothing.
    pub(super) fn was_closed(path: &Path) -> Result<bool> {
        match builder().open_read_only(path) {
            Ok(database) => version(&database).map(|_| true),
            Err(DatabaseError::RepairAborted) => Ok(false),
            Err(error) => Err(error.into()),
        }
    }

    /// Brings it to the current version, and records its files if they have just become known.
    pub(super) fn upgrade(&self, files: Option<&[SourceFile]>) -> Result<()> {
        if files.is_none() && version(&self.0)? == VERSION {
            return Ok(());
        }
        self.write(|transaction| {
            let mut table = transaction.open_table(META)?;
            table.insert("version", json!(VERSION).to_string().as_str())?;
            table.insert("files", json!(files).to_string().as_str())?;
            Ok(())
        })
    }

    pub(super) fn sources(&self) -> Result<Vec<String>> {
        meta(&self.0, "sources")
    }

    /// Nothing for a store that began as version 1, until its files have been seen unchanged.
    pub(super) fn files(&self) -> Result<Option<Vec<SourceFile>>> {
        if version(&self.0)? == 1 { Ok(None) } else { meta(&self.0, "files") }
    }

    /// The data with every change made to it.
    pub(super) fn contents(&self) -> Result<Contents> {
        self.replay(&[BASE, CHANGES])
    }

    /// The data as it was loaded.
    pub(super) fn first_contents(&self) -> Result<Contents> {
        self.replay(&[BASE])
    }

    fn replay(&self, tables: &[TableDefinition<'_, u64, &'static str>]) -> Result<Contents> {
        let mut contents = Contents { warnings: meta(&self.0, "warnings")?, ..Contents::default() };
        for (name, namespace) in meta::<Vec<(String, String)>>(&self.0, "prefixes")? {
            contents.prefixes.declare(&name, &namespace);
        }
        let transaction = self.0.begin_read()?;
        for &table in tables {
            for row in transaction.open_table(table)?.range(..)? {
                let (number, text) = row?;
                let record = record::decode(text.value(), |term| contents.terms.load(term));
                let Record { transition, imported, hints } = record.ok_or_else(|| unreadable(table, number.value()))?;
                contents.dataset.apply(&transition.edit);
                transition.change_implied(&mut contents.implied);
                contents.imported.extend(imported);
                contents.hints.declarations.extend(hints);
            }
        }
        Ok(contents)
    }

    /// Returns once the changes are on the disk.
    pub(super) fn append(&self, rows: &[Row]) -> Result<()> {
        if rows.is_empty() {
            return Ok(());
        }
        self.write(|transaction| {
            let mut changes = transaction.open_table(CHANGES)?;
            let mut history = transaction.open_table(HISTORY)?;
            for Row { number, entry, record } in rows {
                changes.insert(number, record.as_str())?;
                history.insert(number, entry.as_str())?;
            }
            Ok(())
        })
    }

    /// The number of the latest change, or 0.
    pub(super) fn latest(&self) -> Result<u64> {
        Ok(self.0.begin_read()?.open_table(CHANGES)?.last()?.map_or(0, |(number, _)| number.value()))
    }

    /// Newest first.
    pub(super) fn entries(&self, numbers: Range<u64>, limit: usize) -> Result<Vec<Entry>> {
        let table = self.0.begin_read()?.open_table(HISTORY)?;
        let entries = table.range(numbers)?.rev().take(limit).map(|row| {
            let (number, text) = row?;
            serde_json::from_str(text.value()).map_err(|_| unreadable(HISTORY, number.value()))
        });
        entries.collect()
    }

    pub(super) fn transition(&self, number: u64, terms: &Terms) -> Result<Transition> {
        let table = self.0.begin_read()?.open_table(CHANGES)?;
        let record = table.get(number)?.and_then(|text| record::decode(text.value(), |term| terms.intern(term)));
        Ok(record.ok_or_else(|| unreadable(CHANGES, number))?.transition)
    }

    fn write(&self, fill: impl FnOnce(&WriteTransaction) -> Result<()>) -> Result<()> {
        let transaction = self.0.begin_write()?;
        fill(&transaction)?;
        Ok(transaction.commit()?)
    }
}

/// Fails unless it is a store, of a version that can be read.
fn version(database: &impl ReadableDatabase) -> Result<u64> {
    match meta::<String>(database, "format") {
        Ok(format) if format == FORMAT => {}
        Err(fault @ Fault::Database(_)) => return Err(fault),
        _ => return Err(Fault::Foreign),
    }
    match meta(database, "version")? {
        version @ 1..=VERSION => Ok(version),
        other => Err(Fault::Version(other)),
    }
}

fn meta<T: DeserializeOwned>(database: &impl ReadableDatabase, key: &str) -> Result<T> {
    let table = database.begin_read()?.open_table(META).map_err(|error| match error {
        TableError::Storage(error) => error.into(),
        _ => Fault::Foreign,
    })?;
    let value = table.get(key)?.and_then(|text| serde_json::from_str(text.value()).ok());
    value.ok_or_else(|| unreadable(META, key))
}

fn builder() -> redb::Builder {
    let mut builder = redb::Builder::new();
    builder.set_cache_size(CACHE_BYTES);
    builder
}

fn create_history(transaction: &WriteTransaction) -> Result<()> {
    transaction.open_table(CHANGES)?;
    transaction.open_table(HISTORY)?;
    Ok(())
}

fn write_base(transaction: &WriteTransaction, base: &KnowledgeBase) -> Result<()> {
    let mut table = transaction.open_table(BASE)?;
    table.insert(0, record::encode(base.terms(), &Transition::default(), &[], &base.hints().declarations).as_str())?;
    let mut quads = base.dataset().quads().peekable();
    let mut number = 0;
    while quads.peek().is_some() {
        let add: Vec<_> = quads.by_ref().take(QUADS_PER_RECORD).collect();
        let imported: Vec<_> = add.iter().map(|quad| quad.triple).filter(|&it| base.is_imported(it)).collect();
        let transition = Transition::new(Edit { remove: Vec::new(), add }, Change::default());
        number += 1;
        table.insert(number, record::encode(base.terms(), &transition, &imported, &[]).as_str())?;
    }
    Ok(())
}

fn unreadable(table: impl redb::TableHandle, key: impl std::fmt::Display) -> Fault {
    Fault::Damaged(format!("the entry {key} of the table {} cannot be read", table.name()))
}
