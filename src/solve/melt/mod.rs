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
mod operators;
mod prices;
mod quotas;
mod relaxation;
mod search;
mod subproblem;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use bounding::Proofs;
use catalogue::{Catalogue, Pattern};
use columns::enumeration;
use incumbent::Incumbent;
use objective::Objective;
use operators::{Guides, Kind, Operator};
pub use prices::{MaterialPrice, material_prices};
use search::{Guide, Way};
use subproblem::Subproblem;

use super::{
    Context, Finding, Instance, Meter, SolveError,
    planner::{Selector, Work},
};
use crate::{
    model::{Goal, Plan},
    random::Random,
};

/// Single pigs are planned as lots when there are so many of each kind, and more than the other planner can prove.
const PIGS_IN_A_KIND: usize = 8;
const MOST_PIGS_TO_PROVE: usize = 60;
/// With blends of no more pigs than this, the other planner does well on like pigs too.
const SHORT_BLEND: usize = 10;
/// So many sets of pieces are listed in about a second.
const MOST_SETS: f64 = 1e6;
/// From this share of the budget on, the search under `value` minds the tie-breaks.
const LAST_STRETCH: f64 = 0.85;
/// With the goal proved, the tie-breaks are given up after this long without a gain: a millisecond for each item.
const PATIENCE_FOR_AN_ITEM: u64 = 1_000_000;
/// About 50 ms, in which an easy problem is solved.
const FAIR_START: u64 = 50_000_000;
/// A problem with more rows than this is slow to relax whole, if it can be. It is first built part by part, until so many
/// parts in a row add nothing.
const MANY_ROWS: usize = 200;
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

/// Whether the planner for single pigs, which takes one piece of each lot, would see most of the stock and could use it.
pub fn has_mostly_single_pigs(instance: &Instance) -> bool {
    let pieces: usize = instance.pieces.iter().fold(0, |sum, &pieces| sum.saturating_add(pieces as usize));
    let has_short_blends =
        instance.sheets.iter().any(|sheet| !sheet.pigs.is_empty() && sheet.fewest_pigs <= SHORT_BLEND);
    let are_unlike = || items::like_pigs(instance, instance.pigs.len() / PIGS_IN_A_KIND).is_none();
    pieces / 2 < instance.pigs.len() && (has_short_blends || are_unlike())
}

pub struct MeltPlanner {
    catalogue: Rc<Catalogue>,
    incumbent: Incumbent,
    selector: Selector<Operator>,
    kind: Kind,
    guides: Guides,
    proofs: Proofs,
    random: Random,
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
        let has_few_rows = fits && whole.rows(&catalogue) <= MANY_ROWS;
        let has_few_items = has_few_rows && catalogue.items.len() <= columns::MOST_ITEMS;
        let is_tiny =
            has_few_items && enumeration::size(&Subproblem::new(&catalogue, &ranked[0], &whole, work)) <= MOST_SETS;
        let kind = Kind { fits, has_pieces: !pieces.is_empty(), has_lots, has_few_items, is_tiny };
        let guides = Guides {
            thrifty: Guide::new(&catalogue, Objective::thrifty(&ranked, catalogue.pieces), true, kind.has_pool()),
            blended: Guide::new(&catalogue, Objective::blended(&ranked), false, kind.has_pool()),
            plain: Guide::new(&catalogue, ranked[0].clone(), false, false),
        };
        let mut planner = Self {
            incumbent: Incumbent::new(&catalogue, ranked, whole),
            selector: kind.selector(),
            proofs: Proofs::new(&catalogue),
            random: Random::new(!instance.seed),
            parts_in_vain: if has_few_rows { PARTS_IN_VAIN } else { 0 },
            last_gain: 0,
            news_reported: 0,
            catalogue,
            kind,
            guides,
        };
        planner.check_size(work)?;
        Ok(planner)
    }

    /// Refuses at once a problem whose relaxation is beyond the limits on a plan.
    fn check_size(&mut self, work: &mut Work) -> Result<(), SolveError> {
        let pieces = self.catalogue.items[..self.catalogue.pieces].iter().map(|item| item.units).sum();
        if !self.kind.fits || incumbent::refusal(self.incumbent.whole.total, pieces).is_none() {
            return Ok(());
        }
        let (subproblem, relaxed) = &*self.guides.blended.whole(&self.incumbent, work);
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
        let guide = self.guides.of(self.catalogue.instance.goal != Goal::Value);
        let plan = guide.add_part(if self.kind.has_lots { Way::Generate } else { Way::Anneal }, &self.incumbent, work);
        let has_grown = plan.and_then(|plan| self.incumbent.accept(plan.into_iter())).is_some();
        (self.parts_in_vain, self.last_gain) = (if has_grown { 0 } else { self.parts_in_vain + 1 }, work.ticks());
    }

    fn is_done(&self, ticks: u64) -> bool {
        let incumbent = &self.incumbent;
        let patience = PATIENCE_FOR_AN_ITEM * (10 + self.catalogue.items.len() as u64).min(1000);
        let has_stalled = ticks - self.last_gain > patience.max(self.last_gain / 2);
        let has_settled_ties = incumbent.ranked.len() == 1 || incumbent.proved > incumbent.ranked.len() || has_stalled;
        // An empty plan must still be told from there being no ingot.
        let is_explained = !incumbent.best.is_empty() || self.proofs.has_probed();
        let is_solved = incumbent.has_settled_goal() && has_settled_ties && is_explained;
        is_solved || incumbent.no_ingot || incumbent.refusal.is_some()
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
