//! The completion graph, which the rules read and extend.
//!
//! Learned clauses only assign truth values. The graph holds just the atoms that a tableau rule *installed*, so it has
//! the shape that the calculus needs to terminate. Every change to a node is made here, and recorded on the trail.

use std::collections::VecDeque;
use std::sync::Arc;

use super::adjacency::Edge;
use super::agenda::Agenda;
use super::assignment::{Assignment, Stage};
use super::atom::{Atom, Clash, Node, OrClash, Premises, Var};
use super::nodes::{DistinctGroup, NodeData, NodeState, NodeTable, Origin};
use super::trail::{Trail, Undo};
use crate::facts::Id;
use crate::interrupt::{Interrupt, Interrupted};
use crate::program::{Count, Focus, Link, Name, Program};

/// With more atoms than this, a search would soon exhaust memory.
const MAX_ATOMS: usize = 120_000_000;

pub(super) struct CompletionGraph {
    pub(super) program: Arc<Program>,
    pub(super) focus: Focus,
    pub(super) atoms: Assignment,
    pub(super) nodes: NodeTable,
    pub(super) agenda: Agenda,
    /// Installed atoms whose consequences are still to be drawn.
    pub(super) queue: VecDeque<Var>,
    trail: Trail,
}

/// Reading.
impl CompletionGraph {
    pub(super) fn new(program: &Arc<Program>, focus: Focus) -> Self {
        Self {
            program: Arc::clone(program),
            focus,
            atoms: Assignment::default(),
            nodes: NodeTable::default(),
            agenda: Agenda::default(),
            queue: VecDeque::new(),
            trail: Trail::default(),
        }
    }

    pub(super) fn check_limits(&self, interrupt: &Interrupt) -> Result<(), Interrupted> {
        if self.atoms.len() + 16 * self.nodes.len() > MAX_ATOMS {
            return Err(Interrupted::TooLarge);
        }
        interrupt.check()
    }

    /// The atom by which a node has a name, if it does.
    pub(super) fn holding(&self, node: Node, name: Name) -> Option<Var> {
        self.nodes[node].members.get(&name).copied().filter(|&var| self.atoms.is_applied(var))
    }

    /// The atoms by which a node has all the names, if it does.
    pub(super) fn holding_all(&self, node: Node, names: &[Name]) -> Option<Premises> {
        names.iter().map(|&name| self.holding(node, name)).collect()
    }

    /// The edges to active nodes that imply a link. A neighbour may occur more than once.
    pub(super) fn neighbours(&self, node: Node, link: Link) -> impl Iterator<Item = Edge> + '_ {
        self.nodes[node].edges.along(&self.program.links, link).filter(|edge| self.nodes[edge.to].is_active())
    }
}

/// Deriving atoms. They take effect on their nodes when they leave the queue.
impl CompletionGraph {
    pub(super) fn member(&mut self, node: Node, name: Name) -> Var {
        *self.nodes[node].members.entry(name).or_insert_with(|| self.atoms.fresh(Atom::Member(node, name)))
    }

    pub(super) fn install(&mut self, var: Var) {
        if self.atoms[var].stage == Stage::Outside {
            self.atoms[var].stage = Stage::Queued;
            self.queue.push_back(var);
            self.trail.record(Undo::Install(var));
        }
    }

    /// Makes an atom true because of others, and installs it.
    pub(super) fn derive(&mut self, var: Var, premises: &[Var]) -> OrClash {
        self.atoms.conclude(var, true, premises)?;
        self.install(var);
        Ok(())
    }

    /// For atoms other than memberships, edges and equalities.
    pub(super) fn derive_atom(&mut self, atom: Atom, premises: &[Var]) -> OrClash {
        let var = self.atoms.intern(atom);
        self.derive(var, premises)
    }

    pub(super) fn derive_member(&mut self, node: Node, name: Name, premises: &[Var]) -> OrClash {
        if name == Name::NOTHING {
            return Err(Clash(premises.to_vec()));
        }
        if !self.focus.has(name) {
            return Ok(());
        }
        let var = self.member(node, name);
        self.derive(var, premises)
    }

    pub(super) fn derive_edge(&mut self, link: Link, from: Node, to: Node, premises: &[Var]) -> OrClash {
        let var = self.atoms.edge(link, from, to);
        self.derive(var, premises)
    }

    pub(super) fn derive_equal(&mut self, one: Node, other: Node, premises: &[Var]) -> OrClash {
        if one == other {
            return Ok(());
        }
        let var = self.atoms.equal(one, other);
        self.derive(var, premises)
    }
}

/// Changing nodes.
impl CompletionGraph {
    pub(super) fn individual(&mut self, individual: Id) -> OrClash<Node> {
        let node = self.nodes.of(Origin::Individual(individual));
        self.activate(node)?;
        Ok(node)
    }

    /// The node of one witness of a lower bound, whatever its state.
    pub(super) fn witness(&mut self, parent: Node, bound: Count, place: u32) -> Node {
        let origin = if self.program.links.of(bound.link).is_data { Origin::Variable } else { Origin::Witness };
        self.nodes.of(origin(parent, bound, place))
    }

