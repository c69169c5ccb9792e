//! `update --endpoint`, against stores on loopback.
#![cfg(test)]
#![cfg(all(feature = "cli", feature = "remote"))]

mod failures;
mod jena;
mod mock;
mod planned;
mod quirks;
mod random;
mod rewritten;
#[path = "../support/mod.rs"]
mod support;

const SCHEMA: &str = "[ a owl:Class ; owl:intersectionOf ( :Student :Employee ) ] rdfs:subClassOf :Trainee .
:Secretary rdfs:subClassOf :Employee . :attends a owl:ObjectProperty ; rdfs:domain :Student .";
