//! Finds the style for a new literal in the literals that are like it and near it.

use std::ops::Range;

use oxrdf::vocab::xsd;
use oxrdf::{LiteralRef, TermRef};
use rustc_hash::FxHashMap;

use super::literal::{LiteralStyle, can_be_bare};
use super::parse::outline;
use super::site::Site;
use crate::control::Control;
use crate::store::{Id, Triple, vocab};
use crate::syntax::editing::editor::Page;
use crate::syntax::reading::sink::Sink;

/// Literals that have the same choice of spellings.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Likeness {
    Bare,
    PlainString,
    /// Those that need a tag or a datatype.
    Suffixed,
}

impl Likeness {
    fn of(literal: LiteralRef<'_>) -> Self {
        if literal.datatype() == xsd::STRING {
            Self::PlainString
        } else if can_be_bare(literal) {
            Self::Bare
        } else {
            Self::Suffixed
        }
    }
}

/// The positions of the triples with each sort of literal, under one predicate and under any.
type LiteralPositions = FxHashMap<(Option<Id>, Likeness), Vec<u32>>;

pub(super) struct Neighbours<'a> {
    scratch: Sink<'a>,
    positions: Option<LiteralPositions>,
    outlines: FxHashMap<usize, Vec<Site>>,
}

impl<'a> Neighbours<'a> {
    pub(super) fn new(control: &'a Control) -> Self {
        Self { scratch: Sink::new(control), positions: None, outlines: FxHashMap::default() }
    }

    /// The style of each literal of some triples that go into or after a block, or else at the end.
    pub(super) fn styles(
        &mut self,
        page: &Page<'_>,
        block: Option<usize>,
        triples: &[Triple],
    ) -> FxHashMap<Id, LiteralStyle> {
        let place = block.map_or(page.content.triples.len(), |block| page.content.positions_of(block).end);
        let mut styles = FxHashMap::default();
        for triple in triples {
            if let TermRef::Literal(literal) = page.terms.get(triple.object) {
                styles.insert(triple.object, self.style(page, place, triple.predicate, literal));
            }
        }
        styles
    }

    fn style(&mut self, page: &Page<'_>, place: usize, predicate: Id, literal: LiteralRef<'_>) -> LiteralStyle {
        let likeness = Likeness::of(literal);
        let mut models = vec![(Some(predicate), likeness), (None, likeness)];
        match likeness {
            Likeness::Bare => {}
            Likeness::PlainString => models.push((None, Likeness::Suffixed)),
            Likeness::Suffixed => models.push((None, Likeness::PlainString)),
        }
        for model in models {
            let Some(span) = self.nearest(page, place, model) else { continue };
            let text = &page.lines.text[span];
            let mut style = LiteralStyle::of(text);
            style.spells_datatype &= model.1 == likeness;
            // Long quotes that their own literal needs, or that another property has, are no habit.
            let is_habit = model.0.is_some() && !text.contains(['\n', '\r']);
            // A line feed that stands for itself would be the odd one in a text with other line ends.
            style.long_quotes &= if literal.value().contains('\n') { page.lines.end == "\n" } else { is_habit };
            return style;
        }
        if page.document.format.is_line_based() { LiteralStyle::in_full(literal) } else { LiteralStyle::default() }
    }

    /// The last such literal before a place, or else the first after it.
    fn nearest(&mut self, page: &Page<'_>, place: usize, model: (Option<Id>, Likeness)) -> Option<Range<usize>> {
        let positions = self.positions.get_or_insert_with(|| literal_positions(page)).get(&model)?;
        let before = positions.partition_point(|&position| (position as usize) < place);
        let position = positions[before.saturating_sub(1)] as usize;
        let block = page.content.block_at(position);
        let sites = self.outlines.entry(block).or_insert_with(|| {
            let start = page.content.blocks[block].span.start;
            outline(page.lines.text, page.document.format, start, &mut self.scratch).unwrap_or_default()
        });
        Some(sites.get(position - page.content.positions_of(block).start)?.object.clone())
    }
}

fn literal_positions(page: &Page<'_>) -> LiteralPositions {
    let mut positions = LiteralPositions::default();
    for (position, triple) in page.content.triples.iter().enumerate() {
        // The members of a collection and the objects of triple terms have no site of their own.
        if !matches!(triple.predicate, vocab::FIRST | vocab::FORM_OBJECT)
            && page.terms.is_literal(triple.object)
            && let TermRef::Literal(literal) = page.terms.get(triple.object)
        {
            let likeness = Likeness::of(literal);
            for predicate in [Some(triple.predicate), None] {
                positions.entry((predicate, likeness)).or_default().push(position as u32);
            }
        }
    }
    positions
}
