//! The Hyp-rule on DL-safe rules. They are matched before any choice, so a conclusion stays as long as its premises.
//!
//! ```text
//! B₁(s̄) … Bₙ(s̄)    B₁(x̄) ∧ … ∧ Bₙ(x̄) ∧ x₁ ≉ x₂ → H(x̄)
//! ───────────────────────────────────────────────────   s̄ are individuals and values
//!                 H(s̄)  or  s₁ ≈ s₂
//! ```

use std::sync::Arc;

use super::merging::equate_some;
use super::paths;
use crate::interrupt::{Interrupt, Interrupted};
use crate::matching::{Match, matches};
use crate::program::{HeadAtom, MOST_COMPUTED_VALUES, Name, Predicate, Program, SafeRule};
use crate::tableau::assignment::Stage;
use crate::tableau::atom::{Atom, Clash, Node, OrClash, Var};
use crate::tableau::counting::difference;
use crate::tableau::elements;
use crate::tableau::graph::CompletionGraph;

/// A rule, and the nodes that some of its variables are bound to.
type Seed = (u32, [(usize, Node); 2]);

/// A match that needs two individuals to differ which are not known to.
struct OpenMatch {
    level: usize,
    rule: u32,
    nodes: Match<Node>,
}

#[derive(Default)]
pub(in crate::tableau) struct RuleMatches {
    /// The applied atoms that have not been joined with the others.
    unmatched: Vec<Var>,
    open: Vec<OpenMatch>,
    /// For each of the first few open matches, the level at which it was found to need nothing.
    settled: Vec<usize>,
}

/// What the head of a match calls for.
enum Wanted {
    Nothing,
    Atom(Var),
    Contradiction,
}

impl RuleMatches {
    #[inline]
    pub(in crate::tableau) fn note_applied(&mut self, program: &Program, var: Var) {
        if !program.safe_rules.is_empty() {
            self.unmatched.push(var);
        }
    }

    pub(in crate::tableau) fn is_behind(&self) -> bool {
        !self.unmatched.is_empty()
    }

    pub(in crate::tableau) fn has_choices(&self) -> bool {
        self.settled.len() < self.open.len()
    }

    pub(in crate::tableau) fn backtrack(&mut self, level: usize) {
        self.unmatched.clear();
        self.open.truncate(self.open.partition_point(|open| open.level <= level));
        self.settled.truncate(self.settled.partition_point(|&own| own <= level));
    }

    /// Fires the rules on the latest atom that is unmatched and has consequences. The graph must be propagated.
    pub(in crate::tableau) fn fire(
        &mut self,
        graph: &mut CompletionGraph,
        interrupt: &Interrupt,
    ) -> Result<OrClash, Interrupted> {
        let program = Arc::clone(&graph.program);
        while graph.queue.is_empty()
            && let Some(&var) = self.unmatched.last()
        {
            for (number, given) in seeds(graph, &program, var) {
                let rule = &program.safe_rules.rules[number as usize];
                for nodes in matches(graph, rule, &given, interrupt)? {
                    check_computed(graph, rule, &nodes)?;
                    if let clash @ Err(_) = self.conclude(graph, number, rule, nodes) {
                        return Ok(clash);
                    }
                }
            }
            // Not sooner, as a search that was interrupted may be taken up again.
            self.unmatched.pop();
        }
        Ok(Ok(()))
    }

    fn conclude(&mut self, graph: &mut CompletionGraph, number: u32, rule: &SafeRule, nodes: Match<Node>) -> OrClash {
        if let HeadAtom::Start(individual, state) = rule.head {
            return paths::start(graph, nodes[individual], state);
        }
        let wanted = wanted(graph, rule, &nodes);
        if matches!(wanted, Wanted::Nothing) {
            return Ok(());
        }
        let Some(mut premises) = elements::premises(graph, rule, &nodes) else { return Ok(()) };
        let Some(apart) = known_differences(graph, rule, &nodes) else {
            self.open.push(OpenMatch { level: graph.atoms.level(), rule: number, nodes });
            return Ok(());
        };
        premises.extend(apart);
        let Wanted::Atom(head) = wanted else { return Err(Clash(premises)) };
        activate_value(graph, rule, &nodes)?;
        graph.derive(head, &premises)
    }

