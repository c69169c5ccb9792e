//! Finds the RDFS axioms in a graph, and those that OWL axioms amount to.
//!
//! A class expression is a blank node in the subclass graph: an intersection lies below its
//! members and a union above. Two names are related when a path of blank nodes joins them.

use rustc_hash::FxHashSet;

use super::relations::{AXIOM_PREDICATES, Closed, Schema, is_reserved};
use crate::rdfs::draft::Draft;
use crate::rdfs::relation::{Relation, reach};
use crate::store::{Graph, Id, Terms, Triple, vocab};

/// The predicates whose lists are read.
pub(in crate::rdfs) const LIST_PREDICATES: [Id; 4] =
    [vocab::INTERSECTION_OF, vocab::UNION_OF, vocab::DISJOINT_UNION_OF, vocab::MEMBERS];

/// The classes whose instances are axioms that RDFS cannot express.
const OTHER_AXIOM_TYPES: [Id; 10] = [
    vocab::FUNCTIONAL_PROPERTY,
    vocab::INVERSE_FUNCTIONAL_PROPERTY,
    vocab::REFLEXIVE_PROPERTY,
    vocab::IRREFLEXIVE_PROPERTY,
    vocab::SYMMETRIC_PROPERTY,
    vocab::ASYMMETRIC_PROPERTY,
    vocab::TRANSITIVE_PROPERTY,
    vocab::ALL_DISJOINT_PROPERTIES,
    vocab::ALL_DIFFERENT,
    vocab::NEGATIVE_PROPERTY_ASSERTION,
];

impl Schema {
    pub(crate) fn read(terms: &Terms, graph: &Graph) -> Self {
        Self::of_draft(terms, &Draft::new(graph))
    }

    pub(in crate::rdfs) fn of_draft(terms: &Terms, graph: &Draft<'_>) -> Self {
        let mut schema = axioms(terms, graph);
        let classes = schema.sub_class.transitive_closure();
        let property_hierarchy = schema.sub_property.transitive_closure();
        let properties: Relation =
            property_hierarchy.pairs().filter(|&(sub, sup)| !is_reserved(sub) && !is_reserved(sup)).collect();
        let inherited = |stated: &Relation| {
            let downwards =
                stated.pairs().flat_map(|(it, class)| properties.with_left_of(it).map(move |it| (it, class)));
            downwards.flat_map(|(it, class)| classes.with_right_of(class).map(move |class| (it, class))).collect()
        };
        let domains = inherited(&schema.domain);
        let ranges = inherited(&schema.range);
        schema.closed = Closed { classes, properties, domains, ranges, property_hierarchy };
        schema
    }
}

/// The stated relations, with `closed` left empty.
fn axioms(terms: &Terms, graph: &Draft<'_>) -> Schema {
    let mut reader = Reader { terms, graph, list_cells: FxHashSet::default() };
    let [intersections, unions, disjoint_unions, mut disjoint_sets] = LIST_PREDICATES.map(|it| reader.lists(it));
    let groups = disjoint_sets.iter().map(|&(node, _)| node).collect();
    disjoint_sets.retain(|&(node, _)| graph.contains(Triple::new(node, vocab::TYPE, vocab::ALL_DISJOINT_CLASSES)));

    let below_union = members(&unions).chain(members(&disjoint_unions)).map(|(union, member)| (member, union));
    let classes = reader.edges(vocab::SUB_CLASS_OF, vocab::EQUIVALENT_CLASS);
    let classes = Hierarchy { terms, edges: classes.chain(members(&intersections)).chain(below_union).collect() };
    let properties =
        Hierarchy { terms, edges: reader.edges(vocab::SUB_PROPERTY_OF, vocab::EQUIVALENT_PROPERTY).collect() };
    let typing = |predicate| {
        let stated = reader.pairs(predicate).filter(|&(property, _)| reader.is_free_property(property));
        stated.flat_map(|(property, class)| classes.above(class).map(move |class| (property, class))).collect()
    };

    let mut disjoint: Vec<(Id, Id)> =
        reader.pairs(vocab::DISJOINT_WITH).chain(reader.pairs(vocab::COMPLEMENT_OF)).collect();
    for (_, set) in disjoint_sets.iter().chain(&disjoint_unions) {
        disjoint
            .extend(set.iter().enumerate().flat_map(|(at, &left)| set[..at].iter().map(move |&right| (left, right))));
    }
    let named = disjoint.into_iter().flat_map(|(left, right)| {
        let classes = &classes;
        classes
            .below(left)
            .flat_map(move |left| classes.below(right).flat_map(move |right| [(left, right), (right, left)]))
    });

    let forms =
        Forms { reader: &reader, intersections: members(&intersections).collect(), unions: members(&unions).collect() };
    Schema {
        sub_class: classes.between_names(),
        sub_property: properties.between_names(),
        domain: typing(vocab::DOMAIN),
        range: typing(vocab::RANGE),
        disjoint: named.collect(),
        unused_axioms: forms.unused_axioms()
            + disjoint_sets.iter().filter(|(_, set)| !set.iter().all(|&class| forms.is_subclass(class))).count(),
        list_cells: reader.list_cells,
        groups,
        ..Schema::default()
    }
}

fn members(lists: &[(Id, Vec<Id>)]) -> impl Iterator<Item = (Id, Id)> {
    lists.iter().flat_map(|(owner, members)| members.iter().map(|&member| (*owner, member)))
}

