//! The layers that are in use.

use std::collections::BTreeSet;

use crate::{Layers, Scene, SceneError};

impl Scene {
    /// The layers that any stored node is on, and [`Layers::DEFAULT`]. It looks at every node.
    pub fn layers(&self) -> Layers {
        let sets = self.graph.trees.slots.rows().iter().flat_map(|slot| slot.attribute_sets());
        let names = sets.filter_map(|set| set.layers.as_ref()).flat_map(Layers::names);
        names.chain([Layers::DEFAULT]).collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// Refuses a selection with a layer that no node is on, which is most likely a misspelling.
    pub fn check_layers(&self, selected: &Layers) -> Result<(), SceneError> {
        let known = self.layers();
        let unknown = selected.names().find(|name| !known.contains(name));
        unknown.map_or(Ok(()), |name| Err(SceneError::unknown("layer", name, known.names())))
    }
}
