//! What must be settled about the ticked grades, asked only when it arises.

use ingot_blend::{report::list, workbench::Unlisted};
use leptos::prelude::*;

use super::Form;
use crate::widgets::Check;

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
            (Unlisted::Absent, format!("My pigs hold none. Count {it} as zero.")),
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
    let names =
        Memo::new(move |_| form.additions().iter().map(|material| material.name.to_owned()).collect::<Vec<_>>());
    let label = move || format!("Make up what the stock is short of, by adding {} to the melts", list(&names.read()));
    view! {
        <Show when=move || !names.read().is_empty()>
            <Check label=Signal::derive(label) on=form.with_additions />
        </Show>
    }
}
