//! Rewrites one operation under the semantics that leave the schema alone.

use rustc_hash::FxHashSet;

use super::build::{Builder, Side};
use super::disjoint::Disjointness;
use super::reduce;
use super::source::{Atom, Condition, SourceOperation, filter};
use super::text::{Lines, any_of, block, braces};
use super::writer::{Term, Writer, impossible};
use crate::error::{Error, Result};
use crate::rdfs::schema::{AXIOM_PREDICATES, LIST_PREDICATES};
use crate::rdfs::semantics::Semantics;
use crate::rdfs::store::schema_refusal;
use crate::store::{Id, Triple, vocab};

/// `is_alone` tells whether the operation is the whole request.
pub(super) fn operations(
    writer: &Writer<'_>,
    source: &SourceOperation,
    semantics: Semantics,
    is_alone: bool,
) -> Result<Vec<Lines>> {
    let mut guards = schema_guard(writer, source)?;
    let disjointness = semantics.respects_disjointness().then(|| Disjointness::new(writer, source));
    let pattern = disjointness.as_ref().map_or_else(|| Ok(source.pattern.clone()), Disjointness::safe_pattern)?;
    let mut builder = Builder::new(writer, pattern.clone());
    for atom in &source.delete {
        builder.delete_with_causes(atom);
    }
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

/// Fails on a schema triple in a template, and guards against one that a variable may yield.
fn schema_guard(writer: &Writer<'_>, source: &SourceOperation) -> Result<Lines> {
    let mut branches = Vec::new();
    for atom in source.atoms() {
        let [subject, predicate, object] = atom.triple.each_ref().map(|term| term.id().unwrap_or(vocab::RESOURCE));
        if writer.schema.is_schema(Triple::new(subject, predicate, object)) {
            return Err(Error::Usage(schema_refusal(writer.triple(atom.triple.each_ref()).trim_end_matches(" ."))));
        }
        for (when, context) in ways_into_schema(writer, atom) {
            source.must_repeat("keeping the variables of a template off the schema")?;
            let solutions = [source.pattern.clone(), filter(writer, &when)].concat();
            branches.push(if context.is_empty() { solutions } else { [braces(solutions), context].concat() });
        }
    }
    branches.dedup();
    Ok(if branches.is_empty() { Lines::new() } else { unless(writer, "schemaTriples", any_of(branches)) })
}

/// The conditions under which the atom yields a schema triple, each with what the store must then hold.
fn ways_into_schema(writer: &Writer<'_>, atom: &Atom) -> Vec<(Vec<Condition>, Lines)> {
    let schema = writer.schema;
    let [subject, _, object] = &atom.triple;
    let may_be_among = |nodes: &FxHashSet<Id>| match subject {
        Term::Constant(id) => nodes.contains(id),
        Term::Variable(_) => !nodes.is_empty(),
        Term::Blank(_) => false,
    };
    let mut ways = Vec::from_iter(atom.when_predicate(&AXIOM_PREDICATES).map(|when| (when, Lines::new())));
    if let Some(when) = atom.when_predicate(&[vocab::FIRST, vocab::REST])
        && may_be_among(&schema.list_cells)
    {
        let owners = LIST_PREDICATES.map(|id| writer.name(id)).join("|");
        let rest = writer.name(vocab::REST);
        ways.push((when, vec![format!("[] ({owners})/{rest}* {} .", writer.show(subject))]));
    }
    if object.may_be(vocab::ALL_DISJOINT_CLASSES)
        && may_be_among(&schema.groups)
        && let Some(mut when) = atom.when_typing()
    {
        when.push(Condition::Among(object.clone(), vec![vocab::ALL_DISJOINT_CLASSES]));
        ways.push((when, vec![format!("{} {} [] .", writer.show(subject), writer.name(vocab::MEMBERS))]));
    }
    ways
}
