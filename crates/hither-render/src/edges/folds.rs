//! Silhouettes, creases, boundaries and borders: the edges that are folds of a surface.

use glam::{DAffine3, DMat3, DVec4, Vec4};
use hither_geom::Projector;
use hither_geom::internal::cofactor;
use hither_mesh::internal::{Body, Fold, Meeting};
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

/// Folds or triangles in one job for a thread.
const JOB: usize = 1 << 14;

/// Decides which folds are drawn.
pub(super) struct Judge<'a> {
    kinds: &'a [EdgeKind],
    /// What a crease exceeds, as a [chord](hither_mesh::internal::Facets::chords).
    crease: f32,
    viewer: DVec4,
}

impl<'a> Judge<'a> {
    pub(super) fn new(options: &'a EdgeOptions, projector: &Projector) -> Self {
        let angle = options.crease + CREASE_MARGIN;
        let crease = if angle < std::f64::consts::PI { 2.0 * libm::sin(angle * 0.5) } else { 3.0 };
        Self { kinds: &options.kinds, crease: crease as f32, viewer: projector.viewer() }
    }

    pub(super) fn edges(&self, object: &Object, body: &Body) -> Vec<FoundEdge> {
        let (draws, eye_from_local) = (object.draws, &object.draws[0].eye_from_local);
        let stretch = Some(eye_from_local.matrix3).filter(|linear| !keeps_angles(linear));
        let reshaped = (stretch.is_some() || draws.iter().any(|it| it.mesh.is_bent())).then(|| {
            let meshes: Vec<_> = draws.iter().map(|draw| draw.mesh).collect();
            body.shaped(&meshes, &stretch.unwrap_or(DMat3::IDENTITY))
        });
        let facets = reshaped.as_ref().and_then(Option::as_ref).unwrap_or(body.at_rest());

        let viewer = self.local_viewer(eye_from_local);
        let facing = |plane: &Vec4| match plane.dot(viewer) {
            height if height > EDGE_ON => Facing::Towards,
            height if height < -EDGE_ON => Facing::Away,
            _ => Facing::EdgeOn,
        };
        let facings: Vec<_> = facets.planes().par_iter().with_min_len(JOB).map(facing).collect();

        let wants_all = self.kinds.contains(&EdgeKind::All);
        let edge = |(fold, &chord): (&Fold, &f32)| {
            let [first, second] = fold.sides.map(|side| facings[side as usize]);
            let is_plain = fold.meeting == Meeting::Agreeing && first == second && !fold.marked;
            if is_plain && chord <= self.crease && draws.len() == 1 && !wants_all {
                return None;
            }
            let parts = fold.sides.map(|side| body.mesh_of(side));
            let towards =
                if fold.meeting == Meeting::Opposed { Facing::Away } else { Facing::Towards };
            let kind = self.kind(
                fold,
                &Traits {
                    turns_away: (first == Facing::Towards) != (second == towards),
                    is_sharp: chord > self.crease,
                    changes_look: parts[0] != parts[1]
                        && !look_alike(&draws[parts[0]], &draws[parts[1]]),
                },
            )?;
            let ends = fold.ends.map(|end| facets.positions()[end as usize]);
            let ends = ends.map(|end| eye_from_local.transform_point3(end.into()));
            Some(FoundEdge { ends, draw: object.first + parts[0].min(parts[1]) as u32, kind })
        };
        let runs = body.folds().par_chunks(JOB).zip(facets.chords().par_chunks(JOB));
        let runs = runs.map(|(folds, chords)| folds.iter().zip(chords).filter_map(edge).collect());
        runs.collect::<Vec<Vec<_>>>().concat()
    }

    /// The first kind that a fold is of, among those asked for.
    fn kind(&self, fold: &Fold, traits: &Traits) -> Option<EdgeKind> {
        let wants = |kind| self.kinds.contains(&kind);
        let is_pair = matches!(fold.meeting, Meeting::Agreeing | Meeting::Opposed);
        let is_crease = fold.meeting == Meeting::Branching || traits.is_sharp && !fold.diagonal;
        let kinds = [
            (EdgeKind::Boundary, fold.meeting == Meeting::Open),
            (EdgeKind::Silhouette, is_pair && traits.turns_away),
            (EdgeKind::Crease, is_crease),
            (EdgeKind::Marked, fold.marked),
            (EdgeKind::Material, traits.changes_look),
            (EdgeKind::All, !fold.diagonal),
        ];
        let is_asked = |kind| wants(kind) || kind == EdgeKind::Marked && wants(EdgeKind::Crease);
        kinds.into_iter().find(|&(kind, holds)| holds && is_asked(kind)).map(|(kind, _)| kind)
    }

    /// The viewer as a homogeneous point of the mesh's frame, at unit length. Cofactors stand in
    /// for the inverse, which a flattened mesh has not got.
    fn local_viewer(&self, DAffine3 { matrix3, translation }: &DAffine3) -> Vec4 {
        let sight = self.viewer.truncate() - *translation * self.viewer.w;
        let (direction, volume) = (cofactor(matrix3).transpose() * sight, matrix3.determinant());
        let viewer = direction.extend(volume * self.viewer.w) * 1.0_f64.copysign(volume);
        let length = if direction == glam::DVec3::ZERO { viewer.w } else { direction.length() };
        (viewer / length).as_vec4()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Facing {
    Towards,
    EdgeOn,
    Away,
}

/// What is so of a fold in this pose and view.
struct Traits {
    turns_away: bool,
    is_sharp: bool,
    changes_look: bool,
}

fn look_alike(a: &Draw, b: &Draw) -> bool {
    let (first, second) = (a.style.material(), b.style.material());
    a.base_color() == b.base_color() && (std::ptr::eq(first, second) || first == second)
}

fn keeps_angles(linear: &DMat3) -> bool {
    let products = linear.transpose() * *linear;
    let scale = products.x_axis.x;
    products.abs_diff_eq(DMat3::IDENTITY * scale, scale * SIMILAR)
}
