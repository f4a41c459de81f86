//! What the z-buffer produces.

use std::fmt;

use hither_geom::internal::fits_in_memory;
use hither_geom::{InvalidValue, Size};

use crate::PixelChannels;

/// Pixels, row by row from the top left, and any data that was kept with them.
#[derive(Clone, Default, PartialEq)]
pub struct Picture {
    pub(crate) size: Size,
    pub(crate) rgba: Vec<[u8; 4]>,
    pub(crate) data: DataChannels,
}

/// Each of these is empty unless it was asked for.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct DataChannels {
    pub depth: Vec<f32>,
    pub normals: Vec<[f32; 3]>,
    pub ids: Vec<u32>,
}

impl DataChannels {
    pub(crate) fn clear(&mut self) {
        self.depth.fill(0.0);
        self.normals.fill([0.0; 3]);
        self.ids.fill(0);
    }
}

/// Where a picture's colours are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Colors {
    Own,
    InFramebuffer,
}

impl Picture {
    /// The width and height.
    pub fn size(&self) -> Size {
        self.size
    }

    /// sRGB red, green and blue, and an alpha that is not premultiplied. There are none if
    /// they were drawn into a [`Framebuffer`](crate::Framebuffer).
    pub fn pixels(&self) -> &[[u8; 4]] {
        &self.rgba
    }

    /// The pixel in a column and row, if it is in the picture.
    pub fn pixel(&self, x: u32, y: u32) -> Option<[u8; 4]> {
        let index = y as usize * self.size.width as usize + x as usize;
        self.rgba.get(index).copied().filter(|_| x < self.size.width)
    }

    /// The distance of each pixel's surface along the view axis, or 0 where there is none.
    #[doc(alias = "depth buffer")]
    pub fn depth(&self) -> Option<&[f32]> {
        kept(&self.data.depth)
    }

    /// The unit normal that shaded each pixel, in eye space: x right, y up, z towards the viewer.
    /// It is zero where there is no surface, and on lines and points.
    pub fn normals(&self) -> Option<&[[f32; 3]]> {
        kept(&self.data.normals)
    }

    /// For each pixel, one more than the [index](hither_scene::Visit::index) of its occurrence, or
    /// 0 where there is none. It stops at `u32::MAX`.
    #[doc(alias("segmentation", "id buffer"))]
    pub fn ids(&self) -> Option<&[u32]> {
        kept(&self.data.ids)
    }

    /// The [pixels](Self::pixels), without a copy.
    pub fn into_pixels(self) -> Vec<[u8; 4]> {
        self.rgba
    }

    /// The pixels as an image of the `image` crate, without a copy.
    #[cfg(feature = "image")]
    pub fn into_image(self) -> image::RgbaImage {
        let Size { width, height } = self.size;
        image::RgbaImage::from_raw(width, height, self.rgba.into_flattened()).unwrap_or_default()
    }

    /// Makes room for a picture, keeping the memory that it has. The contents are left as they are.
    pub(crate) fn reshape(
        &mut self,
        size: Size,
        colors: Colors,
        channels: PixelChannels,
    ) -> Result<(), InvalidValue> {
        let length = |wanted: bool| if wanted { size.area() } else { 0 };
        self.size = size;
        let fits = resize(&mut self.rgba, length(colors == Colors::Own))
            && resize(&mut self.data.depth, length(channels.depth))
            && resize(&mut self.data.normals, length(channels.normals))
            && resize(&mut self.data.ids, length(channels.ids));
        if !fits {
            *self = Self::default();
        }
        InvalidValue::require(fits, "size", format_args!("{size} does not fit in memory"))
    }
}

fn kept<T>(channel: &[T]) -> Option<&[T]> {
    Some(channel).filter(|channel| !channel.is_empty())
}

fn resize<T: Clone + Default>(channel: &mut Vec<T>, length: usize) -> bool {
    if channel.len() == length {
        return true;
    }
    // A fresh zeroed allocation is paged in by the threads that draw, not here by one.
    let fits = fits_in_memory((length as u64).saturating_mul(size_of::<T>() as u64));
    *channel = vec![T::default(); if fits { length } else { 0 }];
    fits
}

impl fmt::Debug for Picture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Picture({})", self.size)
    }
}
