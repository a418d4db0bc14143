//! Among many alloys, an operator that solves a linear program works on a few at a time.

use super::{formulation::Formulation, quota::Quotas, work::Work};

/// The rows that the relaxation solves in a moment.
const ROWS_IN_FOCUS: usize = 160;

/// The stock's quotas with all but a few alloys closed. Those left open are short of their orders, or dear and not yet
/// full, in a plan of this mix. Each brings along an alloy that has ingots to trade with.
pub fn choose(formulation: &Formulation, mix: &[u32], work: &mut Work) -> Quotas {
    if !formulation.has_many_alloys() {
        return formulation.quotas.clone();
    }
    let (mut quotas, objective) = (formulation.quotas.clone(), &formulation.objective);
    let (mut wanting, mut partners, noise) = (Vec::new(), Vec::new(), work.random.fraction());
    for (alloy, quota) in quotas.alloys.iter().enumerate().filter(|(_, quota)| quota.most > 0) {
        let worth = (objective.per_alloy[alloy] + objective.scale.step) * (1.0 - noise * work.random.fraction());
        let (is_short, has_room) = (mix[alloy] < quota.ordered, mix[alloy] < quota.most);
        wanting.push((if is_short { 2.0 + work.random.fraction() } else { worth * f64::from(has_room) }, alloy));
        if mix[alloy] > 0 {
            // An ingot that no order needs can also change its alloy.
            partners.push((work.random.fraction() + if mix[alloy] > quota.ordered { 1.0 - worth } else { 0.0 }, alloy));
        }
    }
    for ranked in [&mut wanting, &mut partners] {
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
    }
    let (mut is_open, mut rows) = (vec![false; mix.len()], 0);
    for (turn, wants) in wanting.iter().enumerate() {
        for &(_, alloy) in [wants].into_iter().chain(partners.get(turn)) {
            if !std::mem::replace(&mut is_open[alloy], true) {
                rows += formulation.sheets[alloy].row_count();
            }
        }
        if rows >= ROWS_IN_FOCUS {
            break;
        }
    }
    // Orders must not find the stock gone; but a few that cannot be filled must not hold up the rest.
    let short = quotas.alloys.iter().zip(mix).filter(|(quota, made)| **made < quota.ordered.min(quota.most)).count();
    let saves_stock = work.random.below(short + 1) > 0;
    for ((quota, is_open), &made) in quotas.alloys.iter_mut().zip(is_open).zip(mix) {
        if !is_open {
            (quota.ordered, quota.most) = (0, 0);
        } else if saves_stock {
            quota.most = quota.most.min(quota.ordered.max(made));
        }
    }
    quotas
}
