//! Primitives compressed by Draco.

use draco_core::{DataType, DecodeLimits, DecoderBuffer, Mesh, MeshDecoder, PointIndex};

use super::accessor::{Accessor, Component};
use super::document::Document;
use super::schema::{Draco, Primitive};
use crate::fault::Fault;

/// A decoded primitive.
pub(super) struct Unpacked {
    pub triangles: Vec<[u32; 3]>,
    columns: Vec<Column>,
}

/// One attribute, with a row for each vertex.
struct Column {
    semantic: String,
    bytes: Vec<u8>,
    component: Component,
    width: usize,
}

impl Unpacked {
    /// Refuses to decode more than `most_triangles`.
    pub(super) fn new(
        document: &Document<'_>,
        packed: &Draco,
        most_triangles: u64,
    ) -> Result<Self, Fault> {
        let limits = DecodeLimits::default()
            .with_max_faces(most_triangles)
            .with_max_points(most_triangles.saturating_mul(3));
        let mut source = DecoderBuffer::new(document.view(packed.buffer_view)?).with_limits(limits);
        let mut mesh = Mesh::new();
        MeshDecoder::new()
            .decode(&mut source, &mut mesh)
            .map_err(|error| Fault::new(error).about("its Draco data cannot be decoded"))?;
        let columns = packed.attributes.iter().map(|(semantic, id)| {
            Column::new(&mesh, semantic, id.0).ok_or_else(|| {
                Fault::new(format_args!("its Draco data has no usable attribute for `{semantic}`"))
            })
        });
        Ok(Self {
            triangles: mesh.faces().iter().map(|face| face.map(|point| point.0)).collect(),
            columns: columns.collect::<Result<_, _>>()?,
        })
    }

    /// An attribute of `primitive`, if it is among those compressed.
    pub(super) fn accessor(
        &self,
        document: &Document<'_>,
        primitive: &Primitive,
        semantic: &str,
    ) -> Option<Accessor<'_>> {
        let column = self.columns.iter().find(|column| column.semantic == semantic)?;
        let declared = document.json.accessors.get(primitive.attributes.get(semantic)?.0)?;
        Some(Accessor::packed(&column.bytes, column.component, column.width).scaled_like(declared))
    }
}

impl Column {
    fn new(mesh: &Mesh, semantic: &str, id: usize) -> Option<Self> {
        let attribute = mesh.attribute_by_unique_id(id.try_into().ok()?)?;
        let component = match attribute.data_type() {
            DataType::Int8 => Component::I8,
            DataType::Uint8 => Component::U8,
            DataType::Int16 => Component::I16,
            DataType::Uint16 => Component::U16,
            DataType::Uint32 => Component::U32,
            DataType::Float32 => Component::F32,
            _ => return None,
        };
        let width = usize::from(attribute.num_components());
        let stride = usize::try_from(attribute.byte_stride()).ok()?;
        let mut bytes = Vec::new();
        for point in 0..u32::try_from(mesh.num_points()).ok()? {
            let start = stride.checked_mul(attribute.mapped_index(PointIndex(point)).0 as usize)?;
            let row = attribute.buffer().data().get(start..)?.get(..width * component.size())?;
            bytes.extend_from_slice(row);
        }
        (width > 0).then(|| Self { semantic: semantic.to_owned(), bytes, component, width })
    }
}
