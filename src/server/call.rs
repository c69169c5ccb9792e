//! One request, as a route sees it.

use std::sync::Arc;

use axum::http::StatusCode;

use super::app::App;
use super::copies::Snapshot;
use super::parameters::Parameters;
use super::plans::Proposal;
use super::reply::Failure;
use crate::api::{Labeller, Plan, PlanOptions, Sparql};
use crate::choosing::Picks;
use crate::control::Control;
use crate::error::Error;

pub(super) struct Call {
    pub(super) app: Arc<App>,
    pub(super) parameters: Parameters,
    pub(super) accept: String,
    /// Those of labels, best first.
    pub(super) languages: Vec<String>,
    /// The address of the server, which relative IRIs resolve against.
    pub(super) base_iri: String,
    pub(super) control: Control,
}

impl Call {
    pub(super) fn sparql(&self, name: &str) -> Result<Sparql, Failure> {
        Ok(Sparql::new(name, self.parameters.required(name)?).with_base(&self.base_iri))
    }

    pub(super) fn labeller<'a>(&self, snapshot: &'a Snapshot) -> Labeller<'a> {
        self.languages.iter().fold(snapshot.base.labeller(), Labeller::language)
    }

    /// The options of the request on top of `defaults`.
    pub(super) fn options(&self, defaults: PlanOptions) -> Result<PlanOptions, Failure> {
        let mut options = defaults;
        for &name in PlanOptions::NAMES {
            if name != "protect" {
                self.parameters.optional(name)?;
            }
            options = self.parameters.all(name).try_fold(options, |options, value| options.with(name, value))?;
        }
        if self.parameters.optional("keep-implied")?.is_some() {
            options = options.keep_implied(self.parameters.flag("keep-implied")?);
        }
        Ok(options)
    }

    /// The plan that a parameter names, if it still fits.
    pub(super) fn proposal(&self, name: &str, snapshot: &Snapshot) -> Result<Arc<Proposal>, Failure> {
        let found = self.app.plans.get(self.parameters.required(name)?);
        found.filter(|proposal| snapshot.base.is_current(&proposal.plan)).ok_or_else(|| {
            let message = "the plan is stale: the knowledge base has changed since it was made, or it has expired";
            Failure::new(StatusCode::CONFLICT, Error::Stale.reason(), message)
        })
    }

    /// Adds all losses to a plan if `losses` asks for them.
    pub(super) fn list_losses(&self, snapshot: &Snapshot, plan: &mut Plan) -> Result<(), Failure> {
        if self.parameters.flag("losses")? {
            snapshot.base.find_losses(plan, &self.control)?;
        }
        Ok(())
    }

    /// The plan as `choose` and `accept-best` settle it.
    pub(super) fn settled(&self, plan: &Plan) -> Result<Plan, Failure> {
        let mut plan = plan.clone();
        for pick in self.parameters.all("choose").flat_map(|list| list.split(',')).filter(|pick| !pick.is_empty()) {
            self.control.check()?;
            let picks: Picks = pick.parse().map_err(|why| Failure::usage(format!("`{pick}` in `choose`: {why}")))?;
            picks.settle(&mut plan, "`choose`")?;
        }
        if self.parameters.flag("accept-best")? {
            plan.accept_best();
        }
        Ok(plan)
    }
}
