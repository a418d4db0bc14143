//! One ingot in the list.

use ingot_blend::{
    model::{AlloyIndex, Ingot, PigIndex, Problem},
    report::{Costing, Gauge, Scale, Subject},
    workbench::{Edit, Place, PlannedIngot, TicketState},
};
use leptos::prelude::*;

use super::{
    Desk,
    gestures::{chip, move_button},
    hand::Target,
};
use crate::{
    locale,
    messages::capitalised,
    views::amounts,
    widgets::{Icon, gauge_window, icon},
};

/// In pixels, erring wide: a character of an id, a chip's padding and gap, and the button for the pigs left out.
const CHARACTER: usize = 8;
const AROUND_ID: usize = 18;
const MORE_BUTTON: usize = 40;

#[derive(Clone, Copy, PartialEq)]
pub struct Columns {
    /// In pixels. None where the pigs wrap.
    pub pigs_width: Option<usize>,
    pub costs: bool,
    /// The heading has it, so the cells need not.
    pub weight_has_unit: bool,
}

pub fn assay_subject(problem: &Problem, alloy: AlloyIndex, assay: usize) -> Option<Subject> {
    let mut names = problem.alloy(alloy).limits.iter().map(|limit| limit.quantity.as_constituent());
    names.position(|name| name.is_some_and(|name| problem.column(name) == assay)).map(Subject::Share)
}

pub fn row(desk: Desk, planned: &PlannedIngot, columns: Columns) -> impl IntoView + use<> {
    let (hand, number, problem) = (desk.hand, planned.number, desk.app.problem.get());
    let (target, alloy) = (Target::Ingot(number), desk.app.alloys.read()[planned.ingot.alloy.get()].name.clone());
    let is_new =
        move || desk.change.read().as_ref().is_some_and(|change| change.kept > 0 && change.new.contains(&number));
    let problem = problem.as_ref();
    view! {
        <tr
            class:broken=!planned.is_sound()
            class:selected=move || desk.inspected.get() == Some(number) || hand.is_over(target)
            class:new=is_new
            data-target=target.name()
        >
            <th scope="row" class="num" title=move || is_new().then_some("New in this plan")>{number}</th>
            <td class="alloy" title=alloy.clone()>{alloy.clone()}</td>
            <td class="charge">
                {pigs(desk, planned, columns.pigs_width)}
                {problem.and_then(|problem| additions(problem, &planned.ingot))}
            </td>
            {measures(desk, problem, &planned.ingot, columns)}
            {costing(desk, problem, planned, columns)}
            {closest(desk, problem, planned)}
            <td class="commands-cell">{commands(desk, planned)}</td>
        </tr>
    }
}

/// As many as there is room for. The inspector lists them all.
fn pigs(desk: Desk, planned: &PlannedIngot, width: Option<usize>) -> impl IntoView + use<> {
    let (stock, number) = (desk.app.inventory.read(), planned.number);
    let pigs: Vec<(PigIndex, u32)> = planned.ingot.charge.counts().collect();
    let fitting = |width: usize| {
        let widths = pigs.iter().map(|&(pig, _)| stock.pig(pig).id.chars().count() * CHARACTER + AROUND_ID);
        widths.scan(width, |left, width| left.checked_sub(width).map(|rest| *left = rest)).count()
    };
    let too_narrow = width.filter(|&width| fitting(width) < pigs.len());
    let shown = too_narrow.map_or(pigs.len(), |width| fitting(width.saturating_sub(MORE_BUTTON)).max(1));
    let more = (shown < pigs.len()).then(|| {
        view! {
            <button class="quiet muted" on:click=move |_| desk.inspected.set(Some(number))>
                {format!("+{}", pigs.len() - shown)} <span class="unseen">" more pigs"</span>
            </button>
        }
    });
    let chip = |&(pig, pieces): &(PigIndex, u32)| {
        chip(desk, Place { pig, ingot: Some(number) }, &stock.pig(pig).id, amounts::pieces(stock.pig(pig), pieces))
    };
    let heel = planned.ingot.charge.heel.as_ref().map(|heel| {
        let weight = locale::figure(Scale::weight(&stock).with_unit(heel.weight.to_f64()));
        view! { <span class="badge">"Heel " {weight}</span> }
    });
    view! { <div class="chips">{heel} {pigs[..shown].iter().map(chip).collect_view()} {more}</div> }
}

fn additions(problem: &Problem, ingot: &Ingot) -> Option<impl IntoView + use<>> {
    let item = |&dose| view! { <li>{amounts::dose(problem, dose)}</li> };
    let doses = &ingot.charge.doses;
    (!doses.is_empty())
        .then(|| view! { <ul class="doses" aria-label="Additions">{doses.iter().map(item).collect_view()}</ul> })
}

