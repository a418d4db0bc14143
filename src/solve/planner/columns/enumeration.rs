//! Column enumeration with reduced-cost fixing: tries every plan for a small stock that could reach a cutoff.
//!
//! At exactly priced duals, a plan earns the upper bound less the reduced cost of each of its blends, the price of each
//! idle pig, and the price of each ingot not made. So only blends of little reduced cost need listing, and a branch ends
//! when their sum is too great.
//!
//! A complete search is a proof. It assumes what the duals' bound does, and that a blend's gain depends on no other blend.

use super::duals::Duals;
use crate::solve::planner::{subproblem::Blend, work::Work};

/// A set of the duals' pigs has a bit for each.
pub const MOST_PIGS: usize = 128;
/// A tie is won by more than rounding error.
pub const TIE_MARGIN: f64 = 1e-13;
/// About 13 MB. A search among more would not end in any case.
const MOST_BLENDS: usize = 400_000;

/// What a plan must beat.
#[derive(Clone, Copy)]
pub struct Cutoff<'a> {
    /// A plan that earns this much beats it outright.
    pub earned: f64,
    pub ties: Option<Ties<'a>>,
}

/// A plan that earns one step less is a tie, and wins with a higher sum of these gains.
#[derive(Clone, Copy)]
pub struct Ties<'a> {
    /// By the pig's place in the subproblem; none is below zero.
    pub gains: &'a [f64],
    pub to_beat: f64,
}

#[derive(Clone, Copy)]
struct Column {
    pigs: u128,
    reduced_cost: f64,
    alloy: usize,
}

struct Enumeration<'a> {
    duals: &'a Duals<'a>,
    cutoff: Cutoff<'a>,
    upper_bound: f64,
    /// The part of the upper bound that comes from alloy prices.
    of_ingots: f64,
    chosen: Vec<Column>,
    mix: Vec<u32>,
    best: Option<Vec<Blend>>,
}

/// The best plan found above the cutoff, and whether every plan was tried.
pub fn search(duals: &Duals, cutoff: Cutoff, work: &mut Work) -> (Option<Vec<Blend>>, bool) {
    let (mix, of_ingots) = (vec![0; duals.alloy_prices.len()], duals.quotas.most_earned(&duals.alloy_prices));
    let mut enumeration =
        Enumeration { duals, cutoff, upper_bound: duals.upper_bound(), of_ingots, chosen: Vec::new(), mix, best: None };
    if enumeration.allowance() < 0.0 {
        return (None, true);
    }
    let Some(listed) = enumeration.list(work) else { return (None, false) };
    let all = u128::MAX.checked_shr((MOST_PIGS - duals.pigs.len()) as u32).unwrap_or(0);
    let is_complete = enumeration.branch(&listed, all, 0.0, work);
    (enumeration.best, is_complete)
}

fn members(mut pigs: u128) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (pigs != 0).then_some(pigs.trailing_zeros() as usize);
        pigs &= pigs.wrapping_sub(1);
        lowest
    })
}

