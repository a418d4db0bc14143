//! Finds out why each idle pig is idle: quick tests first, then ever longer searches while the budget lasts.

use std::sync::Arc;

use super::{
    Conflict, Explanation, Idle, Obstacle, Reason,
    leftover::Leftover,
    obstacle::{Rescue, conflicting_limits, limited_columns, set_up_ticks},
};
use crate::{
    bedsheet::{Bedsheet, Figures},
    model::{AlloyIndex, Ingot, LimitRef, PigIndex, Plan, Problem, Reading, Side},
    solve::{
        Budget, Clock, Meter, Request,
        lawler_bell::{Finder, Verdict},
    },
    verify,
};

/// The share of a run's budget that its explanation takes.
const SHARE_OF_BUDGET: f64 = 0.05;
/// The work allowed to one search, in each round.
const ALLOWANCES: [u64; 3] = [200_000, 5_000_000, 200_000_000];
/// How many planned ingots a pig is tried in, before any search.
const INGOTS_TRIED: usize = 48;

/// The budget for explaining a plan that was given this one.
pub fn explain_budget(planning: Budget) -> Budget {
    match planning {
        Budget::Seconds(seconds) => Budget::Seconds((seconds * SHARE_OF_BUDGET).min(2.0)),
        Budget::Effort(effort) => Budget::Effort(((effort as f64 * SHARE_OF_BUDGET) as u64).clamp(5_000, 200_000)),
    }
}

/// Every reason given is true. What the budget does not settle is called undecided.
pub fn explain(problem: &Problem, request: &Request, plan: &Plan, budget: Budget, clock: &dyn Clock) -> Explanation {
    let mut meter = Meter::new(budget, clock);
    let mut inquiry = Inquiry::new(problem, request, plan);
    let sheets = inquiry.screen(&mut meter);
    sheets.iter().for_each(|sheet| inquiry.try_in_ingots(sheet, &mut meter));
    for allowance in ALLOWANCES {
        sheets.iter().for_each(|sheet| inquiry.search(sheet, allowance, &mut meter));
        sheets.iter().for_each(|sheet| inquiry.name_limits(sheet, allowance, &mut meter));
    }
    inquiry.conclude()
}

/// What is known so far of one idle pig.
struct Case {
    pig: PigIndex,
    obstacles: Vec<(AlloyIndex, Obstacle)>,
    /// It is in a blend of some alloy.
    fits: bool,
    settled: Option<Reason>,
}

impl Case {
    fn is_open(&self, alloy: AlloyIndex, leftover: &Leftover) -> bool {
        let matters = !self.fits || leftover.has_room_for(alloy);
        self.settled.is_none() && matters && self.obstacles.iter().all(|(own, _)| *own != alloy)
    }

    fn found(&mut self, alloy: AlloyIndex, blend: &[PigIndex], leftover: &Leftover) {
        self.fits = true;
        if leftover.has_room_for(alloy) {
            self.settled = Some(leftover.reason_for(self.pig, alloy, blend));
        }
    }
}

struct Inquiry<'a> {
    problem: &'a Problem,
    plan: &'a Plan,
    leftover: Leftover<'a>,
    cases: Vec<Case>,
    conflicts: Vec<Conflict>,
    /// For each alloy: some blend of it is known.
    possible: Vec<bool>,
}

impl<'a> Inquiry<'a> {
    fn new(problem: &'a Problem, request: &Request, plan: &'a Plan) -> Self {
        let leftover = Leftover::new(problem, request, plan);
        let limited: Vec<Vec<bool>> = leftover.planned.iter().map(|&alloy| limited_columns(problem, alloy)).collect();
        let case = |pig| {
            let readings = &problem.inventory().pig(pig).readings;
            let gaps: Vec<usize> = (0..readings.len()).filter(|&column| readings[column] == Reading::Missing).collect();
            let gap = |(&alloy, limited): (&AlloyIndex, &Vec<bool>)| {
                Some((alloy, Obstacle::MissingReading { column: *gaps.iter().find(|&&column| limited[column])? }))
            };
            let obstacles = leftover.planned.iter().zip(&limited).filter_map(gap).collect();
            Case { pig, obstacles, fits: false, settled: leftover.exclusion(pig) }
        };
        let cases = plan.idle(problem.inventory().pigs.len()).into_iter().map(case).collect();
        let possible = problem.alloy_indices().map(|alloy| plan.count(alloy) > 0).collect();
        Self { problem, plan, leftover, cases, conflicts: Vec::new(), possible }
    }

    /// Gives each alloy's bedsheet over the whole stock, after ruling out the plainest misfits.
    fn screen(&mut self, meter: &mut Meter) -> Vec<Bedsheet> {
        if self.cases.is_empty() {
            return Vec::new();
        }
        let figures = Arc::new(Figures::new(self.problem.inventory()));
        let stock: Vec<PigIndex> = self.problem.inventory().indices().collect();
        let mut sheets = Vec::new();
        for alloy in self.leftover.planned.clone() {
            let sheet = Bedsheet::new(self.problem, &figures, alloy, &stock);
            self.rule_out(&sheet, meter);
            let goes_on = meter.spend(set_up_ticks(&sheet));
            sheets.push(sheet);
            if !goes_on {
                break;
            }
        }
        sheets
    }

