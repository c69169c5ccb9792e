//! Constraints on the stored facts.

use std::path::Path;

use super::fact::Fact;
use super::knowledge_base::KnowledgeBase;
use crate::constraints::{StoredFacts, strict_schema_faults};
use crate::control::Control;
use crate::error::Result;
use crate::files;
use crate::planner::{misspelt_in_constraints, next_version};

/// How the stored facts fare against the constraints.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Violations<'a> {
    /// The number of constraints, those that the schema implies included.
    pub constraints: usize,
    /// The number of violations, listed or not.
    pub count: usize,
    /// The first violations.
    pub listed: Vec<Violation<'a>>,
    /// Things to know about the answer.
    pub warnings: Vec<String>,
}

/// Facts that break a constraint.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Violation<'a> {
    /// The constraint.
    pub constraint: String,
    /// The facts that match its body.
    pub facts: Vec<Fact<'a>>,
    /// Both, in one line for people.
    pub message: String,
}

impl KnowledgeBase {
    /// Adds constraints in DLGP syntax for [`Semantics::Constraints`](crate::Semantics::Constraints).
    ///
    /// `name` stands for the text in messages. The prefixes of the knowledge base work in it undeclared.
    ///
    /// ```
    /// # use owlrev::*;
    /// let mut kb = KnowledgeBase::open(["ontologies/papers.ttl"])?;
    /// kb.add_constraints("rules", "ex:publishedIn(X, J) :- ex:Paper(X).")?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn add_constraints(&mut self, name: &str, text: &str) -> Result<()> {
        let mut rules = self.inner.rules.clone();
        rules.read(name, text, self.inner.namebook())?;
        (self.inner.rules, self.inner.has_rules, self.inner.version) = (rules, true, next_version());
        let mut warnings = misspelt_in_constraints(self.state(), name);
        warnings.retain(|warning| !self.inner.warnings.contains(warning));
        self.inner.warnings.extend(warnings);
        self.forget_conclusions();
        Ok(())
    }

    /// Adds the constraints of a DLGP file. The path `-` is standard input.
    ///
    /// ```
    /// # use owlrev::*;
    /// let mut kb = KnowledgeBase::open(["ontologies/papers.ttl"])?;
    /// kb.read_constraints("ontologies/papers.dlgp")?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn read_constraints(&mut self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        self.add_constraints(&path.display().to_string(), &files::read_text(path)?)
    }

    /// Checks the stored facts against the added constraints and those of the schema, listing at most `limit`.
    ///
    /// ```
    /// # use owlrev::*;
    /// let mut kb = KnowledgeBase::open(["ontologies/papers.ttl"])?;
    /// kb.add_constraints("rules", "ex:cites(X, Y) :- ex:Paper(X).")?;
    /// assert_eq!(kb.violations(10, &Control::new())?.count, 1); // ex:p1 cites nothing
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn violations(&self, limit: usize, control: &Control) -> Result<Violations<'_>> {
        let constraints = self.state().constraints();
        let store = StoredFacts {
            terms: &self.inner.terms,
            graph: self.inner.dataset.union(),
            prefixes: &self.inner.prefixes,
            control,
        };
        let found = constraints.violations(store, limit)?;
        let listed = found.listed.into_iter().map(|violation| Violation {
            constraint: violation.constraint.to_string(),
            facts: violation.facts.into_iter().map(|fact| self.names().fact(fact)).collect(),
            message: violation.message,
        });
        let warnings = [&self.inner.warnings, constraints.warnings()].concat();
        Ok(Violations { constraints: constraints.len(), count: found.count, listed: listed.collect(), warnings })
    }

    /// The ways in which the schema is not strict: a name with two roles, a cycle in a hierarchy, or a property whose
    /// domain or range is missing, is not unique, or does not lie below that of its parent.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// for fault in kb.strict_schema_faults(&Control::new())? {
    ///     println!("{fault}");
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn strict_schema_faults(&self, control: &Control) -> Result<Vec<String>> {
        Ok(strict_schema_faults(
            &self.inner.terms,
            self.inner.dataset.union(),
            self.state().ontology(control)?,
            &self.inner.prefixes,
        ))
    }
}
