//! The operators that work on the whole stock to lower the upper bound. Some find plans on the way.

use super::{
    columns::{
        branch_and_price::BranchAndPrice,
        enumeration::{self, Cutoff},
        root_lp::RootLp,
    },
    construction,
    formulation::Formulation,
    incumbent::Incumbent,
    prices::StockPrices,
    probing::{self, Existence, Probing},
    relaxation::{Relaxation, branching::Branching},
    selector::Verdict,
    subproblem::Subproblem,
    work::Work,
};
use crate::solve::Instance;

/// One solve of the relaxation for a bound may take this share of what is left, so that the plan does not wait long.
const SHARE_FOR_A_SOLVE: f64 = 0.1;
/// Probing gets twice as long for each pig at each turn. After so many without a result, it will have none.
const PROBING_TURNS: u32 = 5;
/// About 0.2 s, after which the other operators get their turn.
const TICKS_FOR_PROBING: u64 = 200_000_000;
const FEW_IDLE_PIGS: usize = 40;

/// What is kept from turn to turn.
#[derive(Default)]
pub struct Bounding {
    branching: Option<(Relaxation, Branching)>,
    pub root_lp: RootLp,
    branch_and_price: Option<BranchAndPrice>,
    probing: Probing,
    /// Whether any ingot exists is known.
    pub is_decided: bool,
}

impl Bounding {
    pub fn branch_on_counts(&mut self, whole: &Subproblem, incumbent: &mut Incumbent, work: &mut Work) -> Verdict {
        let start = || (Relaxation::new(whole, work), Branching::new(whole));
        let (relaxation, branching) = self.branching.get_or_insert_with(start);
        if !branching.step(whole, relaxation, &mut work.share(SHARE_FOR_A_SOLVE)) {
            return Verdict::Finished;
        }
        Verdict::improved_if(incumbent.tighten_bound(branching.upper_bound()))
    }

    /// Solves the root LP, and after that enumerates the plans that its duals leave open.
    pub fn root_lp(&mut self, whole: &Subproblem, incumbent: &mut Incumbent, turns: u32, work: &mut Work) -> Verdict {
        let work = &mut work.within(RootLp::ticks(whole, turns));
        if !self.root_lp.is_solved() {
            let upper_bound = self.root_lp.advance(whole, &whole.blends(&incumbent.current), work);
            return Verdict::improved_if(incumbent.tighten_bound(upper_bound));
        }
        if whole.len() > enumeration::MOST_PIGS {
            return Verdict::Finished;
        }
        // Where gains come in whole steps, nothing lies between a plan and the cutoff. Elsewhere the cutoff is all that
        // is proved.
        let (rise, is_exact) = (whole.objective.scale.least_rise(), whole.objective.scale.is_exact());
        let cutoff = Cutoff { earned: incumbent.earned() + if is_exact { rise } else { 0.9 * rise }, ties: None };
        let (found, is_complete) = self.root_lp.search(whole, cutoff, work);
        let improved = found.as_ref().is_some_and(|blends| incumbent.accept(whole.ingots(blends)));
        if is_complete && (is_exact || found.is_none()) {
            incumbent.tighten_bound(incumbent.earned() + if is_exact { rise / 2.0 } else { 0.95 * rise });
        }
        Verdict::improved_if(improved)
    }

    pub fn branch_and_price(&mut self, whole: &mut Subproblem, incumbent: &mut Incumbent, work: &mut Work) -> Verdict {
        if !self.root_lp.is_solved() {
            return Verdict::Failed;
        }
        let branching = self.branch_and_price.get_or_insert_with(|| BranchAndPrice::new(whole, &self.root_lp));
        let rise = whole.objective.scale.least_rise();
        let found = branching.step(whole, incumbent.earned() + rise, work);
        let improved = found.is_some_and(|blends| incumbent.accept(whole.ingots(&blends)));
        let lowered = incumbent.tighten_bound(branching.upper_bound().max(incumbent.earned() + rise / 2.0));
        Verdict::improved_if(improved || lowered)
    }

    /// Looks for idle pigs that fit no blend, and bounds the stock without them.
    pub fn probe(
        &mut self,
        formulation: &Formulation,
        prices: &StockPrices,
        incumbent: &mut Incumbent,
        turns: u32,
        work: &mut Work,
    ) -> Verdict {
        let (idle, mut improved) = (prices.idle(&incumbent.current), false);
        work.spend(2 * formulation.pigs.len());
        // A few pigs are probed in a moment. For many, a long turn should wait until the plan has had longer.
        if work.ticks() < 4 * TICKS_FOR_PROBING && idle.len() > FEW_IDLE_PIGS {
            return Verdict::Postponed;
        }
        if self.probing.examine(formulation, &idle, 1_000_000 << turns.min(10), &mut work.within(TICKS_FOR_PROBING)) {
            let rest = self.probing.without_them(formulation);
            incumbent.most_pigs = rest.pigs.len();
            improved = incumbent.tighten_bound(rest.trivial_bound(rest.quotas.bonus));
            if !incumbent.is_closed() {
                improved |= incumbent.tighten_bound(relaxed_bound(&rest, work));
            }
        }
        let is_finished =
            idle.iter().all(|&pig| self.probing.has_decided(pig)) || (turns >= PROBING_TURNS && !improved);
        if is_finished { Verdict::Finished } else { Verdict::improved_if(improved) }
    }

    pub fn find_any_ingot(
        &mut self,
        instance: &Instance,
        formulation: &Formulation,
        incumbent: &mut Incumbent,
        work: &mut Work,
    ) -> Verdict {
        if incumbent.best.is_empty() {
            match probing::any_ingot(instance, formulation, work) {
                Existence::Undecided => return Verdict::Failed,
                Existence::Disproved => {
                    incumbent.no_ingot = true;
                    incumbent.tighten_bound(0.0);
                }
                Existence::Found(plan) => _ = incumbent.accept(formulation.fitting(&plan)),
            }
        }
        self.is_decided = true;
        Verdict::Finished
    }
}

/// While an order is short, the bonus blurs the upper bound, so the gain needs a bound of its own.
pub fn without_orders(formulation: &Formulation, incumbent: &mut Incumbent, work: &mut Work) -> Verdict {
    if !incumbent.fills_orders() {
        let mut unordered = formulation.clone();
        unordered.quotas.alloys.iter_mut().for_each(|quota| quota.ordered = 0);
        incumbent.tighten_gain_bound(relaxed_bound(&unordered, work));
    }
    Verdict::Finished
}

fn relaxed_bound(formulation: &Formulation, work: &mut Work) -> f64 {
    construction::relax_and_round(formulation, &mut work.share(SHARE_FOR_A_SOLVE)).0.upper_bound
}
