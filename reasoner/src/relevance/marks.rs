//! What one mark on an individual leads to, on that individual and on its neighbours, whatever the data.

use rustc_hash::FxHashSet;

use super::tables::Tables;
use crate::program::{HeadAtom, Link, Name, Predicate};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Mark {
    /// Every way to get the name matters.
    Needed(Name),
    /// Whatever the name can lead to matters.
    Given(Name),
    /// The data values matter, with all that constrains them or follows from them.
    Values,
    /// The individual may equal another one, so everything about it matters.
    MayMerge,
}

/// The closure of a mark.
#[derive(Debug, Default)]
pub(super) struct Consequences {
    /// The marks on the same individual, the first one included.
    pub(super) here: FxHashSet<Mark>,
    /// An edge that implies the link, as seen from the individual, matters, and puts the mark on its far end.
    pub(super) beyond: FxHashSet<(Link, Option<Mark>)>,
    /// Whether something may follow for an individual of which nothing is asserted.
    pub(super) is_unconditional: bool,
}

struct Closing<'a> {
    tables: &'a Tables<'a>,
    found: Consequences,
    open: Vec<Mark>,
}

impl Consequences {
    pub(super) fn of(tables: &Tables<'_>, mark: Mark) -> Self {
        let mut closing = Closing { tables, found: Self::default(), open: vec![mark] };
        while let Some(mark) = closing.open.pop() {
            if closing.found.here.insert(mark) {
                closing.follow(mark);
            }
        }
        closing.found
    }
}

impl Tables<'_> {
    /// The mark for a premise, unless it always holds.
    pub(super) fn needed(&self, name: Name) -> Option<Mark> {
        let is_idle = matches!(name, Name::THING | Name::LITERAL | Name::NOTHING) || self.program.is_probe_state(name);
        (!is_idle).then_some(Mark::Needed(name))
    }

    /// The mark for a conclusion, unless it leads nowhere that the goals do not lead back from.
    pub(super) fn given(&self, name: Name) -> Option<Mark> {
        let goes_on = self.clash_relevant.contains(&name) || self.program.is_probe_state(name);
        (goes_on && !matches!(name, Name::THING | Name::LITERAL | Name::NOTHING)).then_some(Mark::Given(name))
    }
}

impl Tables<'_> {
    /// The marks that cover every match of a DL-safe rule, if they are put on all individuals. `None` if a rule can
    /// depend on anything: by a difference, a merge or a contested edge, or by holding of any individual.
    pub(super) fn marks_of_rules(&self) -> Option<Vec<Mark>> {
        let rules = &self.program.safe_rules;
        let states = rules.routes.asked.iter().copied().chain(rules.routes.start);
        let mut marks: Vec<Mark> = states.map(Mark::Given).collect();
        marks.extend(rules.names.iter().filter_map(|&name| self.needed(name)));
        marks.extend((!rules.value_links.is_empty()).then_some(Mark::Values));
        for rule in &rules.rules {
            let is_unconditional = rule.premises().all(|premise| premise.0 == Predicate::Member(Name::THING));
            if is_unconditional || rule.differences().next().is_some() {
                return None;
            }
            match rule.head {
                HeadAtom::Member(_, name) => marks.extend(self.given(name)),
                HeadAtom::Edge(_, link, _) => {
                    marks.extend(self.marks_of_arrival(link)?);
                    marks.extend(self.marks_of_arrival(link.inverse())?);
                }
                HeadAtom::Value(_, link, _) => {
                    marks.push(Mark::Values);
                    marks.extend(self.program.links.of(link.inverse()).ranges.iter().filter_map(|&it| self.given(it)));
                }
                HeadAtom::Same(..) => return None,
                HeadAtom::Start(..) => {}
            }
        }
        Some(marks)
    }

    /// What a new edge can lead to at its far end. `None` if it can be counted, or clash with another edge.
    fn marks_of_arrival(&self, link: Link) -> Option<Vec<Mark>> {
        let links = &self.program.links;
        if links.of(link).has_disjoints || self.limits.iter().any(|limit| links.implies(link, limit.0)) {
            return None;
        }
        let sent = self.clash_relevant_along(link).flat_map(|(owner, filler)| [self.needed(owner), self.given(filler)]);
        Some(sent.chain(links.of(link).on_loop.iter().map(|&name| self.given(name))).flatten().collect())
    }
}

