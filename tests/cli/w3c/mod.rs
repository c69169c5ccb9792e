//! The W3C SPARQL 1.1 tests, run from their manifests.

mod entailment;
mod manifest;
mod update;