fn measures(desk: Desk, problem: Option<&Problem>, ingot: &Ingot, columns: Columns) -> impl IntoView + use<> {
    let cell = |class: &'static str, subject: Option<Subject>, has_unit: bool| {
        let gauge =
            problem.zip(subject).map(|(problem, subject)| Gauge::new(problem, ingot.alloy, subject, &ingot.charge));
        let label = gauge.as_ref().map(|gauge| capitalised(&gauge.name));
        let unit = gauge.as_ref().filter(|_| has_unit).map(|gauge| gauge.unit);
        let content = gauge.map(|gauge| {
            let text = locale::figure(if has_unit {
                gauge.figure.clone()
            } else {
                format!("{} {}", gauge.figure, gauge.unit)
            });
            view! { <span class="figure" class:bad=gauge.broken data-unit=unit>{text}</span> {gauge_window(&gauge)} }
        });
        view! { <td class=class data-label=label>{content}</td> }
    };
    let assay = problem.zip(desk.assay.get()).and_then(|(problem, column)| assay_subject(problem, ingot.alloy, column));
    (cell("measure", Some(Subject::Weight), columns.weight_has_unit), cell("measure assay", assay, true))
}

fn costing(desk: Desk, problem: Option<&Problem>, planned: &PlannedIngot, columns: Columns) -> impl IntoView + use<> {
    let Costing { cost, unit_cost, room, tight } =
        problem.map(|problem| Costing::new(problem, &planned.ingot)).unwrap_or_default();
    let money = |label: Option<String>, amount: Option<String>| {
        let missing = amount.is_none().then_some("A pig has no cost, or a material no price");
        let unit = amount.as_ref().and(desk.app.bench.read_untracked().currency().map(str::to_owned));
        let text = amount.map_or("–".into(), locale::figure);
        view! { <td class="num money" data-label=label data-unit=unit title=missing>{text}</td> }
    };
    let room = room.filter(|_| planned.is_sound()).map(|room| locale::figure(format!("{room} %")));
    view! {
        {columns.costs.then(|| (money(Some("Cost".into()), cost), money(problem.map(Costing::unit_heading), unit_cost)))}
        <td class="num room" data-label=room.is_some().then_some("Room")>
            {(tight && planned.is_sound()).then(|| view! { <span class="badge warning">"Tight"</span> " " })}
            {room.clone()}
        </td>
    }
}

fn closest(desk: Desk, problem: Option<&Problem>, planned: &PlannedIngot) -> impl IntoView + use<> {
    let (app, Ingot { alloy, charge }) = (desk.app, &planned.ingot);
    let fault = super::faults(&app.bench.read_untracked(), planned);
    let gauge = problem.filter(|_| fault.is_none()).map(|problem| Gauge::closest(problem, *alloy, charge));
    let text = fault.or_else(|| gauge.as_ref().map(|gauge| locale::sentence(gauge.sentence())));
    let sign = match gauge {
        _ if !planned.is_sound() => {
            view! { <span class="badge bad">{icon(Icon::Warning)} " Broken"</span> " " }.into_any()
        }
        gauge => gauge.as_ref().map(gauge_window).into_any(),
    };
    let planned = planned.clone();
    let state = Memo::new(move |_| {
        let bench = app.bench.read();
        match bench.ticket_state(&planned) {
            _ if bench.heat(planned.number).is_some() => Some(("badge state", "In the furnace")),
            TicketState::Void(_) => Some(("badge state bad", "Ticket void")),
            TicketState::Valid(_) | TicketState::Unprinted => None,
        }
    });
    view! {
        <td class="closest" title=text.clone()>
            {move || state.get().map(|(class, text)| view! { <span class=class>{text}</span> " " })}
            {sign}
            <span class="sentence">{text.clone()}</span>
        </td>
    }
}

fn commands(desk: Desk, planned: &PlannedIngot) -> impl IntoView + use<> {
    let (app, number, pinned, sound) = (desk.app, planned.number, planned.pinned, planned.is_sound());
    let inspect = move |_| desk.inspected.update(|open| *open = (*open != Some(number)).then_some(number));
    let melts = app.bench.read_untracked().can_melt(planned);
    let last = move |click| if melts { desk.melt(number, &click) } else { desk.mending.set(Some((number, None))) };
    view! {
        <span class="unless-carrying">
            <button
                class="icon pin"
                aria-label=format!("Pin ingot {number}")
                title="Pin: keep this ingot as it is when you plan again"
                aria-pressed=if pinned { "true" } else { "false" }
                disabled=!(sound || pinned)
                on:click=move |_| _ = app.edit(Edit::Pin { ingots: vec![number], pinned: !pinned })
            >
                {icon(Icon::Pin)}
            </button>
            <button class="quiet" aria-label=format!("Details of ingot {number}") data-details=number on:click=inspect>
                "Details"
            </button>
            <button
                class="quiet last"
                class:tick-off=melts
                aria-label=if melts { format!("Melted: ingot {number}") } else { format!("Mend ingot {number}") }
                on:click=last
            >
                {if melts { "Melted" } else { "Mend" }}
            </button>
        </span>
        {move_button(Target::Ingot(number), "Move here", Some(format!("Move here: ingot {number}")))}
    }
}