    /// Brings a node into the graph, unless it has been there.
    pub(super) fn activate(&mut self, node: Node) -> OrClash {
        let NodeData { state: NodeState::Unborn, origin, .. } = self.nodes[node] else { return Ok(()) };
        self.set_state(node, NodeState::Active);
        self.nodes[node].activations += 1;
        if self.nodes[node].is_generated() {
            self.nodes[node].birth = self.nodes.generated.len() as u32;
            self.nodes.generated.push(node);
            self.trail.record(Undo::Generated);
        }
        self.derive_member(node, if self.nodes[node].is_data() { Name::LITERAL } else { Name::THING }, &[])?;
        let Origin::Individual(id) = origin else { return Ok(()) };
        if let Some(identity) = self.program.identity(id) {
            let names = self.nodes.group(DistinctGroup::Names);
            self.derive_atom(Atom::Distinct(node, names, identity.0), &[])?;
        }
        if let Some(&nominal) = self.program.nominals.get(&id) {
            self.derive_member(node, nominal, &[])?;
        }
        self.derive_member(node, Name::INDIVIDUAL, &[])
    }

    pub(super) fn set_state(&mut self, node: Node, state: NodeState) {
        let before = std::mem::replace(&mut self.nodes[node].state, state);
        self.trail.record(Undo::State(node, before));
    }

    pub(super) fn absorb(&mut self, winner: Node, loser: Node, equality: Var) {
        self.set_state(loser, NodeState::Merged(winner, equality));
        self.nodes[winner].absorbed.push(loser);
        self.trail.record(Undo::Absorbed(winner));
    }

    pub(super) fn add_name(&mut self, node: Node, name: Name, var: Var) {
        self.nodes[node].label.push((name, var));
        self.nodes[node].toggle_in_hash(name);
        self.trail.record(Undo::Label(node));
    }

    pub(super) fn add_restriction(&mut self, node: Node, name: Name, var: Var) {
        self.nodes[node].restrictions.push((name, var));
        self.trail.record(Undo::Restriction(node));
    }

    pub(super) fn add_edge(&mut self, node: Node, edge: Edge) {
        self.nodes[node].is_anchor |= self.nodes.is_foreign(node, edge.to);
        self.nodes[node].edges.push(edge);
        self.trail.record(Undo::Edge(node));
    }

    pub(super) fn add_negation(&mut self, node: Node, var: Var) {
        self.nodes[node].negations.push(var);
        self.trail.record(Undo::Negation(node));
    }

    pub(super) fn add_path(&mut self, node: Node, var: Var) {
        self.nodes[node].paths.push(var);
        self.trail.record(Undo::Path(node));
    }

    pub(super) fn add_disjunction(&mut self, node: Node, rule: u32) {
        self.nodes[node].disjunctions.push(rule);
        self.trail.record(Undo::Disjunction(node));
        self.schedule(node);
    }

    pub(super) fn schedule(&mut self, node: Node) {
        self.agenda.schedule(&self.nodes, node);
    }

    pub(super) fn settle(&mut self, node: Node) {
        self.agenda.settle(node, &mut self.trail);
    }

    pub(super) fn next_on_agenda(&mut self) -> Option<Node> {
        self.agenda.peek(&self.nodes, &self.atoms, &mut self.trail)
    }
}

/// Decision levels.
impl CompletionGraph {
    pub(super) fn open_level(&mut self, occasion: &[Var]) {
        self.atoms.open_level(occasion);
        self.trail.open_level();
    }

    /// Installs an unassigned atom as a guess, which a rule with these premises calls for.
    pub(super) fn decide(&mut self, var: Var, occasion: &[Var]) {
        self.open_level(occasion);
        self.atoms.suppose(var, false);
        self.install(var);
    }

    /// The level must be below the present one.
    pub(super) fn backtrack(&mut self, level: usize) {
        self.atoms.backtrack(level);
        self.queue.clear();
        let nodes = &mut self.nodes;
        for undo in self.trail.unwind(level) {
            match undo {
                Undo::Install(var) => self.atoms[var].stage = Stage::Outside,
                Undo::Label(node) => {
                    if let Some((name, _)) = nodes[node].label.pop() {
                        nodes[node].toggle_in_hash(name);
                    }
                }
                Undo::Restriction(node) => drop(nodes[node].restrictions.pop()),
                Undo::Edge(node) => nodes[node].edges.pop(),
                Undo::Negation(node) => drop(nodes[node].negations.pop()),
                Undo::Path(node) => drop(nodes[node].paths.pop()),
                Undo::Disjunction(node) => drop(nodes[node].disjunctions.pop()),
                Undo::State(node, state) => nodes[node].state = state,
                Undo::Absorbed(node) => drop(nodes[node].absorbed.pop()),
                Undo::Generated => drop(nodes.generated.pop()),
                Undo::Settled(node) => self.agenda.schedule(nodes, node),
            }
        }
    }
}
