//! Repairs broken ingots by relocating and swapping pigs, on a weighted sum of the rows' shortfalls. At a local minimum
//! the broken rows' weights rise (Morris's breakout method).

use wide::f32x4;

use super::state::{IDLE, State};
use crate::solve::planner::{
    scaled_bedsheet::ScaledBedsheet,
    simd::{self, Transposed},
    subproblem::Subproblem,
    work::Work,
};

/// Where no move helps an ingot, its broken rows come to weigh this much more. A few raises then open a move.
const WEIGHT_GROWTH: f32 = 1.5;
/// Weights that only rose would in time record nothing but the distant past.
const RAISES_BEFORE_DECAY: usize = 50;
/// A sample this large nearly always holds a fair move, and keeps a step's cost apart from the stock's size.
const IDLE_PIGS_TRIED: usize = 300;
/// A decay keeps this share of each raise, so a row that is often broken stays heavy.
const KEPT_IN_DECAY: f32 = 0.8;
/// How long one step looks through the other ingots. A fair move now is better than the best one later.
const TICKS_WITH_A_MOVE: usize = 3_000;
const TICKS_WITHOUT_ONE: usize = 30_000;

/// One pig leaves an ingot for `other`, one comes from there, or both.
#[derive(Clone, Copy)]
pub struct Move {
    pub leaves: Option<u32>,
    pub comes: Option<u32>,
    pub other: u32,
    /// The change in penalty, less the weight of what is gained.
    pub cost: f32,
}

/// Looks for the cheapest move for one ingot.
pub struct LocalSearch {
    /// The penalty that a gain of 1 makes up for.
    pub gain_weight: f32,
    /// A pig that may not go idle.
    pub tabu: Option<u32>,
    /// The ingot's totals without each of its pigs in turn, and last with them all.
    without: Vec<f32x4>,
    /// The same, transposed so that four pigs are tried at once.
    transposed: Vec<Transposed>,
    /// The entries of its pigs and of no pig under the other ingot's alloy, transposed likewise.
    leaving: Vec<Transposed>,
    alloy_of_leaving: Option<usize>,
    /// The entries of no pig.
    nothing: Vec<f32x4>,
    best: Option<Move>,
    to_beat: f32,
    ticks: usize,
}

impl LocalSearch {
    pub fn new(subproblem: &Subproblem, gain_weight: f32) -> Self {
        let nothing = vec![f32x4::ZERO; subproblem.sheets.iter().map(ScaledBedsheet::width).max().unwrap_or(0)];
        Self {
            gain_weight,
            tabu: None,
            without: Vec::new(),
            transposed: Vec::new(),
            leaving: Vec::new(),
            alloy_of_leaving: None,
            nothing,
            best: None,
            to_beat: 0.0,
            ticks: 0,
        }
    }

    /// Takes steps until no ingot is broken, and says whether that happened.
    pub fn repair(&mut self, state: &mut State, steps: usize, work: &mut Work) -> bool {
        let mut raises = 0;
        for _ in 0..steps {
            let Some(&slot) = state.broken.get(work.random.below(state.broken.len())) else { return true };
            if !self.improve(state, slot, work) {
                state.raise_weights(slot, WEIGHT_GROWTH);
                raises += 1;
                if raises % (RAISES_BEFORE_DECAY + 4 * state.broken.len()) == 0 {
                    state.decay_weights(KEPT_IN_DECAY);
                }
            }
            if !work.goes_on() {
                break;
            }
        }
        state.broken.is_empty()
    }

