//! One entailment test: some assertions are fixed in a tableau, and others are assumed on top of its model.

use std::sync::Arc;

use super::assertions::{Assertions, Positions};
use crate::facts::Id;
use crate::interrupt::{Interrupt, Interrupted};
use crate::program::{Fact, Focus};
use crate::sets::{has, without};
use crate::tableau::{Tableau, UNNUMBERED, Verdict};

pub(super) struct Tester {
    pub(super) assertions: Arc<Assertions>,
    /// Holds no assertions, for shrinking cores.
    scratch: Tableau,
}

impl Tester {
    pub(super) fn new(assertions: &Arc<Assertions>, focus: Focus, interrupt: &Interrupt) -> Result<Self, Interrupted> {
        let scratch = Tableau::new(&assertions.program, focus, [], assertions.bystanders.iter().copied(), interrupt)?;
        Ok(Self { assertions: Arc::clone(assertions), scratch })
    }

    pub(super) fn focus(&self) -> &Focus {
        self.scratch.focus()
    }

    /// A solved tableau of all assertions but the free ones, in which some individuals are deferred.
    pub(super) fn fixing_all_but(
        &self,
        free: &[u32],
        deferred: &[Id],
        interrupt: &Interrupt,
    ) -> Result<Tableau, Interrupted> {
        let assertions = &self.assertions;
        let fixed = assertions.facts(assertions.positions().filter(|&position| !has(free, position)));
        let mut tableau = Tableau::new(
            &assertions.program,
            self.focus().clone(),
            fixed,
            assertions.bystanders.iter().copied(),
            interrupt,
        )?;
        for &individual in deferred {
            tableau.defer(individual);
        }
        tableau.solve(&[], interrupt)?;
        Ok(tableau)
    }

    /// A minimal set among the assertions of the tableau and the kept ones that contradicts the denial.
    pub(super) fn justification(
        &mut self,
        tableau: &mut Tableau,
        denial: &[Fact],
        kept: impl IntoIterator<Item = u32>,
        resumed: &[Id],
        interrupt: &Interrupt,
    ) -> Result<Option<Positions>, Interrupted> {
        let core = core(tableau, denial, self.assertions.assumed(kept, resumed), interrupt)?;
        core.map(|core| self.shrink(denial, core, interrupt)).transpose()
    }

    /// The same for each of many denials. They share the model of what is kept.
    pub(super) fn justifications(
        &mut self,
        tableau: &mut Tableau,
        denials: &[&[Fact]],
        kept: &[u32],
        resumed: &[Id],
        interrupt: &Interrupt,
    ) -> Result<Vec<Option<Positions>>, Interrupted> {
        if let [denial] = denials {
            return Ok(vec![self.justification(tableau, denial, kept.iter().copied(), resumed, interrupt)?]);
        }
        let own = self.assertions.subjects(&[], denials.concat());
        tableau
            .push_assumptions(&self.assertions.assumed(kept.iter().copied(), &Vec::from_iter(without(resumed, &own))));
        let found = tableau.solve(&[], interrupt).and_then(|_| {
            let halves = denials.chunks(denials.len().div_ceil(2));
            halves
                .map(|half| self.justifications(tableau, half, &[], &own, interrupt))
                .collect::<Result<Vec<_>, Interrupted>>()
        });
        tableau.pop_assumptions();
        Ok(found?.concat())
    }

    pub(super) fn shrink(
        &mut self,
        denial: &[Fact],
        mut needed: Positions,
        interrupt: &Interrupt,
    ) -> Result<Positions, Interrupted> {
        let mut settled = 0;
        while let Some(&doubted) = needed.get(settled) {
            let rest = self.assertions.assumed(without(&needed, &[doubted]), &[]);
            match core(&mut self.scratch, denial, rest, interrupt)? {
                Some(smaller) => needed = smaller,
                None => settled += 1,
            }
        }
        Ok(needed)
    }
}

fn core(
    tableau: &mut Tableau,
    denial: &[Fact],
    assumed: Vec<(u32, Fact)>,
    interrupt: &Interrupt,
) -> Result<Option<Positions>, Interrupted> {
    let assumed: Vec<_> = denial.iter().map(|&fact| (UNNUMBERED, fact)).chain(assumed).collect();
    Ok(match tableau.solve(&assumed, interrupt)? {
        Verdict::Satisfiable => None,
        Verdict::Unsatisfiable(core) => Some(core.into_iter().filter(|&number| number != UNNUMBERED).collect()),
    })
}
