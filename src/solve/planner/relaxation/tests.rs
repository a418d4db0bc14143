use microlp::{ComparisonOp, OptimizationDirection, Problem};

use super::{LagrangianSum, Multipliers, Relaxation, SmoothedDual, branching::Branching};
use crate::solve::planner::{
    prices::StockPrices,
    simd,
    subproblem::Subproblem,
    testing::{for_seeds, most_earned, small_stock},
};

/// The relaxation written out in full, with a variable for each pig and alloy.
fn by_microlp(whole: &Subproblem) -> f64 {
    let (mut peer, mut uses) = (Problem::new(OptimizationDirection::Maximize), vec![Vec::new(); whole.len()]);
    let mut counts = Vec::new();
    for &alloy in &whole.alloys {
        let count = peer.add_var(whole.objective.per_alloy[alloy], (0.0, whole.quotas.alloys[alloy].most.into()));
        let mut rows: Vec<_> = simd::unpack(&whole.sheets[alloy].constants).map(|each| vec![(count, each)]).collect();
        for pig in (0..whole.len()).filter(|&pig| whole.takes(alloy, pig as u32)) {
            let share = peer.add_var(whole.gains[pig], (0.0, 1.0));
            let entries = simd::unpack(whole.entries(alloy, pig as u32));
            rows.iter_mut().zip(entries).for_each(|(row, entry)| row.push((share, entry)));
            uses[pig].push((share, 1.0));
        }
        rows.into_iter().for_each(|row| peer.add_constraint(row, ComparisonOp::Ge, 0.0));
        counts.push((count, 1.0));
    }
    uses.into_iter().for_each(|row| peer.add_constraint(row, ComparisonOp::Le, 1.0));
    peer.add_constraint(counts, ComparisonOp::Le, whole.quotas.total.into());
    peer.solve().unwrap().into_solution().unwrap().objective()
}

fn upper_bound(whole: &Subproblem, multipliers: &Multipliers) -> f64 {
    let earnings = multipliers.earnings(&whole.sheets, &whole.objective);
    LagrangianSum::of(whole, multipliers).upper_bound(&earnings, &whole.quotas)
}

#[test]
fn no_plan_beats_the_bound_of_any_multipliers() {
    for_seeds(40, |seed, work| {
        let formulation = small_stock(work.random);
        let whole = formulation.whole(work);
        let (best, mut random) = (most_earned(&whole), Multipliers::zero(&whole.sheets));
        random.0.iter_mut().flatten().for_each(|each| *each = 0.02 * work.random.fraction());
        let mut relaxation = Relaxation::new(&whole, work);
        let solved = relaxation.solve(&whole, &whole.quotas, work).multipliers;
        let smoothed = SmoothedDual::new(&whole, work).solve(&whole.quotas, 1.0, work).multipliers;
        for multipliers in [random, solved, smoothed] {
            assert!(upper_bound(&whole, &multipliers) >= best, "seed {seed}");
            assert!(StockPrices::new(&formulation, &multipliers, work).upper_bound >= best, "seed {seed}");
        }
        let mut branching = Branching::new(&whole);
        while branching.step(&whole, &mut relaxation, work) {
            assert!(branching.upper_bound() >= best, "seed {seed}");
        }
    });
}

#[test]
fn decomposition_reaches_the_relaxations_optimum_and_smoothing_comes_near() {
    let (mut optima, mut excess) = (0.0, 0.0);
    for_seeds(40, |seed, work| {
        let whole = small_stock(work.random).whole(work);
        let optimum = by_microlp(&whole);
        let solved = Relaxation::new(&whole, work).solve(&whole, &whole.quotas, work).multipliers;
        let smoothed = SmoothedDual::new(&whole, work).solve(&whole.quotas, 1.0, work).multipliers;
        let [solved, smoothed] = [solved, smoothed].map(|multipliers| upper_bound(&whole, &multipliers) - optimum);
        assert!((-1e-6..1e-3).contains(&solved), "seed {seed}: {solved}");
        assert!(smoothed > -1e-6, "seed {seed}");
        (optima, excess) = (optima + optimum, excess + smoothed);
    });
    assert!(excess < 0.02 * optima, "{excess} over {optima}");
}
