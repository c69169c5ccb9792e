//! Carries marks along the edges that are known, and notes what has to be known for that.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::marks::{Consequences, Mark};
use super::tables::Tables;
use super::wanted::{Lookup, Relevant, Unbounded, WantedTriples};
use crate::abox::Abox;
use crate::facts::{Graph, Id};
use crate::interrupt::{Interrupt, Interrupted};
use crate::program::{Fact, Link, Name};

/// An individual, or all of them.
type Place = Option<Id>;

pub(super) struct Walk<'a> {
    tables: &'a Tables<'a>,
    abox: Abox<'a>,
    consequences: FxHashMap<Mark, Rc<Consequences>>,
    marked: FxHashSet<(Place, Option<Mark>)>,
    /// No mark stands for the question whether the individual may equal another.
    open: Vec<(Place, Option<Mark>)>,
    /// The markers under way. Each passes between individuals that may merge.
    markers: FxHashSet<Mark>,
    mergeable: Vec<Id>,
    wanted: WantedTriples<'a>,
}

impl<'a> Walk<'a> {
    pub(super) fn new(tables: &'a Tables<'a>, stored: &'a Graph, added: &'a Graph) -> Self {
        let abox = Abox { added, ..Abox::new(tables.program, stored) };
        Self {
            tables,
            abox,
            consequences: FxHashMap::default(),
            marked: FxHashSet::default(),
            open: Vec::new(),
            markers: FxHashSet::default(),
            mergeable: Vec::new(),
            wanted: WantedTriples::new(abox),
        }
    }

    pub(super) fn look_up(&mut self, lookup @ [subject, predicate, object]: Lookup) {
        let program = self.abox.program;
        let is_literal = |id: Id| program.lexicon.is_literal(id);
        if subject.is_some_and(is_literal) {
            return;
        }
        let far_end = object.filter(|&object| predicate != Some(Id::TYPE) && !is_literal(object));
        // A literal may be stored in another spelling.
        self.wanted.want([subject, predicate, object.filter(|&object| !is_literal(object))]);
        self.mark(subject.or(far_end), None);
        match (predicate, subject.or(far_end)) {
            (Some(Id::TYPE), _) => self.look_up_type(subject, object),
            (Some(Id::DIFFERENT_FROM), _) if subject.and(object).is_some() => {
                for end in [subject, far_end].into_iter().flatten() {
                    self.mark(Some(end), Some(Mark::MayMerge));
                }
            }
            (None | Some(Id::SAME_AS | Id::TOP_DATA_PROPERTY), None)
            | (Some(Id::DIFFERENT_FROM | Id::TOP_OBJECT_PROPERTY), _) => self.wanted.give_up(Unbounded::AllIndividuals),
            (Some(Id::SAME_AS | Id::TOP_DATA_PROPERTY), individual) => self.wanted.want([None, None, individual]),
            (Some(property), _) => self.look_up_property(lookup, property),
            (None, _) => {
                if subject.is_some() || object.is_some_and(|class| program.classes.get(class).is_some()) {
                    self.look_up_type(subject, object);
                }
                let properties = program.links.all().filter_map(|link| program.links.of(link).property);
                for property in properties {
                    self.look_up_property(lookup, property);
                }
            }
        }
    }

    fn look_up_type(&mut self, subject: Place, class: Option<Id>) {
        let tables = self.tables;
        let program = self.abox.program;
        match (subject, class.map(|class| program.classes.get(class))) {
            (None, None | Some(Some(Name::THING))) => self.wanted.give_up(Unbounded::AllIndividuals),
            (_, Some(Some(Name::THING))) => self.wanted.want([None, None, subject]),
            (_, Some(name)) => self.mark(subject, name.and_then(|name| tables.needed(program.asked(name)))),
            (_, None) => {
                let classes = tables.names().filter(|&name| program.meaning(name).class.is_some());
                for name in classes {
                    self.mark(subject, tables.needed(name));
                }
            }
        }
    }

