//! Aims at a better mix of alloys than the plan has: opens ingots or moves them to other alloys, then mends.

use std::collections::BTreeMap;

use wide::f32x4;

use super::{draft::Draft, moves::Mender, polish};
use crate::solve::planner::{
    lanes,
    part::{Blend, Part},
    relaxation::{Cut, Relaxation},
    tune,
    work::Work,
};

/// How many mixes are weighed for each attempt.
const CANDIDATES: usize = 60;

/// What has been learned about the mixes of one part.
pub struct Mixes {
    relaxation: Relaxation,
    /// The relaxation's own counts.
    ideal: Vec<f64>,
    cuts: Vec<Cut>,
    /// The mixes that have a cut of their own, and how often each has failed.
    failures: BTreeMap<Vec<u32>, u32>,
}

impl Mixes {
    pub fn new(part: &Part, work: &mut Work) -> Self {
        let mut relaxation = Relaxation::new(part, work);
        let ideal = relaxation.solve(part, &part.quotas, work).counts;
        Self { relaxation, ideal, cuts: Vec::new(), failures: BTreeMap::new() }
    }

    /// Makes attempts for as long as the work allows. Says too whether any mix was still worth trying.
    pub fn grow(&mut self, part: &Part, blends: &[Blend], work: &mut Work) -> (Vec<Blend>, bool) {
        let mut draft = Draft::new(part, blends);
        let mut mender = Mender::new(polish::usual_pull(part) / 8.0);
        while work.goes_on() {
            let mix = draft.mix();
            let Some(aim) = self.choose(part, &mix, work) else { return (draft.blends(), !work.goes_on()) };
            let failures = self.failures.entry(aim.clone()).or_default();
            let pieces = part.alloys.iter().map(|&alloy| part.sheets[alloy].bedsheet.fewest_pigs).max().unwrap_or(0);
            let steps = (tune!("STEPS", 200.0) as usize + 20 * pieces) << (*failures).min(9);
            change_mix(&mut draft, &aim, work);
            let bonuses = f64::from(part.quotas.filled(&aim)) - f64::from(part.quotas.filled(&mix));
            let is_mended = mender.mend(&mut draft, steps, work);
            if is_mended && mender.pull > 0.0 {
                draft.changed().into_iter().for_each(|charge| mender.enrich(&mut draft, charge, work));
            }
            if std::env::var("V2").is_ok() {
                eprintln!("  aim {aim:?} from {mix:?} steps {steps} {is_mended} broken {}", draft.broken.len());
            }
            if is_mended && draft.gained() + bonuses * part.quotas.bonus > 0.0 {
                draft.keep();
            } else {
                *failures += 1;
                draft.undo();
            }
        }
        (draft.blends(), true)
    }

    /// Of some better mixes, the one that promises most: near at hand, seldom failed, and easy for divided pigs.
    fn choose(&mut self, part: &Part, mix: &[u32], work: &mut Work) -> Option<Vec<u32>> {
        let worth = |mix: &[u32]| {
            let of_alloy = |&alloy: &usize| ingot_worth(part, alloy) * f64::from(mix[alloy]);
            part.alloys.iter().map(of_alloy).sum::<f64>() + part.quotas.bonus * f64::from(part.quotas.filled(mix))
        };
        let to_beat = worth(mix) + 1e-9;
        let mut candidates: Vec<(Vec<u32>, f64)> = Vec::new();
        for _ in 0..10 * CANDIDATES {
            let aim = self.wander(part, mix, work);
            if part.quotas.allow(&aim) && worth(&aim) > to_beat && candidates.iter().all(|(own, _)| *own != aim) {
                let headroom = self.cuts.iter().map(|cut| cut.headroom(&aim)).fold(2.0, f64::min);
                candidates.extend((headroom > 1.0 - 1e-5).then_some((aim, headroom)));
            }
            if !work.spend(100 + (self.cuts.len() + 4) * mix.len()) || candidates.len() == CANDIDATES {
                break;
            }
        }
        while work.goes_on() {
            let promise = |(aim, headroom): &(Vec<u32>, f64)| {
                let distance: u32 = aim.iter().zip(mix).map(|(aim, own)| aim.abs_diff(*own)).sum();
                let failures = f64::from(self.failures.get(aim).copied().unwrap_or(0));
                (headroom - 1.0 + 1e-3) / ((1.0 + failures) * (1.0 + failures) * f64::from(2 + distance))
            };
            let (aim, headroom) = candidates.iter().max_by(|a, b| promise(a).total_cmp(&promise(b)))?.clone();
            // Far from the bound, trying a mix is quicker than asking about it.
            let spare = (headroom - 1.0) * f64::from(aim.iter().sum::<u32>());
            if self.failures.contains_key(&aim) || (spare > 3.0 && !self.cuts.is_empty() && work.random.chance(0.8)) {
                return Some(aim);
            }
            let cut = self.relaxation.cut(part, &aim, work);
            if !work.goes_on() {
                break;
            }
            candidates.iter_mut().for_each(|(aim, headroom)| *headroom = headroom.min(cut.headroom(aim)));
            candidates.retain(|(_, headroom)| *headroom > 1.0 - 1e-5);
            self.cuts.push(cut);
            self.failures.insert(aim, 0);
        }
        None
    }

