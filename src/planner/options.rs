//! How an update is planned.

use std::path::PathBuf;

use super::matching::Entailment;
use super::semantics::{Semantics, named};
use crate::revise::Criterion;
use crate::sparql::Pattern;

/// What to do when several outcomes are equally good.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Ties {
    /// Leaves them in the plan as choices. Applying it fails until they are settled.
    #[default]
    Fail,
    /// Takes one outcome, the same for the same input.
    First,
    /// Keeps only the assertions that all outcomes have.
    Meet,
}

named! { Ties, "way to settle ties": Fail = "fail", First = "first", Meet = "meet" }

/// What an update or a repair may remove.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Revise {
    /// Assertions alone.
    #[default]
    Assertions,
    /// Logical axioms other than assertions.
    Schema,
    /// Both.
    All,
}

named! { Revise, "thing to revise": Assertions = "assertions", Schema = "schema", All = "all" }

/// The semantics of an update, and its settings. Settings that do not go together are reported by planning.
///
/// ```
/// use owlrev::{PlanOptions, Semantics, Ties};
///
/// let options = PlanOptions::new().semantics(Semantics::Cautious).ties(Ties::First).protect("?c a :Course");
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct PlanOptions {
    pub(crate) semantics: Option<Semantics>,
    pub(crate) entailment: Option<Entailment>,
    pub(crate) delete: Option<Vec<Criterion>>,
    pub(crate) insert: Option<Vec<Criterion>>,
    pub(crate) weights: Option<(f64, f64)>,
    pub(crate) ties: Ties,
    pub(crate) limit: usize,
    pub(crate) protect: Vec<Protected>,
    pub(crate) priority_by: Option<String>,
    pub(crate) trust: Vec<(PathBuf, f64)>,
    pub(crate) insert_priority: Option<String>,
    pub(crate) allow_load: bool,
    pub(crate) revise: Option<Revise>,
    pub(crate) coherent: bool,
    pub(crate) keep_implied: bool,
}

/// A pattern of triples that no change may remove.
#[derive(Debug, Clone)]
pub(crate) struct Protected {
    pub(crate) text: String,
    /// What it means, if that is not left to the prefixes of each request.
    pub(crate) pinned: Option<Pattern>,
}

impl Default for PlanOptions {
    fn default() -> Self {
        Self {
            semantics: None,
            entailment: None,
            delete: None,
            insert: None,
            weights: None,
            ties: Ties::default(),
            limit: Self::DEFAULT_LIMIT,
            protect: Vec::new(),
            priority_by: None,
            trust: Vec::new(),
            insert_priority: None,
            allow_load: false,
            revise: None,
            coherent: false,
            keep_implied: false,
        }
    }
}

impl PlanOptions {
    pub(crate) const DEFAULT_LIMIT: usize = 100;

    /// The query-driven semantics (maxichoice for a repair), with ties left open.
    ///
    /// ```
    /// # use owlrev::*;
    /// let options = PlanOptions::new();
    /// ```
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the semantics.
    ///
    /// ```
    /// # use owlrev::*;
    /// let options = PlanOptions::new().semantics(Semantics::Brave);
    /// ```
    pub fn semantics(mut self, semantics: Semantics) -> Self {
        self.semantics = Some(semantics);
        self
    }

