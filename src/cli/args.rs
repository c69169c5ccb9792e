//! The commands and their arguments.

use std::path::PathBuf;

use clap::{ArgGroup, Args, Parser, Subcommand};

use super::flags::{Common, Inputs, Outputs, Planning, one_of};
use crate::api::{Entailment, PlanOptions, ResultsFormat, Semantics};

const EXIT_CODES: &str = "\
Exit codes:
  0  done, or the answer is yes
  1  the answer is no, or the update was refused
  2  bad usage, or input that cannot be read or is not supported
  3  a tie is unsettled
  4  a time or size limit was reached, so the answer is unknown
Unless the code is 0, no output file is created or changed.

Example:
  owlrev update kb.ttl -e 'DELETE DATA { :john a :Employee }' -o revised.ttl";

/// SPARQL Update that respects OWL 2 DL and RDFS entailment
#[derive(Debug, Parser)]
#[command(name = "owlrev", version, after_help = EXIT_CODES, max_term_width = 120)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub(super) command: Command,
    #[command(flatten)]
    pub(super) common: Common,
}

#[derive(Debug, Subcommand)]
pub(super) enum Command {
    /// Plan a SPARQL update and show the plan; write the result with -o or --in-place
    #[command(after_help = "Examples:
  owlrev update kb.ttl -e 'DELETE DATA { :john a :Employee }'
  owlrev update kb.ttl -u change.ru --choose 1=2 --in-place --undo undo.ru
  owlrev update kb.ttl -u requests/ --keep-going --report report.jsonl -o revised.ttl")]
    Update(Box<Update>),
    /// Remove the fewest assertions, or axioms, that make a knowledge base consistent or coherent
    #[command(after_help = "Example:\n  owlrev repair kb.ttl --protect '?c a :Course' --ties first -o repaired.ttl")]
    Repair(Box<Repair>),
    /// Show what a fact, an axiom, an inconsistency or an unsatisfiable class follows from
    #[command(after_help = "Examples:
  owlrev explain kb.ttl --fact ':john a :Employee'
  owlrev explain kb.ttl --inconsistency --limit 3")]
    Explain(Explain),
    /// Report consistency, what was loaded, and anything that was ignored
    #[command(
        after_help = "Examples:\n  owlrev check schema.owl data.ttl\n  owlrev check kb.ttl --constraints rules.dlgp"
    )]
    Check(Check),
    /// Tell whether facts, or the axioms of a file, are entailed
    #[command(after_help = "Examples:
  owlrev entails kb.ttl --fact ':john a :Employee'
  owlrev entails kb.ttl --conclusion expected.ofn")]
    Entails(Entails),
    /// Answer a SPARQL query over what the knowledge base entails
    #[command(after_help = "Example:\n  owlrev query kb.ttl -e 'SELECT ?x { ?x a :Employee }'")]
    Query(Query),
    /// Add every fact that follows under RDFS
    #[command(after_help = "Example:\n  owlrev materialize kb.ttl -o closed.ttl")]
    Materialize(Normalize),
    /// Remove every fact that follows from another under RDFS
    #[command(after_help = "Example:\n  owlrev reduce kb.ttl --in-place")]
    Reduce(Normalize),
    /// Print plain SPARQL that has the effect of an update or query on a store without reasoning
    #[command(after_help = "Examples:
  owlrev rewrite schema.ttl --semantics mat2 -e 'DELETE WHERE { ?x a :Employee }'
  owlrev rewrite schema.ttl -q employees.rq")]
    Rewrite(Rewrite),
    /// Serve a web page and the SPARQL Protocol; --timeout limits each request, to 60 seconds by default
    #[cfg(feature = "server")]
    #[command(after_help = "Example:\n  owlrev serve kb.ttl --store kb.store --bind 127.0.0.1:7979")]
    Serve(Box<super::serve::Serve>),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  owlrev completions bash > ~/.local/share/bash-completion/completions/owlrev")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    #[command(after_help = "Example:\n  owlrev man > ~/.local/share/man/man1/owlrev.1")]
    Man,
}

#[derive(Debug, Args)]
#[command(group = ArgGroup::new("request").required(true).args(["updates", "text"]))]
#[cfg_attr(feature = "remote", command(mut_arg("files", |kb| kb.required(false).required_unless_present("endpoint"))))]
pub(super) struct Update {
    #[command(flatten)]
    pub(super) inputs: Inputs,
    /// Files of SPARQL Update, or folders of them, run in order and all or nothing; - is standard input
    #[arg(short = 'u', long = "update", value_name = "FILE", num_args = 1..)]
    pub(super) updates: Vec<PathBuf>,
    /// The text of the update
    #[arg(short = 'e', long, value_name = "TEXT")]
    pub(super) text: Option<String>,
    #[command(flatten)]
    pub(super) planning: Planning,
    #[command(flatten)]
    pub(super) outputs: Outputs,
    /// What WHERE matches; none is the stored triples [default: what the semantics entails]
    #[arg(long, value_parser = one_of(Entailment::ALL), help_heading = "Semantics")]
    pub(super) entailment: Option<Entailment>,
    /// A DLGP file of constraints; implies --semantics constraints
    #[arg(long, value_name = "FILE", help_heading = "Semantics")]
    pub(super) constraints: Vec<PathBuf>,
    /// Show what each applicable semantics would do, and write nothing
    #[arg(long, help_heading = "Semantics", conflicts_with_all = [
        "semantics", "delete", "insert", "choose", "accept_best", "output", "in_place", "patch", "undo", "explicit_out",
        "keep_going", "report",
    ])]
    pub(super) compare: bool,
    /// For mat1b and mat3b: go on from the explicit set that --explicit-out saved
    #[arg(long, value_name = "FILE", help_heading = "Input")]
    pub(super) explicit: Option<PathBuf>,
    /// For mat1b and mat3b: write the schema and the explicit facts
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub(super) explicit_out: Option<PathBuf>,
    /// Skip requests that are refused or tied, and go on with the rest
    #[arg(long, help_heading = "Batch")]
    pub(super) keep_going: bool,
    /// Write one line of JSON for each request
    #[arg(long, value_name = "FILE", help_heading = "Batch")]
    pub(super) report: Option<PathBuf>,
    #[cfg(feature = "remote")]
    #[command(flatten)]
    pub(super) remote: super::remote_flags::Remote,
}

