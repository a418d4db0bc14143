//! Accepts a plan, or says why not. Exact, on the figures as typed, and apart from every solver.

use serde::{Deserialize, Serialize};

use crate::model::{
    Alloy, AlloyIndex, Charge, ChargeShare, Decimal, Divisor, Dose, Exact, Ingot, LimitRef, MaterialIndex, PigIndex,
    Plan, Problem, Quantity, Side,
};

/// Why a charge does not make an ingot of an alloy.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Breach {
    MissingReading {
        pig: PigIndex,
        column: usize,
    },
    Limit(LimitRef),
    /// The amount is below zero, or is no whole number of steps.
    Steps(MaterialIndex),
}

/// Why a plan is refused. Ingots are counted from zero.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Rejection {
    /// Or an unknown material.
    UnknownAlloyOrPig {
        ingot: usize,
    },
    /// Or more pieces of a lot than it has.
    PigUsedTwice {
        pig: PigIndex,
    },
    OverStock {
        material: MaterialIndex,
    },
    Ingot {
        ingot: usize,
        breach: Breach,
    },
    OverOrder {
        alloy: AlloyIndex,
    },
}

impl Rejection {
    pub fn describe(&self, problem: &Problem, plan: &Plan) -> String {
        let (stock, name_of) = (problem.inventory(), |material| &problem.materials().material(material).name);
        match self {
            Self::UnknownAlloyOrPig { ingot } => format!("ingot {} names an unknown alloy or pig", ingot + 1),
            Self::PigUsedTwice { pig } => match stock.pig(*pig).pieces {
                Some(pieces) => format!("lot {} has only {pieces} pieces", stock.pig(*pig).id),
                None => format!("pig {} is used twice", stock.pig(*pig).id),
            },
            Self::OverStock { material } => format!("more {} is used than there is", name_of(*material)),
            Self::Ingot { ingot, breach: Breach::Limit(limit) } => {
                format!("ingot {} breaks {}", ingot + 1, problem.alloy(plan.ingots[*ingot].alloy).heading(*limit))
            }
            Self::Ingot { ingot, breach: Breach::MissingReading { pig, column } } => {
                let (pig, name) = (&stock.pig(*pig).id, &stock.constituents[*column].name);
                format!("ingot {} holds pig {pig}, which has no reading for {name}", ingot + 1)
            }
            Self::Ingot { ingot, breach: Breach::Steps(material) } => {
                format!(
                    "ingot {} takes an amount of {} that is no whole number of steps",
                    ingot + 1,
                    name_of(*material)
                )
            }
            Self::OverOrder { alloy } => {
                format!("there are more ingots of {} than its order allows", problem.alloy(*alloy).name)
            }
        }
    }
}

/// An order left short is no rejection: its ingots are still good.
pub fn verify(problem: &Problem, plan: &Plan) -> Result<(), Rejection> {
    let mut tally = Tally::new(problem);
    for (place, ingot) in plan.ingots.iter().enumerate() {
        tally.take(place, ingot)?;
        if let Some(breach) = breaches(problem, ingot.alloy, &ingot.charge).next() {
            return Err(Rejection::Ingot { ingot: place, breach });
        }
    }
    let over = |alloy: &AlloyIndex| problem.alloy(*alloy).ingots_max.is_some_and(|most| plan.count(*alloy) > most);
    problem.alloy_indices().find(over).map_or(Ok(()), |alloy| Err(Rejection::OverOrder { alloy }))
}

/// Every limit that a charge breaks as one ingot, margins included, lazily.
pub fn breaches<'a>(problem: &'a Problem, alloy: AlloyIndex, charge: &'a Charge) -> impl Iterator<Item = Breach> {
    Melt::new(problem, alloy, charge).breaches()
}

pub fn is_feasible(problem: &Problem, alloy: AlloyIndex, charge: &Charge) -> bool {
    breaches(problem, alloy, charge).next().is_none()
}

/// What has been taken from stock so far.
struct Tally<'a> {
    problem: &'a Problem,
    pieces: Vec<u32>,
    materials: Vec<Exact>,
}

impl<'a> Tally<'a> {
    fn new(problem: &'a Problem) -> Self {
        let (pigs, materials) = (problem.inventory().pigs.len(), problem.materials().list.len());
        Self { problem, pieces: vec![0; pigs], materials: vec![Exact::ZERO; materials] }
    }

    fn take(&mut self, place: usize, Ingot { alloy, charge }: &Ingot) -> Result<(), Rejection> {
        if alloy.get() >= self.problem.alloys().len()
            || charge.pigs.iter().any(|pig| pig.get() >= self.pieces.len())
            || charge.doses.iter().any(|dose| dose.material.get() >= self.materials.len())
        {
            return Err(Rejection::UnknownAlloyOrPig { ingot: place });
        }
        for &pig in &charge.pigs {
            self.pieces[pig.get()] += 1;
            if self.pieces[pig.get()] > self.problem.inventory().pig(pig).count() {
                return Err(Rejection::PigUsedTwice { pig });
            }
        }
        for &Dose { material, weight } in &charge.doses {
            let used = &mut self.materials[material.get()];
            *used += weight.exact();
            if self.problem.materials().material(material).stock.is_some_and(|stock| *used > stock.exact()) {
                return Err(Rejection::OverStock { material });
            }
        }
        Ok(())
    }
}

/// A charge in an alloy's furnace.
#[derive(Clone, Copy)]
struct Melt<'a> {
    problem: &'a Problem,
    index: AlloyIndex,
    alloy: &'a Alloy,
    charge: &'a Charge,
}

impl<'a> Melt<'a> {
    fn new(problem: &'a Problem, index: AlloyIndex, charge: &'a Charge) -> Self {
        Self { problem, index, alloy: problem.alloy(index), charge }
    }

