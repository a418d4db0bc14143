//! Sorts pigs into blocks of similar ones, as a k-d tree does, so that the decomposition can place them apart.

use wide::f32x4;

use crate::solve::planner::{simd, subproblem::Subproblem};

/// 32 blocks. More would need fewer rounds of proposals, but each is a row of the master program.
const HALVINGS: u32 = 5;

pub fn blocks(subproblem: &Subproblem) -> Vec<Vec<u32>> {
    let usable =
        (0..subproblem.len() as u32).filter(|&pig| subproblem.alloys.iter().any(|&alloy| subproblem.takes(alloy, pig)));
    let mut blocks = vec![usable.collect::<Vec<u32>>()];
    for _ in 0..HALVINGS {
        blocks =
            blocks.into_iter().flat_map(|block| halve(subproblem, block)).filter(|half| !half.is_empty()).collect();
    }
    blocks
}

/// Splits at the median of the row whose entries vary most.
fn halve(subproblem: &Subproblem, mut block: Vec<u32>) -> [Vec<u32>; 2] {
    let mut widest = (0.0, 0, 0);
    for &alloy in &subproblem.alloys {
        let width = subproblem.sheets[alloy].width();
        let (mut sums, mut squares, mut count) = (vec![f32x4::ZERO; width], vec![f32x4::ZERO; width], 0.0);
        for &pig in block.iter().step_by(1 + block.len() / 200).filter(|&&pig| subproblem.takes(alloy, pig)) {
            simd::add(&mut sums, subproblem.entries(alloy, pig));
            squares.iter_mut().zip(subproblem.entries(alloy, pig)).for_each(|(sum, &entry)| *sum += entry * entry);
            count += 1.0;
        }
        for (row, (sum, square)) in simd::unpack(&sums).zip(simd::unpack(&squares)).enumerate() {
            let variance = (square - sum * sum / count) / count;
            if variance > widest.0 {
                widest = (variance, alloy, row);
            }
        }
    }
    if let (variance, alloy, row) = widest
        && variance > 0.0
    {
        let entry = |pig: u32| subproblem.entries(alloy, pig)[row / 4].to_array()[row % 4];
        block.sort_by(|&a, &b| entry(a).total_cmp(&entry(b)));
    }
    let upper = block.split_off(block.len() / 2);
    [block, upper]
}
