//! Loads and plans for the page that holds the app in a frame. web/page/embed decides who is heard, and checks what
//! they send.

use futures::FutureExt;
use ingot_blend::{
    model::{Goal, Problem},
    protocol::{Job, Reply},
    report::{Scale, count},
    solve::{Budget, Margin, Method, Outcome, Request},
    workbench::{Edit, Settings},
};
use js_sys::{Array, Function, Promise};
use leptos::prelude::*;
use serde::{Deserialize, Serialize, de::IgnoredAny};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::future_to_promise;
use web_sys::File;

use crate::{
    import::read_tables,
    messages::capitalised,
    project::Origin,
    route::Screen,
    state::{App, today},
    workers,
};

const NOT_LOADED: &str = "There is nothing to plan: send the tables with ingot-blend/load first.";
const CHANGED: &str = "The user has changed the stock or the alloys in the frame. Send ingot-blend/load again.";

#[wasm_bindgen(raw_module = "ingot-blend/platform")]
extern "C" {
    #[wasm_bindgen(js_name = serveHost)]
    fn connect(load: JsValue, plan: JsValue, stop: JsValue);
}

/// This and the next are described in web/embed/messages.d.ts.
#[derive(Deserialize)]
struct PlanOptions {
    method: Option<String>,
    goal: Option<String>,
    margin: Option<HostMargin>,
    seconds: Option<f64>,
    effort: Option<u64>,
    seed: Option<u64>,
    workers: Option<usize>,
}

#[derive(Default, Serialize)]
struct Progress {
    ingots: usize,
    objective: f64,
    bound: Option<f64>,
    seconds: f64,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum HostMargin {
    Percent(f64),
    /// "max" is the one other value that gets this far.
    Max(IgnoredAny),
}

impl PlanOptions {
    /// What is left out is as on the command line.
    fn settings(&self) -> Result<Settings, String> {
        let is = |given: &Option<String>, name: &str| given.as_deref() == Some(name);
        let margin = match self.margin {
            None => Margin::None,
            Some(HostMargin::Max(_)) => Margin::Widest,
            Some(HostMargin::Percent(margin)) => {
                Margin::Percent(margin.to_string().parse().map_err(|error| format!("the margin: {error}"))?)
            }
        };
        Ok(Settings {
            method: Method::ALL.into_iter().find(|method| is(&self.method, method.name())).unwrap_or_default(),
            goal: Goal::ALL.into_iter().find(|goal| is(&self.goal, goal.name())).unwrap_or_default(),
            margin,
            budget: self.effort.map(Budget::Effort).or(self.seconds.map(Budget::Seconds)).unwrap_or_default(),
            seed: self.seed.unwrap_or(0),
            ..Settings::default()
        })
    }
}

#[derive(Clone, Copy)]
struct Host {
    app: App,
    /// A host gets plans of these tables alone, so nothing of the user's own can reach it.
    sent: StoredValue<Option<Problem>>,
}

pub fn serve_host(app: App) {
    let host = Host { app, sent: StoredValue::new(None) };
    let load = move |inventory, materials, alloys| promise(host.load(inventory, materials, alloys));
    let plan = move |options, on_progress| promise(host.plan(options, on_progress));
    connect(
        Closure::<dyn Fn(Option<File>, Option<File>, File) -> Promise>::new(load).into_js_value(),
        Closure::<dyn Fn(JsValue, Function) -> Promise>::new(plan).into_js_value(),
        Closure::<dyn Fn()>::new(move || app.stop()).into_js_value(),
    );
}

fn promise(work: impl Future<Output = Result<JsValue, String>> + 'static) -> Promise {
    future_to_promise(work.map(|done| done.map_err(|cause| capitalised(&cause).into())))
}

impl Host {
    /// Gives the notices.
    async fn load(self, inventory: Option<File>, materials: Option<File>, alloys: File) -> Result<JsValue, String> {
        let _loading = self.app.loading();
        let read = read_tables(inventory, materials, alloys).await?;
        let (inventory, alloys) = (read.table.inventory().clone(), read.table.alloys().to_vec());
        let materials = read.table.materials().clone();
        self.start_project().await;
        self.app.try_edit(Edit::LoadAfresh { inventory, materials, alloys }).map_err(|error| error.to_string())?;
        self.sent.set_value(Some(read.table));
        Ok(read.notices.iter().map(|notice| JsValue::from(notice.to_string())).collect::<Array>().into())
    }

    /// Melts that were recorded on the last stock stay in its project.
    async fn start_project(self) {
        self.app.projects.started().await;
        let before = untrack(|| self.app.project());
        self.app.start_project(&format!("From the host, {}", today()), Origin::Host);
        if before.melts > 0 {
            self.app.warn(format!(
                "The host page has sent a new stock. The last one is kept under Project as “{}”, with its {}.",
                before.name,
                count(before.melts, "melt")
            ));
        }
    }

    /// Gives the plan's JSON.
    async fn plan(self, options: JsValue, on_progress: Function) -> Result<JsValue, String> {
        let options: PlanOptions = serde_wasm_bindgen::from_value(options).map_err(|error| error.to_string())?;
        let (problem, request) = self.job(&options)?;
        let pool = options.workers.unwrap_or_else(|| workers::usual_pool(problem.inventory(), &request));
        let tell = |progress: Progress| {
            let progress = progress.serialize(&serde_wasm_bindgen::Serializer::json_compatible());
            let _ = on_progress.call1(&JsValue::NULL, &progress.expect("figures have a form in JavaScript"));
        };
        let mut hear = |outcome: &Outcome| {
            let scale = Scale::objective(&problem, outcome);
            tell(Progress {
                ingots: outcome.plan.ingots.len(),
                objective: scale.number(outcome.objective()),
                bound: outcome.bound.map(|bound| scale.number(bound)),
                seconds: outcome.seconds,
            });
        };
        self.app.go(Screen::Plan);
        tell(Progress::default());
        let outcome = match self.app.plan_with(problem.clone(), request.clone(), pool, &mut hear).await? {
            Some(outcome) => outcome,
            // Stopped before its first report. A run with no budget gives a true account of that.
            None => {
                workers::solve(&problem, &Request { budget: Budget::Effort(0), ..request.clone() }, 1, &mut |_| ())
                    .await?
            }
        };
        report(&problem, request, outcome).await.map(JsValue::from)
    }

    /// The user's pins and holds stand. The rest is the host's to say.
    fn job(self, options: &PlanOptions) -> Result<(Problem, Request), String> {
        let sent = self.sent.get_value().ok_or(NOT_LOADED)?;
        let bench = self.app.bench.read_untracked();
        if !bench.is_current(&sent, &bench.request().held) {
            return Err(CHANGED.into());
        }
        let (problem, _) = bench.job().map_err(|error| error.to_string())?;
        Ok((problem, bench.request_with(options.settings()?)))
    }
}

async fn report(problem: &Problem, request: Request, outcome: Outcome) -> Result<String, String> {
    let explain = Job::Explain { tables: problem.into(), request, plan: outcome.plan.clone() };
    let Reply::Explanation(explanation) = workers::run(explain).await? else { return Err(workers::WRONG_REPLY.into()) };
    match workers::run(Job::Report { tables: problem.into(), outcome: Box::new(outcome), explanation }).await? {
        Reply::Json(plan) => Ok(plan),
        _ => Err(workers::WRONG_REPLY.into()),
    }
}
