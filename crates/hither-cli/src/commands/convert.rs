//! `hither convert`.

use hither::internal::require_extension;
use hither::{Batch, Format, Request, Sources};

use crate::args::{Convert, extensions};
use crate::failure::Failure;
use crate::interrupts::uninterrupted;
use crate::report;

pub(crate) fn convert(args: &Convert) -> Result<(), Failure> {
    require_extension(&args.output, &extensions(Format::can_write))?;
    let mut sources = Sources::default();
    let mut scene = args.input.open(Request::new(), &mut sources)?.into_scene();
    if let Some(up) = args.up {
        scene.stand_up(up).map_err(Failure::in_scene(&args.input.scene))?;
    }
    let export = hither::export(&scene, &args.output)?;
    let mut batch = Batch::sparing(sources.paths());
    batch.write_export(&export)?;
    uninterrupted(|| batch.commit())?;
    export.warnings.iter().for_each(report::warning);
    Ok(())
}
