use std::sync::{Arc, OnceLock};

use owlrev_reasoner::datatypes::{NoValue, Value};
use owlrev_reasoner::model::Axiom;
use owlrev_reasoner::{Lexicon, Locality, Omissions, Reasoner, Schema, Scope, Source};

use super::dormancy::{Dormancy, LeftOut, Waker};
use crate::control::Control;
use crate::error::Result;
use crate::owl::{Meaning, Ontology, Printer};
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
    /// `None` if nothing was left out, or if that is to be ignored.
    dormancy: Option<Dormancy>,
    warnings: Arc<[String]>,
    consistency: OnceLock<bool>,
    locality: Arc<OnceLock<Locality>>,
}

impl Theory {
    /// Fails if the graph wakes an axiom outside OWL 2 DL, as does any later question that wakes one. With
    /// `ignore_unsupported` nothing does, and [`Theory::warnings`] names what is left out.
    pub(crate) fn new(
        terms: &Arc<Terms>,
        graph: &Graph,
        ontology: Arc<Ontology>,
        prefixes: &Prefixes,
        ignore_unsupported: bool,
        control: &Control,
    ) -> Result<Self> {
        control.stage("reasoning");
        let lexicon: Arc<dyn Lexicon> = Arc::<Terms>::clone(terms);
        let schema = Schema { lexicon: &lexicon, axioms: &ontology.axioms, signature: &ontology.signature };
        let (reasoner, omissions) = Reasoner::new(schema, graph, control.interrupt())?;
        let mut dormancy = Dormancy::new(terms, &ontology, prefixes, &omissions.rejections);
        let mut warnings: Vec<String> = ontology.warnings.iter().map(|it| prefixes.shorten_within(it)).collect();
        warnings.extend(warn_of_datatypes(terms, graph, prefixes, &reasoner, &omissions));
        if let Some(ignored) = dormancy.take_if(|_| ignore_unsupported) {
            warnings.extend(ignored.left_out().iter().map(LeftOut::warn_as_ignored));
        }
        if let Some(dormancy) = &dormancy {
            dormancy.admit(graph, [])?;
            warnings.push(dormancy.warning());
        }
        let position = |source: Source| if let Source::Axiom(position) = source { Some(position) } else { None };
        let rejected = omissions.rejections.iter().filter_map(|rejection| position(rejection.source)).collect();
        Ok(Self {
            terms: Arc::clone(terms),
            lexicon,
            ontology,
            reasoner,
            rejected,
            dormancy,
            warnings: warnings.into(),
            consistency: OnceLock::new(),
            locality: Arc::default(),
        })
    }

    pub(crate) fn terms(&self) -> &Terms {
        &self.terms
    }

    pub(crate) fn ontology(&self) -> &Arc<Ontology> {
        &self.ontology
    }

    /// What a user should know of the reasoning behind an answer.
    pub(crate) fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Catches up with a change that `graph` has already undergone, in time proportional to its effects.
    pub(crate) fn update(&mut self, graph: &Graph, removed: &[Triple], added: &[Triple]) {
        self.reasoner.update(graph, removed, added);
        if let Some(dormancy) = &mut self.dormancy {
            dormancy.update(added);
        }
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
        self.admit_change(graph, facts, &[])?;
        Ok(self.scope(graph, control)?.entails(facts)?)
    }

    pub(crate) fn scope<'a>(&'a self, graph: &'a Graph, control: &'a Control) -> Result<Scope<'a>> {
        self.admit(graph, [])?;
        Ok(self.reasoner.scope(graph, control.interrupt())?)
    }

    /// Questions about the graph together with triples that it lacks.
    pub(crate) fn scope_with<'a>(
        &'a self,
        graph: &'a Graph,
        added: &'a Graph,
        control: &'a Control,
    ) -> Result<Scope<'a>> {
        self.admit(graph, added.iter().map(Waker::Inserted))?;
        Ok(self.reasoner.scope_with(graph, added, control.interrupt())?)
    }

    /// Fails if a dormant axiom can bear on these goals, with or without the insertions.
    pub(crate) fn admit_change(&self, graph: &Graph, goals: &[Triple], inserted: &[Triple]) -> Result<()> {
        let goals = goals.iter().copied().map(Waker::Goal);
        self.admit(graph, inserted.iter().copied().map(Waker::Inserted).chain(goals))
    }

    /// Fails if a dormant axiom can bear on a question that supposes these classes and properties to have members.
    pub(crate) fn admit_names(&self, graph: &Graph, names: &[Id]) -> Result<()> {
        self.admit(graph, names.iter().copied().map(Waker::Question))
    }

    fn admit(&self, graph: &Graph, request: impl IntoIterator<Item = Waker>) -> Result<()> {
        self.dormancy.as_ref().map_or(Ok(()), |dormancy| dormancy.admit(graph, request))
    }

    /// Each dormant axiom, after the reason why it is outside OWL 2 DL.
    pub(crate) fn dormant(&self) -> Vec<String> {
        self.dormancy.iter().flat_map(Dormancy::left_out).map(LeftOut::to_string).collect()
    }

    /// The classes and properties whose use can help to wake a dormant axiom.
    #[cfg(all(feature = "cli", feature = "remote"))]
    pub(crate) fn sensitive_names(&self) -> impl Iterator<Item = Id> {
        self.dormancy.iter().flat_map(Dormancy::sensitive_names).copied()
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
            None => match self.axiom(triple) {
                Some(axiom) => Printer { terms: &self.terms, prefixes }.manchester_axiom(axiom),
                None => prefixes.triple(&self.terms, triple),
            },
        }
    }

    fn axiom(&self, main: Triple) -> Option<&Axiom> {
        if self.ontology.meaning(&self.terms, main) != Meaning::Schema {
            return None;
        }
        Some(&self.ontology.axioms[self.ontology.sources.iter().position(|&source| source == main)?])
    }

    pub(super) fn locality(&self) -> &Locality {
        self.locality.get_or_init(|| Locality::new(&self.ontology.axioms))
    }

    pub(super) fn schema(&self) -> Schema<'_> {
        Schema { lexicon: &self.lexicon, axioms: &self.ontology.axioms, signature: &self.ontology.signature }
    }

    pub(super) fn value(&self, literal: Id) -> Option<Result<Value, NoValue>> {
        self.terms.literal(literal).map(Value::parse)
    }
}

fn warn_of_datatypes(
    terms: &Terms,
    graph: &Graph,
    prefixes: &Prefixes,
    reasoner: &Reasoner,
    omissions: &Omissions,
) -> Vec<String> {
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
        let datatype = prefixes.shorten(datatype);
        format!("the datatype {datatype} is unknown: nothing is assumed of its values, so answers may be incomplete")
    };
    datatypes.into_iter().map(warn).collect()
}
