//! Which operators suit a stock, and the share of the work that each usually gets.

use super::{columns::completion, formulation::Formulation, selector::Selector};

/// A dive's work grows with the cube of its pigs, and at this size is about 0.1 s.
pub const LARGEST_DIVE: usize = 160;

/// The root LP has a row for each pig, and at this size takes seconds.
const MOST_PIGS_FOR_ROOT_LP: usize = 400;
/// Exact pricing of large heats tries most subsets of the stock.
const MOST_PIGS_TO_PRICE_LARGE_HEATS: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    RoundIdle,
    ChangeMix,
    Insert,
    Perturb,
    /// Plans about so many pigs again, by column generation.
    Dive(usize),
    SinkhornDive,
    Repack,
    Complete,
    BranchOnCounts,
    SolveRootLp,
    BranchAndPrice,
    Probe,
    BoundWithoutOrders,
    FindAnyIngot,
}

/// Shares are relative. An operator that needs long turns to show its worth has a high one. One that is quick to show it
/// has a low one, since the selector raises it as soon as it succeeds.
pub fn selector(formulation: &Formulation, has_whole: bool) -> Selector<Operator> {
    let (count, suits_columns) = (formulation.pigs.len(), formulation.suits_columns());
    let pigs_gain = formulation.pigs.iter().any(|pig| formulation.objective.per_pig[pig.get()] != 0.0);
    let (maximises, has_mixes) = (formulation.objective.scale.unit > 0.0, formulation.open_sheets().count() > 1);
    let most_for_root_lp = match formulation.open_sheets().map(|sheet| sheet.bedsheet.most_pigs).max() {
        Some(..=3) => 2 * MOST_PIGS_FOR_ROOT_LP,
        _ if suits_columns => MOST_PIGS_FOR_ROOT_LP,
        _ => MOST_PIGS_TO_PRICE_LARGE_HEATS,
    };
    // A small stock has few enough blends of any length.
    let dives = formulation.mostly_suits_columns() || (suits_columns && count <= LARGEST_DIVE);
    let has_long_blends = formulation.usual_pieces().any(|pieces| pieces > completion::USUAL_EXCHANGE);
    let has_many_alloys = formulation.has_many_alloys();
    // The fewer the ingots, the more whole counts matter to the bound.
    let for_counts = if formulation.quotas.total < 100 { 0.3 } else { 0.1 };
    let mut selector = Selector::new(&[
        (Operator::RoundIdle, 8.0, has_many_alloys),
        (Operator::ChangeMix, 1.0, true),
        (Operator::Insert, if has_many_alloys { 3.0 } else { 0.2 }, true),
        (Operator::Perturb, 2.0, pigs_gain),
        (Operator::Dive(LARGEST_DIVE / 4), 0.2, dives),
        (Operator::Dive(LARGEST_DIVE / 2), 0.7, dives && count > LARGEST_DIVE / 4),
        (Operator::Dive(LARGEST_DIVE), 1.5, dives && count > LARGEST_DIVE / 2),
        (Operator::SinkhornDive, 2.0, dives && count > LARGEST_DIVE),
        (Operator::Repack, 3.0, dives && formulation.pieces() > 3),
        (Operator::Complete, 0.3, has_long_blends),
        (Operator::BranchOnCounts, for_counts, has_whole && formulation.suits_simplex()),
        (Operator::SolveRootLp, 0.6, count <= most_for_root_lp),
        (
            Operator::BranchAndPrice,
            1.5,
            count <= most_for_root_lp && has_mixes && formulation.objective.scale.is_exact(),
        ),
        (Operator::Probe, 0.5, dives && maximises && count <= formulation.largest_subproblem()),
        (Operator::BoundWithoutOrders, 1.0, maximises && formulation.quotas.ordered() > 0),
        (Operator::FindAnyIngot, 1.0, true),
    ]);
    selector.delay(Operator::Dive(LARGEST_DIVE), 100_000_000);
    // Its turn grows with the rows of all the alloys, and an insertion's does not.
    selector.delay(Operator::RoundIdle, 10_000 * formulation.row_count());

    selector.delay(Operator::SolveRootLp, 1000 * count.min(most_for_root_lp).pow(2));
    selector
}
