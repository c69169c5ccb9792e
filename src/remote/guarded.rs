//! A plan as one operation that does nothing if an assertion that it rests on is gone.

use std::collections::BTreeMap;

use owlrev_reasoner::Lexicon;
use owlrev_reasoner::datatypes::Value;
use rustc_hash::{FxHashMap, FxHashSet};

use super::effect::Effect;
use super::store::Store;
use super::text::{MAX_ROWS, has_blank, held, ids, row, term};
use crate::api::{KnowledgeBase, Plan};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::report::{counted, grouped};
use crate::store::{Id, Quad, Terms, Triple, vocab};

/// The lists hold the triples that have no blank node, in SPARQL.
pub(crate) struct Guarded {
    pub(crate) text: String,
    premises: Vec<String>,
    removed: Vec<String>,
    added: Vec<String>,
}

impl Guarded {
    /// Nothing if the plan changes nothing. `support` is what the solutions of the request rest on.
    pub(crate) fn new(store: &Store, base: &KnowledgeBase, plan: &Plan, support: &[Triple]) -> Result<Option<Self>> {
        let (terms, graph, edit) = (&**base.terms(), base.dataset().union(), base.edit_of(plan)?);
        if edit.is_empty() {
            return Ok(None);
        }
        let triples = |quads: &[Quad]| quads.iter().map(|quad| quad.triple).collect::<Vec<_>>();
        let (remove, add) = (triples(&edit.remove), triples(&edit.add));
        let reasons = plan.reasons().flat_map(|reason| reason.assertions()).map(|fact| fact.triple());
        let premises = remove.iter().chain(support).copied().chain(reasons).filter(|&triple| graph.contains(triple));
        let premises = lines(terms, premises)?;
        let text = store.confined(&operation(base, &remove, &add, &premises)?);
        // A store may keep one spelling of a value, and then a literal that was replaced by another stays.
        let key = |triple: &Triple| {
            Some((triple.subject, triple.predicate, Value::parse(terms.literal(triple.object)?).ok()?))
        };
        let values: FxHashSet<_> = add.iter().filter_map(key).collect();
        let gone = remove.iter().copied().filter(|triple| key(triple).is_none_or(|key| !values.contains(&key)));
        Ok(Some(Self { text, premises, removed: lines(terms, gone)?, added: lines(terms, add.into_iter())? }))
    }

    /// Sends it once, and looks at what the store then holds.
    pub(crate) fn send(&self, store: &Store, control: &Control) -> Result<Effect> {
        if let Some(stale) = self.staleness(store, control)? {
            return Ok(stale);
        }
        let before = (self.removed.len(), store.holding(&self.added, control)?);
        let effect = store.client.update(&self.text, control)?;
        let verdict = self.verify(store, before, &effect, control);
        Ok(verdict.unwrap_or_else(|error| match effect {
            Effect::Acknowledged => {
                Effect::Unknown(format!("the store took the update, but its effect could not be checked: {error}"))
            }
            effect => effect,
        }))
    }

    fn verify(&self, store: &Store, before: (usize, usize), effect: &Effect, control: &Control) -> Result<Effect> {
        let after @ (left, added) = (store.holding(&self.removed, control)?, store.holding(&self.added, control)?);
        let wanted = (0, self.added.len());
        if after == wanted && after != before {
            return Ok(Effect::Applied);
        }
        if *effect != Effect::Acknowledged || after == wanted {
            return Ok(effect.clone());
        }
        // Either the guard held it back, or the store did something else than it was told.
        let is_untouched = added == before.1 && (left > 0 || before.0 == 0);
        let stale = if is_untouched { self.staleness(store, control)? } else { None };
        Ok(stale.unwrap_or_else(|| {
            Effect::Unknown(format!(
                "the store took the update, but does not show it: it holds {} of {} to remove, and {} of {} to add. \
                 It may have changed meanwhile, keep them in another graph, or infer them.",
                grouped(left),
                counted(self.removed.len(), "triple"),
                grouped(added),
                grouped(self.added.len())
            ))
        }))
    }

