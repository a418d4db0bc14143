//! The four methods' results on one stock. They outlast a visit to another screen.

use std::sync::Arc;

use ingot_blend::{
    model::Problem,
    solve::{Aim, Method, Outcome, Request},
    workbench::{Edit, Settings},
};
use leptos::prelude::*;

use crate::{
    state::App,
    workers::{self, Task},
};

/// The quickest first, so that there is something to look at while the others run.
const RUNNING_ORDER: [Method; 4] = [Method::Vector, Method::QuickDirty, Method::LawlerBell, Method::Best];

#[derive(Clone)]
pub struct Entry {
    pub problem: Problem,
    pub request: Request,
    /// The error is a message for the user.
    pub outcome: Result<Arc<Outcome>, String>,
}

#[derive(Clone, Copy, Default)]
pub struct Entries([RwSignal<Option<Entry>>; 4]);

#[derive(Clone, Copy)]
pub struct Contest {
    pub app: App,
    entries: Entries,
    task: Task,
    /// The method that is running, and how many ingots it has so far.
    running: RwSignal<Option<(Method, usize)>>,
}

impl Contest {
    pub fn new(app: App) -> Self {
        Self { app, entries: expect_context(), task: Task::new(), running: RwSignal::new(None) }
    }

    fn slot(self, method: Method) -> RwSignal<Option<Entry>> {
        self.entries.0[method as usize]
    }

    /// What a method would be asked now, or why nothing can run. Only vector analysis heeds the aims.
    pub fn job(self, method: Method) -> Result<(Problem, Request), String> {
        let (problem, request) = self.app.bench.read().job().map_err(|error| error.to_string())?;
        let aims = if method == Method::Vector { request.aims.clone() } else { Vec::new() };
        Ok((problem, Request { method, aims, ..request }))
    }

    /// Its latest result, if that is for the stock, the alloys and the options as they are. A result for an earlier aim
    /// point stands until the next is in, so that the picture does not blink while the point is moved.
    pub fn entry(self, method: Method) -> Option<Entry> {
        let (entry, (_, request)) = (self.slot(method).get()?, self.job(method).ok()?);
        let is_same_request = entry.request == Request { aims: entry.request.aims.clone(), ..request };
        (is_same_request && self.app.bench.read().is_current(&entry.problem, &entry.request.held)).then_some(entry)
    }

    pub fn is_running(self) -> bool {
        self.task.running()
    }

    /// How many ingots a method has so far, while it runs.
    pub fn progress(self, method: Method) -> Option<usize> {
        self.running.get().filter(|(running, _)| *running == method && self.is_running()).map(|(_, ingots)| ingots)
    }

    pub fn run_all(self) {
        Method::ALL.into_iter().for_each(|method| self.slot(method).set(None));
        self.run_missing();
    }

    /// One at a time, so that their times can be compared.
    pub fn run_missing(self) {
        let is_missing = |(_, request): &(Problem, Request)| {
            self.entry(request.method).is_none_or(|entry| entry.request.aims != request.aims)
        };
        let jobs = || RUNNING_ORDER.into_iter().filter_map(|method| self.job(method).ok()).filter(is_missing).collect();
        let jobs: Vec<(Problem, Request)> = untrack(jobs);
        self.task.spawn(async move {
            for (problem, request) in jobs {
                let (method, pool) = (request.method, workers::usual_pool(problem.inventory(), &request));
                self.running.set(Some((method, 0)));
                let mut hear = |best: Outcome| self.running.set(Some((method, best.plan.ingots.len())));
                let outcome = workers::solve(&problem, &request, pool, &mut hear).await.map(Arc::new);
                self.slot(method).set(Some(Entry { problem, request, outcome }));
            }
        });
    }

    pub fn cancel(self) {
        self.task.stop();
    }

    /// The aims are a setting, so Plan uses them too.
    pub fn aim(self, change: &dyn Fn(&mut Vec<Aim>)) {
        let mut settings: Settings = self.app.bench.read_untracked().settings().clone();
        change(&mut settings.aims);
        self.app.edit(Edit::Settings(settings));
    }

    pub fn adopt(self, method: Method) {
        let Some(Entry { problem, request, outcome: Ok(outcome) }) = untrack(|| self.entry(method)) else { return };
        if self.app.edit(Edit::Adopt { problem, request, outcome: Box::new(Outcome::clone(&outcome)) }) {
            self.app.tell(format!("The result of {} is now the plan.", method.title()));
        }
    }
}
