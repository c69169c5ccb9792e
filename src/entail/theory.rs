use std::sync::{Arc, OnceLock};

use owlrev_reasoner::datatypes::{NoValue, Value};
use owlrev_reasoner::{Lexicon, Omissions, Reasoner, Schema, Scope, Source};

use crate::control::Control;
use crate::error::{Error, Result};
use crate::owl::{Ontology, Printer};
use crate::store::{Graph, Id, Prefixes, Terms, Triple};

/// An ontology compiled for reasoning, and the conclusions drawn from one graph.
///
/// Every method takes that graph as it stands. After a change to it, call [`Theory::update`] if the ontology
/// survives the change, and otherwise build a new theory.
#[derive(Clone)]
pub(crate) struct Theory {
    pub(super) terms: Arc<Terms>,
    lexicon: Arc<dyn Lexicon>,
    ontology: Arc<Ontology>,
    pub(super) reasoner: Reasoner,
    /// Positions of the axioms that were left out.
    pub(super) rejected: Arc<[usize]>,
    warnings: Arc<[String]>,
    consistency: OnceLock<bool>,
}

impl Theory {
    /// Fails with [`Error::Unsupported`] unless `ignore_unsupported`; then [`Theory::warnings`] names what is left out.
    pub(crate) fn new(
        terms: &Arc<Terms>,
        graph: &Graph,
        ontology: Arc<Ontology>,
        ignore_unsupported: bool,
        control: &Control,
    ) -> Result<Self> {
        control.stage("reasoning");
        let lexicon: Arc<dyn Lexicon> = Arc::<Terms>::clone(terms);
        let schema = Schema { lexicon: &lexicon, axioms: &ontology.axioms, signature: &ontology.signature };
        let (reasoner, omissions) = Reasoner::new(schema, graph, control.interrupt())?;
        let unsupported = name_unsupported(terms, &ontology, &omissions);
        if !unsupported.is_empty() && !ignore_unsupported {
            return Err(Error::Unsupported(unsupported));
        }
        let left_out =
            unsupported.iter().map(|axiom| format!("answers may be incomplete, as this is ignored: {axiom}"));
        let warnings = left_out.chain(warn_of_datatypes(terms, graph, &reasoner, &omissions)).collect();
        let position = |source: Source| if let Source::Axiom(position) = source { Some(position) } else { None };
        let rejected = omissions.rejections.iter().filter_map(|rejection| position(rejection.source)).collect();
        Ok(Self {
            terms: Arc::clone(terms),
            lexicon,
            ontology,
            reasoner,
            rejected,
            warnings,
            consistency: OnceLock::new(),
        })
    }

    pub(crate) fn terms(&self) -> &Terms {
        &self.terms
    }

    pub(crate) fn ontology(&self) -> &Arc<Ontology> {
        &self.ontology
    }

    /// Unknown datatypes, and axioms that were left out.
    pub(crate) fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Whether axioms or datatypes were left out, so that answers may be incomplete.
    pub(crate) fn is_partial(&self) -> bool {
        !self.warnings.is_empty()
    }

    /// Catches up with a change that `graph` has already undergone, in time proportional to its effects.
    pub(crate) fn update(&mut self, graph: &Graph, removed: &[Triple], added: &[Triple]) {
        self.reasoner.update(graph, removed, added);
        if !added.is_empty() || self.consistency.get() == Some(&false) {
            self.consistency = OnceLock::new();
        }
    }

    /// Remembered until an update can change it.
    pub(crate) fn is_consistent(&self, graph: &Graph, control: &Control) -> Result<bool> {
        if let Some(&known) = self.consistency.get() {
            return Ok(known);
        }
        control.stage("checking consistency");
        let is_consistent = self.scope(graph, control)?.is_consistent()?;
        Ok(*self.consistency.get_or_init(|| is_consistent))
    }

    /// For each fact, whether it is entailed. An annotation or declaration is entailed if it is stored.
    pub(crate) fn entails(&self, graph: &Graph, facts: &[Triple], control: &Control) -> Result<Vec<bool>> {
        if !self.is_consistent(graph, control)? {
            return Ok(vec![true; facts.len()]);
        }
        Ok(self.scope(graph, control)?.entails(facts)?)
    }

    pub(crate) fn scope<'a>(&'a self, graph: &'a Graph, control: &'a Control) -> Result<Scope<'a>> {
        Ok(self.reasoner.scope(graph, control.interrupt())?)
    }

    /// Questions about the graph together with triples that it lacks.
    pub(crate) fn scope_with<'a>(
        &'a self,
        graph: &'a Graph,
        added: &'a Graph,
        control: &'a Control,
    ) -> Result<Scope<'a>> {
        Ok(self.reasoner.scope_with(graph, added, control.interrupt())?)
    }

    /// A copy of the graph and of this theory with a change made.
    pub(crate) fn changed(&self, graph: &Graph, removed: &[Triple], added: &[Triple]) -> (Graph, Self) {
        let mut graph = graph.clone();
        let mut theory = self.clone();
        for &triple in removed {
            graph.remove(triple);
        }
        graph.extend(added.iter().copied());
        theory.update(&graph, removed, added);
        (graph, theory)
    }

    /// An assertion as people read it: Turtle where it is one triple, and functional syntax otherwise.
    pub(crate) fn show(&self, prefixes: &Prefixes, triple: Triple) -> String {
        match self.ontology.signature.complex.get(&triple) {
            Some(assertion) => Printer { terms: &self.terms, prefixes }.brief_assertion(assertion),
            None => prefixes.triple(&self.terms, triple),
        }
    }

    pub(super) fn schema(&self) -> Schema<'_> {
        Schema { lexicon: &self.lexicon, axioms: &self.ontology.axioms, signature: &self.ontology.signature }
    }

    pub(super) fn value(&self, literal: Id) -> Option<Result<Value, NoValue>> {
        self.terms.literal(literal).map(Value::parse)
    }
}

fn name_unsupported(terms: &Terms, ontology: &Ontology, omissions: &Omissions) -> Vec<String> {
    let printer = Printer { terms, prefixes: &Prefixes::default() };
    let rejected = omissions.rejections.iter().map(|rejection| {
        let what = match rejection.source {
            Source::Axiom(position) => printer.functional_axiom(&ontology.axioms[position]),
            Source::Assertion(triple) => printer.functional_assertion(&ontology.signature.complex[&triple]),
        };
        format!("{what}: {}", rejection.reason)
    });
    ontology.unsupported.iter().cloned().chain(rejected).collect()
}

fn warn_of_datatypes(terms: &Terms, graph: &Graph, reasoner: &Reasoner, omissions: &Omissions) -> Vec<String> {
    let unknown_type = |id: Id| {
        let literal = terms.literal(id)?;
        (Value::validate(literal) == Err(NoValue::UnknownDatatype)).then_some(literal.datatype)
    };
    let is_asserted = |id: Id| graph.matching(None, None, Some(id)).any(|triple| reasoner.is_assertion(triple));
    let in_data =
        terms.typed_literals().filter(|&id| unknown_type(id).is_some() && is_asserted(id)).filter_map(unknown_type);
    let in_axioms = omissions.unknown_datatypes.iter().filter_map(|&id| terms.iri(id).or_else(|| unknown_type(id)));
    let datatypes: std::collections::BTreeSet<&str> = in_data.chain(in_axioms).collect();
    let warn = |datatype| {
        format!("the datatype <{datatype}> is unknown: nothing is assumed of its values, so answers may be incomplete")
    };
    datatypes.into_iter().map(warn).collect()
}
