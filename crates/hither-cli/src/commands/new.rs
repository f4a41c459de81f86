//! `hither new`.

use std::path::Path;

use hither::Batch;
use hither::internal::require_extension;

use crate::args::New;
use crate::failure::Failure;
use crate::interrupts::uninterrupted;
use crate::terminal::{Results, printable};

/// In it, `{file}` stands for its own name.
const STARTER: &str = include_str!("starter.ron");

pub(crate) fn new(New { file }: &New) -> Result<(), Failure> {
    require_extension(file, &["ron"])?;
    let name = shell_word(file.file_name().unwrap_or_default().as_ref());
    let mut batch = Batch::new();
    batch.write_new(file, |out| out.write_all(STARTER.replace("{file}", &name).as_bytes()))?;
    uninterrupted(|| batch.commit())?;
    let file = shell_word(file);
    let next = format!("    hither render {file} -o picture.png");
    Ok(Results::print([&format!("Wrote {file}. To draw it:"), "", &next])?)
}

/// A path as it would be typed.
fn shell_word(path: &Path) -> String {
    let word = printable(path.display());
    let is_plain = word.chars().all(|it| it.is_alphanumeric() || "./\\:_-".contains(it));
    if is_plain { word } else { format!("'{}'", word.replace('\'', r"'\''")) }
}
