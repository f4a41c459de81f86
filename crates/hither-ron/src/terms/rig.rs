//! A mesh's skin weights and morph targets.

use hither_formats::Diagnostic;
use hither_mesh::{Influences, MorphTarget};

use crate::syntax::{Record, Term, Value};

/// Every vertex is given room for as many bones as the one that has most, so that needs a bound.
const MOST_PULLS: usize = 256;

const PULLS_IN_A_SET: usize = 4;

/// One bone's weight at one vertex.
#[derive(Clone, Copy, Default, PartialEq)]
struct Influence {
    bone: u16,
    weight: f32,
}

impl Term for Influence {
    fn read(value: Value) -> Result<Self, Diagnostic> {
        let (bone, weight) =
            value.decode("pairs of a bone's number and a weight, as `(0, 0.5)`")?;
        Ok(Self { bone, weight })
    }

    fn format(&self) -> String {
        format!("({}, {})", self.bone, self.weight.format())
    }
}

/// Reads a list of influences for each vertex, and splits them into sets of four.
pub(super) fn read_influences(value: Value) -> Result<Vec<Vec<Influences>>, Diagnostic> {
    let vertices = value.items()?;
    let empty = || vec![Influences::default(); vertices.len()];
    let mut sets = vec![empty()];
    for (vertex, typed) in vertices.iter().enumerate() {
        let influences: Vec<Influence> = typed.read()?;
        if influences.len() > MOST_PULLS {
            return Err(typed.must_be(format_args!("at most {MOST_PULLS} bones for a vertex")));
        }
        sets.resize_with(sets.len().max(influences.len().div_ceil(PULLS_IN_A_SET)), empty);
        for (set, influences) in sets.iter_mut().zip(influences.chunks(PULLS_IN_A_SET)) {
            for (slot, influence) in influences.iter().enumerate() {
                (set[vertex].bones[slot], set[vertex].weights[slot]) =
                    (influence.bone, influence.weight);
            }
        }
    }
    Ok(sets)
}

pub(super) fn format_influences(sets: &[Vec<Influences>]) -> Option<String> {
    let of_vertex = |vertex: usize| {
        let pairs =
            sets.iter().flat_map(|set| set[vertex].bones.into_iter().zip(set[vertex].weights));
        let mut influences: Vec<_> =
            pairs.map(|(bone, weight)| Influence { bone, weight }).collect();
        while influences.pop_if(|last| *last == Influence::default()).is_some() {}
        influences
    };
    Some((0..sets.first()?.len()).map(of_vertex).collect::<Vec<_>>().format())
}

impl Term for MorphTarget {
    fn read(value: Value) -> Result<Self, Diagnostic> {
        let fields = value.fields("Morph", &["offsets", "normals"])?;
        Ok(Self::new(fields.needed("offsets")?.read()?)
            .with_normals(fields.get::<Vec<_>>("normals")?))
    }

    fn format(&self) -> String {
        let record = Record::default().with("offsets", &self.offsets);
        record.maybe("normals", self.normals.clone()).to_string()
    }
}
