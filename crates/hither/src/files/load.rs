//! Opening a file of any format.

use std::collections::BTreeMap;
use std::panic::AssertUnwindSafe;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{env, fmt};

use hither_formats::internal::{Files, Import, Model, Source};
use hither_formats::{Diagnostic, GltfOptions, Place, Resolver, Sources};
use hither_scene::{Limits, Scene, SceneError};

use super::format::FORMATS;

/// A scene, and what was noticed while reading it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loaded {
    /// The scene.
    pub scene: Scene,
    /// What was missing or ignored. After a hundred, the last one counts the rest.
    pub warnings: Vec<Diagnostic>,
    /// Every file that was read, and any other that a model names, such as a robot's collision
    /// meshes. Links are resolved. With a [`Resolver`], these are its canonical paths, not the disk's.
    pub files: Vec<PathBuf>,
}

/// Reads scenes under given limits. For files from strangers, give it a root and lower limits.
///
/// ```
/// # use hither::*;
/// let loader = Loader::default().with_limits(Limits::default().with(Limit::Triangles, 100));
///
/// let cube = loader.load_bytes("cube.ron", b"(nodes: [(shape: Box(size: (1, 1, 1)))])")?;
/// assert_eq!(cube.scene.measure()?.triangles, 12);
/// let ball = loader.load_bytes("ball.ron", b"(nodes: [(shape: Sphere(radius: 1))])");
/// assert_eq!(ball.unwrap_err().limit(), Some(Limit::Triangles));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Loader {
    /// How large a scene may be. The loaded scene keeps them.
    pub limits: Limits,
    /// A folder outside which nothing is read, links resolved. Without one, a scene may name any
    /// regular file, but a glTF buffer must be in or under its model's folder.
    pub root: Option<PathBuf>,
    /// By name, the folders that a robot's `package://` paths start in. Any other package is sought
    /// near the robot's file.
    pub packages: BTreeMap<String, PathBuf>,
    /// Its scene is that of the file itself. Lights that it leaves out are also left out of the
    /// models that the file includes.
    pub gltf: GltfOptions,
    /// `None` for the disk.
    resolver: Option<SharedResolver>,
}

impl Loader {
    /// Sets how large a scene may be.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Reads nothing outside a folder.
    #[must_use]
    pub fn with_root(self, root: impl Into<PathBuf>) -> Self {
        Self { root: Some(root.into()), ..self }
    }

    /// Says in which folder the `package://` paths of one name start.
    #[must_use]
    pub fn with_package(mut self, name: impl Into<String>, folder: impl Into<PathBuf>) -> Self {
        self.packages.insert(name.into(), folder.into());
        self
    }

    /// Adds the packages at and directly in the folders of `ROS_PACKAGE_PATH`, each by the name of
    /// its own folder. The first of a name wins, and one that was given already is kept. They are
    /// sought on the disk, now.
    #[must_use]
    pub fn with_ros_packages(mut self) -> Self {
        for top in env::var_os("ROS_PACKAGE_PATH").iter().flat_map(env::split_paths) {
            let inside = top.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
            let is_package = |folder: &PathBuf| folder.join("package.xml").is_file();
            for folder in [top].into_iter().chain(inside).filter(is_package) {
                if let Some(name) = folder.file_name() {
                    self.packages.entry(name.to_string_lossy().into_owned()).or_insert(folder);
                }
            }
        }
        self
    }

    /// Reads every file from `resolver`, and nothing from the disk. The path that is loaded, the
    /// root and the folders of packages are then the resolver's paths.
    ///
    /// ```
    /// # use hither::*;
    /// let files = MemoryFiles::from_iter([
    ///     ("room.ron", r#"(nodes: [(file: "parts/sail.obj")])"#),
    ///     ("parts/sail.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3"),
    /// ]);
    /// let loaded = Loader::default().with_resolver(files).load("room.ron")?;
    /// assert_eq!(loaded.scene.measure()?.triangles, 1);
    /// # Ok::<(), Error>(())
    /// ```
    #[must_use]
    pub fn with_resolver(self, resolver: impl Resolver + 'static) -> Self {
        Self { resolver: Some(SharedResolver(AssertUnwindSafe(Arc::new(resolver)))), ..self }
    }

    /// As [`load`], with these settings.
    pub fn load(&self, path: impl AsRef<Path>) -> Result<Loaded, Diagnostic> {
        self.load_noting(path, &mut Sources::default())
    }

