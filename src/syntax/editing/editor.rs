//! What each syntax has to provide so that a text can be changed where it needs to be, and nowhere else.

use super::splice::{Lines, Splice};
use crate::error::Result;
use crate::store::{Id, Prefixes, Terms, Triple};
use crate::syntax::format::Format;
use crate::syntax::iri::Base;
use crate::syntax::reading::content::{Content, Directive};
use crate::syntax::writing::names::{Labels, Names};

/// Only so many of the latest directives are searched for prefixes, so that each place costs the same.
const RECENT_DIRECTIVES: usize = 500;

/// A change made within a block.
#[derive(Default)]
pub(crate) struct Amendment {
    pub(crate) splices: Vec<Splice>,
    /// Triples that could not go, or stay, inside, and are to be stated after it.
    pub(crate) displaced: Vec<Triple>,
}

pub(crate) trait Editor {
    /// Gives new objects to the triples at these positions of a block, each where that can be done by itself.
    fn replace(&mut self, block: usize, values: &[(usize, Id)]) -> Vec<Option<Splice>>;

    /// Takes triples out of a block and puts others in, unless the block has to be written afresh.
    fn amend(&mut self, block: usize, removed: &[bool], added: &[Triple]) -> Option<Amendment>;

    /// States triples after a block, or at the end, unless the syntax cannot hold them.
    fn add(&mut self, after: Option<usize>, triples: Vec<Triple>) -> Result<Option<Vec<Splice>>>;

    /// States triples that follow no block in particular.
    fn add_to_graph(&mut self, graph: Option<Id>, triples: Vec<Triple>) -> Result<Option<Vec<Splice>>> {
        if graph.is_some() { Ok(None) } else { self.add(None, triples) }
    }

    /// Learns that a block goes as a whole, before anything is added.
    fn note_cut(&mut self, _block: usize) {}

    /// Has the last word on all splices.
    fn tidy(&self, _splices: &mut Vec<Splice>) {}
}

/// A text as it was loaded, and what it was found to say.
#[derive(Clone, Copy)]
pub(crate) struct Original<'a> {
    pub(crate) name: &'a str,
    pub(crate) text: &'a str,
    pub(crate) location: &'a str,
    pub(crate) format: Format,
    pub(crate) content: &'a Content,
    /// Whether its encoding may lack characters, which XML then spells by number.
    pub(crate) needs_ascii: bool,
}

/// A document, with the prefixes and the base at one place in it.
pub(crate) struct Page<'a> {
    pub(crate) terms: &'a Terms,
    pub(crate) document: Original<'a>,
    pub(crate) content: &'a Content,
    pub(crate) lines: Lines<'a>,
    labels: Labels<'a>,
    /// How many directives come before the place.
    directives: Option<usize>,
    prefixes: Prefixes,
    pub(crate) base: Base,
}

impl<'a> Page<'a> {
    pub(crate) fn new(terms: &'a Terms, document: Original<'a>) -> Self {
        let content = document.content;
        let lines = Lines::new(document.text, !document.format.is_xml());
        let labels = Labels::new(&content.labels);
        let base = Base::at_location(document.location);
        let mut page =
            Self { terms, document, content, lines, labels, directives: None, prefixes: Prefixes::default(), base };
        page.go_to(usize::MAX);
        page
    }

    pub(crate) fn go_to(&mut self, offset: usize) {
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
        self.base = base.cloned().unwrap_or_else(|| Base::at_location(self.document.location));
    }

    pub(crate) fn names(&self) -> Names<'_> {
        let base = self.content.uses_location.then_some(&self.base);
        Names { terms: self.terms, prefixes: &self.prefixes, labels: &self.labels, base }
    }

    pub(crate) fn is_labelled(&self, id: Id) -> bool {
        self.content.labels.contains_key(&id)
    }

    /// The block to write after: the one given, or else the last one unless a directive follows it.
    pub(crate) fn anchor(&self, after: Option<usize>) -> Option<usize> {
        let last = self.content.blocks.len().checked_sub(1)?;
        let is_final = self.content.directives.last().is_none_or(|&(at, _)| at < self.content.blocks[last].span.end);
        after.or(is_final.then_some(last))
    }

    pub(crate) fn indent(&self, block: Option<usize>) -> &'a str {
        let block = block.and_then(|block| self.content.blocks.get(block));
        block.and_then(|block| self.lines.indent(block.span.start)).unwrap_or_default()
    }

    /// One step of indentation, as the first block of several lines has it.
    pub(crate) fn step(&self) -> &'a str {
        let step = |block: usize| {
            let (_, second) = self.lines.text[self.content.blocks[block].span.clone()].split_once('\n')?;
            let inner = &second[..second.len() - second.trim_start_matches([' ', '\t']).len()];
            inner.strip_prefix(self.indent(Some(block))).filter(|step| (1..=8).contains(&step.len()))
        };
        (1..self.content.blocks.len()).take(200).find_map(step).unwrap_or("    ")
    }

    /// Puts new blocks after one, or at the end.
    pub(crate) fn place(&self, anchor: Option<usize>, indent: &str, texts: &[String]) -> Splice {
        match anchor {
            Some(block) => self.lines.after(&self.content.blocks[block].span, indent, texts),
            None => {
                let lines = texts.iter().flat_map(|text| [indent, text, self.lines.end]).collect();
                self.lines.on_new_line(self.content.end.unwrap_or(self.lines.text.len()), lines)
            }
        }
    }
}
