//! `hither-bench readers`: files to scenes, beside the usual crate for each format.

mod peers;
mod scale;
mod write;

use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;

use crate::args::{Format, Readers};
use crate::ball::Ball;
use crate::report::{Table, machine, mebibytes, milliseconds};
use crate::timing::{Timings, geometric_mean};
use peers::Peer;
pub(crate) use scale::load_once;

pub(crate) fn run(args: &Readers) -> Result<()> {
    let formats = if args.formats.is_empty() { Format::value_variants() } else { &args.formats };
    let folder = tempfile::tempdir()?;
    if args.scale {
        return scale::run(formats, args.triangles, folder.path());
    }

    let ball = Ball::new(args.triangles);
    let mut table = Table::new(&["Format", "File", "Hither", "Peer", "Its time", "Ratio"]);
    let mut ratios = Vec::new();
    for &format in formats {
        let (sample, peer) = (Sample::new(&ball, format, folder.path())?, Peer::of(format));
        let Medians { ours, theirs } = race(&sample, &peer, args.runs).context(format.name())?;
        let ratio = theirs.div_duration_f64(ours);
        ratios.push(ratio);
        table.push(vec![
            format.name().to_owned(),
            mebibytes(sample.bytes),
            milliseconds(ours),
            peer.name.to_owned(),
            milliseconds(theirs),
            format!("{ratio:.2}x"),
        ]);
    }
    println!("{table}");
    println!("Geometric mean: **{:.2}x** the speed of the peers.", geometric_mean(&ratios));
    println!("{}; {} triangles, {} runs.", machine(), ball.triangles.len(), args.runs);
    Ok(())
}

struct Medians {
    ours: Duration,
    theirs: Duration,
}

/// Reads the file with each in turn. Having just been written, it comes from memory for both.
fn race(sample: &Sample, peer: &Peer, runs: u32) -> Result<Medians> {
    let (mut ours, mut theirs) = (Timings::default(), Timings::default());
    for _ in 0..runs {
        let scene = ours.record(|| Ok(hither::load(&sample.path)?))?.scene;
        sample.expect_triangles("Hither", scene.stored_primitives())?;
        drop(scene);
        let arrays = theirs.record(|| (peer.read)(&sample.path))?;
        sample.expect_triangles(peer.name, arrays.triangles()?)?;
    }
    Ok(Medians { ours: ours.median(), theirs: theirs.median() })
}

/// A model in a file, which is removed on drop, since the largest take gigabytes.
#[derive(Debug)]
struct Sample {
    path: PathBuf,
    bytes: u64,
    triangles: u64,
}

impl Sample {
    fn new(ball: &Ball, format: Format, folder: &Path) -> Result<Self> {
        let path = folder.join("ball").with_extension(format.extension());
        write::file(ball, format, &path).with_context(|| format!("cannot write {path:?}"))?;
        Ok(Self { bytes: path.metadata()?.len(), path, triangles: ball.triangles.len() as u64 })
    }

    fn expect_triangles(&self, reader: &str, found: u64) -> Result<()> {
        ensure!(found == self.triangles, "{reader} read {found} triangles of {}", self.triangles);
        Ok(())
    }
}

impl Drop for Sample {
    fn drop(&mut self) {
        // If this fails, the file goes with its folder.
        std::fs::remove_file(&self.path).ok();
    }
}

impl Format {
    fn name(self) -> &'static str {
        match self {
            Self::Obj => "OBJ",
            Self::BinaryStl => "STL, binary",
            Self::TextStl => "STL, text",
            Self::BinaryPly => "PLY, binary",
            Self::TextPly => "PLY, text",
            Self::Glb => "GLB",
        }
    }

    fn extension(self) -> &'static str {
        match self {
            Self::Obj => "obj",
            Self::BinaryStl | Self::TextStl => "stl",
            Self::BinaryPly | Self::TextPly => "ply",
            Self::Glb => "glb",
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_reader_finds_the_ball_in_every_file() {
        let (ball, folder) = (Ball::new(200), tempfile::tempdir().unwrap());
        for &format in Format::value_variants() {
            let (sample, peer) =
                (Sample::new(&ball, format, folder.path()).unwrap(), Peer::of(format));
            race(&sample, &peer, 1).unwrap();
            let arrays = (peer.read)(&sample.path).unwrap();
            let theirs = arrays.indices.iter().map(|&i| &arrays.positions[3 * i as usize..][..3]);
            let written = ball.triangles.as_flattened().iter();
            assert!(
                theirs.eq(written.map(|&i| ball.positions[i as usize].to_array())),
                "{format:?}"
            );
        }
    }
}
