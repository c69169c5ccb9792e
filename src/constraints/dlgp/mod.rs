//! Reads constraints in DLGP syntax, with comparisons added.

mod scanner;
mod statement;

use super::rule::{Demand, Rule, Term};
use crate::error::Result;
use crate::store::{Id, Namebook};
use scanner::Scanner;

/// The constraints of some files.
#[derive(Debug, Clone, Default)]
pub(crate) struct Rules {
    /// By the name of the file.
    pub(super) files: Vec<(String, Vec<Rule>)>,
}

impl Rules {
    /// Adds the constraints of one file, in which the prefixes and labels of the knowledge base work.
    pub(crate) fn read(&mut self, source: &str, text: &str, book: Namebook<'_>) -> Result<()> {
        let mut scanner = Scanner::new(source, text, book);
        let mut rules = Vec::new();
        while !scanner.is_at_end() {
            if !scanner.directive()? {
                rules.push(statement::read(&mut scanner)?);
            }
        }
        self.files.push((source.to_owned(), rules));
        Ok(())
    }

    /// The classes and properties in the constraints of the file that was read last.
    pub(crate) fn latest_names(&self) -> impl Iterator<Item = Id> {
        let rules = self.files.last().into_iter().flat_map(|(_, rules)| rules);
        let atoms = rules.flat_map(|rule| match rule.demand {
            Demand::Witness(other) | Demand::Absence(other) => [rule.body, other],
            Demand::Never => [rule.body; 2],
        });
        atoms.map(|atom| match (atom.predicate, atom.object) {
            (Id::TYPE, Term::Constant(class)) => class,
            (property, _) => property,
        })
    }
}
