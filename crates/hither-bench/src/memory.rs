//! Counting bytes. A process has only one high-water mark, so each peak is measured by a child.

use std::ffi::OsStr;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use hither::{Mesh, UvSet};
use serde::de::DeserializeOwned;

/// Runs a hidden command of this program, on as many threads, and reads the JSON that it prints.
pub(crate) fn in_child<T: DeserializeOwned>(command: &str, arg: impl AsRef<OsStr>) -> Result<T> {
    let mut child = Command::new(std::env::current_exe()?);
    child.arg(command).arg(arg).arg(format!("--threads={}", rayon::current_num_threads()));
    let output = child.stderr(Stdio::inherit()).output()?;
    ensure!(output.status.success(), "{child:?} ended with {}", output.status);
    Ok(serde_json::from_slice(&output.stdout)?)
}

/// The most bytes that this process has ever had resident.
pub(crate) fn peak() -> Result<u64> {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB"));
    let kibibytes = line.context("only Linux tells a process its peak memory")?;
    Ok(kibibytes.trim().parse::<u64>()? * 1024)
}

/// The bytes in a mesh's own tables.
pub(crate) fn of_tables(mesh: &Mesh) -> usize {
    size_of_val(mesh.positions())
        + size_of_val(mesh.triangles())
        + mesh.normals().map_or(0, size_of_val)
        + mesh.colors().map_or(0, size_of_val)
        + mesh.uvs(UvSet::First).map_or(0, size_of_val)
}
