//! Whether each ingot of the plan is still good, and why not.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{PlannedIngot, Workbench};
use crate::{
    bedsheet::{CompiledAlloy, ExactRow},
    model::{Alloy, AlloyIndex, Exact, Ingot, LimitRef, MaterialIndex, PigIndex, Problem, Side},
    report::list,
    verify::{self, Breach},
};

/// Why an ingot is broken: not to be printed, exported as a charge or melted.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Fault {
    /// The first that was found.
    Breach(Breach),
    /// The stock and the alloys do not go together.
    Unchecked,
    Held(PigIndex),
    /// Other ingots take the pieces that the lot has.
    OutOfPieces(PigIndex),
    OutOfMaterial(MaterialIndex),
    /// Its alloy's `ingots max` is met without it.
    OverOrder,
}

impl PlannedIngot {
    pub(super) fn keeps_limits(&self) -> bool {
        !matches!(self.fault, Some(Fault::Breach(_) | Fault::Unchecked))
    }
}

impl Workbench {
    /// A clause such as "it is too light and Cu is above its maximum". None for a sound ingot.
    pub fn describe_fault(&self, planned: &PlannedIngot) -> Option<String> {
        let (stock, ingot) = (self.inventory(), &planned.ingot);
        Some(match (planned.fault.as_ref()?, self.problem()) {
            (Fault::Unchecked, _) | (_, Err(_)) => "it cannot be checked until the stock and the alloys agree".into(),
            (Fault::Breach(_), Ok(problem)) => {
                let breaches = verify::breaches(problem, ingot.alloy, &ingot.charge);
                let mut clauses: Vec<String> = breaches.map(|breach| describe(problem, ingot, &breach)).collect();
                clauses.dedup();
                list(&clauses)
            }
            (Fault::Held(pig), _) => format!("pig {} is on hold", stock.pig(*pig).id),
            (Fault::OutOfPieces(lot), _) => format!("lot {} has too few pieces left", stock.pig(*lot).id),
            (Fault::OutOfMaterial(material), _) => {
                format!("there is too little {} left", self.materials().material(*material).name)
            }
            (Fault::OverOrder, Ok(problem)) => {
                format!("the order for {} allows no more ingots", problem.alloy(ingot.alloy).name)
            }
        })
    }

    /// Checks the chosen ingots against their limits. Exact arithmetic is too slow to check all at every edit.
    pub(super) fn recheck(&mut self, chosen: impl Fn(&PlannedIngot) -> bool) {
        let problem = self.problem().ok().cloned();
        for planned in self.plan_mut().into_iter().flat_map(|plan| &mut plan.ingots) {
            let Ingot { alloy, charge } = &planned.ingot;
            match &problem {
                None => planned.fault = Some(Fault::Unchecked),
                Some(problem) if planned.fault == Some(Fault::Unchecked) || chosen(planned) => {
                    planned.fault = verify::breaches(problem, *alloy, charge).next().map(Fault::Breach);
                }
                Some(_) => {}
            }
        }
    }

    /// An ingot that kept the `old` limits need only be checked against those that differ.
    pub(super) fn recheck_alloy(&mut self, index: AlloyIndex, old: &Alloy) {
        let Ok(problem) = self.problem().cloned() else { return self.recheck(|_| true) };
        let (alloy, compiled) = (problem.alloy(index), CompiledAlloy::new(&problem, index));
        let kept = |limit: LimitRef| match limit {
            LimitRef::Share(place, _) => {
                old.limits.contains(&alloy.limits[place]) && old.allowances == alloy.allowances
            }
            LimitRef::ChargeShare(place, _) => old.charge_shares.contains(&alloy.charge_shares[place]),
            _ => old.figure(limit) == alloy.figure(limit),
        };
        let changed: Vec<&ExactRow> = compiled.rows.iter().filter(|row| !kept(row.limit)).collect();
        // The usual step follows the lightest alloy, so it bears on the doses of every alloy.
        let moves_steps = old.weight_min != alloy.weight_min;
        self.recheck(|planned| {
            let charge = &planned.ingot.charge;
            let holds = |row: &&ExactRow| compiled.total(row, charge).is_some_and(|total| !total.is_negative());
            (moves_steps && !charge.doses.is_empty())
                || (planned.ingot.alloy == index && !(planned.keeps_limits() && changed.iter().all(holds)))
        });
    }

