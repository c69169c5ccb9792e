//! The search for the justifications of one goal among premises.

use std::ops::ControlFlow;
use std::sync::Arc;

use super::coherence::root_groups;
use super::islands::individuals;
use super::pool::{Extent, PremisePool};
use super::thesis::Thesis;
use crate::conclusion::Undecided;
use crate::facts::{Id, Triple};
use crate::hitting_tree::Tree;
use crate::interrupt::Interrupt;
use crate::model::Axiom;
use crate::rules::locked;
use crate::scope::{Scope, Support};
use crate::sets::{has, is_subset, sorted};

/// Knowing all justifications lets a problem split, so listing them is worth a try. Past these limits on one goal,
/// they are left to be found as the optimiser needs them.
const MOST_NODES: usize = 5_000;
const MOST_LISTED: usize = 60;

/// What a test costs beyond the premises that it compiles.
const OVERHEAD: usize = 50;

/// How many justifications one round hands to the optimiser.
const MOST_AT_ONCE: usize = 2_000;

/// Premises that entail a goal.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Proof {
    /// Main triples, sorted.
    pub premises: Vec<Triple>,
    /// In a search for incoherence, the class that they make unsatisfiable.
    pub class: Option<Id>,
}

enum Sought {
    Thesis(Thesis),
    /// Any of these classes being unsatisfiable.
    Incoherence(Vec<Id>),
}

/// Finds justifications of a goal that a removal leaves whole.
pub struct Inquiry {
    premises: Arc<PremisePool>,
    extent: Arc<Extent>,
    sought: Sought,
    /// Premises that do not count for this goal.
    absent: Arc<[Triple]>,
}

impl Inquiry {
    /// A search for a fact or for axioms, among the premises that are not absent.
    pub fn of(premises: &Arc<PremisePool>, thesis: Thesis, absent: &Arc<[Triple]>) -> Self {
        let names = thesis.names(&premises.signature);
        let extent = match thesis.fact() {
            Some(fact) => {
                let islands = premises.islands.around(&individuals(&premises.reasoner, fact));
                if names.is_empty() {
                    let build = || Arc::new(premises.extent(&islands, names, Some(fact)));
                    Arc::clone(locked(&premises.extents).entry(islands.clone()).or_insert_with(build))
                } else {
                    Arc::new(premises.extent(&islands, names, Some(fact)))
                }
            }
            None => Arc::new(premises.extent(&premises.islands_behind(&names), names, None)),
        };
        Self { premises: Arc::clone(premises), extent, sought: Sought::Thesis(thesis), absent: Arc::clone(absent) }
    }

    /// A search for conflicts on each island that may have one. The scope is that of all premises.
    pub fn of_conflicts(
        premises: &Arc<PremisePool>,
        scope: &mut Scope<'_>,
        interrupt: &Interrupt,
    ) -> Result<Vec<Self>, Undecided> {
        if scope.is_consistent()? {
            return Ok(Vec::new());
        }
        let mut involved = Vec::new();
        for support in scope.conflicts()? {
            match support {
                Support::Listed(sets) => involved.extend(sets.iter().flatten().map(|triple| triple.subject)),
                Support::Open(oracle) => involved.extend(oracle.assertions().iter().map(|triple| triple.subject)),
            }
        }
        // A schema that has no model hides which islands are at fault.
        let is_hopeless = premises.prover(interrupt).proves(|_| true, &[], &Thesis::Inconsistency)?;
        let islands = if is_hopeless { premises.islands.all() } else { premises.islands.around(&involved) };
        let groups = islands.into_iter().map(|island| vec![island]).chain(is_hopeless.then(Vec::new));
        let inquire = |group: Vec<usize>| Self {
            premises: Arc::clone(premises),
            extent: Arc::new(premises.extent(&group, Vec::new(), None)),
            sought: Sought::Thesis(Thesis::Inconsistency),
            absent: Arc::default(),
        };
        Ok(groups.map(inquire).collect())
    }

    /// A search for what makes any of some classes unsatisfiable. It may miss a class while there is a conflict.
    pub fn of_incoherence(premises: &Arc<PremisePool>, classes: Vec<Id>) -> Self {
        let extent = Arc::new(premises.extent(&premises.islands_behind(&classes), classes.clone(), None));
        Self { premises: Arc::clone(premises), extent, sought: Sought::Incoherence(classes), absent: Arc::default() }
    }

    /// Whether all premises together entail some axioms.
    pub fn is_entailed(premises: &PremisePool, axioms: Vec<Axiom>, interrupt: &Interrupt) -> Result<bool, Undecided> {
        let thesis = &Thesis::Axioms(axioms);
        let assertions = premises.islands.assertions(&premises.islands_behind(&thesis.names(&premises.signature)));
        premises.prover(interrupt).proves(|_| true, &assertions, thesis)
    }

    /// Sorted premises that hold every justification.
    pub fn candidates(&self) -> &[Triple] {
        &self.extent.candidates
    }

    /// Some justifications that have none of the removed premises, and at least one if there is any.
    pub fn missed_by(&self, removed: &[Triple], interrupt: &Interrupt) -> Result<Vec<Proof>, Undecided> {
        let Self { premises, extent, .. } = self;
        let removed = sorted(removed.iter().chain(&*self.absent).copied());
        let classes = match &self.sought {
            Sought::Incoherence(classes) => classes,
            Sought::Thesis(thesis) => {
                let most = if thesis.fact().is_some() { 1 } else { MOST_AT_ONCE };
                let found = premises.justifications(extent, thesis, &removed, most, interrupt)?;
                return Ok(found.into_iter().map(|premises| Proof { premises, class: None }).collect());
            }
        };
        let (axioms, graph, reasoner) = premises.compile(extent, &removed, interrupt)?;
        let mut scope = reasoner.scope(&graph, interrupt)?;
        if !scope.is_consistent()? {
            let found = premises.justifications(extent, &Thesis::Inconsistency, &removed, MOST_AT_ONCE, interrupt)?;
            return Ok(found.into_iter().map(|premises| Proof { premises, class: None }).collect());
        }
        let unsatisfiable = scope.unsatisfiable(classes.iter().copied())?;
        let mut found = Vec::new();
        for class in scope.suspects(&axioms, &unsatisfiable)?.into_iter().take(MOST_AT_ONCE) {
            let grounds = premises.justify_axioms(extent, &Thesis::unsatisfiable(class), &removed, interrupt)?;
            found.extend(grounds.map(|premises| Proof { premises, class: Some(class) }));
        }
        Ok(found)
    }

