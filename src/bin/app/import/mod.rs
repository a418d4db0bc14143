//! Brings files into the work. Nothing changes until every file of a batch has been read without a fault.

mod batch;
mod commit;
mod controls;
mod dialog;
mod gestures;
mod grid;
mod inputs;
mod memory;
mod restock;
mod source;
mod units;

use std::sync::Arc;

use futures::channel::oneshot;
use ingot_blend::{
    import::{Choices, Subject, Verdict},
    model::Inventory,
};
use leptos::prelude::*;

use self::{dialog::ImportDialog, source::Source, units::UnitQuestions};
pub use self::{
    inputs::{AddShipment, ImportInputs},
    source::read_tables,
};
use crate::{
    state::{App, use_app},
    workers::Task,
};

/// What the user did with some files.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Intent {
    Replace(Subject),
    AddShipment,
    /// Dropped or pasted: any table, to add or to replace.
    Unsaid,
    /// To see the preview, though nothing is in doubt.
    Review(Subject),
}

/// A file that waits in the preview.
struct Question {
    id: u32,
    source: Source,
    /// So far.
    answer: Answer,
    /// It may take the place of its table.
    may_replace: bool,
    /// The stock that it may be added to.
    base: Option<Arc<Inventory>>,
    /// Dropped to cancel.
    sender: oneshot::Sender<Answer>,
}

#[derive(Clone)]
struct Answer {
    choices: Choices,
    verdict: Arc<Verdict>,
    adds: bool,
}

#[derive(Clone, Copy)]
struct Imports {
    app: App,
    /// One for each table, so that choosing a file gives up the last one chosen for the same table.
    tasks: [Task; 3],
    /// The first is shown.
    questions: RwSignal<Vec<Question>, LocalStorage>,
    asked: StoredValue<u32>,
    /// The files that each table last came from.
    last: [RwSignal<Vec<Source>, LocalStorage>; 3],
    alloys: StoredValue<commit::FittedAlloys>,
    asks_units: RwSignal<bool>,
    waiting: RwSignal<Option<restock::Waiting>>,
}

/// Call once, above every component of this module.
pub fn provide_imports(app: App) {
    provide_context(Imports {
        app,
        tasks: Subject::OF_PROBLEM.map(|_| Task::new()),
        questions: RwSignal::new_local(Vec::new()),
        asked: StoredValue::new(0),
        last: Subject::OF_PROBLEM.map(|_| RwSignal::new_local(Vec::new())),
        alloys: StoredValue::default(),
        asks_units: RwSignal::new(false),
        waiting: RwSignal::new(None),
    });
}

/// The dialogs, and the whole page as a place to drop or paste.
#[component]
pub fn ImportLayer() -> impl IntoView {
    let imports: Imports = expect_context();
    let shown = Memo::new(move |_| imports.questions.read().first().map(|question| question.id));
    let app = use_app();
    view! {
        <gestures::DropAndPaste />
        {move || shown.get().map(|_| view! { <ImportDialog /> })}
        <restock::RestockQuestion />
        <Show when=move || imports.asks_units.get() && !app.is_loading()>
            <UnitQuestions />
        </Show>
    }
}
