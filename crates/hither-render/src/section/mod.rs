//! Applying a scene's sections, for all the cameras of a picture together. Each sees its own
//! levels of detail and billboards, and they share the cuts that come out alike.

mod store;

use hither_mesh::SectionCut;
use hither_mesh::internal::Fate;
use hither_scene::internal::SectionedPiece;
use hither_scene::{Observer, Scene, SceneError, Visit};

use self::store::{Orders, Store, Ticket};
use crate::{Draw, RenderWarning, Shot};

/// What a scene's sections do to its meshes. It keeps each cut for as long as it is in use.
#[derive(Debug, Default)]
pub(crate) struct Cuts {
    store: Store,
    /// In order of place. A mesh that is kept whole has none.
    verdicts: Vec<Verdict>,
    warnings: Vec<RenderWarning>,
}

/// Which mesh of which occurrence, in which shot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Place {
    shot: usize,
    occurrence: u64,
    piece: usize,
}

#[derive(Clone, Copy, Debug)]
struct Verdict {
    place: Place,
    /// `None` if nothing is left.
    cut: Option<Ticket>,
}

impl Cuts {
    /// For queries, each of which meets only a few of a scene's cuts: it keeps the earlier ones too.
    pub(crate) fn retentive() -> Self {
        Self { store: Store::retentive(), ..Self::default() }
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
        self.verdicts.clear();
        self.warnings.clear();
        let mut orders = Orders::default();
        for (shot, observer) in observers.into_iter().enumerate() {
            scene.walk_sections(observer, &wanted, |visit, pieces| {
                self.judge(shot, visit.index(), pieces, &mut orders);
            })?;
        }
        self.verdicts.sort_by_key(|verdict| verdict.place);
        Ok(self.store.fulfil(orders, &scene.settings.limits)?)
    }

    pub(crate) fn warnings(&self) -> &[RenderWarning] {
        &self.warnings
    }

    /// Those of one of the shots that it was updated for.
    pub(crate) fn of(&self, shot: usize) -> ShotCuts<'_> {
        ShotCuts { cuts: self, shot }
    }

    fn cut(&self, verdict: &Verdict) -> Option<&SectionCut> {
        verdict.cut.map(|ticket| self.store.get(ticket))
    }

    /// An occurrence's meshes that have the same section are one object.
    fn judge<'a>(
        &mut self,
        shot: usize,
        occurrence: u64,
        pieces: &[SectionedPiece<'a>],
        orders: &mut Orders<'a>,
    ) {
        let mut pieces: Vec<_> = pieces.iter().filter(|it| it.piece.look.opacity() > 0.0).collect();
        while let Some(&SectionedPiece { section, .. }) = pieces.first().as_ref() {
            let object: Vec<_> = pieces.extract_if(.., |it| it.section == *section).collect();
            let meshes = object.iter().map(|it| it.piece.mesh);
            let bounds = meshes.clone().map(|mesh| mesh.bounds()).reduce(|a, b| a.union(&b));
            let bounds = bounds.unwrap_or_default();
            let order = match section.fate(&bounds) {
                Fate::Kept => continue,
                Fate::Removed => None,
                Fate::InDoubt => Some(orders.place(meshes.collect(), section, &bounds)),
            };
            self.verdicts.extend(object.iter().enumerate().map(|(part, it)| Verdict {
                place: Place { shot, occurrence, piece: it.number },
                cut: order.map(|order| Ticket { order, part }),
            }));
        }
    }

    fn warn(&mut self, scene: &Scene) -> Result<(), SceneError> {
        let is_open = |verdict: &&Verdict| self.cut(verdict).is_some_and(|cut| cut.is_uncapped);
        let open = self.verdicts.iter().filter(is_open).map(|verdict| verdict.place.occurrence);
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
        let Some(verdict) = self.verdict(whole.occurrence_index, piece) else {
            return draws.push(whole);
        };
        let Some(cut) = self.cuts.cut(verdict) else { return };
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
        self.cuts.cut(self.verdict(occurrence, piece)?)
    }

    fn verdict(self, occurrence: u64, piece: usize) -> Option<&'a Verdict> {
        let (place, verdicts) = (Place { shot: self.shot, occurrence, piece }, &self.cuts.verdicts);
        verdicts.binary_search_by_key(&place, |it| it.place).ok().map(|found| &verdicts[found])
    }
}
