//! What must be settled about the ticked grades, asked only when it arises.

use ingot_blend::{grades::CommonMaterial, report::list, workbench::Unlisted};
use leptos::prelude::*;

use super::Form;
use crate::widgets::{Check, TextBox, figure::heading};

/// No element's symbol is longer, so such a column may be one under another name.
const LONGEST_SYMBOL: usize = 2;

#[component]
pub(super) fn UnlistedQuestion(form: Form) -> impl IntoView {
    let elements = Memo::new(move |_| form.app.bench.read().unlisted(&form.chosen()));
    move || {
        // An answer was for the elements then named.
        form.unlisted.set(None);
        let names: Vec<String> = elements.get().into_iter().map(String::from).collect();
        let (it, limit) = if names.len() == 1 { ("it", "that limit") } else { ("them", "those limits") };
        let mut answers = vec![
            (Unlisted::DropLimits, format!("Leave {limit} out. I will check {it} another way.")),
            (Unlisted::Absent, format!("My pigs hold none. Count {it} as zero, in later lists too.")),
            (Unlisted::ToBeTyped, format!("Add {it} to the stock, empty. I will type the readings.")),
        ];
        let stock = form.app.inventory.get_untracked();
        let columns = stock.constituents.iter().map(|constituent| &constituent.name);
        let others = columns.filter(|name| names.len() == 1 && name.len() > LONGEST_SYMBOL).take(2);
        answers.extend(others.map(|name| (Unlisted::Column(name.clone()), format!("It is my column “{name}”."))));
        let radio = move |(answer, text): (Unlisted, String)| {
            view! {
                <label class="field">
                    <input type="radio" name="unlisted" on:change=move |_| form.unlisted.set(Some(answer.clone())) />
                    {text}
                </label>
            }
        };
        (!names.is_empty()).then(|| {
            view! {
                <div class="banner warning grades-question" role="radiogroup" aria-labelledby="unlisted-question">
                    <strong id="unlisted-question">
                        {format!("Your stock does not list {}. What should be done?", list(&names))}
                    </strong>
                    {answers.into_iter().map(radio).collect_view()}
                </div>
            }
        })
    }
}

#[component]
pub(super) fn AdditionsQuestion(form: Form) -> impl IntoView {
    let additions = Memo::new(move |_| form.additions());
    let label = move || {
        let names: Vec<String> = additions.read().iter().map(|material| material.name.to_owned()).collect();
        format!("Make up what the stock is short of, by adding {} to the melts", list(&names))
    };
    let terms = move |material: CommonMaterial| {
        let (bench, [price, stock]) = (form.app.bench.read_untracked(), form.terms_of(material));
        let weight = bench.materials_weight_unit().map_or("", |unit| unit.symbol());
        view! {
            <div class="bar grades-size" role="group" aria-label=material.name>
                <strong>{material.name}</strong>
                <TextBox label=heading("price", &bench.material_price_unit()) text=price blank="not known" />
                <TextBox label=heading("in stock", weight) text=stock blank="unlimited" />
            </div>
        }
    };
    view! {
        <Show when=move || !additions.read().is_empty()>
            <Check label=Signal::derive(label) on=form.with_additions />
            <div class="grades-additions" hidden=move || !form.with_additions.get()>
                {move || additions.get().into_iter().map(terms).collect_view()}
            </div>
        </Show>
    }
}
