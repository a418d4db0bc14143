//! A stock, its materials and its alloys, checked to make sense together.

use std::sync::Arc;

use super::{
    Alloy, AlloyIndex, Charge, ChargeShare, Constituent, Decimal, Exact, Inventory, LimitRef, MaterialIndex, Materials,
    PigIndex, ProblemError, Reading, Side, WeightUnit, checks,
};

#[derive(Clone, Debug)]
pub struct Problem {
    inventory: Arc<Inventory>,
    materials: Arc<Materials>,
    alloys: Arc<[Alloy]>,
    /// In per cent of each limit's span.
    margin: Decimal,
    /// The step of a material that states none.
    usual_step: Decimal,
}

impl Problem {
    /// A problem with no materials. Fails with every fault found.
    pub fn new(inventory: Arc<Inventory>, alloys: Vec<Alloy>) -> Result<Self, Vec<ProblemError>> {
        Self::with_materials(inventory, Arc::default(), alloys)
    }

    /// The inventory may be empty. It gains an empty column for each constituent that only the materials list, so that
    /// one column number serves for both.
    pub fn with_materials(
        inventory: Arc<Inventory>,
        materials: Arc<Materials>,
        alloys: Vec<Alloy>,
    ) -> Result<Self, Vec<ProblemError>> {
        let mut faults = checks::check_tables(&inventory, &materials, &alloys);
        let inventory = if materials.is_empty() { inventory } else { widened(inventory, &materials, &alloys) };
        let usual_step = usual_step(&alloys, materials.weight_unit);
        let problem = Self { inventory, materials, alloys: alloys.into(), margin: Decimal::ZERO, usual_step };
        problem.alloy_indices().for_each(|alloy| checks::check_alloy(&problem, alloy, &mut faults));
        if faults.is_empty() { Ok(problem) } else { Err(faults) }
    }

    /// The same materials, steps and margin, with other pigs or other alloys.
    pub fn changed(&self, inventory: Arc<Inventory>, alloys: Vec<Alloy>) -> Result<Self, Vec<ProblemError>> {
        let changed = Self::with_materials(inventory, self.materials.clone(), alloys)?;
        Self { usual_step: self.usual_step, ..changed }.with_margin(self.margin)
    }

    /// Moves every limit on chemistry inward by so many per cent of its span, or by its own margin if that is more.
    pub fn with_margin(&self, margin: Decimal) -> Result<Self, Vec<ProblemError>> {
        if margin.is_negative() || margin > Decimal::HUNDRED {
            return Err(vec![ProblemError::MarginOutOfRange]);
        }
        let (problem, mut faults) = (Self { margin, ..self.clone() }, Vec::new());
        problem.alloy_indices().for_each(|alloy| checks::check_margins(&problem, alloy, &mut faults));
        if faults.is_empty() { Ok(problem) } else { Err(faults) }
    }

    pub fn inventory(&self) -> &Arc<Inventory> {
        &self.inventory
    }

