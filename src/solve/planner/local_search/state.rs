//! The state of a local search: a plan whose ingots may break their limits, with a trail for rolling back.

use wide::f32x4;

use crate::solve::planner::{
    simd,
    subproblem::{Blend, Subproblem},
};

/// The place of a pig that is in no ingot.
pub const IDLE: u32 = u32::MAX;

/// An ingot in the making. Its place among the bins is its slot.
#[derive(Clone)]
pub struct Bin {
    pub alloy: usize,
    pub pigs: Vec<u32>,
    pub totals: Vec<f32x4>,
    /// What a shortfall in each row costs. They rise on rows that stay broken.
    pub weights: Vec<f32x4>,
    /// The weighted shortfall: zero just when the ingot is feasible.
    pub penalty: f32,
}

pub struct State<'a> {
    pub subproblem: &'a Subproblem,
    /// An empty one that is not broken is no ingot.
    pub bins: Vec<Bin>,
    /// Each pig's slot.
    pub places: Vec<u32>,
    pub idle: Vec<u32>,
    pub broken: Vec<u32>,
    /// The trail: the bins that have changed since `commit`, as they were.
    before: Vec<(u32, Bin)>,
    has_changed: Vec<bool>,
}

impl Bin {
    pub fn is_ingot(&self) -> bool {
        !self.pigs.is_empty() || self.penalty > 0.0
    }
}

impl<'a> State<'a> {
    pub fn new(subproblem: &'a Subproblem, blends: &[Blend]) -> Self {
        let mut state = Self {
            subproblem,
            bins: Vec::new(),
            places: vec![IDLE; subproblem.len()],
            idle: Vec::new(),
            broken: Vec::new(),
            before: Vec::new(),
            has_changed: Vec::new(),
        };
        for blend in blends {
            let slot = state.push(blend.alloy);
            blend.pigs.iter().for_each(|&pig| state.places[pig as usize] = slot);
            state.bins[slot as usize].pigs.clone_from(&blend.pigs);
            state.convert(slot, blend.alloy);
        }
        state.list_idle();
        state.commit();
        state
    }

    /// The ingots that are within their limits.
    pub fn blends(&self) -> Vec<Blend> {
        let sound = self.bins.iter().filter(|bin| bin.is_ingot() && bin.penalty == 0.0);
        sound.map(|bin| Blend { alloy: bin.alloy, pigs: bin.pigs.clone() }).collect()
    }

    pub fn mix(&self) -> Vec<u32> {
        let alloys = self.bins.iter().filter(|bin| bin.is_ingot()).map(|bin| bin.alloy);
        crate::solve::planner::subproblem::mix(self.subproblem.sheets.len(), alloys)
    }

    /// Starts an ingot with no pigs.
    pub fn open(&mut self, alloy: usize) {
        let unused = self.bins.iter().position(|bin| !bin.is_ingot());
        let slot = unused.map_or_else(|| self.push(alloy), |place| place as u32);
        self.convert(slot, alloy);
    }

    /// Gives an ingot another alloy. Pigs that the alloy cannot take go idle.
    pub fn convert(&mut self, slot: u32, alloy: usize) {
        self.remember(slot);
        let pigs = self.bins[slot as usize].pigs.iter().copied();
        let barred: Vec<u32> = pigs.filter(|&pig| !self.subproblem.takes(alloy, pig)).collect();
        barred.into_iter().for_each(|pig| self.transfer(pig, IDLE));
        let bin = &mut self.bins[slot as usize];
        (bin.alloy, bin.weights) = (alloy, vec![f32x4::ONE; self.subproblem.sheets[alloy].width()]);
        self.add_up(slot);
    }

    pub fn dissolve(&mut self, slot: u32) {
        self.remember(slot);
        while let Some(&pig) = self.bins[slot as usize].pigs.last() {
            self.transfer(pig, IDLE);
        }
        self.bins[slot as usize].penalty = 0.0;
        self.broken.retain(|&other| other != slot);
    }

    /// Moves a pig. Both ends then need `add_up`.
    pub fn transfer(&mut self, pig: u32, to: u32) {
        let from = std::mem::replace(&mut self.places[pig as usize], to);
        let source = self.pigs_of(from);
        if let Some(place) = source.iter().rposition(|&other| other == pig) {
            source.swap_remove(place);
        }
        self.pigs_of(to).push(pig);
    }

