//! Mipmapped textures, their cache, and trilinear sampling of sixteen fragments at a time.

mod mipmap;
mod quads;
mod sample;

use std::collections::HashMap;
use std::sync::{Arc, Weak};

use glam::Affine2;
use hither_mesh::UvSet;
use hither_scene::{Sampler, Texture, TextureMap, Wrap};

pub(crate) use mipmap::Content;
use mipmap::MipChain;
pub(crate) use sample::TextureLookup;

/// A texture map that is ready to be read.
#[derive(Clone, Debug)]
pub(crate) struct BoundMap {
    mips: Arc<MipChain>,
    sampler: Sampler,
    pub transform: Affine2,
    /// Whether that is anything but the identity.
    is_transformed: bool,
    pub uv_set: UvSet,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Key {
    address: usize,
    content: Content,
    wrap: [Wrap; 2],
}

#[derive(Debug)]
struct Entry {
    /// Keeps the address from being reused, and tells when the texture is gone.
    source: Weak<Texture>,
    mips: Option<Arc<MipChain>>,
}

/// The mipmaps of the textures that have been drawn, kept for as long as those exist.
#[derive(Debug, Default)]
pub(crate) struct TextureCache {
    entries: HashMap<Key, Entry>,
}

impl TextureCache {
    pub(crate) fn forget_dropped(&mut self) {
        self.entries.retain(|_, entry| entry.source.strong_count() > 0);
    }

    /// `None` if the content is alpha and the texture is opaque, so that there is nothing to read.
    pub(crate) fn bind(&mut self, map: &TextureMap, content: Content) -> Option<BoundMap> {
        let TextureMap { texture, sampler, uv_set, transform, .. } = map;
        let wrap = [sampler.wrap_u, sampler.wrap_v];
        let key = Key { address: Arc::as_ptr(texture).addr(), content, wrap };
        let entry = self.entries.entry(key).or_insert_with(|| {
            let _span = tracing::debug_span!("mipmap", size = %texture.size()).entered();
            let is_blank =
                content == Content::Alpha && texture.texels().iter().all(|t| t[3] == u8::MAX);
            let mips = (!is_blank).then(|| Arc::new(MipChain::new(texture, content, wrap)));
            Entry { source: Arc::downgrade(texture), mips }
        });
        Some(BoundMap {
            mips: entry.mips.clone()?,
            sampler: *sampler,
            transform: *transform,
            is_transformed: *transform != Affine2::IDENTITY,
            uv_set: *uv_set,
        })
    }
}
