//! A problem as the methods see it: in floats, less the pinned ingots and the held pigs.

use std::sync::Arc;

use super::{Aim, Margin, Method, Request, SolveError};
use crate::{
    bedsheet::{Bedsheet, Figures},
    model::{AlloyIndex, Decimal, Exact, Goal, PigIndex, Plan, Problem},
    verify::verify,
};

/// How many more ingots of an alloy are needed, and allowed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Order {
    pub min: u32,
    pub max: u32,
}

#[derive(Clone, Debug)]
pub struct Instance {
    /// With the margin that was asked for.
    pub problem: Problem,
    pub figures: Arc<Figures>,
    pub goal: Goal,
    pub seed: u64,
    pub aims: Vec<Aim>,
    /// The pigs and lots on offer, in stock order.
    pub pigs: Vec<PigIndex>,
    /// How many pieces of each row of the stock are on offer.
    pub pieces: Vec<u32>,
    /// How many steps of each material are on offer. None is unlimited.
    pub steps: Vec<Option<u64>>,
    /// One for each alloy.
    pub sheets: Vec<Bedsheet>,
    /// One for each alloy. An alloy that is not being planned has a `max` of zero.
    pub orders: Vec<Order>,
    /// How many more ingots are allowed in all.
    pub most_ingots: u32,
    /// The assay's column.
    pub assay: Option<usize>,
    /// Each pig's assay, at the low end of its reading. A pig without one counts as the richest, so it is never spent
    /// as if it were poor.
    pub assays: Option<Vec<f64>>,
    /// Each pig's cost, under the goals that need it.
    pub costs: Option<Vec<f64>>,
}

impl Instance {
    pub fn new(problem: &Problem, request: &Request) -> Result<Self, SolveError> {
        check(problem, request)?;
        let (stock, goal) = (problem.inventory(), request.goal);
        let assay = request.assay.or_else(|| stock.usual_assay());
        if goal == Goal::Assay && assay.is_none() {
            return Err(SolveError::NoAssay);
        }
        let figures = Arc::new(Figures::new(stock));
        let pinned = Plan { ingots: request.pinned.clone() };
        verify(problem, &pinned).map_err(|fault| SolveError::Pinned(fault.describe(problem, &pinned)))?;
        let problem = &match request.margin {
            Margin::Percent(margin) => {
                problem.with_margin(margin).map_err(|faults| SolveError::Margin(faults[0].to_string()))?
            }
            Margin::None | Margin::Widest => problem.clone(),
        };

        let mut pieces: Vec<u32> = stock.pigs.iter().map(|pig| pig.count()).collect();
        pinned.pigs().for_each(|pig| pieces[pig.get()] -= 1);
        request.held.iter().for_each(|pig| pieces[pig.get()] = 0);
        // A pig that the goal cannot price stays out, as one with a missing reading does.
        let priced = |pig: PigIndex| match (goal, assay) {
            (Goal::Assay, Some(column)) => !figures.low(column)[pig.get()].is_nan(),
            (Goal::Cost | Goal::Profit, _) => stock.pig(pig).cost.is_some(),
            _ => true,
        };
        stock.indices().filter(|&pig| !priced(pig)).for_each(|pig| pieces[pig.get()] = 0);
        let pigs: Vec<PigIndex> = stock.indices().filter(|pig| pieces[pig.get()] > 0).collect();
        let orders: Vec<Order> = problem.alloy_indices().map(|alloy| order(problem, request, &pinned, alloy)).collect();
        let sheet = |alloy: AlloyIndex| {
            Bedsheet::new(problem, &figures, alloy, if orders[alloy.get()].max > 0 { &pigs } else { &[] })
        };
        let assays = assay.map(|column| {
            let richest = figures.largest(column);
            figures.low(column).iter().map(|&share| if share.is_nan() { richest } else { share }).collect()
        });
        let costs = || stock.pigs.iter().map(|pig| pig.cost.unwrap_or_default().to_f64()).collect();
        Ok(Self {
            problem: problem.clone(),
            goal,
            seed: request.seed,
            aims: request.aims.clone(),
            sheets: problem.alloy_indices().map(sheet).collect(),
            most_ingots: request.ingots.unwrap_or(u32::MAX).saturating_sub(pinned.ingots.len() as u32),
            costs: goal.needs_costs().then(costs),
            steps: steps_left(problem, &pinned),
            pieces,
            figures,
            pigs,
            orders,
            assay,
            assays,
        })
    }

    /// The same request within narrower limits. None if that closes a window.
    pub fn with_margin(&self, margin: Decimal) -> Option<Self> {
        let problem = self.problem.with_margin(margin).ok()?;
        let sheets =
            self.sheets.iter().map(|sheet| Bedsheet::new(&problem, &self.figures, sheet.alloy, &sheet.pigs)).collect();
        Some(Self { problem, sheets, ..self.clone() })
    }

    /// What each pig adds to the objective of one blend: its cost under the goals that need it, else its assay, else its weight.
    pub fn blend_objective(&self) -> &[f64] {
        self.costs.as_ref().or(self.assays.as_ref()).unwrap_or(&self.figures.charged)
    }
}

fn check(problem: &Problem, request: &Request) -> Result<(), SolveError> {
    let stock = problem.inventory();
    if request.alloy.is_some_and(|alloy| alloy.get() >= problem.alloys().len())
        || request.assay.is_some_and(|column| column >= stock.constituents.len())
        || request.held.iter().any(|pig| pig.get() >= stock.pigs.len())
    {
        return Err(SolveError::UnknownIndex);
    }
    if request.goal.needs_costs() {
        let materials = &problem.materials().list;
        if stock.pigs.iter().all(|pig| pig.cost.is_none()) && (materials.is_empty() || !stock.pigs.is_empty()) {
            return Err(SolveError::NoCost(request.goal));
        }
        let unpriced = materials.iter().find(|material| material.price.is_none());
        if let Some(material) = unpriced.filter(|_| request.method == Method::Best) {
            return Err(SolveError::NoPrice(material.name.clone()));
        }
    }
    let ordered = |alloy| is_planned(request, alloy) && problem.alloy(alloy).ingots_min > 0;
    if request.method == Method::Best && request.goal.minimises() && !problem.alloy_indices().any(ordered) {
        return Err(SolveError::NoOrder(request.goal));
    }
    Ok(())
}

/// How many whole steps of each material a plan leaves in stock.
pub fn steps_left(problem: &Problem, plan: &Plan) -> Vec<Option<u64>> {
    let materials = problem.materials();
    let left = |material| {
        let used: Exact = plan.doses().filter(|dose| dose.material == material).map(|dose| dose.weight.exact()).sum();
        let steps = (materials.material(material).stock?.exact() - used).divided(&problem.step(material).exact(), 0)?;
        // Past 2^53 the count is rounded, and far more than any plan can take.
        Some(steps.to_f64() as u64)
    };
    materials.indices().map(left).collect()
}

fn is_planned(request: &Request, alloy: AlloyIndex) -> bool {
    request.alloy.is_none_or(|only| only == alloy)
}

fn order(problem: &Problem, request: &Request, pinned: &Plan, index: AlloyIndex) -> Order {
    if !is_planned(request, index) {
        return Order { min: 0, max: 0 };
    }
    let (alloy, made) = (problem.alloy(index), pinned.count(index));
    Order { min: alloy.ingots_min.saturating_sub(made), max: alloy.ingots_max.unwrap_or(u32::MAX).saturating_sub(made) }
}
