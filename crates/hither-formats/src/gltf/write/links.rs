//! A node's transform as a chain of glTF nodes, each of which can only scale, turn and move.

use glam::{DAffine3, DMat3, DQuat, DVec3};
use hither_geom::{Decomposition, Transform, Trs};

/// Shear up to this share of a matrix's size is the rounding of one that was stored in `f32`.
const NEGLIGIBLE_SHEAR: f64 = 1e-6;

/// Jacobi's method converges quadratically; a 3 by 3 matrix needs about five sweeps.
const SWEEPS: usize = 10;

/// Links from the outermost in. The first has the translation and rotation that tracks set.
pub(super) struct Chain {
    pub links: Vec<Trs>,
    /// The link that has the scale that tracks set.
    pub scale: usize,
    /// The link whose translation or rotation is the node's motion, and nothing else.
    pub joint: usize,
}

impl Chain {
    /// For a node that no track moves.
    pub(super) fn still(transform: Transform) -> Self {
        let links = match plain(transform) {
            Some(trs) => vec![trs],
            None => split(transform.matrix()).into(),
        };
        Self { links, scale: 0, joint: 0 }
    }

    /// For a node whose parts must stay apart, so that tracks can set them. `motion` is
    /// that of its joint and constraints, if it has any.
    pub(super) fn moving(transform: Transform, motion: Option<Trs>) -> Self {
        let Decomposition { trs, shear } = transform.decompose();
        let rigid = Trs { scale: DVec3::ONE, ..trs };
        let mut links = match (transform, motion) {
            // Here a joint acts between the scale and the rotation; otherwise, before everything.
            (Transform::Trs(_), Some(motion)) => {
                return Self {
                    links: vec![rigid, Trs { scale: trs.scale, ..motion }],
                    scale: 1,
                    joint: 1,
                };
            }
            (transform, _) if plain(transform).is_some() => vec![trs],
            _ => {
                let [outer, inner] = split(Transform::shear(shear).matrix());
                vec![rigid, outer, Trs { scale: trs.scale, ..inner }]
            }
        };
        let scale = links.len() - 1;
        links.extend(motion);
        Self { links, scale, joint: scale + 1 }
    }
}

/// The transform as one link, unless it has shear.
fn plain(transform: Transform) -> Option<Trs> {
    let (trs, matrix) = (transform.decompose().trs, transform.matrix().matrix3);
    let rebuilt = Transform::from(trs).matrix().matrix3;
    let is_kept = |axis| {
        let (wanted, got) = (matrix.col(axis), rebuilt.col(axis));
        (wanted - got).length() <= NEGLIGIBLE_SHEAR * wanted.length()
    };
    (0..3).all(is_kept).then_some(trs)
}

/// Any affine map as two links, by its singular values: the inner one turns the axes that the map
/// keeps square onto X, Y and Z, where the outer one can scale them.
fn split(map: DAffine3) -> [Trs; 2] {
    let mut turn = DMat3::IDENTITY;
    for [i, j] in [[0, 1], [0, 2], [1, 2]].repeat(SWEEPS) {
        let (a, b) = (map.matrix3 * turn.col(i), map.matrix3 * turn.col(j));
        let angle = 0.5 * libm::atan2(2.0 * a.dot(b), a.length_squared() - b.length_squared());
        let (sine, cosine) = libm::sincos(angle);
        let (u, v) = (turn.col(i), turn.col(j));
        (*turn.col_mut(i), *turn.col_mut(j)) = (u * cosine + v * sine, v * cosine - u * sine);
    }
    let outer = Transform::from(map * DAffine3::from_mat3(turn)).decompose().trs;
    [outer, Trs { rotation: DQuat::from_mat3(&turn.transpose()).normalize(), ..Trs::IDENTITY }]
}
