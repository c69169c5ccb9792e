//! Turns a change of triples into a change of an RDF text, and proves it by parsing the result.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::parse::NamedText;
use super::values::ReplacedValues;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::store::{Edit, Id, Quad, Terms, Triple};
use crate::syntax::digest::Digest;
use crate::syntax::editing::editor::{Amendment, Editor, Original, Page};
use crate::syntax::editing::replacements::replacements;
use crate::syntax::editing::splice::{self, Lines, Splice};
use crate::syntax::format::Format;
use crate::syntax::rdfxml::RdfXmlEditor;
use crate::syntax::turtle::TurtleEditor;
use crate::syntax::writing::layout;

/// Texts up to this size are always parsed again in full.
const SMALL: usize = 1 << 20;

/// What happens to one block.
#[derive(Default)]
struct Change {
    /// For each of its triples.
    removed: Vec<bool>,
    added: Vec<Triple>,
    /// Whether it goes, and its other triples are stated together with the new ones that refer into it.
    is_dissolved: bool,
}

pub(crate) struct Patcher<'a> {
    terms: &'a Terms,
    document: Original<'a>,
    control: &'a Control,
    removed: &'a [Quad],
    /// For each triple of the document, in order.
    is_removed: Vec<bool>,
    added: Vec<Quad>,
    changes: BTreeMap<usize, Change>,
    splices: Vec<Splice>,
    replacements: FxHashMap<Quad, Id>,
    replaced: ReplacedValues,
}

impl<'a> Patcher<'a> {
    pub(crate) fn new(terms: &'a Terms, document: Original<'a>, edit: &'a Edit, control: &'a Control) -> Self {
        let mut graphs = BTreeMap::<_, Vec<_>>::new();
        for quad in &edit.add {
            graphs.entry(quad.graph).or_default().push(quad.triple);
        }
        let mut added = Vec::new();
        for (graph, mut triples) in graphs {
            layout::sort(terms, &mut triples);
            added.extend(triples.into_iter().map(|triple| Quad { triple, graph }));
        }
        Self {
            terms,
            document,
            control,
            removed: &edit.remove,
            is_removed: document.content.positions_among(&edit.remove),
            added,
            changes: BTreeMap::new(),
            splices: Vec::new(),
            replacements: replacements(terms, edit),
            replaced: ReplacedValues::default(),
        }
    }

    /// The verified splices, in order, or nothing if the text has to be written afresh.
    pub(crate) fn splices(mut self) -> Result<Option<Vec<Splice>>> {
        let page = Page::new(self.terms, self.document);
        let control = self.control;
        let is_done = match self.document.format {
            _ if self.document.content.end.is_none() => false,
            Format::Turtle | Format::TriG | Format::NTriples | Format::NQuads => {
                self.edit(TurtleEditor::new(page, &self.added, control))?
            }
            Format::RdfXml => RdfXmlEditor::new(page, control).map_or(Ok(false), |editor| self.edit(editor))?,
            _ => false,
        };
        if self.document.needs_ascii {
            for splice in &mut self.splices {
                splice.text = crate::syntax::xml::in_ascii(&splice.text);
            }
        }
        Ok((is_done && splice::arrange(&mut self.splices) && self.is_verified()?).then_some(self.splices))
    }

    fn has_blank(&self, triple: &Triple) -> bool {
        self.terms.is_blank(triple.subject) || self.terms.is_blank(triple.object)
    }

    /// For each triple of a block, whether it has to be taken out.
    fn losses(&self, block: usize) -> impl Iterator<Item = bool> {
        let marks = self.is_removed[self.document.content.positions_of(block)].iter().enumerate();
        marks.map(move |(position, &is_removed)| is_removed && !self.replaced.is_at(block, position))
    }

    fn change(&mut self, block: usize) -> &mut Change {
        let removed = if self.changes.contains_key(&block) { Vec::new() } else { self.losses(block).collect() };
        self.changes.entry(block).or_insert(Change { removed, ..Change::default() })
    }

    /// Finds the blocks that change, and gives the added quads that belong in none.
    fn assign(&mut self) -> Vec<Quad> {
        let content = self.document.content;
        let placed = self.replaced.placed();
        let (mut loose, plain): (Vec<Quad>, Vec<Quad>) =
            self.added.iter().filter(|quad| !placed.contains(quad)).partition(|quad| self.has_blank(&quad.triple));
        let is_anonymous = |id: &Id| self.terms.is_blank(*id) && !content.labels.contains_key(id);
        let anonymous: FxHashSet<_> =
            loose.iter().flat_map(|quad| [quad.triple.subject, quad.triple.object]).filter(is_anonymous).collect();
        // A subject's home is a block that changes anyway, or else its longest.
        let mut homes: FxHashMap<_, Option<(bool, usize, usize)>> =
            plain.iter().map(|quad| ((quad.graph, quad.triple.subject), None)).collect();
        for (position, block) in content.blocks.iter().enumerate() {
            let triples = content.triples_of(position);
            let loses = self.losses(position).any(|is_lost| is_lost);
            let is_entered =
                |triple: &Triple| anonymous.contains(&triple.subject) || anonymous.contains(&triple.object);
            let is_dissolved = !anonymous.is_empty() && triples.iter().any(is_entered);
            if loses || is_dissolved {
                self.change(position).is_dissolved = is_dissolved;
            }
            if !is_dissolved && let Some(home) = homes.get_mut(&(content.graph_of(position), block.subject)) {
                *home = (*home).max(Some((loses, triples.len(), position)));
            }
        }
        for quad in plain {
            match homes[&(quad.graph, quad.triple.subject)] {
                Some((_, _, block)) => self.change(block).added.push(quad.triple),
                None => loose.push(quad),
            }
        }
        loose
    }

