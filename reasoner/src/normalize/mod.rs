//! OWL axioms to a [`Program`].

mod automata;
mod axioms;
mod clauses;
mod compiler;
mod concept;
mod conversion;
mod definitions;
mod finish;
mod hierarchy;
mod ranges;
mod routes;
mod safe_rules;
mod simplification;

use std::sync::Arc;

pub(crate) use self::compiler::Compiler;
use self::compiler::Converted;
pub use self::compiler::{Omissions, Rejection, Source};
use self::concept::Concept;
use crate::facts::{Id, Lexicon, Triple};
use crate::interrupt::Interrupted;
use crate::model::{Assertion, Axiom, Role, Signature};
use crate::program::{Fact, Name, Program};
use crate::sets::sorted;

/// Property chains can unfold exponentially; real schemas stay far below this.
const MAX_NAMES: usize = 4_000_000;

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
        self.add_routes();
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
}
