//! Keeps storage and the page in step, one command at a time.
//!
//! Any tab may save, but only over the revision that it last read, and a tab with nothing unsaved takes up what another
//! has saved. If two do change a project at the same moment, the later one's work becomes a project of its own.

use futures::{StreamExt, channel::mpsc};
use gloo_events::{EventListener, EventListenerOptions};
use gloo_timers::callback::Timeout;
use ingot_blend::workbench::Workbench;
use leptos::{prelude::*, task::spawn_local};
use wasm_bindgen::prelude::*;

use super::{
    Entry, Failure, Origin, Project, Projects, Snapshot, USUAL_NAME,
    storage::{self, Amendment},
    writer::FileWriter,
};
use crate::{platform, state::App};

/// Milliseconds before a failed save is tried again. Chromium counts a refused file against the quota for a few more
/// seconds, and the pause doubles because each try may write the whole project.
const FIRST_PAUSE: u32 = 3_000;
const LONGEST_PAUSE: u32 = 120_000;
const NO_SNAPSHOT: &str = "The browser’s storage has no room for a snapshot of what was there before. Undo brings it \
    back until you close the page.";

#[derive(Clone)]
pub(super) enum Command {
    /// Saves what has changed here, and takes up what has changed in storage.
    Reconcile,
    /// The same, after a failure.
    Retry,
    New,
    Open(Entry),
    Restore(Snapshot),
    Rename {
        id: String,
        name: String,
    },
    Delete(String),
    DeleteSnapshot(String),
}

pub fn start_saving(app: App) {
    let (projects, (sender, commands)) = (app.projects, mpsc::unbounded());
    projects.commands.set_value(Some(sender));
    Effect::new(move |_| {
        app.bench.track();
        projects.send(Command::Reconcile);
    });
    storage::watch(Closure::<dyn Fn()>::new(move || projects.send(Command::Reconcile)).into_js_value().into());
    let hear = Closure::<dyn Fn(bool)>::new(move |is_open| projects.open_elsewhere.set(is_open)).into_js_value().into();
    Effect::new(move |watched: Option<String>| {
        let id = projects.open.read().id();
        if watched.as_ref() != Some(&id) {
            storage::watch_other_tabs(&id, &hear);
        }
        id
    });
    let warn = EventListenerOptions::enable_prevent_default();
    EventListener::new_with_options(&window(), "beforeunload", warn, move |event| {
        if untrack(|| app.would_lose_work()) {
            event.prevent_default();
        }
    })
    .forget();
    spawn_local(serve(app, commands));
}

async fn serve(app: App, mut commands: mpsc::UnboundedReceiver<Command>) {
    let mut writer = FileWriter::default();
    let (mut pause, mut _retry) = (FIRST_PAUSE, None);
    app.open_last_project().await;
    while let Some(command) = commands.next().await {
        // What is about to be left or deleted is saved first.
        let failure = app.reconcile(&mut writer).await.err();
        app.projects.failure.maybe_update(|old| std::mem::replace(old, failure) != failure);
        let is_retry = matches!(command, Command::Retry);
        pause = if is_retry { (2 * pause).min(LONGEST_PAUSE) } else { FIRST_PAUSE };
        _retry = failure.map(|_| Timeout::new(pause, move || app.projects.send(Command::Retry)));
        if app.obey(command).await.is_err() {
            app.fail("The browser’s storage refused that change.");
        }
    }
}

impl Projects {
    pub fn start_new(self) {
        self.send(Command::New);
    }

    pub fn open(self, entry: Entry) {
        self.send(Command::Open(entry));
    }

    /// Opens it as a project of its own.
    pub fn restore(self, snapshot: Snapshot) {
        self.send(Command::Restore(snapshot));
    }

    pub fn rename(self, id: String, name: String) {
        self.send(Command::Rename { id, name });
    }

    pub fn delete(self, id: String) {
        self.send(Command::Delete(id));
    }

    pub fn delete_snapshot(self, id: String) {
        self.send(Command::DeleteSnapshot(id));
    }

    fn forget_left(self, id: &str) {
        self.left.update(|left| left.retain(|(project, _)| project.id() != id));
    }
}

impl App {
    fn would_lose_work(self) -> bool {
        if !platform::is_embedded() {
            return !self.is_saved() || self.typing.get() || self.planning.running();
        }
        // A frame's question would hold up its whole host page, so only melts are worth it.
        let has_melts = |(_, bench): &(Project, Workbench)| !bench.history().is_empty();
        !self.is_saved() && (self.project().melts > 0 || self.projects.left.read().iter().any(has_melts))
    }

