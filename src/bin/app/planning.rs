//! The run that Plan starts and Stop ends. It goes on whichever screen is shown.

use std::{sync::Arc, time::Duration};

use futures::future::{AbortHandle, AbortRegistration, Abortable};
use ingot_blend::{
    model::{Plan, Problem},
    protocol::{Job, Reply},
    sample::Sample,
    solve::{Budget, Outcome, Request},
    workbench::{Edit, Settings, Solved, Workbench, WorkingPlan},
};
use leptos::{prelude::*, task::spawn_local};

use crate::{messages::Tone, project::Origin, route::Screen, state::App, workers};

/// How often the clock and the best plan so far are drawn again.
const TICK: Duration = Duration::from_millis(250);
/// Of the time allowed, when there is a plan to keep. The rest goes to keeping it.
const SHARE_FOR_SEARCH: f64 = 0.7;
const OUTDATED: &str = "The stock or the alloys changed, so planning stopped. Press Plan to start again.";

#[derive(Clone, Copy, Default)]
pub struct Planning {
    run: RwSignal<Option<Run>>,
    /// The best plan of the run so far, once it has an ingot. The workbench takes it only when the run ends.
    pub live: RwSignal<Option<Arc<WorkingPlan>>>,
    pub seconds: RwSignal<f64>,
}

struct Run {
    stop: AbortHandle,
    /// None while it waits for a table.
    job: Option<(Problem, Request)>,
    /// Not drawn yet.
    report: Option<Outcome>,
}

impl Planning {
    pub fn running(self) -> bool {
        self.run.read().is_some()
    }

    /// Running, and no longer waiting for a table.
    pub fn solving(self) -> bool {
        self.run.read().as_ref().is_some_and(|run| run.job.is_some())
    }

    /// The share of the time that is gone, when the budget is a time.
    pub fn share_done(self) -> Option<f64> {
        match self.run.read().as_ref()?.job.as_ref()?.1.budget {
            Budget::Seconds(seconds) => Some((self.seconds.get() / seconds).min(1.0)),
            Budget::Effort(_) => None,
        }
    }

    fn begin(self) -> Option<AbortRegistration> {
        if self.run.read_untracked().is_some() {
            return None;
        }
        let (stop, stopped) = AbortHandle::new_pair();
        self.run.set(Some(Run { stop, job: None, report: None }));
        self.seconds.set(0.0);
        Some(stopped)
    }

    fn end(self) {
        self.run.set(None);
        self.live.set(None);
    }

    fn hear(self, outcome: Outcome, bench: &Workbench) {
        self.run.update_untracked(|run| run.as_mut().map(|run| run.report = Some(outcome)));
        if self.live.read_untracked().is_none() {
            self.draw(bench);
        }
    }

    fn draw(self, bench: &Workbench) {
        let report = self.run.update_untracked(|run| {
            let run = run.as_mut()?;
            Some(Solved { outcome: run.report.take()?, request: run.job.as_ref()?.1.clone() })
        });
        let Some(solved) = report.filter(|solved| !solved.outcome.plan.ingots.is_empty()) else { return };
        let ingots = bench.numbered(&solved.outcome.plan.ingots);
        self.live.set(Some(Arc::new(WorkingPlan { ingots, solved: Some(Arc::new(solved)), ..Default::default() })));
    }
}

impl App {
    /// Starts from the current plan, and changes as few of its ingots as the gain needs.
    pub fn plan(self) {
        self.plan_from(Workbench::starting_plan);
    }

    pub fn plan_afresh(self) {
        self.plan_from(|_| None);
    }

    /// Plans with the user's settings, as soon as any table that is being read has arrived.
    fn plan_from(self, start: fn(&Workbench) -> Option<Plan>) {
        let Some(stopped) = self.planning.begin() else { return };
        self.messages.clear_errors();
        self.go(Screen::Plan);
        spawn_local(async move {
            self.loaded().await;
            match self.job() {
                Ok((problem, request)) => {
                    let request = Request { start: start(&self.bench.read_untracked()), ..request };
                    let pool = workers::usual_pool(problem.inventory(), &request);
                    if let Err(message) = self.run(problem, request, pool, stopped, &mut |_| ()).await {
                        self.fail(message);
                    }
                }
                Err((message, details)) => {
                    self.planning.end();
                    self.messages.keep(Tone::Error, message, details);
                }
            }
        });
    }

    /// Plans as a host page asks, and shows the result. After Stop it gives the best so far, if there was a report.
    pub async fn plan_with(
        self,
        problem: Problem,
        request: Request,
        pool: usize,
        on_progress: &mut dyn FnMut(&Outcome),
    ) -> Result<Option<Outcome>, String> {
        let stopped = self.planning.begin().ok_or("A plan is already being made. Stop it first.")?;
        self.run(problem, request, pool, stopped, on_progress).await
    }

    /// Whether the Plan screen shows a plan, or one on its way, and not the first visit's choice of files.
    pub fn is_past_start(self) -> bool {
        self.planning.solving()
            || self.bench.with(|bench| bench.has_plan() && bench.has_stock() && !bench.alloys().is_empty())
    }

    pub fn stop(self) {
        self.planning.run.read_untracked().iter().for_each(|run| run.stop.abort());
    }

