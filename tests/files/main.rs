//! Scene files of every format, read and written.
#![cfg(test)]

// The line backend's oracle is shared with its own tests, which name the crates behind the facade.
extern crate hither as hither_geom;
extern crate hither as hither_line;
extern crate hither as hither_mesh;
extern crate hither as hither_render;
extern crate hither as hither_scene;

#[expect(dead_code, reason = "only what the oracle needs is used here")]
#[path = "../../crates/hither-line/tests/lines/board.rs"]
mod board;
#[path = "../../crates/hither-line/tests/lines/oracle.rs"]
mod oracle;

mod damage;
mod encoders;
mod encodings;
mod fixtures;
mod formats;
mod glb_motion;
mod gltf;
mod gltf_faults;
mod gltf_motion;
mod gltf_reading;
mod guards;
mod limits;
mod obj;
mod ply;
mod random;
mod remote;
mod resolvers;
mod ron;
mod samples;
mod stl;
mod urdf;
mod write;
