//! Sets `cfg(optimized)`, under which the kernels' helpers are always inlined.
//!
//! They must be, to be compiled with their kernel's vector instructions. But without optimisation
//! every inlined temporary keeps its own stack slot, and one kernel's frame would pass a megabyte.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(optimized)");
    if std::env::var("OPT_LEVEL").is_ok_and(|level| level != "0") {
        println!("cargo::rustc-cfg=optimized");
    }
}
