//! Changes Manchester syntax in place, down to one entry of a section.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::clauses::{FrameHead, Speller, usable};
use super::keywords::FRAMES;
use super::outline::{self, Frame, Section};
use super::parse::spots;
use super::placement::{Entries, Placement, head_text};
use super::portability::portability_notice;
use crate::control::Control;
use crate::error::Result;
use crate::store::{Id, Triple, vocab};
use crate::syntax::axioms::{Kinds, Restatement, Sort};
use crate::syntax::editing::editor::Page;
use crate::syntax::editing::splice::Splice;
use crate::syntax::reading::scan::Scanner;
use crate::syntax::reading::sink::Sink;
use crate::syntax::writing::names::Names;

/// Adds the splices, and the declarations that frames imply, to the change. Gives notices for the user.
pub(crate) fn edit(
    page: &Page<'_>,
    kinds: &Kinds<'_>,
    change: &mut Restatement,
    control: &Control,
) -> Result<Vec<String>> {
    let text = page.lines.text;
    let spots =
        spots(text, &page.base, &mut Sink::new(control)).map_err(|fault| fault.located(page.document.name, text))?;
    let frames = outline::frames(text, &page.content.blocks, spots);
    let mut framed = FxHashMap::default();
    for head in frames.iter().filter_map(|frame| frame.head.as_ref()) {
        if let Some(name) = head.name {
            framed.entry(name).or_insert_with(|| head.clone());
        }
    }
    let prefixes = usable(page.names().prefixes);
    let speller = Speller { names: Names { prefixes: &prefixes, ..page.names() }, kinds, framed };
    let mut placement = Placement::new(&frames);
    for statement in &change.statements {
        placement.place(&speller, statement);
    }

    let mut notices = Vec::from_iter(portability_notice(speller.names, change.statements.iter().map(|it| &it.node)));
    let is_going = |frame: &&Frame<'_>| change.going.contains(&frame.first_block);
    let staying: FxHashSet<Id> =
        frames.iter().filter(|frame| !is_going(frame)).filter_map(|frame| frame.head.as_ref()?.name).collect();
    let mut editor = FrameEditor { page, going: &change.going, placement, splices: Vec::new() };
    for (position, frame) in frames.iter().enumerate() {
        let is_about_expression = frame.head.as_ref().is_some_and(|head| head.name.is_none());
        if is_about_expression && !frame.sections.is_empty() && !editor.is_needed(position, frame) {
            editor.splices.push(page.lines.cut(frame.span.clone()));
            continue;
        }
        if let Some(head) = &frame.head
            && is_going(&frame)
        {
            let declaration = declaration(kinds, head);
            let is_declared = declaration.is_some_and(|it| kinds.graph.contains(it));
            if !is_declared && !editor.is_needed(position, frame) && !is_used(kinds, head, &staying) {
                editor.splices.push(page.lines.cut(frame.span.clone()));
                continue;
            }
            if !is_declared {
                notices.push(format!("{} is still in use, so it keeps its frame, which declares it", head.subject));
            }
            change.intended.extend(declaration);
            editor.rewrite_head(frame.first_block, head);
        }
        editor.amend(position, frame);
    }
    change.intended.extend(editor.placement.new_frames.keys().filter_map(|head| declaration(kinds, head)));
    editor.append(&frames);
    change.splices.extend(editor.splices);
    Ok(notices)
}

fn declaration(kinds: &Kinds<'_>, head: &FrameHead) -> Option<Triple> {
    let name = head.name.filter(|&name| !kinds.terms.is_blank(name))?;
    Some(Triple::new(name, vocab::TYPE, FRAMES[head.kind].declared_by()?))
}

/// Whether other axioms need the frame. A name that has other frames may be in use as their kind only.
fn is_used(kinds: &Kinds<'_>, head: &FrameHead, staying: &FxHashSet<Id>) -> bool {
    let Some(name) = head.name else { return false };
    if staying.contains(&name) {
        return matches!(FRAMES[head.kind], sort @ (Sort::Class | Sort::Object | Sort::Data) if kinds.is(name, sort));
    }
    let patterns = [[Some(name), None, None], [None, Some(name), None], [None, None, Some(name)]];
    patterns
        .into_iter()
        .any(|[subject, predicate, object]| kinds.graph.matching(subject, predicate, object).next().is_some())
}

/// Whether commas part the axioms of a section, rather than the operands of its one axiom.
fn is_list(keyword: &str) -> bool {
    !matches!(keyword, "Import" | "HasKey" | "DisjointUnionOf" | "SubPropertyChain")
}

struct FrameEditor<'a> {
    page: &'a Page<'a>,
    going: &'a BTreeSet<usize>,
    placement: Placement<'a>,
    /// Insertions at one offset keep this order: entries, sections, frames.
    splices: Vec<Splice>,
}

