//! The plan's ingots, one to a line.

use std::{sync::Arc, time::Duration};

use ingot_blend::{
    model::{AlloyIndex, Ingot, Problem, Side},
    report::{Gauge, Scale, Subject},
    workbench::{Edit, PlannedIngot, WorkingPlan},
};
use leptos::{html, prelude::*};

use super::{
    Desk,
    gestures::{chip, move_button},
    hand::Target,
};
use crate::widgets::{Icon, Term, VirtualTable, figure::heading, gauge_window, icon, on_resize};

/// In pixels, erring wide: a character of an id, a chip's padding and gap, and the button for the pigs left out.
const CHARACTER: usize = 8;
const AROUND_ID: usize = 18;
const MORE_BUTTON: usize = 40;

#[component]
pub(super) fn Ingots(desk: Desk) -> impl IntoView {
    let app = desk.app;
    let places = Memo::new(move |_| matching(desk));
    let count = Signal::derive(move || places.read().len());
    let (pigs_column, width) = (NodeRef::<html::Div>::new(), RwSignal::new(0));
    on_resize(pigs_column, move || {
        if let Some(column) = pigs_column.try_get_untracked().flatten() {
            width.set(column.client_width() as usize);
        }
    });
    let room = Memo::new(move |_| width.get());
    // A run's next plan can change every row, which is too much for one task. Every other row follows a moment later.
    let (live, following) = (app.planning.live, RwSignal::new(None::<Arc<WorkingPlan>>));
    Effect::new(move |_| {
        if live.read().is_none() {
            // A hidden page's timers are slow, and the next run may be on another stock.
            following.set(None);
        }
        set_timeout(move || _ = following.try_set(live.get_untracked()), Duration::from_millis(20));
    });
    let plan_for = move |place: usize| match following.get() {
        Some(plan) if place % 2 == 1 && live.read().is_some() && place < plan.ingots.len() => plan,
        _ => desk.plan.get(),
    };
    let row = move |place: usize| {
        // Its gauges take exact arithmetic, so a row is drawn again only when its own ingot changes.
        let planned = Memo::new(move |_| plan_for(place).ingots.get(*places.read().get(place)?).cloned());
        (move || planned.get().map(|planned| row(desk, &planned, room.get()))).into_any()
    };
    let assay = Memo::new(move |_| assay_heading(app.problem.read().as_ref()?, desk.assay.get()?));
    view! {
        <div class="plan-list" class:no-assay=move || assay.read().is_none()>
            <VirtualTable label="Ingots" class="ingots" count row>
                <tr>
                    <th class="num number">"No."</th>
                    <th class="alloy"><Term word="Alloy" /></th>
                    <th><div node_ref=pigs_column><Term word="Pigs" /></div></th>
                    <th class="measure">{move || heading("Weight", weight_unit(desk).unwrap_or_default())}</th>
                    <th class="measure assay"><Term word="Assay" /> {assay}</th>
                    <th class="closest"><Term word="Closest limit" /></th>
                    <th class="commands-cell"><span class="unseen">"Actions"</span></th>
                </tr>
            </VirtualTable>
            <p class="muted" hidden=move || count.get() != 0>"No ingot has a pig or an alloy of that name."</p>
        </div>
    }
}

/// The places of the ingots that the search finds.
fn matching(desk: Desk) -> Vec<usize> {
    let (plan, search) = (desk.plan.read(), desk.search.read());
    let (stock, alloys) = (desk.app.inventory.read(), desk.app.alloys.read());
    let has = |text: &str| text.to_lowercase().contains(&*search);
    let found = |Ingot { alloy, charge }: &Ingot| {
        let pigs = &charge.pigs;
        search.is_empty() || has(&alloys[alloy.get()].name) || pigs.iter().any(|&pig| has(&stock.pig(pig).id))
    };
    (0..plan.ingots.len()).filter(|&place| found(&plan.ingots[place].ingot)).collect()
}

/// The unit that every alloy's weight is in, if they share one.
fn weight_unit(desk: Desk) -> Option<&'static str> {
    let (stock, alloys) = (desk.app.inventory.read(), desk.app.alloys.read());
    let mut units = alloys.iter().map(|alloy| alloy.weight_unit.or(stock.weight_unit));
    let first = units.next()??;
    units.all(|unit| unit == Some(first)).then(|| first.symbol())
}

/// What follows "Assay": its name and unit. None when no alloy limits it, for then it has no window to stand in.
fn assay_heading(problem: &Problem, column: usize) -> Option<String> {
    let limited = |alloy| Some((problem.alloy(alloy), assay_subject(problem, alloy, column)?.limit(Side::Min)));
    let (alloy, limit) = problem.alloy_indices().find_map(limited)?;
    let name = alloy.subject(limit);
    let name = if name.eq_ignore_ascii_case("assay") { String::new() } else { format!(" {name}") };
    Some(heading(&name, Scale::limit(problem.inventory(), alloy, limit).symbol))
}

