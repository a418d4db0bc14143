//! The trade between two alloys: how many of one can be had, for each number of the other.

use serde::{Deserialize, Serialize};

use super::{Study, StudyError, study::changed_problem};
use crate::{
    model::{AlloyIndex, Decimal, Exact, Goal, Plan, Problem},
    solve::Request,
};

/// The most numbers of the first alloy that are tried. A large stock is tried in even steps.
const MOST_STEPS: u32 = 15;
/// The share of the budget for finding the most of the first alloy, and for using up what each mix leaves.
const FOR_THE_END: f64 = 0.12;
const FOR_OTHER_ALLOYS: f64 = 0.35;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Mix {
    /// Of the two alloys.
    pub ingots: [u32; 2],
    pub plan: Plan,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Trade {
    pub alloys: [AlloyIndex; 2],
    /// Fewest of the first alloy first. No mix has as many of both alloys as another.
    pub mixes: Vec<Mix>,
}

impl Mix {
    pub fn value(&self, problem: &Problem) -> f64 {
        let values = self.plan.ingots.iter().map(|ingot| problem.alloy(ingot.alloy).value.exact());
        values.sum::<Exact>().to_f64()
    }

    pub fn fills_orders(&self, problem: &Problem) -> bool {
        problem.alloy_indices().all(|alloy| self.plan.count(alloy) >= problem.alloy(alloy).ingots_min)
    }
}

impl Trade {
    fn add(&mut self, plan: &Plan) {
        let ingots = self.alloys.map(|alloy| plan.count(alloy));
        let covers = |a: [u32; 2], b: [u32; 2]| a[0] >= b[0] && a[1] >= b[1];
        if ingots != [0, 0] && !self.mixes.iter().any(|mix| covers(mix.ingots, ingots)) {
            self.mixes.retain(|mix| !covers(ingots, mix.ingots));
            self.mixes.push(Mix { ingots, plan: plan.clone() });
            self.mixes.sort_by_key(|mix| mix.ingots);
        }
    }
}

impl Study<'_> {
    /// The orders for the two alloys are set aside, so that the whole trade shows. Every other alloy gets its order
    /// first, and then what the two leave. The listener hears of each new mix.
    pub fn trade(&self, alloys: [AlloyIndex; 2], listener: &mut dyn FnMut(&Trade)) -> Result<Trade, StudyError> {
        if alloys[0] == alloys[1] {
            return Err(StudyError::Change("a trade needs two different alloys".to_owned()));
        }
        let request = Request { goal: Goal::Value, alloy: None, ..self.request.clone() };
        let study = Study { request: &request, ..*self };
        let pinned = Plan { ingots: request.pinned.clone() };
        let [fewest, fewest_second] = alloys.map(|alloy| pinned.count(alloy));
        let mut trade = Trade { alloys, mixes: Vec::new() };

        let first_alone = self.with_orders(alloys, &pinned, [None, Some(fewest_second)])?;
        let mut plan = study.plan(&first_alone, None, FOR_THE_END)?.plan;
        trade.add(&plan);
        listener(&trade);
        let span = plan.count(alloys[0]).saturating_sub(fewest);
        let for_others = if self.problem.alloys().len() > 2 { FOR_OTHER_ALLOYS } else { 0.0 };
        let steps = span.min(MOST_STEPS);
        let share = (1.0 - FOR_THE_END - for_others) / f64::from(steps + 1);
        for step in (0..=steps).rev() {
            let target = fewest + span * step / steps.max(1);
            keep_at_most(&mut plan, alloys[0], target);
            plan = study.plan(&self.with_orders(alloys, &pinned, [Some(target), None])?, Some(&plan), share)?.plan;
            trade.add(&plan);
            listener(&trade);
        }
        let share = for_others / trade.mixes.len() as f64;
        for mix in trade.mixes.iter_mut().filter(|_| share > 0.0) {
            mix.plan = study.with_other_alloys(alloys, mix, share)?;
        }
        Ok(trade)
    }

    /// The same mix, with the most that the other alloys can add to it.
    fn with_other_alloys(&self, pair: [AlloyIndex; 2], mix: &Mix, share: f64) -> Result<Plan, StudyError> {
        let mut alloys = self.problem.alloys().to_vec();
        for (index, ingots) in pair.into_iter().zip(mix.ingots) {
            (alloys[index.get()].ingots_min, alloys[index.get()].ingots_max) = (ingots, Some(ingots));
        }
        let plan = self
            .plan(&changed_problem(self.problem, self.problem.inventory().clone(), alloys)?, Some(&mix.plan), share)?
            .plan;
        Ok(if pair.map(|alloy| plan.count(alloy)) == mix.ingots { plan } else { mix.plan.clone() })
    }

    /// Each of the two alloys gets exactly so many ingots, or as many as can be had.
    fn with_orders(
        &self,
        pair: [AlloyIndex; 2],
        pinned: &Plan,
        exactly: [Option<u32>; 2],
    ) -> Result<Problem, StudyError> {
        let alloy = |index: AlloyIndex| {
            let mut alloy = self.problem.alloy(index).clone();
            let other = Some(alloy.ingots_min.max(pinned.count(index)));
            let exactly = pair.iter().position(|&traded| traded == index).map_or(other, |place| exactly[place]);
            (alloy.ingots_min, alloy.ingots_max) = (exactly.unwrap_or(0), exactly.or(alloy.ingots_max));
            alloy.value = Decimal::ONE;
            alloy
        };
        changed_problem(
            self.problem,
            self.problem.inventory().clone(),
            self.problem.alloy_indices().map(alloy).collect(),
        )
    }
}

fn keep_at_most(plan: &mut Plan, alloy: AlloyIndex, most: u32) {
    let mut seen = 0;
    plan.ingots.retain(|ingot| {
        seen += u32::from(ingot.alloy == alloy);
        ingot.alloy != alloy || seen <= most
    });
}
