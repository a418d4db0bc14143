//! Open, Save and Start afresh.

use ingot_blend::{report::count, workbench::Edit};
use leptos::{html, prelude::*, task::spawn_local};
use web_sys::HtmlInputElement;

use super::{
    saving::{State, use_saving},
    scribe::Scribe,
};
use crate::{
    route::Screen,
    state::{App, use_app},
    widgets::{Dialog, Menu},
};

pub(super) fn save_file(app: App) {
    let work = app.bench.read_untracked().work().clone();
    spawn_local(async move {
        match Scribe::default().write(&work).await {
            Ok(content) => super::download("project", &content),
            Err(_) => app.fail("The browser has too little memory to write the project file. Close some tabs."),
        }
    });
}

#[component]
pub fn ProjectMenu() -> impl IntoView {
    let (app, saving) = (use_app(), use_saving());
    let (picker, clearing) = (NodeRef::<html::Input>::new(), RwSignal::new(false));
    let empty = move || app.bench.read().is_empty();
    let chosen = move |event| {
        let input: HtmlInputElement = event_target(&event);
        input.files().and_then(|files| files.get(0)).into_iter().for_each(|file| super::open_file(app, file));
        // Else choosing the same file again would not be heard.
        input.set_value("");
    };
    let standing = move || match (saving.state.get(), saving.is_saved()) {
        (State::Starting, _) => "Looking for saved work…",
        (State::Saving, true) => "All changes are saved in this browser.",
        (State::Saving, false) => "Saving in this browser…",
        _ => "Changes are not saved in this browser.",
    };
    view! {
        <div class="outer">
            <Menu label="Project">
                <button on:click=move |_| picker.get_untracked().iter().for_each(|picker| picker.click())>
                    "Open"
                </button>
                <button disabled=empty on:click=move |_| save_file(app)>"Save"</button>
                <button disabled=empty on:click=move |_| clearing.set(true)>"Start afresh"</button>
                <p class="project-standing muted">{standing}</p>
            </Menu>
            <input type="file" accept=".json" aria-label="Project file" hidden node_ref=picker on:change=chosen />
        </div>
        {move || clearing.get().then(|| start_afresh(app, clearing))}
    }
}

fn start_afresh(app: App, open: RwSignal<bool>) -> impl IntoView {
    let bench = app.bench.get_untracked();
    let (pigs, melts) = (count(bench.inventory().pigs.len(), "pig"), count(bench.history().len(), "melt"));
    let clear = move |_| {
        open.set(false);
        app.edit(Edit::Open(Box::default()));
        app.go(Screen::Plan);
    };
    view! {
        <Dialog title="Start afresh?" on_close=move |()| open.set(false)>
            <p>
                {format!("This clears the stock of {pigs}, the alloys, the plan and the history of {melts}. ")}
                "Undo brings them back until you close the page. A project file keeps them for good."
            </p>
            <div class="actions">
                <button on:click=move |_| open.set(false)>"Cancel"</button>
                <button on:click=move |_| save_file(app)>"Save to a file"</button>
                <button class="primary" on:click=clear>"Clear everything"</button>
            </div>
        </Dialog>
    }
}
