//! The plant's own figures for a melt: asked for when it is poured, or added to its record later.

use ingot_blend::workbench::{Edit, Entry, Pour};
use leptos::{ev, prelude::*};

use super::reading::{Fields, Form};
use crate::{
    state::use_app,
    views::amounts,
    widgets::{Dialog, Icon, icon},
};

/// `on_close` hears whether the figures were taken.
#[component]
pub fn PourDialog(number: u32, #[prop(into)] on_close: Callback<bool>) -> impl IntoView {
    let (app, bench) = (use_app(), use_app().bench.get_untracked());
    let melt = bench.melt_numbered(number);
    let alloy = melt.map_or_else(|| bench.alloy_of(number), |melt| bench.alloy_named(&melt.alloy));
    let alloy = alloy.map(|alloy| bench.alloys()[alloy.get()].clone());
    let (form, is_melted) = (Form::new(bench.problem().ok()?, alloy.as_ref()), melt.is_some());
    let pour = melt.map(|melt| melt.pour.clone()).unwrap_or_default();
    let heat = RwSignal::new(pour.heat.unwrap_or_default());
    pour.weight.into_iter().for_each(|weight| form.set_weight(weight));
    form.set_analysis(&pour.analysis);
    let sampled = matches!(bench.heat(number).and_then(|heat| heat.log.last()), Some(Entry::Sample(_)));
    let submit = move |event: ev::SubmitEvent| {
        event.prevent_default();
        let Some((analysis, weight)) = form.analysis(None).and_then(|read| Some((read, form.typed_weight()?))) else {
            return;
        };
        let pour = Pour {
            heat: Some(heat.get_untracked().trim().to_owned()).filter(|heat| !heat.is_empty()),
            weight,
            analysis,
        };
        match app.try_edit(if is_melted { Edit::Amend(number, pour) } else { Edit::Pour(number, pour) }) {
            Ok(()) => {
                app.tell(format!("Ingot {number} is recorded in the History."));
                on_close.run(true);
            }
            Err(refusal) => form.fault.set(Some(refusal.to_string())),
        }
    };
    Some(view! {
        <Dialog title=format!("Ingot {number}: as it was poured") on_close=move |()| on_close.run(false)>
            <form class="stack pour" on:submit=submit>
                <VoidTicket number />
                <p class="muted">
                    "Each of these is optional. "
                    {sampled.then_some("With no final analysis, the last sample stands for it.")}
                </p>
                <label class="field">
                    "Heat number"
                    <input class="grow" autocomplete="off" prop:value=heat on:input=move |event| heat.set(event_target_value(&event)) />
                </label>
                <h3>"Final analysis"</h3>
                <Fields form alloy weight="Weight poured" />
                <div class="actions">
                    <button type="button" on:click=move |_| on_close.run(false)>"Cancel"</button>
                    <button class="primary">{if is_melted { "Save" } else { "Record as melted" }}</button>
                </div>
            </form>
        </Dialog>
    })
}

/// Before metal is recorded under a number whose ticket lists other metal.
#[component]
pub(super) fn VoidTicket(number: u32) -> impl IntoView {
    let bench = use_app().bench.get_untracked();
    let (ticket, now) = (bench.void_ticket(number)?, bench.record_so_far(number).ok()?);
    Some(view! {
        <div class="banner warning void-ticket">
            {icon(Icon::Warning)}
            <div>
                <p><strong>"Its ticket is void. Check what went into the furnace."</strong></p>
                <p>"The ticket lists " {amounts::charge(&ticket.pigs, &ticket.additions)} "."</p>
                <p>"The record will show " {amounts::charge(&now.pigs, &now.additions)} "."</p>
            </div>
        </div>
    })
}
