//! All that some goals can rest on, found by tracing them backwards.
//!
//! A choice on the way is harmless if another head of it holds in the bound and leads neither to a goal nor to a clash:
//! any model could take that head instead. Otherwise the bound is widened there by the other heads, and the trace begins
//! again with the clashes that they bring. When nothing is left to widen, any model of the assertions that were reached
//! extends to a model of all of them, by taking the bound's own choices everywhere else. So the tableau needs no others.

use std::borrow::Cow;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::atoms::{Atom, Doubt, Gate, GaveUp, Membership};
use super::circuit::{Circuit, Wire};
use super::gates::{gates, large_class};
use super::labels::{Growth, locked};
use super::layer::Layer;
use super::{crowds, propagation, returns};
use crate::facts::{Id, Triple};
use crate::program::Name;
use crate::sets::sorted;

/// The gates that one circuit may have. Large classes of equal individuals have cubically many.
const MOST_GATES: usize = 20_000_000;

pub(crate) enum Cone {
    /// No choice matters. Wire 0 is on just when some goal is entailed.
    Exact(Circuit),
    /// Sorted assertions that hold every justification.
    Doubtful(Vec<Triple>),
}

/// Traces goals. Work on doubts is counted, so that many goals do not cost more than one model of everything.
#[derive(Clone)]
pub(crate) struct Tracer {
    effort_left: usize,
    /// The effort that is left for large classes of equal individuals, which the tableau merges at once.
    merges_left: Arc<AtomicUsize>,
}

impl Tracer {
    pub(crate) fn with_effort(effort: usize) -> Self {
        Self { effort_left: effort, merges_left: Arc::new(AtomicUsize::new(4 * effort)) }
    }

    /// For each of some distinct goals, whether it is derived with no choice.
    pub(crate) fn firmly_derived(&self, layer: &Layer<'_>, goals: &[Membership]) -> Result<Vec<bool>, GaveUp> {
        let derived = Trace::of_goals(self, layer, &members(goals.iter().copied()), MOST_GATES)?.circuit.derived();
        Ok(derived[1..=goals.len()].to_vec())
    }

    /// The circuit of a goal that meets no choice at all.
    pub(crate) fn firm_circuit(&self, layer: &Layer<'_>, goal: Membership) -> Result<Option<Circuit>, GaveUp> {
        let trace = Trace::of_goals(self, layer, &members([goal]), MOST_GATES)?;
        Ok(trace.doubtful.is_empty().then_some(trace.circuit))
    }

    pub(crate) fn cone(&mut self, layer: &Layer<'_>, goals: &[Membership]) -> Result<Cone, GaveUp> {
        self.widening(&mut Cow::Borrowed(layer), MOST_GATES, |_| members(goals.iter().copied()))
    }

    /// For each of some distinct pairs, whether they are merged with no choice.
    pub(crate) fn firmly_equal(&self, layer: &Layer<'_>, pairs: &[(Id, Id)]) -> Result<Vec<bool>, GaveUp> {
        let derived = Trace::of_goals(self, layer, &equalities(pairs), self.share_for_equalities())?.circuit.derived();
        Ok(derived[1..=pairs.len()].to_vec())
    }

    /// The cone of the equalities within classes, each given as its pairs of a member and its first one.
    pub(crate) fn of_equalities(&self, layer: &Layer<'_>, pairs: &[(Id, Id)]) -> Result<Cone, GaveUp> {
        let effort = self.share_for_equalities();
        Self::with_effort(effort).widening(&mut Cow::Borrowed(layer), effort, |_| equalities(pairs))
    }

    /// Large classes have so many gates that a model of everything is cheaper.
    fn share_for_equalities(&self) -> usize {
        self.effort_left / 8
    }

    /// The cone of all clashes. The layer is left as wide as it took.
    pub(crate) fn of_clashes(&mut self, layer: &mut Cow<'_, Layer<'_>>) -> Result<Cone, GaveUp> {
        // Each widening traces them again, so the effort has to last for several traces.
        let most_gates = if layer.is_exact() { MOST_GATES } else { self.effort_left / 4 };
        self.widening(layer, most_gates, |layer| members(clashes(layer)))
    }

