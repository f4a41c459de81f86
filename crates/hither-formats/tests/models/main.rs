//! glTF, OBJ, STL and PLY, read and written.
#![cfg(test)]

mod damage;
mod encodings;
mod files;
mod fixtures;
mod gltf;
mod gltf_faults;
mod gltf_motion;
mod obj;
mod ply;
mod random;
mod samples;
mod stl;
mod write;
