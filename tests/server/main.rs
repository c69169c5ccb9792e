//! `owlrev serve`, through HTTP on loopback.
#![cfg(all(feature = "cli", feature = "server"))]
#![allow(clippy::unwrap_used, clippy::panic, reason = "the helpers of tests fail as tests do")]

mod clients;
mod concurrency;
mod crash;
mod guards;
mod harness;
mod limits;
mod plans;
mod protocol;
mod reopening;
mod saving;
mod store;
#[path = "../support/mod.rs"]
mod support;
mod w3c;
