//! A node as a scene keeps it: what most nodes have is small, and the rest is out of line.

use std::sync::Arc;

use hither_geom::{Camera, Transform};

use crate::{
    Aim, Attributes, Billboard, ChildChoice, Color, DefId, Deformation, Geometry, Ik, Joint,
    Layers, Light, MeshId, Node, NodeId, Occurrence, StyleId, Texture,
};

static NO_ATTRIBUTES: Attributes = Attributes::NONE;

/// All of a [`Node`] but its transform.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct StoredNode {
    name: Option<Box<str>>,
    pub geometry: Option<Geometry>,
    /// `None` if it sets none.
    attributes: Option<Box<Attributes>>,
    /// A copy of its colour, if it sets no other attribute. A walk then need not fetch them.
    lone_color: Option<Color>,
    extras: Option<Box<Extras>>,
}

/// Declares the fields that few nodes have, with a way to read each and to move it in and out.
macro_rules! extras {
    ($($name:ident: $type:ty,)*) => {
        #[derive(Clone, Debug, Default, PartialEq)]
        struct Extras {
            $($name: Option<Box<$type>>,)*
            sees: Option<Layers>,
            protect: bool,
        }

        impl From<Node> for StoredNode {
            fn from(node: Node) -> Self {
                let Node { transform: _, name, geometry, attributes, sees, protect, $($name,)* } =
                    node;
                let extras = Extras { sees, protect, $($name: $name.map(Box::new),)* };
                Self {
                    name: name.map(String::into_boxed_str),
                    geometry,
                    lone_color: attributes.lone_color(),
                    attributes: (attributes != NO_ATTRIBUTES).then(|| attributes.into()),
                    extras: (extras != Extras::default()).then(|| extras.into()),
                }
            }
        }

        impl StoredNode {
            pub(crate) fn to_node(&self, transform: Transform) -> Node {
                let Extras { sees, protect, $($name,)* } =
                    self.extras.as_deref().cloned().unwrap_or_default();
                let (name, geometry) = (self.name().map(str::to_owned), self.geometry.clone());
                let attributes = self.attributes().clone();
                $(let $name = $name.map(|boxed| *boxed);)*
                Node { transform, name, geometry, attributes, sees, protect, $($name,)* }
            }

            $(
                #[inline]
                pub(crate) fn $name(&self) -> Option<&$type> {
                    self.extras.as_ref()?.$name.as_deref()
                }
            )*
        }
    };
}

extras! {
    joint: Joint,
    camera: Camera,
    light: Light,
    aim: Aim,
    ik: Ik,
    billboard: Billboard,
    choice: ChildChoice,
    deformation: Deformation,
    overrides: Attributes,
}

impl StoredNode {
    #[inline]
    pub(crate) fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    #[inline]
    pub(crate) fn attributes(&self) -> &Attributes {
        self.attributes.as_deref().unwrap_or(&NO_ATTRIBUTES)
    }

    /// Whether its look is its parent's, but perhaps for its [colour](Self::lone_color).
    #[inline]
    pub(crate) fn has_plain_look(&self) -> bool {
        self.extras.is_none() && (self.attributes.is_none() || self.lone_color.is_some())
    }

    #[inline]
    pub(crate) fn lone_color(&self) -> Option<&Color> {
        self.lone_color.as_ref()
    }

    pub(crate) fn sees(&self) -> Option<&Layers> {
        self.extras.as_ref()?.sees.as_ref()
    }

    #[inline]
    pub(crate) fn is_protected(&self) -> bool {
        self.extras.as_ref().is_some_and(|extras| extras.protect)
    }

    #[inline]
    pub(crate) fn definition(&self) -> Option<DefId> {
        self.geometry.as_ref()?.definition()
    }

    #[inline]
    pub(crate) fn meshes(&self) -> impl Iterator<Item = (MeshId, Option<&Attributes>)> {
        Geometry::meshes(&self.geometry)
    }

    /// Whether its place depends on other nodes than its ancestors, or theirs on it.
    pub(crate) fn is_constrained(&self) -> bool {
        self.aim().is_some() || self.ik().is_some() || self.leader().is_some()
    }

    /// The node whose joint its own follows.
    pub(crate) fn leader(&self) -> Option<NodeId> {
        Some(self.joint()?.follows?.leader)
    }

    /// The named styles that it uses, in any way.
    pub(crate) fn styles(&self) -> impl Iterator<Item = StyleId> {
        self.attribute_sets().filter_map(|attributes| attributes.style)
    }

    /// The textures that it has itself, in any way.
    pub(crate) fn textures(&self) -> impl Iterator<Item = &Arc<Texture>> {
        self.attribute_sets().flat_map(Attributes::textures)
    }

    fn attribute_sets(&self) -> impl Iterator<Item = &Attributes> {
        let of_parts = self.meshes().filter_map(|(_, attributes)| attributes);
        of_parts.chain(self.attributes.as_deref()).chain(self.overrides())
    }

    pub(crate) fn joint_mut(&mut self) -> Option<&mut Joint> {
        self.extras.as_mut()?.joint.as_deref_mut()
    }

    /// What it aims at and reaches for.
    pub(crate) fn targets_mut(&mut self) -> impl Iterator<Item = &mut Occurrence> {
        self.extras.as_deref_mut().into_iter().flat_map(|Extras { aim, ik, .. }| {
            let aim = aim.iter_mut().map(|aim| &mut aim.target);
            aim.chain(ik.iter_mut().map(|ik| &mut ik.target))
        })
    }

    /// Replaces each handle that it holds to a node of its own tree.
    pub(crate) fn relink(&mut self, replacement: impl Fn(NodeId) -> NodeId) {
        let replace = |id: &mut NodeId| *id = replacement(*id);
        self.targets_mut().for_each(|to| replace(to.via.first_mut().unwrap_or(&mut to.node)));
        let Some(Extras { ik, joint, deformation, .. }) = self.extras.as_deref_mut() else {
            return;
        };
        ik.iter_mut().flat_map(|ik| &mut ik.from).for_each(replace);
        let couplings = joint.iter_mut().flat_map(|joint| &mut joint.follows);
        couplings.for_each(|coupling| replace(&mut coupling.leader));
        let bones = deformation.iter_mut().flat_map(|deformation| &mut deformation.skin);
        bones.for_each(|bone| replace(&mut bone.node));
    }
}
