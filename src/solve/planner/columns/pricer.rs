//! The pricing problem, a multidimensional knapsack: lists the feasible blends whose pigs cost less than a given price,
//! by depth-first branch and bound.

use wide::f32x4;

use super::sieve::Sieve;
use crate::solve::planner::{simd, subproblem::Subproblem, work::Work};

/// The sieve passes over so many pigs in about the time that it takes to see whether the whole tail is hopeless.
const STRIDE: usize = 64;

/// One alloy's pigs from dearest to cheapest. Dear pigs tend to be the good ones, so as a search moves along the list,
/// the price rules out its head and the rows rule out its tail.
pub struct Pricer<'a> {
    subproblem: &'a Subproblem,
    pub alloy: usize,
    width: usize,
    pigs: Vec<u32>,
    prices: Vec<f64>,
    entries: Vec<f32x4>,
    /// From each place to the end, the highest entry in each row.
    highest: Vec<f32x4>,
    /// The price of the cheapest pig, the cheapest two, and so on, from none.
    cheapest: Vec<f64>,
    sieve: Sieve,
    chosen: Vec<u32>,
    /// The totals after each choice.
    totals: Vec<f32x4>,
    ticks: usize,
}

/// Hears of a blend and its price, and names the price that later ones must be under.
pub type Visitor<'v> = &'v mut dyn FnMut(&[u32], f64) -> f64;

impl<'a> Pricer<'a> {
    /// `by_price` has the pigs on offer, dearest first.
    pub fn new(subproblem: &'a Subproblem, alloy: usize, by_price: &[u32], prices: &[f64]) -> Self {
        let width = subproblem.sheets[alloy].width();
        let pigs: Vec<u32> = by_price.iter().copied().filter(|&pig| subproblem.takes(alloy, pig)).collect();
        let prices: Vec<f64> = pigs.iter().map(|&pig| prices[pig as usize]).collect();
        let entries: Vec<f32x4> = pigs.iter().flat_map(|&pig| subproblem.entries(alloy, pig)).copied().collect();
        let mut highest = entries.clone();
        for place in (width..highest.len()).rev() {
            highest[place - width] = highest[place - width].fast_max(highest[place]);
        }
        let mut cheapest = vec![0.0];
        for price in prices.iter().rev().take(subproblem.sheets[alloy].bedsheet.most_pigs) {
            cheapest.push(cheapest[cheapest.len() - 1] + price);
        }
        let (chosen, totals, ticks) = (Vec::new(), Vec::new(), 9 * entries.len());
        let sieve = Sieve::new(&entries, width);
        Self { subproblem, alloy, width, pigs, prices, entries, highest, cheapest, sieve, chosen, totals, ticks }
    }

    /// Visits every blend of the kept pigs and up to `most_added` more, where those cost less than `under`. Says
    /// whether it got to the end.
    pub fn complete(
        &mut self,
        kept: &[u32],
        most_added: usize,
        mut under: f64,
        visit: Visitor,
        work: &mut Work,
    ) -> bool {
        let sheet = &self.subproblem.sheets[self.alloy].bedsheet;
        let fewest = sheet.fewest_pigs.saturating_sub(kept.len());
        let most = sheet.most_pigs.min(kept.len().saturating_add(most_added)).min(kept.len() + self.cheapest.len() - 1);
        let mut has_totals = false;
        for added in fewest..(most + 1).saturating_sub(kept.len()) {
            if self.cheapest[added] >= under {
                continue;
            }
            if !std::mem::replace(&mut has_totals, true) {
                self.subproblem.add_up(self.alloy, kept, &mut self.totals);
                self.chosen.clear();
                self.chosen.extend(kept);
                self.ticks += 20 + kept.len() * self.width;
            }
            if added == 0 {
                self.offer(0.0, &mut under, visit);
            } else if !self.extend(0, added, 0.0, &mut under, visit, work) {
                return false;
            }
        }
        work.spend(10 + std::mem::take(&mut self.ticks))
    }

