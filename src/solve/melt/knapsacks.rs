//! Each limit as a knapsack that one ingot must fit in. The relaxation would otherwise spread one rich pig over many
//! ingots, none of which could hold it whole.

use super::subproblem::{Block, Subproblem};
use crate::{
    model::LimitRef,
    solve::{
        integer::{Ending, Program, Simplex, add_scaled, dot},
        planner::Work,
    },
};

/// The multipliers are found on so many of the pieces that help the row most, and so many others.
const SHORTLIST: usize = 20;
/// More than rounding can move a size, as a share of the sizes that make it up.
const ROUNDING: f64 = 1e-11;

/// Lowers each item's most units in an ingot to what every knapsack can hold. For many pigs that is none.
pub fn tightened(mut subproblem: Subproblem, work: &mut Work) -> Subproblem {
    for block in 0..subproblem.blocks.len() {
        for sizes in knapsacks(&subproblem, &subproblem.blocks[block], work) {
            subproblem.blocks[block]
                .fits
                .iter_mut()
                .zip(sizes)
                .for_each(|(fits, size)| *fits = fits.min((1.0 / size).floor()));
        }
    }
    subproblem
}

/// For each of a block's rows that can rule anything out: the share of the row's capacity that one unit of each item
/// takes. The units of an ingot take no more than 1 together.
fn knapsacks(subproblem: &Subproblem, block: &Block, work: &mut Work) -> Vec<Vec<f64>> {
    let problem = &subproblem.catalogue.instance.problem;
    let heaviest = problem.alloys()[block.alloy].weight_max.to_f64();
    let usable: Vec<usize> = (0..subproblem.len()).filter(|&item| block.fits[item] > 0.0).collect();
    let of_row = |row: usize| {
        work.spend(30_000 + usable.len() * (30 + block.rows()));
        // A surrogate of this row and the others, with the weight's max added until no entry is positive.
        let multipliers = multipliers(subproblem, block, &usable, row, heaviest)?;
        let priced = |entries: &[f64]| {
            dot(entries, &multipliers)
                + ROUNDING * entries.iter().zip(&multipliers).map(|(a, b)| a.abs() * b).sum::<f64>()
        };
        let mut sizes: Vec<f64> = (0..subproblem.len()).map(|item| -priced(block.column(item))).collect();
        let rate =
            usable.iter().map(|&item| -sizes[item] / subproblem.melted(item)).fold(0.0, f64::max) * (1.0 + ROUNDING);
        let capacity = priced(&block.constants) + rate * heaviest * (1.0 + ROUNDING);
        sizes.iter_mut().enumerate().for_each(|(item, size)| {
            *size =
                ((*size + rate * subproblem.melted(item)) / capacity * (1.0 - 1e3 * ROUNDING)).max(f64::MIN_POSITIVE)
        });
        (capacity > 1e-4 * (1.0 + rate * heaviest)).then_some(sizes)
    };
    (0..block.rows()).filter_map(of_row).collect()
}

/// From the linear program for the most that the row can come to while the others hold. Any would be valid.
fn multipliers(
    subproblem: &Subproblem,
    block: &Block,
    usable: &[usize],
    row: usize,
    heaviest: f64,
) -> Option<Vec<f64>> {
    let (pieces, materials) = usable.split_at(usable.partition_point(|&item| item < subproblem.pieces));
    let mut ranked: Vec<(f64, usize)> =
        pieces.iter().map(|&item| (-block.column(item)[row] / subproblem.melted(item), item)).collect();
    if ranked.len() > SHORTLIST {
        ranked.select_nth_unstable_by(SHORTLIST, |a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    }
    let mut listed: Vec<usize> = ranked.iter().take(SHORTLIST).map(|&(_, item)| item).collect();
    listed.extend(pieces.iter().step_by(pieces.len().div_ceil(SHORTLIST).max(1)).chain(materials));
    listed.sort_unstable();
    // The window's other end would cap the row at its span, and cancel every size.
    let limits = &subproblem.catalogue.rows[block.alloy];
    let constant = |other: usize| {
        if is_other_end(limits[row].row.limit, limits[other].row.limit) { 1e9 } else { block.constants[other] }
    };
    let mut program = Program::new((0..block.rows()).map(constant).collect());
    listed.iter().for_each(|&item| {
        program.push(block.column(item), -block.column(item)[row], 2.0 * heaviest / subproblem.melted(item))
    });
    let mut simplex = Simplex::new(&program);
    let mut multipliers: Vec<f64> = (0..block.rows()).map(|other| f64::from(other == row)).collect();
    if simplex.solve(f64::INFINITY).0 == Ending::Optimal {
        add_scaled(&mut multipliers, 1.0, &(0..block.rows()).map(|other| simplex.dual(other)).collect::<Vec<f64>>());
    }
    multipliers.iter().all(|multiplier| multiplier.is_finite()).then_some(multipliers)
}

fn is_other_end(one: LimitRef, other: LimitRef) -> bool {
    match (one, other) {
        (LimitRef::Share(a, _), LimitRef::Share(b, _)) | (LimitRef::ChargeShare(a, _), LimitRef::ChargeShare(b, _)) => {
            a == b && one != other
        }
        _ => false,
    }
}
