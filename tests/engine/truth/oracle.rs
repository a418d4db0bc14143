//! Every charge and every plan of a tiny problem, judged by `verify` alone.

use std::collections::BTreeMap;

use ingot_blend::{
    model::{AlloyIndex, Charge, Decimal, Dose, Exact, Goal, PigIndex, Plan, Problem},
    solve::{Margin, Request},
    verify::{Breach, breaches},
};

pub struct Oracle {
    /// With the request's margin.
    pub problem: Problem,
    request: Request,
    charges: Vec<Charge>,
    /// For each alloy and each charge.
    breaches: Vec<Vec<Vec<Breach>>>,
}

/// The pieces of each pig, the steps of each limited material, and the ingots of each alloy.
type Usage = Vec<u32>;

impl Oracle {
    pub fn new(problem: &Problem, request: &Request) -> Self {
        let margin = if let Margin::Percent(margin) = request.margin { margin } else { Decimal::ZERO };
        let problem = problem.with_margin(margin).unwrap();
        let charges = every_charge(&problem);
        let of_alloy = |alloy| charges.iter().map(|charge| breaches(&problem, alloy, charge).collect()).collect();
        let breaches = problem.alloy_indices().map(of_alloy).collect();
        Self { problem, request: request.clone(), charges, breaches }
    }

    pub fn planned(&self) -> impl Iterator<Item = AlloyIndex> {
        self.problem.alloy_indices().filter(|&alloy| self.request.alloy.is_none_or(|only| only == alloy))
    }

    /// Each charge of the whole stock, with all that it breaks.
    pub fn judged(&self, alloy: AlloyIndex) -> impl Iterator<Item = (&Charge, &[Breach])> {
        self.charges.iter().zip(self.breaches[alloy.get()].iter().map(Vec::as_slice))
    }

    pub fn feasible(&self, alloy: AlloyIndex) -> impl Iterator<Item = &Charge> {
        self.judged(alloy).filter(|(_, breaches)| breaches.is_empty()).map(|(charge, _)| charge)
    }

    fn assay(&self, pig: PigIndex) -> Option<f64> {
        let stock = self.problem.inventory();
        Some(stock.pig(pig).readings[stock.usual_assay()?].ends()?[0].to_f64())
    }

    pub fn is_on_offer(&self, pig: PigIndex) -> bool {
        let is_priced = match self.request.goal {
            Goal::Assay => self.assay(pig).is_some(),
            goal => !goal.needs_costs() || self.problem.inventory().pig(pig).cost.is_some(),
        };
        is_priced && !self.request.held.contains(&pig)
    }

    /// Whether a charge could be made as well as a plan's ingots.
    pub fn is_left(&self, plan: &Plan, charge: &Charge) -> bool {
        let (stock, materials) = (self.problem.inventory(), self.problem.materials());
        let pieces = |pig| plan.pigs().chain(charge.pigs.iter().copied()).filter(|&used| used == pig).count() as u32;
        let is_stocked = |dose: &Dose| {
            let used: Exact =
                plan.doses().filter(|used| used.material == dose.material).map(|used| used.weight.exact()).sum();
            materials.material(dose.material).stock.is_none_or(|stock| used + dose.weight.exact() <= stock.exact())
        };
        charge.pigs.iter().all(|&pig| self.is_on_offer(pig) && pieces(pig) <= stock.pig(pig).count())
            && charge.doses.iter().all(is_stocked)
    }

    /// For each mix of ingots that the request allows, the best objective of any plan.
    pub fn best_by_mix(&self) -> BTreeMap<Vec<u32>, f64> {
        let (problem, goal) = (&self.problem, self.request.goal);
        let sign = if goal.minimises() { -1.0 } else { 1.0 };
        let (limits, first_alloy) = (self.limits(), problem.inventory().pigs.len() + problem.materials().list.len());
        let mut best: BTreeMap<Usage, f64> = BTreeMap::from([(vec![0; limits.len()], 0.0)]);
        for alloy in self.planned() {
            let mut columns: BTreeMap<Usage, f64> = BTreeMap::new();
            for charge in self.feasible(alloy).filter(|charge| self.is_left(&Plan::default(), charge)) {
                keep_best(&mut columns, self.usage(alloy, charge), sign * self.objective(alloy, charge));
            }
            let mut newest = best.clone();
            while !newest.is_empty() {
                let mut next = BTreeMap::new();
                for ((used, before), (more, gain)) in newest.iter().flat_map(|a| columns.iter().map(move |b| (a, b))) {
                    let ingots = used[first_alloy..].iter().sum::<u32>();
                    let fits = used.iter().zip(more).zip(&limits).all(|((used, more), limit)| used + more <= *limit);
                    if fits && self.request.ingots.is_none_or(|most| ingots < most) {
                        keep_best(&mut next, used.iter().zip(more).map(|(a, b)| a + b).collect(), before + gain);
                    }
                }
                best.extend(next.clone());
                newest = next;
            }
        }
        let mut by_mix = BTreeMap::new();
        best.into_iter().for_each(|(used, gain)| keep_best(&mut by_mix, used[first_alloy..].to_vec(), gain));
        by_mix.into_iter().map(|(mix, gain)| (mix, sign * gain)).collect()
    }

