//! Markdown tables, and the hardware that their figures belong to.

use std::fmt;
use std::time::Duration;

/// A table whose columns line up as text too. The first holds names, and the others figures.
#[derive(Debug)]
pub(crate) struct Table {
    rows: Vec<Vec<String>>,
}

impl Table {
    pub(crate) fn new(headings: &[&str]) -> Self {
        Self { rows: vec![headings.iter().map(ToString::to_string).collect()] }
    }

    /// Adds a row, with a cell for each heading.
    pub(crate) fn push(&mut self, row: Vec<String>) {
        self.rows.push(row);
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = |column: usize| self.rows.iter().map(|row| row[column].len()).max();
        let widths: Vec<_> = (0..self.rows[0].len()).filter_map(width).collect();
        for (index, row) in self.rows.iter().enumerate() {
            write!(f, "| {:<1$} |", row[0], widths[0])?;
            for (cell, width) in row.iter().zip(&widths).skip(1) {
                write!(f, " {cell:>width$} |")?;
            }
            if index == 0 {
                write!(f, "\n| {:-<1$} |", "", widths[0])?;
                widths[1..].iter().try_for_each(|width| write!(f, " {:->width$} |", ":"))?;
            }
            writeln!(f)?;
        }
        Ok(())
    }
}

/// What came of one workload.
#[derive(Debug)]
pub(crate) struct Outcome {
    pub row: Vec<String>,
    /// None if no peer ran.
    pub versus: Option<Versus>,
}

#[derive(Debug)]
pub(crate) struct Versus {
    /// The peer's median over ours.
    pub ratio: f64,
    pub version: String,
}

pub(crate) fn milliseconds(time: Duration) -> String {
    format!("{:.1} ms", time.as_secs_f64() * 1000.0)
}

pub(crate) fn mebibytes(bytes: u64) -> String {
    format!("{:.1} MiB", bytes as f64 / f64::from(1 << 20))
}

/// The processor and the number of threads, and a warning if this is not a release build.
pub(crate) fn machine() -> String {
    let cpuinfo = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = cpuinfo.lines().find_map(|line| line.strip_prefix("model name")?.split_once(": "));
    let processor = model.map_or(std::env::consts::ARCH, |(_, name)| name);
    let threads = match rayon::current_num_threads() {
        1 => "1 thread".to_owned(),
        count => format!("{count} threads"),
    };
    let build = if cfg!(debug_assertions) { ", **debug build**" } else { "" };
    format!("{processor}, {threads}{build}")
}
