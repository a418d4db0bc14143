//! Set packing over a long list of rare blends, by simulated annealing.
//!
//! Where blends are rare, the linear program covers every pig with fractions and is no guide. What helps is to use up
//! the pigs that are in few blends, so that the idle ones are those most likely to make another ingot.

use super::meet_in_the_middle::{self, MOST_PIECES};
use crate::solve::planner::{
    subproblem::{Blend, Subproblem},
    work::Work,
};

/// About 6 MB of halves on each side.
const MOST_HALVES: usize = 300_000;
/// With more blends than this for each pig they are not rare, and the other operators find them sooner.
const MOST_BLENDS_FOR_A_PIG: usize = 500;
/// In an ingot's gain. At the start, a move that gives up an ingot is then rare but not unknown.
const FIRST_TEMPERATURE: f64 = 0.08;
/// What a pig is worth for being in e times fewer blends.
const WORTH_OF_RARITY: f64 = 0.1;
/// Stands in for the orders' bonus in the moves, where it need only outweigh an ingot's gain.
const BONUS: f64 = 2.0;
const IDLE: u32 = u32::MAX;

struct Packing<'a> {
    subproblem: &'a Subproblem,
    blends: Vec<Blend>,
    /// Each blend's gain, and what its pigs are worth for their rarity.
    worths: Vec<[f64; 2]>,
    /// Each pig's blends, one after another: the blend's place, its count of other pigs, and those pigs.
    uses: Vec<Vec<u32>>,
    /// The chosen blend that holds each pig.
    holders: Vec<u32>,
    mix: Vec<u32>,
    worth: [f64; 2],
}

/// A plan that earns at least as much as this one. None where blends are too common to list.
pub fn repack(subproblem: &Subproblem, plan: &[Blend], work: &mut Work) -> Option<Vec<Blend>> {
    let (before, mut blends) = (work.ticks(), plan.to_vec());
    let most = MOST_BLENDS_FOR_A_PIG * subproblem.len();
    let mut is_rare = false;
    for &alloy in &subproblem.alloys {
        let mut pigs: Vec<u32> = (0..subproblem.len() as u32).filter(|&pig| subproblem.takes(alloy, pig)).collect();
        work.random.shuffle(&mut pigs);
        let Some(pieces) = usual_pieces(subproblem, alloy, plan, work) else { continue };
        let limits = (MOST_HALVES / subproblem.alloys.len(), most / subproblem.alloys.len());
        let found =
            meet_in_the_middle::blends(subproblem, &Blend { alloy, pigs: Vec::new() }, &pigs, pieces, limits, work);
        is_rare |= found.len() < limits.1;
        blends.extend(found);
    }
    let ticks = work.ticks() - before;
    is_rare.then(|| Packing::new(subproblem, blends).anneal(plan.len(), ticks / 2, work))
}

/// As many pieces as some ingot of the alloy has, or as pigs of the mean weight would need.
fn usual_pieces(subproblem: &Subproblem, alloy: usize, plan: &[Blend], work: &mut Work) -> Option<usize> {
    let mean = subproblem.weights.iter().sum::<f64>() / subproblem.len() as f64;
    let example = plan.get(work.random.below(plan.len() + 1)).filter(|blend| blend.alloy == alloy);
    let pieces = example.map_or(subproblem.sheets[alloy].usual_pieces(mean), |blend| blend.pigs.len());
    (2..=MOST_PIECES).contains(&pieces).then_some(pieces)
}

impl<'a> Packing<'a> {
    fn new(subproblem: &'a Subproblem, blends: Vec<Blend>) -> Self {
        let (mut uses, mut counts) = (vec![Vec::new(); subproblem.len()], vec![1.0; subproblem.len()]);
        for (blend, place) in blends.iter().zip(0..) {
            for &pig in &blend.pigs {
                uses[pig as usize].extend([place, blend.pigs.len() as u32 - 1]);
                uses[pig as usize].extend(blend.pigs.iter().filter(|&&other| other != pig));
                counts[pig as usize] += 1.0;
            }
        }
        let mean = counts.iter().sum::<f64>() / counts.len() as f64;
        let rarities: Vec<f64> = counts.iter().map(|count| WORTH_OF_RARITY * libm::log(mean / count)).collect();
        let worth =
            |blend: &Blend| [subproblem.gain(blend), blend.pigs.iter().map(|&pig| rarities[pig as usize]).sum()];
        let (holders, mix) = (vec![IDLE; subproblem.len()], vec![0; subproblem.sheets.len()]);
        Self { subproblem, worths: blends.iter().map(worth).collect(), blends, uses, holders, mix, worth: [0.0; 2] }
    }

