//! What each pig adds to the sum that a search minimises.

use crate::{
    model::{Decimal, Exact, PigIndex},
    solve::Instance,
};

pub struct Objective<'a> {
    pub floats: &'a [f64],
    figures: Vec<Decimal>,
    /// Two sums that differ do so by at least this much. It lets rule 1 skip the ties.
    pub grain: f64,
}

impl<'a> Objective<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let floats = instance.blend_objective();
        let pigs = instance.problem.inventory().pigs.iter();
        let figures: Vec<Decimal> = match (&instance.costs, instance.assay) {
            (Some(_), _) => pigs.map(|pig| pig.cost.unwrap_or_default()).collect(),
            (None, Some(column)) => {
                let stand_in = |float: &f64| format!("{float:e}").parse().unwrap_or_default();
                let assays = pigs.map(|pig| pig.readings[column].ends().map(|[low, _]| low));
                assays.zip(floats).map(|(assay, float)| assay.unwrap_or_else(|| stand_in(float))).collect()
            }
            (None, None) => pigs.map(|pig| pig.weight).collect(),
        };
        let divisor = figures.iter().try_fold(Decimal::ZERO, |divisor, &figure| common_divisor(divisor, figure));
        // When every figure is zero, no two sums differ, and any grain is true.
        let grain = divisor.map_or(0.0, |divisor| if divisor.is_zero() { 1.0 } else { divisor.to_f64() });
        Self { floats, figures, grain }
    }

    pub fn exact(&self, pigs: &[PigIndex]) -> Exact {
        pigs.iter().map(|pig| self.figures[pig.get()].exact()).sum()
    }
}

/// The greatest; none when the figures are too far apart in size.
fn common_divisor(a: Decimal, b: Decimal) -> Option<Decimal> {
    let exponent = a.exponent().min(b.exponent());
    let whole = |figure: Decimal| {
        figure.mantissa().abs().checked_mul(10i128.checked_pow(figure.exponent().abs_diff(exponent))?)
    };
    let (mut a, mut b) = (whole(b)?, whole(a)?);
    while b != 0 {
        (a, b) = (b, a % b);
    }
    Decimal::new(a, exponent.into()).ok()
}
