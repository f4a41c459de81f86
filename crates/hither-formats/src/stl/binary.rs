//! Binary STL: a header, a count, and a record for each triangle.

use glam::Vec3;
use hither_scene::Scene;

use super::solid::Solid;
use crate::Place;
use crate::fault::Fault;
use crate::import::make_room;

/// Free text, and then the count.
pub(super) const HEADER_BYTES: usize = 84;

/// A normal, three corners, and two bytes on whose meaning no two programs agree.
pub(super) const RECORD_BYTES: usize = 50;

fn declared_count(bytes: &[u8]) -> Option<usize> {
    let count = bytes.get(..HEADER_BYTES)?.last_chunk()?;
    Some(u32::from_le_bytes(*count) as usize)
}

/// Whether the length is just what the count in a binary header calls for.
pub(super) fn has_exact_length(bytes: &[u8]) -> bool {
    let body = declared_count(bytes).and_then(|count| count.checked_mul(RECORD_BYTES));
    body.is_some_and(|body| body == bytes.len() - HEADER_BYTES)
}

pub(super) fn read(bytes: &[u8], scene: &Scene) -> Result<Solid, Fault> {
    let records = records(bytes)?;
    make_room(scene, records.len())?;
    let mut solid = Solid::expecting(records.len());
    for (index, record) in records.iter().enumerate() {
        let numbers = record.as_chunks::<4>().0;
        let corners = [3, 6, 9].map(|first| {
            Vec3::from_array([0, 1, 2].map(|axis| f32::from_le_bytes(numbers[first + axis])))
        });
        if !corners.iter().all(|corner| corner.is_finite()) {
            return Err(Fault::new(format_args!(
                "triangle {index} has a corner that is not finite"
            ))
            .at(Place::Byte((HEADER_BYTES + index * RECORD_BYTES) as u64)));
        }
        solid.push(&corners);
    }
    Ok(solid)
}

fn records(bytes: &[u8]) -> Result<&[[u8; RECORD_BYTES]], Fault> {
    let at_end = |fault: Fault| fault.at(Place::Byte(bytes.len() as u64));
    let Some(expected) = declared_count(bytes) else {
        let found = bytes.len();
        return Err(at_end(Fault::new(format_args!(
            "the file is cut short: expected a header of {HEADER_BYTES} bytes, but found {found}"
        ))));
    };
    let (all, partial) = bytes[HEADER_BYTES..].as_chunks();
    let counts = format_args!("expected {expected} triangles, but found {}", all.len());
    match all.split_at_checked(expected) {
        None => Err(at_end(Fault::new(counts).about("the file is cut short"))),
        // Some writers pad a file out to a whole block.
        Some((records, rest)) if rest.as_flattened().iter().all(|&byte| byte <= b' ') => {
            Ok(records)
        }
        // A writer that streams cannot go back to fill in the count.
        Some(([], _)) if partial.is_empty() => Ok(all),
        Some(_) => Err(Fault::new(counts).at(Place::Byte(HEADER_BYTES as u64 - 4))),
    }
}