    fn widening(
        &mut self,
        layer: &mut Cow<'_, Layer<'_>>,
        most_gates: usize,
        goals: impl Fn(&Layer<'_>) -> Vec<Atom>,
    ) -> Result<Cone, GaveUp> {
        let mut was_widened = false;
        loop {
            let mut trace = Trace::of_goals(self, layer, &goals(layer), most_gates)?;
            // A label that clashes by a widening makes its other choices blindly, so the clash has to be traced.
            if trace.doubtful.is_empty() && !was_widened {
                return Ok(Cone::Exact(trace.circuit));
            }
            self.spend(1)?;
            let circuit = std::mem::take(&mut trace.circuit);
            let Doubts { widenings, bears_on_goals } = trace.follow_doubts(self.effort_left)?;
            self.spend(trace.steps)?;
            if widenings.is_empty() && bears_on_goals {
                return Ok(Cone::Doubtful(sorted(trace.assertions.into_keys())));
            }
            if widenings.is_empty() {
                return Ok(Cone::Exact(circuit));
            }
            let before = if matches!(layer, Cow::Borrowed(_)) { 0 } else { layer.size() };
            let widened = layer.to_mut();
            for (individual, name) in widenings {
                propagation::grow(widened, individual, Growth::Name(name))?;
            }
            propagation::finish(widened)?;
            was_widened = true;
            self.spend(layer.size() - before)?;
        }
    }

    fn spend(&mut self, effort: usize) -> Result<(), GaveUp> {
        let left = self.effort_left.checked_sub(effort);
        self.effort_left = left.unwrap_or_default();
        left.map(drop).ok_or(GaveUp::Incomplete)
    }
}

fn members(memberships: impl IntoIterator<Item = Membership>) -> Vec<Atom> {
    memberships.into_iter().map(|(individual, name)| Atom::Member(individual, name)).collect()
}

fn equalities(pairs: &[(Id, Id)]) -> Vec<Atom> {
    pairs.iter().map(|&(one, other)| Atom::Same(one, other)).collect()
}

fn clashes<'a>(layer: &'a Layer<'_>) -> impl Iterator<Item = Membership> + 'a {
    layer.clashing().map(|individual| (individual, Name::NOTHING))
}

struct Doubts {
    widenings: Vec<Membership>,
    /// Whether a choice that is not harmless feeds the circuit of the goals.
    bears_on_goals: bool,
}

struct Trace<'a, 'b> {
    layer: &'b Layer<'a>,
    merges_left: Arc<AtomicUsize>,
    circuit: Circuit,
    atoms: FxHashMap<Atom, Wire>,
    assertions: FxHashMap<Triple, Wire>,
    open: Vec<(Atom, Wire)>,
    /// The gates with a doubt that have not been followed, and whether each feeds the circuit of the goals.
    doubtful: Vec<(Gate, bool)>,
    is_in_goals: bool,
    steps: usize,
}

impl<'a, 'b> Trace<'a, 'b> {
    /// The derivations that need no choice. The wires of distinct goals are numbered from 1.
    fn of_goals(tracer: &Tracer, layer: &'b Layer<'a>, goals: &[Atom], most_gates: usize) -> Result<Self, GaveUp> {
        let mut trace = Self {
            layer,
            merges_left: Arc::clone(&tracer.merges_left),
            circuit: Circuit::default(),
            atoms: FxHashMap::default(),
            assertions: FxHashMap::default(),
            open: Vec::new(),
            doubtful: Vec::new(),
            is_in_goals: true,
            steps: 0,
        };
        trace.circuit.add_wire(None);
        for &goal in goals {
            let wire = trace.need(goal);
            trace.circuit.add_gate(smallvec![wire], 0);
        }
        trace.run(most_gates)?;
        trace.circuit.sort_inputs();
        trace.is_in_goals = false;
        Ok(trace)
    }

    fn add_wire(&mut self, assertion: Option<Triple>) -> Wire {
        if self.is_in_goals { self.circuit.add_wire(assertion) } else { 0 }
    }

    fn need(&mut self, atom: Atom) -> Wire {
        if let Some(&wire) = self.atoms.get(&atom) {
            return wire;
        }
        let wire = self.add_wire(None);
        self.atoms.insert(atom, wire);
        self.open.push((atom, wire));
        wire
    }

    fn need_inputs(&mut self, gate: &Gate) -> SmallVec<[Wire; 2]> {
        let mut inputs: SmallVec<_> = gate.premises.iter().map(|&premise| self.need(premise)).collect();
        for &triple in &gate.assertions {
            let wire = self.assertions.get(&triple).copied().unwrap_or_else(|| self.add_wire(Some(triple)));
            self.assertions.insert(triple, wire);
            inputs.push(wire);
        }
        inputs
    }

