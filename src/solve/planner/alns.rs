//! The steps that raise the plan toward its upper bound and lower the upper bound toward the plan.

use std::rc::Rc;

use super::{
    columns::{
        branch_and_price::BranchAndPrice,
        dive,
        enumeration::{self, Cutoff},
        root_lp::RootLp,
    },
    construction::{self, REPAIR_SIZE},
    focus,
    formulation::Formulation,
    incumbent::Incumbent,
    local_search::{insertion, iterated, mix_search::MixSearch},
    neighbourhood::StockPrices,
    probing::{self, Existence, Probing},
    relaxation::{Relaxation, branching::Branching},
    selector::{Selector, Verdict, growing},
    subproblem::{Blend, Subproblem},
    work::Work,
};
use crate::{model::Ingot, solve::Instance};

const MOST_PIGS_FOR_ROOT_LP: usize = 400;
const MOST_PIGS_TO_BRANCH: usize = 20_000;
const MOST_FAILED_ROUNDINGS: u32 = 5;

#[derive(Clone, Copy, PartialEq)]
enum Operator {
    RoundIdle,
    ChangeMix,
    Insert,
    Perturb,
    /// Plans about so many pigs again, by columns.
    Dive(usize),
    SinkhornDive,
    BranchOnCounts,
    SolveRootLp,
    BranchAndPrice,
    Probe,
    BoundWithoutOrders,
    FindAnyIngot,
}

/// Makes a plan for a subproblem, given the one that it has.
pub type Reoptimiser<'a> = &'a dyn Fn(&Subproblem, &[Blend], &mut Work) -> Vec<Blend>;

pub struct Alns {
    formulation: Rc<Formulation>,
    pub prices: StockPrices,
    selector: Selector<Operator>,
    /// The whole stock, where it is small enough to keep laid out.
    pub whole: Option<Subproblem>,
    mix_search: Option<MixSearch>,
    branching: Option<(Relaxation, Branching)>,
    pub root_lp: RootLp,
    branch_and_price: Option<BranchAndPrice>,
    probing: Probing,
    /// In a row.
    failed_roundings: u32,
    /// Whether any ingot exists is known.
    is_decided: bool,
}

/// The steps that suit this stock, each with its usual share of the work.
fn selector(formulation: &Formulation, has_whole: bool) -> Selector<Operator> {
    let (count, suits_columns) = (formulation.pigs.len(), formulation.suits_columns());
    let pigs_gain = formulation.pigs.iter().any(|pig| formulation.objective.per_pig[pig.get()] != 0.0);
    let (maximises, has_mixes) = (formulation.objective.unit > 0.0, formulation.open_sheets().count() > 1);
    let most_for_root_lp = match formulation.open_sheets().map(|sheet| sheet.bedsheet.most_pigs).max() {
        Some(..=3) => 2 * MOST_PIGS_FOR_ROOT_LP,
        _ if suits_columns => MOST_PIGS_FOR_ROOT_LP,
        _ => 40,
    };
    let mut selector = Selector::new(&[
        (Operator::RoundIdle, 8.0, focus::narrows(formulation)),
        (Operator::ChangeMix, 1.0, true),
        (Operator::Insert, 0.2, true),
        (Operator::Perturb, 2.0, pigs_gain),
        (Operator::Dive(40), 0.2, suits_columns),
        (Operator::Dive(80), 0.7, suits_columns && count > 40),
        (Operator::Dive(160), 1.5, suits_columns && count > 80),
        (Operator::SinkhornDive, 1.5, suits_columns && count > 160),
        (
            Operator::BranchOnCounts,
            if formulation.quotas.total < 100 { 0.3 } else { 0.1 },
            has_whole && formulation.can_relax(),
        ),
        (Operator::SolveRootLp, 0.6, count <= most_for_root_lp),
        (Operator::BranchAndPrice, 1.5, count <= most_for_root_lp && has_mixes && formulation.objective.is_exact()),
        (Operator::Probe, 0.5, suits_columns && maximises && count <= formulation.largest_subproblem()),
        (Operator::BoundWithoutOrders, 1.0, maximises && formulation.quotas.ordered() > 0),
        (Operator::FindAnyIngot, 1.0, true),
    ]);
    selector.delay(Operator::Dive(160), 100_000_000);
    selector.delay(Operator::SinkhornDive, 400_000 * count.min(REPAIR_SIZE));
    selector.delay(Operator::SolveRootLp, 1000 * count.min(most_for_root_lp).pow(2));
    selector
}

impl Alns {
    pub fn new(formulation: &Rc<Formulation>, prices: StockPrices, work: &mut Work) -> Self {
        let has_whole = formulation.pigs.len() <= MOST_PIGS_TO_BRANCH.min(formulation.largest_subproblem());
        Self {
            formulation: formulation.clone(),
            prices,
            selector: selector(formulation, has_whole),
            whole: has_whole.then(|| formulation.whole(work)),
            mix_search: None,
            branching: None,
            root_lp: RootLp::default(),
            branch_and_price: None,
            probing: Probing::default(),
            failed_roundings: 0,
            is_decided: false,
        }
    }

