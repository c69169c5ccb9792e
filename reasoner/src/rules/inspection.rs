//! What labels cannot show: clashes among an individual's values, and signs of equality.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::smallvec;

use super::closure::is_crowded;
use super::gates::Gate;
use super::labels::Label;
use super::{Layer, Spoiled};
use crate::datatypes::{NoValue, Value};
use crate::program::{Count, Fact, Link, Name};
use crate::{Id, Triple};

/// With more values than this for a functional property, listing the clashing pairs is left to the tableau.
const MAX_RIVAL_VALUES: usize = 200;

type Held = (Triple, Link, Value);

impl Layer<'_> {
    /// Whether an assertion calls for inspection even where the label does not.
    #[inline]
    pub(super) fn is_suspect(&self, fact: Fact) -> bool {
        let program = self.abox.program;
        match fact {
            Fact::Member(..) | Fact::Lacks(..) | Fact::Resume(_) => false,
            Fact::Edge(link, ..) => program.links.of(link).has_disjoints,
            Fact::Value(link, _, literal) => {
                let info = program.links.of(link);
                let is_well_formed =
                    program.lexicon.literal(literal).is_some_and(|literal| Value::validate(literal).is_ok());
                info.has_disjoints || program.has_denials || !info.ranges.is_empty() || !is_well_formed
            }
            Fact::Same(..) | Fact::Different(..) | Fact::AllDifferent(_) => true,
        }
    }

    /// The ways in which an individual's values clash.
    pub(super) fn inspect(&mut self, individual: Id) -> Result<Vec<Gate>, Spoiled> {
        let label = self.label(individual);
        let mut clashes = Vec::new();
        let values = self.held_values(individual, &label, &mut clashes)?;
        if self.has_identity_at_stake(individual, &label) || self.has_excluded_edges(individual, &label, &values) {
            return Err(Spoiled::ByEquality);
        }
        for &name in &label.names {
            for &bound in &self.abox.program.meaning(name).at_most {
                self.check_bound(individual, &label, name, bound, &values, &mut clashes)?;
            }
        }
        Ok(clashes)
    }

    fn held_values(&self, individual: Id, label: &Label, clashes: &mut Vec<Gate>) -> Result<Vec<Held>, Spoiled> {
        let program = self.abox.program;
        let mut values = Vec::new();
        for (triple, fact) in self.abox.describing(individual) {
            let Fact::Value(link, _, literal) = fact else { continue };
            let ranges =
                label.names.iter().flat_map(|&name| program.pushed(name, link).map(move |filler| (name, filler)));
            match program.value(literal) {
                Ok(value) => {
                    let rules_out = |filler: Name| {
                        filler == Name::NOTHING
                            || program.meaning(filler).range.as_ref().is_some_and(|range| !range.contains(&value))
                    };
                    let broken = ranges.filter(|&(_, filler)| rules_out(filler));
                    clashes.extend(broken.map(|(name, _)| Gate::new(smallvec![(individual, name)], smallvec![triple])));
                    values.push((triple, link, value));
                }
                Err(NoValue::IllFormed) => clashes.push(Gate::new(smallvec![], smallvec![triple])),
                Err(NoValue::UnknownDatatype) => {
                    let mut bounds = label.names.iter().flat_map(|&name| &program.meaning(name).at_most);
                    let is_counted = bounds.any(|bound| program.links.implies(link, bound.link));
                    if is_counted || ranges.count() > 0 || program.links.of(link).has_disjoints || program.has_denials {
                        return Err(Spoiled::ByEquality);
                    }
                }
            }
        }
        Ok(values)
    }

    fn has_identity_at_stake(&self, individual: Id, label: &Label) -> bool {
        let program = self.abox.program;
        let meanings = || label.names.iter().map(|&name| program.meaning(name));
        if meanings().any(|meaning| meaning.nominal.is_some_and(|own| own != individual))
            || program.keys.iter().any(|key| label.has(key.class))
        {
            return true;
        }
        let has_alias = self.has_aliases && self.abox.aliases(individual).any(|(_, alias)| alias != individual);
        let minds_aliases = || {
            program.has_denials
                || meanings().any(|meaning| !meaning.at_most.is_empty())
                || program.has_disjoint_links
                || program.has_loop_tests
        };
        let different = (Some(individual), Some(Id::DIFFERENT_FROM));
        let mut differences =
            self.abox.describing(individual).chain(self.abox.read(self.abox.matching(None, different.1, different.0)));
        let mut groups = FxHashSet::default();
        (has_alias && minds_aliases())
            || differences.any(|(_, fact)| match fact {
                Fact::Different(one, other) => has_alias || one == other,
                Fact::AllDifferent(group) => has_alias || !groups.insert(group),
                _ => false,
            })
    }

    fn has_excluded_edges(&self, individual: Id, label: &Label, values: &[Held]) -> bool {
        let program = self.abox.program;
        let links = &program.links;
        let meanings = || label.names.iter().map(|&name| program.meaning(name));
        let is_contested = |link: Link| links.of(link).has_disjoints || links.of(link).property.is_none();
        let has_witness_value =
            meanings().flat_map(|meaning| &meaning.at_least).any(|bound| links.of(bound.link).is_data);
        let is_denied = |(_, link, value): &Held| {
            has_witness_value || values.iter().any(|(_, other, same)| links.excludes(*link, *other) && value == same)
        };
        if values.iter().filter(|held| is_contested(held.1)).any(is_denied) {
            return true;
        }
        let mut between = FxHashMap::<Id, Vec<Link>>::default();
        program.has_disjoint_links
            && self.abox.edges(individual).filter(|edge| links.of(edge.1).has_disjoints).any(|(_, link, to)| {
                let parallel = between.entry(to).or_default();
                parallel.push(link);
                parallel.iter().any(|&other| links.excludes(link, other))
            })
    }

    fn check_bound(
        &self,
        individual: Id,
        label: &Label,
        owner: Name,
        bound: Count,
        values: &[Held],
        clashes: &mut Vec<Gate>,
    ) -> Result<(), Spoiled> {
        let program = self.abox.program;
        let names = label.names.iter().copied();
        let counted: Vec<&Held> = values.iter().filter(|held| program.links.implies(held.1, bound.link)).collect();
        let outside = if program.links.of(bound.link).is_data {
            counted.iter().map(|held| &held.2).collect::<FxHashSet<_>>().len()
        } else {
            let edges = self.abox.edges(individual).filter(|edge| program.links.implies(edge.1, bound.link));
            edges.map(|(.., to)| to).collect::<FxHashSet<_>>().len()
        };
        if !is_crowded(program, names.clone(), bound, outside) {
            return Ok(());
        }
        let is_functional = bound.number == 1 && bound.filler == Name::LITERAL;
        if !is_functional || is_crowded(program, names, bound, 1) || counted.len() > MAX_RIVAL_VALUES {
            return Err(Spoiled::ByEquality);
        }
        for (at, (one, _, value)) in counted.iter().enumerate() {
            let rivals = counted[..at].iter().filter(|held| held.2 != *value);
            clashes.extend(rivals.map(|other| Gate::new(smallvec![(individual, owner)], smallvec![*one, other.0])));
        }
        Ok(())
    }
}
