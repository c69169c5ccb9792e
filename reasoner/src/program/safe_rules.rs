//! DL-safe rules over numbered variables.
//!
//! Bodies are matched up to equality, so they have no atom for it. A constant is a variable that starts out bound.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::links::{Link, Links};
use super::name::Name;
use crate::datatypes::{BuiltIn, ValueSet};
use crate::facts::Id;

/// Rules may compute this many values for one individual. One that invents values without end gets here.
pub(crate) const MOST_COMPUTED_VALUES: usize = 1000;

/// A value that is only known to exist takes part in joins and built-ins if it is one of at most this many.
pub(crate) const FEW_CANDIDATES: usize = 256;

/// What holds of a pair. A membership is the pair of an individual with itself.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Predicate {
    Member(Name),
    /// The link holds, by one edge or by a path.
    Edge(Link),
    Value(Link),
    /// A path from the first to the second leaves an automaton in this state. No body has it.
    State(Name),
}

#[derive(Debug, Clone)]
pub(crate) enum BodyAtom {
    Holds(Predicate, usize, usize),
    Different(usize, usize),
    /// The value is known, and is not in the set.
    Outside(usize, ValueSet),
    BuiltIn(BuiltInAtom),
}

#[derive(Debug, Clone)]
pub(crate) struct BuiltInAtom {
    pub(crate) built_in: BuiltIn,
    pub(crate) arguments: Vec<usize>,
    /// The variables that it binds: the first argument, some of the others, or none. No property atom has them.
    pub(crate) outputs: Vec<usize>,
    pub(crate) is_negated: bool,
}

#[derive(Debug, Clone, Copy)]
pub(crate) enum HeadAtom {
    Member(usize, Name),
    Edge(usize, Link, usize),
    Value(usize, Link, usize),
    Same(usize, usize),
    /// Another rule needs the paths that start at the individual in this state.
    Start(usize, Name),
}

#[derive(Debug, Clone)]
pub(crate) struct SafeRule {
    pub(crate) body: Vec<BodyAtom>,
    pub(crate) head: HeadAtom,
    /// For each variable, the individual or literal that it is bound to from the start.
    pub(crate) constants: Vec<Option<Id>>,
    /// The variables that stand for individuals.
    pub(crate) individuals: Vec<usize>,
    /// Whether the head has a value that a built-in gave.
    pub(crate) computes: bool,
}

impl SafeRule {
    /// The class and property atoms of the body.
    pub(crate) fn premises(&self) -> impl Iterator<Item = (Predicate, usize, usize)> + '_ {
        self.body.iter().filter_map(|atom| match *atom {
            BodyAtom::Holds(predicate, subject, object) => Some((predicate, subject, object)),
            _ => None,
        })
    }

    /// The pairs that the body needs to be different.
    pub(crate) fn differences(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        self.body.iter().filter_map(|atom| match *atom {
            BodyAtom::Different(one, other) => Some((one, other)),
            _ => None,
        })
    }
}

/// A state of an automaton, with all that it leads to without crossing an edge.
#[derive(Debug, Clone, Default)]
pub(crate) struct PathState {
    /// Sorted.
    pub(crate) closure: Vec<Name>,
    /// What holds at the far end of an edge that implies the link.
    pub(crate) moves: FxHashMap<Link, SmallVec<[Predicate; 2]>>,
}

/// The automata that find the pairs of individuals for the object properties in bodies.
///
/// The states are names as well, so that the saturation can tell where a path through anonymous elements comes back.
#[derive(Debug, Clone, Default)]
pub(crate) struct Routes {
    pub(crate) states: FxHashMap<Name, PathState>,
    /// The state in which each individual starts. Other paths are followed only where a rule asks for them.
    pub(crate) start: Option<Name>,
    /// The part of that state which is about composite links.
    pub(crate) composite_start: Option<Name>,
    /// The states that rules ask for. No edge leads to them.
    pub(crate) asked: FxHashSet<Name>,
    /// For each link in a body, the name that arrives where it leads.
    pub(crate) targets: FxHashMap<Link, Name>,
    /// What it means that a state or a target arrives.
    pub(crate) arrivals: FxHashMap<Name, Predicate>,
    /// For each composite link in a body, a link of its own whose edges the tableau draws for the paths.
    pub(crate) shortcuts: FxHashMap<Link, Link>,
    /// Every link along which a state moves, and the inverses.
    pub(crate) alphabet: FxHashSet<Link>,
}

impl Routes {
    /// What holds at the far end of an edge, for a path that is in a state at its near end. It may repeat.
    pub(crate) fn moves<'a>(
        &'a self,
        links: &'a Links,
        state: Name,
        edge: Link,
    ) -> impl Iterator<Item = Predicate> + 'a {
        let moves = &self.states[&state].moves;
        links.of(edge).supers.iter().filter_map(|link| moves.get(link)).flatten().copied()
    }

    pub(crate) fn can_move(&self, links: &Links, state: Name, edge: Link) -> bool {
        self.moves(links, state, edge).next().is_some()
    }

    /// The link whose edges stand in the tableau for a link of a body.
    pub(crate) fn drawn(&self, link: Link) -> Link {
        self.shortcuts.get(&link).copied().unwrap_or(link)
    }

    /// What a body can match in an edge of the tableau.
    pub(crate) fn predicate_of(&self, links: &Links, drawn: Link) -> Predicate {
        let info = links.of(drawn);
        if info.is_data {
            return Predicate::Value(drawn);
        }
        let shortened = if info.property.is_none() { self.shortcuts.iter().find(|it| *it.1 == drawn) } else { None };
        Predicate::Edge(shortened.map_or(drawn, |(&link, _)| link))
    }

    /// Whether an edge can be part of a path, in either direction.
    pub(crate) fn crosses(&self, links: &Links, edge: Link) -> bool {
        links.of(edge).supers.iter().any(|link| self.alphabet.contains(link))
    }
}

/// The rules of a program, with their indexes.
#[derive(Debug, Clone, Default)]
pub(crate) struct SafeRules {
    pub(crate) rules: Vec<SafeRule>,
    pub(crate) routes: Routes,
    /// For each predicate, the rules that have it in their body, with the variables there.
    pub(crate) triggers: FxHashMap<Predicate, Vec<(u32, usize, usize)>>,
    /// The predicates of the bodies that fall into parts, which a join may have to list with neither end bound.
    pub(crate) scanned: FxHashSet<Predicate>,
    /// The names in bodies.
    pub(crate) names: Vec<Name>,
    /// The data links in bodies.
    pub(crate) value_links: Vec<Link>,
    /// Whether some rule relates individuals that no edges connect.
    pub(crate) has_distant_premises: bool,
}

impl SafeRules {
    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.rules.is_empty()
    }

    /// Whether a body can match a value along the link.
    pub(crate) fn reads(&self, links: &Links, link: Link) -> bool {
        self.value_links.iter().any(|&read| links.implies(link, read))
    }

    /// Whether a head can give a value along the link.
    pub(crate) fn writes(&self, links: &Links, link: Link) -> bool {
        self.rules.iter().any(|rule| matches!(rule.head, HeadAtom::Value(_, own, _) if links.implies(own, link)))
    }
}