    /// Takes one step on the first open match that is not settled. The head is tried before the merge.
    pub(in crate::tableau) fn choose(&mut self, graph: &mut CompletionGraph) -> OrClash {
        let program = Arc::clone(&graph.program);
        let OpenMatch { rule, ref nodes, .. } = self.open[self.settled.len()];
        let rule = &program.safe_rules.rules[rule as usize];
        let (mut premises, head) = match (elements::premises(graph, rule, nodes), wanted(graph, rule, nodes)) {
            (None, _) | (_, Wanted::Nothing) => {
                self.settled.push(graph.atoms.level());
                return Ok(());
            }
            (Some(premises), Wanted::Atom(head)) => (premises, Some(head)),
            (Some(premises), Wanted::Contradiction) => (premises, None),
        };
        let Some(head) = head.filter(|&head| graph.atoms[head].value != Some(false)) else {
            premises.extend(head);
            return equate_some(graph, rule.differences().map(|(one, other)| (nodes[one], nodes[other])), premises);
        };
        match known_differences(graph, rule, nodes) {
            None if graph.atoms[head].value.is_none() => graph.decide(head, &premises),
            apart => graph.derive(head, &[premises, apart.unwrap_or_default()].concat())?,
        }
        activate_value(graph, rule, nodes)
    }
}

/// The places in bodies at which an atom can take part in a new match.
fn seeds(graph: &CompletionGraph, program: &Program, var: Var) -> Vec<Seed> {
    let rules = &program.safe_rules;
    let mut seeds = Vec::new();
    let mut add = |predicate: Predicate, from: Node, to: Node| {
        let Some(triggers) = rules.triggers.get(&predicate) else { return };
        if elements::binding(graph, from).is_some() && elements::binding(graph, to).is_some() {
            seeds.extend(triggers.iter().map(|&(rule, subject, object)| (rule, [(subject, from), (object, to)])));
        }
    };
    match graph.atoms[var].atom {
        Atom::Member(node, name) if graph.nodes[node].is_root() => add(Predicate::Member(name), node, node),
        Atom::Edge(link, from, to) if graph.nodes[from].is_root() && graph.nodes[to].is_root() => {
            for (link, from, to) in [(link, from, to), (link.inverse(), to, from)] {
                for &above in &program.links.of(link).supers {
                    add(rules.routes.predicate_of(&program.links, above), from, to);
                }
            }
        }
        // The winner may now stand for an individual, or for a constant.
        Atom::Equal(one, other) if graph.nodes[one].is_root() && graph.nodes[other].is_root() => {
            let winner = graph.nodes.canonical(one, &mut Vec::new());
            if elements::binding(graph, winner).is_none() {
                return seeds;
            }
            for (number, rule) in (0..).zip(&rules.rules) {
                let fits = |variable: &usize| match graph.nodes[winner].is_data() {
                    true => rule.constants[*variable].is_some(),
                    false => rule.individuals.contains(variable),
                };
                seeds.extend((0..rule.constants.len()).filter(fits).map(|variable| (number, [(variable, winner); 2])));
            }
        }
        _ => {}
    }
    seeds
}

fn wanted(graph: &mut CompletionGraph, rule: &SafeRule, nodes: &[Node]) -> Wanted {
    let head = match rule.head {
        HeadAtom::Member(_, Name::NOTHING) => return Wanted::Contradiction,
        HeadAtom::Member(individual, name) if graph.focus.has(name) => graph.member(nodes[individual], name),
        HeadAtom::Edge(from, link, to) | HeadAtom::Value(from, link, to) => {
            graph.atoms.edge(link, nodes[from], nodes[to])
        }
        HeadAtom::Same(one, other) if nodes[one] != nodes[other] => graph.atoms.equal(nodes[one], nodes[other]),
        _ => return Wanted::Nothing,
    };
    if graph.atoms[head].stage == Stage::Outside { Wanted::Atom(head) } else { Wanted::Nothing }
}

/// The atoms by which each pair that has to differ does, if each plainly does.
fn known_differences(graph: &CompletionGraph, rule: &SafeRule, nodes: &[Node]) -> Option<Vec<Var>> {
    let mut apart = Vec::new();
    for (one, other) in rule.differences() {
        match graph.atoms.denied_equality(nodes[one], nodes[other]) {
            Some(denied) => apart.push(denied),
            None => apart.extend(difference(graph, nodes[one], nodes[other])?),
        }
    }
    Some(apart)
}

/// A value that a rule states or computes may not be in the graph yet.
fn activate_value(graph: &mut CompletionGraph, rule: &SafeRule, nodes: &[Node]) -> OrClash {
    if let HeadAtom::Value(_, _, value) = rule.head { graph.activate(nodes[value]) } else { Ok(()) }
}

fn check_computed(graph: &CompletionGraph, rule: &SafeRule, nodes: &[Node]) -> Result<(), Interrupted> {
    let HeadAtom::Value(holder, link, _) = rule.head else { return Ok(()) };
    if rule.computes && graph.neighbours(nodes[holder], link).count() > MOST_COMPUTED_VALUES {
        return Err(Interrupted::TooManyValues);
    }
    Ok(())
}
