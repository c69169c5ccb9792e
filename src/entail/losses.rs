//! The facts that stop being entailed with a change.

use owlrev_reasoner::{LossSearch, Scope};

use super::theory::Theory;
use crate::control::Control;
use crate::error::Result;
use crate::plan::{Change, Revision};
use crate::store::{Graph, Triple};

/// A change to a graph, indexed so that a scope can lay it on top.
pub(crate) struct Delta {
    removed: Graph,
    added: Graph,
}

impl Delta {
    pub(crate) fn new(graph: &Graph, change: &Change) -> Self {
        Self {
            removed: change.remove.iter().copied().filter(|&triple| graph.contains(triple)).collect(),
            added: change.add.iter().copied().filter(|&triple| !graph.contains(triple)).collect(),
        }
    }
}

impl Theory {
    /// Questions about the graph as a change would leave it. Nothing is copied.
    pub(crate) fn scope_after<'a>(
        &'a self,
        graph: &'a Graph,
        delta: &'a Delta,
        control: &'a Control,
    ) -> Result<Scope<'a>> {
        Ok(self.reasoner.scope_after(graph, &delta.removed, &delta.added, control.interrupt())?)
    }

    /// The facts that a consistent graph entails without storing them, and no longer does after a change.
    pub(crate) fn lost(&self, graph: &Graph, change: &Change, control: &Control) -> Result<Vec<Triple>> {
        let mut lost = Vec::new();
        self.find_lost(graph, change, control, &mut lost)?;
        Ok(lost)
    }

    /// The same, into a list that keeps what was found if time runs out.
    pub(crate) fn find_lost(
        &self,
        graph: &Graph,
        change: &Change,
        control: &Control,
        lost: &mut Vec<Triple>,
    ) -> Result<()> {
        if change.remove.is_empty() {
            return Ok(());
        }
        let delta = Delta::new(graph, change);
        let after = self.scope_after(graph, &delta, control)?;
        compare(graph, self.scope(graph, control)?, after, lost)
    }

    /// The same where the change makes for another theory, so that every individual has to be looked at.
    pub(crate) fn find_lost_to(
        &self,
        graph: &Graph,
        (other, other_graph): (&Self, &Graph),
        control: &Control,
        lost: &mut Vec<Triple>,
    ) -> Result<()> {
        compare(graph, self.scope(graph, control)?, other.scope(other_graph, control)?, lost)
    }

    /// The facts that an option of a repair keeps by the assertions that it spares. No other fact can be its loss.
    pub(crate) fn at_stake_in_repair(
        &self,
        graph: &Graph,
        repair: &Revision,
        control: &Control,
    ) -> Result<Vec<Triple>> {
        let mut facts = Vec::new();
        if repair.choices.is_empty() {
            return Ok(facts);
        }
        let mut first = repair.shared.remove.clone();
        first.extend(repair.choices.iter().flat_map(|choice| &choice.options[0].change.remove));
        let (mut repaired, mut theory) = self.changed(graph, &first, &[]);
        for choice in &repair.choices {
            let disputed = Change { remove: choice.disputed().remove, add: Vec::new() };
            // Each option is tried beside the first of every other choice, so the round ends on the first.
            let mut taken = &choice.options[0].change;
            for option in choice.options.iter().rev() {
                let step = Change { remove: option.change.remove.clone(), add: taken.remove.clone() }.into_net();
                for &triple in &step.remove {
                    repaired.remove(triple);
                }
                repaired.extend(step.add.iter().copied());
                theory.update(&repaired, &step.remove, &step.add);
                facts.extend(theory.lost(&repaired, &disputed, control)?);
                taken = &option.change;
            }
        }
        tidy(graph, &mut facts);
        Ok(facts)
    }
}

fn compare<'a>(graph: &Graph, mut before: Scope<'a>, mut after: Scope<'a>, lost: &mut Vec<Triple>) -> Result<()> {
    // The `simple` baseline can end in a contradiction, from which everything follows.
    if !after.is_consistent()? {
        return Ok(());
    }
    let outcome = LossSearch::new(&mut before, &mut after).run(lost);
    tidy(graph, lost);
    Ok(outcome?)
}

/// A stored fact is a removal, and no loss.
fn tidy(graph: &Graph, facts: &mut Vec<Triple>) {
    facts.retain(|&fact| !graph.contains(fact));
    facts.sort_unstable();
    facts.dedup();
}