    pub fn is_done(&self, incumbent: &Incumbent) -> bool {
        incumbent.no_ingot || (incumbent.is_closed() && (self.is_decided || !incumbent.best.is_empty()))
    }

    pub fn advance(&mut self, instance: &Instance, incumbent: &mut Incumbent, work: &mut Work) {
        let (Some((operator, turns)), before) = (self.selector.next(), work.ticks()) else { return };
        let for_repair =
            |subproblem: &Subproblem| growing(1_000_000 + 10_000 * subproblem.len(), turns + 1).min(80_000_000);
        let verdict = match operator {
            Operator::FindAnyIngot => {
                self.find_any_ingot(instance, incumbent, &mut work.within(growing(2_000_000, turns)))
            }
            _ if incumbent.is_closed() => Verdict::Finished,
            Operator::RoundIdle => self.round_idle(incumbent, work),
            Operator::ChangeMix => self.change_mix(incumbent, turns, work),
            Operator::Insert => self.replace(incumbent, REPAIR_SIZE, work, &|subproblem, blends, work| {
                insertion::insert(subproblem, blends, &mut work.within(for_repair(subproblem)))
            }),
            Operator::Perturb => self.replace(incumbent, REPAIR_SIZE, work, &|subproblem, blends, work| {
                iterated::search(
                    subproblem,
                    blends,
                    &subproblem.objective.per_alloy,
                    &mut work.within(for_repair(subproblem)),
                )
            }),
            Operator::Dive(size) => self.replace(incumbent, size, work, &dive::reoptimise),
            Operator::SinkhornDive => self.sinkhorn_dive(incumbent, work),
            Operator::BranchOnCounts => self.branch_on_counts(incumbent, work),
            Operator::SolveRootLp => self.solve_root_lp(incumbent, turns, work),
            Operator::BranchAndPrice => self.branch_and_price(incumbent, work),
            Operator::Probe => self.probe(incumbent, turns, work),
            Operator::BoundWithoutOrders => self.bound_without_orders(incumbent, work),
        };
        self.selector.record(operator, work.ticks() - before, verdict);
    }

    /// Cuts out a subproblem of about this size, and puts in its place the plan that `method` makes for it, unless that is
    /// worse.
    fn replace(&self, incumbent: &mut Incumbent, size: usize, work: &mut Work, method: Reoptimiser) -> Verdict {
        Verdict::improved_if(incumbent.accept(self.with_neighbourhood(incumbent.current.clone(), size, work, method)))
    }

    fn with_neighbourhood(&self, plan: Vec<Ingot>, size: usize, work: &mut Work, method: Reoptimiser) -> Vec<Ingot> {
        let formulation = &*self.formulation;
        let open = if formulation.can_relax() {
            formulation.quotas.clone()
        } else {
            focus::choose(formulation, &formulation.mix(&plan), true, work)
        };
        let neighbourhood = self.prices.destroy(formulation, plan, &open, size, work);
        let quotas = open.after(&formulation.mix(&neighbourhood.kept));
        neighbourhood.replan(formulation, quotas, method, work)
    }

    fn round_idle(&mut self, incumbent: &mut Incumbent, work: &mut Work) -> Verdict {
        let mut plan = incumbent.current.clone();
        plan.extend(construction::round_idle(
            &self.formulation,
            &self.formulation.mix(&plan),
            self.prices.idle(&plan),
            work,
        ));
        self.failed_roundings = if incumbent.accept(plan) { 0 } else { self.failed_roundings + 1 };
        if self.failed_roundings > MOST_FAILED_ROUNDINGS {
            Verdict::Finished
        } else {
            Verdict::improved_if(self.failed_roundings == 0)
        }
    }

    /// A rebuilt plan has its reduced cost in a few ingots, which are planned again before it is judged.
    fn sinkhorn_dive(&mut self, incumbent: &mut Incumbent, work: &mut Work) -> Verdict {
        let mut plan = match self.whole.as_ref().filter(|whole| whole.len() <= REPAIR_SIZE) {
            Some(whole) => {
                let (blends, prices) =
                    dive::sinkhorn_dive(self.prices.duals(whole), &whole.blends(&incumbent.current), work);
                self.prices.learn(whole, &prices);
                whole.ingots(&blends)
            }
            None => {
                self.with_neighbourhood(incumbent.current.clone(), REPAIR_SIZE, work, &|subproblem, blends, work| {
                    dive::sinkhorn_dive(self.prices.duals(subproblem), blends, work).0
                })
            }
        };
        let work = &mut work.within(400_000 * self.formulation.pigs.len().min(REPAIR_SIZE) as u64);
        while work.goes_on() {
            plan = self.with_neighbourhood(plan, 160, work, &dive::reoptimise);
        }
        Verdict::improved_if(incumbent.accept(plan))
    }

