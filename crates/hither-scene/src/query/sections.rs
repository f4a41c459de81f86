//! Carrying sections from the frames of the nodes that set them to those of the meshes they cut.

use std::collections::HashMap;
use std::sync::Arc;

use glam::DAffine3;
use hither_mesh::Section;

use super::restyle::RestyledRoot;
use crate::{Observer, Piece, Scene, SceneError, Visit};

/// A mesh that an occurrence draws, and what it is to be cut by.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SectionedPiece<'a> {
    /// The whole mesh, and its look.
    pub piece: Piece<'a>,
    /// Its place among the occurrence's [pieces](Visit::pieces).
    pub number: usize,
    /// In the mesh's own frame.
    pub section: Section,
}

/// The sections that a walk has passed, in the world's frame.
///
/// Each is known by its address in its node. A node is on the way to an occurrence at most once,
/// so the latest entry is the one that applies, and the walk itself need carry no frame.
#[derive(Default)]
pub(super) struct WorldSections(HashMap<*const Arc<Section>, Section>);

impl WorldSections {
    /// To be called at each occurrence, before those under it.
    #[inline]
    pub(super) fn enter(&mut self, visit: &Visit) {
        if visit.census().sections == 0 {
            return;
        }
        let of_viewport = visit.restyled.into_iter().flat_map(RestyledRoot::sections);
        for section in visit.slot.sections().chain(of_viewport) {
            let world_from_local = visit.world_transform();
            let planes = section.planes.iter().filter_map(|it| it.transformed(&world_from_local));
            self.0.insert(section, Section::new(section.kind, planes));
        }
    }

    /// The section of a piece of the latest occurrence, in its own frame, if it has any planes.
    #[inline]
    pub(super) fn of(&self, piece: &Piece, world_from_local: &DAffine3) -> Option<Section> {
        let in_world = self.0.get(&std::ptr::from_ref(piece.look.section()?))?;
        (!in_world.planes.is_empty()).then(|| in_world.seen_from(world_from_local))
    }
}

impl Scene {
    /// Visits, in the order of a [walk](Scene::walk_as), each occurrence that has visible meshes
    /// under a section, leaving out each that is not `wanted` and all under it. In a scene with no
    /// section it does nothing.
    #[doc(hidden)]
    pub fn walk_sections<'a>(
        &'a self,
        observer: Observer,
        wanted: impl Fn(&Visit) -> bool,
        mut visit: impl FnMut(&Visit<'a, '_>, &[SectionedPiece<'a>]),
    ) -> Result<(), SceneError> {
        let (mut sections, mut pieces) = (WorldSections::default(), Vec::new());
        self.walk_as(observer, (), |here, ()| {
            let is_spared = here.look().section().is_none() && here.census().sections == 0;
            if is_spared || here.is_wholly_hidden() || !wanted(here) {
                return None;
            }
            sections.enter(here);
            pieces.clear();
            pieces.extend(here.pieces().enumerate().filter_map(|(number, piece)| {
                let section = sections.of(&piece, &here.world_transform())?;
                Some(SectionedPiece { piece, number, section })
            }));
            if !pieces.is_empty() {
                visit(here, &pieces);
            }
            Some(())
        })
    }
}
