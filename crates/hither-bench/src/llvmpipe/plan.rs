//! The ways to draw a workload, among which a trial chooses.

use std::fmt;

use super::gl::Encoding;
use super::world::World;
use crate::workload::{AMBIENT, SUN};

/// How objects become draw calls.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Batching {
    /// A call for each object, with its bones in uniforms.
    Plain,
    /// A call for each model, with all the bones in a buffer texture.
    Instanced,
    /// A call for each group, whose objects were joined beforehand.
    Merged,
}

/// One way to draw. Every plan gives the same picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Plan {
    pub(super) batching: Batching,
    pub(super) encoding: Encoding,
}

impl Plan {
    /// Those that might be the fastest for `world`.
    pub(super) fn candidates(world: &World) -> impl Iterator<Item = Self> {
        let merged = world.is_worth_merging().then_some(Batching::Merged);
        [Batching::Plain, Batching::Instanced].into_iter().chain(merged).flat_map(|batching| {
            [Encoding::Framebuffer, Encoding::Shader].map(|encoding| Self { batching, encoding })
        })
    }

    /// The first lines of both shaders, which compile away whatever is not needed.
    pub(super) fn preamble(self, world: &World) -> String {
        let batching = match self.batching {
            Batching::Plain => "PLAIN",
            Batching::Instanced => "INSTANCED",
            Batching::Merged => "MERGED",
        };
        let switches = [
            Some(batching),
            (self.encoding == Encoding::Shader).then_some("ENCODE"),
            world.texture.map(|_| "TEXTURED"),
            world.is_skinned().then_some("SKINNED"),
            world.models.iter().any(|model| model.mesh.normals().is_none()).then_some("FACETED"),
        ];
        let switches = switches.into_iter().flatten().map(|name| format!("#define {name}\n"));
        let lights = format!("const float SUN = {SUN:?}, AMBIENT = {AMBIENT:?};");
        let palette = format!("const int PALETTE_ROWS = {};", 3 * world.bones);
        format!("#version 330 core\n{}{lights}\n{palette}\n", switches.collect::<String>())
    }
}

impl fmt::Display for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { batching, encoding } = self;
        f.write_str(&format!("{batching:?}, {encoding:?}").to_lowercase())
    }
}
