//! Runs a method, and checks whatever it reports.

use super::{
    Clock, Finding, Instance, Margin, Meter, Method, Milestone, Outcome, Request, Score, Shortfall, SolveError, Status,
    best::{Best, least_room},
    lawler_bell, quick_dirty, vector,
};
use crate::{
    model::{AlloyIndex, Decimal, Goal, Plan, Problem},
    verify::verify,
};

const SECONDS_BETWEEN_REPORTS: f64 = 0.1;
/// Checking a large plan is slow, so reports are spaced to take at most this share of the run.
const SHARE_FOR_REPORTS: f64 = 0.04;

/// Hears of better plans while a method runs. Each has passed `verify`.
pub type Listener<'a> = &'a mut dyn FnMut(&Outcome);

/// Plans in one go.
pub fn solve(
    problem: &Problem,
    request: &Request,
    clock: &dyn Clock,
    listener: Listener,
) -> Result<Outcome, SolveError> {
    let mut run = Run::new(problem, request, clock, listener)?;
    while run.advance() {}
    run.finish()
}

/// A solve in steps, so that a worker can hear from its peers in between.
pub struct Run<'a> {
    instance: Instance,
    context: Context<'a>,
    planner: Option<Best>,
    finding: Option<Finding>,
}

impl<'a> Run<'a> {
    pub fn new(
        problem: &Problem,
        request: &Request,
        clock: &'a dyn Clock,
        listener: Listener<'a>,
    ) -> Result<Self, SolveError> {
        let meter = Meter::new(request.budget, clock);
        let instance = Instance::new(problem, request)?;
        let pinned = Plan { ingots: request.pinned.clone() };
        let mut context = Context {
            meter,
            listener,
            method: request.method,
            margin: request.margin,
            stated: problem.clone(),
            only: request.alloy,
            pinned,
            milestones: Vec::new(),
            next_report: 0.0,
            is_heard: true,
            has_news: false,
        };
        let planner = (request.method == Method::Best)
            .then(|| Best::new(&instance, request.margin, &mut context.meter))
            .transpose()?;
        let mut run = Self { instance, context, planner, finding: None };
        if let Some(start) = &request.start {
            run.offer(start);
        }
        Ok(run)
    }

    /// Works for a while, and says whether there is more to do. A classic method does everything in one step.
    pub fn advance(&mut self) -> bool {
        let (instance, context) = (&self.instance, &mut self.context);
        if let Some(planner) = &mut self.planner {
            return planner.advance(instance, context);
        }
        self.finding.get_or_insert_with(|| match context.method {
            Method::LawlerBell => lawler_bell::plan(instance, context),
            Method::QuickDirty => quick_dirty::plan(instance, context),
            Method::Vector | Method::Best => vector::plan(instance, context),
        });
        false
    }

    /// Hands `best` a plan found elsewhere, which it takes up if it is better than its own.
    pub fn offer(&mut self, plan: &Plan) {
        if let Some(planner) = &mut self.planner {
            planner.offer(plan);
        }
    }

    pub fn finish(mut self) -> Result<Outcome, SolveError> {
        let finding = self.planner.map(Best::finding).transpose()?.or(self.finding).unwrap_or_default();
        self.context.check(&self.instance, finding)
    }
}

/// What a method has besides its instance: a meter to spend from, and a way to report.
pub struct Context<'a> {
    pub meter: Meter<'a>,
    listener: Listener<'a>,
    method: Method,
    margin: Margin,
    /// Without the margin that was asked for, which the pinned ingots need not keep.
    stated: Problem,
    only: Option<AlloyIndex>,
    pinned: Plan,
    milestones: Vec<Milestone>,
    next_report: f64,
    is_heard: bool,
    has_news: bool,
}

