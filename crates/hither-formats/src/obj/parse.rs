//! The statements of an OBJ file, read in one pass into one mesh.

use foldhash::HashMap;
use glam::DVec3;
use hither_mesh::{Mesh, Smoothing};
use hither_scene::Scene;

use super::groups::{Counts, Groups, Mention};
use super::vertices::{PartialMesh, Vertices};
use crate::fault::Fault;
use crate::import::{CREASE, make_room};
use crate::polygons::Polygons;
use crate::scanner::Scanner;

/// Statements that draw nothing, or only serve the free-form ones that are warned of.
const IGNORED: [&str; 22] = [
    "bevel", "bmat", "c_interp", "con", "cstype", "ctech", "curv2", "d_interp", "deg", "end",
    "hole", "lod", "maplib", "mg", "parm", "scrv", "sp", "stech", "step", "trim", "usemap", "vp",
];

/// After this many kinds of statement have been warned of, the file is something else.
const MOST_WARNINGS: usize = 8;

pub(super) struct Parsed<'a> {
    /// Every element, so that normals are smooth across the borders of groups and materials.
    pub mesh: Mesh,
    /// Where the mesh's frame is in the file's.
    pub origin: DVec3,
    pub groups: Groups<'a>,
    pub warnings: Vec<Fault>,
}

#[derive(Default)]
struct Parser<'a> {
    vertices: Vertices,
    groups: Groups<'a>,
    faces: Polygons,
    segments: Vec<[u32; 2]>,
    points: Vec<u32>,
    /// The vertices of the present statement.
    corners: Vec<u32>,

    smoothing: Smoothing,
    /// For each face. Empty as long as they all go by the crease angle.
    rules: Vec<Smoothing>,
    /// Smoothing groups are numbered apart in each object, and the mesh is one.
    smoothing_groups: HashMap<(usize, &'a str), u32>,
    smoothing_name: Option<&'a str>,
    objects: usize,

    unknown: Vec<&'a str>,
    warnings: Vec<Fault>,
}

pub(super) fn parse<'a>(text: &'a str, scene: &Scene) -> Result<Parsed<'a>, Fault> {
    let (mut parser, mut scanner) = (Parser::default(), Scanner::new(text));
    let mut more = scanner.skip_space();
    while more {
        if scanner.has_more() {
            let keyword = scanner.word();
            let known = parser.statement(keyword, &mut scanner)?
                || parser.statement(&keyword.to_ascii_lowercase(), &mut scanner)?;
            if !known {
                parser.pass_over(keyword, &scanner);
            }
            make_room(scene, parser.faces.triangle_count()).map_err(|it| scanner.blame(it))?;
        }
        more = scanner.next_line();
    }
    parser.finish(&scanner)
}

impl<'a> Parser<'a> {
    /// False if there is no such statement.
    #[inline]
    fn statement(&mut self, keyword: &str, scanner: &mut Scanner<'a>) -> Result<bool, Fault> {
        let mut mention = || Mention { name: scanner.rest(), span: scanner.span() };
        match keyword {
            "o" => {
                self.groups.set_object(mention().name);
                self.objects += 1;
                self.set_smoothing(self.smoothing_name);
            }
            "g" => self.groups.set_group(mention().name),
            "usemtl" => self.groups.set_material(mention()),
            "mtllib" => self.groups.libraries.push(mention()),
            "s" => self.set_smoothing(Some(scanner.word())),
            "v" => self.vertices.read_position(scanner)?,
            "vt" => self.vertices.read_uv(scanner)?,
            "vn" => self.vertices.read_normal(scanner)?,
            "f" | "fo" => self.element(scanner, 3, Self::add_face)?,
            "l" => self.element(scanner, 2, |it| it.segments.extend(it.corners.array_windows()))?,
            "p" => self.element(scanner, 1, |it| it.points.extend(&it.corners))?,
            _ => return Ok(IGNORED.contains(&keyword)),
        }
        Ok(true)
    }

    fn pass_over(&mut self, keyword: &'a str, scanner: &Scanner<'_>) {
        if self.unknown.len() < MOST_WARNINGS && !self.unknown.contains(&keyword) {
            self.unknown.push(keyword);
            self.warnings.push(match keyword {
                "curv" | "surf" => scanner.blame(Fault::new("free-form geometry is left out")),
                _ => scanner.expected("an OBJ statement").about("lines like this are left out"),
            });
        }
    }

    fn set_smoothing(&mut self, name: Option<&'a str>) {
        self.smoothing_name = name;
        let next = self.smoothing_groups.len() as u32;
        self.smoothing = match name {
            None => Smoothing::Crease,
            Some(name) if name == "0" || name.eq_ignore_ascii_case("off") => Smoothing::Flat,
            Some(name) => {
                Smoothing::Group(*self.smoothing_groups.entry((self.objects, name)).or_insert(next))
            }
        };
    }

    fn counts(&self) -> Counts {
        Counts { faces: self.faces.len(), segments: self.segments.len(), points: self.points.len() }
    }

    /// Reads the `fewest` or more corners of an element, and has `add` store it.
    #[inline]
    fn element(
        &mut self,
        scanner: &mut Scanner<'_>,
        fewest: usize,
        add: impl FnOnce(&mut Self),
    ) -> Result<(), Fault> {
        self.corners.clear();
        while scanner.has_more() {
            self.corners.push(self.vertices.read_corner(scanner)?);
        }
        if self.corners.len() < fewest {
            return Err(scanner.expected(format_args!("at least {fewest} vertices")));
        }
        let given = |&vertex: &u32| self.vertices.indices_given(vertex);
        if scanner.remaining() == 0
            && self.corners.last().map(given) < self.corners.first().map(given)
        {
            return Err(scanner.expected("the rest of the last vertex"));
        }
        self.record(add);
        Ok(())
    }

    #[inline]
    fn record(&mut self, add: impl FnOnce(&mut Self)) {
        let before = self.counts();
        add(self);
        let piece = self.groups.add(before, self.counts());
        let mut corners = self.corners.iter();
        piece.has_uvs = piece.has_uvs || corners.clone().any(|&it| self.vertices.has_uv(it));
        piece.has_colors = piece.has_colors || corners.any(|&it| self.vertices.has_color(it));
    }

    #[inline]
    fn add_face(&mut self) {
        if self.smoothing != Smoothing::Crease {
            self.rules.resize(self.faces.len(), Smoothing::Crease);
            self.rules.push(self.smoothing);
        }
        self.faces.push(&self.corners);
    }

    fn finish(mut self, scanner: &Scanner<'_>) -> Result<Parsed<'a>, Fault> {
        if self.groups.pieces.is_empty() {
            self.corners = self.vertices.use_all();
            Fault::require(
                !self.corners.is_empty(),
                "it has no vertices: it is empty, or not OBJ",
            )?;
            self.record(|it| it.points.extend(&it.corners));
        }
        let PartialMesh { mut builder, origin } = self.vertices.begin_mesh(scanner)?;
        self.faces.add_to(&mut builder);
        let mut mesh = builder.segments(self.segments).points(self.points).build()?;
        // A mesh with no normals at all is already flat.
        let is_flat = mesh.normals().is_none()
            && self.rules.len() == mesh.triangles().len()
            && self.rules.iter().all(|&rule| rule == Smoothing::Flat);
        if !is_flat {
            mesh = mesh.with_smoothing(CREASE, &self.rules);
        }
        Ok(Parsed { mesh, origin, groups: self.groups, warnings: self.warnings })
    }
}
