//! Tries every plan for a small stock that could reach a given worth.
//!
//! At an appraised market's prices, a plan earns the ceiling less the waste of each of its blends, the price of each
//! idle pig, and the surplus of each ingot not made. So only blends with little waste need listing, and a branch ends
//! when its waste is too great.

use super::market::Market;
use crate::solve::planner::{part::Blend, work::Work};

/// A set of the market's pigs has a bit for each.
pub const MOST_PIGS: usize = 128;
/// A tie is won by more than rounding error.
pub const TIE_MARGIN: f64 = 1e-13;
const MOST_BLENDS: usize = 400_000;

/// What a plan must beat.
#[derive(Clone, Copy)]
pub struct Floor<'a> {
    /// A plan that earns this much beats it outright.
    pub earned: f64,
    pub ties: Option<Ties<'a>>,
}

/// A plan that earns one step less is a tie, and wins with a higher sum of these gains.
#[derive(Clone, Copy)]
pub struct Ties<'a> {
    /// By the pig's place in the part; none is below zero.
    pub gains: &'a [f64],
    pub to_beat: f64,
}

#[derive(Clone, Copy)]
struct Listed {
    pigs: u128,
    waste: f64,
    alloy: usize,
}

struct Cover<'a> {
    market: &'a Market<'a>,
    floor: Floor<'a>,
    ceiling: f64,
    /// The part of the ceiling that comes from surpluses.
    of_ingots: f64,
    chosen: Vec<Listed>,
    mix: Vec<u32>,
    best: Option<Vec<Blend>>,
}

/// The best plan found above the floor, and whether every plan was tried.
pub fn search(market: &Market, floor: Floor, work: &mut Work) -> (Option<Vec<Blend>>, bool) {
    let (mix, of_ingots) = (vec![0; market.surpluses.len()], market.quotas.most_earned(&market.surpluses));
    let mut cover = Cover { market, floor, ceiling: market.ceiling(), of_ingots, chosen: Vec::new(), mix, best: None };
    if cover.allowance() < 0.0 {
        return (None, true);
    }
    let Some(listed) = cover.list(work) else { return (None, false) };
    let all = u128::MAX.checked_shr((MOST_PIGS - market.pigs.len()) as u32).unwrap_or(0);
    let is_complete = cover.branch(&listed, all, 0.0, work);
    (cover.best, is_complete)
}

fn members(mut pigs: u128) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (pigs != 0).then_some(pigs.trailing_zeros() as usize);
        pigs &= pigs.wrapping_sub(1);
        lowest
    })
}

