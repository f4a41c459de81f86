//! Opening a file of any format.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use hither_scene::{Limits, NodeId, Scene, SceneError, Suggestion};

use crate::files::{Files, Source, extension};
use crate::import::{Import, Model, Reader};
use crate::{Diagnostic, GltfOptions, Place, Sources, gltf, ron, urdf};

/// The formats of meshes, by extension. A robot or a RON scene may hold any of them.
const READERS: &[(&str, Reader)] = &[
    ("gltf", gltf::read),
    ("glb", gltf::read),
    ("obj", crate::obj::read),
    ("stl", crate::stl::read),
    ("ply", crate::ply::read),
];

/// A scene, and what was noticed while reading it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loaded {
    /// The scene.
    pub scene: Scene,
    /// What was missing or ignored. After a hundred, the last one counts the rest.
    pub warnings: Vec<Diagnostic>,
    /// Every file that was read, and any other that a model names, such as a robot's collision
    /// meshes. Links are resolved.
    pub files: Vec<PathBuf>,
}

/// Reads scenes under given limits. For files from strangers, give it a root and lower limits.
///
/// ```
/// # use hither_formats::Loader;
/// # use hither_scene::{Limit, Limits};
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

    /// As [`load`], with these settings.
    pub fn load(&self, path: impl AsRef<Path>) -> Result<Loaded, Diagnostic> {
        self.load_noting(path, &mut Sources::default())
    }

    /// As [`Loader::load`], and sets `sources` to the files that it read or looked for, whether
    /// or not it succeeds.
    pub fn load_noting(
        &self,
        path: impl AsRef<Path>,
        sources: &mut Sources,
    ) -> Result<Loaded, Diagnostic> {
        let (path, sought) = (path.as_ref(), Rc::default());
        let loaded = self.files(Rc::clone(&sought)).and_then(|mut files| {
            let source = files.read(path).map_err(|error| Diagnostic::unreadable(path, &error))?;
            self.read(&source, files)
        });
        *sources = sought.take();
        loaded
    }

    /// Reads `bytes` as if they were the file at `path`, which need not exist. The files that they
    /// name are sought from there.
    pub fn load_bytes(&self, path: impl AsRef<Path>, bytes: &[u8]) -> Result<Loaded, Diagnostic> {
        let mut files = self.files(Rc::default())?;
        files.bytes_read = bytes.len() as u64;
        self.read(&Source { path: path.as_ref().to_owned(), bytes: bytes.to_owned() }, files)
    }

    fn files(&self, sought: Rc<RefCell<Sources>>) -> Result<Files, Diagnostic> {
        let resolve = |root: &Path| {
            root.canonicalize()
                .map_err(|error| Diagnostic::unreadable(root, &error).about("the root folder"))
        };
        Ok(Files::new(self.root.as_deref().map(resolve).transpose()?, sought))
    }

    fn read(&self, source: &Source, files: Files) -> Result<Loaded, Diagnostic> {
        let _span = tracing::debug_span!("load", path = %source.path.display()).entered();
        let mut import = Import::new(Scene::new(), files);
        import.scene.settings.limits = self.limits;
        import.packages.clone_from(&self.packages);
        import.gltf.clone_from(&self.gltf);
        if self.gltf.scene.is_some() && !gltf::is_gltf(&source.path) {
            let problem = "only a glTF file has scenes to choose from";
            return Err(Diagnostic::new(&source.path, Place::Whole, problem));
        }
        if ron::is_ron(&source.path) {
            ron::read(source, &mut import, read_model)?;
        } else {
            let root = import.scene.root();
            let model = read_model(source, &mut import, root)?;
            let adopted = adopt(model, &mut import.scene);
            adopted.map_err(|refusal| Diagnostic::refused(&source.path, Place::Whole, refusal))?;
        }
        Ok(Loaded {
            scene: import.scene,
            warnings: import.warnings.into_list(),
            files: import.files.named,
        })
    }
}

/// Reads a file, and those that it names, under the default limits. Its extension picks the format:
/// `ron`, `gltf`, `glb`, `obj`, `stl`, `ply` or `urdf`, in any letter case.
///
/// A file that is unreadable, cut short, at odds with itself or over a limit is an error. What the
/// scene can be drawn without, such as a texture, is among the [warnings](Loaded::warnings).
///
/// ```no_run
/// # use hither_formats::load;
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

fn read_model(source: &Source, import: &mut Import, parent: NodeId) -> Result<Model, Diagnostic> {
    if let Some(read) = mesh_reader(&source.path) {
        return read(source, import, parent);
    }
    let extension = extension(&source.path);
    if extension == "urdf" {
        return urdf::read(source, import, parent, mesh_reader);
    }
    let known = ["ron"].into_iter().chain(READERS.iter().map(|(known, _)| *known)).chain(["urdf"]);
    let suggestion = Suggestion::new(&extension, known);
    let message = match extension.as_str() {
        "" => format!("it has no extension to say which format it is in{suggestion}"),
        "xacro" => urdf::UNEXPANDED.to_owned(),
        _ => format!("`{extension}` is not a format that can be read{suggestion}"),
    };
    Err(Diagnostic::new(&source.path, Place::Whole, message))
}

fn mesh_reader(path: &Path) -> Option<Reader> {
    let extension = extension(path);
    READERS.iter().find(|(known, _)| *known == extension).map(|&(_, read)| read)
}

/// Makes a model the whole scene.
fn adopt(model: Model, scene: &mut Scene) -> Result<(), SceneError> {
    scene.settings.up = model.up;
    scene.check_occurrences(scene.root())?;
    model.animations.into_iter().try_for_each(|animation| scene.add_animation(animation).map(drop))
}
