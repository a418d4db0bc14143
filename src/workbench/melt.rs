//! Melting an ingot: its charge leaves the stock, and its record joins the history.

use std::{collections::BTreeSet, sync::Arc};

use super::{
    Addition, Analysis, Date, EditError, Makeup, Melt, MeltedPig, PlannedIngot, Pour, Sample, Window, Workbench,
    listing::mentions,
};
use crate::{
    bedsheet::CompiledAlloy,
    model::{Alloy, Charge, Decimal, Dose, Exact, Ingot, Inventory, Limit, Materials, PigIndex, Reading, Side},
    report::places_for,
};

/// Computed shares keep at least this many significant digits, and every digit that a certificate or a limit has.
const DIGITS_KEPT: i32 = 6;

impl Workbench {
    /// The ingot that a pig went into, or the last that took from a lot.
    pub fn melt_of(&self, id: &str) -> Option<&Arc<Melt>> {
        self.history().iter().rev().find(|melt| melt.all_pigs().any(|pig| pig.id == id))
    }

    pub fn melt_numbered(&self, number: u32) -> Option<&Arc<Melt>> {
        self.history().iter().rev().find(|melt| melt.number == number)
    }

    /// The melts that mention some text in their heat number, alloy, date, pigs, labels or materials; newest first.
    pub fn find_melts(&self, text: &str) -> Vec<Arc<Melt>> {
        let text = text.trim().to_lowercase();
        let mentioned = |melt: &&Arc<Melt>| {
            let of_pigs = melt.all_pigs().flat_map(|pig| [&pig.id].into_iter().chain(&pig.labels));
            let of_melt = melt.all_additions().map(|addition| &addition.material).chain(&melt.pour.heat);
            of_pigs.chain(of_melt).chain([&melt.alloy]).any(|words| mentions(words, &text))
                || melt.date.to_string().starts_with(&text)
                || text.strip_prefix("ingot ").is_some_and(|number| number.parse() == Ok(melt.number))
        };
        self.history().iter().rev().filter(mentioned).cloned().collect()
    }

    pub(super) fn melted_ids(&self) -> BTreeSet<&str> {
        self.history().iter().flat_map(|melt| melt.all_pigs()).map(|pig| pig.id.as_str()).collect()
    }

    /// What is already in the furnace is recorded as it is, even if an edit has since broken its ingot.
    pub(super) fn melt(&mut self, numbers: &[u32], pour: &Pour, today: Date) -> Result<(), EditError> {
        let (stale, mut taken) = (self.is_stale(), Charge::default());
        let numbers = BTreeSet::from_iter(numbers.iter().copied());
        for &number in &numbers {
            let mut melt = Melt { date: today, pour: pour.clone(), ..self.record_so_far(number)? };
            if let Some(alloy) = self.alloy_of(number) {
                let alloy = &mut Arc::make_mut(&mut self.work.alloys)[alloy.get()];
                (melt.alloy, melt.windows) = (alloy.name.clone(), windows(alloy));
                alloy.ingots_min = alloy.ingots_min.saturating_sub(1);
                alloy.ingots_max = alloy.ingots_max.map(|most| most.saturating_sub(1));
            }
            Arc::make_mut(&mut self.work.history).push(Arc::new(melt));
            if let Some(planned) = self.ingot(number) {
                taken.pigs.extend(&planned.ingot.charge.pigs);
                taken.doses.extend(&planned.ingot.charge.doses);
            }
        }
        if !taken.is_empty() {
            self.count_waits();
        }
        Arc::make_mut(&mut self.work.heats).retain(|heat| !numbers.contains(&heat.number));
        Arc::make_mut(&mut self.work.tickets).retain(|number, _| !numbers.contains(number));
        if let Some(plan) = self.plan_mut() {
            plan.ingots.retain(|planned| !numbers.contains(&planned.number));
        }
        self.take_from_stock(&taken)?;
        // Melting carries the plan out, so the rest of it still matches the stock.
        self.plan_mut().into_iter().for_each(|plan| plan.stale = stale);
        Ok(())
    }

