//! Warnings about names that the knowledge base has never seen.

use oxrdf::NamedNodeRef;
use rustc_hash::FxHashSet;

use super::derived::State;
use crate::sparql::{Query, Request, for_each_name, for_each_pattern_name};
use crate::store::{Id, Prefixes, Triple, vocab};

const MAX_WARNINGS: usize = 10;

/// The first terms are compared with an unknown name, and so are this many of the classes and properties after them.
const MAX_SCANNED: usize = 4000;

/// Of those, the most for which the edit distance is worked out.
const MAX_MEASURED: usize = 200;

const LETTERS: &str = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-";

pub(crate) fn unknown_in_request(state: State<'_>, request: &Request) -> Vec<String> {
    unknown_names(state, &request.prefixes, |found| {
        for operation in &request.operations {
            for_each_name(operation, &mut |name| found(name.as_str()));
        }
    })
}

pub(crate) fn unknown_in_query(state: State<'_>, query: &Query) -> Vec<String> {
    unknown_names(state, &query.prefixes, |found| {
        for_each_pattern_name(query.pattern(), &mut |name| found(name.as_str()));
    })
}

pub(crate) fn unknown_in_facts(state: State<'_>, prefixes: &Prefixes, facts: &[Triple]) -> Vec<String> {
    let ids = facts.iter().flat_map(|fact| [fact.subject, fact.predicate, fact.object]);
    unknown_names(state, prefixes, |found| {
        for iri in ids.filter_map(|id| state.terms.iri(id)) {
            found(iri);
        }
    })
}

/// Constraints may well be about names that are not in use yet, so only those close to a known one are reported.
pub(crate) fn misspelt_in_constraints(state: State<'_>, source: &str) -> Vec<String> {
    let mut seen = FxHashSet::default();
    let unknown = state.rules.latest_names().filter(|&id| !is_used(state, id) && seen.insert(id));
    let warnings = unknown.take(MAX_MEASURED).filter_map(|id| {
        let name = state.terms.iri(id)?;
        let near = nearest(state, state.prefixes, name)?;
        Some(format!("{source}: {}", warning(state.prefixes, name, Some(near))))
    });
    warnings.take(MAX_WARNINGS).collect()
}

fn unknown_names<'a>(state: State<'_>, prefixes: &Prefixes, list: impl FnOnce(&mut dyn FnMut(&'a str))) -> Vec<String> {
    let mut seen = FxHashSet::default();
    let mut unknown = Vec::new();
    list(&mut |name| {
        if known(state, name).is_none() && seen.insert(name) {
            unknown.push(name);
        }
    });
    unknown.retain(|name| !name.starts_with(vocab::XSD) && !state.graph.is_empty());
    let shown = unknown.iter().take(MAX_WARNINGS);
    let mut warnings: Vec<_> = shown.map(|name| warning(prefixes, name, nearest(state, prefixes, name))).collect();
    if unknown.len() > MAX_WARNINGS {
        warnings.push(format!("{} more names are new to the knowledge base", unknown.len() - MAX_WARNINGS));
    }
    warnings
}

fn warning(prefixes: &Prefixes, name: &str, near: Option<&str>) -> String {
    let hint = near.map(|near| format!("; did you mean {}?", prefixes.shorten(near)));
    format!("{} is new to the knowledge base{}", prefixes.shorten(name), hint.unwrap_or_default())
}

/// The dictionary also holds the names of earlier requests, so it is the graph that decides.
fn is_used(state: State<'_>, id: Id) -> bool {
    let graph = state.graph;
    let id_at = Some(id);
    vocab::is_fixed(id)
        || graph.estimate(id_at, None, None) + graph.estimate(None, id_at, None) + graph.estimate(None, None, id_at) > 0
}

fn known<'a>(state: State<'a>, iri: &str) -> Option<&'a str> {
    state.terms.iri(state.terms.find(NamedNodeRef::new_unchecked(iri)).filter(|&id| is_used(state, id))?)
}

fn split(iri: &str) -> (&str, &str) {
    iri.split_at(iri.bytes().rposition(|byte| matches!(byte, b'#' | b'/' | b':')).map_or(0, |at| at + 1))
}

/// The known name whose local part is closest, looking at a bounded number of names however many there are.
fn nearest<'a>(state: State<'a>, prefixes: &Prefixes, iri: &str) -> Option<&'a str> {
    let (namespace, local) = split(iri);
    if local.is_empty() || local.len() > 64 {
        return None;
    }
    let tolerance = (local.chars().count() / 3).min(3);
    let scanned = (0..state.terms.len().min(MAX_SCANNED) as u32).map(Id);
    let signature = state.derived.ontology.get().map(|ontology| &ontology.signature);
    let schema =
        signature.iter().flat_map(|it| it.classes.iter().chain(&it.object_properties).chain(&it.data_properties));
    let ids = scanned.chain(schema.copied().filter(|id| id.index() >= MAX_SCANNED).take(MAX_SCANNED));
    let letters = letter_set(local);
    let may_be_close = |candidate: &&str| {
        let its_local = split(candidate).1;
        its_local.len().abs_diff(local.len()) <= 2 * tolerance
            && (letter_set(its_local) ^ letters).count_ones() as usize <= 2 * tolerance
    };
    let mut candidates: Vec<_> = prefixes.iter().filter_map(|(_, it)| known(state, &format!("{it}{local}"))).collect();
    for_each_slip(namespace, local, &mut |variant| candidates.extend(known(state, variant)));
    let close = ids.filter_map(|id| state.terms.iri(id).filter(|iri| may_be_close(iri) && is_used(state, id)));
    candidates.extend(close.take(MAX_MEASURED));
    let lowered = local.to_lowercase();
    let scored = candidates.into_iter().filter_map(|candidate| {
        let (its_namespace, its_local) = split(candidate);
        let distance = strsim::osa_distance(&lowered, &its_local.to_lowercase());
        (distance <= tolerance).then_some((distance, its_namespace != namespace, candidate))
    });
    scored.min().map(|(_, _, candidate)| candidate)
}

/// Changing one ASCII letter changes at most two of these bits, and changing its case changes none.
fn letter_set(text: &str) -> u32 {
    text.bytes().fold(0, |set, byte| set | 1 << (byte % 32))
}

/// Every name that is one keystroke away.
fn for_each_slip(namespace: &str, local: &str, found: &mut dyn FnMut(&str)) {
    let mut variant = String::new();
    let mut try_parts = |parts: [&str; 4]| {
        variant.clear();
        variant.extend([namespace].into_iter().chain(parts));
        found(&variant);
    };
    for at in (0..=local.len()).filter(|&at| local.is_char_boundary(at)) {
        let (before, rest) = local.split_at(at);
        let (this, after) = rest.split_at(rest.ceil_char_boundary(1));
        let (next, after_next) = after.split_at(after.ceil_char_boundary(1));
        try_parts([before, after, "", ""]);
        try_parts([before, next, this, after_next]);
        for letter in (0..LETTERS.len()).map(|at| &LETTERS[at..=at]) {
            try_parts([before, letter, rest, ""]);
            try_parts([before, letter, after, ""]);
        }
    }
}
