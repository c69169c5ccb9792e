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
    let (mut known, mut pending) = (FxHashMap::<_, Level>::default(), vec![pattern]);
    while let Some(pattern) = pending.pop() {
        let mut learn = |(variable, level): (_, Level)| {
            let best = known.entry(variable).or_insert(level);
            *best = level.max(*best);
        };
        match pattern {
            Pattern::Bgp { patterns } => {
                for it in patterns {
                    let verb = if let NamedNodePattern::Variable(verb) = &it.predicate { Some(verb) } else { None };
                    let found = [variable(&it.subject), verb, variable(&it.object)].into_iter().zip(POSITIONS);
                    found.filter_map(|(variable, level)| Some((variable?, level))).for_each(&mut learn);
                }
            }
            Pattern::Path { subject, object, .. } => {
                [subject, object].into_iter().filter_map(variable).for_each(|it| learn((it, Level::Bound)));
            }
            Pattern::Values { variables, bindings } => {
                let level =
                    |cell: &GroundTerm| if let GroundTerm::NamedNode(_) = cell { Level::Iri } else { Level::Bound };
                let least = |at: usize| bindings.iter().map(|row| row[at].as_ref().map(level)).min().flatten();
                variables.iter().enumerate().filter_map(|(at, it)| Some((it, least(at)?))).for_each(learn);
            }
            Pattern::Union { left, right } => {
                let right = levels(right);
                levels(left)
                    .into_iter()
                    .filter_map(|(it, level)| Some((it, level.min(*right.get(it)?))))
                    .for_each(learn);
            }
            Pattern::Project { inner, variables } | Pattern::Group { inner, variables, .. } => {
                levels(inner).into_iter().filter(|(it, _)| variables.contains(it)).for_each(learn);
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
