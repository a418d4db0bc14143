//! The limits that cost most.

use ingot_blend::{
    insight::{Answer, Question, WhatIf},
    model::Problem,
    report::limit_text,
};
use leptos::{ev::SubmitEvent, prelude::*};

use super::{Insights, what_if::WhatIfForm};
use crate::{locale, messages::capitalised};

pub fn costly_limits(insights: Insights, problem: Problem) -> AnyView {
    let (inquiry, form) = (insights.limits, WhatIfForm::new(insights.what_if, problem.clone()));
    let ask = move |event: SubmitEvent| {
        event.prevent_default();
        inquiry.ask(Question::Limits);
    };
    let answer = move || match &*inquiry.answer()? {
        Answer::Limits(ranked) => Some(ranking(&problem, ranked, form, inquiry.running())),
        _ => None,
    };
    view! {
        <div class="insights-columns">
            <div class="card stack">
                <h2>"What holds the plan back?"</h2>
                <p class="muted">
                    "The likeliest limits are eased one at a time, by a tenth of their window or, failing that, by "
                    "half. Each time the stock is planned again. Your alloys stay as they are."
                </p>
                <form class="bar" on:submit=ask>{inquiry.controls("Find the costly limits")}</form>
                {inquiry.trouble()}
                {answer}
            </div>
            {form.view()}
        </div>
    }
    .into_any()
}

fn ranking(problem: &Problem, ranked: &[WhatIf], form: WhatIfForm, running: bool) -> AnyView {
    let row = |&WhatIf { change, gain }: &WhatIf| {
        let (alloy, limit) =
            (&problem.alloy(change.alloy).name, locale::sentence(limit_text(problem, change.alloy, change.limit)));
        let label = format!("Try another figure for {limit} of {alloy}");
        view! {
            <tr>
                <td>{alloy.clone()}</td>
                <th scope="row">{limit}</th>
                <td class="num">{locale::figure(change.figure_text(problem))}</td>
                <td class="insights-result" class:muted=!gain.is_gain()>
                    {locale::sentence(capitalised(&gain.describe(problem)))}
                </td>
                <td>
                    <button class="link" aria-label=label on:click=move |_| form.fill(change)>
                        "Try another figure"
                    </button>
                </td>
            </tr>
        }
    };
    view! {
        <h3>{if running { "So far:".to_owned() } else { locale::sentence(WhatIf::summary(ranked, problem)) }}</h3>
        <table class="insights-table">
            <thead>
                <tr>
                    <th scope="col">"Alloy"</th>
                    <th scope="col">"Limit"</th>
                    <th scope="col" class="num">"Eased to"</th>
                    <th scope="col">"Result of planning again"</th>
                    <th scope="col"><span class="unseen">"What if"</span></th>
                </tr>
            </thead>
            <tbody>{ranked.iter().map(row).collect_view()}</tbody>
        </table>
    }
    .into_any()
}
