//! A figure as a marker in its window.

use ingot_blend::report::{Gauge, Subject};
use leptos::prelude::*;

use super::figure::{aligned, heading, places};
use crate::locale;

/// A broken limit puts a cross outside the window, so that colour is not the only sign.
pub fn gauge_window(gauge: &Gauge) -> impl IntoView + use<> {
    let at = match gauge.position {
        _ if !gauge.broken => gauge.position.clamp(0.0, 1.0),
        low if low < 0.5 => -0.12,
        _ => 1.12,
    };
    view! {
        <span
            class="gauge"
            class:broken=gauge.broken
            class:no-min=gauge.min.is_none()
            class:no-max=gauge.max.is_none()
            role="img"
            aria-label=locale::sentence(gauge.sentence())
            style=("--at", format!("{:.1}%", at * 100.0))
        ></span>
    }
}

/// The floor knows `source:Returns` as a share of returns.
fn title(gauge: &Gauge) -> String {
    match (gauge.subject, gauge.name.split_once(':')) {
        (Subject::ChargeShare(_), Some((_, text))) => format!("Share of {}", text.trim()),
        _ => gauge.name.clone(),
    }
}

/// One ingot against every limit of its alloy, as a table.
pub fn limit_rows(gauges: Vec<Gauge>) -> impl IntoView {
    let most_places = gauges.iter().map(|gauge| places(&gauge.figure)).max().unwrap_or(0);
    let row = |gauge: Gauge| {
        let window = gauge_window(&gauge);
        view! {
            <tr class:broken=gauge.broken>
                <th scope="row">{heading(&title(&gauge), gauge.unit)}</th>
                <td class="num figure">{aligned(gauge.figure, most_places)}</td>
                <td class="num muted">{gauge.min.map(locale::figure)}</td>
                <td>{window}</td>
                <td class="muted">{gauge.max.map(locale::figure)}</td>
            </tr>
        }
    };
    view! {
        <table class="limits">
            <thead>
                <tr>
                    <th>"Limit"</th>
                    <th class="num">"Ingot"</th>
                    <th class="num">"Min"</th>
                    <th><span class="unseen">"Window"</span></th>
                    <th>"Max"</th>
                </tr>
            </thead>
            <tbody>{gauges.into_iter().map(row).collect_view()}</tbody>
        </table>
    }
}
