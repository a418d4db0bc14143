//! The best mixes of two alloys, each a plan that can be taken.

use ingot_blend::{
    insight::{Answer, Mix, Question, Trade},
    model::{AlloyIndex, Problem},
    report::Scale,
    workbench::Edit,
};
use leptos::{
    ev::{MouseEvent, SubmitEvent},
    prelude::*,
};

use super::{FILLS_ORDERS, Inquiry, LEAVES_SHORT, alloy_names, choice, clickable_point};
use crate::{
    locale,
    route::Screen,
    state::{App, use_app},
    widgets::{
        Empty,
        chart::{Axis, Chart, Look, Plot, Point, legend},
    },
};

const IN_HAND: Look = Look(1, "solid");

pub fn trade(inquiry: Inquiry, problem: Problem) -> AnyView {
    if problem.alloys().len() < 2 {
        let advice = view! { "Add a second on the " <a href="#alloys">"Alloys screen"</a> "." };
        return view! { <Empty title="A trade needs two alloys">{advice}</Empty> }.into_any();
    }
    let last = match untrack(|| inquiry.answer()).as_deref() {
        Some(Answer::Trade(trade)) => trade.alloys.map(AlloyIndex::get),
        _ => [0, 1],
    };
    let (app, pair, names) = (use_app(), last.map(RwSignal::new), alloy_names(&problem));
    let others =
        (names.len() > 2).then_some(" The other alloys get their orders first, and then whatever these two leave.");
    let ask = move |event: SubmitEvent| {
        event.prevent_default();
        inquiry.ask(Question::Trade(pair.map(|alloy| AlloyIndex::new(alloy.get_untracked()))));
    };
    let answer = move || match &*inquiry.answer()? {
        Answer::Trade(trade) if !trade.mixes.is_empty() => Some(mixes(app, &problem, trade)),
        _ if inquiry.running() => None,
        _ => Some(view! { <h3>"No ingot of either alloy was found."</h3> }.into_any()),
    };
    view! {
        <div class="card stack">
            <h2>"How many of one alloy for how many of the other?"</h2>
            <p class="muted">"Each point is the best mix found. Click one to make it your plan." {others}</p>
            <form class="bar" on:submit=ask>
                {choice("Between", names.clone(), pair[0])}
                {choice("and", names, pair[1])}
                {inquiry.controls("Plot the trade")}
            </form>
            {inquiry.trouble()}
            {answer}
        </div>
    }
    .into_any()
}

fn mixes(app: App, problem: &Problem, trade: &Trade) -> AnyView {
    let names = trade.alloys.map(|alloy| problem.alloy(alloy).name.clone());
    let row = |mix: &Mix| {
        view! {
            <tr>
                {mix.ingots.map(|ingots| view! { <td class="num">{ingots}</td> })}
                <td class="num">{locale::figure(Scale::BARE.text(mix.value(problem)))}</td>
                <td>{if mix.fills_orders(problem) { "Filled" } else { "Short" }}</td>
                <td>
                    <button class="link" aria-label=invitation(&names, mix) on:click=taker(app, mix)>
                        "Take this mix"
                    </button>
                </td>
            </tr>
        }
    };
    view! {
        <div class="insights-columns">
            {picture(app, problem, trade, &names)}
            <table class="insights-table">
                <thead>
                    <tr>
                        {names.clone().map(|name| view! { <th scope="col" class="num">{name}</th> })}
                        <th scope="col" class="num">"Value"</th>
                        <th scope="col">"Orders"</th>
                        <th scope="col"><span class="unseen">"Choice"</span></th>
                    </tr>
                </thead>
                <tbody>{trade.mixes.iter().map(row).collect_view()}</tbody>
            </table>
        </div>
    }
    .into_any()
}

fn picture(app: App, problem: &Problem, trade: &Trade, names: &[String; 2]) -> AnyView {
    let point = |mix: &Mix| mix.ingots.map(f64::from);
    let points: Vec<Point> = trade.mixes.iter().map(point).collect();
    let plan = app.bench.read().sound_plan();
    let in_hand = (!plan.ingots.is_empty()).then(|| trade.alloys.map(|alloy| f64::from(plan.count(alloy))));
    let [across, up] = [0, 1].map(|axis| {
        let figures: Vec<f64> = points.iter().chain(&in_hand).map(|point| point[axis]).chain([0.0, 1.0]).collect();
        Axis::covering(format!("Ingots of {}", names[axis]), &figures).whole()
    });
    let plot = Plot { across, up };
    // The table beside the chart has the same choices, for the keyboard.
    let marks = trade.mixes.iter().map(|mix| {
        clickable_point(&plot, point(mix), mix.fills_orders(problem), invitation(names, mix), taker(app, mix))
    });
    let drawing =
        (plot.line(&points, Look(0, "line dashed")), marks.collect_view(), plot.marks(in_hand.as_slice(), IN_HAND));
    let key =
        [(FILLS_ORDERS, "Fills every order"), (LEAVES_SHORT, "Leaves an order short"), (IN_HAND, "Your plan now")];
    view! {
        <div>
            <Chart label=format!("The best mixes of {} and {}", names[0], names[1]) plot=plot>{drawing}</Chart>
            {legend(key.map(|(look, name)| (look, name.to_owned())).into())}
        </div>
    }
    .into_any()
}

fn invitation(names: &[String; 2], mix: &Mix) -> String {
    format!("Take this mix: {} of {} and {} of {}", mix.ingots[0], names[0], mix.ingots[1], names[1])
}

fn taker(app: App, mix: &Mix) -> impl Fn(MouseEvent) + use<> {
    let plan = mix.plan.clone();
    move |_| {
        if app.edit(Edit::Replace(plan.clone())) {
            app.go(Screen::Plan);
        }
    }
}