impl FrameEditor<'_> {
    fn span(&self, block: usize) -> Range<usize> {
        self.page.content.blocks[block].span.clone()
    }

    fn stays(&self, block: usize) -> bool {
        !self.going.contains(&block) || self.placement.instead.contains_key(&block)
    }

    fn is_needed(&self, position: usize, frame: &Frame<'_>) -> bool {
        let mut entries = frame.sections.iter().flat_map(|section| section.blocks.clone());
        self.placement.gains.contains_key(&position) || entries.any(|block| self.stays(block))
    }

    fn rewrite_head(&mut self, block: usize, head: &FrameHead) {
        let annotations = self.placement.instead.get(&block).map_or("", String::as_str);
        self.splices.push(Splice { range: self.span(block), text: head_text(head, annotations) });
    }

    fn amend(&mut self, position: usize, frame: &Frame<'_>) {
        let mut gains = self.placement.gains.remove(&position).unwrap_or_default();
        for section in frame.sections.iter().rev() {
            let added = if is_list(section.keyword) { gains.remove(section.keyword) } else { None };
            self.amend_section(section, added.unwrap_or_default());
        }
        let lines = self.page.lines;
        let last = frame.sections.last();
        let usual = if position == 0 { "" } else { "    " };
        let indent = last.and_then(|last| lines.indent(last.span.start)).unwrap_or(usual);
        let head = self.span(frame.first_block);
        if let Some(imports) = gains.remove_entry("Import") {
            let before = frame.sections.iter().rfind(|section| section.keyword == "Import");
            let texts = self.sections(Entries::from([imports]), indent);
            self.splices.push(lines.after(before.map_or(&head, |it| &it.span), indent, &texts));
        }
        if !gains.is_empty() {
            let texts = self.sections(gains, indent);
            self.splices.push(lines.after(last.map_or(&head, |it| &it.span), indent, &texts));
        }
    }

    fn amend_section(&mut self, section: &Section<'_>, mut added: Vec<String>) {
        // A section that gains entries is not cut, so that they can take the place of those that it loses.
        if !section.blocks.clone().any(|block| self.stays(block)) {
            if added.is_empty() {
                return self.splices.push(self.page.lines.cut(section.span.clone()));
            }
            self.placement.instead.insert(section.blocks.start, added.remove(0));
        }
        let last = section.blocks.clone().rfind(|&block| self.stays(block)).unwrap_or(section.blocks.start);
        for block in self.going.range(section.blocks.clone()).copied() {
            let range = self.span(block);
            if let Some(text) = self.placement.instead.get(&block) {
                self.splices.push(Splice { range, text: text.clone() });
                continue;
            }
            let gap = if block < last {
                range.end..self.span(block + 1).start
            } else {
                self.span(block - 1).end..range.start
            };
            self.splices.push(Splice::delete(range));
            self.delete_comma(gap);
        }
        if !added.is_empty() {
            let lines = self.page.lines;
            let span = self.span(last);
            let gap = lines.indent(span.start).map_or(", ".into(), |indent| [",", lines.end, indent].concat());
            self.splices.push(Splice::insert(span.end, added.iter().flat_map(|entry| [&*gap, entry]).collect()));
        }
    }

    /// Deletes what parts two entries, but for its comments.
    fn delete_comma(&mut self, gap: Range<usize>) {
        let text = self.page.lines.text;
        let comma = Scanner::new(text, gap.start).start();
        self.splices.push(Splice::delete(if text[gap.clone()].contains('#') { comma..comma + 1 } else { gap }));
    }

    fn sections(&self, entries: Entries, indent: &str) -> Vec<String> {
        let gap = [",", self.page.lines.end, indent, "    "].concat();
        let mut texts = Vec::new();
        for (keyword, entries) in entries {
            if is_list(keyword) {
                texts.push(format!("{keyword}: {}", entries.join(&gap)));
            } else {
                texts.extend(entries.iter().map(|entry| format!("{keyword}: {entry}")));
            }
        }
        texts
    }

    /// Puts each new frame with the last of its kind, and other axioms after the header or after those at the end.
    ///
    /// The OWL API takes `DisjointClasses:` and `DifferentIndividuals:` for sections of a frame that they follow, and
    /// counts its subject in. So nothing is put where a frame would come right before an axiom outside frames.
    fn append(&mut self, frames: &[Frame<'_>]) {
        let lines = self.page.lines;
        let end = frames.len() - 1;
        let heads = frames.iter().enumerate();
        let last_of_kind: FxHashMap<usize, usize> =
            heads.filter_map(|(position, frame)| Some((frame.head.as_ref()?.kind, position))).collect();
        let mut after = BTreeMap::<usize, Vec<String>>::new();
        after.insert(if frames[end].head.is_none() { end } else { 0 }, std::mem::take(&mut self.placement.alone));
        for (head, entries) in std::mem::take(&mut self.placement.new_frames) {
            let mut text = head_text(&head, "");
            for section in self.sections(entries, "    ") {
                text.extend([lines.end, "    ", &section]);
            }
            let last = last_of_kind.get(&head.kind).copied().unwrap_or(end);
            let precedes_axiom = frames.get(last + 1).is_some_and(|next| next.head.is_none());
            after.entry(last - usize::from(precedes_axiom)).or_default().push(text);
        }
        for (position, texts) in after.into_iter().filter(|(_, texts)| !texts.is_empty()) {
            self.splices.push(lines.after(&frames[position].span, "", &texts));
        }
    }
}
