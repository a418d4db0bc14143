//! The answers that a planner needs next. Each comes from planning again, in a worker.

mod inquiry;
mod limits;
mod suppliers;
mod trade;
mod what_if;

use ingot_blend::model::Problem;
use leptos::prelude::*;

use self::inquiry::Inquiry;
use crate::{
    state::use_app,
    widgets::{Choice, Empty},
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Topic {
    Limits,
    Trade,
    Suppliers,
}

const TOPICS: [(Topic, &str); 3] =
    [(Topic::Limits, "Costly limits"), (Topic::Trade, "Trade between alloys"), (Topic::Suppliers, "Supplier report")];

/// Belongs to the page, so that work and answers outlast a visit to another screen.
#[derive(Clone, Copy)]
pub struct Insights {
    topic: RwSignal<Topic>,
    limits: Inquiry,
    what_if: Inquiry,
    trade: Inquiry,
    suppliers: Inquiry,
}

impl Insights {
    pub fn new() -> Self {
        let [limits, what_if, trade, suppliers] = [(); 4].map(|()| Inquiry::new(use_app()));
        Self { topic: RwSignal::new(Topic::Limits), limits, what_if, trade, suppliers }
    }
}

#[component]
pub fn InsightsScreen() -> impl IntoView {
    let insights: Insights = expect_context();
    let (app, topic) = (use_app(), insights.topic);
    let tab = move |(own, title): (Topic, &'static str)| {
        let pressed = move || (topic.get() == own).to_string();
        view! { <button aria-pressed=pressed on:click=move |_| topic.set(own)>{title}</button> }
    };
    let content = move |problem: Problem| match topic.get() {
        Topic::Limits => limits::costly_limits(insights, problem),
        Topic::Trade => trade::trade(insights.trade, problem),
        Topic::Suppliers => suppliers::supplier_report(insights.suppliers, problem),
    };
    let empty = || {
        view! {
            <Empty title="Nothing to look into yet">
                "This screen finds the limits that cost you most, the trade between two alloys, and what to ask of a "
                "supplier. First " <a href="#plan">"choose a stock and its alloys"</a> " that go together."
            </Empty>
        }
    };
    let loaded = Memo::new(move |_| app.problem.read().is_some());
    view! {
        <section class="screen flowing insights">
            <div class="segments insights-controls" role="group" aria-label="Question" hidden=move || !loaded.get()>
                {TOPICS.map(tab)}
            </div>
            {move || app.problem.get().map_or_else(|| empty().into_any(), content)}
        </section>
    }
}

fn choice(label: &'static str, names: Vec<String>, chosen: RwSignal<usize>) -> AnyView {
    view! { <Choice label=label names=names chosen=chosen on_choose=move |place| chosen.set(place) /> }.into_any()
}

fn alloy_names(problem: &Problem) -> Vec<String> {
    problem.alloys().iter().map(|alloy| alloy.name.clone()).collect()
}

/// A short table of text, headed by its first column. The other columns are figures.
fn figure_table(headings: Vec<String>, rows: Vec<Vec<String>>) -> AnyView {
    let heading = |(place, text): (usize, String)| view! { <th scope="col" class:num={place > 0}>{text}</th> };
    let row = |mut cells: Vec<String>| {
        let figures = cells.split_off(1).into_iter().map(|figure| view! { <td class="num">{figure}</td> });
        view! { <tr><th scope="row">{cells}</th>{figures.collect_view()}</tr> }
    };
    view! {
        <table class="insights-table">
            <thead><tr>{headings.into_iter().enumerate().map(heading).collect_view()}</tr></thead>
            <tbody>{rows.into_iter().map(row).collect_view()}</tbody>
        </table>
    }
    .into_any()
}
