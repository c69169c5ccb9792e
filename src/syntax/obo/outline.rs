//! Splits a text into stanzas and their lines.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::values::{self, ClauseValue};
use crate::syntax::iri::excerpt;
use crate::syntax::reading::sink::{Fault, Parse};

/// In the order that they have in a file.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum StanzaKind {
    Header,
    Term,
    Typedef,
    Instance,
}

impl StanzaKind {
    pub(super) fn heading(self) -> &'static str {
        match self {
            Self::Header => "",
            Self::Term => "[Term]",
            Self::Typedef => "[Typedef]",
            Self::Instance => "[Instance]",
        }
    }
}

/// One line of the form `tag: value`.
pub(super) struct TagLine<'a> {
    pub(super) tag: &'a str,
    /// All that follows the colon, as it is written.
    pub(super) raw: &'a str,
    pub(super) value: ClauseValue,
    /// Without the line end.
    pub(super) span: Range<usize>,
}

impl<'a> TagLine<'a> {
    pub(super) fn read(line: &'a str, start: usize) -> Parse<Self> {
        let is_tag = |tag: &str| !tag.is_empty() && tag.chars().all(|c| c.is_alphanumeric() || "_-.".contains(c));
        let Some((tag, raw)) = line.split_once(':').filter(|(tag, _)| is_tag(tag.trim())) else {
            let found = excerpt(line);
            return Err(Fault::at(
                start,
                format!("expected \"tag: value\" or a heading such as [Term], found {found:?}"),
            ));
        };
        let value = values::read(tag.trim(), raw, start + tag.len() + 1)?;
        Ok(Self { tag: tag.trim(), raw, value, span: start..start + line.len() })
    }

    pub(super) fn first(&self) -> &str {
        self.value.words.first().map_or("", String::as_str)
    }
}

/// The header, or all that is said under one id.
pub(super) struct Stanza<'a> {
    pub(super) kind: StanzaKind,
    pub(super) id: String,
    pub(super) lines: Vec<TagLine<'a>>,
    /// From a heading to the last line under it. An id may head several.
    pub(super) sections: Vec<Range<usize>>,
}

impl<'a> Stanza<'a> {
    pub(super) fn tagged(&self, tag: &str) -> impl Iterator<Item = &TagLine<'a>> {
        self.lines.iter().filter(move |line| line.tag == tag)
    }

    pub(super) fn first_value(&self, tag: &str) -> Option<&str> {
        self.tagged(tag).next().map(TagLine::first)
    }
}

/// The stanzas of a text. The first is the header, which may have no lines.
pub(super) fn stanzas(text: &str) -> Parse<Vec<Stanza<'_>>> {
    let open = |kind, span| Stanza { kind, id: String::new(), lines: Vec::new(), sections: vec![span] };
    let mut sections = Vec::new();
    let mut current = open(StanzaKind::Header, 0..0);
    let mut next = 0;
    for whole in text.split(['\n', '\r']) {
        let start = next;
        next += whole.len() + 1;
        // Joining files leaves their byte-order marks in the middle.
        let line = whole.trim_start_matches('\u{FEFF}').trim();
        if line.is_empty() || line.starts_with('!') {
            continue;
        }
        if line.starts_with('[') {
            sections.push(std::mem::replace(&mut current, open(heading(line, start)?, start..start + whole.len())));
        } else {
            current.lines.push(TagLine::read(whole, start)?);
            current.sections[0].end = start + whole.len();
        }
    }
    sections.push(current);
    merged(sections)
}

fn heading(line: &str, offset: usize) -> Parse<StanzaKind> {
    let heading = line.split('!').next().unwrap_or_default().trim_end();
    let kinds = [StanzaKind::Term, StanzaKind::Typedef, StanzaKind::Instance];
    kinds.into_iter().find(|kind| kind.heading() == heading).ok_or_else(|| {
        Fault::at(offset, format!("expected [Term], [Typedef] or [Instance], found {:?}", excerpt(heading)))
    })
}

fn merged(sections: Vec<Stanza<'_>>) -> Parse<Vec<Stanza<'_>>> {
    let mut stanzas: Vec<Stanza<'_>> = Vec::new();
    let mut positions = FxHashMap::default();
    for mut section in sections {
        let is_header = section.kind == StanzaKind::Header;
        if let Some(stray) = section.tagged("id").nth(usize::from(!is_header)) {
            return Err(Fault::at(stray.span.start, "this id has no heading of its own; put [Term] above it"));
        }
        if !is_header {
            let missing = || Fault::at(section.sections[0].start, "this stanza has no id");
            section.id = section.first_value("id").ok_or_else(missing)?.to_owned();
        }
        let position = *positions.entry((section.kind, section.id.clone())).or_insert(stanzas.len());
        match stanzas.get_mut(position) {
            Some(earlier) => {
                earlier.lines.append(&mut section.lines);
                earlier.sections.append(&mut section.sections);
            }
            None => stanzas.push(section),
        }
    }
    Ok(stanzas)
}

pub(crate) fn has_comment_lines(text: &str) -> bool {
    text.split(['\n', '\r']).any(|line| line.trim_start().starts_with('!'))
}
