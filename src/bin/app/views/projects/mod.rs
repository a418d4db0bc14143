//! The Project menu, the list of projects and snapshots, and what the page says about saving.

mod list;
mod notices;

use ingot_blend::report::count;
use leptos::{html, prelude::*};
use web_sys::HtmlInputElement;

use self::list::ProjectList;
pub use self::notices::{ProjectReminder, SavingTrouble};
use crate::{
    project::{self, Entry, LinkedFile, Origin},
    route::Screen,
    state::{App, use_app},
    widgets::Menu,
};

/// The rest are in the list.
const MOST_IN_MENU: usize = 6;

#[component]
pub fn ProjectMenu() -> impl IntoView {
    let app = use_app();
    let (picker, listed) = (NodeRef::<html::Input>::new(), RwSignal::new(false));
    let empty = move || app.bench.read().is_empty();
    let others = Memo::new(move |_| app.projects.others());
    let chosen = move |event| {
        let input: HtmlInputElement = event_target(&event);
        input.files().and_then(|files| files.get(0)).into_iter().for_each(|file| project::open_file(app, file));
        // Else choosing the same file again would not be heard.
        input.set_value("");
    };
    let start_new = move |_| {
        app.projects.start_new();
        app.go(Screen::Plan);
    };
    // A compact frame has no such menu, until it is the way back to work that a host's load has replaced.
    let is_optional = move || others.read().iter().all(|entry| entry.origin != Origin::Host);
    view! {
        <div class="project-menu" class:outer=is_optional>
            <Menu label="Project">
                {move || switches(app, others.get())}
                <button disabled=empty on:click=start_new>"New project"</button>
                <button on:click=move |_| picker.get_untracked().iter().for_each(|picker| picker.click())>
                    "Open"
                </button>
                <button disabled=empty on:click=move |_| app.save_file()>"Save"</button>
                {project::can_link_file().then(|| link_command(app))}
                <button on:click=move |_| listed.set(true)>"Projects and snapshots…"</button>
                <p class="saving-status muted">{move || saving_status(app)}</p>
            </Menu>
            <input type="file" accept=".json" aria-label="Project file" hidden node_ref=picker on:change=chosen />
        </div>
        <Show when=move || listed.get()>
            <ProjectList on_close=move |()| listed.set(false) />
        </Show>
    }
}

fn switches(app: App, others: Vec<Entry>) -> impl IntoView {
    let any = !others.is_empty();
    let switch = move |entry: Entry| {
        let (name, contents) = (entry.name.clone(), contents(&entry));
        view! {
            <button class="switch" on:click=move |_| app.projects.open(entry.clone())>
                <span>{name}</span> " " <span class="muted">{contents}</span>
            </button>
        }
    };
    let buttons = others.into_iter().take(MOST_IN_MENU).map(switch).collect_view();
    any.then(|| view! { <p class="muted">"Switch to"</p> {buttons} <hr /> })
}

fn link_command(app: App) -> impl IntoView {
    let is_linked = Memo::new(move |_| app.project().file.is_some());
    view! {
        <button
            disabled=move || app.bench.read().is_empty()
            on:click=move |_| if is_linked.get_untracked() { app.unlink_file() } else { app.link_file() }
        >
            {move || if is_linked.get() { "Stop keeping it in a file" } else { "Keep in a file as it changes…" }}
        </button>
    }
}

fn saving_status(app: App) -> String {
    let text = match app.project() {
        _ if app.projects.starting.get() => "Looking for saved work…",
        _ if app.projects.failure.read().is_some() => "Changes are not saved in this browser.",
        _ if app.typing.get() => "The cell that you are typing in is not saved yet.",
        _ if app.planning.running() => "The plan being made is not saved yet.",
        _ if !app.is_saved() => "Saving in this browser…",
        Entry { origin: Origin::Host, .. } if !app.is_project_kept() => {
            "The host page’s stock is saved here once you pin or melt an ingot."
        }
        Entry { file: Some(LinkedFile { name, trouble: None }), .. } => {
            return format!("All changes are saved in this browser. They go to {name} too.");
        }
        _ => "All changes are saved in this browser.",
    };
    text.to_owned()
}

fn contents(entry: &Entry) -> String {
    let is_counted = entry.used > 0.0 || entry.revision.is_none();
    if is_counted { pigs_and_melts(entry.pigs, entry.melts) } else { "not opened yet".into() }
}

fn pigs_and_melts(pigs: usize, melts: usize) -> String {
    if melts == 0 { count(pigs, "pig") } else { format!("{}, {}", count(pigs, "pig"), count(melts, "melt")) }
}
