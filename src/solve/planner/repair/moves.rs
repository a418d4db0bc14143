//! Mends broken ingots by moving and swapping pigs, on a weighted sum of the rows' shortfalls.

use wide::f32x4;

use super::draft::{Draft, IDLE};
use crate::solve::planner::{
    lanes::{self, Turned},
    part::Part,
    sheet::Sheet,
    work::Work,
};

/// Where no move helps an ingot, its broken rows come to weigh this much more.
const STRESS: f32 = 1.5;
const STRESSES_BEFORE_RELAXING: usize = 50;
const IDLE_PIGS_TRIED: usize = 300;
/// How long one step looks through the other ingots. A fair move now is better than the best one later.
const TICKS_WITH_A_MOVE: usize = 3_000;
const TICKS_WITHOUT_ONE: usize = 30_000;

/// One pig leaves an ingot for `other`, one comes from there, or both.
#[derive(Clone, Copy)]
pub struct Move {
    pub leaves: Option<u32>,
    pub comes: Option<u32>,
    pub other: u32,
    /// The change in penalty, less the pull of what is gained.
    pub cost: f32,
}

/// Looks for the cheapest move for one ingot.
pub struct Mender {
    /// The penalty that a gain of 1 makes up for.
    pub pull: f32,
    /// A pig that may not go idle.
    pub anchored: Option<u32>,
    /// The ingot's totals without each of its pigs in turn, and last with them all.
    without: Vec<f32x4>,
    /// The same, turned so that four pigs are tried at once.
    turned: Vec<Turned>,
    /// The entries of its pigs and of no pig under the other ingot's alloy, turned likewise.
    leaving: Vec<Turned>,
    alloy_of_leaving: Option<usize>,
    /// The entries of no pig.
    nothing: Vec<f32x4>,
    best: Option<Move>,
    to_beat: f32,
    ticks: usize,
}

impl Mender {
    pub fn new(part: &Part, pull: f32) -> Self {
        let nothing = vec![f32x4::ZERO; part.sheets.iter().map(Sheet::width).max().unwrap_or(0)];
        Self {
            pull,
            anchored: None,
            without: Vec::new(),
            turned: Vec::new(),
            leaving: Vec::new(),
            alloy_of_leaving: None,
            nothing,
            best: None,
            to_beat: 0.0,
            ticks: 0,
        }
    }

    /// Takes steps until no ingot is broken, and says whether that happened.
    pub fn mend(&mut self, draft: &mut Draft, steps: usize, work: &mut Work) -> bool {
        let mut stresses = 0;
        for _ in 0..steps {
            let Some(&charge) = draft.broken.get(work.random.below(draft.broken.len())) else { return true };
            if !self.improve(draft, charge, work) {
                draft.stress(charge, STRESS);
                stresses += 1;
                if stresses % (STRESSES_BEFORE_RELAXING + 4 * draft.broken.len()) == 0 {
                    draft.relax(0.8);
                }
            }
            if !work.goes_on() {
                break;
            }
        }
        draft.broken.is_empty()
    }

    /// Makes the best move that it sees for one ingot, if that costs less than nothing. It is a call of its own because
    /// a browser swaps in its optimised code only between calls.
    #[inline(never)]
    fn improve(&mut self, draft: &mut Draft, charge: u32, work: &mut Work) -> bool {
        let own = &draft.charges[charge as usize];
        self.begin(draft, charge, -1e-4 * own.penalty);
        self.try_idle(draft, charge, work);
        let width = own.totals.len();
        lanes::turn(own.pigs.len() + 1, width, &|place| &self.without[place * width..], &mut self.turned);
        self.alloy_of_leaving = None;
        let (count, start) = (draft.charges.len(), work.random.below(draft.charges.len()));
        for other in (start..count).chain(0..start).map(|other| other as u32).filter(|&other| other != charge) {
            if self.to_beat < -0.999 * own.penalty
                || self.ticks > if self.best.is_some() { TICKS_WITH_A_MOVE } else { TICKS_WITHOUT_ONE }
            {
                break;
            }
            self.try_ingot(draft, charge, other);
        }
        self.finish(draft, charge, work)
    }

    /// Trades with the idle pile for as long as that gains and breaks nothing.
    pub fn enrich(&mut self, draft: &mut Draft, charge: u32, work: &mut Work) {
        // So faint a pull makes up for no shortfall worth the name.
        let pull = std::mem::replace(&mut self.pull, 1e-12);
        while draft.charges[charge as usize].is_ingot() && work.goes_on() {
            self.begin(draft, charge, -1e-22);
            self.try_idle(draft, charge, work);
            let Some(made) = self.best else { break };
            self.finish(draft, charge, work);
            if draft.charges[charge as usize].penalty > 0.0 {
                Move { leaves: made.comes, comes: made.leaves, ..made }.make(draft, charge);
                break;
            }
        }
        work.spend(self.ticks);
        self.pull = pull;
    }

    /// The cheapest way to bring an idle pig into an ingot, at a gain.
    pub fn way_in(&mut self, draft: &Draft, charge: u32, pig: u32, work: &mut Work) -> Option<Move> {
        self.begin(draft, charge, f32::INFINITY);
        self.try_idle_pig(draft, charge, pig, true);
        work.spend(std::mem::take(&mut self.ticks));
        self.best
    }