    /// Sets what WHERE matches, in place of what the semantics has it match. Deleting and inserting mean what they did.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let options = PlanOptions::new().entailment(Entailment::None);
    /// let plan = kb.plan("INSERT { :maria ?p ?o } WHERE { :mary ?p ?o }", &options, &Control::new())?;
    /// assert!(plan.added().all(|fact| fact.to_string() != ":maria a :Staff"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn entailment(mut self, entailment: Entailment) -> Self {
        self.entailment = Some(entailment);
        self
    }

    /// Overrides the criteria by which an OWL semantics chooses among deletions.
    ///
    /// ```
    /// # use owlrev::*;
    /// let options = PlanOptions::new().delete_criteria([Criterion::Priority, Criterion::Maxichoice]);
    /// ```
    pub fn delete_criteria(mut self, criteria: impl IntoIterator<Item = Criterion>) -> Self {
        self.delete = Some(criteria.into_iter().collect());
        self
    }

    /// Overrides the criteria by which an OWL semantics resolves the conflicts that an insertion brings.
    ///
    /// ```
    /// # use owlrev::*;
    /// let options = PlanOptions::new().insert_criteria([Criterion::Cautious, Criterion::Maxichoice]);
    /// ```
    pub fn insert_criteria(mut self, criteria: impl IntoIterator<Item = Criterion>) -> Self {
        self.insert = Some(criteria.into_iter().collect());
        self
    }

    /// What a successful deletion and a successful insertion count for in the query-driven score; 1 each by default.
    ///
    /// ```
    /// # use owlrev::*;
    /// let options = PlanOptions::new().weights(2.0, 1.0);
    /// ```
    pub fn weights(mut self, delete: f64, insert: f64) -> Self {
        self.weights = Some((delete, insert));
        self
    }

    /// Sets what happens to ties.
    ///
    /// ```
    /// # use owlrev::*;
    /// let options = PlanOptions::new().ties(Ties::Meet);
    /// ```
    pub fn ties(mut self, ties: Ties) -> Self {
        self.ties = ties;
        self
    }

    /// Lists at most this many options for each choice; 100 by default. It never changes which outcomes are best.
    ///
    /// ```
    /// # use owlrev::*;
    /// let options = PlanOptions::new().limit(10);
    /// ```
    pub fn limit(mut self, limit: usize) -> Self {
        self.limit = limit;
        self
    }

    /// Never removes the assertions that match a triple pattern, such as `?c a :Course`. May be repeated.
    ///
    /// ```
    /// # use owlrev::*;
    /// let options = PlanOptions::new().protect("?x :teaches ?y").protect(":mary a :GrantHolder");
    /// ```
    pub fn protect(mut self, pattern: impl Into<String>) -> Self {
        self.protect.push(Protected { text: pattern.into(), pinned: None });
        self
    }

    /// Ranks assertions by the number or date in this axiom annotation, named by a prefixed name or an IRI.
    ///
    /// ```
    /// # use owlrev::*;
    /// let options = PlanOptions::new().semantics(Semantics::Priority).priority_by(":confirmed");
    /// ```
    pub fn priority_by(mut self, property: impl Into<String>) -> Self {
        self.priority_by = Some(property.into());
        self
    }

    /// Ranks the assertions of a loaded file that no annotation ranks. Higher is kept longer. May be repeated.
    ///
    /// ```
    /// # use owlrev::*;
    /// let options = PlanOptions::new().semantics(Semantics::Priority).trust("ontologies/staff.ttl", 2.0);
    /// ```
    pub fn trust(mut self, file: impl Into<PathBuf>, level: f64) -> Self {
        self.trust.push((file.into(), level));
        self
    }

    /// Ranks inserted assertions: a number, a date, `lowest`, or `highest`, which is the default.
    ///
    /// ```
    /// # use owlrev::*;
    /// let options = PlanOptions::new().semantics(Semantics::Priority).insert_priority("2024-06-01");
    /// ```
    pub fn insert_priority(mut self, level: impl Into<String>) -> Self {
        self.insert_priority = Some(level.into());
        self
    }

    /// Makes the OWL semantics add the fewest assertions that keep the most of what would stop being entailed.
    ///
    /// ```
    /// # use owlrev::*;
    /// let options = PlanOptions::new().keep_implied(true);
    /// ```
    pub fn keep_implied(mut self, keep: bool) -> Self {
        self.keep_implied = keep;
        self
    }

    /// Lets `LOAD` read local files under [`Semantics::Plain`]. Off by default; it never reads from the network.
    ///
    /// ```
    /// # use owlrev::*;
    /// let options = PlanOptions::new().semantics(Semantics::Plain).allow_load(true);
    /// ```
    pub fn allow_load(mut self, allow: bool) -> Self {
        self.allow_load = allow;
        self
    }

    /// These options without those that do not go with the semantics.
    pub(crate) fn narrowed(&self, semantics: Semantics) -> Self {
        let mut options = Self { semantics: Some(semantics), delete: None, insert: None, ..self.clone() };
        if !semantics.is_query_driven() {
            options.weights = None;
        }
        options.keep_implied &= semantics.criteria().is_some();
        if semantics.criteria().is_none() {
            options.revise = None;
        }
        if semantics != Semantics::Priority {
            options.priority_by = None;
            options.trust = Vec::new();
            options.insert_priority = None;
        }
        options
    }
}
