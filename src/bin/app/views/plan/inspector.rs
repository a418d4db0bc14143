//! One ingot in full: every pig, every addition and every limit.

use ingot_blend::{
    model::{Dose, PigIndex, Problem},
    report::{Costing, Gauge, Scale},
    workbench::{Edit, Place, PlannedIngot, TicketState, Workbench},
};
use leptos::{html, prelude::*};

use super::{Desk, gestures::chip, hand::Target};
use crate::{
    locale,
    route::Screen,
    views::{amounts, furnace, tickets::PrintTickets},
    widgets::{
        Icon,
        figure::{aligned, heading, places},
        icon, limit_rows,
    },
};

const PROVED: &str = "The search ran to its end: this was the best single blend of the pigs that remained.";

#[component]
pub fn Inspector(desk: Desk) -> impl IntoView {
    let panel = NodeRef::<html::Aside>::new();
    // It comes after a list of any length, which is too far to Tab.
    Effect::new(move |_| desk.inspected.get().and(panel.get()).map(|panel| panel.focus()));
    move || {
        let planned = desk.ingot(desk.inspected.get().filter(|_| !desk.running.get())?)?;
        let (app, number, problem) = (desk.app, planned.number, desk.app.problem.get());
        let (alloy, target) = (app.alloys.read()[planned.ingot.alloy.get()].name.clone(), Target::Ingot(number));
        let (bench, problem) = (app.bench.read(), problem.as_ref());
        let fault = bench.describe_fault(&planned);
        let ticket = match bench.ticket_state(&planned) {
            TicketState::Unprinted => None,
            TicketState::Valid(_) => Some(view! { <span class="badge">"Printed"</span> }),
            TicketState::Void(_) => Some(view! { <span class="badge bad">"Ticket void"</span> }),
        };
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
                    {ticket}
                    {planned.pinned.then(|| view! { <span class="badge">"Pinned"</span> })}
                    {is_proved(desk, number).then(|| view! { <span class="badge good" title=PROVED>"Proved"</span> })}
                    <button class="icon" aria-label="Close" on:click=move |_| desk.inspected.set(None)>
                        {icon(Icon::Close)}
                    </button>
                </div>
                {fault.map(|fault| view! { <p class="banner error">{icon(Icon::Warning)} "Broken: " {fault} "."</p> })}
                {commands(desk, &planned)}
                {pig_table(desk, &planned)}
                {problem.and_then(|problem| dose_table(problem, &planned.ingot.charge.doses))}
                {problem.map(|problem| costing(&bench, problem, &planned))}
                {problem.map(|problem| limit_rows(Gauge::all(problem, planned.ingot.alloy, &planned.ingot.charge)))}
            </aside>
        })
    }
}

fn is_proved(desk: Desk, number: u32) -> bool {
    let plan = desk.plan.read();
    let place = plan.ingots.iter().position(|planned| planned.number == number);
    plan.solved.as_ref().zip(place).is_some_and(|(solved, place)| solved.outcome.proved.get(place) == Some(&true))
}

fn commands(desk: Desk, planned: &PlannedIngot) -> impl IntoView + use<> {
    let (app, number, ingot) = (desk.app, planned.number, planned.ingot.clone());
    let broken = !app.bench.read().can_melt(planned);
    let open = move |_| {
        app.worksheet.set(Some(ingot.clone()));
        app.go(Screen::Bedsheet);
    };
    let at_furnace = furnace::use_choice();
    let sample = move |_| {
        at_furnace.set(Some(furnace::Choice::Heat(number)));
        app.go(Screen::Furnace);
    };
    view! {
        <div class="bar">
            <PrintTickets only=number />
            <button disabled=broken on:click=sample>"Take to the furnace"</button>
            <button title="Its pigs become idle" on:click=move |_| _ = app.edit(Edit::RemoveIngot(number))>
                "Break up"
            </button>
            <button disabled=broken on:click=move |_| desk.pouring.set(Some(number))>"Melted, with details"</button>
            <button on:click=open>"Open in the worksheet"</button>
        </div>
    }
}

