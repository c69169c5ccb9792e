//! A triple as something to prove.

use smallvec::{SmallVec, smallvec};

use crate::datatypes::NoValue;
use crate::facts::{Id, Triple};
use crate::program::{Fact, Link, Name, Program};
use crate::rules::Membership;

/// Facts that contradict the assertions exactly when a goal follows from them.
pub(super) type Denial = SmallVec<[Fact; 2]>;

#[derive(Debug, Clone, Copy)]
pub(super) enum Goal {
    Always,
    /// It holds if it is stored. Nothing else implies it, or it cannot be denied.
    AsStored,
    Member(Membership),
    /// The first individual reaches the second along a link, or with no link is the same.
    Reach(Id, Option<Link>, Id),
    Value(Link, Id, Id),
    /// It holds if this fact is impossible.
    Unless(Fact),
}

impl Goal {
    pub(super) fn of(program: &Program, triple: Triple) -> Self {
        if program.complex.contains_key(&triple) {
            return program.opposites.get(&triple).map_or(Self::AsStored, |&opposite| Self::Unless(opposite));
        }
        let is_top = match program.lexicon.is_literal(triple.object) {
            true => triple.predicate == Id::TOP_DATA_PROPERTY,
            false => triple.predicate == Id::TOP_OBJECT_PROPERTY,
        };
        match program.read(triple) {
            _ if is_top => Self::Always,
            Some(Fact::Member(individual, name)) => Self::Member((individual, program.asked(name))),
            Some(Fact::Edge(link, subject, object)) => Self::Reach(subject, Some(link), object),
            Some(Fact::Same(one, other)) => Self::Reach(one, None, other),
            Some(Fact::Different(one, other)) if program.are_named_apart(one, other) => Self::Always,
            Some(Fact::Different(one, other)) => Self::Unless(Fact::Same(one, other)),
            Some(Fact::Value(link, subject, literal)) if program.value(literal) != Err(NoValue::IllFormed) => {
                Self::Value(link, subject, literal)
            }
            _ => Self::AsStored,
        }
    }

    pub(super) fn denial(self, program: &Program) -> Denial {
        match self {
            Self::Always | Self::AsStored => smallvec![],
            Self::Member((individual, name)) => smallvec![Fact::Lacks(individual, name)],
            Self::Reach(from, link, to) => {
                smallvec![Fact::Lacks(to, Name::MARKER), Fact::Member(from, probe(program, link))]
            }
            Self::Value(link, subject, literal) => {
                program.links.of(link).denial.map(|denial| Fact::Value(denial, subject, literal)).into_iter().collect()
            }
            Self::Unless(fact) => smallvec![fact],
        }
    }
}

/// The name that sends the marker along a link, or with no link to the individual's aliases.
pub(super) fn probe(program: &Program, link: Option<Link>) -> Name {
    link.and_then(|link| program.links.of(link).probe).unwrap_or(Name::MARKER)
}
