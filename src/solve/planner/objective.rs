//! Every goal as one sum to make large: a gain for each ingot and for each pig, and a bonus for each ordered ingot.

use super::{
    columns::enumeration::MOST_PIGS,
    quota::{Quota, Quotas},
};
use crate::{
    model::{Decimal, Goal, Ingot, PigIndex},
    solve::{
        Instance, Order,
        scale::{GainScale, granularity},
    },
};

/// Gains are scaled so that an ingot's is about 1.
pub struct Objective {
    pub per_alloy: Vec<f64>,
    /// By the pig's place in the inventory.
    pub per_pig: Vec<f64>,
    /// More than any plan's gain can differ from another's, so that orders come first.
    pub bonus: f64,
    /// The least gain that a plan can have.
    pub least: f64,
    pub scale: GainScale,
}

impl Objective {
    pub fn of_goal(instance: &Instance) -> Self {
        let (stock, alloys) = (instance.problem.inventory(), instance.problem.alloys());
        let figure = |pig: PigIndex| match instance.goal {
            Goal::Value => None,
            Goal::Weight => Some(stock.pig(pig).weight),
            Goal::Assay => Some(stock.pig(pig).readings[instance.assay?].ends()?[0]),
            Goal::Cost => stock.pig(pig).cost,
            Goal::Profit => stock.pig(pig).cost.map(|cost| -cost),
        };
        let per_pig: Vec<Decimal> = stock.indices().map(|pig| figure(pig).unwrap_or_default()).collect();
        let counts = |order: &Order| matches!(instance.goal, Goal::Value | Goal::Profit) && order.max > 0;
        let per_alloy: Vec<Decimal> = (alloys.iter().zip(&instance.orders))
            .map(|(alloy, order)| if counts(order) { alloy.value } else { Decimal::ZERO })
            .collect();
        let granularity = granularity(per_alloy.iter().chain(&per_pig).copied());
        let floats = |figures: &[Decimal]| figures.iter().map(|figure| figure.to_f64()).collect();
        let sign = if instance.goal.minimises() { -1.0 } else { 1.0 };
        Self::new(instance, floats(&per_alloy), floats(&per_pig), sign, granularity)
    }

    /// Most weight, then least assay.
    pub fn of_tie_breaks(instance: &Instance) -> Self {
        let mut per_pig = instance.figures.charged.clone();
        if let (Some(assays), Some(column)) = (&instance.assays, instance.assay) {
            let granularity = granularity(instance.problem.inventory().pigs.iter().map(|pig| pig.weight));
            // In a small stock, all the assay together counts for less than the least step in weight.
            let pieces = instance.pigs.len().min(MOST_PIGS) + 1;
            let most_assay = instance.figures.largest(column).max(f64::MIN_POSITIVE) * pieces as f64;
            let rate = granularity.unwrap_or_default().to_f64() / most_assay;
            per_pig.iter_mut().zip(assays).for_each(|(gain, assay)| *gain -= rate * assay);
        }
        Self::new(instance, vec![0.0; instance.sheets.len()], per_pig, 1.0, None)
    }

    /// The number of ingots.
    pub fn of_count(instance: &Instance) -> Self {
        let per_pig = vec![0.0; instance.figures.weights.len()];
        Self::new(instance, vec![1.0; instance.sheets.len()], per_pig, 1.0, Some(Decimal::ONE))
    }

    fn new(
        instance: &Instance,
        per_alloy: Vec<f64>,
        per_pig: Vec<f64>,
        sign: f64,
        granularity: Option<Decimal>,
    ) -> Self {
        let count = instance.pigs.len().max(1) as f64;
        let sheets = instance.sheets.iter().filter(|sheet| !sheet.pigs.is_empty());
        let pieces = sheets.map(|sheet| sheet.fewest_pigs).min().unwrap_or(1) as f64;
        let of_pigs: f64 = instance.pigs.iter().map(|pig| per_pig[pig.get()].abs()).sum();
        let typical = per_alloy.iter().copied().fold(0.0, f64::max) + of_pigs / count * pieces;
        let unit = sign * if typical > 0.0 { typical } else { 1.0 };
        let scaled = |figures: Vec<f64>| figures.into_iter().map(|figure| figure / unit).collect::<Vec<f64>>();
        let (per_alloy, per_pig) = (scaled(per_alloy), scaled(per_pig));
        let range = count / pieces + 1.0;
        // Sums over the whole stock keep about twelve digits, so a step in the ninth is still clear.
        let scale = GainScale::new(unit, granularity, 1e-9 * range);
        let least = instance.pigs.iter().map(|pig| per_pig[pig.get()].min(0.0)).sum();
        Self { per_alloy, per_pig, bonus: 4.0 * (range + scale.step), least, scale }
    }

    pub fn gain(&self, ingot: &Ingot) -> f64 {
        self.per_alloy[ingot.alloy.get()] + ingot.charge.pigs.iter().map(|pig| self.per_pig[pig.get()]).sum::<f64>()
    }

    pub fn quotas(&self, instance: &Instance) -> Quotas {
        let quota = |order: &Order| {
            let most = if instance.goal.minimises() { order.min } else { order.max };
            Quota { least: 0, ordered: order.min, most }
        };
        Quotas { alloys: instance.orders.iter().map(quota).collect(), total: instance.most_ingots, bonus: self.bonus }
    }
}
