//! A compiled schema, and what is known of one graph under it.

use std::sync::{Arc, Mutex, OnceLock};

use rustc_hash::FxHashSet;

use crate::abox::Abox;
use crate::facts::{Graph, Id, Lexicon, Triple};
use crate::interrupt::{Interrupt, Interrupted};
use crate::model::{Axiom, Signature};
use crate::normalize::{Compiler, Omissions};
use crate::program::Program;
use crate::rules::{self, Bound, GaveUp, Setting};
use crate::saturation::Saturation;
use crate::tableau::Tableau;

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
    pub(crate) saturation: Arc<Mutex<Saturation>>,
    /// `None` once the rule engine has given up.
    pub(crate) bound: Option<Bound>,
    /// What follows with no choice. It is built when many facts of an inexact bound are in question.
    pub(crate) firm_bound: OnceLock<Option<Bound>>,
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
        let program = Arc::new(program);
        let mut reasoner = Self {
            saturation: Arc::new(Mutex::new(Saturation::new(&program))),
            program,
            declared: Arc::new(schema.signature.individuals.clone()),
            bound: None,
            firm_bound: OnceLock::new(),
            model: Mutex::default(),
        };
        let abox = Abox::new(&reasoner.program, graph);
        reasoner.bound = GaveUp::recover(rules::build(reasoner.setting(), abox, interrupt))?;
        Ok((reasoner, omissions))
    }

    pub(crate) fn setting(&self) -> Setting<'_> {
        Setting { program: &self.program, saturation: &self.saturation, declared: &self.declared }
    }

    /// The same schema with the rule engine off. It knows nothing of any graph yet, and the tableau answers everything.
    #[must_use]
    pub fn without_rules(&self) -> Self {
        Self {
            program: Arc::clone(&self.program),
            declared: Arc::clone(&self.declared),
            saturation: Arc::clone(&self.saturation),
            bound: None,
            firm_bound: OnceLock::new(),
            model: Mutex::default(),
        }
    }

    /// Catches up with a change that the graph has already undergone.
    pub fn update(&mut self, graph: &Graph, removed: &[Triple], added: &[Triple]) {
        let abox = Abox::new(&self.program, graph);
        if let Some(mut bound) = self.bound.take() {
            self.bound = rules::update(&mut bound, self.setting(), abox, removed, added).is_ok().then_some(bound);
        }
        self.firm_bound = OnceLock::new();
        self.model = Mutex::default();
    }

    /// Whether the triple is an assertion, were it in the graph.
    pub fn is_assertion(&self, triple: Triple) -> bool {
        self.program.read(triple).is_some()
    }
}
