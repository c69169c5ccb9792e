//! The state of a compilation, and the making of names and links.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::concept::Concept;
use crate::facts::{Id, Lexicon, Triple};
use crate::model::{DataRange, Role, Signature};
use crate::program::{Focus, Link, Links, Meaning, Name, Program, Rule, SafeRules};

/// An axiom or assertion that the reasoner left out.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Rejection {
    /// What was left out.
    pub source: Source,
    /// The restriction of OWL 2 DL that it breaks.
    pub reason: String,
}

/// Where something came from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Source {
    /// The axiom at this position.
    Axiom(usize),
    /// The assertion with this main triple.
    Assertion(Triple),
}

/// What compiling left out or approximated.
#[derive(Debug, Clone, Default)]
pub struct Omissions {
    /// Axioms and assertions outside OWL 2 DL.
    pub rejections: Vec<Rejection>,
    /// Datatypes in axioms whose values are unknown.
    pub unknown_datatypes: Vec<Id>,
}

pub(super) type Converted<T> = Result<T, String>;

/// The steps, one after the other, imply the result. Each link stands for all that are equivalent to it.
#[derive(Debug, Clone)]
pub(super) struct Chain {
    pub(super) steps: Vec<Link>,
    pub(super) result: Link,
    pub(super) axiom: Option<usize>,
}

pub(crate) struct Compiler {
    pub(super) program: Program,
    pub(super) omissions: Omissions,
    pub(super) chains: Vec<Chain>,
    pub(super) rules: FxHashSet<Rule>,
    pub(super) heads: FxHashMap<Concept, Name>,
    pub(super) bodies: FxHashMap<Concept, Name>,
    pub(super) entries: FxHashMap<(Link, Name), Name>,
    pub(super) ranges: FxHashMap<DataRange, [Name; 2]>,
    pub(super) lazy: FxHashMap<Id, Concept>,
    pub(super) definitions: FxHashMap<Id, DataRange>,
    /// The links whose values are all tested against a range, with that range and its complement.
    pub(super) tested: FxHashSet<(Link, [Name; 2])>,
    pub(super) global_ranges: Vec<(Link, Name)>,
    pub(super) disjoint_links: Vec<(Link, Link)>,
    pub(super) loop_tests: Vec<(Link, Name)>,
}

impl Compiler {
    pub(super) fn empty(lexicon: Arc<dyn Lexicon>, signature: &Signature) -> Self {
        let program = Program {
            lexicon,
            meanings: vec![Meaning::default(); Name::FIXED],
            rules: Vec::new(),
            links: Links::default(),
            keys: Vec::new(),
            safe_rules: SafeRules::default(),
            clash_focus: Focus::default(),
            classes: Default::default(),
            class_flags: Default::default(),
            properties: Default::default(),
            nominals: FxHashMap::default(),
            schema_individuals: Vec::new(),
            has_nominal_heads: false,
            has_denials: false,
            has_disjoint_links: false,
            has_loop_tests: false,
            has_limits: false,
            has_global_object_limits: false,
            has_object_keys: false,
            uses_top_property: false,
            first_probe: Name::MARKER,
            literals: Vec::new(),
            complex: FxHashMap::default(),
            opposites: FxHashMap::default(),
            complex_about: FxHashMap::default(),
            distinct_groups: Vec::new(),
            exempt: signature.exempt.clone(),
            unique_names: signature.unique_names.clone(),
        };
        Self {
            program,
            omissions: Omissions::default(),
            chains: Vec::new(),
            rules: FxHashSet::default(),
            heads: FxHashMap::default(),
            bodies: FxHashMap::default(),
            entries: FxHashMap::default(),
            ranges: FxHashMap::default(),
            lazy: FxHashMap::default(),
            definitions: FxHashMap::default(),
            tested: FxHashSet::default(),
            global_ranges: Vec::new(),
            disjoint_links: Vec::new(),
            loop_tests: Vec::new(),
        }
    }

    pub(super) fn reject(&mut self, source: Source, reason: String) {
        self.omissions.rejections.push(Rejection { source, reason });
    }

    pub(super) fn fresh_name(&mut self) -> Name {
        self.program.meanings.push(Meaning::default());
        Name(self.program.meanings.len() as u32 - 1)
    }

    pub(super) fn meaning(&mut self, name: Name) -> &mut Meaning {
        &mut self.program.meanings[name.index()]
    }

    pub(super) fn class(&mut self, class: Id) -> Name {
        self.program.classes.get(class).unwrap_or_else(|| {
            let name = self.fresh_name();
            self.meaning(name).class = Some(class);
            *self.program.classes.entry(class).insert(name)
        })
    }

    pub(super) fn nominal(&mut self, individual: Id) -> Name {
        self.program.nominals.get(&individual).copied().unwrap_or_else(|| {
            let name = self.fresh_name();
            self.meaning(name).nominal = Some(individual);
            self.program.nominals.insert(individual, name);
            name
        })
    }

    pub(super) fn link(&mut self, role: Role) -> Link {
        let Program { properties, links, .. } = &mut self.program;
        let link = *properties.entry(role.property).object.get_or_insert_with(|| links.add(Some(role.property), false));
        if role.inverse { link.inverse() } else { link }
    }

    pub(super) fn data_link(&mut self, property: Id) -> Link {
        let Program { properties, links, .. } = &mut self.program;
        *properties.entry(property).data.get_or_insert_with(|| {
            let link = links.add(Some(property), true);
            links.of_mut(link).denial = Some(links.add(None, true));
            link
        })
    }
}
