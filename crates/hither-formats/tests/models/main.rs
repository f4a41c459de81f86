//! glTF, OBJ, STL, PLY and URDF, read and written.
#![cfg(test)]

mod damage;
mod encodings;
mod files;
mod fixtures;
mod glb_motion;
mod gltf;
mod gltf_faults;
mod gltf_motion;
mod gltf_reading;
mod limits;
mod obj;
mod ply;
mod random;
mod remote;
mod samples;
mod stl;
mod urdf;
mod write;
