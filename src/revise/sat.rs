//! The SAT solver, which stops when it is interrupted.

use batsat::{Callbacks, Lit, Solver, SolverInterface, SolverOpts, lbool};
use owlrev_reasoner::Interrupt;

use crate::error::{Error, Result};

struct Watch(Interrupt);

impl Callbacks for Watch {
    fn stop(&self) -> bool {
        self.0.check().is_err()
    }
}

pub(super) struct Sat {
    solver: Solver<Watch>,
    interrupt: Interrupt,
}

impl Sat {
    pub(super) fn new(interrupt: &Interrupt) -> Self {
        Self { solver: Solver::new(SolverOpts::default(), Watch(interrupt.clone())), interrupt: interrupt.clone() }
    }

    /// Assumptions that cannot all be met, after a call to `solve` that failed.
    pub(super) fn unsat_core(&self) -> &[Lit] {
        self.solver.unsat_core()
    }

    /// A variable that is tried false first.
    pub(super) fn fresh(&mut self) -> Lit {
        Lit::new(self.solver.new_var(lbool::FALSE, true), true)
    }

    pub(super) fn require(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.solver.add_clause_reuse(&mut clause.into_iter().collect());
    }

    /// The value in the last model. Literals newer than that are false.
    pub(super) fn holds(&self, lit: Lit) -> bool {
        self.solver.value_lit(lit) == lbool::TRUE
    }

    pub(super) fn solve(&mut self, assumptions: &[Lit]) -> Result<bool> {
        self.interrupt.check()?;
        let answer = self.solver.solve_limited(assumptions);
        if answer == lbool::UNDEF {
            return Err(self.interrupt.check().err().map_or(Error::Cancelled, Error::from));
        }
        Ok(answer == lbool::TRUE)
    }
}
