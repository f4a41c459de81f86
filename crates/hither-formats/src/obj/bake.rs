//! Baking MTL's opacity and height maps into a material's colour and normal maps.

use std::sync::Arc;

use foldhash::HashMap;
use glam::Vec3;
use hither_geom::Size;
use hither_scene::{Texture, TextureMap};

use crate::fault::Fault;
use crate::import::Import;

/// The height of white above black in a bump map, as a share of the texture's width.
const BUMP_HEIGHT: f32 = 0.004;

/// Channels this close are a grey that compression has tinted.
const GREY_TOLERANCE: u8 = 16;

/// How a texture was made, from others that the load keeps alive.
#[derive(PartialEq, Eq, Hash)]
enum BakeKey {
    Masked { color: Option<*const Texture>, mask: *const Texture },
    Normals { heights: *const Texture },
}

/// Makes each texture once, however many materials ask for it.
pub(super) struct TextureBaker<'a> {
    import: &'a mut Import,
    /// `None` where the original will do.
    made: HashMap<BakeKey, Option<Arc<Texture>>>,
}

impl<'a> TextureBaker<'a> {
    pub(super) fn new(import: &'a mut Import) -> Self {
        Self { import, made: HashMap::default() }
    }

    /// A colour map whose alpha is that of `opacity` or, if that has none, its brightness.
    pub(super) fn with_opacity(
        &mut self,
        color: Option<TextureMap>,
        opacity: Option<TextureMap>,
    ) -> Result<Option<TextureMap>, Fault> {
        let Some(opacity) = opacity else { return Ok(color) };
        let (under, mask) = (color.as_ref().map(|it| &it.texture), &opacity.texture);
        if under.is_some_and(|under| Arc::ptr_eq(under, mask)) {
            return Ok(color);
        }
        let recipe = BakeKey::Masked { color: under.map(Arc::as_ptr), mask: Arc::as_ptr(mask) };
        let map = color.as_ref().unwrap_or(&opacity);
        self.bake(map, recipe, || masked(under.map(Arc::as_ref), mask)).map(Some)
    }

    /// A bump map holds heights, in grey. Many exporters put a normal map under the same keyword.
    pub(super) fn normal_map(&mut self, bump: &TextureMap) -> Result<TextureMap, Fault> {
        let recipe = BakeKey::Normals { heights: Arc::as_ptr(&bump.texture) };
        self.bake(bump, recipe, || normals(&bump.texture))
    }

    /// What is made has the size of the map's own texture.
    fn bake(
        &mut self,
        map: &TextureMap,
        recipe: BakeKey,
        make: impl FnOnce() -> Option<Texture>,
    ) -> Result<TextureMap, Fault> {
        let mut map = map.clone();
        if !self.made.contains_key(&recipe) {
            self.import.admit_texture(map.texture.size())?;
        }
        let made = self.made.entry(recipe).or_insert_with(|| make().map(Arc::new));
        map.texture = made.clone().unwrap_or(map.texture);
        Ok(map)
    }
}

fn masked(color: Option<&Texture>, mask: &Texture) -> Option<Texture> {
    let has_alpha = mask.texels().iter().any(|texel| texel[3] < u8::MAX);
    let size = color.unwrap_or(mask).size();
    painted(size, |column, row| {
        let [r, g, b, _] = color.map_or([u8::MAX; 4], |color| at(color, column, row));
        let scaled = |at: u32, from: u32, to: u32| u64::from(at) * u64::from(to) / u64::from(from);
        let column = scaled(column, size.width, mask.size().width) as u32;
        let row = scaled(row, size.height, mask.size().height) as u32;
        let [_, grey, _, alpha] = at(mask, column, row);
        [r, g, b, if has_alpha { alpha } else { grey }]
    })
}

/// `None` if the picture is not grey.
fn normals(heights: &Texture) -> Option<Texture> {
    if heights.texels().iter().any(|&[r, _, b, _]| r.abs_diff(b) > GREY_TOLERANCE) {
        return None;
    }
    let Size { width, height } = heights.size();
    let level = |column, row| f32::from(at(heights, column % width, row % height)[1]) / 255.0;
    let steepness = BUMP_HEIGHT * width as f32 * 0.5;
    painted(heights.size(), |column, row| {
        let left = level(column + width - 1, row) - level(column + 1, row);
        let down = level(column, row + 1) - level(column, row + height - 1);
        let normal = Vec3::new(left * steepness, down * steepness, 1.0).normalize();
        (normal * 127.5 + 128.0).extend(255.0).to_array().map(|channel| channel as u8)
    })
}

fn at(texture: &Texture, column: u32, row: u32) -> [u8; 4] {
    texture.texels()[row as usize * texture.size().width as usize + column as usize]
}

/// A texture from its texels, by column and row.
fn painted(size: Size, texel: impl Fn(u32, u32) -> [u8; 4]) -> Option<Texture> {
    let cells = (0..size.height).flat_map(|row| (0..size.width).map(move |column| (column, row)));
    Texture::new(size, cells.flat_map(|(x, y)| texel(x, y)).collect()).ok()
}
