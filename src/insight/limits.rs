//! The limits that hold a plan back, and what easing one would gain.

use serde::{Deserialize, Serialize};

use super::{Change, Gain, Study, StudyError};
use crate::{
    bedsheet::{Bedsheet, Row},
    model::{LimitRef, PigIndex, Problem},
    report::limit_text,
    solve::{Instance, Meter, Outcome, charge::totals, planner::limit_prices},
};

const LIMITS_TRIED: usize = 6;
/// How far a limit is eased at first, as a share of its window.
pub const SMALL_STEP: f64 = 0.1;
/// Each step with its share of the budget. The second is tried only when the first gains nothing.
const ROUNDS: [(f64, f64); 2] = [(SMALL_STEP, 0.5), (0.5, 0.2)];

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct WhatIf {
    pub change: Change,
    pub gain: Gain,
}

impl WhatIf {
    pub fn describe(&self, problem: &Problem) -> String {
        let (change, gain) = (self.change.describe(problem), self.gain.describe(problem));
        format!("{change}. The result: {gain}.{}", self.gain.assurance())
    }

    /// What a ranked list of eased limits comes to.
    pub fn summary(ranked: &[Self], problem: &Problem) -> String {
        match ranked.first().filter(|first| first.gain.is_gain()) {
            Some(Self { change, gain }) => {
                let (limit, alloy) = (limit_text(problem, change.alloy, change.limit), problem.alloy(change.alloy));
                format!("Of the limits tried, {limit} of alloy {} costs most.{}", alloy.name, gain.assurance())
            }
            None => "Each of the likeliest limits was eased by itself, and none gained anything.".to_owned(),
        }
    }
}

impl Study<'_> {
    /// Plans with and without one change. The real alloy is not touched.
    pub fn what_if(&self, change: Change) -> Result<WhatIf, StudyError> {
        let changed = change.apply(self.problem)?;
        let mut baseline = self.baseline(0.35)?;
        let after = self.try_out(&changed, &mut baseline, 0.6)?;
        Ok(WhatIf { change, gain: Gain::new(self.problem, &baseline, &after) })
    }

    /// Eases the likeliest limits one at a time, and plans again. The greatest gain comes first. The listener hears
    /// after each.
    pub fn costly_limits(&self, listener: &mut dyn FnMut(&[WhatIf])) -> Result<Vec<WhatIf>, StudyError> {
        let mut baseline = self.baseline(0.22)?;
        let (suspects, mut ranked) = (self.suspects(&baseline)?, Vec::new());
        for (step, share) in ROUNDS {
            let mut tried = Vec::new();
            for change in
                suspects.iter().filter_map(|suspect| Change::easing(self.problem, suspect.alloy, suspect.limit, step))
            {
                let changed = change.apply(self.problem)?;
                tried.push((change, self.try_out(&changed, &mut baseline, share / LIMITS_TRIED as f64)?));
                ranked = rank(self.problem, &baseline, &tried);
                listener(&ranked);
            }
            if ranked.iter().any(|what_if| what_if.gain.is_gain()) {
                break;
            }
        }
        Ok(ranked)
    }

    /// The limits that the relaxation prices, dearest first; then those that most ingots sit on, where materials let
    /// them; then those that most idle pigs break.
    fn suspects(&self, baseline: &Outcome) -> Result<Vec<Change>, StudyError> {
        let instance = Instance::new(self.problem, self.request)?;
        let meter = &mut Meter::new(self.budget(0.05), self.clock);
        let prices = if self.problem.is_pigs_alone() { limit_prices(&instance, meter) } else { Vec::new() };
        let left = baseline.plan.pieces_left(self.problem.inventory());
        let idle: Vec<PigIndex> = self.problem.inventory().indices().filter(|pig| left[pig.get()] > 0).collect();
        let blamed = if idle.is_empty() { &instance.pigs } else { &idle };
        let mut suspects = Vec::new();
        for sheet in instance.sheets.iter().filter(|sheet| instance.orders[sheet.alloy.get()].max > 0) {
            let (alloy, ingots) = (self.problem.alloy(sheet.alloy), f64::from(baseline.plan.count(sheet.alloy).max(1)));
            let made = baseline.plan.ingots[baseline.pinned..].iter().filter(|ingot| ingot.alloy == sheet.alloy);
            let totals: Vec<Vec<f64>> = made.map(|ingot| totals(sheet, &ingot.charge)).collect();
            for (place, row) in sheet.rows.iter().enumerate() {
                let Some(change) = Change::easing(self.problem, sheet.alloy, row.limit, SMALL_STEP) else { continue };
                let step = (change.figure.to_f64() - alloy.figure(row.limit).unwrap_or_default().to_f64()).abs();
                let on_size = matches!(row.limit, LimitRef::Weight(_) | LimitRef::Pigs(_));
                let easing = step * if on_size { 1.0 } else { alloy.weight_max.to_f64() };
                let price = prices.iter().find(|(alloy, limit, _)| (*alloy, *limit) == (sheet.alloy, row.limit));
                let worth = price.map_or(0.0, |(_, _, price)| price.abs() * easing * ingots);
                let tight = if self.problem.is_pigs_alone() { 0.0 } else { tightness(&totals, place, easing) };
                suspects.push((worth, tight + share_outside(sheet, row, blamed) * ingots.sqrt(), change));
            }
        }
        suspects.sort_by(|a, b| b.0.total_cmp(&a.0).then(b.1.total_cmp(&a.1)));
        Ok(suspects.into_iter().take(LIMITS_TRIED).map(|(_, _, change)| change).collect())
    }
}

/// Each ingot counts 1 if it sits on a row's limit, and nothing if it is further inside than the easing would move it.
fn tightness(totals: &[Vec<f64>], row: usize, easing: f64) -> f64 {
    totals.iter().map(|totals| (1.0 - totals[row] / easing).clamp(0.0, 1.0)).sum()
}

/// No one pig breaks a limit on an ingot's size, so those get a fixed share, which ranks them after the usual culprits.
fn share_outside(sheet: &Bedsheet, row: &Row, pigs: &[PigIndex]) -> f64 {
    let LimitRef::Share(..) = row.limit else { return 0.3 };
    pigs.iter().filter(|&&pig| sheet.entry(row, pig) < 0.0).count() as f64 / pigs.len().max(1) as f64
}

fn rank(problem: &Problem, baseline: &Outcome, tried: &[(Change, Outcome)]) -> Vec<WhatIf> {
    let what_if = |(change, after): &(Change, Outcome)| {
        // Easing a limit loses no plan, so the baseline stands in for a result that it has overtaken.
        let after = if baseline.score.beats(&after.score, after.goal) { baseline } else { after };
        WhatIf { change: *change, gain: Gain::new(problem, baseline, after) }
    };
    let mut ranked: Vec<WhatIf> = tried.iter().map(what_if).collect();
    ranked.sort_by(|a, b| {
        let [(a_orders, a_rise), (b_orders, b_rise)] = [a, b].map(|tried| tried.gain.size());
        b_orders.cmp(&a_orders).then(b_rise.total_cmp(&a_rise))
    });
    ranked
}
