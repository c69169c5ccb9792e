//! A plan as one operation that does nothing if an assertion that it rests on is gone.

use owlrev_reasoner::Lexicon;
use owlrev_reasoner::datatypes::Value;
use rustc_hash::FxHashSet;
use ureq::http::StatusCode;

use super::blanks::BlankPart;
use super::client::Receipt;
use super::effect::Effect;
use super::graph::RemoteGraph;
use super::part::Grounds;
use super::staging::{Rows, StagingGraph};
use super::text::{MAX_ROWS, has_blank, held, statements, union};
use crate::api::{KnowledgeBase, Plan};
use crate::control::Control;
use crate::error::Result;
use crate::report::{counted, grouped};
use crate::store::{Quad, Terms, Triple};

/// A smaller request that fails is not taken to have failed for its size, unless the store says so.
const LARGE_BYTES: usize = 32_000;

pub(crate) struct Guarded {
    pub(crate) text: String,
    rows: Rows,
    /// The removed rows that must be gone afterwards.
    gone: Vec<String>,
    /// The blank nodes, as a staged operation needs them.
    blanks: BlankPart,
}

/// How many of the triples to remove, and of those to add, the store holds.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Holdings {
    removed: usize,
    added: usize,
}

impl Guarded {
    /// Nothing if there is nothing to send.
    pub(crate) fn new(
        graph: &RemoteGraph,
        base: &KnowledgeBase,
        plan: &Plan,
        grounds: &Grounds,
    ) -> Result<Option<Self>> {
        let terms = base.terms();
        let fetched = base.dataset().union();
        let edit = base.edit_of(plan)?;
        let is_ground = |triple: &Triple| !has_blank(terms, *triple);
        let split = |quads: &[Quad]| quads.iter().map(|quad| quad.triple).partition::<Vec<_>, _>(is_ground);
        let (remove, blank_remove) = split(&edit.remove);
        let (mut add, blank_add) = split(&edit.add);
        // What seems to be there already may only be inferred, and would go with its premises.
        let removed: FxHashSet<_> = remove.iter().collect();
        add.extend(grounds.shown_insertions.iter().filter(|triple| is_ground(triple) && !removed.contains(triple)));
        if edit.is_empty() && add.is_empty() {
            return Ok(None);
        }
        let reasons = plan.reasons().flat_map(|reason| reason.assertions()).map(|fact| fact.triple());
        let kept = grounds.support.iter().copied().chain(reasons);
        let kept = kept.filter(|triple| is_ground(triple) && fetched.contains(*triple) && !removed.contains(triple));
        let forms = &graph.forms;
        let rows = Rows {
            kept: forms.rows(terms, kept)?,
            removed: forms.rows(terms, remove.iter().copied())?,
            added: forms.rows(terms, add.iter().copied())?,
        };
        Ok(Some(Self {
            text: operation(graph, &rows, &BlankPart::new(base, forms, &blank_remove, &blank_add, false)?),
            rows,
            gone: forms.rows(terms, not_respelled(terms, &remove, &add))?,
            blanks: BlankPart::new(base, forms, &blank_remove, &blank_add, true)?,
        }))
    }

    /// Sends it, and looks at what the store then holds. An error means that the store did not take it.
    pub(crate) fn send(&self, graph: &RemoteGraph, warnings: &mut Vec<String>, control: &Control) -> Result<Effect> {
        if let Some(stale) = self.staleness(graph, control)? {
            return Ok(stale);
        }
        let before = Holdings { removed: self.gone.len(), added: graph.holding(&self.rows.added, control)? };
        let mut receipt = graph.client.submit(&self.text, control)?;
        if self.was_too_large(&receipt, graph, before, control) {
            let staging = StagingGraph::new(graph);
            let staged = staging.apply(&self.rows, &self.blanks, control);
            warnings.extend(staging.remove());
            receipt = match (receipt, staged) {
                (Receipt::Rejected(..), staged) => staged?,
                (_, Ok(Receipt::Taken)) => Receipt::Taken,
                (in_doubt, _) => in_doubt,
            };
        }
        let effect = receipt.into_effect()?;
        Ok(self.verify(graph, before, &effect, control).unwrap_or_else(|error| match effect {
            Effect::Acknowledged => {
                Effect::Unknown(format!("the store took the update, but its effect could not be checked: {error}"))
            }
            effect => effect,
        }))
    }