    /// Starts from the first so many blends. Of the plans that earn most, gives the one that uses the rarest pigs.
    fn anneal(mut self, start: usize, ticks: u64, work: &mut Work) -> Vec<Blend> {
        (0..start as u32).for_each(|blend| self.choose(blend));
        let (mut best, mut holders, first) = (self.rank(), self.holders.clone(), work.ticks());
        let work = &mut work.within(ticks);
        while work.spend(20) {
            let pig = work.random.below(self.holders.len());
            if self.holders[pig] == IDLE {
                let temperature = FIRST_TEMPERATURE * (1.0 - (work.ticks() - first) as f64 / ticks as f64);
                if self.place(pig, temperature, work) && self.rank() > best {
                    (best, holders) = (self.rank(), self.holders.clone());
                }
            }
        }
        holders.sort_unstable();
        holders.dedup();
        holders.into_iter().filter_map(|blend| self.blends.get(blend as usize).cloned()).collect()
    }

    /// Running sums drift, so what a plan earns is rounded to a fraction of the objective's step.
    fn rank(&self) -> (f64, f64) {
        let quotas = &self.subproblem.quotas;
        let earned = self.worth[0] + quotas.bonus * f64::from(quotas.filled(&self.mix));
        ((4.0 * earned / self.subproblem.objective.scale.step).round(), self.worth[1])
    }

    /// A heat-bath move: draws one of an idle pig's blends, or none, by what it would gain once it has ejected the one
    /// or two that are in its way. Says whether it drew one.
    fn place(&mut self, pig: usize, temperature: f64, work: &mut Work) -> bool {
        let mut noise = || -temperature * libm::log(-libm::log(work.random.fraction().max(f64::MIN_POSITIVE)));
        let (mut best, mut to_beat, mut rest, mut ticks) = (None, noise(), &self.uses[pig][..], 100);
        'blends: while let [blend, count, after @ ..] = rest {
            let (others, mut ejected) = (&after[..*count as usize], [IDLE; 2]);
            (rest, ticks) = (&after[others.len()..], ticks + 12);
            for holder in others.iter().map(|&other| self.holders[other as usize]) {
                if holder != IDLE && !ejected.contains(&holder) {
                    if ejected[1] != IDLE {
                        continue 'blends;
                    }
                    ejected = [holder, ejected[0]];
                }
            }
            ticks += 50;
            if let Some(gain) = self.gain(*blend, ejected).map(|gain| gain + noise()).filter(|&gain| gain > to_beat) {
                (best, to_beat) = (Some((*blend, ejected)), gain);
            }
        }
        work.spend(ticks);
        let Some((blend, ejected)) = best else { return false };
        ejected.into_iter().filter(|&holder| holder != IDLE).for_each(|holder| self.eject(holder));
        self.choose(blend);
        true
    }

    /// None if the quotas forbid it.
    fn gain(&self, blend: u32, ejected: [u32; 2]) -> Option<f64> {
        let (quotas, alloy) = (&self.subproblem.quotas, self.blends[blend as usize].alloy);
        let worth = |blend: u32, others: u32| {
            let is_ordered = others < quotas.alloys[self.blends[blend as usize].alloy].ordered;
            self.worths[blend as usize].iter().sum::<f64>() + if is_ordered { BONUS } else { 0.0 }
        };
        let (mut gain, mut others) = (0.0, self.mix[alloy]);
        for holder in ejected.into_iter().filter(|&holder| holder != IDLE) {
            let of_holder = self.blends[holder as usize].alloy;
            others -= u32::from(of_holder == alloy);
            gain -= worth(holder, if of_holder == alloy { others } else { self.mix[of_holder] - 1 });
        }
        let has_room = ejected[0] != IDLE || self.mix.iter().sum::<u32>() < quotas.total;
        (has_room && others < quotas.alloys[alloy].most).then(|| gain + worth(blend, others))
    }

    fn choose(&mut self, place: u32) {
        let (blend, worth) = (&self.blends[place as usize], self.worths[place as usize]);
        blend.pigs.iter().for_each(|&pig| self.holders[pig as usize] = place);
        self.mix[blend.alloy] += 1;
        self.worth = [self.worth[0] + worth[0], self.worth[1] + worth[1]];
    }

    fn eject(&mut self, place: u32) {
        let (blend, worth) = (&self.blends[place as usize], self.worths[place as usize]);
        blend.pigs.iter().for_each(|&pig| self.holders[pig as usize] = IDLE);
        self.mix[blend.alloy] -= 1;
        self.worth = [self.worth[0] - worth[0], self.worth[1] - worth[1]];
    }
}
