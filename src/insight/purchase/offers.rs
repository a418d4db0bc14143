//! Pigs that could be bought: like a source's usual one, or made to an alloy.

use serde::{Deserialize, Serialize};

use crate::{
    bedsheet::CompiledAlloy,
    insight::supplier::{by_source, source_label},
    model::{AlloyIndex, Decimal, Inventory, Limit, Pig, PigIndex, Problem, Reading},
    report::{Scale, places_for},
};

/// Those with the most pigs. More would spread a purchase over more sources than a buyer would call.
const MOST_SOURCES: usize = 6;
/// A stock with no pigs gives no usual weight, so an ingot is made of so many.
const PIECES_WITH_NO_STOCK: f64 = 10.0;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Origin {
    /// Each figure is the median of this source's pigs. None is the whole stock.
    Source(Option<String>),
    /// In the middle of this alloy's windows, once it has melted.
    Grade(AlloyIndex),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Offer {
    pub origin: Origin,
    /// It has no id and no cost.
    pub pig: Pig,
}

pub fn offers(problem: &Problem, short: &[AlloyIndex]) -> Vec<Offer> {
    let (stock, label) = (problem.inventory(), source_label(problem.inventory()));
    let mut sources: Vec<(&str, Vec<PigIndex>)> = by_source(stock, label).into_iter().collect();
    sources.sort_by_key(|(_, pigs)| std::cmp::Reverse(pigs.len()));
    let of_source = |(_, pigs): &(&str, Vec<PigIndex>)| {
        let mut pig = median_pig(stock, pigs);
        let name = label.map(|label| stock.pig(pigs[0]).labels[label].clone());
        label.inspect(|&label| pig.labels[label] = name.clone().unwrap_or_default());
        Offer { origin: Origin::Source(name.filter(|name| !name.is_empty())), pig }
    };
    let of_grade = |&alloy: &AlloyIndex| Some(Offer { origin: Origin::Grade(alloy), pig: graded_pig(problem, alloy)? });
    sources.iter().take(MOST_SOURCES).map(of_source).chain(short.iter().filter_map(of_grade)).collect()
}

fn median(figures: impl Iterator<Item = Decimal>) -> Option<Decimal> {
    let mut figures: Vec<Decimal> = figures.collect();
    let middle = figures.len().checked_sub(1)? / 2;
    Some(*figures.select_nth_unstable(middle).1)
}

fn median_pig(stock: &Inventory, pigs: &[PigIndex]) -> Pig {
    let of = |figure: &dyn Fn(&Pig) -> Option<Decimal>| median(pigs.iter().filter_map(|&pig| figure(stock.pig(pig))));
    let reading = |column: usize| {
        let [low, high] = [0, 1].map(|end| of(&|pig| Some(pig.readings[column].ends()?[end])));
        low.zip(high).map_or(Reading::Missing, |(low, high)| Reading::range(low, high))
    };
    Pig {
        weight: of(&|pig| Some(pig.weight)).unwrap_or(Decimal::ONE),
        metal_yield: of(&|pig| pig.metal_yield),
        readings: (0..stock.constituents.len()).map(reading).collect(),
        labels: vec![String::new(); stock.labels.len()],
        ..Pig::default()
    }
}

/// A whole number of them make an ingot of the middle weight. It has no reading that the alloy does not need.
fn graded_pig(problem: &Problem, index: AlloyIndex) -> Option<Pig> {
    let (stock, alloy, compiled) = (problem.inventory(), problem.alloy(index), CompiledAlloy::new(problem, index));
    let usual = median_pig(stock, &stock.indices().collect::<Vec<_>>());
    let middle = (alloy.weight_min.to_f64() + alloy.weight_max.to_f64()) / 2.0;
    let pieces = if stock.pigs.is_empty() { PIECES_WITH_NO_STOCK } else { (middle / usual.weight.to_f64()).round() };
    let pieces = pieces.min(alloy.pigs_max.unwrap_or(u32::MAX).into()).max(alloy.pigs_min.unwrap_or(0).max(1).into());
    let weight = round_within(Scale::weight(stock), middle / pieces, (middle - alloy.weight_min.to_f64()) / pieces)?;

    let mut readings = vec![Reading::Missing; stock.constituents.len()];
    for column in alloy.limits.iter().flat_map(|limit| limit.quantity.constituents()).map(|name| problem.column(name)) {
        readings[column] = usual.readings[column].clone();
    }
    for limit in &alloy.limits {
        let Some((name, share)) = limit.quantity.as_constituent().zip(middle_of(limit)) else { continue };
        let column = problem.column(name);
        let reading = (share - compiled.pickup(column).to_f64()) * 100.0 / compiled.recovery(column).to_f64();
        let leeway = limit.span().to_f64() / 2.0;
        readings[column] = Reading::Point(round_within(Scale::share(stock, column), reading.max(0.0), leeway)?);
    }
    Some(Pig { weight, readings, metal_yield: None, ..usual })
}

fn middle_of(limit: &Limit) -> Option<f64> {
    let half = limit.span().to_f64() / 2.0;
    limit.min.map(|min| min.to_f64() + half).or(limit.max.map(|max| max.to_f64() - half))
}

/// As a buyer would write it in the user's unit, and off by far less than the leeway.
fn round_within(scale: Scale, figure: f64, leeway: f64) -> Option<Decimal> {
    let places = if leeway > 0.0 { places_for(scale.number(leeway), 2) } else { places_for(scale.number(figure), 9) };
    Decimal::rounded(scale.number(figure), places).ok()?.times(scale.factor).ok()
}