    /// Stores meet a request that is too large with 413, with 400, with 500, or by hanging up.
    fn was_too_large(&self, receipt: &Receipt, graph: &RemoteGraph, before: Holdings, control: &Control) -> bool {
        let is_large = self.text.len() > LARGE_BYTES;
        match receipt {
            Receipt::Taken => false,
            Receipt::Rejected(StatusCode::PAYLOAD_TOO_LARGE, _) => true,
            Receipt::Rejected(status, _) => is_large && *status == StatusCode::BAD_REQUEST,
            // Should it yet be applied, only new blank nodes would make twice differ from once.
            Receipt::InDoubt(_) => {
                is_large && self.blanks.added.is_empty() && self.holdings(graph, control).is_ok_and(|now| now == before)
            }
        }
    }

    fn holdings(&self, graph: &RemoteGraph, control: &Control) -> Result<Holdings> {
        Ok(Holdings { removed: graph.holding(&self.gone, control)?, added: graph.holding(&self.rows.added, control)? })
    }

    fn verify(&self, graph: &RemoteGraph, before: Holdings, effect: &Effect, control: &Control) -> Result<Effect> {
        let after = self.holdings(graph, control)?;
        let wanted = Holdings { removed: 0, added: self.rows.added.len() };
        if after == wanted && after != before {
            return Ok(Effect::Applied);
        }
        if *effect != Effect::Acknowledged || after == wanted {
            return Ok(effect.clone());
        }
        // Either the guard held it back, or the store did something else than it was told.
        let is_untouched = after.added == before.added && (after.removed > 0 || before.removed == 0);
        let stale = if is_untouched { self.staleness(graph, control)? } else { None };
        Ok(stale.unwrap_or_else(|| {
            Effect::Unknown(format!(
                "the store took the update, but does not show it: it holds {} of {} to remove, and {} of {} to add. \
                 It may have changed meanwhile, keep them in another graph, or infer them.",
                grouped(after.removed),
                counted(self.gone.len(), "triple"),
                grouped(after.added),
                grouped(wanted.added)
            ))
        }))
    }

    fn staleness(&self, graph: &RemoteGraph, control: &Control) -> Result<Option<Effect>> {
        let premises = self.rows.premises();
        let missing = premises.len().saturating_sub(graph.holding(&premises, control)?);
        Ok((missing > 0).then(|| {
            Effect::Stale(format!(
                "the update changed nothing, as the store no longer finds {} of the {} that the plan rests on. \
                 Plan again. If that does not help, the store gives back some literal in a form that it cannot match.",
                grouped(missing),
                counted(premises.len(), "assertion")
            ))
        }))
    }
}

/// A store may keep one spelling of a value, and then a literal that was replaced by another stays.
fn not_respelled(terms: &Terms, remove: &[Triple], add: &[Triple]) -> Vec<Triple> {
    let key =
        |triple: &Triple| Some((triple.subject, triple.predicate, Value::parse(terms.literal(triple.object)?).ok()?));
    let values: FxHashSet<_> = add.iter().filter_map(key).collect();
    remove.iter().copied().filter(|triple| key(triple).is_none_or(|key| !values.contains(&key))).collect()
}

fn operation(graph: &RemoteGraph, rows: &Rows, blanks: &BlankPart) -> String {
    let mut text = graph.name().map(|name| format!("WITH {name}\n")).unwrap_or_default();
    for (verb, ground, blank) in [("DELETE", &rows.removed, &blanks.removed), ("INSERT", &rows.added, &blanks.added)] {
        if !ground.is_empty() || !blank.is_empty() {
            text += &format!("{verb} {{\n{}{}}}\n", statements(ground), statements(blank));
        }
    }
    text += "WHERE {\n";
    for (chunk, n) in rows.premises().chunks(MAX_ROWS).zip(1..) {
        text += &format!("  {{ SELECT (COUNT(*) AS ?held{n}) WHERE {{ {} }} }}\n", held(chunk));
        text += &format!("  FILTER(?held{n} = {})\n", chunk.len());
    }
    text + &union(&blanks.branches) + "}\n"
}
