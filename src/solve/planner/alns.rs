//! Adaptive large neighbourhood search: operators take turns at raising the incumbent and at lowering the upper bound.

use std::rc::Rc;

use super::{
    bounding::{self, Bounding},
    columns::{completion, dive, packing, sinkhorn::Root},
    construction::{self, REPAIR_SIZE},
    focus,
    formulation::Formulation,
    incumbent::Incumbent,
    local_search::{insertion, iterated, mix_search::MixSearch},
    neighbourhood::{Neighbourhood, Reoptimiser},
    operators::{self, LARGEST_DIVE, Operator},
    prices::StockPrices,
    selector::{Selector, Verdict, growing},
    subproblem::Subproblem,
    work::Work,
};
use crate::{model::Ingot, solve::Instance};

/// Beyond this a node of branching takes too long, and whole counts change the bound by under a thousandth.
const MOST_PIGS_TO_KEEP_WHOLE: usize = 20_000;
/// Rounding again draws other ingots, but seldom after two draws have come to nothing.
const MOST_FAILED_ROUNDINGS: u32 = 2;
/// About 0.1 s, so that progress is reported and plans from other workers are heard.
const LONGEST_TURN: u64 = 80_000_000;

/// About what a first Sinkhorn dive takes.
const TICKS_FOR_A_PIG_IN_SINKHORN: usize = 300_000;
/// Beyond these the listing outgrows the cache; below them it holds too few blends.
const PIGS_TO_REPACK: [usize; 2] = [80, 140];

pub struct Alns {
    formulation: Rc<Formulation>,
    pub prices: StockPrices,
    selector: Selector<Operator>,
    /// The whole stock, where it is small enough to keep laid out.
    pub whole: Option<Subproblem>,
    mix_search: Option<MixSearch>,
    sinkhorn_root: Option<Root>,
    pub bounding: Bounding,
    /// In a row.
    failed_roundings: u32,
}

impl Alns {
    pub fn new(formulation: &Rc<Formulation>, prices: StockPrices, work: &mut Work) -> Self {
        let has_whole = formulation.pigs.len() <= MOST_PIGS_TO_KEEP_WHOLE.min(formulation.largest_subproblem());
        let mut whole = has_whole.then(|| formulation.whole(work));
        if let (Some(whole), Some(soft)) = (&mut whole, &prices.soft) {
            soft.shortlist(whole, work);
        }
        Self {
            formulation: formulation.clone(),
            prices,
            selector: operators::selector(formulation, has_whole),
            whole,
            mix_search: None,
            sinkhorn_root: None,
            bounding: Bounding::default(),
            failed_roundings: 0,
        }
    }

    pub fn is_done(&self, incumbent: &Incumbent) -> bool {
        incumbent.no_ingot || (incumbent.is_closed() && (self.bounding.is_decided || !incumbent.best.is_empty()))
    }

