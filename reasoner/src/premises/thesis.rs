//! What is to be proved, and the test of whether some axioms and assertions prove it.

use rustc_hash::FxHashSet;

use crate::conclusion::{Claim, Undecided, judge};
use crate::facts::{Graph, Id, Triple};
use crate::interrupt::Interrupt;
use crate::model::{Axiom, Class, DataRange, Signature};
use crate::normalize::Source;
use crate::reasoner::{Reasoner, Schema};
use crate::sets::pairs;

/// A name for the class under test. No ontology has a class of this name.
const PROBE: Id = Id::DIFFERENT_FROM;

/// Something that axioms and assertions may entail.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Thesis {
    /// All of these axioms.
    Axioms(Vec<Axiom>),
    /// The assertion with this main triple.
    Fact(Triple),
    /// That there is no model.
    Inconsistency,
}

impl Thesis {
    /// That a named class has no member.
    pub fn unsatisfiable(class: Id) -> Self {
        Self::Axioms(vec![Axiom::SubClassOf(Class::Named(class), Class::Named(Id::NOTHING))])
    }

    /// The names whose module, with those of the assertions, decides it. A named superclass need not be among them.
    pub fn names(&self, signature: &Signature) -> Vec<Id> {
        let of_axiom = |axiom: &Axiom| match axiom {
            Axiom::SubClassOf(Class::Named(sub), Class::Named(_)) => vec![*sub],
            _ => axiom.entities(),
        };
        match self {
            Self::Axioms(axioms) => axioms.iter().flat_map(of_axiom).collect(),
            Self::Fact(fact) => signature.complex.get(fact).map(|assertion| assertion.entities()).unwrap_or_default(),
            Self::Inconsistency => Vec::new(),
        }
    }

    /// The first of its axioms, if it has any.
    pub fn axiom(&self) -> Option<&Axiom> {
        if let Self::Axioms(axioms) = self { axioms.first() } else { None }
    }

    pub(super) fn fact(&self) -> Option<Triple> {
        if let Self::Fact(fact) = self { Some(*fact) } else { None }
    }

    /// Whether it follows from the schema and the graph, which may be inconsistent.
    pub(super) fn follows(&self, schema: Schema<'_>, graph: &Graph, interrupt: &Interrupt) -> Result<bool, Undecided> {
        let Self::Axioms(axioms) = self else {
            let (reasoner, _) = Reasoner::new(schema, graph, interrupt)?;
            let mut scope = reasoner.scope(graph, interrupt)?;
            return Ok(!scope.is_consistent()? || scope.entails(self.fact().as_slice())? == [true]);
        };
        for axiom in axioms {
            let Some(counterexamples) = counterexamples(axiom) else {
                if judge(schema, graph, &[Claim::Axiom(axiom.clone())], interrupt)? == [true] {
                    continue;
                }
                return Ok(false);
            };
            for class in counterexamples {
                if can_have_member(schema, graph, class, interrupt)? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}

/// Puts the class to the saturation under a name, since the tableau stalls on large cyclic schemas.
pub(super) fn can_have_member(
    schema: Schema<'_>,
    graph: &Graph,
    class: Class,
    interrupt: &Interrupt,
) -> Result<bool, Undecided> {
    let axioms = [schema.axioms, &[Axiom::SubClassOf(Class::Named(PROBE), class)]].concat();
    let (reasoner, omissions) = Reasoner::new(Schema { axioms: &axioms, ..schema }, graph, interrupt)?;
    let own = Source::Axiom(schema.axioms.len());
    if let Some(rejection) = omissions.rejections.into_iter().find(|rejection| rejection.source == own) {
        return Err(Undecided::Unsupported(0, rejection.reason));
    }
    let mut scope = reasoner.scope(graph, interrupt)?;
    Ok(scope.is_consistent()? && scope.is_satisfiable(PROBE)?)
}

/// The classes that are all empty exactly when an axiom holds, if it can be put that way.
fn counterexamples(axiom: &Axiom) -> Option<Vec<Class>> {
    let thing = || Box::new(Class::Named(Id::THING));
    let not = |class: &Class| Class::Not(Box::new(class.clone()));
    let outside = |sub: &Class, sup: &Class| Class::And(vec![sub.clone(), not(sup)]);
    let unequal = |pair: &[Class]| [outside(&pair[0], &pair[1]), outside(&pair[1], &pair[0])];
    let overlap = |(one, other): (&Class, &Class)| Class::And(vec![one.clone(), other.clone()]);
    Some(match axiom {
        Axiom::SubClassOf(sub, sup) => vec![outside(sub, sup)],
        Axiom::EquivalentClasses(classes) => classes.windows(2).flat_map(unequal).collect(),
        Axiom::DisjointClasses(classes) => pairs(classes).map(overlap).collect(),
        Axiom::DisjointUnion(whole, parts) => {
            pairs(parts).map(overlap).chain(unequal(&[Class::Named(*whole), Class::Or(parts.clone())])).collect()
        }
        Axiom::ObjectPropertyDomain(role, class) => vec![outside(&Class::Some(*role, thing()), class)],
        Axiom::ObjectPropertyRange(role, class) => vec![outside(&Class::Some(role.inverted(), thing()), class)],
        Axiom::DataPropertyDomain(property, class) => {
            vec![outside(&Class::DataSome(*property, DataRange::Datatype(Id::LITERAL)), class)]
        }
        _ => return None,
    })
}

/// The part of a signature that some assertions use, and the ids that they mention.
pub(super) fn narrow(signature: &Signature, triples: impl Iterator<Item = Triple>) -> (Signature, Vec<Id>) {
    let mut narrowed = Signature { unique_names: signature.unique_names.clone(), ..Signature::default() };
    let mut mentioned = Vec::new();
    for triple in triples {
        match signature.complex.get(&triple) {
            Some(assertion) => {
                mentioned.extend(assertion.entities());
                narrowed.complex.insert(triple, assertion.clone());
            }
            None => mentioned.extend([triple.subject, triple.predicate, triple.object]),
        }
    }
    let among = |ids: &FxHashSet<Id>| mentioned.iter().copied().filter(|id| ids.contains(id)).collect();
    narrowed.classes = among(&signature.classes);
    narrowed.object_properties = among(&signature.object_properties);
    narrowed.data_properties = among(&signature.data_properties);
    (narrowed, mentioned)
}
