//! Says so for as long as the work is not being saved, and offers the way out.

use leptos::prelude::*;

use super::{
    menu::save_file,
    saving::{Command, State, use_saving},
};
use crate::{
    state::use_app,
    widgets::{Icon, icon},
};

#[component]
pub fn SavingTrouble() -> impl IntoView {
    let (app, saving) = (use_app(), use_saving());
    let banner = move || {
        let state = saving.state.get();
        let text = match &state {
            State::Starting | State::Saving | State::Lent => return None,
            State::Full => "The browser’s storage is full, so your latest changes cannot be saved. \
                The copy saved before is intact."
                .to_owned(),
            State::Refused => {
                "Work cannot be saved here, because the browser blocks its storage. It lasts until this page closes."
                    .to_owned()
            }
            State::OtherTab => {
                "Ingot Blend is open in another tab, which keeps the saved work. Changes made in this tab are not saved."
                    .to_owned()
            }
            State::Unreadable(cause) => {
                format!("The work saved in this browser {cause} It is left as it is, and new work is not saved.")
            }
        };
        let unreadable = matches!(state, State::Unreadable(_));
        let rescue = move |_| saving.unreadable.read_value().iter().for_each(|copy| super::download("unread", copy));
        Some(view! {
            <div class="banner warning">
                {icon(Icon::Warning)}
                <span class="grow">{text}</span>
                <button hidden=state != State::OtherTab on:click=move |_| saving.send(Command::TakeOver)>
                    "Carry on in this tab"
                </button>
                <button hidden=saving.unreadable.read_value().is_none() || !unreadable on:click=rescue>
                    "Download it"
                </button>
                <button hidden=!unreadable on:click=move |_| saving.send(Command::Overwrite)>"Discard it"</button>
                <button hidden=move || app.bench.read().is_empty() on:click=move |_| save_file(app)>
                    "Save to a file"
                </button>
            </div>
        })
    };
    view! { <aside class="messages" aria-label="Saved work" aria-live="polite">{banner}</aside> }
}
