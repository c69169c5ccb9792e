//! The part of a change that has blank nodes, which SPARQL can make or describe but not name.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::literals::StoredForms;
use super::text::term;
use crate::api::KnowledgeBase;
use crate::error::{Error, Result};
use crate::store::{Id, Triple, vocab};

/// Pieces of a DELETE/INSERT operation.
pub(super) struct BlankPart {
    pub(super) removed: Vec<String>,
    pub(super) added: Vec<String>,
    /// The alternatives of WHERE that make the new nodes and find the old ones.
    pub(super) branches: Vec<String>,
}

impl BlankPart {
    /// Each triple has a blank node. `has_other_branches` tells whether WHERE has alternatives besides these.
    pub(super) fn new(
        base: &KnowledgeBase,
        forms: &StoredForms,
        remove: &[Triple],
        add: &[Triple],
        has_other_branches: bool,
    ) -> Result<Self> {
        let terms = base.terms();
        let graph = base.dataset().union();
        let described = described_nodes(base, remove)?;
        // A label in a template would be a new node for each of several solutions.
        let has_branches = has_other_branches || !described.is_empty();
        let mut names: FxHashMap<Id, String> =
            described.keys().zip(1..).map(|(&id, n)| (id, format!("?old{n}"))).collect();
        let mut makers = String::new();
        for &triple in add {
            for node in [triple.subject, triple.object].into_iter().filter(|&node| terms.is_blank(node)) {
                if graph.matching(Some(node), None, None).chain(graph.matching(None, None, Some(node))).next().is_some()
                {
                    return Err(unaddressable(base, "add", triple));
                }
                if !names.contains_key(&node) {
                    let name = format!("{}new{}", if has_branches { "?" } else { "_:" }, names.len() + 1);
                    makers += &format!(" BIND(BNODE() AS {name})");
                    names.insert(node, name);
                }
            }
        }
        let rows = |triples: &[Triple]| -> Result<Vec<String>> {
            let mut rows = Vec::new();
            for &triple in triples {
                let subject = names.get(&triple.subject).cloned().map_or_else(|| term(terms, triple.subject), Ok)?;
                let predicate = term(terms, triple.predicate)?;
                let objects = match names.get(&triple.object) {
                    Some(name) => vec![name.clone()],
                    None => forms.objects(terms, triple)?,
                };
                rows.extend(objects.iter().map(|object| format!("{subject} {predicate} {object}")));
            }
            rows.sort_unstable();
            Ok(rows)
        };
        let mut branches = Vec::new();
        if has_branches && (!has_other_branches || !makers.is_empty()) {
            branches.push(makers);
        }
        for triples in described.values() {
            branches.push(rows(triples)?.join(" .\n    "));
        }
        Ok(Self { removed: rows(remove)?, added: rows(add)?, branches })
    }
}

/// The blank nodes that go, each with its triples, which serve as a pattern to find it.
///
/// That is exact only for a node that stands for a statement: any other that fits stands for the same, and goes too.
fn described_nodes(base: &KnowledgeBase, remove: &[Triple]) -> Result<BTreeMap<Id, Vec<Triple>>> {
    let terms = base.terms();
    let graph = base.dataset().union();
    let mut nodes = BTreeMap::<Id, Vec<Triple>>::new();
    for &triple in remove {
        if terms.is_blank(triple.object) {
            return Err(unaddressable(base, "remove", triple));
        }
        nodes.entry(triple.subject).or_default().push(triple);
    }
    for (&node, triples) in &nodes {
        let is_statement =
            triples.iter().any(|it| matches!(it.predicate, vocab::ANNOTATED_TARGET | vocab::SOURCE_INDIVIDUAL));
        if !is_statement || graph.matching(Some(node), None, None).count() != triples.len() {
            return Err(unaddressable(base, "remove", triples[0]));
        }
    }
    Ok(nodes)
}

fn unaddressable(base: &KnowledgeBase, verb: &str, triple: Triple) -> Error {
    let fact = base.inner.prefixes.triple(base.terms(), triple);
    Error::Input(format!("the plan would {verb} {fact}, and SPARQL cannot name a blank node of the store"))
}
