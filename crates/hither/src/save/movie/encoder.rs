//! What each format of movie does.

use std::io;

/// One format. It is given just the frames that it was promised, each of the promised size.
pub(super) trait Encoder: Send {
    fn push(&mut self, pixels: &[[u8; 4]]) -> io::Result<()>;

    /// Writes the end, and flushes.
    fn finish(self: Box<Self>) -> io::Result<()>;
}