    /// A mix a few ingots away, more often toward the relaxation's than not.
    fn wander(&self, part: &Part, mix: &[u32], work: &mut Work) -> Vec<u32> {
        let mut aim = mix.to_vec();
        for _ in 0..work.some_size(1, 7) {
            let Some(&alloy) = part.alloys.get(work.random.below(part.alloys.len())) else { break };
            let is_short = f64::from(aim[alloy]) < self.ideal[alloy];
            let rises = work.random.chance(if is_short { 0.75 } else { 0.3 });
            aim[alloy] = if rises { aim[alloy] + 1 } else { aim[alloy].saturating_sub(1) };
        }
        aim
    }
}

/// What an ingot adds, taking it that pigs which gain will fill it and that pigs which cost are cheap.
fn ingot_worth(part: &Part, alloy: usize) -> f64 {
    let rate = part.gains.first().zip(part.weights.first()).map_or(0.0, |(gain, weight)| (gain / weight).max(0.0));
    part.objective.per_alloy[alloy] + rate * part.sheets[alloy].heaviest
}

/// Moves spare ingots to the alloys that need more, dissolves those still spare, and opens the rest.
fn change_mix(draft: &mut Draft, aim: &[u32], work: &mut Work) {
    let mut mix = draft.mix();
    for alloy in 0..aim.len() {
        while mix[alloy] < aim[alloy] {
            match nearest(draft, alloy, &|own| mix[own] > aim[own], work) {
                Some(charge) => {
                    mix[draft.charges[charge as usize].alloy] -= 1;
                    draft.convert(charge, alloy);
                }
                None => draft.open(alloy),
            }
            mix[alloy] += 1;
        }
    }
    for alloy in 0..aim.len() {
        for _ in aim[alloy]..mix[alloy] {
            nearest(draft, alloy, &|own| own == alloy, work).inspect(|&charge| draft.dissolve(charge));
        }
    }
}

/// Of a few ingots whose alloy is spare, the one that comes nearest to being of this alloy.
fn nearest(draft: &Draft, alloy: usize, is_spare: &dyn Fn(usize) -> bool, work: &mut Work) -> Option<u32> {
    let charges = draft.charges.iter().zip(0..);
    let mut spare: Vec<_> = charges.filter(|(own, _)| own.is_ingot() && is_spare(own.alloy)).collect();
    work.random.shuffle(&mut spare);
    spare.truncate(work.some_size(1, 64));
    work.spend(5 * draft.charges.len() + 100 * spare.len());
    let (mut totals, ones) = (Vec::new(), vec![f32x4::ONE; draft.part.sheets[alloy].width()]);
    let lacks = spare.into_iter().map(|(own, charge)| {
        draft.part.add_up(alloy, &own.pigs, &mut totals);
        (lanes::shortfall(totals.iter().copied(), &ones), charge)
    });
    lacks.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, charge)| charge)
}
