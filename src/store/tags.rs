//! How language tags were typed. A term's identity has its tag in lower case.

use std::sync::{PoisonError, RwLock};

use rustc_hash::FxHashMap;

use owlrev_reasoner::Id;

/// A tag without the base direction that RDF 1.2 lets it end in.
pub(crate) fn without_direction(tag: &str) -> &str {
    tag.strip_suffix("--ltr").or_else(|| tag.strip_suffix("--rtl")).unwrap_or(tag)
}

#[derive(Debug, Default)]
pub(super) struct TypedTags {
    /// Each distinct spelling. They never move, so they can be lent out without the lock.
    spellings: boxcar::Vec<Box<str>>,
    positions: RwLock<Positions>,
}

#[derive(Debug, Default)]
struct Positions {
    of_spelling: FxHashMap<Box<str>, u32>,
    of_literal: FxHashMap<Id, u32>,
}

impl TypedTags {
    pub(super) fn get(&self, literal: Id) -> Option<&str> {
        if self.spellings.is_empty() {
            return None;
        }
        let position = *self.positions.read().unwrap_or_else(PoisonError::into_inner).of_literal.get(&literal)?;
        Some(&self.spellings[position as usize])
    }

    pub(super) fn set(&self, literal: Id, tag: &str) {
        let mut positions = self.positions.write().unwrap_or_else(PoisonError::into_inner);
        let position = match positions.of_spelling.get(tag) {
            Some(&position) => position,
            None => {
                let position = self.spellings.push(tag.into()) as u32;
                positions.of_spelling.insert(tag.into(), position);
                position
            }
        };
        positions.of_literal.insert(literal, position);
    }
}
