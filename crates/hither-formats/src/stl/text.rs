//! STL as text: one or more named solids, each a list of facets.

use hither_scene::{NodeId, Scene};

use super::solid::Solid;
use crate::fault::Fault;
use crate::import::make_room;
use crate::positions::Positions;
use crate::scanner::Scanner;

pub(super) fn read(text: &str, scene: &mut Scene, top: NodeId) -> Result<(), Fault> {
    let scanner = &mut Scanner::new(text);
    loop {
        require(scanner, "solid")?;
        let name = scanner.rest();
        facets(scanner, scene)?.insert(scene, top, name).map_err(|fault| scanner.blame(fault))?;
        if !scanner.next_line() {
            return Ok(());
        }
    }
}

/// Reads up to and including `endsolid`, whose absence is how a cut-off file shows.
fn facets(scanner: &mut Scanner<'_>, scene: &Scene) -> Result<Solid, Fault> {
    let (mut corners, mut sizes) = (Positions::default(), Vec::new());
    while !is_end(scanner, "facet", "solid")? {
        if keyword(scanner).eq_ignore_ascii_case("normal") {
            while scanner.try_number().is_some() {}
            keyword(scanner);
        }
        last_was(scanner, "outer")?;
        require(scanner, "loop")?;
        let before = corners.len();
        while !is_end(scanner, "vertex", "loop")? {
            corners.push(scanner.point()?);
        }
        if corners.len() - before < 3 {
            return Err(scanner.expected("`vertex`"));
        }
        if !ends(scanner, "facet") {
            return Err(scanner.expected("`endfacet`"));
        }
        sizes.push((corners.len() - before) as u32);
        make_room(scene, corners.len() - 2 * sizes.len()).map_err(|limit| scanner.blame(limit))?;
    }
    Ok(Solid::of_faces(&corners.into_local(), &sizes))
}

fn keyword<'a>(scanner: &mut Scanner<'a>) -> &'a str {
    scanner.skip_space();
    scanner.word()
}

fn require(scanner: &mut Scanner<'_>, wanted: &str) -> Result<(), Fault> {
    keyword(scanner);
    last_was(scanner, wanted)
}

fn last_was(scanner: &Scanner<'_>, wanted: &str) -> Result<(), Fault> {
    match scanner.last().eq_ignore_ascii_case(wanted) {
        true => Ok(()),
        false => Err(scanner.expected(format_args!("`{wanted}`"))),
    }
}

/// Reads either the keyword `item`, or the end of `block`.
fn is_end(scanner: &mut Scanner<'_>, item: &str, block: &str) -> Result<bool, Fault> {
    if ends(scanner, block) {
        return Ok(true);
    }
    match scanner.last().eq_ignore_ascii_case(item) {
        true => Ok(false),
        false => Err(scanner.expected(format_args!("`{item}` or `end{block}`"))),
    }
}

/// Reads a keyword, and says if it ends `block`. Some writers make two words of that.
fn ends(scanner: &mut Scanner<'_>, block: &str) -> bool {
    match keyword(scanner).split_at_checked(3) {
        Some((end, rest)) if end.eq_ignore_ascii_case("end") => {
            if rest.is_empty() { scanner.word() } else { rest }.eq_ignore_ascii_case(block)
        }
        _ => false,
    }
}
