//! Facts and reasons as the page shows them: with prefixed names and labels, and in short lists.

use serde_json::{Value, json};

use crate::api::{Axiom, Fact, KnowledgeBase, Plan, Reason, ReasonKind};
use crate::control::Control;
use crate::error::{Error, Result};

pub(super) fn fact(base: &KnowledgeBase, fact: Fact<'_>) -> Value {
    json!({ "text": fact.to_string(), "label": labelled(base, fact), "pattern": fact.pattern() })
}

/// The fact in the words of its labels and the ends of its long IRIs, if it has either.
fn labelled(base: &KnowledgeBase, fact: Fact<'_>) -> Option<String> {
    let triple = fact.triple();
    let name = |id| base.inner.prefixes.term(base.terms(), id);
    let verb = if triple.predicate == crate::store::vocab::TYPE { "is a".into() } else { name(triple.predicate) };
    let names = [name(triple.subject), verb, name(triple.object)];
    let words = fact.iris().into_iter().zip(&names).map(|(iri, name)| {
        let label = iri.and_then(|iri| base.label(iri));
        label.map(String::from).or_else(|| last_segment(name))
    });
    let words: Vec<_> = words.collect();
    let is_reworded = words.iter().any(Option::is_some);
    let words = words.into_iter().zip(names).map(|(word, name)| word.unwrap_or(name));
    is_reworded.then(|| words.collect::<Vec<_>>().join(" · "))
}

/// The end of a name that is written as a whole IRI.
fn last_segment(name: &str) -> Option<String> {
    let iri = name.strip_prefix('<')?.strip_suffix('>')?;
    iri.trim_end_matches(['/', '#']).rsplit_once(['/', '#']).map(|(_, end)| end.into())
}

/// The first facts of a list, and its length.
pub(super) fn facts<'a>(base: &KnowledgeBase, mut all: impl Iterator<Item = Fact<'a>>, shown: usize) -> Value {
    let mut first: Vec<_> = all.by_ref().take(shown).collect();
    first.sort_by_cached_key(ToString::to_string);
    let listed: Vec<_> = first.into_iter().map(|it| fact(base, it)).collect();
    json!({ "count": listed.len() + all.count(), "listed": listed })
}

pub(super) fn reason(base: &KnowledgeBase, plan: &Plan, reason: Reason<'_>, control: &Control) -> Result<Value> {
    let explained = match base.explain_reason(plan, reason, control) {
        // Only the OWL semantics have axioms to show.
        Err(Error::Usage(_)) => None,
        result => Some(result?),
    };
    let axioms = explained.iter().flat_map(|it| &it.axioms).map(Axiom::manchester);
    Ok(json!({
        "kind": match reason.kind() {
            ReasonKind::Entails => "entails",
            ReasonKind::Conflict => "conflict",
            ReasonKind::SideEffect => "side-effect",
        },
        "fact": reason.fact().map(|it| fact(base, it)),
        "assertions": reason.assertions().map(|it| fact(base, it)).collect::<Vec<_>>(),
        "axioms": axioms.chain(reason.rule().map(Into::into)).collect::<Vec<_>>(),
        "clash": explained.as_ref().and_then(|it| it.clash.as_deref()),
    }))
}
