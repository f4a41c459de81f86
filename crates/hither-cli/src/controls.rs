//! The viewer's controls in words, for its window and for `--help`.

/// A row of the help.
pub(crate) struct Hint {
    pub keys: &'static str,
    pub meaning: &'static str,
}

const fn hint(keys: &'static str, meaning: &'static str) -> Hint {
    Hint { keys, meaning }
}

pub(crate) const HELP: &[Hint] = &[
    hint("Drag", "Orbit"),
    hint("Right or Shift drag", "Pan"),
    hint("Wheel, + or -", "Zoom"),
    hint("Click", "Select"),
    hint("A, F", "Frame all, the selection"),
    hint("1 to 6", "Front, back, left, right, top, bottom"),
    hint("7, 8, 9", "Isometric, cabinet, three-point"),
    hint("0", "The opening view"),
    hint("P", "Perspective or parallel"),
    hint("B", "Shaded or lines"),
    hint("L", "Hidden lines: remove, dash, highlight, show"),
    hint("E", "Edges over shading"),
    hint("Space", "Play or pause"),
    hint("Left, Right, Home", "Step back, step on, rewind"),
    hint("N", "The next animation"),
    hint("S, V", "Save a PNG, an SVG"),
    hint("C", "Print the camera as RON"),
    hint("H, Esc, Q", "Help, dismiss, quit"),
];

pub(crate) fn table() -> String {
    let rows = HELP.iter().map(|Hint { keys, meaning }| format!("  {keys:<21}{meaning}\n"));
    format!("Controls:\n{}", String::from_iter(rows))
}
