//! The search for a model: which rule comes next, and what follows a clash.

use std::sync::Arc;

use super::analysis::{self, LearnedClause};
use super::assumptions::Assumptions;
use super::atom::{Atom, Clash, Node, OrClash, Var};
use super::blocking::Blocking;
use super::checkpoints::Checkpoints;
use super::footprint::DirtyRegion;
use super::graph::CompletionGraph;
use super::lifting::LiftedClauses;
use super::nogoods::Nogoods;
use super::restarts::Restarts;
use super::rules::all_different::AllDifferent;
use super::rules::disjunctions::{self, PreferredPhases};
use super::rules::safe_rules::RuleMatches;
use super::rules::values::DataValues;
use super::rules::{at_least, at_most, facts, keys, propagation};
use super::symmetry::OrderedWitnesses;

use crate::interrupt::{Interrupt, Interrupted};

/// How many atoms are applied between two looks at the clock.
const BATCH: usize = 256;

/// A jump that would undo more atoms than this goes back one level only. In a large ABox, most of what lies
/// between a clash and its causes is unrelated and would just be done again.
const LONGEST_JUMP: usize = 2000;

/// Whether the facts have a model.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Satisfiable,
    /// The numbers of facts that suffice for the contradiction.
    Unsatisfiable(Vec<u32>),
}

pub(super) struct ModelSearch {
    pub(super) graph: CompletionGraph,
    pub(super) assumptions: Assumptions,
    pub(super) checkpoints: Checkpoints,
    pub(super) phases: PreferredPhases,
    /// The cores of the fixed facts, if they have no model.
    pub(super) refutations: Vec<Vec<u32>>,
    pub(super) rule_matches: RuleMatches,
    nogoods: Nogoods,
    restarts: Restarts,
    blocking: Blocking,
    values: DataValues,
    all_different: AllDifferent,
    lifted: LiftedClauses,
    ordered: OrderedWitnesses,
    /// False while nothing has happened on top of the last checkpoint that a review could object to.
    needs_review: bool,
}

impl ModelSearch {
    pub(super) fn new(graph: CompletionGraph) -> Self {
        Self {
            graph,
            assumptions: Assumptions::default(),
            checkpoints: Checkpoints::default(),
            phases: PreferredPhases::default(),
            refutations: Vec::new(),
            rule_matches: RuleMatches::default(),
            nogoods: Nogoods::default(),
            restarts: Restarts::default(),
            blocking: Blocking::default(),
            values: DataValues::default(),
            all_different: AllDifferent::default(),
            lifted: LiftedClauses::default(),
            ordered: OrderedWitnesses::default(),
            needs_review: true,
        }
    }

    /// Searches on from the present graph, until it is a model of the assumptions or they are refuted.
    pub(super) fn run(&mut self, interrupt: &Interrupt) -> Result<Verdict, Interrupted> {
        self.restarts = Restarts::default();
        for step in 0u64.. {
            if step % 64 == 0 {
                self.graph.check_limits(interrupt)?;
            }
            if let Some(core) = self.refutations.first() {
                return Ok(Verdict::Unsatisfiable(core.clone()));
            }
            let progress = if !self.is_propagated() {
                self.propagate()
            } else if self.rule_matches.is_behind() {
                self.rule_matches.fire(&mut self.graph, interrupt)?
            } else if let Some(selector) = self.assumptions.pending() {
                if let Some(core) = self.assume(selector) {
                    return Ok(Verdict::Unsatisfiable(core));
                }
                Ok(())
            } else if let Some(node) = self.graph.next_on_agenda() {
                self.visit(node)
            } else if self.rule_matches.has_choices() {
                self.rule_matches.choose(&mut self.graph)
            } else if self.needs_review {
                self.review()
            } else {
                break;
            };
            self.recover(progress);
        }
        Ok(Verdict::Satisfiable)
    }

    pub(super) fn is_propagated(&self) -> bool {
        self.graph.queue.is_empty() && self.nogoods.is_up_to_date(&self.graph.atoms)
    }

    pub(super) fn propagate(&mut self) -> OrClash {
        let program = Arc::clone(&self.graph.program);
        for _ in 0..BATCH {
            self.nogoods.propagate(&mut self.graph.atoms)?;
            let Some(var) = self.graph.queue.pop_front() else { break };
            let atom = self.graph.atoms[var].atom;
            if let Atom::Selector(position) = atom {
                facts::assert(&mut self.graph, self.assumptions.fact(position).1, var)?;
                continue;
            }
            let outcome = propagation::apply(&mut self.graph, &program, &mut self.values, var);
            if self.graph.atoms.is_applied(var) {
                self.checkpoints.note_applied(var);
                self.rule_matches.note_applied(&program, var);
                if let Atom::Member(node, name) = atom {
                    self.lifted.note_member(&mut self.graph, node, name, var);
                }
                self.needs_review |= match atom {
                    Atom::Member(node, name) => !self.graph.nodes[node].is_root() || !program.is_probe_state(name),
                    Atom::Lacks(..) => false,
                    _ => true,
                };
            }
            outcome?;
        }
        Ok(())
    }

