//! Brings contexts to a fixpoint, as far as some question needs them.

use std::hash::BuildHasher;
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::choices::{self, Lookahead};
use super::context::{Context, ContextId, Mode, Policy, Successor, Traits};
use super::counting::{self, Demands};
use super::links;
use super::table::{Table, Tier};
use crate::facts::Id;
use crate::interrupt::{Interrupt, Interrupted};
use crate::program::{Link, Name, Program};

/// Inverse properties can split contexts exponentially often. One question may store this many names, and this many more
/// for each name of the schema. Beyond that it is left to the tableau, which makes only the successors that it needs.
const EFFORT: usize = 3_000_000;
const EFFORT_PER_NAME: usize = 2_000;

/// Choices are worth less effort, as the tableau is better at them.
const COMPLETION_DISCOUNT: usize = 6;

/// What a question may store once another has run out of effort.
const LITTLE_EFFORT: usize = 20_000;

/// About 4 GB.
const MOST_STORED: usize = 300_000_000;

/// Names that some nominals are taken to have, beyond what the schema gives them.
pub(crate) type NominalNames = FxHashMap<Id, Vec<Name>>;

/// The saturation of one schema. It only ever grows, so all states of a knowledge base share it.
pub(crate) struct Saturation {
    table: Table,
    /// By [`Mode::nominals`].
    nominals: Vec<NominalNames>,
    /// For each tier, whether effort has run out before.
    was_exhausted: [bool; 2],
}

impl Saturation {
    pub(crate) fn new(program: &Arc<Program>) -> Self {
        Self { table: Table::new(program), nominals: vec![NominalNames::default()], was_exhausted: [false; 2] }
    }

    pub(crate) fn context(&self, id: ContextId) -> &Context {
        &self.table[id]
    }

    pub(crate) fn share(&self, id: ContextId) -> Arc<Context> {
        self.table.share(id)
    }

    /// The saturated firm context of the elements that have the names.
    pub(crate) fn of_names(&mut self, names: &[Name], interrupt: &Interrupt) -> Result<ContextId, Interrupted> {
        let thing = self.table.extend(Table::EMPTY, [Name::THING]);
        self.extended(thing, names, interrupt)
    }

    /// The same for named individuals.
    pub(crate) fn of_individuals(&mut self, names: &[Name], interrupt: &Interrupt) -> Result<ContextId, Interrupted> {
        let individual = self.table.extend(Table::EMPTY, [Name::THING, Name::INDIVIDUAL, Name::NAMED]);
        self.extended(individual, names, interrupt)
    }

    /// The saturated firm context with some more names than another.
    pub(crate) fn extended(
        &mut self,
        smaller: ContextId,
        names: &[Name],
        interrupt: &Interrupt,
    ) -> Result<ContextId, Interrupted> {
        let id = self.table.extend(smaller, names.iter().copied());
        self.run(Tier::Firm, interrupt)?;
        Ok(id)
    }

    /// The saturated completion of a saturated firm context.
    pub(crate) fn completed(
        &mut self,
        firm: ContextId,
        mode: Mode,
        interrupt: &Interrupt,
    ) -> Result<ContextId, Interrupted> {
        let id = self.table.completion(firm, mode);
        self.run(Tier::Completed, interrupt)?;
        Ok(id)
    }

    /// Numbers what is known of the nominals, for [`Mode::nominals`].
    pub(crate) fn number_nominals(&mut self, names: NominalNames) -> u32 {
        self.nominals.push(names);
        self.nominals.len() as u32 - 1
    }

    pub(crate) fn nominal_names(&self, number: u32) -> &NominalNames {
        &self.nominals[number as usize]
    }

    /// Whether the successor gives its parent the name, or may under a parent that has fewer names.
    pub(crate) fn may_return(&self, parent: &Context, successor: &Successor, name: Name) -> bool {
        let program = &self.table.program;
        let mut limits = successor.links.iter().flat_map(|&link| parent.limits_on(program, link));
        links::returns(program, &self.table[successor.context], successor, name)
            || (name == Name::NOTHING && limits.any(|limit| successor.number > limit.count.number))
            || counting::may_merge_back(&self.table, successor, name)
    }

    /// Whether the witness of an unmerged successor's bound sends the name back, whatever else its parent is.
    pub(crate) fn always_returns(
        &mut self,
        successor: &Successor,
        name: Name,
        interrupt: &Interrupt,
    ) -> Result<bool, Interrupted> {
        let program = Arc::clone(&self.table.program);
        let bound = successor.bounds[0];
        let witness = witness(&mut self.table, bound.link, bound.filler);
        let witness = self.extended(witness, &program.links.of(bound.link).ranges, interrupt)?;
        Ok(links::returns(&program, &self.table[witness], successor, name))
    }

