//! What the bound under a layer has and the layer lacks, and who can notice that from afar.

use rustc_hash::{FxHashMap, FxHashSet};

use super::labels::{Growth, LabelId};
use super::layer::Layer;
use crate::facts::Id;
use crate::interrupt::Interrupted;
use crate::program::{Fact, Link, Name, Program};
use crate::sets::sorted;

/// The traces of a retraction. Each list of individuals or edges is sorted.
pub(crate) struct Disturbance {
    /// The individuals whose label lost a name.
    pub(crate) shrunk: Vec<Id>,
    /// Those that were the same as another, and are no longer.
    pub(crate) parted: Vec<Id>,
    /// The derived edges that are gone.
    pub(crate) edges: Vec<(Id, Link, Id)>,
    /// What DL-safe rules no longer conclude.
    pub(crate) withdrawn: Vec<Fact>,
}

impl Disturbance {
    /// Both layers lie on one bound, and `before` has no changes.
    pub(crate) fn between(before: &Layer<'_>, after: &Layer<'_>) -> Self {
        let mut is_less = FxHashMap::default();
        let mut shrunk = Vec::new();
        for individual in after.touched() {
            let labels = (before.label_id(individual), after.label_id(individual));
            let has_lost = || before.context(individual).names().any(|name| !after.has((individual, name)));
            if labels.0 != labels.1 && *is_less.entry(labels).or_insert_with(has_lost) {
                shrunk.push(individual);
            }
        }
        let mut parted = Vec::new();
        for former in sorted(after.regrouped().map(|individual| before.representative(individual))) {
            let class = before.class(&former);
            if class.iter().any(|&member| after.representative(member) != after.representative(former)) {
                parted.extend_from_slice(class);
            }
        }
        let mut edges = Vec::new();
        for from in after.edges.changed_keys() {
            let left: FxHashSet<(Link, Id)> = after.edges.get(from).iter().map(|edge| (edge.link, edge.to)).collect();
            let gone = before.edges.get(from).iter().filter(|edge| !left.contains(&(edge.link, edge.to)));
            edges.extend(gone.map(|edge| (from, edge.link, edge.to)));
        }
        let withdrawn = after.sightings.withdrawn(&before.sightings);
        Self { shrunk: sorted(shrunk), parted: sorted(parted), edges: sorted(edges), withdrawn }
    }
}

/// The links that a path along a composite link is made of.
pub(crate) struct PathSteps<'a> {
    program: &'a Program,
    links: Vec<Link>,
}

impl<'a> PathSteps<'a> {
    /// Reads them off the automaton of the link's probe.
    pub(crate) fn of(program: &'a Program, composite: Link) -> Self {
        let mut links = Vec::new();
        let mut open = Vec::from_iter(program.links.of(composite).probe);
        let mut seen = FxHashSet::default();
        while let Some(state) = open.pop() {
            if !program.is_probe_state(state) || !seen.insert(state) {
                continue;
            }
            let meaning = program.meaning(state);
            for &(link, next) in &meaning.all {
                links.push(link);
                open.push(next);
            }
            for &rule in &meaning.triggers {
                open.extend_from_slice(&program.rules[rule as usize].head);
            }
        }
        Self { program, links: sorted(links) }
    }

    pub(crate) fn include(&self, edge: Link) -> bool {
        self.links.iter().any(|&step| self.program.links.implies(edge, step))
    }

    /// Whether a path can take a step at the individual that is no edge: round a loop, or to an anonymous successor.
    pub(crate) fn can_stray_at(&self, layer: &Layer<'_>, individual: Id) -> bool {
        let context = layer.context(individual);
        let mut to_successors = context.successors.iter().flat_map(|successor| &successor.links);
        let mut loops = context.names().flat_map(|name| &self.program.meaning(name).loops);
        to_successors.any(|&link| self.include(link))
            || loops.any(|&link| self.include(link) || self.include(link.inverse()))
    }

    /// The individuals from which a path may lead to one of these, themselves included.
    pub(crate) fn upstream(&self, layer: &Layer<'_>, mut open: Vec<Id>) -> Vec<Id> {
        let mut seen = FxHashSet::default();
        while let Some(individual) = open.pop() {
            if seen.insert(individual) {
                let arriving = layer.neighbours(individual).filter(|edge| self.include(edge.link.inverse()));
                open.extend(arriving.map(|edge| edge.to));
                open.extend_from_slice(layer.class(&individual));
            }
        }
        sorted(seen)
    }
}

/// How many names follow from one with no choice.
pub(crate) fn count_implied(layer: &mut Layer<'_>, name: Name) -> Result<usize, Interrupted> {
    let label = layer.grown(LabelId::default(), Growth::Name(name))?;
    Ok(layer.labels.get(label).firm.len())
}
