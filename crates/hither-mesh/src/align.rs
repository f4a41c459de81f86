//! Lining up text.

/// How lines of text line up with each other, or with the point that they are set at.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TextAlign {
    /// By their starts.
    #[default]
    Left,
    /// By their middles.
    Center,
    /// By their ends.
    Right,
}
