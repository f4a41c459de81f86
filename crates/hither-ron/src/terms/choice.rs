//! Switches, levels of detail, billboards and layers.

use std::collections::HashMap;

use glam::DVec3;
use hither_formats::Diagnostic;
use hither_scene::{
    Billboard, Channel, ChildChoice, DetailLevels, Layers, NodeId, Scene, SceneError, Switch,
    Turning,
};

use super::keys::ParsedKeys;
use crate::syntax::{Record, Term, Value};

const TURNINGS: [(&str, Turning); 3] =
    [("Screen", Turning::Screen), ("Eye", Turning::Eye), ("Axis", Turning::Axis)];

impl Term for Switch {
    fn read(value: Value) -> Result<Self, Diagnostic> {
        match value.text() {
            "Off" => Ok(Self::Off),
            _ => value.decode("a child's name, its number from 0, or `Off`").map(Self::Child),
        }
    }

    fn format(&self) -> String {
        if let Self::Child(index) = self { index.to_string() } else { "Off".to_owned() }
    }
}

/// The names of the children that a switch chooses among.
pub(crate) struct Alternatives<'a> {
    names: Vec<Option<&'a str>>,
    /// The first that has each.
    by_name: HashMap<&'a str, usize>,
}

impl<'a> Alternatives<'a> {
    /// A node that is gone has none.
    pub(crate) fn of(scene: &'a Scene, id: NodeId) -> Self {
        let children = scene.alternatives(id).into_iter().flatten();
        let names: Vec<_> = children.map(|child| scene.node(child).ok()?.name()).collect();
        let named = names.iter().enumerate().filter_map(|(index, &name)| Some((name?, index)));
        Self { by_name: named.rev().collect(), names }
    }

    /// A position of the switch, which may be the name of a child.
    pub(crate) fn read(&self, value: Value) -> Result<Switch, Diagnostic> {
        if !value.is_text() {
            return value.read();
        }
        let (wanted, names) = (value.read::<String>()?, self.names.iter().copied().flatten());
        let found = self.by_name.get(wanted.as_str()).copied().map(Switch::Child);
        found.ok_or_else(|| value.refused(SceneError::unknown("child", &wanted, names)))
    }
}

pub(crate) fn read_keys(
    typed: &ParsedKeys,
    scene: &Scene,
    id: NodeId,
) -> Result<Channel, Diagnostic> {
    let alternatives = Alternatives::of(scene, id);
    typed.keys(|value| alternatives.read(value)).map(Channel::Switch)
}

/// A reader refuses what does not suit the number of children, so this writes a choice that does,
/// and shows the same.
pub(crate) fn format(choice: &ChildChoice, children: usize) -> Record {
    match choice {
        ChildChoice::Switch(switch) => Record::default()
            .with("switch", &switch.check(children).map_or(Switch::Off, |()| *switch)),
        ChildChoice::Detail(detail) => {
            let mut fitted = detail.clone();
            fitted
                .pixels
                .resize(detail.pixels.len().clamp(children.saturating_sub(1), children), 0.0);
            Record::default().with("lod", &fitted)
        }
        _ => Record::default(),
    }
}

impl Term for DetailLevels {
    fn read(value: Value) -> Result<Self, Diagnostic> {
        if !value.has_fields() {
            let detail = Self::new(value.read::<Vec<f64>>()?);
            return detail.validate().map(|()| detail).map_err(|invalid| value.refused(invalid));
        }
        let fields = value.fields("Detail", &["pixels", "size"])?;
        let mut detail = Self::new(fields.needed("pixels")?.read::<Vec<f64>>()?);
        detail.size = fields.get("size")?;
        detail.validate().map(|()| detail).map_err(|invalid| fields.refused(invalid))
    }

    fn format(&self) -> String {
        Record::default().maybe("size", self.size).led_by("pixels", &self.pixels)
    }
}

impl Term for Billboard {
    fn read(value: Value) -> Result<Self, Diagnostic> {
        let variant = value.variant("Screen")?;
        let found = TURNINGS.iter().find(|(name, _)| *name == variant.name);
        let (_, turning) = found.ok_or_else(|| variant.unknown(TURNINGS.map(|(name, _)| name)))?;
        let fields = variant.fields(&["front", "up"])?;
        let (front, up) = (fields.get::<DVec3>("front")?, fields.get::<DVec3>("up")?);
        // A default is replaced if it is parallel to the direction that was given.
        let is_along =
            |given: Option<DVec3>, axis| given.is_some_and(|it| it.cross(axis) == DVec3::ZERO);
        let billboard = Self::new(*turning).with_axes(
            front.unwrap_or(if is_along(up, DVec3::Z) { DVec3::NEG_Y } else { DVec3::Z }),
            up.unwrap_or(if is_along(front, DVec3::Y) { DVec3::NEG_Z } else { DVec3::Y }),
        );
        billboard.validate().map(|()| billboard).map_err(|invalid| fields.refused(invalid))
    }

    fn format(&self) -> String {
        let (name, _) = TURNINGS.iter().find(|(_, it)| *it == self.turning).unwrap_or(&TURNINGS[0]);
        if *self == Self::new(self.turning) {
            return (*name).to_owned();
        }
        Record::named(name).with("front", &self.front).with("up", &self.up).to_string()
    }
}

impl Term for Layers {
    fn read(value: Value) -> Result<Self, Diagnostic> {
        value.one_or_more()?.into_iter().map(String::read).collect()
    }

    fn format(&self) -> String {
        self.names().map(str::to_owned).collect::<Vec<_>>().format()
    }
}
