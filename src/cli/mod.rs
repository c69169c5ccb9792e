//! The command: a thin shell over the library.

mod args;
mod ask;
mod batch;
mod check;
mod exit;
mod explain;
mod flags;
mod labels;
mod manual;
mod monitor;
mod output;
mod query;
mod rdfs;
#[cfg(feature = "remote")]
mod remote;
#[cfg(feature = "remote")]
mod remote_flags;
#[cfg(feature = "server")]
mod serve;
mod session;
mod settle;
mod update;

use std::ffi::OsString;
use std::io::Write;
use std::process::ExitCode;

use clap::Parser;
use clap::error::{ContextKind, ErrorKind};

use self::args::{Arguments, Command};
use self::exit::Exit;
use self::flags::Common;
use self::session::Session;
use crate::api::KnowledgeBase;
use crate::error::{Error, Result};
use crate::stack::on_large_stack;

/// Runs the command line of this process.
pub fn run() -> ExitCode {
    run_command_line(std::env::args_os().collect()).into()
}

/// Does what the `owlrev` command does with these words, the first of which is its name. Gives the exit code.
///
/// It is for a program whose whole job is to start the command. It takes over Ctrl-C and rayon's global pool, frees
/// nothing, and may end the process.
///
/// ```
/// let words = ["owlrev", "check", "ontologies/conflict.ttl"];
/// assert_eq!(owlrev::run_command_line(words.map(Into::into).into()), 1);
/// ```
pub fn run_command_line(words: Vec<OsString>) -> u8 {
    let arguments = match Arguments::try_parse_from(&words) {
        Ok(arguments) => arguments,
        Err(error) => return usage_error(&error, &words) as u8,
    };
    let session = Session::new(&arguments.common, &words);
    on_large_stack(|| dispatch(arguments.command, &session)).unwrap_or_else(|error| session.fail(&error)) as u8
}

fn dispatch(command: Command, session: &Session) -> Result<Exit> {
    match command {
        // A server has its own use for signals and for the time limit.
        #[cfg(feature = "server")]
        Command::Serve(_) => session.start_threads()?,
        _ => session.start()?,
    }
    match command {
        Command::Update(arguments) => update::update(session, &arguments),
        Command::Repair(arguments) => update::repair(session, &arguments),
        Command::Explain(arguments) => explain::explain(session, &arguments),
        Command::Check(arguments) => check::check(session, &arguments),
        Command::Entails(arguments) => explain::entails(session, &arguments),
        Command::Query(arguments) => query::query(session, &arguments),
        Command::Materialize(arguments) => rdfs::normalize(session, &arguments, KnowledgeBase::plan_materialize),
        Command::Reduce(arguments) => rdfs::normalize(session, &arguments, KnowledgeBase::plan_reduce),
        Command::Rewrite(arguments) => rdfs::rewrite(session, &arguments),
        #[cfg(feature = "server")]
        Command::Serve(arguments) => serve::serve(session, &arguments),
        Command::Completions { shell } => manual::completions(session, shell),
        Command::Man => manual::man(session),
    }
}

fn usage_error(error: &clap::Error, words: &[OsString]) -> Exit {
    let is_help = matches!(error.kind(), ErrorKind::DisplayHelp | ErrorKind::DisplayVersion);
    if is_help || !words.iter().any(|word| word == "--json") {
        // There is nowhere left to report a failure to print.
        _ = error.print();
        if has_swallowed_files(error, words) {
            _ = writeln!(
                std::io::stderr(),
                "\nName the knowledge base first: -u and --fact take all the words after them."
            );
        }
        return if is_help { Exit::Done } else { Exit::Usage };
    }
    let message = error.to_string();
    let message = message.trim_start_matches("error: ").split("\n\nUsage:").next().unwrap_or_default().trim_end();
    Session::new(&Common { json: true, ..Common::default() }, words).fail(&Error::Usage(message.into()))
}

fn has_swallowed_files(error: &clap::Error, words: &[OsString]) -> bool {
    error.kind() == ErrorKind::MissingRequiredArgument
        && error.get(ContextKind::InvalidArg).is_some_and(|missing| missing.to_string().contains("KB"))
        && words.iter().any(|word| ["-u", "--update", "--fact"].iter().any(|flag| word == *flag))
}