    fn edit(&mut self, mut editor: impl Editor) -> Result<bool> {
        let content = self.document.content;
        self.replaced = ReplacedValues::new(content, &self.replacements, &mut editor);
        let mut loose = BTreeMap::<_, Vec<_>>::new();
        for quad in self.assign() {
            loose.entry(quad.graph).or_default().push(quad.triple);
        }
        let lines = Lines::new(self.document.text, false);
        let mut additions = Vec::new();
        for (&block, change) in &self.changes {
            self.control.check()?;
            let kept = content
                .triples_of(block)
                .iter()
                .zip(&change.removed)
                .filter(|(_, removed)| !**removed)
                .map(|(triple, _)| triple);
            let stays = !change.is_dissolved && (change.removed.contains(&false) || !change.added.is_empty());
            let amended = stays.then(|| editor.amend(block, &change.removed, &change.added)).flatten();
            if amended.is_none() {
                editor.note_cut(block);
            }
            let Amendment { splices, displaced } = amended.unwrap_or_else(|| Amendment {
                splices: vec![lines.cut(content.blocks[block].span.clone())],
                displaced: kept.chain(&change.added).copied().collect(),
            });
            self.splices.extend(splices);
            let graph = content.graph_of(block);
            let displaced: Vec<_> =
                displaced.into_iter().map(|triple| self.replaced.current(Quad { triple, graph })).collect();
            if change.is_dissolved {
                loose.entry(graph).or_default().extend(displaced);
            } else {
                additions.push((Some(block), graph, displaced));
            }
        }
        additions.extend(loose.into_iter().map(|(graph, triples)| (None, graph, triples)));
        for (after, graph, triples) in additions.into_iter().filter(|(.., triples)| !triples.is_empty()) {
            let addition =
                if after.is_some() { editor.add(after, triples)? } else { editor.add_to_graph(graph, triples)? };
            let Some(addition) = addition else { return Ok(false) };
            self.splices.extend(addition);
        }
        std::mem::take(&mut self.replaced).add_to(&mut self.splices);
        editor.tidy(&mut self.splices);
        Ok(true)
    }

    /// Parses the new text and compares it with what was meant.
    ///
    /// In a large text, runs of blocks that no splice comes near are left out of both sides: their bytes are the
    /// same, and with every directive and brace kept, so is their meaning.
    fn is_verified(&self) -> Result<bool> {
        let Original { content, text, .. } = self.document;
        let is_full =
            text.len() <= SMALL
                || self.removed.iter().chain(&self.added).any(|quad| {
                    self.has_blank(&quad.triple) || quad.graph.is_some_and(|name| self.terms.is_blank(name))
                });
        let mut is_checked = vec![is_full; content.blocks.len()];
        let before = |offset| content.blocks.partition_point(|block| block.span.start < offset).saturating_sub(1);
        let directives = content.directives.iter().map(|&(offset, _)| before(offset + 1));
        let braces =
            content.braced.iter().map(|span| content.blocks_in(span)).flat_map(|blocks| [blocks.start, blocks.end]);
        let changed = self.splices.iter().map(|splice| before(splice.range.start)).chain(self.changes.keys().copied());
        for block in changed.chain(directives).chain(braces).chain([0]).filter(|&block| block < content.blocks.len()) {
            is_checked[block] = true;
        }
        let mut splices = self.splices.clone();
        let mut intended = self.added.clone();
        let mut first = 0;
        for run in is_checked.chunk_by(bool::eq) {
            let blocks = first..first + run.len();
            first = blocks.end;
            if run[0] {
                let quads = blocks.flat_map(|block| content.quads_of(block).zip(content.positions_of(block)));
                intended.extend(quads.filter(|&(_, position)| !self.is_removed[position]).map(|(quad, _)| quad));
            } else {
                splices.push(Splice::delete(
                    content.blocks[blocks.start].span.start..content.blocks[blocks.end - 1].span.end,
                ));
            }
        }
        if !splice::arrange(&mut splices) {
            return Ok(false);
        }
        let new: String = splice::apply(text, &splices).collect();
        let found = || {
            let Original { name, location, format, .. } = self.document;
            let parsed = NamedText { name, text: &new, location }.parse(Some(format), self.control)?;
            Ok(Digest::of(&parsed.terms, parsed.content.quads()))
        };
        match found() {
            Ok(found) => Ok(found == Digest::of(self.terms, intended.into_iter())),
            Err(Error::Syntax { .. }) => Ok(false),
            Err(error) => Err(error),
        }
    }
}
