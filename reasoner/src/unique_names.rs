//! The assumption that different names stand for different individuals.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::facts::Id;

/// Says that any two IRIs are different individuals, but for those that are linked. It holds only the links, so it
/// covers names that it has never seen.
#[derive(Debug, Clone, Default)]
pub struct UniqueNames {
    least_linked: Arc<FxHashMap<Id, Id>>,
}

impl UniqueNames {
    /// With more links. They chain, also through blank nodes.
    #[must_use]
    pub fn linking(&self, links: impl IntoIterator<Item = (Id, Id)>) -> Self {
        let mut neighbours = FxHashMap::<Id, Vec<Id>>::default();
        for (one, other) in self.least_linked.iter().map(|(&one, &least)| (one, least)).chain(links) {
            neighbours.entry(one).or_default().push(other);
            neighbours.entry(other).or_default().push(one);
        }
        let mut starts: Vec<Id> = neighbours.keys().copied().collect();
        starts.sort_unstable();
        let mut least_linked = FxHashMap::default();
        for least in starts {
            let mut open = vec![least];
            while let Some(individual) = open.pop() {
                least_linked.entry(individual).or_insert(least);
                open.extend(neighbours.remove(&individual).unwrap_or_default());
            }
        }
        Self { least_linked: Arc::new(least_linked) }
    }

    /// An id that is the same for two individuals just if they are linked.
    pub fn identity(&self, individual: Id) -> Id {
        self.least_linked.get(&individual).copied().unwrap_or(individual)
    }
}
