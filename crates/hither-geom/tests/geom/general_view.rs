//! The general view, against projectors drawn in world space.

use glam::{DAffine3, DVec2, DVec3, dvec2};
use hither_geom::{PixelRect, Projected, Projection, Projector, Size, Up, View, ViewUp};
use proptest::prelude::*;

use crate::arbitrary::{direction, point, point2, rect, rigid, seeded, up};
use crate::near::assert_near;
use crate::picture::sees;

const VIEWPORT: PixelRect = PixelRect { left: 30, top: 70, size: Size::new(300, 200) };

/// A view, built round known axes, on a node that stands anywhere.
#[derive(Clone, Copy, Debug)]
struct Rig {
    view: View,
    world_from_node: DAffine3,
    world_from_uvn: DAffine3,
    up: Up,
}

prop_compose! {
    fn rig()(
        node_from_uvn in rigid(), world_from_node in rigid(), up in up(),
        lengths in [0.1..10.0, 0.1..10.0], lean in -3.0..3.0,
        prp in point2(3.0), distance in 1.0..6.0, window in rect(),
        front in -1.0..0.9, thickness in 1.0..8.0,
        projection in prop::sample::select(&[Projection::Perspective, Projection::Parallel][..]),
    ) -> Rig {
        let axes = node_from_uvn.matrix3;
        let view = View {
            vrp: node_from_uvn.translation,
            vpn: axes.z_axis * lengths[0],
            vup: ViewUp::Vector((axes.y_axis + axes.z_axis * lean) * lengths[1]),
            prp: prp.extend(distance),
            window,
            front: Some(front),
            back: Some(front - thickness),
            projection,
        };
        Rig { view, world_from_node, world_from_uvn: world_from_node * node_from_uvn, up }
    }
}

impl Rig {
    fn projector(&self) -> Projector {
        let volume = self.view.volume(&self.world_from_node, self.up).unwrap();
        Projector::new(volume, VIEWPORT, &Default::default())
    }

    fn in_world(&self, uvn: DVec3) -> DVec3 {
        self.world_from_uvn.transform_point3(uvn)
    }

    /// The direction of the projector through `point`, towards the viewer.
    fn towards_viewer(&self, point: DVec3) -> DVec3 {
        let from = match self.view.projection {
            Projection::Perspective => point,
            Projection::Parallel => self.in_world(self.view.window.center().extend(0.0)),
        };
        (self.in_world(self.view.prp) - from).normalize()
    }

    /// Where the projector through `point` meets the view plane, as fractions of the window.
    fn on_window(&self, point: DVec3) -> DVec2 {
        let (axes, vrp) = (self.world_from_uvn.matrix3, self.world_from_uvn.translation);
        let along = self.towards_viewer(point);
        let hit = point + along * ((vrp - point).dot(axes.z_axis) / along.dot(axes.z_axis));
        let uv = dvec2((hit - vrp).dot(axes.x_axis), (hit - vrp).dot(axes.y_axis));
        (uv - self.view.window.min) / self.view.window.size()
    }
}

/// View reference coordinates of a point that is in front of every rig's eye.
fn ahead() -> impl Strategy<Value = DVec3> {
    (point2(4.0), -8.0..0.9).prop_map(|(uv, n)| uv.extend(n))
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_point_lands_where_its_projector_meets_the_view_plane(rig in rig(), uvn in ahead()) {
        let point = rig.in_world(uvn);
        let share = rig.on_window(point);
        let found = rig.projector().project(point).unwrap();
        assert_near(found.position, dvec2(30.0 + 300.0 * share.x, 270.0 - 200.0 * share.y));
        let eye = if rig.view.projection == Projection::Parallel { 0.0 } else { rig.view.prp.z };
        assert_near(found.depth, eye - uvn.z);
    }

    #[test]
    fn only_a_parallel_view_projects_what_is_behind_the_prp(rig in rig(), beyond in 0.01..9.0) {
        let projected = rig.projector().project(rig.in_world(DVec3::Z * (rig.view.prp.z + beyond)));
        prop_assert_eq!(projected.is_some(), rig.view.projection == Projection::Parallel);
    }

    #[test]
    fn the_volume_is_what_lies_over_the_window_and_between_the_planes(
        rig in rig(), points in prop::collection::vec(ahead(), 50),
    ) {
        for uvn in points {
            let share = rig.on_window(rig.in_world(uvn));
            let inside = share.min_element() > 0.0
                && share.max_element() < 1.0
                && (rig.view.back..rig.view.front).contains(&Some(uvn.z));
            prop_assert_eq!(sees(&rig.projector(), rig.in_world(uvn)), inside);
        }
    }

    #[test]
    fn unprojecting_undoes_projecting(rig in rig(), uvn in ahead()) {
        let (projector, point) = (rig.projector(), rig.in_world(uvn));
        assert_near(projector.unproject(projector.project(point).unwrap()), point);
    }

    #[test]
    fn a_ray_runs_from_the_front_plane_along_the_projector(rig in rig(), uvn in ahead()) {
        let (projector, point) = (rig.projector(), rig.in_world(uvn));
        let ray = projector.ray(projector.project(point).unwrap().position);
        assert_near(ray.direction, -rig.towards_viewer(point));
        assert_near((point - ray.origin).cross(ray.direction), DVec3::ZERO);
        let n = rig.world_from_uvn.inverse().transform_point3(ray.origin).z;
        assert_near(n, rig.view.front.unwrap());
    }

    #[test]
    fn eye_space_is_rigid_and_has_the_viewer_on_every_projector(
        rig in rig(), uvn in ahead(), model in rigid(), step in point(3.0),
    ) {
        let projector = rig.projector();
        let eye_from_model = projector.eye_from(&model);
        assert_near(eye_from_model.transform_vector3(step).length(), step.length());
        assert_near(eye_from_model.matrix3.determinant(), 1.0);

        let point = rig.in_world(uvn);
        let in_eye = eye_from_model.transform_point3(model.inverse().transform_point3(point));
        let towards = projector.viewer().truncate() - in_eye * projector.viewer().w;
        let towards = rig.world_from_uvn.transform_vector3(towards.normalize());
        assert_near(towards, rig.towards_viewer(point));
    }

    #[test]
    fn the_pictures_of_parallel_lines_pass_through_their_vanishing_point(
        rig in rig(), along in direction(), position in point2(300.0),
    ) {
        let projector = rig.projector();
        let vanishing = projector.vanishing_point(along);
        prop_assert_eq!(vanishing.is_some(), rig.view.projection == Projection::Perspective);
        if let Some(vanishing) = vanishing {
            let start = projector.unproject(Projected { position, depth: 2.0 });
            let drawn = projector.project(start + along).unwrap().position - position;
            assert_near(drawn.normalize().perp_dot((vanishing - position).normalize()), 0.0);
        }
    }
}
