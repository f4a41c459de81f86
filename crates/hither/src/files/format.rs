//! The table of scene formats. A new format is a module of `hither-formats` and a row here.

use std::fmt;
use std::path::Path;

use hither_formats::internal::Content::{Assembly, Meshes};
use hither_formats::internal::{FormatSpec, FormatTable};
use hither_formats::{gltf, obj, ply, stl, urdf};

pub(super) static FORMATS: FormatTable = FormatTable(&[
    FormatSpec {
        write: Some(hither_ron::write),
        ..FormatSpec::new("RON", &[hither_ron::EXTENSION], Assembly, hither_ron::read)
    },
    FormatSpec {
        takes_gltf_options: true,
        ..FormatSpec::new("glTF", &["gltf"], Meshes, gltf::read)
    },
    FormatSpec {
        write: Some(gltf::write),
        takes_gltf_options: true,
        ..FormatSpec::new("GLB", &["glb"], Meshes, gltf::read)
    },
    FormatSpec { write: Some(obj::write), ..FormatSpec::new("OBJ", &["obj"], Meshes, obj::read) },
    FormatSpec { write: Some(stl::write), ..FormatSpec::new("STL", &["stl"], Meshes, stl::read) },
    FormatSpec::new("PLY", &["ply"], Meshes, ply::read),
    FormatSpec {
        refuses: &[("xacro", urdf::UNEXPANDED)],
        ..FormatSpec::new("URDF", &["urdf"], Assembly, urdf::read)
    },
]);

/// A format of scene files that [`load`](crate::load) reads.
///
/// ```
/// # use hither::Format;
/// assert_eq!(Format::of("robot.URDF").map(Format::name), Some("URDF"));
/// for format in Format::all().filter(|format| format.can_write()) {
///     println!("{}: .{}", format.name(), format.extensions()[0]);
/// }
/// ```
#[derive(Clone, Copy)]
pub struct Format(&'static FormatSpec);

impl Format {
    /// Every format. Later releases may add more.
    pub fn all() -> impl ExactSizeIterator<Item = Self> + Clone {
        FORMATS.0.iter().map(Self)
    }

    /// The format that the extension of `path` names, in any letter case.
    pub fn of(path: impl AsRef<Path>) -> Option<Self> {
        FORMATS.of(path.as_ref()).map(Self)
    }

    /// Its usual name, such as `glTF`.
    pub fn name(self) -> &'static str {
        self.0.name
    }

    /// One or more, in lower case and without the dot.
    pub fn extensions(self) -> &'static [&'static str] {
        self.0.extensions
    }

    /// Whether [`export`](crate::export) writes it.
    pub fn can_write(self) -> bool {
        self.0.write.is_some()
    }
}

impl PartialEq for Format {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl Eq for Format {}

impl fmt::Debug for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
