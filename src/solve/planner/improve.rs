//! The steps that raise the plan toward its ceiling and lower the ceiling toward the plan.

use std::rc::Rc;

use super::{
    columns::{
        appraisal::Appraisal,
        branching::BlendBranching,
        cover::{self, Floor},
        dive,
    },
    focus,
    guide::Guide,
    part::{Blend, Part},
    proof::{self, Existence, Misfits},
    relaxation::{Relaxation, branching::Branching},
    repair::{fill, grow::Grower, polish},
    schedule::{Schedule, Verdict, growing},
    setting::Setting,
    standing::Standing,
    start::{self, REPAIR_SIZE},
    work::Work,
};
use crate::{model::Ingot, solve::Instance};

const MOST_PIGS_TO_APPRAISE: usize = 400;
const MOST_PIGS_TO_BRANCH: usize = 20_000;
const MOST_FAILED_DEALS: u32 = 5;

#[derive(Clone, Copy, PartialEq)]
enum Step {
    Redeal,
    Grow,
    Fill,
    Polish,
    /// Plans about so many pigs again, by columns.
    Replan(usize),
    Rebuild,
    BranchOnCounts,
    Appraise,
    BranchOnBlends,
    RuleOutMisfits,
    BoundWithoutOrders,
    FindAnyIngot,
}

/// Makes a plan for a part, given the one that it has.
pub type Method<'a> = &'a dyn Fn(&Part, &[Blend], &mut Work) -> Vec<Blend>;

pub struct Improver {
    setting: Rc<Setting>,
    pub guide: Guide,
    schedule: Schedule<Step>,
    /// The whole stock, where it is small enough to keep laid out.
    pub whole: Option<Part>,
    grower: Option<Grower>,
    branching: Option<(Relaxation, Branching)>,
    pub appraisal: Appraisal,
    blend_branching: Option<BlendBranching>,
    misfits: Misfits,
    /// In a row.
    failed_deals: u32,
    /// Whether any ingot exists is known.
    is_decided: bool,
}

/// The steps that suit this stock, each with its usual share of the work.
fn schedule(setting: &Setting, has_whole: bool) -> Schedule<Step> {
    let (count, suits_columns) = (setting.pigs.len(), setting.suits_columns());
    let pigs_gain = setting.pigs.iter().any(|pig| setting.objective.per_pig[pig.get()] != 0.0);
    let (maximises, has_mixes) = (setting.objective.unit > 0.0, setting.open_sheets().count() > 1);
    let most_to_appraise = match setting.open_sheets().map(|sheet| sheet.bedsheet.most_pigs).max() {
        Some(..=3) => 2 * MOST_PIGS_TO_APPRAISE,
        _ if suits_columns => MOST_PIGS_TO_APPRAISE,
        _ => 40,
    };
    let mut schedule = Schedule::new(&[
        (Step::Redeal, 8.0, focus::narrows(setting)),
        (Step::Grow, 1.0, true),
        (Step::Fill, 0.2, true),
        (Step::Polish, 2.0, pigs_gain),
        (Step::Replan(40), 0.2, suits_columns),
        (Step::Replan(80), 0.7, suits_columns && count > 40),
        (Step::Replan(160), 1.5, suits_columns && count > 80),
        (Step::Rebuild, 1.5, suits_columns && count > 160),
        (Step::BranchOnCounts, if setting.quotas.total < 100 { 0.3 } else { 0.1 }, has_whole && setting.can_relax()),
        (Step::Appraise, 0.6, count <= most_to_appraise),
        (Step::BranchOnBlends, 1.5, count <= most_to_appraise && has_mixes && setting.objective.is_exact()),
        (Step::RuleOutMisfits, 0.5, suits_columns && maximises && count <= setting.largest_part()),
        (Step::BoundWithoutOrders, 1.0, maximises && setting.quotas.ordered() > 0),
        (Step::FindAnyIngot, 1.0, true),
    ]);
    schedule.delay(Step::Replan(160), 100_000_000);
    schedule.delay(Step::Rebuild, 400_000 * count.min(REPAIR_SIZE));
    schedule.delay(Step::Appraise, 1000 * count.min(most_to_appraise).pow(2));
    schedule
}

impl Improver {
    pub fn new(setting: &Rc<Setting>, guide: Guide, work: &mut Work) -> Self {
        let has_whole = setting.pigs.len() <= MOST_PIGS_TO_BRANCH.min(setting.largest_part());
        Self {
            setting: setting.clone(),
            guide,
            schedule: schedule(setting, has_whole),
            whole: has_whole.then(|| setting.whole(work)),
            grower: None,
            branching: None,
            appraisal: Appraisal::default(),
            blend_branching: None,
            misfits: Misfits::default(),
            failed_deals: 0,
            is_decided: false,
        }
    }

