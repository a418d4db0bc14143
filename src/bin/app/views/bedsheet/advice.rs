//! The worksheet's figures in plain words, and what to do next.

use ingot_blend::{
    bedsheet::worksheet::Completion,
    model::{Charge, Ingot, LimitRef, PigIndex, Side},
    report::{Gauge, Scale, Subject, count, limit_text, list},
    workbench::Edit,
};
use leptos::prelude::*;

use super::{paper::Paper, state::State};
use crate::{
    locale,
    widgets::{Icon, icon},
};

#[component]
pub fn Advice(state: State) -> impl IntoView {
    let is_feasible = Memo::new(move |_| state.is_feasible());
    let planned_as = Memo::new(move |_| planned_as(state));
    let words = Memo::new(move |_| {
        let (Some(paper), charge) = (state.paper.get(), state.charge.get()) else { return Default::default() };
        let (first, second) = match () {
            () if charge.is_empty() => {
                ("Click pigs in and out to build a blend.".to_owned(), how_to_start(state).to_owned())
            }
            () if is_feasible.get() => {
                (feasible(&paper, &charge), place_in_plan(state, &charge.pigs, planned_as.get()))
            }
            () => (standing(state, &paper, &charge), next_step(state, &paper)),
        };
        (locale::sentence(first), locale::sentence(second))
    });
    let add = move |_| {
        let ingot = Ingot { alloy: state.alloy.get_untracked(), charge: state.charge.get_untracked() };
        if state.app.edit(Edit::AddIngot(ingot)) {
            state.app.tell("The ingot is in the plan, pinned.");
        }
    };
    let sign = move || match () {
        () if is_feasible.get() => Icon::Check,
        () if state.overshoot.read().is_some() => Icon::Warning,
        () => Icon::Info,
    };
    view! {
        <div class="banner bedsheet-advice" class:feasible=is_feasible
            class:warning=move || state.overshoot.read().is_some()>
            {move || icon(sign())}
            <p class="grow" aria-live="polite">
                <strong>{move || words.get().0}</strong>
                <span>{move || words.get().1}</span>
            </p>
            <button
                disabled=move || state.charge.read().is_empty()
                on:click=move |_| state.set(state.alloy.get_untracked(), Charge::default())
            >
                "Clear"
            </button>
            <button class="primary" disabled=move || !is_feasible.get() || planned_as.get().is_some() on:click=add>
                "Add to the plan"
            </button>
        </div>
    }
}

fn how_to_start(state: State) -> &'static str {
    match (state.lists_materials.get(), state.shows_entries.get()) {
        (true, _) => "Type an amount beside a material to add it.",
        (_, true) => "Start with two from the middle third, or with one from the low third and one from the high.",
        (_, false) => "A pig that is red in one column needs a partner that is green there.",
    }
}

/// The number of the plan's ingot that is this very blend.
fn planned_as(state: State) -> Option<u32> {
    let sorted = |charge: &Charge| {
        let mut charge = charge.clone();
        charge.pigs.sort();
        charge.doses.sort();
        charge
    };
    let (charge, alloy, bench) = (sorted(&state.charge.read()), state.alloy.get(), state.app.bench.read());
    let mut alike = bench.ingots().iter().filter(|planned| planned.ingot.alloy == alloy);
    alike.find(|planned| sorted(&planned.ingot.charge) == charge).map(|planned| planned.number)
}

fn feasible(paper: &Paper, charge: &Charge) -> String {
    let (problem, alloy) = (paper.sheet.problem(), paper.sheet.alloy);
    let closest = Gauge::closest(problem, alloy, charge).sentence();
    format!("This blend makes an ingot of {}. Closest limit: {closest}.", problem.alloy(alloy).name)
}

fn place_in_plan(state: State, pigs: &[PigIndex], planned_as: Option<u32>) -> String {
    let placements = state.placements.read();
    let stock = state.app.inventory.read();
    let singles = pigs.iter().filter(|pig| stock.pigs.get(pig.get()).is_some_and(|pig| pig.count() == 1));
    let mut robbed: Vec<u32> = singles.filter_map(|pig| *placements.get(pig.get())?).collect();
    robbed.sort();
    robbed.dedup();
    let numbers = list(&robbed.iter().map(u32::to_string).collect::<Vec<String>>());
    match (planned_as, robbed.len()) {
        (Some(number), _) => format!("It is ingot {number} of the plan."),
        (None, 0) => "It takes no pig from another ingot.".into(),
        (None, 1) => format!("Adding it takes pigs out of ingot {numbers}. Press Plan afterwards to plan around it."),
        (None, _) => format!("Adding it takes pigs out of ingots {numbers}. Press Plan afterwards to plan around it."),
    }
}

/// What the rest must weigh, and which limits the blend breaks as it stands.
fn standing(state: State, paper: &Paper, charge: &Charge) -> String {
    let (problem, index) = (paper.sheet.problem(), paper.sheet.alloy);
    let (alloy, weight) = (problem.alloy(index), paper.sheet.compiled().melted(charge));
    let scale = Scale::limit(problem.inventory(), alloy, LimitRef::Weight(Side::Min));
    let [least, most] = [alloy.weight_min, alloy.weight_max].map(|end| (end.exact() - weight.clone()).to_f64());
    let failing = state.broken.read();
    let is_failing = |gauge: &Gauge| Side::BOTH.iter().any(|&side| failing.contains(&gauge.subject.limit(side)));
    let broken = Gauge::all(problem, index, charge).into_iter().filter(is_failing);
    let broken = broken.filter(|gauge| least <= 0.0 || gauge.subject != Subject::Weight);
    let broken = broken.map(|gauge| gauge.sentence()).collect::<Vec<String>>().join("; ");
    let rest = format!("The rest must weigh {} to {}", scale.text(least), scale.with_unit(most));
    match (least > 0.0, broken.is_empty()) {
        (true, true) => format!("{rest}. No other limit is broken so far."),
        (true, false) => format!("{rest}, and make up for {broken}."),
        (false, _) => format!("Out of limits: {broken}."),
    }
}

fn next_step(state: State, paper: &Paper) -> String {
    let completions = state.completions.read();
    let alone = completions.iter().filter(|found| **found == Some(Completion::Alone)).count();
    let paired = completions.iter().flatten().count() - alone;
    let found = match (alone, paired) {
        (0, 0) if state.pair_search.running() => "Looking for pigs that complete it…".to_owned(),
        (0, 0) if state.overshoot.read().is_some() => String::new(),
        (0, 0) if !paper.sheet.problem().is_pigs_alone() => {
            "Add pigs, pieces or materials until no limit is red.".to_owned()
        }
        (0, 0) => "No pig or pair completes it yet: add another, and look again.".to_owned(),
        (0, _) => format!("{} would complete it as half of a pair.", count(paired, "pig")),
        (_, 0) => format!("{} would complete it alone.", count(alone, "pig")),
        _ => format!("{} would complete it alone, and {paired} more as half of a pair.", count(alone, "pig")),
    };
    let Some((limit, pig)) = state.overshoot.get() else { return found };
    let limit = limit_text(paper.sheet.problem(), paper.sheet.alloy, limit);
    format!("Drop pig {}, which is worst for {limit}. {found}", paper.id(pig))
}
