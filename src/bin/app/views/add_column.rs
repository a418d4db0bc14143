//! The form that adds a column to the stock or to the materials.

use ingot_blend::{model::ShareUnit, workbench::NewColumn};
use leptos::prelude::*;

use crate::{
    locale,
    widgets::{Choice, FormDialog, TextBox},
};

const UNITS: [Option<ShareUnit>; 4] = [Some(ShareUnit::Percent), Some(ShareUnit::Ppm), Some(ShareUnit::Fineness), None];

/// What the user asked for.
pub enum Wanted {
    /// With the plain text for each of its cells.
    New(NewColumn, String),
    /// By its place among those that the table has, and does not show yet.
    Hidden(usize),
}

#[component]
pub fn AddColumn(
    /// The columns that need no heading typed.
    #[prop(into)]
    hidden: Signal<Vec<String>>,
    /// Whether to offer one text for all its cells.
    #[prop(optional)]
    fills: bool,
    /// The error is a sentence for the user.
    on_add: Callback<Wanted, Result<(), String>>,
) -> impl IntoView {
    let open = RwSignal::new(false);
    view! {
        <button on:click=move |_| open.set(true)>"Add a column"</button>
        {move || open.get().then(|| form(open, hidden.get_untracked(), fills, on_add))}
    }
}

fn form(
    open: RwSignal<bool>,
    hidden: Vec<String>,
    fills: bool,
    on_add: Callback<Wanted, Result<(), String>>,
) -> impl IntoView {
    const NEW_KINDS: [&str; 2] = ["A reading, such as Mg", "A label, such as source or bay"];
    let (kind, unit) = (RwSignal::new(0), RwSignal::new(0));
    let (name, fill) = (RwSignal::new(String::new()), RwSignal::new(String::new()));
    let add = move || {
        on_add.run(match kind.get() {
            0 => {
                let fill = locale::plain(&fill.get(), Some(1.0)).map_err(|doubt| doubt.to_string())?;
                Wanted::New(NewColumn::Constituent { name: name.get(), unit: UNITS[unit.get()] }, fill)
            }
            1 => Wanted::New(NewColumn::Label(name.get()), fill.get()),
            place => Wanted::Hidden(place - NEW_KINDS.len()),
        })
    };
    let kinds: Vec<String> = NEW_KINDS.map(String::from).into_iter().chain(hidden).collect();
    let units = UNITS.map(|unit| unit.map_or("none", ShareUnit::symbol).to_owned()).to_vec();
    view! {
        <FormDialog title="Add a column" open on_submit=add>
            <div class="stack even-fields">
                <Choice label="It holds" names=kinds chosen=kind on_choose=move |place| kind.set(place) />
                <div hidden=move || { kind.get() >= NEW_KINDS.len() } class="stack">
                    <TextBox label="Heading" text=name />
                    <div hidden=move || kind.get() != 0>
                        <Choice label="Unit" names=units chosen=unit on_choose=move |place| unit.set(place) />
                    </div>
                    {fills.then(|| view! { <TextBox label="For every pig" text=fill /> })}
                </div>
            </div>
        </FormDialog>
    }
}
