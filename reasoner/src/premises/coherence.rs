//! Unsatisfiable classes and empty properties, and where their trouble starts.

use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::thesis::can_have_member;
use crate::conclusion::Undecided;
use crate::facts::{Graph, Id};
use crate::interrupt::{Interrupt, Interrupted};
use crate::model::{Axiom, Class, DataRange, Role};
use crate::reasoner::{Reasoner, Schema};
use crate::scope::Scope;
use crate::sets::{has, sorted};

/// How many classes that lie below the same two disjoint ones are explained at a time.
const SUSPECTS_PER_CLASH: usize = 4;

/// The unsatisfiable classes that do not merely inherit that, in groups that depend on each other. Lists are sorted.
pub fn root_groups(axioms: &[Axiom], unsatisfiable: &[Id]) -> Vec<Vec<Id>> {
    let mut depends = DiGraphMap::<Id, ()>::new();
    for &class in unsatisfiable {
        depends.add_node(class);
    }
    for (class, demand) in stated_demands(axioms, unsatisfiable) {
        let mut pending = vec![demand];
        while let Some(demand) = pending.pop() {
            match demand {
                Class::Named(other) if has(unsatisfiable, *other) => _ = depends.add_edge(class, *other, ()),
                Class::And(parts) => pending.extend(parts),
                Class::Some(_, filler) | Class::AtLeast(1.., _, filler) | Class::Exactly(1.., _, filler) => {
                    pending.push(filler);
                }
                _ => {}
            }
        }
    }
    let is_closed = |group: &Vec<Id>| group.iter().flat_map(|&it| depends.neighbors(it)).all(|it| has(group, it));
    sorted(kosaraju_scc(&depends).into_iter().map(sorted).filter(is_closed))
}

/// Each of some sorted classes with each expression that an axiom puts it below.
fn stated_demands<'a>(axioms: &'a [Axiom], classes: &[Id]) -> Vec<(Id, &'a Class)> {
    let mut demands = Vec::new();
    for axiom in axioms {
        let (subs, sups) = match axiom {
            Axiom::SubClassOf(Class::Or(subs), sup) => (&subs[..], std::slice::from_ref(sup)),
            Axiom::SubClassOf(sub, sup) => (std::slice::from_ref(sub), std::slice::from_ref(sup)),
            Axiom::EquivalentClasses(all) => (&all[..], &all[..]),
            _ => continue,
        };
        for class in subs.iter().filter_map(Class::name).filter(|&class| has(classes, class)) {
            demands.extend(sups.iter().filter(|sup| sup.name() != Some(class)).map(|sup| (class, sup)));
        }
    }
    demands
}

impl Scope<'_> {
    /// Those of some classes that can have no member, sorted. `owl:Nothing` is never among them.
    pub fn unsatisfiable(&mut self, classes: impl IntoIterator<Item = Id>) -> Result<Vec<Id>, Interrupted> {
        let mut found = Vec::new();
        for class in sorted(classes) {
            if class != Id::NOTHING && !self.is_satisfiable(class)? {
                found.push(class);
            }
        }
        Ok(found)
    }

    /// A few unsatisfiable classes whose justifications are likely to be short and to differ.
    ///
    /// Roots alone will not do: where definitions are cyclic, thousands of classes depend on each other.
    pub(super) fn suspects(&self, axioms: &[Axiom], unsatisfiable: &[Id]) -> Result<Vec<Id>, Interrupted> {
        let mut clashes = FxHashMap::default();
        for &class in unsatisfiable {
            clashes.extend(self.own_clash(class)?.map(|clash| (class, clash)));
        }
        let mut heirs = FxHashSet::default();
        for (class, demand) in stated_demands(axioms, &sorted(clashes.keys().copied())) {
            let (pair, size) = clashes[&class];
            let mut parents = demand.conjuncts().into_iter().filter_map(|it| clashes.get(&it.name()?));
            if parents.any(|&(its_pair, its_size)| its_pair == pair && its_size < size) {
                heirs.insert(class);
            }
        }
        let ranked =
            sorted(clashes.iter().filter(|(class, _)| !heirs.contains(*class)).map(|(&it, &clash)| (clash, it)));
        let mut suspects = Vec::new();
        for alike in ranked.chunk_by(|one, other| one.0.0 == other.0.0) {
            suspects.extend(alike.iter().take(SUSPECTS_PER_CLASH).map(|&(_, class)| class));
        }
        for group in root_groups(axioms, unsatisfiable) {
            if !group.iter().any(|class| clashes.contains_key(class)) {
                suspects.push(group[0]);
            }
        }
        Ok(suspects)
    }
}

/// The properties that can relate nothing in a consistent knowledge base, sorted, but for the bottom ones.
pub fn empty_properties(schema: Schema<'_>, graph: &Graph, interrupt: &Interrupt) -> Result<Vec<Id>, Undecided> {
    let signature = schema.signature;
    let mut axioms = schema.axioms.to_vec();
    let mut probed = Vec::new();
    let mut empty = Vec::new();
    for property in sorted(signature.object_properties.union(&signature.data_properties).copied()) {
        if (Id::TOP_OBJECT_PROPERTY..=Id::BOTTOM_DATA_PROPERTY).contains(&property) {
            continue;
        }
        let subjects = if signature.object_properties.contains(&property) {
            Class::Some(Role::named(property), Box::new(Class::Named(Id::THING)))
        } else {
            Class::DataSome(property, DataRange::Datatype(Id::LITERAL))
        };
        // The name of the property serves for a class of its subjects, unless it is taken.
        if !signature.classes.contains(&property) {
            axioms.push(Axiom::SubClassOf(Class::Named(property), subjects));
            probed.push(property);
        } else if !can_have_member(schema, graph, subjects, interrupt)? {
            empty.push(property);
        }
    }
    let (reasoner, _) = Reasoner::new(Schema { axioms: &axioms, ..schema }, graph, interrupt)?;
    empty.extend(reasoner.schema_scope(graph, interrupt).unsatisfiable(probed)?);
    Ok(sorted(empty))
}
