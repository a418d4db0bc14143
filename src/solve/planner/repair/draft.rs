//! A plan under repair, whose ingots may break their limits.

use wide::f32x4;

use crate::solve::planner::{
    lanes,
    part::{Blend, Part},
};

/// The place of a pig that is in no ingot.
pub const IDLE: u32 = u32::MAX;

#[derive(Clone)]
pub struct Charge {
    pub alloy: usize,
    pub pigs: Vec<u32>,
    pub totals: Vec<f32x4>,
    /// What a shortfall in each row costs. They rise on rows that stay broken.
    pub weights: Vec<f32x4>,
    /// The weighted shortfall: zero just when the ingot is feasible.
    pub penalty: f32,
}

pub struct Draft<'a> {
    pub part: &'a Part,
    /// An empty one that is not broken is no ingot.
    pub charges: Vec<Charge>,
    /// Each pig's charge.
    pub places: Vec<u32>,
    pub idle: Vec<u32>,
    pub broken: Vec<u32>,
    /// The charges that have changed since `keep`, as they were.
    before: Vec<(u32, Charge)>,
    has_changed: Vec<bool>,
}

impl Charge {
    pub fn is_ingot(&self) -> bool {
        !self.pigs.is_empty() || self.penalty > 0.0
    }
}

impl<'a> Draft<'a> {
    pub fn new(part: &'a Part, blends: &[Blend]) -> Self {
        let mut draft = Self {
            part,
            charges: Vec::new(),
            places: vec![IDLE; part.len()],
            idle: Vec::new(),
            broken: Vec::new(),
            before: Vec::new(),
            has_changed: Vec::new(),
        };
        for blend in blends {
            let charge = draft.push(blend.alloy);
            blend.pigs.iter().for_each(|&pig| draft.places[pig as usize] = charge);
            draft.charges[charge as usize].pigs.clone_from(&blend.pigs);
            draft.convert(charge, blend.alloy);
        }
        draft.list_idle();
        draft.keep();
        draft
    }

    /// The ingots that are within their limits.
    pub fn blends(&self) -> Vec<Blend> {
        let sound = self.charges.iter().filter(|charge| charge.is_ingot() && charge.penalty == 0.0);
        sound.map(|charge| Blend { alloy: charge.alloy, pigs: charge.pigs.clone() }).collect()
    }

    pub fn mix(&self) -> Vec<u32> {
        let alloys = self.charges.iter().filter(|charge| charge.is_ingot()).map(|charge| charge.alloy);
        crate::solve::planner::part::mix(self.part.sheets.len(), alloys)
    }

    /// Starts an ingot with no pigs.
    pub fn open(&mut self, alloy: usize) {
        let unused = self.charges.iter().position(|charge| !charge.is_ingot());
        let charge = unused.map_or_else(|| self.push(alloy), |place| place as u32);
        self.convert(charge, alloy);
    }

    /// Gives an ingot another alloy. Pigs that the alloy cannot take go idle.
    pub fn convert(&mut self, charge: u32, alloy: usize) {
        self.remember(charge);
        let pigs = self.charges[charge as usize].pigs.iter().copied();
        let barred: Vec<u32> = pigs.filter(|&pig| !self.part.takes(alloy, pig)).collect();
        barred.into_iter().for_each(|pig| self.transfer(pig, IDLE));
        let own = &mut self.charges[charge as usize];
        (own.alloy, own.weights) = (alloy, vec![f32x4::ONE; self.part.sheets[alloy].width()]);
        self.add_up(charge);
    }

    pub fn dissolve(&mut self, charge: u32) {
        self.remember(charge);
        while let Some(&pig) = self.charges[charge as usize].pigs.last() {
            self.transfer(pig, IDLE);
        }
        self.charges[charge as usize].penalty = 0.0;
        self.broken.retain(|&own| own != charge);
    }

    /// Moves a pig. Both ends then need `add_up`.
    pub fn transfer(&mut self, pig: u32, to: u32) {
        let from = std::mem::replace(&mut self.places[pig as usize], to);
        let source = self.pigs_of(from);
        if let Some(place) = source.iter().rposition(|&own| own == pig) {
            source.swap_remove(place);
        }
        self.pigs_of(to).push(pig);
    }

