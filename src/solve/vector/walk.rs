//! One walk, from the empty blend into the box.

use std::collections::VecDeque;

use serde::{Deserialize, Serialize};

use super::centroid::Centroid;
use crate::{
    bedsheet::{Bedsheet, Table},
    model::PigIndex,
    solve::Meter,
};

/// How much more an axis counts each time that a blend of the right weight lies outside it.
const STRETCH: f64 = 1.25;
const MOST_STRETCH: f64 = 1e6;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Step {
    Pick(PigIndex),
    Drop(PigIndex),
}

/// The steps of a walk that ends inside the box. The pigs at `start` are picked before any other.
pub fn into_box(
    sheet: &Bedsheet,
    centroid: &Centroid,
    sample: &Table,
    mut start: Vec<usize>,
    meter: &mut Meter,
) -> Option<Vec<Step>> {
    let alloy = sheet.problem().alloy(sheet.alloy);
    // A little wide, because `is_feasible` decides a blend that is on a limit.
    let (lightest, heaviest) = (alloy.weight_min.to_f64() * (1.0 - 1e-9), alloy.weight_max.to_f64() * (1.0 + 1e-9));
    let lightest_pig = sample.weights.iter().copied().reduce(f64::min)?;
    let mut walker = Position::new(centroid, sample, heaviest);
    meter.spend(sample.cells());
    for _ in 0..40 + start.len() + 8 * sheet.fewest_pigs {
        if !meter.spend(200 + sample.cells() / 2) {
            return None;
        }
        walker.pick(start.pop().or_else(|| walker.nearest())?);
        while walker.weight > heaviest && walker.drop_first() {}
        if walker.weight >= lightest {
            let pigs: Vec<PigIndex> = walker.blend.iter().map(|&place| sample.pigs[place]).collect();
            meter.spend(4 * (pigs.len() * sample.rows.len()) as u64);
            if sheet.is_feasible(&pigs) {
                return Some(walker.steps);
            }
            walker.stretch_broken_axes(sheet, centroid, &pigs);
        }
        // Any further pig would make it too heavy, so the drop comes first and the pick can allow for it.
        if walker.weight + lightest_pig > heaviest || walker.blend.len() >= sheet.most_pigs {
            walker.drop_first();
        }
    }
    None
}

struct Position<'a> {
    sample: &'a Table,
    /// In the order of picking.
    blend: VecDeque<usize>,
    weight: f64,
    totals: Vec<f64>,
    scales: Vec<f64>,
    stretches: Vec<f64>,
    /// Infinite for a pig that is too heavy, or was picked before. No pig is picked twice, so a walk cannot cycle.
    barred: Vec<f64>,
    steps: Vec<Step>,
}

impl<'a> Position<'a> {
    fn new(centroid: &Centroid, sample: &'a Table, heaviest: f64) -> Self {
        Self {
            sample,
            blend: VecDeque::new(),
            weight: 0.0,
            totals: sample.totals(&[]),
            scales: centroid.scales(sample),
            stretches: vec![1.0; sample.rows.len()],
            barred: sample.weights.iter().map(|&weight| if weight > heaviest { f64::INFINITY } else { 0.0 }).collect(),
            steps: Vec::new(),
        }
    }

    /// The pig that brings the blend nearest to the centroid.
    fn nearest(&self) -> Option<usize> {
        let mut distances = self.barred.clone();
        for (axis, row) in self.sample.rows.iter().enumerate() {
            let (total, unit) = (self.totals[axis], self.stretches[axis] / self.scales[axis]);
            for (distance, entry) in distances.iter_mut().zip(&row.entries) {
                let along = (total + entry) * unit;
                *distance += if along < 0.0 { along * along } else { 0.0 };
            }
        }
        let open = distances.into_iter().enumerate().filter(|(_, distance)| distance.is_finite());
        open.reduce(|nearest, other| if other.1 < nearest.1 { other } else { nearest }).map(|(place, _)| place)
    }

    fn pick(&mut self, place: usize) {
        self.barred[place] = f64::INFINITY;
        self.blend.push_back(place);
        self.weight += self.sample.weights[place];
        self.sample.add(&mut self.totals, place, 1.0);
        self.steps.push(Step::Pick(self.sample.pigs[place]));
    }

    fn drop_first(&mut self) -> bool {
        let Some(place) = self.blend.pop_front() else { return false };
        self.weight -= self.sample.weights[place];
        self.sample.add(&mut self.totals, place, -1.0);
        self.steps.push(Step::Drop(self.sample.pigs[place]));
        true
    }

    fn stretch_broken_axes(&mut self, sheet: &Bedsheet, centroid: &Centroid, pigs: &[PigIndex]) {
        for (limit, stretch) in centroid.limits().zip(&mut self.stretches) {
            if sheet.rows.iter().any(|row| row.limit == limit && sheet.total(row, pigs) < 0.0) {
                *stretch = (*stretch * STRETCH).min(MOST_STRETCH);
            }
        }
    }
}
