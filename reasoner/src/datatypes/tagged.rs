//! Sets of strings with a language tag.

use super::alphabet::CODE_POINTS;
use super::line::{AND, Operation};
use super::words::Words;

/// A partition of the language tags, with the strings that are members under each cell's tags.
///
/// A cell has infinitely many tags, since a fresh subtag changes no match with a language range.
/// So the set is either empty or infinite.
#[derive(Debug, Clone)]
pub(super) struct Tagged(Vec<Cell>);

#[derive(Debug, Clone)]
struct Cell {
    tags: Words,
    texts: Words,
}

impl Default for Tagged {
    fn default() -> Self {
        Self::with_any_tag(Words::default())
    }
}

impl Tagged {
    pub(super) fn with_any_tag(texts: Words) -> Self {
        Self(vec![Cell { tags: Words::ALL, texts }])
    }

    /// The strings whose tag passes the extended filtering of RFC 4647. `None` if `range` is no range.
    pub(super) fn in_range(range: &str) -> Option<Self> {
        let range = range.to_ascii_lowercase();
        if !is_tag(&range.split('-').map(|it| if it == "*" { "x" } else { it }).collect::<Vec<_>>().join("-")) {
            return None;
        }
        let mut subtags = range.split('-');
        let first = subtags.next()?;
        let rest: String = subtags.filter(|&it| it != "*").flat_map(|it| ["(-[a-z0-9]{2,})*-", it]).collect();
        if first == "*" && rest.is_empty() {
            return Some(Self::with_any_tag(Words::ALL));
        }
        let tags = Words::matching(&format!("{}{rest}(-[a-z0-9]+)*", first.replace('*', "[a-z]+"))).ok()?;
        Some(Self(vec![Cell { tags: tags.complement(), texts: Words::default() }, Cell { tags, texts: Words::ALL }]))
    }

    pub(super) fn complement(&self) -> Self {
        Self(self.0.iter().map(|cell| Cell { tags: cell.tags.clone(), texts: cell.texts.complement() }).collect())
    }

    pub(super) fn combine(&self, other: &Self, operation: Operation) -> Self {
        let pairs = self.0.iter().flat_map(|left| other.0.iter().map(move |right| (left, right)));
        let cells = pairs.filter_map(|(left, right)| {
            let tags = left.tags.combine(&right.tags, AND);
            (!has_no_member(&tags)).then(|| Cell { tags, texts: left.texts.combine(&right.texts, operation) })
        });
        Self(cells.collect())
    }

    pub(super) fn contains(&self, text: &str, tag: &str) -> bool {
        self.0.iter().any(|cell| cell.tags.contains(tag) && cell.texts.contains(text))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.iter().all(|cell| has_no_member(&cell.texts))
    }
}

fn has_no_member(words: &Words) -> bool {
    words.count(CODE_POINTS, 0).is_some()
}

/// Whether the text has the form of a language tag.
pub(super) fn is_tag(text: &str) -> bool {
    text.split('-').enumerate().all(|(index, subtag)| {
        !subtag.is_empty()
            && subtag.bytes().all(|byte| byte.is_ascii_alphabetic() || (index > 0 && byte.is_ascii_digit()))
    })
}
