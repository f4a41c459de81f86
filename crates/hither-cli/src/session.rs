//! A scene that is being drawn, frame by frame.

use std::ops::Range;
use std::path::Path;

use hither::{
    Loaded, MovieFormat, MovieOptions, Playback, RenderError, RenderOptions, Renderer, Scene,
    Sequence, Size, Sources, Stats,
};

use crate::advice::{Flaws, PoseCheck};
use crate::args::Job;
use crate::artist::{Artist, artist};
use crate::failure::Failure;
use crate::load::load_noting;
use crate::outputs::Extent;
use crate::posing::Posing;
use crate::staging::{camera, lay_out, layers, restyle};

pub(crate) struct Session<'a> {
    file: &'a Path,
    pub loaded: Loaded,
    pub artist: Artist,
    plan: Plan,
    renderer: Renderer,
    check: PoseCheck,
    flaws: Flaws,
}

/// A sequence that is fitted only when a frame of it is needed.
struct Plan {
    extent: Extent,
    playback: Playback,
    options: RenderOptions,
    fitted: Option<Sequence>,
}

impl Plan {
    fn sequence(&mut self, scene: &mut Scene) -> Result<&Sequence, RenderError> {
        let fit = if self.extent == Extent::Still { Sequence::still } else { Sequence::new };
        let sequence = match self.fitted.take() {
            Some(sequence) => sequence,
            None => fit(scene, self.playback.clone(), self.options.clone())?,
        };
        Ok(self.fitted.insert(sequence))
    }
}

/// How the frame that the artist holds was drawn.
pub(crate) struct Drawn {
    pub options: RenderOptions,
    pub stats: Stats,
}

impl<'a> Session<'a> {
    pub(crate) fn open(
        job: &'a Job,
        output: Option<&Path>,
        extent: Extent,
    ) -> Result<Self, Failure> {
        Self::open_noting(job, output, extent, &mut Sources::default())
    }

    /// Also sets `sources` to the files that the scene depends on, even if it does not load.
    pub(crate) fn open_noting(
        job: &'a Job,
        output: Option<&Path>,
        extent: Extent,
        sources: &mut Sources,
    ) -> Result<Self, Failure> {
        let file = job.input.scene.as_path();
        let (mut loaded, in_scene) = (load_noting(&job.input, sources)?, Failure::in_scene(file));
        let scene = &mut loaded.scene;
        restyle(scene, job).map_err(&in_scene)?;
        // Setting a joint may give an instance nodes of its own, the camera's among them.
        let Posing { playback, held } = Posing::of_job(scene, job, extent)?;
        let mut options = RenderOptions::default();
        options.size = job.size(scene.settings.paper);
        options.camera = camera(scene, &job.camera).map_err(&in_scene)?;
        options.layers = layers(scene, &job.camera).map_err(&in_scene)?;
        lay_out(scene, job, &playback, &options).map_err(&in_scene)?;
        let artist = artist(job, output, &scene.settings)?;
        let check = PoseCheck::new(scene, held).map_err(&in_scene)?;
        let plan = Plan { extent, playback, options, fitted: None };
        Ok(Self {
            file,
            loaded,
            artist,
            plan,
            renderer: Renderer::new(),
            check,
            flaws: Flaws::default(),
        })
    }

    pub(crate) fn size(&self) -> Size {
        self.plan.options.size
    }

    #[cfg(feature = "viewer")]
    pub(crate) fn playback(&self) -> &Playback {
        &self.plan.playback
    }

    /// How many frames show the whole motion.
    pub(crate) fn frame_count(&self) -> u32 {
        self.plan.playback.frame_count(&self.loaded.scene)
    }

    pub(crate) fn movie_options(
        &mut self,
        format: MovieFormat,
        frames: Range<u32>,
    ) -> Result<MovieOptions, Failure> {
        let (scene, in_scene) = (&mut self.loaded.scene, Failure::in_scene(self.file));
        let sequence = self.plan.sequence(scene).map_err(&in_scene)?;
        MovieOptions::for_sequence(format, scene, sequence, frames, self.artist.backend())
            .map_err(in_scene)
    }

    /// Poses the scene for a frame, and returns the options that it is to be drawn with.
    pub(crate) fn pose(&mut self, frame: u32) -> Result<RenderOptions, Failure> {
        let scene = &mut self.loaded.scene;
        let options = self.plan.sequence(scene).and_then(|it| Ok(it.frame(scene, frame)?));
        options.map_err(Failure::in_scene(self.file))
    }

    /// Poses the scene for a frame, and draws it.
    pub(crate) fn draw(&mut self, frame: u32) -> Result<Drawn, Failure> {
        let options = self.pose(frame)?;
        let stats = self.renderer.render(&self.loaded.scene, &options, self.artist.backend());
        let stats = stats.map_err(Failure::in_scene(self.file))?;
        let noted = self.flaws.note(&self.renderer, &self.loaded.scene, &options);
        noted.map(|()| Drawn { options, stats }).map_err(Failure::in_scene(self.file))
    }

    /// Takes note of the pose of the frame that was just drawn.
    pub(crate) fn check_pose(&mut self, frame: u32) -> Result<(), Failure> {
        let frame = (self.plan.extent != Extent::Still).then_some(frame);
        self.check.look(&self.loaded.scene, frame).map_err(Failure::in_scene(self.file))
    }

    /// Prints the warnings of all the frames that were checked, and gives up the scene.
    pub(crate) fn close(self) -> Result<Loaded, Failure> {
        self.flaws.report(self.file);
        self.check.report(&self.loaded.scene, self.file).map_err(Failure::in_scene(self.file))?;
        Ok(self.loaded)
    }
}
