//! Flags that several commands share, and what they mean to the library.

use std::fmt::Display;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::time::Duration;

use clap::Args;
use clap::builder::{PossibleValue, TypedValueParser};

use super::labels::Labelling;
use crate::api::{OpenOptions, PlanOptions, Revise, Semantics, Ties};
use crate::choosing::Picks;
use crate::error::{Error, Result};
use crate::revise::Criterion;
use crate::syntax::Format;

#[derive(Debug, Clone, Default, Args)]
#[command(next_help_heading = "General")]
pub(super) struct Common {
    /// Print the result, or the error, as JSON
    #[arg(long, global = true)]
    pub(super) json: bool,
    /// Give up after this long, with exit code 4
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    pub(super) timeout: Option<Duration>,
    /// The number of threads [default: one for each core]
    #[arg(long, global = true, value_name = "N")]
    pub(super) threads: Option<NonZeroUsize>,
    /// Print no progress and no warnings, and no plan once it is written
    #[arg(long, global = true)]
    pub(super) quiet: bool,
    /// Print long lists whole instead of summarising them
    #[arg(long, global = true)]
    pub(super) full: bool,
    #[command(flatten)]
    pub(super) labels: Labelling,
}

#[derive(Debug, Args)]
pub(super) struct Inputs {
    /// The files of the knowledge base; - is standard input
    #[arg(value_name = "KB", required = true)]
    pub(super) files: Vec<PathBuf>,
    /// Read the files in this format, whatever their names
    #[arg(long, value_name = "FORMAT", value_parser = one_of(&Format::ALL), help_heading = "Input")]
    input_format: Option<Format>,
    /// An XML catalog that maps imports to files; may be repeated
    #[arg(long, value_name = "FILE", help_heading = "Input")]
    catalog: Vec<PathBuf>,
    /// Go on without imports that cannot be found
    #[arg(long, help_heading = "Input")]
    ignore_missing_imports: bool,
    /// Go on without axioms that are outside OWL 2 DL; answers may then be incomplete
    #[arg(long, help_heading = "Input")]
    ignore_unsupported: bool,
    /// Take two IRIs for different individuals, unless owl:sameAs links them
    #[arg(long, help_heading = "Input")]
    unique_names: bool,
}

impl Inputs {
    pub(super) fn options(&self) -> OpenOptions {
        let options = OpenOptions::new()
            .ignore_missing_imports(self.ignore_missing_imports)
            .unique_names(self.unique_names)
            .ignore_unsupported(self.ignore_unsupported);
        let options = self.catalog.iter().fold(options, OpenOptions::catalog);
        self.input_format.into_iter().fold(options, OpenOptions::format)
    }
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Semantics")]
pub(super) struct Planning {
    /// What the change means [default: query-driven, and maxichoice for repair]
    #[arg(long, value_name = "NAME", value_parser = one_of(Semantics::ALL))]
    pub(super) semantics: Option<Semantics>,
    /// What may be removed; with schema or all, an update may name axioms [default: assertions]
    #[arg(long, value_name = "WHAT", value_parser = one_of(Revise::ALL))]
    revise: Option<Revise>,
    /// Criteria that choose among deletions, applied in order
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = one_of(Criterion::ALL))]
    delete: Vec<Criterion>,
    /// Criteria that resolve the conflicts of an insertion, applied in order
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = one_of(Criterion::ALL))]
    insert: Vec<Criterion>,
    /// What a successful deletion counts for under query-driven [default: 1]
    #[arg(long, value_name = "N")]
    delete_weight: Option<f64>,
    /// What a successful insertion counts for under query-driven [default: 1]
    #[arg(long, value_name = "N")]
    insert_weight: Option<f64>,
    /// Rank assertions by the number or date in this axiom annotation
    #[arg(long, value_name = "PROPERTY")]
    priority_by: Option<String>,
    /// Rank the assertions of a file; higher is kept longer
    #[arg(long, value_name = "FILE=N", value_parser = trust)]
    trust: Vec<(PathBuf, f64)>,
    /// Rank inserted assertions: a number, a date, lowest or highest [default: highest]
    #[arg(long, value_name = "LEVEL", allow_negative_numbers = true)]
    insert_priority: Option<String>,
    /// Never remove assertions that match a triple pattern, such as '?c a :Course'
    #[arg(long, value_name = "PATTERN")]
    protect: Vec<String>,
    /// Add the fewest assertions that keep the most of what would stop being entailed
    #[arg(long)]
    keep_implied: bool,
    /// List every other fact that stops being entailed, however long that takes
    #[arg(long)]
    pub(super) losses: bool,
    /// What to do when several outcomes are equally good [default: ask on a terminal when writing, else fail]
    #[arg(long, value_name = "HOW", value_parser = one_of(&Settling::all()), help_heading = "Ties")]
    pub(super) ties: Option<Settling>,
    /// Settle ties by the numbers that the plan printed, as in 1=2,2=1 or 1-15=2
    #[arg(long, value_name = "CHOICE=OPTION", value_delimiter = ',', help_heading = "Ties")]
    pub(super) choose: Vec<Picks>,
    /// List at most this many options for each choice
    #[arg(long, value_name = "N", default_value_t = PlanOptions::DEFAULT_LIMIT, help_heading = "Ties")]
    limit: usize,
    /// When --timeout ends the search, take the best valid change found so far
    #[arg(long, help_heading = "Ties")]
    pub(super) accept_best: bool,
}

