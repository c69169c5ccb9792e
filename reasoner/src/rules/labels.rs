//! The contexts of named individuals, each stored once. Individuals are many and their labels few, so almost every step
//! of the rule engine is one look-up in a table of transitions.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::facts::Id;
use crate::interrupt::{Interrupt, Interrupted};
use crate::program::{Link, Name, Program};
use crate::saturation::{Context, ContextId, Mode, Policy, Saturation, Successor};
use crate::sets::sorted;

/// The default is the empty label, of something that is no individual.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct LabelId(u32);

/// Numbers what the neighbours of an individual see of its label: the universals along object properties, and the names
/// that upper bounds count. The default is nothing.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Outward(u32);

pub(super) struct Label {
    /// What follows from the names that the individual was given.
    pub(super) firm: Arc<Context>,
    pub(super) outward: Outward,
    completed: OnceLock<Completed>,
}

/// A label with its disjunctions settled.
pub(super) struct Completed {
    pub(super) context: Arc<Context>,
    pub(super) outward: Outward,
    /// Whether its individuals must be inspected.
    pub(super) constrains: bool,
    /// The successors that are values, or that an upper bound may count.
    pub(super) witnesses: Vec<Witness>,
    pub(super) proxies: Vec<Proxy>,
}

pub(super) struct Witness {
    pub(super) successor: Successor,
    pub(super) context: Arc<Context>,
    pub(super) firm: Arc<Context>,
}

/// An anonymous element that is a nominal.
#[derive(Clone)]
pub(super) struct Proxy {
    pub(super) nominal: Id,
    /// One of the links that lead to it.
    pub(super) link: Link,
    /// Whether its parent is anonymous too.
    pub(super) is_deep: bool,
    pub(super) context: Arc<Context>,
    pub(super) firm: Arc<Context>,
}

impl Proxy {
    pub(super) fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.context, &other.context) && self.link == other.link && self.is_deep == other.is_deep
    }

    /// What the nominal must have to take its place.
    pub(super) fn demands<'a>(&'a self, program: &'a Program) -> impl Iterator<Item = Name> + 'a {
        let nominals = self.context.rare().nominals.iter().filter_map(|nominal| program.nominals.get(nominal));
        self.context.core.iter().chain(nominals).copied()
    }
}

impl Label {
    /// With its choices, once they are made.
    #[inline]
    pub(super) fn context(&self) -> &Context {
        self.completed.get().map_or(&self.firm, |completed| &completed.context)
    }

    #[inline]
    pub(super) fn completed(&self) -> Option<&Completed> {
        self.completed.get()
    }
}

/// A reason for a label to grow.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Growth {
    Name(Name),
    /// An edge with this link arrives.
    Arrival(Link),
    /// An edge with this link arrives from a label that shows this.
    Sent(Outward, Link),
    Alias(LabelId),
}

type OutwardKey = (Vec<(Link, Name)>, Vec<Name>);

#[derive(Default)]
struct Index {
    by_digest: FxHashMap<u64, Vec<LabelId>>,
    outwards: FxHashMap<Arc<OutwardKey>, Outward>,
    transitions: FxHashMap<(LabelId, Growth), LabelId>,
}

/// It only ever grows, so a bound shares it with its copies and its layers.
pub(super) struct Labels {
    program: Arc<Program>,
    pub(super) saturation: Arc<Mutex<Saturation>>,
    /// What completions take to be known of the nominals. With `None`, labels stay firm and give a lower bound.
    pub(super) nominals: Option<u32>,
    labels: boxcar::Vec<Label>,
    outwards: boxcar::Vec<Arc<OutwardKey>>,
    index: Mutex<Index>,
}

