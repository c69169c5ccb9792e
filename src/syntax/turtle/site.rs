//! Where each triple stands in a statement.

use std::ops::Range;

#[derive(Debug, Clone)]
pub(super) struct Site {
    pub(super) role: SiteRole,
    /// The text of the object, or all the text of an annotation.
    pub(super) object: Range<usize>,
    /// Where the annotations of the object end, or else the object itself.
    pub(super) end: usize,
}

#[derive(Debug, Clone, Copy)]
pub(super) enum SiteRole {
    /// In the list of predicates and objects that starts at `list`, under the predicate that starts at `verb`.
    Listed { list: usize, verb: usize },
    /// The `rdf:reifies` of a `~` or `{| |}`, with the start of the list between the braces.
    Annotation { list: Option<usize> },
    /// Part of a collection or a quoted triple, which changes only as a whole.
    Fixed,
}

impl Site {
    pub(super) fn fixed(offset: usize) -> Self {
        Self { role: SiteRole::Fixed, object: offset..offset, end: offset }
    }

    /// Whether its object can give way to another, and no other triple changes by that.
    pub(super) fn stands_alone(&self) -> bool {
        matches!(self.role, SiteRole::Listed { .. }) && self.end == self.object.end
    }
}
