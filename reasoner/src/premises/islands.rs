//! Assertions in groups that no axiom can connect.

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use crate::facts::{Graph, Id, Triple};
use crate::reasoner::Reasoner;
use crate::sets::sorted;

pub(super) struct Islands {
    island_of: FxHashMap<Id, usize>,
    members: FxHashMap<usize, Vec<Triple>>,
    /// Nominals, keys and the top property can connect any two individuals.
    is_single: bool,
}

pub(super) fn individuals(reasoner: &Reasoner, triple: Triple) -> Vec<Id> {
    let program = &reasoner.program;
    let mut found: Vec<Id> = program.read(triple).into_iter().flat_map(|fact| program.individuals(fact)).collect();
    found.push(triple.subject);
    found
}

impl Islands {
    pub(super) fn new(reasoner: &Reasoner, graph: &Graph) -> Self {
        let program = &reasoner.program;
        let is_single = !program.is_local() || program.uses_top_property || !program.nominals.is_empty();
        let mut island_of = FxHashMap::default();
        let mut joined = UnionFind::<usize>::new_empty();
        let mut anchored = Vec::new();
        for triple in graph.iter().filter(|&triple| reasoner.is_assertion(triple)) {
            let mut anchor = None;
            for individual in individuals(reasoner, triple) {
                let number = *island_of.entry(individual).or_insert_with(|| joined.new_set());
                joined.union(*anchor.get_or_insert(number), number);
            }
            anchored.push((if is_single { None } else { anchor }, triple));
        }
        let roots = joined.into_labeling();
        let mut members = FxHashMap::<usize, Vec<Triple>>::default();
        for (anchor, triple) in anchored {
            members.entry(anchor.map_or(0, |anchor| roots[anchor])).or_default().push(triple);
        }
        for number in island_of.values_mut() {
            *number = roots[*number];
        }
        Self { island_of, members, is_single }
    }

    /// The islands of some individuals, sorted.
    pub(super) fn around(&self, individuals: &[Id]) -> Vec<usize> {
        if self.is_single {
            return vec![0];
        }
        sorted(individuals.iter().filter_map(|individual| self.island_of.get(individual).copied()))
    }

    pub(super) fn knows(&self, individual: Id) -> bool {
        self.island_of.contains_key(&individual)
    }

    pub(super) fn all(&self) -> Vec<usize> {
        sorted(self.members.keys().copied())
    }

    /// Sorted.
    pub(super) fn assertions(&self, islands: &[usize]) -> Vec<Triple> {
        sorted(islands.iter().filter_map(|island| self.members.get(island)).flatten().copied())
    }
}
