//! The steps that raise the plan toward its ceiling and lower the ceiling toward the plan.

use super::{
    columns::{
        cover::{self, Floor},
        dive,
    },
    guide::Guide,
    part::{Blend, Part},
    proof::{self, Appraisal, Existence},
    relaxation::{Relaxation, branching::Branching},
    repair::{grow::Mixes, polish},
    schedule::{Schedule, Verdict},
    setting::Setting,
    standing::Standing,
    start::REPAIR_SIZE,
    tune,
    work::Work,
};
use crate::solve::Instance;

/// With more pigs than this to an ingot, blends are too many for columns to be of use.
pub const MOST_PIECES_FOR_COLUMNS: usize = 10;
const MOST_PIGS_TO_APPRAISE: usize = 400;
const MOST_PIGS_TO_BRANCH: usize = 20_000;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Step {
    Grow,
    Polish,
    /// Plans about so many pigs again, by columns.
    Replan(usize),
    Rebuild,
    BranchOnCounts,
    Appraise,
    FindAnyIngot,
}

pub struct Improver {
    pub guide: Guide,
    schedule: Schedule<Step>,
    /// The whole stock, where it is small enough to keep laid out.
    pub whole: Option<Part>,
    mixes: Option<Mixes>,
    branching: Option<(Relaxation, Branching)>,
    pub appraisal: Appraisal,
    /// Whether any ingot exists is known.
    is_decided: bool,
}

/// The ticks for a step that starts afresh each time, and so needs ever longer turns.
pub fn growing(first: u64, turns: u32) -> u64 {
    first * (1 << turns.min(10)).min(16 * (u64::from(turns) + 1))
}

impl Improver {
    pub fn new(setting: &Setting, guide: Guide, work: &mut Work) -> Self {
        let (count, pieces) = (setting.pigs.len(), setting.pieces());
        let whole = (count <= MOST_PIGS_TO_BRANCH.min(setting.largest_part())).then(|| setting.whole(work));
        let pigs_gain = setting.pigs.iter().any(|pig| setting.objective.per_pig[pig.get()] != 0.0);
        let suits_columns = pieces <= MOST_PIECES_FOR_COLUMNS;
        let share = |applies: bool, share: f64| if applies { share } else { 0.0 };
        let replan =
            |size: usize, own: f64| (Step::Replan(size), share(suits_columns && size < 2 * count.max(21), own));
        let mut schedule = Schedule::new([
            (Step::Grow, tune!("S_GROW", 1.0)),
            (Step::Polish, share(pigs_gain, tune!("S_POLISH", 2.0))),
            (Step::Rebuild, share(suits_columns && count > 150, tune!("S_REB", 0.5))),
            replan(40, tune!("S_40", 0.3)),
            replan(80, tune!("S_80", 1.0)),
            replan(160, tune!("S_160", 1.0)),
            replan(240, tune!("S_320", 0.0)),
            (Step::BranchOnCounts, share(whole.is_some(), tune!("S_BRANCH", 0.3))),
            (
                Step::Appraise,
                share(count <= if suits_columns { MOST_PIGS_TO_APPRAISE } else { 40 }, tune!("S_APP", 0.6)),
            ),
            (Step::FindAnyIngot, 1.0),
        ]);
        schedule.delay(Step::Replan(160), 100_000_000);
        schedule.delay(Step::Rebuild, 400_000 * count.min(REPAIR_SIZE));
        schedule.delay(Step::Appraise, 1000 * count.min(MOST_PIGS_TO_APPRAISE).pow(2));
        Self {
            guide,
            schedule,
            whole,
            mixes: None,
            branching: None,
            appraisal: Appraisal::default(),
            is_decided: false,
        }
    }

    pub fn is_done(&self, setting: &Setting, standing: &Standing) -> bool {
        standing.no_ingot || (standing.is_closed(setting) && (self.is_decided || !standing.best.is_empty()))
    }

    pub fn advance(&mut self, instance: &Instance, setting: &Setting, standing: &mut Standing, work: &mut Work) {
        let (Some((step, turns)), before) = (self.schedule.next(), work.ticks()) else { return };
        let t0 = super::cpu();
        let verdict = match step {
            Step::FindAnyIngot => {
                self.find_any_ingot(instance, setting, standing, &mut work.within(growing(2_000_000, turns)))
            }
            _ if standing.is_closed(setting) => Verdict::Finished,
            Step::Grow => self.grow(instance, setting, standing, turns, work),
            Step::Polish => self.replace(instance, setting, standing, REPAIR_SIZE, work, &|part, blends, work| {
                let ticks = (40_000 * part.len() as u64).min(growing(1_000_000, turns));
                Some(polish::polish(part, blends, &part.objective.per_alloy, &mut work.within(ticks)))
            }),
            Step::Replan(size) => self.replace(instance, setting, standing, size, work, &replan),
            Step::Rebuild => self.replace(
                instance,
                setting,
                standing,
                tune!("RSIZE", 1500.0) as usize,
                work,
                &|part, blends, work| dive::rebuild(self.guide.market(part), blends, work),
            ),
            Step::BranchOnCounts => self.branch_on_counts(setting, standing, work),
            Step::Appraise => self.appraise(instance, setting, standing, turns, work),
        };
        if std::env::var("V").is_ok() {
            let finding = standing.finding(instance, setting);
            eprintln!(
                "{:6} {step:?} {verdict:?} {:.1}M {:.1}ms -> {:.4} / {:.4} {:?}",
                work.ticks() / 1000000,
                (work.ticks() - before) as f64 / 1e6,
                super::cpu() - t0,
                standing.working.iter().map(|i| setting.objective.gain(i)).sum::<f64>() * setting.objective.unit,
                finding.bound.unwrap(),
                setting.mix(&standing.working)
            );
        }
        self.schedule.record(step, work.ticks() - before, verdict);
    }

