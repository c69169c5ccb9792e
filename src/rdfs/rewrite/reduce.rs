//! The operation that reduces a store again after an insertion.

use std::collections::BTreeSet;

use super::rules::typings;
use super::source::Atom;
use super::text::{Lines, any_of, block};
use super::writer::{TYPE, Term, Writer};
use crate::rdfs::relation::Relation;
use crate::rdfs::rules::{Rules, typed};
use crate::store::{Id, Triple, vocab};

/// Removes the redundant facts among those with a class or property that the insertions can imply.
pub(super) fn operation(writer: &Writer<'_>, insert: &[Atom]) -> Option<Lines> {
    let closed = &writer.schema.closed;
    let rules = Rules { schema: writer.schema, terms: writer.terms };
    // `None` stands for all.
    let mut classes = BTreeSet::new();
    let mut properties = BTreeSet::new();
    for atom in insert {
        properties.insert(atom.triple[1].id());
        properties.extend(closed.properties.matching(atom.triple[1].id(), None).into_iter().map(|(_, it)| Some(it)));
        for typing in typings(closed, atom) {
            if typing.end.is_none() {
                classes.insert(typing.key.id());
            }
            classes.extend(typing.classes.matching(typing.key.id(), None).into_iter().map(|(_, it)| Some(it)));
        }
    }
    let causes = |relation: &Relation, names: &BTreeSet<Option<Id>>| -> Vec<[Id; 2]> {
        names.iter().flat_map(|&name| relation.matching(None, name)).map(|(cause, name)| [name, cause]).collect()
    };
    // Facts that imply each other differ in one name, so any node shows which of them stays.
    let any = vocab::RESOURCE;
    let mut sub_classes = causes(&closed.classes, &classes);
    sub_classes.retain(|&[class, sub]| rules.outranks(typed(any, sub), typed(any, class)));
    let mut sub_properties = causes(&closed.properties, &properties);
    sub_properties
        .retain(|&[property, sub]| rules.outranks(Triple::new(any, sub, any), Triple::new(any, property, any)));

    let [node, class, property, value, cause, other] =
        ["node", "class", "property", "value", "cause", "any"].map(|name| Term::Variable(name.into()));
    let membership = [&node, &TYPE, &class];
    let link = [&node, &property, &value];
    let nodes =
        insert.iter().flat_map(|atom| [Some(&atom.triple[0]), (atom.triple[1] != TYPE).then_some(&atom.triple[2])]);
    let nodes: Option<Vec<_>> =
        nodes.flatten().filter(|it| !writer.is_literal(it)).map(|it| Some([it.id()?])).collect();
    let mut branches = Vec::new();
    let mut template = Lines::new();
    for (fact, name, rows, implied_by) in [
        (membership, &class, sub_classes, [&node, &TYPE, &cause]),
        (membership, &class, causes(&closed.domains, &classes), [&node, &cause, &other]),
        (membership, &class, causes(&closed.ranges, &classes), [&other, &cause, &node]),
        (link, &property, sub_properties, [&node, &cause, &value]),
    ] {
        let Some(table) = writer.table([name, &cause], rows) else { continue };
        let only = nodes.clone().and_then(|nodes| writer.table([&node], nodes)).unwrap_or_default();
        branches.push([only, table, vec![writer.triple(fact), writer.triple(implied_by)]].concat());
        template.push(writer.triple(fact));
    }
    template.dedup();
    let comment = vec!["# Remove the facts that others now imply.".to_owned()];
    (!branches.is_empty()).then(|| [comment, writer.modify(block("DELETE", template), any_of(branches))].concat())
}
