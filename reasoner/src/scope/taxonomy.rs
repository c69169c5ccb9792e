//! What is entailed of named classes and properties themselves.

use super::goal::Goal;
use super::state::{Answer, Scope};
use crate::facts::Id;
use crate::program::{Fact, Link, Name, fresh_id};
use crate::rules::{Layer, locked};
use crate::saturation::{Mode, Policy};
use crate::sets::sorted;
use crate::tableau::UNNUMBERED;

const X: Id = fresh_id(2);
const Y: Id = fresh_id(4);

/// What the saturation tells of a class.
enum Subsumers {
    Unsatisfiable,
    /// The names of its superclasses, and of those that only the tableau can decide.
    Satisfiable {
        certain: Vec<Name>,
        doubtful: Vec<Name>,
    },
    Unknown,
}

impl Scope<'_> {
    /// The named classes that contain a class, itself and `owl:Thing` included.
    pub fn super_classes(&mut self, class: Id) -> Answer<Vec<Id>> {
        let program = self.abox.program;
        let Some(name) = program.classes.get(class) else { return Ok(Vec::new()) };
        let supers = match self.subsumers(name, true)? {
            Subsumers::Unsatisfiable => None,
            Subsumers::Satisfiable { certain, doubtful } if doubtful.is_empty() => Some(certain),
            Subsumers::Satisfiable { certain, doubtful } => {
                self.subsumers_in_model(name, Some(doubtful))?.map(|settled| [certain, settled].concat())
            }
            Subsumers::Unknown => self.subsumers_in_model(name, None)?,
        };
        Ok(match supers {
            Some(names) => {
                names.into_iter().filter_map(|name| program.meaning(name).class).chain([Id::THING]).collect()
            }
            None => program.classes.iter().map(|(class, _)| class).collect(),
        })
    }

    /// Whether a named class can have a member.
    pub fn is_satisfiable(&mut self, class: Id) -> Answer<bool> {
        let Some(name) = self.abox.program.classes.get(class) else { return Ok(true) };
        Ok(match self.subsumers(name, false)? {
            Subsumers::Unsatisfiable => false,
            Subsumers::Satisfiable { .. } => true,
            Subsumers::Unknown => self.inhabited.contains(&name) || self.has_member_in_some_model(name)?,
        })
    }

    /// The model that shows it has members of many other classes too, which then need no test.
    fn has_member_in_some_model(&mut self, name: Name) -> Answer<bool> {
        if self.refutes(&[Fact::Member(X, name)])? {
            return Ok(false);
        }
        let is_first = self.inhabited.is_empty();
        let tableau = self.tableau([])?;
        let members = if is_first { tableau.individuals().collect() } else { vec![X] };
        let names: Vec<Name> = members.into_iter().flat_map(|member| tableau.names_of(member)).collect();
        self.inhabited.extend(names);
        Ok(true)
    }

    /// Two disjoint names that a class itself lies below, and how many names it lies below in all.
    pub(crate) fn own_clash(&self, class: Id) -> Answer<Option<([Name; 2], usize)>> {
        let program = self.abox.program;
        let Some(name) = program.classes.get(class) else { return Ok(None) };
        let saturation = &mut *locked(&self.reasoner.saturation);
        let firm = saturation.of_names(&[name], self.interrupt)?;
        let context = saturation.context(firm);
        let pairs = context.names().flat_map(|one| program.meaning(one).rivals.iter().map(move |&other| [one, other]));
        Ok(pairs.filter(|pair| context.has(pair[1])).min().map(|pair| (pair, context.len())))
    }

    /// The firm context gives a lower bound, and each completion that is a model an upper one.
    fn subsumers(&self, name: Name, wants_names: bool) -> Answer<Subsumers> {
        let program = self.abox.program;
        if program.uses_top_property {
            return Ok(Subsumers::Unknown);
        }
        self.interrupt.check()?;
        let saturation = &mut *locked(&self.reasoner.saturation);
        let mut firm = saturation.of_names(&[name], self.interrupt)?;
        // Some defined classes are recognised only at the element that a question is about.
        if wants_names && !program.meaning(Name::INDIVIDUAL).triggers.is_empty() {
            firm = saturation.extended(firm, &[Name::INDIVIDUAL], self.interrupt)?;
        }
        if saturation.context(firm).is_clashing {
            return Ok(Subsumers::Unsatisfiable);
        }
        // With no bound, nothing tells whether a completion fits what is known of a nominal.
        if self.layer.is_none() && saturation.context(firm).traits.reaches_nominal {
            return Ok(Subsumers::Unknown);
        }
        let nominals = self.layer.as_ref().map_or(0, Layer::nominals);
        let mut doubtful: Option<Vec<Name>> = None;
        for policy in [Policy::Cheapest, Policy::RunnerUp] {
            let id = saturation.completed(firm, Mode { policy, nominals }, self.interrupt)?;
            let model = saturation.context(id);
            let fits_nominals =
                !model.traits.reaches_nominal || self.layer.as_ref().is_some_and(|layer| layer.accepts(saturation, id));
            if model.is_clashing || model.traits.is_incomplete || !fits_nominals {
                continue;
            }
            let chosen = doubtful.get_or_insert_with(|| {
                let is_chosen = |&name: &Name| !saturation.context(firm).has(name) && program.is_class(name);
                if id == firm || !wants_names { Vec::new() } else { sorted(model.names().filter(is_chosen)) }
            });
            chosen.retain(|&name| model.has(name));
            if chosen.is_empty() {
                break;
            }
        }
        let Some(doubtful) = doubtful else { return Ok(Subsumers::Unknown) };
        let certain = saturation.context(firm).names().filter(|&name| program.is_class(name)).collect();
        Ok(Subsumers::Satisfiable { certain, doubtful })
    }

    /// The superclasses among some candidates, or among all classes. `None` if the class is unsatisfiable.
    fn subsumers_in_model(&mut self, name: Name, candidates: Option<Vec<Name>>) -> Answer<Option<Vec<Name>>> {
        let program = self.abox.program;
        let interrupt = self.interrupt;
        self.tableau(program.class_names())?;
        if self.refutes(&[Fact::Member(X, name)])? {
            return Ok(None);
        }
        let tableau = self.tableau([])?;
        let candidates =
            candidates.unwrap_or_else(|| tableau.names_of(X).filter(|&name| program.is_class(name)).collect());
        let candidates = candidates.into_iter().map(|candidate| (X, candidate)).collect();
        let certain = tableau.certain(&[(UNNUMBERED, Fact::Member(X, name))], candidates, interrupt)?;
        Ok(Some(certain.into_iter().map(|(_, name)| name).collect()))
    }

    /// The properties of the same kind that contain a property, itself and the top one included.
    pub fn super_properties(&mut self, property: Id) -> Answer<Vec<Id>> {
        let program = self.abox.program;
        let own = program.properties.get(property);
        let mut supers = Vec::from_iter(own.object.map(|_| Id::TOP_OBJECT_PROPERTY));
        supers.extend(own.data.map(|_| Id::TOP_DATA_PROPERTY));
        for (other, links) in program.properties.iter() {
            let as_object = |(sub, sup): (Link, Link)| (Fact::Edge(sub, X, Y), Goal::Reach(X, Some(sup), Y));
            let as_data = |(sub, sup): (Link, Link)| (Fact::Value(sub, X, Y), Goal::Value(sup, X, Y));
            for (given, goal) in
                own.object.zip(links.object).map(as_object).into_iter().chain(own.data.zip(links.data).map(as_data))
            {
                if !supers.contains(&other) && self.refutes(&[&[given], &goal.denial(program)[..]].concat())? {
                    supers.push(other);
                }
            }
        }
        Ok(supers)
    }
}
