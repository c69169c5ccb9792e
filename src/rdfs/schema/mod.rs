//! The RDFS part of a graph's schema.

mod read;

use rustc_hash::FxHashSet;

use super::draft::Draft;
use super::relation::Relation;
use crate::store::{Graph, Id, Terms, Triple, vocab};
pub(super) use read::{AXIOM_PREDICATES, LIST_PREDICATES};

/// Pairs of names as the axioms state them, with the OWL forms unfolded.
#[derive(Debug, Default)]
pub(crate) struct Schema {
    pub(crate) sub_class: Relation,
    pub(crate) sub_property: Relation,
    pub(crate) domain: Relation,
    pub(crate) range: Relation,
    /// Holds each pair both ways.
    pub(crate) disjoint: Relation,
    pub(crate) closed: Closed,
    /// The cells of the RDF lists that axioms were read from.
    pub(super) list_cells: FxHashSet<Id>,
    /// The nodes with `owl:members`, whose class says what the axiom is.
    pub(super) groups: FxHashSet<Id>,
    unused_axioms: usize,
}

/// What each class and property implies. A name is paired with itself only on a cycle.
#[derive(Debug, Default)]
pub(crate) struct Closed {
    pub(crate) classes: Relation,
    pub(crate) properties: Relation,
    pub(crate) domains: Relation,
    pub(crate) ranges: Relation,
    /// The transitive closure of `rdfs:subPropertyOf`, reserved properties included.
    property_hierarchy: Relation,
}

/// Whether the rules leave a property alone, because they would otherwise rewrite their own premises.
pub(super) fn is_reserved(property: Id) -> bool {
    property == vocab::TYPE || (vocab::is_fixed(property) && AXIOM_PREDICATES.contains(&property))
}

impl Schema {
    pub(crate) fn read(terms: &Terms, graph: &Graph) -> Self {
        Self::of_draft(terms, &Draft::new(graph))
    }

    pub(super) fn of_draft(terms: &Terms, graph: &Draft<'_>) -> Self {
        let mut schema = read::axioms(terms, graph);
        let classes = schema.sub_class.transitive_closure();
        let property_hierarchy = schema.sub_property.transitive_closure();
        let properties: Relation =
            property_hierarchy.pairs().filter(|&(sub, sup)| !is_reserved(sub) && !is_reserved(sup)).collect();
        let inherited = |stated: &Relation| {
            let downwards =
                stated.pairs().flat_map(|(it, class)| properties.with_left_of(it).map(move |it| (it, class)));
            downwards.flat_map(|(it, class)| classes.with_right_of(class).map(move |class| (it, class))).collect()
        };
        let (domains, ranges) = (inherited(&schema.domain), inherited(&schema.range));
        schema.closed = Closed { classes, properties, domains, ranges, property_hierarchy };
        schema
    }

    /// Whether adding or removing the triple changes an axiom.
    pub(crate) fn is_schema(&self, triple: Triple) -> bool {
        match triple.predicate {
            vocab::TYPE => triple.object == vocab::ALL_DISJOINT_CLASSES && self.groups.contains(&triple.subject),
            vocab::FIRST | vocab::REST => self.list_cells.contains(&triple.subject),
            predicate => is_reserved(predicate),
        }
    }

    /// Says how many axioms go beyond RDFS, if any do.
    pub(crate) fn warning(&self) -> Option<String> {
        let count = match self.unused_axioms {
            0 => return None,
            1 => "1 axiom goes".to_owned(),
            many => format!("{many} axioms go"),
        };
        Some(format!("{count} beyond RDFS and class disjointness; what lies beyond is kept but ignored"))
    }

    /// The two transitive predicates, each with its closure.
    pub(super) fn hierarchies(&self) -> [(Id, &Relation); 2] {
        [(vocab::SUB_CLASS_OF, &self.closed.classes), (vocab::SUB_PROPERTY_OF, &self.closed.property_hierarchy)]
    }

    /// The triples of those closures that fit a pattern.
    pub(super) fn hierarchy_triples(
        &self,
        subject: Option<Id>,
        predicate: Option<Id>,
        object: Option<Id>,
    ) -> Vec<Triple> {
        let asked = self.hierarchies().into_iter().filter(|&(own, _)| predicate.is_none_or(|it| it == own));
        let triples = |(predicate, closure): (Id, &Relation)| {
            closure.matching(subject, object).into_iter().map(move |(sub, sup)| Triple::new(sub, predicate, sup))
        };
        asked.flat_map(triples).collect()
    }
}
