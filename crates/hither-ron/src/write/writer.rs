//! The scene's text, from top to bottom.

use std::collections::{BTreeSet, HashMap, HashSet};

use hither_scene::{
    Attributes, Exploded, Geometry, Limits, MeshId, Node, NodeId, NodeRef, Occurrence, Scene,
    SceneError, Track,
};

use super::assets::Assets;
use super::links::Links;
use super::page::Page;
use super::survey::{Survey, cameras, marked};
use crate::syntax::{Record, Term, list};
use crate::terms::{attributes, channel, choice, clock, material, settings, transform, viewport};

pub(super) struct Written {
    pub text: Vec<u8>,
    /// Each kind of thing that will not read back as it was.
    pub losses: BTreeSet<String>,
}

pub(super) struct Writer<'a, 'p> {
    scene: &'a Scene,
    survey: Survey<'a>,
    assets: &'a mut Assets<'p>,
    page: Page,
    losses: BTreeSet<String>,
    /// The most levels of nodes, or of clocks, so far.
    nesting: usize,
}

impl<'a, 'p> Writer<'a, 'p> {
    pub(super) fn write(
        scene: &'a Scene,
        assets: &'a mut Assets<'p>,
    ) -> Result<Written, SceneError> {
        let (survey, page, losses) = (Survey::of(scene)?, Page::default(), BTreeSet::new());
        let mut writer = Self { scene, survey, assets, page, losses, nesting: 0 };
        writer.page.open("Scene(");
        writer.settings();
        writer.viewports();
        writer.explosions();
        writer.styles()?;
        writer.definitions()?;
        writer.nodes()?;
        writer.animations();
        writer.page.close(")");

        let Self { page, mut losses, nesting, .. } = writer;
        if nesting as u64 > Limits::default().nesting {
            losses.insert(format!("to read it, raise the limit on nesting to {nesting} levels"));
        }
        Ok(Written { text: page.finish(), losses })
    }

    fn settings(&mut self) {
        let (scene, paths) = (self.scene, &self.survey.trees[&self.scene.root()].paths);
        let path = |camera: &Occurrence| camera_path(scene, paths, camera);
        if cameras(scene).iter().any(|camera| path(camera).is_none()) {
            self.losses.insert("a chosen camera is not in the scene; the first stands in".into());
        }
        for field in settings::format(&scene.settings, path).fields() {
            self.page.line(&format!("{field},"));
        }
    }

    fn viewports(&mut self) {
        let (scene, paths) = (self.scene, self.survey.trees[&self.scene.root()].paths.clone());
        if marked(scene).any(|node| !paths.contains_key(node)) {
            self.losses.insert("a node that is labelled or in focus is not in the scene".into());
        }
        if !scene.settings.viewports.is_empty() {
            self.page.open("viewports: [");
            for it in &scene.settings.viewports {
                let camera = Some(settings::format_camera(&it.camera, |node| {
                    camera_path(scene, &paths, node)
                }));
                let attributes = |set: &_| self.attributes(set);
                let rest = viewport::format(it, |node| paths.get(node).cloned(), attributes);
                self.page.record("", &Record::default().formatted("camera", camera).and(rest));
            }
            self.page.close("],");
        }
    }

    fn explosions(&mut self) {
        let (root, mut formatted) = (self.scene.root(), Vec::new());
        for Exploded { top, explosion, .. } in self.scene.explosions() {
            match self.survey.trees[&root].paths.get(&top.into()) {
                _ if top == root => formatted.push(settings::format_explosion(explosion, None)),
                path @ Some(_) => {
                    formatted.push(settings::format_explosion(explosion, path.cloned()))
                }
                None => drop(self.losses.insert("a definition is saved assembled".into())),
            }
        }
        match &formatted[..] {
            [] => {}
            [only] => self.page.line(&format!("explode: {only},")),
            _ => self.page.line(&format!("explode: {},", list(formatted))),
        }
    }

    fn styles(&mut self) -> Result<(), SceneError> {
        if self.scene.styles().next().is_some() {
            self.page.open("styles: {");
            for (name, id) in self.scene.styles() {
                let record = self.attributes_with("extends", self.scene.style(id)?);
                self.page.record(&format!("{}: ", name.to_owned().format()), &record);
            }
            self.page.close("},");
        }
        Ok(())
    }

    fn definitions(&mut self) -> Result<(), SceneError> {
        if self.scene.definitions().next().is_some() {
            self.page.open("defs: {");
            for (name, definition) in self.scene.definitions() {
                let top = definition.root();
                self.subtree(format!("{}: ", name.to_owned().format()), top, top)?;
            }
            self.page.close("},");
        }
        Ok(())
    }

    fn nodes(&mut self) -> Result<(), SceneError> {
        let root = self.scene.root();
        if self.scene.node(root)?.to_node() != Node::group() {
            let record = self.node(root, root)?;
            self.page.record("root: ", &record);
        }
        self.page.open("nodes: [");
        for child in self.scene.children(root)? {
            self.subtree(String::new(), child, root)?;
        }
        self.page.close("],");
        Ok(())
    }

