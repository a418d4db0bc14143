//! One ingot in full: every pig, and every limit.

use ingot_blend::{
    model::PigIndex,
    report::{Gauge, Scale},
    workbench::{Edit, PlannedIngot},
};
use leptos::{html, prelude::*};

use super::{Desk, gestures::chip, hand::Target};
use crate::{
    route::Screen,
    widgets::{
        Icon,
        figure::{aligned, heading, places},
        icon, limit_rows,
    },
};

#[component]
pub fn Inspector(desk: Desk) -> impl IntoView {
    let panel = NodeRef::<html::Aside>::new();
    // It comes after a list of any length, which is too far to Tab.
    Effect::new(move |_| desk.inspected.get().and(panel.get()).map(|panel| panel.focus()));
    move || {
        let planned = desk.ingot(desk.inspected.get().filter(|_| !desk.running.get())?)?;
        let (app, number) = (desk.app, planned.number);
        let (alloy, target) = (app.alloys.read()[planned.ingot.alloy.get()].name.clone(), Target::Ingot(number));
        let gauges = app.problem.get().map(|problem| Gauge::all(&problem, planned.ingot.alloy, &planned.ingot.charge));
        let fault = app.bench.read().describe_fault(&planned);
        Some(view! {
            <aside
                class="inspector card stack"
                node_ref=panel
                tabindex="-1"
                aria-label=format!("Ingot {number}")
                data-target=target.name()
            >
                <div class="bar">
                    <h2 class="grow">{format!("Ingot {number}: {alloy}")}</h2>
                    {planned.pinned.then(|| view! { <span class="badge">"Pinned"</span> })}
                    {is_proved(desk, number).then(|| view! { <span class="badge good" title=PROVED>"Proved"</span> })}
                    <button class="icon" aria-label="Close" on:click=move |_| desk.inspected.set(None)>
                        {icon(Icon::Close)}
                    </button>
                </div>
                {fault.map(|fault| view! { <p class="banner error">{icon(Icon::Warning)} "Broken: " {fault} "."</p> })}
                {commands(desk, &planned)}
                {pig_table(desk, &planned)}
                {gauges.map(limit_rows)}
            </aside>
        })
    }
}

const PROVED: &str = "The search ran to its end: this was the best single blend of the pigs that remained.";

fn is_proved(desk: Desk, number: u32) -> bool {
    let plan = desk.plan.read();
    let place = plan.ingots.iter().position(|planned| planned.number == number);
    plan.solved.as_ref().zip(place).is_some_and(|(solved, place)| solved.outcome.proved.get(place) == Some(&true))
}

fn commands(desk: Desk, planned: &PlannedIngot) -> impl IntoView + use<> {
    let (app, number, ingot) = (desk.app, planned.number, planned.ingot.clone());
    let open = move |_| {
        app.worksheet.set(Some(ingot.clone()));
        app.go(Screen::Bedsheet);
    };
    view! {
        <div class="bar">
            <crate::views::tickets::PrintTickets only=number />
            <button on:click=open>"Open in the worksheet"</button>
            <button title="Its pigs become idle" on:click=move |_| _ = app.edit(Edit::RemoveIngot(number))>
                "Break up"
            </button>
        </div>
    }
}

fn pig_table(desk: Desk, planned: &PlannedIngot) -> impl IntoView + use<> {
    let (stock, number) = (desk.app.inventory.read(), planned.number);
    let scale = Scale::weight(&stock);
    let weight = |pig: PigIndex| scale.exact(stock.pig(pig).weight).to_string();
    let most_places = planned.ingot.charge.pigs.iter().map(|&pig| places(&weight(pig))).max().unwrap_or(0);
    let row = |&pig: &PigIndex| {
        let own = stock.pig(pig);
        view! {
            <tr>
                <td>{chip(desk, pig, &own.id)}</td>
                <td class="num">{aligned(weight(pig), most_places)}</td>
                <td class="labels muted" title=own.labels.join(", ")>{own.labels.join(", ")}</td>
                <td class="num">
                    <button
                        class="link"
                        aria-label=format!("Unavailable: pig {}", own.id)
                        on:click=move |_| desk.mending.set(Some((number, Some(pig))))
                    >
                        "Unavailable"
                    </button>
                </td>
            </tr>
        }
    };
    view! {
        <table class="limits exact">
            <thead>
                <tr>
                    <th>"Pig"</th>
                    <th class="num">{heading("Weight", scale.symbol)}</th>
                    <td colspan="2"></td>
                </tr>
            </thead>
            <tbody>{planned.ingot.charge.pigs.iter().map(row).collect_view()}</tbody>
        </table>
    }
}