    /// Cuts out a part of about this size, and puts in its place the plan that `method` makes for it.
    fn replace(
        &self,
        instance: &Instance,
        setting: &Setting,
        standing: &mut Standing,
        size: usize,
        work: &mut Work,
        method: Method,
    ) -> Verdict {
        let mut split = self.guide.split(setting, standing.working.clone(), size, work);
        let part = setting.part(split.pigs, setting.quotas.after(&setting.mix(&split.kept)), work);
        let Some(blends) = method(&part, &part.blends(&split.freed), work) else { return Verdict::Failed };
        split.kept.extend(part.ingots(&blends));
        work.spend(30 * setting.pigs.len());
        Verdict::paid_if(standing.work_on(instance, setting, split.kept))
    }

    fn grow(
        &mut self,
        instance: &Instance,
        setting: &Setting,
        standing: &mut Standing,
        turns: u32,
        work: &mut Work,
    ) -> Verdict {
        let Some(whole) = self.whole.as_ref().filter(|whole| whole.len() <= REPAIR_SIZE) else {
            return self.replace(instance, setting, standing, REPAIR_SIZE, work, &|part, blends, work| {
                let mut mixes = Mixes::new(part, &mut work.within(100_000_000));
                Some(mixes.grow(part, blends, &mut work.within(tune!("GROWT", 6e7) as u64)).0)
            });
        };
        let mixes = self.mixes.get_or_insert_with(|| Mixes::new(whole, &mut work.share(0.1)));
        let ticks = growing(1_000_000 + 20_000 * whole.len() as u64, turns).min(400_000_000);
        let (blends, has_aims) = mixes.grow(whole, &whole.blends(&standing.working), &mut work.within(ticks));
        // With nothing to aim at, it should not soon be asked again.
        work.spend(if has_aims { 0 } else { 100_000 });
        Verdict::paid_if(standing.work_on(instance, setting, whole.ingots(&blends)))
    }

    fn branch_on_counts(&mut self, setting: &Setting, standing: &mut Standing, work: &mut Work) -> Verdict {
        let Some(whole) = &self.whole else { return Verdict::Finished };
        let (relaxation, branching) =
            self.branching.get_or_insert_with(|| (Relaxation::new(whole, work), Branching::new(whole)));
        if !branching.step(whole, relaxation, &mut work.share(0.1)) {
            return Verdict::Finished;
        }
        Verdict::paid_if(standing.lower_ceiling(setting, branching.ceiling()))
    }

    fn appraise(
        &mut self,
        instance: &Instance,
        setting: &Setting,
        standing: &mut Standing,
        turns: u32,
        work: &mut Work,
    ) -> Verdict {
        let Some(whole) = &self.whole else { return Verdict::Finished };
        let work = &mut work.within(growing(1_000_000 + 1000 * (whole.len() * whole.len()) as u64, turns));
        if !self.appraisal.is_settled() {
            let ceiling = self.appraisal.advance(whole, &whole.blends(&standing.working), work);
            return Verdict::paid_if(standing.lower_ceiling(setting, ceiling));
        }
        if whole.len() > cover::MOST_PIGS {
            return Verdict::Finished;
        }
        let is_exact = setting.objective.is_exact();
        let rise = setting.objective.least_rise() * if is_exact { 1.0 } else { 0.9 };
        let (found, is_complete) =
            self.appraisal.search(whole, Floor { earned: standing.earned(setting) + rise, ties: None }, work);
        let paid = found.is_some_and(|blends| standing.work_on(instance, setting, whole.ingots(&blends)));
        if is_complete {
            // Where gains come in whole steps, nothing lies between this plan and the floor.
            let above = if is_exact { rise / 2.0 } else { rise * 1.05 };
            standing.lower_ceiling(setting, standing.earned(setting) + above);
        }
        Verdict::paid_if(paid)
    }

    fn find_any_ingot(
        &mut self,
        instance: &Instance,
        setting: &Setting,
        standing: &mut Standing,
        work: &mut Work,
    ) -> Verdict {
        if standing.best.is_empty() {
            match proof::any_ingot(instance, setting, work) {
                Existence::Undecided => return Verdict::Failed,
                Existence::Disproved => {
                    standing.no_ingot = true;
                    standing.lower_ceiling(setting, 0.0);
                }
                Existence::Found(ingot) => {
                    let plan = vec![ingot];
                    if setting.quotas.allow(&setting.mix(&plan)) {
                        standing.work_on(instance, setting, plan);
                    }
                }
            }
        }
        self.is_decided = true;
        Verdict::Finished
    }
}

pub type Method<'a> = &'a dyn Fn(&Part, &[Blend], &mut Work) -> Option<Vec<Blend>>;

pub fn replan(part: &Part, blends: &[Blend], work: &mut Work) -> Option<Vec<Blend>> {
    let size = part.len() as u64;
    dive::replan(
        part,
        blends,
        &mut work
            .within(3_000_000 + size * size * (tune!("DIVE2", 3000.0) as u64 + tune!("DIVE3", 20.0) as u64 * size)),
    )
}
