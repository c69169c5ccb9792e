//! OWL axioms to a [`Program`].

mod automata;
mod axioms;
mod clauses;
mod concept;
mod definitions;
mod finish;
mod hierarchy;
mod ranges;

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use self::concept::Concept;
use self::hierarchy::Chain;
use crate::model::{Assertion, Axiom, DataRange, Role, Signature};
use crate::program::{Fact, Focus, Link, Meaning, Name, Program, Rule};
use crate::{Id, Interrupted, Lexicon, Triple};

/// Property chains can unfold exponentially; real schemas stay far below this.
const MAX_NAMES: usize = 4_000_000;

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

type Converted<T> = Result<T, String>;

pub(crate) struct Compiler {
    program: Program,
    omissions: Omissions,
    chains: Vec<Chain>,
    rules: FxHashSet<Rule>,
    heads: FxHashMap<Concept, Name>,
    bodies: FxHashMap<Concept, Name>,
    entries: FxHashMap<(Link, Name), Name>,
    ranges: FxHashMap<DataRange, [Name; 2]>,
    lazy: FxHashMap<Id, Concept>,
    definitions: FxHashMap<Id, DataRange>,
    /// The links whose values are all tested against a range, with that range and its complement.
    tested: FxHashSet<(Link, [Name; 2])>,
    global_ranges: Vec<(Link, Name)>,
    disjoint_links: Vec<(Link, Link)>,
    loop_tests: Vec<(Link, Name)>,
}

impl Compiler {
    /// Compiles the axioms and longer assertions. `uses_top` asks for the top object property in later additions.
    pub(crate) fn new(lexicon: Arc<dyn Lexicon>, axioms: &[Axiom], signature: &Signature, uses_top: bool) -> Self {
        let mut compiler = Self::empty(lexicon, signature);
        compiler.declare(signature);
        let top = Id::TOP_OBJECT_PROPERTY;
        let uses_top = uses_top
            || axioms.iter().any(|axiom| !axioms::is_under_top(axiom) && axiom.mentions(top))
            || signature.complex.values().any(|assertion| assertion.mentions(top));
        compiler.build_hierarchy(axioms, uses_top);
        compiler.add_axioms(axioms);
        compiler.program.schema_individuals = sorted(compiler.program.nominals.keys().copied());
        let mut complex: Vec<_> = signature.complex.iter().collect();
        complex.sort_unstable();
        for (&triple, assertion) in complex {
            compiler.add_complex(triple, assertion);
        }
        compiler
    }

    pub(crate) fn finish(mut self) -> Result<(Program, Omissions), Interrupted> {
        self.add_global_ranges();
        self.add_probes();
        if self.program.meanings.len() > MAX_NAMES {
            return Err(Interrupted::TooLarge);
        }
        self.index();
        Ok((self.program, self.omissions))
    }

    pub(crate) fn fact(&mut self, assertion: &Assertion) -> Converted<Fact> {
        Ok(match *assertion {
            Assertion::Class(ref class, individual) => {
                let concept = self.concept(class)?;
                Fact::Member(individual, self.head(&concept))
            }
            Assertion::Object(role, subject, object) => Fact::Edge(self.link(role), subject, object),
            Assertion::NotObject(role, subject, object) => {
                let concept = Concept::All(self.link(role), Box::new(Concept::Not(self.nominal(object))));
                Fact::Member(subject, self.head(&concept))
            }
            Assertion::Data(property, subject, value) => Fact::Value(self.data_link(property), subject, value),
            Assertion::NotData(Id::TOP_DATA_PROPERTY, subject, _) => Fact::Member(subject, Name::NOTHING),
            Assertion::NotData(property, subject, value) => {
                let link = self.data_link(property);
                Fact::Value(self.program.links.of(link).denial.unwrap_or(link), subject, value)
            }
            Assertion::Same(one, other) => Fact::Same(one, other),
            Assertion::Different(ref individuals) => {
                self.program.distinct_groups.push(individuals.clone());
                Fact::AllDifferent(self.program.distinct_groups.len() as u32 - 1)
            }
        })
    }

    fn empty(lexicon: Arc<dyn Lexicon>, signature: &Signature) -> Self {
        let program = Program {
            lexicon,
            meanings: vec![Meaning::default(); Name::FIXED],
            rules: Vec::new(),
            links: Default::default(),
            keys: Vec::new(),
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

    fn declare(&mut self, signature: &Signature) {
        *self.program.classes.entry(Id::THING) = Some(Name::THING);
        *self.program.classes.entry(Id::NOTHING) = Some(Name::NOTHING);
        for class in sorted(signature.classes.iter().copied()) {
            self.class(class);
        }
        for property in sorted(signature.object_properties.iter().copied()) {
            self.link(Role::named(property));
        }
        for property in sorted(signature.data_properties.iter().copied()) {
            self.data_link(property);
        }
        let bottoms = [self.link(Role::named(Id::BOTTOM_OBJECT_PROPERTY)), self.data_link(Id::BOTTOM_DATA_PROPERTY)];
        self.global_ranges.extend(bottoms.map(|link| (link.inverse(), Name::NOTHING)));
    }

    fn add_complex(&mut self, triple: Triple, assertion: &Assertion) {
        match self.fact(assertion) {
            Ok(fact) => {
                self.program.complex.insert(triple, fact);
                let opposite = assertion.opposite().and_then(|opposite| self.fact(&opposite).ok());
                self.program.opposites.extend(opposite.map(|opposite| (triple, opposite)));
                for individual in self.program.individuals(fact).collect::<Vec<_>>() {
                    self.program.complex_about.entry(individual).or_default().push(triple);
                }
            }
            Err(reason) => {
                self.program.exempt.insert(triple);
                self.reject(Source::Assertion(triple), reason);
            }
        }
    }

    fn reject(&mut self, source: Source, reason: String) {
        self.omissions.rejections.push(Rejection { source, reason });
    }

    fn fresh_name(&mut self) -> Name {
        self.program.meanings.push(Meaning::default());
        Name(self.program.meanings.len() as u32 - 1)
    }

    fn meaning(&mut self, name: Name) -> &mut Meaning {
        &mut self.program.meanings[name.index()]
    }

    fn class(&mut self, class: Id) -> Name {
        self.program.classes.get(class).unwrap_or_else(|| {
            let name = self.fresh_name();
            self.meaning(name).class = Some(class);
            *self.program.classes.entry(class).insert(name)
        })
    }

    fn nominal(&mut self, individual: Id) -> Name {
        self.program.nominals.get(&individual).copied().unwrap_or_else(|| {
            let name = self.fresh_name();
            self.meaning(name).nominal = Some(individual);
            self.program.nominals.insert(individual, name);
            name
        })
    }

    fn link(&mut self, role: Role) -> Link {
        let Program { properties, links, .. } = &mut self.program;
        let link = *properties.entry(role.property).object.get_or_insert_with(|| links.add(Some(role.property), false));
        if role.inverse { link.inverse() } else { link }
    }

    fn data_link(&mut self, property: Id) -> Link {
        let Program { properties, links, .. } = &mut self.program;
        *properties.entry(property).data.get_or_insert_with(|| {
            let link = links.add(Some(property), true);
            links.of_mut(link).denial = Some(links.add(None, true));
            link
        })
    }
}

fn sorted(ids: impl Iterator<Item = Id>) -> Vec<Id> {
    let mut ids: Vec<_> = ids.collect();
    ids.sort_unstable();
    ids
}