    /// As [`Loader::load`], and sets `sources` to the files that it read or looked for, whether
    /// or not it succeeds.
    ///
    /// ```no_run
    /// # use hither::*;
    /// let (loader, mut sources) = (Loader::default(), Sources::default());
    /// let mut latest = loader.load_noting("level.ron", &mut sources);
    /// // Now and then, or when a watcher of `sources.folders()` wakes:
    /// if sources.poll() {
    ///     latest = loader.load_noting("level.ron", &mut sources);
    /// }
    /// ```
    pub fn load_noting(
        &self,
        path: impl AsRef<Path>,
        sources: &mut Sources,
    ) -> Result<Loaded, Diagnostic> {
        self.run(path.as_ref(), None, sources)
    }

    /// Reads `bytes` as if they were the file at `path`, which need not exist. The files that they
    /// name are sought from there.
    ///
    /// ```
    /// # use hither::*;
    /// let error = Loader::default().load_bytes("a.ron", b"(nodes: [(colour: 1)])").unwrap_err();
    /// assert!(matches!(error.place(), Place::Text(at) if (at.line, at.column) == (1, 11)));
    /// assert!(error.message().contains("did you mean `color`?"));
    /// ```
    pub fn load_bytes(&self, path: impl AsRef<Path>, bytes: &[u8]) -> Result<Loaded, Diagnostic> {
        self.run(path.as_ref(), Some(bytes), &mut Sources::default())
    }

    fn run(
        &self,
        path: &Path,
        bytes: Option<&[u8]>,
        sources: &mut Sources,
    ) -> Result<Loaded, Diagnostic> {
        let resolver = self.resolver.as_ref().map(|shared| Arc::clone(&shared.0));
        let mut import = Import::new(FORMATS, Files::new(resolver));
        import.scene.settings.limits = self.limits;
        import.packages.clone_from(&self.packages);
        import.gltf.clone_from(&self.gltf);
        let outcome =
            self.open(path, bytes, &mut import.files).and_then(|source| read(&source, &mut import));
        *sources = import.files.sources.take();
        let Import { scene, warnings, files, .. } = import;
        outcome.map(|()| Loaded { scene, warnings: warnings.into_list(), files: files.named })
    }

    /// Sets the root, and reads the outermost file unless its `bytes` are given.
    fn open(
        &self,
        path: &Path,
        bytes: Option<&[u8]>,
        files: &mut Files,
    ) -> Result<Source, Diagnostic> {
        if let Some(root) = &self.root {
            let unreadable = |error| Diagnostic::unreadable(root, &error).about("the root folder");
            files.confine(root).map_err(unreadable)?;
        }
        let Some(bytes) = bytes else {
            return files.read(path).map_err(|error| Diagnostic::unreadable(path, &error));
        };
        files.bytes_read = bytes.len() as u64;
        Ok(Source { path: path.to_owned(), bytes: bytes.to_owned() })
    }
}

/// Equal only to its own clones. A loader never changes its resolver, so a panic during a load
/// cannot leave the loader half changed.
struct SharedResolver(AssertUnwindSafe<Arc<dyn Resolver>>);

impl Clone for SharedResolver {
    fn clone(&self) -> Self {
        Self(AssertUnwindSafe(Arc::clone(&self.0)))
    }
}

impl PartialEq for SharedResolver {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl fmt::Debug for SharedResolver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Resolver").finish_non_exhaustive()
    }
}

/// Reads a file, and those that it names, under the default limits. Its extension picks the
/// [`Format`](crate::Format), in any letter case.
///
/// A file that is unreadable, cut short, at odds with itself or over a limit is an error. What the
/// scene can be drawn without, such as a texture, is among the [warnings](Loaded::warnings).
///
/// ```no_run
/// # use hither::*;
/// let loaded = load("engine.glb")?;
/// for warning in &loaded.warnings {
///     eprintln!("warning: {warning}");
/// }
/// println!("{} triangles", loaded.scene.measure()?.triangles);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn load(path: impl AsRef<Path>) -> Result<Loaded, Diagnostic> {
    Loader::default().load(path)
}

/// Reads the outermost file.
fn read(source: &Source, import: &mut Import) -> Result<(), Diagnostic> {
    let path = &source.path;
    let _span = tracing::debug_span!("load", path = %path.display()).entered();
    if import.gltf.scene.is_some() && !FORMATS.of(path).is_some_and(|it| it.takes_gltf_options) {
        let problem = "only a glTF file has scenes to choose from";
        return Err(Diagnostic::new(path, Place::Whole, problem));
    }
    let model = import.read(source, import.scene.root())?;
    adopt(model, &mut import.scene).map_err(|why| Diagnostic::refused(path, Place::Whole, why))
}

/// Makes a model the whole scene.
fn adopt(model: Model, scene: &mut Scene) -> Result<(), SceneError> {
    scene.settings.up = model.up;
    scene.check_occurrences(scene.root())?;
    model.animations.into_iter().try_for_each(|animation| scene.add_animation(animation).map(drop))
}
