//! What the smoothed dual says of each pig: which alloy it should go to, and which others could use it.

use super::{Multipliers, smoothed::prior};
use crate::solve::planner::{simd, subproblem::Subproblem, work::Work};

/// Besides so many pigs for each that it is likeliest to get, an alloy's shortlist has a hundred for a start.
const SHORTLISTED_FOR_A_PIG: usize = 3;
const SHORTLISTED_AT_LEAST: usize = 100;
/// Among so few, a random ingot is often enough a good one to trade with.
const MOST_ALLOYS_WITHOUT_SHORTLISTS: usize = 10;
/// Shortlists are drawn at this many times the temperature, so that they also hold second choices.
const SHORTLIST_HEAT: f32 = 2.0;

#[derive(Clone)]
pub struct SoftPrices {
    pub multipliers: Multipliers,
    pub temperature: f64,
}

impl SoftPrices {
    /// For each open alloy, the logarithm of each pig's odds of going to it and not staying idle.
    fn log_odds(&self, subproblem: &Subproblem, work: &mut Work) -> Vec<Vec<f32>> {
        let (multipliers, temperature) = (self.multipliers.packed(), self.temperature as f32);
        let of_alloy = |&alloy: &usize| {
            work.spend(subproblem.len() * (10 + 3 * multipliers[alloy].len()));
            let of_pig = |pig: u32| {
                let of_rows = simd::dot(&multipliers[alloy], subproblem.entries(alloy, pig));
                (of_rows + subproblem.gains[pig as usize] as f32) / temperature + prior(subproblem, alloy, pig)
            };
            let pigs = 0..subproblem.len() as u32;
            pigs.map(|pig| if subproblem.takes(alloy, pig) { of_pig(pig) } else { f32::NEG_INFINITY }).collect()
        };
        subproblem.alloys.iter().map(of_alloy).collect()
    }

    /// Randomised rounding: draws an alloy for each pig, or none.
    pub fn draw(&self, subproblem: &Subproblem, work: &mut Work) -> Vec<Option<usize>> {
        let log_odds = self.log_odds(subproblem, work);
        let (likeliest, mut drawn) = (likeliest(&log_odds, subproblem.len()), vec![None; subproblem.len()]);
        // Like pigs come together, and steps of the golden ratio spread the draws evenly over them.
        let (mut pigs, mut draw): (Vec<usize>, _) = ((0..subproblem.len()).collect(), work.random.fraction());
        pigs.sort_by_key(|&pig| likeliest[pig].0);
        for pig in pigs {
            draw = (draw + super::GOLDEN_STEP).fract();
            let highest = likeliest[pig].1;
            let odds: Vec<f32> = log_odds.iter().map(|of_alloy| libm::expf(of_alloy[pig] - highest)).collect();
            let mut left = draw as f32 * (libm::expf(-highest) + odds.iter().sum::<f32>());
            let place = odds.iter().position(|odds| {
                left -= odds;
                left < 0.0
            });
            drawn[pig] = place.map(|place| subproblem.alloys[place]);
        }
        work.spend(8 * subproblem.len() * log_odds.len());
        drawn
    }

    /// Gives each alloy a shortlist, drawn by Gumbel's trick in proportion to the pigs' probabilities of going to it.
    pub fn shortlist(&self, subproblem: &mut Subproblem, work: &mut Work) {
        if subproblem.alloys.len() <= MOST_ALLOYS_WITHOUT_SHORTLISTS {
            return;
        }
        let log_odds = self.log_odds(subproblem, work);
        let likeliest = likeliest(&log_odds, subproblem.len());
        let gumbel: [f32; 256] = std::array::from_fn(|step| -libm::logf(-libm::logf((step as f32 + 0.5) / 256.0)));
        for (place, (&alloy, log_odds)) in subproblem.alloys.iter().zip(log_odds).enumerate() {
            let key = |pig: usize| {
                let noise = SHORTLIST_HEAT * gumbel[work.random.below(gumbel.len())];
                (log_odds[pig] - likeliest[pig].1 + noise, pig as u32)
            };
            let mut keys: Vec<_> = (0..log_odds.len()).filter(|&pig| log_odds[pig].is_finite()).map(key).collect();
            let expected = likeliest.iter().filter(|(best, _)| *best == Some(place)).count();
            let length = SHORTLISTED_AT_LEAST + SHORTLISTED_FOR_A_PIG * expected;
            if length < keys.len() {
                keys.select_nth_unstable_by(length, |a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
                keys.truncate(length);
            }
            let mut pigs: Vec<u32> = keys.into_iter().map(|(_, pig)| pig).collect();
            // The selection leaves an order that may differ between platforms.
            pigs.sort_unstable();
            work.random.shuffle(&mut pigs);
            subproblem.shortlists[alloy] = pigs;
            work.spend(15 * log_odds.len());
        }
    }
}

/// For each pig, the place of its likeliest alloy, if that is likelier than staying idle; and those odds' logarithm.
fn likeliest(log_odds: &[Vec<f32>], pigs: usize) -> Vec<(Option<usize>, f32)> {
    let mut likeliest = vec![(None, 0.0); pigs];
    for (place, of_alloy) in log_odds.iter().enumerate() {
        for (best, &odds) in likeliest.iter_mut().zip(of_alloy).filter(|(best, odds)| **odds > best.1) {
            *best = (Some(place), odds);
        }
    }
    likeliest
}