    /// Ends every edit: marks the ingots that keep their limits, but hold a held pig or overrun a stock or an order.
    pub(super) fn settle(&mut self) {
        let (mut taken, mut faults) = (Taken::default(), Vec::new());
        for pinned in [true, false] {
            let ingots = self.ingots().iter().enumerate();
            for (place, planned) in ingots.filter(|(_, planned)| planned.pinned == pinned && planned.keeps_limits()) {
                let fault = taken.take(self, &planned.ingot).err();
                if fault != planned.fault {
                    faults.push((place, fault));
                }
            }
        }
        for (place, fault) in faults {
            if let Some(plan) = self.plan_mut() {
                plan.ingots[place].fault = fault;
            }
        }
    }
}

/// What the sound ingots so far have taken.
#[derive(Default)]
struct Taken {
    pieces: BTreeMap<PigIndex, u32>,
    materials: BTreeMap<MaterialIndex, Exact>,
    ingots: BTreeMap<AlloyIndex, u32>,
}

impl Taken {
    fn take(&mut self, bench: &Workbench, Ingot { alloy, charge }: &Ingot) -> Result<(), Fault> {
        let (mut pieces, mut materials) = (Vec::new(), Vec::new());
        for (index, count) in charge.counts() {
            if bench.is_held(index) {
                return Err(Fault::Held(index));
            }
            let (pig, total) = (bench.inventory().pig(index), count + self.pieces.get(&index).unwrap_or(&0));
            if total > pig.count() {
                return Err(Fault::OutOfPieces(index));
            }
            pieces.push((index, total));
        }
        for dose in &charge.doses {
            let total = self.materials.get(&dose.material).cloned().unwrap_or(Exact::ZERO) + dose.weight.exact();
            if bench.materials().material(dose.material).stock.is_some_and(|stock| total > stock.exact()) {
                return Err(Fault::OutOfMaterial(dose.material));
            }
            materials.push((dose.material, total));
        }
        let made = self.ingots.entry(*alloy).or_default();
        if bench.alloys()[alloy.get()].ingots_max.is_some_and(|most| *made >= most) {
            return Err(Fault::OverOrder);
        }
        *made += 1;
        self.pieces.extend(pieces);
        self.materials.extend(materials);
        Ok(())
    }
}

fn describe(problem: &Problem, ingot: &Ingot, breach: &Breach) -> String {
    let (stock, alloy) = (problem.inventory(), problem.alloy(ingot.alloy));
    match *breach {
        Breach::Limit(LimitRef::Weight(Side::Min)) => "it is too light".into(),
        Breach::Limit(LimitRef::Weight(Side::Max)) => "it is too heavy".into(),
        Breach::Limit(LimitRef::Pigs(Side::Min)) => "it has too few pigs".into(),
        Breach::Limit(LimitRef::Pigs(Side::Max)) => "it has too many pigs".into(),
        Breach::Limit(limit) => {
            let compiled = CompiledAlloy::new(problem, ingot.alloy);
            let stated = compiled.row_at(limit, alloy.figure(limit).unwrap_or_default().exact());
            let (beyond, end) = if limit.side() == Side::Min { ("below", "minimum") } else { ("above", "maximum") };
            match compiled.total(&stated, &ingot.charge) {
                None => format!("the heel has no reading for {}", alloy.subject(limit)),
                Some(total) if total.is_negative() => format!("{} is {beyond} its {end}", alloy.subject(limit)),
                Some(_) => format!("{} is nearer to its {end} than its margin allows", alloy.subject(limit)),
            }
        }
        Breach::MissingReading { pig, column } => {
            format!("pig {} has no reading for {}", stock.pig(pig).id, stock.constituents[column].name)
        }
        Breach::Steps(material) => {
            format!("its {} is no whole number of steps", problem.materials().material(material).name)
        }
    }
}
