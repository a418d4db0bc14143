//! The point that a walk aims at, and the scale of each axis.

use crate::{
    bedsheet::{Bedsheet, Row, Table},
    model::{Decimal, LimitRef, Side},
    solve::Aim,
};

/// No axis is scaled finer than this share of a pig's usual step along it, though its window has no width.
const FINEST_SCALE: f64 = 0.1;
/// The scale of an axis with one limit, as a share of a pig's usual step along it.
const OPEN_SCALE: f64 = 0.5;

/// A bedsheet row with its limit moved to the aim point. Its shortfall is the blend's distance from that point on one
/// side, so an axis with an aim has two pulls. An axis with one limit has no middle, and pulls only beyond that limit.
struct Pull {
    row: Row,
    /// Half the window, in the row's units.
    half_window: Option<f64>,
}

pub struct Centroid {
    pulls: Vec<Pull>,
    pub aims: Vec<Aim>,
}

impl Centroid {
    pub fn new(sheet: &Bedsheet, chosen: &[Aim]) -> Self {
        let alloy = sheet.problem().alloy(sheet.alloy);
        let middle_weight = (alloy.weight_min.to_f64() + alloy.weight_max.to_f64()) / 2.0;
        let shares = (0..alloy.limits.len()).map(|place| Side::BOTH.map(|side| LimitRef::Share(place, side)));
        let mut centroid = Self { pulls: Vec::new(), aims: Vec::new() };
        for ends in [Side::BOTH.map(LimitRef::Weight)].into_iter().chain(shares) {
            let axis = alloy.subject(ends[0]);
            let binding: Vec<&Row> = sheet.rows.iter().filter(|row| ends.contains(&row.limit)).collect();
            let [low, high] = ends.map(|end| alloy.figure(end).map(Decimal::to_f64));
            let window = low.zip(high).filter(|_| binding.len() == 2);
            let moved = chosen.iter().find(|aim| aim.alloy == alloy.name && aim.axis == axis && aim.at.is_finite());
            let inside = |aim: &Aim| aim.at.max(low.unwrap_or(f64::MIN)).min(high.unwrap_or(f64::MAX));
            let at = moved.map(inside).or(window.map(|(low, high)| (low + high) / 2.0));
            let Some(figure) = at.and_then(|at| format!("{at:.14e}").parse::<Decimal>().ok()) else {
                centroid.pulls.extend(binding.into_iter().map(|row| Pull { row: row.clone(), half_window: None }));
                continue;
            };
            let per_unit = match ends[0] {
                LimitRef::Share(place, _) if alloy.limits[place].quantity.is_ratio() => None,
                LimitRef::Share(..) => Some(middle_weight),
                _ => Some(1.0),
            };
            let half_window = window.zip(per_unit).map(|((low, high), per_unit)| (high - low) / 2.0 * per_unit);
            centroid.pulls.extend(ends.map(|end| Pull { row: sheet.row_at(end, figure), half_window }));
            centroid.aims.push(Aim { alloy: alloy.name.clone(), axis: axis.to_owned(), at: figure.to_f64() });
        }
        let others = sheet.rows.iter().filter(|row| matches!(row.limit, LimitRef::Pigs(_) | LimitRef::ChargeShare(..)));
        centroid.pulls.extend(others.map(|row| Pull { row: row.clone(), half_window: None }));
        centroid
    }

    pub fn rows(&self) -> Vec<Row> {
        self.pulls.iter().map(|pull| pull.row.clone()).collect()
    }

    pub fn limits(&self) -> impl Iterator<Item = LimitRef> {
        self.pulls.iter().map(|pull| pull.row.limit)
    }

    /// For each row of a sample, the total that counts as one unit of distance.
    pub fn scales(&self, sample: &Table) -> Vec<f64> {
        let scale = |(pull, step): (&Pull, f64)| match pull.half_window {
            Some(half_window) => half_window.max(FINEST_SCALE * step),
            None => OPEN_SCALE * step,
        };
        self.pulls.iter().zip(sample.rows.iter().map(|row| row.spread())).map(scale).collect()
    }
}
