//! Finds out why each idle pig is idle: quick tests first, then ever longer searches while the budget lasts.
//!
//! Two questions are asked of each alloy. Does the pig fit any charge, were the whole stock free? And does it fit one
//! of what the plan leaves?

mod case;
mod inquiry;
mod knapsack;
mod leftover;
mod obstacle;

use self::{inquiry::Inquiry, leftover::Leftover};
use super::Explanation;
use crate::{
    model::{Plan, Problem},
    solve::{Budget, Clock, Margin, Meter, Request, charge::Supply},
};

/// The share of a run's budget that its explanation takes.
const SHARE_OF_BUDGET: f64 = 0.05;
/// The work allowed to one search, in each round.
const ALLOWANCES: [u64; 3] = [200_000, 5_000_000, 200_000_000];

/// The budget for explaining a plan that was given this one.
pub fn explain_budget(planning: Budget) -> Budget {
    match planning {
        Budget::Seconds(seconds) => Budget::Seconds((seconds * SHARE_OF_BUDGET).min(2.0)),
        Budget::Effort(effort) => Budget::Effort(((effort as f64 * SHARE_OF_BUDGET) as u64).clamp(5_000, 200_000)),
    }
}

/// Every reason given is true, under the margin that the request sets. What the budget does not settle is called
/// undecided.
pub fn explain(problem: &Problem, request: &Request, plan: &Plan, budget: Budget, clock: &dyn Clock) -> Explanation {
    let narrowed = if let Margin::Percent(margin) = request.margin { problem.with_margin(margin).ok() } else { None };
    let meter = &mut Meter::new(budget, clock);
    let problem = narrowed.as_ref().unwrap_or(problem);
    let (supply, leftover) = (Supply::whole(problem), Leftover::new(problem, request, plan));
    let mut inquiry = Inquiry::new(problem, plan, &supply, &leftover);
    let sheets = inquiry.screen(meter);
    sheets.iter().for_each(|sheet| inquiry.try_in_ingots(sheet, meter));
    let leftovers = inquiry.leftover_sheets(&sheets, meter);
    for allowance in ALLOWANCES {
        leftovers.iter().for_each(|sheet| inquiry.search_leftover(sheet, allowance, meter));
        sheets.iter().for_each(|sheet| inquiry.search_stock(sheet, allowance, meter));
        sheets.iter().for_each(|sheet| inquiry.name_limits(sheet, allowance, meter));
        leftovers.iter().for_each(|sheet| inquiry.search_leftover_by_pig(sheet, allowance, meter));
    }
    inquiry.conclude()
}