    pub fn try_sample(self, sample: Sample) {
        let (inventory, alloys) = sample.tables();
        self.start_project(&format!("Sample: {}", sample.title()), Origin::Sample);
        let materials = Arc::new(sample.materials(inventory.pigs.len()));
        let settings = Settings { goal: sample.goal(), ..self.bench.read_untracked().settings().clone() };
        if settings != *self.bench.read_untracked().settings() {
            self.edit(Edit::Settings(settings));
        }
        if self.edit(Edit::LoadAfresh { inventory: Arc::new(inventory), materials, alloys }) {
            self.plan();
        }
    }

    /// A plan for figures that have since changed could not be used.
    pub fn abandon_outdated_run(self) {
        let job = self.planning.run.read_untracked().as_ref().and_then(|run| run.job.clone());
        if job.is_some_and(|(problem, request)| !self.bench.read_untracked().is_current(&problem, &request.held)) {
            self.stop();
            self.planning.live.set(None);
        }
    }

    fn job(self) -> Result<(Problem, Request), (String, Vec<String>)> {
        let bench = self.bench.read_untracked();
        let refusal = match (!bench.has_stock(), bench.alloys().is_empty(), bench.problem()) {
            (true, true, _) => "There is nothing to plan yet. Choose your inventory and alloys, or try the sample.",
            (true, false, _) => "There is nothing in stock. Choose an inventory file, or a materials file.",
            (false, true, _) => "There is no alloy to make. Choose an alloys file, or add one on the Alloys screen.",
            (false, false, Err(faults)) => {
                let details = faults.iter().map(ToString::to_string).collect();
                return Err(("The stock and the alloys do not go together.".into(), details));
            }
            (false, false, Ok(_)) => return bench.job().map_err(|error| (error.to_string(), Vec::new())),
        };
        Err((refusal.into(), Vec::new()))
    }

    async fn run(
        self,
        problem: Problem,
        request: Request,
        pool: usize,
        stopped: AbortRegistration,
        on_progress: &mut dyn FnMut(&Outcome),
    ) -> Result<Option<Outcome>, String> {
        let planning = self.planning;
        planning.run.update(|run| run.iter_mut().for_each(|run| run.job = Some((problem.clone(), request.clone()))));
        let started = js_sys::Date::now();
        let tick = move || {
            planning.seconds.set((js_sys::Date::now() - started) / 1000.0);
            planning.draw(&self.bench.read_untracked());
        };
        let ticker = set_interval_with_handle(tick, TICK);
        let mut best = None;
        let mut hear = |outcome: Outcome| {
            on_progress(&outcome);
            planning.hear(outcome.clone(), &self.bench.read_untracked());
            best = Some(outcome);
        };
        let ending = Abortable::new(search(&problem, &request, pool, &mut hear), stopped).await;
        if let Some(found) = best
            .clone()
            .filter(|_| !matches!(ending, Ok(Ok(_))) && self.bench.read_untracked().is_current(&problem, &request.held))
        {
            // Even a run that is cut short must not change the ingots for no gain.
            best = keep_most(&problem, Request { budget: Budget::Effort(0), ..request.clone() }, found).await.ok();
        }
        ticker.iter().for_each(|ticker| ticker.clear());
        planning.end();
        if !self.bench.read_untracked().is_current(&problem, &request.held) {
            return Err(OUTDATED.into());
        }
        match ending {
            Ok(Ok(outcome)) => self.adopt(problem, request, &outcome).map(|()| Some(outcome)),
            // A crash loses no more than Stop does.
            Ok(Err(message)) => self.keep_best(problem, request, best.as_ref()).and(Err(message)),
            Err(_) => {
                best.iter_mut().for_each(|best| best.seconds = best.seconds.max(planning.seconds.get_untracked()));
                let kept = self.keep_best(problem, request, best.as_ref())?;
                if !self.bench.read_untracked().has_plan() {
                    self.edit(Edit::Replace(Plan::default()));
                }
                self.tell(if kept {
                    "Stopped. This is the best plan so far."
                } else {
                    "Stopped before any ingot was found."
                });
                Ok(best)
            }
        }
    }

    /// A run that is cut short with no ingot leaves the last plan as it was.
    fn keep_best(self, problem: Problem, request: Request, best: Option<&Outcome>) -> Result<bool, String> {
        let Some(best) = best.filter(|best| best.plan.ingots.len() > best.pinned) else { return Ok(false) };
        self.adopt(problem, request, best).map(|()| true)
    }

    fn adopt(self, problem: Problem, request: Request, outcome: &Outcome) -> Result<(), String> {
        let outcome = Box::new(outcome.clone());
        self.try_edit(Edit::Adopt { problem, request, outcome }).map_err(|error| error.to_string())
    }
}

async fn search(
    problem: &Problem,
    request: &Request,
    pool: usize,
    on_progress: &mut dyn FnMut(Outcome),
) -> Result<Outcome, String> {
    let mut request = request.clone();
    if let (Some(_), Budget::Seconds(seconds)) = (&request.start, &mut request.budget) {
        *seconds *= SHARE_FOR_SEARCH;
    }
    let best = workers::solve(problem, &request, pool, on_progress).await?;
    if request.start.is_some() {
        on_progress(best.clone());
    }
    keep_most(problem, request, best).await
}

async fn keep_most(problem: &Problem, request: Request, best: Outcome) -> Result<Outcome, String> {
    if request.start.is_none() {
        return Ok(best);
    }
    match workers::run(Job::KeepMost { tables: problem.into(), request, best: Box::new(best) }).await? {
        Reply::Outcome(outcome) => Ok(*outcome),
        _ => Err(workers::WRONG_REPLY.into()),
    }
}
