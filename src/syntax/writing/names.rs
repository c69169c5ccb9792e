//! How terms are spelled at one place in one text.

use std::borrow::Cow;

use oxrdf::TermRef;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::store::{Id, Prefixes, Terms};
use crate::syntax::iri::Base;
use crate::syntax::reading::scan::{is_letter, is_name_char};

/// The labels that a text already gives to blank nodes.
#[derive(Default)]
pub(crate) struct Labels<'a> {
    given: FxHashMap<Id, &'a str>,
    taken: FxHashSet<&'a str>,
}

impl<'a> Labels<'a> {
    pub(crate) fn new(labels: &'a FxHashMap<Id, Box<str>>) -> Self {
        let given: FxHashMap<_, _> = labels.iter().map(|(&id, label)| (id, &**label)).collect();
        Self { taken: given.values().copied().collect(), given }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Names<'a> {
    pub(crate) terms: &'a Terms,
    pub(crate) prefixes: &'a Prefixes,
    pub(crate) labels: &'a Labels<'a>,
    /// Set when IRIs under it are to be written relative.
    pub(crate) base: Option<&'a Base>,
}

impl<'a> Names<'a> {
    /// The label of a blank node, which is also a valid XML name.
    pub(crate) fn label(&self, id: Id) -> Cow<'a, str> {
        if let Some(&given) = self.labels.given.get(&id) {
            return given.into();
        }
        let TermRef::BlankNode(blank) = self.terms.get(id) else { return "".into() };
        let own = blank.as_str();
        let is_free = |label: &str| is_xml_name(label) && !self.labels.taken.contains(label);
        if is_free(own) {
            return own.into();
        }
        let mut label = format!("n{}", own.replace(|c| !is_name_char(c), "_"));
        while !is_free(&label) || self.terms.find(oxrdf::BlankNodeRef::new_unchecked(&label)).is_some() {
            label = format!("{label}_{}", id.0);
        }
        label.into()
    }

    pub(crate) fn reference<'b>(&self, iri: &'b str) -> Cow<'b, str> {
        self.base.and_then(|base| base.relative(iri)).map_or(iri.into(), Cow::Owned)
    }

    /// A prefixed name, or an IRI in angle brackets.
    pub(crate) fn short(&self, iri: &str) -> String {
        let short = self.prefixes.shorten(iri);
        if self.base.is_some() && short.starts_with('<') { format!("<{}>", self.reference(iri)) } else { short }
    }
}

pub(crate) fn is_xml_name(name: &str) -> bool {
    name.starts_with(|c| is_letter(c) || c == '_') && name.chars().all(is_name_char)
}

/// The prefixes that every syntax can declare.
pub(crate) fn portable(prefixes: &Prefixes) -> Prefixes {
    let mut kept = Prefixes::default();
    for (name, namespace) in prefixes.iter() {
        let is_name = name.is_empty() || (name.starts_with(is_letter) && is_xml_name(name) && !name.ends_with('.'));
        if is_name && crate::syntax::iri::fault_in(namespace).is_none() {
            kept.declare(name, namespace);
        }
    }
    kept.declare_standard();
    kept
}
