//! Silhouettes, creases, boundaries and borders: the edges that are folds of a surface.

use glam::{DAffine3, DMat3, DVec3, DVec4, Vec4};
use hither_geom::Projector;
use hither_geom::internal::cofactor;
use hither_geom::internal::{height_above, stretch_range};
use hither_mesh::internal::{Body, Facets, Fold, Meeting, Patch};
use hither_scene::EdgeKind;
use rayon::prelude::*;

use super::{EdgeOptions, FoundEdge, Object};
use crate::Draw;

/// A crease must pass the crease angle by this much, in radians. The facets of a twelve-sided
/// prism meet at exactly 30 degrees, and rounding must not show some of them and not others.
const CREASE_MARGIN: f64 = 1e-4;

/// A face whose normal is within about this cosine of square to the line of sight is edge on. It
/// counts as facing away, so that a flat side seen edge on is not full of silhouettes.
const EDGE_ON: f32 = 1e-6;

/// A map keeps angles if the products of its axes are within this share of a uniform scale's.
const SIMILAR: f64 = 1e-5;

/// Patches in one job for a thread.
const JOB: usize = 512;

/// More than any chord.
const NEVER_SHARP: f64 = 3.0;

/// Less than any chord.
const NEVER_GENTLE: f32 = -1.0;

/// What a fold can be. One that is of several kinds counts as the first.
const KINDS: [EdgeKind; 6] = {
    use EdgeKind::{All, Boundary, Crease, Marked, Material, Silhouette};
    [Boundary, Silhouette, Crease, Marked, Material, All]
};

/// Decides which folds are drawn.
pub(super) struct Judge {
    /// Whether each of [`KINDS`] is asked for.
    asked: [bool; KINDS.len()],
    /// What a crease exceeds, as a [chord](Facets::chords).
    crease: f32,
    viewer: DVec4,
}

impl Judge {
    pub(super) fn new(options: &EdgeOptions, projector: &Projector) -> Self {
        let angle = options.crease + CREASE_MARGIN;
        let crease =
            if angle < std::f64::consts::PI { 2.0 * libm::sin(angle * 0.5) } else { NEVER_SHARP };
        let wants = |kind| options.kinds.contains(&kind);
        let asked =
            KINDS.map(|kind| wants(kind) || kind == EdgeKind::Marked && wants(EdgeKind::Crease));
        Self { asked, crease: crease as f32, viewer: projector.viewer() }
    }

    /// The edges of an object, in runs, in the order of its folds.
    pub(super) fn edges(&self, object: &Object, body: &Body) -> Vec<Vec<FoundEdge>> {
        let eye_from_local = &object.draws[0].eye_from_local;
        let bent = object.draws.iter().any(|draw| draw.mesh.is_bent()).then(|| {
            let meshes: Vec<_> = object.draws.iter().map(|draw| draw.mesh).collect();
            body.bent(&meshes)
        });
        let stretch = Some(&eye_from_local.matrix3).filter(|linear| !keeps_angles(linear));
        let pose = Pose {
            object,
            body,
            facets: bent.as_ref().and_then(Option::as_ref).unwrap_or(body.at_rest()),
            viewer: self.local_viewer(eye_from_local),
            normal_map: stretch.map(cofactor),
            gentle: match stretch {
                _ if self.wants_all() => NEVER_GENTLE,
                Some(linear) => gentle_before(linear, self.crease),
                None => self.crease,
            },
        };
        let jobs = body.patches().par_chunks(JOB).enumerate().map(|(job, patches)| {
            let mut found = Vec::new();
            for (index, patch) in (job * JOB..).zip(patches) {
                let is_smooth = bent.is_none() && patch.sharpest <= pose.gentle;
                if is_smooth && patch.faces_one_way(pose.viewer) {
                    continue;
                }
                let first = index * Patch::FOLDS;
                for (fold, number) in body.folds()[first..].iter().zip(first..first + Patch::FOLDS)
                {
                    let [near, far] = pose.heights(fold);
                    if (near > EDGE_ON) != (far > EDGE_ON)
                        || !is_smooth && pose.may_be_feature(number)
                    {
                        found.extend(self.edge(&pose, number));
                    }
                }
            }
            found
        });
        jobs.collect()
    }

    fn wants_all(&self) -> bool {
        KINDS.into_iter().zip(self.asked).any(|(kind, is_asked)| is_asked && kind == EdgeKind::All)
    }