impl Closing<'_> {
    fn follow(&mut self, mark: Mark) {
        let tables = self.tables;
        match mark {
            Mark::Needed(name) => self.backwards(name),
            Mark::Given(name) => self.forwards(name),
            Mark::Values => {
                for name in tables.names() {
                    if tables.restricts_values(name) {
                        self.open.extend(tables.needed(name));
                    }
                    if tables.follows_from_values(name) {
                        self.give(name);
                    }
                }
                for &(owner, bound) in &tables.existentials {
                    if tables.is_data(bound.link) {
                        self.need(owner);
                    }
                }
                for link in tables.program.links.all().filter(|&link| tables.is_data(link) && !link.is_inverse()) {
                    let info = tables.program.links.of(link);
                    // Values of a property that no axiom constrains interact with nothing.
                    if info.has_disjoints || self.is_restricted(link) {
                        self.found.beyond.insert((link, None));
                        for &domain in &tables.program.links.of(link.inverse()).ranges {
                            self.give(domain);
                        }
                    }
                }
            }
            Mark::MayMerge => {
                self.open.extend(tables.names().flat_map(|name| [tables.needed(name), tables.given(name)]).flatten());
                self.open.push(Mark::Values);
            }
        }
    }

    fn is_restricted(&self, link: Link) -> bool {
        let program = self.tables.program;
        let is_above = |other: Link| program.links.implies(link, other);
        program.has_denials
            || program.meanings.iter().any(|meaning| {
                meaning.at_most.iter().any(|bound| is_above(bound.link))
                    || meaning.all.iter().any(|all| is_above(all.0) || is_above(all.0.inverse()))
            })
    }

    fn need(&mut self, name: Name) {
        self.found.is_unconditional |= name == Name::THING;
        self.open.extend(self.tables.needed(name));
    }

    fn give(&mut self, name: Name) {
        self.open.extend(self.tables.given(name));
    }

    fn backwards(&mut self, name: Name) {
        let tables = self.tables;
        let program = self.tables.program;
        let meaning = program.meaning(name);
        for rule in meaning.sources.iter().map(|&number| &program.rules[number as usize]) {
            self.found.is_unconditional |= rule.body[..] == [Name::INDIVIDUAL];
            for &premise in &rule.body {
                self.need(premise);
            }
            for &other in rule.head.iter().filter(|&&other| other != name) {
                self.give(other);
            }
        }
        for &(along, universal) in &meaning.pushed_by {
            let premise = if tables.is_data(along) { None } else { tables.needed(universal) };
            self.found.beyond.insert((along.inverse(), premise));
            for owner in tables.owners_along(along) {
                self.need(owner);
                self.open.extend(premise);
            }
        }
        for &(owner, bound) in &tables.existentials {
            if bound.filler == name {
                self.need(owner);
            }
        }
        let looping = program.links.all().filter(|&link| program.links.of(link).on_loop.contains(&name));
        self.found.beyond.extend(looping.map(|link| (link, None)));
        if tables.follows_from_values(name) {
            self.open.push(Mark::Values);
        }
    }

    fn forwards(&mut self, name: Name) {
        let tables = self.tables;
        let program = self.tables.program;
        let meaning = program.meaning(name);
        let matters = |name: &Name| tables.clash_relevant.contains(name) || program.is_probe_state(*name);
        for rule in meaning.triggers.iter().map(|&number| &program.rules[number as usize]) {
            // A marker is followed from where it starts, so a rule about it matters only once it has arrived.
            let awaits_marker = rule.body.iter().any(|&other| other != name && program.is_probe_state(other));
            if rule.head.iter().any(matters) && !awaits_marker {
                for &other in rule.body.iter().filter(|&&other| other != name) {
                    self.need(other);
                }
                for &head in &rule.head {
                    self.give(head);
                }
            }
        }
        for &(along, filler) in meaning.all.iter().filter(|all| matters(&all.1) && !tables.is_data(all.0)) {
            self.found.beyond.insert((along, tables.given(filler)));
            for owner in tables.owners_along(along) {
                self.need(owner);
                self.give(filler);
            }
        }
        for bound in &meaning.at_least {
            self.give(bound.filler);
            for (universal, filler) in
                tables.clash_relevant_along(bound.link).chain(tables.clash_relevant_along(bound.link.inverse()))
            {
                self.open.extend(tables.needed(universal));
                self.give(filler);
            }
        }
        if tables.restricts_values(name) {
            self.open.push(Mark::Values);
        }
        if tables.makes_contested_edge(name) {
            self.open.push(Mark::MayMerge);
        }
    }
}
