//! `hither completions`.

use std::io::{self, Write};

use clap::CommandFactory;

use crate::args::{Cli, Completions};
use crate::failure::Failure;

pub(crate) fn completions(args: &Completions) -> Result<(), Failure> {
    // The generator panics if a write fails, and one to memory cannot.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "hither", &mut script);
    // It is all our own text, and its tabs mean something.
    let mut out = io::stdout();
    Ok(out.write_all(&script).and_then(|()| out.flush())?)
}
