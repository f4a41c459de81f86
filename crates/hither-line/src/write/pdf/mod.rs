//! Writing a drawing as one page of PDF.

mod page;
mod typeface;

use std::io::{self, Write};

use image::RgbaImage;
use pdf_writer::{Filter, Finish, Name, Pdf, Rect, Ref, TextStr};

use crate::{Drawing, StrokeLayer};
use page::{FONT, Page, opacity_name, picture_name};

/// PDF's points in a millimetre.
const POINTS: f64 = 72.0 / 25.4;

impl Drawing {
    /// Writes a PDF with a layer for each [`StrokeLayer`] in use. Text is set in an embedded font, and
    /// can be searched and copied whether or not the font has its characters.
    pub fn write_pdf(&self, mut out: impl Write) -> io::Result<()> {
        let Page { content, layers, opacities, pictures, typeface } = Page::of(self);
        let mut file = File { pdf: Pdf::new(), next: Ref::new(1) };
        let [catalog, tree, page] = [(); 3].map(|()| file.reserve());
        let content = file.stream(&content.finish());
        let font = typeface.embed(&mut file)?;
        let pictures: Vec<_> = pictures.into_iter().map(|it| file.picture(it)).collect();
        let groups: Vec<_> = layers.iter().map(|&layer| file.layer(layer)).collect();

        let mut catalog = file.pdf.catalog(catalog);
        catalog.pages(tree);
        if !groups.is_empty() {
            let mut optional = catalog.insert(Name(b"OCProperties")).dict();
            optional.insert(Name(b"OCGs")).array().items(&groups);
            optional.insert(Name(b"D")).dict().insert(Name(b"Order")).array().items(&groups);
        }
        catalog.finish();
        file.pdf.pages(tree).kids([page]).count(1);

        let size = (self.sheet().millimeters() * POINTS).as_vec2();
        let mut page = file.pdf.page(page);
        page.parent(tree).media_box(Rect::new(0.0, 0.0, size.x, size.y)).contents(content);
        let mut resources = page.resources();
        resources.fonts().pairs(font.map(|font| (FONT, font)));
        let named = layers.iter().map(|layer| Name(layer.name().as_bytes()));
        resources.insert(Name(b"Properties")).dict().pairs(named.zip(groups));
        let mut objects = resources.x_objects();
        for (index, picture) in pictures.into_iter().enumerate() {
            objects.pair(Name(picture_name(index).as_bytes()), picture);
        }
        objects.finish();
        let mut states = resources.ext_g_states();
        for opacity in opacities {
            let (name, alpha) = (opacity_name(opacity), f32::from(opacity) / 255.0);
            let mut state = states.insert(Name(name.as_bytes())).dict();
            state.pair(Name(b"CA"), alpha).pair(Name(b"ca"), alpha);
        }
        states.finish();
        resources.finish();
        page.finish();
        out.write_all(&file.pdf.finish())
    }
}

/// A PDF that numbers its own objects. It holds no date or random id, so its bytes never vary.
struct File {
    pdf: Pdf,
    next: Ref,
}

impl File {
    fn reserve(&mut self) -> Ref {
        self.next.bump()
    }

    fn stream(&mut self, bytes: &[u8]) -> Ref {
        let id = self.reserve();
        self.pdf.stream(id, &deflated(bytes)).filter(Filter::FlateDecode);
        id
    }

    fn layer(&mut self, layer: StrokeLayer) -> Ref {
        let id = self.reserve();
        let mut group = self.pdf.indirect(id).dict();
        group.pair(Name(b"Type"), Name(b"OCG")).pair(Name(b"Name"), TextStr(layer.name()));
        id
    }

    fn picture(&mut self, picture: &RgbaImage) -> Ref {
        let colors: Vec<_> = picture.pixels().flat_map(|it| [it[0], it[1], it[2]]).collect();
        let alphas: Vec<_> = picture.pixels().map(|pixel| pixel[3]).collect();
        let mut channels = |samples: &[u8], space: &[u8], mask: Option<Ref>| {
            let (id, samples) = (self.reserve(), deflated(samples));
            let mut image = self.pdf.image_xobject(id, &samples);
            image.width(picture.width().cast_signed()).height(picture.height().cast_signed());
            image.color_space_name(Name(space)).bits_per_component(8).filter(Filter::FlateDecode);
            if let Some(mask) = mask {
                image.s_mask(mask);
            }
            id
        };
        let is_opaque = alphas.iter().all(|&alpha| alpha == u8::MAX);
        let mask = (!is_opaque).then(|| channels(&alphas, b"DeviceGray", None));
        channels(&colors, b"DeviceRGB", mask)
    }
}

fn deflated(bytes: &[u8]) -> Vec<u8> {
    /// zlib's usual balance of time and size.
    const LEVEL: u8 = 6;
    miniz_oxide::deflate::compress_to_vec_zlib(bytes, LEVEL)
}
