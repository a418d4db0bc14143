//! One attempt to give a plan another mix of alloys.

use wide::f32x4;

use super::{draft::Draft, moves::Mender};
use crate::solve::planner::{lanes, part::Part, work::Work};

/// Changes the mix and mends the plan, in so many steps and more for large ingots. Keeps the result and says so if it
/// earns more; otherwise the plan stays as it was.
pub fn attempt(draft: &mut Draft, mender: &mut Mender, aim: &[u32], steps: usize, work: &mut Work) -> bool {
    let part = draft.part;
    let bonuses = f64::from(part.quotas.filled(aim)) - f64::from(part.quotas.filled(&draft.mix()));
    let pieces = part.alloys.iter().map(|&alloy| part.sheets[alloy].bedsheet.fewest_pigs).max().unwrap_or(0);
    change_mix(draft, aim, work);
    let is_mended = mender.mend(draft, steps + steps * pieces.min(1000) / 10, work);
    if is_mended && mender.pull > 0.0 {
        draft.changed().into_iter().for_each(|charge| mender.enrich(draft, charge, work));
    }
    work.spend(500 + 10 * draft.charges.len());
    let is_better = is_mended && draft.gained() + bonuses * part.quotas.bonus > 0.0;
    if is_better {
        draft.keep()
    } else {
        draft.undo()
    }
    is_better
}

/// What an ingot adds, taking it that pigs which gain will fill it and that pigs which cost are cheap.
pub fn ingot_worth(part: &Part, alloy: usize) -> f64 {
    let rate = part.gains.first().zip(part.weights.first()).map_or(0.0, |(gain, weight)| (gain / weight).max(0.0));
    part.objective.per_alloy[alloy] + rate * part.sheets[alloy].heaviest
}

/// Moves spare ingots to the alloys that need more, dissolves those still spare, and opens the rest.
fn change_mix(draft: &mut Draft, aim: &[u32], work: &mut Work) {
    let mut mix = draft.mix();
    for alloy in 0..aim.len() {
        while mix[alloy] < aim[alloy] {
            match nearest(draft, alloy, &|own| mix[own] > aim[own], work) {
                Some(charge) => {
                    mix[draft.charges[charge as usize].alloy] -= 1;
                    draft.convert(charge, alloy);
                }
                None => draft.open(alloy),
            }
            mix[alloy] += 1;
        }
    }
    for alloy in 0..aim.len() {
        for _ in aim[alloy]..mix[alloy] {
            nearest(draft, alloy, &|own| own == alloy, work).inspect(|&charge| draft.dissolve(charge));
        }
    }
}

/// Of a few ingots whose alloy is spare, the one that comes nearest to being of this alloy.
fn nearest(draft: &Draft, alloy: usize, is_spare: &dyn Fn(usize) -> bool, work: &mut Work) -> Option<u32> {
    let charges = draft.charges.iter().zip(0..);
    let mut spare: Vec<_> = charges.filter(|(own, _)| own.is_ingot() && is_spare(own.alloy)).collect();
    work.random.shuffle(&mut spare);
    spare.truncate(work.some_size(1, 64));
    work.spend(5 * draft.charges.len() + 100 * spare.len());
    let (mut totals, ones) = (Vec::new(), vec![f32x4::ONE; draft.part.sheets[alloy].width()]);
    let lacks = spare.into_iter().map(|(own, charge)| {
        draft.part.add_up(alloy, &own.pigs, &mut totals);
        (lanes::shortfall(totals.iter().copied(), &ones), charge)
    });
    lacks.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, charge)| charge)
}
