//! SPARQL 1.1 Update as the standard defines it, except that a triple that goes takes its axiom annotations along.

use oxrdf::NamedNode;
use spargebra::GraphUpdateOperation as Operation;
use spargebra::algebra::GraphTarget;
use spargebra::term::GraphName;

use super::derived::{Derived, State, warnings_of};
use super::knowledge::Knowledge;
use super::matching::{Entailment, Matcher};
use super::options::PlanOptions;
use super::remarks::Remarks;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::files::{self, Input};
use crate::owl::take_annotations_along;
use crate::sparql::{Evaluator, Filled, Overlay, PatternFeatures, Request, Scope};
use crate::store::{Edit, Graph, Id, Quad};

/// The net edit of a request, and warnings.
pub(crate) fn plan_plain(
    base: &Knowledge,
    request: &Request,
    options: &PlanOptions,
    control: &Control,
) -> Result<(Edit, Vec<String>)> {
    let allow_load = options.allow_load;
    let mut run = Run { base, graphs: Overlay::new(&base.dataset), allow_load, control, warnings: Vec::new() };
    for (position, operation) in request.operations.iter().enumerate() {
        control.check()?;
        let remarks = Remarks { position, of: request.operations.len() };
        match operation {
            Operation::Load { silent, source, destination } => match run.load(source, destination) {
                Err(error @ (Error::Io { .. } | Error::Syntax { .. } | Error::Input(_))) if *silent => {
                    run.warnings.push(remarks.about(&format!("LOAD SILENT did nothing: {error}")));
                }
                result => result?,
            },
            Operation::Create { silent, graph } => {
                if !silent && run.graphs.has_graph(base.terms.intern(graph.as_ref())) {
                    return Err(Error::Input(remarks.about(&format!("the graph {graph} already exists"))));
                }
            }
            Operation::Clear { silent, graph } | Operation::Drop { silent, graph } => {
                if !run.clear(graph) && !silent {
                    run.warnings.push(remarks.about(&format!("there is nothing to remove in {graph}")));
                }
            }
            _ => {
                let filled = run.fill(request, position, options.entailment.unwrap_or(Entailment::None))?;
                run.warnings.extend(remarks.on_solutions(&filled));
                for quad in filled.deleted_quads() {
                    run.graphs.remove(quad);
                }
                for quad in filled.inserted_quads() {
                    run.graphs.insert(quad);
                }
            }
        }
    }
    let mut edit = run.graphs.into_edit();
    take_annotations_along(&base.terms, &base.dataset, &mut edit);
    Ok((edit, run.warnings))
}

struct Run<'a> {
    base: &'a Knowledge,
    graphs: Overlay<'a>,
    allow_load: bool,
    control: &'a Control,
    warnings: Vec<String>,
}

impl Run<'_> {
    fn fill(&mut self, request: &Request, position: usize, entailment: Entailment) -> Result<Filled> {
        let control = self.control;
        let operation = &request.operations[position];
        if entailment == Entailment::None || !PatternFeatures::of_operation(operation).reads_facts {
            let evaluator = Evaluator { terms: &self.base.terms, scope: Scope::Graphs(&self.graphs), control };
            return evaluator.fill(request, operation);
        }
        // Earlier operations may have changed anything, the schema included, so reasoning starts afresh.
        let changed = (position > 0).then(|| (self.union(), Derived::default()));
        let state = match &changed {
            Some((graph, derived)) => State { graph, derived, ..self.base.state() },
            None => self.base.state(),
        };
        if entailment == Entailment::Owl {
            self.warnings.extend(warnings_of(state.theory(control)?));
        }
        Matcher { state, dataset: None, request, operation, control }.fill(entailment)
    }

    fn union(&self) -> Graph {
        let names = self.graphs.graph_names().into_iter().map(Some).chain([None]);
        names.flat_map(|name| self.graphs.matching(name, [None; 3])).map(|quad| quad.triple).collect()
    }

    fn load(&mut self, source: &NamedNode, destination: &GraphName) -> Result<()> {
        if !self.allow_load {
            return Err(Error::Usage("LOAD is switched off".into()));
        }
        let path = crate::syntax::iri::path_of_iri(source.as_str());
        let path = path.ok_or_else(|| Error::Input(format!("LOAD reads local files only, and {source} is not one")))?;
        let loaded = files::load_beside(&self.base.terms, &Input::Path(path), None, self.control)?;
        let into = match destination {
            GraphName::NamedNode(name) => Some(self.base.terms.intern(name.as_ref())),
            GraphName::DefaultGraph => None,
        };
        for quad in loaded.dataset.quads() {
            self.graphs.insert(Quad { graph: into.or(quad.graph), ..quad });
        }
        self.warnings.extend(loaded.warnings);
        Ok(())
    }

    /// Tells whether anything was there.
    fn clear(&mut self, target: &GraphTarget) -> bool {
        let named = || self.graphs.graph_names().into_iter().map(Some);
        let names: Vec<Option<Id>> = match target {
            GraphTarget::NamedNode(name) => vec![Some(self.base.terms.intern(name.as_ref()))],
            GraphTarget::DefaultGraph => vec![None],
            GraphTarget::NamedGraphs => named().collect(),
            GraphTarget::AllGraphs => named().chain([None]).collect(),
        };
        let quads: Vec<_> = names.into_iter().flat_map(|name| self.graphs.matching(name, [None; 3])).collect();
        for &quad in quads.iter() {
            self.graphs.remove(quad);
        }
        !quads.is_empty()
    }
}