    fn look_up_property(&mut self, [subject, _, object]: Lookup, property: Id) {
        let program = self.abox.program;
        let links = program.properties.get(property);
        let is_value = object.map(|id| program.lexicon.is_literal(id));
        if is_value != Some(true)
            && let Some(link) = links.object
        {
            let (start, link) = if subject.is_some() { (subject, link) } else { (object, link.inverse()) };
            self.mark(start, program.links.of(link).probe.map(Mark::Given));
        }
        if is_value != Some(false)
            && let Some(link) = links.data
        {
            self.wanted.want_edges(subject, link);
            self.mark(subject, Some(Mark::Values));
        }
    }

    pub(super) fn insert(&mut self, fact: Fact) {
        let tables = self.tables;
        let program = self.abox.program;
        for individual in program.individuals(fact) {
            self.mark(Some(individual), None);
        }
        match fact {
            Fact::Member(individual, name) | Fact::Lacks(individual, name) => {
                self.mark(Some(individual), tables.given(name));
                // A longer assertion may also hold already, which takes a refutation of its opposite to see.
                if program.meaning(program.asked(name)).class.is_none() && name != Name::THING {
                    self.mark(Some(individual), Some(Mark::MayMerge));
                }
            }
            Fact::Edge(link, from, to) => {
                for (link, from, to) in [(link, from, to), (link.inverse(), to, from)] {
                    for (universal, filler) in tables.clash_relevant_along(link) {
                        self.mark(Some(from), tables.needed(universal));
                        self.mark(Some(to), tables.given(filler));
                    }
                }
                let info = program.links.of(link);
                if from == to {
                    for &name in &info.on_loop {
                        self.mark(Some(from), tables.given(name));
                    }
                }
                self.mark(Some(from), info.has_disjoints.then_some(Mark::MayMerge));
            }
            Fact::Value(link, individual, _) => {
                self.mark(Some(individual), Some(Mark::Values));
                let domains = &program.links.of(link.inverse()).ranges;
                for &domain in domains {
                    self.mark(Some(individual), tables.given(domain));
                }
            }
            Fact::Resume(_) => {}
            Fact::Same(..) | Fact::Different(..) | Fact::AllDifferent(_) => {
                for individual in program.individuals(fact) {
                    self.mark(Some(individual), Some(Mark::MayMerge));
                }
            }
        }
    }

    pub(super) fn finish(mut self, interrupt: &Interrupt) -> Result<Relevant, Interrupted> {
        while self.wanted.is_bounded()
            && let Some((place, mark)) = self.open.pop()
        {
            interrupt.check()?;
            match mark {
                Some(mark) => self.follow(place, mark),
                None => {
                    self.seek_equals(place);
                    self.seek_premises(place);
                }
            }
        }
        Ok(self.wanted.finish())
    }

    fn mark(&mut self, place: Place, mark: Option<Mark>) {
        for mark in [None, mark] {
            if self.marked.insert((place, mark)) {
                self.open.push((place, mark));
            }
        }
    }

    fn follow(&mut self, place: Place, mark: Mark) {
        let tables = self.tables;
        let program = self.abox.program;
        let found = Rc::clone(self.consequences.entry(mark).or_insert_with(|| Consequences::of(tables, mark).into()));
        if found.is_unconditional || found.here.contains(&Mark::MayMerge) {
            match place {
                Some(_) => self.wanted.want([None, None, place]),
                None => self.wanted.give_up(Unbounded::AllIndividuals),
            }
        }
        for &mark in &found.here {
            match (mark, place) {
                (Mark::Needed(name), None) => {
                    if let Some(class) = program.meaning(name).class {
                        self.wanted.want([None, Some(Id::TYPE), Some(class)]);
                    }
                }
                (Mark::Given(name), _) if program.is_probe_state(name) && self.markers.insert(mark) => {
                    for mergeable in self.mergeable.clone() {
                        self.mark(Some(mergeable), Some(mark));
                    }
                }
                _ => {}
            }
        }
        match place {
            Some(individual) if mark == Mark::MayMerge => self.follow_merge(individual),
            _ if found.here.contains(&Mark::MayMerge) => self.mark(place, Some(Mark::MayMerge)),
            _ => {}
        }
        let mut edges = FxHashMap::<Link, FxHashSet<Id>>::default();
        for &(along, beyond) in &found.beyond {
            let ends = edges.entry(along).or_insert_with(|| {
                self.wanted.want_edges(place, along);
                place.map(|individual| self.wanted.neighbours(individual, along)).unwrap_or_default()
            });
            if beyond.is_some() {
                let ends = ends.iter().map(|&end| Some(end)).chain(place.is_none().then_some(None));
                for end in ends {
                    self.mark(end, beyond);
                }
            }
        }
    }

