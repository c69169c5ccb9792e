//! Updates to a store that is reached by the SPARQL 1.1 Protocol.

mod address;
mod blanks;
mod client;
mod credentials;
mod effect;
mod graph;
mod guarded;
mod inference;
mod labels;
mod literals;
mod part;
mod probe;
mod proxy;
mod results;
mod staging;
mod structure;
mod text;
mod transport;
mod trust;

pub(crate) use address::Address;
pub(crate) use client::Client;
pub(crate) use credentials::Credentials;
pub(crate) use effect::Effect;
pub(crate) use graph::{RemoteGraph, Target};
pub(crate) use guarded::Guarded;
pub(crate) use inference::Survey;
pub(crate) use labels::StoreLabels;
pub(crate) use part::Fetcher;
pub(crate) use structure::{keep_schema_only, read_structure};
