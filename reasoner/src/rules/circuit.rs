//! The derivations of a goal as a circuit. It is linear in size however many justifications it encodes.

use smallvec::SmallVec;

use crate::facts::Triple;
use crate::sets::Justification;

pub(super) type Wire = u32;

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
}

impl Circuit {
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
        let mut queue: Vec<Wire> = inputs.collect();
        for &wire in &queue {
            set_by[wire as usize] = INPUT;
        }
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
        let mut used = Vec::new();
        let mut open = vec![0];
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

    /// Whether the goal follows from all the assertions.
    pub(crate) fn holds(&self) -> bool {
        self.derived()[0]
    }

    /// For each wire, whether it is on when all assertions are.
    pub(crate) fn derived(&self) -> Vec<bool> {
        let mut is_on: Vec<bool> = self.assertion_on.iter().map(Option::is_some).collect();
        let mut ready: Vec<u32> = (0..self.gates.len() as u32).collect();
        while let Some(gate) = ready.pop() {
            let (ref inputs, output) = self.gates[gate as usize];
            if !is_on[output as usize] && inputs.iter().all(|&wire| is_on[wire as usize]) {
                is_on[output as usize] = true;
                ready.extend(&self.readers[output as usize]);
            }
        }
        is_on
    }

    pub(super) fn sort_inputs(&mut self) {
        let wires = (0..).zip(&self.assertion_on);
        self.inputs = wires.filter_map(|(wire, &assertion)| Some((assertion?, wire))).collect();
        self.inputs.sort_unstable();
    }

    pub(super) fn add_wire(&mut self, assertion: Option<Triple>) -> Wire {
        self.readers.push(Vec::new());
        self.assertion_on.push(assertion);
        self.readers.len() as Wire - 1
    }

    pub(super) fn add_gate(&mut self, inputs: SmallVec<[Wire; 2]>, output: Wire) {
        let gate = self.gates.len() as u32;
        if inputs.is_empty() {
            self.unconditional.push(gate);
        }
        for &wire in &inputs {
            self.readers[wire as usize].push(gate);
        }
        self.gates.push((inputs, output));
    }
}
