//! Simulated annealing on which pieces share an ingot. Each change of pieces is dosed again, so that a move is judged
//! by what the whole charge then costs.

mod deal;
mod moves;
mod slot;

use deal::Candidates;
use moves::Move;
use slot::{Slot, Terms};
use wide::f32x4;

use super::{catalogue::Pattern, columns::pool::Pool, relaxation::Relaxed, subproblem::Subproblem};
use crate::solve::{integer::lanes, planner::Work};

/// The first and the last temperature, as shares of a piece's gain. A dealt plan is near the relaxation's, and more heat
/// only loses that.
const HOTTEST: f64 = 0.003;
const COLDEST: f64 = 0.0001;
/// A row's least penalty is so many times its multiplier, and a little more. Soft rows let pieces pass between slots.
const OVER_MULTIPLIER: f64 = 1.2;
const LEAST_PENALTY: f64 = 0.002;
/// By the end of a run, the least penalties have grown by so many times themselves.
const STIFFENING: f64 = 3.0;
/// In each epoch the penalty of a row that is short is multiplied by this, and the others lose up to this share.
const RISE: f64 = 1.16;
const FADING: f64 = 0.03;
/// A slot that breaks a row at this penalty has had some forty epochs to mend it.
const STUCK_PENALTY: f64 = 1.0;
const EPOCHS_TO_GIVE_UP: u32 = 6;
/// The most that a scarce material's price moves in an epoch, as a share. The plan follows slowly, so more overshoots.
const PRICE_STEP: f64 = 0.02;
/// At first the prices aim to leave this share of a stock, so that a move which needs more can have it.
const SLACK_IN_STOCK: f64 = 0.03;
/// Penalties and prices are revised so many times in a run.
const EPOCHS: f64 = 200.0;
/// Whole doses are the cheapest to within so many times the last temperature.
const WHOLE_GAP: f64 = 3.0;
/// Between these shares of the run, ever fewer slots may break a limit, and the worst of the rest are given up.
const GIVING_UP: [f64; 2] = [0.4, 0.92];

/// How long a run lasts: so many ticks, or until so much of the whole budget is used.
#[derive(Clone, Copy)]
pub struct Schedule {
    pub ticks: u64,
    pub until_used: f64,
    /// Times the usual first temperature.
    pub heat: f64,
    /// Doses are continuous until this much of the run is gone, because whole steps take fifty times as long to find.
    pub whole_from: f64,
    /// From here on the prices of scarce materials fall to nothing, so that no stock is left that would lower a cost.
    pub selling_from: f64,
}

/// What it costs a slot to hold a scarce material, found by resilient propagation: the step grows while its sign holds.
#[derive(Clone, Copy)]
struct Scarcity {
    price: f64,
    step: f64,
    /// Steps kept back for rounding doses up.
    reserve: f64,
}

struct Annealer<'a> {
    subproblem: &'a Subproblem,
    slots: Vec<Slot>,
    /// For each block.
    slots_of: Vec<Vec<usize>>,
    candidates: Vec<Candidates>,
    least_penalties: Vec<Vec<f64>>,
    /// For each block: the pieces' columns in single precision.
    columns: Vec<Vec<f32x4>>,
    /// Quantiles of the exponential distribution, since a logarithm would cost as much as a move.
    thresholds: Vec<f64>,
    /// The slots that broke a limit when the epoch began.
    troubled: Vec<usize>,
    /// For each item.
    left: Vec<f64>,
    /// For each piece: the last slot to take one.
    holders: Vec<usize>,
    /// For each material.
    scarcities: Vec<Scarcity>,
    terms: Terms,
    /// Hears of each sound ingot with whole doses.
    pool: Option<&'a mut Pool>,
    /// Nothing but the ingots earns anything that matters, so any sound plan is as good as the next.
    seeks_soundness: bool,
}

