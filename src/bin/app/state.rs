//! All that the screens share.

use std::sync::Arc;

use futures::channel::oneshot;
use ingot_blend::{
    model::{Alloy, Ingot, Inventory, Materials, Problem},
    workbench::{Date, Edit, EditError, Timeline, Workbench},
};
use leptos::prelude::*;

use crate::{
    messages::{Messages, Tone},
    planning::Planning,
    project::{self, Loss, Projects},
    route::{self, Screen},
};

#[derive(Clone, Copy)]
pub struct App {
    /// Changed only by the methods below, so that undo covers everything.
    timeline: RwSignal<Timeline>,
    /// Notifies on every edit. The four after it notify only when their own part changes.
    pub bench: Memo<Workbench>,
    pub inventory: Memo<Arc<Inventory>>,
    pub materials: Memo<Arc<Materials>>,
    pub alloys: Memo<Arc<Vec<Alloy>>>,
    /// None while there is nothing to charge or nothing to make, or the tables do not go together.
    pub problem: Memo<Option<Problem>>,
    pub screen: Memo<Screen>,
    /// The blend in the Bedsheet screen's worksheet.
    pub worksheet: RwSignal<Option<Ingot>>,
    pub messages: Messages,
    pub planning: Planning,
    pub projects: Projects,
    /// A cell holds text that is not yet an edit.
    pub typing: RwSignal<bool>,
    loads: RwSignal<Loads>,
}

/// Tables on their way in.
#[derive(Default)]
struct Loads {
    pending: usize,
    waiting: Vec<oneshot::Sender<()>>,
}

/// Marks the page as loading until it is dropped.
pub struct Loading(RwSignal<Loads>);

impl Drop for Loading {
    fn drop(&mut self) {
        self.0.update(|loads| {
            loads.pending -= 1;
            if loads.pending == 0 {
                loads.waiting.clear();
            }
        });
    }
}

pub fn use_app() -> App {
    expect_context()
}

/// In the user's time zone.
pub fn today() -> Date {
    date_of(&js_sys::Date::new_0()).expect("the browser's calendar is sound")
}

pub fn date_of(moment: &js_sys::Date) -> Option<Date> {
    Date::new(moment.get_full_year(), moment.get_month() + 1, moment.get_date())
}

/// A memo's test for change, where comparing the contents would take too long.
pub fn is_other<T>(old: Option<&Arc<T>>, new: Option<&Arc<T>>) -> bool {
    old.map(Arc::as_ptr) != new.map(Arc::as_ptr)
}

impl App {
    pub fn new() -> Self {
        let timeline = RwSignal::new(Timeline::default());
        let bench = Memo::new_with_compare(move |_| timeline.read().current().clone(), |_, _| true);
        let inventory = Memo::new_with_compare(move |_| bench.read().inventory().clone(), is_other);
        let materials = Memo::new_with_compare(move |_| bench.read().materials().clone(), is_other);
        let alloys = Memo::new(move |_| bench.read().work().alloys.clone());
        let problem = move |_: Option<&_>| {
            let loaded = [inventory.read().pigs.len() + materials.read().list.len(), alloys.read().len()]
                .iter()
                .all(|&count| count > 0);
            bench.read_untracked().problem().ok().filter(|_| loaded).cloned()
        };
        Self {
            timeline,
            bench,
            inventory,
            materials,
            alloys,
            problem: Memo::new_with_compare(problem, |_, _| true),
            screen: route::follow_address(),
            worksheet: RwSignal::new(None),
            messages: Messages::default(),
            planning: Planning::default(),
            projects: Projects::new(),
            typing: RwSignal::new(false),
            loads: RwSignal::default(),
        }
    }

    /// Makes an edit, or shows why not. Says which.
    pub fn edit(self, edit: Edit) -> bool {
        self.try_edit(edit).map_err(|error| self.fail(error.to_string())).is_ok()
    }

    /// For a view that shows the refusal in place.
    pub fn try_edit(self, edit: Edit) -> Result<(), EditError> {
        let before = self.bench.get_untracked();
        let loss = project::loss(&edit, &before);
        let mut result = Ok(());
        self.timeline.maybe_update(|timeline| {
            result = timeline.apply(edit, today());
            result.is_ok()
        });
        if let (Ok(()), Some(loss)) = (&result, loss) {
            self.keep_snapshot(&before, loss, untrack(|| self.undo_label()).unwrap_or_default());
        }
        if self.bench.read_untracked().history().len() > before.history().len() {
            self.messages.clear_notes();
        }
        self.abandon_outdated_run();
        result
    }

    /// Takes up other work, with nothing to undo.
    pub fn reset(self, bench: Workbench) {
        self.timeline.set(Timeline::new(bench));
        self.abandon_outdated_run();
    }

    pub fn undo_label(self) -> Option<String> {
        self.timeline.read().undo_label().map(str::to_owned)
    }

    pub fn redo_label(self) -> Option<String> {
        self.timeline.read().redo_label().map(str::to_owned)
    }

    pub fn undo(self) {
        self.travel(untrack(|| self.undo_label()), "Undone", Timeline::undo);
    }

    pub fn redo(self) {
        self.travel(untrack(|| self.redo_label()), "Redone", Timeline::redo);
    }

    fn travel(self, label: Option<String>, done: &str, step: fn(&mut Timeline) -> bool) {
        let Some(label) = label else { return };
        let before = self.bench.get_untracked();
        self.timeline.maybe_update(step);
        // The way back is lost at the next edit or reload, and a melt cannot be worked out again.
        if self.bench.read_untracked().history().len() < before.history().len() {
            self.keep_snapshot(&before, Loss::Work, format!("undo: {label}"));
        }
        self.messages.clear_notes();
        self.tell(format!("{done}: {label}."));
        self.abandon_outdated_run();
    }

    pub fn go(self, screen: Screen) {
        screen.visit();
    }

    /// Good news, which fades.
    pub fn tell(self, text: impl Into<String>) {
        self.messages.news(text.into());
    }

    pub fn warn(self, text: impl Into<String>) {
        self.messages.keep(Tone::Warning, text.into(), Vec::new());
    }

    pub fn fail(self, text: impl Into<String>) {
        self.messages.keep(Tone::Error, text.into(), Vec::new());
    }

    /// Hold this while a table is read: the header shows it, and Plan waits for it.
    pub fn loading(self) -> Loading {
        self.loads.update(|loads| loads.pending += 1);
        Loading(self.loads)
    }

    pub fn is_loading(self) -> bool {
        self.loads.read().pending > 0
    }

    pub async fn loaded(self) {
        while self.loads.read_untracked().pending > 0 {
            let (sender, ended) = oneshot::channel();
            self.loads.update_untracked(|loads| loads.waiting.push(sender));
            let _ = ended.await;
        }
    }
}
