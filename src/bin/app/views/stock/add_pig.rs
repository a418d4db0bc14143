//! One pig, typed from its certificate.

use ingot_blend::workbench::{Edit, PigField, Workbench};
use leptos::{ev, prelude::*};

use super::columns::title;
use crate::{
    locale,
    state::{App, use_app},
    widgets::Dialog,
};

#[component]
pub fn AddPig() -> impl IntoView {
    let (app, open) = (use_app(), RwSignal::new(false));
    view! {
        <button on:click=move |_| open.set(true)>"Add a pig"</button>
        {move || open.get().then(|| form(app, open))}
    }
}

/// What was typed in the plain form, or why it will not do.
fn checked(bench: &Workbench, field: PigField, typed: &str) -> Result<String, String> {
    let stock = bench.inventory();
    let like = stock.pigs.first().and_then(|pig| field.text(stock, pig).parse().ok());
    let plain = match field {
        PigField::Id | PigField::Label(_) => typed.to_owned(),
        _ => locale::plain(typed, like).map_err(|doubt| doubt.to_string())?,
    };
    bench.check_new_cell(field, &plain).map_err(|error| locale::sentence(error.to_string()))?;
    Ok(plain)
}

fn form(app: App, open: RwSignal<bool>) -> impl IntoView {
    let bench = app.bench.get_untracked();
    let fields = bench.pig_fields();
    // None until the user has typed in the cell, or tried to add the pig.
    let cells: Vec<RwSignal<Option<String>>> = fields.iter().map(|_| RwSignal::new(None)).collect();
    let input = |(field, cell): (PigField, &RwSignal<Option<String>>)| {
        let (cell, stock) = (*cell, bench.inventory());
        let refusal = Memo::new(move |_| checked(&app.bench.read(), field, &cell.get()?).err());
        view! {
            <label>
                {title(stock, field, fields.contains(&PigField::Pieces))}
                <input
                    autocomplete="off"
                    aria-invalid=move || refusal.get().map(|_| "true")
                    on:input=move |event| cell.set(Some(event_target_value(&event)))
                />
                <small class="bad" aria-live="polite">{refusal}</small>
            </label>
        }
    };
    let inputs = fields.iter().copied().zip(&cells).map(input).collect_view();
    let add = move |event: ev::SubmitEvent| {
        event.prevent_default();
        let texts: Vec<String> = cells.iter().map(|cell| cell.write().get_or_insert_default().clone()).collect();
        let bench = app.bench.get_untracked();
        let news = format!("Pig {} is in stock.", texts[0].trim());
        let plain = fields.iter().zip(&texts).map(|(&field, text)| checked(&bench, field, text));
        if plain.collect::<Result<_, _>>().is_ok_and(|plain| app.edit(Edit::AddPig(plain))) {
            app.tell(news);
            open.set(false);
        }
    };
    view! {
        <Dialog title="Add a pig" on_close=move |()| open.set(false)>
            <form class="stack" on:submit=add>
                <div class="stock-form">{inputs}</div>
                <p class="muted">"An empty reading keeps the pig out of every alloy that limits it."</p>
                <div class="actions">
                    <button type="button" on:click=move |_| open.set(false)>"Cancel"</button>
                    <button class="primary">"Add"</button>
                </div>
            </form>
        </Dialog>
    }
}
