//! Which assertions a fact or a clash rests on.

use smallvec::smallvec;

use super::goal::{Denial, Goal, probe};
use super::parts::within;
use super::{Answer, Oracle, Scope};
use crate::program::{Fact, Link, Name};
use crate::rules::{Circuit, Layer, Lister, Membership, Unlisted};
use crate::sets::Justification;
use crate::{Id, Triple};

/// The justifications of a goal.
pub enum Support {
    /// All of them. There is none if the goal is not entailed, and an empty one if the schema alone entails it.
    Listed(Vec<Justification>),
    /// They have to be searched for.
    Open(Oracle),
}

type Traced = Answer<Result<Vec<Justification>, Circuit>>;

fn trace(layer: &mut Layer<'_>, lister: &mut Lister, goal: Membership, source: Option<Membership>) -> Traced {
    match lister.list(layer, goal) {
        Ok(listed) => Ok(Ok(listed)),
        Err(Unlisted) => Circuit::trace(layer, &[goal], source).map(Err),
    }
}

impl Scope<'_> {
    /// The justifications of a fact. Where the assertions are inconsistent, so may some of these be.
    pub fn support(&mut self, triple: Triple) -> Answer<Support> {
        self.interrupt.check()?;
        let (abox, program) = (self.abox, self.abox.program);
        let goal = Goal::of(program, triple);
        let singly =
            |triples: Vec<Triple>| Ok(Support::Listed(triples.into_iter().map(|triple| smallvec![triple]).collect()));
        let traced = match goal {
            Goal::Always => return Ok(Support::Listed(vec![smallvec![]])),
            Goal::AsStored => return singly(Vec::from_iter(abox.contains(triple).then_some(triple))),
            Goal::Reach(from, Some(link), to) if self.is_plain(link) => {
                return singly(self.edges_between(from, link, to));
            }
            Goal::Value(link, subject, literal) if self.is_plain(link) => {
                return singly(self.holding(subject, link, literal));
            }
            Goal::Member(membership) => {
                self.layer.as_mut().map(|layer| trace(layer, &mut self.lister, membership, None))
            }
            Goal::Reach(from, link, to) => {
                let source = (from, probe(program, link));
                self.walk(source, |layer, _| {
                    trace(layer, &mut Lister::from_source(source), (to, Name::MARKER), Some(source))
                })?
            }
            Goal::Value(..) | Goal::Unless(_) => None,
        };
        let denial = goal.denial(program);
        match traced {
            Some(traced) => self.support_of(traced?, denial),
            None => {
                let individuals = denial.iter().flat_map(|&fact| program.individuals(fact));
                let session = self.parts.around(self.reasoner, abox, individuals);
                Ok(Support::Open(Oracle::searching(session, denial)))
            }
        }
    }

    /// The minimal inconsistent sets of assertions, in several portions that may overlap.
    /// If triples were added, the stored graph must be consistent.
    pub fn conflicts(&mut self) -> Answer<Vec<Support>> {
        let Some(layer) = &mut self.layer else {
            let sessions = self.parts.suspected(self.reasoner, self.abox);
            return Ok(sessions
                .into_iter()
                .map(|session| Support::Open(Oracle::searching(session, smallvec![])))
                .collect());
        };
        let mut supports = Vec::new();
        let mut is_loose = false;
        for individual in layer.clashing().collect::<Vec<_>>() {
            self.interrupt.check()?;
            match trace(layer, &mut self.lister, (individual, Name::NOTHING), None)? {
                Ok(listed) => match supports.last_mut() {
                    Some(Support::Listed(earlier)) => earlier.extend(listed),
                    _ => supports.push(Support::Listed(listed)),
                },
                Err(circuit) if circuit.is_loose => is_loose = true,
                Err(circuit) => supports.push(Support::Open(Oracle::evaluating(circuit))),
            }
        }
        if is_loose {
            let cone = self.clash_cone()?;
            let sessions = within(self.reasoner, self.abox, &cone);
            supports.extend(sessions.into_iter().map(|session| Support::Open(Oracle::searching(session, smallvec![]))));
        }
        Ok(supports)
    }

    fn support_of(&mut self, traced: Result<Vec<Justification>, Circuit>, denial: Denial) -> Answer<Support> {
        Ok(match traced {
            Ok(listed) => Support::Listed(listed),
            Err(circuit) if circuit.is_loose => {
                let (abox, cone) = (self.abox, self.clash_cone()?);
                let goal: Vec<Id> = denial.iter().flat_map(|&fact| abox.program.individuals(fact)).collect();
                let session = self.parts.relevant(self.reasoner, abox, &goal, circuit.assertions().collect(), &cone);
                Support::Open(Oracle::searching(session, denial))
            }
            Err(circuit) => Support::Open(Oracle::evaluating(circuit)),
        })
    }

    fn edges_between(&self, from: Id, link: Link, to: Id) -> Vec<Triple> {
        let links = &self.abox.program.links;
        let forwards = self.abox.matching(Some(from), None, Some(to)).map(|triple| (triple, link));
        let backwards = self.abox.matching(Some(to), None, Some(from)).map(|triple| (triple, link.inverse()));
        let fitting = forwards.chain(backwards).filter(|&(triple, wanted)| {
            matches!(self.abox.program.read(triple), Some(Fact::Edge(own, ..)) if links.implies(own, wanted))
        });
        let mut triples: Vec<Triple> = fitting.map(|(triple, _)| triple).collect();
        triples.sort_unstable();
        triples.dedup();
        triples
    }

    fn holding(&self, subject: Id, link: Link, literal: Id) -> Vec<Triple> {
        let program = self.abox.program;
        let fits = |fact: Fact| matches!(fact, Fact::Value(own, _, held) if program.links.implies(own, link) && program.same_value(held, literal));
        self.abox.describing(subject).filter(|&(_, fact)| fits(fact)).map(|(triple, _)| triple).collect()
    }
}