/// Makes as many ingots as the relaxation's whole counts, less those that it gives up. It starts from `start`, which
/// must have those counts, or else from the relaxation's amounts.
pub fn anneal(
    subproblem: &Subproblem,
    relaxed: &Relaxed,
    start: Option<&[Pattern]>,
    schedule: Schedule,
    pool: Option<&mut Pool>,
    work: &mut Work,
) -> Vec<Pattern> {
    let (first_tick, first_used) = (work.ticks(), work.used());
    let of_pattern = |pattern: &Pattern| {
        let pieces = subproblem.amounts(pattern).filter(|&(item, _)| item < subproblem.pieces);
        Some((subproblem.block_of(pattern)?, pieces.map(|(item, units)| (item, units as u32)).collect()))
    };
    let dealt =
        start.map_or_else(|| deal::deal(subproblem, relaxed), |start| start.iter().filter_map(of_pattern).collect());
    let pieces: f64 = dealt.iter().flat_map(|(_, pieces)| pieces).map(|&(_, count)| f64::from(count)).sum();
    // An ingot's gain is about 1, so this is about a piece's.
    let share = dealt.len() as f64 / pieces.max(2.0 * dealt.len() as f64);
    let [hottest, coldest] = [HOTTEST * schedule.heat, COLDEST].map(|temperature| temperature * share);
    let (mut annealer, mut next) = (Annealer { pool, ..Annealer::new(subproblem, relaxed, dealt) }, Move::default());
    let (mut progress, mut ticks_in_epoch, mut strikes) = (0.0, 0, 0);
    work.spend(300 * subproblem.pieces * subproblem.blocks.len() + 10_000 * annealer.slots.len());
    while !annealer.slots.is_empty() && work.goes_on() {
        let before = work.ticks();
        if progress >= 1.0 && !annealer.seeks_soundness {
            annealer.terms.whole_gap.iter_mut().for_each(|gap| *gap = 0.01 * coldest);
        }
        annealer.refresh(&mut next, work);
        let is_settled = annealer.seeks_soundness && annealer.troubled.is_empty();
        if annealer.terms.whole_gap.is_none() && (progress >= schedule.whole_from || is_settled) {
            annealer.make_whole(if annealer.seeks_soundness {
                1.0
            } else {
                WHOLE_GAP * coldest * schedule.whole_from * schedule.whole_from
            });
            continue;
        }
        if progress >= 1.0 || is_settled {
            break;
        }
        let temperature = hottest * libm::pow(coldest / hottest, progress);
        annealer.walk(&mut next, temperature, (3 * (work.ticks() - before)).max(ticks_in_epoch), work);
        let spent = (work.ticks() - first_tick) as f64;
        let earlier = progress;
        progress = (spent / schedule.ticks as f64).max((work.used() - first_used) / (schedule.until_used - first_used));
        ticks_in_epoch = (spent / progress / EPOCHS).min(4.0 * spent) as u64;
        annealer.revise(&schedule, earlier, progress);
        let patience = ((GIVING_UP[1] - progress) / (GIVING_UP[1] - GIVING_UP[0])).max(0.0);
        let is_stuck = |&&slot: &&usize| {
            annealer.terms.whole_gap.is_some() || annealer.slots[slot].stiffest_broken() > STUCK_PENALTY
        };
        let excess = annealer
            .troubled
            .iter()
            .filter(is_stuck)
            .count()
            .saturating_sub((annealer.slots.len() as f64 * patience * patience * patience).ceil() as usize);
        strikes = if excess > 0 { strikes + 1 } else { 0 };
        if strikes >= EPOCHS_TO_GIVE_UP {
            annealer.give_up(excess.div_ceil(4));
            strikes /= 2;
        }
    }
    annealer.harvest(work)
}

