//! Changing an input. Most changes to the bytes of a text only break its syntax, so half of the
//! changes here swap one number for another, which takes the damage on into the renderer.

use std::ops::Range;

use fastrand::Rng;

/// Numbers at the edge of some type, or of what geometry can bear.
const AWKWARD: &str = "0 1 2 3 4 -1 -0.0 0.5 90 180 360 255 256 65535 65536 16777217 2147483647 \
    4294967295 4294967296 18446744073709551615 1e-7 1e-20 1e-38 1e-45 1e-160 1e-308 5e-324 1e7 \
    1e15 1e19 -1e19 1e30 3.4e38 -3.4e38 1e39 1e154 1e300 1.7e308 -1.7e308 1e999 NaN inf -inf";

/// Changes the first `length` bytes of `buffer`, and returns their new length, of at most `most`.
pub fn mutate(buffer: &mut [u8], length: usize, most: usize, seed: u32) -> usize {
    let mut dice = Rng::with_seed(seed.into());
    let changed = dice.bool().then(|| swap_number(&buffer[..length], &mut dice)).flatten();
    match changed.filter(|changed| changed.len() <= most) {
        Some(changed) => {
            buffer[..changed.len()].copy_from_slice(&changed);
            changed.len()
        }
        None => libfuzzer_sys::fuzzer_mutate(buffer, length, most),
    }
}

/// The input with one number replaced, by an awkward one or by another of its own.
fn swap_number(input: &[u8], dice: &mut Rng) -> Option<Vec<u8>> {
    let numbers = numbers(input);
    let old = dice.choice(&numbers)?;
    let new = match dice.u8(..4) {
        0 => &input[dice.choice(&numbers)?.clone()],
        _ => dice.choice(AWKWARD.split(' ').collect::<Vec<_>>())?.as_bytes(),
    };
    Some([&input[..old.start], new, &input[old.end..]].concat())
}

/// Where the words that are numbers lie.
fn numbers(input: &[u8]) -> Vec<Range<usize>> {
    let is_gap = |byte: &u8| !byte.is_ascii_alphanumeric() && !b"+-._".contains(byte);
    let (mut numbers, mut start) = (Vec::new(), 0);
    for word in input.split(is_gap) {
        if str::from_utf8(word).is_ok_and(|word| word.parse::<f64>().is_ok()) {
            numbers.push(start..start + word.len());
        }
        start += word.len() + 1;
    }
    numbers
}
