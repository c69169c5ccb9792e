//! Whether axioms and assertions follow from a knowledge base: they do if no counterexample is consistent with it.

mod counterexamples;
mod frozen;
mod rolling;

pub use counterexamples::Claim;
pub use rolling::roll_up;

use std::sync::Arc;

use crate::facts::{Graph, Id};
use crate::interrupt::{Interrupt, Interrupted};
use crate::model::{Assertion, Axiom, DataRange};
use crate::normalize::Compiler;
use crate::program::Fact;
use crate::reasoner::Schema;
use crate::tableau::{Tableau, UNNUMBERED, Verdict};

/// Why claims were not judged.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum Undecided {
    /// The claim at this position is outside OWL 2 DL.
    #[error("{1}")]
    Unsupported(usize, String),
    /// The search was cut short.
    #[error(transparent)]
    Interrupted(#[from] Interrupted),
}

/// For each claim, whether it follows from the schema and the graph.
pub fn judge(
    schema: Schema<'_>,
    graph: &Graph,
    claims: &[Claim],
    interrupt: &Interrupt,
) -> Result<Vec<bool>, Undecided> {
    let cases: Vec<Vec<Vec<Assertion>>> = claims.iter().map(counterexamples::of).collect();
    let uses_top = cases.iter().flatten().flatten().any(|assertion| assertion.mentions(Id::TOP_OBJECT_PROPERTY));
    let mut compiler = Compiler::new(Arc::clone(schema.lexicon), schema.axioms, schema.signature, uses_top);
    let mut compiled = Vec::new();
    for (position, (claim, cases)) in claims.iter().zip(&cases).enumerate() {
        if let Claim::Axiom(rule @ Axiom::Rule(..)) = claim
            && cases.is_empty()
            && !schema.axioms.contains(rule)
        {
            let reason = "a rule with a built-in or a data range is only known to follow if it is stated as it is";
            return Err(Undecided::Unsupported(position, reason.into()));
        }
        compiled.push(compile(&mut compiler, claim, cases).map_err(|reason| Undecided::Unsupported(position, reason))?);
    }
    let program = Arc::new(compiler.finish()?.0);
    let facts = graph.iter().filter_map(|triple| Some((UNNUMBERED, program.read(triple)?)));
    let mut tableau =
        Tableau::new(&program, program.focus_on([]), facts, schema.signature.individuals.iter().copied(), interrupt)?;
    let mut follows = |cases: &Vec<Case>| {
        for case in cases {
            if tableau.solve(case, interrupt)? == Verdict::Satisfiable {
                return Ok(false);
            }
        }
        Ok(true)
    };
    compiled.iter().map(&mut follows).collect()
}

type Case = Vec<(u32, Fact)>;

fn compile(compiler: &mut Compiler, claim: &Claim, cases: &[Vec<Assertion>]) -> Result<Vec<Case>, String> {
    if let Claim::Axiom(Axiom::DatatypeDefinition(datatype, range)) = claim {
        // If the two differ, any model at all is a counterexample.
        let is_same = compiler.same_values(&DataRange::Datatype(*datatype), range)?;
        return Ok(Vec::from_iter((!is_same).then(Vec::new)));
    }
    let mut case = |assertions: &Vec<Assertion>| {
        assertions.iter().map(|assertion| Ok((UNNUMBERED, compiler.fact(assertion)?))).collect()
    };
    cases.iter().map(&mut case).collect()
}
