//! The closure of a set of names under the rules, and under what its anonymous successors send back.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::program::{Count, Link, Name, Program};

/// The names that may be handled while successors are worked out, for any schema and for each of its names. Beyond
/// that the schema is left to the tableau, which makes only the successors that it needs.
const EFFORT: usize = 2_000_000;
const EFFORT_PER_NAME: usize = 200;

/// A bound that disjunctions have widened is worth less effort.
const LOOSE_SURCHARGE: usize = 10;

#[derive(Debug, Clone, Default)]
pub(super) struct Closure {
    pub(super) names: FxHashSet<Name>,
    /// Whether a disjunction fired, here or below.
    pub(super) is_loose: bool,
    /// Whether a nominal or a merge may come into play, here or below.
    pub(super) is_wild: bool,
}

/// A kind of anonymous successor: its restriction, and the names that its parent sends it.
type Seed = (Count, Vec<Name>);

#[derive(Debug, Clone)]
struct Witness {
    bound: Count,
    closure: Closure,
    users: Vec<usize>,
}

/// The closures of successors. They refer to each other, so they are grown together to a fixpoint.
#[derive(Debug, Clone, Default)]
pub(super) struct Witnesses {
    numbers: FxHashMap<Seed, usize>,
    witnesses: Vec<Witness>,
    stale: Vec<usize>,
    spent: usize,
}

/// Whether an upper bound among the names may have too many neighbours, given how many come from outside.
pub(super) fn is_crowded(
    program: &Program,
    names: impl Iterator<Item = Name> + Clone,
    bound: Count,
    outside: usize,
) -> bool {
    let meanings = names.map(|name| program.meaning(name));
    let counts = |link: Link| program.links.implies(link, bound.link);
    let witnesses = meanings.clone().flat_map(|meaning| &meaning.at_least).filter(|own| counts(own.link));
    let loops = meanings.flat_map(|meaning| &meaning.loops).filter(|link| counts(**link) || counts(link.inverse()));
    outside + witnesses.map(|own| own.number as usize).sum::<usize>() + loops.count() > bound.number as usize
}

fn seed(program: &Program, bound: Count, parent: impl Iterator<Item = Name>) -> Seed {
    let mut sent: Vec<Name> = parent.flat_map(|name| program.pushed(name, bound.link)).collect();
    sent.sort_unstable();
    sent.dedup();
    (bound, sent)
}

impl Closure {
    fn add(&mut self, program: &Program, names: impl IntoIterator<Item = Name>) -> bool {
        let before = self.names.len();
        let mut new: Vec<Name> = names.into_iter().filter(|&name| self.names.insert(name)).collect();
        while let Some(name) = new.pop() {
            let meaning = program.meaning(name);
            let links = meaning.loops.iter().copied().chain(meaning.at_least.iter().map(|bound| bound.link));
            let is_contested = |link: Link| {
                let info = program.links.of(link);
                info.has_disjoints
                    && (info.is_data || meaning.loops.contains(&link) || program.links.excludes(link, link))
            };
            self.is_wild |= !meaning.has_value.is_empty() || links.into_iter().any(is_contested);
            for rule in meaning.triggers.iter().map(|&number| &program.rules[number as usize]) {
                if rule.body.iter().all(|name| self.names.contains(name)) {
                    self.is_loose |= rule.head.len() > 1;
                    new.extend(rule.head.iter().filter(|&&head| self.names.insert(head)));
                }
            }
        }
        self.names.len() > before
    }

    /// The names that a successor along the link sends to its parent.
    pub(super) fn returns<'a>(&'a self, program: &'a Program, link: Link) -> impl Iterator<Item = Name> + 'a {
        let sent = self.names.iter().flat_map(move |&name| program.pushed(name, link.inverse()));
        sent.chain(self.names.get(&Name::NOTHING).copied())
    }
}

