//! Finds out whether a store shows triples that it does not hold. A plan would take those for assertions.
//!
//! Queries alone can clear a store: it fails to show something that follows. One that shows it all is either
//! materialised or infers, and only a trial insertion tells which.

use oxrdf::Term;

use super::client::Receipt;
use super::graph::RemoteGraph;
use super::text::{batches, row, scratch_name, values, written};
use crate::api::KnowledgeBase;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::store::{Id, vocab};

const SAMPLED: usize = 50;

/// A step that reasoners take. `?a` and `?b` are the subject and object of an axiom.
struct InferenceRule {
    /// The predicate of the axiom, and its object if that is fixed.
    axiom: Option<(Id, Option<Id>)>,
    premises: &'static [[&'static str; 3]],
    conclusion: [&'static str; 3],
}

const TYPE: &str = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>";
const PROPERTY: &str = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#Property>";
const CLASS: &str = "<http://www.w3.org/2000/01/rdf-schema#Class>";
const MEMBER: &[[&str; 3]] = &[["?x", TYPE, "?a"]];
const EDGE: &[[&str; 3]] = &[["?x", "?a", "?y"]];
const CHAIN: &[[&str; 3]] = &[["?x", "?a", "?y"], ["?y", "?a", "?z"]];

/// Every reasoner has this rule, so it decides alone wherever it applies.
const SUBCLASS: InferenceRule = InferenceRule::of(vocab::SUB_CLASS_OF, None, MEMBER, ["?x", TYPE, "?b"]);
const OTHERS: [InferenceRule; 9] = [
    InferenceRule::of(vocab::EQUIVALENT_CLASS, None, MEMBER, ["?x", TYPE, "?b"]),
    InferenceRule::of(vocab::SUB_PROPERTY_OF, None, EDGE, ["?x", "?b", "?y"]),
    InferenceRule::of(vocab::DOMAIN, None, EDGE, ["?x", TYPE, "?b"]),
    InferenceRule::of(vocab::RANGE, None, EDGE, ["?y", TYPE, "?b"]),
    InferenceRule::of(vocab::INVERSE_OF, None, EDGE, ["?y", "?b", "?x"]),
    InferenceRule::of(vocab::TYPE, Some(vocab::SYMMETRIC_PROPERTY), EDGE, ["?y", "?a", "?x"]),
    InferenceRule::of(vocab::TYPE, Some(vocab::TRANSITIVE_PROPERTY), CHAIN, ["?x", "?a", "?z"]),
    InferenceRule { axiom: None, premises: &[["?x", TYPE, "?y"]], conclusion: ["?y", TYPE, CLASS] },
    InferenceRule { axiom: None, premises: &[["?x", "?y", "?z"]], conclusion: ["?y", TYPE, PROPERTY] },
];

/// What a sample says of one rule.
enum Finding {
    Unused,
    /// Not all of these conclusions are shown.
    Open(Vec<String>),
    /// All are shown. The names are the `?a` and `?b` of an axiom that is in use.
    Closed([String; 2]),
}

impl InferenceRule {
    const fn of(
        predicate: Id,
        object: Option<Id>,
        premises: &'static [[&'static str; 3]],
        conclusion: [&'static str; 3],
    ) -> Self {
        Self { axiom: Some((predicate, object)), premises, conclusion }
    }

    /// Patterns that together match the premises for every axiom between two names.
    fn patterns(&self, base: &KnowledgeBase) -> Vec<String> {
        let premises: Vec<_> = self.premises.iter().map(|premise| premise.join(" ")).collect();
        let premises = premises.join(" . ");
        let Some((predicate, object)) = self.axiom else { return vec![premises] };
        let terms = base.terms();
        let mut axioms = Vec::new();
        for axiom in base.dataset().union().matching(None, Some(predicate), object) {
            let is_trivial = axiom.subject == axiom.object || (object.is_none() && vocab::is_fixed(axiom.object));
            if !is_trivial && !vocab::is_fixed(axiom.subject) {
                axioms.extend(row(terms, [axiom.subject, axiom.object]).ok());
            }
        }
        batches(&axioms, String::len).map(|batch| format!("{} {premises}", values("?a ?b", batch))).collect()
    }

    fn sample(&self, graph: &RemoteGraph, base: &KnowledgeBase, control: &Control) -> Result<Finding> {
        let bound = |pattern: &str, [s, p, o]: [&str; 3], limit| {
            graph.sample(&format!("{pattern} BIND({s} AS ?s) BIND({p} AS ?p) BIND({o} AS ?o)"), limit, control)
        };
        for pattern in self.patterns(base) {
            let mut conclusions = Vec::new();
            for triple in bound(&pattern, self.conclusion, SAMPLED)? {
                // A blank node cannot be asked about, and a literal may not be found as it was given.
                if triple.iter().all(Term::is_named_node) {
                    conclusions.push(triple.map(|term| term.to_string()).join(" "));
                }
            }
            if conclusions.is_empty() {
                continue;
            }
            conclusions.sort_unstable();
            conclusions.dedup();
            if graph.holding(&conclusions, control)? < conclusions.len() {
                return Ok(Finding::Open(conclusions));
            }
            if self.axiom.is_none() {
                return Ok(Finding::Closed(Default::default()));
            }
            if let Some([a, _, b]) = bound(&pattern, ["?a", TYPE, "?b"], 1)?.pop() {
                return Ok(Finding::Closed([written(a.as_ref())?, written(b.as_ref())?]));
            }
        }
        Ok(Finding::Unused)
    }
}