impl Enumeration<'_> {
    /// The most reduced cost that a plan of interest can have.
    fn allowance(&self) -> f64 {
        let for_ties = if self.cutoff.ties.is_some() { self.duals.subproblem.objective.scale.step } else { 0.0 };
        self.upper_bound - self.cutoff.earned + for_ties
    }

    /// Least reduced cost first.
    fn list(&self, work: &mut Work) -> Option<Vec<Column>> {
        let (duals, mut listed) = (self.duals, Vec::new());
        (duals.pigs.len() <= MOST_PIGS).then_some(())?;
        let mut bits = vec![0; duals.subproblem.len()];
        duals.pigs.iter().enumerate().for_each(|(place, &pig)| bits[pig as usize] = 1u128 << place);
        for mut pricer in duals.pricers() {
            let alloy = pricer.alloy;
            let cheapest = duals.subproblem.objective.per_alloy[alloy] - duals.alloy_prices[alloy];
            let under = cheapest + self.allowance();
            let visit = &mut |pigs: &[u32], price: f64| {
                let pigs = pigs.iter().map(|&pig| bits[pig as usize]).sum();
                listed.push(Column { pigs, reduced_cost: (price - cheapest).max(0.0), alloy });
                if listed.len() < MOST_BLENDS { under } else { f64::NEG_INFINITY }
            };
            (pricer.complete(&[], usize::MAX, under, visit, work) && listed.len() < MOST_BLENDS).then_some(())?;
        }
        work.spend(60 * listed.len());
        listed.sort_by(|a, b| a.reduced_cost.total_cmp(&b.reduced_cost));
        Some(listed)
    }

    /// Settles the pig with the fewest choices left. `listed` has the blends that still fit the `open` pigs.
    fn branch(&mut self, listed: &[Column], open: u128, reduced_cost: f64, work: &mut Work) -> bool {
        let duals = self.duals;
        let price = |place: usize| duals.prices[duals.pigs[place] as usize];
        let (mut choices, mut least_share, mut placeable) = ([0u32; MOST_PIGS], [0.0; MOST_PIGS], 0);
        for blend in listed {
            for place in members(blend.pigs & !placeable) {
                least_share[place] = blend.reduced_cost / f64::from(self.most_pieces());
            }
            members(blend.pigs).for_each(|place| choices[place] += 1);
            placeable |= blend.pigs;
        }
        let reduced_cost = reduced_cost + members(open & !placeable).map(price).sum::<f64>();
        let to_come: f64 = members(placeable).map(|place| least_share[place].min(price(place))).sum();
        if !work.spend(400 + 40 * self.mix.len() + 14 * listed.len()) {
            return false;
        }
        let unmade = self.unmade(placeable);
        if !self.can_win(reduced_cost + unmade + to_come, placeable) {
            return true;
        }
        let spare = self.allowance() - reduced_cost - unmade;
        let Some(place) = members(placeable).min_by_key(|&place| (price(place) <= spare, choices[place])) else {
            self.record();
            return true;
        };
        let mut rest = Vec::new();
        for blend in listed.iter().filter(|blend| blend.pigs >> place & 1 == 1) {
            let spare = self.allowance() - reduced_cost - unmade - blend.reduced_cost;
            if spare < 0.0 {
                break;
            }
            self.chosen.push(*blend);
            self.mix[blend.alloy] += 1;
            let has_room = |alloy: usize| self.mix[alloy] < duals.quotas.alloys[alloy].most;
            let affordable = if self.chosen.len() < duals.quotas.total as usize { listed } else { &[] };
            let affordable = &affordable[..affordable.partition_point(|column| column.reduced_cost <= spare)];
            rest.clear();
            rest.extend(affordable.iter().filter(|column| column.pigs & blend.pigs == 0 && has_room(column.alloy)));
            work.spend(2 * affordable.len());
            let goes_on = self.branch(&rest, placeable & !blend.pigs, reduced_cost + blend.reduced_cost, work);
            self.mix[blend.alloy] -= 1;
            self.chosen.pop();
            if !goes_on {
                return false;
            }
        }
        let spare = self.allowance() - reduced_cost - unmade - price(place);
        rest.clear();
        rest.extend(listed.iter().filter(|column| column.pigs >> place & 1 == 0 && column.reduced_cost <= spare));
        spare < 0.0 || self.branch(&rest, placeable, reduced_cost, work)
    }

    /// The price that is out of reach, with the blends chosen and only these pigs left. Where the count of ingots
    /// carries the whole upper bound, every price is zero, and nothing else shows that a branch is lost.
    fn unmade(&self, pigs: u128) -> f64 {
        let Duals { subproblem, quotas, alloy_prices, .. } = self.duals;
        let weight: f64 = members(pigs).map(|place| subproblem.weights[self.duals.pigs[place] as usize]).sum();
        let (mut left, count, mut by_count, mut by_weight) = (quotas.after(&self.mix), pigs.count_ones(), 0, 0);
        for (quota, sheet) in left.alloys.iter_mut().zip(&*subproblem.sheets).filter(|(quota, _)| quota.most > 0) {
            let reach = sheet.reach(count as usize, weight);
            quota.most = quota.most.min(reach[0]).min(reach[1]);
            (by_count, by_weight) = (by_count.max(reach[0]), by_weight.max(reach[1]));
        }
        left.total = left.total.min(by_count).min(by_weight);
        let of_chosen: f64 = self.chosen.iter().map(|blend| alloy_prices[blend.alloy]).sum();
        let bonuses = quotas.bonus * f64::from(quotas.filled(&self.mix));
        let lost = self.of_ingots - of_chosen - bonuses - left.most_earned(alloy_prices);
        (lost - self.duals.error(self.of_ingots.abs())).max(0.0)
    }

    fn most_pieces(&self) -> u32 {
        let subproblem = self.duals.subproblem;
        subproblem.alloys.iter().map(|&alloy| subproblem.sheets[alloy].bedsheet.most_pigs as u32).max().unwrap_or(1)
    }

    fn can_win(&self, reduced_cost: f64, placeable: u128) -> bool {
        let as_tie = |ties: Ties| {
            let usable = self.chosen.iter().fold(placeable, |all, blend| all | blend.pigs);
            reduced_cost <= self.allowance() && self.tie_gain(ties, usable) > ties.to_beat
        };
        self.upper_bound - reduced_cost >= self.cutoff.earned || self.cutoff.ties.is_some_and(as_tie)
    }

    fn tie_gain(&self, ties: Ties, pigs: u128) -> f64 {
        members(pigs).map(|place| ties.gains[self.duals.pigs[place] as usize]).sum()
    }

    fn record(&mut self) {
        let (duals, step) = (self.duals, self.duals.subproblem.objective.scale.step);
        let blend = |column: &Column| Blend {
            alloy: column.alloy,
            pigs: members(column.pigs).map(|bit| duals.pigs[bit]).collect(),
        };
        let blends: Vec<Blend> = self.chosen.iter().map(blend).collect();
        let bonuses = duals.quotas.bonus * f64::from(duals.quotas.filled(&self.mix));
        let earned = blends.iter().map(|blend| duals.subproblem.gain(blend)).sum::<f64>() + bonuses;
        let used = self.chosen.iter().fold(0, |all, blend| all | blend.pigs);
        let ties = self
            .cutoff
            .ties
            .map(|ties| (ties.to_beat, Ties { to_beat: self.tie_gain(ties, used) + TIE_MARGIN, ..ties }));
        let wins_tie =
            ties.is_some_and(|(to_beat, raised)| earned >= self.cutoff.earned - step && raised.to_beat > to_beat);
        if earned >= self.cutoff.earned || wins_tie {
            self.cutoff = Cutoff {
                earned: earned + duals.subproblem.objective.scale.least_rise(),
                ties: ties.map(|(_, raised)| raised),
            };
            self.best = Some(blends);
        }
    }
}
