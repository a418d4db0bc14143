//! The method `best` for melts: pieces of lots and doses of materials, chosen together across the whole stock.
//! docs/melts.md has the reasons.

mod annealing;
mod bounding;
mod catalogue;
mod columns;
mod incumbent;
mod items;
mod knapsacks;
mod neighbourhood;
mod objective;
mod prices;
mod quotas;
mod relaxation;
mod search;
mod subproblem;

use std::rc::Rc;

use bounding::{Bounding, Probe};
use catalogue::{Catalogue, Pattern};
use columns::enumeration;
use incumbent::Incumbent;
use objective::Objective;
pub use prices::{MaterialPrice, material_prices};
use search::{Guide, Way};
use subproblem::Subproblem;

use super::{
    Context, Finding, Instance, Meter, SolveError,
    planner::{Selector, Verdict, Work, growing},
};
use crate::{
    model::{Goal, Plan},
    random::Random,
};

/// Single pigs are planned as lots when there are so many of each kind, and more than the other planner can prove.
const PIGS_IN_A_KIND: usize = 8;
const MOST_PIGS_TO_PROVE: usize = 60;
/// So many sets of pieces are listed in about a second.
const MOST_SETS: f64 = 1e6;
/// From this share of the budget on, the search under `value` minds the tie-breaks.
const LAST_STRETCH: f64 = 0.85;
/// With the goal proved, the tie-breaks are given up after this long without a gain: about 0.3 s.
const PATIENCE: u64 = 300_000_000;

/// About 50 ms, in which an easy problem is solved.
const FAIR_START: u64 = 50_000_000;
/// A problem too large to relax whole is built part by part, until so many parts in a row add nothing.
const PARTS_IN_VAIN: u32 = 4;

/// Whether this planner suits a problem better than the one for single pigs does.
pub fn suits(instance: &Instance) -> bool {
    let pigs = instance.pigs.len();
    let has_like_pigs = || {
        pigs > MOST_PIGS_TO_PROVE
            && items::like_pigs(instance, (pigs / PIGS_IN_A_KIND).min(columns::MOST_ITEMS)).is_some()
    };
    !instance.steps.is_empty() || instance.pieces.iter().any(|&pieces| pieces > 1) || has_like_pigs()
}