/// The values of `--ties`. The library has no terminal, so asking is not among its own.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Settling {
    Ask,
    By(Ties),
}

impl Settling {
    fn all() -> Vec<Self> {
        [Self::Ask].into_iter().chain(Ties::ALL.iter().copied().map(Self::By)).collect()
    }

    fn rule(self) -> Option<Ties> {
        if let Self::By(ties) = self { Some(ties) } else { None }
    }
}

impl Display for Settling {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.rule().map_or("ask", Ties::name))
    }
}

impl FromStr for Settling {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let found = Self::all().into_iter().find(|settling| settling.to_string() == name);
        found.ok_or_else(|| Error::Usage("the ways to settle ties are ask, fail, first and meet".into()))
    }
}

impl Planning {
    pub(super) fn options(&self) -> Result<PlanOptions> {
        // The numbers of --choose are those of the plan with every tie open.
        let ties = match self.ties.and_then(Settling::rule).unwrap_or_default() {
            ties if self.choose.is_empty() => ties,
            Ties::Meet => return Err(Error::Usage("--choose cannot be combined with --ties meet".into())),
            _ => Ties::Fail,
        };
        let mut options =
            PlanOptions::new().ties(ties).limit(self.limit).allow_load(true).keep_implied(self.keep_implied);
        options = self.semantics.into_iter().fold(options, PlanOptions::semantics);
        options = self.revise.into_iter().fold(options, PlanOptions::revise);
        options = self.protect.iter().fold(options, PlanOptions::protect);
        options = self.priority_by.iter().fold(options, PlanOptions::priority_by);
        options = self.insert_priority.iter().fold(options, PlanOptions::insert_priority);
        options = self.trust.iter().fold(options, |options, (file, level)| options.trust(file, *level));
        if !self.delete.is_empty() {
            options = options.delete_criteria(self.delete.iter().copied());
        }
        if !self.insert.is_empty() {
            options = options.insert_criteria(self.insert.iter().copied());
        }
        if self.delete_weight.or(self.insert_weight).is_some() {
            options = options.weights(self.delete_weight.unwrap_or(1.0), self.insert_weight.unwrap_or(1.0));
        }
        Ok(options)
    }
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Output")]
pub(super) struct Outputs {
    /// Write the result to a file; - is standard output
    #[arg(short, long, value_name = "FILE")]
    pub(super) output: Option<PathBuf>,
    /// Write the changes to the files that they belong to
    #[arg(long, conflicts_with = "output")]
    pub(super) in_place: bool,
    /// With --in-place, the file that takes insertions [default: the one that describes their subject]
    #[arg(long, value_name = "FILE", requires = "in_place", conflicts_with = "output")]
    pub(super) into: Option<PathBuf>,
    /// The format of -o [default: by its extension]
    #[arg(long, value_parser = one_of(&Format::ALL), requires = "output", conflicts_with = "in_place")]
    pub(super) format: Option<Format>,
    /// Write the net change as DELETE DATA and INSERT DATA
    #[arg(long, value_name = "FILE")]
    pub(super) patch: Option<PathBuf>,
    /// Write the inverse of the net change, to be run with --semantics plain
    #[arg(long, value_name = "FILE")]
    pub(super) undo: Option<PathBuf>,
}

pub(super) fn is_dash(path: &Path) -> bool {
    path == Path::new("-")
}

/// Parses as the library does, and tells help and completions the names.
pub(super) fn one_of<T>(all: &[T]) -> impl TypedValueParser<Value = T> + use<T>
where
    T: Display + FromStr<Err = Error> + Clone + Send + Sync + 'static,
{
    let names = all.iter().map(|value| &*value.to_string().leak()).collect();
    OneOf { names, parse: T::from_str }
}

#[derive(Clone)]
struct OneOf<T> {
    names: Vec<&'static str>,
    parse: fn(&str) -> Result<T>,
}

impl<T: Clone + Send + Sync + 'static> TypedValueParser for OneOf<T> {
    type Value = T;

    fn parse_ref(
        &self,
        command: &clap::Command,
        flag: Option<&clap::Arg>,
        value: &std::ffi::OsStr,
    ) -> Result<T, clap::Error> {
        self.parse.parse_ref(command, flag, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(self.names.iter().map(PossibleValue::new)))
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or("expected a number of seconds, such as 30 or 0.5")
}

fn trust(text: &str) -> Result<(PathBuf, f64), &'static str> {
    let parsed = text.rsplit_once('=').and_then(|(file, level)| Some((file.into(), level.parse().ok()?)));
    parsed.ok_or("expected a file and a number, such as curated.ttl=2")
}
