//! From flags to a loaded scene, its poses, and a backend to draw them.

use std::path::Path;

use hither::{
    Backend, CameraChoice, Channels, EdgeOptions, Framing, JointKind, LineArt, LineOptions, Loaded,
    Loader, Normals, RenderError, RenderOptions, Renderer, Scene, SceneError, Stats, ZBuffer,
    ZBufferOptions,
};

use crate::args::{BackendName, Hidden, Input, Job, Look, Pose, ProjectionName, Viewpoint};
use crate::failure::Failure;
use crate::report::{self, Severity};

/// Loads the scene, and prints its warnings.
pub(crate) fn load(input: &Input) -> Result<Loaded, Failure> {
    let mut loader = Loader::default();
    loader.root.clone_from(&input.root);
    loader.limits.nesting = input.max_nesting;
    loader.limits.occurrences = input.max_occurrences;
    loader.limits.triangles = input.max_triangles;
    loader.limits.picture_side = input.max_side;
    let loaded = loader.load(&input.scene)?;
    loaded.warnings.iter().for_each(|warning| report::diagnostic(Severity::Warning, warning));
    Ok(loaded)
}

/// Poses the scene as the flags say, `elapsed` seconds after their time if frames are being drawn.
pub(crate) fn pose(scene: &mut Scene, pose: &Pose, elapsed: Option<f64>) -> Result<(), SceneError> {
    let is_timed = pose.time.is_some() || elapsed.is_some();
    let animation = match &pose.animation {
        Some(name) => Some(scene.find_animation(name)?),
        None => (is_timed && !scene.animations().is_empty()).then_some(0),
    };
    if let Some(animation) = animation {
        scene.pose(animation, pose.time.unwrap_or(0.0) + elapsed.unwrap_or(0.0))?;
    }
    for joint in &pose.joint {
        let node = scene.unshare(scene.find_joint(&joint.name)?)?;
        let turns =
            scene.node(node)?.joint.as_ref().is_some_and(|joint| joint.kind == JointKind::Hinge);
        scene.set_joint(node, if turns { joint.value.to_radians() } else { joint.value })?;
    }
    Ok(())
}

/// The backend that was chosen at run time.
pub(crate) enum Artist {
    Pixels(Box<ZBuffer>),
    Lines(LineArt),
}

/// A scene that is being drawn.
pub(crate) struct Session<'a> {
    job: &'a Job,
    pub loaded: Loaded,
    pub options: RenderOptions,
    pub artist: Artist,
    renderer: Renderer,
}

impl<'a> Session<'a> {
    pub(crate) fn open(job: &'a Job, output: Option<&Path>) -> Result<Self, Failure> {
        let artist = artist(job, output)?;
        let mut loaded = load(&job.input)?;
        let mut options = RenderOptions::default();
        options.size = job.size;
        options.camera = restyle(&mut loaded.scene, &job.look, &job.camera)
            // Setting a joint may give an instance nodes of its own, the camera's among them.
            .and_then(|()| pose(&mut loaded.scene, &job.pose, None))
            .and_then(|()| camera(&loaded.scene, &job.camera))
            .map_err(Failure::in_scene(&job.input.scene))?;
        Ok(Self { job, loaded, options, artist, renderer: Renderer::new() })
    }

    /// Poses the scene for a frame, or for the one picture, and draws it.
    pub(crate) fn draw(&mut self, frame: Option<u32>) -> Result<Stats, Failure> {
        let backend: &mut dyn Backend = match &mut self.artist {
            Artist::Pixels(backend) => &mut **backend,
            Artist::Lines(backend) => backend,
        };
        let (scene, elapsed) =
            (&mut self.loaded.scene, frame.map(|frame| f64::from(frame) / self.job.fps));
        pose(scene, &self.job.pose, elapsed)
            .map_err(RenderError::from)
            .and_then(|()| self.renderer.render(scene, &self.options, backend))
            .map_err(Failure::in_scene(&self.job.input.scene))
    }
}

pub(crate) fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension()
        .is_some_and(|found| extensions.iter().any(|wanted| found.eq_ignore_ascii_case(wanted)))
}

fn artist(job: &Job, output: Option<&Path>) -> Result<Artist, Failure> {
    let mut edges = EdgeOptions::default();
    edges.crease = job.lines.crease.to_radians();
    if !job.lines.edges.is_empty() {
        edges.kinds = job.lines.edges.iter().map(|&name| name.into()).collect();
    }
    let mut channels = Channels::NONE;
    channels.depth = job.data.depth.is_some();
    channels.normals = job.data.normals.is_some();
    channels.ids = job.data.ids.is_some() || job.data.labels.is_some();

    let is_vector = output.is_some_and(|path| has_extension(path, &["svg"]));
    match job.backend.unwrap_or(if is_vector { BackendName::Line } else { BackendName::Zbuffer }) {
        BackendName::Zbuffer if is_vector => Err(Failure::Usage(
            "the zbuffer backend draws pixels: write a .png, .jpg or .webp".into(),
        )),
        BackendName::Line if channels != Channels::NONE => Err(Failure::Usage(
            "--depth, --normals, --ids and --labels need the zbuffer backend".into(),
        )),
        BackendName::Zbuffer => {
            let look = &job.look;
            let mut options =
                ZBufferOptions::default().with_samples(look.samples).with_simd(look.simd);
            (options.channels, options.edges, options.show_edges) =
                (channels, edges, job.lines.show_edges);
            Ok(Artist::Pixels(Box::new(ZBuffer::new(options))))
        }
        BackendName::Line => {
            let (mut options, Hidden::Show) = (LineOptions::default(), job.lines.hidden);
            options.edges = edges;
            Ok(Artist::Lines(LineArt::new(options)))
        }
    }
}

/// Lays the flags over the scene's own settings.
fn restyle(scene: &mut Scene, look: &Look, viewpoint: &Viewpoint) -> Result<(), SceneError> {
    let settings = &mut scene.settings;
    settings.up = viewpoint.up.map_or(settings.up, Into::into);
    settings.background = look.background.unwrap_or(settings.background);
    settings.shadows = look.shadows.unwrap_or(settings.shadows);
    settings.ambient_occlusion = look.ambient_occlusion.unwrap_or(settings.ambient_occlusion);
    settings.exposure = look.exposure.map_or(settings.exposure, |stops| stops as f32);
    settings.tone_map = look.tone_map.map_or(settings.tone_map, Into::into);
    if look.flat {
        scene.edit(scene.root(), |root| {
            root.overrides.get_or_insert_default().normals = Some(Normals::Flat)
        })?;
    }
    Ok(())
}

fn camera(scene: &Scene, viewpoint: &Viewpoint) -> Result<Option<CameraChoice>, SceneError> {
    let Viewpoint { camera, view, azimuth, elevation, projection, .. } = viewpoint;
    if let Some(name) = camera {
        return Ok(Some(scene.find_camera(name)?.into()));
    }
    if view.is_none() && azimuth.is_none() && elevation.is_none() && projection.is_none() {
        return Ok(None);
    }
    let mut framing = view.map_or_else(Framing::default, Into::into);
    framing.azimuth = azimuth.map_or(framing.azimuth, f64::to_radians);
    framing.elevation = elevation.map_or(framing.elevation, f64::to_radians);
    framing.fov = match projection {
        Some(ProjectionName::Parallel) => None,
        Some(ProjectionName::Perspective) => Framing::default().fov,
        None => framing.fov,
    };
    Ok(Some(framing.into()))
}
