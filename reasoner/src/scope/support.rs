//! Which assertions a fact or a clash rests on.

use smallvec::smallvec;

use super::goal::{Goal, probe};
use super::parts::within;
use super::search::{Oracle, Session};
use super::state::{Answer, Scope};
use crate::facts::{Id, Triple};
use crate::program::{Fact, Link, Name};
use crate::rules::{Cone, GaveUp, Lister};
use crate::sets::{Justification, keep_minimal, sorted};

/// With more individuals than this that may be merged by a choice, any insertion is taken to bear on them.
const MOST_MERGES_TRACED: usize = 200;

/// The justifications of a goal.
pub enum Support {
    /// All of them. There is none if the goal is not entailed, and an empty one if the schema alone entails it.
    Listed(Vec<Justification>),
    /// They have to be searched for.
    Open(Oracle),
}

impl Scope<'_> {
    /// The justifications of a fact. Where the assertions are inconsistent, so may some of these be.
    pub fn support(&mut self, triple: Triple) -> Answer<Support> {
        self.interrupt.check()?;
        let program = self.abox.program;
        let goal = Goal::of(program, triple);
        if let Some(listed) = self.listed(goal, triple)? {
            return Ok(Support::Listed(listed));
        }
        let cone = match goal {
            Goal::Member(membership) => self.cone(&[membership], None)?,
            Goal::Reach(from, link, to) => self.cone(&[(to, Name::MARKER)], Some((from, probe(program, link))))?,
            Goal::Unless(Fact::Member(individual, name)) => self.clash_cone(Some((individual, name)))?,
            _ => None,
        };
        let denial = goal.denial(program);
        let session = match cone {
            Some(Cone::Exact(circuit)) => return Ok(Support::Open(Oracle::evaluating(circuit))),
            Some(Cone::Doubtful(assertions)) => Session::shared(self.reasoner, assertions),
            None => {
                let individuals = denial.iter().flat_map(|&fact| program.individuals(fact));
                self.parts.around(self.reasoner, self.abox, individuals)
            }
        };
        Ok(Support::Open(Oracle::searching(session, denial)))
    }

    /// All justifications of a goal, if they can be had without a search.
    fn listed(&mut self, goal: Goal, triple: Triple) -> Answer<Option<Vec<Justification>>> {
        let singly = |triples: Vec<Triple>| Some(triples.into_iter().map(|triple| smallvec![triple]).collect());
        Ok(match goal {
            Goal::Always => Some(vec![smallvec![]]),
            Goal::AsStored => singly(Vec::from_iter(self.abox.contains(triple).then_some(triple))),
            Goal::Reach(from, Some(link), to) if self.is_as_asserted(from, link) && self.stands_alone(to) => {
                singly(self.edges_between(from, link, to))
            }
            Goal::Value(link, subject, literal) if !self.may_be_forced_a_value(subject, link) => {
                self.listed_value(subject, link, literal)?
            }
            Goal::Member(membership) => self.layer.as_ref().and_then(|layer| self.lister.list(layer, membership).ok()),
            Goal::Reach(from, link, to) => self.listed_reach(from, link, to)?,
            Goal::Value(..) | Goal::Unless(_) => None,
        })
    }

    fn listed_reach(&mut self, from: Id, link: Option<Link>, to: Id) -> Answer<Option<Vec<Justification>>> {
        let source = (from, probe(self.abox.program, link));
        let mut lister = Lister::for_data(self.abox);
        Ok(self.walk(source, |layer, _| lister.list(layer, (to, Name::MARKER)).ok())?.flatten())
    }

    /// Each assertion of the value, with each reason why its holder is the subject.
    fn listed_value(&mut self, subject: Id, link: Link, literal: Id) -> Answer<Option<Vec<Justification>>> {
        let Some(layer) = &self.layer else { return Ok(None) };
        if !layer.concluded_values(subject, link).is_empty() {
            return Ok(self.lister.list_value(layer, subject, link, literal).ok());
        }
        let mut listed = Vec::new();
        for holder in layer.class(&subject).to_vec() {
            let holding = self.holding(holder, link, literal);
            let equal = if holder == subject || holding.is_empty() {
                Some(vec![smallvec![]])
            } else {
                self.listed_reach(subject, None, holder)?
            };
            let Some(equal) = equal else { return Ok(None) };
            for triple in holding {
                listed.extend(
                    equal.iter().map(|set| Justification::from_vec(sorted(set.iter().copied().chain([triple])))),
                );
            }
        }
        keep_minimal(&mut listed);
        Ok(Some(listed))
    }

    /// The minimal inconsistent sets of assertions, in several portions that may overlap.
    /// If triples were added, the stored graph must be consistent.
    pub fn conflicts(&mut self) -> Answer<Vec<Support>> {
        let (mut supports, is_all) = self.firm_conflicts()?;
        if is_all {
            return Ok(supports);
        }
        let sessions = match self.clash_cone(None)? {
            Some(Cone::Exact(circuit)) => return Ok(vec![Support::Open(Oracle::evaluating(circuit))]),
            Some(Cone::Doubtful(assertions)) => within(self.reasoner, self.abox, &assertions),
            None => self.parts.suspected(self.reasoner, self.abox),
        };
        supports.extend(sessions.into_iter().map(|session| Support::Open(Oracle::searching(session, smallvec![]))));
        Ok(supports)
    }

    /// The conflicts at the individuals where no choice comes into play, and whether those are all.
    fn firm_conflicts(&mut self) -> Answer<(Vec<Support>, bool)> {
        let Some(layer) = &self.layer else { return Ok((Vec::new(), false)) };
        let mut listed = Vec::new();
        let mut supports = Vec::new();
        let mut is_all = true;
        for clash in layer.clashing().map(|individual| (individual, Name::NOTHING)) {
            self.interrupt.check()?;
            if let Ok(conflicts) = self.lister.list(layer, clash) {
                listed.extend(conflicts);
            } else if is_all && let Some(Some(circuit)) = GaveUp::recover(self.tracer.firm_circuit(layer, clash))? {
                supports.push(Support::Open(Oracle::evaluating(circuit)));
            } else {
                is_all = false;
            }
        }
        if !listed.is_empty() {
            supports.insert(0, Support::Listed(listed));
        }
        Ok((supports, is_all))
    }

    /// Whether the added triples can make two individuals equal that are not asserted to be.
    pub fn may_infer_equality(&mut self) -> Answer<bool> {
        let Some(layer) = &self.layer else { return Ok(true) };
        if layer.has_merged() || layer.is_exact() || !layer.has_derived_classes() {
            return Ok(layer.has_merged());
        }
        // What the bound had merged by a choice may now be forced.
        let pairs =
            layer.merged().flat_map(|one| layer.class(&one).to_vec().into_iter().map(move |other| (one, other)));
        let pairs: Vec<(Id, Id)> = pairs.filter(|(one, other)| one < other).take(MOST_MERGES_TRACED).collect();
        if pairs.len() == MOST_MERGES_TRACED {
            return Ok(true);
        }
        let added = self.abox.added;
        let is_added = |triple: &Triple| added.contains(*triple);
        for (one, other) in pairs {
            let uses_added = match self.support(Triple::new(one, Id::SAME_AS, other))? {
                Support::Listed(sets) => sets.iter().flatten().any(is_added),
                Support::Open(oracle) => oracle.assertions().iter().any(is_added),
            };
            if uses_added {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub(super) fn edges_between(&self, from: Id, link: Link, to: Id) -> Vec<Triple> {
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
