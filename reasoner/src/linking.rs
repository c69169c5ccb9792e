//! The axioms that link the assertions of a justification to its conclusion.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::facts::{Graph, Id, Triple};
use crate::interrupt::{Interrupt, Interrupted};
use crate::model::{Axiom, Signature};
use crate::reasoner::{Reasoner, Schema};

/// A minimal set of axioms, as sorted positions, with which the assertions entail the fact or, with no fact, clash.
pub fn linking_axioms(
    schema: Schema<'_>,
    is_usable: impl Fn(usize) -> bool,
    assertions: &[Triple],
    fact: Option<Triple>,
    interrupt: &Interrupt,
) -> Result<Vec<usize>, Interrupted> {
    let (signature, mentioned) = narrow(schema.signature, assertions.iter().copied().chain(fact));
    let graph: Graph = assertions.iter().copied().collect();
    let suffices = |positions: &[usize]| {
        let axioms: Vec<Axiom> = positions.iter().map(|&position| schema.axioms[position].clone()).collect();
        let (reasoner, _) =
            Reasoner::new(Schema { axioms: &axioms, signature: &signature, ..schema }, &graph, interrupt)?;
        let mut scope = reasoner.scope(&graph, interrupt)?;
        Ok(!scope.is_consistent()? || scope.entails(fact.as_slice())? == [true])
    };
    let mut candidates = nearest_first(schema.axioms, mentioned);
    candidates.retain(|&position| is_usable(position));
    let mut count = 0;
    while count < candidates.len() && !suffices(&candidates[..count])? {
        count = candidates.len().min(4 + 2 * count);
    }
    // The last axiom of the shortest prefix that suffices is needed, and nothing after it is.
    let mut needed = Vec::new();
    while count > 0 && !suffices(&needed)? {
        let mut too_few = 0;
        while too_few + 1 < count {
            let middle = too_few.midpoint(count);
            if suffices(&[&needed, &candidates[..middle]].concat())? { count = middle } else { too_few = middle }
        }
        count -= 1;
        needed.push(candidates[count]);
    }
    needed.sort_unstable();
    Ok(needed)
}

/// The part of a signature that some assertions use, and the ids that they mention.
fn narrow(signature: &Signature, triples: impl Iterator<Item = Triple>) -> (Signature, Vec<Id>) {
    let mut narrowed = Signature::default();
    let mut mentioned = Vec::new();
    for triple in triples {
        match signature.complex.get(&triple) {
            Some(assertion) => {
                mentioned.extend(assertion.entities());
                narrowed.complex.insert(triple, assertion.clone());
            }
            None => mentioned.extend([triple.subject, triple.predicate, triple.object]),
        }
    }
    let among = |ids: &FxHashSet<Id>| mentioned.iter().copied().filter(|id| ids.contains(id)).collect();
    narrowed.classes = among(&signature.classes);
    narrowed.object_properties = among(&signature.object_properties);
    narrowed.data_properties = among(&signature.data_properties);
    (narrowed, mentioned)
}

/// All positions, by how many shared entities lie between an axiom and the given ones.
fn nearest_first(axioms: &[Axiom], mut entities: Vec<Id>) -> Vec<usize> {
    let mut mentioning = FxHashMap::<Id, Vec<usize>>::default();
    for (position, axiom) in axioms.iter().enumerate() {
        for entity in axiom.entities() {
            mentioning.entry(entity).or_default().push(position);
        }
    }
    let mut order = Vec::new();
    let mut is_listed = vec![false; axioms.len()];
    let mut next = 0;
    while let Some(entity) = entities.get(next) {
        for position in mentioning.remove(entity).unwrap_or_default() {
            if !std::mem::replace(&mut is_listed[position], true) {
                order.push(position);
                entities.extend(axioms[position].entities());
            }
        }
        next += 1;
    }
    order.extend((0..axioms.len()).filter(|&position| !is_listed[position]));
    order
}
