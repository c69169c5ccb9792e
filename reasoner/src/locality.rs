//! Syntactic ⊥-locality modules (Cuenca Grau and others, JAIR 2008).
//!
//! An axiom is local if it holds once every class and property outside a set of names is read as empty. The module
//! of some names holds every justification of every entailment over them, and of each superclass of one of them.
//! Nothing here asks whether an axiom is in OWL 2 DL.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::facts::Id;
use crate::model::{Axiom, Characteristic, Class, Role, RuleAtom};

/// Which names must be in play for something to be possible.
#[derive(Debug, Clone)]
enum Precondition {
    Always,
    Never,
    Name(Id),
    AtLeast(usize, Vec<Precondition>),
}

use Precondition::{Always, Never};

impl Precondition {
    fn at_least(mut count: usize, parts: impl IntoIterator<Item = Self>) -> Self {
        let mut open = Vec::new();
        for part in parts {
            match part {
                Always => count = count.saturating_sub(1),
                Never => {}
                _ => open.push(part),
            }
        }
        match (count, open.len()) {
            (0, _) => Always,
            (_, length) if length < count => Never,
            (_, 1) => open.swap_remove(0),
            _ => Self::AtLeast(count, open),
        }
    }

    fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        let parts = Vec::from_iter(parts);
        Self::at_least(parts.len(), parts)
    }

    fn any(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::at_least(1, parts)
    }

    fn is_met(&self, names: &FxHashMap<Id, Id>) -> bool {
        match self {
            Always => true,
            Never => false,
            Self::Name(name) => names.contains_key(name),
            Self::AtLeast(count, parts) => parts.iter().filter(|part| part.is_met(names)).nth(count - 1).is_some(),
        }
    }

    fn collect_names(&self, names: &mut Vec<Id>) {
        match self {
            Always | Never => {}
            Self::Name(name) => names.push(*name),
            Self::AtLeast(_, parts) => {
                for part in parts {
                    part.collect_names(names);
                }
            }
        }
    }
}

/// When a named class or a property may be other than empty.
fn is_used(name: Id) -> Precondition {
    match name {
        Id::THING | Id::TOP_OBJECT_PROPERTY | Id::TOP_DATA_PROPERTY => Always,
        Id::NOTHING | Id::BOTTOM_OBJECT_PROPERTY | Id::BOTTOM_DATA_PROPERTY => Never,
        _ => Precondition::Name(name),
    }
}

fn are_used(roles: &[Role]) -> impl Iterator<Item = Precondition> {
    roles.iter().map(|role| is_used(role.property))
}

/// When a class may have a member.
fn has_member(class: &Class) -> Precondition {
    match class {
        Class::Named(name) => is_used(*name),
        Class::And(parts) => Precondition::all(parts.iter().map(has_member)),
        Class::Or(parts) => Precondition::any(parts.iter().map(has_member)),
        Class::Not(inner) => has_outsider(inner),
        Class::AtLeast(0, ..) | Class::Exactly(0, ..) | Class::DataAtLeast(0, ..) | Class::DataExactly(0, ..) => Always,
        Class::OneOf(_) | Class::All(..) | Class::AtMost(..) | Class::DataAll(..) | Class::DataAtMost(..) => Always,
        Class::Some(role, filler) | Class::AtLeast(_, role, filler) | Class::Exactly(_, role, filler) => {
            Precondition::all([is_used(role.property), has_member(filler)])
        }
        Class::HasValue(role, _) | Class::HasSelf(role) => is_used(role.property),
        Class::DataSome(property, _)
        | Class::DataHasValue(property, _)
        | Class::DataAtLeast(_, property, _)
        | Class::DataExactly(_, property, _) => is_used(*property),
    }
}

