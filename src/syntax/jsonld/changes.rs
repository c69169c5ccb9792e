//! What is to be taken out of a JSON tree and put into it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::json::JsonTree;

pub(super) type NewMembers = Vec<(String, NewJson)>;

pub(super) enum NewJson {
    /// As it is to be written.
    Scalar(String),
    Array(Vec<NewJson>),
    Object(NewMembers),
    /// An array, unless there is only one.
    Values(Vec<NewJson>),
    /// A value of the tree that leaves its place, with the changes inside it.
    Moved(usize),
}

impl NewJson {
    pub(super) fn string(text: &str) -> Self {
        Self::Scalar(serde_json::Value::from(text).to_string())
    }

    pub(super) fn is_scalar(&self) -> bool {
        matches!(self, Self::Scalar(_))
    }
}

/// One more value for a key.
pub(super) struct NewValue {
    pub(super) key: String,
    /// The key within the language map that the first key holds.
    pub(super) language: Option<String>,
    pub(super) value: NewJson,
    /// Whether a new key gets an array even for one value.
    pub(super) in_array: bool,
}

impl NewValue {
    pub(super) fn new(key: &str, value: NewJson) -> Self {
        Self { key: key.to_owned(), language: None, value, in_array: false }
    }

    pub(super) fn join(self, members: &mut NewMembers) {
        let position = members.iter().rposition(|(key, _)| *key == self.key).unwrap_or_else(|| {
            let empty = match self.language {
                Some(_) => NewJson::Object(Vec::new()),
                None if self.in_array => NewJson::Array(Vec::new()),
                None => NewJson::Values(Vec::new()),
            };
            members.push((self.key.clone(), empty));
            members.len() - 1
        });
        match &mut members[position].1 {
            NewJson::Object(map) => self.within_map().join(map),
            NewJson::Array(values) | NewJson::Values(values) => values.push(self.value),
            NewJson::Scalar(_) | NewJson::Moved(_) => {}
        }
    }

    fn within_map(self) -> Self {
        Self { key: self.language.unwrap_or_default(), language: None, ..self }
    }
}

#[derive(Default)]
pub(super) struct JsonChanges {
    pub(super) removed: FxHashSet<usize>,
    /// The new text of each scalar that changes where it stands.
    pub(super) scalars: FxHashMap<usize, String>,
    /// What joins a value. It takes the places of what is removed first.
    pub(super) values: FxHashMap<usize, Vec<NewJson>>,
    pub(super) members: FxHashMap<usize, NewMembers>,
    /// The values that have a change in them or below them.
    pub(super) touched: FxHashSet<usize>,
    /// An array or object goes when only inert members are left in it, unless it is anchored.
    pub(super) inert: FxHashSet<usize>,
    pub(super) anchored: FxHashSet<usize>,
}

impl JsonChanges {
    pub(super) fn remove(&mut self, tree: &JsonTree<'_>, value: usize) {
        self.removed.insert(value);
        self.touch(tree, value);
    }

    pub(super) fn retype(&mut self, tree: &JsonTree<'_>, value: usize, text: String) {
        self.scalars.insert(value, text);
        self.touch(tree, value);
    }

    pub(super) fn append(&mut self, tree: &JsonTree<'_>, value: usize, new: NewJson) {
        self.values.entry(value).or_default().push(new);
        self.touch(tree, value);
    }

    pub(super) fn put(&mut self, tree: &JsonTree<'_>, object: usize, new: NewValue) {
        match tree.member(object, &new.key) {
            Some(map) if new.language.is_some() => self.put(tree, map, new.within_map()),
            Some(member) => self.append(tree, member, new.value),
            None => {
                new.join(self.members.entry(object).or_default());
                self.touch(tree, object);
            }
        }
    }

    fn touch(&mut self, tree: &JsonTree<'_>, value: usize) {
        let mut next = Some(value);
        while let Some(value) = next
            && self.touched.insert(value)
        {
            next = tree[value].parent;
        }
    }
}
