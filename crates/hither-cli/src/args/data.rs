//! The flags that name files for the data behind each pixel.

use std::path::PathBuf;

use clap::Args;
use hither::Outputs;

#[derive(Debug, Args)]
#[command(next_help_heading = "Data (.npy for the values, .png to look at)")]
pub(crate) struct DataFiles {
    /// Each pixel's distance along the view axis
    #[arg(long, value_name = "FILE")]
    depth: Option<PathBuf>,
    /// Each pixel's normal, in the camera's frame
    #[arg(long, value_name = "FILE")]
    normals: Option<PathBuf>,
    /// Each pixel's occurrence; a .json file beside it maps ids to paths
    #[arg(long, value_name = "FILE")]
    ids: Option<PathBuf>,
    /// Each visible occurrence's box, and the camera's intrinsics and pose
    #[arg(long, value_name = "FILE.json")]
    labels: Option<PathBuf>,
}

impl DataFiles {
    /// Adds the files to `outputs`.
    pub(crate) fn beside<'a>(&self, outputs: Outputs<'a>) -> Outputs<'a> {
        let outputs = self.depth.iter().fold(outputs, Outputs::with_depth);
        let outputs = self.normals.iter().fold(outputs, Outputs::with_normals);
        let outputs = self.ids.iter().fold(outputs, Outputs::with_ids);
        self.labels.iter().fold(outputs, Outputs::with_labels)
    }

    /// The name of the first that was given.
    pub(crate) fn first_flag(&self) -> Option<&'static str> {
        let Self { depth, normals, ids, labels } = self;
        let all = [(depth, "depth"), (normals, "normals"), (ids, "ids"), (labels, "labels")];
        all.into_iter().find_map(|(path, name)| path.as_ref().map(|_| name))
    }
}
