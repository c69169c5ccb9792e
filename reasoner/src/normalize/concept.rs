//! Class expressions in negation normal form.

use crate::program::{Link, Name};

#[derive(Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Concept {
    Is(Name),
    Not(Name),
    /// The name of a data range, and that of its complement.
    Range([Name; 2]),
    /// The names of a lazily unfolded class and of its negation, and for each a name that it implies.
    Lazy([Name; 2], [Name; 2]),
    /// A defined class that Horn rules recognise: the name that unfolds it, and the name that they derive.
    Defined([Name; 2]),
    NotDefined([Name; 2]),
    And(Vec<Concept>),
    Or(Vec<Concept>),
    All(Link, Box<Concept>),
    /// The number is at least 1, here and in `AtMost`.
    AtLeast(u32, Link, Box<Concept>),
    AtMost(u32, Link, Box<Concept>),
    Loop(Link),
    NoLoop(Link),
}

use Concept::{All, And, AtLeast, AtMost, Defined, Is, Lazy, Loop, NoLoop, Not, NotDefined, Or, Range};

impl Concept {
    pub(super) const TOP: Self = And(Vec::new());
    pub(super) const BOTTOM: Self = Or(Vec::new());

    pub(super) fn and(parts: impl IntoIterator<Item = Self>) -> Self {
        let flat = parts.into_iter().flat_map(|part| if let And(inner) = part { inner } else { vec![part] });
        Self::junction(flat.collect(), And, Self::BOTTOM)
    }

    pub(super) fn or(parts: impl IntoIterator<Item = Self>) -> Self {
        let flat = parts.into_iter().flat_map(|part| if let Or(inner) = part { inner } else { vec![part] });
        Self::junction(flat.collect(), Or, Self::TOP)
    }

    fn junction(mut parts: Vec<Self>, build: fn(Vec<Self>) -> Self, absorbing: Self) -> Self {
        parts.sort_unstable();
        parts.dedup();
        if parts.contains(&absorbing) {
            absorbing
        } else if parts.len() == 1 {
            parts.swap_remove(0)
        } else {
            build(parts)
        }
    }

    pub(super) fn all(link: Link, filler: Self) -> Self {
        if filler == Self::TOP { filler } else { All(link, Box::new(filler)) }
    }

    pub(super) fn at_least(number: u32, link: Link, filler: Self) -> Self {
        match number {
            0 => Self::TOP,
            _ if filler == Self::BOTTOM => filler,
            _ => AtLeast(number, link, Box::new(filler)),
        }
    }

    pub(super) fn at_most(number: u32, link: Link, filler: Self) -> Self {
        Self::at_least(number.saturating_add(1), link, filler).negated()
    }

    pub(super) fn negated(&self) -> Self {
        match self {
            Is(name) => Not(*name),
            Not(name) => Is(*name),
            Range([name, complement]) => Range([*complement, *name]),
            Lazy([name, negation], [guard, other]) => Lazy([*negation, *name], [*other, *guard]),
            Defined(names) => NotDefined(*names),
            NotDefined(names) => Defined(*names),
            And(parts) => Self::or(parts.iter().map(Self::negated)),
            Or(parts) => Self::and(parts.iter().map(Self::negated)),
            All(link, filler) => AtLeast(1, *link, Box::new(filler.negated())),
            AtLeast(1, link, filler) => All(*link, Box::new(filler.negated())),
            AtLeast(number, link, filler) => AtMost(number - 1, *link, filler.clone()),
            AtMost(number, link, filler) => AtLeast(number + 1, *link, filler.clone()),
            Loop(link) => NoLoop(*link),
            NoLoop(link) => Loop(*link),
        }
    }

    /// The closest superconcept that Horn rules can recognise.
    pub(super) fn recognisable_part(&self) -> Self {
        match self {
            Is(_) | Defined(_) | Range(_) | Loop(_) => self.clone(),
            And(parts) => Self::and(parts.iter().map(Self::recognisable_part)),
            Or(parts) => Self::or(parts.iter().map(Self::recognisable_part)),
            AtLeast(_, link, filler) => Self::at_least(1, *link, filler.recognisable_part()),
            Lazy(_, [guard, _]) if *guard != Name::THING => Is(*guard),
            Lazy(..) | Not(_) | NotDefined(_) | All(..) | AtMost(..) | NoLoop(_) => Self::TOP,
        }
    }

    pub(super) fn is_recognisable(&self) -> bool {
        self.recognisable_part() == *self
    }
}
