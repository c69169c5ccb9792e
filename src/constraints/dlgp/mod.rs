//! Reads constraints in DLGP syntax, with comparisons added.

mod scanner;
mod statement;

use super::rule::Rule;
use crate::error::Result;
use crate::store::{Prefixes, Terms};
use scanner::Scanner;

/// The constraints of some files.
#[derive(Debug, Clone, Default)]
pub(crate) struct Rules {
    /// By the name of the file.
    pub(super) files: Vec<(String, Vec<Rule>)>,
}

impl Rules {
    /// Adds the constraints of one file, in which `prefixes` work undeclared.
    pub(crate) fn read(&mut self, source: &str, text: &str, terms: &Terms, prefixes: &Prefixes) -> Result<()> {
        let mut scanner = Scanner::new(source, text, terms, prefixes);
        let mut rules = Vec::new();
        while !scanner.is_at_end() {
            if !scanner.directive()? {
                rules.push(statement::read(&mut scanner)?);
            }
        }
        self.files.push((source.to_owned(), rules));
        Ok(())
    }
}