impl Cover<'_> {
    /// The most waste that a plan of interest can have.
    fn allowance(&self) -> f64 {
        let for_ties = if self.floor.ties.is_some() { self.market.part.objective.step } else { 0.0 };
        self.ceiling - self.floor.earned + for_ties
    }

    /// Least waste first.
    fn list(&self, work: &mut Work) -> Option<Vec<Listed>> {
        let (market, mut listed) = (self.market, Vec::new());
        (market.pigs.len() <= MOST_PIGS).then_some(())?;
        let mut bits = vec![0; market.part.len()];
        market.pigs.iter().enumerate().for_each(|(place, &pig)| bits[pig as usize] = 1u128 << place);
        for mut listing in market.listings() {
            let alloy = listing.alloy;
            let cheapest = market.part.objective.per_alloy[alloy] - market.surpluses[alloy];
            let under = cheapest + self.allowance();
            let visit = &mut |pigs: &[u32], price: f64| {
                let pigs = pigs.iter().map(|&pig| bits[pig as usize]).sum();
                listed.push(Listed { pigs, waste: (price - cheapest).max(0.0), alloy });
                if listed.len() < MOST_BLENDS { under } else { f64::NEG_INFINITY }
            };
            (listing.complete(&[], usize::MAX, under, visit, work) && listed.len() < MOST_BLENDS).then_some(())?;
        }
        work.spend(60 * listed.len());
        listed.sort_by(|a, b| a.waste.total_cmp(&b.waste));
        Some(listed)
    }

    /// Settles the pig with the fewest choices left. `listed` has the blends that still fit the `open` pigs.
    fn branch(&mut self, listed: &[Listed], open: u128, waste: f64, work: &mut Work) -> bool {
        let market = self.market;
        let price = |place: usize| market.prices[market.pigs[place] as usize];
        let (mut choices, mut least_share, mut placeable) = ([0u32; MOST_PIGS], [0.0; MOST_PIGS], 0);
        for blend in listed {
            for place in members(blend.pigs & !placeable) {
                least_share[place] = blend.waste / f64::from(self.most_pieces());
            }
            members(blend.pigs).for_each(|place| choices[place] += 1);
            placeable |= blend.pigs;
        }
        let waste = waste + members(open & !placeable).map(price).sum::<f64>();
        let to_come: f64 = members(placeable).map(|place| least_share[place].min(price(place))).sum();
        if !work.spend(400 + 40 * self.mix.len() + 14 * listed.len()) {
            return false;
        }
        let unmade = self.unmade(placeable);
        if !self.can_win(waste + unmade + to_come, placeable) {
            return true;
        }
        let spare = self.allowance() - waste - unmade;
        let Some(place) = members(placeable).min_by_key(|&place| (price(place) <= spare, choices[place])) else {
            self.record();
            return true;
        };
        let mut rest = Vec::new();
        for blend in listed.iter().filter(|blend| blend.pigs >> place & 1 == 1) {
            let spare = self.allowance() - waste - unmade - blend.waste;
            if spare < 0.0 {
                break;
            }
            self.chosen.push(*blend);
            self.mix[blend.alloy] += 1;
            let has_room = |alloy: usize| self.mix[alloy] < market.quotas.alloys[alloy].most;
            let affordable = if self.chosen.len() < market.quotas.total as usize { listed } else { &[] };
            let affordable = &affordable[..affordable.partition_point(|own| own.waste <= spare)];
            rest.clear();
            rest.extend(affordable.iter().filter(|own| own.pigs & blend.pigs == 0 && has_room(own.alloy)));
            work.spend(2 * affordable.len());
            let goes_on = self.branch(&rest, placeable & !blend.pigs, waste + blend.waste, work);
            self.mix[blend.alloy] -= 1;
            self.chosen.pop();
            if !goes_on {
                return false;
            }
        }
        let spare = self.allowance() - waste - unmade - price(place);
        rest.clear();
        rest.extend(listed.iter().filter(|own| own.pigs >> place & 1 == 0 && own.waste <= spare));
        spare < 0.0 || self.branch(&rest, placeable, waste, work)
    }

    /// The surplus that is out of reach, with the blends chosen and only these pigs left. Where the count of ingots
    /// carries the whole ceiling, every price is zero, and nothing else shows that a branch is lost.
    fn unmade(&self, pigs: u128) -> f64 {
        let Market { part, quotas, surpluses, .. } = self.market;
        let weight: f64 = members(pigs).map(|place| part.weights[self.market.pigs[place] as usize]).sum();
        let (mut left, count, mut by_count, mut by_weight) = (quotas.after(&self.mix), pigs.count_ones(), 0, 0);
        for (quota, sheet) in left.alloys.iter_mut().zip(&*part.sheets).filter(|(quota, _)| quota.most > 0) {
            let reach = sheet.reach(count as usize, weight);
            quota.most = quota.most.min(reach[0]).min(reach[1]);
            (by_count, by_weight) = (by_count.max(reach[0]), by_weight.max(reach[1]));
        }
        left.total = left.total.min(by_count).min(by_weight);
        let of_chosen: f64 = self.chosen.iter().map(|blend| surpluses[blend.alloy]).sum();
        let bonuses = quotas.bonus * f64::from(quotas.filled(&self.mix));
        let lost = self.of_ingots - of_chosen - bonuses - left.most_earned(surpluses);
        (lost - self.market.error(self.of_ingots.abs())).max(0.0)
    }

    fn most_pieces(&self) -> u32 {
        let part = self.market.part;
        part.alloys.iter().map(|&alloy| part.sheets[alloy].bedsheet.most_pigs as u32).max().unwrap_or(1)
    }

    fn can_win(&self, waste: f64, placeable: u128) -> bool {
        let as_tie = |ties: Ties| {
            let usable = self.chosen.iter().fold(placeable, |all, blend| all | blend.pigs);
            waste <= self.allowance() && self.tie_gain(ties, usable) > ties.to_beat
        };
        self.ceiling - waste >= self.floor.earned || self.floor.ties.is_some_and(as_tie)
    }

    fn tie_gain(&self, ties: Ties, pigs: u128) -> f64 {
        members(pigs).map(|place| ties.gains[self.market.pigs[place] as usize]).sum()
    }

    fn record(&mut self) {
        let (market, step) = (self.market, self.market.part.objective.step);
        let blend =
            |own: &Listed| Blend { alloy: own.alloy, pigs: members(own.pigs).map(|bit| market.pigs[bit]).collect() };
        let blends: Vec<Blend> = self.chosen.iter().map(blend).collect();
        let bonuses = market.quotas.bonus * f64::from(market.quotas.filled(&self.mix));
        let earned = blends.iter().map(|blend| market.part.gain(blend)).sum::<f64>() + bonuses;
        let used = self.chosen.iter().fold(0, |all, blend| all | blend.pigs);
        let ties = self
            .floor
            .ties
            .map(|ties| (ties.to_beat, Ties { to_beat: self.tie_gain(ties, used) + TIE_MARGIN, ..ties }));
        let wins_tie = ties.is_some_and(|(to_beat, own)| earned >= self.floor.earned - step && own.to_beat > to_beat);
        if earned >= self.floor.earned || wins_tie {
            self.floor = Floor { earned: earned + market.part.objective.least_rise(), ties: ties.map(|own| own.1) };
            self.best = Some(blends);
        }
    }
}