    fn limits(&self) -> Usage {
        let problem = &self.problem;
        let pieces = problem.inventory().pigs.iter().map(|pig| pig.count());
        let materials = problem.materials().list.iter();
        let steps = materials.map(|material| steps_in(material.stock.unwrap_or_default(), material.step.unwrap()));
        let ingots = problem.alloys().iter().map(|alloy| match self.request.goal.minimises() {
            true => alloy.ingots_min,
            false => alloy.ingots_max.unwrap_or(u32::MAX),
        });
        pieces.chain(steps).chain(ingots).collect()
    }

    fn usage(&self, alloy: AlloyIndex, charge: &Charge) -> Usage {
        let (problem, materials) = (&self.problem, self.problem.materials());
        let pieces =
            problem.inventory().indices().map(|pig| charge.pigs.iter().filter(|&&used| used == pig).count() as u32);
        let steps = materials.indices().map(|material| {
            let dose = charge.doses.iter().find(|dose| dose.material == material);
            let dose = dose.filter(|_| materials.material(material).stock.is_some());
            dose.map_or(0, |dose| steps_in(dose.weight, problem.step(material)))
        });
        pieces.chain(steps).chain(problem.alloy_indices().map(|other| u32::from(other == alloy))).collect()
    }

    fn objective(&self, alloy: AlloyIndex, charge: &Charge) -> f64 {
        let (value, cost) = (self.problem.alloy(alloy).value.to_f64(), || self.problem.cost(charge).unwrap().to_f64());
        match self.request.goal {
            Goal::Value => value,
            Goal::Weight => self.problem.inventory().weight(&charge.pigs).to_f64(),
            Goal::Assay => charge.pigs.iter().map(|&pig| self.assay(pig).unwrap()).sum(),
            Goal::Cost => cost(),
            Goal::Profit => value - cost(),
        }
    }
}

fn keep_best(best: &mut BTreeMap<Usage, f64>, usage: Usage, gain: f64) {
    let known = best.entry(usage).or_insert(gain);
    *known = known.max(gain);
}

fn steps_in(weight: Decimal, step: Decimal) -> u32 {
    weight.exact().divided(&step.exact(), 0).unwrap().to_f64() as u32
}

/// Every choice of pieces and steps that is not far too heavy for any alloy: no metal yield here is below 80 %.
fn every_charge(problem: &Problem) -> Vec<Charge> {
    let heaviest = problem.alloys().iter().map(|alloy| alloy.weight_max).max().unwrap().times("1.25".parse().unwrap());
    let (heaviest, mut charges) = (heaviest.unwrap(), vec![Charge::default()]);
    let mut extend = |most: u32, add: &dyn Fn(&mut Charge, u32)| {
        let with = |(charge, count): (&Charge, u32)| {
            let mut charge = charge.clone();
            add(&mut charge, count);
            (problem.charged(&charge) <= heaviest.exact()).then_some(charge)
        };
        let choices = charges.iter().flat_map(|charge| (1..=most).map(move |count| (charge, count)));
        charges.extend(choices.filter_map(with).collect::<Vec<_>>());
    };
    for pig in problem.inventory().indices() {
        extend(problem.inventory().pig(pig).count(), &|charge, count| charge.pigs.extend(vec![pig; count as usize]));
    }
    for material in problem.materials().indices() {
        let (step, stock) = (problem.step(material), problem.materials().material(material).stock);
        let dose = |count: u32| Dose { material, weight: step.times(count.into()).unwrap() };
        extend(steps_in(stock.unwrap_or(heaviest), step), &|charge, count| charge.doses.push(dose(count)));
    }
    charges
}