    /// Works out an ingot's totals from its pigs, so that rounding errors never pile up.
    pub fn add_up(&mut self, charge: u32) {
        let Some(own) = self.charges.get_mut(charge as usize) else { return };
        let was_broken = own.penalty > 0.0;
        self.part.add_up(own.alloy, &own.pigs, &mut own.totals);
        let mut is_broken = own.totals.iter().any(|&four| lanes::is_negative(four));
        if !is_broken && !self.part.confirms(own.alloy, &own.pigs, &own.totals) {
            own.totals = self.part.sheets[own.alloy].at_worst(&own.totals).collect();
            is_broken = true;
        }
        let penalty = lanes::shortfall(own.totals.iter().copied(), &own.weights);
        own.penalty = if is_broken { penalty.max(f32::MIN_POSITIVE) } else { 0.0 };
        match (was_broken, is_broken) {
            (false, true) => self.broken.push(charge),
            (true, false) => self.broken.retain(|&own| own != charge),
            _ => {}
        }
    }

    /// Multiplies the weights of an ingot's broken rows.
    pub fn stress(&mut self, charge: u32, factor: f32) {
        self.remember(charge);
        let own = &mut self.charges[charge as usize];
        for (weight, total) in own.weights.iter_mut().zip(&own.totals) {
            *weight = total.simd_lt(f32x4::ZERO).select((*weight * factor).fast_min(f32x4::splat(1e12)), *weight);
        }
        own.penalty = lanes::shortfall(own.totals.iter().copied(), &own.weights).max(f32::MIN_POSITIVE);
    }

    /// Draws the weights back toward 1, so that old troubles are forgotten.
    pub fn relax(&mut self, kept: f32) {
        for &(charge, _) in &self.before {
            let own = &mut self.charges[charge as usize];
            own.weights.iter_mut().for_each(|weight| *weight = f32x4::ONE + (*weight - f32x4::ONE) * kept);
            if own.penalty > 0.0 {
                own.penalty = lanes::shortfall(own.totals.iter().copied(), &own.weights).max(f32::MIN_POSITIVE);
            }
        }
    }

    pub fn changed(&self) -> Vec<u32> {
        self.before.iter().map(|&(charge, _)| charge).collect()
    }

    /// How much the gains of the ingots and their pigs have risen since `keep`.
    pub fn gained(&self) -> f64 {
        let gain = |charge: &Charge| {
            let of_pigs: f64 = charge.pigs.iter().map(|&pig| self.part.gains[pig as usize]).sum();
            if charge.is_ingot() { self.part.objective.per_alloy[charge.alloy] + of_pigs } else { 0.0 }
        };
        self.before.iter().map(|(charge, before)| gain(&self.charges[*charge as usize]) - gain(before)).sum()
    }

    /// Makes this the state that `undo` returns to.
    pub fn keep(&mut self) {
        self.relax(0.0);
        self.before.drain(..).for_each(|(charge, _)| self.has_changed[charge as usize] = false);
    }

    pub fn undo(&mut self) {
        for (charge, _) in &self.before {
            self.charges[*charge as usize].pigs.iter().for_each(|&pig| self.places[pig as usize] = IDLE);
        }
        for (charge, before) in self.before.drain(..) {
            before.pigs.iter().for_each(|&pig| self.places[pig as usize] = charge);
            (self.charges[charge as usize], self.has_changed[charge as usize]) = (before, false);
        }
        self.list_idle();
        self.broken = (0..self.charges.len() as u32).filter(|&own| self.charges[own as usize].penalty > 0.0).collect();
    }

    fn push(&mut self, alloy: usize) -> u32 {
        self.charges.push(Charge { alloy, pigs: Vec::new(), totals: Vec::new(), weights: Vec::new(), penalty: 0.0 });
        self.has_changed.push(false);
        self.charges.len() as u32 - 1
    }

    fn pigs_of(&mut self, place: u32) -> &mut Vec<u32> {
        if place == IDLE {
            return &mut self.idle;
        }
        self.remember(place);
        &mut self.charges[place as usize].pigs
    }

    fn remember(&mut self, charge: u32) {
        if !std::mem::replace(&mut self.has_changed[charge as usize], true) {
            self.before.push((charge, self.charges[charge as usize].clone()));
        }
    }

    fn list_idle(&mut self) {
        self.idle = (0..self.part.len() as u32).filter(|&pig| self.places[pig as usize] == IDLE).collect();
    }
}
