//! What every solution of a pattern binds, so that the rewriting need not test for it.

use oxrdf::Variable;
use rustc_hash::FxHashMap;
use spargebra::algebra::GraphPattern as Pattern;
use spargebra::term::{GroundTerm, NamedNodePattern, TermPattern};

/// Each level includes those before it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Level {
    Bound,
    NoLiteral,
    Iri,
}

/// What each position of a triple demands of its term.
pub(super) const POSITIONS: [Level; 3] = [Level::NoLiteral, Level::Iri, Level::Bound];

pub(super) fn levels(pattern: &Pattern) -> FxHashMap<&Variable, Level> {
    let mut known = FxHashMap::<_, Level>::default();
    let mut pending = vec![pattern];
    while let Some(pattern) = pending.pop() {
        let mut learn = |variable, level: Level| {
            let best = known.entry(variable).or_insert(level);
            *best = level.max(*best);
        };
        match pattern {
            Pattern::Bgp { patterns } => {
                for it in patterns {
                    let verb = if let NamedNodePattern::Variable(verb) = &it.predicate { Some(verb) } else { None };
                    let found = [variable(&it.subject), verb, variable(&it.object)].into_iter().zip(POSITIONS);
                    for (variable, level) in found {
                        if let Some(variable) = variable {
                            learn(variable, level);
                        }
                    }
                }
            }
            Pattern::Path { subject, object, .. } => {
                for it in [subject, object].into_iter().filter_map(variable) {
                    learn(it, Level::Bound);
                }
            }
            Pattern::Values { variables, bindings } => {
                let level =
                    |cell: &GroundTerm| if let GroundTerm::NamedNode(_) = cell { Level::Iri } else { Level::Bound };
                let least = |at: usize| bindings.iter().map(|row| row[at].as_ref().map(level)).min().flatten();
                for (at, variable) in variables.iter().enumerate() {
                    if let Some(level) = least(at) {
                        learn(variable, level);
                    }
                }
            }
            Pattern::Union { left, right } => {
                let right = levels(right);
                for (variable, level) in levels(left) {
                    if let Some(&other) = right.get(variable) {
                        learn(variable, level.min(other));
                    }
                }
            }
            Pattern::Project { inner, variables } | Pattern::Group { inner, variables, .. } => {
                for (variable, level) in levels(inner) {
                    if variables.contains(variable) {
                        learn(variable, level);
                    }
                }
            }
            Pattern::Join { left, right } => pending.extend([&**left, right]),
            Pattern::LeftJoin { left: inner, .. }
            | Pattern::Minus { left: inner, .. }
            | Pattern::Filter { inner, .. }
            | Pattern::Extend { inner, .. }
            | Pattern::OrderBy { inner, .. }
            | Pattern::Distinct { inner }
            | Pattern::Reduced { inner }
            | Pattern::Slice { inner, .. } => pending.push(inner),
            Pattern::Graph { .. } | Pattern::Service { .. } | Pattern::Lateral { .. } => {}
        }
    }
    known
}

fn variable(term: &TermPattern) -> Option<&Variable> {
    if let TermPattern::Variable(variable) = term { Some(variable) } else { None }
}