    /// On a stock small enough to grow whole, what is learned of its mixes is kept from turn to turn.
    fn change_mix(&mut self, incumbent: &mut Incumbent, turns: u32, work: &mut Work) -> Verdict {
        let Some(whole) =
            self.whole.as_ref().filter(|whole| whole.len() <= REPAIR_SIZE && self.formulation.can_relax())
        else {
            return self.replace(incumbent, REPAIR_SIZE, work, &|subproblem, blends, work| {
                MixSearch::new(subproblem, &mut work.within(100_000_000)).improve(
                    subproblem,
                    blends,
                    &mut work.within(60_000_000),
                )
            });
        };
        let mix_search = self.mix_search.get_or_insert_with(|| MixSearch::new(whole, &mut work.share(0.1)));
        let ticks = growing(1_000_000 + 20_000 * whole.len(), turns).min(400_000_000);
        let blends = mix_search.improve(whole, &whole.blends(&incumbent.current), &mut work.within(ticks));
        Verdict::improved_if(incumbent.accept(whole.ingots(&blends)))
    }

    fn branch_on_counts(&mut self, incumbent: &mut Incumbent, work: &mut Work) -> Verdict {
        let Some(whole) = &self.whole else { return Verdict::Finished };
        let start = || (Relaxation::new(whole, work), Branching::new(whole));
        let (relaxation, branching) = self.branching.get_or_insert_with(start);
        if !branching.step(whole, relaxation, &mut work.share(0.1)) {
            return Verdict::Finished;
        }
        Verdict::improved_if(incumbent.tighten_bound(branching.upper_bound()))
    }

    fn solve_root_lp(&mut self, incumbent: &mut Incumbent, turns: u32, work: &mut Work) -> Verdict {
        let Some(whole) = &self.whole else { return Verdict::Finished };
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
        let (rise, is_exact) = (whole.objective.least_rise(), whole.objective.is_exact());
        let cutoff = Cutoff { earned: incumbent.earned() + if is_exact { rise } else { 0.9 * rise }, ties: None };
        let (found, is_complete) = self.root_lp.search(whole, cutoff, work);
        let improved = found.as_ref().is_some_and(|blends| incumbent.accept(whole.ingots(blends)));
        if is_complete && (is_exact || found.is_none()) {
            incumbent.tighten_bound(incumbent.earned() + if is_exact { rise / 2.0 } else { 0.95 * rise });
        }
        Verdict::improved_if(improved)
    }

    fn branch_and_price(&mut self, incumbent: &mut Incumbent, work: &mut Work) -> Verdict {
        let Some(whole) = &mut self.whole else { return Verdict::Finished };
        if !self.root_lp.is_solved() {
            return Verdict::Failed;
        }
        let branching = self.branch_and_price.get_or_insert_with(|| BranchAndPrice::new(whole, &self.root_lp));
        let rise = whole.objective.least_rise();
        let found = branching.step(whole, incumbent.earned() + rise, work);
        let improved = found.is_some_and(|blends| incumbent.accept(whole.ingots(&blends)));
        let lowered = incumbent.tighten_bound(branching.upper_bound().max(incumbent.earned() + rise / 2.0));
        Verdict::improved_if(improved || lowered)
    }

    fn probe(&mut self, incumbent: &mut Incumbent, turns: u32, work: &mut Work) -> Verdict {
        let (idle, mut improved) = (self.prices.idle(&incumbent.current), false);
        if self.probing.examine(&self.formulation, &idle, 1_000_000 << turns.min(10), &mut work.within(200_000_000)) {
            let rest = self.probing.without_them(&self.formulation);
            incumbent.most_pigs = rest.pigs.len();
            improved = incumbent.tighten_bound(rest.trivial_bound(rest.quotas.bonus));
            if !incumbent.is_closed() {
                improved |=
                    incumbent.tighten_bound(construction::relax_and_round(&rest, &mut work.share(0.1)).0.upper_bound);
            }
        }
        let is_finished = idle.iter().all(|&pig| self.probing.has_decided(pig)) || (turns >= 5 && !improved);
        if is_finished { Verdict::Finished } else { Verdict::improved_if(improved) }
    }

    /// While an order is short, the bonus blurs the upper bound, so the gain needs a bound of its own.
    fn bound_without_orders(&self, incumbent: &mut Incumbent, work: &mut Work) -> Verdict {
        if !incumbent.fills_orders() {
            let mut unordered = Formulation::clone(&self.formulation);
            unordered.quotas.alloys.iter_mut().for_each(|quota| quota.ordered = 0);
            incumbent.tighten_gain_bound(construction::relax_and_round(&unordered, &mut work.share(0.2)).0.upper_bound);
        }
        Verdict::Finished
    }

    fn find_any_ingot(&mut self, instance: &Instance, incumbent: &mut Incumbent, work: &mut Work) -> Verdict {
        if incumbent.best.is_empty() {
            match probing::any_ingot(instance, &self.formulation, work) {
                Existence::Undecided => return Verdict::Failed,
                Existence::Disproved => {
                    incumbent.no_ingot = true;
                    incumbent.tighten_bound(0.0);
                }
                Existence::Found(plan) => _ = incumbent.accept(self.formulation.fitting(&plan)),
            }
        }
        self.is_decided = true;
        Verdict::Finished
    }
}
