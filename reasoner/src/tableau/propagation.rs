//! The deterministic consequences of an atom.

use std::sync::Arc;

use smallvec::SmallVec;

use super::assignment::{Atom, Stage, Var};
use super::blocking::name_hash;
use super::node::{Edge, Node, State};
use super::trail::Undo;
use super::{Clash, Step, Tableau};
use crate::program::{Link, Name, Program};

pub(super) type Premises = SmallVec<[Var; 8]>;

/// How many atoms are applied between two looks at the clock.
const BATCH: usize = 256;

impl Tableau {
    pub(super) fn is_propagated(&self) -> bool {
        self.queue.is_empty() && self.learned.is_up_to_date(&self.atoms)
    }

    pub(super) fn propagate(&mut self) -> Step {
        let program = Arc::clone(&self.program);
        for _ in 0..BATCH {
            self.learned.propagate(&mut self.atoms)?;
            let Some(var) = self.queue.pop_front() else { break };
            self.apply(&program, var)?;
        }
        Ok(())
    }

    /// Makes an atom true because of others, and installs it.
    pub(super) fn derive(&mut self, var: Var, premises: &[Var]) -> Step {
        self.conclude(var, true, premises)?;
        self.install(var);
        Ok(())
    }

    pub(super) fn conclude(&mut self, var: Var, value: bool, premises: &[Var]) -> Step {
        match self.atoms[var].value {
            None => self.atoms.assign(var, value, premises),
            Some(present) if present == value => {}
            Some(_) => return Err(Clash([premises, &[var]].concat())),
        }
        Ok(())
    }

    pub(super) fn install(&mut self, var: Var) {
        if self.atoms[var].stage == Stage::Outside {
            self.atoms[var].stage = Stage::Queued;
            self.queue.push_back(var);
            self.record(Undo::Install(var));
        }
    }

    pub(super) fn derive_member(&mut self, node: Node, name: Name, premises: &[Var]) -> Step {
        if name == Name::NOTHING {
            return Err(Clash(premises.to_vec()));
        }
        if !self.focus.has(name) {
            return Ok(());
        }
        let var = self.member(node, name);
        self.derive(var, premises)
    }

    pub(super) fn derive_edge(&mut self, link: Link, from: Node, to: Node, premises: &[Var]) -> Step {
        let var = self.atoms.edge(link, from, to);
        self.derive(var, premises)
    }

    pub(super) fn derive_equal(&mut self, one: Node, other: Node, premises: &[Var]) -> Step {
        if one == other {
            return Ok(());
        }
        let var = self.atoms.equal(one, other);
        self.derive(var, premises)
    }

    fn apply(&mut self, program: &Program, var: Var) -> Step {
        let atom = self.atoms[var].atom;
        if let Atom::Switch(position) = atom {
            return self.assert(self.switches[position as usize].1, var);
        }
        let Some([one, other]) = atom.ends() else { return Ok(()) };
        if (self.nodes[one].state, self.nodes[other].state) != (State::Active, State::Active) {
            return self.forward(var, one, other);
        }
        self.atoms[var].stage = Stage::Applied;
        self.floors.note(var);
        self.needs_review |= match atom {
            Atom::Member(node, name) => !self.nodes[node].is_root() || !program.is_probe_state(name),
            Atom::Lacks(..) => false,
            _ => true,
        };
        match atom {
            Atom::Member(node, name) => self.apply_member(program, node, name, var),
            Atom::Edge(link, from, to) => self.apply_edge(program, link, from, to, var),
            Atom::Equal(one, other) => self.merge(one, other, var),
            Atom::Resumed(node) => {
                self.schedule(node);
                Ok(())
            }
            _ => self.apply_mark(one, var),
        }
    }