    /// Rules out the pigs that one limit stops by itself.
    fn rule_out(&mut self, sheet: &Bedsheet, meter: &mut Meter) {
        let (stock, heaviest) = (self.problem.inventory(), self.problem.alloy(sheet.alloy).weight_max);
        let shares = sheet.rows.iter().filter(|row| matches!(row.limit, LimitRef::Share(..)));
        let rescues: Vec<_> = shares.map(|row| (row.limit, Rescue::new(sheet, row))).collect();
        for case in self.cases.iter_mut().filter(|case| case.is_open(sheet.alloy, &self.leftover)) {
            let limit = if stock.pig(case.pig).weight > heaviest {
                Some(LimitRef::Weight(Side::Max))
            } else {
                rescues.iter().find(|(_, rescue)| rescue.is_hopeless(case.pig)).map(|(limit, _)| *limit)
            };
            case.obstacles.extend(limit.map(|limit| (sheet.alloy, Obstacle::Limits(vec![limit]))));
        }
        meter.spend(20 * (self.cases.len() * rescues.len()) as u64);
    }

    /// Most idle pigs can stand in for a pig of some planned ingot, which shows that they fit.
    fn try_in_ingots(&mut self, sheet: &Bedsheet, meter: &mut Meter) {
        let made: Vec<&Ingot> = self.plan.ingots.iter().filter(|ingot| ingot.alloy == sheet.alloy).collect();
        let hosts: Vec<&Ingot> = made.iter().copied().step_by(made.len() / INGOTS_TRIED + 1).collect();
        let totals = |ingot: &&Ingot| sheet.rows.iter().map(|row| sheet.total(row, &ingot.charge.pigs)).collect();
        let totals: Vec<Vec<f64>> = hosts.iter().map(totals).collect();
        for case in self.cases.iter_mut().filter(|case| case.is_open(sheet.alloy, &self.leftover)) {
            let mut places = hosts
                .iter()
                .zip(&totals)
                .flat_map(|(host, totals)| host.charge.pigs.iter().map(move |&out| (host, totals, out)));
            let mut ticks = 0;
            let blend = places.find_map(|(host, totals, out)| {
                ticks += 40;
                let holds = |(row, total)| total + sheet.entry(row, case.pig) >= sheet.entry(row, out);
                let swapped = || host.charge.pigs.iter().map(|&pig| if pig == out { case.pig } else { pig }).collect();
                let blend: Vec<PigIndex> = sheet.rows.iter().zip(totals).all(holds).then(swapped)?;
                ticks += 100 * (blend.len() * sheet.rows.len()) as u64;
                verify::is_feasible(self.problem, sheet.alloy, &blend[..].into()).then_some(blend)
            });
            if let Some(blend) = blend {
                case.found(sheet.alloy, &blend, &self.leftover);
            }
            if !meter.spend(ticks) {
                break;
            }
        }
    }

    fn search(&mut self, sheet: &Bedsheet, allowance: u64, meter: &mut Meter) {
        let alloy = sheet.alloy;
        let unknown = !self.possible[alloy.get()] && self.conflicts.iter().all(|conflict| conflict.alloy != alloy);
        let wanted = unknown || self.cases.iter().any(|case| case.is_open(alloy, &self.leftover));
        if !wanted || !meter.spend(set_up_ticks(sheet)) {
            return;
        }
        let finder = Finder::new(sheet);
        if unknown {
            match finder.find(None, allowance * 8, meter) {
                Verdict::Found(_) => self.possible[alloy.get()] = true,
                Verdict::Impossible => self.rule_out_alloy(sheet, meter),
                Verdict::Undecided => {}
            }
        }
        for case in self.cases.iter_mut().filter(|case| case.is_open(alloy, &self.leftover)) {
            match finder.find(Some(case.pig), allowance, meter) {
                Verdict::Found(blend) => case.found(alloy, &blend, &self.leftover),
                Verdict::Impossible => case.obstacles.push((alloy, Obstacle::Limits(Vec::new()))),
                Verdict::Undecided if meter.is_spent() => break,
                Verdict::Undecided => {}
            }
        }
    }

    fn rule_out_alloy(&mut self, sheet: &Bedsheet, meter: &mut Meter) {
        let alloy = sheet.alloy;
        let obstacle = match self.cases[0].obstacles.iter().find(|(own, _)| *own == alloy) {
            Some((_, missing_reading)) if sheet.pigs.is_empty() => missing_reading.clone(),
            _ => Obstacle::Limits(conflicting_limits(sheet, None, ALLOWANCES[1], meter)),
        };
        for case in self.cases.iter_mut().filter(|case| case.is_open(alloy, &self.leftover)) {
            case.obstacles.push((alloy, obstacle.clone()));
        }
        self.conflicts.push(Conflict { alloy, obstacle });
    }

    /// Singles out the limits behind each search's proof, for the pigs that fit no alloy.
    fn name_limits(&mut self, sheet: &Bedsheet, allowance: u64, meter: &mut Meter) {
        for case in self.cases.iter_mut().filter(|case| case.obstacles.len() == self.leftover.planned.len()) {
            for (alloy, obstacle) in &mut case.obstacles {
                if *alloy == sheet.alloy && *obstacle == Obstacle::Limits(Vec::new()) && !meter.is_spent() {
                    *obstacle = Obstacle::Limits(conflicting_limits(sheet, Some(case.pig), allowance, meter));
                }
            }
        }
    }

    fn conclude(mut self) -> Explanation {
        self.conflicts.sort_by_key(|conflict| conflict.alloy);
        let idle = |Case { pig, obstacles, settled, .. }| Idle {
            pig,
            reason: settled.unwrap_or_else(|| self.leftover.reason_without_blend(obstacles)),
        };
        Explanation { idle: self.cases.into_iter().map(idle).collect(), conflicts: self.conflicts }
    }
}
