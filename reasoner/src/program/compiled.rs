//! The rules, and what each name means.

use std::sync::Arc;

use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::fact::{Fact, Property};
use super::links::{Count, Link, Links};
use super::name::{Focus, Name, Names};
use super::safe_rules::SafeRules;
use crate::datatypes::ValueSet;
use crate::facts::{Id, IdMap, Lexicon, Triple};
use crate::unique_names::UniqueNames;

/// A node with every name of the body has some name of the head. A clash has the head [`Name::NOTHING`].
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Rule {
    pub(crate) body: Names,
    pub(crate) head: Names,
}

/// Named individuals of a class are equal if they share a value for each link.
#[derive(Debug, Clone)]
pub(crate) struct Key {
    pub(crate) class: Name,
    pub(crate) links: Vec<Link>,
}

/// What a name demands of a node, and where else it occurs.
#[derive(Debug, Clone, Default)]
pub(crate) struct Meaning {
    pub(crate) all: Vec<(Link, Name)>,
    pub(crate) at_least: Vec<Count>,
    pub(crate) at_most: Vec<Count>,
    pub(crate) has_value: Vec<(Link, Id)>,
    pub(crate) loops: Vec<Link>,
    pub(crate) nominal: Option<Id>,
    pub(crate) range: Option<ValueSet>,
    /// The class that this name answers questions about.
    pub(crate) class: Option<Id>,
    /// For a defined class: the name that recognises it, which may hold where this one does not.
    pub(crate) recognised: Option<Name>,
    /// Rules with the name in their body.
    pub(crate) triggers: Vec<u32>,
    /// Rules with the name in their head.
    pub(crate) sources: Vec<u32>,
    /// The names whose `all` has this one as its filler.
    pub(crate) pushed_by: Vec<(Link, Name)>,
    /// Names that clash with this one outright.
    pub(crate) rivals: Vec<Name>,
    /// Roughly how many successors it brings with it.
    pub(crate) weight: u32,
    /// Whether it is the filler of an upper bound.
    pub(crate) is_counted: bool,
    /// Whether an edge from a node to itself can give it.
    pub(crate) is_loop_test: bool,
}

pub(crate) struct Program {
    pub(crate) lexicon: Arc<dyn Lexicon>,
    pub(crate) meanings: Vec<Meaning>,
    pub(crate) rules: Vec<Rule>,
    pub(crate) links: Links,
    pub(crate) keys: Vec<Key>,
    pub(crate) safe_rules: SafeRules,
    pub(crate) clash_focus: Focus,
    pub(crate) classes: IdMap<Option<Name>>,
    /// The names that have a class, packed for going through large labels.
    pub(crate) class_flags: FixedBitSet,
    pub(crate) properties: IdMap<Property>,
    pub(crate) nominals: FxHashMap<Id, Name>,
    /// The individuals that axioms mention.
    pub(crate) schema_individuals: Vec<Id>,
    /// Whether anything can be forced to equal or to point at a given individual, which ties all data together.
    pub(crate) has_nominal_heads: bool,
    /// Whether some negative data assertion is known.
    pub(crate) has_denials: bool,
    pub(crate) has_disjoint_links: bool,
    pub(crate) has_loop_tests: bool,
    pub(crate) has_limits: bool,
    /// Whether an upper bound on an object property holds of everything.
    pub(crate) has_global_object_limits: bool,
    pub(crate) has_object_keys: bool,
    pub(crate) uses_top_property: bool,
    /// This name and all later ones only carry the marker.
    pub(crate) first_probe: Name,
    /// The literals that axioms and longer assertions enumerate.
    pub(crate) literals: Vec<Id>,
    pub(crate) complex: FxHashMap<Triple, Fact>,
    /// The negation of each longer assertion that has one.
    pub(crate) opposites: FxHashMap<Triple, Fact>,
    /// The main triples of the longer assertions about each individual.
    pub(crate) complex_about: FxHashMap<Id, Vec<Triple>>,
    pub(crate) distinct_groups: Vec<Vec<Id>>,
    pub(crate) exempt: FxHashSet<Triple>,
    pub(crate) unique_names: Option<UniqueNames>,
}

impl Program {
    pub(crate) fn meaning(&self, name: Name) -> &Meaning {
        &self.meanings[name.index()]
    }

    /// The fillers that a name sends along an edge.
    pub(crate) fn pushed(&self, name: Name, edge: Link) -> impl Iterator<Item = Name> + '_ {
        let (global, own) = match name {
            Name::THING | Name::LITERAL => (&self.links.of(edge).ranges[..], &[][..]),
            _ => (&[][..], &self.meaning(name).all[..]),
        };
        let own = own.iter().filter(move |&&(link, _)| self.links.implies(edge, link)).map(|&(_, filler)| filler);
        global.iter().copied().chain(own)
    }

    /// The values that all the ranges among the names allow.
    pub(crate) fn common_values(&self, names: impl IntoIterator<Item = Name>) -> ValueSet {
        let ranges = names.into_iter().filter_map(|name| self.meaning(name).range.as_ref());
        ranges.fold(ValueSet::everything(), |common, range| common.intersection(range))
    }

    /// The name to look for when the question is about the class with this name.
    pub(crate) fn asked(&self, name: Name) -> Name {
        self.meaning(name).recognised.unwrap_or(name)
    }

    /// Whether the name answers questions about a class.
    #[inline]
    pub(crate) fn is_class(&self, name: Name) -> bool {
        self.class_flags.contains(name.index())
    }

    pub(crate) fn class_names(&self) -> impl Iterator<Item = Name> + '_ {
        self.classes.iter().filter_map(|(_, name)| Some(self.asked(name?)))
    }

    pub(crate) fn is_probe_state(&self, name: Name) -> bool {
        name == Name::MARKER || name >= self.first_probe
    }

    /// Whether individuals that no assertions connect can be reasoned about apart.
    pub(crate) fn is_local(&self) -> bool {
        !self.has_nominal_heads && self.keys.is_empty() && !self.safe_rules.has_distant_premises
    }
}
