//! What each material is worth to the plan.

use ingot_blend::{
    insight::{Answer, Demand, Question, Valuation},
    model::Problem,
};
use leptos::{ev::SubmitEvent, prelude::*};

use super::Inquiry;
use crate::locale;

pub fn material_prices(inquiry: Inquiry, problem: Problem) -> AnyView {
    let ask = move |event: SubmitEvent| {
        event.prevent_default();
        inquiry.ask(Question::Prices);
    };
    let answer = move || match &*inquiry.answer()? {
        Answer::Prices(valuations) => Some(table(&problem, valuations)),
        _ => None,
    };
    view! {
        <div class="card stack">
            <h2>"What is each material worth to us?"</h2>
            <p class="muted">
                "The most to pay for more of a material that runs out, and the price at which an unused one would come "
                "in. These are estimates for a small change, worked out as if pigs could be cut."
            </p>
            <form class="bar" on:submit=ask>{inquiry.controls("Value the materials")}</form>
            {inquiry.trouble()}
            {answer}
        </div>
    }
    .into_any()
}

fn table(problem: &Problem, valuations: &[Valuation]) -> AnyView {
    let [material, figures @ ..] = Valuation::headings(problem);
    let row = |valuation: &Valuation| {
        let ([name, figures @ ..], is_met) = (valuation.cells(problem), valuation.demand == Demand::Met);
        view! {
            <tr>
                <th scope="row">{name}</th>
                {figures.map(|figure| view! { <td class="num">{locale::figure(figure)}</td> })}
                <td class="insights-result" class:muted=is_met>{locale::sentence(valuation.advice(problem))}</td>
            </tr>
        }
    };
    view! {
        <table class="insights-table">
            <thead>
                <tr>
                    <th scope="col">{material}</th>
                    {figures.map(|heading| view! { <th scope="col" class="num">{heading}</th> })}
                    <th scope="col">"What it is worth"</th>
                </tr>
            </thead>
            <tbody>{valuations.iter().map(row).collect_view()}</tbody>
        </table>
    }
    .into_any()
}
