//! The axioms of a theory as things that can be removed: each once, however often and in whatever order it is stated.

use std::sync::Arc;

use owlrev_reasoner::model::{Axiom, Class};
use owlrev_reasoner::{PremisePool, Schema, Undecided};
use rustc_hash::FxHashMap;

use super::theory::Theory;
use crate::error::Error;
use crate::store::{Graph, Triple};

pub(crate) struct AxiomTable {
    /// For the main triple of each statement, the one that stands for it and its position in the ontology.
    statements: FxHashMap<Triple, (Triple, usize)>,
    /// The other main triples that say the same as one that stands for them.
    copies: FxHashMap<Triple, Vec<Triple>>,
    pub(crate) pool: Arc<PremisePool>,
}

impl From<Undecided> for Error {
    fn from(undecided: Undecided) -> Self {
        match undecided {
            Undecided::Unsupported(_, reason) => Self::Unsupported(vec![reason]),
            Undecided::Interrupted(interrupted) => interrupted.into(),
        }
    }
}

impl AxiomTable {
    /// The theory is that of `graph`. A statement that `stored` holds stands for those that it does not.
    pub(crate) fn new(theory: &Theory, graph: &Graph, stored: &Graph) -> Self {
        let ontology = theory.ontology();
        let positions = Vec::from_iter(0..ontology.axioms.len());
        // A triple about a property of both kinds states two axioms.
        let mut groups: Vec<&[usize]> =
            positions.chunk_by(|&one, &other| ontology.sources[one] == ontology.sources[other]).collect();
        groups.sort_by_key(|group| !stored.contains(ontology.sources[group[0]]));
        let mut first_saying = FxHashMap::default();
        let mut statements = FxHashMap::default();
        let mut copies = FxHashMap::<Triple, Vec<Triple>>::default();
        let mut axioms = Vec::new();
        let mut mains = Vec::new();
        for group in groups {
            let main = ontology.sources[group[0]];
            let said: Vec<Axiom> = group.iter().map(|&position| in_order(ontology.axioms[position].clone())).collect();
            let first = *first_saying.entry(said).or_insert(main);
            statements.insert(main, (first, group[0]));
            if first != main {
                copies.entry(first).or_default().push(main);
                continue;
            }
            for &position in group.iter().filter(|position| !theory.rejected.contains(position)) {
                axioms.push(ontology.axioms[position].clone());
                mains.push(main);
            }
        }
        let pool = PremisePool::new(Schema { axioms: &axioms, ..theory.schema() }, mains, &theory.reasoner, graph);
        Self { statements, copies, pool: Arc::new(pool) }
    }

    /// The main triple that stands for an axiom, if this is the main triple of one.
    pub(crate) fn representative(&self, triple: Triple) -> Option<Triple> {
        self.statements.get(&triple).map(|&(first, _)| first)
    }

    /// The position in the ontology of the axiom with this main triple.
    pub(crate) fn position(&self, triple: Triple) -> Option<usize> {
        self.statements.get(&triple).map(|&(_, position)| position)
    }

    pub(crate) fn copies(&self, triple: Triple) -> &[Triple] {
        self.copies.get(&triple).map_or(&[], Vec::as_slice)
    }
}

/// The axiom with its sets of operands sorted.
fn in_order(mut axiom: Axiom) -> Axiom {
    match &mut axiom {
        Axiom::SubClassOf(sub, sup) => {
            sort_within(sub);
            sort_within(sup);
        }
        Axiom::EquivalentClasses(classes) | Axiom::DisjointClasses(classes) | Axiom::DisjointUnion(_, classes) => {
            sort_classes(classes);
        }
        Axiom::EquivalentObjectProperties(roles) | Axiom::DisjointObjectProperties(roles) => roles.sort_unstable(),
        Axiom::EquivalentDataProperties(ids) | Axiom::DisjointDataProperties(ids) => ids.sort_unstable(),
        Axiom::InverseObjectProperties(one, other) if *other < *one => std::mem::swap(one, other),
        Axiom::ObjectPropertyDomain(_, class)
        | Axiom::ObjectPropertyRange(_, class)
        | Axiom::DataPropertyDomain(_, class) => sort_within(class),
        _ => {}
    }
    axiom
}

fn sort_classes(classes: &mut [Class]) {
    for class in classes.iter_mut() {
        sort_within(class);
    }
    classes.sort_unstable();
}

fn sort_within(class: &mut Class) {
    match class {
        Class::And(parts) | Class::Or(parts) => sort_classes(parts),
        Class::OneOf(individuals) => individuals.sort_unstable(),
        Class::Not(inner)
        | Class::Some(_, inner)
        | Class::All(_, inner)
        | Class::AtLeast(_, _, inner)
        | Class::AtMost(_, _, inner)
        | Class::Exactly(_, _, inner) => sort_within(inner),
        _ => {}
    }
}