/// When something may lie outside a class.
fn has_outsider(class: &Class) -> Precondition {
    match class {
        Class::Named(Id::THING) | Class::AtLeast(0, ..) | Class::DataAtLeast(0, ..) => Never,
        Class::And(parts) => Precondition::any(parts.iter().map(has_outsider)),
        Class::Or(parts) => Precondition::all(parts.iter().map(has_outsider)),
        Class::Not(inner) => has_member(inner),
        Class::All(role, filler) => Precondition::all([is_used(role.property), has_outsider(filler)]),
        Class::AtMost(_, role, filler) | Class::Exactly(0, role, filler) => {
            Precondition::all([is_used(role.property), has_member(filler)])
        }
        Class::DataAll(property, _) | Class::DataAtMost(_, property, _) | Class::DataExactly(0, property, _) => {
            is_used(*property)
        }
        _ => Always,
    }
}

/// When an atom of a rule may hold.
fn may_hold(atom: &RuleAtom) -> Precondition {
    match atom {
        RuleAtom::Class(class, _) => has_member(class),
        RuleAtom::Object(Role { property, .. }, ..) | RuleAtom::Data(property, ..) => is_used(*property),
        RuleAtom::Range(..) | RuleAtom::Same(..) | RuleAtom::Different(..) | RuleAtom::BuiltIn(..) => Always,
    }
}

/// When an axiom may fail, which is when it is not local.
fn may_fail(axiom: &Axiom) -> Precondition {
    match axiom {
        Axiom::SubClassOf(sub, sup) => Precondition::all([has_member(sub), has_outsider(sup)]),
        Axiom::EquivalentClasses(classes) => Precondition::all([
            Precondition::any(classes.iter().map(has_member)),
            Precondition::any(classes.iter().map(has_outsider)),
        ]),
        Axiom::DisjointClasses(classes) => Precondition::at_least(2, classes.iter().map(has_member)),
        Axiom::DisjointUnion(whole, parts) => Precondition::any(parts.iter().map(has_member).chain([is_used(*whole)])),
        Axiom::SubObjectPropertyOf(steps, _) => Precondition::all(are_used(steps)),
        Axiom::EquivalentObjectProperties(roles) => Precondition::any(are_used(roles)),
        Axiom::DisjointObjectProperties(roles) => Precondition::at_least(2, are_used(roles)),
        Axiom::InverseObjectProperties(one, other) => Precondition::any(are_used(&[*one, *other])),
        Axiom::ObjectPropertyDomain(Role { property, .. }, class)
        | Axiom::ObjectPropertyRange(Role { property, .. }, class)
        | Axiom::DataPropertyDomain(property, class) => Precondition::all([is_used(*property), has_outsider(class)]),
        Axiom::Characteristic(Characteristic::Reflexive, _) => Always,
        Axiom::Characteristic(_, Role { property, .. })
        | Axiom::SubDataPropertyOf(property, _)
        | Axiom::DataPropertyRange(property, _)
        | Axiom::FunctionalDataProperty(property) => is_used(*property),
        Axiom::EquivalentDataProperties(properties) => Precondition::any(properties.iter().copied().map(is_used)),
        Axiom::DisjointDataProperties(properties) => Precondition::at_least(2, properties.iter().copied().map(is_used)),
        Axiom::DatatypeDefinition(datatype, _) => Precondition::Name(*datatype),
        Axiom::Rule(body, _) => Precondition::all(body.iter().map(may_hold)),
        Axiom::HasKey(class, roles, properties) => {
            let values = properties.iter().copied().map(is_used);
            Precondition::all(are_used(roles).chain(values).chain([has_member(class)]))
        }
    }
}

impl Class {
    /// The operands of an intersection, however nested, or else the class itself.
    pub(crate) fn conjuncts(&self) -> Vec<&Self> {
        match self {
            Self::And(parts) => parts.iter().flat_map(Self::conjuncts).collect(),
            _ => vec![self],
        }
    }

    pub(crate) fn name(&self) -> Option<Id> {
        if let Self::Named(name) = self { Some(*name) } else { None }
    }
}

/// The named classes that an axiom puts something below.
fn superclasses(axiom: &Axiom) -> Vec<Id> {
    let classes = match axiom {
        Axiom::SubClassOf(_, sup) => std::slice::from_ref(sup),
        Axiom::EquivalentClasses(classes) => classes,
        _ => &[],
    };
    classes.iter().flat_map(Class::conjuncts).filter_map(Class::name).collect()
}

