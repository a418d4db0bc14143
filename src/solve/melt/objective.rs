//! The goal and each of its tie-breaks as a sum to make large: a gain for each ingot and for each unit of an item.

use std::ops::Range;

use super::{
    catalogue::{Catalogue, Pattern},
    items::Source,
};
use crate::{
    model::{Decimal, Goal, MaterialIndex, PigIndex},
    solve::scale::{GainScale, granularity},
};

/// What an ordered ingot earns on top of its gain. It must outweigh the dearest charge, or the relaxation would leave
/// orders short; no proof depends on that.
const BONUSES: [f64; 2] = [30.0, 1000.0];
/// In an objective that guides a search, each tie-break counts for this share of the one before it.
const NEXT_TIE_BREAK: f64 = 3e-3;
/// With counts of ingots to keep, their value outweighs the first tie-break by so much.
const VALUE_OVER_TIES: f64 = 30.0;

/// Gains are scaled so that an ingot's is about 1.
#[derive(Clone)]
pub struct Objective {
    pub per_alloy: Vec<f64>,
    pub per_item: Vec<f64>,
    pub bonus: f64,
    pub scale: GainScale,
}

#[derive(Clone, Copy, PartialEq)]
enum Measure {
    Of(Goal),
    Additions,
    Nothing,
}

impl Objective {
    /// The goal, and then its tie-breaks. Only the last depends on the doses.
    pub fn ranked(catalogue: &Catalogue) -> Vec<Self> {
        let (instance, goal) = (&catalogue.instance, catalogue.instance.goal);
        let measures = [
            (Measure::Of(goal), true),
            (Measure::Of(Goal::Weight), goal == Goal::Value && catalogue.pieces > 0),
            (Measure::Of(Goal::Assay), goal == Goal::Value && catalogue.pieces > 0 && instance.assay.is_some()),
            (Measure::Additions, !goal.needs_costs() && catalogue.pieces < catalogue.items.len()),
        ];
        measures.into_iter().filter(|(_, applies)| *applies).map(|(measure, _)| Self::new(catalogue, measure)).collect()
    }

    /// The number of ordered ingots that a plan has.
    pub fn of_orders(catalogue: &Catalogue) -> Self {
        Self { bonus: 1.0, ..Self::new(catalogue, Measure::Nothing) }
    }

