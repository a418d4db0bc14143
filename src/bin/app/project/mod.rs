//! Keeps the work: in the browser as it changes, and in a project file when asked.

mod database;
mod menu;
mod saving;
mod scribe;
mod trouble;

use ingot_blend::{
    project::ProjectError,
    protocol::{Bytes, Job, Reply},
    workbench::{Edit, Workbench},
};
use leptos::{prelude::*, task::spawn_local};
pub use menu::ProjectMenu;
pub use saving::{Saving, start_saving, use_saving};
pub use trouble::SavingTrouble;
use web_sys::{Blob, File};

use crate::{
    files,
    state::{App, today},
    workers,
};

/// Larger than any project within the limits on pigs and constituents.
const MOST_MEGABYTES: f64 = 500.0;

/// Replaces the work with a project file's, as one step of undo. A file that cannot be read changes nothing.
pub fn open_file(app: App, file: File) {
    let loading = app.loading();
    app.messages.clear_errors();
    spawn_local(async move {
        let name = file.name();
        match read(&file).await {
            Ok(bench) => {
                let replaced = !app.bench.read_untracked().is_empty();
                app.edit(Edit::Open(Box::new(bench)));
                app.tell(format!("Opened {name}.{}", if replaced { " Undo brings back the work before." } else { "" }));
            }
            Err(cause) => app.fail(format!("“{name}” {cause} Your work is as it was.")),
        }
        drop(loading);
    });
}

/// The error reads on from the file's name.
async fn read(content: &Blob) -> Result<Workbench, String> {
    if content.size() > MOST_MEGABYTES * 1e6 {
        return Err(format!("is past the limit of {MOST_MEGABYTES} MB."));
    }
    let bytes = files::bytes(content).await.ok_or("cannot be read.")?;
    match workers::run(Job::ReadProject(Bytes(bytes))).await {
        Ok(Reply::Project(read)) => read.map(Workbench::resume).map_err(|error: ProjectError| format!("{error}.")),
        Ok(_) => Err(format!("cannot be read. {}", workers::WRONG_REPLY)),
        Err(message) => Err(format!("cannot be read just now. {message}")),
    }
}

fn download(stem: &str, content: &Blob) {
    files::download(&format!("{stem}-{}.ingot-blend.json", today()), content);
}