    /// It is sound, or it is already in the furnace.
    pub fn can_melt(&self, planned: &PlannedIngot) -> bool {
        planned.is_sound() || self.heat(planned.number).is_some()
    }

    /// What would go into the history of a heat or a sound ingot, were it poured now.
    pub fn record_so_far(&self, number: u32) -> Result<Melt, EditError> {
        let Some(heat) = self.heat(number) else { return self.charged(self.charge(number)?) };
        let unplanned = || Melt { number, weight_unit: self.weight_unit(), ..Melt::default() };
        let charge = heat.charge.as_deref().cloned().unwrap_or_else(unplanned);
        let weight = heat.metal().map_or(charge.weight, |metal| metal.weight);
        Ok(Melt { alloy: heat.alloy.clone(), weight, log: heat.log.clone(), ..charge })
    }

    /// The part of a record that the charge gives.
    pub(super) fn charged(&self, planned: &PlannedIngot) -> Result<Melt, EditError> {
        let (problem, Ingot { alloy, charge }) = (self.sound_problem()?, &planned.ingot);
        let (stock, compiled) = (problem.inventory(), CompiledAlloy::new(problem, *alloy));
        let (Sample { weight, analysis }, mut pigs) = (expected(&compiled, charge)?, unlabelled_pigs(stock, charge));
        for (melted, (pig, _)) in pigs.iter_mut().zip(charge.counts()) {
            melted.labels.clone_from(&stock.pig(pig).labels);
        }
        let limited = problem.alloy(*alloy).limits.iter().filter_map(|limit| limit.quantity.as_constituent());
        Ok(Melt {
            number: planned.number,
            alloy: problem.alloy(*alloy).name.clone(),
            weight,
            weight_unit: stock.weight_unit,
            labels: stock.labels.clone(),
            pigs,
            additions: additions(problem.materials(), charge),
            heel: charge.heel.as_deref().map(Sample::from),
            chemistry: analysis,
            makeup: limited.filter_map(|name| makeup(&compiled, charge, name)).collect(),
            ..Melt::default()
        })
    }

    pub(super) fn amend(&mut self, number: u32, pour: Pour) -> Result<(), EditError> {
        let melt = Arc::make_mut(&mut self.work.history).iter_mut().rfind(|melt| melt.number == number);
        Arc::make_mut(melt.ok_or(EditError::Gone)?).pour = pour;
        Ok(())
    }

    /// A lot goes with its last piece. A material stays, with none in stock.
    pub(super) fn take_from_stock(&mut self, charge: &Charge) -> Result<(), EditError> {
        for dose in &charge.doses {
            let materials = &mut Arc::make_mut(&mut self.work.materials).list;
            if let Some(stock) = &mut materials.get_mut(dose.material.get()).ok_or(EditError::Gone)?.stock {
                *stock = figure(&(stock.exact() - dose.weight.exact()).max(Exact::ZERO))?;
            }
        }
        let mut used_up = Vec::new();
        for (index, count) in charge.counts() {
            match self.pig(index)?.count().saturating_sub(count) {
                0 => used_up.push(index),
                left => {
                    Arc::make_mut(&mut Arc::make_mut(&mut self.work.inventory).pigs[index.get()]).pieces = Some(left)
                }
            }
        }
        self.remove_pigs(&used_up)
    }
}

pub(super) fn figure(weight: &Exact) -> Result<Decimal, EditError> {
    weight.to_decimal().map_err(|error| EditError::Rejected(format!("a weight {error}")))
}

pub(super) fn unlabelled_pigs(stock: &Inventory, charge: &Charge) -> Vec<MeltedPig> {
    let melted = |(pig, count): (PigIndex, u32)| {
        let pig = stock.pig(pig);
        let weight = pig.weight.times(count.into()).unwrap_or(pig.weight);
        MeltedPig { id: pig.id.clone(), weight, pieces: pig.pieces.map(|_| count), labels: Vec::new() }
    };
    charge.counts().map(melted).collect()
}

