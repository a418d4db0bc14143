//! A limit to ask a source for, within what its own pigs show that it can deliver.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::blame::{Blame, Judge};
use crate::{
    insight::{StudyError, study::changed_problem},
    model::{Decimal, Inventory, PigIndex, Plan, Problem, Reading, Side},
    report::{Scale, places_for},
};

/// A source can be believed to meet a figure that this share of its pigs meet already. Fewer could be chance.
const LEAST_MEETING: f64 = 0.25;

/// A limit on one constituent of every pig from a source.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Specification {
    pub column: usize,
    pub side: Side,
    /// In the model's units.
    pub figure: Decimal,
    /// How many of the source's pigs or pieces are outside it now, and how many inside.
    pub pigs: usize,
    pub meeting: usize,
}

impl Specification {
    /// A strict one at the alloy's own limit, or as near to that as is believable, and a mild one that half of the pigs
    /// outside the strict one meet already.
    pub(super) fn candidates(problem: &Problem, judge: &Judge, pigs: &[PigIndex], blame: &Blame) -> Vec<Self> {
        let (stock, &Blame { column, side, .. }) = (problem.inventory(), blame);
        // Signed so that less is better.
        let sign = if side == Side::Max { 1.0 } else { -1.0 };
        let of_pig = |&pig: &PigIndex| (sign * judge.shares(column, side)[pig.get()], stock.pig(pig).count() as usize);
        let mut shares: Vec<(f64, usize)> = pigs.iter().map(of_pig).filter(|(share, _)| !share.is_nan()).collect();
        shares.sort_by(|a, b| a.0.total_cmp(&b.0));
        let Some((best, worst)) = shares.first().zip(shares.last()) else { return Vec::new() };
        let scale = Scale::share(stock, column);
        // Two digits of the source's range, as a buyer would write it.
        let places = places_for(scale.number(worst.0 - best.0), 2);
        let written = |share: f64| Decimal::rounded(scale.number(sign * share), places).ok()?.times(scale.factor).ok();
        let split =
            |figure: Decimal| shares.split_at(shares.partition_point(|(share, _)| *share <= sign * figure.to_f64()));
        let pieces =
            |shares: &[(f64, usize)]| shares.iter().fold(0, |sum: usize, (_, count)| sum.saturating_add(*count));
        let specification = |figure: Decimal| {
            let (meeting, outside) = split(figure);
            Self { column, side, figure, pigs: pieces(outside), meeting: pieces(meeting) }
        };
        let is_believable = |tried: &Self| tried.meeting as f64 >= LEAST_MEETING * pieces(&shares) as f64;

        let alloy = problem.alloy(blame.alloy);
        let on_column = stock.column(alloy.subject(blame.limit)) == Some(column);
        let wanted = if on_column { alloy.figure(blame.limit) } else { written(shares[shares.len() / 2].0) };
        let from_quartile = shares[(shares.len() as f64 * LEAST_MEETING).ceil() as usize - 1..].iter();
        let figures = wanted.into_iter().chain(from_quartile.filter_map(|(share, _)| written(*share)));
        let Some(strict) = figures.map(specification).find(is_believable) else { return Vec::new() };
        let outside = split(strict.figure).1;
        let mild = outside.get(outside.len() / 2).and_then(|(share, _)| written(*share)).map(specification);
        let mild = mild.filter(|mild| mild.pigs < strict.pigs);
        mild.into_iter().chain([strict]).filter(|tried| tried.pigs > 0).collect()
    }

    /// The problem as it would be if these pigs, where they are outside the figure, had come exactly on it. Pinned
    /// ingots stay as they are.
    pub(super) fn delivered(self, problem: &Problem, pigs: &[PigIndex], pinned: &Plan) -> Result<Problem, StudyError> {
        let Self { column, side, figure, .. } = self;
        let mut stock = Inventory::clone(problem.inventory());
        let pieces_pinned = pinned.pieces_used(stock.pigs.len());
        for pig in pigs.iter().filter(|pig| pieces_pinned[pig.get()] == 0) {
            let Some(ends) = stock.pig(*pig).readings[column].ends() else { continue };
            let [low, high] = ends.map(|end| if side == Side::Max { end.min(figure) } else { end.max(figure) });
            if [low, high] != ends {
                Arc::make_mut(&mut stock.pigs[pig.get()]).readings[column] = Reading::range(low, high);
            }
        }
        changed_problem(problem, stock, problem.alloys().to_vec())
    }
}
