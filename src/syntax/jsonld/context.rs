//! What keys and names mean at one place, by the context processing of JSON-LD 1.1. Faults were refused on loading.

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::json::{JsonKind, JsonTree};
use crate::syntax::iri::{self, Base};

#[derive(Default)]
pub(super) struct TermDefinition {
    /// An IRI or a keyword, or nothing for a key that is to be ignored.
    pub(super) iri: Option<String>,
    pub(super) is_prefix: bool,
    pub(super) is_reverse: bool,
    /// A datatype, or a keyword such as `@id`.
    pub(super) coercion: Option<String>,
    /// Present if it overrides the default language.
    pub(super) language: Option<Option<String>>,
    /// Without `@set`.
    pub(super) containers: Vec<String>,
    pub(super) is_set: bool,
    /// Whether the keys of its index map are the values of a property.
    pub(super) has_index_property: bool,
    /// Its own `@context`.
    pub(super) scoped: Option<usize>,
}

impl TermDefinition {
    pub(super) fn has_container(&self, keyword: &str) -> bool {
        self.containers.iter().any(|container| container == keyword)
    }
}

#[derive(Clone)]
pub(super) struct ActiveContext {
    pub(super) terms: BTreeMap<Rc<str>, Rc<TermDefinition>>,
    pub(super) base: Base,
    location: Base,
    pub(super) vocabulary: Option<String>,
    pub(super) language: Option<String>,
    /// What nested nodes go back to, if this one does not propagate.
    previous: Option<Rc<Self>>,
}

/// The entries of a context that are not yet defined.
type Undefined<'t> = FxHashMap<&'t str, usize>;

impl ActiveContext {
    pub(super) fn initial(location: Base) -> Self {
        let base = location.clone();
        Self { terms: BTreeMap::new(), base, location, vocabulary: None, language: None, previous: None }
    }

    /// The context with which a nested node starts.
    pub(super) fn inherited(self: &Rc<Self>) -> Rc<Self> {
        Rc::clone(self.previous.as_ref().unwrap_or(self))
    }

    /// The context after a local one, if there is one.
    pub(super) fn with(self: &Rc<Self>, tree: &JsonTree<'_>, local: Option<usize>, propagates: bool) -> Rc<Self> {
        let Some(local) = local else { return Rc::clone(self) };
        let mut next = Self::clone(self);
        for item in tree.items(local) {
            if tree[item].kind == JsonKind::Null {
                next = Self::initial(self.location.clone());
            } else {
                next.take_in(tree, item);
            }
        }
        let stated = tree.member(local, "@propagate").map(|value| tree[value].kind == JsonKind::Bare("true"));
        if !stated.unwrap_or(propagates) {
            next.previous = Some(self.inherited());
        }
        Rc::new(next)
    }

    /// The IRI or keyword for a key, a type or a datatype.
    pub(super) fn expand_term(&self, name: &str) -> Option<String> {
        if let Some(definition) = self.terms.get(name) {
            return definition.iri.clone();
        }
        let in_vocabulary = || [self.vocabulary.as_deref().unwrap_or_default(), name].concat();
        Some(self.expand_absolute(name).unwrap_or_else(in_vocabulary))
    }

    /// The IRI for the value of `@id`.
    pub(super) fn expand_reference(&self, name: &str) -> Option<String> {
        if self.keyword(name).is_some() {
            return None;
        }
        self.expand_absolute(name).or_else(|| self.base.resolve(name).ok())
    }

    /// The keyword that a key is or stands for.
    pub(super) fn keyword<'k>(&'k self, key: &'k str) -> Option<&'k str> {
        let meaning = self.terms.get(key).map_or(Some(key), |definition| definition.iri.as_deref());
        meaning.filter(|meaning| meaning.starts_with('@'))
    }

    fn expand_absolute(&self, name: &str) -> Option<String> {
        if name.starts_with('@') {
            return Some(name.to_owned());
        }
        let (prefix, suffix) = name.split_once(':')?;
        if let Some(definition) = self.terms.get(prefix)
            && definition.is_prefix
            && !suffix.starts_with("//")
        {
            return Some([definition.iri.as_deref()?, suffix].concat());
        }
        (prefix == "_" || iri::has_scheme(name)).then(|| name.to_owned())
    }

    fn take_in(&mut self, tree: &JsonTree<'_>, object: usize) {
        if let Some(base) = tree.member(object, "@base") {
            let moved = tree[base].as_str().and_then(|reference| self.base.moved_to(reference).ok());
            self.base = moved.unwrap_or_else(|| self.location.clone());
        }
        if let Some(vocabulary) = tree.member(object, "@vocab") {
            self.vocabulary =
                tree[vocabulary].as_str().and_then(|name| self.base.resolve(&self.expand_term(name)?).ok());
        }
        if let Some(language) = tree.member(object, "@language") {
            self.language = tree[language].as_str().map(str::to_owned);
        }
        let entries = &tree[object].children;
        let mut undefined: Undefined<'_> = entries.iter().map(|&entry| (&*tree[entry].key, entry)).collect();
        for &entry in entries {
            self.define(tree, &mut undefined, &tree[entry].key);
        }
    }

    /// Expands a name in a definition, after defining what it rests on.
    fn expand_defining(&mut self, tree: &JsonTree<'_>, undefined: &mut Undefined<'_>, name: &str) -> Option<String> {
        self.define(tree, undefined, name);
        if let Some((prefix, _)) = name.split_once(':') {
            self.define(tree, undefined, prefix);
        }
        self.expand_term(name)
    }

    fn define(&mut self, tree: &JsonTree<'_>, undefined: &mut Undefined<'_>, term: &str) {
        let Some(entry) = undefined.remove(term) else { return };
        if term.starts_with('@') {
            return;
        }
        self.terms.remove(term);
        let is_simple = tree[entry].is_scalar();
        let field = |key| tree.member(entry, key);
        let target = if is_simple { Some(entry) } else { field("@reverse").or(field("@id")) };
        let name = target.map_or(Some(term), |target| tree[target].as_str());
        let iri = name.and_then(|name| self.expand_defining(tree, undefined, name));
        let coercion = field("@type").and_then(|value| self.expand_defining(tree, undefined, tree[value].as_str()?));
        let is_namespace = iri.as_ref().is_some_and(|iri| iri.ends_with([':', '/', '?', '#', '[', ']', '@']));
        let is_declared_prefix = field("@prefix").is_some_and(|value| tree[value].kind == JsonKind::Bare("true"));
        let containers = field("@container").map(|value| tree.items(value)).unwrap_or_default();
        let containers = containers.iter().filter_map(|&value| tree[value].as_str());
        let definition = TermDefinition {
            iri,
            is_prefix: is_declared_prefix || (is_simple && is_namespace && !term.contains([':', '/'])),
            is_reverse: field("@reverse").is_some(),
            coercion,
            language: field("@language").map(|value| tree[value].as_str().map(str::to_owned)),
            is_set: containers.clone().any(|container| container == "@set"),
            containers: containers.filter(|&container| container != "@set").map(str::to_owned).collect(),
            has_index_property: field("@index").is_some(),
            scoped: field("@context"),
        };
        self.terms.insert(term.into(), Rc::new(definition));
    }
}
