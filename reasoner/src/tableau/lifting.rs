//! Clauses over names, lifted from what the tree below one node did to it. They make equal labels one question.
//!
//! A node's label is complete only once its successors have sent their names back, so a new node never looks like the
//! finished one that could block it, and a clash below one node would be met again below each of the others. But if a
//! derivation uses only names of a node `t` and the tree below it, it holds of every node:
//!
//! ```text
//! A₁(t) … Aₙ(t) ⊢ B(t)      A₁(t) … Aₙ(t) ⊢ ⊥
//! ────────────────────      ─────────────────
//!  A₁ ⊓ … ⊓ Aₙ ⊑ B          A₁ ⊓ … ⊓ Aₙ ⊑ ⊥
//! ```
//!
//! Such clauses are applied before a node is expanded. They only save work: blocking still compares whole labels.

use rustc_hash::{FxHashMap, FxHashSet};

use super::atom::{Atom, Node, OrClash, Premises, Var};
use super::footprint::DirtyRegion;
use super::graph::CompletionGraph;
use super::nodes::NodeTable;
use crate::program::{Name, Names};

/// A derivation with more atoms than this is not worth following.
const LONGEST_DERIVATION: usize = 2000;

#[derive(Clone, PartialEq, Eq, Hash)]
struct LiftedClause {
    body: Names,
    /// Atoms about roots that the derivation used, with their truth values.
    context: Vec<(Var, bool)>,
    head: Name,
    /// Whether the derivation took a choice. Then the head does not follow, and is only a good guess.
    is_guess: bool,
}

#[derive(Default)]
pub(super) struct LiftedClauses {
    known: FxHashSet<LiftedClause>,
    /// Each clause under one name of its body that has a lower bound.
    by_name: FxHashMap<Name, Vec<LiftedClause>>,
    /// For each node, the hash of its label and the number of clauses when none was last found to apply.
    checked: Vec<(u64, usize)>,
    /// The guesses that the last check of a node found, each with its premises. They are decided one at a time.
    guesses: FxHashMap<Node, Vec<(Var, Premises)>>,
}

impl LiftedClauses {
    /// Takes a membership that has just been applied.
    pub(super) fn note_member(&mut self, graph: &mut CompletionGraph, node: Node, name: Name, var: Var) {
        let nodes = &graph.nodes;
        if nodes[node].is_root() || nodes[node].is_data() {
            return;
        }
        let premises = graph.atoms.premises(var);
        let is_below = |end: Node| nodes[end].depth > nodes[node].depth;
        let is_from_below =
            |&premise: &Var| graph.atoms[premise].atom.ends().is_some_and(|ends| ends.into_iter().any(is_below));
        if !premises.iter().any(is_from_below) {
            return;
        }
        let Some(clause) = lift(graph, node, premises, name) else { return };
        // The derivations of the nodes above then stop here.
        if !clause.is_guess
            && let Some(premises) = instance(graph, node, &clause)
        {
            graph.atoms.replace_premises(var, &premises);
        }
        self.add(graph, clause);
    }

    /// Lifts a clash at the deepest of its nodes, and at each ancestor that it follows from.
    pub(super) fn note_clash(&mut self, graph: &CompletionGraph, clash: &[Var]) {
        let ends = clash.iter().filter_map(|&var| graph.atoms[var].atom.ends()).flatten();
        let Some(deepest) = ends.max_by_key(|&node| graph.nodes[node].depth) else { return };
        let mut at = deepest;
        while let Some(parent) = graph.nodes[at].parent() {
            match lift(graph, at, clash, Name::NOTHING) {
                Some(clause) if clause.is_guess => return,
                Some(clause) => self.add(graph, clause),
                None => {}
            }
            at = parent;
        }
    }

    /// Tells whether any clause has a name for the node.
    pub(super) fn apply(&mut self, graph: &mut CompletionGraph, node: Node) -> OrClash<bool> {
        if self.known.is_empty() || graph.nodes[node].is_root() {
            return Ok(false);
        }
        if self.guess(graph, node) {
            return Ok(true);
        }
        self.checked.resize(graph.nodes.len(), (0, 0));
        let state = (graph.nodes[node].label_hash, self.known.len());
        if self.checked[node.index()] == state {
            return Ok(false);
        }
        let mut guesses = Vec::new();
        for at in 0..graph.nodes[node].restrictions.len() {
            let Some(clauses) = self.by_name.get_mut(&graph.nodes[node].restrictions[at].0) else { continue };
            let mut refuted = Vec::new();
            for (position, clause) in clauses.iter().enumerate() {
                if graph.holding(node, clause.head).is_some() {
                    continue;
                }
                let Some(premises) = instance(graph, node, clause) else { continue };
                if !clause.is_guess {
                    graph.derive_member(node, clause.head, &premises)?;
                    continue;
                }
                let head = graph.member(node, clause.head);
                match graph.atoms[head].value {
                    None => guesses.push((head, premises)),
                    Some(false) => refuted.push(position),
                    Some(true) => {}
                }
            }
            for position in refuted.into_iter().rev() {
                clauses.swap_remove(position);
            }
        }
        if guesses.is_empty() && graph.queue.is_empty() {
            self.checked[node.index()] = state;
            return Ok(false);
        }
        if !guesses.is_empty() {
            guesses.reverse();
            self.guesses.insert(node, guesses);
        }
        Ok(true)
    }

