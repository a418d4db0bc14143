//! The answer first, in a sentence; then whatever stands between this plan and the floor.

use ingot_blend::{
    model::{Plan, Problem},
    report::{self, count},
    solve::Status,
    workbench::WorkingPlan,
};
use leptos::prelude::*;

use super::Desk;
use crate::{
    locale,
    views::insights::{Insights, Topic},
    widgets::{Icon, icon},
};

#[derive(Clone, Default, PartialEq)]
struct Answer {
    headline: String,
    verdict: String,
    short_orders: String,
}

#[component]
pub(super) fn Summary(desk: Desk) -> impl IntoView {
    let app = desk.app;
    let answer = Memo::new(move |_| match &*app.problem.read() {
        _ if desk.running.get() && app.planning.live.read().is_none() => {
            Answer { headline: "Planning…".into(), ..Answer::default() }
        }
        Some(problem) => answer(desk, problem, &desk.plan.read()),
        None => Answer { headline: "The plan cannot be checked.".into(), ..Answer::default() },
    });
    let warning = move |text: fn(Desk) -> Option<String>| move || text(desk).filter(|_| !desk.running.get());
    let insights: Insights = expect_context();
    let short_orders = move || {
        let text = Some(answer.read().short_orders.clone()).filter(|text| !text.is_empty() && !desk.running.get())?;
        let link = insights.link(Topic::Buy, "What to buy?");
        Some(view! { <p class="banner warning">{icon(Icon::Warning)} <span>{text} " " {link}</span></p> })
    };
    view! {
        <div class="answer">
            <p role="status" tabindex="-1" aria-busy=move || desk.running.get().then_some("true")>
                <strong>{move || answer.read().headline.clone()}</strong>
                " "
                <span>{move || answer.read().verdict.clone()}</span>
            </p>
            {move || questions(desk, insights)}
            <span class="muted">{move || provenance(desk)}</span>
        </div>
        {banner("banner error", Signal::derive(warning(broken)))}
        {banner("banner warning", Signal::derive(warning(stale)))}
        {short_orders}
    }
}

fn banner(class: &'static str, text: Signal<Option<String>>) -> impl IntoView {
    move || text.get().map(|text| view! { <p class=class>{icon(Icon::Warning)} <span>{text}</span></p> })
}

/// A broken ingot is never counted.
fn answer(desk: Desk, problem: &Problem, plan: &WorkingPlan) -> Answer {
    if let Some(solved) = &plan.solved {
        let mut sentences = report::verdict(problem, &solved.request, &solved.outcome);
        let of_orders = solved.outcome.shortfalls.len() + usize::from(solved.outcome.status == Status::Short);
        let short_orders: Vec<String> = sentences.drain(1..sentences.len().min(1 + of_orders)).collect();
        return Answer {
            headline: report::headline(problem, &solved.outcome.plan),
            verdict: locale::sentence(sentences.join(" ")),
            short_orders: short_orders.join(" "),
        };
    }
    let bench = desk.app.bench.read();
    let (sound, shortfalls): (Plan, _) = (bench.sound_plan(), bench.shortfalls());
    let short = shortfalls.iter().map(|order| {
        let (name, lacking) = (&problem.alloy(order.alloy).name, (order.ordered - order.made) as usize);
        format!("The order for {name} is {} short.", count(lacking, "ingot"))
    });
    let verdict = match () {
        () if plan.ingots.is_empty() => "Press Plan to make a new plan from what is in stock.",
        () if sound.ingots.len() == plan.ingots.len() => "Each is inside its limits.",
        () => "",
    };
    Answer {
        headline: report::headline(problem, &sound),
        verdict: verdict.into(),
        short_orders: short.collect::<Vec<_>>().join(" "),
    }
}

/// What a planner asks next of a finished plan.
fn questions(desk: Desk, insights: Insights) -> Option<impl IntoView> {
    let problem = desk.app.problem.get().filter(|_| !desk.running.get() && !desk.plan.read().ingots.is_empty())?;
    let is_priced = desk.app.bench.read().settings().goal.needs_costs() && Topic::Prices.applies_to(&problem);
    let margin = Topic::Margin.applies_to(&problem).then(|| insights.link(Topic::Margin, "Cost of margin"));
    let prices = is_priced.then(|| insights.link(Topic::Prices, "Worth of materials"));
    Some(view! { <span class="questions">{margin} {prices}</span> })
}

/// Which method made the plan, and how long it took.
fn provenance(desk: Desk) -> Option<String> {
    if desk.running.get() {
        return Some(format!("Searching, {:.0} s", desk.app.planning.seconds.get().floor()));
    }
    let solved = desk.plan.read().solved.clone()?;
    let outcome = &solved.outcome;
    Some(format!("{}, {}", outcome.method.title(), locale::figure(format!("{:.2} s", outcome.seconds.max(0.01)))))
}

fn broken(desk: Desk) -> Option<String> {
    let bench = desk.app.bench.read();
    if let Some(fault) = bench.problem().err().and_then(<[_]>::first) {
        return Some(format!("The stock and the alloys do not go together: {fault}"));
    }
    let mut broken = bench.ingots().iter().filter(|planned| !planned.is_sound());
    let first = broken.next()?;
    let (number, cause) = (first.number, bench.describe_fault(first)?);
    let which = match broken.count() {
        0 => format!("Ingot {number} is broken"),
        more => format!("{} ingots are broken. The first is ingot {number}", more + 1),
    };
    Some(format!("{which}: {cause}. A broken ingot is not counted, printed, exported or melted."))
}

fn stale(desk: Desk) -> Option<String> {
    let text =
        "This plan is out of date: the stock or the alloys have changed. Press Plan: it keeps every ingot that it can.";
    desk.plan.read().stale.then(|| text.into())
}
