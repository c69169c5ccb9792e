//! The OWL semantics: from the facts to delete and insert to the best changes.
#![allow(unused_variables)]

mod settings;

pub use settings::Criterion;
pub(crate) use settings::{Listing, Selection, Settings};

use crate::control::Control;
use crate::entail::Theory;
use crate::error::{Error, Result};
use crate::plan::Revision;
use crate::store::{Graph, Prefixes, Triple};

/// The knowledge base that an operation is planned on.
#[derive(Clone, Copy)]
pub(crate) struct Base<'a> {
    /// Its ontology knows every assertion of the request.
    pub(crate) theory: &'a Theory,
    pub(crate) graph: &'a Graph,
    /// For the wording of refusals and warnings.
    pub(crate) prefixes: &'a Prefixes,
    pub(crate) control: &'a Control,
}

/// The refusal of an update on an inconsistent knowledge base, showing one conflict; `None` if it is consistent.
pub(crate) fn refuse_inconsistent(base: Base<'_>) -> Result<Option<Revision>> {
    Err(Error::Usage("OWL reasoning is not available".into()))
}

/// Plans one operation on a consistent knowledge base. Both lists hold assertions only.
pub(crate) fn update(
    base: Base<'_>,
    delete: &[Triple],
    insert: &[Triple],
    settings: &Settings<'_>,
) -> Result<Revision> {
    Err(Error::Usage("OWL reasoning is not available".into()))
}

/// Plans the deletion of ⊥, by the criteria for deletions.
pub(crate) fn repair(base: Base<'_>, settings: &Settings<'_>) -> Result<Revision> {
    Err(Error::Usage("OWL reasoning is not available".into()))
}

/// The `simple` baseline: removes and adds as written, and warns of what that fails to achieve.
pub(crate) fn simple(
    base: Base<'_>,
    delete: &[Triple],
    insert: &[Triple],
    settings: &Settings<'_>,
) -> Result<Revision> {
    Err(Error::Usage("OWL reasoning is not available".into()))
}
