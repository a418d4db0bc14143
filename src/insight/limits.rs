//! The limits that hold a plan back, and what easing one would gain.

use serde::{Deserialize, Serialize};

use super::{Gain, Study, StudyError, study::changed_problem};
use crate::{
    io::report::{Scale, limit_text, places_for, window_width},
    model::{Alloy, AlloyIndex, Decimal, LimitRef, PigIndex, Problem, Side},
    order::Order,
    solve::{Instance, Meter, Outcome, planner::limit_prices},
    workbench::typed_figure,
};

const LIMITS_TRIED: usize = 6;
/// How far a limit is eased, as a share of its window.
const STEP: f64 = 0.1;

/// One limit of one alloy, moved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Change {
    pub alloy: AlloyIndex,
    pub limit: LimitRef,
    /// In the model's units.
    pub figure: Decimal,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct WhatIf {
    pub change: Change,
    pub gain: Gain,
}

impl WhatIf {
    pub fn describe(&self, problem: &Problem) -> String {
        let proof = if self.gain.proved { " No plan can match that without the change." } else { "" };
        format!("{}. The result: {}.{proof}", self.change.describe(problem), self.gain.describe(problem))
    }

    /// What a ranked list of eased limits comes to.
    pub fn summary(ranked: &[Self], problem: &Problem) -> String {
        match ranked.first().filter(|first| first.gain.is_gain()) {
            Some(Self { change, .. }) => {
                let (limit, alloy) = (limit_text(problem, change.alloy, change.limit), problem.alloy(change.alloy));
                format!("Of the limits tried, {limit} of alloy {} costs most.", alloy.name)
            }
            None => "Easing any one of the likeliest limits by a tenth of its window gained nothing.".to_owned(),
        }
    }
}

impl Change {
    /// From a figure in the limit's own unit.
    pub fn typed(problem: &Problem, alloy: AlloyIndex, limit: LimitRef, text: &str) -> Result<Self, StudyError> {
        let scale = Scale::limit(problem.inventory(), problem.alloy(alloy), limit);
        let bare = text.trim().trim_end_matches(scale.symbol).trim_end();
        let figure = typed_figure(bare, Some(scale.factor)).map_err(|fault| StudyError::Change(fault.to_string()))?;
        let figure = figure.ok_or_else(|| StudyError::Change("the new limit needs a figure".to_owned()))?;
        let change = Self { alloy, limit, figure };
        change.apply(problem).map(|_| change)
    }

    /// A tenth of the window wider, as a round figure; for a count of pigs, one more or fewer.
    pub fn easing(problem: &Problem, alloy: AlloyIndex, limit: LimitRef) -> Option<Self> {
        let own = problem.alloy(alloy);
        let (scale, figure) = (Scale::limit(problem.inventory(), own, limit), own.figure(limit)?);
        let step = if let LimitRef::Pigs(_) = limit { 1.0 } else { scale.number(STEP * room(own, limit)) };
        let step = Decimal::rounded(step, places_for(step, 1)).ok()?.times(scale.factor).ok()?;
        let eased = figure.plus(if limit.side() == Side::Min { -step } else { step }).ok()?;
        (eased != figure && eased.is_positive()).then_some(Self { alloy, limit, figure: eased })
    }

    /// The new figure, in the limit's own unit.
    pub fn figure_text(&self, problem: &Problem) -> String {
        Scale::limit(problem.inventory(), problem.alloy(self.alloy), self.limit).exact(self.figure).to_string()
    }

    /// `A356: Fe max 0.2 % to 0.22 %`.
    pub fn describe(&self, problem: &Problem) -> String {
        let alloy = problem.alloy(self.alloy);
        let to = Scale::limit(problem.inventory(), alloy, self.limit).label(&self.figure_text(problem));
        format!("{}: {} to {to}", alloy.name, limit_text(problem, self.alloy, self.limit))
    }

    fn apply(&self, problem: &Problem) -> Result<Problem, StudyError> {
        let mut alloys = problem.alloys().to_vec();
        let alloy = &mut alloys[self.alloy.get()];
        let whole = || {
            let count = self.figure.to_string().parse();
            count.map(Some).map_err(|_| StudyError::Change("a number of pigs must be a whole number".to_owned()))
        };
        match self.limit {
            LimitRef::Weight(Side::Min) => alloy.weight_min = self.figure,
            LimitRef::Weight(Side::Max) => alloy.weight_max = self.figure,
            LimitRef::Pigs(Side::Min) => alloy.pigs_min = whole()?,
            LimitRef::Pigs(Side::Max) => alloy.pigs_max = whole()?,
            LimitRef::Share(place, Side::Min) => alloy.limits[place].min = Some(self.figure),
            LimitRef::Share(place, Side::Max) => alloy.limits[place].max = Some(self.figure),
        }
        changed_problem(problem.inventory().clone(), alloys)
    }
}

