//! Tries a request on the part at hand, to see which facts it asks about.

use std::cell::RefCell;
use std::ops::ControlFlow;

use owlrev_reasoner::Lookup;
use rustc_hash::FxHashSet;
use spargebra::GraphUpdateOperation as Operation;

use crate::api::KnowledgeBase;
use crate::control::Control;
use crate::entail::Question;
use crate::error::Result;
use crate::sparql::{Evaluator, Facts, PatternFeatures, Request, Scope, for_each_name};
use crate::store::{Id, Terms, Triple, vocab};

const CONSTRUCTORS: [Id; 5] =
    [vocab::ON_PROPERTY, vocab::INTERSECTION_OF, vocab::UNION_OF, vocab::COMPLEMENT_OF, vocab::ONE_OF];

#[derive(Default)]
pub(super) struct Probe {
    pub(super) lookups: FxHashSet<Lookup>,
    /// The facts that the patterns were shown.
    pub(super) seen: FxHashSet<Triple>,
    pub(super) deleted: Vec<Triple>,
    pub(super) inserted: Vec<Triple>,
    /// Why planning may ask about more than was asked here.
    pub(super) blind_spot: Option<&'static str>,
}

/// Notes what the evaluator asks for. Once all of that is answered in full, it has run as it would on the whole.
struct Recorder<'a> {
    facts: &'a dyn Facts,
    probe: &'a RefCell<Probe>,
}

impl Facts for Recorder<'_> {
    fn matching(&self, subject: Option<Id>, predicate: Option<Id>, object: Option<Id>) -> Result<Vec<Triple>> {
        let triples = self.facts.matching(subject, predicate, object)?;
        let mut probe = self.probe.borrow_mut();
        probe.lookups.insert([subject, predicate, object]);
        probe.seen.extend(&triples);
        Ok(triples)
    }
}

impl Probe {
    /// Fills the templates of every operation from the knowledge base as it stands.
    pub(super) fn new(base: &KnowledgeBase, request: &Request, control: &Control) -> Result<Self> {
        let state = base.state();
        let probe = RefCell::<Self>::default();
        let theory = state.theory(control)?;
        let recorder = Recorder { facts: &theory.view(state.graph, control), probe: &probe };
        let evaluator = Evaluator { terms: state.terms, scope: Scope::Union(&recorder), control };
        for (position, operation) in request.operations.iter().enumerate() {
            let features = PatternFeatures::of_operation(operation);
            // Planning refuses an inconsistent part, so nothing more is needed.
            if features.reads_facts && !theory.is_consistent(state.graph, control)? {
                return Ok(Self::default());
            }
            let filled = evaluator.fill(request, operation)?;
            let mut probe = probe.borrow_mut();
            // After deletions alone, a monotone pattern sees no more than it does here.
            if features.reads_facts && position > 0 && (!probe.inserted.is_empty() || features.is_non_monotone) {
                probe.blind_spot = Some("the pattern of a later operation depends on an earlier one (run them singly)");
            } else if features.reads_facts && has_class_expression(state.terms, operation) {
                probe.blind_spot = Some("an operation with a pattern has a class expression");
            } else if is_unrepeatable(operation) {
                probe.blind_spot = Some("a pattern calls a function whose value differs each time");
            }
            probe.deleted.extend(filled.deleted());
            probe.inserted.extend(filled.inserted());
        }
        Ok(probe.take())
    }

    /// Assertions that entail all that the patterns were shown.
    pub(super) fn support(self, base: &KnowledgeBase, control: &Control) -> Result<Vec<Triple>> {
        let state = base.state();
        let mut support = Vec::new();
        if self.blind_spot.is_some() {
            return Ok(state.graph.iter().collect());
        }
        for fact in self.seen {
            if state.graph.contains(fact) {
                support.push(fact);
                continue;
            }
            state.theory(control)?.justify(state.graph, Question::Facts(&[fact]), control, &mut |found| {
                support.extend(found.assertions);
                ControlFlow::Break(())
            })?;
        }
        Ok(support)
    }
}

fn has_class_expression(terms: &Terms, operation: &Operation) -> bool {
    let mut is_found = false;
    for_each_name(operation, &mut |name| is_found |= CONSTRUCTORS.contains(&terms.intern(name.as_ref())));
    is_found
}

/// Planning evaluates the pattern again, and chance could then pick other individuals. New names cannot.
fn is_unrepeatable(operation: &Operation) -> bool {
    let Operation::DeleteInsert { pattern, .. } = operation else { return false };
    pattern.to_string().contains("RAND(")
}
