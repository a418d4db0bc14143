//! Lawler–Bell: the best single blend, proved, and then the best of what remains.
//!
//! [`general`] is the method as published. The rest is tuned to bedsheets. It applies the same three rules to blocks
//! of blends: `search` splits the blocks, `multipliers` and `sift` rule most of them out, and `count` steps through
//! the small ones that are left.

mod block;
mod budget;
mod count;
mod finder;
pub mod general;
mod multipliers;
mod objective;
mod program;
mod search;
mod sift;
mod split;
mod swap;

use serde::{Deserialize, Serialize};

pub use self::finder::{Finder, Verdict};
use self::{
    budget::{BudgetSplit, Reach},
    objective::Objective,
    program::BlendProgram,
    search::{Search, Watch},
};
use super::{
    Context, Finding, Instance, Trace,
    one_by_one::{MOST_RECORDS, PartialPlan},
    vector::Walker,
};
use crate::model::{AlloyIndex, Ingot, PigIndex};

/// The three reasons to skip ahead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    /// Rule 1: none of these can beat the best so far.
    NoBetter,
    /// Rule 2: this one is feasible, and is the new best.
    Feasible,
    /// Rule 3: none of these can meet some row.
    Infeasible,
}

/// The searches that made the plan's first ingots, in the same order.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Record {
    pub searches: Vec<Account>,
}

/// What one search did. Numbers of blends stop growing at [`Account::COUNTLESS`].
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Account {
    pub pigs: usize,
    /// All the blends of those pigs with a possible number of pieces.
    pub blends: f64,
    /// The blends that each [`Rule`] settled. They add up to `blends` when the search ran to the end.
    pub settled: [f64; 3],
    /// Each is better than the last.
    pub better: Vec<Better>,
}

impl Account {
    pub const COUNTLESS: f64 = 1e290;

    fn settle(&mut self, rule: Rule, blends: f64) {
        self.settled[rule as usize] = (self.settled[rule as usize] + blends).min(Self::COUNTLESS);
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Better {
    pub pigs: Vec<PigIndex>,
    pub objective: f64,
}

pub fn plan(instance: &Instance, context: &mut Context) -> Finding {
    let objective = Objective::new(instance);
    let (mut partial, mut walker) = (PartialPlan::new(instance), Walker::new(instance));
    let mut budget = BudgetSplit::new(instance, &mut context.meter);
    let (mut proved, mut searches) = (Vec::new(), Vec::new());
    while let Some(alloy) = partial.next_alloy().filter(|_| !context.meter.is_spent()) {
        let bedsheet = &instance.sheets[alloy.get()];
        let first = budget.first_blend(&mut context.meter, |meter| walker.walk(alloy, &partial, meter));
        let first = first.map(|walk| walk.blend());
        let share = budget.share(bedsheet, walker.sample(alloy).len(), &partial, &context.meter);
        let pigs = match share.reach {
            Reach::Stock => partial.pieces(bedsheet, &bedsheet.pigs),
            Reach::Sample => walker.sample(alloy).to_vec(),
            Reach::FirstBlend => first.clone().unwrap_or_default(),
        };
        let program = BlendProgram::new(bedsheet, pigs, Some(&objective));
        let mut watch =
            Turn { instance, context, partial: &partial, proved: &proved, alloy, until: share.until, news: None };
        let (account, ended) = Search::new(&program, &mut watch).best_blend(first);
        let is_proof = ended && share.reach == Reach::Stock;
        budget.note(alloy, &share, !account.better.is_empty(), &context.meter);
        match account.better.last() {
            Some(best) => {
                partial.cast(alloy, best.pigs.clone());
                proved.push(is_proof && partial.can_prove());
                searches.extend((searches.len() < MOST_RECORDS).then_some(account));
            }
            None if is_proof => partial.rule_out(alloy),
            None => partial.rest(alloy),
        }
        context.report(instance, || Finding { proved: proved.clone(), ..partial.finding() });
    }
    let finding = Finding { proved, trace: Trace::LawlerBell(Record { searches }), ..partial.finding() };
    Finding { optimal: is_whole_answer(instance, &finding), ..finding }
}

/// The best blend is the best plan when the goal is the blend's own objective, and just that one ingot is ordered.
fn is_whole_answer(instance: &Instance, finding: &Finding) -> bool {
    let ordered: u64 = instance.orders.iter().map(|order| u64::from(order.min)).sum();
    let is_ordered = |ingot: &Ingot| instance.orders[ingot.alloy.get()].min == 1;
    instance.goal.minimises() && ordered == 1 && finding.proved == [true] && finding.plan.ingots.iter().all(is_ordered)
}

/// Holds one search to its share of the budget, and reports its better blends as part of the plan.
struct Turn<'a, 'b> {
    instance: &'a Instance,
    context: &'a mut Context<'b>,
    partial: &'a PartialPlan<'a>,
    proved: &'a [bool],
    alloy: AlloyIndex,
    until: f64,
    /// A better blend that has not been reported yet.
    news: Option<Vec<PigIndex>>,
}

impl Watch for Turn<'_, '_> {
    fn spend(&mut self, ticks: u64) -> bool {
        let before = self.context.meter.used();
        let goes_on = self.context.meter.spend(ticks) && self.context.meter.used() < self.until;
        if self.context.meter.used() > before {
            self.report();
        }
        goes_on
    }

    fn improved(&mut self, pigs: &[PigIndex]) {
        self.news = Some(pigs.to_vec());
        self.report();
    }
}

impl Turn<'_, '_> {
    fn report(&mut self) {
        let Some(pigs) = &self.news else { return };
        let finding = || {
            let mut finding = Finding { proved: self.proved.to_vec(), ..self.partial.finding() };
            finding.plan.ingots.push(Ingot::of_pigs(self.alloy, pigs.clone()));
            finding
        };
        if self.context.report(self.instance, finding) {
            self.news = None;
        }
    }
}
