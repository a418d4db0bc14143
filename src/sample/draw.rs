//! Draws a stock, and measures one.

use std::{collections::BTreeMap, f64::consts::TAU, sync::Arc};

use super::{Figure, Source, Spread, Statistics, StatisticsError};
use crate::{
    model::{Constituent, Decimal, Inventory, MOST_PIGS, Pig, Reading},
    random::Random,
    report::places_for,
};

impl Statistics {
    /// Each figure is its mean plus its deviation times a normal draw, and never below zero. One seed gives one stock
    /// on every machine.
    pub fn draw(&self, pigs: usize, seed: u64) -> Result<Inventory, StatisticsError> {
        self.check()?;
        if !(1..=MOST_PIGS).contains(&pigs) {
            return Err(StatisticsError::Size);
        }
        let mut stock = self.empty_stock();
        let mut random = Random::new(seed);
        let places: Vec<usize> = (0..self.figures.len()).map(|figure| self.places(figure)).collect();
        let (all, width) = (self.sources.iter().map(|source| u128::from(source.pigs)).sum::<u128>(), pigs.ilog10() + 1);
        let mut so_far = 0;
        for source in &self.sources {
            so_far += u128::from(source.pigs);
            while (stock.pigs.len() as u128) < (so_far * pigs as u128 + all / 2) / all {
                let mut pig = self.draw_pig(source, &places, &mut random)?;
                pig.id = format!("P{:0width$}", stock.pigs.len() + 1, width = width.max(3) as usize);
                pig.labels.resize(stock.labels.len(), String::new());
                stock.pigs.push(Arc::new(pig));
            }
        }
        Ok(stock)
    }

    /// The means and deviations of a real stock, for each value of a label.
    pub fn measure(stock: &Inventory, label: Option<usize>) -> Self {
        let mut groups: BTreeMap<&str, Vec<&Pig>> = BTreeMap::new();
        for pig in &stock.pigs {
            groups.entry(label.map_or("Stock", |label| &pig.labels[label])).or_default().push(pig);
        }
        let shares = stock.constituents.iter().map(|column| Figure::Share(column.name.clone(), column.unit));
        let cost = stock.pigs.iter().any(|pig| pig.cost.is_some()).then_some(Figure::Cost);
        let metal_yield = stock.pigs.iter().any(|pig| pig.metal_yield.is_some()).then_some(Figure::MetalYield);
        let figures: Vec<Figure> =
            [Figure::Weight(stock.weight_unit)].into_iter().chain(shares).chain(cost).chain(metal_yield).collect();
        let source = |(name, pigs): (&str, Vec<&Pig>)| {
            let spread = |(place, figure): (usize, &Figure)| {
                let of_pig = |pig: &&Pig| match figure {
                    Figure::Weight(_) => Some(pig.weight),
                    Figure::Cost => pig.cost,
                    Figure::MetalYield => pig.metal_yield.or(Some(Decimal::HUNDRED)),
                    Figure::Share(..) => Some(pig.readings[place - 1].ends()?[1]),
                };
                let factor = figure.factor().to_f64();
                spread_of(&pigs.iter().filter_map(of_pig).map(|typed| typed.to_f64() / factor).collect::<Vec<_>>())
            };
            let spreads = figures.iter().enumerate().map(spread).collect();
            Source { name: name.to_owned(), pigs: pigs.len() as u32, spreads, bays: Vec::new() }
        };
        Self { sources: groups.into_iter().map(source).collect(), figures }
    }

    fn empty_stock(&self) -> Inventory {
        let mut stock = Inventory { labels: vec!["source".to_owned()], ..Inventory::default() };
        if self.sources.iter().any(|source| !source.bays.is_empty()) {
            stock.labels.push("bay".to_owned());
        }
        for figure in &self.figures {
            match figure {
                Figure::Weight(unit) => stock.weight_unit = *unit,
                Figure::Share(name, unit) => stock.constituents.push(Constituent { name: name.clone(), unit: *unit }),
                Figure::Cost | Figure::MetalYield => {}
            }
        }
        stock
    }

    /// As a certificate would print the figure: two digits of the least deviation, and all of every mean.
    fn places(&self, figure: usize) -> usize {
        let of_source = |source: &Source| {
            let Spread { mean, deviation, .. } = source.spreads[figure];
            mean.places().max(if deviation.is_zero() { 0 } else { places_for(deviation.to_f64(), 2) })
        };
        self.sources.iter().map(of_source).max().unwrap_or(0)
    }

    fn draw_pig(&self, source: &Source, places: &[usize], random: &mut Random) -> Result<Pig, StatisticsError> {
        let mut pig = Pig { labels: vec![source.name.clone()], ..Pig::default() };
        if !source.bays.is_empty() {
            pig.labels.push(source.bays[random.below(source.bays.len())].clone());
        }
        // The weight goes first, because the cost follows it.
        let is_weight = |place: &usize| matches!(self.figures[*place], Figure::Weight(_));
        let all = 0..self.figures.len();
        let mut size = 1.0;
        for place in all.clone().filter(is_weight).chain(all.filter(|place| !is_weight(place))) {
            let (figure, spread) = (&self.figures[place], source.spreads[place]);
            let mut draw = || spread.mean.to_f64() + spread.deviation.to_f64() * normal(random);
            let held = |drawn: f64| {
                let typed = Decimal::rounded(drawn.max(0.0), places[place]);
                typed.and_then(|typed| typed.times(figure.factor())).map_err(|_| self.too_large(source, place))
            };
            match figure {
                Figure::Weight(_) => {
                    while pig.weight.is_zero() {
                        let drawn = draw();
                        (pig.weight, size) = (held(drawn)?, drawn / spread.mean.to_f64());
                    }
                }
                Figure::Cost => pig.cost = Some(held(draw() * size)?),
                Figure::MetalYield => pig.metal_yield = Some(held(draw())?.clamp(Decimal::ONE, Decimal::HUNDRED)),
                Figure::Share(_, None) => pig.readings.push(Reading::Point(held(draw())?)),
                Figure::Share(_, Some(_)) => pig.readings.push(Reading::Point(held(draw())?.min(100.into()))),
            }
        }
        Ok(pig)
    }
}

/// Box and Muller's transform, on libm so that every platform rounds alike.
fn normal(random: &mut Random) -> f64 {
    (-2.0 * libm::log(1.0 - random.fraction())).sqrt() * libm::cos(TAU * random.fraction())
}

fn spread_of(figures: &[f64]) -> Spread {
    let mean = figures.iter().sum::<f64>() / figures.len().max(1) as f64;
    let squares: f64 = figures.iter().map(|figure| (figure - mean) * (figure - mean)).sum();
    let deviation = (squares / (figures.len().max(2) - 1) as f64).sqrt();
    let places = if deviation > mean.abs() * 1e-9 { places_for(deviation, 2) } else { places_for(mean, 6) };
    let rounded = |figure| Decimal::rounded(figure, places).unwrap_or_default();
    Spread { mean: rounded(mean), deviation: rounded(deviation), limit: None }
}