#[derive(Debug, Args)]
pub(super) struct Repair {
    #[command(flatten)]
    pub(super) inputs: Inputs,
    /// Leave no class unsatisfiable; --revise is then schema by default
    #[arg(long, help_heading = "Semantics")]
    pub(super) coherent: bool,
    #[command(flatten)]
    pub(super) planning: Planning,
    #[command(flatten)]
    pub(super) outputs: Outputs,
}

#[derive(Debug, Args)]
#[command(group = ArgGroup::new("question").required(true).args(["facts", "inconsistency", "unsatisfiable", "conclusion"]))]
pub(super) struct Explain {
    #[command(flatten)]
    pub(super) inputs: Inputs,
    /// A Turtle triple, which states an assertion or an axiom; for several, their root justifications are shown
    #[arg(long = "fact", value_name = "TRIPLE", num_args = 1..)]
    pub(super) facts: Vec<String>,
    /// Explain why the knowledge base is inconsistent
    #[arg(long)]
    pub(super) inconsistency: bool,
    /// Explain the root unsatisfiable classes
    #[arg(long)]
    pub(super) unsatisfiable: bool,
    /// Explain each axiom of this file
    #[arg(long, value_name = "FILE")]
    pub(super) conclusion: Option<PathBuf>,
    /// List at most this many justifications
    #[arg(long, value_name = "N", default_value_t = PlanOptions::DEFAULT_LIMIT)]
    pub(super) limit: usize,
}

#[derive(Debug, Args)]
pub(super) struct Check {
    #[command(flatten)]
    pub(super) inputs: Inputs,
    /// Check the stored facts against a DLGP file of constraints and the schema, instead of under OWL
    #[arg(long, value_name = "FILE")]
    pub(super) constraints: Vec<PathBuf>,
    /// Check the stored facts against the schema, and that the schema is well formed as a set of constraints
    #[arg(long)]
    pub(super) strict_schema: bool,
    /// List the unsatisfiable classes and empty properties; the answer is no if a class is unsatisfiable
    #[arg(long, conflicts_with_all = ["constraints", "strict_schema"])]
    pub(super) coherent: bool,
    /// List at most this many violations
    #[arg(long, value_name = "N", default_value_t = PlanOptions::DEFAULT_LIMIT)]
    pub(super) limit: usize,
}

#[derive(Debug, Args)]
#[command(group = ArgGroup::new("question").required(true).args(["facts", "conclusion"]))]
pub(super) struct Entails {
    #[command(flatten)]
    pub(super) inputs: Inputs,
    /// A Turtle triple; with several, all must be entailed
    #[arg(long = "fact", value_name = "TRIPLE", num_args = 1..)]
    pub(super) facts: Vec<String>,
    /// A file whose logical axioms must all be entailed
    #[arg(long, value_name = "FILE")]
    pub(super) conclusion: Option<PathBuf>,
}

#[derive(Debug, Args)]
#[command(group = ArgGroup::new("request").required(true).args(["query", "text"]))]
pub(super) struct Query {
    #[command(flatten)]
    pub(super) inputs: Inputs,
    /// A file with the query; - is standard input
    #[arg(short, long, value_name = "FILE")]
    pub(super) query: Option<PathBuf>,
    /// The text of the query
    #[arg(short = 'e', long, value_name = "TEXT")]
    pub(super) text: Option<String>,
    /// What patterns match
    #[arg(long, default_value_t, value_parser = one_of(Entailment::ALL))]
    pub(super) entailment: Entailment,
    /// Print the answer in a standard format rather than as a table
    #[arg(long, value_parser = one_of(ResultsFormat::ALL))]
    pub(super) format: Option<ResultsFormat>,
}

#[derive(Debug, Args)]
pub(super) struct Normalize {
    #[command(flatten)]
    pub(super) inputs: Inputs,
    #[command(flatten)]
    pub(super) outputs: Outputs,
}

#[derive(Debug, Args)]
#[command(group = ArgGroup::new("request").required(true).args(["update", "query", "text"]))]
pub(super) struct Rewrite {
    #[command(flatten)]
    pub(super) inputs: Inputs,
    /// A file with the update; - is standard input
    #[arg(short, long, value_name = "FILE")]
    pub(super) update: Option<PathBuf>,
    /// A file with the query, which is rewritten for a reduced store
    #[arg(short, long, value_name = "FILE")]
    pub(super) query: Option<PathBuf>,
    /// The text of the update or query
    #[arg(short = 'e', long, value_name = "TEXT")]
    pub(super) text: Option<String>,
    /// The semantics of the update: mat2, red1, mat-brave, mat-cautious, outcut or incut
    #[arg(long, value_name = "NAME", default_value_t = Semantics::Mat2)]
    pub(super) semantics: Semantics,
    /// Print instead the ASK query that is true when some solution of the update is unsafe
    #[arg(long, conflicts_with = "query")]
    pub(super) check: bool,
}
