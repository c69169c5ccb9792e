//! Data ranges to sets of values.
//!
//! A range that mentions an unknown datatype has no exact set. It and its complement each get a set that is
//! certainly large enough, which loses conclusions and never invents one.

use smallvec::smallvec;

use super::compiler::{Compiler, Converted};
use super::concept::Concept;
use crate::datatypes::{NoValue, ValueSet};
use crate::facts::Id;
use crate::model::DataRange;

const MAX_DEFINITION_DEPTH: usize = 64;

impl Compiler {
    pub(super) fn range(&mut self, range: &DataRange) -> Converted<Concept> {
        if *range == DataRange::Datatype(Id::LITERAL) {
            return Ok(Concept::TOP);
        }
        if let Some(&pair) = self.ranges.get(range) {
            return Ok(Concept::Range(pair));
        }
        let pair = self.values(range, 0)?.map(|values| {
            let name = self.fresh_name();
            self.meaning(name).range = Some(values);
            name
        });
        self.add_rule(pair[..].into(), smallvec![]);
        self.ranges.insert(range.clone(), pair);
        Ok(Concept::Range(pair))
    }

    pub(super) fn check_definition(&mut self, datatype: Id, range: &DataRange) -> Converted<()> {
        if self.definitions.get(&datatype) != Some(range) || self.built_in(datatype).is_some() {
            return Err("the datatype already has a definition".into());
        }
        self.values(range, 0).map(drop)
    }

    /// Whether two ranges are known to have the same values.
    pub(crate) fn same_values(&mut self, one: &DataRange, other: &DataRange) -> Converted<bool> {
        let ([one, not_one], [other, not_other]) = (self.values(one, 0)?, self.values(other, 0)?);
        Ok(one.intersection(&not_other).is_empty() && other.intersection(&not_one).is_empty())
    }

    fn built_in(&self, datatype: Id) -> Option<ValueSet> {
        ValueSet::datatype(self.program.lexicon.iri(datatype)?)
    }

    /// The values that may be in the range, and those that may be outside it.
    fn values(&mut self, range: &DataRange, depth: usize) -> Converted<[ValueSet; 2]> {
        let exactly = |values: ValueSet| [values.clone(), values.complement()];
        Ok(match range {
            DataRange::Not(inner) => {
                let [inside, outside] = self.values(inner, depth)?;
                [outside, inside]
            }
            DataRange::And(parts) => {
                parts.iter().try_fold(exactly(ValueSet::everything()), |[inside, outside], part| {
                    self.values(part, depth).map(|part| [inside.intersection(&part[0]), outside.union(&part[1])])
                })?
            }
            DataRange::Or(parts) => {
                parts.iter().try_fold(exactly(ValueSet::nothing()), |[inside, outside], part| {
                    self.values(part, depth).map(|part| [inside.union(&part[0]), outside.intersection(&part[1])])
                })?
            }
            DataRange::OneOf(literals) => {
                self.program.literals.extend(literals);
                let values: Vec<_> = literals.iter().map(|&literal| self.program.value(literal)).collect();
                if values.contains(&Err(NoValue::IllFormed)) {
                    return Err("it holds an ill-formed literal".into());
                }
                let unknown = literals.iter().zip(&values).find(|(_, value)| value.is_err());
                let unknown = unknown.map(|(&literal, _)| self.unknown(literal));
                let [inside, outside] = exactly(ValueSet::one_of(values.into_iter().flatten()));
                [unknown.unwrap_or(inside), outside]
            }
            DataRange::Datatype(datatype) => {
                match (self.built_in(*datatype), self.definitions.get(datatype).cloned()) {
                    (Some(values), _) => exactly(values),
                    (None, Some(_)) if depth == MAX_DEFINITION_DEPTH => {
                        return Err("a datatype is defined through itself".into());
                    }
                    (None, Some(definition)) => self.values(&definition, depth + 1)?,
                    (None, None) => [self.unknown(*datatype), ValueSet::everything()],
                }
            }
            DataRange::Restriction(datatype, _) if self.built_in(*datatype).is_none() => {
                [self.unknown(*datatype), ValueSet::everything()]
            }
            DataRange::Restriction(datatype, facets) => {
                self.program.literals.extend(facets.iter().map(|&(_, bound)| bound));
                let lexicon = &self.program.lexicon;
                let facets = facets.iter().map(|&(facet, value)| lexicon.iri(facet).zip(lexicon.literal(value)));
                let facets: Vec<_> = facets.collect::<Option<_>>().ok_or("a facet needs an IRI and a literal")?;
                let restricted = ValueSet::restriction(lexicon.iri(*datatype).unwrap_or_default(), &facets);
                exactly(restricted.map_err(|fault| fault.0)?)
            }
        })
    }

    fn unknown(&mut self, datatype_or_literal: Id) -> ValueSet {
        if !self.omissions.unknown_datatypes.contains(&datatype_or_literal) {
            self.omissions.unknown_datatypes.push(datatype_or_literal);
        }
        ValueSet::everything()
    }
}
