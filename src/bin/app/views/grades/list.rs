//! The grades to tick, with those that the stock comes near first.

use ingot_blend::grades::{Fit, Grade, GradeLimit};
use leptos::prelude::*;

use super::Form;
use crate::locale;

/// A mixed stock's average may be near no grade, and its nearest still come first.
const FEWEST_NEAR: usize = 3;
const MOST_NEAR: usize = 6;

#[component]
pub(super) fn GradeList(form: Form) -> impl IntoView {
    let (grades, has_pigs) = (form.grades.get_value(), !form.app.inventory.read_untracked().pigs.is_empty());
    let mut near: Vec<usize> = (0..grades.len()).filter(|&place| has_pigs && !grades[place].1.is_other_metal).collect();
    let suits_none = has_pigs && near.is_empty();
    near.sort_by(|&a, &b| grades[a].1.distance.total_cmp(&grades[b].1.distance));
    near.truncate(grades.iter().filter(|(_, fit)| fit.is_near()).count().clamp(FEWEST_NEAR, MOST_NEAR));
    let others: Vec<usize> = (0..grades.len()).filter(|place| !near.contains(place)).collect();
    let families = others.chunk_by(|&a, &b| grades[a].0.family == grades[b].0.family);
    let groups = [("Nearest to your stock", near.as_slice())].into_iter().filter(|(_, near)| !near.is_empty());
    let groups = groups.chain(families.map(|places| (grades[places[0]].0.family, places)));
    let group = |(title, places): (&'static str, &[usize])| {
        let rows = places.iter().map(|&place| row(form, place, &grades[place].0, has_pigs.then_some(&grades[place].1)));
        view! {
            <tbody>
                <tr class="stock-group"><th scope="rowgroup" colspan="4"><strong>{title}</strong></th></tr>
                {rows.collect_view()}
            </tbody>
        }
    };
    let warning = "Your stock seems to be of another metal than these grades. Type or import your own alloys instead.";
    view! {
        {suits_none.then(|| view! { <p class="banner warning">{warning}</p> })}
        <div class="scroller grades-list" role="region" aria-label="Grades" tabindex="0">
            <table class="rows">
                <thead>
                    <tr>
                        <th scope="col">"Grade"</th>
                        <th scope="col">"Standard"</th>
                        <th scope="col">"Limits (%)"</th>
                        <th scope="col">{if has_pigs { "Your stock’s average" } else { "Your stock" }}</th>
                    </tr>
                </thead>
                {groups.map(group).collect_view()}
            </table>
        </div>
    }
}

fn row(form: Form, place: usize, grade: &Grade, fit: Option<&Fit>) -> impl IntoView + use<> {
    let is_listed = form.app.bench.read_untracked().alloy_named(grade.name).is_some();
    let tick = move |event| {
        form.ticked.update(|ticked| {
            ticked.retain(|&other| other != place);
            ticked.extend(event_target_checked(&event).then_some(place));
        });
    };
    let limits: Vec<String> = grade.limits.iter().map(GradeLimit::text).map(locale::figure).collect();
    view! {
        <tr class:selected=move || form.ticked.read().contains(&place)>
            <th scope="row">
                <label class="field">
                    <input type="checkbox" aria-label=grade.name checked=is_listed disabled=is_listed on:change=tick />
                    <strong>{grade.name}</strong>
                    <span class="muted">{grade.other_name}</span>
                </label>
            </th>
            <td title=format!("Limits as at {}", grade.sources.join(" and "))>{grade.standard}</td>
            <td class="grades-limits">{limits.join(" · ")}</td>
            <td class="grades-fit">{fit.map(describe)}</td>
        </tr>
    }
}

fn describe(fit: &Fit) -> AnyView {
    let part =
        |words: &str, elements: &[&str]| (!elements.is_empty()).then(|| format!("{words} {}", elements.join(", ")));
    let parts: Vec<String> = part("high in", &fit.over).into_iter().chain(part("short of", &fit.short)).collect();
    match (parts.is_empty(), fit.unlisted.is_empty()) {
        _ if fit.is_other_metal => view! { <span class="muted">"another metal"</span> }.into_any(),
        (true, true) => view! { <span class="good">"within its limits"</span> }.into_any(),
        (true, false) => view! { <span class="good">"within, as far as it is analysed"</span> }.into_any(),
        (false, _) => view! { <span class="muted">{parts.join("; ")}</span> }.into_any(),
    }
}
