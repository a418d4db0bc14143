//! Proofs that look at real blends: no ingot at all, or no blend for a pig.

use std::rc::Rc;

use super::{
    columns::market::Market,
    objective::Objective,
    quota::{Quota, Quotas},
    relaxation::{Relaxation, branching::Branching},
    setting::Setting,
    work::Work,
};
use crate::{
    model::{PigIndex, Plan},
    solve::{
        Instance, Order,
        lawler_bell::{Finder, Verdict},
    },
};

pub enum Existence {
    Found(Plan),
    Disproved,
    Undecided,
}

/// Looks for one ingot of any alloy that is being planned, whatever the goal and the orders.
pub fn any_ingot(instance: &Instance, setting: &Setting, work: &mut Work) -> Existence {
    let quota = |order: &Order| Quota { least: 0, ordered: 0, most: order.max.min(1) };
    let quotas = Quotas { alloys: instance.orders.iter().map(quota).collect(), total: 1, bonus: 4.0 };
    let setting = Setting::new(Rc::clone(&setting.sheets), Objective::of_count(instance), &instance.pigs, quotas);
    if setting.pigs.len() > setting.largest_part() {
        return Existence::Undecided;
    }
    let mut part = setting.whole(work);
    let (mut relaxation, alloys) = (Relaxation::new(&part, work), part.alloys.clone());
    let mut is_disproved = true;
    for alloy in alloys {
        part.quotas.alloys.iter_mut().enumerate().for_each(|(own, quota)| quota.most = u32::from(own == alloy));
        let mut branching = Branching::new(&part);
        while setting.can_relax()
            && branching.ceiling() > 0.9
            && work.goes_on()
            && branching.step(&part, &mut relaxation, work)
        {}
        if branching.ceiling() > 0.9 {
            match Market::new(&part, vec![0.0; part.len()], vec![0.0; part.sheets.len()]).appraise(work) {
                Some(found) if !found.is_empty() => return Existence::Found(Plan { ingots: part.ingots(&found[..1]) }),
                found => is_disproved &= found.is_some(),
            }
        }
    }
    if is_disproved { Existence::Disproved } else { Existence::Undecided }
}

/// The pigs that are proved to fit no blend of any alloy. Without them the stock has a lower ceiling.
#[derive(Default)]
pub struct Misfits {
    /// By the pig's place in the inventory; None while undecided.
    fits: Vec<Option<bool>>,
}

impl Misfits {
    /// Looks at these pigs for so many ticks each, and says whether it found a new misfit.
    pub fn examine(&mut self, setting: &Setting, pigs: &[PigIndex], ticks: u64, work: &mut Work) -> bool {
        self.fits.resize(setting.objective.per_pig.len(), None);
        let finders: Vec<Finder> = setting.open_sheets().map(|sheet| Finder::new(&sheet.bedsheet)).collect();
        work.spend(setting.open_sheets().map(|sheet| 20 * sheet.row_count() * setting.pigs.len()).sum());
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

    pub fn without_them(&self, setting: &Setting) -> Setting {
        setting.of_pigs(setting.pigs.iter().copied().filter(|pig| self.fits[pig.get()] != Some(false)).collect())
    }
}
