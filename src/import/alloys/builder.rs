//! An alloy while its limits are being gathered.

use super::roles::Target;
use crate::{
    import::{
        Ask, Remark, Unit,
        columns::LARGEST_FRACTION,
        layout::converted,
        remark::{Log, quoted, shortened},
        words::{Claim, Effect, Others},
    },
    model::{Allowance, Alloy, ChargeShare, Decimal, Limit, MOST_CONSTITUENTS, Quantity, Side},
};

/// One cell's limit.
pub struct Bound {
    pub claim: Claim,
    /// What its heading or its row says that it is.
    pub side: Option<Side>,
    pub unit: Option<Unit>,
    /// Its message is the cell's text, in quotation marks.
    pub place: Remark,
}

impl Bound {
    /// Its one figure, in kg or %.
    pub fn figure(&self) -> Option<Decimal> {
        if let Claim::Figure(figure) = self.claim { converted(figure, self.unit).ok() } else { None }
    }

    /// The least and the most that it allows. The error follows the cell's text.
    fn ends(&self, target: &Target) -> Result<[Option<Decimal>; 2], String> {
        let one = |side: Side, figure| if side == Side::Min { [Some(figure), None] } else { [None, Some(figure)] };
        let ends = match (self.claim, self.side) {
            (Claim::Figure(figure) | Claim::Price(figure), _) if *target == Target::Value => [Some(figure); 2],
            (Claim::Figure(figure), _) if matches!(target, Target::Allowance(..)) => [Some(figure); 2],
            (_, _) if matches!(target, Target::Allowance(..)) => return Err("must be one figure".into()),
            (Claim::Figure(figure), Some(side)) => one(side, figure),
            (Claim::Figure(_), None) if matches!(target, Target::ChargeShare(_)) => {
                return Err("says neither min nor max; put one of them at the end of the heading".into());
            }
            (Claim::Figure(_), None) if *target == Target::Weight => {
                return Err("is one weight, and an alloy needs both a weight min and a weight max".into());
            }
            (Claim::Figure(figure), None) => [Some(figure); 2],
            (_, _) if *target == Target::Value => return Err("is no value: a value must be one figure".into()),
            (Claim::Bound(side, figure), placed) if placed.is_none_or(|placed| placed == side) => one(side, figure),
            (Claim::Range(low, high) | Claim::Pair(low, high), None) => [Some(low), Some(high)],
            (Claim::Around(middle, reach), None) => [-reach, reach].map(|reach| middle.plus(reach).ok()),
            (Claim::Bound(..) | Claim::Range(..) | Claim::Pair(..) | Claim::Around(..), Some(side)) => {
                return Err(format!("does not suit its place, which is for a {}", side.word()));
            }
            _ => return Err("is no limit; give a figure, or leave the cell empty".into()),
        };
        let [low, high] = ends
            .map(|end| end.map(|figure| converted(figure, self.unit)).transpose().map_err(|error| error.to_string()));
        let ends = [low?, high?];
        let is_difference =
            matches!(target, Target::Share(quantity) if quantity.terms.iter().any(|term| term.factor.is_negative()));
        for figure in ends.into_iter().flatten() {
            match target {
                Target::Weight if !figure.is_positive() => {
                    return Err("is no weight: a weight must be above zero".into());
                }
                Target::Allowance(Effect::Pickup, _) => {}
                _ if figure.is_negative() && !is_difference => return Err("is below zero".into()),
                Target::Allowance(Effect::Recovery, _)
                    if self.unit.is_none() && figure.is_positive() && figure <= LARGEST_FRACTION =>
                {
                    return Err("looks like a fraction; write 90 for 90 %, or put (%) in the heading".into());
                }
                Target::ChargeShare(_) if figure > Decimal::HUNDRED => {
                    return Err("is more than 100 % of the charge".into());
                }
                Target::Ingots | Target::Pigs if count(figure).is_none() => {
                    return Err("is no count: it must be a whole number below 4,000,000,000".into());
                }
                Target::Share(quantity)
                    if self.unit.is_some() && quantity.as_constituent().is_some() && figure > 100.into() =>
                {
                    return Err("is more than 100 %".into());
                }
                _ => {}
            }
        }
        Ok(ends)
    }
}

