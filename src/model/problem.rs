//! A stock and its alloys, checked to make sense together.

use std::sync::Arc;

use super::{
    Alloy, AlloyIndex, Decimal, Divisor, Inventory, Limit, MOST_ALLOYS, MOST_CONSTITUENTS, MOST_PIGS, ShareUnit,
    WeightUnit,
};

#[derive(Clone, Debug)]
pub struct Problem {
    inventory: Arc<Inventory>,
    alloys: Arc<[Alloy]>,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ProblemError {
    #[error("there are more than the limit of {limit} {what}")]
    TooMany { what: &'static str, limit: usize },
    #[error("pig {pig}: {cause}")]
    Pig { pig: String, cause: &'static str },
    #[error("alloy {alloy}: {cause}")]
    Alloy { alloy: String, cause: &'static str },
    #[error("alloy {alloy}: {subject} min is above {subject} max")]
    MinAboveMax { alloy: String, subject: String },
    #[error("alloy {alloy} limits {name}, which the stock does not list{}", suggest(.nearest))]
    UnknownConstituent { alloy: String, name: String, nearest: Option<String> },
    #[error("alloy {alloy}: {subject} is in {unit} in one table and has no unit in the other; say which unit it has")]
    UnitInDoubt { alloy: String, subject: String, unit: &'static str },
}

fn suggest(nearest: &Option<String>) -> String {
    nearest.as_ref().map(|name| format!("; did you mean {name}?")).unwrap_or_default()
}

/// The known name that a mistyped one most likely stands for.
pub fn nearest_name<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    // Cut, because the distance takes time in the product of the lengths.
    let folded = |text: &str| text.chars().take(40).collect::<String>().to_lowercase();
    let name = folded(name);
    known.min_by_key(|own| {
        let own = folded(own);
        (strsim::osa_distance(&name, &own), own.chars().next() != name.chars().next())
    })
}

impl Problem {
    /// Fails with every fault found.
    pub fn new(inventory: Arc<Inventory>, alloys: Vec<Alloy>) -> Result<Self, Vec<ProblemError>> {
        let sizes = [
            ("pigs", inventory.pigs.len(), MOST_PIGS),
            ("constituents", inventory.constituents.len(), MOST_CONSTITUENTS),
            ("alloys", alloys.len(), MOST_ALLOYS),
        ];
        let too_many = sizes.into_iter().filter(|(_, count, limit)| count > limit);
        let mut faults: Vec<_> = too_many.map(|(what, _, limit)| ProblemError::TooMany { what, limit }).collect();
        check_pigs(&inventory, &mut faults);
        for alloy in &alloys {
            check_alloy(&inventory, alloy, &mut faults);
        }
        if faults.is_empty() { Ok(Self { inventory, alloys: alloys.into() }) } else { Err(faults) }
    }

    pub fn inventory(&self) -> &Arc<Inventory> {
        &self.inventory
    }

    pub fn alloys(&self) -> &[Alloy] {
        &self.alloys
    }

    pub fn alloy(&self, index: AlloyIndex) -> &Alloy {
        &self.alloys[index.get()]
    }

    pub fn alloy_indices(&self) -> impl Iterator<Item = AlloyIndex> + use<> {
        (0..self.alloys.len()).map(AlloyIndex::new)
    }

    /// The column of a constituent that one of this problem's limits names.
    pub fn column(&self, constituent: &str) -> usize {
        self.inventory.column(constituent).expect("`Problem::new` found every limited constituent")
    }
}

fn check_pigs(inventory: &Inventory, faults: &mut Vec<ProblemError>) {
    for pig in &inventory.pigs {
        let mut fault = |cause| faults.push(ProblemError::Pig { pig: pig.id.clone(), cause });
        if !pig.weight.is_positive() {
            fault("its weight must be above zero");
        }
        if pig.readings.len() != inventory.constituents.len() || pig.labels.len() != inventory.labels.len() {
            fault("it does not have one cell for each column");
        }
    }
}

fn check_alloy(inventory: &Inventory, alloy: &Alloy, faults: &mut Vec<ProblemError>) {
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
    for (subject, min, max) in windows.into_iter().chain(shares) {
        if min.zip(max).is_some_and(|(min, max)| min > max) {
            faults.push(ProblemError::MinAboveMax { alloy: name(), subject: subject.to_owned() });
        }
    }
    if let Some(unit) = in_doubt(inventory.weight_unit, alloy.weight_unit, WeightUnit::Kilogram) {
        faults.push(ProblemError::UnitInDoubt { alloy: name(), subject: "weight".into(), unit: unit.symbol() });
    }
    for limit in &alloy.limits {
        check_limit(inventory, alloy, limit, faults);
    }
}

fn check_limit(inventory: &Inventory, alloy: &Alloy, limit: &Limit, faults: &mut Vec<ProblemError>) {
    let quantity = &limit.quantity;
    let divides = match &quantity.divisor {
        Divisor::Figure(figure) => figure.is_positive(),
        Divisor::Terms(terms) => !terms.is_empty() && terms.iter().all(|term| term.factor.is_positive()),
    };
    if !divides {
        faults.push(ProblemError::Alloy { alloy: alloy.name.clone(), cause: "a divisor must be above zero" });
    }
    for name in quantity.constituents() {
        let (alloy, subject) = (alloy.name.clone(), name.to_owned());
        let Some(column) = inventory.column(name) else {
            let known = inventory.constituents.iter().map(|constituent| constituent.name.as_str());
            let nearest = nearest_name(name, known).map(str::to_owned);
            faults.push(ProblemError::UnknownConstituent { alloy, name: subject, nearest });
            continue;
        };
        let doubt = in_doubt(inventory.constituents[column].unit, limit.unit, ShareUnit::Percent);
        if let Some(unit) = doubt.filter(|_| !quantity.is_ratio()) {
            faults.push(ProblemError::UnitInDoubt { alloy, subject, unit: unit.symbol() });
        }
    }
}

/// A bare figure beside kg or % reads as the same. Beside any other unit it could mean either.
fn in_doubt<U: Copy + PartialEq>(stock: Option<U>, limit: Option<U>, usual: U) -> Option<U> {
    stock.xor(limit).filter(|unit| *unit != usual)
}
