//! What is entailed of named classes and properties themselves.

use super::goal::Goal;
use super::{Answer, Scope};
use crate::Id;
use crate::program::{Fact, Link, Name, fresh_id};
use crate::tableau::UNNUMBERED;

const X: Id = fresh_id(2);
const Y: Id = fresh_id(4);

impl Scope<'_> {
    /// The named classes that contain a class, itself and `owl:Thing` included.
    pub fn super_classes(&mut self, class: Id) -> Answer<Vec<Id>> {
        let (program, interrupt) = (self.abox.program, self.interrupt);
        let Some(name) = program.classes.get(class) else { return Ok(Vec::new()) };
        self.tableau(program.class_names())?;
        if self.refutes(&[Fact::Member(X, name)])? {
            return Ok(program.classes.iter().map(|(class, _)| class).collect());
        }
        let tableau = self.tableau([])?;
        let is_class = |&name: &Name| program.meaning(name).class.is_some();
        let candidates = tableau.names_of(X).filter(is_class).map(|name| (X, name)).collect();
        let certain = tableau.certain(&[(UNNUMBERED, Fact::Member(X, name))], candidates, interrupt)?;
        Ok(certain.into_iter().filter_map(|(_, name)| program.meaning(name).class).chain([Id::THING]).collect())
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
