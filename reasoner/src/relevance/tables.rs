//! What the walk needs to know of a program beyond its own indexes.

use rustc_hash::FxHashSet;

use super::wanted::Unbounded;
use crate::program::{Count, Link, Name, Program};

pub(super) struct Tables<'a> {
    pub(super) program: &'a Program,
    /// Each restriction that makes a successor, with its owner.
    pub(super) existentials: Vec<(Name, Count)>,
    /// Each upper bound on an object property, with the room that anonymous successors leave for named ones.
    pub(super) limits: Vec<(Link, usize)>,
    /// The names that can take part in a clash. No other name has to be followed forwards.
    pub(super) clash_relevant: FxHashSet<Name>,
}

impl<'a> Tables<'a> {
    pub(super) fn new(program: &'a Program) -> Result<Self, Unbounded> {
        if program.safe_rules.has_distant_premises {
            return Err(Unbounded::Rules);
        }
        if !program.is_local() {
            return Err(if program.keys.is_empty() { Unbounded::Nominals } else { Unbounded::Keys });
        }
        let mut tables =
            Self { program, existentials: Vec::new(), limits: Vec::new(), clash_relevant: Default::default() };
        let owned = |owner: Name| program.meaning(owner).at_least.iter().map(move |&bound| (owner, bound));
        tables.existentials = tables.names().flat_map(owned).collect();
        let bounds = program.meanings.iter().flat_map(|meaning| &meaning.at_most);
        let limits = bounds.filter(|bound| !tables.is_data(bound.link)).map(|&bound| tables.limit(bound));
        tables.limits = limits.collect::<Result<_, _>>()?;
        tables.limits.sort_unstable();
        tables.limits.dedup_by_key(|limit| limit.0);
        tables.clash_relevant = tables.find_clash_relevant();
        Ok(tables)
    }

    /// Every name but those that only carry the marker.
    pub(super) fn names(&self) -> impl Iterator<Item = Name> + use<> {
        (0..self.program.first_probe.0).map(Name).filter(|&name| name != Name::MARKER)
    }

    pub(super) fn is_data(&self, link: Link) -> bool {
        self.program.links.of(link).is_data
    }

    /// The owners of the successors that an edge along the link can join to their parent, in either direction.
    pub(super) fn owners_along(&self, along: Link) -> impl Iterator<Item = Name> + '_ {
        let links = &self.program.links;
        let fits = move |link: Link| links.implies(link, along) || links.implies(link.inverse(), along);
        self.existentials.iter().filter(move |(_, bound)| fits(bound.link)).map(|&(owner, _)| owner)
    }

    /// Whether the name constrains the data values of its individual.
    pub(super) fn restricts_values(&self, name: Name) -> bool {
        let meaning = self.program.meaning(name);
        let counted = meaning.at_least.iter().chain(&meaning.at_most).map(|bound| bound.link);
        counted.chain(meaning.all.iter().map(|all| all.0)).any(|link| self.is_data(link) && !link.is_inverse())
    }

    /// Whether particular data values, and not just having one, give the name.
    pub(super) fn follows_from_values(&self, name: Name) -> bool {
        let mut universals = self.program.meaning(name).pushed_by.iter();
        universals.any(|&(link, universal)| self.is_data(link) && link.is_inverse() && universal != Name::THING)
    }

    /// Whether the name makes an edge that other edges may be disjoint with.
    pub(super) fn makes_contested_edge(&self, name: Name) -> bool {
        let meaning = self.program.meaning(name);
        let mut links = meaning.at_least.iter().map(|bound| bound.link).chain(meaning.loops.iter().copied());
        links.any(|link| self.program.links.of(link).has_disjoints)
    }

    /// Each restriction and filler for which an edge with this link carries something relevant to a clash.
    pub(super) fn clash_relevant_along(&self, link: Link) -> impl Iterator<Item = (Name, Name)> + '_ {
        let sent = move |universal: Name| self.program.pushed(universal, link).map(move |filler| (universal, filler));
        self.names().flat_map(sent).filter(|(_, filler)| self.clash_relevant.contains(filler))
    }

    fn limit(&self, bound: Count) -> Result<(Link, usize), Unbounded> {
        let links = &self.program.links;
        let counts = |link: Link| links.implies(link, bound.link);
        let successors = self.existentials.iter().map(|(_, own)| own);
        let has_parent = successors.clone().any(|own| counts(own.link.inverse()));
        let loops = self.program.meanings.iter().flat_map(|meaning| &meaning.loops);
        let anonymous = successors.filter(|own| counts(own.link)).map(|own| own.number as usize).sum::<usize>()
            + usize::from(loops.into_iter().any(|&link| counts(link) || counts(link.inverse())));
        let room = (bound.number as usize).checked_sub(anonymous).filter(|&room| room >= usize::from(has_parent));
        room.map(|room| (bound.link, room)).ok_or(Unbounded::Merging(links.of(bound.link).property))
    }

    fn find_clash_relevant(&self) -> FxHashSet<Name> {
        let program = self.program;
        let is_seed = |&name: &Name| {
            let meaning = program.meaning(name);
            name == Name::NOTHING
                || meaning.is_counted
                || !meaning.at_most.is_empty()
                || self.restricts_values(name)
                || self.makes_contested_edge(name)
        };
        let mut clash_relevant = FxHashSet::default();
        let mut open = self.names().filter(is_seed).collect::<Vec<_>>();
        while let Some(name) = open.pop() {
            if !clash_relevant.insert(name) {
                continue;
            }
            let meaning = program.meaning(name);
            open.extend(meaning.sources.iter().flat_map(|&rule| &program.rules[rule as usize].body));
            for &(along, universal) in &meaning.pushed_by {
                open.extend(self.owners_along(along).chain([universal]));
            }
            open.extend(self.existentials.iter().filter(|(_, bound)| bound.filler == name).map(|&(owner, _)| owner));
        }
        clash_relevant
    }
}
