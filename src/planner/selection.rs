//! Checks that options go together, and turns them into the settings of a search.

use super::options::{PlanOptions, Ties};
use super::semantics::Semantics;
use crate::error::{Error, Result};
use crate::revise::{Criterion, Listing, Selection};

impl PlanOptions {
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
        if self.keep_implied && self.searches_axioms() {
            return Err(usage(
                "--keep-implied keeps facts under a fixed schema, so it does not go with --revise or --coherent",
            ));
        }
        let is_query_driven = semantics.is_query_driven();
        if self.weights.is_some() && !is_query_driven {
            return Err(usage(
                "--delete-weight and --insert-weight go with updates under --semantics query-driven or near",
            ));
        }
        let Some((delete, insert)) = semantics.criteria() else {
            if self.delete.is_some() || self.insert.is_some() || self.ranks_assertions() {
                return Err(usage(format!("criteria and priorities go with the OWL semantics, not with {semantics}")));
            }
            if self.keep_implied {
                return Err(usage(format!(
                    "--keep-implied goes with the OWL semantics that choose, not with {semantics}"
                )));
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