impl Witnesses {
    /// Adds names to a closed set and closes it again.
    pub(super) fn close(&mut self, program: &Program, closure: &mut Closure, names: impl IntoIterator<Item = Name>) {
        closure.add(program, names);
        loop {
            self.absorb_successors(program, closure, None);
            if !self.solve(program) {
                break;
            }
        }
    }

    /// The closure of the successor for a bound, when its parent has just these names.
    pub(super) fn successor(
        &mut self,
        program: &Program,
        bound: Count,
        parent: impl Iterator<Item = Name>,
    ) -> &Closure {
        let number = self.find(program, bound, parent);
        self.solve(program);
        &self.witnesses[number].closure
    }

    /// The same, if it has been worked out before.
    pub(super) fn known(
        &self,
        program: &Program,
        bound: Count,
        parent: impl Iterator<Item = Name>,
    ) -> Option<&Closure> {
        self.numbers.get(&seed(program, bound, parent)).map(|&number| &self.witnesses[number].closure)
    }

    fn find(&mut self, program: &Program, bound: Count, parent: impl Iterator<Item = Name>) -> usize {
        *self.numbers.entry(seed(program, bound, parent)).or_insert_with_key(|(_, sent)| {
            let is_data = program.links.of(bound.link).is_data;
            let mut closure = Closure::default();
            closure.add(
                program,
                sent.iter().copied().chain([if is_data { Name::LITERAL } else { Name::THING }, bound.filler]),
            );
            if is_data
                && program.common_values(closure.names.iter().copied()).members(bound.number as usize - 1).is_some()
            {
                closure.names.insert(Name::NOTHING);
            }
            self.stale.push(self.witnesses.len());
            self.witnesses.push(Witness { bound, closure, users: Vec::new() });
            self.witnesses.len() - 1
        })
    }

    /// Adds what the successors send back, as far as that is known.
    fn absorb_successors(&mut self, program: &Program, closure: &mut Closure, user: Option<usize>) {
        let mut grew = true;
        while grew && !closure.is_wild {
            grew = false;
            let bounds: Vec<Count> =
                closure.names.iter().flat_map(|&name| &program.meaning(name).at_least).copied().collect();
            for bound in bounds {
                let number = self.find(program, bound, closure.names.iter().copied());
                self.spent +=
                    user.map_or(0, |_| closure.names.len() * if closure.is_loose { LOOSE_SURCHARGE } else { 1 });
                let is_exhausted = self.spent > EFFORT + EFFORT_PER_NAME * program.meanings.len();
                let witness = &mut self.witnesses[number];
                witness.users.extend(user.filter(|user| witness.users.last() != Some(user)));
                closure.is_loose |= witness.closure.is_loose;
                closure.is_wild |= witness.closure.is_wild || is_exhausted;
                grew |= closure.add(program, witness.closure.returns(program, bound.link));
            }
        }
    }

    /// Brings every successor up to date, and tells whether any was stale.
    fn solve(&mut self, program: &Program) -> bool {
        let was_stale = !self.stale.is_empty();
        while let Some(number) = self.stale.pop() {
            let Witness { bound, ref closure, .. } = self.witnesses[number];
            let mut closure = closure.clone();
            self.absorb_successors(program, &mut closure, Some(number));
            let names = closure.names.iter().copied();
            let has_parent = |limit: Count| usize::from(program.links.implies(bound.link.inverse(), limit.link));
            closure.is_wild |= names.clone().map(|name| program.meaning(name)).any(|meaning| {
                meaning.nominal.is_some()
                    || meaning.at_most.iter().any(|&limit| is_crowded(program, names.clone(), limit, has_parent(limit)))
            });
            let witness = &mut self.witnesses[number];
            let summary = |closure: &Closure| (closure.names.len(), closure.is_loose, closure.is_wild);
            if summary(&closure) != summary(&witness.closure) {
                self.stale.append(&mut witness.users);
            }
            witness.closure = closure;
        }
        was_stale
    }
}
