//! The projects that the browser keeps. One is open, and is saved as it changes; no project ever replaces another.

mod file;
mod opening;
mod sample;
mod saving;
mod snapshots;
mod storage;
mod writer;

use futures::channel::mpsc;
use ingot_blend::workbench::{Work, Workbench};
use leptos::prelude::*;

pub use self::{
    file::open_file,
    opening::{Unopened, Unread},
    saving::start_saving,
    snapshots::loss,
    storage::{Entry, Failure, FileTrouble, LinkedFile, Loss, Origin, Snapshot, can_link_file},
};
use self::{saving::Command, storage::Listing};
use crate::state::App;

const USUAL_NAME: &str = "My stock";
const LONGEST_NAME: usize = 60;

/// A handle, so that a save which ends after the user has left the project still finds it.
#[derive(Clone)]
struct Project {
    entry: ArcRwSignal<Entry>,
    /// The work as it is in storage, if it is there.
    saved: ArcRwSignal<Option<Work>>,
}

impl Project {
    fn new(name: String, origin: Origin) -> Self {
        let id = storage::new_id();
        let entry =
            Entry { id, name, origin, revision: None, used: 0.0, pigs: 0, melts: 0, melts_backed_up: 0, file: None };
        Self { entry: ArcRwSignal::new(entry), saved: ArcRwSignal::new(None) }
    }

    fn id(&self) -> String {
        self.entry.read_untracked().id.clone()
    }

    /// A host can send its tables again, so they are kept only once the user has melted or pinned an ingot.
    fn is_worth_keeping(&self, bench: &Workbench) -> bool {
        match self.entry.read().origin {
            _ if self.saved.read().is_some() => true,
            Origin::Host => {
                let is_pinned = bench.ingots().iter().any(|planned| planned.pinned);
                is_pinned || !bench.heats().is_empty() || !bench.history().is_empty()
            }
            Origin::User | Origin::Sample => !bench.is_empty(),
        }
    }

    fn needs_saving(&self, bench: &Workbench) -> bool {
        self.is_worth_keeping(bench) && self.saved.read().as_ref() != Some(bench.work())
    }

    fn describe(&self, bench: &Workbench) -> Entry {
        Entry { pigs: bench.inventory().pigs.len(), melts: bench.history().len(), ..self.entry.get() }
    }
}

#[derive(Clone, Copy)]
pub struct Projects {
    open: RwSignal<Project>,
    /// Projects that the user left before they were saved. Where storage is blocked they stay here.
    left: RwSignal<Vec<(Project, Workbench)>>,
    snapshots_due: StoredValue<Vec<(Snapshot, Work)>>,
    listing: RwSignal<Listing>,
    commands: StoredValue<Option<mpsc::UnboundedSender<Command>>>,
    /// The last visit's project has not been looked for yet.
    pub starting: RwSignal<bool>,
    /// The work on the screen is about to give way to some that is being read.
    pub reading: RwSignal<bool>,
    pub failure: RwSignal<Option<Failure>>,
    pub unopened: RwSignal<Option<Unopened>>,
    pub open_elsewhere: RwSignal<bool>,
}

impl Projects {
    pub fn new() -> Self {
        Self {
            open: RwSignal::new(Project::new(USUAL_NAME.into(), Origin::User)),
            left: RwSignal::default(),
            snapshots_due: StoredValue::default(),
            listing: RwSignal::default(),
            commands: StoredValue::default(),
            starting: RwSignal::new(true),
            reading: RwSignal::new(false),
            failure: RwSignal::default(),
            unopened: RwSignal::default(),
            open_elsewhere: RwSignal::new(false),
        }
    }

    /// All but the open one, the last used first.
    pub fn others(self) -> Vec<Entry> {
        let mut others: Vec<Entry> = self.left.read().iter().map(|(project, bench)| project.describe(bench)).collect();
        let shown: Vec<String> = others.iter().map(|entry| entry.id.clone()).chain([self.open.read().id()]).collect();
        let mut stored = self.listing.read().projects.clone();
        stored.sort_by(|one, other| other.used.total_cmp(&one.used));
        others.extend(stored.into_iter().filter(|entry| !shown.contains(&entry.id)));
        others
    }

    /// The newest first.
    pub fn snapshots(self) -> Vec<Snapshot> {
        let mut snapshots = self.listing.read().snapshots.clone();
        snapshots.sort_by(|one, other| other.taken.total_cmp(&one.taken));
        snapshots
    }

    /// `wanted`, with a number after it if one of `taken` has that name.
    fn free_name(wanted: &str, taken: &[Entry]) -> String {
        let wanted: String = wanted.trim().chars().filter(|c| !c.is_control()).take(LONGEST_NAME).collect();
        let wanted = if wanted.is_empty() { USUAL_NAME } else { &wanted };
        let mut names = (1..).map(|count| if count == 1 { wanted.to_owned() } else { format!("{wanted} ({count})") });
        names.find(|name| taken.iter().all(|entry| entry.name != *name)).unwrap_or_default()
    }

    fn send(self, command: Command) {
        self.commands.read_value().iter().for_each(|commands| _ = commands.unbounded_send(command.clone()));
    }
}

impl App {
    /// The open project, as it is on the screen.
    pub fn project(self) -> Entry {
        self.projects.open.read().describe(&self.bench.read())
    }

    /// Whether the open project is in storage, or is to be.
    pub fn is_project_kept(self) -> bool {
        self.projects.open.read().is_worth_keeping(&self.bench.read())
    }

    /// Whether every finished edit is in storage.
    pub fn is_saved(self) -> bool {
        self.projects.left.read().is_empty() && !self.projects.open.read().needs_saving(&self.bench.read())
    }

    /// Leaves the open project as it is, and goes on in an empty one.
    pub fn start_project(self, name: &str, origin: Origin) {
        let bench = match self.bench.get_untracked() {
            // The options of a host's `plan`, so that Plan in the frame goes on from what the host got.
            _ if origin == Origin::Host => Workbench::resume(Work::default()),
            // Options that were chosen on an empty page are meant for what comes next.
            bench if bench.is_empty() => bench,
            _ => Workbench::default(),
        };
        self.enter_new(name, origin, bench);
    }

    fn enter_new(self, name: &str, origin: Origin, bench: Workbench) {
        self.branch(name, origin);
        self.reset(bench);
    }

    /// Leaves the open project as it is, and goes on with the same work under another name.
    fn branch(self, name: &str, origin: Origin) {
        let name = untrack(|| {
            let mut taken = self.projects.others();
            taken.extend(self.is_project_kept().then(|| self.project()));
            Projects::free_name(name, &taken)
        });
        self.switch_to(Project::new(name, origin));
    }

    fn switch_to(self, project: Project) {
        let (leaving, bench) = (self.projects.open.get_untracked(), self.bench.get_untracked());
        if untrack(|| leaving.needs_saving(&bench)) {
            self.projects.left.update(|left| left.push((leaving, bench)));
        }
        self.projects.open.set(project);
    }
}
