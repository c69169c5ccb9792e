//! How much a screen shows, so that a choice fits the terminal.

use console::{Term, measure_text_width};

/// How many of each thing are shown.
#[derive(Clone, Copy)]
pub(super) struct Fit {
    pub(super) options: usize,
    pub(super) changes: usize,
    pub(super) reasons: usize,
    pub(super) assertions: usize,
    pub(super) axioms: usize,
    pub(super) losses: usize,
    /// Whether every option has its own reasons and losses, and not only the one that the arrows are on.
    pub(super) explains_all: bool,
}

impl Fit {
    pub(super) const WHOLE: Self = Self {
        options: usize::MAX,
        changes: usize::MAX,
        reasons: usize::MAX,
        assertions: usize::MAX,
        axioms: usize::MAX,
        losses: usize::MAX,
        explains_all: true,
    };
    pub(super) const USUAL: Self =
        Self { options: 100, changes: 10, reasons: 2, assertions: 10, losses: 5, ..Self::WHOLE };
    const ONE_EXPLAINED: Self = Self { changes: 4, losses: 3, explains_all: false, ..Self::USUAL };
    const BARE: Self = Self { changes: 2, reasons: 0, losses: 0, ..Self::ONE_EXPLAINED };

    /// From the richest to the shortest.
    pub(super) const TRIED: [Self; 8] = [
        Self::USUAL,
        Self::ONE_EXPLAINED,
        Self { reasons: 1, assertions: 5, axioms: 3, losses: 2, ..Self::ONE_EXPLAINED },
        Self { changes: 3, reasons: 1, assertions: 4, axioms: 0, losses: 1, ..Self::ONE_EXPLAINED },
        Self { losses: 2, ..Self::BARE },
        Self::BARE,
        Self { options: 4, ..Self::BARE },
        Self { options: 2, changes: 1, ..Self::BARE },
    ];
}

/// The rows that a text takes on the terminal, where long lines wrap.
pub(super) fn rows_of(text: &str) -> usize {
    let width = usize::from(Term::stderr().size().1).max(1);
    text.lines().map(|line| measure_text_width(line).div_ceil(width).max(1)).sum()
}

/// Whether the text and a prompt are in view together.
pub(super) fn is_in_view(text: &str) -> bool {
    rows_of(text) < usize::from(Term::stderr().size().0)
}