    fn breaches(self) -> impl Iterator<Item = Breach> + use<'a> {
        let is_ragged = move |dose: &&Dose| {
            let (weight, step) = (dose.weight.exact(), self.problem.step(dose.material).exact());
            weight.is_negative() || weight.divided(&step, 0).is_none_or(|steps| steps * step != weight)
        };
        let ragged = self.charge.doses.iter().filter(is_ragged).map(|dose| Breach::Steps(dose.material));
        let broken = self.alloy.figures().filter_map(move |(limit, _)| match self.slack(limit) {
            Ok(slack) => slack.is_negative().then_some(Breach::Limit(limit)),
            Err(missing) => Some(missing),
        });
        broken.chain(ragged)
    }

    /// The limit holds when this is zero or more.
    fn slack(self, limit: LimitRef) -> Result<Exact, Breach> {
        let Some(figure) = self.problem.figure(self.index, limit) else { return Ok(Exact::ZERO) };
        let excess = match limit {
            LimitRef::Weight(_) => self.melted() - figure,
            LimitRef::Share(place, _) => self.excess(&self.alloy.limits[place].quantity, figure, limit)?,
            LimitRef::Pigs(_) | LimitRef::ChargeShare(..) if self.charge.heel.is_some() => Exact::ZERO,
            LimitRef::Pigs(_) => Exact::from(self.charge.pigs.len() as u64) - figure,
            LimitRef::ChargeShare(place, _) => {
                let counted = self.charged_toward(&self.alloy.charge_shares[place]);
                counted * Decimal::HUNDRED.exact() - figure * self.problem.charged(self.charge)
            }
        };
        Ok(if limit.side() == Side::Min { excess } else { -excess })
    }

    fn pigs(self) -> impl Iterator<Item = (PigIndex, Exact)> {
        let melted = move |pig, count| self.problem.inventory().pig(pig).melted() * Exact::from(u64::from(count));
        self.charge.counts().map(move |(pig, count)| (pig, melted(pig, count)))
    }

    fn doses(self) -> impl Iterator<Item = (MaterialIndex, Exact)> {
        let rate = move |material| self.problem.materials().material(material).metal_yield.unwrap_or(Decimal::HUNDRED);
        self.charge.doses.iter().map(move |dose| (dose.material, dose.weight.exact().per_cent(rate(dose.material))))
    }

    fn melted(self) -> Exact {
        let added = self.pigs().map(|(_, weight)| weight).chain(self.doses().map(|(_, weight)| weight));
        added.chain(self.charge.heel.iter().map(|heel| heel.weight.exact())).sum()
    }

    fn charged_toward(self, share: &ChargeShare) -> Exact {
        let pigs = self.charge.pigs.iter().copied().filter(|&pig| self.problem.pig_counts_in(share, pig));
        let doses =
            self.charge.doses.iter().copied().filter(|dose| self.problem.material_counts_in(share, dose.material));
        self.problem.charged(&Charge { pigs: pigs.collect(), doses: doses.collect(), heel: None })
    }

    /// The sum of melted weight × share for one constituent, with every reading at the same end of its range. None if
    /// the heel has no reading.
    fn content(self, column: usize, end: Side) -> Result<Option<Exact>, Breach> {
        let name = &self.problem.inventory().constituents[column].name;
        let (recovery, pickup) = self.alloy.allowance(name).map_or((None, None), |set| (set.recovery, set.pickup));
        let at_end = |[low, high]: [Decimal; 2]| if end == Side::Min { low } else { high }.exact();
        let share = |ends, recovery: Option<Decimal>| {
            let recovered = recovery.map_or(at_end(ends), |rate| at_end(ends).per_cent(rate));
            pickup.into_iter().fold(recovered, |share, pickup| share + pickup.exact())
        };
        let mut content = Exact::ZERO;
        for (pig, weight) in self.pigs() {
            let ends = self.problem.inventory().pig(pig).readings[column].ends();
            content += weight * share(ends.ok_or(Breach::MissingReading { pig, column })?, recovery);
        }
        for (material, weight) in self.doses() {
            let (ends, of_material) = self.problem.material_reading(material, column);
            content += weight * share(ends, of_material.or(recovery));
        }
        Ok(match &self.charge.heel {
            Some(heel) => heel.ends(name).map(|ends| content + heel.weight.exact() * at_end(ends)),
            None => Some(content),
        })
    }

    /// The quantity's terms less `figure` × its divisor, with each reading at the end that is worst for the limit.
    fn excess(self, of: &Quantity, figure: Exact, limit: LimitRef) -> Result<Exact, Breach> {
        let above = of.terms.iter().map(|term| (term, term.factor.exact()));
        let below = of.divisor_terms().iter().map(|term| (term, -figure.clone() * term.factor.exact()));
        // A constituent that is named twice has one true share, so its factors are netted before an end is chosen.
        let mut factors: Vec<(usize, Exact)> = Vec::new();
        for (term, factor) in above.chain(below) {
            let column = self.problem.column(&term.constituent);
            match factors.iter_mut().find(|(seen, _)| *seen == column) {
                Some((_, net)) => *net += factor,
                None => factors.push((column, factor)),
            }
        }
        let mut total = match of.divisor {
            Divisor::Figure(divisor) => -figure * divisor.exact() * self.melted(),
            Divisor::Terms(_) => Exact::ZERO,
        };
        for (column, factor) in factors {
            let end = if (limit.side() == Side::Min) != factor.is_negative() { Side::Min } else { Side::Max };
            total += factor * self.content(column, end)?.ok_or(Breach::Limit(limit))?;
        }
        Ok(total)
    }
}
