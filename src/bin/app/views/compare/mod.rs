//! The Compare screen: the four methods on the same stock, each with a picture of how it worked.

mod aim;
mod contest;
mod kept;
mod progress;
mod results;
mod search;
mod walk;
mod worksheets;

use std::sync::Arc;

use ingot_blend::{
    model::{PigIndex, Problem},
    solve::{Method, Outcome},
};
use leptos::prelude::*;

pub use self::contest::Entries;
use self::{contest::Contest, results::Results};
use crate::{
    state::{is_other, use_app},
    widgets::{Choice, Empty, Icon, icon},
};

#[component]
pub fn CompareScreen() -> impl IntoView {
    let app = use_app();
    let empty = || {
        view! {
            <Empty title="Nothing to compare yet">
                "The methods need a stock and alloys that go together. "
                <a href="#plan">"Choose your files, or try the sample."</a>
            </Empty>
        }
    };
    view! {
        <section class="screen flowing">
            <Show when=move || app.problem.read().is_some() fallback=empty>
                <Comparison />
            </Show>
        </section>
    }
}

#[component]
fn Comparison() -> impl IntoView {
    let contest = Contest::new(use_app());
    let question = Memo::new(move |_| contest.job(Method::Vector).map(|(_, request)| request));
    Effect::new(move |_| {
        question.track();
        contest.app.problem.track();
        contest.run_missing();
    });
    let obstacle =
        move || question.get().err().map(|text| view! { <p class="banner warning">{icon(Icon::Warning)} {text}</p> });
    view! {
        <kept::KeptPlans />
        <div class="bar compare-title">
            <h2>"Four methods on the same stock"</h2>
            <span class="muted grow">
                "Each has your options and your pinned ingots."
                {move || (!contest.app.materials.read().is_empty()).then_some(" Only Best plan adds materials.")}
            </span>
            <button on:click=move |_| if contest.is_running() { contest.cancel() } else { contest.run_all() }>
                {move || if contest.is_running() { "Cancel" } else { "Compare again" }}
            </button>
        </div>
        {obstacle}
        <Results contest=contest />
        <div class="compare-pictures">{Method::ALL.map(|method| picture(contest, method))}</div>
    }
}

/// A result with an ingot of its own, and the problem that it answers.
struct Shown {
    problem: Problem,
    outcome: Arc<Outcome>,
}

impl Shown {
    fn ids(&self, pigs: &[PigIndex]) -> String {
        pigs.iter().map(|&pig| self.problem.inventory().pig(pig).id.as_str()).collect::<Vec<&str>>().join(" ")
    }
}

/// None only for the moment before a picture is taken down.
type Showing = Memo<Option<Arc<Shown>>>;

fn picture(contest: Contest, method: Method) -> AnyView {
    let shown = move |last: Option<&Option<Arc<Shown>>>| {
        let entry = contest.entry(method)?;
        let outcome = entry.outcome.ok().filter(|outcome| outcome.plan.ingots.len() > outcome.pinned)?;
        let same = last.cloned().flatten().filter(|last| Arc::ptr_eq(&last.outcome, &outcome));
        same.or_else(|| Some(Arc::new(Shown { problem: entry.problem, outcome })))
    };
    let showing: Showing =
        Memo::new_with_compare(shown, |old, new| is_other(old.and_then(Option::as_ref), new.and_then(Option::as_ref)));
    let (subtitle, draw): (&str, fn(Contest, Showing) -> AnyView) = match method {
        Method::Best => ("the plan and its bound close in", progress::picture),
        Method::LawlerBell => ("each better blend, and what the rules skipped", search::picture),
        Method::Vector => ("the walk into the box", walk::picture),
        Method::QuickDirty => ("each ingot’s worksheet", worksheets::picture),
    };
    let nothing = move || {
        let text = if contest.entry(method).is_some() { "It made no ingot." } else { "No result yet." };
        view! { <p class="muted">{text}</p> }
    };
    view! {
        <section class="card stack" aria-label=method.title()>
            <h3>{method.title()} <span class="muted">": " {subtitle}</span></h3>
            <Show when=move || showing.read().is_some() fallback=nothing>{draw(contest, showing)}</Show>
        </section>
    }
    .into_any()
}

/// A select of the ingots whose working a method kept, and the chosen one's place among them.
fn ingot_choice(showing: Showing, kept: fn(&Outcome) -> usize) -> (AnyView, Memo<usize>) {
    let names = Memo::new(move |_| {
        let Some(shown) = showing.get() else { return Vec::new() };
        let ingots = shown.outcome.plan.ingots.iter().zip(1..).skip(shown.outcome.pinned).take(kept(&shown.outcome));
        ingots.map(|(ingot, number): (_, u32)| format!("{number}: {}", shown.problem.alloy(ingot.alloy).name)).collect()
    });
    let wish = RwSignal::new(0);
    let chosen = Memo::new(move |_| wish.get().min(names.read().len().saturating_sub(1)));
    (
        view! { <Choice label="Ingot" names=names chosen=chosen on_choose=move |place| wish.set(place) /> }.into_any(),
        chosen,
    )
}
