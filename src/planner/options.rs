//! How an update is planned.

use std::path::PathBuf;

use super::semantics::{Semantics, named};
use crate::error::{Error, Result};
use crate::revise::{Criterion, Listing, Selection};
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
        }
    }
}

impl PlanOptions {
    pub(crate) const DEFAULT_LIMIT: usize = 100;

    /// The query-driven semantics (maxichoice for a repair), with ties left open.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the semantics.
    pub fn semantics(mut self, semantics: Semantics) -> Self {
        self.semantics = Some(semantics);
        self
    }

    /// Overrides the criteria by which an OWL semantics chooses among deletions.
    pub fn delete_criteria(mut self, criteria: impl IntoIterator<Item = Criterion>) -> Self {
        self.delete = Some(criteria.into_iter().collect());
        self
    }

    /// Overrides the criteria by which an OWL semantics resolves the conflicts that an insertion brings.
    pub fn insert_criteria(mut self, criteria: impl IntoIterator<Item = Criterion>) -> Self {
        self.insert = Some(criteria.into_iter().collect());
        self
    }

    /// What a successful deletion and a successful insertion count for in the query-driven score; 1 each by default.
    pub fn weights(mut self, delete: f64, insert: f64) -> Self {
        self.weights = Some((delete, insert));
        self
    }

    /// Sets what happens to ties.
    pub fn ties(mut self, ties: Ties) -> Self {
        self.ties = ties;
        self
    }

    /// Lists at most this many options for each choice; 100 by default. It never changes which outcomes are best.
    pub fn limit(mut self, limit: usize) -> Self {
        self.limit = limit;
        self
    }

    /// Never removes the assertions that match a triple pattern, such as `?c a :Course`. May be repeated.
    pub fn protect(mut self, pattern: impl Into<String>) -> Self {
        self.protect.push(Protected { text: pattern.into(), pinned: None });
        self
    }

    /// Ranks assertions by the number or date in this axiom annotation, named by a prefixed name or an IRI.
    pub fn priority_by(mut self, property: impl Into<String>) -> Self {
        self.priority_by = Some(property.into());
        self
    }

    /// Ranks the assertions of a loaded file that no annotation ranks. Higher is kept longer. May be repeated.
    pub fn trust(mut self, file: impl Into<PathBuf>, level: f64) -> Self {
        self.trust.push((file.into(), level));
        self
    }

    /// Ranks inserted assertions: a number, a date, `lowest`, or `highest`, which is the default.
    pub fn insert_priority(mut self, level: impl Into<String>) -> Self {
        self.insert_priority = Some(level.into());
        self
    }

    /// Lets `LOAD` read local files under [`Semantics::Plain`]. Off by default; it never reads from the network.
    pub fn allow_load(mut self, allow: bool) -> Self {
        self.allow_load = allow;
        self
    }

    /// These options without those that do not go with the semantics.
    pub(crate) fn narrowed(&self, semantics: Semantics) -> Self {
        let mut options = Self { semantics: Some(semantics), delete: None, insert: None, ..self.clone() };
        if semantics != Semantics::QueryDriven {
            options.weights = None;
        }
        if semantics != Semantics::Priority {
            options.priority_by = None;
            options.trust = Vec::new();
            options.insert_priority = None;
        }
        options
    }

    pub(crate) fn listing(&self) -> Result<Listing> {
        match self.ties {
            Ties::First => Ok(Listing::First),
            Ties::Meet => Ok(Listing::Meet),
            Ties::Fail if self.limit == 0 => Err(usage("--limit must be at least 1")),
            Ties::Fail => Ok(Listing::Options(self.limit)),
        }
    }

    pub(crate) fn ranks_assertions(&self) -> bool {
        self.priority_by.is_some() || !self.trust.is_empty() || self.insert_priority.is_some()
    }

    /// The validated criteria, if the semantics has any.
    pub(crate) fn selection(&self, semantics: Semantics) -> Result<Option<Selection>> {
        let is_query_driven = semantics == Semantics::QueryDriven;
        if self.weights.is_some() && !is_query_driven {
            return Err(usage("--delete-weight and --insert-weight go with updates under --semantics query-driven"));
        }
        let Some((delete, insert)) = semantics.criteria() else {
            if self.delete.is_some() || self.insert.is_some() || self.ranks_assertions() {
                return Err(usage(format!("criteria and priorities go with the OWL semantics, not with {semantics}")));
            }
            return Ok(None);
        };
        let delete = self.delete.as_deref().unwrap_or(delete);
        let insert = self.insert.as_deref().unwrap_or(insert);
        for (flag, list) in [("--delete", delete), ("--insert", insert)] {
            validate(flag, list, is_query_driven)?;
        }
        if let Some(misplaced) = delete.iter().find(|criterion| only_repairs(**criterion)) {
            return Err(usage(format!("{misplaced} resolves the conflicts of an insertion, so it goes in --insert")));
        }
        let weights = is_query_driven.then(|| whole_weights(self.weights.unwrap_or((1.0, 1.0)))).transpose()?;
        Ok(Some(Selection { delete: delete.to_vec(), insert: insert.to_vec(), weights }))
    }
}

fn usage(message: impl Into<String>) -> Error {
    Error::Usage(message.into())
}

fn only_repairs(criterion: Criterion) -> bool {
    matches!(criterion, Criterion::Brave | Criterion::Cautious | Criterion::Fainthearted)
}

fn validate(flag: &str, list: &[Criterion], is_query_driven: bool) -> Result<()> {
    let Some((_, before_last)) = list.split_last() else { return Err(usage(format!("{flag} needs a criterion"))) };
    let collapsing = list.iter().find(|criterion| matches!(criterion, Criterion::Meet | Criterion::Fainthearted));
    match collapsing {
        Some(criterion) if is_query_driven => Err(usage(format!(
            "query-driven compares whole implementations, so {criterion} cannot be in {flag}; \
             use --ties meet, or another --semantics"
        ))),
        _ if before_last.contains(&Criterion::Meet) => Err(usage(format!("meet must come last in {flag}"))),
        _ if list.len() > 1 && list.contains(&Criterion::Fainthearted) => {
            Err(usage(format!("fainthearted must stand alone in {flag}")))
        }
        _ => Ok(()),
    }
}

/// The smallest whole numbers in the same ratio, to six decimals.
fn whole_weights((delete, insert): (f64, f64)) -> Result<(u64, u64)> {
    if ![delete, insert].iter().all(|weight| (0.0..=1e6).contains(weight)) {
        return Err(usage("a weight is a number from 0 to 1000000"));
    }
    let [delete, insert] = [delete, insert].map(|weight| (weight * 1e6).round() as u64);
    let mut divisor = delete;
    let mut rest = insert;
    while rest != 0 {
        (divisor, rest) = (rest, divisor % rest);
    }
    Ok((delete / divisor.max(1), insert / divisor.max(1)))
}
