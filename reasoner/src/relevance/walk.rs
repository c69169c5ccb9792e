//! Carries marks along the edges that are known, and notes what has to be known for that.

use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::marks::{Consequences, Mark};
use super::tables::Tables;
use super::{Lookup, Relevant, Unbounded};
use crate::abox::Abox;
use crate::program::{Fact, Link, Name};
use crate::{Graph, Id, Interrupt, Interrupted, Triple};

/// An individual, or all of them.
type Place = Option<Id>;

pub(super) struct Walk<'a> {
    tables: &'a Tables<'a>,
    abox: Abox<'a>,
    consequences: FxHashMap<Mark, Rc<Consequences>>,
    marked: FxHashSet<(Place, Option<Mark>)>,
    /// No mark stands for the question whether the individual may equal another.
    open: Vec<(Place, Option<Mark>)>,
    /// The markers under way. Each passes between melted individuals.
    markers: FxHashSet<Mark>,
    melted: Vec<Id>,
    wanted: BTreeSet<Lookup>,
    unbounded: Option<Unbounded>,
}

impl<'a> Walk<'a> {
    pub(super) fn new(tables: &'a Tables<'a>, stored: &'a Graph, added: &'a Graph) -> Self {
        let abox = Abox { program: tables.program, stored, added };
        let (consequences, marked, open, markers, melted, wanted) = Default::default();
        Self { tables, abox, consequences, marked, open, markers, melted, wanted, unbounded: None }
    }

    pub(super) fn look_up(&mut self, lookup @ [subject, predicate, object]: Lookup) {
        let program = self.abox.program;
        let is_literal = |id: Id| program.lexicon.is_literal(id);
        if subject.is_some_and(is_literal) {
            return;
        }
        let far_end = object.filter(|&object| predicate != Some(Id::TYPE) && !is_literal(object));
        // A literal may be stored in another spelling.
        self.want([subject, predicate, object.filter(|&object| !is_literal(object))]);
        self.mark(subject.or(far_end), None);
        match (predicate, subject.or(far_end)) {
            (Some(Id::TYPE), _) => self.look_up_type(subject, object),
            (Some(Id::DIFFERENT_FROM), _) if subject.and(object).is_some() => {
                [subject, far_end].into_iter().flatten().for_each(|end| self.mark(Some(end), Some(Mark::Melted)));
            }
            (None | Some(Id::SAME_AS | Id::TOP_DATA_PROPERTY), None)
            | (Some(Id::DIFFERENT_FROM | Id::TOP_OBJECT_PROPERTY), _) => self.give_up(Unbounded::AllIndividuals),
            (Some(Id::SAME_AS | Id::TOP_DATA_PROPERTY), individual) => self.want([None, None, individual]),
            (Some(property), _) => self.look_up_property(lookup, property),
            (None, _) => {
                if subject.is_some() || object.is_some_and(|class| program.classes.get(class).is_some()) {
                    self.look_up_type(subject, object);
                }
                let properties = program.links.all().filter_map(|link| program.links.of(link).property);
                properties.for_each(|property| self.look_up_property(lookup, property));
            }
        }
    }

    fn look_up_type(&mut self, subject: Place, class: Option<Id>) {
        let (tables, program) = (self.tables, self.abox.program);
        match (subject, class.map(|class| program.classes.get(class))) {
            (None, None | Some(Some(Name::THING))) => self.give_up(Unbounded::AllIndividuals),
            (_, Some(Some(Name::THING))) => self.want([None, None, subject]),
            (_, Some(name)) => self.mark(subject, name.and_then(|name| tables.needed(program.asked(name)))),
            (_, None) => {
                let classes = tables.names().filter(|&name| program.meaning(name).class.is_some());
                classes.for_each(|name| self.mark(subject, tables.needed(name)));
            }
        }
    }

