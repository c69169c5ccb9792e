//! What an operation is planned on.

use crate::control::Control;
use crate::entail::Theory;
use crate::error::Result;
use crate::owl::Printer;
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

impl Base<'_> {
    /// Assertions on indented lines, with a data clash among them put into words.
    pub(super) fn show_conflict(self, assertions: &[Triple]) -> Result<String> {
        let printer = Printer { terms: self.theory.terms(), prefixes: self.prefixes };
        let words = self.theory.describe_clash(assertions, printer, self.control)?;
        Ok(self.show_lines(assertions) + &words.map_or_else(String::new, |words| format!("\n  ({words})")))
    }

    pub(super) fn show_lines(self, assertions: &[Triple]) -> String {
        assertions.iter().map(|&triple| format!("\n  {}", self.theory.show(self.prefixes, triple))).collect()
    }
}
