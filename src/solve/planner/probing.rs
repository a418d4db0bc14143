//! Probing: proofs that no ingot exists, or that a pig fits no blend.
//!
//! Both assume that an ingot is whole pigs of those on offer and nothing else, and speak only of the open alloys.

use std::rc::Rc;

use super::{
    columns::duals::Duals,
    formulation::Formulation,
    objective::Objective,
    quota::{Quota, Quotas},
    relaxation::{Relaxation, branching::Branching},
    work::Work,
};
use crate::{
    model::{PigIndex, Plan},
    solve::{
        Instance, Order,
        lawler_bell::{Finder, Verdict},
    },
};

/// Ingots count 1 each, so any bound below 1 rules them out. The rest is room for the relaxation's imprecision.
const LESS_THAN_AN_INGOT: f64 = 0.9;

pub enum Existence {
    Found(Plan),
    Disproved,
    Undecided,
}

/// Looks for one ingot of any alloy that is being planned, whatever the goal and the orders.
pub fn any_ingot(instance: &Instance, formulation: &Formulation, work: &mut Work) -> Existence {
    let quota = |order: &Order| Quota { least: 0, ordered: 0, most: order.max.min(1) };
    let quotas = Quotas { alloys: instance.orders.iter().map(quota).collect(), total: 1, bonus: 4.0 };
    let formulation =
        Formulation::new(Rc::clone(&formulation.sheets), Objective::of_count(instance), &instance.pigs, quotas);
    if formulation.pigs.len() > formulation.largest_subproblem() {
        return Existence::Undecided;
    }
    let mut subproblem = formulation.whole(work);
    let (mut relaxation, alloys) = (Relaxation::new(&subproblem, work), subproblem.alloys.clone());
    let mut is_disproved = true;
    for alloy in alloys {
        subproblem
            .quotas
            .alloys
            .iter_mut()
            .enumerate()
            .for_each(|(other, quota)| quota.most = u32::from(other == alloy));
        let mut branching = Branching::new(&subproblem);
        while formulation.suits_simplex()
            && branching.upper_bound() > LESS_THAN_AN_INGOT
            && work.goes_on()
            && branching.step(&subproblem, &mut relaxation, work)
        {}
        if branching.upper_bound() > LESS_THAN_AN_INGOT {
            match Duals::new(&subproblem, vec![0.0; subproblem.len()], vec![0.0; subproblem.sheets.len()])
                .price_exactly(work)
            {
                Some(found) if !found.is_empty() => {
                    return Existence::Found(Plan { ingots: subproblem.ingots(&found[..1]) });
                }
                found => is_disproved &= found.is_some(),
            }
        }
    }
    if is_disproved { Existence::Disproved } else { Existence::Undecided }
}

/// The pigs that are proved to fit no blend of any alloy. Without them the stock has a lower upper bound.
#[derive(Default)]
pub struct Probing {
    /// By the pig's place in the inventory; None while undecided.
    fits: Vec<Option<bool>>,
}

impl Probing {
    /// Looks at these pigs for so many ticks each, and says whether it ruled one out.
    pub fn examine(&mut self, formulation: &Formulation, pigs: &[PigIndex], ticks: u64, work: &mut Work) -> bool {
        self.fits.resize(formulation.objective.per_pig.len(), None);
        let finders: Vec<Finder> = formulation.open_sheets().map(|sheet| Finder::new(&sheet.bedsheet)).collect();
        work.spend(formulation.open_sheets().map(|sheet| 20 * sheet.row_count() * formulation.pigs.len()).sum());
        let mut has_found = false;
        for &pig in pigs {
            if self.fits[pig.get()].is_none() && work.goes_on() {
                let mut verdicts = finders.iter().map(|finder| finder.find(Some(pig), ticks, work.meter()));
                let verdict = verdicts.find(|verdict| *verdict != Verdict::Impossible);
                has_found |= verdict.is_none();
                self.fits[pig.get()] = (verdict != Some(Verdict::Undecided)).then_some(verdict.is_some());
            }
        }
        has_found
    }

    pub fn has_decided(&self, pig: PigIndex) -> bool {
        self.fits[pig.get()].is_some()
    }

    pub fn without_them(&self, formulation: &Formulation) -> Formulation {
        formulation
            .of_pigs(formulation.pigs.iter().copied().filter(|pig| self.fits[pig.get()] != Some(false)).collect())
    }
}