    /// Turns an assumption on. Gives a core if it contradicts the facts and those before it.
    fn assume(&mut self, selector: Var) -> Option<Vec<u32>> {
        if self.graph.atoms[selector].value != Some(false) {
            self.assumptions.turn_on(&mut self.graph, selector);
            return None;
        }
        let (core, latest_choice) = analysis::trace(&self.graph.atoms, &self.assumptions, vec![selector]);
        let Some(level) = latest_choice else { return Some(core) };
        // The model underneath is in the way, so the assumptions go below the choice that it rests on.
        self.backtrack(level - 1);
        None
    }

    /// Takes one step at a node. It stays on the agenda until it needs nothing.
    fn visit(&mut self, node: Node) -> OrClash {
        let graph = &mut self.graph;
        let has_acted = self.phases.decide(graph, node)
            || disjunctions::choose(graph, &self.restarts, &mut self.all_different, node)?
            || at_most::enforce(graph, node)?
            || self.values.pick(graph, &mut self.all_different, node)?;
        if has_acted {
            return Ok(());
        }
        self.blocking.note_core(&graph.nodes, node);
        if self.lifted.apply(graph, node)? {
            self.blocking.reconsider(&graph.nodes, node);
            return Ok(());
        }
        self.restarts.note_settled(graph.nodes[node].names());
        graph.settle(node);
        if self.blocking.seems_blocked(&graph.nodes, node) {
            return Ok(());
        }
        at_least::expand(graph, node)
    }

    /// The checks that look beyond one node. They are due again if they find more to do.
    fn review(&mut self) -> OrClash {
        let graph = &mut self.graph;
        let dirty = self.checkpoints.changes().and_then(|changes| DirtyRegion::of(graph, changes));
        let dirty = dirty.as_ref();
        self.needs_review = self.lifted.review(graph, dirty)
            || self.blocking.review(graph, dirty)
            || self.values.review(graph, dirty)
            || keys::apply(graph, dirty)?;
        Ok(())
    }

    /// After a clash, learns a clause and jumps back to where it forces an atom, or notes a core.
    pub(super) fn recover(&mut self, outcome: OrClash) {
        let Err(Clash(clash)) = outcome else { return };
        let level = self.graph.atoms.cause_level(&clash) as usize;
        if level == 0 {
            self.refutations.push(analysis::trace(&self.graph.atoms, &self.assumptions, clash).0);
            return;
        }
        self.lifted.note_clash(&self.graph, &clash);

        let LearnedClause { culprit, mut others, lemma } =
            analysis::learn(&mut self.graph.atoms, &self.graph.nodes, clash, level as u32);
        let atoms = &self.graph.atoms;
        let literals: Vec<_> =
            [&culprit].into_iter().chain(&others).map(|&var| (var, atoms[var].value == Some(true))).collect();
        let was_true = literals[0].1;
        let refuted = match atoms[culprit].atom {
            Atom::Member(_, name) if was_true => Some(name),
            _ => None,
        };
        let is_restart = self.restarts.note_clash(refuted, self.graph.nodes.len());
        self.backtrack(self.jump_target(level, &others));
        self.nogoods.add(literals, lemma, self.graph.atoms.order.len());
        self.ordered.note_clause(&mut self.graph, &mut self.nogoods, culprit, &others);
        others.push(lemma);
        self.graph.atoms.assign(culprit, !was_true, &others);
        if is_restart {
            self.backtrack(self.checkpoints.base_level());
        }
    }

    fn jump_target(&self, level: usize, causes: &[Var]) -> usize {
        let atoms = &self.graph.atoms;
        let mut target = causes.first().map_or(0, |&var| atoms[var].level as usize);
        if level > self.checkpoints.base_level() {
            target = target.max(self.checkpoints.base_level());
        }
        if atoms.assigned_above(target) > LONGEST_JUMP { level - 1 } else { target }
    }

    pub(super) fn backtrack(&mut self, level: usize) {
        if level >= self.graph.atoms.level() {
            return;
        }
        self.graph.backtrack(level);
        self.nogoods.rewind(self.graph.atoms.order.len());
        self.assumptions.backtrack(level);
        self.rule_matches.backtrack(level);
        self.needs_review |= level < self.checkpoints.base_level();
        self.checkpoints.backtrack(level);
        self.blocking.keep_saved(self.checkpoints.len());
    }

    /// Gives up every choice and checkpoint.
    pub(super) fn start_afresh(&mut self) {
        self.backtrack(0);
        self.checkpoints.clear();
        self.blocking.keep_saved(0);
    }

    /// Undoes the last test. Tells whether that leaves a model of the standing assumptions.
    pub(super) fn return_to_base(&mut self) -> bool {
        self.backtrack(self.checkpoints.base_level());
        if self.checkpoints.is_base_intact() {
            // Backtracking reopens the nodes that were settled above the model, though they need nothing.
            self.graph.agenda.clear();
        }
        self.checkpoints.forget_undone_changes();
        let is_model = self.refutations.is_empty() && self.checkpoints.covers(self.assumptions.len());
        self.needs_review = !is_model;
        is_model
    }

    /// Returns to the model of the standing assumptions, and builds it if there is none.
    pub(super) fn reach_checkpoint(&mut self, interrupt: &Interrupt) -> Result<Verdict, Interrupted> {
        if self.return_to_base() {
            return Ok(Verdict::Satisfiable);
        }
        let verdict = self.run(interrupt)?;
        if verdict == Verdict::Satisfiable {
            self.checkpoints.save(self.graph.atoms.level(), self.assumptions.len());
            self.blocking.save();
        }
        Ok(verdict)
    }
}
