//! Facts into the graph.

use std::sync::Arc;

use crate::datatypes::NoValue;
use crate::facts::Id;
use crate::program::Fact;
use crate::tableau::atom::{Atom, Clash, OrClash, Var};
use crate::tableau::graph::CompletionGraph;
use crate::tableau::nodes::{DistinctGroup, Origin};

pub(in crate::tableau) fn assert(graph: &mut CompletionGraph, fact: Fact, because: Var) -> OrClash {
    let premises = &[because];
    match fact {
        Fact::Member(individual, name) => {
            let node = graph.individual(individual)?;
            graph.derive_member(node, name, premises)
        }
        Fact::Lacks(individual, name) => {
            let node = graph.individual(individual)?;
            graph.derive_atom(Atom::Lacks(node, name), premises)
        }
        Fact::Resume(individual) => {
            let node = graph.individual(individual)?;
            graph.agenda.awaited(node).map_or(Ok(()), |resumed| graph.derive(resumed, premises))
        }
        Fact::Edge(link, subject, object) => {
            let from = graph.individual(subject)?;
            let to = graph.individual(object)?;
            graph.derive_edge(link, from, to, premises)
        }
        Fact::Value(link, subject, literal) => {
            let to = match graph.program.value(literal) {
                Ok(value) => graph.nodes.constant(value),
                Err(NoValue::UnknownDatatype) => graph.nodes.of(Origin::Opaque(literal)),
                Err(NoValue::IllFormed) => return Err(Clash(vec![because])),
            };
            graph.activate(to)?;
            let from = graph.individual(subject)?;
            graph.derive_edge(link, from, to, premises)
        }
        Fact::Same(one, other) => {
            let one = graph.individual(one)?;
            let other = graph.individual(other)?;
            graph.derive_equal(one, other, premises)
        }
        Fact::Different(one, other) => separate(graph, DistinctGroup::Pair(one, other), &[one, other], because),
        Fact::AllDifferent(group) => {
            let program = Arc::clone(&graph.program);
            separate(graph, DistinctGroup::Asserted(group), &program.distinct_groups[group as usize], because)
        }
    }
}

fn separate(graph: &mut CompletionGraph, group: DistinctGroup, individuals: &[Id], because: Var) -> OrClash {
    let group = graph.nodes.group(group);
    for (place, &individual) in (0..).zip(individuals) {
        let node = graph.individual(individual)?;
        graph.derive_atom(Atom::Distinct(node, group, place), &[because])?;
    }
    Ok(())
}