    /// Tells whether there was a guess left to decide.
    fn guess(&mut self, graph: &mut CompletionGraph, node: Node) -> bool {
        let Some(guesses) = self.guesses.get_mut(&node) else { return false };
        while let Some((head, premises)) = guesses.pop() {
            if graph.atoms[head].value.is_none() && premises.iter().all(|&premise| graph.atoms[premise].value.is_some())
            {
                graph.decide(head, &premises);
                return true;
            }
        }
        self.guesses.remove(&node);
        false
    }

    /// Reopens the nodes that have not seen the latest clauses, and tells whether there are any.
    pub(super) fn review(&self, graph: &mut CompletionGraph, dirty: Option<&DirtyRegion>) -> bool {
        if self.known.is_empty() {
            return false;
        }
        let is_behind = |&node: &Node| {
            let data = &graph.nodes[node];
            data.is_active()
                && !data.is_data()
                && !data.restrictions.is_empty()
                && self.checked.get(node.index()).is_none_or(|checked| checked.1 != self.known.len())
        };
        let behind: Vec<Node> =
            dirty.map_or(&graph.nodes.generated, |dirty| &dirty.generated).iter().copied().filter(is_behind).collect();
        for &node in &behind {
            graph.schedule(node);
        }
        !behind.is_empty()
    }

    fn add(&mut self, graph: &CompletionGraph, clause: LiftedClause) {
        let holders = clause.body.iter().copied().filter(|&name| !graph.program.meaning(name).at_least.is_empty());
        let Some(holder) = holders.min_by_key(|name| self.by_name.get(name).map_or(0, Vec::len)) else { return };
        if self.known.insert(clause.clone()) {
            self.by_name.entry(holder).or_default().push(clause);
        }
    }
}

/// The premises of a clause at a node, if they all hold.
fn instance(graph: &CompletionGraph, node: Node, clause: &LiftedClause) -> Option<Premises> {
    let mut premises = graph.holding_all(node, &clause.body)?;
    for &(var, value) in &clause.context {
        if graph.atoms[var].value != Some(value) {
            return None;
        }
        premises.push(var);
    }
    Some(premises)
}

/// Follows atoms back to names of the top node. Fails if they rest on where that node hangs, or on nothing below it.
fn lift(graph: &CompletionGraph, top: Node, start: &[Var], head: Name) -> Option<LiftedClause> {
    let nodes = &graph.nodes;
    let parent = nodes[top].parent()?;
    let mut clause = LiftedClause { body: Names::new(), context: Vec::new(), head, is_guess: false };
    let mut goes_below = false;
    let mut seen = FxHashSet::default();
    let mut open = start.to_vec();
    while let Some(var) = open.pop() {
        if !seen.insert(var) {
            continue;
        }
        if seen.len() > LONGEST_DERIVATION {
            return None;
        }
        let state = &graph.atoms[var];
        let is_true = state.value == Some(true);
        match (state.atom, state.atom.ends()) {
            (Atom::Lemma(depth), _) if depth < nodes[top].depth => return None,
            (Atom::Lemma(_), _) => {}
            (Atom::Member(node, name), _) if node == top && is_true => {
                clause.body.push(name);
                continue;
            }
            (Atom::Distinct(node, ..), _) if node == top => return None,
            (_, Some(ends)) if ends.iter().any(|&end| !nodes[end].is_root()) => {
                let is_outside = |&end: &Node| !nodes[end].is_root() && !is_within(nodes, end, top);
                if ends.iter().any(is_outside) || (ends.contains(&top) && ends.contains(&parent)) {
                    return None;
                }
                goes_below |= ends.iter().any(|&end| nodes[end].depth > nodes[top].depth);
            }
            _ => {
                clause.context.push((var, is_true));
                continue;
            }
        }
        if graph.atoms.is_decision(var) {
            clause.is_guess = true;
            open.extend_from_slice(graph.atoms.occasion(var));
        }
        open.extend_from_slice(graph.atoms.premises(var));
    }
    clause.body.sort_unstable();
    clause.context.sort_unstable();
    goes_below.then_some(clause)
}

fn is_within(nodes: &NodeTable, mut node: Node, top: Node) -> bool {
    while nodes[node].depth > nodes[top].depth
        && let Some(parent) = nodes[node].parent()
    {
        node = parent;
    }
    node == top
}
