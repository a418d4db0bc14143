//! What more margin would cost, as points that can be taken.

use ingot_blend::{
    insight::{Answer, MarginCurve, MarginPoint, Question},
    model::Problem,
    report::objective_name,
    solve::Margin,
    workbench::{Edit, Settings},
};
use leptos::{
    ev::{MouseEvent, SubmitEvent},
    prelude::*,
};

use super::{FILLS_ORDERS, Inquiry, LEAVES_SHORT, clickable_point};
use crate::{
    locale,
    messages::capitalised,
    route::Screen,
    state::{App, use_app},
    widgets::chart::{Axis, Chart, Look, Plot, Point, legend},
};

pub fn margins(inquiry: Inquiry, problem: Problem) -> AnyView {
    let app = use_app();
    let ask = move |event: SubmitEvent| {
        event.prevent_default();
        inquiry.ask(Question::Margins);
    };
    let answer = move || match &*inquiry.answer()? {
        Answer::Margins(curve) if !curve.points.is_empty() => Some(points(app, &problem, curve)),
        _ => None,
    };
    view! {
        <div class="card stack">
            <h2>"What would more margin cost?"</h2>
            <p class="muted">
                "A margin keeps every ingot inside its limits on chemistry by a share of each window, so that a melt "
                "that comes out a little off still passes. Click a point to take that margin and its plan."
            </p>
            <form class="bar" on:submit=ask>{inquiry.controls("Plot the cost of margin")}</form>
            {inquiry.trouble()}
            {answer}
        </div>
    }
    .into_any()
}

fn points(app: App, problem: &Problem, curve: &MarginCurve) -> AnyView {
    let scale = curve.scale(problem);
    let title = scale.heading(&capitalised(objective_name(curve.goal)));
    let row = |point: &MarginPoint| {
        view! {
            <tr>
                <th scope="row" class="num">{point.margin.to_string()}</th>
                <td class="num">{point.tally.ingots}</td>
                <td>{locale::sentence(capitalised(&curve.price(problem, point)))}</td>
                <td>
                    <button class="link" aria-label=invitation(point) on:click=taker(app, point)
                        hidden=point.plan.ingots.is_empty()>"Take it"</button>
                </td>
            </tr>
        }
    };
    view! {
        <div class="insights-columns insights-even">
            {picture(app, curve, title, &|point| [point.margin.to_f64(), scale.number(point.tally.objective)])}
            <table class="insights-table">
                <thead>
                    <tr>
                        <th scope="col" class="num">"Margin (%)"</th>
                        <th scope="col" class="num">"Ingots"</th>
                        <th scope="col">"It costs"</th>
                        <th scope="col"><span class="unseen">"Choice"</span></th>
                    </tr>
                </thead>
                <tbody>{curve.points.iter().map(row).collect_view()}</tbody>
            </table>
        </div>
    }
    .into_any()
}

fn picture(app: App, curve: &MarginCurve, title: String, at: &dyn Fn(&MarginPoint) -> Point) -> AnyView {
    let shown: Vec<&MarginPoint> = curve.points.iter().filter(|point| !point.plan.ingots.is_empty()).collect();
    let line: Vec<Point> = shown.iter().map(|point| at(point)).collect();
    let margins: Vec<f64> = curve.points.iter().map(|point| at(point)[0]).chain([10.0]).collect();
    let label = format!("{title} against margin");
    let plot = Plot {
        across: Axis::covering("Margin (% of each window)".to_owned(), &margins).whole(),
        up: Axis::covering(title, &line.iter().map(|point| point[1]).collect::<Vec<_>>()),
    };
    // The table beside the chart has the same choices, for the keyboard.
    let marks = shown
        .iter()
        .map(|point| clickable_point(&plot, at(point), point.tally.short == 0, invitation(point), taker(app, point)));
    let drawing = (plot.line(&line, Look(0, "line dashed")), marks.collect_view());
    let key = [(FILLS_ORDERS, "Fills every order"), (LEAVES_SHORT, "Leaves an order short")];
    let is_mixed = shown.iter().any(|point| point.tally.short > 0);
    view! {
        <div>
            <Chart label=label plot=plot>{drawing}</Chart>
            {is_mixed.then(|| legend(key.map(|(look, name)| (look, name.to_owned())).into()))}
        </div>
    }
    .into_any()
}

fn invitation(point: &MarginPoint) -> String {
    format!("Take a margin of {} %", point.margin)
}

fn taker(app: App, point: &MarginPoint) -> impl Fn(MouseEvent) + use<> {
    let (margin, plan) = (point.margin, point.plan.clone());
    move |_| {
        let settings = Settings { margin: Margin::Percent(margin), ..app.bench.read_untracked().settings().clone() };
        if app.edit(Edit::ReplaceUnder(settings, plan.clone())) {
            app.tell(format!("The plan keeps a margin of {margin} %, and so will the next. Options can change that."));
            app.go(Screen::Plan);
        }
    }
}