/// What queries tell of a store's reasoning.
#[derive(Default)]
pub(crate) struct Survey {
    /// Memberships that follow by subclasses, of which the store lacks some.
    lacking: Vec<String>,
    /// Triples about new names, and what a store that infers would conclude from them.
    trial: Vec<String>,
    conclusions: Vec<String>,
}

impl Survey {
    /// `base` has the schema.
    pub(crate) fn new(graph: &RemoteGraph, base: &KnowledgeBase, control: &Control) -> Result<Self> {
        control.stage("asking whether the store infers");
        let mut survey = Self::default();
        match SUBCLASS.sample(graph, base, control)? {
            Finding::Open(conclusions) => survey.lacking = conclusions,
            Finding::Closed(axiom) => survey.suspect(&SUBCLASS, &axiom),
            Finding::Unused => {
                for rule in &OTHERS {
                    if let Finding::Closed(axiom) = rule.sample(graph, base, control)? {
                        survey.suspect(rule, &axiom);
                    }
                }
            }
        }
        Ok(survey)
    }

    fn suspect(&mut self, rule: &InferenceRule, [a, b]: &[String; 2]) {
        let stem = scratch_name("trial");
        let fill = |triple: &[&str; 3]| {
            let parts = triple.map(|part| match part.strip_prefix('?') {
                Some("a") => a.clone(),
                Some("b") => b.clone(),
                Some(variable) => format!("<{stem}:{variable}>"),
                None => part.to_owned(),
            });
            parts.join(" ")
        };
        self.trial.extend(rule.premises.iter().map(fill));
        self.conclusions.push(fill(&rule.conclusion));
    }

    /// Whether it takes a trial to tell.
    pub(crate) fn is_in_doubt(&self) -> bool {
        !self.trial.is_empty()
    }

    /// For the rewritings that need a materialised store. Gives a warning if it is none.
    pub(crate) fn expect_materialised(&self, graph: &RemoteGraph, control: &Control) -> Result<Option<String>> {
        if self.lacking.is_empty() {
            return Ok(None);
        }
        if graph.with_inference().holding(&self.lacking, control).is_ok_and(|held| held == self.lacking.len()) {
            return Err(Error::Remote(
                "this semantics needs a store that holds what follows, and this one only infers it; \
                 use red1 or an OWL semantics"
                    .into(),
            ));
        }
        Ok(Some("the store is not materialised, so this semantics misses what it only implies".into()))
    }

    /// Inserts the trial, looks, and removes it. Fails if the store infers, and gives a warning if it stays open.
    pub(crate) fn try_out(&self, graph: &RemoteGraph, control: &Control) -> Result<Option<String>> {
        let undecided = |why: &str| Some(format!("it could not be tested whether the store infers: {why}"));
        if let Receipt::Rejected(_, error) = graph.client.submit(&graph.data("INSERT", &self.trial), control)? {
            return Ok(undecided(&error.to_string()));
        }
        let seen = [&self.trial, &self.conclusions].map(|triples| graph.holding(triples, control));
        self.take_back(graph)?;
        let [inserted, concluded] = seen;
        if concluded? > 0 {
            return Err(Error::Remote(
                "the store infers triples and cannot be told not to, so its assertions cannot be told from their \
                 consequences. It is as it was. Use an endpoint or a --graph without reasoning, or --semantics plain."
                    .into(),
            ));
        }
        Ok(if inserted? == 0 { undecided("it did not show a triple that it had taken") } else { None })
    }

    fn take_back(&self, graph: &RemoteGraph) -> Result<()> {
        let control = RemoteGraph::time_to_tidy();
        // A store that materialises on insertion now holds the conclusions too.
        let removal = graph.data("DELETE", &[&self.trial[..], &self.conclusions].concat());
        let is_taken = matches!(graph.client.submit(&removal, &control), Ok(Receipt::Taken));
        if is_taken || graph.holding(&self.trial, &control).is_ok_and(|held| held == 0) {
            return Ok(());
        }
        Err(Error::Remote(format!(
            "the update was not sent, as a test of whether the store infers could not be taken back. Remove it with\n\
             {removal}"
        )))
    }
}
