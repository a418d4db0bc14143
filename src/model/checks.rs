//! What makes a stock, its materials and its alloys unfit to plan with.

use super::{
    Alloy, AlloyIndex, ChargeShare, Decimal, Divisor, Exact, Inventory, Limit, LimitRef, MOST_ALLOYS,
    MOST_CONSTITUENTS, MOST_MATERIALS, MOST_PIECES, MOST_PIGS, Materials, Problem, ShareUnit, Side, WeightUnit,
    inventory::position_of,
};

const YIELD_OUT_OF_RANGE: &str = "its metal yield must be above 0 and at most 100";

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ProblemError {
    #[error("there are more than the limit of {limit} {what}")]
    TooMany { what: &'static str, limit: usize },
    #[error("pig {pig}: {cause}")]
    Pig { pig: String, cause: &'static str },
    #[error("material {material}: {cause}")]
    Material { material: String, cause: &'static str },
    #[error("alloy {alloy}: {cause}")]
    Alloy { alloy: String, cause: &'static str },
    #[error("alloy {alloy}: {subject} min is above {subject} max")]
    MinAboveMax { alloy: String, subject: String },
    #[error("alloy {alloy} limits {name}, which the stock does not list{}", suggest(.nearest))]
    UnknownConstituent { alloy: String, name: String, nearest: Option<String> },
    #[error("alloy {alloy}: {subject} is in {unit} in one table and has no unit in the other; say which unit it has")]
    UnitInDoubt { alloy: String, subject: String, unit: &'static str },
    #[error("alloy {alloy}: {subject} {cause}")]
    Figure { alloy: String, subject: String, cause: &'static str },
    #[error("alloy {alloy}: the margin closes the window of {subject}")]
    MarginClosesWindow { alloy: String, subject: String },
    #[error("alloy {alloy} limits the share of {name}, and the tables have no such label{}", suggest(.nearest))]
    UnknownLabel { alloy: String, name: String, nearest: Option<String> },
    #[error("the margin must be from 0 to 100 per cent")]
    MarginOutOfRange,
}

fn suggest(nearest: &Option<String>) -> String {
    nearest.as_ref().map(|name| format!("; did you mean {name}?")).unwrap_or_default()
}

/// The known name that a mistyped one most likely stands for.
pub fn nearest_name<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    // Cut, because the distance takes time in the product of the lengths.
    let folded = |text: &str| text.chars().take(40).collect::<String>().to_lowercase();
    let name = folded(name);
    known.min_by_key(|candidate| {
        let candidate = folded(candidate);
        (strsim::osa_distance(&name, &candidate), candidate.chars().next() != name.chars().next())
    })
}

/// The faults that must be ruled out before anything is looked up in the tables.
pub(super) fn check_tables(inventory: &Inventory, materials: &Materials, alloys: &[Alloy]) -> Vec<ProblemError> {
    let sizes = [
        ("pigs", inventory.pigs.len(), MOST_PIGS),
        ("constituents", inventory.constituents.len().max(materials.constituents.len()), MOST_CONSTITUENTS),
        ("alloys", alloys.len(), MOST_ALLOYS),
        ("materials", materials.list.len(), MOST_MATERIALS),
    ];
    let too_many = sizes.into_iter().filter(|(_, count, limit)| count > limit);
    let mut faults: Vec<_> = too_many.map(|(what, _, limit)| ProblemError::TooMany { what, limit }).collect();
    check_pigs(inventory, &mut faults);
    check_materials(materials, &mut faults);
    faults
}

fn is_yield(rate: Option<Decimal>) -> bool {
    rate.is_none_or(|rate| rate.is_positive() && rate <= Decimal::HUNDRED)
}

fn check_pigs(inventory: &Inventory, faults: &mut Vec<ProblemError>) {
    for pig in &inventory.pigs {
        let mut fault = |cause| faults.push(ProblemError::Pig { pig: pig.id.clone(), cause });
        if !pig.weight.is_positive() {
            fault("its weight must be above zero");
        }
        if !is_yield(pig.metal_yield) {
            fault(YIELD_OUT_OF_RANGE);
        }
        if pig.count() > MOST_PIECES {
            fault("it has more than the limit of 1,000,000,000 pieces");
        }
        if pig.readings.len() != inventory.constituents.len() || pig.labels.len() != inventory.labels.len() {
            fault("it does not have one cell for each column");
        }
    }
}

fn check_materials(materials: &Materials, faults: &mut Vec<ProblemError>) {
    let columns = materials.constituents.len();
    for (place, material) in materials.list.iter().enumerate().take(MOST_MATERIALS) {
        let cells = [material.readings.len(), material.recoveries.len(), material.labels.len()];
        let checks = [
            (material.price.is_some_and(Decimal::is_negative), "its price must not be below zero"),
            (material.stock.is_some_and(Decimal::is_negative), "its stock must not be below zero"),
            (material.step.is_some_and(|step| !step.is_positive()), "its step must be above zero"),
            (!is_yield(material.metal_yield), YIELD_OUT_OF_RANGE),
            (material.recoveries.iter().flatten().any(|rate| rate.is_negative()), "a recovery must not be below zero"),
            (cells != [columns, columns, materials.labels.len()], "it does not have one cell for each column"),
            (materials.list[..place].iter().any(|other| other.name == material.name), "it is listed twice"),
        ];
        let failed = checks.into_iter().filter(|(fails, _)| *fails);
        faults.extend(failed.map(|(_, cause)| ProblemError::Material { material: material.name.clone(), cause }));
    }
}

pub(super) fn check_alloy(problem: &Problem, index: AlloyIndex, faults: &mut Vec<ProblemError>) {
    let (alloy, inventory, materials) = (problem.alloy(index), problem.inventory(), problem.materials());
    let name = || alloy.name.clone();
    if !alloy.weight_min.is_positive() {
        faults.push(ProblemError::Alloy { alloy: name(), cause: "weight min must be above zero" });
    }
    if alloy.value.is_negative() {
        faults.push(ProblemError::Alloy { alloy: name(), cause: "value must not be below zero" });
    }
    let windows = [
        ("weight", Some(alloy.weight_min), Some(alloy.weight_max)),
        ("ingots", Some(alloy.ingots_min.into()), alloy.ingots_max.map(Decimal::from)),
        ("pigs", alloy.pigs_min.map(Decimal::from), alloy.pigs_max.map(Decimal::from)),
    ];
    let shares = alloy.limits.iter().map(|limit| (limit.quantity.name.as_str(), limit.min, limit.max));
    let of_charge = alloy.charge_shares.iter().map(|share| (share.name.as_str(), share.min, share.max));
    for (subject, min, max) in windows.into_iter().chain(shares).chain(of_charge) {
        if min.zip(max).is_some_and(|(min, max)| min > max) {
            faults.push(ProblemError::MinAboveMax { alloy: name(), subject: subject.to_owned() });
        }
    }
    let of_stock = (materials.is_empty() || !inventory.pigs.is_empty()).then_some(inventory.weight_unit);
    let mut units = of_stock.into_iter().chain((!materials.is_empty()).then_some(materials.weight_unit));
    if let Some(unit) = units.find_map(|unit| in_doubt(unit, alloy.weight_unit, WeightUnit::Kilogram)) {
        faults.push(ProblemError::UnitInDoubt { alloy: name(), subject: "weight".into(), unit: unit.symbol() });
    }
    for limit in &alloy.limits {
        check_limit(problem, alloy, limit, faults);
    }
    check_allowances(problem, alloy, faults);
    check_margins(problem, index, faults);
    for share in &alloy.charge_shares {
        check_charge_share(problem, alloy, share, faults);
    }
}

fn check_limit(problem: &Problem, alloy: &Alloy, limit: &Limit, faults: &mut Vec<ProblemError>) {
    let (inventory, materials, quantity) = (problem.inventory(), problem.materials(), &limit.quantity);
    let divides = match &quantity.divisor {
        Divisor::Figure(figure) => figure.is_positive(),
        Divisor::Terms(terms) => !terms.is_empty() && terms.iter().all(|term| term.factor.is_positive()),
    };
    if !divides {
        faults.push(ProblemError::Alloy { alloy: alloy.name.clone(), cause: "a divisor must be above zero" });
    }
    for name in quantity.constituents() {
        let Some(column) = inventory.column(name) else {
            faults.push(unknown_constituent(inventory, alloy, name));
            continue;
        };
        let (of_stock, of_materials) = (&inventory.constituents[column], materials.column(name));
        let of_materials = of_materials.map(|column| materials.constituents[column].unit);
        let against = if quantity.is_ratio() { of_stock.unit } else { limit.unit };
        let mut units = [of_stock.unit].into_iter().chain(of_materials);
        if let Some(unit) = units.find_map(|unit| in_doubt(unit, against, ShareUnit::Percent)) {
            let (alloy, subject) = (alloy.name.clone(), name.to_owned());
            faults.push(ProblemError::UnitInDoubt { alloy, subject, unit: unit.symbol() });
        }
    }
}

fn unknown_constituent(inventory: &Inventory, alloy: &Alloy, name: &str) -> ProblemError {
    let known = inventory.constituents.iter().map(|constituent| constituent.name.as_str());
    let nearest = nearest_name(name, known).map(str::to_owned);
    ProblemError::UnknownConstituent { alloy: alloy.name.clone(), name: name.to_owned(), nearest }
}

fn check_allowances(problem: &Problem, alloy: &Alloy, faults: &mut Vec<ProblemError>) {
    for allowance in &alloy.allowances {
        let name = &allowance.constituent;
        let is_limited = alloy.limits.iter().flat_map(|limit| limit.quantity.constituents()).any(|other| other == name);
        if problem.inventory().column(name).is_none() && !is_limited {
            faults.push(unknown_constituent(problem.inventory(), alloy, name));
        }
        for (what, figure) in [("recovery", allowance.recovery), ("margin", allowance.margin)] {
            if figure.is_some_and(Decimal::is_negative) {
                let (alloy, subject) = (alloy.name.clone(), format!("{name} {what}"));
                faults.push(ProblemError::Figure { alloy, subject, cause: "must not be below zero" });
            }
        }
    }
}

pub(super) fn check_margins(problem: &Problem, index: AlloyIndex, faults: &mut Vec<ProblemError>) {
    let alloy = problem.alloy(index);
    for (place, limit) in alloy.limits.iter().enumerate() {
        let [min, max] = Side::BOTH.map(|side| problem.figure(index, LimitRef::Share(place, side)));
        // A constituent's share cannot be below zero, whether or not the alloy says so.
        let floor = limit.quantity.as_constituent().map(|_| Decimal::ZERO);
        let was_open = limit.min.or(floor).zip(limit.max).is_some_and(|(min, max)| min <= max);
        if was_open && min.or(floor.map(Exact::from)).zip(max).is_some_and(|(min, max)| min > max) {
            let subject = limit.quantity.name.clone();
            faults.push(ProblemError::MarginClosesWindow { alloy: alloy.name.clone(), subject });
        }
    }
}

/// A text that no row bears is no fault here: the last such pig may have been melted.
fn check_charge_share(problem: &Problem, alloy: &Alloy, share: &ChargeShare, faults: &mut Vec<ProblemError>) {
    let (heading, _) = share.label();
    let tables = [&problem.inventory().labels, &problem.materials().labels];
    let headings = || tables.into_iter().flatten().map(String::as_str).chain([ChargeShare::MATERIAL]);
    if position_of(heading, headings).is_none() {
        let nearest = nearest_name(heading, headings()).map(str::to_owned);
        faults.push(ProblemError::UnknownLabel { alloy: alloy.name.clone(), name: share.name.clone(), nearest });
    }
    if [share.min, share.max].into_iter().flatten().any(|end| end.is_negative() || end > Decimal::HUNDRED) {
        let (alloy, subject) = (alloy.name.clone(), share.name.clone());
        faults.push(ProblemError::Figure { alloy, subject, cause: "must be from 0 to 100 per cent" });
    }
}

/// A bare figure beside kg or % reads as the same. Beside any other unit it could mean either.
fn in_doubt<U: Copy + PartialEq>(stock: Option<U>, limit: Option<U>, usual: U) -> Option<U> {
    stock.xor(limit).filter(|unit| *unit != usual)
}
