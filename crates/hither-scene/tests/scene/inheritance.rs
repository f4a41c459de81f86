//! Where an attribute comes from: the nearest ancestor, an override, or a part.

use hither_scene::{Attributes, Color, Geometry, MeshPart, Node, Scene};

use crate::fixtures::{BLUE, Cart, GREEN, RED, chain, cube, drawn_colors};

fn group() -> Node {
    Node::group()
}

fn forcing(color: Color) -> Node {
    group().overriding(Attributes::default().with_color(color))
}

fn visible(visible: bool) -> Attributes {
    Attributes::default().with_visible(visible)
}

/// The colours that are drawn when each node is under the last, and every one holds a cube.
fn colors_down<const N: usize>(mut nodes: [Node; N]) -> Vec<Option<Color>> {
    let mut scene = Scene::new();
    let cube = cube(&mut scene);
    nodes.iter_mut().for_each(|node| node.geometry = Some(Geometry::Mesh(cube)));
    chain(&mut scene, nodes);
    drawn_colors(&scene)
}

#[test]
fn an_attribute_comes_from_the_nearest_node_that_sets_it() {
    let nodes = [group(), group().colored(RED), group(), group().colored(BLUE), group()];
    assert_eq!(colors_down(nodes), [None, Some(RED), Some(RED), Some(BLUE), Some(BLUE)]);
}

#[test]
fn an_override_beats_its_own_node_and_everything_below_even_other_overrides() {
    let nodes = [forcing(RED).colored(BLUE), group().colored(BLUE), forcing(GREEN)];
    assert_eq!(colors_down(nodes), [Some(RED); 3]);
}

#[test]
fn protection_ignores_the_overrides_above_but_not_those_below() {
    let nodes = [forcing(RED).colored(BLUE), group().protected(), group(), forcing(GREEN)];
    assert_eq!(colors_down(nodes), [RED, BLUE, BLUE, GREEN].map(Some));
    assert_eq!(colors_down([forcing(RED), forcing(GREEN).protected()]), [RED, GREEN].map(Some));
}

#[test]
fn a_node_can_show_under_a_hidden_one_unless_an_override_hides_it() {
    let shown = || group().with_attributes(visible(true)).colored(RED);
    assert_eq!(
        colors_down([group().with_attributes(visible(false)), group(), shown()]),
        [Some(RED)]
    );
    assert_eq!(colors_down([group().overriding(visible(false)), shown()]), []);
    assert_eq!(colors_down([group().overriding(visible(false)), group().protected()]), [None]);
}

#[test]
fn a_part_beats_what_its_node_inherits_and_loses_to_what_its_node_sets() {
    let colors = |parent: Node, mut node: Node| {
        let mut scene = Scene::new();
        let mesh = cube(&mut scene);
        let looks =
            [Attributes::default().with_color(GREEN), Attributes::default(), visible(false)];
        node.geometry =
            Some(Geometry::Parts(looks.map(|attributes| MeshPart::new(mesh, attributes)).into()));
        chain(&mut scene, [parent, node]);
        drawn_colors(&scene)
    };
    assert_eq!(colors(group().colored(RED), group()), [GREEN, RED].map(Some));
    assert_eq!(colors(group().colored(RED), group().colored(BLUE)), [Some(BLUE); 2]);
    assert_eq!(colors(forcing(RED), group()), [Some(RED); 2]);
}

#[test]
fn an_override_on_one_instance_leaves_the_other_alone() {
    let Cart { mut scene, front, .. } = Cart::new();
    scene.edit(front, |node| node.overrides = forcing(RED).overrides).unwrap();
    assert_eq!(drawn_colors(&scene), [RED, BLUE].map(Some));
}
