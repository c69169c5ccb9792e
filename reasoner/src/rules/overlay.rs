//! Changes to a table of lists that leave the table as it is.

use std::hash::Hash;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub(super) type List<V> = SmallVec<[V; 1]>;

/// No list in it is empty.
pub(super) type Lists<K, V> = FxHashMap<K, List<V>>;

#[derive(Clone)]
pub(super) struct Overlay<'a, K, V> {
    base: &'a Lists<K, V>,
    changed: Lists<K, V>,
}

impl<'a, K: Copy + Eq + Hash, V: Clone> Overlay<'a, K, V> {
    pub(super) fn new(base: &'a Lists<K, V>) -> Self {
        Self { base, changed: Lists::default() }
    }

    /// Whether no list has ever had an item.
    #[inline]
    pub(super) fn is_unused(&self) -> bool {
        self.base.is_empty() && self.changed.is_empty()
    }

    #[inline]
    pub(super) fn get(&self, key: K) -> &[V] {
        if self.is_unused() {
            return &[];
        }
        self.changed.get(&key).or_else(|| self.base.get(&key)).map_or(&[], |list| list)
    }

    pub(super) fn get_mut(&mut self, key: K) -> &mut List<V> {
        self.changed.entry(key).or_insert_with(|| self.base.get(&key).cloned().unwrap_or_default())
    }

    /// The keys that have items, in no order.
    pub(super) fn keys(&self) -> impl Iterator<Item = K> + '_ {
        let unchanged = self.base.keys().filter(|key| !self.changed.contains_key(key));
        unchanged.chain(self.changed.keys()).copied().filter(|&key| !self.get(key).is_empty())
    }

    /// The keys whose lists may differ from those of the base, in no order.
    pub(super) fn changed_keys(&self) -> impl Iterator<Item = K> + '_ {
        self.changed.keys().copied()
    }

    pub(super) fn into_changes(self) -> Lists<K, V> {
        self.changed
    }
}

pub(super) fn commit<K: Eq + Hash, V>(lists: &mut Lists<K, V>, mut changes: Lists<K, V>) {
    if lists.is_empty() {
        changes.retain(|_, list| !list.is_empty());
        *lists = changes;
        return;
    }
    for (key, list) in changes {
        if list.is_empty() {
            lists.remove(&key);
        } else {
            lists.insert(key, list);
        }
    }
}
