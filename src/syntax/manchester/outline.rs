//! Where the frames and sections of a text stand.

use std::ops::Range;

use super::clauses::FrameHead;
use super::keywords::frame_of;
use crate::syntax::axioms::Sort;
use crate::syntax::reading::content::Block;

/// What one block of the text is.
#[derive(Clone)]
pub(super) enum Spot {
    Header,
    /// The keyword and the subject of a frame.
    Head {
        sort: Sort,
        subject_start: usize,
        is_name: bool,
    },
    /// One axiom, with the block that heads its frame and the offset of the keyword of its section.
    Entry {
        frame: Option<usize>,
        section: usize,
    },
}

/// A keyword with its entries.
pub(super) struct Section<'a> {
    pub(super) keyword: &'a str,
    pub(super) span: Range<usize>,
    pub(super) blocks: Range<usize>,
}

/// A frame, the header, or an axiom outside both.
pub(super) struct Frame<'a> {
    pub(super) head: Option<FrameHead>,
    pub(super) first_block: usize,
    pub(super) span: Range<usize>,
    pub(super) sections: Vec<Section<'a>>,
}

/// The frames in the order of the text, the header first.
pub(super) fn frames<'a>(text: &'a str, blocks: &[Block], spots: Vec<Spot>) -> Vec<Frame<'a>> {
    let mut frames = Vec::<Frame<'a>>::new();
    for (position, (block, spot)) in blocks.iter().zip(spots).enumerate() {
        let end = block.span.end;
        let open = |head, start| Frame { head, first_block: position, span: start..end, sections: Vec::new() };
        match spot {
            Spot::Header => frames.push(open(None, block.span.start)),
            Spot::Head { sort, subject_start, is_name } => {
                let subject = text[subject_start..end].to_owned();
                let head = FrameHead { kind: frame_of(sort), subject, name: is_name.then_some(block.subject) };
                frames.push(open(Some(head), block.span.start));
            }
            Spot::Entry { frame, section } => {
                let last = frames.last().and_then(|frame| frame.sections.last());
                let continues = last.is_some_and(|last| last.span.start == section);
                if frame.is_none() && !continues {
                    frames.push(open(None, section));
                }
                let Some(frame) = frames.last_mut() else { continue };
                frame.span.end = end;
                match frame.sections.last_mut() {
                    Some(last) if continues => {
                        last.span.end = end;
                        last.blocks.end += 1;
                    }
                    _ => {
                        let keyword = text[section..].split(':').next().unwrap_or_default();
                        frame.sections.push(Section { keyword, span: section..end, blocks: position..position + 1 });
                    }
                }
            }
        }
    }
    frames
}

/// A range without the white space and comments at its end, which looking ahead has passed over.
pub(super) fn trimmed(text: &str, range: Range<usize>) -> Range<usize> {
    let bytes = &text.as_bytes()[..range.end];
    let mut at = range.start;
    let mut end = range.start;
    while let Some(&byte) = bytes.get(at) {
        let distance_to = |stops: &dyn Fn(&u8) -> bool| bytes[at..].iter().position(stops).unwrap_or(bytes.len() - at);
        match byte {
            b'#' => at += distance_to(&|byte| matches!(byte, b'\n' | b'\r')),
            _ if byte.is_ascii_whitespace() => at += 1,
            _ => {
                at += match byte {
                    b'"' => string_length(&bytes[at..]),
                    b'\\' => 2,
                    // An IRI, or the sign of a facet.
                    b'<' => distance_to(&|byte| *byte == b'>' || byte.is_ascii_whitespace()),
                    _ => 1,
                };
                end = at.min(range.end);
            }
        }
    }
    range.start..end
}

fn string_length(bytes: &[u8]) -> usize {
    let mut length = 1;
    while bytes.get(length).is_some_and(|&byte| byte != b'"') {
        length += if bytes[length] == b'\\' { 2 } else { 1 };
    }
    length + 1
}
