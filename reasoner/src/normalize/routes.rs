//! The automata for the object properties in the bodies of rules, and the indexes of the rules.
//!
//! A transitive or chained property can hold of quadratically many pairs. So its paths are followed only from the
//! individuals that match the atoms before it, which an extra rule picks out (magic sets).

use rustc_hash::FxHashMap;

use super::compiler::Compiler;
use crate::program::{BodyAtom, HeadAtom, Link, Name, PathState, Predicate, SafeRule};
use crate::sets::sorted;

type Premise = (Predicate, usize, usize);

/// The premises that a path of premises joins to a variable.
fn joined_to(variable: usize, premises: &[Premise]) -> Vec<Premise> {
    let mut reached = vec![variable];
    let mut joined = Vec::new();
    let mut rest = premises.to_vec();
    while let Some(position) = rest.iter().position(|it| reached.contains(&it.1) || reached.contains(&it.2)) {
        let premise = rest.remove(position);
        reached.extend([premise.1, premise.2]);
        joined.push(premise);
    }
    joined
}

fn has_variable(premises: &[Premise], variable: usize) -> bool {
    premises.iter().any(|&(_, subject, object)| subject == variable || object == variable)
}

/// The rule that starts an automaton at each individual that a variable has in a match of some premises.
fn asking(rule: &SafeRule, premises: &[Premise], variable: usize, start: Name) -> SafeRule {
    let premises = joined_to(variable, premises);
    let used = sorted(premises.iter().flat_map(|&(_, subject, object)| [subject, object]));
    let renumbered = |variable: usize| used.partition_point(|&other| other < variable);
    SafeRule {
        body: premises.iter().map(|it| BodyAtom::Holds(it.0, renumbered(it.1), renumbered(it.2))).collect(),
        head: HeadAtom::Start(renumbered(variable), start),
        constants: used.iter().map(|&variable| rule.constants[variable]).collect(),
        individuals: rule.individuals.iter().filter(|it| used.contains(it)).map(|&it| renumbered(it)).collect(),
        computes: false,
    }
}

impl Compiler {
    /// It comes after the probes, so that its states count among theirs.
    pub(super) fn add_routes(&mut self) {
        if self.program.safe_rules.is_empty() {
            return;
        }
        let first_clause = self.program.rules.len();
        let everywhere = [self.fresh_name(), self.fresh_name()];
        self.imply(everywhere[0], everywhere[1]);
        let mut starts = FxHashMap::default();
        for rule in std::mem::take(&mut self.program.safe_rules.rules) {
            self.route(rule, everywhere, &mut starts);
        }
        self.add_states(first_clause, everywhere.into_iter().chain(starts.into_values()).collect());
        let routes = &mut self.program.safe_rules.routes;
        [routes.start, routes.composite_start] =
            everywhere.map(|start| (!routes.states[&start].moves.is_empty()).then_some(start));
        self.index_safe_rules();
    }

    /// Turns each composite atom so that it starts where earlier atoms end, and has its paths asked for there.
    fn route(&mut self, mut rule: SafeRule, everywhere: [Name; 2], starts: &mut FxHashMap<Link, Name>) {
        let mut earlier = Vec::new();
        let mut composite = Vec::new();
        for premise in rule.premises() {
            match premise {
                (Predicate::Edge(link), from, to) if self.program.links.of(link).is_composite => {
                    composite.push((from, link, to));
                    continue;
                }
                (Predicate::Edge(link), ..) => {
                    let start = self.start_of(link, starts);
                    self.imply(everywhere[0], start);
                }
                _ => {}
            }
            earlier.push(premise);
        }
        while !composite.is_empty() {
            let is_joined = |it: &(usize, Link, usize)| has_variable(&earlier, it.0) || has_variable(&earlier, it.2);
            let (from, link, to) = composite.remove(composite.iter().position(is_joined).unwrap_or(0));
            let is_turned = !has_variable(&earlier, from) && has_variable(&earlier, to);
            let (from, link, to) = if is_turned { (to, link.inverse(), from) } else { (from, link, to) };
            let start = self.start_of(link, starts);
            if has_variable(&earlier, from) {
                self.program.safe_rules.routes.asked.insert(start);
                self.program.safe_rules.rules.push(asking(&rule, &earlier, from, start));
            } else {
                self.imply(everywhere[1], start);
            }
            earlier.push((Predicate::Edge(link), from, to));
        }
        rule.body.retain(|atom| !matches!(atom, BodyAtom::Holds(..)));
        rule.body.extend(earlier.into_iter().map(|(predicate, from, to)| BodyAtom::Holds(predicate, from, to)));
        self.program.safe_rules.rules.push(rule);
    }