    fn begin(&mut self, draft: &Draft, charge: u32, to_beat: f32) {
        let own = &draft.charges[charge as usize];
        self.without.clear();
        for &pig in &own.pigs {
            let entries = draft.part.entries(own.alloy, pig);
            self.without.extend(own.totals.iter().zip(entries).map(|(&total, &entry)| total - entry));
        }
        self.without.extend(&own.totals);
        (self.best, self.to_beat, self.ticks) = (None, to_beat, 50 + 3 * self.without.len());
    }

    fn finish(&mut self, draft: &mut Draft, charge: u32, work: &mut Work) -> bool {
        work.spend(std::mem::take(&mut self.ticks) + 100 + 6 * self.without.len());
        self.best.inspect(|best| best.make(draft, charge)).is_some()
    }

    #[inline]
    fn consider(&mut self, found: Move) {
        if found.cost < self.to_beat {
            (self.best, self.to_beat) = (Some(found), found.cost);
        }
    }

    fn try_idle(&mut self, draft: &Draft, charge: u32, work: &mut Work) {
        let own = &draft.charges[charge as usize];
        for (&pig, without) in own.pigs.iter().zip(self.without.clone().chunks_exact(own.totals.len())) {
            let lost = self.pull * draft.part.gains[pig as usize] as f32;
            let cost = lanes::shortfall(without.iter().copied(), &own.weights) - own.penalty + lost;
            if self.anchored != Some(pig) {
                self.consider(Move { leaves: Some(pig), comes: None, other: IDLE, cost });
            }
        }
        let (before, after) = draft.idle.split_at(work.random.below(draft.idle.len()));
        for &pig in after.iter().chain(before).take(IDLE_PIGS_TRIED) {
            self.try_idle_pig(draft, charge, pig, false);
        }
    }

    #[inline]
    fn try_idle_pig(&mut self, draft: &Draft, charge: u32, pig: u32, must_gain: bool) {
        let (own, gains) = (&draft.charges[charge as usize], &draft.part.gains);
        let (entries, width) = (draft.part.entries(own.alloy, pig), own.totals.len());
        for place in 0..=own.pigs.len() {
            let leaves = own.pigs.get(place).copied();
            let gain = (gains[pig as usize] - leaves.map_or(0.0, |leaves| gains[leaves as usize])) as f32;
            let least = -own.penalty - self.pull * gain;
            if least >= self.to_beat || (must_gain && gain <= 0.0) {
                continue;
            }
            let cost = least + lanes::shortfall_with(&self.without[place * width..], entries, &own.weights);
            if cost < self.to_beat && (leaves.is_none() || leaves != self.anchored) {
                self.consider(Move { leaves, comes: Some(pig), other: IDLE, cost });
            }
        }
        self.ticks += (own.pigs.len() + 1) * (2 + width);
    }

    #[inline(never)]
    fn try_ingot(&mut self, draft: &Draft, charge: u32, other: u32) {
        let (part, own, theirs) = (draft.part, &draft.charges[charge as usize], &draft.charges[other as usize]);
        if !theirs.is_ingot() {
            return;
        }
        let (width, both) = (own.totals.len(), own.penalty + theirs.penalty);
        let (places, their_width) = (own.pigs.len() + 1, theirs.totals.len());
        let entries = |alloy, pig: Option<u32>| pig.map_or(&self.nothing[..], |pig| part.entries(alloy, pig));
        let (mut best, mut to_beat, mut weighed) = (self.best, self.to_beat, 0);
        for comes in theirs.pigs.iter().copied().map(Some).chain([None]) {
            let (added, taken) = (entries(own.alloy, comes), entries(theirs.alloy, comes));
            for (four, turned) in self.turned.chunks_exact(width).enumerate() {
                let for_own = lanes::shortfalls_with(turned, added.iter().copied(), &own.weights) - both;
                // Most moves do nothing for the broken ingot, and are dismissed before the other is looked at.
                if !for_own.simd_lt(f32x4::splat(to_beat)).any() {
                    continue;
                }
                weighed += 1;
                if self.alloy_of_leaving.replace(theirs.alloy) != Some(theirs.alloy) {
                    let of_place = |place: usize| entries(theirs.alloy, own.pigs.get(place).copied());
                    lanes::turn(places, their_width, &of_place, &mut self.leaving);
                }
                let rest = theirs.totals.iter().zip(taken).map(|(&total, &entry)| total - entry);
                let costs =
                    for_own + lanes::shortfalls_with(&self.leaving[four * their_width..], rest, &theirs.weights);
                if !costs.simd_lt(f32x4::splat(to_beat)).any() {
                    continue;
                }
                for (place, cost) in (4 * four..places).zip(costs.to_array()) {
                    let leaves = own.pigs.get(place).copied();
                    if cost < to_beat && (leaves, comes) != (None, None) {
                        (best, to_beat) = (Some(Move { leaves, comes, other, cost }), cost);
                    }
                }
            }
        }
        self.ticks += places * (theirs.pigs.len() + 1) * (1 + width) + weighed * (6 + 2 * width);
        (self.best, self.to_beat) = (best, to_beat);
    }
}

impl Move {
    pub fn make(self, draft: &mut Draft, charge: u32) {
        self.leaves.inspect(|&pig| draft.transfer(pig, self.other));
        self.comes.inspect(|&pig| draft.transfer(pig, charge));
        draft.add_up(charge);
        draft.add_up(self.other);
    }
}
