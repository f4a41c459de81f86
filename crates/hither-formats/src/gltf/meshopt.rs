//! Buffer views compressed by meshoptimizer.

use meshoptimizer_rs::{Error, Limits, Workspace, codec};

use super::schema::{Meshopt, View};
use crate::fault::Fault;

/// The codec's best case, a block of constant vertices, takes one byte for this many.
const GREATEST_RATIO: usize = 1024;

/// The bytes of each view that is compressed. `stored` is the size of all that was read.
pub(super) fn unpack<'a>(
    views: &[View],
    stored: usize,
    source: impl Fn(&Meshopt) -> Result<&'a [u8], Fault> + Sync,
) -> Result<Vec<Option<Vec<u8>>>, Fault> {
    let packed = views.iter().filter_map(|view| view.extensions.meshopt.as_ref());
    let sizes = packed.map(|packed| packed.count.0.saturating_mul(packed.byte_stride.0));
    let claimed = sizes.fold(0, usize::saturating_add);
    let message = format_args!("{stored} bytes cannot unpack to the {claimed} that are claimed");
    Fault::require(claimed / GREATEST_RATIO <= stored, message)
        .map_err(|fault| fault.at_element("bufferViews"))?;

    let unpack = |index: usize| {
        let Some(packed) = &views[index].extensions.meshopt else { return Ok(None) };
        let damaged = |error| Fault::new(error).about("its meshopt data cannot be decoded");
        let bytes = source(packed).and_then(|bytes| decode(packed, bytes).map_err(damaged));
        bytes.map(Some).map_err(|fault| fault.at_element(format_args!("bufferViews[{index}]")))
    };
    // Collected first, so that the fault reported does not depend on the threads.
    crate::parallel::map(views.len(), &unpack).into_iter().collect()
}

fn decode(packed: &Meshopt, source: &[u8]) -> Result<Vec<u8>, Error> {
    let (count, stride) = (packed.count.0, packed.byte_stride.0);
    let workspace = &mut Workspace::new(Limits { max_bytes: usize::MAX, max_work: u64::MAX });
    let mut bytes = match codec::Mode::parse(&packed.mode)? {
        codec::Mode::Attributes => codec::decode_vertex_buffer(count, stride, source, workspace),
        codec::Mode::Triangles => codec::decode_index_buffer(count, stride, source, workspace),
        codec::Mode::Indices => codec::decode_index_sequence(count, stride, source, workspace),
    }?;
    let filter = match packed.filter.as_deref() {
        None | Some("NONE") => return Ok(bytes),
        Some("OCTAHEDRAL") => codec::decode_filter_oct,
        Some("QUATERNION") => codec::decode_filter_quat,
        Some("EXPONENTIAL") => codec::decode_filter_exp,
        Some("COLOR") => codec::decode_filter_color,
        Some(_) => return Err(Error::InvalidParameter),
    };
    filter(&mut bytes, count, stride, workspace).map(|()| bytes)
}
