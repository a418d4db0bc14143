//! Sorts pigs into blocks of similar ones, which the relaxation can place apart from each other.

use wide::f32x4;

use crate::solve::planner::{lanes, part::Part};

const HALVINGS: u32 = 5;

pub fn blocks(part: &Part) -> Vec<Vec<u32>> {
    let usable = (0..part.len() as u32).filter(|&pig| part.alloys.iter().any(|&alloy| part.takes(alloy, pig)));
    let mut blocks = vec![usable.collect::<Vec<u32>>()];
    for _ in 0..HALVINGS {
        blocks = blocks.into_iter().flat_map(|block| halve(part, block)).filter(|half| !half.is_empty()).collect();
    }
    blocks
}

/// Splits at the median of the row whose entries vary most.
fn halve(part: &Part, mut block: Vec<u32>) -> [Vec<u32>; 2] {
    let mut widest = (0.0, 0, 0);
    for &alloy in &part.alloys {
        let width = part.sheets[alloy].width();
        let (mut sums, mut squares, mut count) = (vec![f32x4::ZERO; width], vec![f32x4::ZERO; width], 0.0);
        for &pig in block.iter().step_by(1 + block.len() / 200).filter(|&&pig| part.takes(alloy, pig)) {
            lanes::add(&mut sums, part.entries(alloy, pig));
            squares.iter_mut().zip(part.entries(alloy, pig)).for_each(|(sum, &entry)| *sum += entry * entry);
            count += 1.0;
        }
        for (row, (sum, square)) in lanes::unpack(&sums).zip(lanes::unpack(&squares)).enumerate() {
            let variance = (square - sum * sum / count) / count;
            if variance > widest.0 {
                widest = (variance, alloy, row);
            }
        }
    }
    if let (variance, alloy, row) = widest
        && variance > 0.0
    {
        let entry = |pig: u32| part.entries(alloy, pig)[row / 4].to_array()[row % 4];
        block.sort_by(|&a, &b| entry(a).total_cmp(&entry(b)));
    }
    let upper = block.split_off(block.len() / 2);
    [block, upper]
}
