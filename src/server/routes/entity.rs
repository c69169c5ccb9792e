//! The route that tells all about one name: what is asserted of it, and what is inferred.

use std::collections::BTreeMap;

use owlrev_reasoner::model::{Assertion, Axiom};
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::entities::{EntityKind, caption, describe, find, infer};
use super::retraction::Retraction;
use crate::api::{KnowledgeBase, Labeller};
use crate::control::Control;
use crate::error::Result;
use crate::owl::{Meaning, Ontology};
use crate::server::call::Call;
use crate::server::copies::Snapshot;
use crate::server::reply::{self, Failure, Reply};
use crate::sparql::Facts;
use crate::store::{Id, Triple, vocab};

const SHOWN_FACTS: usize = 12;
/// A longer list is in the order of loading, which spares looking up all its labels.
const MAX_SORTED: usize = 5_000;

/// How the facts of one list bear on the entity.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Bearing {
    Annotation(Id),
    Outgoing(Id),
    Incoming(Id),
    /// The entity is their predicate.
    Pairs,
    /// It is somewhere in an axiom or a longer assertion.
    Mention,
}

/// The entity, with the axioms and longer assertions that mention it, by their main triples.
struct Dossier<'a> {
    base: &'a KnowledgeBase,
    labeller: &'a Labeller<'a>,
    ontology: &'a Ontology,
    name: Id,
    axioms: FxHashMap<Triple, &'a Axiom>,
    assertions: FxHashMap<Triple, &'a Assertion>,
}

/// `expand` names the lists to give more of, each as its key, a space and a number.
pub(super) fn entity(call: &Call, snapshot: &Snapshot) -> Reply {
    let base = &snapshot.base;
    let labeller = &call.labeller(snapshot);
    let control = &call.control;
    let iri = call.parameters.required("iri")?;
    let name = find(base, iri).ok_or_else(|| Failure::not_found(format!("the knowledge base does not use <{iri}>")))?;
    let ontology = base.state().ontology(control)?;
    let dossier = Dossier::new(base, labeller, ontology, name);
    let mut view = describe(base, labeller, ontology, name);
    let mut triples = dossier.asserted();
    if call.parameters.flag("inferred")? {
        match infer(base, control, || dossier.inferred(control))? {
            Ok(inferred) => {
                triples.extend(inferred);
                view["warnings"] = base.state().theory(control)?.warnings().into();
            }
            Err(obstacle) => view["obstacle"] = obstacle.into(),
        }
    }
    triples.sort_unstable();
    triples.dedup();
    let mut lists = BTreeMap::<Bearing, Vec<Triple>>::new();
    for triple in triples {
        lists.entry(dossier.bearing(triple)).or_default().push(triple);
    }
    let mut lists = Vec::from_iter(lists);
    lists.sort_by_cached_key(|(bearing, _)| match *bearing {
        Bearing::Annotation(predicate) | Bearing::Outgoing(predicate) | Bearing::Incoming(predicate) => {
            (false, (!vocab::is_fixed(predicate)).then(|| caption(labeller, predicate)))
        }
        Bearing::Pairs | Bearing::Mention => (true, None),
    });
    let expanded = call.parameters.all("expand").filter_map(|it| it.rsplit_once(' '));
    let expanded: FxHashMap<&str, usize> =
        expanded.filter_map(|(key, count)| Some((key, count.parse().ok()?))).collect();
    view["lists"] = lists.into_iter().map(|(bearing, triples)| dossier.list(bearing, triples, &expanded)).collect();
    reply::ok(&view)
}

impl<'a> Dossier<'a> {
    fn new(base: &'a KnowledgeBase, labeller: &'a Labeller<'a>, ontology: &'a Ontology, name: Id) -> Self {
        let graph = base.dataset().union();
        let axioms = ontology.sources.iter().copied().zip(&ontology.axioms);
        let axioms = axioms.filter(|(_, axiom)| axiom.entities().contains(&name)).collect();
        let assertions = ontology.signature.complex.iter().map(|(&triple, assertion)| (triple, assertion));
        let assertions = assertions.filter(|&(triple, it)| it.entities().contains(&name) && graph.contains(triple));
        Self { base, labeller, ontology, name, axioms, assertions: assertions.collect() }
    }

    fn meaning(&self, triple: Triple) -> Meaning {
        self.ontology.meaning(self.base.terms(), triple)
    }

    fn is_stored(&self, triple: Triple) -> bool {
        self.base.dataset().union().contains(triple)
    }

    fn asserted(&self) -> Vec<Triple> {
        let graph = self.base.dataset().union();
        let name = Some(self.name);
        let mut triples: Vec<Triple> = self.axioms.keys().chain(self.assertions.keys()).copied().collect();
        for triple in graph.matching(name, None, None) {
            if self.meaning(triple) != Meaning::Declaration {
                triples.push(triple);
            }
        }
        for triple in graph.matching(None, None, name).chain(graph.matching(None, name, None)) {
            let is_named = !self.base.terms().is_blank(triple.subject);
            match self.meaning(triple) {
                Meaning::Assertion => triples.push(triple),
                Meaning::Annotation | Meaning::Ignored if is_named => triples.push(triple),
                _ => {}
            }
        }
        triples
    }

