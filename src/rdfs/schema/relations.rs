//! The schema as relations between names, stated and closed.

use rustc_hash::FxHashSet;

use crate::rdfs::relation::Relation;
use crate::store::{Id, Triple, vocab};

/// The predicates of axioms and of the class expressions that are read.
pub(in crate::rdfs) const AXIOM_PREDICATES: [Id; 16] = [
    vocab::SUB_CLASS_OF,
    vocab::SUB_PROPERTY_OF,
    vocab::DOMAIN,
    vocab::RANGE,
    vocab::DISJOINT_WITH,
    vocab::EQUIVALENT_CLASS,
    vocab::EQUIVALENT_PROPERTY,
    vocab::INTERSECTION_OF,
    vocab::UNION_OF,
    vocab::COMPLEMENT_OF,
    vocab::DISJOINT_UNION_OF,
    vocab::MEMBERS,
    vocab::INVERSE_OF,
    vocab::PROPERTY_DISJOINT_WITH,
    vocab::PROPERTY_CHAIN_AXIOM,
    vocab::HAS_KEY,
];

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
    pub(in crate::rdfs) list_cells: FxHashSet<Id>,
    /// The nodes with `owl:members`, whose class says what the axiom is.
    pub(in crate::rdfs) groups: FxHashSet<Id>,
    pub(super) unused_axioms: usize,
}

/// What each class and property implies. A name is paired with itself only on a cycle.
#[derive(Debug, Default)]
pub(crate) struct Closed {
    pub(crate) classes: Relation,
    pub(crate) properties: Relation,
    pub(crate) domains: Relation,
    pub(crate) ranges: Relation,
    /// The transitive closure of `rdfs:subPropertyOf`, reserved properties included.
    pub(super) property_hierarchy: Relation,
}

/// Whether the rules leave a property alone, because they would otherwise rewrite their own premises.
pub(in crate::rdfs) fn is_reserved(property: Id) -> bool {
    property == vocab::TYPE || (vocab::is_fixed(property) && AXIOM_PREDICATES.contains(&property))
}

impl Schema {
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
    pub(in crate::rdfs) fn hierarchies(&self) -> [(Id, &Relation); 2] {
        [(vocab::SUB_CLASS_OF, &self.closed.classes), (vocab::SUB_PROPERTY_OF, &self.closed.property_hierarchy)]
    }

    /// The triples of those closures that fit a pattern.
    pub(in crate::rdfs) fn hierarchy_triples(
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
