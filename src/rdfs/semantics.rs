/// What an operation does with its deletions and insertions; docs/rdfs.md has the formulas.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Semantics {
    Mat0,
    Mat1a,
    Mat1b,
    Mat2,
    Mat3a,
    Mat3b,
    Red0,
    Red1,
    Outcut,
    Incut,
    Brave,
    Cautious,
}

impl Semantics {
    pub(super) fn reduces(self) -> bool {
        matches!(self, Self::Red0 | Self::Red1)
    }

    pub(super) fn cuts(self) -> bool {
        matches!(self, Self::Outcut | Self::Incut)
    }

    pub(super) fn tracks_explicit(self) -> bool {
        matches!(self, Self::Mat1b | Self::Mat3b)
    }

    pub(super) fn respects_disjointness(self) -> bool {
        matches!(self, Self::Brave | Self::Cautious)
    }

    pub(super) fn deletes_causes(self) -> bool {
        matches!(self, Self::Mat2 | Self::Mat3a | Self::Mat3b | Self::Red1 | Self::Brave | Self::Cautious)
    }

    /// Whether what the deleted facts imply goes too, unless it has another support.
    pub(super) fn deletes_effects(self) -> bool {
        matches!(self, Self::Mat1a | Self::Mat1b | Self::Mat3a | Self::Mat3b)
    }
}
