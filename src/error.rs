//! Everything that can keep a call from giving an answer. A refusal or a tie is an answer.

use std::fmt;
use std::path::PathBuf;

use owlrev_reasoner::Interrupted;

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// A place in a file or in a piece of text.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The path of the file, or a description of the text.
    pub source: String,
    /// The line, from 1.
    pub line: usize,
    /// The column in characters, from 1.
    pub column: usize,
}

impl Location {
    pub(crate) fn at_offset(source: impl Into<String>, text: &str, offset: usize) -> Self {
        let before = &text[..text.floor_char_boundary(offset)];
        let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
        let line = before.bytes().filter(|&byte| byte == b'\n').count() + 1;
        Self { source: source.into(), line, column: before[line_start..].chars().count() + 1 }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.source, self.line, self.column)
    }
}

/// Why a call gave no answer.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Text that does not parse.
    #[error("{location}: {message}")]
    #[non_exhaustive]
    Syntax {
        /// Where the fault is.
        location: Location,
        /// What is wrong there.
        message: String,
    },
    /// A file that cannot be read or written.
    #[error("{}: {source}", path.display())]
    #[non_exhaustive]
    Io {
        /// The file.
        path: PathBuf,
        /// What the system said.
        source: std::io::Error,
    },
    /// An option or a request that makes no sense as given.
    #[error("{0}")]
    Usage(String),
    /// Input that parses and still cannot be used, such as a missing import or a file that changed meanwhile.
    #[error("{0}")]
    Input(String),
    /// Axioms outside OWL 2 DL that can bear on the answer. Each text has a line with the cause, one with the axiom,
    /// and mostly one with what wakes it. A long list is displayed in part, and whole with `{:#}`.
    #[error(fmt = list_unsupported)]
    Unsupported(Vec<String>),
    /// A question was put to an inconsistent knowledge base, which entails everything.
    #[error("{0}")]
    Inconsistent(String),
    /// A plan was applied that is refused, has an open tie, or is not proven best.
    #[error("{0}")]
    NotReady(String),
    /// A plan was used with another knowledge base, or after another change was applied.
    #[error("the plan is stale: the knowledge base has changed since it was made")]
    Stale,
    /// A remote store that failed, or whose reply cannot be trusted.
    #[error("{0}")]
    Remote(String),
    /// A size limit was reached, so the answer is unknown.
    #[error("{0}")]
    Limit(String),
    /// The time limit was reached, so the answer is unknown.
    #[error("the time limit was reached, so the answer is unknown")]
    TimedOut,
    /// The call was cancelled.
    #[error("cancelled")]
    Cancelled,
}

impl Error {
    /// A fixed word for the kind of error, as in the `reason` of the JSON reports.
    ///
    /// ```
    /// # use owlrev::*;
    /// assert_eq!(Error::TimedOut.reason(), "timeout");
    /// ```
    pub fn reason(&self) -> &'static str {
        match self {
            Self::Syntax { .. } => "syntax",
            Self::Io { .. } => "io",
            Self::Usage(_) => "usage",
            Self::Input(_) => "input",
            Self::Unsupported(_) => "unsupported",
            Self::Inconsistent(_) => "inconsistent",
            Self::NotReady(_) => "not-ready",
            Self::Stale => "stale",
            Self::Remote(_) => "remote",
            Self::Limit(_) => "limit",
            Self::TimedOut => "timeout",
            Self::Cancelled => "cancelled",
        }
    }

    pub(crate) fn io(path: impl Into<PathBuf>, source: std::io::Error) -> Self {
        Self::Io { path: path.into(), source }
    }
}

fn list_unsupported(axioms: &[String], f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let (most_causes, most_of_each) = if f.alternate() { (usize::MAX, usize::MAX) } else { (5, 2) };
    let (subject, them) = if axioms.len() == 1 { ("axiom is", "it") } else { ("axioms are", "them") };
    write!(f, "{} {subject} outside OWL 2 DL, and the answer may depend on {them}:", axioms.len())?;
    let mut shown = 0;
    for alike in axioms.chunk_by(|one, other| one.lines().next() == other.lines().next()).take(most_causes) {
        write!(f, "\n  {}", alike[0].lines().next().unwrap_or_default())?;
        for axiom in alike.iter().take(most_of_each) {
            for (depth, line) in axiom.lines().enumerate().skip(1) {
                let line = if f.alternate() { line.into() } else { abridged(line) };
                write!(f, "\n  {}{line}", "  ".repeat(depth))?;
            }
            shown += 1;
        }
    }
    if shown < axioms.len() {
        write!(f, "\n  ... and {} more (--full lists all)", axioms.len() - shown)?;
    }
    write!(f, "\nMend {them}, or pass --ignore-unsupported to go on without {them}; answers may then be incomplete.")
}

/// The start of an axiom that is too long to take in at a glance.
pub(crate) fn abridged(text: &str) -> String {
    const MAX_BYTES: usize = 240;
    if text.len() <= MAX_BYTES {
        return text.to_owned();
    }
    let start = &text[..text.floor_char_boundary(MAX_BYTES)];
    format!("{} ...", start.rsplit_once(' ').map_or(start, |(words, _)| words))
}

impl From<Interrupted> for Error {
    fn from(interrupted: Interrupted) -> Self {
        match interrupted {
            Interrupted::Cancelled => Self::Cancelled,
            Interrupted::TimedOut => Self::TimedOut,
            Interrupted::TooLarge | Interrupted::TooManyValues => {
                Self::Limit(format!("{interrupted}, so the answer is unknown"))
            }
        }
    }
}
