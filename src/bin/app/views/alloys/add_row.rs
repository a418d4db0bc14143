//! The forms that add a row: for a sum or a ratio, and for what only some plants need.

use ingot_blend::workbench::AllowanceKind;
use leptos::prelude::*;

use super::rows::{Row, Sheet, share_title};
use crate::widgets::{Choice, FormDialog, TextBox, grid::Grid, meaning};

/// The glossary's words. The first three are [`AllowanceKind::ALL`].
const KINDS: [&str; 4] = ["Recovery", "Pickup", "Margin", "Share of the charge"];

#[component]
pub fn AddCombination(sheet: Sheet, grid: Grid) -> impl IntoView {
    let open = RwSignal::new(false);
    let form = move || {
        let formula = RwSignal::new(String::new());
        let add = move || {
            let quantity = sheet.app.bench.read().combination(&formula.get()).map_err(|error| error.to_string())?;
            sheet.add_row(grid, Row::Limit(quantity));
            Ok(())
        };
        view! {
            <FormDialog title="Add a sum or a ratio" open on_submit=add>
                <div class="even-fields"><TextBox label="Formula" text=formula /></div>
                <p class="muted">"Such as Si+Fe, C+Si/3+P/3 or Mn/S."</p>
            </FormDialog>
        }
    };
    view! {
        <button on:click=move |_| open.set(true)>"Add a sum or a ratio"</button>
        {move || open.get().then(form)}
    }
}

#[component]
pub fn AddAllowance(sheet: Sheet, grid: Grid) -> impl IntoView {
    let open = RwSignal::new(false);
    view! {
        <button on:click=move |_| open.set(true)>"Add a loss, margin or share"</button>
        {move || open.get().then(|| allowance_form(sheet, grid, open))}
    }
}

fn allowance_form(sheet: Sheet, grid: Grid, open: RwSignal<bool>) -> impl IntoView {
    let (kind, chosen) = (RwSignal::new(0), RwSignal::new(0));
    let subjects = Memo::new(move |_| {
        let bench = sheet.app.bench.read();
        match AllowanceKind::ALL.get(kind.get()) {
            Some(_) => bench.constituents().iter().map(|constituent| constituent.name.clone()).collect(),
            None => bench.share_names(),
        }
    });
    let add = move || {
        let row = match (subjects.read().get(chosen.get()).cloned(), AllowanceKind::ALL.get(kind.get())) {
            (Some(constituent), Some(&kind)) => Row::Allowance(constituent, kind),
            (Some(name), None) => Row::ChargeShare(name),
            (None, Some(_)) => return Err("The stock lists no constituent.".to_owned()),
            (None, None) => return Err("Give the stock a label such as source first, or add a material.".to_owned()),
        };
        sheet.add_row(grid, row);
        Ok(())
    };
    let choose_kind = move |place: usize| {
        if place.max(kind.get_untracked()) >= AllowanceKind::ALL.len() {
            chosen.set(0);
        }
        kind.set(place);
    };
    let names =
        Signal::derive(move || subjects.read().iter().map(|name| share_title(name).replace("Share of ", "")).collect());
    view! {
        <FormDialog title="Add a loss, margin or share" open on_submit=add>
            <div class="stack even-fields">
                <Choice label="Row for" names=KINDS.map(String::from).to_vec() chosen=kind on_choose=choose_kind />
                <Choice label="Of" names=names chosen=chosen on_choose=move |place| chosen.set(place) />
            </div>
            <p class="muted alloys-meaning">{move || meaning(KINDS[kind.get()])}</p>
        </FormDialog>
    }
}
