//! Planning with one limit changed.

use ingot_blend::{
    insight::{Answer, Change, Question, SMALL_STEP, WhatIf},
    model::{AlloyIndex, LimitRef, Problem},
    report::{Scale, limit_text},
};
use leptos::{ev::SubmitEvent, html, prelude::*};

use super::{Inquiry, alloy_names, choice, figure_table};
use crate::locale;

#[derive(Clone, Copy)]
pub struct WhatIfForm {
    inquiry: Inquiry,
    problem: StoredValue<Problem>,
    alloy: RwSignal<usize>,
    /// A place among the limits that the alloy sets.
    limit: RwSignal<usize>,
    figure: NodeRef<html::Input>,
}

impl WhatIfForm {
    pub fn new(inquiry: Inquiry, problem: Problem) -> Self {
        let (alloy, limit) = (RwSignal::new(0), RwSignal::new(0));
        Self { inquiry, problem: StoredValue::new(problem), alloy, limit, figure: NodeRef::new() }
    }

    pub fn fill(self, change: Change) {
        self.alloy.set(change.alloy.get());
        self.limit.set(untrack(|| self.limits()).iter().position(|&limit| limit == change.limit).unwrap_or(0));
        self.figure.get_untracked().map(|input| input.focus());
    }

    pub fn view(self) -> AnyView {
        let limits = move || {
            let (problem, alloy) = (self.problem.read_value(), AlloyIndex::new(self.alloy.get()));
            choice(
                "Limit",
                self.limits().into_iter().map(|limit| locale::sentence(limit_text(&problem, alloy, limit))).collect(),
                self.limit,
            )
        };
        let suggested = move || {
            let (problem, (alloy, limit)) = (self.problem.read_value(), self.chosen());
            Change::easing(&problem, alloy, limit, SMALL_STEP)
                .map(|change| locale::current().ungrouped(&change.figure_text(&problem)))
                .unwrap_or_default()
        };
        let unit = move || {
            let (problem, (alloy, limit)) = (self.problem.read_value(), self.chosen());
            Scale::limit(problem.inventory(), problem.alloy(alloy), limit).symbol
        };
        let answer = move || match &*self.inquiry.answer()? {
            Answer::WhatIf(what_if) => Some(comparison(&self.problem.read_value(), what_if)),
            _ => None,
        };
        view! {
            <div class="card stack">
                <h2>"What if one limit were different?"</h2>
                <form class="stack insights-what-if" on:submit=move |event| self.ask(&event)>
                    {choice("Alloy", alloy_names(&self.problem.read_value()), self.alloy)}
                    {limits}
                    <label class="field">
                        <span class="muted">"New figure"</span>
                        <span>
                            <input node_ref=self.figure inputmode="decimal" size="10" prop:value=suggested /> " " {unit}
                        </span>
                    </label>
                    <div class="bar">{self.inquiry.controls("Try it")}</div>
                </form>
                {self.inquiry.trouble()}
                {answer}
            </div>
        }
        .into_any()
    }

    fn limits(self) -> Vec<LimitRef> {
        self.problem.read_value().alloys()[self.alloy.get()].figures().map(|(limit, _)| limit).collect()
    }

    /// Every alloy has a first limit: its least weight.
    fn chosen(self) -> (AlloyIndex, LimitRef) {
        let limits = self.limits();
        (AlloyIndex::new(self.alloy.get()), *limits.get(self.limit.get()).unwrap_or(&limits[0]))
    }

    fn ask(self, event: &SubmitEvent) {
        event.prevent_default();
        let (alloy, limit) = untrack(|| self.chosen());
        let text = self.figure.get_untracked().map(|input| input.value()).unwrap_or_default();
        let like = self.problem.with_value(|problem| {
            let (scale, stated) =
                (Scale::limit(problem.inventory(), problem.alloy(alloy), limit), problem.alloy(alloy).figure(limit));
            stated.map(|figure| scale.number(figure.to_f64()))
        });
        let text = match locale::plain(&text, like) {
            Ok(plain) => plain,
            Err(doubt) => return self.inquiry.refuse(&doubt),
        };
        match self.problem.with_value(|problem| Change::typed(problem, alloy, limit, &text)) {
            Ok(change) => self.inquiry.ask(Question::WhatIf(change)),
            Err(fault) => self.inquiry.refuse(&fault),
        }
    }
}

fn comparison(problem: &Problem, what_if: &WhatIf) -> AnyView {
    let headings = ["Best plan found", "As it is", "With the change"].map(str::to_owned).into();
    let rows = what_if.gain.comparison(problem).into_iter().map(Vec::from).collect();
    view! {
        <h3>{locale::sentence(what_if.describe(problem))}</h3>
        {figure_table(headings, rows)}
    }
    .into_any()
}