    pub fn materials(&self) -> &Arc<Materials> {
        &self.materials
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

    pub fn margin(&self) -> Decimal {
        self.margin
    }

    /// Whether every charge is a set of single pigs, which is what the thesis assumes.
    pub fn is_pigs_alone(&self) -> bool {
        self.materials.is_empty() && !self.inventory.has_lots()
    }

    /// The column of a constituent that one of this problem's limits names.
    pub fn column(&self, constituent: &str) -> usize {
        self.inventory.column(constituent).expect("`Problem::new` found every limited constituent")
    }

    /// A limit as a plan must meet it: moved inward by its margin.
    pub fn figure(&self, alloy: AlloyIndex, limit: LimitRef) -> Option<Exact> {
        let alloy = self.alloy(alloy);
        let stated = alloy.figure(limit)?.exact();
        let LimitRef::Share(place, side) = limit else { return Some(stated) };
        if self.margin.is_zero() && alloy.allowances.is_empty() {
            return Some(stated);
        }
        let limit = &alloy.limits[place];
        let fixed = limit.quantity.as_constituent().and_then(|name| alloy.allowance(name)?.margin);
        let inward = limit.span().per_cent(self.margin).max(fixed.unwrap_or_default().exact());
        Some(if side == Side::Min { stated + inward } else { stated - inward })
    }

    /// The least weight of a material that can be added.
    pub fn step(&self, material: MaterialIndex) -> Decimal {
        self.materials.material(material).step.unwrap_or(self.usual_step)
    }

    /// The ends of a material's reading, and its own recovery, for a column of the inventory.
    pub fn material_reading(&self, material: MaterialIndex, column: usize) -> ([Decimal; 2], Option<Decimal>) {
        let material = self.materials.material(material);
        let column = self.materials.column(&self.inventory.constituents[column].name);
        let ends = column.and_then(|column| material.readings[column].ends());
        (ends.unwrap_or_default(), column.and_then(|column| material.recoveries[column]))
    }

    pub fn pig_counts_in(&self, share: &ChargeShare, pig: PigIndex) -> bool {
        share.is_borne(&self.inventory.labels, &self.inventory.pig(pig).labels)
    }

    pub fn material_counts_in(&self, share: &ChargeShare, index: MaterialIndex) -> bool {
        let (heading, text) = share.label();
        let by_name = heading.eq_ignore_ascii_case(ChargeShare::MATERIAL) && self.materials.named(text) == Some(index);
        by_name || share.is_borne(&self.materials.labels, &self.materials.material(index).labels)
    }

    /// The weight that goes into the furnace, which a heel is in already.
    pub fn charged(&self, charge: &Charge) -> Exact {
        self.inventory.weight(&charge.pigs) + charge.doses.iter().map(|dose| dose.weight.exact()).sum()
    }

    /// None if a pig has no cost or a material no price.
    pub fn cost(&self, charge: &Charge) -> Option<Exact> {
        let doses = charge.doses.iter().map(|dose| self.materials.cost(dose.material, dose.weight.exact()));
        charge.pigs.iter().map(|&pig| self.inventory.pig(pig).cost.map(Decimal::exact)).chain(doses).sum()
    }
}

/// With no pigs, a constituent that nothing lists is simply absent from the charge.
fn widened(mut inventory: Arc<Inventory>, materials: &Materials, alloys: &[Alloy]) -> Arc<Inventory> {
    let mut wanted = materials.constituents.clone();
    if inventory.pigs.is_empty() {
        let unit = materials.weight_unit.or(alloys.iter().find_map(|alloy| alloy.weight_unit));
        Arc::make_mut(&mut inventory).weight_unit = unit;
        for alloy in alloys {
            let limited = alloy.limits.iter().flat_map(|limit| limit.quantity.constituents().map(|n| (n, limit.unit)));
            let allowed = alloy.allowances.iter().map(|allowance| (allowance.constituent.as_str(), allowance.unit));
            wanted.extend(limited.chain(allowed).map(|(name, unit)| Constituent { name: name.to_owned(), unit }));
        }
    }
    let listed = inventory.constituents.len();
    for constituent in wanted {
        if inventory.column(&constituent.name).is_none() {
            Arc::make_mut(&mut inventory).constituents.push(constituent);
        }
    }
    let added = inventory.constituents.len() - listed;
    if added > 0 {
        for pig in Arc::make_mut(&mut inventory).pigs.iter_mut().map(Arc::make_mut) {
            pig.readings.extend(std::iter::repeat_n(Reading::Missing, added));
        }
    }
    inventory
}

/// The largest power of ten, in the materials' own unit, that is at most a ten-thousandth of the least `weight min`.
fn usual_step(alloys: &[Alloy], unit: Option<WeightUnit>) -> Decimal {
    let factor = unit.map_or(Decimal::ONE, WeightUnit::factor);
    let least = alloys.iter().map(|alloy| alloy.weight_min).min().unwrap_or(Decimal::ONE).exact();
    let mut steps = (-50..25).rev().filter_map(|power| Decimal::constant(1, power).times(factor).ok());
    steps.find(|step| step.exact() * Exact::from(10_000) <= least).unwrap_or(Decimal::constant(1, -60))
}