    fn run(&mut self, most_steps: usize) -> Result<(), GaveUp> {
        while let Some((atom, output)) = self.open.pop() {
            self.layer.interrupt.check()?;
            let gates = gates(self.layer, atom)?;
            self.steps += 1 + gates.len();
            if self.steps > most_steps {
                return Err(GaveUp::Incomplete);
            }
            if let Some(members) = large_class(self.layer, atom) {
                let left = self.merges_left.load(Ordering::Relaxed).checked_sub(members + gates.len());
                self.merges_left.store(left.unwrap_or_default(), Ordering::Relaxed);
                left.ok_or(GaveUp::Incomplete)?;
            }
            for gate in gates {
                if gate.doubt.is_some() {
                    self.doubtful.push((gate, self.is_in_goals));
                    continue;
                }
                let inputs = self.need_inputs(&gate);
                if self.is_in_goals {
                    self.circuit.add_gate(inputs, output);
                }
            }
        }
        Ok(())
    }

    /// Traces the clashes too, and every doubt that is not harmless, until the bound has to be widened.
    fn follow_doubts(&mut self, most_steps: usize) -> Result<Doubts, GaveUp> {
        let layer = self.layer;
        let mut doubts = Doubts { widenings: Vec::new(), bears_on_goals: false };
        // The representatives of those whose successors are all left to the tableau.
        let mut freed = FxHashSet::default();
        let mut proxied = FxHashSet::default();
        for (individual, name) in clashes(layer) {
            self.need(Atom::Member(individual, name));
        }
        loop {
            self.run(most_steps)?;
            let mut has_followed = false;
            for (gate, is_in_goals) in std::mem::take(&mut self.doubtful) {
                match gate.doubt {
                    Some(Doubt::Disjunction(individual, rule)) => {
                        let heads = layer.abox.program.rules[rule as usize].head.iter().map(|&head| (individual, head));
                        let is_idle = |(individual, head)| {
                            layer.has((individual, head)) && !self.atoms.contains_key(&Atom::Member(individual, head))
                        };
                        if heads.clone().any(is_idle) && !freed.contains(&layer.representative(individual)) {
                            self.doubtful.push((gate, is_in_goals));
                            continue;
                        }
                        // The head that was chosen is given too, or the next choice would drop it.
                        if !heads.clone().all(|head| layer.has(head)) {
                            doubts.widenings.extend(heads);
                            continue;
                        }
                    }
                    // The other choice is a merge, which could bring anything about.
                    Some(Doubt::Difference) => return Err(GaveUp::Incomplete),
                    Some(Doubt::Successors(individual)) => self.free(individual, &mut freed, &mut doubts)?,
                    Some(Doubt::Proxies(nominal)) if proxied.insert(nominal) => {
                        for individual in parents_of_proxies(layer, nominal) {
                            self.free(individual, &mut freed, &mut doubts)?;
                        }
                    }
                    _ => {}
                }
                self.need_inputs(&gate);
                doubts.bears_on_goals |= is_in_goals;
                has_followed = true;
            }
            if !has_followed {
                doubts.widenings = sorted(doubts.widenings);
                return Ok(doubts);
            }
        }
    }

    /// Leaves the anonymous successors of an individual to the tableau, which then needs all that reaches them.
    fn free(&mut self, individual: Id, freed: &mut FxHashSet<Id>, doubts: &mut Doubts) -> Result<(), GaveUp> {
        let layer = self.layer;
        if !freed.insert(layer.representative(individual)) {
            return Ok(());
        }
        if !layer.has((individual, Name::WIDENED)) {
            doubts.widenings.push((individual, Name::WIDENED));
        }
        let inputs = returns::inputs(layer, individual);
        let mut gate = Gate::default().members(individual, inputs.iter().copied());
        for &member in layer.class(&individual) {
            gate = gate.same(individual, member);
            // No trace leads from one unique name to another.
            if layer.abox.program.unique_names.is_some() {
                gate = gate.members(member, inputs.iter().copied());
            }
        }
        for crowd in crowds::crowds(layer, individual)? {
            gate = crowd.named.iter().fold(gate, |gate, &counted| crowd.counts(gate, counted));
        }
        for proxy in layer.completed(individual).into_iter().flat_map(|completed| &completed.proxies) {
            let saturation = locked(&layer.labels.saturation);
            let known = saturation.nominal_names(layer.nominals()).get(&proxy.nominal);
            gate = gate.members(proxy.nominal, known.into_iter().flatten().copied());
        }
        self.need_inputs(&gate);
        Ok(())
    }
}

/// The individuals that have the nominal among their anonymous descendants.
fn parents_of_proxies(layer: &Layer<'_>, nominal: Id) -> Vec<Id> {
    let mut individuals = layer.members(Name::THING);
    individuals.retain(|&individual| {
        layer.completed(individual).is_some_and(|it| it.proxies.iter().any(|proxy| proxy.nominal == nominal))
    });
    individuals
}
