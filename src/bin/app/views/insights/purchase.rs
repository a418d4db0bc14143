//! What to buy when an order is short.

use ingot_blend::{
    insight::{Answer, Purchase, Question},
    model::Problem,
};
use leptos::{ev::SubmitEvent, prelude::*};

use super::Inquiry;
use crate::locale;

pub fn what_to_buy(inquiry: Inquiry, problem: Problem) -> AnyView {
    let ask = move |event: SubmitEvent| {
        event.prevent_default();
        inquiry.ask(Question::Buy);
    };
    let answer = move || match &*inquiry.answer()? {
        Answer::Buy(shopping) => Some(view! {
            <h3>{shopping.summary(&problem)}</h3>
            {shopping.purchase.as_ref().map(|purchase| list(&problem, purchase))}
        }),
        _ => None,
    };
    view! {
        <div class="card stack insights-page">
            <h2>"What should we buy to fill the orders?"</h2>
            <p class="muted">
                "The least weight found, from pigs like your sources’ usual ones, more of a material that runs out, or "
                "metal made to the alloy. Your stock stays as it is."
            </p>
            <form class="bar" on:submit=ask>{inquiry.controls("Find what to buy")}</form>
            {inquiry.trouble()}
            {answer}
        </div>
    }
    .into_any()
}

fn list(problem: &Problem, purchase: &Purchase) -> AnyView {
    let line = |[order, chemistry]: [String; 2]| {
        view! {
            <p class="insights-request">
                <strong>{locale::sentence(order)}</strong>
                {(!chemistry.is_empty()).then(|| view! { <br /> {locale::sentence(chemistry)} })}
            </p>
        }
    };
    view! {
        {purchase.lines(problem).into_iter().map(line).collect_view()}
        <p>{purchase.check()}</p>
    }
    .into_any()
}
