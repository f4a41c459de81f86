//! What a scene holds.

use std::fmt::Display;

use glam::DVec3;
use hither_geom::{Bounds, Up};
use hither_scene::{Measures, Scene, SceneError};
use serde_json::{Value, json};

use super::{JointInfo, gap, shown, tree};

/// What a scene holds, in its present pose: what `hither info` prints. Its counts and sizes are the
/// scene's [`Measures`].
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Info {
    /// Visible occurrences.
    pub nodes: u64,
    /// Triangles, also those of no area.
    pub triangles: u64,
    /// Line segments.
    pub segments: u64,
    /// Points.
    pub points: u64,
    /// Lights.
    pub lights: u64,
    /// The area of the triangles.
    pub area: f64,
    /// The centre of that area, if there is any.
    pub centroid: Option<DVec3>,
    /// `None` for an empty scene.
    pub bounds: Option<Bounds>,
    /// The axis that views keep upright.
    pub up: Up,
    /// The path of each camera.
    pub cameras: Vec<String>,
    /// The name of each layer.
    pub layers: Vec<String>,
    /// The name of each style.
    pub styles: Vec<String>,
    /// Each occurrence of a joint.
    pub joints: Vec<JointInfo>,
    /// Each inverse kinematics chain that stops short of its target.
    pub shortfalls: Vec<ShortfallInfo>,
    /// In the scene's order.
    pub animations: Vec<AnimationInfo>,
}

/// An inverse kinematics chain that stops short of its target.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ShortfallInfo {
    /// The path of its tip.
    pub path: String,
    /// In the world's units.
    pub distance: f64,
    /// In degrees.
    pub angle: f64,
}

/// One of a scene's animations.
#[cfg_attr(feature = "serde", apply(serde_form!))]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct AnimationInfo {
    /// A model's may have none.
    pub name: Option<String>,
    /// In seconds.
    pub duration: f64,
}

impl Info {
    /// Walks and measures the whole scene.
    pub fn new(scene: &Scene) -> Result<Self, SceneError> {
        let (mut cameras, mut shortfalls) = (Vec::new(), Vec::new());
        scene.walk_paths(|visit, path| {
            cameras.extend(visit.node().camera().is_some().then(|| path.to_owned()));
            if let Some(short) = scene.shortfall(visit.id()).ok().flatten().filter(|it| !it.is_met)
            {
                let (distance, angle) = (short.distance, short.angle.to_degrees());
                shortfalls.push(ShortfallInfo { path: path.into(), distance, angle });
            }
        })?;
        let Measures { nodes, triangles, segments, points, area, centroid, bounds, .. } =
            scene.measure()?;
        let animations = scene.animations().iter();
        Ok(Self {
            nodes,
            triangles,
            segments,
            points,
            lights: scene.census(scene.root())?.lights,
            area,
            centroid,
            bounds: (!bounds.is_empty()).then_some(bounds),
            up: scene.settings.up,
            cameras,
            layers: scene.layers().names().map(str::to_owned).collect(),
            styles: scene.styles().map(|(name, _)| name.to_owned()).collect(),
            joints: JointInfo::all(scene)?,
            shortfalls,
            animations: animations
                .map(|it| AnimationInfo { name: it.name.clone(), duration: it.duration() })
                .collect(),
        })
    }

    /// A scene's hierarchy: an indented line for each of the first `most` occurrences, and one that
    /// counts the rest.
    pub fn tree(scene: &Scene, most: usize) -> Result<Vec<String>, SceneError> {
        tree::lines(scene, most)
    }

    /// As `hither info --json` prints it.
    pub fn to_json(&self) -> String {
        let bounds = |it: Bounds| json!({ "min": it.min.to_array(), "max": it.max.to_array() });
        let animation = |it: &AnimationInfo| json!({ "name": it.name, "duration": it.duration });
        let shortfall = |it: &ShortfallInfo| json!({ "path": it.path, "distance": it.distance, "angle": it.angle });
        let all = json!({
            "nodes": self.nodes,
            "triangles": self.triangles,
            "segments": self.segments,
            "points": self.points,
            "area": self.area,
            "centroid": self.centroid.map(|point| point.to_array()),
            "bounds": self.bounds.map(bounds),
            "up": format!("{:?}", self.up),
            "lights": self.lights,
            "cameras": self.cameras,
            "layers": self.layers,
            "styles": self.styles,
            "joints": self.joints.iter().map(JointInfo::to_json).collect::<Value>(),
            "shortfalls": self.shortfalls.iter().map(shortfall).collect::<Value>(),
            "animations": self.animations.iter().map(animation).collect::<Value>(),
        });
        format!("{all:#}")
    }

    /// As `hither info` prints it, under the tree. Names may hold control characters.
    pub fn lines(&self) -> Vec<String> {
        let mut lines = Vec::new();
        let mut row = |heading, value: &dyn Display| lines.push(format!("{heading:<10} {value}"));
        let size = self.bounds.map_or(0.0, |bounds| (bounds.max - bounds.min).max_element());
        let counts = [
            ("nodes", self.nodes),
            ("triangles", self.triangles),
            ("segments", self.segments),
            ("points", self.points),
            ("lights", self.lights),
        ];
        counts.iter().filter(|(_, count)| *count > 0).for_each(|(name, count)| row(*name, count));
        row("up", &format_args!("{:?}", self.up));
        if let Some(centroid) = self.centroid {
            row("area", &(self.area as f32));
            row("centroid", &shown(centroid, size));
        }
        if let Some(Bounds { min, max }) = self.bounds {
            row("bounds", &format_args!("{} to {}", shown(min, size), shown(max, size)));
        }
        self.cameras.iter().for_each(|path| row("camera", path));
        if self.layers.len() > 1 {
            self.layers.iter().for_each(|name| row("layer", name));
        }
        self.styles.iter().for_each(|name| row("style", name));
        self.joints.iter().for_each(|joint| row("joint", joint));
        for ShortfallInfo { path, distance, angle } in &self.shortfalls {
            row("shortfall", &format_args!("{path}: {}", gap(*distance, *angle)));
        }
        for (index, AnimationInfo { name, duration }) in self.animations.iter().enumerate() {
            let name = name.as_deref().unwrap_or("(no name)");
            row("animation", &format_args!("{index}: {name}, {} s", *duration as f32));
        }
        lines
    }
}
