//! Solves the relaxation without the simplex method, whose pivots are too slow for the rows of dozens of alloys.
//!
//! In the Lagrangian dual each pig takes the greatest of its worths in the alloys. With a soft maximum in its place
//! (entropic smoothing) the dual is smooth, and L-BFGS minimises it at falling temperatures. The soft maximum's
//! probabilities are the divided pigs.

use wide::f32x4;

use super::{Multipliers, SoftPrices, features::Features, lbfgs};
use crate::solve::planner::{quota::Quotas, simd, subproblem::Subproblem, work::Work};

/// In an ingot's gain, shared among its pigs. The dual overstates the optimum by a few times the temperature, and each
/// one starts L-BFGS near the next one's minimum.
const TEMPERATURES: [f64; 5] = [0.081, 0.027, 0.009, 0.003, 0.001];
/// A temperature is left once the dual falls by less than this share of what the smoothing adds to it.
const PRECISION: f64 = 0.01;
/// The ratio of each temperature to the last.
const COOLING: f64 = 1.0 / 3.0;
/// A pig is this much less likely, in logarithms, for each deviation by which it alone misses an alloy's limits. Of the
/// many optimal splits that picks one whose ingots are easy to balance, and its pull fades with the temperature.
const AVERSION: f32 = 2.0;
/// Stands in for the orders' bonus, which is too large for a smooth search. No ingot's pigs are worth so much.
const BONUS: f64 = 8.0;
/// A choice this far below the best, in logarithms, has a probability under a three-thousandth.
const NEGLIGIBLE: f32 = 8.0;
/// Alloys whose sums stay in registers while a pig's features are read.
const BLOCK: usize = 16;

pub struct SmoothedDual<'a> {
    subproblem: &'a Subproblem,
    features: Features<'a>,
    /// Each pig's features.
    figures: Vec<f32x4>,
    /// For each pig and open alloy, in whole blocks.
    priors: Vec<f32x4>,
    /// For each open alloy and row: a multiplier is its variable times this, which evens out the curvature.
    scales: Vec<Vec<f64>>,
    /// The rows' variables, and last the price of the limit on all ingots.
    point: Vec<f64>,
    temperature: f64,
    /// Ingots of each alloy, at the last point tried.
    pub counts: Vec<f64>,
}

impl<'a> SmoothedDual<'a> {
    pub fn new(subproblem: &'a Subproblem, work: &mut Work) -> Self {
        let (features, alloys) = (Features::new(&subproblem.sheets), &subproblem.alloys);
        let (columns, pigs) = (features.columns(&subproblem.pigs), 0..subproblem.len() as u32);
        let of_pig = |pig: u32| simd::pack(columns.iter().map(|column| column[pig as usize] as f32));
        let stride = alloys.len().next_multiple_of(BLOCK) / 4;
        let (mut priors, mut scales) = (vec![f32x4::splat(f32::MIN); stride * pigs.len()], Vec::new());
        for (place, &alloy) in alloys.iter().enumerate() {
            let (mut squares, mut count) = (vec![f32x4::ZERO; subproblem.sheets[alloy].width()], 1.0);
            for pig in pigs.clone().filter(|&pig| subproblem.takes(alloy, pig)) {
                priors[pig as usize * stride + place / 4].as_mut_array()[place % 4] = prior(subproblem, alloy, pig);
                squares.iter_mut().zip(subproblem.entries(alloy, pig)).for_each(|(sum, &entry)| *sum += entry * entry);
                count += 1.0;
            }
            let of_rows = simd::unpack(&squares).take(features.rows[alloy].len());
            scales.push(of_rows.map(|sum| 1.0 / (sum / count).sqrt().max(1.0)).collect::<Vec<f64>>());
            work.spend(pigs.len() * (10 + 3 * squares.len()));
        }
        Self {
            subproblem,
            figures: pigs.flat_map(of_pig).collect(),
            features,
            priors,
            point: vec![0.0; 1 + scales.iter().map(Vec::len).sum::<usize>()],
            scales,
            temperature: 1.0,
            counts: vec![0.0; subproblem.sheets.len()],
        }
    }

