//! What more margin would cost.

use serde::{Deserialize, Serialize};

use super::{Study, StudyError, Tally};
use crate::{
    model::{Decimal, Goal, Plan, Problem},
    report::{Scale, count, objective_name},
    solve::{Margin, Request, Score},
};

/// In per cent of each span. At 50, a window with two ends has closed.
const MARGINS: [u32; 8] = [0, 2, 5, 10, 15, 20, 25, 30];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MarginCurve {
    pub goal: Goal,
    /// The assay's column.
    pub assay: Option<usize>,
    /// The narrowest margin first. No point is better than one before it.
    pub points: Vec<MarginPoint>,
}

/// The best plan found whose new ingots all keep a margin.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MarginPoint {
    pub margin: Decimal,
    pub plan: Plan,
    pub tally: Tally,
    score: Score,
}

impl Study<'_> {
    /// Each margin starts from the plan of the last. The listener hears after each.
    pub fn margin_curve(&self, listener: &mut dyn FnMut(&MarginCurve)) -> Result<MarginCurve, StudyError> {
        let mut curve = MarginCurve { goal: self.request.goal, assay: None, points: Vec::new() };
        let margins = MARGINS.map(Decimal::from).into_iter();
        for margin in margins.filter(|&margin| self.problem.with_margin(margin).is_ok()) {
            let request = Request { margin: Margin::Percent(margin), ..self.request.clone() };
            let start = curve.points.last().map(|point| &point.plan).or(self.request.start.as_ref());
            let outcome = Study { request: &request, ..*self }.plan(self.problem, start, 1.0 / MARGINS.len() as f64)?;
            let (tally, score) = (Tally::new(self.problem, &outcome), outcome.score);
            let point = MarginPoint { margin, plan: outcome.plan, tally, score };
            // A plan that keeps a wide margin keeps every narrower one.
            for earlier in curve.points.iter_mut().filter(|earlier| score.beats(&earlier.score, request.goal)) {
                *earlier = MarginPoint { margin: earlier.margin, ..point.clone() };
            }
            curve.assay = outcome.assay;
            curve.points.push(point);
            listener(&curve);
        }
        Ok(curve)
    }
}

impl MarginCurve {
    pub fn scale(&self, problem: &Problem) -> Scale {
        Scale::goal(problem.inventory(), self.goal, self.assay)
    }

    /// What a point gives up against no margin: `nothing`, or `120 (1.5 %) less profit`.
    pub fn price(&self, problem: &Problem, point: &MarginPoint) -> String {
        let (base, tally) = (self.points[0].tally, point.tally);
        let lost = (tally.objective - base.objective).abs();
        if tally.short > base.short {
            return format!("{} more short of the orders", count((tally.short - base.short) as usize, "ingot"));
        }
        if lost == 0.0 {
            return "nothing".to_owned();
        }
        if base.objective == base.ingots as f64 && tally.objective == tally.ingots as f64 {
            return count(base.ingots.abs_diff(tally.ingots), "ingot");
        }
        let way = if self.goal.minimises() { "more" } else { "less" };
        let share = 100.0 * lost / base.objective.abs();
        let share = if share.is_finite() { format!(" ({share:.2} %)") } else { String::new() };
        format!("{} {way} {}{share}", self.scale(problem).with_unit(lost), objective_name(self.goal))
    }
}
