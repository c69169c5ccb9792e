//! The derivations of a goal as a circuit. It is linear in size however many justifications it encodes.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Layer, Membership};
use crate::sets::Justification;
use crate::{Interrupted, Triple};

type Wire = u32;

const UNSET: u32 = u32::MAX;
const INPUT: u32 = u32::MAX - 1;

/// Numbered wires stand for facts and assertions alike. Wire 0 is the goal.
#[derive(Debug, Default)]
pub struct Circuit {
    /// The inputs and the output of each gate.
    gates: Vec<(SmallVec<[Wire; 2]>, Wire)>,
    readers: Vec<Vec<u32>>,
    unconditional: Vec<u32>,
    assertion_on: Vec<Option<Triple>>,
    /// Sorted.
    inputs: Vec<(Triple, Wire)>,
    /// Whether a disjunction is involved, so that the circuit only bounds the justifications.
    pub(crate) is_loose: bool,
}

impl Circuit {
    /// Wire 0 is on when some goal holds.
    pub(crate) fn trace(
        layer: &mut Layer<'_>,
        goals: &[Membership],
        source: Option<Membership>,
    ) -> Result<Self, Interrupted> {
        let mut circuit = Self::default();
        circuit.add_wire(None);
        let (mut memberships, mut assertions) = (FxHashMap::default(), FxHashMap::default());
        let mut open = Vec::new();
        let mut wire_of = |circuit: &mut Self, open: &mut Vec<_>, membership: Membership| {
            *memberships.entry(membership).or_insert_with(|| {
                open.push((membership, circuit.readers.len() as Wire));
                circuit.add_wire(None)
            })
        };
        for &goal in goals {
            let wire = wire_of(&mut circuit, &mut open, goal);
            circuit.add_gate([wire].into_iter().collect(), 0);
        }
        while let Some((membership, output)) = open.pop() {
            layer.interrupt.check()?;
            for gate in layer.gates(membership, source) {
                circuit.is_loose |= gate.is_loose;
                let mut inputs: SmallVec<_> =
                    gate.premises.iter().map(|&premise| wire_of(&mut circuit, &mut open, premise)).collect();
                for triple in gate.assertions {
                    inputs.push(*assertions.entry(triple).or_insert_with(|| circuit.add_wire(Some(triple))));
                }
                circuit.add_gate(inputs, output);
            }
        }
        circuit.inputs = assertions.into_iter().collect();
        circuit.inputs.sort_unstable();
        Ok(circuit)
    }

    /// For each wire, the assertion that turns it on, if any.
    pub fn wires(&self) -> &[Option<Triple>] {
        &self.assertion_on
    }

    /// Each gate turns on its output when all its inputs are on.
    pub fn gates(&self) -> impl Iterator<Item = (&[u32], u32)> {
        self.gates.iter().map(|(inputs, output)| (&inputs[..], *output))
    }

    /// Every assertion that can matter, sorted.
    pub(crate) fn assertions(&self) -> impl Iterator<Item = Triple> + '_ {
        self.inputs.iter().map(|&(triple, _)| triple)
    }

    /// A justification among the assertions that are kept.
    pub(crate) fn justification(&self, is_kept: impl Fn(Triple) -> bool) -> Option<Justification> {
        let mut needed = self.derive(self.inputs.iter().filter(|input| is_kept(input.0)).map(|input| input.1))?;
        let mut settled = 0;
        while let Some(&doubted) = needed.get(settled) {
            match self.derive(needed.iter().copied().filter(|&wire| wire != doubted)) {
                Some(smaller) => needed = smaller,
                None => settled += 1,
            }
        }
        let mut justification: Justification =
            needed.into_iter().filter_map(|wire| self.assertion_on[wire as usize]).collect();
        justification.sort_unstable();
        Some(justification)
    }

    /// The inputs of a shallowest derivation, sorted.
    fn derive(&self, inputs: impl Iterator<Item = Wire>) -> Option<Vec<Wire>> {
        let mut set_by = vec![UNSET; self.readers.len()];
        let mut queue: Vec<Wire> = inputs.inspect(|&wire| set_by[wire as usize] = INPUT).collect();
        let mut ready: &[u32] = &self.unconditional;
        for next in 0.. {
            for &gate in ready {
                let (ref inputs, output) = self.gates[gate as usize];
                if set_by[output as usize] == UNSET && inputs.iter().all(|&wire| set_by[wire as usize] != UNSET) {
                    set_by[output as usize] = gate;
                    queue.push(output);
                }
            }
            if set_by[0] != UNSET {
                break;
            }
            ready = &self.readers[*queue.get(next)? as usize];
        }
        let (mut used, mut open) = (Vec::new(), vec![0]);
        while let Some(wire) = open.pop() {
            match std::mem::replace(&mut set_by[wire as usize], UNSET) {
                UNSET => {}
                INPUT => used.push(wire),
                gate => open.extend(&self.gates[gate as usize].0),
            }
        }
        used.sort_unstable();
        Some(used)
    }

    fn add_wire(&mut self, assertion: Option<Triple>) -> Wire {
        self.readers.push(Vec::new());
        self.assertion_on.push(assertion);
        self.readers.len() as Wire - 1
    }

    fn add_gate(&mut self, inputs: SmallVec<[Wire; 2]>, output: Wire) {
        let gate = self.gates.len() as u32;
        self.unconditional.extend(inputs.is_empty().then_some(gate));
        inputs.iter().for_each(|&wire| self.readers[wire as usize].push(gate));
        self.gates.push((inputs, output));
    }
}