    fn follow_merge(&mut self, individual: Id) {
        let tables = self.tables;
        let abox = self.abox;
        self.mergeable.push(individual);
        for (triple, _) in abox.about(individual) {
            self.wanted.use_triple(triple);
        }
        for marker in self.markers.clone() {
            self.mark(Some(individual), Some(marker));
        }
        // Its equals bring their neighbours, so any bound may be exceeded.
        for &(link, _) in &tables.limits {
            for end in self.wanted.neighbours(individual, link) {
                self.mark(Some(end), Some(Mark::MayMerge));
            }
        }
    }

    /// A rule that concludes something of an individual matches only among those that its properties connect it to.
    fn seek_premises(&mut self, place: Place) {
        let rules = &self.abox.program.safe_rules;
        if rules.is_empty() {
            return;
        }
        let Some(individual) = place else { return self.seek_all_premises() };
        self.mark(place, Some(Mark::MayMerge));
        let abox = self.abox;
        for (_, link, neighbour) in abox.edges(individual) {
            if rules.routes.crosses(&abox.program.links, link) {
                self.mark(Some(neighbour), None);
            }
        }
    }

    fn seek_all_premises(&mut self) {
        let Some(marks) = self.tables.marks_of_rules() else { return self.wanted.give_up(Unbounded::Rules) };
        for mark in marks {
            self.mark(None, Some(mark));
        }
        for &link in &self.abox.program.safe_rules.value_links {
            self.wanted.want_edges(None, link);
        }
    }

    /// Without nominals and keys, equality comes from `owl:sameAs`, or from a neighbour with too many neighbours.
    fn seek_equals(&mut self, place: Place) {
        let tables = self.tables;
        let abox = self.abox;
        self.wanted.want([place, Some(Id::SAME_AS), None]);
        self.wanted.want([None, Some(Id::SAME_AS), place]);
        for &(link, _) in &tables.limits {
            self.wanted.want_edges(place, link);
            self.wanted.want_edges(place, link.inverse());
        }
        let Some(individual) = place else {
            let is_counted = |link: Link| tables.limits.iter().any(|limit| abox.program.links.implies(link, limit.0));
            let may_merge = |fact: &Fact| match *fact {
                Fact::Edge(link, ..) => is_counted(link) || is_counted(link.inverse()),
                _ => matches!(fact, Fact::Same(..)),
            };
            let ends = abox.all().map(|(_, fact)| fact).filter(may_merge).flat_map(|it| abox.program.individuals(it));
            for end in ends {
                self.mark(Some(end), None);
            }
            return;
        };
        let mut merging: Vec<Id> = abox.aliases(individual).map(|(_, alias)| alias).collect();
        for &(link, room) in &tables.limits {
            let counted = self.wanted.neighbours(individual, link);
            if counted.len() > room {
                merging.extend(counted);
            }
            for owner in self.wanted.neighbours(individual, link.inverse()) {
                self.mark(Some(owner), None);
            }
        }
        if !merging.is_empty() {
            merging.push(individual);
        }
        for mergeable in merging {
            self.mark(Some(mergeable), Some(Mark::MayMerge));
        }
    }
}
