//! A compiled schema, and what is known of one graph under it.

use std::sync::{Arc, Mutex};

use rustc_hash::FxHashSet;

use crate::abox::{Abox, NO_TRIPLES};
use crate::model::{Axiom, Signature};
use crate::normalize::{Compiler, Omissions};
use crate::program::Program;
use crate::rules::{Bound, Spoiled};
use crate::tableau::Tableau;
use crate::{Graph, Id, Interrupt, Interrupted, Lexicon, Triple};

/// Everything but the assertions.
#[derive(Clone, Copy)]
pub struct Schema<'a> {
    /// The text behind the ids.
    pub lexicon: &'a Arc<dyn Lexicon>,
    /// The axioms.
    pub axioms: &'a [Axiom],
    /// Which triples are assertions.
    pub signature: &'a Signature,
}

/// Reasons about one graph, which every method is given as it stands.
pub struct Reasoner {
    pub(crate) program: Arc<Program>,
    pub(crate) declared: Arc<FxHashSet<Id>>,
    /// `None` once the rule engine has been spoiled.
    pub(crate) bound: Option<Bound>,
    /// A model of the graph, lent to one scope at a time.
    pub(crate) model: Mutex<Option<Tableau>>,
}

impl Clone for Reasoner {
    fn clone(&self) -> Self {
        Self { bound: self.bound.clone(), ..self.without_rules() }
    }
}

impl Reasoner {
    /// Compiles the schema and runs the rules over the graph.
    pub fn new(schema: Schema<'_>, graph: &Graph, interrupt: &Interrupt) -> Result<(Self, Omissions), Interrupted> {
        let (program, omissions) =
            Compiler::new(Arc::clone(schema.lexicon), schema.axioms, schema.signature, false).finish()?;
        let declared = Arc::new(schema.signature.individuals.clone());
        let abox = Abox { program: &program, stored: graph, added: &NO_TRIPLES };
        let bound = Spoiled::recover(Bound::new(abox, &declared, interrupt))?;
        Ok((Self { program: Arc::new(program), declared, bound, model: Mutex::default() }, omissions))
    }

    /// The same schema with the rule engine off. It knows nothing of any graph yet, and the tableau answers everything.
    #[must_use]
    pub fn without_rules(&self) -> Self {
        Self {
            program: Arc::clone(&self.program),
            declared: Arc::clone(&self.declared),
            bound: None,
            model: Mutex::default(),
        }
    }

    /// Catches up with a change that the graph has already undergone.
    pub fn update(&mut self, graph: &Graph, removed: &[Triple], added: &[Triple]) {
        let abox = Abox { program: &self.program, stored: graph, added: &NO_TRIPLES };
        self.bound.take_if(|bound| bound.update(abox, &self.declared, removed, added).is_err());
        self.model = Mutex::default();
    }

    /// Whether the triple is an assertion, were it in the graph.
    pub fn is_assertion(&self, triple: Triple) -> bool {
        self.program.read(triple).is_some()
    }
}
