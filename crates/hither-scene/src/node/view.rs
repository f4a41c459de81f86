//! Reading a node that is in a scene.

use std::fmt;

use hither_geom::{Camera, Transform};

use super::StoredNode;
use crate::{
    Aim, Attributes, Billboard, ChildChoice, DefId, Deformation, Geometry, Ik, Joint, Layers,
    Light, Node,
};

/// A node in a scene, at rest. It has a method for each field of [`Node`], and is cheap to make
/// and copy.
///
/// ```
/// # use hither_scene::{Node, Scene};
/// # let mut scene = Scene::new();
/// let lid = Node::group().named("lid").translated([0.0, 1.0, 0.0]);
/// let id = scene.insert(scene.root(), lid.clone())?;
/// assert_eq!(scene.node(id)?.name(), Some("lid"));
/// assert_eq!(scene.node(id)?.to_node(), lid);
/// # Ok::<(), hither_scene::SceneError>(())
/// ```
#[derive(Clone, Copy, PartialEq)]
pub struct NodeRef<'a> {
    pub(crate) stored: &'a StoredNode,
    pub(crate) at_rest: Transform,
}

impl<'a> NodeRef<'a> {
    /// From its frame to its parent's, with no joint or pose.
    #[inline]
    pub fn transform(self) -> Transform {
        self.at_rest
    }

    /// Its step in a path.
    #[inline]
    pub fn name(self) -> Option<&'a str> {
        self.stored.name()
    }

    /// What it draws.
    #[inline]
    pub fn geometry(self) -> Option<&'a Geometry> {
        self.stored.geometry.as_ref()
    }

    /// The definition that it is an instance of.
    #[inline]
    pub fn definition(self) -> Option<DefId> {
        self.stored.definition()
    }

    /// The motion on top of its transform.
    #[inline]
    pub fn joint(self) -> Option<&'a Joint> {
        self.stored.joint()
    }

    /// Its camera.
    #[inline]
    pub fn camera(self) -> Option<&'a Camera> {
        self.stored.camera()
    }

    /// The layers that its camera selects.
    #[inline]
    pub fn sees(self) -> Option<&'a Layers> {
        self.stored.sees()
    }

    /// Its light.
    #[inline]
    pub fn light(self) -> Option<&'a Light> {
        self.stored.light()
    }

    /// What it turns towards.
    #[inline]
    pub fn aim(self) -> Option<&'a Aim> {
        self.stored.aim()
    }

    /// What it reaches for.
    #[inline]
    pub fn ik(self) -> Option<&'a Ik> {
        self.stored.ik()
    }

    /// How it turns to each camera.
    #[inline]
    pub fn billboard(self) -> Option<&'a Billboard> {
        self.stored.billboard()
    }

    /// How it picks the one child that is shown.
    #[inline]
    pub fn choice(self) -> Option<&'a ChildChoice> {
        self.stored.choice()
    }

    /// How it deforms its meshes.
    #[inline]
    pub fn deformation(self) -> Option<&'a Deformation> {
        self.stored.deformation()
    }

    /// The look of it and its descendants, unless they set their own.
    #[inline]
    pub fn attributes(self) -> &'a Attributes {
        self.stored.attributes()
    }

    /// The look of it and its descendants, whatever they set.
    #[inline]
    pub fn overrides(self) -> Option<&'a Attributes> {
        self.stored.overrides()
    }

    /// Whether it and its descendants ignore the overrides of its ancestors.
    #[inline]
    pub fn is_protected(self) -> bool {
        self.stored.is_protected()
    }

    /// A copy of it, without its children, to change or to insert.
    pub fn to_node(self) -> Node {
        self.stored.to_node(self.transform())
    }
}

impl fmt::Debug for NodeRef<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_node().fmt(f)
    }
}