    fn staleness(&self, store: &Store, control: &Control) -> Result<Option<Effect>> {
        let missing = self.premises.len().saturating_sub(store.holding(&self.premises, control)?);
        Ok((missing > 0).then(|| {
            Effect::Stale(format!(
                "the update changed nothing, as the store no longer finds {} of the {} that the plan rests on. \
                 Plan again. If that does not help, the store gives back some literal in a form that it cannot match.",
                grouped(missing),
                counted(self.premises.len(), "assertion")
            ))
        }))
    }
}

fn lines(terms: &Terms, triples: impl Iterator<Item = Triple>) -> Result<Vec<String>> {
    let ground = triples.filter(|&triple| !has_blank(terms, triple));
    let mut lines = ground.map(|triple| row(terms, ids(triple))).collect::<Result<Vec<_>>>()?;
    lines.sort_unstable();
    lines.dedup();
    Ok(lines)
}

fn operation(base: &KnowledgeBase, remove: &[Triple], add: &[Triple], premises: &[String]) -> Result<String> {
    let terms = &**base.terms();
    let described = described_nodes(base, remove)?;
    let mut names: FxHashMap<Id, String> = described.keys().zip(1..).map(|(&id, n)| (id, format!("?old{n}"))).collect();
    let mut makers = String::new();
    for (&triple, node) in add.iter().flat_map(|triple| [(triple, triple.subject), (triple, triple.object)]) {
        let graph = base.dataset().union();
        let mut mentions = graph.matching(Some(node), None, None).chain(graph.matching(None, None, Some(node)));
        if terms.is_blank(node) && mentions.next().is_some() {
            return Err(unaddressable(base, "add", triple));
        }
        if terms.is_blank(node) && !names.contains_key(&node) {
            // A label in a template would be a new node for each of several solutions.
            let name = format!("{}new{}", if described.is_empty() { "_:" } else { "?" }, names.len() + 1);
            makers += &format!(" BIND(BNODE() AS {name})");
            names.insert(node, name);
        }
    }
    let statements = |triples: &[Triple]| -> Result<String> {
        let name = |id| names.get(&id).cloned().map_or_else(|| term(terms, id), Ok);
        let line =
            |it: &Triple| Ok(format!("  {} {} {} .\n", name(it.subject)?, name(it.predicate)?, name(it.object)?));
        let mut lines = triples.iter().map(line).collect::<Result<Vec<_>>>()?;
        lines.sort_unstable();
        Ok(lines.concat())
    };
    let mut text = String::new();
    for (verb, triples) in [("DELETE", remove), ("INSERT", add)].into_iter().filter(|it| !it.1.is_empty()) {
        text += &format!("{verb} {{\n{}}}\n", statements(triples)?);
    }
    text += "WHERE {\n";
    for (chunk, n) in premises.chunks(MAX_ROWS).zip(1..) {
        text += &format!("  {{ SELECT (COUNT(*) AS ?held{n}) WHERE {{ {} }} }}\n", held(chunk));
        text += &format!("  FILTER(?held{n} = {})\n", chunk.len());
    }
    if !described.is_empty() {
        text += &format!("  {{{makers} }}\n");
        for triples in described.values() {
            text += &format!("  UNION {{\n{}  }}\n", statements(triples)?);
        }
    }
    Ok(text + "}\n")
}

/// The blank nodes that go, each with its triples, which serve as a pattern to find it.
///
/// That is exact only for a node that stands for a statement: any other that fits stands for the same, and goes too.
fn described_nodes(base: &KnowledgeBase, remove: &[Triple]) -> Result<BTreeMap<Id, Vec<Triple>>> {
    let (terms, graph) = (base.terms(), base.dataset().union());
    let mut nodes = BTreeMap::<Id, Vec<Triple>>::new();
    for &triple in remove.iter().filter(|&&triple| has_blank(terms, triple)) {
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
