//! Narrowing a choice by asking about one assertion at a time.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::api::{Choice, Fact};
use crate::plan::Change;
use crate::store::Triple;

/// "Keep this assertion?", with the options that fit each answer. Neither list is empty.
#[derive(Debug)]
pub(crate) struct Question<'a> {
    pub(crate) fact: Fact<'a>,
    /// The assertion is one that the request inserts, so it cannot be protected.
    pub(crate) is_new: bool,
    pub(crate) if_kept: Vec<usize>,
    pub(crate) if_lost: Vec<usize>,
}

impl<'a> Choice<'a> {
    /// The question that comes closest to halving these options, unless nothing tells them apart.
    ///
    /// It knows only the listed options: if the choice is not complete, others may fit the answers too.
    pub(crate) fn question(&self, remaining: &[usize]) -> Option<Question<'a>> {
        let change = |number: usize| Some(&self.inner.options.get(number.checked_sub(1)?)?.change);
        let mut holders = FxHashMap::<(Triple, bool), Vec<usize>>::default();
        let mut in_order = Vec::new();
        for (number, Change { remove, add }) in remaining.iter().filter_map(|&it| Some((it, change(it)?))) {
            for key in remove.iter().map(|&it| (it, false)).chain(add.iter().map(|&it| (it, true))) {
                let options = holders.entry(key).or_default();
                if options.is_empty() {
                    in_order.push(key);
                }
                options.push(number);
            }
        }
        let disputed = in_order.into_iter().filter(|key| holders[key].len() < remaining.len());
        let (triple, is_new) = disputed.min_by_key(|key| (2 * holders[key].len()).abs_diff(remaining.len()))?;
        let holding: FxHashSet<_> = holders[&(triple, is_new)].iter().collect();
        let (if_kept, if_lost) = remaining.iter().partition(|number| holding.contains(number) == is_new);
        Some(Question { fact: self.names.fact(triple), is_new, if_kept, if_lost })
    }
}
