//! What a semantics makes of one operation, in ids.

use std::sync::Arc;

use crate::store::Triple;

/// A net change to the union graph. An assertion that takes several triples is listed by its main one.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Change {
    pub(crate) remove: Vec<Triple>,
    pub(crate) add: Vec<Triple>,
}

/// Requested facts that did not take effect.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Unmet {
    pub(crate) still_entailed: Vec<Triple>,
    pub(crate) not_inserted: Vec<Triple>,
}

/// One option of a choice.
#[derive(Debug, Clone, Default)]
pub(crate) struct Alternative {
    pub(crate) change: Change,
    /// What is unmet with this option, beyond what is unmet with all of them.
    pub(crate) unmet: Unmet,
    /// The implied facts that are kept with this option, beyond those that are kept with all of them.
    pub(crate) kept: Vec<Triple>,
}

/// Equally good ways to carry out one independent part of an update.
#[derive(Debug, Clone)]
pub(crate) struct Choice {
    pub(crate) options: Vec<Alternative>,
    /// False when there are more options than those listed.
    pub(crate) complete: bool,
}

/// Why assertions go, or come without being asked for. One cause may account for several of them.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Cause {
    /// Together with the schema, the assertions entail a fact that is to be deleted.
    Entails { assertions: Vec<Triple>, fact: Triple },
    /// Together with the schema, the assertions are inconsistent.
    Conflict { assertions: Vec<Triple> },
    /// A rule, here in words, makes `fact` go or come because `because` does.
    SideEffect { fact: Triple, because: Triple, rule: Arc<str> },
}

/// An optimisation that ran out of time with a valid change in hand.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Unproven {
    /// The assertions that the change removes or leaves out.
    pub(crate) removals: usize,
    /// No valid change makes do with fewer.
    pub(crate) lower_bound: usize,
}

/// Why an operation cannot be carried out.
#[derive(Debug, Clone)]
pub(crate) struct Refusal {
    pub(crate) kind: RefusalKind,
    pub(crate) message: String,
    /// The protected assertions that stand in the way, where the message does not say what protects them.
    pub(crate) obstacles: Vec<Triple>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum RefusalKind {
    /// The knowledge base is inconsistent, or breaks a constraint, before the operation.
    Inconsistent,
    /// The semantics changes assertions only, and the operation would change the schema.
    Schema,
    /// A protected or imported triple would have to go.
    Protected,
    /// A fact to delete follows from the schema alone.
    EntailedBySchema,
    /// An insertion opposes a stored fact, under a semantics that keeps the stored one.
    Conflict,
    /// A constraint demands a value that the operation does not give.
    MissingValue,
    /// The insertions break a negative constraint among themselves.
    ViolatesConstraint,
    /// The side effects of the operation would remove one of its own insertions.
    SelfConflict,
}

impl RefusalKind {
    /// The fixed word of the public interface and the JSON reports.
    pub(crate) fn word(self) -> &'static str {
        match self {
            Self::Inconsistent => "inconsistent",
            Self::Schema => "schema",
            Self::Protected => "protected",
            Self::EntailedBySchema => "entailed-by-schema",
            Self::Conflict => "conflict",
            Self::MissingValue => "missing-value",
            Self::ViolatesConstraint => "violates-constraint",
            Self::SelfConflict => "self-conflict",
        }
    }
}

/// An outcome is the shared change plus one option of each choice.
#[derive(Debug, Clone, Default)]
pub(crate) struct Revision {
    pub(crate) shared: Change,
    pub(crate) choices: Vec<Choice>,
    pub(crate) unmet: Unmet,
    /// The facts that the OWL semantics were asked to delete. They are no losses.
    pub(crate) deleted: Vec<Triple>,
    /// The implied facts that would have been lost, and that additions keep in every outcome.
    pub(crate) kept: Vec<Triple>,
    /// The facts that some outcome fails to keep, so that an earlier revision no longer claims them.
    pub(crate) given_up: Vec<Triple>,
    /// At least one cause that mentions each assertion removed or left out, in the shared change or in an option.
    pub(crate) causes: Vec<Cause>,
    pub(crate) warnings: Vec<String>,
    pub(crate) unproven: Option<Unproven>,
    /// When set, the rest is empty.
    pub(crate) refusal: Option<Refusal>,
}

impl Revision {
    pub(crate) fn refused(kind: RefusalKind, message: String) -> Self {
        Self { refusal: Some(Refusal { kind, message, obstacles: Vec::new() }), ..Self::default() }
    }

    /// The refusal of a change that these protected assertions stand in the way of.
    pub(crate) fn obstructed(obstacles: &[Triple], message: String) -> Self {
        let refusal = Refusal { kind: RefusalKind::Protected, message, obstacles: obstacles.to_vec() };
        Self { refusal: Some(refusal), ..Self::default() }
    }
}