    fn look_up_property(&mut self, [subject, _, object]: Lookup, property: Id) {
        let program = self.abox.program;
        let (links, is_value) = (program.properties.get(property), object.map(|id| program.lexicon.is_literal(id)));
        if let Some(link) = links.object.filter(|_| is_value != Some(true)) {
            let (start, link) = if subject.is_some() { (subject, link) } else { (object, link.inverse()) };
            self.mark(start, program.links.of(link).probe.map(Mark::Given));
        }
        if let Some(link) = links.data.filter(|_| is_value != Some(false)) {
            self.want_edges(subject, link);
            self.mark(subject, Some(Mark::Values));
        }
    }

    pub(super) fn insert(&mut self, fact: Fact) {
        let (tables, program) = (self.tables, self.abox.program);
        program.individuals(fact).for_each(|individual| self.mark(Some(individual), None));
        match fact {
            Fact::Member(individual, name) | Fact::Lacks(individual, name) => {
                self.mark(Some(individual), tables.given(name));
                // A longer assertion may also hold already, which takes a refutation of its opposite to see.
                if program.meaning(program.asked(name)).class.is_none() && name != Name::THING {
                    self.mark(Some(individual), Some(Mark::Melted));
                }
            }
            Fact::Edge(link, from, to) => {
                for (link, from, to) in [(link, from, to), (link.inverse(), to, from)] {
                    for (sender, filler) in tables.dangers_along(link) {
                        self.mark(Some(from), tables.needed(sender));
                        self.mark(Some(to), tables.given(filler));
                    }
                }
                let info = program.links.of(link);
                info.on_loop.iter().filter(|_| from == to).for_each(|&name| self.mark(Some(from), tables.given(name)));
                self.mark(Some(from), info.has_disjoints.then_some(Mark::Melted));
            }
            Fact::Value(link, individual, _) => {
                self.mark(Some(individual), Some(Mark::Values));
                let domains = &program.links.of(link.inverse()).ranges;
                domains.iter().for_each(|&domain| self.mark(Some(individual), tables.given(domain)));
            }
            Fact::Resume(_) => {}
            Fact::Same(..) | Fact::Different(..) | Fact::AllDifferent(_) => {
                program.individuals(fact).for_each(|individual| self.mark(Some(individual), Some(Mark::Melted)));
            }
        }
    }

    pub(super) fn finish(mut self, interrupt: &Interrupt) -> Result<Relevant, Interrupted> {
        while let Some((place, mark)) = self.open.pop().filter(|_| self.unbounded.is_none()) {
            interrupt.check()?;
            match mark {
                Some(mark) => self.follow(place, mark),
                None => self.seek_equals(place),
            }
        }
        Ok(self.unbounded.map_or(Relevant::Matching(self.wanted), Relevant::Everything))
    }

    fn give_up(&mut self, reason: Unbounded) {
        self.unbounded.get_or_insert(reason);
    }

    fn mark(&mut self, place: Place, mark: Option<Mark>) {
        for mark in [None, mark] {
            if self.marked.insert((place, mark)) {
                self.open.push((place, mark));
            }
        }
    }

    /// Of an individual, all triples that have it as their subject are asked for at once.
    fn want(&mut self, lookup @ [subject, predicate, object]: Lookup) {
        let is_new = self.wanted.insert(if subject.is_some() { [subject, None, None] } else { lookup });
        if is_new && subject.is_none() {
            self.abox.stored.matching(None, predicate, object).for_each(|triple| self.use_triple(triple));
        }
    }

    fn use_triple(&mut self, triple: Triple) {
        let program = self.abox.program;
        let is_blank = |id: Id| !program.lexicon.is_literal(id) && program.lexicon.iri(id).is_none();
        let is_simple = || !program.complex.contains_key(&triple) && program.read(triple).is_some();
        if (is_blank(triple.subject) || is_blank(triple.object)) && is_simple() && self.abox.stored.contains(triple) {
            self.give_up(Unbounded::Blank(triple));
        }
    }

    fn want_edges(&mut self, place: Place, along: Link) {
        let links = &self.abox.program.links;
        for link in links.all().filter(|&link| links.implies(link, along)) {
            if let property @ Some(_) = links.of(link).property {
                self.want(if link.is_inverse() { [None, property, place] } else { [place, property, None] });
            }
        }
    }