    /// Chooses `left` more pigs, from this place on.
    fn extend(
        &mut self,
        from: usize,
        left: usize,
        price: f64,
        under: &mut f64,
        visit: Visitor,
        work: &mut Work,
    ) -> bool {
        let affordable = *under - price - self.cheapest[left - 1];
        let first = from + self.prices[from..].partition_point(|&price| price >= affordable);
        self.ticks += 25;
        if left == 1 {
            self.close(first, price, under, visit);
        } else {
            for place in first..(self.pigs.len() + 1).saturating_sub(left) {
                self.ticks += 4 + self.width;
                if self.is_hopeless(place, left) {
                    break;
                }
                let price = price + self.prices[place];
                if price + self.cheapest[left - 1] < *under && self.push(place) {
                    let goes_on = self.extend(place + 1, left - 1, price, under, visit, work);
                    self.pop();
                    if !goes_on {
                        return false;
                    }
                }
            }
        }
        self.ticks < 2000 || work.spend(std::mem::take(&mut self.ticks))
    }

    /// Chooses the last pig, from this place on.
    #[inline]
    fn close(&mut self, first: usize, price: f64, under: &mut f64, visit: Visitor) {
        let mut need = None;
        for start in (first..self.pigs.len()).step_by(STRIDE) {
            if self.is_hopeless(start, 1) {
                return;
            }
            let (need, mut places) = (*need.get_or_insert_with(|| self.sieve.need(self.top())), start..start + STRIDE);
            places.end = places.end.min(self.pigs.len());
            self.ticks += 10 + places.len() * 2 / 3;
            while let Some(place) = self.sieve.first(need, places.clone()) {
                (places.start, self.ticks) = (place + 1, self.ticks + 10);
                let (price, entries) = (price + self.prices[place], &self.entries[place * self.width..][..self.width]);
                if price < *under && simd::holds_with(self.top(), entries) && self.push(place) {
                    self.offer(price, under, visit);
                    self.pop();
                }
            }
        }
    }

    /// Whether some row would stay broken even if each pig still to choose were the best from this place on.
    #[inline]
    fn is_hopeless(&self, place: usize, left: usize) -> bool {
        let falls_short = |(&total, &highest): (&f32x4, &f32x4)| simd::is_negative(total + highest * left as f32);
        self.top().iter().zip(&self.highest[place * self.width..][..self.width]).any(falls_short)
    }

    #[inline]
    fn top(&self) -> &[f32x4] {
        &self.totals[self.totals.len() - self.width..]
    }

    /// Chooses the pig at this place, unless it is one of those kept. Says which.
    #[inline]
    fn push(&mut self, place: usize) -> bool {
        let (end, is_new) = (self.totals.len(), !self.chosen.contains(&self.pigs[place]));
        if is_new {
            self.totals.extend_from_within(end - self.width..);
            simd::add(&mut self.totals[end..], &self.entries[place * self.width..][..self.width]);
            self.chosen.push(self.pigs[place]);
        }
        is_new
    }

    #[inline]
    fn pop(&mut self) {
        self.chosen.pop();
        self.totals.truncate(self.totals.len() - self.width);
    }

    fn offer(&mut self, price: f64, under: &mut f64, visit: Visitor) {
        self.ticks += 30;
        let totals = self.top();
        if !totals.iter().any(|&four| simd::is_negative(four))
            && self.subproblem.confirms(self.alloy, &self.chosen, totals)
        {
            *under = visit(&self.chosen, price);
        }
    }
}

/// Partial pricing: brings one alloy's pricer to the front with a few others drawn at random, and gives those.
/// Searching them all would be slow among many alloys.
pub fn a_few<'l, 'a>(pricers: &'l mut [Pricer<'a>], first: Option<usize>, work: &mut Work) -> &'l mut [Pricer<'a>] {
    const FEW: usize = 6;
    if pricers.len() > FEW {
        for place in 0..FEW {
            let wanted = pricers.iter().position(|pricer| place == 0 && Some(pricer.alloy) == first);
            pricers.swap(place, wanted.unwrap_or_else(|| place + work.random.below(pricers.len() - place)));
        }
    }
    let few = FEW.min(pricers.len());
    &mut pricers[..few]
}

/// The pigs, dearest first.
pub fn by_price(pigs: &[u32], prices: &[f64]) -> Vec<u32> {
    let mut pigs = pigs.to_vec();
    pigs.sort_by(|&a, &b| prices[b as usize].total_cmp(&prices[a as usize]));
    pigs
}
