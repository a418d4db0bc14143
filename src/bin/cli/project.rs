//! A project file in place of the tables.

use std::{
    fs::File,
    io::Read,
    path::Path,
    time::{SystemTime, UNIX_EPOCH},
};

use ingot_blend::{
    project,
    workbench::{Date, Workbench},
};

use crate::{console::Failure, job::Job};

/// Enough of a file to tell a project from a table.
const OPENING: u64 = 256;
const SECONDS_IN_DAY: u64 = 86_400;

/// Looks only into ordinary files, because a pipe can be read but once.
pub fn is_project(path: &Path) -> bool {
    let mut opening = Vec::new();
    let mut look = || File::open(path)?.take(OPENING).read_to_end(&mut opening);
    path.is_file() && look().is_ok() && project::is_project(&opening)
}

pub fn load(path: &Path) -> Result<Job, Failure> {
    let name = path.display();
    let bytes = std::fs::read(path).map_err(|error| format!("{name}: the file cannot be read: {error}"))?;
    let bench = Workbench::resume(project::read(&bytes).map_err(|fault| format!("{name} {fault}"))?);
    if (bench.inventory().pigs.is_empty() && bench.materials().is_empty()) || bench.alloys().is_empty() {
        return Err(format!("{name} has nothing to melt, or no alloy to make").into());
    }
    let (problem, request) = bench.job().map_err(|fault| format!("{name}: {fault}"))?;
    Ok(Job { problem, request, waits: bench.waits(today()) })
}

/// In UTC, which is near enough for counting how many days a pig has waited.
fn today() -> Date {
    let days = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_secs() / SECONDS_IN_DAY;
    let calendar =
        (1970..=9999).flat_map(|year| (0..12 * 31).filter_map(move |day| Date::new(year, day / 31 + 1, day % 31 + 1)));
    { calendar }.nth(days as usize).unwrap_or_default()
}
