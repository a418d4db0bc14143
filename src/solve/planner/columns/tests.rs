use super::{
    meet_in_the_middle,
    pricer::{Pricer, by_price},
    root_lp::RootLp,
};
use crate::solve::planner::{
    subproblem::Blend,
    testing::{feasible_blends, for_seeds, most_earned, small_stock},
};

fn in_order(mut blends: Vec<Blend>) -> Vec<Blend> {
    blends.iter_mut().for_each(|blend| blend.pigs.sort());
    blends.sort();
    blends
}

#[test]
fn the_pricer_lists_just_the_feasible_blends_under_a_price() {
    let mut listed = 0;
    for_seeds(60, |seed, work| {
        let whole = small_stock(work.random).whole(work);
        let pigs: Vec<u32> = (0..whole.len() as u32).collect();
        let prices: Vec<f64> = pigs.iter().map(|_| work.random.fraction() - 0.2).collect();
        let kept: Vec<u32> = pigs.iter().copied().take(seed as usize % 2).collect();
        let (under, most_added, mut found) = (2.0 * work.random.fraction(), 2 + work.random.below(4), Vec::new());
        for &alloy in &whole.alloys {
            let visit = &mut |pigs: &[u32], _| {
                found.push(Blend { alloy, pigs: pigs.to_vec() });
                under
            };
            let mut pricer = Pricer::new(&whole, alloy, &by_price(&pigs, &prices), &prices);
            assert!(pricer.complete(&kept, most_added, under, visit, work));
        }
        let mut expected = feasible_blends(&whole);
        expected.retain(|blend| {
            let Some(added) = blend.pigs.strip_prefix(&kept[..]) else { return false };
            added.len() <= most_added && added.iter().map(|&pig| prices[pig as usize]).sum::<f64>() < under
        });
        listed += expected.len();
        assert_eq!(in_order(found), expected, "seed {seed}");
    });
    assert!(listed > 500);
}

#[test]
fn meeting_in_the_middle_finds_every_blend_with_a_half_from_each_side() {
    let mut listed = 0;
    for_seeds(60, |seed, work| {
        let whole = small_stock(work.random).whole(work);
        let pigs: Vec<u32> = (0..whole.len() as u32).filter(|&pig| whole.takes(0, pig)).collect();
        let (stem, pigs) = pigs.split_at((seed as usize % 2).min(pigs.len()));
        let (pieces, stem) = (2 + work.random.below(3), Blend { alloy: 0, pigs: stem.to_vec() });
        let head = &pigs[..pigs.len() * (pieces / 2) / pieces];
        let mut expected = feasible_blends(&whole);
        expected.retain(|blend| {
            let from_head = blend.pigs.iter().filter(|pig| head.contains(pig)).count();
            let has_pieces = blend.pigs.len() == stem.pigs.len() + pieces && from_head == pieces / 2;
            blend.alloy == 0 && blend.pigs.starts_with(&stem.pigs) && has_pieces
        });
        listed += expected.len();
        let found = meet_in_the_middle::blends(&whole, &stem, pigs, pieces, (1000, 1000), work);
        assert_eq!(in_order(found), expected, "seed {seed}");
    });
    assert!(listed > 100);
}

#[test]
fn no_plan_beats_the_root_lp() {
    for_seeds(40, |seed, work| {
        let (whole, mut root_lp) = (small_stock(work.random).whole(work), RootLp::default());
        assert!(root_lp.advance(&whole, &[], work) >= most_earned(&whole), "seed {seed}");
        assert!(root_lp.is_solved(), "seed {seed}");
    });
}