    fn run(&mut self, tier: Tier, interrupt: &Interrupt) -> Result<(), Interrupted> {
        let program = Arc::clone(&self.table.program);
        let effort = match tier {
            _ if self.was_exhausted[tier as usize] => LITTLE_EFFORT,
            Tier::Firm => EFFORT + EFFORT_PER_NAME * program.meanings.len(),
            Tier::Completed => (EFFORT + EFFORT_PER_NAME * program.meanings.len()) / COMPLETION_DISCOUNT,
        };
        let most_stored = MOST_STORED.min(self.table.stored + effort);
        let mut visits = 0usize;
        while let Some(id) = self.table.next(tier) {
            if self.table.stored > most_stored {
                self.table.enqueue(id);
                self.was_exhausted[tier as usize] = true;
                break;
            }
            visits += 1;
            let checked = if visits.is_multiple_of(256) { interrupt.check() } else { Ok(()) };
            let mut visit = Visit { saturation: self, program: &program, id, interrupt, most_stored };
            if let Err(interrupted) = checked.and_then(|()| visit.run()) {
                self.table.enqueue(id);
                return Err(interrupted);
            }
        }
        self.table.freeze(tier);
        Ok(())
    }
}

/// The firm context of a witness that has been sent nothing.
fn witness(table: &mut Table, link: Link, filler: Name) -> ContextId {
    let top = if table.program.links.of(link).is_data { Name::LITERAL } else { Name::THING };
    let anything = table.extend(Table::EMPTY, [top]);
    table.extend(anything, [filler])
}

/// Applies all rules at one context until none does anything. It can be cut short and begun again at any point.
struct Visit<'a> {
    saturation: &'a mut Saturation,
    program: &'a Program,
    id: ContextId,
    interrupt: &'a Interrupt,
    most_stored: usize,
}

impl Lookahead for Visit<'_> {
    fn table(&self) -> &Table {
        &self.saturation.table
    }

    fn extended(&mut self, smaller: ContextId, names: &[Name]) -> Result<Option<ContextId>, Interrupted> {
        if self.saturation.table.stored > self.most_stored {
            return Ok(None);
        }
        let id = self.saturation.extended(smaller, names, self.interrupt)?;
        Ok((!self.saturation.table[id].traits.is_incomplete).then_some(id))
    }
}