    fn start_of(&mut self, link: Link, starts: &mut FxHashMap<Link, Name>) -> Name {
        *starts.entry(link).or_insert_with(|| {
            let start = self.fresh_name();
            let target = self.fresh_name();
            self.push_along(start, link, target);
            let routes = &mut self.program.safe_rules.routes;
            routes.targets.insert(link, target);
            routes.arrivals.insert(target, Predicate::Edge(link));
            if self.program.links.of(link).is_composite {
                routes.shortcuts.insert(link, self.program.links.add(None, false));
            }
            start
        })
    }

    /// Reads the automata off the names and clauses that were made for them.
    fn add_states(&mut self, first_clause: usize, mut open: Vec<Name>) {
        let program = &mut self.program;
        let routes = &mut program.safe_rules.routes;
        let mut implied = FxHashMap::<Name, Vec<Name>>::default();
        for clause in &program.rules[first_clause..] {
            implied.entry(clause.body[0]).or_default().push(clause.head[0]);
        }
        let mut closures = FxHashMap::<Name, Vec<Name>>::default();
        let universals = |name: &Name| program.meanings[name.index()].all.iter().copied();
        while let Some(name) = open.pop() {
            closures.entry(name).or_insert_with(|| {
                let closure = closure(name, &implied);
                open.extend(closure.iter().flat_map(universals).map(|(_, next)| next));
                closure
            });
        }
        let mut meanings = FxHashMap::<Name, Vec<Predicate>>::default();
        for (&name, closure) in &closures {
            let ends = closure.iter().filter_map(|name| routes.arrivals.get(name)).copied();
            let goes_on = closure.iter().flat_map(universals).next().is_some();
            meanings.insert(name, ends.chain(goes_on.then_some(Predicate::State(name))).collect());
        }
        for (name, closure) in closures {
            let mut state = PathState { closure, ..PathState::default() };
            let moves = state.closure.iter().flat_map(universals);
            for (link, next) in sorted(moves.flat_map(|(link, next)| meanings[&next].iter().map(move |&it| (link, it))))
            {
                state.moves.entry(link).or_default().push(next);
                routes.alphabet.extend([link, link.inverse()]);
                if let Predicate::State(arriving) = next {
                    routes.arrivals.insert(arriving, next);
                }
            }
            routes.states.insert(name, state);
        }
    }

    fn index_safe_rules(&mut self) {
        let index = &mut self.program.safe_rules;
        for (number, rule) in (0..).zip(&index.rules) {
            let premises: Vec<Premise> = rule.premises().collect();
            for &(predicate, subject, object) in &premises {
                index.triggers.entry(predicate).or_default().push((number, subject, object));
            }
            let first = rule.individuals[0];
            if joined_to(first, &premises).len() < premises.len() {
                index.scanned.extend(premises.iter().map(|premise| premise.0));
            }
            let edges: Vec<Premise> = rule.premises().filter(|it| !matches!(it.0, Predicate::Value(_))).collect();
            let near = joined_to(first, &edges);
            let is_far = |&it: &usize| rule.constants[it].is_some() || (it != first && !has_variable(&near, it));
            index.has_distant_premises |= rule.individuals.iter().any(is_far);
        }
        for predicate in sorted(index.triggers.keys().copied()) {
            match predicate {
                Predicate::Member(name) => index.names.push(name),
                Predicate::Value(link) => index.value_links.push(link),
                Predicate::Edge(_) | Predicate::State(_) => {}
            }
        }
    }
}

/// The names that a name implies, itself included. Sorted.
fn closure(name: Name, implied: &FxHashMap<Name, Vec<Name>>) -> Vec<Name> {
    let mut closure = std::collections::BTreeSet::new();
    let mut open = vec![name];
    while let Some(name) = open.pop() {
        if closure.insert(name) {
            open.extend(implied.get(&name).into_iter().flatten());
        }
    }
    Vec::from_iter(closure)
}
