//! The pigs that the plan leaves, and why.

use std::sync::Arc;

use ingot_blend::{
    insight::{Explanation, Reason},
    model::{Exact, PigIndex},
    protocol::{Job, Reply},
    report::{Scale, count, piece_noun},
    workbench::Place,
};
use leptos::prelude::*;

use super::{Desk, gestures::chip, hand::Target, table::PlanTable};
use crate::{
    locale,
    messages::capitalised,
    route::Screen,
    views::amounts,
    widgets::{
        Icon, Term,
        figure::{aligned, heading, places},
        icon,
    },
    workers::{self, Task},
};

/// None while the worker is at it.
type Reasons = Memo<Option<Arc<Result<Explanation, String>>>>;

/// Enough pigs to tell how many places a column of weights has.
const PIGS_SAMPLED: usize = 50;

#[component]
pub(super) fn IdlePigs(desk: Desk) -> impl IntoView {
    let (app, hand) = (desk.app, desk.hand);
    let idle = Memo::new(move |_| app.bench.read().idle());
    let pieces = Memo::new(move |_| app.bench.read().idle_pieces());
    let pieces_of = move |pig: PigIndex| pieces.read().get(pig.get()).copied().unwrap_or(0);
    let reasons = explain(desk, idle);
    let found = Memo::new(move |_| {
        let (stock, search) = (app.inventory.read(), desk.search.read());
        let found = |pig: &PigIndex| search.is_empty() || stock.pig(*pig).id.to_lowercase().contains(&*search);
        idle.read().iter().copied().filter(found).collect::<Vec<_>>()
    });
    let count = Signal::derive(move || found.read().len());
    let most_places = Memo::new(move |_| {
        idle.read().iter().take(PIGS_SAMPLED).map(|&pig| places(&weight(desk, pig, pieces_of(pig)))).max().unwrap_or(0)
    });
    let row = move |place: usize| {
        found.read().get(place).map(|&pig| row(desk, pig, pieces_of(pig), most_places.get(), reasons)).into_any()
    };
    let any = Memo::new(move |_| count.get() > 0);
    view! {
        <div
            class="plan-list idle"
            class:target=move || hand.is_over(Target::Idle)
            data-target=Target::Idle.name()
            hidden=move || app.inventory.read().pigs.is_empty()
        >
            {move || conflicts(desk, reasons)}
            <div class="bar">
                <h2><Term word="Idle" /> ": " {move || total(desk, &pieces.read())}</h2>
                <span class="grow bar">{move || tally(reasons, idle)}</span>
                <a href=Screen::Insights.href() hidden=move || idle.read().is_empty()>"What would use them?"</a>
            </div>
            <Show when=move || any.get()>
                <PlanTable label="Idle pigs" class="idle-pigs exact" wraps=desk.narrow count row>
                    <tr>
                        <th>"Pig"</th>
                        <th class="num">{move || heading("Weight", Scale::weight(&app.inventory.read()).symbol)}</th>
                        <th>"Why"</th>
                    </tr>
                </PlanTable>
            </Show>
        </div>
    }
}

/// Asks a worker for the reasons, again after every change.
fn explain(desk: Desk, idle: Memo<Vec<PigIndex>>) -> Reasons {
    let (answer, task) = (RwSignal::new(None), Task::new());
    Effect::new(move || {
        let (plan, bench) = (desk.plan.get(), desk.app.bench.get_untracked());
        task.stop();
        let Some(problem) = desk.app.problem.get().filter(|_| !idle.read_untracked().is_empty()) else { return };
        let request = plan.solved.as_ref().map_or_else(|| bench.request(), |solved| solved.request.clone());
        let job = Job::Explain { tables: (&problem).into(), request, plan: bench.sound_plan() };
        task.spawn(async move {
            let reasons = match workers::run(job).await {
                Ok(Reply::Explanation(explanation)) => Ok(explanation),
                other => Err(other.err().unwrap_or(workers::WRONG_REPLY.into())),
            };
            answer.set(Some((plan, Arc::new(reasons))));
        });
    });
    // Reasons name pigs and alloys by their places, so they must never be read against a later plan.
    let current = move |_: Option<&_>| {
        answer.get().filter(|(plan, _)| Arc::ptr_eq(plan, &desk.plan.read())).map(|(_, reasons)| reasons)
    };
    Memo::new_with_compare(current, |_, _| true)
}