    /// Solves for pigs that are this share of the stock which the quotas are meant for.
    pub fn solve(&mut self, quotas: &Quotas, share: f64, work: &mut Work) -> SoftPrices {
        let subproblem = self.subproblem;
        let pieces = subproblem.alloys.iter().map(|&alloy| subproblem.sheets[alloy].bedsheet.fewest_pigs);
        let (pieces, mut point) = (pieces.min().unwrap_or(1) as f64, std::mem::take(&mut self.point));
        let mut before = vec![0.0; point.len()];
        for (stage, of_ingot) in TEMPERATURES.into_iter().enumerate() {
            let work = &mut work.portion(1.0 / (TEMPERATURES.len() - stage) as f64);
            self.temperature = of_ingot / pieces;
            let precision = PRECISION * of_ingot * share * f64::from(quotas.total);
            let function = &mut |point: &[f64], gradient: &mut [f64], work: &mut Work| {
                self.evaluate(point, quotas, share, gradient, work)
            };
            // The minimum moves nearly in a line as the temperature falls, so the last two minima predict the next.
            let ahead = |(now, before): (&f64, &f64)| (now + COOLING * (now - before)).max(0.0);
            let guesses = [
                point.iter().map(|variable| COOLING * variable).collect(),
                point.iter().zip(&before).map(ahead).collect(),
                point.clone(),
            ];
            let judged = guesses.map(|guess: Vec<f64>| (function(&guess, &mut before, work), guess));
            let best = judged.into_iter().reduce(|best, next| if next.0 < best.0 { next } else { best });
            before = std::mem::replace(&mut point, best.unwrap_or_default().1);
            lbfgs::minimise(function, &mut point, of_ingot / pieces, precision, work);
        }
        self.evaluate(&point, quotas, share, &mut point.clone(), work);
        let multipliers = self.multipliers(&point);
        self.point = point;
        SoftPrices { multipliers, temperature: self.temperature }
    }

    fn multipliers(&self, point: &[f64]) -> Multipliers {
        let (mut multipliers, mut variables) = (Multipliers::zero(&self.subproblem.sheets), point.iter());
        for (&alloy, scales) in self.subproblem.alloys.iter().zip(&self.scales) {
            for ((multiplier, scale), variable) in multipliers.0[alloy].iter_mut().zip(scales).zip(&mut variables) {
                *multiplier = scale * variable;
            }
        }
        multipliers
    }

    /// The dual's value. Its gradient is each row's total over the divided pigs and ingots.
    fn evaluate(&mut self, point: &[f64], quotas: &Quotas, share: f64, gradient: &mut [f64], work: &mut Work) -> f64 {
        let (subproblem, multipliers, last) = (self.subproblem, self.multipliers(point), point.len() - 1);
        let (mut value, contents) = self.divide_pigs(&multipliers, work);
        let earnings = multipliers.earnings(&subproblem.sheets, &subproblem.objective);
        let (mut slopes, width) = (gradient.iter_mut(), self.features.count().div_ceil(4));
        for ((&alloy, scales), contents) in subproblem.alloys.iter().zip(&self.scales).zip(contents.chunks(width)) {
            let (quota, sheet) = (quotas.alloys[alloy], &subproblem.sheets[alloy]);
            let temperature = self.temperature * sheet.bedsheet.fewest_pigs as f64;
            let (ordered, mut count) = (quota.ordered.min(quota.most), 0.0);
            for (most, bonus) in [(ordered, BONUS), (quota.most - ordered, 0.0)] {
                let (soft, probability) = softplus((earnings[alloy] + bonus - point[last]) / temperature);
                value += share * f64::from(most) * temperature * soft;
                count += share * f64::from(most) * probability;
            }
            self.counts[alloy] = count;
            let content = |&(feature, factor): &(usize, f64)| factor * f64::from(simd::lane(contents, feature));
            let rows = self.features.rows[alloy].iter().zip(simd::unpack(&sheet.constants)).zip(scales);
            for (((factors, constant), scale), slope) in rows.zip(&mut slopes) {
                *slope = scale * (factors.iter().map(content).sum::<f64>() + count * constant);
            }
        }
        let total = share * f64::from(quotas.total);
        gradient[last] = total - self.counts.iter().sum::<f64>();
        work.spend(30 * point.len());
        value + total * point[last]
    }

