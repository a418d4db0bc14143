//! The boxes for how much of a lot or a material goes into the blend, and the chips that take things out of it.

use ingot_blend::{
    model::{Charge, Decimal, Dose, MaterialIndex, PigIndex, Problem, WeightUnit},
    report::dose_text,
    workbench::{show_weight, typed_figure},
};
use leptos::{ev, prelude::*};
use web_sys::HtmlInputElement;

use super::{paper::Paper, state::State};
use crate::locale;

/// Far more than any furnace takes, and few enough to list.
const MOST_PIECES: u32 = 100_000;

/// `take` hears a plain figure. The box then shows what was made of it.
fn amount_box(
    state: State,
    label: String,
    shown: impl Fn() -> String + Copy + Send + Sync + 'static,
    take: impl Fn(&str) -> Result<(), String> + 'static,
) -> impl IntoView {
    let change = move |event: ev::Event| {
        let input: HtmlInputElement = event_target(&event);
        let plain = locale::plain(&input.value(), None).map_err(|doubt| doubt.to_string());
        if let Err(cause) = plain.and_then(|plain| take(&plain)) {
            state.app.tell(cause);
        }
        input.set_value(&untrack(shown));
    };
    view! {
        <input class="amount" inputmode="decimal" autocomplete="off" placeholder="0" aria-label=label prop:value=shown
            on:change=change on:click=|event| event.stop_propagation() />
    }
}

pub fn pieces_box(state: State, pig: PigIndex, id: &str, in_stock: u32) -> impl IntoView + use<> {
    let shown = move || match state.charge.read().pigs.iter().filter(|&&other| other == pig).count() {
        0 => String::new(),
        pieces => pieces.to_string(),
    };
    let take = move |plain: &str| {
        let pieces = if plain.is_empty() { Ok(0) } else { plain.parse::<u32>() };
        let pieces = pieces.map_err(|_| "Type a whole number of pieces.".to_owned())?;
        state.set_pieces(pig, pieces.min(in_stock).min(MOST_PIECES));
        Ok(())
    };
    let of = format!(" of {}", locale::figure(in_stock.to_string()));
    view! { {amount_box(state, format!("Pieces of {id}"), shown, take)} <span class="muted">{of}</span> }
}

/// What is typed is rounded to whole steps.
pub fn dose_box(state: State, problem: &Problem, material: MaterialIndex) -> impl IntoView + use<> {
    let (unit, step) = (problem.materials().weight_unit, problem.step(material));
    let shown = move || {
        let dose = state.charge.read().doses.iter().copied().find(|dose| dose.material == material);
        dose.map(|dose| locale::current().ungrouped(&show_weight(dose.weight, unit))).unwrap_or_default()
    };
    let take = move |plain: &str| {
        let weight = typed_figure(plain, unit.map(WeightUnit::factor)).map_err(|error| error.to_string())?;
        let steps = Decimal::rounded(weight.unwrap_or_default().to_f64().max(0.0) / step.to_f64(), 0);
        let weight = steps.and_then(|steps| steps.times(step)).map_err(|error| format!("That amount {error}."))?;
        state.set_dose(Dose { material, weight });
        Ok(())
    };
    let label = format!("Amount of {}", problem.materials().material(material).name);
    let symbol = unit.map(|unit| format!(" {}", unit.symbol()));
    view! { {amount_box(state, label, shown, take)} <span class="muted">{symbol}</span> }
}

/// One for each pig, lot and material of a charge.
pub fn chips(state: State, paper: &Paper, charge: &Charge) -> AnyView {
    let (problem, to_drop) = (paper.sheet.problem(), state.overshoot.get().map(|(_, pig)| pig));
    let chip = |name: &str, text: String, is_to_drop: bool, take_out: Box<dyn Fn()>| {
        view! {
            <button class="worksheet-pig" class:drop=is_to_drop aria-label=format!("Take out {name}")
                on:click=move |_| take_out()>
                {is_to_drop.then_some("drop ")} {text} " ×"
            </button>
        }
    };
    let pigs = charge.counts().map(|(pig, pieces)| {
        let text = if pieces == 1 { paper.id(pig) } else { format!("{pieces} of {}", paper.id(pig)) };
        chip(&paper.id(pig), text, to_drop == Some(pig), Box::new(move || state.set_pieces(pig, 0)))
    });
    let doses = charge.doses.iter().map(|&dose| {
        let take_out = Box::new(move || state.set_dose(Dose { weight: Decimal::ZERO, ..dose }));
        chip(
            &problem.materials().material(dose.material).name,
            locale::sentence(dose_text(problem, dose)),
            false,
            take_out,
        )
    });
    pigs.chain(doses).collect_view().into_any()
}
