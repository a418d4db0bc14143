//! Raises what the pigs themselves gain, such as weight used or cost saved.

use super::{
    draft::Draft,
    moves::{Mender, Move},
};
use crate::solve::planner::{
    part::{Blend, Part},
    work::Work,
};

/// Makes a typical difference between two pigs' gains count for a third of a typical difference between their entries.
pub fn usual_pull(part: &Part) -> f32 {
    let count = part.len().max(1) as f64;
    let mean = part.gains.iter().sum::<f64>() / count;
    let deviation = (part.gains.iter().map(|gain| (gain - mean) * (gain - mean)).sum::<f64>() / count).sqrt();
    if mean == 0.0 && deviation == 0.0 { 0.0 } else { (0.3 / deviation.max(1e-3 * mean.abs())) as f32 }
}

/// Forces idle pigs in, one at a time, and keeps the mended plan unless it is worse. An ingot may move to another alloy
/// of the same value.
pub fn polish(part: &Part, blends: &[Blend], values: &[f64], work: &mut Work) -> Vec<Blend> {
    let mut draft = Draft::new(part, blends);
    let (usual, count) = (usual_pull(part), draft.charges.len());
    let mut mender = Mender::new(part, usual);
    (0..count as u32).for_each(|charge| mender.enrich(&mut draft, charge, work));
    draft.keep();
    let pieces = blends.iter().map(|blend| blend.pigs.len()).max().unwrap_or(0);
    while count > 0 && !draft.idle.is_empty() && work.spend(500 + 2 * part.len()) {
        mender.pull = usual * work.some_size(1, 64) as f32 / 8.0;
        let charge = work.random.below(count) as u32;
        let (from, to) = (draft.charges[charge as usize].alloy, part.alloys[work.random.below(part.alloys.len())]);
        if from != to && work.random.chance(0.2) && values[from] == values[to] && may_move(&draft, from, to) {
            draft.convert(charge, to);
        } else if let Some((charge, entry)) = kick(&draft, &mut mender, work) {
            entry.make(&mut draft, charge);
            mender.anchored = entry.comes;
        }
        let steps = work.some_size(8, 64 + 8 * pieces);
        let is_mended = mender.mend(&mut draft, steps, work);
        mender.anchored = None;
        if is_mended {
            draft.changed().into_iter().for_each(|charge| mender.enrich(&mut draft, charge, work));
        }
        if is_mended && draft.gained() >= 0.0 { draft.keep() } else { draft.undo() }
    }
    draft.blends()
}

/// The cheapest of a few ways to bring in an idle pig.
fn kick(draft: &Draft, mender: &mut Mender, work: &mut Work) -> Option<(u32, Move)> {
    let mut best: Option<(u32, Move)> = None;
    for _ in 0..work.some_size(1, 64) {
        let pig = draft.idle[work.random.below(draft.idle.len())];
        let charge = work.random.below(draft.charges.len()) as u32;
        if draft.part.takes(draft.charges[charge as usize].alloy, pig)
            && let Some(entry) = mender.way_in(draft, charge, pig, work)
            && best.is_none_or(|(_, best)| entry.cost < best.cost)
        {
            best = Some((charge, entry));
        }
    }
    best
}

fn may_move(draft: &Draft, from: usize, to: usize) -> bool {
    let (mix, quotas) = (draft.mix(), &draft.part.quotas.alloys);
    mix[from] > quotas[from].ordered && mix[to] < quotas[to].most
}