pub(super) fn additions(materials: &Materials, charge: &Charge) -> Vec<Addition> {
    let addition = |dose: &Dose| Addition {
        material: materials.material(dose.material).name.clone(),
        weight: dose.weight,
        unit: materials.weight_unit,
    };
    charge.doses.iter().map(addition).collect()
}

/// The metal that a charge should give.
pub(super) fn expected(compiled: &CompiledAlloy, charge: &Charge) -> Result<Sample, EditError> {
    let (stock, alloy) = (compiled.problem().inventory(), compiled.problem().alloy(compiled.alloy));
    let weight = compiled.melted(charge);
    let analysis = stock.constituents.iter().enumerate().map(|(column, constituent)| {
        let limits = alloy.limits.iter().filter(|limit| limit.quantity.as_constituent() == Some(&constituent.name));
        let readings = charge.counts().filter_map(|(pig, _)| stock.pig(pig).readings[column].ends()).flatten();
        let figures = limits.flat_map(|limit| [limit.min, limit.max]).flatten().chain(readings);
        let places = figures.map(Decimal::places).max().unwrap_or(0) as u32;
        let end = |side| average(&compiled.content(column, side, charge)?, &weight, places);
        let share =
            end(Side::Min).zip(end(Side::Max)).map_or(Reading::Missing, |(low, high)| Reading::range(low, high));
        Analysis { name: constituent.name.clone(), unit: constituent.unit, share }
    });
    Ok(Sample { analysis: analysis.collect(), weight: figure(&weight)? })
}

/// Takes the recovery and the pickup back out of each part's content. A range counts as its middle.
fn makeup(compiled: &CompiledAlloy, charge: &Charge, constituent: &str) -> Option<Makeup> {
    let (problem, whole) = (compiled.problem(), compiled.melted(charge).to_f64());
    let column = problem.column(constituent);
    let rounded = |share: f64| Decimal::rounded(share, places_for(share, DIGITS_KEPT).min(12)).ok();
    let certified = |part: Charge, recovery: Decimal, pickup: Decimal| {
        let ends = compiled.content(column, Side::Min, &part)? + compiled.content(column, Side::Max, &part)?;
        let picked_up = compiled.melted(&part) * pickup.exact();
        rounded((ends - picked_up.clone() - picked_up).to_f64() / 2.0 / whole * 100.0 / recovery.to_f64())
    };
    let (recovery, pickup) = (compiled.recovery(column), compiled.pickup(column));
    let mut materials = Vec::new();
    for &dose in &charge.doses {
        let recovery = problem.material_reading(dose.material, column).1.unwrap_or(recovery);
        let share = certified(Charge { doses: vec![dose], ..Charge::default() }, recovery, pickup)?;
        materials.extend((!share.is_zero()).then(|| (problem.materials().material(dose.material).name.clone(), share)));
    }
    let heel = Charge { heel: charge.heel.clone(), ..Charge::default() };
    Some(Makeup {
        constituent: constituent.to_owned(),
        fresh: rounded(1.0 - compiled.melted(&heel).to_f64() / whole)?,
        heel: certified(heel, Decimal::HUNDRED, Decimal::ZERO)?,
        pigs: certified(charge.pigs.clone().into(), recovery, pickup)?,
        materials,
    })
}

fn windows(alloy: &Alloy) -> Vec<Window> {
    let window = |limit: &Limit| {
        Some(Window { constituent: limit.quantity.as_constituent()?.to_owned(), min: limit.min, max: limit.max })
    };
    alloy.limits.iter().filter_map(window).collect()
}

/// Rounded to `places` or more, so that a share inside its limits never reads as outside them.
fn average(content: &Exact, weight: &Exact, places: u32) -> Option<Decimal> {
    let size = libm::floor(libm::log10((content.to_f64() / weight.to_f64()).abs())).clamp(-30.0, 30.0) as i32;
    let places = places.max((DIGITS_KEPT - 1 - size).max(0).unsigned_abs());
    let half = Decimal::new(if content.is_negative() { -5 } else { 5 }, -i64::from(places) - 1).unwrap_or_default();
    (content.clone() + half.exact() * weight.clone()).divided(weight, places)?.to_decimal().ok()
}