fn count(figure: Decimal) -> Option<u32> {
    figure.to_string().parse().ok()
}

struct Window {
    target: Target,
    ends: [Option<Decimal>; 2],
    /// Of each end.
    units: [Option<Unit>; 2],
    place: Remark,
}

pub struct AlloyBuilder {
    pub name: String,
    pub row: usize,
    place: Remark,
    windows: Vec<Window>,
    has_range: bool,
    has_printed_max: bool,
    /// The constituent that makes up the rest, which no limit on the others covers.
    remainder: Option<String>,
}

impl AlloyBuilder {
    pub fn new(name: String, row: usize, place: Remark) -> Self {
        Self { name, row, place, windows: Vec::new(), has_range: false, has_printed_max: false, remainder: None }
    }

    /// A cell gives both ends for some share.
    pub fn has_range(&self) -> bool {
        self.has_range
    }

    /// A cell says `max` or `≤` for some share.
    pub fn has_printed_max(&self) -> bool {
        self.has_printed_max
    }

    pub fn add(&mut self, target: &Target, bound: Bound, log: &mut Log) {
        let fault = |cause: &str| bound.place.saying(format!("{} {cause}", bound.place.message));
        if let Target::Share(_) = target {
            self.has_range |= matches!(bound.claim, Claim::Range(..) | Claim::Pair(..));
            self.has_printed_max |= matches!(bound.claim, Claim::Bound(Side::Max, _));
            if bound.claim == Claim::Balance {
                self.remainder = Some(target.name());
                return log.tally("the remainder sets no limit", || bound.place.saying(""));
            }
        }
        let ends = match bound.ends(target) {
            Ok(ends) => ends,
            Err(cause) => return log.fault(fault(&cause)),
        };
        if matches!((target, bound.claim, bound.side), (Target::Ingots | Target::Pigs, Claim::Figure(_), None)) {
            log.tally("a lone count was read as both the least and the most", || bound.place.clone());
        }
        let known = self.windows.iter().position(|window| window.target == *target);
        if known.is_none() && self.windows.len() > 8 * MOST_CONSTITUENTS {
            return log.fault(fault("is past the limit of 100 constituents"));
        }
        let place = known.unwrap_or_else(|| {
            self.windows.push(Window {
                target: target.clone(),
                ends: [None; 2],
                units: [None; 2],
                place: Remark::default(),
            });
            self.windows.len() - 1
        });
        let window = &mut self.windows[place];
        for (side, end) in ends.into_iter().enumerate().filter(|(_, end)| end.is_some()) {
            if window.ends[side].is_some_and(|earlier| Some(earlier) != end) {
                let cause =
                    format!("differs from the {} that {} already has", shortened(&target.name()), quoted(&self.name));
                return log.fault(fault(&cause));
            }
            (window.ends[side], window.units[side]) = (end, bound.unit);
        }
        window.place = bound.place;
    }

