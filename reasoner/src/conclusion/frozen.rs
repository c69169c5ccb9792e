//! A rule as a claim. It fails if its body can hold of some individuals of which an atom of its head does not.

use crate::facts::Id;
use crate::model::{Assertion, RuleArgument, RuleAtom};
use crate::program::fresh_id;
use crate::sets::sorted;

/// The ways in which the rule can fail. `None` if it has a built-in or a data range, which no assertion can stand for.
pub(super) fn counterexamples(body: &[RuleAtom], head: &[RuleAtom]) -> Option<Vec<Vec<Assertion>>> {
    let arguments = sorted(body.iter().chain(head).flat_map(RuleAtom::arguments));
    // Rules apply to the fresh ids with odd numbers.
    let frozen = |argument: RuleArgument| match argument {
        RuleArgument::Constant(id) => id,
        RuleArgument::Variable(_) => fresh_id(1 + 2 * arguments.partition_point(|&other| other < argument) as u32),
    };
    let given = body.iter().map(|atom| assertion(atom, frozen)).collect::<Option<Vec<_>>>()?;
    if head.is_empty() {
        return Some(vec![given]);
    }
    head.iter().map(|atom| Some([&given[..], &[assertion(atom, frozen)?.opposite()?]].concat())).collect()
}

fn assertion(atom: &RuleAtom, frozen: impl Fn(RuleArgument) -> Id) -> Option<Assertion> {
    Some(match *atom {
        RuleAtom::Class(ref class, member) => Assertion::Class(class.clone(), frozen(member)),
        RuleAtom::Object(role, from, to) => Assertion::Object(role, frozen(from), frozen(to)),
        RuleAtom::Data(property, holder, value) => Assertion::Data(property, frozen(holder), frozen(value)),
        RuleAtom::Same(one, other) => Assertion::Same(frozen(one), frozen(other)),
        RuleAtom::Different(one, other) => Assertion::Different(vec![frozen(one), frozen(other)]),
        RuleAtom::Range(..) | RuleAtom::BuiltIn(..) => return None,
    })
}
