//! The caller's own values, kept with nodes.

use std::any::{Any, TypeId};
use std::collections::BTreeMap;
use std::fmt;
use std::panic::AssertUnwindSafe;

use crate::{NodeId, Scene, SceneError};

/// What can be kept with a node: any type that leaves a scene `Clone`, `Send` and `Sync`.
pub trait NodeData: Any + Clone + Send + Sync {}

impl<T: Any + Clone + Send + Sync> NodeData for T {}

impl Scene {
    /// Keeps a value with a node, and returns the one of the same type that it replaces. A node may
    /// have one of each type. It is dropped with the node, cloned for a copy of it, and never saved
    /// or serialised.
    ///
    /// ```
    /// # use hither_scene::{Node, Scene};
    /// # let mut scene = Scene::new();
    /// #[derive(Clone, Debug, PartialEq)]
    /// struct Mass(f64);
    ///
    /// let cart = scene.insert(scene.root(), Node::group())?;
    /// scene.set_data(cart, Mass(80.0))?;
    /// assert_eq!(scene.data(cart), Some(&Mass(80.0)));
    /// # Ok::<(), hither_scene::SceneError>(())
    /// ```
    #[doc(alias("user data", "component"))]
    pub fn set_data<T: NodeData>(&mut self, id: NodeId, value: T) -> Result<Option<T>, SceneError> {
        self.node(id)?;
        self.data.0.entry(TypeId::of::<T>()).or_insert_with(|| Box::new(Values::<T>::new()));
        Ok(self.data.of_mut().and_then(|values| values.insert(id, value)))
    }

    /// A node's value of one type. A node that has been removed has none.
    pub fn data<T: NodeData>(&self, id: NodeId) -> Option<&T> {
        self.data.of()?.get(&id)
    }

    /// The same, to change.
    pub fn data_mut<T: NodeData>(&mut self, id: NodeId) -> Option<&mut T> {
        self.data.of_mut()?.get_mut(&id)
    }

    /// Takes a node's value of one type away.
    pub fn take_data<T: NodeData>(&mut self, id: NodeId) -> Option<T> {
        self.data.of_mut()?.remove(&id)
    }

    /// Every value of one type, in the order of their nodes' handles.
    pub fn all_data<T: NodeData>(&self) -> impl Iterator<Item = (NodeId, &T)> {
        self.data.of().into_iter().flatten().map(|(&id, value)| (id, value))
    }
}

type Values<T> = BTreeMap<NodeId, T>;

/// [`Values`] of any type.
trait Column: Any + Send + Sync {
    fn forget(&mut self, id: NodeId);

    fn copy(&mut self, original: NodeId, copy: NodeId);

    fn cloned(&self) -> Box<dyn Column>;
}

impl<T: NodeData> Column for Values<T> {
    fn forget(&mut self, id: NodeId) {
        self.remove(&id);
    }

    fn copy(&mut self, original: NodeId, copy: NodeId) {
        self.extend(self.get(&original).cloned().map(|value| (copy, value)));
    }

    fn cloned(&self) -> Box<dyn Column> {
        Box::new(self.clone())
    }
}

/// The scene relies on nothing in the values, so a panic cannot leave it unsound by way of them.
#[derive(Default)]
pub(super) struct Columns(AssertUnwindSafe<BTreeMap<TypeId, Box<dyn Column>>>);

impl Columns {
    fn of<T: NodeData>(&self) -> Option<&Values<T>> {
        <dyn Any>::downcast_ref(&**self.0.get(&TypeId::of::<T>())?)
    }

    fn of_mut<T: NodeData>(&mut self) -> Option<&mut Values<T>> {
        <dyn Any>::downcast_mut(&mut **self.0.get_mut(&TypeId::of::<T>())?)
    }

    pub(super) fn forget(&mut self, subtree: impl Iterator<Item = NodeId>) {
        if !self.0.is_empty() {
            subtree.for_each(|id| self.0.values_mut().for_each(|column| column.forget(id)));
        }
    }

    pub(super) fn copy(&mut self, original: NodeId, copy: NodeId) {
        self.0.values_mut().for_each(|column| column.copy(original, copy));
    }
}

impl Clone for Columns {
    fn clone(&self) -> Self {
        Self(AssertUnwindSafe(self.0.iter().map(|(&kind, it)| (kind, it.cloned())).collect()))
    }
}

impl fmt::Debug for Columns {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Columns({})", self.0.len())
    }
}