fn assay_subject(problem: &Problem, alloy: AlloyIndex, assay: usize) -> Option<Subject> {
    let mut names = problem.alloy(alloy).limits.iter().map(|limit| limit.quantity.as_constituent());
    names.position(|name| name.is_some_and(|name| problem.column(name) == assay)).map(Subject::Share)
}

fn row(desk: Desk, planned: &PlannedIngot, room: usize) -> impl IntoView + use<> {
    let (hand, number) = (desk.hand, planned.number);
    let (target, alloy) = (Target::Ingot(number), desk.app.alloys.read()[planned.ingot.alloy.get()].name.clone());
    view! {
        <tr
            class:broken=!planned.is_sound()
            class:selected=move || desk.inspected.get() == Some(number) || hand.is_over(target)
            data-target=target.name()
        >
            <th scope="row" class="num">{number}</th>
            <td title=alloy.clone()>{alloy.clone()}</td>
            <td>{pigs(desk, planned, room)}</td>
            {measures(desk, planned)}
            <td class="commands-cell">{commands(desk, planned)}</td>
        </tr>
    }
}

/// As many as there is room for. The inspector lists them all.
fn pigs(desk: Desk, planned: &PlannedIngot, room: usize) -> impl IntoView + use<> {
    let (stock, pigs, number) = (desk.app.inventory.read(), &planned.ingot.charge.pigs, planned.number);
    let fitting = |room: usize| {
        let widths = pigs.iter().map(|&pig| stock.pig(pig).id.chars().count() * CHARACTER + AROUND_ID);
        widths.scan(room, |left, width| left.checked_sub(width).map(|rest| *left = rest)).count()
    };
    let shown = if fitting(room) == pigs.len() { pigs.len() } else { fitting(room.saturating_sub(MORE_BUTTON)).max(1) };
    let more = (shown < pigs.len()).then(|| {
        view! {
            <button class="quiet muted" on:click=move |_| desk.inspected.set(Some(number))>
                {format!("+{}", pigs.len() - shown)} <span class="unseen">" more pigs"</span>
            </button>
        }
    });
    let chips = pigs[..shown].iter().map(|&pig| chip(desk, pig, &stock.pig(pig).id)).collect_view();
    view! { <div class="chips">{chips} {more}</div> }
}

fn measures(desk: Desk, planned: &PlannedIngot) -> impl IntoView + use<> {
    let (problem, Ingot { alloy, charge }) = (desk.app.problem.get(), &planned.ingot);
    let cell = |class: &'static str, subject: Option<Subject>, with_unit: bool| {
        let gauge =
            problem.as_ref().zip(subject).map(|(problem, subject)| Gauge::new(problem, *alloy, subject, charge));
        let content = gauge.map(|gauge| {
            let text = if with_unit { format!("{} {}", gauge.figure, gauge.unit) } else { gauge.figure.clone() };
            view! { <span class="figure" class:bad=gauge.broken>{text}</span> {gauge_window(&gauge)} }
        });
        view! { <td class=class>{content}</td> }
    };
    let assay = problem.as_ref().zip(desk.assay.get()).and_then(|(own, column)| assay_subject(own, *alloy, column));
    let closest = problem.as_ref().map(|problem| Gauge::closest(problem, *alloy, charge));
    let fault = || desk.app.bench.read_untracked().describe_fault(planned);
    let text = match &closest {
        Some(gauge) if gauge.broken || planned.is_sound() => Some(gauge.sentence()),
        _ => fault(),
    };
    let sign = if planned.is_sound() {
        closest.as_ref().map(gauge_window).into_any()
    } else {
        view! { <span class="badge bad">{icon(Icon::Warning)} " Broken"</span> " " }.into_any()
    };
    view! {
        {cell("measure", Some(Subject::Weight), weight_unit(desk).is_none())}
        {cell("measure assay", assay, false)}
        <td class="closest" title=text.clone()>{sign} <span class="sentence">{text.clone()}</span></td>
    }
}

fn commands(desk: Desk, planned: &PlannedIngot) -> impl IntoView + use<> {
    let (app, number, pinned, sound) = (desk.app, planned.number, planned.pinned, planned.is_sound());
    let inspect = move |_| desk.inspected.update(|open| *open = (*open != Some(number)).then_some(number));
    let last = move |click| if sound { desk.melt(number, &click) } else { desk.mending.set(Some((number, None))) };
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
            <button class="quiet" aria-label=format!("Details of ingot {number}") on:click=inspect>
                "Details"
            </button>
            <button
                class="quiet last"
                class:tick-off=sound
                aria-label=if sound { format!("Melted: ingot {number}") } else { format!("Mend ingot {number}") }
                on:click=last
            >
                {if sound { "Melted" } else { "Mend" }}
            </button>
        </span>
        {move_button(Target::Ingot(number), "Move here", Some(format!("Move here: ingot {number}")))}
    }
}
