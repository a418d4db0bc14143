//! What a trim may use and must reach, folded away until it is wanted.

use ingot_blend::{
    model::{AlloyIndex, Decimal, WeightUnit},
    workbench::{Reach, TrimOptions, show_weight},
};
use leptos::prelude::*;

use super::reading;
use crate::{
    locale,
    state::use_app,
    widgets::{Choice, figure::heading},
};

/// In per cent of each window.
const MARGINS: [u32; 5] = [0, 5, 10, 20, 30];

#[component]
pub fn Options(options: RwSignal<TrimOptions>, alloy: AlloyIndex, fills: bool) -> impl IntoView {
    let (bench, fault) = (use_app().bench.get_untracked(), RwSignal::new(None));
    let mut margins: Vec<Decimal> =
        MARGINS.map(Decimal::from).into_iter().chain([options.get_untracked().margin]).collect();
    margins.sort();
    margins.dedup();
    let names: Vec<String> =
        margins.iter().map(|margin| locale::figure(format!("{margin} % of each window"))).collect();
    let margins = StoredValue::new(margins);
    let chosen = Signal::derive(move || margins.read_value().binary_search(&options.read().margin).unwrap_or(0));
    let reach = move |label: &'static str, with: Reach, without: Reach| {
        let set = move |event| options.write().reach = if event_target_checked(&event) { with } else { without };
        view! { <label class="field"><input type="checkbox" prop:checked=move || options.read().reach == with on:change=set /> {label}</label> }
    };
    let has_both = !bench.inventory().pigs.is_empty() && !bench.materials().is_empty();
    let limits = bench.alloys().get(alloy.get())?;
    let (unit, window) = (limits.weight_unit.or(bench.inventory().weight_unit), [limits.weight_min, limits.weight_max]);
    let end = move |place: usize, label: &'static str| {
        let usual = show_weight(window[place], unit);
        let like = usual.parse().unwrap_or(0.0);
        let set = move |event| match reading::weight(&event_target_value(&event), unit, like) {
            Ok(weight) => {
                fault.set(None);
                options.write().weight.get_or_insert(window)[place] = weight.unwrap_or(window[place]);
            }
            Err(cause) => fault.set(Some(cause)),
        };
        view! {
            <label class="field">
                <span class="muted">{heading(label, unit.map_or("", WeightUnit::symbol))}</span>
                <input inputmode="decimal" size="8" placeholder=locale::figure(&usual) on:change=set />
            </label>
        }
    };
    Some(view! {
        {(fills && !bench.ingots().is_empty()).then(|| reach("May take pigs from unpinned ingots", Reach::UnpinnedIngots, Reach::IdlePigs))}
        <details>
            <summary>"Options"</summary>
            <div class="stack">
                <Choice label="Stay inside by" names chosen on_choose=move |place: usize| options.write().margin = margins.read_value()[place] />
                <div class="bar">{end(0, "Least weight")} {end(1, "Most weight")}</div>
                {move || fault.get().map(|cause| view! { <p class="bad" role="alert">{cause}</p> })}
                {(!fills && has_both).then(|| reach("May use idle pigs", Reach::IdlePigs, Reach::Materials))}
            </div>
        </details>
    })
}