    pub fn is_done(&self, standing: &Standing) -> bool {
        standing.no_ingot || (standing.is_closed() && (self.is_decided || !standing.best.is_empty()))
    }

    pub fn advance(&mut self, instance: &Instance, standing: &mut Standing, work: &mut Work) {
        let (Some((step, turns)), before) = (self.schedule.next(), work.ticks()) else { return };
        let for_repair = |part: &Part| growing(1_000_000 + 10_000 * part.len(), turns + 1).min(80_000_000);
        let verdict = match step {
            Step::FindAnyIngot => self.find_any_ingot(instance, standing, &mut work.within(growing(2_000_000, turns))),
            _ if standing.is_closed() => Verdict::Finished,
            Step::Redeal => self.redeal(standing, work),
            Step::Grow => self.grow(standing, turns, work),
            Step::Fill => self.replace(standing, REPAIR_SIZE, work, &|part, blends, work| {
                fill::fill(part, blends, &mut work.within(for_repair(part)))
            }),
            Step::Polish => self.replace(standing, REPAIR_SIZE, work, &|part, blends, work| {
                polish::polish(part, blends, &part.objective.per_alloy, &mut work.within(for_repair(part)))
            }),
            Step::Replan(size) => self.replace(standing, size, work, &dive::replan),
            Step::Rebuild => self.rebuild(standing, work),
            Step::BranchOnCounts => self.branch_on_counts(standing, work),
            Step::Appraise => self.appraise(standing, turns, work),
            Step::BranchOnBlends => self.branch_on_blends(standing, work),
            Step::RuleOutMisfits => self.rule_out_misfits(standing, turns, work),
            Step::BoundWithoutOrders => self.bound_without_orders(standing, work),
        };
        self.schedule.record(step, work.ticks() - before, verdict);
    }

    /// Cuts out a part of about this size, and puts in its place the plan that `method` makes for it, unless that is
    /// worse.
    fn replace(&self, standing: &mut Standing, size: usize, work: &mut Work, method: Method) -> Verdict {
        Verdict::paid_if(standing.work_on(self.with_part(standing.working.clone(), size, work, method)))
    }

    fn with_part(&self, plan: Vec<Ingot>, size: usize, work: &mut Work, method: Method) -> Vec<Ingot> {
        let setting = &*self.setting;
        let open = if setting.can_relax() {
            setting.quotas.clone()
        } else {
            focus::choose(setting, &setting.mix(&plan), true, work)
        };
        let split = self.guide.split(setting, plan, &open, size, work);
        let quotas = open.after(&setting.mix(&split.kept));
        split.replan(setting, quotas, method, work)
    }

    fn redeal(&mut self, standing: &mut Standing, work: &mut Work) -> Verdict {
        let mut plan = standing.working.clone();
        plan.extend(start::redeal(&self.setting, &self.setting.mix(&plan), self.guide.idle(&plan), work));
        self.failed_deals = if standing.work_on(plan) { 0 } else { self.failed_deals + 1 };
        if self.failed_deals > MOST_FAILED_DEALS { Verdict::Finished } else { Verdict::paid_if(self.failed_deals == 0) }
    }

    /// A rebuilt plan has its waste in a few ingots, which are planned again before it is judged.
    fn rebuild(&mut self, standing: &mut Standing, work: &mut Work) -> Verdict {
        let mut plan = match self.whole.as_ref().filter(|whole| whole.len() <= REPAIR_SIZE) {
            Some(whole) => {
                let (blends, prices) = dive::rebuild(self.guide.market(whole), &whole.blends(&standing.working), work);
                self.guide.learn(whole, &prices);
                whole.ingots(&blends)
            }
            None => self.with_part(standing.working.clone(), REPAIR_SIZE, work, &|part, blends, work| {
                dive::rebuild(self.guide.market(part), blends, work).0
            }),
        };
        let work = &mut work.within(400_000 * self.setting.pigs.len().min(REPAIR_SIZE) as u64);
        while work.goes_on() {
            plan = self.with_part(plan, 160, work, &dive::replan);
        }
        Verdict::paid_if(standing.work_on(plan))
    }

    /// On a stock small enough to grow whole, what is learned of its mixes is kept from turn to turn.
    fn grow(&mut self, standing: &mut Standing, turns: u32, work: &mut Work) -> Verdict {
        let Some(whole) = self.whole.as_ref().filter(|whole| whole.len() <= REPAIR_SIZE && self.setting.can_relax())
        else {
            return self.replace(standing, REPAIR_SIZE, work, &|part, blends, work| {
                Grower::new(part, &mut work.within(100_000_000)).grow(part, blends, &mut work.within(60_000_000))
            });
        };
        let grower = self.grower.get_or_insert_with(|| Grower::new(whole, &mut work.share(0.1)));
        let ticks = growing(1_000_000 + 20_000 * whole.len(), turns).min(400_000_000);
        let blends = grower.grow(whole, &whole.blends(&standing.working), &mut work.within(ticks));
        Verdict::paid_if(standing.work_on(whole.ingots(&blends)))
    }

