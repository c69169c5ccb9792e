//! Building a bound, and keeping it in step with a changing graph.

use std::borrow::Cow;
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashSet;

use super::atoms::GaveUp;
use super::bound::Bound;
use super::cone::Tracer;
use super::labels::{Growth, LabelId, Labels, locked};
use super::layer::Layer;
use super::listing::Lister;
use super::propagation::{assert, finish, grow};
use super::retraction::retract;
use crate::abox::Abox;
use crate::facts::{Id, Triple};
use crate::interrupt::Interrupt;
use crate::program::{Name, Program, is_fresh};
use crate::saturation::Saturation;
use crate::sets::sorted;

/// Each attempt tells the anonymous neighbours of the nominals what the last one found out about those.
const MOST_ATTEMPTS: usize = 12;

/// What a bound is built from, apart from the assertions.
#[derive(Clone, Copy)]
pub(crate) struct Setting<'a> {
    pub(crate) program: &'a Arc<Program>,
    pub(crate) saturation: &'a Arc<Mutex<Saturation>>,
    pub(crate) declared: &'a FxHashSet<Id>,
}

/// The upper bound of some assertions.
pub(crate) fn build(setting: Setting<'_>, abox: Abox<'_>, interrupt: &Interrupt) -> Result<Bound, GaveUp> {
    let mut nominals = 0;
    for _ in 0..MOST_ATTEMPTS {
        let mut bound = empty(setting, Some(nominals), interrupt)?;
        let mut layer = Layer::new(abox, &bound, interrupt);
        match load(&mut layer, setting).and_then(|()| settle(&mut layer)) {
            Ok(()) => {
                layer.into_changes()(&mut bound);
                return Ok(bound);
            }
            Err(GaveUp::NominalsGrew) => nominals = learn_of_nominals(&layer).ok_or(GaveUp::Incomplete)?,
            Err(other) => return Err(other),
        }
    }
    Err(GaveUp::Incomplete)
}

/// The lower bound of some assertions: what follows from them with no choice.
pub(crate) fn build_firm(setting: Setting<'_>, abox: Abox<'_>, interrupt: &Interrupt) -> Result<Bound, GaveUp> {
    let mut bound = empty(setting, None, interrupt)?;
    let mut layer = Layer::new(abox, &bound, interrupt);
    load(&mut layer, setting)?;
    layer.into_changes()(&mut bound);
    Ok(bound)
}

/// The bound of the stored assertions that are not hidden, and the added ones.
pub(crate) fn above<'a>(
    setting: Setting<'_>,
    abox: Abox<'a>,
    base: &'a Bound,
    interrupt: &'a Interrupt,
) -> Result<Layer<'a>, GaveUp> {
    let mut layer = Layer::new(abox, base, interrupt);
    if !abox.hidden.is_empty() {
        retract(&mut layer, abox.read(abox.hidden.iter()).map(|(_, fact)| fact), setting.declared)?;
    }
    if !abox.added.is_empty() || !abox.hidden.is_empty() {
        for (_, fact) in abox.read(abox.added.iter()) {
            assert(&mut layer, fact)?;
        }
        finish(&mut layer)?;
        settle(&mut layer)?;
    }
    Ok(layer)
}

/// Catches up with a change that the graph has already undergone.
pub(crate) fn update(
    bound: &mut Bound,
    setting: Setting<'_>,
    abox: Abox<'_>,
    removed: &[Triple],
    added: &[Triple],
) -> Result<(), GaveUp> {
    let interrupt = Interrupt::default();
    let mut layer = Layer::new(abox, bound, &interrupt);
    let mut catch_up = || {
        retract(&mut layer, abox.read(removed.iter().copied()).map(|(_, fact)| fact), setting.declared)?;
        for (_, fact) in abox.read(added.iter().copied()) {
            assert(&mut layer, fact)?;
        }
        finish(&mut layer)?;
        settle(&mut layer)
    };
    match catch_up() {
        Ok(()) => layer.into_changes()(bound),
        Err(GaveUp::NominalsGrew) => *bound = build(setting, abox, &interrupt)?,
        Err(other) => return Err(other),
    }
    Ok(())
}

fn empty(setting: Setting<'_>, nominals: Option<u32>, interrupt: &Interrupt) -> Result<Bound, GaveUp> {
    if setting.program.uses_top_property {
        return Err(GaveUp::Incomplete);
    }
    let labels = Labels::new(setting.program, setting.saturation, nominals);
    let plain = labels.grow(LabelId::default(), Growth::Name(Name::THING), interrupt)?;
    // The domain is never empty, and an individual of which nothing is known is never inspected.
    let anything = &labels.complete(plain, interrupt)?.context;
    let is_tied_to_nominals = anything.traits.reaches_nominal
        || !anything.rare().nominals.is_empty()
        || !anything.rare().has_values.is_empty();
    if anything.is_clashing || anything.traits.is_incomplete || is_tied_to_nominals {
        return Err(GaveUp::Incomplete);
    }
    let has_doubts = anything.traits.branches;
    Ok(Bound { has_doubts, ..Bound::empty(labels, plain) })
}

fn load(layer: &mut Layer<'_>, setting: Setting<'_>) -> Result<(), GaveUp> {
    let nominals = setting.program.nominals.iter().filter(|(individual, _)| !is_fresh(**individual));
    for (individual, name) in sorted(nominals.map(|(&individual, &name)| (individual, name))) {
        grow(layer, individual, Growth::Name(name))?;
    }
    for &individual in setting.declared {
        grow(layer, individual, Growth::Name(Name::THING))?;
    }
    for (_, fact) in layer.abox.all() {
        assert(layer, fact)?;
    }
    finish(layer)
}

/// A bound whose choices clash is no model. This widens it until it holds all that any other choice could derive there.
fn settle(layer: &mut Layer<'_>) -> Result<(), GaveUp> {
    if layer.is_exact() {
        return Ok(());
    }
    let effort = layer.abox.effort_for_doubts();
    let mut lister = Lister::short_cut(layer.abox);
    if layer.clashing().all(|individual| lister.list(layer, (individual, Name::NOTHING)).is_ok()) {
        return Ok(());
    }
    let mut widened = Cow::Owned(layer.clone());
    let outcome = Tracer::with_effort(effort).of_clashes(&mut widened);
    *layer = widened.into_owned();
    outcome.map(drop)
}

/// Numbers what is now known of the nominals. `None` if that is nothing new.
fn learn_of_nominals(layer: &Layer<'_>) -> Option<u32> {
    let mut saturation = locked(&layer.labels.saturation);
    let mut known = saturation.nominal_names(layer.nominals()).clone();
    for nominal in layer.proxies.keys() {
        let unknown = layer.proxies.get(nominal).iter().flat_map(|proxy| layer.unknown_to(proxy));
        let names = known.entry(nominal).or_default();
        *names = sorted(unknown.chain(names.iter().copied()));
    }
    known.retain(|_, names| !names.is_empty());
    (known != *saturation.nominal_names(layer.nominals())).then(|| saturation.number_nominals(known))
}