    fn new(catalogue: &Catalogue, measure: Measure) -> Self {
        let (instance, problem) = (&catalogue.instance, &catalogue.instance.problem);
        let of_pig = |index: PigIndex| {
            let pig = problem.inventory().pig(index);
            let assay = || pig.readings[instance.assay?].ends().map(|[low, _]| low);
            match measure {
                Measure::Of(Goal::Weight) => Some(pig.weight),
                Measure::Of(Goal::Assay) => assay()
                    .or_else(|| Decimal::rounded(instance.assays.as_ref()?[index.get()], 9).ok())
                    .map(|assay| -assay),
                Measure::Of(Goal::Cost | Goal::Profit) => pig.cost.map(|cost| -cost),
                _ => None,
            }
        };
        let of_step = |material: MaterialIndex| {
            let cost = problem.materials().cost(material, problem.step(material).exact())?;
            matches!(measure, Measure::Of(Goal::Cost | Goal::Profit) | Measure::Additions).then(|| -cost)
        };
        let per_item = catalogue.items.iter().map(|item| match &item.source {
            Source::Pigs(pigs) => of_pig(pigs[0]).map(Decimal::exact),
            Source::Material(material) => of_step(*material),
        });
        let has_values = matches!(measure, Measure::Of(Goal::Value | Goal::Profit));
        let planned =
            || problem.alloys().iter().zip(&instance.orders).map(|(alloy, order)| (order.max > 0).then_some(alloy));
        let per_alloy = planned().map(|alloy| alloy.filter(|_| has_values).map(|alloy| alloy.value.exact()));
        let figures: Vec<_> = per_alloy.chain(per_item).collect();
        let decimals: Option<Vec<Decimal>> = figures.iter().flatten().map(|figure| figure.to_decimal().ok()).collect();
        let mut per_alloy: Vec<f64> =
            figures.iter().map(|figure| figure.as_ref().map_or(0.0, |figure| figure.to_f64())).collect();
        let mut per_item = per_alloy.split_off(instance.orders.len());

        let weight = planned().flatten().map(|alloy| alloy.weight_min.to_f64()).fold(0.0, f64::max);
        let rates: Vec<f64> =
            per_item.iter().zip(&catalogue.items).map(|(gain, item)| gain.abs() / item.melted).collect();
        let mean = |rates: &[f64]| rates.iter().sum::<f64>() / rates.len().max(1) as f64;
        let (of_pieces, of_materials) = rates.split_at(catalogue.pieces);
        let rate = if mean(of_pieces) > 0.0 { mean(of_pieces) } else { mean(of_materials) };
        let typical = per_alloy.iter().fold(rate * weight, |typical, value| typical.max(value.abs()));
        let typical = if typical > 0.0 { typical } else { 1.0 };
        per_alloy.iter_mut().chain(&mut per_item).for_each(|gain| *gain /= typical);
        let dearest = rates.iter().copied().fold(0.0, f64::max) * weight / typical;

        // Sums over a plan keep about twelve digits, so a step in the ninth is still clear.
        let metal: f64 =
            catalogue.items.iter().map(|item| item.units * item.melted).filter(|metal| metal.is_finite()).sum();
        let finest = 1e-9 * (1.0 + (metal / weight).min(1e3));
        let granularity = decimals.and_then(|decimals| granularity(decimals.into_iter()));
        let unit = if matches!(measure, Measure::Of(goal) if goal.minimises()) { -typical } else { typical };
        Self {
            per_alloy,
            per_item,
            bonus: (4.0 * dearest).clamp(BONUSES[0], BONUSES[1]),
            scale: GainScale::new(unit, granularity, finest),
        }
    }

    /// One sum that follows the goal and its tie-breaks closely enough to guide a search.
    pub fn blended(ranked: &[Self]) -> Self {
        let mut blend = Self { scale: ranked[0].scale.inexact(), ..ranked[0].clone() };
        let mut share = NEXT_TIE_BREAK;
        if ranked.len() > 1 && blend.is_indifferent_to(0..blend.per_item.len()) {
            blend.per_alloy.iter_mut().for_each(|gain| *gain *= VALUE_OVER_TIES);
            (blend.bonus, share) = (blend.bonus * VALUE_OVER_TIES, 1.0);
        }
        for tie_break in &ranked[1..] {
            blend.add(share, tie_break);
            share *= NEXT_TIE_BREAK;
        }
        blend
    }

    /// The goal alone, but that it spends no material for nothing.
    pub fn thrifty(ranked: &[Self], pieces: usize) -> Self {
        let mut thrifty = Self { scale: ranked[0].scale.inexact(), ..ranked[0].clone() };
        if let Some(additions) = ranked[1..].last().filter(|last| last.is_indifferent_to(0..pieces)) {
            thrifty.add(NEXT_TIE_BREAK * NEXT_TIE_BREAK, additions);
        }
        // Or the relaxation would be content with any number of ingots that have no value.
        thrifty.per_alloy.iter_mut().for_each(|gain| *gain -= NEXT_TIE_BREAK * NEXT_TIE_BREAK);
        thrifty
    }

    fn add(&mut self, share: f64, other: &Self) {
        self.per_item.iter_mut().zip(&other.per_item).for_each(|(gain, more)| *gain += share * more);
        self.scale.step = self.scale.step.min(share * other.scale.step);
    }

    pub fn is_indifferent_to(&self, items: Range<usize>) -> bool {
        self.per_item[items].iter().all(|&gain| gain == 0.0)
    }

    pub fn gain(&self, pattern: &Pattern) -> f64 {
        self.per_alloy[pattern.alloy] + pattern.amounts().map(|(item, units)| units * self.per_item[item]).sum::<f64>()
    }
}