/// The width of a limit's window, or the limit itself where the window has none.
fn room(alloy: &Alloy, limit: LimitRef) -> f64 {
    let ends = Side::BOTH.map(|side| alloy.figure(limit.on_side(side)).map(Decimal::to_f64));
    let width = window_width(ends);
    if width > 0.0 { width } else { ends[0].unwrap_or(0.0) * STEP }
}

impl Study<'_> {
    /// Plans with and without one change. The real alloy is not touched.
    pub fn what_if(&self, change: Change) -> Result<WhatIf, StudyError> {
        let changed = change.apply(self.problem)?;
        let mut baseline = self.baseline(0.45)?;
        let after = self.try_out(&changed, &mut baseline, 0.45)?;
        Ok(WhatIf { change, gain: Gain::new(self.problem, &baseline, &after) })
    }

    /// Eases the likeliest limits a little, one at a time, and plans again. The greatest gain comes first. The
    /// listener hears after each.
    pub fn costly_limits(&self, listener: &mut dyn FnMut(&[WhatIf])) -> Result<Vec<WhatIf>, StudyError> {
        let mut baseline = self.baseline(0.25)?;
        let (mut tried, mut ranked) = (Vec::new(), Vec::new());
        for change in self.suspects(&baseline)?.into_iter().take(LIMITS_TRIED) {
            tried
                .push((change, self.try_out(&change.apply(self.problem)?, &mut baseline, 0.65 / LIMITS_TRIED as f64)?));
            // Easing a limit loses no plan, so the baseline stands in for a result that it has overtaken.
            let what_if = |(change, after): &(Change, Outcome)| {
                let after = if baseline.score.beats(&after.score, after.goal) { &baseline } else { after };
                WhatIf { change: *change, gain: Gain::new(self.problem, &baseline, after) }
            };
            ranked = tried.iter().map(what_if).collect();
            ranked.order_by(|a, b| b.gain.size().partial_cmp(&a.gain.size()).unwrap_or(std::cmp::Ordering::Equal));
            listener(&ranked);
        }
        Ok(ranked)
    }

    /// The limits that the relaxation prices, dearest first; then those that the idle pigs break by most.
    fn suspects(&self, baseline: &Outcome) -> Result<Vec<Change>, StudyError> {
        let instance = Instance::new(self.problem, self.request)?;
        let prices = limit_prices(&instance, &mut Meter::new(self.budget(0.05), self.clock));
        let mut blamed = baseline.plan.idle(self.problem.inventory().pigs.len());
        if blamed.is_empty() {
            blamed = baseline.plan.pigs().collect();
        }
        let mut suspects = Vec::new();
        for (sheet, row) in instance.sheets.iter().flat_map(|sheet| sheet.rows.iter().map(move |row| (sheet, row))) {
            let Some(change) = Change::easing(self.problem, sheet.alloy, row.limit) else { continue };
            if instance.orders[sheet.alloy.get()].max == 0 {
                continue;
            }
            let alloy = self.problem.alloy(sheet.alloy);
            let step = (change.figure.to_f64() - alloy.figure(row.limit).unwrap_or_default().to_f64()).abs();
            let is_share = matches!(row.limit, LimitRef::Share(..));
            let ingots = f64::from(baseline.plan.count(sheet.alloy).max(1));
            let eased_by = step * ingots * if is_share { alloy.weight_max.to_f64() } else { 1.0 };
            let price = prices.iter().find(|(alloy, limit, _)| (*alloy, *limit) == (sheet.alloy, row.limit));
            // How many of the pigs the step would bring inside the limit, counting one that it brings nearer in part.
            let helped = |&pig: &PigIndex| {
                let (miss, help) = (-sheet.entry(row, pig), step * instance.figures.weights[pig.get()]);
                if miss > 0.0 { (help / miss).min(1.0) } else { 0.0 }
            };
            let helped = if is_share { blamed.iter().map(helped).sum() } else { STEP * blamed.len() as f64 };
            suspects.push((price.map_or(0.0, |(_, _, price)| price.abs() * eased_by), helped * ingots.sqrt(), change));
        }
        suspects.order_by(|a, b| b.0.total_cmp(&a.0).then(b.1.total_cmp(&a.1)));
        Ok(suspects.into_iter().map(|(_, _, change)| change).collect())
    }
}
