//! The whole stock under one objective and one set of quotas, from which subproblems are cut.

use std::rc::Rc;

use super::{
    objective::Objective,
    quota::Quotas,
    scaled_bedsheet::ScaledBedsheet,
    subproblem::{self, Subproblem},
    work::Work,
};
use crate::{
    model::{Ingot, PigIndex, Plan},
    solve::Instance,
};

/// The most entries that one subproblem lays out, which keeps it to 64 MB.
const MOST_ENTRIES: usize = 16_000_000;
/// With more pigs than this to an ingot, blends are too many to choose among.
const MOST_PIECES_FOR_COLUMNS: usize = 10;
/// A pivot on so many rows takes about a millisecond, and a solve takes thousands.
const MOST_ROWS_FOR_SIMPLEX: usize = 1200;
/// Up to so many rows, the simplex method solves the relaxation sooner than smoothing does.
const FEW_ROWS: usize = 320;
const FEW_ALLOYS: usize = 4;

#[derive(Clone)]
pub struct Formulation {
    pub sheets: Rc<[ScaledBedsheet]>,
    pub objective: Rc<Objective>,
    /// The pigs on offer that some alloy may take.
    pub pigs: Vec<PigIndex>,
    pub quotas: Quotas,
}

impl Formulation {
    pub fn of_goal(instance: &Instance) -> Self {
        let objective = Objective::of_goal(instance);
        let quotas = objective.quotas(instance);
        Self::new(ScaledBedsheet::all(&instance.sheets), objective, &instance.pigs, quotas)
    }

    pub fn new(sheets: Rc<[ScaledBedsheet]>, objective: Objective, offered: &[PigIndex], quotas: Quotas) -> Self {
        let quotas = within_reach(&sheets, offered, quotas);
        let open: Vec<&ScaledBedsheet> =
            sheets.iter().zip(&quotas.alloys).filter(|(_, quota)| quota.most > 0).map(|(sheet, _)| sheet).collect();
        let pigs = offered.iter().copied().filter(|&pig| open.iter().any(|sheet| sheet.takes(pig))).collect();
        Self { sheets, objective: Rc::new(objective), pigs, quotas }
    }

    /// What is left to plan once these ingots are made.
    pub fn after(self, mix: &[u32]) -> Self {
        Self { quotas: self.quotas.after(mix), ..self }
    }

    pub fn of_pigs(&self, pigs: Vec<PigIndex>) -> Self {
        let quotas = within_reach(&self.sheets, &pigs, self.quotas.clone());
        Self { sheets: self.sheets.clone(), objective: self.objective.clone(), pigs, quotas }
    }

    /// What a plan would earn, at this bonus, if chemistry did not matter. Assumes that ingots are made of `pigs`
    /// alone.
    pub fn trivial_bound(&self, bonus: f64) -> f64 {
        let of_pigs: f64 = self.pigs.iter().map(|pig| self.objective.per_pig[pig.get()].max(0.0)).sum();
        let of_ingots = Quotas { bonus, ..self.quotas.clone() }.most_earned(&self.objective.per_alloy);
        (of_pigs + of_ingots) * (1.0 + (self.pigs.len() + 512) as f64 * f64::EPSILON)
    }

    /// The most pigs in one subproblem.
    pub fn largest_subproblem(&self) -> usize {
        (MOST_ENTRIES / self.sheets.iter().map(|sheet| 4 * sheet.width()).sum::<usize>().max(1)).max(1500)
    }

    pub fn suits_columns(&self) -> bool {
        self.pieces() <= MOST_PIECES_FOR_COLUMNS
    }

    /// The same for pigs of the mean weight, where a few heavy ones may be all that make a short blend.
    pub fn mostly_suits_columns(&self) -> bool {
        self.usual_pieces().min().is_none_or(|pieces| pieces <= MOST_PIECES_FOR_COLUMNS)
    }

    /// For each open alloy, how many pigs of the mean weight the lightest ingot takes.
    pub fn usual_pieces(&self) -> impl Iterator<Item = usize> {
        let weigh = |pig: &PigIndex| self.sheets[0].bedsheet.figures().weights[pig.get()];
        let mean = self.pigs.iter().map(weigh).sum::<f64>() / self.pigs.len() as f64;
        self.open_sheets().map(move |sheet| ((sheet.lightest / mean).round() as usize).max(sheet.bedsheet.fewest_pigs))
    }

    /// Whether the simplex method solves the relaxation in a useful time.
    pub fn suits_simplex(&self) -> bool {
        self.row_count() <= MOST_ROWS_FOR_SIMPLEX
    }

    pub fn has_many_alloys(&self) -> bool {
        self.open_sheets().count() > FEW_ALLOYS && self.row_count() > FEW_ROWS
    }

    /// No plan within the quotas uses more.
    pub fn most_pigs_used(&self) -> usize {
        let ingots = |sheet: &ScaledBedsheet| self.quotas.alloys[sheet.bedsheet.alloy.get()].most as usize;
        let pigs = self.open_sheets().map(|sheet| ingots(sheet).saturating_mul(sheet.bedsheet.most_pigs));
        pigs.fold(0, usize::saturating_add).min(self.pigs.len())
    }

