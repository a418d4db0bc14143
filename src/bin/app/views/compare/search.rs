//! Lawler–Bell's picture: each better blend, and how much each rule skipped.

use ingot_blend::{
    model::Goal,
    report::{Scale, count},
    solve::{Outcome, Trace, lawler_bell::Account},
};
use leptos::prelude::*;

use super::{Showing, Shown, contest::Contest, ingot_choice};
use crate::locale;
use crate::widgets::{
    chart::{Axis, Chart, Look, Plot, Point},
    figure::heading,
};

const RULES: [&str; 3] = [
    "Rule 1: no feasible one beats the best",
    "Rule 2: feasible, and the best so far",
    "Rule 3: none can meet the limits",
];

fn accounts(outcome: &Outcome) -> &[Account] {
    if let Trace::LawlerBell(record) = &outcome.trace { &record.searches } else { &[] }
}

pub fn picture(_: Contest, showing: Showing) -> AnyView {
    let (choice, ingot) = ingot_choice(showing, |outcome| accounts(outcome).len());
    let verdict = move || {
        let outcome = showing.get()?.outcome.clone();
        let (class, text) = match outcome.proved.get(outcome.pinned + ingot.get())? {
            true => ("badge good", "proved the best of what remained"),
            false => ("badge warning", "not proved: its share of the time ran out"),
        };
        Some(view! { <span class=class>{text}</span> })
    };
    let search = move || {
        let shown = showing.get()?;
        let account = accounts(&shown.outcome).get(ingot.get())?;
        Some([better_blends(&shown, account), rules(account), blend_list(&shown, account)])
    };
    view! {
        <div class="bar">{choice} {verdict}</div>
        {search}
    }
    .into_any()
}

/// What the search minimises.
fn measure(shown: &Shown) -> (&'static str, Scale) {
    let stock = shown.problem.inventory();
    match (shown.outcome.goal, shown.outcome.assay) {
        (Goal::Cost, _) => ("cost", Scale::BARE),
        (_, Some(column)) => ("sum of assays", Scale::share(stock, column)),
        (_, None) => ("weight", Scale::weight(stock)),
    }
}

fn better_blends(shown: &Shown, account: &Account) -> AnyView {
    let (name, scale) = measure(shown);
    let points: Vec<Point> =
        account.better.iter().zip(1..).map(|(blend, turn)| [f64::from(turn), scale.number(blend.objective)]).collect();
    let plot = Plot {
        across: Axis::covering("better blends, in the order found".into(), &[0.8, points.len() as f64 + 0.2]).whole(),
        up: Axis::covering(heading(name, scale.symbol), &points.iter().map(|point| point[1]).collect::<Vec<f64>>()),
    };
    let marks = [
        plot.stairs(&points, Look(0, "line")),
        plot.marks(&points, Look(0, "hollow")),
        plot.marks(&points[points.len().saturating_sub(1)..], Look(0, "large")),
    ];
    view! { <Chart label=format!("The {name} of each better blend") plot=plot>{marks}</Chart> }.into_any()
}

fn rules(account: &Account) -> AnyView {
    let is_countable = account.blends < Account::COUNTLESS;
    // The first blends come before the count, which then meets them again under rule 1.
    let found = account.better.len() as f64;
    let settled = [(account.settled[0] + account.settled[1] - found).max(0.0), found, account.settled[2]];
    let unsettled =
        Some(account.blends - account.settled.iter().sum::<f64>()).filter(|rest| *rest > 1e-9 * account.blends);
    let line = |(name, blends): (&'static str, f64)| {
        let share = (100.0 * blends / account.blends).min(100.0);
        view! {
            <tr>
                <th scope="row">{name}</th>
                <td class="compare-share"><span style:width=format!("{share:.1}%") hidden=!is_countable></span></td>
                <td class="num">{is_countable.then(|| percentage(share))}</td>
                <td class="num">{amount(blends)}</td>
            </tr>
        }
    };
    let lines = RULES.into_iter().zip(settled).chain(unsettled.map(|rest| ("Not reached", rest)));
    view! {
        <table class="limits">
            <caption>{format!("{} can be blended in {} ways:", count(account.pigs, "pig"), amount(account.blends))}</caption>
            <tbody>{lines.map(line).collect_view()}</tbody>
        </table>
    }
    .into_any()
}

fn amount(blends: f64) -> String {
    let blends = blends.round();
    match blends {
        Account::COUNTLESS.. => "countless".into(),
        1e9.. => locale::figure(format!("{blends:.2e}").replace('e', "E+")),
        _ => locale::figure(blends.to_string()),
    }
}

/// Only all or none reads as all or none.
fn percentage(share: f64) -> String {
    locale::figure(match share {
        0.0 | 100.0 => format!("{share} %"),
        ..0.01 => "< 0.01 %".into(),
        99.99.. => "> 99.99 %".into(),
        _ => format!("{share:.2} %"),
    })
}

fn blend_list(shown: &Shown, account: &Account) -> AnyView {
    let (name, scale) = measure(shown);
    let items = account.better.iter().map(|blend| {
        view! { <li>{format!("{}: {name} {}", shown.ids(&blend.pigs), locale::figure(scale.with_unit(blend.objective)))}</li> }
    });
    view! {
        <details>
            <summary>"The pigs of each better blend"</summary>
            <ol>{items.collect_view()}</ol>
        </details>
    }
    .into_any()
}