    pub fn finish(self, log: &mut Log) -> Option<Alloy> {
        let mut alloy = Alloy::new(&self.name, Decimal::ZERO, Decimal::ZERO);
        let name = quoted(&self.name);
        let mut allowances = Vec::new();
        for Window { target, ends: [min, max], units, place } in self.windows {
            let subject = shortened(&target.name());
            let unit = units[1].or(units[0]);
            let one_is_bare = min.is_some() && max.is_some() && units[0].is_some() != units[1].is_some();
            if let Some(unit) = unit.filter(|unit| one_is_bare && !unit.is_usual()) {
                let cause = format!("is in {}, and the other has no unit; say which it has", unit.symbol());
                let message = format!("one of the limits on {subject} of alloy {name} {cause}");
                log.fault(place.saying(message).asking(if target == Target::Weight {
                    Ask::WeightUnit
                } else {
                    Ask::ShareUnit
                }));
            } else if min.zip(max).is_some_and(|(min, max)| min > max) {
                log.fault(place.saying(format!("{subject} min is above {subject} max in alloy {name}")));
            }
            match target {
                Target::Value => alloy.value = min?,
                Target::Weight => {
                    (alloy.weight_min, alloy.weight_max) = (min.unwrap_or_default(), max.unwrap_or_default());
                    alloy.weight_unit = unit.and_then(Unit::weight);
                }
                Target::Ingots => {
                    (alloy.ingots_min, alloy.ingots_max) = (min.and_then(count).unwrap_or(0), max.and_then(count))
                }
                Target::Pigs => (alloy.pigs_min, alloy.pigs_max) = (min.and_then(count), max.and_then(count)),
                Target::Share(mut quantity) => {
                    if let Some((_, rest)) = Others::named(&quantity.name).zip(self.remainder.as_ref()) {
                        quantity = Quantity::constituent(&format!("{}{}{rest}", quantity.name, Others::BUT));
                    }
                    alloy.limits.push(Limit { quantity, min, max, unit: unit.and_then(Unit::share) })
                }
                Target::ChargeShare(name) => alloy.charge_shares.push(ChargeShare { name, min, max }),
                Target::Allowance(effect, constituent) => allowances.push((effect, constituent, min?, unit, place)),
            }
        }
        for (effect, constituent, figure, unit, place) in allowances {
            if let Err(cause) = allow(&mut alloy, effect, constituent, figure, unit) {
                log.fault(place.saying(format!("{} {cause}", place.message)));
            }
        }
        let lacks = match (alloy.weight_min.is_zero(), alloy.weight_max.is_zero()) {
            (false, false) => return Some(alloy),
            (true, false) => "weight min",
            (false, true) => "weight max",
            (true, true) => "weight min and no weight max",
        };
        if !log.has_weight_fault(&self.place) {
            log.fault(self.place.saying(format!("alloy {name} has no {lacks}; every alloy needs both")));
        }
        None
    }
}

/// Sets one of a constituent's allowances. A bare pickup or margin is in the unit of that constituent's own limits.
/// The error follows the cell's text.
fn allow(
    alloy: &mut Alloy,
    effect: Effect,
    constituent: String,
    figure: Decimal,
    unit: Option<Unit>,
) -> Result<(), String> {
    let limit = alloy
        .limits
        .iter()
        .find(|limit| limit.quantity.as_constituent().is_some_and(|name| name.eq_ignore_ascii_case(&constituent)));
    let borrowed = limit.and_then(|limit| limit.unit).map(Unit::Share).filter(|unit| !unit.is_usual());
    let borrowed = borrowed.filter(|_| unit.is_none() && effect != Effect::Recovery);
    let figure = converted(figure, borrowed).map_err(|error| error.to_string())?;
    if let Some(Limit { min, max: Some(max), .. }) = limit.filter(|_| effect == Effect::Margin) {
        let least = min.map_or(Decimal::ZERO.exact(), |min| min.exact() + figure.exact());
        if least > max.exact() - figure.exact() && min.is_none_or(|min| min <= *max) {
            return Err(format!("closes the window of {} in alloy {}", shortened(&constituent), quoted(&alloy.name)));
        }
    }
    let known = alloy.allowances.iter().position(|allowance| allowance.constituent == constituent);
    let place = known.unwrap_or_else(|| {
        alloy.allowances.push(Allowance { constituent, ..Allowance::default() });
        alloy.allowances.len() - 1
    });
    let allowance = &mut alloy.allowances[place];
    match effect {
        Effect::Recovery => allowance.recovery = Some(figure),
        Effect::Pickup => allowance.pickup = Some(figure),
        Effect::Margin => allowance.margin = Some(figure),
    }
    if effect != Effect::Recovery {
        allowance.unit = allowance.unit.or(unit.or(borrowed).and_then(Unit::share));
    }
    Ok(())
}
