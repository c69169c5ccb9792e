//! Facts and reasons as the page shows them: with prefixed names and labels, and in short lists.

use serde_json::{Value, json};

use crate::api::{Axiom, Fact, Justification, KnowledgeBase, Labeller, Plan, Reason, ReasonKind};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::store::contained;

pub(super) fn fact(labeller: &Labeller<'_>, fact: Fact<'_>) -> Value {
    let mut view = json!({ "text": fact.to_string(), "label": labelled(labeller, fact), "pattern": fact.pattern() });
    if fact.axiom().is_some() {
        view["isAxiom"] = true.into();
    }
    view
}

/// The fact in the words of its labels and the ends of its long IRIs, if it has either.
fn labelled(labeller: &Labeller<'_>, fact: Fact<'_>) -> Option<String> {
    let triple = fact.triple();
    if fact.as_quad().is_none() {
        let exact = fact.manchester();
        return Some(labeller.reword(&exact)).filter(|words| *words != exact);
    }
    let name = |id| labeller.book.prefixes.term(labeller.book.terms, id);
    let verb = if triple.predicate == crate::store::vocab::TYPE { "is a".into() } else { name(triple.predicate) };
    let names = [name(triple.subject), verb, name(triple.object)];
    let ids = [triple.subject, triple.predicate, triple.object];
    let words =
        ids.into_iter().zip(&names).map(|(id, name)| labeller.label(id).map(contained).or_else(|| last_segment(name)));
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
pub(super) fn facts<'a>(labeller: &Labeller<'_>, mut all: impl Iterator<Item = Fact<'a>>, shown: usize) -> Value {
    let mut first: Vec<_> = all.by_ref().take(shown).collect();
    first.sort_by_cached_key(ToString::to_string);
    let listed: Vec<_> = first.into_iter().map(|it| fact(labeller, it)).collect();
    json!({ "count": listed.len() + all.count(), "listed": listed })
}

pub(super) fn reason(
    base: &KnowledgeBase,
    labeller: &Labeller<'_>,
    plan: &Plan,
    reason: Reason<'_>,
    control: &Control,
) -> Result<Value> {
    let explained = match base.explain_reason(plan, reason, control) {
        // Only the OWL semantics have axioms to show.
        Err(Error::Usage(_)) => None,
        result => Some(result?),
    };
    let axioms = explained.iter().flat_map(|it| &it.axioms).map(Axiom::manchester);
    let axioms: Vec<_> = axioms.chain(reason.rule().map(Into::into)).collect();
    Ok(json!({
        "kind": match reason.kind() {
            ReasonKind::Entails => "entails",
            ReasonKind::Conflict => "conflict",
            ReasonKind::SideEffect => "side-effect",
        },
        "fact": reason.fact().map(|it| fact(labeller, it)),
        "assertions": reason.assertions().map(|it| fact(labeller, it)).collect::<Vec<_>>(),
        "axioms": axioms,
        "clash": explained.as_ref().and_then(|it| it.clash.as_deref()).map(|it| labeller.annotate(it)),
    }))
}

/// A justification in the order in which it is read.
pub(super) fn argument(labeller: &Labeller<'_>, justification: &Justification<'_>) -> Value {
    let steps = justification.argument.iter();
    let steps =
        steps.map(|it| json!({ "axiom": it.axiom().manchester(), "part": it.part().map(|it| it.manchester()) }));
    json!({
        "conclusion": justification.conclusion(),
        "assertions": justification.assertions.iter().map(|&it| fact(labeller, it)).collect::<Value>(),
        "steps": steps.collect::<Value>(),
    })
}
