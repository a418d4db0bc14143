//! Adds a row for a limit on a sum or a ratio.

use leptos::{ev, prelude::*};

use super::rows::Sheet;
use crate::widgets::Dialog;

#[component]
pub fn AddCombination(sheet: Sheet) -> impl IntoView {
    let open = RwSignal::new(false);
    view! {
        <button on:click=move |_| open.set(true)>"Add a sum or a ratio"</button>
        {move || open.get().then(|| form(sheet, open))}
    }
}

fn form(sheet: Sheet, open: RwSignal<bool>) -> impl IntoView {
    let (app, refusal, text) = (sheet.app, RwSignal::new(None), StoredValue::new(String::new()));
    let add = move |event: ev::SubmitEvent| {
        event.prevent_default();
        match app.bench.read_untracked().combination(&text.get_value()) {
            Ok(quantity) => {
                app.tell(format!("{} is the last row. Type its limits there.", quantity.name));
                sheet.combinations.update(|all| all.extend((!all.contains(&quantity)).then_some(quantity)));
                open.set(false);
            }
            Err(error) => refusal.set(Some(error.to_string())),
        }
    };
    let typed = move |event| {
        text.set_value(event_target_value(&event));
        refusal.set(None);
    };
    view! {
        <Dialog title="Add a sum or a ratio" on_close=move |()| open.set(false)>
            <form class="stack" on:submit=add>
                <label class="field">
                    "Formula"
                    <input class="grow" required autocomplete="off" aria-invalid=move || refusal.get().map(|_| "true")
                        on:input=typed />
                </label>
                <p class="muted">"Such as Si+Fe, C+Si/3+P/3 or Mn/S. " <span class="bad" aria-live="polite">
                    {refusal}</span>
                </p>
                <div class="actions">
                    <button type="button" on:click=move |_| open.set(false)>"Cancel"</button>
                    <button class="primary">"Add"</button>
                </div>
            </form>
        </Dialog>
    }
}