    /// Makes the best move that it sees for one ingot, if that costs less than nothing. It is a call of its own because
    /// a browser swaps in its optimised code only between calls.
    #[inline(never)]
    fn improve(&mut self, state: &mut State, slot: u32, work: &mut Work) -> bool {
        let bin = &state.bins[slot as usize];
        self.begin(state, slot, -1e-4 * bin.penalty);
        self.try_idle(state, slot, work);
        let width = bin.totals.len();
        simd::transpose(bin.pigs.len() + 1, width, &|place| &self.without[place * width..], &mut self.transposed);
        self.alloy_of_leaving = None;
        let (count, start) = (state.bins.len() as u32, work.random.below(state.bins.len()) as u32);
        let (slots, shortlist) = ((start..count).chain(0..start), &state.subproblem.shortlists[bin.alloy]);
        if shortlist.is_empty() {
            self.try_ingots(state, slot, slots);
        } else {
            // A granular neighbourhood: a few ingots of the same alloy, then those that hold its shortlisted pigs.
            let alike = slots.filter(|&other| state.bins[other as usize].alloy == bin.alloy).take(work.random.below(6));
            let holders = from_anywhere(shortlist, work).map(|pig| state.places[pig as usize]);
            self.ticks += state.bins.len();
            self.try_ingots(state, slot, alike.chain(holders.filter(|&other| other != IDLE)));
        }
        self.finish(state, slot, work)
    }

    #[inline]
    fn try_ingots(&mut self, state: &State, slot: u32, others: impl Iterator<Item = u32>) {
        let penalty = state.bins[slot as usize].penalty;
        for other in others.filter(|&other| other != slot) {
            let allowed = if self.best.is_some() { TICKS_WITH_A_MOVE } else { TICKS_WITHOUT_ONE };
            if self.to_beat < -0.999 * penalty || self.ticks > allowed {
                break;
            }
            self.try_ingot(state, slot, other);
        }
    }

    /// Hill climbing: trades with the idle pile for as long as that gains and breaks nothing.
    pub fn climb(&mut self, state: &mut State, slot: u32, work: &mut Work) {
        // So faint a weight on gains makes up for no shortfall worth the name.
        let gain_weight = std::mem::replace(&mut self.gain_weight, 1e-12);
        while state.bins[slot as usize].is_ingot() && work.goes_on() {
            self.begin(state, slot, -1e-22);
            self.try_idle(state, slot, work);
            let Some(made) = self.best else { break };
            self.finish(state, slot, work);
            if state.bins[slot as usize].penalty > 0.0 {
                Move { leaves: made.comes, comes: made.leaves, ..made }.make(state, slot);
                break;
            }
        }
        work.spend(self.ticks);
        self.gain_weight = gain_weight;
    }

    /// The cheapest way to bring an idle pig into an ingot, at a gain.
    pub fn way_in(&mut self, state: &State, slot: u32, pig: u32, work: &mut Work) -> Option<Move> {
        self.begin(state, slot, f32::INFINITY);
        self.try_idle_pig(state, slot, pig, true);
        work.spend(std::mem::take(&mut self.ticks));
        self.best
    }

    fn begin(&mut self, state: &State, slot: u32, to_beat: f32) {
        let bin = &state.bins[slot as usize];
        self.without.clear();
        for &pig in &bin.pigs {
            let entries = state.subproblem.entries(bin.alloy, pig);
            self.without.extend(bin.totals.iter().zip(entries).map(|(&total, &entry)| total - entry));
        }
        self.without.extend(&bin.totals);
        (self.best, self.to_beat, self.ticks) = (None, to_beat, 50 + 3 * self.without.len());
    }

    fn finish(&mut self, state: &mut State, slot: u32, work: &mut Work) -> bool {
        work.spend(std::mem::take(&mut self.ticks) + 100 + 6 * self.without.len());
        self.best.inspect(|best| best.make(state, slot)).is_some()
    }

    #[inline]
    fn consider(&mut self, found: Move) {
        if found.cost < self.to_beat {
            (self.best, self.to_beat) = (Some(found), found.cost);
        }
    }

    fn try_idle(&mut self, state: &State, slot: u32, work: &mut Work) {
        let bin = &state.bins[slot as usize];
        for (&pig, without) in bin.pigs.iter().zip(self.without.clone().chunks_exact(bin.totals.len())) {
            let lost = self.gain_weight * state.subproblem.gains[pig as usize] as f32;
            let cost = simd::shortfall(without.iter().copied(), &bin.weights) - bin.penalty + lost;
            if self.tabu != Some(pig) {
                self.consider(Move { leaves: Some(pig), comes: None, other: IDLE, cost });
            }
        }
        let shortlist = &state.subproblem.shortlists[bin.alloy];
        let candidates = from_anywhere(if shortlist.is_empty() { &state.idle } else { shortlist }, work);
        self.ticks += shortlist.len();
        for pig in candidates.filter(|&pig| state.places[pig as usize] == IDLE).take(IDLE_PIGS_TRIED) {
            self.try_idle_pig(state, slot, pig, false);
        }
    }

