//! Visibility by casting rays at every triangle, in the world, with nothing from the backend.

use glam::{DVec2, DVec3};
use hither_geom::{Projected, Projector, Rect};
use hither_line::StrokeLayer;
use hither_scene::{CameraChoice, EdgeKind, Scene};

use crate::board::{Board, dashed, nearest_on, triangles};

/// How near, in pixels, a stroke must pass to a point of an edge; and how near a visible one must,
/// to stand in for a hidden one under it.
const ON: f64 = 0.06;
const UNDER: f64 = 0.45;

/// The oracle speaks only of points that are at least this many pixels from a change.
const MARGIN: f64 = 0.15;

/// How many points of each verdict were compared.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tally {
    pub visible: usize,
    pub hidden: usize,
}

/// The part of an edge that is beyond the near plane.
struct Edge {
    world: [DVec3; 2],
    ends: [Projected; 2],
}

struct Oracle<'a> {
    projector: &'a Projector,
    /// Each with its box in the picture, unless it passes the eye.
    triangles: Vec<([DVec3; 3], Option<Rect>)>,
    /// A surface nearer than this to a point may or may not be taken to hide it.
    doubt: f64,
}

/// Draws every edge of a scene, and compares about `samples` points of the edges and as many of the
/// strokes with the rays.
pub(crate) fn compare(scene: &Scene, camera: impl Into<CameraChoice>, samples: usize) -> Tally {
    let mut board = Board::new(dashed(&[EdgeKind::All]));
    board.redraw(scene, camera).unwrap();
    let projector = board.projector();
    let (oracle, edges) = (Oracle::new(scene, projector), edges(scene, projector));
    let [visible, hidden] =
        [StrokeLayer::Edges, StrokeLayer::Hidden].map(|layer| board.segments(layer));
    let is_near = |segments: &[[DVec2; 2]], at, reach| {
        segments.iter().any(|&it| nearest_on(it, at).1 < reach)
    };

    let mut tally = Tally::default();
    for (index, share) in spread(edges.len(), samples) {
        let (edge, at) = (&edges[index], edges[index].at(share));
        match oracle.is_hidden(edge, share) {
            Some(false) => {
                assert!(is_near(&visible, at, ON), "a visible edge is missing at {at}");
                tally.visible += 1;
            }
            Some(true) => {
                let is_drawn = is_near(&hidden, at, ON) || is_near(&visible, at, UNDER);
                assert!(is_drawn, "a hidden edge is missing at {at}");
                tally.hidden += 1;
            }
            None => {}
        }
    }
    for (segments, is_hidden) in [(&visible, false), (&hidden, true)] {
        for (index, share) in spread(segments.len(), samples / 2) {
            let at = segments[index][0].lerp(segments[index][1], share);
            let may_be_it = |edge: &Edge| {
                let (share, distance) = nearest_on(edge.ends.map(|end| end.position), at);
                distance < ON && oracle.is_hidden(edge, share) != Some(!is_hidden)
            };
            assert!(edges.iter().any(may_be_it), "a stroke (hidden: {is_hidden}) is wrong at {at}");
        }
    }
    tally
}

/// Items, and shares of the way along them, that are spread evenly and fall on no round number.
fn spread(items: usize, samples: usize) -> impl Iterator<Item = (usize, f64)> {
    let golden = |sample: usize| (0.3 + sample as f64 * 0.618_033_988_75).fract();
    (0..samples).filter(move |_| items > 0).map(move |it| (it * items / samples, golden(it)))
}

fn edges(scene: &Scene, projector: &Projector) -> Vec<Edge> {
    let (mut edges, eye) = (Vec::new(), projector.volume().world_from_eye);
    let beyond = |point: DVec3| -eye.inverse().transform_point3(point).z - projector.near();
    let walked = scene.walk((), |visit, ()| {
        for mesh in visit.pieces().map(|piece| piece.mesh) {
            let place = |it: u32| {
                visit.world_transform().transform_point3(mesh.positions()[it as usize].into())
            };
            for [a, b] in mesh.topology().edges().map(|edge| edge.vertices.map(place)) {
                let cut = a.lerp(b, beyond(a) / (beyond(a) - beyond(b)));
                let world = [a, b].map(|end| if beyond(end) < 0.0 { cut } else { end });
                if beyond(a).max(beyond(b)) > 0.0 {
                    edges.push(Edge {
                        world,
                        ends: world.map(|end| projector.project(end).unwrap()),
                    });
                }
            }
        }
        Some(())
    });
    walked.map(|()| edges).unwrap()
}

impl Edge {
    fn at(&self, share: f64) -> DVec2 {
        self.ends[0].position.lerp(self.ends[1].position, share)
    }
}

impl<'a> Oracle<'a> {
    fn new(scene: &Scene, projector: &'a Projector) -> Self {
        let boxed = |corners: [DVec3; 3]| {
            let [a, b, c] = corners.map(|corner| projector.project(corner).map(|it| it.position));
            let picture = a
                .zip(b)
                .zip(c)
                .map(|((a, b), c)| Rect::new(a.min(b).min(c) - 1.0, a.max(b).max(c) + 1.0));
            (corners, picture)
        };
        let doubt = 1e-4 * scene.bounds(scene.root()).unwrap().size().length();
        Self { projector, triangles: triangles(scene).into_iter().map(boxed).collect(), doubt }
    }

    /// `None` if the point is out of view, or too near a change to say.
    fn is_hidden(&self, edge: &Edge, share: f64) -> Option<bool> {
        let (at, page) = (edge.at(share), self.projector.viewport().rect());
        let step = MARGIN / edge.at(0.0).distance(edge.at(1.0));
        let holds = |rect: &Rect| at.cmpge(rect.min).all() && at.cmple(rect.max).all();
        if !holds(&Rect::new(page.min + 1.0, page.max - 1.0)) || share < step || share > 1.0 - step
        {
            return None;
        }
        let near = self.triangles.iter().filter(|(_, picture)| picture.as_ref().is_none_or(holds));
        let near: Vec<_> = near.map(|(corners, _)| corners).collect();
        let verdicts = [share - step, share, share + step].map(|share| {
            let ray = self.projector.ray(edge.at(share));
            // Where the ray passes the edge.
            let (way, [a, b]) = (ray.direction, edge.world);
            let [aside, run] = [a - ray.origin, b - a].map(|it| it.reject_from_normalized(way));
            let point = a - (b - a) * (aside.dot(run) / run.length_squared());
            let hits = |slack: f64, depth: f64| {
                near.iter().any(|it| hides(it, ray.origin, point, slack, depth))
            };
            let (surely, maybe) =
                (hits(-self.doubt, self.doubt), hits(self.doubt, self.doubt * 1e-3));
            (surely == maybe).then_some(surely)
        });
        verdicts.iter().all(|&verdict| verdict == verdicts[0]).then_some(verdicts[0]?)
    }
}

/// Whether the way from `origin` to `point` passes through a triangle that is grown by `slack`,
/// and ends more than `depth` behind its plane.
fn hides(&[a, b, c]: &[DVec3; 3], origin: DVec3, point: DVec3, slack: f64, depth: f64) -> bool {
    let normal = (b - a).cross(c - a).normalize_or_zero();
    let [start, end] = [origin, point].map(|it| (it - a).dot(normal));
    let hit = origin.lerp(point, start / (start - end));
    let is_within =
        |(from, to): (DVec3, DVec3)| (to - from).normalize().cross(hit - from).dot(normal) > -slack;
    start * end < 0.0 && end.abs() > depth && [(a, b), (b, c), (c, a)].into_iter().all(is_within)
}