/// Whether a planner that takes one piece of each lot would see most of the stock, as pigs that differ.
pub fn has_mostly_single_pigs(instance: &Instance) -> bool {
    let pieces: usize = instance.pieces.iter().fold(0, |sum, &pieces| sum.saturating_add(pieces as usize));
    pieces / 2 < instance.pigs.len() && items::like_pigs(instance, instance.pigs.len() / PIGS_IN_A_KIND).is_none()
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Operator {
    Enumerate,
    Bound,
    BoundOrders,
    Probe,
    AnnealWhole,
    GenerateWhole,
    Recombine,
    Plant,
    AnnealPart,
    GeneratePart,
}

pub struct MeltPlanner {
    catalogue: Rc<Catalogue>,
    incumbent: Incumbent,
    selector: Selector<Operator>,
    /// For the goal with a little thrift, for the goal with its tie-breaks, and for the goal alone.
    guides: [Guide; 3],
    bounding: Option<Bounding>,
    of_orders: Option<(Objective, Bounding)>,
    probe: Probe,
    random: Random,
    way_to_build: Way,
    parts_in_vain: u32,
    last_gain: u64,
    news_reported: u64,
}

impl MeltPlanner {
    pub fn new(instance: &Instance, meter: &mut Meter) -> Result<Self, SolveError> {
        let (catalogue, mut random) = (Rc::new(Catalogue::new(instance)), Random::new(instance.seed));
        let (ranked, work) = (Objective::ranked(&catalogue), &mut Work::new(meter, &mut random));
        let whole = quotas::whole(&catalogue, &ranked[0], work)?;
        let (fits, pieces) = (relaxation::fits(&catalogue, &whole), &catalogue.items[..catalogue.pieces]);
        let has_lots = pieces.iter().map(|item| item.units).sum::<f64>() >= 3.0 * pieces.len() as f64;
        let has_few_items = fits && catalogue.items.len() <= columns::MOST_ITEMS;
        let is_tiny =
            has_few_items && enumeration::size(&Subproblem::new(&catalogue, &ranked[0], &whole, work)) <= MOST_SETS;
        let (to_anneal, to_generate) = if has_lots { (2.0, 4.0) } else { (4.0, 0.2) };
        let has_pool = has_few_items && !has_lots;
        let selector = Selector::new(&[
            (Operator::Enumerate, 4.0, is_tiny),
            (Operator::Bound, 4.0, true),
            (Operator::GenerateWhole, if has_pool { 1.0 } else { to_generate }, has_few_items),
            (Operator::AnnealWhole, to_anneal, fits && !pieces.is_empty()),
            (Operator::AnnealPart, to_anneal, !pieces.is_empty()),
            (Operator::GeneratePart, to_generate, true),
            (Operator::Recombine, to_anneal / 2.0, has_pool),
            (Operator::Plant, 4.0, has_pool),
            (Operator::Probe, 0.3, true),
            (Operator::BoundOrders, 0.5, true),
        ]);
        let guides = [
            Guide::new(&catalogue, Objective::thrifty(&ranked, catalogue.pieces), true, has_pool),
            Guide::new(&catalogue, Objective::blended(&ranked), false, has_pool),
            Guide::new(&catalogue, ranked[0].clone(), false, false),
        ];
        let (incumbent, probe) = (Incumbent::new(&catalogue, ranked, whole), Probe::new(&catalogue));
        let mut planner = Self {
            catalogue,
            incumbent,
            selector,
            guides,
            bounding: None,
            of_orders: None,
            probe,
            random: Random::new(!instance.seed),
            way_to_build: if has_lots { Way::Generate } else { Way::Anneal },
            parts_in_vain: if fits { PARTS_IN_VAIN } else { 0 },
            last_gain: 0,
            news_reported: 0,
        };
        planner.check_size(fits, work)?;
        Ok(planner)
    }

    /// Refuses at once a problem whose relaxation is beyond the limits on a plan.
    fn check_size(&mut self, fits: bool, work: &mut Work) -> Result<(), SolveError> {
        let pieces = self.catalogue.items[..self.catalogue.pieces].iter().map(|item| item.units).sum();
        if !fits || incumbent::refusal(self.incumbent.whole.total, pieces).is_none() {
            return Ok(());
        }
        let (subproblem, relaxed) = &*self.guides[1].whole(&self.incumbent, work);
        let pieces = relaxed.amounts.iter().flat_map(|amounts| &amounts[..subproblem.pieces]).sum();
        incumbent::refusal(relaxed.counts.iter().sum(), pieces).filter(|_| work.goes_on()).map_or(Ok(()), Err)
    }

    /// Takes one step, and says whether there is more to do.
    pub fn advance(&mut self, instance: &Instance, context: &mut Context) -> bool {
        let Some((operator, turns)) = self.selector.next().filter(|_| !self.is_done(context.meter.ticks())) else {
            return false;
        };
        let (before, mut random) = (context.meter.ticks(), Random::new(self.random.bits()));
        let work = &mut Work::new(&mut context.meter, &mut random);
        if self.parts_in_vain < PARTS_IN_VAIN && work.used() < LAST_STRETCH {
            self.build(work);
        } else {
            let verdict = self.apply(operator, turns, work);
            self.selector.record(operator, work.ticks() - before, verdict);
        }
        work.spend(5000);
        let has_news = self.incumbent.news > self.news_reported && !context.meter.is_spent();
        if has_news && context.report(instance, || self.incumbent.finding()) {
            self.news_reported = self.incumbent.news;
        }
        !context.meter.is_spent()
    }

    fn build(&mut self, work: &mut Work) {
        let guide = &mut self.guides[usize::from(self.catalogue.instance.goal != Goal::Value)];
        let plan = guide.add_part(self.way_to_build, &self.incumbent, work);
        let has_grown = plan.and_then(|plan| self.incumbent.accept(plan.into_iter())).is_some();
        (self.parts_in_vain, self.last_gain) = (if has_grown { 0 } else { self.parts_in_vain + 1 }, work.ticks());
    }

    fn is_done(&self, ticks: u64) -> bool {
        let incumbent = &self.incumbent;
        let has_stalled = ticks - self.last_gain
            > (PATIENCE / 300 * (10 + self.catalogue.items.len() as u64).min(1000)).max(self.last_gain / 2);
        let has_settled_ties = incumbent.ranked.len() == 1 || incumbent.proved > incumbent.ranked.len() || has_stalled;
        // An empty plan must still be told from there being no ingot.
        let is_explained = !incumbent.best.is_empty() || self.probe.is_done();
        let is_solved = incumbent.has_settled_orders() && incumbent.is_closed() && has_settled_ties && is_explained;
        is_solved || incumbent.no_ingot || incumbent.refusal.is_some()
    }

    fn apply(&mut self, operator: Operator, turns: u32, work: &mut Work) -> Verdict {
        let (catalogue, incumbent) = (&self.catalogue, &mut self.incumbent);
        let is_goal_settled = incumbent.is_closed() && incumbent.has_settled_orders();
        let minds_ties = catalogue.instance.goal != Goal::Value || is_goal_settled || work.used() > LAST_STRETCH;
        let guide = &mut self.guides[usize::from(minds_ties)];
        let plan = match operator {
            Operator::Enumerate => {
                let whole = Subproblem::new(catalogue, &incumbent.ranked[0], &incumbent.whole, work);
                let work = &mut work.within(growing(10_000_000, turns));
                let solved = enumeration::enumerate(&whole, &incumbent.ranked, &incumbent.best, work);
                incumbent.accept(solved.plan.into_iter());
                incumbent.proved = incumbent.proved.max(solved.proved);
                // With work to spare, it has either proved everything or run out of room.
                return if work.goes_on() { Verdict::Finished } else { Verdict::Failed };
            }
            Operator::Bound => {
                let goal = &incumbent.ranked[0];
                let bounding =
                    self.bounding.get_or_insert_with(|| Bounding::new(catalogue, goal, &incumbent.whole, work));
                let (bound, is_done) = bounding.advance(
                    catalogue,
                    goal,
                    &mut work.share(if incumbent.best.is_empty() { 0.4 } else { 0.9 }),
                );
                // A sweep gives no bound until it ends, and must not be starved before then.
                let is_news = (incumbent.tighten_bound(bound) && turns > 0) || bounding.is_in_first_sweep();
                return if is_done || incumbent.is_closed() {
                    Verdict::Finished
                } else {
                    Verdict::improved_if(is_news)
                };
            }
            Operator::BoundOrders if incumbent.has_settled_orders() => return Verdict::Finished,
            Operator::BoundOrders => {
                let (objective, bounding) = self.of_orders.get_or_insert_with(|| {
                    let objective = Objective::of_orders(catalogue);
                    let bounding = Bounding::new(catalogue, &objective, &incumbent.whole, work);
                    (objective, bounding)
                });
                let (bound, is_done) = bounding.advance(catalogue, objective, &mut work.share(0.2));
                incumbent.tighten_orders(bound);
                return if is_done { Verdict::Finished } else { Verdict::Failed };
            }
            Operator::Probe => {
                let (verdict, has_ruled_out) = self.probe.advance(catalogue, incumbent, work);
                if has_ruled_out {
                    (self.bounding, self.of_orders) = (None, None);
                    self.guides.iter_mut().for_each(Guide::forget);
                    self.selector.revive(Operator::Bound, 1.0);
                }
                return verdict;
            }
            Operator::AnnealWhole => {
                // Under these goals the bound does not care how many ingots there are.
                let counts = self
                    .bounding
                    .as_ref()
                    .and_then(Bounding::best_counts)
                    .filter(|_| catalogue.instance.goal != Goal::Weight);
                guide.anneal_whole(incumbent, counts, work)
            }
            Operator::GenerateWhole
                if guide.pool.as_ref().is_some_and(|pool| pool.best.is_empty()) && !incumbent.best.is_empty() =>
            {
                return Verdict::Postponed;
            }
            Operator::GenerateWhole => {
                // Its bound holds only for the objective that it is given.
                let is_for_goal = !minds_ties || incumbent.ranked.len() == 1 || (!is_goal_settled && turns % 2 == 1);
                let known = guide.pool.as_ref().map(|pool| pool.best.clone()).unwrap_or_default();
                let generated =
                    self.guides[if is_for_goal { 2 } else { 1 }].generate_whole(incumbent, &known, turns, work);
                if is_for_goal {
                    incumbent.tighten_bound(generated.bound);
                }
                self.guides[usize::from(minds_ties)]
                    .pool
                    .iter_mut()
                    .for_each(|pool| pool.add_priced(generated.patterns.clone()));
                Some(generated.plan)
            }
            Operator::Recombine if guide.pool.as_ref().is_none_or(|pool| !pool.is_due()) => {
                return Verdict::Postponed;
            }
            Operator::Recombine => guide.recombine(incumbent, work),
            Operator::Plant if guide.pool.as_ref().is_none_or(|pool| pool.favoured.is_empty()) => {
                return Verdict::Postponed;
            }
            Operator::Plant => guide.plant(incumbent, work),
            Operator::AnnealPart => guide.remake_part(Way::Anneal, incumbent, work),
            Operator::GeneratePart => guide.remake_part(Way::Generate, incumbent, work),
        };
        let wins_at = plan.and_then(|plan| incumbent.accept(plan.into_iter()));
        if wins_at.is_some() {
            self.last_gain = work.ticks();
        }
        Verdict::improved_if(wins_at.is_some_and(|place| minds_ties || place < 2))
    }

    /// Takes up a plan found elsewhere, less any ingots that do not fit this instance, if it beats this one's. Says
    /// whether it is as good for the goal.
    pub fn offer(&mut self, plan: &Plan) -> bool {
        self.incumbent.offer(plan)
    }

    /// Whether the search has had a fair start, has not settled the goal, and doses few of its ingots.
    pub fn is_hard_without_doses(&self, ticks: u64) -> bool {
        let is_dosed =
            |pattern: &&Pattern| pattern.units.last().is_some_and(|&(item, _)| item >= self.catalogue.pieces);
        let best = &self.incumbent.best;
        ticks > FAIR_START
            && !self.incumbent.is_closed()
            && 2 * best.iter().filter(is_dosed).count() <= best.len()
            && self.parts_in_vain >= PARTS_IN_VAIN
    }

    pub fn finding(&self) -> Result<Finding, SolveError> {
        self.incumbent.refusal.clone().map_or_else(|| Ok(self.incumbent.finding()), Err)
    }
}