    /// Works out an ingot's totals from its pigs, so that rounding errors never pile up.
    pub fn add_up(&mut self, slot: u32) {
        let Some(bin) = self.bins.get_mut(slot as usize) else { return };
        let was_broken = bin.penalty > 0.0;
        self.subproblem.add_up(bin.alloy, &bin.pigs, &mut bin.totals);
        let mut is_broken = bin.totals.iter().any(|&four| simd::is_negative(four));
        if !is_broken && !self.subproblem.confirms(bin.alloy, &bin.pigs, &bin.totals) {
            bin.totals = self.subproblem.sheets[bin.alloy].at_worst(&bin.totals).collect();
            is_broken = true;
        }
        let penalty = simd::shortfall(bin.totals.iter().copied(), &bin.weights);
        bin.penalty = if is_broken { penalty.max(f32::MIN_POSITIVE) } else { 0.0 };
        match (was_broken, is_broken) {
            (false, true) => self.broken.push(slot),
            (true, false) => self.broken.retain(|&other| other != slot),
            _ => {}
        }
    }

    /// Multiplies the weights of an ingot's broken rows.
    pub fn raise_weights(&mut self, slot: u32, factor: f32) {
        self.remember(slot);
        let bin = &mut self.bins[slot as usize];
        for (weight, total) in bin.weights.iter_mut().zip(&bin.totals) {
            *weight = total.simd_lt(f32x4::ZERO).select((*weight * factor).fast_min(f32x4::splat(1e12)), *weight);
        }
        bin.penalty = simd::shortfall(bin.totals.iter().copied(), &bin.weights).max(f32::MIN_POSITIVE);
    }

    /// Draws the weights back toward 1, so that old troubles are forgotten.
    pub fn decay_weights(&mut self, kept: f32) {
        for &(slot, _) in &self.before {
            let bin = &mut self.bins[slot as usize];
            bin.weights.iter_mut().for_each(|weight| *weight = f32x4::ONE + (*weight - f32x4::ONE) * kept);
            if bin.penalty > 0.0 {
                bin.penalty = simd::shortfall(bin.totals.iter().copied(), &bin.weights).max(f32::MIN_POSITIVE);
            }
        }
    }

    pub fn changed(&self) -> Vec<u32> {
        self.before.iter().map(|&(slot, _)| slot).collect()
    }

    /// How much the gains of the ingots and their pigs have risen since `commit`.
    pub fn gained(&self) -> f64 {
        let gain = |bin: &Bin| {
            let of_pigs: f64 = bin.pigs.iter().map(|&pig| self.subproblem.gains[pig as usize]).sum();
            if bin.is_ingot() { self.subproblem.objective.per_alloy[bin.alloy] + of_pigs } else { 0.0 }
        };
        self.before.iter().map(|(slot, before)| gain(&self.bins[*slot as usize]) - gain(before)).sum()
    }

    /// Makes this the state that `roll_back` returns to.
    pub fn commit(&mut self) {
        self.decay_weights(0.0);
        self.before.drain(..).for_each(|(slot, _)| self.has_changed[slot as usize] = false);
    }

    pub fn roll_back(&mut self) {
        for (slot, _) in &self.before {
            self.bins[*slot as usize].pigs.iter().for_each(|&pig| self.places[pig as usize] = IDLE);
        }
        for (slot, before) in self.before.drain(..) {
            before.pigs.iter().for_each(|&pig| self.places[pig as usize] = slot);
            (self.bins[slot as usize], self.has_changed[slot as usize]) = (before, false);
        }
        self.list_idle();
        self.broken = (0..self.bins.len() as u32).filter(|&slot| self.bins[slot as usize].penalty > 0.0).collect();
    }

    fn push(&mut self, alloy: usize) -> u32 {
        self.bins.push(Bin { alloy, pigs: Vec::new(), totals: Vec::new(), weights: Vec::new(), penalty: 0.0 });
        self.has_changed.push(false);
        self.bins.len() as u32 - 1
    }

    fn pigs_of(&mut self, place: u32) -> &mut Vec<u32> {
        if place == IDLE {
            return &mut self.idle;
        }
        self.remember(place);
        &mut self.bins[place as usize].pigs
    }

    fn remember(&mut self, slot: u32) {
        if !std::mem::replace(&mut self.has_changed[slot as usize], true) {
            self.before.push((slot, self.bins[slot as usize].clone()));
        }
    }

    fn list_idle(&mut self) {
        self.idle = (0..self.subproblem.len() as u32).filter(|&pig| self.places[pig as usize] == IDLE).collect();
    }
}
