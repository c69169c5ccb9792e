//! The named semantics, and the criteria that they stand for.

use crate::rdfs;
use crate::revise::Criterion;

/// Gives an enum `ALL`, `name`, `Display` and `FromStr` from one list of names.
macro_rules! named {
    ($type:ident, $what:literal: $($variant:ident = $name:literal),* $(,)?) => {
        impl $type {
            /// Every value.
            pub const ALL: &'static [Self] = &[$(Self::$variant),*];

            /// The name used on the command line, which `parse` takes.
            ///
            /// ```
            #[doc = concat!("let value = owlrev::", stringify!($type), "::ALL[0];")]
            /// assert_eq!(value.name().parse().ok(), Some(value));
            /// ```
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name),*
                }
            }
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.name())
            }
        }

        impl std::str::FromStr for $type {
            type Err = $crate::error::Error;

            fn from_str(name: &str) -> Result<Self, Self::Err> {
                Self::ALL.iter().copied().find(|value| value.name() == name).ok_or_else(|| {
                    let known = [$($name),*].join(", ");
                    $crate::error::Error::Usage(format!("unknown {} `{name}`; use one of {known}", $what))
                })
            }
        }
    };
}
pub(crate) use named;

/// What an update means in the presence of a schema.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Semantics {
    /// OWL: carries out as much of the request as can be, then removes the fewest assertions.
    #[default]
    QueryDriven,
    /// OWL: removes the fewest assertions.
    Maxichoice,
    /// OWL: removes every assertion that some minimal change would.
    Meet,
    /// OWL: removes the assertions of lowest priority.
    Priority,
    /// OWL: in a conflict, new assertions win.
    Brave,
    /// OWL: in a conflict, old assertions win.
    Cautious,
    /// OWL: in a conflict, nothing is inserted.
    Fainthearted,
    /// OWL: offers every minimal change.
    All,
    /// WHERE sees what OWL entails, and the templates are applied as written.
    Simple,
    /// SPARQL 1.1 Update with no reasoning.
    Plain,
    /// RDFS: applies the update as written to the materialised store, and materialises again.
    Mat0,
    /// RDFS: also deletes all that the deleted facts imply, unless it follows from what is left.
    Mat1a,
    /// RDFS: updates the explicit facts, and materialises those.
    Mat1b,
    /// RDFS: also deletes each fact that implies a deleted one.
    Mat2,
    /// RDFS: as `Mat2`, and deletes all that those facts imply, unless it follows from what is left.
    Mat3a,
    /// RDFS: as `Mat2` on the explicit facts, and materialises those.
    Mat3b,
    /// RDFS: applies the update as written to the reduced store, and reduces again.
    Red0,
    /// RDFS: as `Red0`, and deletes each fact that implies a deleted one.
    Red1,
    /// RDFS schema updates: a deleted link of a hierarchy is cut next to the subclass.
    Outcut,
    /// RDFS schema updates: a deleted link of a hierarchy is cut next to the superclass.
    Incut,
    /// RDFS with disjoint classes: as `Mat2`, and new facts displace those that they oppose.
    MatBrave,
    /// RDFS with disjoint classes: as `Mat2`, but refuses an update that opposes a fact.
    MatCautious,
    /// Rules are conditions on the stored facts, kept by side effects or by refusing.
    Constraints,
    /// OWL: as `QueryDriven`, but stays with the individuals that the request names where it can.
    Near,
}

named! { Semantics, "semantics":
    QueryDriven = "query-driven", Maxichoice = "maxichoice", Meet = "meet", Priority = "priority", Brave = "brave",
    Cautious = "cautious", Fainthearted = "fainthearted", All = "all", Near = "near", Simple = "simple",
    Plain = "plain", Mat0 = "mat0", Mat1a = "mat1a", Mat1b = "mat1b", Mat2 = "mat2", Mat3a = "mat3a",
    Mat3b = "mat3b", Red0 = "red0", Red1 = "red1", Outcut = "outcut", Incut = "incut", MatBrave = "mat-brave",
    MatCautious = "mat-cautious", Constraints = "constraints",
}

named! { Criterion, "criterion":
    Any = "any", Maxichoice = "maxichoice", Priority = "priority", Brave = "brave", Cautious = "cautious",
    Meet = "meet", Fainthearted = "fainthearted", Near = "near",
}

impl Semantics {
    /// Whether it compares whole implementations by their score.
    pub(crate) fn is_query_driven(self) -> bool {
        matches!(self, Self::QueryDriven | Self::Near)
    }

    pub(crate) fn rdfs(self) -> Option<rdfs::Semantics> {
        use rdfs::Semantics as Rdfs;
        Some(match self {
            Self::Mat0 => Rdfs::Mat0,
            Self::Mat1a => Rdfs::Mat1a,
            Self::Mat1b => Rdfs::Mat1b,
            Self::Mat2 => Rdfs::Mat2,
            Self::Mat3a => Rdfs::Mat3a,
            Self::Mat3b => Rdfs::Mat3b,
            Self::Red0 => Rdfs::Red0,
            Self::Red1 => Rdfs::Red1,
            Self::Outcut => Rdfs::Outcut,
            Self::Incut => Rdfs::Incut,
            Self::MatBrave => Rdfs::Brave,
            Self::MatCautious => Rdfs::Cautious,
            _ => return None,
        })
    }

    /// The criteria for deletions and for repairs, if this is one of the OWL semantics that choose.
    pub(super) fn criteria(self) -> Option<(&'static [Criterion], &'static [Criterion])> {
        use Criterion::{Any, Brave, Cautious, Fainthearted, Maxichoice, Meet, Near, Priority};
        Some(match self {
            Self::QueryDriven => (&[Maxichoice], &[Brave, Maxichoice]),
            Self::Near => (&[Near, Maxichoice], &[Brave, Near, Maxichoice]),
            Self::Maxichoice => (&[Maxichoice], &[Maxichoice]),
            Self::Meet => (&[Meet], &[Meet]),
            Self::Priority => (&[Priority], &[Priority]),
            Self::Brave => (&[Maxichoice], &[Brave]),
            Self::Cautious => (&[Maxichoice], &[Cautious]),
            Self::Fainthearted => (&[Maxichoice], &[Fainthearted]),
            Self::All => (&[Any], &[Any]),
            _ => return None,
        })
    }
}
