//! Whether two renderers drew the same lines. If not, their times cannot be compared.
//!
//! Total length would not tell: Blender draws an edge that two parts share twice, and Hither once.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use hither::Size;
use hither::glam::{DVec2, IVec2};

/// The share of either drawing's inked pixels that may lack a neighbour in the other.
/// The engine has about 1%, in short marks on smooth faces that only Blender draws.
const STRAY_SHARE: f64 = 0.02;

/// The pixels that a drawing's strokes pass through.
#[derive(Debug)]
pub(super) struct Ink {
    size: Size,
    inked: Vec<bool>,
}

impl Ink {
    pub(super) fn of<'a>(strokes: impl Iterator<Item = &'a Vec<DVec2>>, size: Size) -> Self {
        let mut ink = Self { size, inked: vec![false; size.area()] };
        for &[a, b] in strokes.flat_map(|points| points.array_windows()) {
            let steps = a.distance(b).ceil().max(1.0);
            for step in 0..=steps as u32 {
                let pixel = a.lerp(b, f64::from(step) / steps).floor().as_ivec2();
                ink.index(pixel).into_iter().for_each(|index| ink.inked[index] = true);
            }
        }
        ink
    }

    /// Fails unless both show something, and it is the same thing. Returns the share of strays.
    pub(super) fn require_like(&self, peer: &Self) -> Result<f64> {
        let both = self.strays(peer).zip(peer.strays(self));
        let (ours, theirs) = both.context("a drawing is empty")?;
        ensure!(
            ours.max(theirs) <= STRAY_SHARE,
            "the drawings disagree: {:.2}% of Hither's ink is stray, and {:.2}% of the peer's",
            100.0 * ours,
            100.0 * theirs
        );
        Ok(ours.max(theirs))
    }

    /// The tolerance, for the reader of a report.
    pub(super) fn terms() -> String {
        let share = 100.0 * STRAY_SHARE;
        format!("at most {share:.0}% of the ink in either is over a pixel from ink in the other")
    }

    /// Writes it as a PNG, black on white.
    pub(super) fn save(&self, path: &Path) -> Result<()> {
        let greys: Vec<_> = self.inked.iter().map(|&it| if it { 0 } else { u8::MAX }).collect();
        let Size { width, height } = self.size;
        Ok(image::save_buffer(path, &greys, width, height, image::ColorType::L8)?)
    }

    /// The share of its inked pixels with no ink on or beside them in `other`, if it has any.
    fn strays(&self, other: &Self) -> Option<f64> {
        let width = self.size.width as usize;
        let (mut inked, mut strays) = (0, 0);
        for index in (0..self.inked.len()).filter(|&index| self.inked[index]) {
            let pixel = IVec2::new((index % width) as i32, (index / width) as i32);
            let around = (0..9).map(|cell| pixel + IVec2::new(cell % 3, cell / 3) - 1);
            inked += 1;
            strays += u32::from(!around.filter_map(|it| other.index(it)).any(|it| other.inked[it]));
        }
        (inked > 0).then(|| f64::from(strays) / f64::from(inked))
    }

    fn index(&self, pixel: IVec2) -> Option<usize> {
        let (x, y) = (u32::try_from(pixel.x).ok()?, u32::try_from(pixel.y).ok()?);
        (x < self.size.width && y < self.size.height).then(|| (y * self.size.width + x) as usize)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Level lines that run off both sides of the page.
    fn rules(heights: &[f64]) -> Ink {
        let rule = |&y: &f64| vec![DVec2::new(-5.0, y), DVec2::new(50.0, y)];
        Ink::of(heights.iter().map(rule).collect::<Vec<_>>().iter(), Size::new(40, 30))
    }

    #[test]
    fn rounding_and_doubled_lines_pass() {
        assert_eq!(rules(&[9.9, 20.0]).require_like(&rules(&[10.1, 20.0, 20.0])).unwrap(), 0.0);
    }

    #[test]
    fn moved_missing_and_extra_lines_fail() {
        for other in [&[10.0, 22.0][..], &[10.0], &[10.0, 20.0, 25.0]] {
            assert!(rules(&[10.0, 20.0]).require_like(&rules(other)).is_err(), "{other:?}");
        }
    }

    #[test]
    fn empty_drawings_prove_nothing() {
        assert!(rules(&[]).require_like(&rules(&[])).is_err());
    }
}
