//! A sample against its alloy, and what to add to it.

use std::sync::Arc;

use ingot_blend::{
    model::{AlloyIndex, Charge, Decimal, Ingot, Problem},
    protocol::{Job, Reply},
    report::Costing,
    solve::trim::Trim,
    workbench::{Sample, TrimOptions},
};
use leptos::prelude::*;

use super::{
    Step,
    options::Options,
    verdict::{needs_nothing, verdict},
    windows::windows,
};
use crate::{
    locale,
    messages::capitalised,
    state::{App, use_app},
    workers::{self, Task},
};

/// In per cent of each window.
const ROOMY_MARGIN: u32 = 10;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// Of the heat with this number.
    Trim(u32),
    /// Around a heel.
    Fill,
}

/// It names pigs and materials by their places, so it keeps the problem that it was made for.
type Answer = Result<(Problem, Trim), String>;

#[component]
pub fn Advice(
    #[prop(into)] title: String,
    purpose: Purpose,
    alloy: AlloyIndex,
    metal: Sample,
    #[prop(into)] on_take: Callback<Ingot>,
    /// The bath needs nothing.
    #[prop(into)]
    on_ready: Callback<()>,
    /// Further buttons.
    children: Children,
) -> impl IntoView {
    let app = use_app();
    let options = RwSignal::new(app.bench.read_untracked().trim_options());
    let bath = Charge { heel: Some(Arc::new(app.bench.read_untracked().bath(&metal))), ..Charge::default() };
    let (bath, answer) = (StoredValue::new(bath), ask(app, alloy, metal, options));
    let windows = move || match &*answer.read() {
        Some(Ok((problem, trim))) => {
            let after = trim.ingot.as_ref().filter(|_| !needs_nothing(trim));
            Some(windows(problem, alloy, &bath.read_value(), after.map(|trimmed| &trimmed.charge)))
        }
        _ => {
            let problem =
                app.bench.read().problem().ok().filter(|problem| alloy.get() < problem.alloys().len())?.clone();
            Some(windows(&problem, alloy, &bath.read_value(), None))
        }
    };
    let verdict = move || match &*answer.read() {
        None => view! { <p class="muted">"Working out what to add…"</p> }.into_any(),
        Some(Err(cause)) => {
            view! { <p class="banner error">{capitalised(&locale::sentence(cause))} "."</p> }.into_any()
        }
        Some(Ok((problem, trim))) => {
            (verdict(app, problem, alloy, &bath.read_value(), trim, purpose), offer_room(problem, trim, options))
                .into_any()
        }
    };
    let command = move || {
        let trim = answer.read().as_ref()?.as_ref().ok()?.1.clone();
        let (is_ready, ingot) = (needs_nothing(&trim), trim.ingot?);
        let text = match purpose {
            Purpose::Fill => "Add to the plan",
            Purpose::Trim(_) if is_ready => "Pour",
            Purpose::Trim(_) => "Done: it is in",
        };
        let act =
            move |_| if is_ready && purpose != Purpose::Fill { on_ready.run(()) } else { on_take.run(ingot.clone()) };
        Some(view! { <button class="primary" on:click=act>{text}</button> })
    };
    view! {
        <Step title>
            <div class="advice">
                {windows}
                <div class="stack">
                    <div class="stack" aria-live="polite">{verdict}</div>
                    <div class="bar">{command} {children()}</div>
                    <Options options alloy fills={purpose == Purpose::Fill} />
                </div>
            </div>
        </Step>
    }
}

/// Asks a worker, again after every change to the work or the options.
fn ask(app: App, alloy: AlloyIndex, metal: Sample, options: RwSignal<TrimOptions>) -> RwSignal<Option<Answer>> {
    let (answer, task) = (RwSignal::new(None), Task::new());
    Effect::new(move || {
        let job = app.bench.read().trim_job(alloy, &metal, &options.read());
        answer.set(None);
        task.spawn(async move {
            let found = async {
                let (problem, request) = job.map_err(|refusal| refusal.to_string())?;
                let shown = request.applied_to(&problem).map_err(|fault| fault.to_string())?;
                match workers::run(Job::Trim { tables: (&problem).into(), request }).await? {
                    Reply::Trim(trim) => Ok((shown, *trim)),
                    _ => Err(workers::WRONG_REPLY.to_owned()),
                }
            };
            answer.set(Some(found.await.map_err(|cause: String| cause.trim_end_matches('.').to_owned())));
        });
    });
    answer
}

/// The cheapest trim ends on a limit, where the next sample is as likely to fail as to pass.
fn offer_room(problem: &Problem, trim: &Trim, options: RwSignal<TrimOptions>) -> Option<impl IntoView + use<>> {
    let (ingot, roomy) = (trim.ingot.as_ref().filter(|_| !needs_nothing(trim))?, Decimal::from(ROOMY_MARGIN));
    (Costing::new(problem, ingot).tight && options.read_untracked().margin < roomy).then(|| {
        view! {
            <div class="bar">
                <p class="grow"><span class="badge warning">"Tight"</span> " This only just meets a limit."</p>
                <button on:click=move |_| options.write().margin = roomy>"Aim further inside"</button>
            </div>
        }
    })
}
