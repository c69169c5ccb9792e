//! A hypertableau for SROIQ(D) that searches as a SAT solver does.
//!
//! Each atom keeps the atoms that it follows from. A clash is traced back through them to a learned clause and a
//! backjump or, once no choice is involved, to the assertions behind it. An anonymous node stands for one witness of
//! one restriction and keeps its identity across backtracking, so learned clauses stay true.
//!
//! Learned clauses only assign truth values. The graph holds just the atoms that a tableau rule *installed*, so
//! it has the shape that the calculus of Motik, Shearer and Horrocks (JAIR 2009) needs to terminate.

mod assignment;
mod backjumping;
mod blocking;
mod choices;
mod counting;
mod data;
mod expansion;
mod floors;
mod footprint;
mod keys;
mod learned;
mod load;
mod merging;
mod model;
mod node;
mod nominals;
mod propagation;
mod restarts;
mod trail;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use self::assignment::{Assignment, Atom, Var};
use self::blocking::Blockers;
use self::floors::Floors;
pub(crate) use self::footprint::Footprint;
use self::learned::Learned;
pub(crate) use self::model::UNNUMBERED;
use self::node::{Node, NodeData, Origin};
use self::restarts::Restarts;
use self::trail::Undo;
use crate::datatypes::Value;
use crate::program::{Fact, Focus, Name, Program};
use crate::{Id, Interrupt, Interrupted};

/// With more atoms than this, a search would soon exhaust memory.
const MAX_ATOMS: usize = 120_000_000;

/// Atoms whose present truth values cannot all stand.
struct Clash(Vec<Var>);

type Step<T = ()> = Result<T, Clash>;

/// Whether the facts have a model.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Satisfiable,
    /// The numbers of facts that suffice for the contradiction.
    Unsatisfiable(Vec<u32>),
}

pub(crate) struct Tableau {
    program: Arc<Program>,
    focus: Focus,
    atoms: Assignment,
    learned: Learned,
    nodes: Vec<NodeData>,
    origins: FxHashMap<Origin, Node>,
    constants: FxHashMap<Value, Node>,
    /// Every node that is or was anonymous or a data variable, in order of activation.
    generated: Vec<Node>,
    /// For the quick blocking test: an early node with each label hash. Entries may be stale.
    first_with_label: FxHashMap<u64, Node>,
    /// Numbers the sets of pairwise different nodes.
    groups: FxHashMap<node::Group, u32>,
    trail: Vec<Undo>,
    /// The length of `trail` at the start of each decision level.
    trail_marks: Vec<usize>,
    /// Installed atoms whose consequences are still to be drawn.
    queue: std::collections::VecDeque<Var>,
    /// Nodes that may need a choice or a successor.
    agenda: BinaryHeap<Reverse<(u32, Node)>>,
    switches: Vec<(u32, Fact)>,
    switch_of: FxHashMap<(u32, Fact), Var>,
    restarts: Restarts,
    floors: Floors,
    /// What the last review found.
    blockers: Blockers,
    /// False while nothing has happened on top of the last floor that could spoil it.
    needs_review: bool,
    /// The cores of the fixed facts, if they have no model.
    refutations: Vec<Vec<u32>>,
}

impl Tableau {
    /// Starts from facts that always hold, each with the number that cores will call it by.
    pub(crate) fn new(
        program: &Arc<Program>,
        focus: Focus,
        facts: impl IntoIterator<Item = (u32, Fact)>,
        individuals: impl IntoIterator<Item = Id>,
        interrupt: &Interrupt,
    ) -> Result<Self, Interrupted> {
        let mut tableau = Self {
            program: Arc::clone(program),
            focus,
            atoms: Assignment::default(),
            learned: Learned::default(),
            nodes: Vec::new(),
            origins: FxHashMap::default(),
            constants: FxHashMap::default(),
            generated: Vec::new(),
            first_with_label: FxHashMap::default(),
            groups: FxHashMap::default(),
            trail: Vec::new(),
            trail_marks: Vec::new(),
            queue: Default::default(),
            agenda: BinaryHeap::new(),
            switches: Vec::new(),
            switch_of: FxHashMap::default(),
            restarts: Restarts::default(),
            floors: Floors::default(),
            blockers: Blockers::default(),
            needs_review: true,
            refutations: Vec::new(),
        };
        tableau.load(facts, individuals, interrupt)?;
        Ok(tableau)
    }

    pub(crate) fn focus(&self) -> &Focus {
        &self.focus
    }

    /// The cores found so far among the fixed facts alone.
    pub(crate) fn refutations(&self) -> &[Vec<u32>] {
        &self.refutations
    }

    fn search(&mut self, interrupt: &Interrupt) -> Result<Verdict, Interrupted> {
        self.restarts = Restarts::default();
        for step in 0u64.. {
            if step % 64 == 0 {
                self.check_limits(interrupt)?;
            }
            if let Some(core) = self.refutations.first() {
                return Ok(Verdict::Unsatisfiable(core.clone()));
            }
            let progress = if !self.is_propagated() {
                self.propagate()
            } else if let Some(&switch) = self.floors.switches.get(self.floors.levels.len()) {
                match self.assume(switch) {
                    Some(core) => return Ok(Verdict::Unsatisfiable(core)),
                    None => Ok(()),
                }
            } else if let Some(node) = self.next_on_agenda() {
                self.visit(node)
            } else if !self.needs_review {
                break;
            } else {
                match self.review() {
                    Ok(false) => break,
                    other => other.map(drop),
                }
            };
            if let Err(clash) = progress {
                self.resolve(clash);
            }
        }
        Ok(Verdict::Satisfiable)
    }

    /// Takes one step at a node. It stays on the agenda until it needs nothing.
    fn visit(&mut self, node: Node) -> Step {
        let acted = self.grant_wish(node)
            || self.choose_disjunct(node)?
            || self.enforce_upper_bounds(node)?
            || self.pick_value(node)?;
        if !acted {
            self.restarts.note_settled(self.nodes[node].label.iter().map(|&(name, _)| name));
            self.settle(node);
            self.expand(node)?;
        }
        Ok(())
    }

    /// The checks that look beyond one node. Tells whether they found more to do.
    fn review(&mut self) -> Step<bool> {
        let disturbed = self.disturbed();
        let disturbed = disturbed.as_ref();
        Ok(self.review_blocking(disturbed) || self.review_values(disturbed) || self.apply_keys(disturbed)?)
    }

    fn check_limits(&self, interrupt: &Interrupt) -> Result<(), Interrupted> {
        if self.atoms.len() + 16 * self.nodes.len() > MAX_ATOMS {
            Err(Interrupted::TooLarge)
        } else {
            interrupt.check()
        }
    }

    fn member(&mut self, node: Node, name: Name) -> Var {
        let atoms = &mut self.atoms;
        *self.nodes[node].members.entry(name).or_insert_with(|| atoms.fresh(Atom::Member(node, name)))
    }

    /// The atom by which a node has a name, if it does.
    fn holding(&self, node: Node, name: Name) -> Option<Var> {
        self.nodes[node].members.get(&name).copied().filter(|&var| self.atoms.is_applied(var))
    }
}
