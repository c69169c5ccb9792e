//! Takes lines and stanzas out of a text, and puts new ones where the usual order has them.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::{Additions, HEADER, NewEntry, StanzaKey};
use super::outline::{Stanza, StanzaKind, TagLine};
use super::spell::NewLine;
use super::tags;
use super::values::bare;
use crate::syntax::editing::splice::{Lines, Splice};
use crate::syntax::reading::content::Block;

pub(super) struct StanzaLayout<'a> {
    lines: Lines<'a>,
    stanzas: &'a [Stanza<'a>],
    blocks: &'a [Block],
    /// The starts of the lines that go.
    going: FxHashSet<usize>,
    /// The axioms that go from within `owl-axioms`.
    going_axioms: Vec<Range<usize>>,
    /// The stanzas that go, unless they keep or gain a line.
    pub(super) emptied: FxHashSet<usize>,
}

fn order(kind: StanzaKind, tag: &str, value: &str) -> (usize, String) {
    // The order of the lines of a definition is that of its operands.
    let value = if tags::is_definition(tag) { String::new() } else { value.trim_start().to_lowercase() };
    (tags::rank(kind, tag).unwrap_or(usize::MAX), value)
}

impl<'a> StanzaLayout<'a> {
    pub(super) fn new(text: &'a str, stanzas: &'a [Stanza<'a>], blocks: &'a [Block], going: &BTreeSet<usize>) -> Self {
        let spans = going.iter().map(|&block| &blocks[block].span).filter(|span| !span.is_empty());
        let mut spans: BTreeMap<_, _> = spans.map(|span| (span.start, span.clone())).collect();
        let mut going = FxHashSet::default();
        for stanza in stanzas {
            for line in stanza.lines.iter().filter(|line| spans.remove(&line.span.start).is_some()) {
                going.insert(line.span.start);
                if tags::is_definition(line.tag) {
                    going.extend(stanza.tagged(line.tag).map(|line| line.span.start));
                }
            }
        }
        let going_axioms = spans.into_values().collect();
        Self { lines: Lines::new(text, false), stanzas, blocks, going, going_axioms, emptied: FxHashSet::default() }
    }

    pub(super) fn stays(&self, line: &TagLine<'_>) -> bool {
        !self.going.contains(&line.span.start)
    }

    /// `embedded` has the functional syntax of each axiom for `owl-axioms`.
    pub(super) fn splices(&self, additions: &Additions<'_>, embedded: &[String]) -> Vec<Splice> {
        let mut splices = Vec::new();
        let mut known = BTreeMap::<StanzaKey, usize>::new();
        for (position, stanza) in self.stanzas.iter().enumerate() {
            let key = (stanza.kind, stanza.id.clone());
            let entries = additions.entries.get(&key);
            let is_bare = || stanza.lines.iter().all(|line| line.tag == "id" || !self.stays(line));
            if entries.is_none() && self.emptied.contains(&position) && is_bare() {
                splices.extend(stanza.sections.iter().map(|section| self.lines.cut(section.clone())));
            } else {
                self.amend(stanza, entries.map_or(&[], Vec::as_slice), &mut splices);
            }
            if key == HEADER {
                self.embed(embedded, &mut splices);
            }
            known.insert(key, stanza.sections[0].end);
        }
        for (key, entries) in additions.entries.iter().filter(|(key, _)| !known.contains_key(key)) {
            let mut texts = vec![String::new(), key.0.heading().to_owned(), format!("id: {}", key.1)];
            texts.extend(sorted(key.0, entries.iter().flat_map(|(lines, _)| lines)).into_iter().map(NewLine::text));
            let after = known.range(..key).next_back().map_or(0, |(_, &end)| end);
            splices.push(self.below(after, &texts));
        }
        splices
    }

    /// Inserts lines below the one that ends at an offset, or at the very start.
    fn below(&self, end: usize, texts: &[String]) -> Splice {
        let rest = &self.lines.text[end..];
        let next = if end == 0 { 0 } else { end + if rest.starts_with("\r\n") { 2 } else { rest.len().min(1) } };
        self.lines.on_new_line(next, texts.iter().flat_map(|text| [text, self.lines.end]).collect())
    }

    fn amend(&self, stanza: &Stanza<'_>, entries: &[NewEntry], splices: &mut Vec<Splice>) {
        let going = stanza.lines.iter().filter(|line| !self.stays(line));
        let mut going: FxHashMap<_, _> = going.map(|line| (line.span.start, line)).collect();
        let mut others = Vec::new();
        for (lines, replaces) in entries {
            let start = replaces.map(|block| self.blocks[block].span.start);
            let Some(old) = start.and_then(|start| going.get(&start)).filter(|old| old.tag == lines[0].tag).copied()
            else {
                others.extend(lines);
                continue;
            };
            going.remove(&old.span.start);
            let mut text = lines.iter().map(NewLine::text).collect::<Vec<_>>().join(self.lines.end);
            // The comment after an id is its label, and goes with it. One after a text is somebody's note.
            let is_text = matches!(old.tag, "name" | "def" | "comment" | "synonym" | "remark") || old.value.has_quotes;
            if is_text && let Some(comment) = old.value.comment {
                text.extend([" ", &self.lines.text[comment..old.span.end]]);
            }
            splices.push(Splice { range: old.span.clone(), text });
        }
        splices.extend(going.into_values().map(|line| self.lines.cut(line.span.clone())));
        if others.is_empty() {
            return;
        }
        let places: BTreeMap<_, _> =
            stanza.lines.iter().map(|line| (order(stanza.kind, line.tag, line.raw), line.span.end)).collect();
        for line in sorted(stanza.kind, others) {
            let before = places.range(..=order(stanza.kind, &line.tag, &line.value)).next_back();
            splices.push(self.below(before.map_or(0, |(_, &end)| end), &[line.text()]));
        }
    }

    fn embed(&self, axioms: &[String], splices: &mut Vec<Splice>) {
        let header = &self.stanzas[0];
        let mut new = bare(&axioms.iter().flat_map(|axiom| [axiom, "\n"]).collect::<String>());
        for line in header.tagged("owl-axioms") {
            let is_inside = |span: &&Range<usize>| line.span.contains(&span.start) && !span.is_empty();
            let going: Vec<_> = self.going_axioms.iter().filter(is_inside).collect();
            let all = self.blocks.iter().map(|block| &block.span).filter(is_inside).count();
            if new.is_empty() && all > 0 && going.len() == all {
                splices.push(self.lines.cut(line.span.clone()));
                continue;
            }
            for span in going {
                let line_feed = if self.lines.text[span.end..].starts_with("\\n") { 2 } else { 0 };
                splices.push(Splice::delete(span.start..span.end + line_feed));
            }
            if !new.is_empty()
                && let Some(close) = line.raw.rfind(')')
            {
                splices.push(Splice::insert(line.span.end - line.raw.len() + close, std::mem::take(&mut new)));
            }
        }
        if !new.is_empty() {
            splices.push(self.below(header.sections[0].end, &[format!("owl-axioms: Ontology(\\n{new})")]));
        }
    }
}

fn sorted<'l>(kind: StanzaKind, lines: impl IntoIterator<Item = &'l NewLine>) -> Vec<&'l NewLine> {
    let mut lines: Vec<_> = lines.into_iter().collect();
    lines.sort_by_cached_key(|line| order(kind, &line.tag, &line.value));
    lines
}
