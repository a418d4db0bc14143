//! One question's work in a worker, and its answer.

use std::sync::Arc;

use ingot_blend::{
    insight::{Answer, Question},
    model::Problem,
    protocol::{Job, Reply},
    solve::{Budget, Request},
    workbench::Workbench,
};
use leptos::prelude::*;

use crate::{
    messages::capitalised,
    state::{App, is_other},
    widgets::{Icon, icon},
    workers::{self, Task},
};

#[derive(Clone, Copy)]
pub struct Inquiry {
    app: App,
    task: Task,
    asked: RwSignal<Option<Asked>>,
    heard: RwSignal<Option<Arc<Answer>>>,
    fault: RwSignal<Option<String>>,
    /// None once the stock, the alloys, or anything else that it rests on has changed.
    answer: Memo<Option<Arc<Answer>>>,
}

struct Asked {
    problem: Problem,
    request: Request,
    question: Question,
}

impl Asked {
    fn holds_for(&self, bench: &Workbench) -> bool {
        let (then, now) = (&self.request, bench.request());
        let is_same_ground = match self.question {
            Question::Margins => true,
            Question::Suppliers { .. } | Question::Prices => {
                then.margin == now.margin && then.start == Some(bench.sound_plan())
            }
            _ => then.margin == now.margin,
        };
        is_same_ground
            && bench.is_current(&self.problem, &then.held)
            && (&then.pinned, then.goal, then.alloy, then.ingots) == (&now.pinned, now.goal, now.alloy, now.ingots)
    }
}

impl Inquiry {
    pub fn new(app: App) -> Self {
        let (asked, heard) = (RwSignal::new(None), RwSignal::new(None));
        let still_true = move |asked: &Asked| app.bench.with(|bench| asked.holds_for(bench));
        let answer = Memo::new_with_compare(
            move |_| heard.get().filter(|_| asked.read().as_ref().is_some_and(still_true)),
            |old: Option<&Option<Arc<Answer>>>, new| {
                is_other(old.and_then(Option::as_ref), new.and_then(Option::as_ref))
            },
        );
        Self { app, task: Task::new(), asked, heard, fault: RwSignal::new(None), answer }
    }

    pub fn answer(self) -> Option<Arc<Answer>> {
        self.answer.get()
    }

    pub fn running(self) -> bool {
        self.task.running()
    }

    pub fn refuse(self, fault: &dyn ToString) {
        self.task.stop();
        self.heard.set(None);
        self.fault.set(Some(capitalised(&fault.to_string())));
    }

    pub fn ask(self, question: Question) {
        let bench = self.app.bench.get_untracked();
        let (problem, request) = match bench.job() {
            Ok(job) => job,
            Err(fault) => return self.refuse(&fault),
        };
        self.heard.set(None);
        self.fault.set(None);
        let request = Request { start: Some(bench.sound_plan()), ..request };
        self.asked.set(Some(Asked { problem: problem.clone(), request: request.clone(), question: question.clone() }));
        let mut hear = move |reply| match reply {
            Reply::Answer(answer) => self.heard.set(Some(Arc::new(answer))),
            _ => self.fault.set(Some(workers::WRONG_REPLY.to_owned())),
        };
        self.task.spawn(async move {
            match workers::run_with(Job::Study { tables: (&problem).into(), request, question }, &mut hear).await {
                Ok(reply) => hear(reply),
                Err(fault) => self.fault.set(Some(capitalised(&fault))),
            }
        });
    }

    /// The button that asks, and the way to cancel.
    pub fn controls(self, label: &'static str) -> AnyView {
        let wait = move || match self.app.bench.read().settings().budget {
            Budget::Seconds(seconds) => format!("Planning again, for up to {seconds} s…"),
            Budget::Effort(_) => "Planning again…".to_owned(),
        };
        view! {
            <button class="primary" type="submit">{label}</button>
            <button type="button" hidden=move || !self.running() on:click=move |_| self.task.stop()>"Cancel"</button>
            <span class="muted" aria-live="polite">{move || self.running().then(wait)}</span>
        }
        .into_any()
    }

    /// Why there is no answer to a question that was asked.
    pub fn trouble(self) -> AnyView {
        let outdated = move || self.heard.read().is_some() && self.answer.read().is_none();
        let banner = move || {
            let (tone, text) = match self.fault.get() {
                Some(fault) => ("banner error", fault),
                None if outdated() => ("banner", "The work has changed since this was answered. Ask again.".to_owned()),
                None => return None,
            };
            Some(view! { <p class=tone role="alert">{icon(Icon::Warning)} <span>{text}</span></p> })
        };
        banner.into_any()
    }
}
