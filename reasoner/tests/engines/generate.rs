//! Random SROIQ(D) knowledge bases over a few fixed ids.

use fastrand::Rng;
use owlrev_reasoner::model::{Assertion, Axiom, Characteristic, Class, DataRange, Role, Signature};
use owlrev_reasoner::{Id, Lexicon, Literal, Triple};

pub const CLASSES: std::ops::Range<u32> = 20..27;
pub const SIMPLE: std::ops::Range<u32> = 30..33;
pub const ROLES: std::ops::Range<u32> = 30..35;
pub const DATA: std::ops::Range<u32> = 40..42;
pub const LITERALS: std::ops::Range<u32> = 50..55;
const INTEGER: Id = Id(60);
const BOOLEAN: Id = Id(61);
pub const LESS_THAN: Id = Id(62);
pub const MOD: Id = Id(63);
const FIRST_BLANK_CLASS: u32 = 70;
pub const FIRST_INDIVIDUAL: u32 = 1000;
const BLANK_INDIVIDUAL: Id = Id(FIRST_INDIVIDUAL + 4);

pub struct Names;

impl Lexicon for Names {
    fn literal(&self, id: Id) -> Option<Literal<'_>> {
        let lexical = *["0", "1", "01", "2", "true"].get(id.0.checked_sub(LITERALS.start)? as usize)?;
        let datatype = self.iri(if lexical == "true" { BOOLEAN } else { INTEGER })?;
        Some(Literal { lexical, datatype, language: None })
    }

    fn intern_literal(&self, literal: Literal<'_>) -> Id {
        let known = LITERALS.map(Id).find(|&id| self.literal(id) == Some(literal));
        known.unwrap_or_else(|| unreachable!("rules compute only remainders of 2"))
    }

    fn iri(&self, id: Id) -> Option<&str> {
        match id {
            INTEGER => Some("http://www.w3.org/2001/XMLSchema#integer"),
            BOOLEAN => Some("http://www.w3.org/2001/XMLSchema#boolean"),
            LESS_THAN => Some("http://www.w3.org/2003/11/swrlb#lessThan"),
            MOD => Some("http://www.w3.org/2003/11/swrlb#mod"),
            BLANK_INDIVIDUAL => None,
            _ => Some("http://example.org/name"),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Feature {
    Horn,
    Or,
    Not,
    Disjoint,
    Functional,
    Count,
    HasValue,
    OneOf,
    Loop,
    Data,
    Chain,
    Key,
    Same,
    RoleLimit,
}

use Feature::*;

pub struct Generator {
    pub rng: Rng,
    features: Vec<Feature>,
    /// Whether most restrictions are on one functional property and its inverse, so that successors merge back.
    is_narrow: bool,
    pub individuals: std::ops::Range<u32>,
    pub signature: Signature,
}

impl Generator {
    /// Each knowledge base draws on its own few features, so that Horn and near-Horn ones are common too.
    pub fn new(seed: u64, individuals: u32) -> Self {
        let mut rng = Rng::with_seed(seed);
        let share = [0.15, 0.3, 0.5, 0.8][rng.usize(..4)];
        let mut features =
            vec![Or, Not, Disjoint, Functional, Count, HasValue, OneOf, Loop, Data, Chain, Key, Same, RoleLimit];
        features.retain(|&feature| rng.f32() < if feature == Functional { share + 0.3 } else { share });
        features.push(Horn);
        let individuals = FIRST_INDIVIDUAL..FIRST_INDIVIDUAL + individuals;
        let signature = Signature {
            classes: CLASSES.map(Id).collect(),
            object_properties: ROLES.map(Id).collect(),
            data_properties: DATA.map(Id).collect(),
            ..Signature::default()
        };
        Self { rng, features, is_narrow: seed % 5 == 4, individuals, signature }
    }

    /// The position of one of the options that the features allow, by weight.
    fn pick(&mut self, options: &[(Feature, usize)]) -> usize {
        let allowed = options.iter().enumerate().filter(|(_, option)| self.features.contains(&option.0));
        let weighted: Vec<usize> = allowed.flat_map(|(at, option)| vec![at; option.1]).collect();
        weighted[self.rng.usize(..weighted.len())]
    }

    pub fn id(&mut self, ids: std::ops::Range<u32>) -> Id {
        Id(self.rng.u32(ids))
    }

    pub fn individual(&mut self) -> Id {
        self.id(self.individuals.clone())
    }

    fn nominal(&mut self) -> Id {
        self.id(FIRST_INDIVIDUAL..FIRST_INDIVIDUAL + 3)
    }

    fn named(&mut self) -> Class {
        Class::Named(self.id(CLASSES))
    }

    pub fn role(&mut self, ids: std::ops::Range<u32>) -> Role {
        if self.is_narrow && ids.contains(&SIMPLE.start) && self.rng.u8(..4) > 0 {
            return Role { property: Id(SIMPLE.start), inverse: self.rng.bool() };
        }
        Role { property: self.id(ids), inverse: self.rng.u8(..3) == 0 }
    }

    pub fn range(&mut self) -> DataRange {
        match self.rng.u8(..5) {
            0 => DataRange::Datatype(BOOLEAN),
            1 => DataRange::OneOf(vec![self.id(LITERALS), self.id(LITERALS)]),
            2 => DataRange::Datatype(Id::LITERAL),
            _ => DataRange::Datatype(INTEGER),
        }
    }

    pub fn class(&mut self, depth: u8, is_left: bool) -> Class {
        if depth == 0 {
            return self.named();
        }
        let inner_depth = self.rng.u8(..depth);
        let inner = Box::new(self.class(inner_depth, is_left));
        let counted = if self.rng.bool() { inner.clone() } else { Box::new(Class::Named(Id::THING)) };
        let side = |feature: Feature| if is_left { Not } else { feature };
        #[rustfmt::skip]
        let options = [
            (Horn, 4), (Horn, 5), (Horn, 10), (side(Horn), 5), (Or, 6), (Not, 3), (side(Functional), 4), (Count, 2), (Count, 2),
            (Count, 1), (HasValue, 4), (OneOf, 3), (Loop, 2), (Data, 3), (Data, 1), (Data, 1), (Data, 2),
        ];
        match self.pick(&options) {
            0 => self.named(),
            1 => Class::And(vec![self.named(), *inner]),
            2 => Class::Some(self.role(ROLES), inner),
            3 => Class::All(self.role(ROLES), inner),
            4 => Class::Or(vec![self.named(), *inner]),
            5 => Class::Not(inner),
            6 => Class::AtMost(1, self.role(SIMPLE), counted),
            7 => Class::AtLeast(self.rng.u32(2..4), self.role(SIMPLE), counted),
            8 => Class::AtMost(2, self.role(SIMPLE), counted),
            9 => Class::Exactly(self.rng.u32(1..3), self.role(SIMPLE), counted),
            10 => Class::HasValue(self.role(ROLES), self.nominal()),
            11 => Class::OneOf((0..self.rng.u8(1..3)).map(|_| self.nominal()).collect()),
            12 => Class::HasSelf(self.role(SIMPLE)),
            13 => Class::DataSome(self.id(DATA), self.range()),
            14 => Class::DataAll(self.id(DATA), self.range()),
            15 => Class::DataHasValue(self.id(DATA), self.id(LITERALS)),
            _ => Class::DataExactly(self.rng.u32(1..3), self.id(DATA), self.range()),
        }
    }

    pub fn axioms(&mut self) -> Vec<Axiom> {
        let mut axioms: Vec<Axiom> = (0..self.rng.usize(4..14)).map(|_| self.axiom()).collect();
        if self.is_narrow {
            let role = Role::named(Id(SIMPLE.start));
            axioms.push(Axiom::Characteristic(Characteristic::Functional, role));
            if self.rng.bool() {
                axioms.push(Axiom::SubObjectPropertyOf(vec![role], Role { inverse: true, ..role }));
            }
        }
        axioms
    }

    fn axiom(&mut self) -> Axiom {
        #[rustfmt::skip]
        let options = [
            (Horn, 16), (Horn, 10), (Horn, 5), (Disjoint, 4), (Horn, 2), (Horn, 3), (Chain, 2), (Chain, 2), (Functional, 6),
            (Or, 1), (RoleLimit, 1), (RoleLimit, 1), (RoleLimit, 1), (Loop, 1), (Data, 2), (Data, 1), (Data, 1), (Data, 1),
            (Key, 3), (Key, 3),
        ];
        let composite = Role::named(Id(SIMPLE.end));
        match self.pick(&options) {
            0 => Axiom::SubClassOf(self.named(), self.class(2, false)),
            1 => Axiom::SubClassOf(self.class(2, true), self.class(1, false)),
            2 => Axiom::EquivalentClasses(vec![self.named(), self.class(2, true)]),
            3 => Axiom::DisjointClasses(vec![self.named(), self.named()]),
            4 => Axiom::ObjectPropertyRange(self.role(ROLES), self.class(1, false)),
            5 => Axiom::SubObjectPropertyOf(vec![self.role(SIMPLE)], self.role(ROLES)),
            6 => Axiom::Characteristic(Characteristic::Transitive, self.role(SIMPLE.end..ROLES.end)),
            7 => Axiom::SubObjectPropertyOf(vec![self.role(SIMPLE), self.role(SIMPLE)], composite),
            8 => Axiom::Characteristic(Characteristic::Functional, self.role(SIMPLE)),
            9 => Axiom::DisjointUnion(self.id(CLASSES), vec![self.named(), self.named()]),
            10 => Axiom::Characteristic(Characteristic::Irreflexive, self.role(SIMPLE)),
            11 => Axiom::Characteristic(Characteristic::Asymmetric, self.role(SIMPLE)),
            12 => Axiom::DisjointObjectProperties(vec![self.role(SIMPLE), self.role(SIMPLE)]),
            13 => Axiom::Characteristic(Characteristic::Reflexive, self.role(ROLES)),
            14 => Axiom::FunctionalDataProperty(self.id(DATA)),
            15 => Axiom::SubDataPropertyOf(self.id(DATA), self.id(DATA)),
            16 => Axiom::DataPropertyDomain(self.id(DATA), self.class(1, false)),
            17 => Axiom::DisjointDataProperties(DATA.map(Id).collect()),
            18 => Axiom::HasKey(self.named(), vec![self.role(SIMPLE)], Vec::new()),
            _ => Axiom::HasKey(self.named(), Vec::new(), vec![self.id(DATA)]),
        }
    }

    /// A longer assertion is entered in the signature.
    pub fn assertion(&mut self) -> Triple {
        let subject = self.individual();
        let options =
            [(Horn, 12), (Horn, 14), (Data, 4), (Key, 4), (Same, 2), (Same, 2), (Not, 1), (Data, 1), (Same, 1)];
        let longer = match self.pick(&options) {
            0 => return Triple::new(subject, Id::TYPE, self.id(CLASSES)),
            1 => return Triple::new(subject, self.id(ROLES), self.individual()),
            2 | 3 => return Triple::new(subject, self.id(DATA), self.id(LITERALS)),
            4 => return Triple::new(subject, Id::SAME_AS, self.individual()),
            5 => return Triple::new(subject, Id::DIFFERENT_FROM, self.individual()),
            6 => Assertion::Class(self.class(2, false), subject),
            7 => Assertion::NotData(self.id(DATA), subject, self.id(LITERALS)),
            _ => Assertion::Different(vec![subject, self.individual(), self.individual()]),
        };
        let main = Triple::new(subject, Id::TYPE, Id(FIRST_BLANK_CLASS + self.signature.complex.len() as u32));
        self.signature.complex.insert(main, longer);
        main
    }

    /// Every plain fact about an individual.
    pub fn facts_about(&self, subject: Id) -> Vec<Triple> {
        let mut facts: Vec<Triple> = CLASSES.map(|class| Triple::new(subject, Id::TYPE, Id(class))).collect();
        for object in self.individuals.clone().take(8).map(Id) {
            facts.extend(ROLES.map(Id).chain([Id::SAME_AS]).map(|role| Triple::new(subject, role, object)));
        }
        for literal in LITERALS.map(Id) {
            facts.extend(DATA.map(|property| Triple::new(subject, Id(property), literal)));
        }
        facts
    }
}