    #[inline]
    fn try_idle_pig(&mut self, state: &State, slot: u32, pig: u32, must_gain: bool) {
        let (bin, gains) = (&state.bins[slot as usize], &state.subproblem.gains);
        let (entries, width) = (state.subproblem.entries(bin.alloy, pig), bin.totals.len());
        for place in 0..=bin.pigs.len() {
            let leaves = bin.pigs.get(place).copied();
            let gain = (gains[pig as usize] - leaves.map_or(0.0, |leaves| gains[leaves as usize])) as f32;
            let least = -bin.penalty - self.gain_weight * gain;
            if least >= self.to_beat || (must_gain && gain <= 0.0) {
                continue;
            }
            let cost = least + simd::shortfall_with(&self.without[place * width..], entries, &bin.weights);
            if cost < self.to_beat && (leaves.is_none() || leaves != self.tabu) {
                self.consider(Move { leaves, comes: Some(pig), other: IDLE, cost });
            }
        }
        self.ticks += (bin.pigs.len() + 1) * (2 + width);
    }

    #[inline(never)]
    fn try_ingot(&mut self, state: &State, slot: u32, other: u32) {
        let (subproblem, bin, partner) = (state.subproblem, &state.bins[slot as usize], &state.bins[other as usize]);
        if !partner.is_ingot() {
            return;
        }
        let (width, both) = (bin.totals.len(), bin.penalty + partner.penalty);
        let (places, partner_width) = (bin.pigs.len() + 1, partner.totals.len());
        let entries = |alloy, pig: Option<u32>| pig.map_or(&self.nothing[..], |pig| subproblem.entries(alloy, pig));
        let (mut best, mut to_beat, mut weighed) = (self.best, self.to_beat, 0);
        for comes in partner.pigs.iter().copied().map(Some).chain([None]) {
            let (added, taken) = (entries(bin.alloy, comes), entries(partner.alloy, comes));
            for (four, transposed) in self.transposed.chunks_exact(width).enumerate() {
                let for_bin = simd::shortfalls_with(transposed, added.iter().copied(), &bin.weights) - both;
                // Most moves do nothing for the broken ingot, and are dismissed before the other is looked at.
                if !for_bin.simd_lt(f32x4::splat(to_beat)).any() {
                    continue;
                }
                weighed += 1;
                if self.alloy_of_leaving.replace(partner.alloy) != Some(partner.alloy) {
                    let of_place = |place: usize| entries(partner.alloy, bin.pigs.get(place).copied());
                    simd::transpose(places, partner_width, &of_place, &mut self.leaving);
                }
                let rest = partner.totals.iter().zip(taken).map(|(&total, &entry)| total - entry);
                let costs =
                    for_bin + simd::shortfalls_with(&self.leaving[four * partner_width..], rest, &partner.weights);
                if !costs.simd_lt(f32x4::splat(to_beat)).any() {
                    continue;
                }
                for (place, cost) in (4 * four..places).zip(costs.to_array()) {
                    let leaves = bin.pigs.get(place).copied();
                    if cost < to_beat && (leaves, comes) != (None, None) {
                        (best, to_beat) = (Some(Move { leaves, comes, other, cost }), cost);
                    }
                }
            }
        }
        self.ticks += places * (partner.pigs.len() + 1) * (1 + width) + weighed * (6 + 2 * width);
        (self.best, self.to_beat) = (best, to_beat);
    }
}

/// All the pigs, from a random place on.
fn from_anywhere<'a>(pigs: &'a [u32], work: &mut Work) -> impl Iterator<Item = u32> + use<'a> {
    let (before, after) = pigs.split_at(work.random.below(pigs.len()));
    after.iter().chain(before).copied()
}

impl Move {
    pub fn make(self, state: &mut State, slot: u32) {
        self.leaves.inspect(|&pig| state.transfer(pig, self.other));
        self.comes.inspect(|&pig| state.transfer(pig, slot));
        state.add_up(slot);
        state.add_up(self.other);
    }
}