impl Context<'_> {
    /// Passes on the best so far, unless the last report was a moment ago; says which. A method that gets `false`
    /// should try again soon, because Stop keeps only what was reported.
    pub fn report(&mut self, instance: &Instance, finding: impl FnOnce() -> Finding) -> bool {
        let before = self.meter.seconds();
        self.has_news = !self.is_heard || before >= self.next_report;
        if !self.is_heard || before < self.next_report {
            return !self.is_heard;
        }
        let finding = finding();
        // The first ingot must not wait behind a report of nothing.
        let pause = if finding.plan.ingots.is_empty() { 0.0 } else { SECONDS_BETWEEN_REPORTS.min(before) };
        if let Ok(outcome) = self.check(instance, finding) {
            (self.listener)(&outcome);
        }
        let took = self.meter.seconds() - before;
        self.meter.reserve(took);
        self.next_report = before + pause.max(took / SHARE_FOR_REPORTS);
        true
    }

    /// Runs a search of some other problem, whose reports must not reach the listener.
    pub(super) fn unheard<T>(&mut self, search: impl FnOnce(&mut Self) -> T) -> T {
        let was_heard = std::mem::replace(&mut self.is_heard, false);
        let result = search(self);
        self.is_heard = was_heard;
        result
    }

    /// Whether a search has made a report since this was last asked.
    pub(super) fn take_news(&mut self) -> bool {
        std::mem::take(&mut self.has_news)
    }

    fn check(&mut self, instance: &Instance, finding: Finding) -> Result<Outcome, SolveError> {
        let (problem, goal, pinned) = (&instance.problem, instance.goal, self.pinned.ingots.len());
        let verified = |problem, plan: &Plan| {
            verify(problem, plan).map_err(|fault| SolveError::Unverified(fault.describe(problem, plan)))
        };
        let margin = match self.margin {
            Margin::None => None,
            Margin::Percent(margin) => Some(margin),
            Margin::Widest => Some(kept_margin(instance, &finding.plan)),
        };
        verified(problem, &finding.plan)?;
        let plan = Plan { ingots: self.pinned.ingots.iter().cloned().chain(finding.plan.ingots).collect() };
        if pinned > 0 {
            verified(&self.stated, &plan)?;
        }
        let shortfalls: Vec<Shortfall> = (problem.alloy_indices())
            .filter(|alloy| instance.orders[alloy.get()].min > 0)
            .map(|alloy| Shortfall { alloy, made: plan.count(alloy), ordered: problem.alloy(alloy).ingots_min })
            .filter(|order| order.made < order.ordered)
            .collect();
        let score = Score::new(instance, &plan, &shortfalls);
        // No method looks at an alloy whose order allows no ingot, so none proves that it has no blend.
        let is_barred = |alloy| self.only.is_none_or(|only| only == alloy) && instance.orders[alloy.get()].max == 0;
        let has_none = plan.ingots.is_empty() && finding.no_ingot;
        let status = match () {
            () if has_none && !problem.alloy_indices().any(is_barred) => Status::Infeasible,
            () if has_none && shortfalls.is_empty() => Status::Optimal,
            () if goal == Goal::Profit && finding.optimal && shortfalls.is_empty() => Status::Optimal,
            () if plan.ingots.is_empty() => Status::Unknown,
            () if !shortfalls.is_empty() => Status::Short,
            () if finding.optimal => Status::Optimal,
            () => Status::Feasible,
        };
        let objective = score.objective(goal);
        let of_pinned = Score::new(instance, &self.pinned, &[]).objective(goal);
        let bound = if finding.optimal || status == Status::Optimal {
            Some(objective)
        } else {
            finding.bound.map(|bound| bound + of_pinned)
        };
        let seconds = self.meter.seconds();
        if self.milestones.last().is_none_or(|last| (last.objective, last.bound) != (objective, bound)) {
            self.milestones.push(Milestone { seconds, objective, bound });
        }
        let mut proved = [vec![false; pinned], finding.proved].concat();
        proved.resize(plan.ingots.len(), false);
        Ok(Outcome {
            method: self.method,
            goal,
            status,
            plan,
            pinned,
            proved,
            score,
            bound,
            margin,
            orders_impossible: !shortfalls.is_empty() && (finding.orders_impossible || finding.no_ingot),
            shortfalls,
            assay: instance.assay,
            seconds,
            milestones: self.milestones.clone(),
            trace: finding.trace,
        })
    }
}

/// The widest margin, in whole tenths of one per cent, that `verify` agrees that a plan keeps.
fn kept_margin(instance: &Instance, plan: &Plan) -> Decimal {
    let tenths = (least_room(instance, plan).min(100.0) * 10.0 + 1e-6) as i128;
    let is_kept =
        |margin: &Decimal| instance.problem.with_margin(*margin).is_ok_and(|problem| verify(&problem, plan).is_ok());
    (1..=tenths).rev().filter_map(|tenths| Decimal::new(tenths, -1).ok()).find(is_kept).unwrap_or_default()
}
