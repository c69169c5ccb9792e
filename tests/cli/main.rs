//! The command and the library, used as their users would.
#![cfg(test)]

mod annotations;
mod batch;
mod dormant;
mod edges;
mod errors;
mod labels;
mod library;
mod losses;
mod matching;
mod outputs;
mod plain;
mod priorities;
mod questions;
mod reasons;
mod schema;
mod sequences;
mod stopping;
#[path = "../support/mod.rs"]
mod support;
mod ties;
mod unique_names;
mod w3c;

/// Whoever is a student and an employee is a trainee, and nobody is both alive and dead.
const SCHEMA: &str = "
[ owl:intersectionOf ( :Student :Employee ) ] rdfs:subClassOf :Trainee .
:Engineer rdfs:subClassOf :Employee .
:Alive owl:disjointWith :Dead .
:knows a owl:ObjectProperty .
";

/// A folder whose `kb.ttl` holds the schema and these statements.
fn folder(statements: &str) -> support::Folder {
    support::Folder::with(&format!("{SCHEMA}{statements}"))
}

/// Statements that make `:p0`, `:p1` and so on trainees, each for two reasons that can be removed.
fn trainees(count: usize) -> String {
    (0..count).map(|number| format!(":p{number} a :Student , :Employee .\n")).collect()
}