    /// Hands over each justification of a thesis as it is found, until told to stop. Tells whether it found them all.
    pub fn enumerate<E: From<Undecided>>(
        &self,
        interrupt: &Interrupt,
        mut found: impl FnMut(&[Triple]) -> Result<ControlFlow<()>, E>,
    ) -> Result<bool, E> {
        let mut known = Vec::<Vec<Triple>>::new();
        let mut sufficient = Vec::<Vec<Triple>>::new();
        let find = |_: &[Vec<Triple>], removed: &[Triple]| loop {
            if let Some(intact) = known.iter().find(|set| !meets(set, removed)) {
                return Ok(ControlFlow::Continue(Some(intact.clone())));
            }
            if sufficient.iter().any(|enough| is_subset(enough, removed)) {
                return Ok(ControlFlow::Continue(None));
            }
            // A search that fails costs the most. With less removed, it settles many more branches.
            let tried = just_breaking(&known, removed);
            match self.one(&tried, interrupt)? {
                None => sufficient.push(tried),
                Some(new) if found(&new)?.is_break() => return Ok(ControlFlow::Break(())),
                Some(new) => known.push(new),
            }
        };
        let tick = || Ok(interrupt.check().map_err(Undecided::from)?);
        Tree::knowing(Vec::new()).explore(usize::MAX, |_| true, find, tick)
    }

    /// Justifications, and whether a removal that breaks them all breaks every other too.
    ///
    /// It spends some of the effort, which is counted in premises compiled.
    pub fn survey(
        &self,
        may_remove: &dyn Fn(Triple) -> bool,
        effort: &mut usize,
        interrupt: &Interrupt,
    ) -> Result<(Vec<Proof>, bool), Undecided> {
        let Sought::Incoherence(classes) = &self.sought else {
            let (found, is_complete) = self.explore(Vec::new(), may_remove, effort, interrupt)?;
            return Ok((found.into_iter().map(|premises| Proof { premises, class: None }).collect(), is_complete));
        };
        // Classes are taken one by one, as a tree for them all would multiply their independent repairs.
        let roots = sorted(root_groups(&self.premises.axioms, classes).concat());
        let heirs = classes.iter().filter(|&&class| !has(&roots, class));
        let mut listed = Vec::<Proof>::new();
        for (done, &class) in roots.iter().chain(heirs).enumerate() {
            let own = Self::of(&self.premises, Thesis::unsatisfiable(class), &self.absent);
            if own.candidates().len().saturating_mul(classes.len() - done) > *effort {
                return Ok((listed, false));
            }
            let known = listed.iter().map(|it| &it.premises).filter(|set| is_subset(set, own.candidates()));
            let (found, is_complete) = own.explore(known.cloned().collect(), may_remove, effort, interrupt)?;
            listed.extend(found.into_iter().map(|premises| Proof { premises, class: Some(class) }));
            if !is_complete {
                return Ok((listed, false));
            }
        }
        Ok((listed, true))
    }

    /// The justifications beyond the known ones, and whether the tree was explored to its end.
    fn explore(
        &self,
        known: Vec<Vec<Triple>>,
        may_remove: &dyn Fn(Triple) -> bool,
        effort: &mut usize,
        interrupt: &Interrupt,
    ) -> Result<(Vec<Vec<Triple>>, bool), Undecided> {
        let given = known.len();
        let cost = OVERHEAD + self.candidates().len();
        let find = |so_far: &[Vec<Triple>], removed: &[Triple]| {
            if *effort < cost || so_far.len() - given >= MOST_LISTED {
                return Ok(ControlFlow::Break(()));
            }
            *effort -= cost;
            self.one(removed, interrupt).map(ControlFlow::Continue)
        };
        let mut tree = Tree::knowing(known);
        let is_complete = tree.explore(MOST_NODES, may_remove, find, || Ok(interrupt.check()?))?;
        Ok((tree.justifications.split_off(given), is_complete))
    }

    fn one(&self, removed: &[Triple], interrupt: &Interrupt) -> Result<Option<Vec<Triple>>, Undecided> {
        let Sought::Thesis(thesis) = &self.sought else {
            return Ok(self.missed_by(removed, interrupt)?.pop().map(|grounds| grounds.premises));
        };
        let removed = sorted(removed.iter().chain(&*self.absent).copied());
        Ok(self.premises.justifications(&self.extent, thesis, &removed, 1, interrupt)?.pop())
    }
}

fn meets(set: &[Triple], removed: &[Triple]) -> bool {
    removed.iter().any(|&premise| has(set, premise))
}

/// A minimal part of a sorted removal that still breaks every justification.
fn just_breaking(justifications: &[Vec<Triple>], removed: &[Triple]) -> Vec<Triple> {
    let mut needed = removed.to_vec();
    for premise in removed {
        let rest: Vec<Triple> = needed.iter().copied().filter(|other| other != premise).collect();
        if justifications.iter().all(|set| meets(set, &rest)) {
            needed = rest;
        }
    }
    needed
}
