//! What an explanation consists of.

use owlrev_reasoner::{Thesis, model};

use crate::api::axiom::Axiom;
use crate::api::fact::{Fact, Names};
use crate::control::Control;
use crate::entail::Theory;
use crate::error::Result;
use crate::store::Triple;

/// One axiom of an argument.
#[derive(Debug, Clone)]
pub struct ArgumentStep<'a> {
    axiom: Axiom<'a>,
    part: Option<model::Axiom>,
}

impl<'a> ArgumentStep<'a> {
    /// The axiom as it is stated.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/conflict.ttl"])?;
    /// let conflict = kb.check(&Control::new())?.conflict.unwrap();
    /// assert!(conflict.argument.last().unwrap().axiom().manchester().contains("DisjointWith"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn axiom(&self) -> Axiom<'a> {
        self.axiom
    }

    /// The part of it that matters, as a weaker axiom, unless all of it does.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/garden.ttl"])?;
    /// kb.explain(&[":SapBlight rdfs:subClassOf :Blight"], &Control::new(), |found| {
    ///     assert_eq!(found.argument[0].part().unwrap().manchester(), ":SapBlight SubClassOf :Blight");
    ///     std::ops::ControlFlow::Break(())
    /// })?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn part(&self) -> Option<Axiom<'_>> {
        self.part.as_ref().map(|axiom| Axiom { names: self.axiom.names, axiom })
    }
}

/// A minimal set of assertions that entails a fact, or is inconsistent, with a minimal set of axioms that link them.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Justification<'a> {
    /// The triple that follows. It is `None` for an inconsistency, and for an axiom of a document.
    pub fact: Option<Fact<'a>>,
    /// The assertions. There are none if the schema alone is enough.
    pub assertions: Vec<Fact<'a>>,
    /// The axioms.
    pub axioms: Vec<Axiom<'a>>,
    /// The same axioms in the order in which they are read as an argument.
    pub argument: Vec<ArgumentStep<'a>>,
    /// A clash of data values in plain words, where that is what an inconsistency comes to.
    pub clash: Option<String>,
    /// The axiom that follows, in Manchester syntax and in functional syntax.
    pub(crate) concluded: Option<[String; 2]>,
}

/// Something to explain, with the triple that states it if there is one.
pub(super) type Explanandum = (Option<Triple>, Thesis);

impl<'a> Justification<'a> {
    /// `axioms` are those of the theory, and `positions` say which of them take part.
    pub(super) fn new(
        theory: &Theory,
        axioms: &'a [model::Axiom],
        names: Names<'a>,
        (fact, thesis): &Explanandum,
        assertions: Vec<Triple>,
        positions: Vec<usize>,
        control: &Control,
    ) -> Result<Self> {
        let steps = theory.prover(control).argument(&positions, &assertions, thesis)?.into_iter();
        let argument: Vec<_> =
            steps.map(|(at, part)| ArgumentStep { axiom: Axiom { names, axiom: &axioms[at] }, part }).collect();
        let concluded = thesis.axiom().map(|axiom| Axiom { names, axiom }).map(|it| [it.manchester(), it.canonical()]);
        let mut justification = Self {
            fact: fact.map(|fact| names.fact(fact)),
            assertions: assertions.into_iter().map(|assertion| names.fact(assertion)).collect(),
            axioms: argument.iter().map(ArgumentStep::axiom).collect(),
            argument,
            clash: None,
            concluded,
        };
        justification.assertions.sort_by_cached_key(Fact::canonical);
        justification.axioms.sort_by_cached_key(Axiom::canonical);
        Ok(justification)
    }

    /// What follows, as people read it, or `None` for an inconsistency.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/garden.ttl"])?;
    /// kb.explain_unsatisfiable(&Control::new(), |found| {
    ///     assert_eq!(found.conclusion().unwrap(), ":Budding SubClassOf owl:Nothing");
    ///     std::ops::ControlFlow::Break(())
    /// })?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn conclusion(&self) -> Option<String> {
        self.concluded.as_ref().map(|[words, _]| words.clone()).or_else(|| self.fact.map(|fact| fact.to_string()))
    }
}

/// How a search for justifications ended.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Explained {
    /// Whether there was anything to explain: some fact is entailed, or the knowledge base is inconsistent.
    pub entailed: bool,
    /// Whether every justification was handed over, rather than the search being stopped.
    pub complete: bool,
    /// Things to know about the answer, such as which facts are not entailed.
    pub warnings: Vec<String>,
}
