//! One request under every semantics.

use super::input::Sparql;
use super::knowledge_base::KnowledgeBase;
use super::plan::Plan;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::planner::{PlanOptions, Protection, Semantics, next_version, unknown_in_request};
use crate::stack::on_large_stack;

/// What each semantics makes of one request. It displays as a table; the alternate form `{:#}` lists every fact.
#[derive(Debug)]
pub struct Comparison {
    results: Vec<(Semantics, Result<Plan>)>,
    warnings: Vec<String>,
}

impl Comparison {
    /// The plan under each semantics, or why there is none.
    ///
    /// The plans are for reading, and cannot be applied: those of the RDFS semantics show the effect on the
    /// materialised or reduced knowledge base, without the change that leads there.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let comparison = kb.compare("DELETE DATA { :mary a :Staff }", &PlanOptions::new(), &Control::new())?;
    /// for (semantics, plan) in comparison.results() {
    ///     println!("{semantics}: {:?}", plan.map(|plan| plan.removed().count()));
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn results(&self) -> impl ExactSizeIterator<Item = (Semantics, Result<&Plan, &Error>)> {
        self.results.iter().map(|(semantics, result)| (*semantics, result.as_ref()))
    }

    /// Things to know whatever the semantics.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let comparison = kb.compare("DELETE DATA { :mary a :Staff }", &PlanOptions::new(), &Control::new())?;
    /// assert!(comparison.warnings().is_empty());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

impl KnowledgeBase {
    /// Plans a request under each semantics. The semantics and criteria of `options` are not used.
    ///
    /// [`Semantics::Priority`] takes part if the options give priorities, and [`Semantics::Constraints`] if
    /// constraints were [added](Self::add_constraints).
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let comparison = kb.compare("DELETE DATA { :mary a :Staff }", &PlanOptions::new(), &Control::new())?;
    /// println!("{comparison}");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn compare(&self, update: impl Into<Sparql>, options: &PlanOptions, control: &Control) -> Result<Comparison> {
        let update = update.into();
        on_large_stack(|| {
            let request = self.inner.namebook().request(update.text())?;
            let protection = Protection::new(&self.inner, &request.prefixes, &options.protect)?;
            let applicable = Semantics::ALL.iter().copied().filter(|semantics| match semantics {
                Semantics::Priority => options.ranks_assertions(),
                Semantics::Constraints => self.inner.has_rules,
                _ => true,
            });
            let mut results = Vec::new();
            for semantics in applicable {
                let mut plan = self.plan_request(&request, &options.narrowed(semantics), false, control);
                control.check()?;
                if let Ok(plan) = &mut plan {
                    plan.version = next_version();
                }
                results.push((semantics, plan));
            }
            let warnings =
                [self.inner.warnings.clone(), protection.warnings, unknown_in_request(self.state(), &request)].concat();
            Ok(Comparison { results, warnings })
        })
    }
}
