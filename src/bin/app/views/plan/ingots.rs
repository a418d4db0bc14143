//! The plan's ingots, in the order of their numbers.

use std::{sync::Arc, time::Duration};

use ingot_blend::{
    model::{Ingot, Problem, Side},
    report::{Costing, Scale},
    workbench::WorkingPlan,
};
use leptos::{html, prelude::*};

use super::{
    Desk,
    row::{self, Columns},
    table::PlanTable,
};
use crate::widgets::{Term, figure::heading, on_resize};

const ROOM_MEANS: &str = "How far the ingot is inside its nearest limit on chemistry, as a share of that limit's \
    window. Under 2 % is tight: a small error in a certificate or on the scales could put it outside.";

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
    let is_plain = Memo::new(move |_| app.problem.read().as_ref().is_none_or(Problem::is_pigs_alone));
    let costs = Memo::new(move |_| app.problem.read().as_ref().is_some_and(has_prices));
    let wraps = Memo::new(move |_| desk.narrow.get() || !is_plain.get());
    let columns = Memo::new(move |_| Columns {
        pigs_width: (!wraps.get()).then(|| width.get()),
        costs: costs.get(),
        weight_has_unit: weight_unit(desk).is_some(),
    });
    // A run's next plan can change every row, which is too much for one task. Every other row follows a moment later.
    let (live, following) = (app.planning.live, RwSignal::new(None::<(Arc<WorkingPlan>, Vec<usize>)>));
    Effect::new(move |_| {
        if live.read().is_none() {
            // A hidden page's timers are slow, and the next run may be on another stock.
            following.set(None);
        }
        let follow = move || following.try_set(live.get_untracked().zip(places.try_get_untracked()));
        set_timeout(move || drop(follow()), Duration::from_millis(20));
    });
    let ingot_at = move |line: usize| match &*following.read() {
        Some((plan, places)) if line % 2 == 1 && live.read().is_some() && line < places.len() => {
            plan.ingots.get(places[line]).cloned()
        }
        _ => desk.plan.read().ingots.get(*places.read().get(line)?).cloned(),
    };
    let row = move |line: usize| {
        // Its gauges take exact arithmetic, so a row is drawn again only when its own ingot changes.
        let planned = Memo::new(move |_| ingot_at(line));
        (move || planned.get().map(|planned| row::row(desk, &planned, columns.get()))).into_any()
    };
    let assay = Memo::new(move |_| assay_heading(app.problem.read().as_ref()?, desk.assay.get()?));
    let per_unit = move || Some(app.bench.read().money_heading(&Costing::unit_heading(app.problem.read().as_ref()?)));
    let has_materials = move || app.problem.read().as_ref().is_some_and(|problem| !problem.materials().is_empty());
    view! {
        <div class="plan-list" class:no-assay=move || assay.read().is_none() class:costed=costs>
            <PlanTable label="Ingots" class="ingots" wraps count row>
                <tr>
                    <th class="num number">"No."</th>
                    <th class="alloy"><Term word="Alloy" /></th>
                    <th>
                        <div node_ref=pigs_column>
                            <Term word="Pigs" /> {move || has_materials().then_some(" and additions")}
                        </div>
                    </th>
                    <th class="measure">{move || heading("Weight", weight_unit(desk).unwrap_or_default())}</th>
                    <th class="measure assay"><Term word="Assay" /> {assay}</th>
                    <Show when=move || costs.get()>
                        <th class="num money">{move || app.bench.read().money_heading("Cost")}</th>
                        <th class="num money">{per_unit}</th>
                    </Show>
                    <th class="num room"><Term word="Room" means=ROOM_MEANS /></th>
                    <th class="closest"><Term word="Closest limit" /></th>
                    <th class="commands-cell"><span class="unseen">"Actions"</span></th>
                </tr>
            </PlanTable>
            <p class="muted" hidden=move || count.get() != 0>"No planned ingot has a pig or an alloy of that name."</p>
        </div>
    }
}

pub fn has_prices(problem: &Problem) -> bool {
    match problem.inventory().pigs.as_slice() {
        [] => problem.materials().list.iter().any(|material| material.price.is_some()),
        pigs => pigs.iter().any(|pig| pig.cost.is_some()),
    }
}

/// The places of the ingots that the search finds.
fn matching(desk: Desk) -> Vec<usize> {
    let (plan, search) = (desk.plan.read(), desk.search.read());
    let (stock, alloys) = (desk.app.inventory.read(), desk.app.alloys.read());
    let has = |text: &str| text.to_lowercase().contains(&*search);
    let found = |Ingot { alloy, charge }: &Ingot| {
        search.is_empty() || has(&alloys[alloy.get()].name) || charge.counts().any(|(pig, _)| has(&stock.pig(pig).id))
    };
    let mut places: Vec<usize> = (0..plan.ingots.len()).filter(|&place| found(&plan.ingots[place].ingot)).collect();
    places.sort_by_key(|&place| plan.ingots[place].number);
    places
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
    let limited = |alloy| Some((problem.alloy(alloy), row::assay_subject(problem, alloy, column)?.limit(Side::Min)));
    let (alloy, limit) = problem.alloy_indices().find_map(limited)?;
    let name = alloy.subject(limit);
    let name = if name.eq_ignore_ascii_case("assay") { String::new() } else { format!(" {name}") };
    Some(heading(&name, Scale::limit(problem.inventory(), alloy, limit).symbol))
}
