//! What each syntax has to provide so that a text can be changed where it needs to be, and nowhere else.

use super::documents::Document;
use super::iri::Base;
use super::names::{Labels, Names};
use super::sink::{Content, Directive};
use super::splice::{Lines, Splice};
use crate::error::Result;
use crate::store::{Id, Prefixes, Terms, Triple};

/// Only so many of the latest directives are searched for prefixes, so that each place costs the same.
const RECENT_DIRECTIVES: usize = 500;

/// A change made within a block.
#[derive(Default)]
pub(super) struct Amendment {
    pub(super) splices: Vec<Splice>,
    /// Triples that could not go, or stay, inside, and are to be stated after it.
    pub(super) displaced: Vec<Triple>,
}

/// New blocks.
#[derive(Default)]
pub(super) struct Addition {
    pub(super) splices: Vec<Splice>,
    /// The triples that they stand for, if the syntax has its own way to spell structures.
    pub(super) restated: Option<Vec<Triple>>,
}

pub(super) trait Editor {
    /// Whether a block can take further triples about its subject.
    const NESTS: bool;

    /// Takes triples out of a block and puts others in, unless the block has to be written afresh.
    fn amend(&mut self, block: usize, removed: &[bool], added: &[Triple]) -> Option<Amendment>;

    /// States triples after a block, or at the end, unless the syntax cannot hold them.
    fn add(&mut self, after: Option<usize>, triples: Vec<Triple>) -> Result<Option<Addition>>;
}

/// A document, with the prefixes and the base at one place in it.
pub(super) struct Page<'a> {
    pub(super) terms: &'a Terms,
    pub(super) document: &'a Document,
    pub(super) content: &'a Content,
    pub(super) lines: Lines<'a>,
    labels: Labels<'a>,
    /// How many directives come before the place.
    directives: Option<usize>,
    prefixes: Prefixes,
    pub(super) base: Base,
}

impl<'a> Page<'a> {
    pub(super) fn new(terms: &'a Terms, document: &'a Document) -> Self {
        let (content, lines) = (&document.content, Lines::new(&document.text, !document.format.is_xml()));
        let (labels, base) = (Labels::new(&content.labels), Base::at_location(&document.location));
        let mut page =
            Self { terms, document, content, lines, labels, directives: None, prefixes: Prefixes::default(), base };
        page.go_to(usize::MAX);
        page
    }

    pub(super) fn go_to(&mut self, offset: usize) {
        let count = self.content.directives.partition_point(|&(at, _)| at <= offset);
        if self.directives.replace(count) == Some(count) {
            return;
        }
        let mut base = None;
        self.prefixes = Prefixes::default();
        for (_, directive) in self.content.directives[..count].iter().rev().take(RECENT_DIRECTIVES) {
            match directive {
                Directive::Prefix(name, namespace) => self.prefixes.declare(name, namespace),
                Directive::Base(declared) => base = base.or(Some(declared)),
            }
        }
        self.base = base.cloned().unwrap_or_else(|| Base::at_location(&self.document.location));
    }

    pub(super) fn names(&self) -> Names<'_> {
        let base = self.content.uses_location.then_some(&self.base);
        Names { terms: self.terms, prefixes: &self.prefixes, labels: &self.labels, base }
    }

    pub(super) fn is_labelled(&self, id: Id) -> bool {
        self.content.labels.contains_key(&id)
    }

    /// The block to write after: the one given, or else the last one unless a directive follows it.
    pub(super) fn anchor(&self, after: Option<usize>) -> Option<usize> {
        let last = self.content.blocks.len().checked_sub(1)?;
        let is_final = self.content.directives.last().is_none_or(|&(at, _)| at < self.content.blocks[last].span.end);
        after.or(is_final.then_some(last))
    }

    pub(super) fn indent(&self, block: Option<usize>) -> &'a str {
        let block = block.and_then(|block| self.content.blocks.get(block));
        block.and_then(|block| self.lines.indent(block.span.start)).unwrap_or_default()
    }

    /// One step of indentation, as the first block of several lines has it.
    pub(super) fn step(&self) -> &'a str {
        let step = |block: usize| {
            let (_, second) = self.lines.text[self.content.blocks[block].span.clone()].split_once('\n')?;
            let inner = &second[..second.len() - second.trim_start_matches([' ', '\t']).len()];
            inner.strip_prefix(self.indent(Some(block))).filter(|step| (1..=8).contains(&step.len()))
        };
        (1..self.content.blocks.len()).take(200).find_map(step).unwrap_or("    ")
    }

    /// Puts new blocks after one, or at the end.
    pub(super) fn place(&self, anchor: Option<usize>, indent: &str, texts: &[String]) -> Splice {
        match anchor {
            Some(block) => self.lines.after(&self.content.blocks[block].span, indent, texts),
            None => {
                let lines = texts.iter().flat_map(|text| [indent, text, self.lines.end]).collect();
                self.lines.on_new_line(self.content.end.unwrap_or(self.lines.text.len()), lines)
            }
        }
    }
}
