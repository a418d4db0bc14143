//! The tests and searches that settle the idle pigs' cases.

use std::sync::Arc;

use super::{
    ALLOWANCES,
    case::Case,
    knapsack::KnapsackBound,
    leftover::Leftover,
    obstacle::{barrier_of, irreducible_barrier, is_on_size, limited_columns, unnamed_barrier},
};
use crate::{
    bedsheet::{Bedsheet, Figures},
    insight::{Conflict, Explanation, Idle, Obstacle},
    model::{AlloyIndex, Charge, Ingot, LimitRef, PigIndex, Plan, Problem, Reading, Side},
    solve::{
        Meter,
        charge::{ChargeSearch, Completion, Supply, set_up_ticks, totals},
    },
};

/// A search for any charge of an alloy can settle every pig at once, so it is allowed so many times more.
const FOR_ALL_PIGS: u64 = 8;
/// How many planned ingots a pig is tried in, before any search.
const INGOTS_TRIED: usize = 48;

pub struct Inquiry<'a> {
    problem: &'a Problem,
    plan: &'a Plan,
    /// The whole stock and all the materials.
    supply: &'a Supply,
    leftover: &'a Leftover<'a>,
    /// In stock order.
    cases: Vec<Case>,
    conflicts: Vec<Conflict>,
    /// The alloys of which some charge is known.
    possible: Vec<AlloyIndex>,
    /// The alloys of which what is left is known to make an ingot, and those of which it is proved not to.
    overlooked: Vec<AlloyIndex>,
    exhausted: Vec<AlloyIndex>,
}

impl<'a> Inquiry<'a> {
    pub fn new(problem: &'a Problem, plan: &'a Plan, supply: &'a Supply, leftover: &'a Leftover) -> Self {
        let limited: Vec<Vec<bool>> = leftover.planned.iter().map(|&alloy| limited_columns(problem, alloy)).collect();
        let case = |pig| {
            let readings = &problem.inventory().pig(pig).readings;
            let gaps: Vec<usize> = (0..readings.len()).filter(|&column| readings[column] == Reading::Missing).collect();
            let gap = |(&alloy, limited): (&AlloyIndex, &Vec<bool>)| {
                Some((alloy, Obstacle::MissingReading { column: *gaps.iter().find(|&&column| limited[column])? }))
            };
            Case::new(pig, leftover.planned.iter().zip(&limited).filter_map(gap).collect(), leftover)
        };
        let cases = problem.inventory().indices().filter(|pig| leftover.idle[pig.get()] > 0).map(case).collect();
        let possible = problem.alloy_indices().filter(|&alloy| plan.count(alloy) > 0).collect();
        let (conflicts, overlooked, exhausted) = Default::default();
        Self { problem, plan, supply, leftover, cases, conflicts, possible, overlooked, exhausted }
    }

