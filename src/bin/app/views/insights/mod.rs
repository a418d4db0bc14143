//! The answers that a planner needs next. Each comes from planning again, in a worker.

mod inquiry;
mod limits;
mod margins;
mod prices;
mod purchase;
mod suppliers;
mod trade;
mod what_if;

use ingot_blend::{insight::Question, model::Problem};
use leptos::{ev::MouseEvent, prelude::*};

use self::inquiry::Inquiry;
use crate::{
    locale,
    route::Screen,
    state::use_app,
    widgets::{
        Choice, Empty,
        chart::{Look, Plot, Point},
    },
};

const FILLS_ORDERS: Look = Look(0, "large");
const LEAVES_SHORT: Look = Look(0, "hollow");

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Topic {
    Limits,
    Margin,
    Prices,
    Buy,
    Trade,
    Suppliers,
}

const TOPICS: [(Topic, &str); 6] = [
    (Topic::Limits, "Costly limits"),
    (Topic::Margin, "Cost of margin"),
    (Topic::Prices, "Worth of materials"),
    (Topic::Buy, "What to buy"),
    (Topic::Trade, "Trade between alloys"),
    (Topic::Suppliers, "Supplier report"),
];

impl Topic {
    pub fn applies_to(self, problem: &Problem) -> bool {
        let mut alloys = problem.alloys().iter();
        match self {
            Self::Margin => alloys.any(|alloy| !alloy.limits.is_empty()),
            Self::Prices => problem.materials().list.iter().any(|material| material.price.is_some()),
            Self::Buy => alloys.any(|alloy| alloy.ingots_min > 0),
            Self::Suppliers => !problem.inventory().pigs.is_empty(),
            Self::Limits | Self::Trade => true,
        }
    }
}

/// Belongs to the page, so that work and answers outlast a visit to another screen.
#[derive(Clone, Copy)]
pub struct Insights {
    topic: RwSignal<Topic>,
    limits: Inquiry,
    what_if: Inquiry,
    margins: Inquiry,
    prices: Inquiry,
    purchase: Inquiry,
    trade: Inquiry,
    suppliers: Inquiry,
}

impl Insights {
    pub fn new() -> Self {
        let [limits, what_if, margins, prices, purchase, trade, suppliers] = [(); 7].map(|()| Inquiry::new(use_app()));
        Self { topic: RwSignal::new(Topic::Limits), limits, what_if, margins, prices, purchase, trade, suppliers }
    }

    /// A link from another screen, which asks its question unless that is answered already.
    pub fn link(self, topic: Topic, text: &'static str) -> impl IntoView {
        let open = move |_| {
            self.topic.set(topic);
            let (inquiry, question) = match topic {
                Topic::Margin => (self.margins, Question::Margins),
                Topic::Prices => (self.prices, Question::Prices),
                Topic::Buy => (self.purchase, Question::Buy),
                Topic::Limits | Topic::Trade | Topic::Suppliers => return,
            };
            if untrack(|| inquiry.answer().is_none()) {
                inquiry.ask(question);
            }
        };
        view! { <a href=Screen::Insights.href() on:click=open>{text}</a> }
    }
}

#[component]
pub fn InsightsScreen() -> impl IntoView {
    let insights: Insights = expect_context();
    let (app, topic) = (use_app(), insights.topic);
    let applies = move |topic: Topic| app.problem.read().as_ref().is_some_and(|problem| topic.applies_to(problem));
    let shown = Memo::new(move |_| Some(topic.get()).filter(|&chosen| applies(chosen)).unwrap_or(Topic::Limits));
    let tab = move |(named, title): (Topic, &'static str)| {
        let pressed = move || (shown.get() == named).to_string();
        let button = move || view! { <button aria-pressed=pressed on:click=move |_| topic.set(named)>{title}</button> };
        move || applies(named).then(button)
    };
    let content = move |problem: Problem| match shown.get() {
        Topic::Margin => margins::margins(insights.margins, problem),
        Topic::Prices => prices::material_prices(insights.prices, problem),
        Topic::Buy => purchase::what_to_buy(insights.purchase, problem),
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

/// A plan on a chart, with a target around it that is easy to hit.
fn clickable_point(
    plot: &Plot,
    point: Point,
    fills_orders: bool,
    invitation: String,
    take: impl Fn(MouseEvent) + 'static,
) -> AnyView {
    let [x, y] = plot.at(point);
    view! {
        <g class="insights-point" on:click=take>
            <circle cx=x cy=y r="13"><title>{invitation}</title></circle>
            {plot.marks(&[point], if fills_orders { FILLS_ORDERS } else { LEAVES_SHORT })}
        </g>
    }
    .into_any()
}

fn alloy_names(problem: &Problem) -> Vec<String> {
    problem.alloys().iter().map(|alloy| alloy.name.clone()).collect()
}

/// A short table of text, headed by its first column. The other columns are figures.
fn figure_table(headings: Vec<String>, rows: Vec<Vec<String>>) -> AnyView {
    let heading = |(place, text): (usize, String)| view! { <th scope="col" class:num={place > 0}>{text}</th> };
    let row = |mut cells: Vec<String>| {
        let figures =
            cells.split_off(1).into_iter().map(|figure| view! { <td class="num">{locale::figure(figure)}</td> });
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
