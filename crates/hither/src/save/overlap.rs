//! Writing one frame while the next is drawn.

/// Calls `draw` for each frame and `write` for each result, both in order, and stops at the first
/// error. Each write runs on the current rayon pool beside the next draw, so no more than two
/// results exist at once. With one thread they take turns.
pub fn overlap_frames<T: Send, E: Send>(
    frames: impl IntoIterator<Item = u32>,
    mut draw: impl FnMut(u32) -> Result<T, E>,
    mut write: impl FnMut(T) -> Result<(), E> + Send,
) -> Result<(), E> {
    let mut waiting = None;
    for frame in frames {
        let mut written = Ok(());
        let drawn = rayon::in_place_scope(|scope| {
            if let Some(earlier) = waiting.take() {
                scope.spawn(|_| written = write(earlier));
            }
            draw(frame)
        });
        waiting = Some(written.and(drawn)?);
    }
    waiting.map_or(Ok(()), write)
}
