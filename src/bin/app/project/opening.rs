//! Takes up a project or a snapshot from the browser's storage.

use gloo_timers::future::TimeoutFuture;
use ingot_blend::workbench::Workbench;
use leptos::{prelude::*, task::spawn_local};

use super::{
    Entry, Origin, Project, Projects, Snapshot, USUAL_NAME, file,
    storage::{self, Amendment},
};
use crate::{messages::Tone, state::App};

const MILLISECONDS_BETWEEN_LOOKS: u32 = 20;

/// Why a project file was not read.
#[derive(Clone)]
pub enum Unread {
    /// The file is at fault. The cause reads on from its name.
    Faulty(String),
    /// Something else is, such as a part of the app that did not download. The cause is a sentence.
    NotNow(String),
}

/// A stored project that is left as it is.
#[derive(Clone)]
pub struct Unopened {
    pub entry: Entry,
    pub cause: Unread,
}

impl Unread {
    pub fn describe(&self, name: &str) -> String {
        match self {
            Self::Faulty(cause) => format!("“{name}” {cause}."),
            Self::NotNow(cause) => format!("“{name}” could not be opened just now. {cause}"),
        }
    }
}

impl Projects {
    /// Waits for the last visit's project, so that a file which is chosen at once goes into it.
    pub async fn started(self) {
        while self.starting.get_untracked() {
            TimeoutFuture::new(MILLISECONDS_BETWEEN_LOOKS).await;
        }
    }
}

impl App {
    pub(super) async fn open_last_project(self) {
        let (projects, _loading) = (self.projects, self.loading());
        let first = projects.open.get_untracked();
        // A failure shows at the first save.
        projects.listing.set(storage::list().await.unwrap_or_default());
        let stored = untrack(|| projects.others());
        first.entry.update(|entry| entry.name = Projects::free_name(USUAL_NAME, &stored));
        let last = match storage::recall_open_project() {
            Some(id) => stored.iter().find(|entry| entry.id == id),
            None => stored.first(),
        };
        if let Some(last) = last
            && let Some((project, bench)) = self.read_project(last.clone()).await
            && projects.open.read_untracked().id() == first.id()
            && self.bench.read_untracked().is_empty()
        {
            self.enter(project, bench);
        }
        for entry in stored.iter().filter(|entry| entry.used == 0.0 && Some(*entry) != last) {
            let text = format!("The work that version 0.1 last saved is under Project, as “{}”.", entry.name);
            self.messages.keep(Tone::Note, text, Vec::new());
        }
        projects.starting.set(false);
    }

    pub(super) async fn open_project(self, entry: Entry) {
        let (left, _loading) = (self.projects.left, self.loading());
        if entry.id == self.projects.open.read_untracked().id() {
            return self.take_up_changes(entry).await;
        }
        self.end_run().await;
        let place = left.read_untracked().iter().position(|(project, _)| project.id() == entry.id);
        let found = match place {
            Some(place) => left.try_update(|left| left.remove(place)),
            None => self.read_project(entry).await,
        };
        if let Some((project, bench)) = found {
            self.tell(format!("Opened “{}”.", project.entry.read_untracked().name));
            self.enter(project, bench);
        }
    }

    /// Shows what another tab has saved. With changes here too, the next save keeps both.
    pub(super) async fn take_up_changes(self, stored: Entry) {
        let (id, _loading) = (stored.id.clone(), self.loading());
        let open = self.projects.open;
        let is_unchanged = || untrack(|| open.read().id() == id && !open.read().needs_saving(&self.bench.read()));
        if is_unchanged()
            && let Some((project, bench)) = self.read_project(stored).await
            && is_unchanged()
        {
            open.set(project);
            self.reset(bench);
        }
    }

    pub(super) async fn open_snapshot(self, snapshot: Snapshot) {
        let _loading = self.loading();
        self.end_run().await;
        match self.read_stored(&snapshot.id).await {
            Ok((bench, _)) => {
                let stored = untrack(|| self.projects.listing.get().projects);
                let source = stored.iter().find(|entry| entry.id == snapshot.project);
                let name = if source.is_some() { format!("{}, restored", snapshot.name) } else { snapshot.name };
                self.enter_new(&name, source.map_or(Origin::User, |entry| entry.origin), bench);
                self.tell(format!("Restored as the project “{}”.", untrack(|| self.project().name)));
            }
            Err(cause) => self.fail(cause.describe(&snapshot.name)),
        }
    }

    /// The best plan so far then stays with the project that it was made for.
    pub(super) async fn end_run(self) {
        while untrack(|| self.planning.solving()) {
            self.stop();
            TimeoutFuture::new(MILLISECONDS_BETWEEN_LOOKS).await;
        }
    }

    fn enter(self, project: Project, bench: Workbench) {
        let Entry { id, pigs, melts, .. } = untrack(|| project.describe(&bench));
        storage::remember_open_project(&id);
        storage::update_linked_file(&id);
        self.switch_to(project);
        self.reset(bench);
        let opened = Amendment::Opened { used: js_sys::Date::now(), pigs, melts };
        // Only the order of the list is at stake.
        spawn_local(async move { _ = storage::amend(&id, opened).await });
    }

    async fn read_project(self, entry: Entry) -> Option<(Project, Workbench)> {
        let unopened = self.projects.unopened;
        match self.read_stored(&entry.id).await {
            Ok((bench, revision)) => {
                unopened.update(|unopened| _ = unopened.take_if(|unopened| unopened.entry.id == entry.id));
                let (entry, saved) = (Entry { revision, ..entry }, Some(bench.work().clone()));
                Some((Project { entry: ArcRwSignal::new(entry), saved: ArcRwSignal::new(saved) }, bench))
            }
            Err(cause) => {
                unopened.set(Some(Unopened { entry, cause }));
                None
            }
        }
    }

    /// Gives the revision too.
    async fn read_stored(self, id: &str) -> Result<(Workbench, Option<String>), Unread> {
        self.projects.reading.set(!self.bench.read_untracked().is_empty());
        let read = match storage::read(id).await {
            Ok(stored) => file::read(&stored.content).await.map(|bench| (bench, stored.revision)),
            Err(_) => Err(Unread::NotNow("The browser’s storage did not answer.".into())),
        };
        self.projects.reading.set(false);
        read
    }
}
