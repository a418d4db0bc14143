//! Names the limits that rule a charge out.

use crate::{
    bedsheet::Bedsheet,
    insight::Barrier,
    model::{AlloyIndex, Exact, LimitRef, PigIndex, Problem, Side},
    solve::{
        Meter,
        charge::{ChargeSearch, Completion, Supply, set_up_ticks},
    },
};

/// An unfinished list that is longer than this tells the reader nothing.
const MOST_UNSIFTED: usize = 4;

/// For each constituent: the alloy limits it, so a pig needs a reading for it.
pub fn limited_columns(problem: &Problem, alloy: AlloyIndex) -> Vec<bool> {
    let mut limited = vec![false; problem.inventory().constituents.len()];
    let set = problem.alloy(alloy).limits.iter().filter(|limit| limit.min.or(limit.max).is_some());
    set.flat_map(|limit| limit.quantity.constituents()).for_each(|name| limited[problem.column(name)] = true);
    limited
}

pub fn is_on_size(limit: LimitRef) -> bool {
    matches!(limit, LimitRef::Weight(_) | LimitRef::Pigs(_))
}

pub fn barrier_of(sheet: &Bedsheet, limits: Vec<LimitRef>) -> Barrier {
    Barrier { with_margin: limits.iter().any(|&limit| has_margin(sheet, limit)), limits, unread: None }
}

/// For a proof whose limits have not been singled out.
pub fn unnamed_barrier(sheet: &Bedsheet) -> Barrier {
    Barrier { with_margin: sheet.rows.iter().any(|row| has_margin(sheet, row.limit)), ..Barrier::default() }
}

fn has_margin(sheet: &Bedsheet, limit: LimitRef) -> bool {
    let problem = sheet.problem();
    problem.figure(sheet.alloy, limit) != problem.alloy(sheet.alloy).figure(limit).map(Exact::from)
}

/// Given a proof that the supply makes no charge (with `needed` in it), drops every limit that the proof can do
/// without: Chinneck's deletion filter. The limits on size are assumed throughout, and named only where they are enough.
pub fn irreducible_barrier(
    sheet: &Bedsheet,
    supply: &Supply,
    needed: Option<PigIndex>,
    ticks: u64,
    meter: &mut Meter,
) -> Barrier {
    let is_proved = |sheet: &Bedsheet, kept: &[LimitRef], meter: &mut Meter| {
        let mut looser = sheet.clone();
        looser.rows.retain(|row| is_on_size(row.limit) || kept.contains(&row.limit));
        meter.spend(set_up_ticks(&looser))
            && ChargeSearch::new(&looser, supply, None).find(needed.as_slice(), ticks, meter) == Completion::Impossible
    };
    let mut kept: Vec<LimitRef> = sheet.rows.iter().map(|row| row.limit).filter(|&limit| !is_on_size(limit)).collect();
    if kept.is_empty() || is_proved(sheet, &[], meter) {
        kept.clear();
    }
    // The loosest go first, so that the tightest remain.
    for place in (0..kept.len()).rev() {
        if meter.is_spent() && kept.len() > MOST_UNSIFTED {
            return unnamed_barrier(sheet);
        }
        let limit = kept.remove(place);
        if kept.is_empty() || !is_proved(sheet, &kept, meter) {
            kept.insert(place, limit);
        }
    }
    kept.sort();
    let stands = |meter| readmitted(sheet, supply, &kept).is_some_and(|wider| is_proved(&wider, &kept, meter));
    let unread = first_gap(sheet, supply).filter(|_| !stands(meter));
    Barrier { unread, ..barrier_of(sheet, if kept.is_empty() { size_limits(sheet, supply) } else { kept }) }
}

/// A column for want of which some pig is not on the sheet.
fn first_gap(sheet: &Bedsheet, supply: &Supply) -> Option<usize> {
    let (problem, limited) = (sheet.problem(), limited_columns(sheet.problem(), sheet.alloy));
    let left_out = supply.pigs().into_iter().find(|pig| sheet.pigs.binary_search(pig).is_err())?;
    let readings = &problem.inventory().pig(left_out).readings;
    (0..readings.len()).find(|&column| limited[column] && readings[column].ends().is_none())
}

/// The sheet of an alloy with only these limits on chemistry, which needs fewer readings and so has more pigs.
fn readmitted(sheet: &Bedsheet, supply: &Supply, kept: &[LimitRef]) -> Option<Bedsheet> {
    let (problem, mut alloys) = (sheet.problem(), sheet.problem().alloys().to_vec());
    for (place, limit) in alloys[sheet.alloy.get()].limits.iter_mut().enumerate() {
        // Both ends stay, because a margin is measured by the window.
        if !Side::BOTH.iter().any(|&side| kept.contains(&LimitRef::Share(place, side))) {
            (limit.min, limit.max) = (None, None);
        }
    }
    let looser = problem.changed(problem.inventory().clone(), alloys).ok()?;
    Some(Bedsheet::new(&looser, sheet.figures(), sheet.alloy, &supply.pigs()))
}

fn size_limits(sheet: &Bedsheet, supply: &Supply) -> Vec<LimitRef> {
    let (problem, alloy) = (sheet.problem(), sheet.problem().alloy(sheet.alloy));
    let melted = |pig: &PigIndex| problem.inventory().pig(*pig).melted() * u64::from(supply.pieces[pig.get()]).into();
    if problem.materials().is_empty() && sheet.pigs.iter().map(melted).sum::<Exact>() < alloy.weight_min.exact() {
        return vec![LimitRef::Weight(Side::Min)];
    }
    alloy.figures().map(|(limit, _)| limit).filter(|&limit| is_on_size(limit)).collect()
}