    /// Gives the bedsheet over the whole stock of each alloy that there is a question about, after ruling out the
    /// plainest misfits.
    pub fn screen(&mut self, meter: &mut Meter) -> Vec<Bedsheet> {
        let mut alloys = self.leftover.planned.clone();
        alloys.retain(|alloy| !self.cases.is_empty() || self.plan.count(*alloy) < self.wanted(*alloy).min(1));
        if alloys.is_empty() {
            return Vec::new();
        }
        let figures = Arc::new(Figures::new(self.problem.inventory()));
        let (stock, mut sheets) = (self.supply.pigs(), Vec::new());
        for alloy in alloys {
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

    /// How many ingots of an alloy a reader would miss.
    fn wanted(&self, alloy: AlloyIndex) -> u32 {
        self.problem.alloy(alloy).ingots_min.max(self.plan.ingots.is_empty().into())
    }

    /// Rules out the pigs that one limit stops by itself.
    fn rule_out(&mut self, sheet: &Bedsheet, meter: &mut Meter) {
        let (stock, heaviest) = (self.problem.inventory(), self.problem.alloy(sheet.alloy).weight_max.exact());
        let rows = sheet.rows.iter().filter(|row| !is_on_size(row.limit));
        let bounds: Vec<_> = rows.map(|row| (row.limit, KnapsackBound::new(sheet, row, self.supply))).collect();
        for case in self.cases.iter_mut().filter(|case| case.asks_of_stock(sheet.alloy, self.leftover)) {
            let limit = if stock.pig(case.pig).melted() > heaviest {
                Some(LimitRef::Weight(Side::Max))
            } else {
                bounds.iter().find(|(_, bound)| bound.rules_out(case.pig)).map(|(limit, _)| *limit)
            };
            case.obstacles.extend(limit.map(|limit| (sheet.alloy, Obstacle::Limits(barrier_of(sheet, vec![limit])))));
        }
        meter.spend(20 * (self.cases.len() * bounds.len()) as u64);
    }

    /// Most idle pigs can stand in for a pig of some planned ingot, which shows that they fit.
    pub fn try_in_ingots(&mut self, sheet: &Bedsheet, meter: &mut Meter) {
        let is_host = |ingot: &&Ingot| ingot.alloy == sheet.alloy && ingot.charge.heel.is_none();
        let made: Vec<&Charge> = self.plan.ingots.iter().filter(is_host).map(|ingot| &ingot.charge).collect();
        let with_totals = |host| (host, totals(sheet, host));
        let hosts: Vec<_> = made.iter().copied().step_by(made.len() / INGOTS_TRIED + 1).map(with_totals).collect();
        for case in self.cases.iter_mut().filter(|case| case.asks_of_stock(sheet.alloy, self.leftover)) {
            let mut places = hosts.iter().flat_map(|(host, totals)| host.counts().map(move |out| (host, totals, out)));
            let mut ticks = 0;
            let charge = places.find_map(|(host, totals, (out, _))| {
                ticks += 40;
                let holds = |(row, total)| total + sheet.entry(row, case.pig) >= sheet.entry(row, out);
                let charge = sheet.rows.iter().zip(totals).all(holds).then(|| swapped(host, out, case.pig))?;
                ticks += 100 * (charge.counts().count() * sheet.rows.len() + charge.pigs.len()) as u64;
                sheet.compiled().admits(&charge).then_some(charge)
            });
            if let Some(charge) = charge {
                case.fits_in(sheet.alloy, &charge, self.leftover);
            }
            if !meter.spend(ticks) {
                break;
            }
        }
    }

    /// The bedsheets over what is left, of the alloys that have room.
    pub fn leftover_sheets(&self, sheets: &[Bedsheet], meter: &mut Meter) -> Vec<Bedsheet> {
        let free = self.leftover.supply.pigs();
        let with_room = sheets.iter().filter(|sheet| !free.is_empty() && self.leftover.has_room_for(sheet.alloy));
        let of_leftover = |sheet: &Bedsheet| {
            let sheet =
                (!meter.is_spent()).then(|| Bedsheet::new(self.problem, sheet.figures(), sheet.alloy, &free))?;
            meter.spend(set_up_ticks(&sheet)).then_some(sheet)
        };
        with_room.map_while(of_leftover).collect()
    }

    pub fn search_leftover(&mut self, sheet: &Bedsheet, allowance: u64, meter: &mut Meter) {
        let alloy = sheet.alloy;
        if self.exhausted.contains(&alloy) || self.overlooked.contains(&alloy) || !meter.spend(set_up_ticks(sheet)) {
            return;
        }
        let search = ChargeSearch::new(sheet, &self.leftover.supply, self.leftover.cost_limit(alloy));
        match search.find(&[], allowance * FOR_ALL_PIGS, meter) {
            Completion::Found(charge) => {
                self.overlooked.push(alloy);
                self.take_note(alloy, &charge);
            }
            Completion::Impossible => self.exhausted.push(alloy),
            Completion::Undecided => {}
        }
    }

    pub fn search_leftover_by_pig(&mut self, sheet: &Bedsheet, allowance: u64, meter: &mut Meter) {
        let alloy = sheet.alloy;
        let is_wanted = !self.exhausted.contains(&alloy) && self.cases.iter().any(|case| case.asks_of_leftover(alloy));
        if !is_wanted || !meter.spend(set_up_ticks(sheet)) {
            return;
        }
        let search = ChargeSearch::new(sheet, &self.leftover.supply, self.leftover.cost_limit(alloy));
        for place in 0..self.cases.len() {
            if self.cases[place].asks_of_leftover(alloy) && !meter.is_spent() {
                match search.find(&[self.cases[place].pig], allowance, meter) {
                    Completion::Found(charge) => self.take_note(alloy, &charge),
                    Completion::Impossible => self.cases[place].exhausted.push(alloy),
                    Completion::Undecided => {}
                }
            }
        }
    }

    pub fn search_stock(&mut self, sheet: &Bedsheet, allowance: u64, meter: &mut Meter) {
        let alloy = sheet.alloy;
        let is_unknown = !self.possible.contains(&alloy) && self.conflicts.iter().all(|known| known.alloy != alloy);
        let is_wanted = is_unknown || self.cases.iter().any(|case| case.asks_of_stock(alloy, self.leftover));
        if !is_wanted || !meter.spend(set_up_ticks(sheet)) {
            return;
        }
        let search = ChargeSearch::new(sheet, self.supply, None);
        match is_unknown.then(|| search.find(&[], allowance * FOR_ALL_PIGS, meter)) {
            Some(Completion::Found(charge)) => self.take_note(alloy, &charge),
            Some(Completion::Impossible) => self.rule_out_alloy(sheet, meter),
            Some(Completion::Undecided) | None => {}
        }
        for place in 0..self.cases.len() {
            if self.cases[place].asks_of_stock(alloy, self.leftover) && !meter.is_spent() {
                match search.find(&[self.cases[place].pig], allowance, meter) {
                    Completion::Found(charge) => self.take_note(alloy, &charge),
                    Completion::Impossible => {
                        self.cases[place].obstacles.push((alloy, Obstacle::Limits(unnamed_barrier(sheet))));
                    }
                    Completion::Undecided => {}
                }
            }
        }
    }

    /// A feasible charge speaks for each of its idle pigs.
    fn take_note(&mut self, alloy: AlloyIndex, charge: &Charge) {
        if !self.possible.contains(&alloy) {
            self.possible.push(alloy);
        }
        for (pig, _) in charge.counts() {
            if let Ok(place) = self.cases.binary_search_by_key(&pig, |case| case.pig) {
                self.cases[place].fits_in(alloy, charge, self.leftover);
            }
        }
    }

    fn rule_out_alloy(&mut self, sheet: &Bedsheet, meter: &mut Meter) {
        let (alloy, barrier) = (sheet.alloy, irreducible_barrier(sheet, self.supply, None, ALLOWANCES[1], meter));
        let obstacle = match barrier.unread {
            Some(column) if sheet.pigs.is_empty() => Obstacle::MissingReading { column },
            _ => Obstacle::Limits(barrier),
        };
        for case in self.cases.iter_mut().filter(|case| case.asks_of_stock(alloy, self.leftover)) {
            case.obstacles.push((alloy, obstacle.clone()));
        }
        self.exhausted.push(alloy);
        self.conflicts.push(Conflict { alloy, obstacle });
    }

    /// Singles out the limits behind each search's proof, for the pigs that fit no alloy.
    pub fn name_limits(&mut self, sheet: &Bedsheet, allowance: u64, meter: &mut Meter) {
        for case in self.cases.iter_mut().filter(|case| case.obstacles.len() == self.leftover.planned.len()) {
            for (_, obstacle) in case.obstacles.iter_mut().filter(|(alloy, _)| *alloy == sheet.alloy) {
                if let Obstacle::Limits(barrier) = obstacle
                    && barrier.limits.is_empty()
                    && !meter.is_spent()
                {
                    *barrier = irreducible_barrier(sheet, self.supply, Some(case.pig), allowance, meter);
                }
            }
        }
    }

    pub fn conclude(mut self) -> Explanation {
        self.conflicts.sort_by_key(|conflict| conflict.alloy);
        let idle = |case: Case| Idle {
            pig: case.pig,
            pieces: self.leftover.idle[case.pig.get()],
            reason: case.reason(self.leftover, &self.exhausted),
        };
        Explanation { idle: self.cases.into_iter().map(idle).collect(), conflicts: self.conflicts }
    }
}

/// The charge with one piece changed for another, still in stock order.
fn swapped(charge: &Charge, out: PigIndex, into: PigIndex) -> Charge {
    let mut swapped = charge.clone();
    if let Some(piece) = swapped.pigs.iter_mut().find(|pig| **pig == out) {
        *piece = into;
    }
    swapped.pigs.sort();
    swapped
}
