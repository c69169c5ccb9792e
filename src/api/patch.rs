//! An edit as a plain SPARQL request.

use rayon::slice::ParallelSliceMut;
use rustc_hash::FxHashSet;

use super::knowledge_base::KnowledgeBase;
use crate::error::{Error, Result};
use crate::store::{Id, Quad};

/// `is_undo` tells that the request starts from the knowledge base as it stands, rather than ending there.
pub(super) fn patch(base: &KnowledgeBase, remove: &[Quad], add: &[Quad], is_undo: bool) -> Result<String> {
    let kind = if is_undo { "undo file" } else { "patch" };
    let impossible = |quad: &Quad, why: &str| {
        let fact = base.prefixes.triple(&base.terms, quad.triple);
        Err(Error::Input(format!("a plain {kind} is impossible: {why}, as in {fact}")))
    };
    let blank_nodes = |quad: &Quad| {
        let ids = [Some(quad.triple.subject), Some(quad.triple.object), quad.graph];
        ids.into_iter().flatten().filter(|&id| base.terms.is_blank(id))
    };
    if let Some(quad) = remove.iter().find(|quad| blank_nodes(quad).next().is_some()) {
        return impossible(quad, "DELETE DATA cannot name a blank node");
    }
    // INSERT DATA makes new blank nodes, which is right only for those that the rest of the data does not mention.
    let own: FxHashSet<_> = add.iter().filter(|quad| blank_nodes(quad).next().is_some()).collect();
    let mut checked = FxHashSet::default();
    let mut is_mentioned_elsewhere = |node: Id| {
        let graph = base.dataset.union();
        let triples = graph.matching(Some(node), None, None).chain(graph.matching(None, None, Some(node)));
        checked.insert(node) && triples.flat_map(|triple| base.dataset.quads_of(triple)).any(|it| !own.contains(&it))
    };
    let is_unnameable = |quad: &&Quad| {
        quad.graph.is_some_and(|name| base.terms.is_blank(name)) || blank_nodes(quad).any(&mut is_mentioned_elsewhere)
    };
    if let Some(quad) = add.iter().find(is_unnameable) {
        return impossible(quad, "INSERT DATA cannot refer to a blank node that is already there");
    }
    let blocks = [("DELETE", remove), ("INSERT", add)].into_iter().filter(|(_, quads)| !quads.is_empty());
    let blocks: Vec<_> = blocks.map(|(verb, quads)| format!("{verb} DATA {{\n{}}}", lines(base, quads))).collect();
    Ok(if blocks.is_empty() { "INSERT DATA { }\n".into() } else { blocks.join(" ;\n") + "\n" })
}

fn lines(base: &KnowledgeBase, quads: &[Quad]) -> String {
    let line = |quad: &Quad| match quad.graph {
        Some(graph) => format!("  GRAPH {} {{ {} }}\n", base.terms.get(graph), base.terms.line(quad.triple)),
        None => format!("  {} .\n", base.terms.line(quad.triple)),
    };
    let mut lines: Vec<_> = quads.iter().map(line).collect();
    lines.par_sort_unstable();
    lines.concat()
}
