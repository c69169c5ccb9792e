//! The options of planning under the names of the command's flags.

use std::str::FromStr;

use crate::api::{KnowledgeBase, OpenOptions, PlanOptions, Semantics, Ties};
use crate::error::{Error, Result};
use crate::planner::{Protected, priority_property};
use crate::revise::Criterion;
use crate::store::Terms;

impl PlanOptions {
    /// The names that [`with`](Self::with) takes. None of them touches a file.
    pub(crate) const NAMES: &[&str] = &[
        "semantics",
        "entailment",
        "delete",
        "insert",
        "delete-weight",
        "insert-weight",
        "priority-by",
        "insert-priority",
        "protect",
        "revise",
        "coherent",
        "ties",
        "limit",
    ];

    pub(crate) fn semantics_or(&self, default: Semantics) -> Semantics {
        self.semantics.unwrap_or(default)
    }

    /// Reads the names in these options with the prefixes of `base`, so that a request cannot redeclare them.
    pub(crate) fn pinned(mut self, base: &KnowledgeBase) -> Result<Self> {
        for protected in &mut self.protect {
            protected.pinned = Some(base.inner.namebook().pattern(&protected.text)?);
        }
        if let Some(name) = &mut self.priority_by {
            *name = base.terms().get(priority_property(&base.inner, &base.inner.prefixes, name)?).to_string();
        }
        Ok(self)
    }

    /// Switches the semantics, and drops the settings that were meant for the one before.
    fn under(self, semantics: Semantics) -> Self {
        let options = if semantics == self.semantics.unwrap_or_default() { self } else { self.narrowed(semantics) };
        options.semantics(semantics)
    }

    /// Drops the settings that go only with an update.
    pub(crate) fn for_repair(self) -> Self {
        Self {
            semantics: self.semantics.filter(|it| it.can_repair()),
            insert: None,
            insert_priority: None,
            weights: None,
            ..self
        }
    }

    pub(crate) fn with(self, name: &str, value: &str) -> Result<Self> {
        let criteria = || value.split(',').map(|it| it.trim().parse()).collect::<Result<Vec<Criterion>>>();
        let (delete, insert) = self.weights.unwrap_or((1.0, 1.0));
        Ok(match name {
            "semantics" => self.under(value.parse()?),
            "entailment" => self.entailment(value.parse()?),
            "delete" => self.delete_criteria(criteria()?),
            "insert" => self.insert_criteria(criteria()?),
            "delete-weight" => self.weights(number(name, value)?, insert),
            "insert-weight" => self.weights(delete, number(name, value)?),
            "priority-by" => self.priority_by(value),
            "insert-priority" => self.insert_priority(value),
            "protect" => self.protect(value),
            "revise" => self.revise(value.parse()?),
            "coherent" => {
                self.coherent(value.parse().map_err(|_| Error::Usage("`coherent` takes true or false".into()))?)
            }
            "ties" => self.ties(value.parse()?),
            "limit" => self.limit(number(name, value)?),
            _ => return Err(Error::Usage(format!("there is no option `{name}`"))),
        })
    }

    /// The arguments of the command that give these options, but for the limit, which goes with the choices.
    pub(crate) fn arguments(&self, terms: &Terms) -> Vec<String> {
        let list = |criteria: &Vec<Criterion>| criteria.iter().map(|it| it.name()).collect::<Vec<_>>().join(",");
        let single = [
            ("--semantics", self.semantics.map(|it| it.to_string())),
            ("--entailment", self.entailment.map(|it| it.to_string())),
            ("--delete", self.delete.as_ref().map(list)),
            ("--insert", self.insert.as_ref().map(list)),
            ("--delete-weight", self.weights.map(|it| it.0.to_string())),
            ("--insert-weight", self.weights.map(|it| it.1.to_string())),
            ("--priority-by", self.priority_by.clone()),
            ("--insert-priority", self.insert_priority.clone()),
            ("--revise", self.revise.map(|it| it.to_string())),
            ("--ties", (self.ties != Ties::Fail).then(|| self.ties.to_string())),
        ];
        let single = single.into_iter().filter_map(|(flag, value)| Some((flag, value?)));
        let trust = self.trust.iter().map(|(file, level)| ("--trust", format!("{}={level}", file.display())));
        let protect = self.protect.iter().map(|Protected { text, pinned }| {
            ("--protect", pinned.map_or_else(|| text.clone(), |pattern| pattern.in_full(terms)))
        });
        let valued = single.chain(trust).chain(protect).flat_map(|(flag, value)| [flag.to_owned(), value]);
        valued.chain(self.coherent.then(|| "--coherent".into())).collect()
    }
}

impl Semantics {
    /// Whether it has a way of its own to choose among repairs.
    pub(crate) fn can_repair(self) -> bool {
        matches!(self, Self::Maxichoice | Self::Meet | Self::Priority | Self::All)
    }
}

impl OpenOptions {
    /// The arguments of the command that give these options, for the same files or for an export.
    pub(crate) fn arguments(&self, is_same_files: bool) -> Vec<String> {
        let format = if is_same_files { self.format.map(|format| format!("--input-format={format}")) } else { None };
        let imports = self.ignore_missing_imports.then(|| "--ignore-missing-imports".into());
        let unsupported = self.ignore_unsupported.then(|| "--ignore-unsupported".into());
        let catalogs = self.catalogs.iter().map(|path| format!("--catalog={}", path.display()));
        let names = self.unique_names.then(|| "--unique-names".into());
        [format, imports, names, unsupported].into_iter().flatten().chain(catalogs).collect()
    }
}

/// The value of a parameter.
pub(crate) fn number<T: FromStr>(name: &str, value: &str) -> Result<T> {
    value.trim().parse().map_err(|_| Error::Usage(format!("`{value}` is not a number that `{name}` takes")))
}