    /// The far ends of the edges that imply the link.
    fn neighbours(&mut self, individual: Id, along: Link) -> FxHashSet<Id> {
        let (abox, links) = (self.abox, &self.abox.program.links);
        let edges = abox.edges(individual).filter(|edge| links.implies(edge.1, along));
        edges.inspect(|edge| self.use_triple(edge.0)).map(|(.., to)| to).collect()
    }

    fn follow(&mut self, place: Place, mark: Mark) {
        let (tables, program) = (self.tables, self.abox.program);
        let found = Rc::clone(self.consequences.entry(mark).or_insert_with(|| Consequences::of(tables, mark).into()));
        if found.is_unconditional || found.here.contains(&Mark::Melted) {
            match place {
                Some(_) => self.want([None, None, place]),
                None => self.give_up(Unbounded::AllIndividuals),
            }
        }
        for &mark in &found.here {
            match (mark, place) {
                (Mark::Needed(name), None) => {
                    let class = program.meaning(name).class;
                    class.into_iter().for_each(|class| self.want([None, Some(Id::TYPE), Some(class)]));
                }
                (Mark::Given(name), _) if program.is_probe_state(name) && self.markers.insert(mark) => {
                    self.melted.clone().into_iter().for_each(|melted| self.mark(Some(melted), Some(mark)));
                }
                _ => {}
            }
        }
        match place {
            Some(individual) if mark == Mark::Melted => self.melt(individual),
            _ if found.here.contains(&Mark::Melted) => self.mark(place, Some(Mark::Melted)),
            _ => {}
        }
        let mut edges = FxHashMap::<Link, FxHashSet<Id>>::default();
        for &(along, beyond) in &found.beyond {
            let ends = edges.entry(along).or_insert_with(|| {
                self.want_edges(place, along);
                place.map(|individual| self.neighbours(individual, along)).unwrap_or_default()
            });
            if beyond.is_some() {
                let ends = ends.iter().map(|&end| Some(end)).chain(place.is_none().then_some(None));
                ends.for_each(|end| self.mark(end, beyond));
            }
        }
    }

    fn melt(&mut self, individual: Id) {
        let (tables, abox) = (self.tables, self.abox);
        self.melted.push(individual);
        abox.about(individual).for_each(|(triple, _)| self.use_triple(triple));
        self.markers.clone().into_iter().for_each(|marker| self.mark(Some(individual), Some(marker)));
        // Its equals bring their neighbours, so any bound may be exceeded.
        for &(link, _) in &tables.limits {
            self.neighbours(individual, link).into_iter().for_each(|end| self.mark(Some(end), Some(Mark::Melted)));
        }
    }

    /// Without nominals and keys, equality comes from `owl:sameAs`, or from a neighbour with too many neighbours.
    fn seek_equals(&mut self, place: Place) {
        let (tables, abox) = (self.tables, self.abox);
        self.want([place, Some(Id::SAME_AS), None]);
        self.want([None, Some(Id::SAME_AS), place]);
        for &(link, _) in &tables.limits {
            self.want_edges(place, link);
            self.want_edges(place, link.inverse());
        }
        let Some(individual) = place else {
            let is_counted = |link: Link| tables.limits.iter().any(|limit| abox.program.links.implies(link, limit.0));
            let may_merge = |fact: &Fact| match *fact {
                Fact::Edge(link, ..) => is_counted(link) || is_counted(link.inverse()),
                _ => matches!(fact, Fact::Same(..)),
            };
            let ends = abox.all().map(|(_, fact)| fact).filter(may_merge).flat_map(|it| abox.program.individuals(it));
            return ends.for_each(|end| self.mark(Some(end), None));
        };
        let mut melting: Vec<Id> = abox.aliases(individual).map(|(_, alias)| alias).collect();
        for &(link, room) in &tables.limits {
            let counted = self.neighbours(individual, link);
            melting.extend(counted.iter().filter(|_| counted.len() > room));
            self.neighbours(individual, link.inverse()).into_iter().for_each(|owner| self.mark(Some(owner), None));
        }
        melting.extend((!melting.is_empty()).then_some(individual));
        melting.into_iter().for_each(|melted| self.mark(Some(melted), Some(Mark::Melted)));
    }
}
