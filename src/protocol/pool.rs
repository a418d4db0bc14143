//! What a pool of workers knows together: the best plan of any, under the tightest bound that applies to it.

use crate::solve::{Milestone, Outcome, Shortfall, Status};

pub struct PoolReports {
    /// Each worker's latest report.
    reports: Vec<Option<Outcome>>,
    leader: usize,
    milestones: Vec<Milestone>,
}

impl PoolReports {
    pub fn new(workers: usize) -> Self {
        Self { reports: vec![None; workers], leader: 0, milestones: Vec::new() }
    }

    /// Takes a worker's report, and says whether its plan is the best yet, and so worth offering to the others.
    pub fn hear(&mut self, worker: usize, outcome: Outcome) -> bool {
        let leads = self.reports[self.leader].as_ref().is_none_or(|best| beats(&outcome, best));
        if leads {
            self.leader = worker;
        }
        self.reports[worker] = Some(outcome);
        if let Some(joint) = self.joint() {
            let (objective, bound) = (joint.objective(), joint.bound);
            if self.milestones.last().is_none_or(|last| (last.objective, last.bound) != (objective, bound)) {
                self.milestones.push(Milestone { seconds: joint.seconds, objective, bound });
            }
        }
        leads
    }

    /// With one worker this is its report, unchanged.
    pub fn outcome(&self) -> Option<Outcome> {
        let mut joint = self.joint()?;
        if self.reports.len() > 1 {
            joint.milestones.clone_from(&self.milestones);
        }
        Some(joint)
    }

    fn joint(&self) -> Option<Outcome> {
        let mut joint = self.reports[self.leader].clone()?;
        for report in self.reports.iter().flatten() {
            joint.seconds = joint.seconds.max(report.seconds);
            joint.orders_impossible |= report.orders_impossible;
            if fills_orders_as_far(&joint, report) {
                take_proofs(&mut joint, report);
            }
        }
        Some(joint)
    }
}

/// A wider margin goes before the goal's tie-breaks.
fn beats(report: &Outcome, best: &Outcome) -> bool {
    let is_level = report.score.short == best.score.short && report.objective() == best.objective();
    if is_level && report.margin != best.margin {
        report.margin > best.margin
    } else {
        report.score.beats(&best.score, best.goal)
    }
}

/// A report's proofs are of the plans that fill the orders at least as far as its own does.
fn fills_orders_as_far(plan: &Outcome, other: &Outcome) -> bool {
    let no_shorter = |short: &Shortfall| {
        other.shortfalls.iter().any(|theirs| theirs.alloy == short.alloy && theirs.made <= short.made)
    };
    plan.shortfalls.iter().all(no_shorter)
}

fn take_proofs(joint: &mut Outcome, report: &Outcome) {
    let tighter = if joint.goal.minimises() { f64::max } else { f64::min };
    joint.bound = joint.bound.into_iter().chain(report.bound).reduce(tighter);
    joint.status = match (joint.status, report.status) {
        (Status::Feasible, Status::Optimal) if joint.objective() == report.objective() => Status::Optimal,
        (Status::Unknown, Status::Infeasible) => Status::Infeasible,
        (status, _) => status,
    };
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        model::{AlloyIndex, Goal, Plan},
        solve::{Method, Score, Trace},
    };

    fn report(status: Status, value: f64, weight: f64, bound: f64) -> Outcome {
        Outcome {
            margin: None,
            method: Method::Best,
            goal: Goal::Value,
            status,
            plan: Plan::default(),
            pinned: 0,
            proved: Vec::new(),
            score: Score { value, weight, ..Score::default() },
            bound: Some(bound),
            shortfalls: Vec::new(),
            orders_impossible: false,
            assay: None,
            seconds: 1.0,
            milestones: Vec::new(),
            trace: Trace::None,
        }
    }

    fn joined(first: Outcome, second: Outcome) -> Outcome {
        let mut pool = PoolReports::new(2);
        assert!(pool.hear(0, first));
        pool.hear(1, second);
        pool.outcome().unwrap()
    }

    #[test]
    fn the_best_plan_takes_the_tightest_bound() {
        let joint = joined(report(Status::Feasible, 9.0, 1.0, 12.0), report(Status::Feasible, 8.0, 1.0, 10.0));
        assert_eq!((joint.objective(), joint.bound, joint.status), (9.0, Some(10.0), Status::Feasible));
        assert_eq!(joint.milestones.len(), 2);
    }

    #[test]
    fn a_better_tie_break_inherits_the_proof() {
        let joint = joined(report(Status::Optimal, 9.0, 1.0, 9.0), report(Status::Feasible, 9.0, 2.0, 11.0));
        assert_eq!((joint.score.weight, joint.bound, joint.status), (2.0, Some(9.0), Status::Optimal));
    }

    #[test]
    fn a_wider_margin_beats_a_tie_break_but_not_the_objective() {
        let with = |margin: u32, value, weight| Outcome {
            margin: Some(margin.into()),
            ..report(Status::Feasible, value, weight, 12.0)
        };
        assert_eq!(joined(with(2, 9.0, 2.0), with(5, 9.0, 1.0)).margin, Some(5.into()));
        assert_eq!(joined(with(2, 9.0, 1.0), with(5, 8.0, 2.0)).margin, Some(2.into()));
    }

    #[test]
    fn a_bound_for_other_orders_is_not_borrowed() {
        let short = |alloy, value, bound| {
            let mut outcome = report(Status::Short, value, 1.0, bound);
            outcome.shortfalls.push(Shortfall { alloy: AlloyIndex(alloy), made: 0, ordered: 1 });
            outcome.score.short = 1;
            outcome
        };
        assert_eq!(joined(short(0, 5.0, 6.0), short(1, 9.0, 12.0)).bound, Some(12.0));
    }

    #[test]
    fn one_worker_is_passed_on_unchanged() {
        let (mut pool, outcome) = (PoolReports::new(1), report(Status::Feasible, 3.0, 1.0, 4.0));
        pool.hear(0, outcome.clone());
        assert_eq!(pool.outcome(), Some(outcome));
    }
}
