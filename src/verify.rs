//! Accepts a plan, or says why not. Exact, and apart from every solver.

use serde::{Deserialize, Serialize};

use crate::model::{AlloyIndex, Decimal, Divisor, Exact, Ingot, LimitRef, PigIndex, Plan, Problem, Quantity, Side};

/// Why some pigs do not make an ingot of an alloy.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Breach {
    MissingReading { pig: PigIndex, column: usize },
    Limit(LimitRef),
}

/// Why a plan is refused. Ingots are counted from zero.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Rejection {
    UnknownAlloyOrPig { ingot: usize },
    PigUsedTwice { pig: PigIndex },
    Ingot { ingot: usize, breach: Breach },
    OverOrder { alloy: AlloyIndex },
}

impl Rejection {
    pub fn describe(&self, problem: &Problem, plan: &Plan) -> String {
        let stock = problem.inventory();
        match self {
            Self::UnknownAlloyOrPig { ingot } => format!("ingot {} names an unknown alloy or pig", ingot + 1),
            Self::PigUsedTwice { pig } => format!("pig {} is used twice", stock.pig(*pig).id),
            Self::Ingot { ingot, breach: Breach::Limit(limit) } => {
                format!("ingot {} breaks {}", ingot + 1, problem.alloy(plan.ingots[*ingot].alloy).heading(*limit))
            }
            Self::Ingot { ingot, breach: Breach::MissingReading { pig, column } } => {
                let (pig, name) = (&stock.pig(*pig).id, &stock.constituents[*column].name);
                format!("ingot {} holds pig {pig}, which has no reading for {name}", ingot + 1)
            }
            Self::OverOrder { alloy } => {
                format!("there are more ingots of {} than its order allows", problem.alloy(*alloy).name)
            }
        }
    }
}

/// An order left short is no rejection: its ingots are still good.
pub fn verify(problem: &Problem, plan: &Plan) -> Result<(), Rejection> {
    let mut used = vec![false; problem.inventory().pigs.len()];
    for (place, Ingot { alloy, pigs }) in plan.ingots.iter().enumerate() {
        if alloy.get() >= problem.alloys().len() || pigs.iter().any(|pig| pig.get() >= used.len()) {
            return Err(Rejection::UnknownAlloyOrPig { ingot: place });
        }
        if let Some(&pig) = pigs.iter().find(|pig| std::mem::replace(&mut used[pig.get()], true)) {
            return Err(Rejection::PigUsedTwice { pig });
        }
        if let Some(breach) = breaches(problem, *alloy, pigs).next() {
            return Err(Rejection::Ingot { ingot: place, breach });
        }
    }
    let over = |alloy: &AlloyIndex| problem.alloy(*alloy).ingots_max.is_some_and(|most| plan.count(*alloy) > most);
    problem.alloy_indices().find(over).map_or(Ok(()), |alloy| Err(Rejection::OverOrder { alloy }))
}

/// Every limit that these pigs break as one ingot, lazily.
pub fn breaches(problem: &Problem, alloy: AlloyIndex, pigs: &[PigIndex]) -> impl Iterator<Item = Breach> {
    problem.alloy(alloy).figures().filter_map(move |(limit, _)| match margin(problem, alloy, limit, pigs) {
        Ok(margin) => margin.is_negative().then_some(Breach::Limit(limit)),
        Err(missing) => Some(missing),
    })
}

pub fn is_feasible(problem: &Problem, alloy: AlloyIndex, pigs: &[PigIndex]) -> bool {
    breaches(problem, alloy, pigs).next().is_none()
}

/// The exact total of one bedsheet row: the limit holds when it is zero or more. A limit that is not set gives zero.
pub fn margin(problem: &Problem, alloy: AlloyIndex, limit: LimitRef, pigs: &[PigIndex]) -> Result<Exact, Breach> {
    let alloy = problem.alloy(alloy);
    let Some(figure) = alloy.figure(limit) else { return Ok(Exact::ZERO) };
    let excess = match limit {
        LimitRef::Weight(_) => weight(problem, pigs) - figure.exact(),
        LimitRef::Pigs(_) => Decimal::from(pigs.len() as u32).exact() - figure.exact(),
        LimitRef::Share(place, side) => excess(problem, &alloy.limits[place].quantity, figure, side, pigs)?,
    };
    Ok(if limit.side() == Side::Min { excess } else { -excess })
}

pub fn weight(problem: &Problem, pigs: &[PigIndex]) -> Exact {
    pigs.iter().map(|pig| problem.inventory().pig(*pig).weight.exact()).sum()
}

/// The sum of weight × share for one constituent, with every reading at the same end of its range.
pub fn content(problem: &Problem, column: usize, end: Side, pigs: &[PigIndex]) -> Result<Exact, Breach> {
    let of_pig = |&index: &PigIndex| {
        let pig = problem.inventory().pig(index);
        let [low, high] = pig.readings[column].ends().ok_or(Breach::MissingReading { pig: index, column })?;
        Ok(pig.weight.exact() * if end == Side::Min { low } else { high }.exact())
    };
    pigs.iter().map(of_pig).sum()
}

/// The quantity's terms less `figure` × its divisor, with each reading at the end that is worst for `side`.
fn excess(problem: &Problem, of: &Quantity, figure: Decimal, side: Side, pigs: &[PigIndex]) -> Result<Exact, Breach> {
    let above = of.terms.iter().map(|term| (term, term.factor.exact()));
    let below = of.divisor_terms().iter().map(|term| (term, -figure.exact() * term.factor.exact()));
    // A constituent that is named twice has one true share, so its factors are netted before an end is chosen.
    let mut factors: Vec<(usize, Exact)> = Vec::new();
    for (term, factor) in above.chain(below) {
        let column = problem.column(&term.constituent);
        match factors.iter_mut().find(|(own, _)| *own == column) {
            Some((_, net)) => *net += factor,
            None => factors.push((column, factor)),
        }
    }
    let mut total = match of.divisor {
        Divisor::Figure(divisor) => -figure.exact() * divisor.exact() * weight(problem, pigs),
        Divisor::Terms(_) => Exact::ZERO,
    };
    for (column, factor) in factors {
        let end = if (side == Side::Min) != factor.is_negative() { Side::Min } else { Side::Max };
        total += factor * content(problem, column, end, pigs)?;
    }
    Ok(total)
}
