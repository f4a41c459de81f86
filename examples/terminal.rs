//! A backend of your own: it is handed clipped polygons, and draws their outlines in the terminal.

use hither::{Backend, Draw, Node, RenderOptions, Renderer, Scene, ScreenVertex, Shape};

const COLUMNS: usize = 72;
/// Each character is two pixels high, which makes pixels about square.
const ROWS: usize = 24;

struct Terminal {
    cells: [[char; COLUMNS]; ROWS],
}

impl Backend for Terminal {
    fn line(&mut self, _: &Draw, [from, to]: &[ScreenVertex; 2]) {
        let steps = from.position.distance(to.position).ceil().max(1.0);
        for step in 0..=steps as u32 {
            let at = from.position.lerp(to.position, f64::from(step) / steps);
            self.cells[(at.y as usize / 2).min(ROWS - 1)][(at.x as usize).min(COLUMNS - 1)] = '#';
        }
    }

    fn polygon(&mut self, draw: &Draw, corners: &[ScreenVertex]) {
        for (from, to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            self.line(draw, &[*from, *to]);
        }
    }
}

fn main() -> Result<(), hither::Error> {
    let mut scene = Scene::new();
    let cube = scene.add_shape(Shape::Box { size: [1.0; 3].into() })?;
    let front_only = hither::Attributes::default().with_faces(hither::Faces::Front);
    scene.insert(scene.root(), Node::mesh(cube).with_attributes(front_only))?;

    let mut terminal = Terminal { cells: [[' '; COLUMNS]; ROWS] };
    let options = RenderOptions::new(COLUMNS as u32, 2 * ROWS as u32);
    Renderer::new().render(&scene, &options, &mut terminal)?;
    terminal.cells.iter().for_each(|row| println!("{}", String::from_iter(row)));
    Ok(())
}