    fn apply_member(&mut self, program: &Program, node: Node, name: Name, var: Var) -> Step {
        let meaning = program.meaning(name);
        let data = &mut self.nodes[node];
        data.label.push((name, var));
        data.label_hash ^= name_hash(name);
        let is_anonymous = !data.is_root();
        self.record(Undo::Label(node));
        let has_counts = !meaning.at_least.is_empty() || !meaning.at_most.is_empty();
        if has_counts || !meaning.all.is_empty() {
            self.nodes[node].demands.push((name, var));
            self.record(Undo::Demand(node));
        }
        if has_counts || is_anonymous {
            self.schedule(node);
        }
        if meaning.range.is_some() {
            self.check_ranges(node, name, var)?;
        }
        for &rule in &meaning.triggers {
            self.fire(program, node, rule)?;
        }
        if !meaning.all.is_empty() {
            for at in 0..self.nodes[node].edges.len() {
                self.push(program, name, var, self.nodes[node].edges[at])?;
            }
        }
        if meaning.is_counted {
            for at in 0..self.nodes[node].edges.len() {
                let Edge { link, to, .. } = self.nodes[node].edges[at];
                self.recount(to, link.inverse(), node);
            }
        }
        for &link in &meaning.loops {
            self.derive_edge(link, node, node, &[var])?;
        }
        for &(link, individual) in &meaning.has_value {
            let to = self.individual(individual)?;
            self.derive_edge(link, node, to, &[var])?;
        }
        if let Some(individual) = meaning.nominal {
            let own = self.individual(individual)?;
            self.derive_equal(node, own, &[var])?;
        }
        Ok(())
    }

    /// The atoms by which a node has all the names, if it does.
    pub(super) fn holding_all(&self, node: Node, names: &[Name]) -> Option<Premises> {
        names.iter().map(|&name| self.holding(node, name)).collect()
    }

    fn fire(&mut self, program: &Program, node: Node, number: u32) -> Step {
        let rule = &program.rules[number as usize];
        if !rule.head.iter().all(|&head| self.focus.has(head)) {
            return Ok(());
        }
        let Some(premises) = self.holding_all(node, &rule.body) else { return Ok(()) };
        if let [head] = rule.head[..] {
            return self.derive_member(node, head, &premises);
        }
        self.nodes[node].disjunctions.push(number);
        self.record(Undo::Disjunction(node));
        self.schedule(node);
        Ok(())
    }

    fn push(&mut self, program: &Program, name: Name, var: Var, edge: Edge) -> Step {
        for filler in program.pushed(name, edge.link) {
            if self.nodes[edge.to].is_active() {
                self.derive_member(edge.to, filler, &[var, edge.var])?;
            }
        }
        Ok(())
    }

    fn apply_edge(&mut self, program: &Program, link: Link, from: Node, to: Node, var: Var) -> Step {
        let ends = [(from, Edge { link, to, var }), (to, Edge { link: link.inverse(), to: from, var })];
        for (node, edge) in ends {
            self.nodes[node].is_anchor |= self.is_stranger(node, edge.to);
            self.nodes[node].edges.push(edge);
            self.record(Undo::Edge(node));
        }
        let info = program.links.of(link);
        if !info.excluded.is_empty()
            && let Some(rival) = self.edges_between(from, to).find(|edge| program.links.excludes(link, edge.link))
        {
            return Err(Clash(vec![var, rival.var]));
        }
        if from == to {
            info.on_loop.iter().try_for_each(|&name| self.derive_member(from, name, &[var]))?;
        }
        for (node, edge) in ends {
            self.push(program, Name::THING, var, edge)?;
            for at in 0..self.nodes[node].demands.len() {
                let (name, holder) = self.nodes[node].demands[at];
                if name != Name::THING {
                    self.push(program, name, holder, edge)?;
                }
            }
            self.recount(node, edge.link, edge.to);
        }
        Ok(())
    }

    fn apply_mark(&mut self, node: Node, var: Var) -> Step {
        self.nodes[node].marks.push(var);
        self.record(Undo::Mark(node));
        match self.atoms[var].atom {
            Atom::Lacks(_, name) => {
                let member = self.member(node, name);
                self.conclude(member, false, &[var])
            }
            _ => match self.nodes[node].marks.iter().find(|&&other| self.separates(var, other)) {
                Some(&other) => Err(Clash(vec![var, other])),
                None => Ok(()),
            },
        }
    }

    /// Whether two marks are different places of one group.
    pub(super) fn separates(&self, one: Var, other: Var) -> bool {
        match (self.atoms[one].atom, self.atoms[other].atom) {
            (Atom::Place(_, group, place), Atom::Place(_, same, another)) => group == same && place != another,
            _ => false,
        }
    }
}