    /// The fold of that number, if it is drawn.
    #[inline]
    fn edge(&self, pose: &Pose, number: usize) -> Option<FoundEdge> {
        let Pose { object: &Object { first, draws, .. }, body, facets, .. } = *pose;
        let fold @ &Fold { ends: [from, to], sides, .. } = &body.folds()[number];
        let parts = [body.mesh_of(sides[0]), body.mesh_of(sides[1])];
        let [near, far] = pose.heights(fold);
        let far = if fold.meeting == Meeting::Opposed { -far } else { far };
        let chord = match &pose.normal_map {
            Some(map) => facets.stretched_chord(fold, map),
            None => facets.chords()[number],
        };
        let traits = Traits {
            turns_away: (near > EDGE_ON) != (far > EDGE_ON),
            is_sharp: chord > self.crease,
            changes_look: parts[0] != parts[1] && !look_alike(&draws[parts[0]], &draws[parts[1]]),
        };
        let kind = self.kind(fold, &traits)?;
        let in_eye = |end: u32| {
            draws[0].eye_from_local.transform_point3(facets.positions()[end as usize].into())
        };
        let ends = [in_eye(from), in_eye(to)];
        Some(FoundEdge { ends, draw: first + parts[0].min(parts[1]) as u32, kind })
    }

    /// The first kind that a fold is of, among those asked for.
    fn kind(&self, fold: &Fold, traits: &Traits) -> Option<EdgeKind> {
        let is_pair = matches!(fold.meeting, Meeting::Agreeing | Meeting::Opposed);
        let is_crease = fold.meeting == Meeting::Branching || traits.is_sharp && !fold.diagonal;
        // In the order of the kinds.
        let holds = [
            fold.meeting == Meeting::Open,
            is_pair && traits.turns_away,
            is_crease,
            fold.marked,
            traits.changes_look,
            !fold.diagonal,
        ];
        (0..KINDS.len()).find(|&kind| holds[kind] && self.asked[kind]).map(|kind| KINDS[kind])
    }

    /// The viewer as a homogeneous point of the mesh's frame, at unit length. Cofactors stand in
    /// for the inverse, which a flattened mesh has not got.
    fn local_viewer(&self, DAffine3 { matrix3, translation }: &DAffine3) -> Vec4 {
        let sight = self.viewer.truncate() - *translation * self.viewer.w;
        let (direction, volume) = (cofactor(matrix3).transpose() * sight, matrix3.determinant());
        let viewer = direction.extend(volume * self.viewer.w) * 1.0_f64.copysign(volume);
        let length = if direction == DVec3::ZERO { viewer.w } else { direction.length() };
        (viewer / length).as_vec4()
    }
}

/// An object as it stands in this frame.
struct Pose<'a> {
    object: &'a Object<'a>,
    body: &'a Body,
    facets: &'a Facets,
    /// A homogeneous point of its own frame.
    viewer: Vec4,
    /// `None` if its transform keeps angles.
    normal_map: Option<DMat3>,
    /// A plain fold whose chord is at most this, before any stretching, shows only on the outline.
    gentle: f32,
}

impl Pose<'_> {
    /// Those of the viewer above a fold's two triangles.
    #[inline]
    fn heights(&self, &Fold { sides: [first, second], .. }: &Fold) -> [f32; 2] {
        let planes = self.facets.planes();
        [first, second].map(|side| height_above(planes[side as usize], self.viewer))
    }

    /// Whether the fold of that number may show even where it is not on the outline.
    #[inline]
    fn may_be_feature(&self, number: usize) -> bool {
        self.facets.chords()[number] > self.gentle
            || !self.body.is_plain(&self.body.folds()[number])
    }
}

/// What is so of a fold in this pose and view.
struct Traits {
    turns_away: bool,
    is_sharp: bool,
    changes_look: bool,
}

fn look_alike(a: &Draw, b: &Draw) -> bool {
    let (first, second) = (a.look.material(), b.look.material());
    a.base_color() == b.base_color() && (std::ptr::eq(first, second) || first == second)
}

fn keeps_angles(linear: &DMat3) -> bool {
    let products = linear.transpose() * *linear;
    let scale = products.x_axis.x;
    products.abs_diff_eq(DMat3::IDENTITY * scale, scale * SIMILAR)
}

/// A chord that `linear` cannot stretch past `crease`. The tangent of half an angle grows by at most
/// the ratio of the map's greatest stretch to its least.
fn gentle_before(linear: &DMat3, crease: f32) -> f32 {
    let [least, most] = stretch_range(linear);
    let ratio = least / most;
    // A chord is twice the sine of half the angle, and that grows no faster than the tangent.
    if ratio > 0.0 { crease.min(2.0) * (ratio * (1.0 - SIMILAR)) as f32 } else { NEVER_GENTLE }
}