impl<'a> Annealer<'a> {
    fn new(subproblem: &'a Subproblem, relaxed: &Relaxed, dealt: Vec<(usize, Vec<(usize, u32)>)>) -> Self {
        let (blocks, mut left) = (0..subproblem.blocks.len(), subproblem.units.clone());
        let materials: Vec<Vec<usize>> =
            blocks.clone().map(|block| deal::materials(subproblem, relaxed, block)).collect();
        // A penalty above the row's multiplier makes breaking it a loss. One that came of a bonus is far too stiff.
        let least = |multipliers: &Vec<f64>| {
            multipliers.iter().map(|multiplier| OVER_MULTIPLIER * multiplier.min(1.0) + LEAST_PENALTY).collect()
        };
        let least_penalties: Vec<Vec<f64>> = relaxed.multipliers.iter().map(least).collect();
        dealt.iter().flat_map(|(_, pieces)| pieces).for_each(|&(item, count)| left[item] -= f64::from(count));
        let slot = |(block, pieces)| {
            Slot::new(block, &subproblem.blocks[block], pieces, materials[block].clone(), &least_penalties[block])
        };
        let scarcity = |item: usize| {
            let users =
                blocks.clone().filter(|&block| relaxed.amounts[block][item] > 0.1).map(|block| relaxed.counts[block]);
            let reserve = (0.5 * users.sum::<f64>()).min(0.1 * left[item]);
            left[item] -= reserve;
            Scarcity { price: relaxed.prices[item].min(1.0), step: 0.0, reserve }
        };
        let scarcities = subproblem.materials().map(scarcity).collect();
        Self {
            subproblem,
            slots: dealt.into_iter().map(slot).collect(),
            slots_of: Vec::new(),
            candidates: blocks.map(|block| Candidates::new(subproblem, relaxed, block)).collect(),
            troubled: Vec::new(),
            left,
            holders: vec![usize::MAX; subproblem.pieces],
            scarcities,
            terms: Terms { costs: vec![0.0; subproblem.len()], whole_gap: None },
            least_penalties,
            pool: None,
            columns: subproblem
                .blocks
                .iter()
                .map(|block| (0..subproblem.pieces).flat_map(|item| lanes(block.column(item))).collect())
                .collect(),
            thresholds: (0..256).map(|place| -libm::log((f64::from(place) + 0.5) / 256.0)).collect(),
            seeks_soundness: subproblem.gains[..subproblem.pieces].iter().all(|&gain| gain == 0.0),
        }
    }

    /// Doses every slot on the present terms.
    fn refresh(&mut self, next: &mut Move, work: &mut Work) {
        for (item, scarcity) in self.subproblem.materials().zip(&self.scarcities) {
            self.terms.costs[item] = scarcity.price - self.subproblem.gains[item];
        }
        self.slots_of = vec![Vec::new(); self.subproblem.blocks.len()];
        // The first to be dosed get the pick of a scarce material.
        work.random.shuffle(&mut self.slots);
        for (place, slot) in self.slots.iter_mut().enumerate() {
            work.spend(slot.refresh(self.subproblem, &self.terms, &mut self.left, &mut next.trials[0]));
            slot.pieces.iter().for_each(|&(item, _)| self.holders[item] = place);
            self.slots_of[slot.block].push(place);
        }
        work.spend((0..self.slots.len()).map(|slot| self.record(slot)).sum());
        self.candidates.iter_mut().for_each(|candidates| candidates.find_idle(&self.left));
        self.find_troubled();
    }

    /// Gives the ticks that it took.
    fn record(&mut self, slot: usize) -> usize {
        let slot = &self.slots[slot];
        let is_wanted =
            |pool: &&mut &mut Pool| !pool.is_full() && slot.dosing.is_sound && self.terms.whole_gap.is_some();
        let Some(pool) = self.pool.as_mut().filter(is_wanted) else { return 0 };
        self.subproblem.pattern(slot.block, slot.amounts()).into_iter().for_each(|pattern| pool.add(pattern));
        3000
    }

    fn find_troubled(&mut self) {
        self.troubled = (0..self.slots.len()).filter(|&place| !self.slots[place].dosing.is_sound).collect();
    }

    fn make_whole(&mut self, gap: f64) {
        self.terms.whole_gap = Some(gap);
        self.subproblem
            .materials()
            .zip(&self.scarcities)
            .for_each(|(item, scarcity)| self.left[item] += scarcity.reserve);
        // A row that is cheaper to break than to mend would hide a sound dosing.
        self.slots.iter_mut().for_each(|slot| slot.reweigh(|penalty, _, _| 30.0 * penalty));
    }