    /// Writes `first` and all below it, without recursion. They are in the tree under `top`.
    fn subtree(&mut self, mut label: String, first: NodeId, top: NodeId) -> Result<(), SceneError> {
        let mut open = Vec::new();
        for id in self.scene.subtree(first)? {
            let parent = self.scene.parent(id)?;
            while open.pop_if(|innermost| Some(*innermost) != parent).is_some() {
                self.page.close("]),");
            }
            self.nesting = self.nesting.max(open.len() + 1);
            let (label, record) = (std::mem::take(&mut label), self.node(id, top)?);
            if self.scene.children(id)?.next().is_some() {
                self.page.parent(&label, record);
                open.push(id);
            } else {
                self.page.record(&label, &record);
            }
        }
        open.iter().for_each(|_| self.page.close("]),"));
        Ok(())
    }

    fn node(&mut self, id: NodeId, top: NodeId) -> Result<Record, SceneError> {
        let node = self.scene.node(id)?;
        let paths = &self.survey.trees[&top].paths;
        let links = Links { scene: self.scene, id, paths, losses: &mut self.losses }.format()?;
        Ok(Record::default()
            .maybe("name", node.name().map(str::to_owned))
            .unless("body", id != top && self.scene.is_body(id)?, false)
            .and(self.geometry(node)?)
            .maybe("camera", node.camera().copied())
            .maybe("sees", node.camera().and(node.sees().cloned()))
            .maybe("light", node.light().cloned())
            .and(transform::format(node.transform()))
            .and(links)
            .maybe("billboard", node.billboard().copied())
            .and(self.choice(id)?)
            .and(self.attributes(node.attributes()))
            .formatted("override", node.overrides().map(|set| self.attributes(set)))
            .unless("protect", node.is_protected(), false))
    }

    fn choice(&self, id: NodeId) -> Result<Record, SceneError> {
        let node = self.scene.node(id)?;
        let Some(choice) = node.choice() else { return Ok(Record::default()) };
        let children = self.scene.alternatives(id)?.count();
        // With nothing else to choose from, a reader would take it to be meant for the body.
        let has_body = node.definition().is_some() || self.scene.children(id)?.next().is_some();
        Ok(if children == 0 && has_body {
            Record::default()
        } else {
            choice::format(choice, children)
        })
    }

    fn geometry(&mut self, node: NodeRef) -> Result<Record, SceneError> {
        Ok(match node.geometry() {
            Some(Geometry::Mesh(mesh)) => self.mesh(*mesh)?,
            Some(Geometry::Parts(parts)) => {
                let mut formatted = Vec::new();
                for part in parts.iter() {
                    formatted.push(
                        self.mesh(part.mesh)?.and(self.attributes(&part.attributes)).to_string(),
                    );
                }
                Record::default().formatted("parts", Some(list(formatted)))
            }
            Some(Geometry::Instance(definition)) => {
                let name = self.survey.trees[&definition.root()].name;
                Record::default().maybe("instance", name.map(str::to_owned))
            }
            _ => Record::default(),
        })
    }

    fn mesh(&mut self, id: MeshId) -> Result<Record, SceneError> {
        self.assets.mesh(self.scene, id, self.survey.uses[&id])
    }

    fn attributes(&mut self, set: &Attributes) -> Record {
        self.attributes_with("style", set)
    }

    /// `style_field` is the one that names their style.
    fn attributes_with(&mut self, style_field: &str, set: &Attributes) -> Record {
        let style = set.style.and_then(|style| self.scene.style_name(style).ok());
        let own = attributes::format(set, |material| {
            material::format(material, |texture| self.assets.texture(texture))
        });
        Record::default().maybe(style_field, style.map(str::to_owned)).and(own)
    }

    fn animations(&mut self) {
        if self.scene.animations().is_empty() {
            return;
        }
        self.page.open("animations: {");
        let mut names = HashSet::new();
        for (index, animation) in self.scene.animations().iter().enumerate() {
            let name = animation.name.as_ref().filter(|&name| names.insert(name));
            if animation.name.is_some() && name.is_none() {
                self.losses.insert("of animations with one name, only the first keeps it".into());
            }
            self.page.open(&format!("{}: [", name.map_or(index.to_string(), Term::format)));
            for track in &animation.tracks {
                self.nesting = self.nesting.max(track.clocks.len());
                if let Some(record) = self.track(track) {
                    self.page.record("", &record);
                } else {
                    self.losses.insert("a track that moves nothing is left out".into());
                }
            }
            self.page.close("],");
        }
        self.page.close("},");
    }

    fn track(&self, track: &Track) -> Option<Record> {
        let tree = &self.survey.trees[self.survey.animated.get(&track.node)?];
        self.scene.check_track(track).ok()?;
        let joint = self.scene.node(track.node).ok()?.joint();
        let record = Record::default().maybe("def", tree.name.map(str::to_owned));
        let record = record.with("node", tree.paths.get(&track.node.into())?);
        Some(record.and(clock::format(&track.clocks)).and(channel::format(&track.channel, joint)?))
    }
}

/// `None` if the node has left the scene, or has no camera.
fn camera_path(
    scene: &Scene,
    paths: &HashMap<Occurrence, String>,
    of: &Occurrence,
) -> Option<String> {
    let has_camera = scene.node(of.node).is_ok_and(|node| node.camera().is_some());
    paths.get(of).filter(|_| has_camera).cloned()
}