fn pig_table(desk: Desk, planned: &PlannedIngot) -> Option<impl IntoView + use<>> {
    let (stock, number, charge) = (desk.app.inventory.read(), planned.number, &planned.ingot.charge);
    let scale = Scale::weight(&stock);
    let weight = |pig: PigIndex, pieces: u32| scale.total(&(stock.pig(pig).weight.exact() * u64::from(pieces).into()));
    let most_places = charge.counts().map(|(pig, pieces)| places(&weight(pig, pieces))).max().unwrap_or(0);
    let row = |(index, pieces): (PigIndex, u32)| {
        let pig = stock.pig(index);
        let about = match amounts::pieces(pig, pieces) {
            Some(_) => pieces_input(desk, number, index, &pig.id, pieces).into_any(),
            None => pig.labels.join(", ").into_any(),
        };
        view! {
            <tr>
                <td>{chip(desk, Place { pig: index, ingot: Some(number) }, &pig.id, None)}</td>
                <td class="num">{aligned(weight(index, pieces), most_places)}</td>
                <td class="labels muted" title=pig.labels.join(", ")>{about}</td>
                <td class="num">
                    <button
                        class="link"
                        aria-label=format!("Mark unavailable: pig {}", pig.id)
                        title="If it is missing or cannot be used: puts it on hold, and finds another"
                        on:click=move |_| desk.mending.set(Some((number, Some(index))))
                    >
                        "Mark unavailable"
                    </button>
                </td>
            </tr>
        }
    };
    let heel = charge.heel.as_ref().map(|heel| {
        let weight = aligned(scale.total(&heel.weight.exact()), most_places);
        view! { <tr><th scope="row">"Heel"</th><td class="num">{weight}</td><td colspan="2"></td></tr> }
    });
    (heel.is_some() || !charge.pigs.is_empty()).then(|| {
        view! {
            <table class="limits exact">
                <thead>
                    <tr>
                        <th>"Pig"</th>
                        <th class="num">{heading("Weight", scale.symbol)}</th>
                        <td colspan="2"></td>
                    </tr>
                </thead>
                <tbody>{heel} {charge.counts().map(row).collect_view()}</tbody>
            </table>
        }
    })
}

fn pieces_input(desk: Desk, ingot: u32, lot: PigIndex, id: &str, pieces: u32) -> impl IntoView + use<> {
    let set = move |event| {
        let input: web_sys::HtmlInputElement = event_target(&event);
        if !input.value().trim().parse().is_ok_and(|pieces| desk.app.edit(Edit::SetPieces { ingot, lot, pieces })) {
            input.set_value(&pieces.to_string());
        }
    };
    view! { <input class="pieces" inputmode="numeric" aria-label=format!("Pieces of {id}") value=pieces on:change=set /> " pieces" }
}

fn dose_table(problem: &Problem, doses: &[Dose]) -> Option<impl IntoView + use<>> {
    let scale = Scale::materials(problem);
    let amount = |dose: &Dose| scale.exact(dose.weight).to_string();
    let most_places = doses.iter().map(|dose| places(&amount(dose))).max()?;
    let row = |dose: &Dose| {
        let name = problem.materials().material(dose.material).name.clone();
        view! { <tr><th scope="row">{name}</th><td class="num">{aligned(amount(dose), most_places)}</td></tr> }
    };
    Some(view! {
        <table class="limits exact">
            <thead><tr><th>"Addition"</th><th class="num">{heading("Amount", scale.symbol)}</th></tr></thead>
            <tbody>{doses.iter().map(row).collect_view()}</tbody>
        </table>
    })
}

fn costing(bench: &Workbench, problem: &Problem, planned: &PlannedIngot) -> impl IntoView + use<> {
    let Costing { cost, unit_cost, room, tight } = Costing::new(problem, &planned.ingot);
    let room =
        room.filter(|_| planned.is_sound()).map(|room| format!("{room} %{}", if tight { ", tight" } else { "" }));
    let [in_all, per_unit] = ["Cost", &Costing::unit_heading(problem)].map(|name| bench.money_heading(name));
    let figures = [(in_all, cost), (per_unit, unit_cost), ("Room".to_owned(), room)];
    let item = |(name, figure): (String, Option<String>)| {
        Some(view! { <div><dt class="muted">{name}</dt><dd>{locale::figure(figure?)}</dd></div> })
    };
    view! { <dl class="figures">{figures.map(item)}</dl> }
}
