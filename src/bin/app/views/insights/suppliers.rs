//! The printable report for the buyer.

use ingot_blend::{
    insight::{Answer, Question, SourceReport, SupplierReport, source_label},
    model::Problem,
};
use leptos::{ev::SubmitEvent, prelude::*};

use super::{Inquiry, choice, figure_table};
use crate::{
    locale,
    state::{today, use_app},
    widgets::Term,
};

/// A column of lot numbers would otherwise give a section for every pig.
const MOST_SOURCES_SHOWN: usize = 40;

pub fn supplier_report(inquiry: Inquiry, problem: Problem) -> AnyView {
    let (app, stock) = (use_app(), problem.inventory().clone());
    let labels = stock.labels.len();
    let label = RwSignal::new(source_label(&stock).unwrap_or(labels));
    let names = stock.labels.iter().cloned().chain(["None: one source".to_owned()]).collect();
    let ask = move |event: SubmitEvent| {
        event.prevent_default();
        let (label, waits) = (label.get_untracked(), app.bench.read_untracked().waits(today()));
        inquiry.ask(Question::Suppliers { label: (label < labels).then_some(label), waits });
    };
    let answer = move || match &*inquiry.answer()? {
        Answer::Suppliers(report) => Some(paper(&problem, report)),
        _ => None,
    };
    view! {
        <div class="card stack insights-controls insights-page">
            <h2>"What should we ask of our suppliers?"</h2>
            <p class="muted">
                "Your plan’s " <Term word="idle" /> " stock by source, the constituents to blame, and a limit to ask "
                "for that the source has shown it can meet. Its gain is shown by planning again."
            </p>
            <form class="bar" on:submit=ask>
                {choice("Column that names the source", names, label)}
                {inquiry.controls("Write the report")}
                <button type="button" hidden=move || inquiry.answer().is_none() on:click=|_| drop(window().print())>
                    "Print"
                </button>
            </form>
            {inquiry.trouble()}
        </div>
        {answer}
    }
    .into_any()
}

fn paper(problem: &Problem, report: &SupplierReport) -> AnyView {
    let shown = &report.sources[..report.sources.len().min(MOST_SOURCES_SHOWN)];
    let rows = shown.iter().map(|source| source.cells(problem).into()).collect();
    let sections = shown.iter().filter(|source| source.idle_pigs > 0).map(|source| section(problem, source));
    let rest = report.sources.len() - shown.len();
    view! {
        <article class="card stack insights-page insights-paper">
            <h2>"Supplier report, " {locale::date(today())}</h2>
            <p>{locale::sentence(report.summary(problem))}</p>
            {figure_table(SourceReport::headings(problem).into(), rows)}
            {(rest > 0).then(|| view! { <p class="muted">{format!("Sources with less idle, not shown: {rest}.")}</p> })}
            {sections.collect_view()}
        </article>
    }
    .into_any()
}

fn section(problem: &Problem, source: &SourceReport) -> AnyView {
    let findings = source.findings(problem).into_iter().map(|finding| view! { <li>{locale::sentence(finding)}</li> });
    let request = |sentences: [String; 2]| {
        let [ask, result] = sentences.map(locale::sentence);
        view! { <p class="insights-request"><strong>{ask}</strong> " " {result}</p> }
    };
    view! {
        <section>
            <h3>{source.name.clone()}</h3>
            <ul>{findings.collect_view()}</ul>
            {source.request(problem).map(request)}
        </section>
    }
    .into_any()
}
