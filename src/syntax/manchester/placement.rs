//! Finds the entry, section or frame of a text that each new statement goes to.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::clauses::{AxiomText, FrameHead, Speller};
use super::keywords::{FRAMES, frame_keyword};
use super::outline::Frame;
use crate::syntax::axioms::NewStatement;

/// New entries, by the keyword of their section.
pub(super) type Entries = BTreeMap<&'static str, Vec<String>>;

/// Where each new statement goes.
pub(super) struct Placement<'a> {
    frames: &'a [Frame<'a>],
    positions: BTreeMap<&'a FrameHead, usize>,
    /// By block: the new entry, or the annotations of a new head.
    pub(super) instead: FxHashMap<usize, String>,
    /// By the position of the frame.
    pub(super) gains: FxHashMap<usize, Entries>,
    pub(super) new_frames: BTreeMap<FrameHead, Entries>,
    pub(super) alone: Vec<String>,
}

impl<'a> Placement<'a> {
    pub(super) fn new(frames: &'a [Frame<'a>]) -> Self {
        let heads = frames.iter().enumerate().rev();
        Self {
            frames,
            positions: heads.filter_map(|(position, frame)| Some((frame.head.as_ref()?, position))).collect(),
            instead: FxHashMap::default(),
            gains: FxHashMap::default(),
            new_frames: BTreeMap::new(),
            alone: Vec::new(),
        }
    }

    pub(super) fn place(&mut self, speller: &Speller<'_>, statement: &NewStatement) {
        let mut needed = Vec::new();
        speller.frames_needed(&statement.node, &mut needed);
        for head in needed {
            self.entries(Some(head));
        }
        let clause = speller.clause(&statement.node);
        if let Some(block) = statement.replaces
            && !self.instead.contains_key(&block)
            && let Some(text) = self.in_place_of(block, &clause)
        {
            self.instead.insert(block, text.to_owned());
            return;
        }
        match clause {
            AxiomText::Declaration(head, annotations) if annotations.is_empty() => _ = self.entries(Some(head)),
            AxiomText::Declaration(head, annotations) => self.alone.push(head_text(&head, &annotations)),
            AxiomText::Entry(head, keyword, entry) => self.entries(head).entry(keyword).or_default().push(entry),
            AxiomText::Alone(text) => self.alone.push(text),
        }
    }

    /// The new entries of a frame, which is made if need be, or of the header.
    fn entries(&mut self, head: Option<FrameHead>) -> &mut Entries {
        let Some(head) = head else { return self.gains.entry(0).or_default() };
        match self.positions.get(&head) {
            Some(&position) => self.gains.entry(position).or_default(),
            None => self.new_frames.entry(head).or_default(),
        }
    }

    /// The text for a block, if the clause belongs in the frame and the section that the block is in.
    fn in_place_of<'c>(&self, block: usize, clause: &'c AxiomText) -> Option<&'c str> {
        let frame = &self.frames[self.frames.partition_point(|frame| frame.first_block <= block) - 1];
        let section = frame.sections.iter().find(|section| section.blocks.contains(&block));
        let is_about = |head: &FrameHead, any_kind: bool| {
            let is_same = |own: &FrameHead| if head.name.is_some() { own.name == head.name } else { own == head };
            frame.head.as_ref().is_some_and(|own| is_same(own) && (any_kind || own.kind == head.kind))
        };
        match (clause, section) {
            (AxiomText::Declaration(head, annotations), None) => is_about(head, false).then_some(annotations),
            (AxiomText::Entry(head, keyword, entry), Some(section)) if section.keyword == *keyword => {
                let fits = head.as_ref().map_or(frame.head.is_none(), |head| is_about(head, *keyword == "Annotations"));
                fits.then_some(entry)
            }
            (AxiomText::Alone(text), Some(section)) => text.strip_prefix(section.keyword)?.strip_prefix(": "),
            _ => None,
        }
    }
}

pub(super) fn head_text(head: &FrameHead, annotations: &str) -> String {
    format!("{}: {annotations}{}", frame_keyword(FRAMES[head.kind]), head.subject)
}