fn reason(explanation: &Explanation, pig: PigIndex) -> Option<&Reason> {
    explanation.idle.binary_search_by_key(&pig, |idle| idle.pig).ok().map(|place| &explanation.idle[place].reason)
}

fn weight(desk: Desk, pig: PigIndex, pieces: u32) -> String {
    let stock = desk.app.inventory.read();
    Scale::weight(&stock).total(&(stock.pig(pig).weight.exact() * u64::from(pieces).into()))
}

/// `pieces` has the idle ones of each pig or lot.
fn total(desk: Desk, pieces: &[u32]) -> String {
    let (stock, idle) = (desk.app.inventory.read(), pieces.iter().map(|&pieces| pieces as usize).sum());
    if idle == 0 {
        return "none".into();
    }
    let idle_rows = stock.pigs.iter().zip(pieces).filter(|(_, pieces)| **pieces > 0);
    let weight: Exact = idle_rows.map(|(pig, &pieces)| pig.weight.exact() * u64::from(pieces).into()).sum();
    let weight = locale::figure(Scale::weight(&stock).with_unit(weight.to_f64()));
    format!("{}, weighing {weight}", count(idle, piece_noun(&stock)))
}

/// How many pigs each kind of reason keeps idle.
fn tally(reasons: Reasons, idle: Memo<Vec<PigIndex>>) -> Option<impl IntoView> {
    let (reasons, mut kinds) = (reasons.read(), Vec::<(&str, usize)>::new());
    let explanation = reasons.as_deref()?.as_ref().ok()?;
    for title in idle.read().iter().filter_map(|&pig| reason(explanation, pig)).map(Reason::title) {
        match kinds.iter_mut().find(|(known, _)| *known == title) {
            Some((_, pigs)) => *pigs += 1,
            None => kinds.push((title, 1)),
        }
    }
    let badge = |(title, pigs)| view! { <span class="badge">{format!("{}: {pigs}", capitalised(title))}</span> };
    Some(kinds.into_iter().map(badge).collect_view())
}

/// The limits that rule an alloy out altogether.
fn conflicts(desk: Desk, reasons: Reasons) -> Option<impl IntoView> {
    let (problem, reasons) = (desk.app.problem.read_untracked(), reasons.read());
    let (problem, explanation) = (problem.as_ref()?, reasons.as_deref()?.as_ref().ok()?);
    let lines: Vec<String> = explanation
        .conflicts
        .iter()
        .map(|conflict| capitalised(&locale::sentence(conflict.describe(problem))))
        .collect();
    (!lines.is_empty()).then(
        || view! { <p class="banner conflicts" tabindex="0">{icon(Icon::Info)} <span>{lines.join("\n")}</span></p> },
    )
}

fn row(desk: Desk, pig: PigIndex, pieces: u32, most_places: usize, reasons: Reasons) -> impl IntoView {
    let why = match (reasons.read().as_deref(), &*desk.app.problem.read()) {
        (_, None) => String::new(),
        (None, _) => "Working it out…".into(),
        (Some(Err(failure)), _) => failure.clone(),
        (Some(Ok(all)), Some(problem)) => reason(all, pig).map(|reason| reason.describe(problem)).unwrap_or_default(),
    };
    let (why, stock) = (capitalised(&locale::sentence(why)), desk.app.inventory.read());
    view! {
        <tr>
            <td>{chip(desk, Place { pig, ingot: None }, &stock.pig(pig).id, amounts::pieces(stock.pig(pig), pieces))}</td>
            <td class="num">{aligned(weight(desk, pig, pieces), most_places)}</td>
            <td title=why.clone()>{why.clone()}</td>
        </tr>
    }
}
