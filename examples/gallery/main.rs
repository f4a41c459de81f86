//! Draws every picture of the manual again, by running the commands that the manual shows.
//!
//! It builds the `hither` command, unless it is given the path of one.

mod page;

use std::collections::HashMap;
use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use hither::{Color, Palette};
use page::{Invocation, Page};

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

/// For a command that gives no size.
const SIZE: &str = "400x250";

/// The README's picture, whose soft shading would show bands in a palette.
const IN_FULL_COLOR: &str = "robot-arm.png";

fn main() -> Outcome {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let hither =
        env::args_os().nth(1).map_or_else(|| build(&root), |it| Ok(fs::canonicalize(it)?))?;
    let scratch = tempfile::tempdir()?;
    for name in ["tutorial.md", "gallery.md"] {
        let page = Page::read(&root.join("docs").join(name))?;
        for listing in page.listings() {
            if let Some(name) = listing.file_name() {
                fs::write(scratch.path().join(name), listing.text)?;
            }
            for invocation in listing.invocations() {
                let Some(output) = invocation.value("-o") else { continue };
                let picture = format!("images/{output}");
                if page.targets().any(|target| target == picture) {
                    let mut command = Command::new(&hither);
                    run(command.args(arguments(&invocation, &root)).current_dir(&scratch))?;
                    let bytes = compact(&scratch.path().join(output))?;
                    println!("{:>4} KB  {picture}", bytes.len().div_ceil(1000));
                    fs::write(root.join("docs").join(picture), bytes)?;
                }
            }
        }
    }
    Ok(())
}

/// Builds the command as this program was built, and says where it is.
fn build(root: &Path) -> Outcome<PathBuf> {
    let own = env::current_exe()?;
    let profile = own.ancestors().nth(2).ok_or("run this with `cargo run`")?;
    let release = profile.ends_with("release").then_some("--release");
    let mut cargo = Command::new(env!("CARGO"));
    run(cargo.args(["build", "--bin", "hither"]).args(release).current_dir(root))?;
    Ok(profile.join("hither").with_extension(env::consts::EXE_EXTENSION))
}

fn run(command: &mut Command) -> Outcome {
    let succeeded = command.status()?.success();
    if succeeded { Ok(()) } else { Err(format!("{command:?} failed").into()) }
}

/// As they are shown, but with a size, and with `scenes/` found from anywhere.
fn arguments(invocation: &Invocation, root: &Path) -> Vec<PathBuf> {
    let size = invocation.value("--size").is_none().then_some(["--size", SIZE]);
    let words = invocation.0.iter().copied().chain(size.into_iter().flatten());
    words
        .map(|word| if word.starts_with("scenes/") { root.join(word) } else { word.into() })
        .collect()
}

/// The bytes of a file; for a PNG, packed tightly.
fn compact(path: &Path) -> Outcome<Vec<u8>> {
    if path.extension().is_none_or(|extension| extension != "png") {
        return Ok(fs::read(path)?);
    }
    let (picture, mut bytes) = (image::open(path)?, Vec::new());
    let mut encoder = png::Encoder::new(&mut bytes, picture.width(), picture.height());
    encoder.set_compression(png::Compression::High);
    let data = if path.ends_with(IN_FULL_COLOR) {
        encoder.set_color(png::ColorType::Rgb);
        picture.into_rgb8().into_raw()
    } else {
        let picture = picture.into_rgba8();
        let palette = Palette::of([&picture], [Color::from_srgb8(picture[(0, 0)].0)]);
        encoder.set_color(png::ColorType::Indexed);
        encoder.set_palette(palette.colors().as_flattened().to_vec());
        // Indices that are near each other are not colours that are.
        encoder.set_filter(png::Filter::NoFilter);
        let mut known = HashMap::new();
        let index = |it| *known.entry(it).or_insert_with(|| nearest(palette.colors(), it));
        picture.pixels().map(|pixel| pixel.0).map(index).collect()
    };
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&data)?;
    writer.finish()?;
    Ok(bytes)
}

fn nearest(colors: &[[u8; 3]], pixel: [u8; 4]) -> u8 {
    let distance = |color: &[u8; 3]| -> u32 {
        color.iter().zip(pixel).map(|(&a, b)| u32::from(a.abs_diff(b)).pow(2)).sum()
    };
    (0..=u8::MAX).zip(colors).min_by_key(|(_, color)| distance(color)).map_or(0, |(index, _)| index)
}
