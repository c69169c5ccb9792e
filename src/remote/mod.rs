//! Updates to a store that is reached by the SPARQL 1.1 Protocol.

mod address;
mod client;
mod credentials;
mod effect;
mod guarded;
mod part;
mod probe;
mod proxy;
mod results;
mod store;
mod structure;
mod text;
mod transport;
mod trust;

pub(crate) use address::Address;
pub(crate) use client::Client;
pub(crate) use credentials::Credentials;
pub(crate) use effect::Effect;
pub(crate) use guarded::Guarded;
pub(crate) use part::Fetcher;
pub(crate) use store::{Store, Target};
pub(crate) use structure::{keep_schema_only, read_structure};
