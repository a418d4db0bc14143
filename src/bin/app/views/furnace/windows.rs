//! A sample against its alloy's windows.

use ingot_blend::{
    model::{AlloyIndex, Charge, Problem, Side},
    report::{Gauge, Subject},
};
use leptos::prelude::*;

use crate::{
    locale,
    messages::capitalised,
    widgets::{figure::heading, gauge_window},
};

/// Each element as it was measured, in its window, and as it should be after the trim.
pub fn windows(problem: &Problem, alloy: AlloyIndex, bath: &Charge, after: Option<&Charge>) -> impl IntoView + use<> {
    let mut gauges = Gauge::all(problem, alloy, bath);
    gauges.rotate_left(1);
    let row = |gauge: Gauge| {
        let expected = after.map(|after| Gauge::new(problem, alloy, gauge.subject, after).figure);
        let word = match (gauge.broken, gauge.in_margin, gauge.side) {
            (false, ..) => "",
            (_, true, _) => "near",
            (_, _, Side::Min) => "low",
            (_, _, Side::Max) => "high",
        };
        view! {
            <tr class:broken=gauge.broken class:weight={gauge.subject == Subject::Weight}>
                <th scope="row">{heading(&capitalised(&gauge.name), gauge.unit)}</th>
                <td class="num figure">{locale::figure(&gauge.figure)} " " <small>{word}</small></td>
                <td class="window">
                    <small class="muted">{gauge.min.as_ref().map(locale::figure)}</small>
                    {gauge_window(&gauge)}
                    <small class="muted">{gauge.max.as_ref().map(locale::figure)}</small>
                </td>
                {expected.map(|figure| view! { <td class="num computed">{locale::figure(figure)}</td> })}
            </tr>
        }
    };
    view! {
        <table class="limits windows">
            <thead>
                <tr>
                    <td></td>
                    <th class="num">"Measured"</th>
                    <th class="window">"Window"</th>
                    {after.map(|_| view! { <th class="num">"Expect"</th> })}
                </tr>
            </thead>
            <tbody>{gauges.into_iter().map(row).collect_view()}</tbody>
        </table>
    }
}