    fn branch_on_counts(&mut self, standing: &mut Standing, work: &mut Work) -> Verdict {
        let Some(whole) = &self.whole else { return Verdict::Finished };
        let start = || (Relaxation::new(whole, work), Branching::new(whole));
        let (relaxation, branching) = self.branching.get_or_insert_with(start);
        if !branching.step(whole, relaxation, &mut work.share(0.1)) {
            return Verdict::Finished;
        }
        Verdict::paid_if(standing.lower_ceiling(branching.ceiling()))
    }

    fn appraise(&mut self, standing: &mut Standing, turns: u32, work: &mut Work) -> Verdict {
        let Some(whole) = &self.whole else { return Verdict::Finished };
        let work = &mut work.within(Appraisal::ticks(whole, turns));
        if !self.appraisal.is_settled() {
            let ceiling = self.appraisal.advance(whole, &whole.blends(&standing.working), work);
            return Verdict::paid_if(standing.lower_ceiling(ceiling));
        }
        if whole.len() > cover::MOST_PIGS {
            return Verdict::Finished;
        }
        // Where gains come in whole steps, nothing lies between a plan and the floor. Elsewhere the floor is all that
        // is proved.
        let (rise, is_exact) = (whole.objective.least_rise(), whole.objective.is_exact());
        let floor = Floor { earned: standing.earned() + if is_exact { rise } else { 0.9 * rise }, ties: None };
        let (found, is_complete) = self.appraisal.search(whole, floor, work);
        let paid = found.as_ref().is_some_and(|blends| standing.work_on(whole.ingots(blends)));
        if is_complete && (is_exact || found.is_none()) {
            standing.lower_ceiling(standing.earned() + if is_exact { rise / 2.0 } else { 0.95 * rise });
        }
        Verdict::paid_if(paid)
    }

    fn branch_on_blends(&mut self, standing: &mut Standing, work: &mut Work) -> Verdict {
        let Some(whole) = &mut self.whole else { return Verdict::Finished };
        if !self.appraisal.is_settled() {
            return Verdict::Failed;
        }
        let branching = self.blend_branching.get_or_insert_with(|| BlendBranching::new(whole, &self.appraisal));
        let rise = whole.objective.least_rise();
        let found = branching.step(whole, standing.earned() + rise, work);
        let paid = found.is_some_and(|blends| standing.work_on(whole.ingots(&blends)));
        let lowered = standing.lower_ceiling(branching.ceiling().max(standing.earned() + rise / 2.0));
        Verdict::paid_if(paid || lowered)
    }

    fn rule_out_misfits(&mut self, standing: &mut Standing, turns: u32, work: &mut Work) -> Verdict {
        let (idle, mut paid) = (self.guide.idle(&standing.working), false);
        if self.misfits.examine(&self.setting, &idle, 1_000_000 << turns.min(10), &mut work.within(200_000_000)) {
            let rest = self.misfits.without_them(&self.setting);
            standing.most_pigs = rest.pigs.len();
            paid = standing.lower_ceiling(rest.plain_ceiling(rest.quotas.bonus));
            if !standing.is_closed() {
                paid |= standing.lower_ceiling(start::deal(&rest, &mut work.share(0.1)).0.ceiling);
            }
        }
        let is_finished = idle.iter().all(|&pig| self.misfits.has_decided(pig)) || (turns >= 5 && !paid);
        if is_finished { Verdict::Finished } else { Verdict::paid_if(paid) }
    }

    /// While an order is short, the bonus blurs the ceiling, so the gain needs a bound of its own.
    fn bound_without_orders(&self, standing: &mut Standing, work: &mut Work) -> Verdict {
        if !standing.fills_orders() {
            let mut unordered = Setting::clone(&self.setting);
            unordered.quotas.alloys.iter_mut().for_each(|quota| quota.ordered = 0);
            standing.lower_most_gain(start::deal(&unordered, &mut work.share(0.2)).0.ceiling);
        }
        Verdict::Finished
    }

    fn find_any_ingot(&mut self, instance: &Instance, standing: &mut Standing, work: &mut Work) -> Verdict {
        if standing.best.is_empty() {
            match proof::any_ingot(instance, &self.setting, work) {
                Existence::Undecided => return Verdict::Failed,
                Existence::Disproved => {
                    standing.no_ingot = true;
                    standing.lower_ceiling(0.0);
                }
                Existence::Found(plan) => _ = standing.work_on(self.setting.fitting(&plan)),
            }
        }
        self.is_decided = true;
        Verdict::Finished
    }
}