    /// What is entailed and not stored, but for what holds of every name.
    fn inferred(&self, control: &Control) -> Result<Vec<Triple>> {
        let graph = self.base.dataset().union();
        let theory = self.base.state().theory(control)?;
        let view = theory.view(graph, control);
        let name = Some(self.name);
        theory.admit_names(graph, &[self.name])?;
        let mut triples = Vec::new();
        match EntityKind::of(self.base, self.ontology, self.name) {
            EntityKind::Class => {
                triples = view.matching(name, Some(vocab::SUB_CLASS_OF), None)?;
                if triples.iter().any(|triple| triple.object == vocab::NOTHING) {
                    triples.retain(|triple| triple.object == vocab::NOTHING);
                } else {
                    triples.extend(view.matching(name, Some(vocab::EQUIVALENT_CLASS), None)?);
                    triples.extend(view.matching(None, Some(vocab::TYPE), name)?);
                }
            }
            EntityKind::ObjectProperty | EntityKind::DataProperty => {
                triples = view.matching(name, Some(vocab::SUB_PROPERTY_OF), None)?;
                triples.extend(view.matching(None, name, None)?);
            }
            _ => {}
        }
        let is_individual = theory.scope(graph, control)?.is_individual(self.name);
        if is_individual {
            triples.extend(view.matching(name, None, None)?);
            triples.extend(view.matching(None, None, name)?);
        }
        triples.retain(|&triple| !self.is_stored(triple) && !self.is_trivial(triple));
        Ok(triples)
    }

    fn is_trivial(&self, Triple { subject, predicate, object }: Triple) -> bool {
        let is_top = matches!(object, vocab::THING | vocab::TOP_OBJECT_PROPERTY | vocab::TOP_DATA_PROPERTY);
        (is_top && object != self.name) || (subject == object && predicate != vocab::TYPE && vocab::is_fixed(predicate))
    }

    fn is_structured(&self, triple: Triple) -> bool {
        let is_blank = |id| self.base.terms().is_blank(id);
        let is_statement = self.axioms.contains_key(&triple) || self.assertions.contains_key(&triple);
        is_statement && (is_blank(triple.subject) || is_blank(triple.object))
    }

    fn bearing(&self, triple: Triple) -> Bearing {
        if triple.subject == self.name {
            let is_logical = matches!(self.meaning(triple), Meaning::Assertion | Meaning::Schema);
            if is_logical { Bearing::Outgoing(triple.predicate) } else { Bearing::Annotation(triple.predicate) }
        } else if self.is_structured(triple) {
            Bearing::Mention
        } else if triple.object == self.name {
            Bearing::Incoming(triple.predicate)
        } else {
            Bearing::Pairs
        }
    }

    fn list(&self, bearing: Bearing, mut triples: Vec<Triple>, expanded: &FxHashMap<&str, usize>) -> Value {
        let (role, predicate) = match bearing {
            Bearing::Annotation(predicate) => ("annotation", self.base.terms().iri(predicate)),
            Bearing::Outgoing(predicate) => ("outgoing", self.base.terms().iri(predicate)),
            Bearing::Incoming(predicate) => ("incoming", self.base.terms().iri(predicate)),
            Bearing::Pairs => ("pairs", None),
            Bearing::Mention => ("mention", None),
        };
        if triples.len() <= MAX_SORTED {
            triples.sort_by_cached_key(|&triple| {
                let other = if triple.subject == self.name { triple.object } else { triple.subject };
                (!self.is_stored(triple), self.is_structured(triple), caption(self.labeller, other))
            });
        }
        let key = format!("{role} {}", predicate.unwrap_or_default());
        let shown = expanded.get(key.as_str()).copied().unwrap_or(SHOWN_FACTS);
        let listed: Vec<_> = triples.iter().take(shown).map(|&triple| self.row(triple)).collect();
        json!({ "key": key, "role": role, "predicate": predicate, "count": triples.len(), "listed": listed })
    }

    fn row(&self, triple: Triple) -> Value {
        let terms = self.base.terms();
        let printer = self.base.names().printer();
        let is_structured = self.is_structured(triple);
        let statement = match (self.axioms.get(&triple), self.assertions.get(&triple)) {
            (Some(axiom), _) => Some(printer.manchester_axiom(axiom)),
            (_, Some(assertion)) => Some(printer.manchester_assertion(assertion)),
            _ => None,
        };
        let is_anonymous =
            self.assertions.get(&triple).is_some_and(|it| it.entities().iter().any(|&id| terms.is_blank(id)));
        let is_stored = self.is_stored(triple);
        json!({
            "terms": ([triple.subject, triple.predicate, triple.object].map(|id| self.base.inner.prefixes.term(terms, id))),
            "pattern": terms.line(triple),
            "statement": if is_structured { statement } else { None },
            "kind": match self.meaning(triple) {
                Meaning::Assertion => "assertion",
                Meaning::Schema => "axiom",
                _ => "annotation",
            },
            "asserted": is_stored,
            "imported": is_stored && (self.base.is_imported(triple) || self.base.inner.read_only.contains(&triple)),
            "retraction": Retraction::of(self.base, triple, is_structured && !is_anonymous),
        })
    }
}
