//! The planner's picture: its objective and its bound over time.

use ingot_blend::{
    report::{Scale, objective_name},
    solve::Milestone,
};
use leptos::prelude::*;

use super::{Showing, Shown, contest::Contest};
use crate::locale;
use crate::widgets::{
    chart::{Axis, Chart, Look, Plot, Point, legend},
    figure::heading,
};

const PLAN: Look = Look(0, "line");
const BOUND: Look = Look(1, "line dashed");

pub fn picture(_: Contest, showing: Showing) -> AnyView {
    (move || showing.get().map(|shown| draw(&shown))).into_any()
}

fn draw(shown: &Shown) -> AnyView {
    let (outcome, scale) = (&shown.outcome, Scale::objective(&shown.problem, &shown.outcome));
    let (time_unit, per_second) = if outcome.seconds < 1.0 { ("ms", 1000.0) } else { ("s", 1.0) };
    let end = Milestone { seconds: outcome.seconds, objective: outcome.objective(), bound: outcome.bound };
    let track = |figure: fn(&Milestone) -> Option<f64>| -> Vec<Point> {
        let point = |milestone: &Milestone| Some([milestone.seconds * per_second, scale.number(figure(milestone)?)]);
        outcome.milestones.iter().chain([&end]).filter_map(point).collect()
    };
    // The empty plan at the start would squeeze the rest against the top, so it is drawn only if nothing else moves.
    let (mut plans, bounds) = (track(|at| Some(at.objective).filter(|&figure| figure != 0.0)), track(|at| at.bound));
    if plans.iter().all(|point| point[1] == plans[0][1]) && !outcome.goal.minimises() {
        plans.insert(0, [0.0, 0.0]);
    }
    let figures: Vec<f64> = plans.iter().chain(&bounds).map(|point| point[1]).collect();
    let plot = Plot {
        across: Axis::covering(heading("time", time_unit), &[0.0, outcome.seconds * per_second]),
        up: Axis::covering(heading(objective_name(outcome.goal), scale.symbol), &figures),
    };
    let reached = locale::figure(scale.with_unit(outcome.objective()));
    let caption = match outcome.bound {
        Some(bound) if bound == outcome.objective() => {
            format!("The plan met the bound at {reached}, so none is better.")
        }
        Some(bound) => format!(
            "The best possible lies between {reached} and {}.",
            locale::figure(scale.bound(bound, outcome.goal))
        ),
        None => format!("The plan reached {reached}. No bound was proved in the time."),
    };
    let marks = [
        plot.stairs(&plans, PLAN),
        plot.stairs(&bounds, BOUND),
        plot.marks(&plans[plans.len().saturating_sub(1)..], Look(0, "solid")),
    ];
    view! {
        <Chart label="The plan's objective and the bound, over time" plot=plot>{marks}</Chart>
        {legend(vec![(PLAN, "Best plan so far".into()), (BOUND, "Bound: no plan can pass it".into())])}
        <p>{caption}</p>
    }
    .into_any()
}
