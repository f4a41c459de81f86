//! Frame rates as the fractions that files store.

use std::io;

use crate::save::error::refusal;

/// Frames over seconds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Rate {
    pub frames: u32,
    pub seconds: u32,
}

impl Rate {
    /// The last convergent of the continued fraction of `fps` in which neither number is above
    /// `most`. Any rate that is usually typed, such as 29.97, comes out exact.
    pub(super) fn near(fps: f64, most: u32) -> io::Result<Self> {
        let ([mut frames, mut seconds], mut before, mut rest) = ([1.0, 0.0], [0.0, 1.0], fps);
        while frames / seconds != fps {
            let whole = rest.floor();
            let next = [whole * frames + before[0], whole * seconds + before[1]];
            if !next.iter().all(|&number| number <= f64::from(most)) {
                break;
            }
            (before, [frames, seconds], rest) = ([frames, seconds], next, (rest - whole).recip());
        }
        if frames == 0.0 || seconds == 0.0 {
            return Err(refusal(format_args!("the format cannot hold {fps} frames a second")));
        }
        Ok(Self { frames: frames as u32, seconds: seconds as u32 })
    }
}
