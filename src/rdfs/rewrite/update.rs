//! Rewrites one operation under the semantics that leave the schema alone.

use super::build::{Builder, Side};
use super::disjoint::Disjointness;
use super::reduce;
use super::source::{Source, filter};
use super::text::{Lines, any_of, block, braces};
use super::writer::{Term, Writer, impossible};
use crate::error::{Error, Result};
use crate::rdfs::schema::AXIOM_PREDICATES;
use crate::rdfs::semantics::Semantics;
use crate::rdfs::store::schema_refusal;
use crate::store::{Triple, vocab};

/// `is_alone` tells whether the operation is the whole request.
pub(super) fn operations(writer: &Writer<'_>, source: &Source, semantics: Semantics, is_alone: bool) -> Result<Vec<Lines>> {
    let mut guards = schema_guard(writer, source)?;
    let disjointness = semantics.respects_disjointness().then(|| Disjointness::new(writer, source));
    let pattern = disjointness.as_ref().map_or_else(|| Ok(source.pattern.clone()), Disjointness::safe_pattern)?;
    let mut builder = Builder::new(writer, pattern.clone());
    source.delete.iter().for_each(|atom| builder.delete_with_causes(atom));
    match disjointness {
        Some(disjointness) if semantics == Semantics::Brave => disjointness.delete_opposed(&mut builder),
        Some(disjointness) if let Some(conflicts) = disjointness.conflicts(&pattern)? => {
            if !is_alone {
                return Err(impossible(
                    "mat-cautious refuses a whole request on a conflict, but one SPARQL operation cannot stop or undo \
                     another; rewrite the operations one at a time",
                ));
            }
            guards.extend(unless(writer, "conflicts", conflicts));
        }
        _ => {}
    }
    for atom in &source.insert {
        if semantics.reduces() {
            builder.add(Side::Insert, atom.triple.each_ref(), &[]);
        } else {
            builder.insert_with_effects(atom);
        }
    }
    let reduction = semantics.reduces().then(|| reduce::operation(writer, &source.insert)).flatten();
    Ok(builder.finish(guards).into_iter().chain(reduction).collect())
}

/// A guard that lets the operation run only if the pattern has no solution. Counting in a subquery
/// is done once, and unlike NOT EXISTS it means the same to every store.
fn unless(writer: &Writer<'_>, stem: &'static str, pattern: Lines) -> Lines {
    let count = writer.show(&writer.fresh(stem));
    let mut guard = braces(block(&format!("SELECT (COUNT(*) AS {count}) WHERE"), pattern));
    guard.push(format!("FILTER({count} = 0)"));
    guard
}

/// Fails on a schema triple in a template, and guards against one that a variable predicate may yield.
fn schema_guard(writer: &Writer<'_>, source: &Source) -> Result<Lines> {
    let mut branches = Vec::new();
    for atom in source.atoms() {
        if let Some(predicate) = atom.triple[1].id() {
            let id = |term: &Term| term.id().unwrap_or(vocab::RESOURCE);
            if writer.schema.is_schema(Triple::new(id(&atom.triple[0]), predicate, id(&atom.triple[2]))) {
                return Err(Error::Usage(schema_refusal(writer.triple(atom.triple.each_ref()).trim_end_matches(" ."))));
            }
        } else if let Some(when) = atom.when_predicate(&AXIOM_PREDICATES) {
            source.must_repeat("keeping a variable predicate off the schema")?;
            branches.push([source.pattern.clone(), filter(writer, &when)].concat());
        }
    }
    branches.dedup();
    Ok(if branches.is_empty() { Lines::new() } else { unless(writer, "schemaTriples", any_of(branches)) })
}
