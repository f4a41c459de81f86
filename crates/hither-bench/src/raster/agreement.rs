//! Whether two renderers drew the same thing. If not, their times cannot be compared.

use std::fmt;

use anyhow::{Result, ensure};

/// Two depths match within this fraction of the first. It leaves room for the peer's depth buffer,
/// whose steps grow to about 0.01% at the far side of the city.
const DEPTH_TOLERANCE: f32 = 1e-3;

/// The share of covered pixels that may fail to match. Both renderers round vertices to a fraction
/// of a pixel, so a centre that an outline all but touches can fall to either side. The
/// city has about 0.01% of those, and one ball of the crowd is about 0.1% of it.
const STRAY_SHARE: f64 = 3e-4;

/// A comparison of two depth images, in which 0 means that nothing is there.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Agreement {
    /// Pixels that either image covers.
    covered: usize,
    /// Those that only one covers.
    by_one: usize,
    /// Those that both cover, at depths that do not match.
    apart: usize,
}

impl Agreement {
    pub(super) fn between(ours: &[f32], theirs: &[f32]) -> Self {
        assert_eq!(ours.len(), theirs.len(), "the pictures are of one size");
        let mut agreement = Self::default();
        for (&a, &b) in ours.iter().zip(theirs).filter(|&(&a, &b)| a != 0.0 || b != 0.0) {
            // Written so that NaN does not match.
            let is_match = (a - b).abs() <= DEPTH_TOLERANCE * a;
            agreement.covered += 1;
            if a == 0.0 || b == 0.0 {
                agreement.by_one += 1;
            } else if !is_match {
                agreement.apart += 1;
            }
        }
        agreement
    }

    /// The share of covered pixels that do not match.
    pub(super) fn strays(&self) -> f64 {
        (self.by_one + self.apart) as f64 / self.covered as f64
    }

    /// Fails unless the images show something, and it is the same thing.
    pub(super) fn require(self) -> Result<Self> {
        ensure!(self.covered > 0, "both pictures are empty");
        ensure!(self.strays() <= STRAY_SHARE, "the depth images disagree: {self}");
        Ok(self)
    }

    /// The tolerances, for the reader of a report.
    pub(super) fn terms() -> String {
        let (share, depth) = (100.0 * STRAY_SHARE, 100.0 * DEPTH_TOLERANCE);
        format!(
            "at most {share:.2}% of covered pixels differ in coverage, or by {depth:.1}% in depth"
        )
    }
}

impl fmt::Display for Agreement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { covered, by_one, apart } = self;
        write!(f, "of {covered} covered pixels, {by_one} differ in coverage and {apart} in depth")
    }
}

#[cfg(test)]
mod tests {
    use hither::{PixelChannels, Size, ZBufferOptions};

    use super::*;
    use crate::raster::ours::Hither;
    use crate::workload::{Kind, Progress, Scale, Workload};

    const SIZE: Size = Size::new(480, 270);

    fn depths(workload: &mut Workload) -> Vec<f32> {
        let mut hither =
            Hither::new(SIZE, ZBufferOptions::default().with_channels(PixelChannels::DEPTH));
        hither.draw(workload, Progress::START).unwrap();
        hither.picture().depth().unwrap().to_vec()
    }

    fn small(kind: Kind) -> Workload {
        Workload::new(kind, Scale::Small, None).unwrap()
    }

    #[test]
    fn a_picture_shifted_by_a_pixel_fails() {
        // The room covers every pixel, so depth alone must give it away.
        for kind in [Kind::Dense, Kind::Crowd, Kind::City, Kind::Room] {
            let picture = depths(&mut small(kind));
            assert!(Agreement::between(&picture, &picture).require().is_ok());
            for shift in [1, SIZE.width as usize] {
                let shifted =
                    Agreement::between(&picture[shift..], &picture[..picture.len() - shift]);
                assert!(shifted.require().is_err(), "{kind}: {shifted}");
            }
        }
    }

    #[test]
    fn a_missing_mesh_fails() {
        let mut crowd = small(Kind::Crowd);
        let whole = depths(&mut crowd);
        let farthest = crowd.scene.children(crowd.scene.root()).unwrap().next().unwrap();
        crowd.scene.remove(farthest).unwrap();
        assert!(Agreement::between(&whole, &depths(&mut crowd)).require().is_err());
    }

    #[test]
    fn empty_pictures_prove_nothing() {
        assert!(Agreement::between(&[0.0; 4], &[0.0; 4]).require().is_err());
    }
}
