//! Says so for as long as work is not safe, and offers the way out.

use ingot_blend::report::count;
use leptos::prelude::*;

use crate::{
    project::{self, Entry, Failure, FileTrouble, LinkedFile, Origin, Unopened, Unread},
    state::{App, use_app},
    widgets::{Icon, icon},
};

const OPEN_ELSEWHERE: &str = "This project is open in another tab too. A change in either is saved, and shows in both.";

/// Above the screen, and over the tickets.
#[component]
pub fn SavingTrouble() -> impl IntoView {
    let app = use_app();
    let file = Memo::new(move |_| app.project().file);
    view! {
        <aside class="messages saving-trouble" aria-label="Saved work" aria-live="polite">
            {move || app.projects.failure.get().map(|failure| not_saving(app, failure))}
            {move || app.projects.unopened.get().map(|unopened| not_opened(app, unopened))}
            {move || file.get().and_then(|file| not_in_file(app, file))}
            <Show when=move || app.projects.open_elsewhere.get()>
                <Notice text=OPEN_ELSEWHERE />
            </Show>
        </aside>
    }
}

#[component]
fn Notice(
    #[prop(into)] text: String,
    #[prop(optional)] warning: bool,
    /// The buttons.
    #[prop(optional)]
    children: Option<Children>,
) -> impl IntoView {
    view! {
        <div class="banner" class:warning=warning>
            {icon(if warning { Icon::Warning } else { Icon::Info })}
            <span class="grow">{text}</span>
            {children.map(|buttons| buttons())}
        </div>
    }
}

fn not_saving(app: App, failure: Failure) -> impl IntoView {
    let text = match failure {
        Failure::Full => {
            "The browser’s storage is full, so your latest changes cannot be saved. The copy saved before is intact. To \
             make room, delete some snapshots under Project."
        }
        Failure::Outdated => {
            "A newer Ingot Blend now keeps this browser’s projects, so changes in this tab cannot be saved. Save them to \
             a file, then reload."
        }
        Failure::Refused => {
            "Work cannot be saved here, because the browser blocks its storage. It lasts until this page closes."
        }
    };
    view! {
        <Notice text warning=true>
            <button hidden=move || app.bench.read().is_empty() on:click=move |_| app.save_file()>"Save to a file"</button>
        </Notice>
    }
}

fn not_opened(app: App, Unopened { entry, cause }: Unopened) -> impl IntoView {
    let may_pass = matches!(cause, Unread::NotNow(_));
    let state = if may_pass { "Your work is safe in this browser." } else { "It is left as it is." };
    let (text, entry) = (format!("{} {state}", cause.describe(&entry.name)), StoredValue::new(entry));
    view! {
        <Notice text warning=true>
            <button hidden=!may_pass on:click=move |_| app.projects.open(entry.get_value())>"Try again"</button>
            <button on:click=move |_| app.save_stored(entry.get_value())>"Download it"</button>
            <button class="quiet" on:click=move |_| app.projects.unopened.set(None)>"Dismiss"</button>
        </Notice>
    }
}

fn not_in_file(app: App, LinkedFile { name, trouble }: LinkedFile) -> Option<impl IntoView> {
    let trouble = trouble?;
    let cause = match trouble {
        FileTrouble::Permission => "The browser needs your permission to go on writing to it.",
        FileTrouble::Changed => "Something else has written to it, so it is left as it is.",
        FileTrouble::Failed => "It could not be written: it may have been moved, or its drive may be off.",
    };
    Some(view! {
        <Notice text=format!("Your latest changes are not in {name}. {cause}") warning=true>
            <button hidden=trouble == FileTrouble::Changed on:click=move |_| app.resume_linked_file()>
                {if trouble == FileTrouble::Permission { "Allow…" } else { "Try again" }}
            </button>
            <button on:click=move |_| app.link_file()>"Choose a file…"</button>
            <button class="quiet" on:click=move |_| app.unlink_file()>"Do without"</button>
        </Notice>
    })
}

#[derive(Clone, PartialEq)]
enum Reminder {
    /// With the user's own project to go back to.
    Sample(Entry),
    /// With the number of melts, as has the next.
    HostNotTold(usize),
    NoBackup(usize),
}

/// Below the screen, so that a first melt does not move the next ingot's button under the pointer.
#[component]
pub fn ProjectReminder() -> impl IntoView {
    let app = use_app();
    let dismissed = RwSignal::new(None::<String>);
    let reminder = Memo::new(move |_| {
        let project = app.project();
        let unsafe_melts = project.melts.saturating_sub(project.melts_backed_up);
        match project.origin {
            _ if dismissed.get() == Some(project.id) => None,
            Origin::Sample => {
                app.projects.others().into_iter().find(|other| other.origin == Origin::User).map(Reminder::Sample)
            }
            Origin::Host => (project.melts > 0).then_some(Reminder::HostNotTold(project.melts)),
            Origin::User => (unsafe_melts > 0 && project.file.is_none()).then_some(Reminder::NoBackup(unsafe_melts)),
        }
    });
    let dismiss = Callback::new(move |()| dismissed.set(Some(untrack(|| app.project().id))));
    view! {
        <aside class="messages reminder" aria-label="Reminder" aria-live="polite">
            {move || reminder.get().map(|reminder| remind(app, reminder, dismiss))}
        </aside>
    }
}

fn remind(app: App, reminder: Reminder, dismiss: Callback<()>) -> impl IntoView {
    let save = move || view! { <button on:click=move |_| app.save_file()>"Save a backup"</button> };
    let warning = matches!(reminder, Reminder::HostNotTold(_));
    let (text, buttons) = match reminder {
        Reminder::Sample(entry) => {
            let label = format!("Back to “{}”", entry.name);
            let back = view! { <button on:click=move |_| app.projects.open(entry.clone())>{label}</button> };
            ("This is a sample, in a project of its own. Your work is as you left it.".to_owned(), back.into_any())
        }
        Reminder::HostNotTold(melts) => {
            let melts = count(melts, "melt");
            let text =
                format!("The host page is not told of melts, so there is no record of {melts} outside this browser.");
            (text, save().into_any())
        }
        Reminder::NoBackup(melts) => {
            let link = view! {
                <button hidden=!project::can_link_file() on:click=move |_| app.link_file()>"Keep in a file…"</button>
            };
            let text =
                format!("There is no backup of {}, and a browser may clear what it stores.", count(melts, "melt"));
            (text, (link, save()).into_any())
        }
    };
    view! {
        <Notice text warning>
            {buttons}
            <button class="quiet" on:click=move |_| dismiss.run(())>"Not now"</button>
        </Notice>
    }
}
