//! Pixels that belong to the caller.

use std::fmt;

use hither_geom::{InvalidValue, PixelRect, Size};

/// The bytes in a pixel.
pub(crate) const PIXEL: usize = 4;

/// The order of a pixel's channels. Colours are sRGB, and alpha is not premultiplied.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum PixelFormat {
    /// The bytes red, green, blue and alpha.
    #[default]
    Rgba,
    /// The bytes blue, green, red and alpha.
    Bgra,
    /// The `u32` `0x00RRGGBB`, as windows take it. What is not opaque is seen against black.
    Xrgb,
}

impl PixelFormat {
    /// A pixel in this format, from red, green, blue and alpha.
    #[inline]
    pub(crate) fn pack(self, [r, g, b, a]: [u8; 4]) -> [u8; 4] {
        match self {
            Self::Rgba => [r, g, b, a],
            Self::Bgra => [b, g, r, a],
            Self::Xrgb => u32::from_be_bytes([0, r, g, b]).to_ne_bytes(),
        }
    }

    /// The inverse of [`PixelFormat::pack`].
    #[inline]
    pub(crate) fn unpack(self, pixel: [u8; 4]) -> [u8; 4] {
        match self {
            Self::Rgba | Self::Bgra => self.pack(pixel),
            Self::Xrgb => (u32::from_ne_bytes(pixel) << 8 | 0xff).to_be_bytes(),
        }
    }
}

/// Memory of the caller's to draw into, with [`ZBuffer::onto`](crate::ZBuffer::onto): rows of
/// four-byte pixels, from the top left.
///
/// ```
/// # use hither_geom::{PixelRect, Size};
/// # use hither_zbuffer::{Framebuffer, PixelFormat};
/// let mut window = vec![0_u32; 640 * 480];
/// let mut whole = Framebuffer::from_words(&mut window, Size::new(640, 480), PixelFormat::Xrgb)?;
/// let corner = whole.part(PixelRect { left: 480, top: 0, size: Size::new(160, 120) })?;
/// assert_eq!(corner.size(), Size::new(160, 120));
/// # Ok::<(), hither_geom::InvalidValue>(())
/// ```
#[doc(alias = "render target")]
pub struct Framebuffer<'a> {
    /// From the first pixel to at least the last.
    pub(crate) bytes: &'a mut [u8],
    pub(crate) size: Size,
    /// In bytes.
    pub(crate) stride: usize,
    pub(crate) format: PixelFormat,
    pub(crate) is_overlay: bool,
}

impl<'a> Framebuffer<'a> {
    /// Rows that follow each other with no gap. It fails if there are too few bytes.
    pub fn new(bytes: &'a mut [u8], size: Size, format: PixelFormat) -> Result<Self, InvalidValue> {
        Self::with_stride(bytes, size, (size.width as usize).saturating_mul(PIXEL), format)
    }

    /// [`Framebuffer::new`] for a buffer that has a `u32` for each pixel.
    pub fn from_words(
        words: &'a mut [u32],
        size: Size,
        format: PixelFormat,
    ) -> Result<Self, InvalidValue> {
        Self::new(bytemuck::cast_slice_mut(words), size, format)
    }

    /// Rows that start `stride` bytes apart. What lies between them is left alone, and the buffer
    /// may end with its last pixel.
    pub fn with_stride(
        bytes: &'a mut [u8],
        size: Size,
        stride: usize,
        format: PixelFormat,
    ) -> Result<Self, InvalidValue> {
        InvalidValue::require(size.area() > 0, "size", format_args!("{size} is empty"))?;
        let row = (size.width as usize).saturating_mul(PIXEL);
        let too_short = format_args!("must be at least a row's {row} bytes, but is {stride}");
        InvalidValue::require(stride >= row, "stride", too_short)?;
        let needed = stride.saturating_mul(size.height as usize - 1).saturating_add(row);
        let too_few = format_args!("has {} bytes, but {size} pixels take {needed}", bytes.len());
        InvalidValue::require(bytes.len() >= needed, "buffer", too_few)?;
        Ok(Self { bytes, size, stride, format, is_overlay: false })
    }

    /// A rectangle of it, as a framebuffer of its own. It fails if that is empty or sticks out.
    pub fn part(&mut self, part: PixelRect) -> Result<Framebuffer<'_>, InvalidValue> {
        let fits = part.size.area() > 0 && part.rect().max.cmple(self.size.as_dvec2()).all();
        let PixelRect { left, top, size } = part;
        let outside = format_args!("{size} at ({left}, {top}) is not a part of {}", self.size);
        InvalidValue::require(fits, "part", outside)?;
        let bytes = &mut self.bytes[top as usize * self.stride + left as usize * PIXEL..];
        Ok(Framebuffer { bytes, size, ..*self })
    }

    /// Makes pictures be laid over the pixels that are there, so that those show wherever the
    /// scene's background is not opaque.
    #[must_use]
    pub fn overlaid(self) -> Self {
        Self { is_overlay: true, ..self }
    }

    /// The width and height.
    pub fn size(&self) -> Size {
        self.size
    }

    pub(crate) fn reborrow(&mut self) -> Framebuffer<'_> {
        Framebuffer { bytes: self.bytes, ..*self }
    }
}

impl fmt::Debug for Framebuffer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Framebuffer({}, {:?})", self.size, self.format)
    }
}
