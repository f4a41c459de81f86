//! Applying a scene's sections, for all the cameras of a picture together. Each sees its own
//! levels of detail and billboards, and they share the cuts that come out alike.

mod cache;

use hither_mesh::SectionCut;
use hither_mesh::internal::BoxClass;
use hither_scene::internal::SectionedPiece;
use hither_scene::{Observer, Scene, SceneError, Visit};

use self::cache::{CutCache, CutIndex, CutRequests};
use crate::{Draw, RenderWarning, Shot};

/// What a scene's sections do to its meshes. It keeps each cut for as long as it is in use.
#[derive(Debug, Default)]
pub(crate) struct Cuts {
    cache: CutCache,
    /// In order of key. A mesh that is kept whole has none.
    entries: Vec<PieceCut>,
    warnings: Vec<RenderWarning>,
}

/// Which mesh of which occurrence, in which shot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct PieceKey {
    shot: usize,
    occurrence: u64,
    piece: usize,
}

/// A piece that is cut, or removed whole.
#[derive(Clone, Copy, Debug)]
struct PieceCut {
    key: PieceKey,
    /// `None` if nothing is left.
    cut: Option<CutIndex>,
}

impl Cuts {
    /// For queries, each of which meets only a few of a scene's cuts: it keeps the earlier ones too.
    pub(crate) fn retentive() -> Self {
        Self { cache: CutCache::retentive(), ..Self::default() }
    }

    /// Cuts what has changed since the last call, in the current rayon pool.
    pub(crate) fn update(&mut self, scene: &Scene, shots: &[Shot]) -> Result<(), SceneError> {
        self.update_for(scene, shots.iter().map(Shot::observer), |_| true)?;
        self.warn(scene)
    }

    /// The same with no warnings, for one observer and only the subtrees that are `wanted`.
    pub(crate) fn update_where(
        &mut self,
        scene: &Scene,
        observer: Observer,
        wanted: impl Fn(&Visit) -> bool,
    ) -> Result<ShotCuts<'_>, SceneError> {
        self.update_for(scene, [observer], wanted).map(|()| self.of(0))
    }

    fn update_for<'o>(
        &mut self,
        scene: &Scene,
        observers: impl IntoIterator<Item = Observer<'o>>,
        wanted: impl Fn(&Visit) -> bool,
    ) -> Result<(), SceneError> {
        let _span = tracing::debug_span!("sections").entered();
        self.entries.clear();
        self.warnings.clear();
        let mut requests = CutRequests::default();
        for (shot, observer) in observers.into_iter().enumerate() {
            scene.walk_sections(observer, &wanted, |visit, pieces| {
                self.request_cuts(shot, visit.index(), pieces, &mut requests);
            })?;
        }
        self.entries.sort_by_key(|entry| entry.key);
        Ok(self.cache.fulfil(requests, &scene.settings.limits)?)
    }

    pub(crate) fn warnings(&self) -> &[RenderWarning] {
        &self.warnings
    }

    /// The cuts for one of the shots that it was updated for.
    pub(crate) fn of(&self, shot: usize) -> ShotCuts<'_> {
        ShotCuts { cuts: self, shot }
    }

    fn cut(&self, entry: &PieceCut) -> Option<&SectionCut> {
        entry.cut.map(|index| self.cache.get(index))
    }

    /// Requests the cuts of one occurrence. Its meshes that have the same section are cut together.
    fn request_cuts<'a>(
        &mut self,
        shot: usize,
        occurrence: u64,
        pieces: &[SectionedPiece<'a>],
        requests: &mut CutRequests<'a>,
    ) {
        let mut pieces: Vec<_> = pieces.iter().filter(|it| it.piece.look.opacity() > 0.0).collect();
        while let Some(&SectionedPiece { section, .. }) = pieces.first().as_ref() {
            let object: Vec<_> = pieces.extract_if(.., |it| it.section == *section).collect();
            let meshes = object.iter().map(|it| it.piece.mesh);
            let bounds = meshes.clone().map(|mesh| mesh.bounds()).reduce(|a, b| a.union(&b));
            let bounds = bounds.unwrap_or_default();
            let request = match section.classify(&bounds) {
                BoxClass::Kept => continue,
                BoxClass::Removed => None,
                BoxClass::Straddling => Some(requests.add(meshes.collect(), section, &bounds)),
            };
            self.entries.extend(object.iter().enumerate().map(|(part, it)| PieceCut {
                key: PieceKey { shot, occurrence, piece: it.number },
                cut: request.map(|request| CutIndex { request, part }),
            }));
        }
    }

    fn warn(&mut self, scene: &Scene) -> Result<(), SceneError> {
        let is_open = |entry: &&PieceCut| self.cut(entry).is_some_and(|cut| cut.is_uncapped);
        let open = self.entries.iter().filter(is_open).map(|entry| entry.key.occurrence);
        let mut open: Vec<_> = open.collect();
        open.sort_unstable();
        if open.is_empty() {
            return Ok(());
        }
        scene.walk_paths(|visit, path| {
            if open.binary_search(&visit.index()).is_ok() {
                self.warnings.push(RenderWarning::Uncapped { path: path.to_owned() });
            }
        })
    }
}

/// What sections do to the meshes that one camera sees.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ShotCuts<'a> {
    cuts: &'a Cuts,
    shot: usize,
}

impl<'a> ShotCuts<'a> {
    /// Appends what is left of a draw, which is of the given one of its occurrence's pieces.
    pub(crate) fn draw(self, whole: Draw<'a>, piece: usize, draws: &mut Vec<Draw<'a>>) {
        let Some(entry) = self.entry(whole.occurrence_index, piece) else {
            return draws.push(whole);
        };
        let Some(cut) = self.cuts.cut(entry) else { return };
        if !cut.remains.bounds().is_empty() {
            // Where no cap covers the cut, the inside is in view.
            let look = if cut.is_uncapped { whole.look.two_sided() } else { whole.look };
            draws.push(Draw { mesh: &cut.remains, look, ..whole });
        }
        let look = whole.look.of_cap();
        draws.extend(cut.caps.iter().map(|cap| Draw {
            mesh: &cap.mesh,
            look,
            is_cap: true,
            ..whole
        }));
    }

    /// The cut of one of an occurrence's pieces, unless it is kept or removed whole.
    pub(crate) fn cut_of(self, occurrence: u64, piece: usize) -> Option<&'a SectionCut> {
        self.cuts.cut(self.entry(occurrence, piece)?)
    }

    fn entry(self, occurrence: u64, piece: usize) -> Option<&'a PieceCut> {
        let (key, entries) = (PieceKey { shot: self.shot, occurrence, piece }, &self.cuts.entries);
        entries.binary_search_by_key(&key, |it| it.key).ok().map(|found| &entries[found])
    }
}
