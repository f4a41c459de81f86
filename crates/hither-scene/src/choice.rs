//! Nodes that show one of their children.

use hither_geom::InvalidValue;

/// How a node picks the one of its children that is shown. The others are invisible, whatever they
/// set. What the node itself draws, a definition included, is always shown.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum ChildChoice {
    /// As it is told to.
    Switch(Switch),
    /// By its size on screen.
    Detail(DetailLevels),
}

impl ChildChoice {
    pub(crate) fn validate(&self) -> Result<(), InvalidValue> {
        match self {
            Self::Switch(_) => Ok(()),
            Self::Detail(detail) => detail.validate(),
        }
    }
}

impl From<Switch> for ChildChoice {
    fn from(switch: Switch) -> Self {
        Self::Switch(switch)
    }
}

impl From<DetailLevels> for ChildChoice {
    fn from(detail: DetailLevels) -> Self {
        Self::Detail(detail)
    }
}

/// The position of a switch.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Switch {
    /// No child is shown.
    Off,
    /// This child is, if there is one. They count from 0.
    Child(usize),
}

impl Switch {
    /// Refuses a position that a node with so many children does not have.
    #[doc(hidden)]
    pub fn check(self, children: usize) -> Result<(), InvalidValue> {
        let problem = match (self, children.checked_sub(1)) {
            (Self::Child(index), None) => format!("is {index}, but the node has no children"),
            (Self::Child(index), Some(last)) if index > last => {
                format!("is {index}, but the node's last child is number {last}")
            }
            _ => return Ok(()),
        };
        Err(InvalidValue::new("switch", problem))
    }
}

/// Levels of detail: a node's children, from the finest to the coarsest.
#[cfg_attr(feature = "serde", apply(serde_form!), checked(Self::validate))]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias("LOD", "level of detail"))]
pub struct DetailLevels {
    /// For each level, the least size on screen at which it is shown. Below the last, the next
    /// child is shown, or nothing if there is none.
    pub pixels: Vec<f64>,
    /// The length that is measured on screen, in the node's own units and at its origin. By
    /// default it is the longest side of the node's box in the world, at that box's centre.
    pub size: Option<f64>,
}

impl DetailLevels {
    /// Levels that give way to each other at the given sizes, from the largest down.
    pub fn new(pixels: impl Into<Vec<f64>>) -> Self {
        Self { pixels: pixels.into(), size: None }
    }

    /// Sets the size.
    #[must_use]
    pub fn with_size(self, size: f64) -> Self {
        Self { size: Some(size), ..self }
    }

    /// The child for a size on screen. One that could not be worked out gets the finest.
    pub(crate) fn level(&self, pixels: f64) -> usize {
        self.pixels.partition_point(|&least| pixels < least)
    }

    /// Refuses any field whose value makes no sense, and names it.
    pub fn validate(&self) -> Result<(), InvalidValue> {
        self.pixels.iter().try_for_each(|&least| InvalidValue::non_negative("lod", least))?;
        if let Some([a, b]) = self.pixels.array_windows().find(|[a, b]| b > a) {
            let problem = format_args!("must run from large to small, but {b} follows {a}");
            return Err(InvalidValue::new("lod", problem));
        }
        self.size.map_or(Ok(()), |size| InvalidValue::positive("size", size))
    }
}
