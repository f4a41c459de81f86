//! The flags that say what to read, and reading it.

use std::path::PathBuf;

use clap::Args;
use hither::internal::either;
use hither::{Error, Limits, Loader, Request, Session, Sources};

use super::extensions;
use crate::failure::Failure;
use crate::report;

#[derive(Debug, Args)]
#[command(next_help_heading = "Input")]
pub(crate) struct Input {
    #[arg(help = format!("A {} file", either(&extensions(|_| true))), help_heading = None::<&str>)]
    pub scene: PathBuf,
    /// Which of a glTF file's scenes to read [default: the one that it names]
    #[arg(long = "scene", value_name = "NAME|INDEX")]
    pub gltf_scene: Option<String>,
    /// Leave out the lights of glTF files, those that a scene includes too
    #[arg(long)]
    pub no_model_lights: bool,
    /// Read nothing outside this folder
    #[arg(long, value_name = "DIR")]
    pub root: Option<PathBuf>,
    /// The folder of a URDF's package://NAME; may be repeated [default: in ROS_PACKAGE_PATH, or near the file]
    #[arg(long, value_name = "NAME=DIR", value_parser = package)]
    pub package: Vec<(String, PathBuf)>,
    /// The deepest nesting of nodes in a RON file
    #[arg(long, value_name = "N", default_value_t = Limits::default().nesting)]
    pub max_nesting: u64,
    /// The most nodes, after instancing
    #[arg(long, value_name = "N", default_value_t = Limits::default().occurrences)]
    pub max_occurrences: u64,
    /// The most nodes or tracks that copying may store: by `copy`, `explode`, `play`, viewports or a GLB
    #[arg(long, value_name = "N", default_value_t = Limits::default().copies)]
    pub max_copies: u64,
    /// The most stored triangles, generated shapes included
    #[arg(long, value_name = "N", default_value_t = Limits::default().triangles)]
    pub max_triangles: u64,
    /// The longest side of a picture or texture, in pixels
    #[arg(long, value_name = "N", default_value_t = Limits::default().picture_side)]
    pub max_side: u64,
}

fn package(text: &str) -> Result<(String, PathBuf), &'static str> {
    let (name, folder) = text.split_once('=').ok_or("expected NAME=DIR")?;
    let folder = Some(PathBuf::from(folder)).filter(|folder| folder.is_dir());
    Ok((name.to_owned(), folder.ok_or("there is no such folder")?))
}

impl Input {
    /// Loads the scene, and prints its warnings. It sets `sources` even if that fails.
    pub(crate) fn open(&self, request: Request, sources: &mut Sources) -> Result<Session, Failure> {
        let mut session = Session::load(&self.loader(), &self.scene, request, sources)?;
        session.take_warnings().iter().for_each(report::warning);
        Ok(session)
    }

    /// Loads the scene, does some work with it, and prints the warnings of both.
    pub(crate) fn with_session<T>(
        &self,
        request: Request,
        work: impl FnOnce(&mut Session) -> Result<T, Error>,
    ) -> Result<T, Failure> {
        let mut session = self.open(request, &mut Sources::default())?;
        let outcome = work(&mut session);
        session.take_warnings().iter().for_each(report::warning);
        outcome.map_err(Failure::in_scene(&self.scene))
    }

    fn loader(&self) -> Loader {
        let mut loader = Loader::default().with_ros_packages();
        loader.root.clone_from(&self.root);
        loader.gltf.scene.clone_from(&self.gltf_scene);
        loader.gltf.lights = !self.no_model_lights;
        loader.packages.extend(self.package.iter().cloned());
        loader.limits.nesting = self.max_nesting;
        loader.limits.occurrences = self.max_occurrences;
        loader.limits.copies = self.max_copies;
        loader.limits.triangles = self.max_triangles;
        loader.limits.picture_side = self.max_side;
        loader
    }
}
