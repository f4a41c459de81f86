//! The two sides of a window, and where something lies between them.

/// The side of a window that is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// Interior clipping: the window and its boundary.
    Inside,
    /// Exterior clipping: everything else.
    Outside,
}

/// Where a point or an extent lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Location {
    /// Wholly on one side, and clear of the boundary.
    Clear(Side),
    /// On the boundary, or across it.
    Boundary,
}

impl Location {
    pub(super) const INSIDE: Self = Self::Clear(Side::Inside);
    pub(super) const OUTSIDE: Self = Self::Clear(Side::Outside);

    /// The side that a point in this place belongs to.
    pub(super) fn side(self) -> Side {
        match self {
            Self::Clear(side) => side,
            Self::Boundary => Side::Inside,
        }
    }
}
