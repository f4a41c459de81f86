//! From a fuzzer's input to files, and from those to a scene.

use std::hint::black_box;
use std::path::PathBuf;
use std::sync::LazyLock;
use std::{env, fs, process};

use crate::trial::{loader, use_scene};

/// What follows this line in an input is a second file, which the first may name.
const DIVIDER: &[u8] = b"\n=====\n";

/// The only folder that a scene may read. Setting it up also keeps all work on this thread, so that
/// an input's coverage is the same on every run.
static FOLDER: LazyLock<PathBuf> = LazyLock::new(|| {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread();
    pool.build_global().expect("nothing has used rayon yet");
    let folder = env::temp_dir().join("hither-fuzz").join(process::id().to_string());
    fs::create_dir_all(&folder).expect("a scratch folder can be made");
    folder
});

/// Loads `input` as the file `name`, beside the file `companion`. A scene that loads is posed,
/// measured, drawn by both backends and written out.
pub fn exercise(input: &[u8], name: &str, companion: &str) {
    let divider = input.windows(DIVIDER.len()).position(|window| window == DIVIDER);
    let (first, second) = match divider {
        Some(at) => (&input[..at], &input[at + DIVIDER.len()..]),
        None => (input, &[][..]),
    };
    fs::write(FOLDER.join(companion), second).expect("the scratch folder can be written");
    let mut loader = loader();
    loader.root = Some(FOLDER.clone());
    match loader.load_bytes(FOLDER.join(name), first) {
        // The input's length picks among options, so that the fuzzer varies those too.
        Ok(loaded) => use_scene(loaded.scene, input.len()),
        Err(error) => drop(black_box(error.to_string())),
    }
}
