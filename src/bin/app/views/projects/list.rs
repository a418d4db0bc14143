//! The dialog that lists every project and snapshot in this browser.

use leptos::prelude::*;

use super::{contents, pigs_and_melts};
use crate::{
    locale,
    project::{Entry, Snapshot},
    state::{App, date_of, use_app},
    widgets::Dialog,
};

#[component]
pub fn ProjectList(#[prop(into)] on_close: Callback<()>) -> impl IntoView {
    let app = use_app();
    let projects = Memo::new(move |_| {
        app.is_project_kept().then(|| app.project()).into_iter().chain(app.projects.others()).collect::<Vec<_>>()
    });
    let snapshots = Memo::new(move |_| app.projects.snapshots());
    view! {
        <Dialog title="Projects and snapshots" on_close>
            <div class="stack project-list">
                <p class="muted">
                    "These are in this browser alone, and a browser may clear what it stores. Save what matters to a file."
                </p>
                <table aria-label="Projects" hidden=move || projects.read().is_empty()>
                    <thead>
                        <tr><th>"Project"</th><th>"Holds"</th><th>"Last used"</th><td></td></tr>
                    </thead>
                    <tbody>
                        <For each=move || projects.get() key=|entry| entry.id.clone() let:entry>
                            {project_row(app, entry, projects, on_close)}
                        </For>
                    </tbody>
                </table>
                <h3>"Snapshots"</h3>
                <p class="muted">
                    "One is kept before anything replaces or discards work. Restoring it makes a project of its own."
                </p>
                <table aria-label="Snapshots" hidden=move || snapshots.read().is_empty()>
                    <thead>
                        <tr><th>"Project"</th><th>"Just before"</th><th>"Holds"</th><th>"Taken"</th><td></td></tr>
                    </thead>
                    <tbody>
                        <For each=move || snapshots.get() key=|snapshot| snapshot.id.clone() let:snapshot>
                            {snapshot_row(app, snapshot, on_close)}
                        </For>
                    </tbody>
                </table>
                <p hidden=move || !snapshots.read().is_empty()>"There is none yet."</p>
            </div>
        </Dialog>
    }
}

/// The row outlasts a change of name, so that the keyboard keeps its place.
fn project_row(app: App, first: Entry, projects: Memo<Vec<Entry>>, on_close: Callback<()>) -> impl IntoView {
    let entry = Memo::new(move |_| projects.read().iter().find(|entry| entry.id == first.id).unwrap_or(&first).clone());
    let is_open = move || app.project().id == entry.read().id;
    let name = move || entry.get().name;
    let rename = move |event| app.projects.rename(entry.get_untracked().id, event_target_value(&event));
    let open = move |_| {
        app.projects.open(entry.get_untracked());
        on_close.run(());
    };
    view! {
        <tr>
            <td><input aria-label=move || format!("Name of {}", name()) prop:value=name on:change=rename /></td>
            <td>{move || contents(&entry.read())}</td>
            <td>{move || if is_open() { "Open now".to_owned() } else { moment(entry.read().used) }}</td>
            <td class="row-actions">
                <button hidden=is_open aria-label=move || format!("Open {}", name()) on:click=open>"Open"</button>
                <button
                    aria-label=move || format!("Delete {}", name())
                    on:click=move |_| app.projects.delete(entry.get_untracked().id)
                >
                    "Delete"
                </button>
            </td>
        </tr>
    }
}

fn snapshot_row(app: App, snapshot: Snapshot, on_close: Callback<()>) -> impl IntoView {
    let Snapshot { id, name, before, taken, pigs, melts, .. } = snapshot.clone();
    let restore = move |_| {
        app.projects.restore(snapshot.clone());
        on_close.run(());
    };
    // Nothing brings a snapshot back, so this asks first. The answer is not where a double click would land.
    let asking = RwSignal::new(false);
    view! {
        <tr>
            <td>{name}</td>
            <td>{before}</td>
            <td>{pigs_and_melts(pigs, melts)}</td>
            <td>{moment(taken)}</td>
            <td class="row-actions">
                <button hidden=asking on:click=restore>"Restore"</button>
                <button class="bad" hidden=move || !asking.get() on:click=move |_| app.projects.delete_snapshot(id.clone())>
                    "Delete for good"
                </button>
                <button on:click=move |_| asking.update(|asking| *asking = !*asking)>
                    {move || if asking.get() { "Keep it" } else { "Delete" }}
                </button>
            </td>
        </tr>
    }
}

/// From milliseconds, of which zero is never.
fn moment(time: f64) -> String {
    let local = js_sys::Date::new(&time.into());
    let text = |date| format!("{} {:02}:{:02}", locale::date(date), local.get_hours(), local.get_minutes());
    date_of(&local).filter(|_| time > 0.0).map(text).unwrap_or_default()
}