    /// The sum of the pigs' soft maxima, and the sums of the features that each open alloy gets.
    fn divide_pigs(&self, multipliers: &Multipliers, work: &mut Work) -> (f64, Vec<f32x4>) {
        let (subproblem, count) = (self.subproblem, self.features.count());
        let (width, blocks) = (count.div_ceil(4), subproblem.alloys.len().div_ceil(BLOCK));
        let mut prices = vec![[f32x4::ZERO; BLOCK / 4]; blocks * count];
        for (place, &alloy) in subproblem.alloys.iter().enumerate() {
            for (feature, price) in self.features.fold(alloy, &multipliers.0[alloy]).into_iter().enumerate() {
                let four = &mut prices[place / BLOCK * count + feature][place % BLOCK / 4];
                four.as_mut_array()[place % 4] = (price / self.temperature) as f32;
            }
        }
        let (mut value, mut contents) = (0.0, vec![f32x4::ZERO; subproblem.alloys.len() * width]);
        let (mut scores, mut splats, mut likely) = (vec![f32x4::ZERO; blocks * BLOCK / 4], Vec::new(), Vec::new());
        let mut ticks = subproblem.len() * (40 + count + blocks * (8 + count));
        for (pig, figures) in self.figures.chunks_exact(width).enumerate() {
            splats.clear();
            splats.extend(figures.iter().flat_map(|four| four.to_array()).map(f32x4::splat));
            scores.copy_from_slice(&self.priors[pig * blocks * BLOCK / 4..][..blocks * BLOCK / 4]);
            for (scores, prices) in scores.as_chunks_mut().0.iter_mut().zip(prices.chunks_exact(count)) {
                *scores = prices.iter().zip(&splats).fold(*scores, |sums: [f32x4; BLOCK / 4], (prices, &figure)| {
                    std::array::from_fn(|four| sums[four] + prices[four] * figure)
                });
            }
            let gain = subproblem.gains[pig] / self.temperature;
            let (soft, total) = soft_maximum(&scores, -gain as f32, &mut likely);
            value += self.temperature * (gain + soft);
            for &(place, odds) in &likely {
                let probability = odds / total;
                let sums = contents[place * width..].iter_mut().zip(figures);
                sums.for_each(|(sum, &figure)| *sum += figure * probability);
            }
            ticks += likely.len() * (10 + width);
        }
        work.spend(ticks);
        (value, contents)
    }
}

/// The logarithm of the sum of the exponentials of the scores and of `idle`; and the sum of the odds. `likely` gets the
/// places and the odds of the scores that matter.
fn soft_maximum(scores: &[f32x4], idle: f32, likely: &mut Vec<(usize, f32)>) -> (f64, f32) {
    let highest = scores.iter().fold(f32x4::splat(idle), |highest, &four| highest.fast_max(four));
    let highest = highest.to_array().into_iter().fold(idle, f32::max);
    let least = f32x4::splat(highest - NEGLIGIBLE);
    likely.clear();
    for (group, four) in scores.iter().enumerate() {
        let mut lanes = four.simd_gt(least).to_bitmask();
        while lanes != 0 {
            let lane = lanes.trailing_zeros() as usize % 4;
            likely.push((4 * group + lane, libm::expf(four.as_array()[lane] - highest)));
            lanes &= lanes - 1;
        }
    }
    let of_idle = if idle > highest - NEGLIGIBLE { libm::expf(idle - highest) } else { 0.0 };
    let total = of_idle + likely.iter().map(|(_, odds)| odds).sum::<f32>();
    (f64::from(highest) + f64::from(libm::logf(total)), total)
}

/// A smooth `max(x, 0)`, and its slope.
fn softplus(x: f64) -> (f64, f64) {
    let small = libm::exp(-x.abs());
    (x.max(0.0) + libm::log1p(small), if x > 0.0 { 1.0 } else { small } / (1.0 + small))
}

/// The logarithm of a pig's odds of going to an alloy, before any price.
pub fn prior(subproblem: &Subproblem, alloy: usize, pig: u32) -> f32 {
    -AVERSION * simd::shortfall(subproblem.entries(alloy, pig).iter().copied(), &subproblem.sheets[alloy].chemistry)
}
