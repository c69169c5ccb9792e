//! The causes and effects of template triples.

use super::build::{Builder, End, Side};
use super::source::{Atom, Condition};
use super::text::Lines;
use super::writer::{TYPE, Term};
use crate::rdfs::relation::Relation;
use crate::rdfs::schema::Closed;
use crate::store::Id;

/// One way in which an inserted triple gives a node classes: those to the right of `key`.
pub(super) struct Typing<'a> {
    pub(super) node: &'a Term,
    pub(super) when: Vec<Condition>,
    /// The class or the property of the triple.
    pub(super) key: &'a Term,
    pub(super) classes: &'a Relation,
    /// The end of the property that the node is at; `None` if the key is a class.
    pub(super) end: Option<End>,
}

pub(super) fn typings<'a>(closed: &'a Closed, atom: &'a Atom) -> impl Iterator<Item = Typing<'a>> {
    let [subject, predicate, object] = &atom.triple;
    let by_class =
        atom.when_typing().map(|when| Typing { node: subject, when, key: object, classes: &closed.classes, end: None });
    let by_property = [(subject, &closed.domains, End::Subject), (object, &closed.ranges, End::Object)]
        .map(|(node, classes, end)| Typing { node, when: atom.when.clone(), key: predicate, classes, end: Some(end) });
    by_class.into_iter().chain(by_property).filter(|typing| !matches!(typing.key, Term::Blank(_)))
}

fn flipped(pairs: Vec<(Id, Id)>) -> Vec<(Id, Id)> {
    pairs.into_iter().map(|(left, right)| (right, left)).collect()
}

impl Builder<'_> {
    /// The terms that `pairs` has to the left of `known`. A constant needs no branch, however many they are.
    fn related(
        &mut self,
        known: &Term,
        when: &[Condition],
        pairs: Vec<(Id, Id)>,
        stem: &'static str,
    ) -> Vec<(Term, Lines)> {
        if known.id().is_some() || pairs.is_empty() {
            return pairs.into_iter().map(|(found, _)| (Term::Constant(found), Lines::new())).collect();
        }
        let key = self.key(known, when);
        self.writer.lookup(&key, pairs, stem)
    }

    /// Adds the triple, and the same triple with each property that `pairs` has to the left of its own.
    fn add_with_properties(&mut self, side: Side, atom: &Atom, pairs: Vec<(Id, Id)>) {
        let [subject, predicate, object] = &atom.triple;
        self.add(side, atom.triple.each_ref(), &[]);
        for (property, branch) in self.related(predicate, &atom.when, pairs, "property") {
            self.add_for(side, [subject, &property, object], branch, &atom.when);
        }
    }

    pub(super) fn insert_with_effects(&mut self, atom: &Atom) {
        let closed = &self.writer.schema.closed;
        self.add_with_properties(Side::Insert, atom, flipped(closed.properties.matching(atom.triple[1].id(), None)));
        for Typing { node, when, key, classes, .. } in typings(closed, atom) {
            for (class, branch) in self.related(key, &when, flipped(classes.matching(key.id(), None)), "class") {
                self.add_for(Side::Insert, [node, &TYPE, &class], branch, &when);
            }
        }
    }

    pub(super) fn delete_with_causes(&mut self, atom: &Atom) {
        let closed = &self.writer.schema.closed;
        let [subject, predicate, object] = &atom.triple;
        self.add_with_properties(Side::Delete, atom, closed.properties.matching(None, predicate.id()));
        let Some(when) = atom.when_typing() else { return };
        if let Some(class) = object.id() {
            return self.delete_memberships(subject, &when, &[class]);
        }
        let causes = [&closed.classes, &closed.domains, &closed.ranges].map(|relation| relation.matching(None, None));
        if causes.iter().any(|pairs| !pairs.is_empty()) {
            let class = self.key(object, &when);
            self.delete_looked_up(subject, &class, &[], causes);
        }
    }

    /// Deletes all that puts `node` in one of the classes.
    pub(super) fn delete_memberships(&mut self, node: &Term, when: &[Condition], classes: &[Id]) {
        let closed = &self.writer.schema.closed;
        for sub in classes.iter().flat_map(|&class| closed.classes.with_left_of(class)) {
            self.add(Side::Delete, [node, &TYPE, &Term::Constant(sub)], when);
        }
        for (end, relation) in [(End::Subject, &closed.domains), (End::Object, &closed.ranges)] {
            let mut properties: Vec<Id> = classes.iter().flat_map(|&class| relation.left_of(class)).copied().collect();
            properties.sort_unstable();
            properties.dedup();
            self.detach(node, when, end, properties);
        }
    }

    /// The same for a class in a variable, which `lookup` may bind. `causes` pairs the subclasses,
    /// the properties by domain and the properties by range with the classes that it can take.
    pub(super) fn delete_looked_up(
        &mut self,
        node: &Term,
        class: &Term,
        lookup: &[String],
        causes: [Vec<(Id, Id)>; 3],
    ) {
        for (pairs, end) in causes.into_iter().zip([None, Some(End::Subject), Some(End::Object)]) {
            for (cause, table) in self.writer.lookup(class, pairs, if end.is_some() { "property" } else { "class" }) {
                let branch = [lookup, &table].concat();
                match end {
                    Some(end) => self.delete_uses(node, end, &cause, branch),
                    None => self.add_for(Side::Delete, [node, &TYPE, &cause], branch, &[]),
                }
            }
        }
    }
}
