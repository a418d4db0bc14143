//! Figures in the user's own units.

use crate::{
    model::{Alloy, Decimal, Exact, Goal, Inventory, LimitRef, Problem, ShareUnit, WeightUnit},
    solve::Outcome,
};

const DIGITS_SHOWN: i32 = 7;
/// Enough for any figure that was typed in another unit to come back whole.
const PLACES_IN_CONVERSION: u32 = 66;

/// Turns the model's kg and % into the unit that a table came in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scale {
    /// Empty where the table gave no unit.
    pub symbol: &'static str,
    /// One of this unit in the model's.
    pub factor: Decimal,
}

impl Scale {
    pub const BARE: Self = Self { symbol: "", factor: Decimal::ONE };

    pub fn weight(stock: &Inventory) -> Self {
        Self::of_weight(stock.weight_unit)
    }

    /// The unit of the materials' amounts. Bare figures beside a stock in kg are in kg.
    pub fn materials(problem: &Problem) -> Self {
        let of_stock = problem.inventory().weight_unit.filter(|&unit| unit == WeightUnit::Kilogram);
        Self::of_weight(problem.materials().weight_unit.or(of_stock))
    }

    pub fn share(stock: &Inventory, column: usize) -> Self {
        Self::of_share(stock.constituents[column].unit)
    }

    pub fn objective(problem: &Problem, outcome: &Outcome) -> Self {
        Self::goal(problem.inventory(), outcome.goal, outcome.assay)
    }

    pub fn goal(stock: &Inventory, goal: Goal, assay: Option<usize>) -> Self {
        match (goal, assay) {
            (Goal::Weight, _) => Self::weight(stock),
            (Goal::Assay, Some(column)) => Self::share(stock, column),
            _ => Self::BARE,
        }
    }

    /// The unit that a limit was typed in, or else the stock's.
    pub fn limit(stock: &Inventory, alloy: &Alloy, limit: LimitRef) -> Self {
        match limit {
            LimitRef::Weight(_) => Self::of_weight(alloy.weight_unit.or(stock.weight_unit)),
            LimitRef::Pigs(_) => Self::BARE,
            LimitRef::ChargeShare(..) => Self::of_share(Some(ShareUnit::Percent)),
            LimitRef::Share(place, _) => {
                let limit = &alloy.limits[place];
                let of_stock = || stock.constituents[stock.column(limit.quantity.constituents().next()?)?].unit;
                Self::of_share(limit.unit.or_else(of_stock).filter(|_| !limit.quantity.is_ratio()))
            }
        }
    }

    pub fn of_weight(unit: Option<WeightUnit>) -> Self {
        unit.map_or(Self::BARE, |unit| Self { symbol: unit.symbol(), factor: unit.factor() })
    }

    fn of_share(unit: Option<ShareUnit>) -> Self {
        unit.map_or(Self::BARE, |unit| Self { symbol: unit.symbol(), factor: unit.factor() })
    }

    /// A typed figure as it was typed.
    pub fn exact(self, figure: Decimal) -> Exact {
        if self.factor == Decimal::ONE {
            return figure.exact();
        }
        figure.exact().divided(&self.factor.exact(), PLACES_IN_CONVERSION).unwrap_or(Exact::ZERO)
    }

    /// An exact sum, with every digit that a float can show.
    pub fn total(self, sum: &Exact) -> String {
        self.number(sum.to_f64()).to_string()
    }

    /// Cut to 14 digits, which drops the noise of float arithmetic: a share that sits on a limit equals it.
    pub fn number(self, figure: f64) -> f64 {
        format!("{:.13e}", figure / self.factor.to_f64()).parse().unwrap_or(f64::NAN)
    }

    pub fn text(self, figure: f64) -> String {
        shorten(self.number(figure), f64::round)
    }

    pub fn with_unit(self, figure: f64) -> String {
        self.label(&self.text(figure))
    }

    /// A bound on a goal, rounded outward so that it stays true.
    pub fn bound(self, bound: f64, goal: Goal) -> String {
        self.label(&shorten(self.number(bound), if goal.minimises() { f64::floor } else { f64::ceil }))
    }

    /// `Weight (kg)`.
    pub fn heading(self, name: &str) -> String {
        if self.symbol.is_empty() { name.to_owned() } else { format!("{name} ({})", self.symbol) }
    }

    /// Puts the unit after a figure that is already in it.
    pub fn label(self, figure: &str) -> String {
        if self.symbol.is_empty() { figure.to_owned() } else { format!("{figure} {}", self.symbol) }
    }
}

/// The places after the point that show so many digits of a figure.
pub fn places_for(figure: f64, digits: i32) -> usize {
    let whole = if figure == 0.0 { 1 } else { libm::log10(figure.abs()).floor() as i32 + 1 };
    digits.saturating_sub(whole).clamp(0, 60) as usize
}

fn shorten(figure: f64, round: fn(f64) -> f64) -> String {
    let places = places_for(figure, DIGITS_SHOWN);
    // Shifted as text, because a product could step over a whole number.
    let shifted: f64 = format!("{figure}e{places}").parse().unwrap_or(figure);
    (format!("{}e-{places}", round(shifted)).parse().unwrap_or(figure) + 0.0).to_string()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bound_is_rounded_outward() {
        assert_eq!(Scale::BARE.bound(150.000_001, Goal::Value), "150.0001");
        assert_eq!(Scale::BARE.bound(4.001_369_99, Goal::Assay), "4.001369");
        assert_eq!(Scale::BARE.bound(865.69, Goal::Value), "865.69");
    }

    #[test]
    fn a_weight_comes_back_in_its_own_unit() {
        assert_eq!(Scale::of_weight(Some(WeightUnit::Pound)).with_unit(567.217_258_685), "1250.5 lb");
    }
}