#[derive(Debug, Clone)]
struct IndexedAxiom {
    precondition: Precondition,
    entities: Vec<Id>,
    superclasses: Vec<Id>,
}

/// An index of a schema, from which a module is drawn in time proportional to its size.
#[derive(Debug, Clone, Default)]
pub struct Locality {
    entries: Vec<IndexedAxiom>,
    /// The axioms whose precondition mentions each name.
    watching: FxHashMap<Id, Vec<usize>>,
    /// The axioms that are in every module.
    global: Vec<usize>,
}

/// The axioms that can bear on some names.
#[derive(Debug, Clone, Default)]
pub struct Module {
    /// Positions of axioms, those nearest to the given names first.
    pub axioms: Vec<usize>,
    /// For each of those, the given name that led to it. It is `owl:Thing` for an axiom that is in every module.
    pub wakers: Vec<Id>,
    /// The given names and all that the axioms mention, each with the given name that led to it.
    pub names: FxHashMap<Id, Id>,
}

impl Locality {
    /// Indexes axioms by their positions.
    pub fn new<'a>(axioms: impl IntoIterator<Item = &'a Axiom>) -> Self {
        let mut index = Self::default();
        for (position, axiom) in axioms.into_iter().enumerate() {
            let precondition = may_fail(axiom);
            let mut watched = Vec::new();
            precondition.collect_names(&mut watched);
            for name in watched {
                index.watching.entry(name).or_default().push(position);
            }
            if matches!(precondition, Always) {
                index.global.push(position);
            }
            index.entries.push(IndexedAxiom {
                precondition,
                entities: axiom.entities(),
                superclasses: superclasses(axiom),
            });
        }
        index
    }

    /// The names that can help to bring one of some axioms into a module. No other name makes a difference to that.
    pub fn names_leading_to(&self, axioms: impl IntoIterator<Item = usize>) -> FxHashSet<Id> {
        let mut mentioning = FxHashMap::<Id, Vec<usize>>::default();
        for (position, entry) in self.entries.iter().enumerate() {
            for &entity in &entry.entities {
                mentioning.entry(entity).or_default().push(position);
            }
        }
        let mut names = FxHashSet::default();
        let mut pending = Vec::from_iter(axioms);
        while let Some(position) = pending.pop() {
            let mut watched = Vec::new();
            self.entries[position].precondition.collect_names(&mut watched);
            for name in watched {
                names.insert(name);
                pending.extend(mentioning.remove(&name).unwrap_or_default());
            }
        }
        names
    }

    /// The module of some classes, properties and datatypes, among the axioms that are present.
    pub fn module(&self, names: impl IntoIterator<Item = Id>, is_present: impl Fn(usize) -> bool) -> Module {
        self.nearest(names, is_present, usize::MAX)
    }

    /// The start of a module: all of it if it has fewer axioms than the limit. Superclasses come before fillers.
    pub(crate) fn nearest(
        &self,
        names: impl IntoIterator<Item = Id>,
        is_present: impl Fn(usize) -> bool,
        limit: usize,
    ) -> Module {
        let mut module = Module::default();
        let mut near: VecDeque<Id> = names.into_iter().collect();
        let mut far = VecDeque::from([Id::THING]);
        module.names.extend(near.iter().chain(&far).map(|&name| (name, name)));
        let mut followed = FxHashSet::default();
        let mut taken = FxHashSet::default();
        while module.axioms.len() < limit
            && let Some(name) = near.pop_front().or_else(|| far.pop_front())
        {
            if !followed.insert(name) {
                continue;
            }
            let waker = module.names[&name];
            let candidates = if name == Id::THING { Some(&self.global) } else { self.watching.get(&name) };
            for &position in candidates.into_iter().flatten() {
                let entry = &self.entries[position];
                if !is_present(position) || !entry.precondition.is_met(&module.names) || !taken.insert(position) {
                    continue;
                }
                module.axioms.push(position);
                module.wakers.push(waker);
                for &entity in &entry.entities {
                    module.names.entry(entity).or_insert_with(|| {
                        far.push_back(entity);
                        waker
                    });
                }
                near.extend(&entry.superclasses);
            }
        }
        module
    }
}

#[cfg(test)]
mod tests;
