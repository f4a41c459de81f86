//! `hither convert`.

use hither::{Batch, Sources};

use crate::args::Convert;
use crate::failure::Failure;
use crate::interrupts::uninterrupted;
use crate::load::load_noting;
use crate::report::{self, Severity};

pub(crate) fn convert(args: &Convert) -> Result<(), Failure> {
    Failure::unless_named(&args.output, &["ron", "glb", "obj", "stl"])?;
    let mut sources = Sources::default();
    let mut scene = load_noting(&args.input, &mut sources)?.scene;
    if let Some(up) = args.up {
        scene.stand_up(up.into()).map_err(Failure::in_scene(&args.input.scene))?;
    }
    let export = hither::export(&scene, &args.output)?;
    let mut batch = Batch::sparing(sources.paths());
    batch.write_export(&export)?;
    uninterrupted(|| batch.commit())?;
    export.warnings.iter().for_each(|warning| report::diagnostic(Severity::Warning, warning));
    Ok(())
}