struct Reader<'a> {
    terms: &'a Terms,
    graph: &'a Draft<'a>,
    list_cells: FxHashSet<Id>,
}

impl<'a> Reader<'a> {
    fn pairs(&self, predicate: Id) -> impl Iterator<Item = (Id, Id)> + use<'a> {
        self.graph.matching(None, Some(predicate), None).map(|triple| (triple.subject, triple.object))
    }

    fn objects(&self, subject: Id, predicate: Id) -> impl Iterator<Item = Id> + use<'a> {
        self.graph.matching(Some(subject), Some(predicate), None).map(|triple| triple.object)
    }

    fn edges(&self, below: Id, equivalent: Id) -> impl Iterator<Item = (Id, Id)> + use<'a> {
        self.pairs(below).chain(self.pairs(equivalent).flat_map(|(left, right)| [(left, right), (right, left)]))
    }

    /// Each subject of the predicate, with the members of its list.
    fn lists(&mut self, predicate: Id) -> Vec<(Id, Vec<Id>)> {
        self.pairs(predicate).map(|(owner, head)| (owner, self.list(head))).collect()
    }

    fn list(&mut self, head: Id) -> Vec<Id> {
        let mut cells = FxHashSet::default();
        let mut members = Vec::new();
        let mut next = Some(head);
        while let Some(cell) = next.filter(|&cell| cell != vocab::NIL && cells.insert(cell)) {
            members.extend(self.objects(cell, vocab::FIRST));
            next = self.objects(cell, vocab::REST).next();
        }
        self.list_cells.extend(cells);
        members
    }

    fn is_name(&self, id: Id) -> bool {
        self.terms.iri(id).is_some()
    }

    fn is_free_property(&self, id: Id) -> bool {
        self.is_name(id) && !is_reserved(id)
    }
}

/// Edges that lead upwards, between names and blank nodes.
struct Hierarchy<'a> {
    terms: &'a Terms,
    edges: Relation,
}

impl Hierarchy<'_> {
    /// A name itself, or the first names on the paths from a blank node.
    fn nearest(&self, node: Id, step: fn(&Relation, Id) -> &[Id]) -> impl Iterator<Item = Id> {
        let reached = reach(&[node], |id| if self.terms.is_blank(id) { step(&self.edges, id) } else { &[] });
        reached.into_iter().filter(|&id| self.terms.iri(id).is_some())
    }

    fn above(&self, node: Id) -> impl Iterator<Item = Id> {
        self.nearest(node, Relation::right_of)
    }

    fn below(&self, node: Id) -> impl Iterator<Item = Id> {
        self.nearest(node, Relation::left_of)
    }

    fn between_names(&self) -> Relation {
        let from_names = self.edges.pairs().filter(|&(sub, _)| self.terms.iri(sub).is_some());
        let pairs = from_names.flat_map(|(sub, next)| self.above(next).map(move |sup| (sub, sup)));
        pairs.filter(|(sub, sup)| sub != sup).collect()
    }
}

/// Tells which axioms the relations express in full.
struct Forms<'a> {
    reader: &'a Reader<'a>,
    intersections: Relation,
    unions: Relation,
}

impl Forms<'_> {
    fn is_built_of(&self, class: Id, operator: &Relation, is_operand: impl Fn(Id) -> bool) -> bool {
        let parts = reach(&[class], |id| if self.reader.is_name(id) { &[] } else { operator.right_of(id) });
        parts.into_iter().all(|id| self.reader.is_name(id) || !operator.right_of(id).is_empty() || is_operand(id))
    }

    fn is_subclass(&self, class: Id) -> bool {
        self.is_built_of(class, &self.unions, |_| false)
    }

    fn is_superclass(&self, class: Id) -> bool {
        let is_complement = |id| self.reader.objects(id, vocab::COMPLEMENT_OF).any(|of| self.is_subclass(of));
        self.is_built_of(class, &self.intersections, is_complement)
    }

    fn is_used(&self, predicate: Id, (subject, object): (Id, Id)) -> bool {
        let reader = self.reader;
        match predicate {
            vocab::SUB_CLASS_OF => self.is_subclass(subject) && self.is_superclass(object),
            vocab::EQUIVALENT_CLASS => reader.is_name(subject) && reader.is_name(object),
            vocab::DISJOINT_WITH => self.is_subclass(subject) && self.is_subclass(object),
            vocab::SUB_PROPERTY_OF | vocab::EQUIVALENT_PROPERTY => {
                reader.is_free_property(subject) && reader.is_free_property(object)
            }
            vocab::DOMAIN | vocab::RANGE => {
                reader.is_free_property(subject) && self.is_built_of(object, &self.intersections, |_| false)
            }
            vocab::MEMBERS => true,
            // On a blank node, the rest are parts of an axiom that is counted elsewhere.
            _ => !reader.is_name(subject),
        }
    }

    fn unused_axioms(&self) -> usize {
        let by_predicate = AXIOM_PREDICATES
            .into_iter()
            .chain([vocab::ONE_OF])
            .map(|predicate| self.reader.pairs(predicate).filter(|&pair| !self.is_used(predicate, pair)).count());
        let by_type =
            OTHER_AXIOM_TYPES.map(|class| self.reader.graph.matching(None, Some(vocab::TYPE), Some(class)).count());
        by_predicate.chain(by_type).sum()
    }
}