pub(crate) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Labels {
    pub(super) fn new(program: &Arc<Program>, saturation: &Arc<Mutex<Saturation>>, nominals: Option<u32>) -> Self {
        let labels = Self {
            program: Arc::clone(program),
            saturation: Arc::clone(saturation),
            nominals,
            labels: boxcar::Vec::new(),
            outwards: boxcar::Vec::new(),
            index: Mutex::default(),
        };
        labels.intern(&mut locked(&labels.index), Arc::default());
        labels
    }

    #[inline]
    pub(super) fn get(&self, id: LabelId) -> &Label {
        &self.labels[id.0 as usize]
    }

    pub(super) fn is_counted(&self, outward: Outward) -> bool {
        !self.outwards[outward.0 as usize].1.is_empty()
    }

    pub(super) fn grow(&self, id: LabelId, growth: Growth, interrupt: &Interrupt) -> Result<LabelId, Interrupted> {
        let index = &mut *locked(&self.index);
        if let Some(&grown) = index.transitions.get(&(id, growth)) {
            return Ok(grown);
        }
        let links = &self.program.links;
        let names: Vec<Name> = match growth {
            Growth::Name(name) => vec![name],
            Growth::Arrival(link) => links.of(link).ranges.clone(),
            Growth::Sent(outward, edge) => {
                let universals = self.outwards[outward.0 as usize].0.iter();
                universals.filter(|&&(link, _)| links.implies(edge, link)).map(|&(_, filler)| filler).collect()
            }
            Growth::Alias(other) => self.get(other).firm.core.to_vec(),
        };
        let grown = self.with_names(index, id, &names, interrupt)?;
        index.transitions.insert((id, growth), grown);
        Ok(grown)
    }

    fn with_names(
        &self,
        index: &mut Index,
        id: LabelId,
        names: &[Name],
        interrupt: &Interrupt,
    ) -> Result<LabelId, Interrupted> {
        let firm = &self.get(id).firm;
        let is_empty = id == LabelId::default();
        if !is_empty && names.iter().all(|&name| firm.has(name)) {
            return Ok(id);
        }
        let mut saturation = locked(&self.saturation);
        let grown = if is_empty {
            saturation.of_individuals(names, interrupt)?
        } else {
            saturation.extended(firm.firm, names, interrupt)?
        };
        Ok(self.intern(index, saturation.share(grown)))
    }

    fn intern(&self, index: &mut Index, firm: Arc<Context>) -> LabelId {
        let is_same = |id: &&LabelId| {
            let known = &self.get(**id).firm;
            known.len() == firm.len() && firm.names().all(|name| known.has(name))
        };
        if let Some(&id) = index.by_digest.get(&firm.digest).and_then(|alike| alike.iter().find(is_same)) {
            return id;
        }
        let digest = firm.digest;
        let outward = self.outward(index, &firm);
        let id = LabelId(self.labels.push(Label { firm, outward, completed: OnceLock::new() }) as u32);
        index.by_digest.entry(digest).or_default().push(id);
        id
    }

    fn outward(&self, index: &mut Index, context: &Context) -> Outward {
        let along_objects = context.universals.iter().filter(|&&(link, _)| !self.program.links.of(link).is_data);
        let key = (sorted(along_objects.copied()), sorted(context.rare().counted.iter().copied()));
        *index
            .outwards
            .entry(Arc::new(key))
            .or_insert_with_key(|key| Outward(self.outwards.push(Arc::clone(key)) as u32))
    }

    #[inline]
    pub(super) fn complete(&self, id: LabelId, interrupt: &Interrupt) -> Result<&Completed, Interrupted> {
        let label = self.get(id);
        if let Some(completed) = label.completed.get() {
            return Ok(completed);
        }
        let completed = self.completion(label, interrupt)?;
        Ok(label.completed.get_or_init(|| completed))
    }

    fn completion(&self, label: &Label, interrupt: &Interrupt) -> Result<Completed, Interrupted> {
        let program = &*self.program;
        let index = &mut *locked(&self.index);
        let saturation = &mut *locked(&self.saturation);
        let policy = if label.firm.has(Name::WIDENED) { Policy::AllHeads } else { Policy::Cheapest };
        let id = match self.nominals {
            Some(nominals) => saturation.completed(label.firm.firm, Mode { policy, nominals }, interrupt)?,
            None => label.firm.firm,
        };
        let context = saturation.share(id);
        let witnesses = witnesses(program, saturation, &context);
        let proxies = if self.nominals.is_some() { proxies(saturation, id) } else { Vec::new() };
        let rare = context.rare();
        let constrains = context.is_clashing
            || witnesses.iter().any(|witness| program.has_denials || is_limited(program, &context, &witness.successor))
            || !(proxies.is_empty() && rare.limits.is_empty() && rare.loops.is_empty())
            || !(rare.nominals.is_empty() && rare.has_values.is_empty())
            || context.universals.iter().any(|&(link, _)| program.links.of(link).is_data)
            || program.keys.iter().any(|key| context.has(key.class));
        let outward = if context.mode.is_some() { self.outward(index, &context) } else { label.outward };
        Ok(Completed { context, outward, constrains, witnesses, proxies })
    }
}

fn is_limited(program: &Program, context: &Context, successor: &Successor) -> bool {
    successor.links.iter().any(|&link| context.limits_on(program, link).next().is_some())
}

fn witnesses(program: &Program, saturation: &Saturation, context: &Context) -> Vec<Witness> {
    let mut witnesses = Vec::new();
    for successor in &context.successors {
        if program.links.of(successor.links[0]).is_data || is_limited(program, context, successor) {
            let context = saturation.share(successor.context);
            witnesses.push(Witness { successor: successor.clone(), firm: saturation.share(context.firm), context });
        }
    }
    witnesses
}

/// The anonymous elements below a context that are nominals. What lies below those is the nominal's own affair.
pub(super) fn proxies(saturation: &Saturation, root: ContextId) -> Vec<Proxy> {
    let mut proxies: Vec<Proxy> = Vec::new();
    if !saturation.context(root).traits.reaches_nominal {
        return proxies;
    }
    let mut seen = FxHashSet::default();
    let mut listed = FxHashSet::default();
    let mut open = vec![(root, !saturation.context(root).has(Name::NAMED))];
    while let Some((parent, is_deep)) = open.pop() {
        for successor in &saturation.context(parent).successors {
            let child = saturation.context(successor.context);
            if !child.is_proxy() && child.traits.reaches_nominal && seen.insert(successor.context) {
                open.push((successor.context, true));
            }
            for &nominal in &child.rare().nominals {
                for &link in
                    successor.links.iter().filter(|&&link| listed.insert((nominal, link, successor.context, is_deep)))
                {
                    let context = saturation.share(successor.context);
                    proxies.push(Proxy { nominal, link, is_deep, firm: saturation.share(context.firm), context });
                }
            }
        }
    }
    proxies
}