    pub fn row_count(&self) -> usize {
        self.open_sheets().map(|sheet| sheet.row_count()).sum()
    }

    /// The sheets of the alloys that the quotas allow.
    pub fn open_sheets(&self) -> impl Iterator<Item = &ScaledBedsheet> {
        self.sheets.iter().zip(&self.quotas.alloys).filter(|(_, quota)| quota.most > 0).map(|(sheet, _)| sheet)
    }

    /// The fewest pigs in an ingot of the alloy that needs fewest.
    pub fn pieces(&self) -> usize {
        self.open_sheets().map(|sheet| sheet.bedsheet.fewest_pigs).min().unwrap_or(1)
    }

    pub fn mix(&self, ingots: &[Ingot]) -> Vec<u32> {
        subproblem::mix(self.sheets.len(), ingots.iter().map(|ingot| ingot.alloy.get()))
    }

    /// The ingots of any plan that are feasible here, share no pig, and keep within the quotas.
    pub fn fitting(&self, plan: &Plan) -> Vec<Ingot> {
        let (mut is_used, mut mix) = (vec![false; self.objective.per_pig.len()], vec![0; self.sheets.len()]);
        let mut fits = |ingot: &Ingot| {
            let (alloy, Some(sheet)) = (ingot.alloy.get(), self.sheets.get(ingot.alloy.get())) else { return false };
            let is_free = |&pig: &PigIndex| {
                is_used.get_mut(pig.get()).is_some_and(|used| sheet.takes(pig) && !std::mem::replace(used, true))
            };
            let is_sound = ingot.charge.pigs.iter().all(is_free) && sheet.bedsheet.is_feasible(&ingot.charge.pigs);
            mix[alloy] += 1;
            let fits = is_sound && self.quotas.allow(&mix);
            mix[alloy] -= u32::from(!fits);
            fits
        };
        plan.ingots.iter().filter(|ingot| fits(ingot)).cloned().collect()
    }

    /// Drops the ingots that lose money and that no order needs, the worst first.
    pub fn drop_losses(&self, plan: &mut Vec<Ingot>) {
        let gain = |ingot: &Ingot| self.objective.gain(ingot);
        let mut mix = self.mix(plan);
        let is_spare = |ingot: &Ingot, mix: &[u32]| {
            mix[ingot.alloy.get()] > self.quotas.alloys[ingot.alloy.get()].ordered && gain(ingot) < 0.0
        };
        if plan.iter().any(|ingot| is_spare(ingot, &mix)) {
            plan.sort_by(|a, b| gain(a).total_cmp(&gain(b)));
            plan.retain(|ingot| {
                let goes = is_spare(ingot, &mix);
                mix[ingot.alloy.get()] -= u32::from(goes);
                !goes
            });
        }
    }

    pub fn subproblem(&self, pigs: Vec<PigIndex>, quotas: Quotas, work: &mut Work) -> Subproblem {
        let quotas = within_reach(&self.sheets, &pigs, quotas);
        Subproblem::new(&self.sheets, &self.objective, pigs, quotas, work)
    }

    pub fn whole(&self, work: &mut Work) -> Subproblem {
        self.view(self.pigs.clone(), work)
    }

    /// Some pigs with the whole stock's quotas and alloys.
    pub fn view(&self, pigs: Vec<PigIndex>, work: &mut Work) -> Subproblem {
        Subproblem::new(&self.sheets, &self.objective, pigs, self.quotas.clone(), work)
    }
}

/// Lowers the quotas to what the pigs' weight and number allow.
fn within_reach(sheets: &[ScaledBedsheet], pigs: &[PigIndex], mut quotas: Quotas) -> Quotas {
    let reach = |sheets: &[&ScaledBedsheet]| {
        let taken = pigs.iter().filter(|&&pig| sheets.iter().any(|sheet| sheet.takes(pig)));
        let weigh = |pig: &PigIndex| sheets[0].bedsheet.figures().weights[pig.get()];
        let (count, weight) = taken.fold((0, 0.0), |(count, weight), pig| (count + 1, weight + weigh(pig)));
        let most = |way: usize| sheets.iter().map(|sheet| sheet.reach(count, weight)[way]).max().unwrap_or(0);
        most(0).min(most(1))
    };
    let mut open = Vec::new();
    for (quota, sheet) in quotas.alloys.iter_mut().zip(sheets).filter(|(quota, _)| quota.most > 0) {
        quota.most = quota.most.min(quotas.total).min(reach(&[sheet]));
        open.extend((quota.most > 0).then_some(sheet));
    }
    let of_alloys = quotas.alloys.iter().map(|quota| quota.most).fold(0, u32::saturating_add);
    quotas.total = quotas.total.min(reach(&open)).min(of_alloys);
    quotas
}
