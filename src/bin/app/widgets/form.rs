use leptos::{ev, prelude::*};

use super::Dialog;

/// A dialog whose form closes it when taken, and otherwise says why not.
#[component]
pub fn FormDialog(
    title: &'static str,
    open: RwSignal<bool>,
    /// The error is a sentence for the user.
    #[prop(into)]
    on_submit: Callback<(), Result<(), String>>,
    #[prop(default = "Add".into(), into)] submit: Signal<&'static str>,
    #[prop(optional)] wide: bool,
    children: Children,
) -> impl IntoView {
    let refusal = RwSignal::new(None);
    let take = move |event: ev::SubmitEvent| {
        event.prevent_default();
        match untrack(|| on_submit.run(())) {
            Ok(()) => open.set(false),
            Err(cause) => refusal.set(Some(cause)),
        }
    };
    view! {
        <Dialog title=title wide=wide on_close=move |()| open.set(false)>
            <form class="stack dialog-form" on:submit=take on:input=move |_| refusal.set(None)>
                {children()}
                <div class="actions">
                    <span class="bad grow" aria-live="assertive">{refusal}</span>
                    <button type="button" on:click=move |_| open.set(false)>"Cancel"</button>
                    <button class="primary">{submit}</button>
                </div>
            </form>
        </Dialog>
    }
}

/// A labelled box for a short text.
#[component]
pub fn TextBox(
    #[prop(into)] label: Signal<String>,
    text: RwSignal<String>,
    /// What it means while it is empty.
    #[prop(optional)]
    blank: Option<&'static str>,
) -> impl IntoView {
    view! {
        <label class="field">
            <span class="muted">{label}</span>
            <input autocomplete="off" placeholder=blank prop:value=text
                on:input=move |event| text.set(event_target_value(&event)) />
        </label>
    }
}