    /// Raises the penalties of the rows that are short and the prices of the materials that have run out, and lowers the rest.
    fn revise(&mut self, schedule: &Schedule, earlier: f64, progress: f64) {
        // A short run has fewer epochs, each of which counts for several.
        let (epochs, looseness) =
            (((progress - earlier) * EPOCHS).clamp(1.0, 5.0), (1.0 - progress / schedule.whole_from).max(0.0));
        let rise = libm::pow(RISE, epochs);
        self.find_troubled();
        let fading = if self.terms.whole_gap.is_some() { 1.0 } else { 1.0 - epochs * FADING * looseness };
        let stiffness = 1.0 + STIFFENING * progress * progress;
        for slot in &mut self.slots {
            let least = &self.least_penalties[slot.block];
            slot.reweigh(|penalty, row, is_short| {
                if is_short { (rise * penalty).min(1e3) } else { (fading * penalty).max(stiffness * least[row]) }
            });
        }
        for (item, Scarcity { price, step, .. }) in self.subproblem.materials().zip(&mut self.scarcities) {
            let sign = if self.left[item] < 1.0 + SLACK_IN_STOCK * self.subproblem.units[item] * looseness {
                1.0
            } else {
                -1.0
            };
            // A price that starts from nothing has far to go.
            let longest = if *price < 0.1 * PRICE_STEP * self.subproblem.gains[item].abs() || self.seeks_soundness {
                0.3
            } else {
                PRICE_STEP
            };
            *step = sign
                * if sign * *step > 0.0 { 1.3 * step.abs() } else { 0.5 * step.abs() }.clamp(0.1 * PRICE_STEP, longest);
            let least = if sign > 0.0 { 1e-3 * self.subproblem.gains[item].abs() + 1e-9 } else { 0.0 };
            *price = (*price * (1.0 + *step)).clamp(least, least.max(1.0));
            *price *= if progress >= 1.0 {
                0.0
            } else if progress > schedule.selling_from {
                0.6
            } else {
                1.0
            };
        }
    }

    fn gain(&self, slot: &Slot) -> f64 {
        self.subproblem.blocks[slot.block].gain
            + slot.amounts().map(|(item, units)| units * self.subproblem.gains[item]).sum::<f64>()
    }

    /// Frees the pieces and the doses of the slots that break their limits most. An ingot that nobody ordered goes in
    /// the place of an ordered one.
    fn give_up(&mut self, count: usize) {
        for _ in 0..count {
            let is_ordered = |slot: &Slot| {
                let count = self.slots.iter().filter(|other| other.block == slot.block).count();
                count as f64 <= self.subproblem.blocks[slot.block].quota.ordered
            };
            let badness = |&place: &usize| {
                let slot = &self.slots[place];
                (
                    !is_ordered(slot),
                    !slot.dosing.is_sound,
                    if slot.dosing.is_sound { -self.gain(slot) } else { slot.violation() },
                )
            };
            let Some((worst, _)) = (0..self.slots.len())
                .map(|place| (place, badness(&place)))
                .reduce(|a, b| if b.1 > a.1 { b } else { a })
            else {
                return;
            };
            self.slots.swap_remove(worst).amounts().for_each(|(item, units)| self.left[item] += units);
        }
    }

    /// The sound ingots, less those that are made at a loss and not for an order.
    fn harvest(&self, work: &mut Work) -> Vec<Pattern> {
        let mut sound: Vec<&Slot> =
            self.slots.iter().filter(|slot| slot.dosing.is_sound && self.terms.whole_gap.is_some()).collect();
        sound.sort_by(|a, b| self.gain(b).total_cmp(&self.gain(a)));
        work.spend(4000 * sound.len());
        let mut counts = vec![0.0; self.subproblem.blocks.len()];
        let wanted = sound.into_iter().filter_map(|slot| {
            let pays = counts[slot.block] < self.subproblem.blocks[slot.block].quota.ordered || self.gain(slot) > 0.0;
            self.subproblem.pattern(slot.block, slot.amounts()).filter(|_| pays).inspect(|_| counts[slot.block] += 1.0)
        });
        wanted.collect()
    }
}