    async fn obey(self, command: Command) -> Result<(), JsValue> {
        let projects = self.projects;
        match command {
            Command::Reconcile | Command::Retry => {}
            Command::New => self.open_empty().await,
            Command::Open(entry) => self.open_project(entry).await,
            Command::Restore(snapshot) => self.open_snapshot(snapshot).await,
            Command::Rename { id, name } => self.rename(&id, &name).await?,
            Command::Delete(id) => {
                if projects.open.read_untracked().id() == id {
                    self.open_empty().await;
                }
                projects.forget_left(&id);
                projects.unopened.update(|unopened| _ = unopened.take_if(|unopened| unopened.entry.id == id));
                storage::delete_project(&id).await?;
            }
            Command::DeleteSnapshot(id) => storage::delete_snapshot(&id).await?,
        }
        Ok(())
    }

    async fn open_empty(self) {
        self.end_run().await;
        self.enter_new(USUAL_NAME, Origin::User, Workbench::default());
        storage::remember_open_project(&self.projects.open.read_untracked().id());
    }

    async fn rename(self, id: &str, name: &str) -> Result<(), JsValue> {
        let mut taken = untrack(|| [self.projects.others(), vec![self.project()]].concat());
        taken.retain(|entry| entry.id != id);
        let name = Projects::free_name(name, &taken);
        let left = self.projects.left.get_untracked().into_iter().map(|(project, _)| project);
        for project in left.chain([self.projects.open.get_untracked()]).filter(|project| project.id() == id) {
            project.entry.update(|entry| entry.name.clone_from(&name));
        }
        storage::amend(id, Amendment::Renamed { name }).await
    }

    async fn reconcile(self, writer: &mut FileWriter) -> Result<(), Failure> {
        let projects = self.projects;
        let followed = self.follow_storage().await;
        for (snapshot, work) in projects.snapshots_due.try_update_value(std::mem::take).unwrap_or_default() {
            let saved = async { storage::save_snapshot(&snapshot, &writer.write(&work).await?).await };
            if saved.await.map_err(Failure::from) == Err(Failure::Full) {
                self.warn(NO_SNAPSHOT);
            }
        }
        // One project that is too large must not keep the others from being saved.
        let mut result = followed;
        for (project, bench) in projects.left.get_untracked() {
            let saved = self.save(&project, &bench, writer).await;
            result = result.and(saved.map(|()| projects.forget_left(&project.id())));
        }
        let (project, bench) = (projects.open.get_untracked(), self.bench.get_untracked());
        result.and(self.save(&project, &bench, writer).await)
    }

    async fn follow_storage(self) -> Result<(), Failure> {
        let listing = storage::list().await;
        let project = self.projects.open.get_untracked();
        let entry = project.entry.get_untracked();
        let listing = listing.inspect_err(|_| project.saved.maybe_update(|saved| saved.take().is_some()))?;
        let stored = listing.projects.iter().find(|stored| stored.id == entry.id).cloned();
        if *self.projects.listing.read_untracked() != listing {
            self.projects.listing.set(listing);
        }
        match stored {
            Some(stored) if stored == entry => {}
            Some(stored) if stored.revision == entry.revision => project.entry.set(stored),
            Some(stored) => self.take_up_changes(stored).await,
            None if entry.revision.is_some() => {
                self.warn(format!(
                    "“{}” had gone from the browser’s storage, which was cleared or changed in another tab. It is \
                     saved again from this page. Save it to a file too.",
                    entry.name
                ));
                project.entry.set(Entry { revision: None, ..entry });
                project.saved.set(None);
            }
            None => {}
        }
        Ok(())
    }

    async fn save(self, project: &Project, bench: &Workbench, writer: &mut FileWriter) -> Result<(), Failure> {
        if !untrack(|| project.needs_saving(bench)) {
            return Ok(());
        }
        let content = writer.write(bench.work()).await?;
        let entry = loop {
            match storage::save_project(&untrack(|| project.describe(bench)), &content).await? {
                Some(entry) => break entry,
                None => self.part_from_other_tab(project),
            }
        };
        storage::update_linked_file(&entry.id);
        project.entry.set(entry);
        project.saved.set(Some(bench.work().clone()));
        if self.projects.open.read_untracked().id() == project.id() {
            storage::remember_open_project(&project.id());
        }
        Ok(())
    }

    fn part_from_other_tab(self, project: &Project) {
        let Entry { name, origin, .. } = project.entry.get_untracked();
        let new_name = Projects::free_name(&name, &self.projects.listing.read_untracked().projects);
        self.warn(format!(
            "Another tab changed “{name}” at the same moment. Nothing is lost: its changes are in “{name}”, and this \
             tab’s are in “{new_name}”. Both are under Project."
        ));
        project.entry.set(Project::new(new_name, origin).entry.get_untracked());
        self.projects.open.notify();
    }
}
