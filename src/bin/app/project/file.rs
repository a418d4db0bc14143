//! Project files on the user's disk.

use ingot_blend::{
    protocol::{Bytes, Job, Reply},
    workbench::Workbench,
};
use leptos::{prelude::*, task::spawn_local};
use wasm_bindgen::JsValue;
use web_sys::{Blob, File};

use super::{
    Entry, Origin, Unread,
    storage::{self, Amendment},
    writer::FileWriter,
};
use crate::{
    files,
    state::{App, today},
    workers,
};

/// Larger than any project within the limits on pigs and constituents.
const MOST_MEGABYTES: f64 = 500.0;
const EXTENSION: &str = ".ingot-blend.json";

/// Opens it as a project of its own. A file that cannot be read changes nothing.
pub fn open_file(app: App, file: File) {
    let loading = app.loading();
    app.messages.clear_errors();
    spawn_local(async move {
        let name = file.name();
        app.projects.started().await;
        match read(&file).await {
            Ok(bench) => {
                app.end_run().await;
                let before = untrack(|| app.is_project_kept().then(|| app.project().name));
                let melts = bench.history().len();
                app.enter_new(name.trim_end_matches(".json").trim_end_matches(".ingot-blend"), Origin::User, bench);
                app.projects.open.read_untracked().entry.update(|entry| entry.melts_backed_up = melts);
                app.tell(match before {
                    Some(before) => format!("Opened {name} as a project of its own. “{before}” is under Project."),
                    None => format!("Opened {name}."),
                });
            }
            Err(cause) => app.fail(format!("{} Your work is as it was.", cause.describe(&name))),
        }
        drop(loading);
    });
}

pub(super) async fn read(content: &Blob) -> Result<Workbench, Unread> {
    if content.size() > MOST_MEGABYTES * 1e6 {
        return Err(Unread::Faulty(format!("is past the limit of {MOST_MEGABYTES} MB")));
    }
    let bytes = files::bytes(content).await.ok_or_else(|| Unread::NotNow("The browser could not read it.".into()))?;
    match workers::run(Job::ReadProject(Bytes(bytes))).await.map_err(Unread::NotNow)? {
        Reply::Project(read) => read.map(Workbench::resume).map_err(|error| Unread::Faulty(error.to_string())),
        _ => Err(Unread::NotNow(workers::WRONG_REPLY.into())),
    }
}

impl App {
    /// Downloads the open project.
    pub fn save_file(self) {
        let (project, bench) = (self.projects.open.get_untracked(), self.bench.get_untracked());
        spawn_local(async move {
            let Ok(content) = FileWriter::default().write(bench.work()).await else {
                return self.fail("The browser has too little memory to write the project file. Close some tabs.");
            };
            download(&project.entry.read_untracked().name, &content);
            let melts_backed_up = bench.history().len();
            project.entry.update(|entry| entry.melts_backed_up = melts_backed_up);
            // At worst the user is reminded once too often.
            let _ = storage::amend(&project.id(), Amendment::BackedUp { melts_backed_up }).await;
        });
    }

    /// Downloads a stored project just as it is, readable or not.
    pub fn save_stored(self, entry: Entry) {
        spawn_local(async move {
            match storage::read(&entry.id).await {
                Ok(stored) => download(&entry.name, &stored.content),
                Err(_) => self.fail("The browser’s storage did not answer."),
            }
        });
    }

    /// Asks for a file, and writes the open project to it at each change.
    pub fn link_file(self) {
        let name = format!("{}{EXTENSION}", file_stem(&untrack(|| self.project().name)));
        self.change_link(async move |id| storage::link_file(id, &name).await);
    }

    pub fn resume_linked_file(self) {
        self.change_link(async |id| storage::resume_linked_file(id).await);
    }

    pub fn unlink_file(self) {
        self.change_link(async |id| storage::unlink_file(id).await);
    }

    fn change_link(self, change: impl AsyncFnOnce(&str) -> Result<(), JsValue> + 'static) {
        let id = self.projects.open.read_untracked().id();
        spawn_local(async move {
            if change(&id).await.is_err() {
                self.fail("The browser would not keep the project in a file. Use Save, under Project, instead.");
            }
        });
    }
}

fn download(project: &str, content: &Blob) {
    files::download(&format!("{}-{}{EXTENSION}", file_stem(project), today()), content);
}

/// The name's letters and digits, less the date that a project opened from a file has at its end.
fn file_stem(project: &str) -> String {
    let mut words: Vec<&str> = project.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let is_number = |word: &str, digits| word.len() == digits && word.bytes().all(|byte| byte.is_ascii_digit());
    if let [.., year, month, day] = words[..]
        && is_number(year, 4)
        && is_number(month, 2)
        && is_number(day, 2)
    {
        words.truncate(words.len() - 3);
    }
    if words.is_empty() { "project".into() } else { words.join("-") }
}