impl Visit<'_> {
    fn run(&mut self) -> Result<(), Interrupted> {
        loop {
            self.make_successors();
            self.send_down()?;
            if self.take_returns() {
                continue;
            }
            let demands = if self.program.has_limits {
                counting::demands(&self.saturation.table, self.context())
            } else {
                Demands::default()
            };
            if !self.merge(&demands)? && !self.choose()? {
                self.publish(demands.traits);
                return Ok(());
            }
        }
    }

    fn context(&self) -> &Context {
        &self.saturation.table[self.id]
    }

    fn context_mut(&mut self) -> &mut Context {
        self.saturation.table.get_mut(self.id)
    }

    fn add(&mut self, names: Vec<Name>) -> bool {
        self.saturation.table.add(self.id, names)
    }

    fn make_successors(&mut self) {
        // A witness may be a copy of this very context, so a bound stays listed until it has its successor.
        while let Some(&bound) = self.context().unexpanded.last() {
            if !self.context().successors.iter().any(|successor| successor.bounds.contains(&bound)) {
                let witness = witness(&mut self.saturation.table, bound.link, bound.filler);
                self.context_mut().successors.push(Successor::new(bound, witness));
            }
            self.context_mut().unexpanded.pop();
        }
    }

    fn send_down(&mut self) -> Result<(), Interrupted> {
        let mut names = Vec::new();
        for at in 0..self.context().successors.len() {
            let context = self.context();
            let sent = context.universals.len() as u32;
            let successor = &context.successors[at];
            if successor.is_subscribed && successor.sent == sent && !successor.has_new_links {
                continue;
            }
            names.clear();
            links::unsent(self.program, context, successor, &mut names);
            self.extend_successor(at, &names)?;
            self.context_mut().successors[at].sent = sent;
        }
        Ok(())
    }

    /// Points a successor at the context that has some more names, completed as this one is.
    fn extend_successor(&mut self, at: usize, names: &[Name]) -> Result<(), Interrupted> {
        let table = &mut self.saturation.table;
        let firm = table[table[self.id].successors[at].context].firm;
        let child = match table[self.id].mode {
            None => table.extend(firm, names.iter().copied()),
            Some(mode) => {
                let firm = self.saturation.extended(firm, names, self.interrupt)?;
                self.saturation.table.completion(firm, mode)
            }
        };
        let successor = &mut self.context_mut().successors[at];
        successor.point_at(child);
        if !std::mem::replace(&mut successor.is_subscribed, true) {
            self.saturation.table.subscribe(self.id, child);
        }
        Ok(())
    }

    fn take_returns(&mut self) -> bool {
        let mut names = Vec::new();
        for at in 0..self.context().successors.len() {
            let successor = &self.context().successors[at];
            let child = &self.saturation.table[successor.context];
            links::unreturned(self.program, child, successor, &mut names);
            let returned = child.universals.len() as u32;
            let successor = &mut self.context_mut().successors[at];
            successor.returned = returned;
            successor.has_new_links = false;
        }
        let context = self.context();
        if context.has(Name::LITERAL) && context.values(self.program).is_empty() {
            names.push(Name::NOTHING);
        }
        self.add(names)
    }

    /// Tells whether anything changed.
    fn merge(&mut self, demands: &Demands) -> Result<bool, Interrupted> {
        let program = self.program;
        let mut names = Vec::from_iter(demands.is_clash.then_some(Name::NOTHING));
        let mut changed = false;
        for (at, grandchild) in &demands.grandchildren {
            // A core leaves out a filler that its context derives anyway, perhaps by this very rule.
            names.extend(grandchild.bounds.iter().map(|bound| bound.filler));
            names.extend_from_slice(&self.saturation.table[grandchild.context].core);
            let successor = &mut self.context_mut().successors[*at];
            for link in &grandchild.links {
                if successor.add_link(program, link.inverse()) {
                    successor.has_gained_links = true;
                    changed = true;
                }
            }
        }
        changed |= self.add(names);
        let [first, ref others @ ..] = demands.siblings[..] else { return Ok(changed) };
        let cores = others.iter().flat_map(|&at| &self.saturation.table[self.context().successors[at].context].core);
        self.extend_successor(first, &Vec::from_iter(cores.copied()))?;
        let successors = &mut self.context_mut().successors;
        for &at in others.iter().rev() {
            let merged = successors.remove(at);
            successors[first].absorb(program, merged);
        }
        Ok(true)
    }

    /// Settles disjunctions as far as the mode allows. Tells whether that added anything.
    fn choose(&mut self) -> Result<bool, Interrupted> {
        let program = self.program;
        let context = self.context();
        if context.rare.is_none() {
            return Ok(false);
        }
        if context.has(Name::LITERAL)
            && let Some(range) = choices::forced_range(program, context)
        {
            return Ok(self.add(vec![range]));
        }
        let Some(mode) = context.mode else { return Ok(false) };
        if context.is_proxy() {
            let known = self.saturation.nominal_names(mode.nominals);
            let names = context.rare().nominals.iter().filter_map(|nominal| known.get(nominal)).flatten();
            if self.add(names.copied().collect()) {
                return Ok(true);
            }
        }
        let context = self.context();
        if mode.policy == Policy::AllHeads {
            let heads = context.rare().disjunctions.iter().flat_map(|&rule| &program.rules[rule as usize].head);
            return Ok(self.add(heads.copied().collect()));
        }
        if context.open_disjunctions(program).is_empty() {
            return Ok(false);
        }
        let firm = context.firm;
        let names: Vec<Name> = context.names().collect();
        let chosen = match self.extended(firm, &names)? {
            Some(start) => choices::choose(self, program, start, mode.policy)?,
            None => None,
        };
        let Some(chosen) = chosen else {
            self.context_mut().traits.is_incomplete = true;
            return Ok(false);
        };
        Ok(self.add(self.saturation.table[chosen].names().collect()))
    }

    /// Records the traits, and wakes the parents if anything that they read has changed.
    fn publish(&mut self, mut traits: Traits) {
        let program = self.program;
        let table = &self.saturation.table;
        let context = self.context();
        let rare = context.rare();
        traits.absorb(context.traits);
        traits.absorb(Traits {
            is_open: !context.open_disjunctions(program).is_empty(),
            branches: !rare.disjunctions.is_empty(),
            reaches_nominal: context.is_proxy(),
            is_incomplete: rare.loops.iter().any(|&link| program.links.of(link).has_disjoints),
        });
        let mut exclusive_links = 0;
        if program.has_disjoint_links {
            traits.is_incomplete |= links::may_join_excluded_edges(table, context);
            exclusive_links = links::exclusive_links_to_nominals(table, context).count();
        }
        let mut counted_successors = 0u64;
        for successor in &context.successors {
            let child = &table[successor.context];
            traits.absorb(child.traits);
            if program.has_limits
                && successor.links.iter().any(|&link| context.limits_on(program, link).next().is_some())
            {
                let sizes = (successor.bounds.len(), successor.number, child.rare().counted.len());
                let seen = (successor.context, &successor.links[..], sizes);
                counted_successors = counted_successors.wrapping_add(FxBuildHasher.hash_one(seen));
            }
        }
        let values = if context.has(Name::LITERAL) { context.len() } else { 0 };
        let sizes = (
            context.universals.len(),
            rare.limits.len(),
            rare.counted.len(),
            rare.loops.len(),
            rare.nominals.len(),
            values,
        );
        let summary = FxBuildHasher.hash_one((sizes, traits, context.is_clashing, counted_successors, exclusive_links));
        self.context_mut().traits = traits;
        self.saturation.table.publish(self.id, summary);
    }
}