    pub fn advance(&mut self, instance: &Instance, incumbent: &mut Incumbent, work: &mut Work) {
        let (Some((operator, turns)), before) = (self.selector.next(), work.ticks()) else { return };
        let (formulation, bounding) = (&*self.formulation, &mut self.bounding);
        let ticks = |pigs: usize| growing(1_000_000 + 10_000 * pigs, turns + 1).min(LONGEST_TURN);
        let verdict = match (operator, &mut self.whole) {
            (Operator::FindAnyIngot, _) => {
                bounding.find_any_ingot(instance, formulation, incumbent, &mut work.within(growing(2_000_000, turns)))
            }
            _ if incumbent.is_closed() => Verdict::Finished,
            (Operator::RoundIdle, _) => self.round_idle(incumbent, work),
            (Operator::ChangeMix, _) => self.change_mix(incumbent, turns, work),
            (Operator::Insert, _) => self.search_locally(incumbent, work, &mut |subproblem, blends, work| {
                insertion::insert(subproblem, blends, &mut work.within(ticks(subproblem.len())))
            }),
            (Operator::Perturb, _) => self.search_locally(incumbent, work, &mut |subproblem, blends, work| {
                let values = &subproblem.objective.per_alloy;
                iterated::search(subproblem, blends, values, &mut work.within(ticks(subproblem.len())))
            }),
            (Operator::Dive(size), _) => self.replace(incumbent, size, work, &mut dive::reoptimise),
            (Operator::SinkhornDive, _) => self.sinkhorn_dive(incumbent, work),
            (Operator::Repack, _) => self.repack(incumbent, turns, work),
            (Operator::Complete, _) => self.replace(incumbent, REPAIR_SIZE, work, &mut |subproblem, blends, work| {
                completion::improve(subproblem, blends, &mut work.within(ticks(subproblem.len())))
            }),
            (Operator::Probe, _) => bounding.probe(formulation, &self.prices, incumbent, turns, work),
            (Operator::BoundWithoutOrders, _) => bounding::without_orders(formulation, incumbent, work),
            (Operator::BranchOnCounts, Some(whole)) => bounding.branch_on_counts(whole, incumbent, work),
            (Operator::SolveRootLp, Some(whole)) => bounding.root_lp(whole, incumbent, turns, work),
            (Operator::BranchAndPrice, Some(whole)) => bounding.branch_and_price(whole, incumbent, work),
            (Operator::BranchOnCounts | Operator::SolveRootLp | Operator::BranchAndPrice, None) => Verdict::Finished,
        };
        self.selector.record(operator, work.ticks() - before, verdict);
    }

    /// Frees about so many pigs, and puts in their place the plan that `method` makes for them, unless that is worse.
    fn replace(&self, incumbent: &mut Incumbent, size: usize, work: &mut Work, method: Reoptimiser) -> Verdict {
        Verdict::improved_if(incumbent.accept(self.reoptimised(incumbent.current.clone(), size, work, method)))
    }

    fn reoptimised(&self, plan: Vec<Ingot>, size: usize, work: &mut Work, method: Reoptimiser) -> Vec<Ingot> {
        let formulation = &*self.formulation;
        let open = focus::choose(formulation, &formulation.mix(&plan), work);
        let neighbourhood = Neighbourhood::destroy(formulation, &self.prices, plan, &open, size, work);
        let quotas = open.after(&formulation.mix(&neighbourhood.kept));
        neighbourhood.repair(formulation, quotas, method, work)
    }

    /// Shortlists keep local search quick on a stock of many alloys, so it may have all of that.
    fn search_locally(&self, incumbent: &mut Incumbent, work: &mut Work, method: Reoptimiser) -> Verdict {
        let Some(whole) = self.whole.as_ref().filter(|_| self.prices.soft.is_some()) else {
            return self.replace(incumbent, REPAIR_SIZE, work, method);
        };
        work.spend(200 * whole.len());
        let blends = method(whole, &whole.blends(&incumbent.current), work);
        Verdict::improved_if(incumbent.accept(whole.ingots(&blends)))
    }

    fn round_idle(&mut self, incumbent: &mut Incumbent, work: &mut Work) -> Verdict {
        let mut plan = incumbent.current.clone();
        plan.extend(construction::round_idle(&self.formulation, &self.prices, &plan, work));
        self.failed_roundings = if incumbent.accept(plan) { 0 } else { self.failed_roundings + 1 };
        match self.failed_roundings {
            MOST_FAILED_ROUNDINGS.. => Verdict::Finished,
            failures => Verdict::improved_if(failures == 0),
        }
    }

    fn repack(&self, incumbent: &mut Incumbent, turns: u32, work: &mut Work) -> Verdict {
        // A small first turn shows at little cost whether blends are rare.
        let [least, most] = PIGS_TO_REPACK;
        let (size, mut is_rare) = (if turns == 0 { least } else { work.some_size(least, most) }, true);
        let verdict = self.replace(incumbent, size, work, &mut |subproblem, blends, work| {
            let repacked = packing::repack(subproblem, blends, work);
            is_rare = repacked.is_some();
            repacked.unwrap_or_else(|| blends.to_vec())
        });
        if is_rare { verdict } else { Verdict::Finished }
    }

