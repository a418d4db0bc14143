//! The project file: all of a planner's work, as JSON. The browser saves the same text. See `docs/project-file.md`.

mod format;
mod kept;
mod materials;
mod proof;
mod read;
mod record;
mod write;

pub use read::{is_project, read};
pub use write::{Piece, pieces, write};

/// The newest format that this build reads, and the one that it writes.
pub const VERSION: u64 = 2;
const FORMAT: &str = "ingot-blend project";

/// Each reads on from the file's name.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize, thiserror::Error)]
pub enum ProjectError {
    #[error("is empty")]
    Empty,
    #[error("is not an Ingot Blend project file")]
    NotAProject,
    #[error("was saved by a newer Ingot Blend, in format {0}; this one reads format {VERSION}, so update it first")]
    Newer(u64),
    #[error("is damaged: {0}")]
    Damaged(String),
}