    /// The dive leaves its reduced cost in a few ingots, which are planned again before it is judged.
    fn sinkhorn_dive(&mut self, incumbent: &mut Incumbent, work: &mut Work) -> Verdict {
        let whole = self.whole.as_ref().filter(|whole| whole.len() <= REPAIR_SIZE);
        let ticks = (TICKS_FOR_A_PIG_IN_SINKHORN * self.formulation.pigs.len().min(REPAIR_SIZE)) as u64;
        // A hurried dive is poor, and the quick operators may close the gap first. They get longer where the dive would
        // plan only some of the stock.
        let (wait, still_rounds) = (if whole.is_some() { ticks / 8 } else { 2 * ticks }, self.failed_roundings == 0);
        if work.ticks_left() < ticks || work.ticks() < wait || (still_rounds && self.formulation.has_many_alloys()) {
            return Verdict::Postponed;
        }
        let plan = match whole {
            Some(whole) => {
                let (duals, blends) = (self.prices.duals(whole), whole.blends(&incumbent.current));
                let (blends, root) = dive::sinkhorn_dive(duals, &blends, self.sinkhorn_root.take(), work);
                self.prices.learn(whole, &self.sinkhorn_root.insert(root).prices);
                whole.ingots(&blends)
            }
            None => self.reoptimised(incumbent.current.clone(), REPAIR_SIZE, work, &mut |subproblem, blends, work| {
                dive::sinkhorn_dive(self.prices.duals(subproblem), blends, None, work).0
            }),
        };
        // An insertion opens new moves for the dives.
        let plan = self.gathered(plan, ticks / 4, work);
        Verdict::improved_if(incumbent.accept(self.gathered(plan, ticks / 4, work)))
    }

    /// Small dives gather a plan's reduced cost in a few ingots, where an insertion may then win it back.
    fn gathered(&self, mut plan: Vec<Ingot>, ticks: u64, work: &mut Work) -> Vec<Ingot> {
        let until = work.ticks() + ticks.min(work.ticks_left() / 3);
        while work.goes_on() && work.ticks() < until {
            let size = work.some_size(LARGEST_DIVE / 4, LARGEST_DIVE / 2);
            plan = self.reoptimised(plan, size, work, &mut dive::reoptimise);
        }
        self.reoptimised(plan, REPAIR_SIZE, work, &mut |subproblem, blends, work| {
            insertion::insert(subproblem, blends, &mut work.within(ticks / 5))
        })
    }

    /// On a stock small enough to search whole, what is learned of its mixes is kept from turn to turn.
    fn change_mix(&mut self, incumbent: &mut Incumbent, turns: u32, work: &mut Work) -> Verdict {
        let Some(whole) = self.whole.as_ref().filter(|whole| whole.len() <= REPAIR_SIZE && self.prices.soft.is_none())
        else {
            return self.replace(incumbent, REPAIR_SIZE, work, &mut |subproblem, blends, work| {
                let mut search = MixSearch::new(subproblem, &mut work.within(LONGEST_TURN));
                search.improve(subproblem, blends, &mut work.within(LONGEST_TURN))
            });
        };
        let search = self.mix_search.get_or_insert_with(|| MixSearch::new(whole, &mut work.share(0.1)));
        // A mix that has often failed needs a long attempt, which a turn must not cut short.
        let ticks = growing(1_000_000 + 20_000 * whole.len(), turns).min(5 * LONGEST_TURN);
        let blends = search.improve(whole, &whole.blends(&incumbent.current), &mut work.within(ticks));
        Verdict::improved_if(incumbent.accept(whole.ingots(&blends)))
    }
}
