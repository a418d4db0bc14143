//! What past melts say of a furnace: their first samples against their computed chemistry.

mod robust;

use std::sync::Arc;

use self::robust::{deviation, is_biased, median};
use super::{Analysis, EditError, Makeup, Melt, Workbench};
use crate::{
    model::{Allowance, Alloy, AlloyIndex, Decimal, Limit, MaterialIndex, Materials, Reading, ShareUnit},
    report::places_for,
};

/// The fewest with which the median stays put when two samples are odd.
pub const FEWEST_MELTS: usize = 5;
/// A furnace drifts, so only so many of the latest melts count.
const MOST_MELTS: usize = 100;
/// A margin of two standard deviations keeps about 39 in 40 melts that sit on it inside the limit.
const DEVIATIONS_IN_MARGIN: f64 = 2.0;
/// The scatter of a few melts is not known more closely than this share of itself.
const LEAST_CHANGE_OF_MARGIN: f64 = 0.25;
/// A bias under this share of the limit's span changes no plan that matters.
const LEAST_BIAS: f64 = 0.005;
/// A recovery or a pickup that leaves less than this share of the other's scatter is taken as the true cause.
const CLEARLY_BETTER: f64 = 0.6;

/// One constituent of one alloy.
#[derive(Clone, Debug, PartialEq)]
pub struct Lesson {
    pub constituent: String,
    pub unit: Option<ShareUnit>,
    /// For each melt, the share that today's recoveries and pickup give, and the share that was measured.
    pub points: Vec<[f64; 2]>,
    pub suggestions: Vec<Suggestion>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Suggestion {
    pub alloy: AlloyIndex,
    pub constituent: String,
    pub unit: Option<ShareUnit>,
    pub parameter: Parameter,
    pub figure: Decimal,
    pub current: Decimal,
    /// How many melts it rests on.
    pub melts: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parameter {
    /// The alloy's, or that of a material which has one of its own.
    Recovery(Option<MaterialIndex>),
    Pickup,
    Margin,
}

/// One melt, computed under today's settings.
struct Observation {
    measured: f64,
    computed: f64,
    /// What each parameter multiplies in the computed share.
    slopes: Vec<(Parameter, f64)>,
}

/// A change to one parameter, and what it leaves unexplained.
struct Fit {
    parameter: Parameter,
    change: f64,
    melts: usize,
    scatter: f64,
}

impl Workbench {
    /// One for each constituent that the alloy limits and that a melt of it has measured.
    pub fn lessons(&self, index: AlloyIndex) -> Vec<Lesson> {
        let Some(alloy) = self.alloys().get(index.get()) else { return Vec::new() };
        let melts = self.history().iter().rev().filter(|melt| melt.alloy == alloy.name && melt.can_teach());
        let melts: Vec<&Arc<Melt>> = melts.take(MOST_MELTS).collect();
        let lesson = |limit: &Limit| {
            let study =
                Study { index, alloy, materials: self.materials(), limit, name: limit.quantity.as_constituent()? };
            let observations: Vec<Observation> = melts.iter().filter_map(|melt| study.observe(melt)).collect();
            (!observations.is_empty()).then(|| Lesson {
                constituent: study.name.to_owned(),
                unit: limit.unit,
                points: observations.iter().map(|seen| [seen.computed, seen.measured]).collect(),
                suggestions: study.suggestions(&observations),
            })
        };
        alloy.limits.iter().filter_map(lesson).collect()
    }

    pub(super) fn accept(&mut self, suggestion: &Suggestion) -> Result<(), EditError> {
        let Suggestion { alloy, constituent, unit, parameter, figure, .. } = suggestion;
        if let Parameter::Recovery(Some(material)) = parameter {
            let mut materials = Materials::clone(self.materials());
            let column = materials.column(constituent).ok_or(EditError::Gone)?;
            materials.list.get_mut(material.get()).ok_or(EditError::Gone)?.recoveries[column] = Some(*figure);
            self.replace_materials(Arc::new(materials));
            return self.sound_problem().map(drop);
        }
        let mut alloys = self.alloys().to_vec();
        let alloy = alloys.get_mut(alloy.get()).ok_or(EditError::Gone)?;
        let blank = || Allowance { constituent: constituent.clone(), unit: *unit, ..Allowance::default() };
        let mut allowance = alloy.allowance(constituent).cloned().unwrap_or_else(blank);
        *match parameter {
            Parameter::Recovery(_) => &mut allowance.recovery,
            Parameter::Pickup => &mut allowance.pickup,
            Parameter::Margin => &mut allowance.margin,
        } = Some(*figure);
        match alloy.allowances.iter_mut().find(|set| set.constituent == allowance.constituent) {
            Some(set) => *set = allowance,
            None => alloy.allowances.push(allowance),
        }
        self.replace_alloys(alloys);
        self.sound_problem().map(drop)
    }
}

impl Melt {
    /// It has both a computed charge and a sample of it.
    pub fn can_teach(&self) -> bool {
        !self.makeup.is_empty() && !self.first_sample().is_empty()
    }
}

struct Study<'a> {
    index: AlloyIndex,
    alloy: &'a Alloy,
    materials: &'a Materials,
    limit: &'a Limit,
    name: &'a str,
}

impl Study<'_> {
    fn current(&self, parameter: Parameter) -> Decimal {
        let allowance = self.alloy.allowance(self.name).cloned().unwrap_or_default();
        match parameter {
            Parameter::Recovery(material) => (material.and_then(|material| self.recovery_of(material)))
                .or(allowance.recovery)
                .unwrap_or(Decimal::HUNDRED),
            Parameter::Pickup => allowance.pickup.unwrap_or_default(),
            Parameter::Margin => allowance.margin.unwrap_or_default(),
        }
    }

    fn recovery_of(&self, material: MaterialIndex) -> Option<Decimal> {
        self.materials.material(material).recoveries[self.materials.column(self.name)?]
    }

    /// A reading below the limit of detection says nothing of a bias.
    fn observe(&self, melt: &Melt) -> Option<Observation> {
        let Reading::Point(measured) = Analysis::find(melt.first_sample(), self.name)?.share else { return None };
        let Makeup { heel, pigs, materials, fresh, .. } =
            melt.makeup.iter().find(|makeup| makeup.constituent.eq_ignore_ascii_case(self.name))?;
        let mut slopes = vec![(Parameter::Pickup, fresh.to_f64()), (Parameter::Recovery(None), pigs.to_f64() / 100.0)];
        for (name, share) in materials {
            let material = self.materials.named(name).filter(|&material| self.recovery_of(material).is_some());
            slopes.push((Parameter::Recovery(material), share.to_f64() / 100.0));
        }
        let charged: f64 = slopes.iter().map(|&(parameter, slope)| slope * self.current(parameter).to_f64()).sum();
        Some(Observation { measured: measured.to_f64(), computed: heel.to_f64() + charged, slopes })
    }

    fn suggestions(&self, observations: &[Observation]) -> Vec<Suggestion> {
        if observations.len() < FEWEST_MELTS {
            return Vec::new();
        }
        let errors: Vec<f64> = observations.iter().map(Observation::error).collect();
        let span = self.limit.span().to_f64();
        let matters = median(errors.iter().copied()).abs() > LEAST_BIAS * span;
        let fit = self.cause(observations).filter(|_| matters && is_biased(&errors));
        let scatter = fit.as_ref().map_or_else(|| deviation(&errors), |fit| fit.scatter);
        let correction = fit.and_then(|fit| {
            let figure = self.current(fit.parameter).to_f64() + fit.change;
            let places = if fit.parameter == Parameter::Pickup { places_for(figure, 2) } else { 1 };
            self.suggest(fit.parameter, Decimal::rounded(figure, places).ok()?, fit.melts)
        });
        let (wanted, current) = (DEVIATIONS_IN_MARGIN * scatter, self.current(Parameter::Margin).to_f64());
        let sides = [self.limit.min, self.limit.max].iter().flatten().count() as f64;
        let is_worth_it = wanted > LEAST_BIAS * span && (wanted - current).abs() > LEAST_CHANGE_OF_MARGIN * wanted;
        let margin = Decimal::rounded(wanted, places_for(wanted, 2)).ok();
        let margin = margin.filter(|margin| is_worth_it && sides * margin.to_f64() < span);
        let margin = margin.and_then(|margin| self.suggest(Parameter::Margin, margin, observations.len()));
        correction.into_iter().chain(margin).collect()
    }

    /// A recovery errs in proportion to what was charged, and a pickup by the same in every melt. Where the melts are
    /// too alike to tell, a loss is put down to recovery and a gain beyond 100 % to pickup.
    fn cause(&self, observations: &[Observation]) -> Option<Fit> {
        let weight = |parameter: Parameter| observations.iter().map(|seen| seen.slope(parameter)).sum::<f64>();
        let recoveries = self.materials.indices().map(Some).chain([None]).map(Parameter::Recovery);
        let main = recoveries.max_by(|&a, &b| weight(a).total_cmp(&weight(b)))?;
        let after = |fit: &Fit| self.current(fit.parameter).to_f64() + fit.change;
        let recovery = Fit::new(main, observations).filter(|fit| after(fit) > 0.0);
        let pickup = Fit::new(Parameter::Pickup, observations).filter(|fit| after(fit) >= 0.0);
        match (recovery, pickup) {
            (Some(recovery), Some(pickup)) if recovery.scatter < CLEARLY_BETTER * pickup.scatter => Some(recovery),
            (Some(recovery), Some(pickup)) if pickup.scatter < CLEARLY_BETTER * recovery.scatter => Some(pickup),
            (Some(recovery), Some(pickup)) => {
                let has_pickup = self.current(Parameter::Pickup).is_positive();
                Some(if has_pickup || after(&recovery) > 100.0 { pickup } else { recovery })
            }
            (recovery, pickup) => recovery.or(pickup),
        }
    }

    fn suggest(&self, parameter: Parameter, figure: Decimal, melts: usize) -> Option<Suggestion> {
        let (alloy, unit, current) = (self.index, self.limit.unit, self.current(parameter));
        (figure != current).then(|| Suggestion {
            alloy,
            constituent: self.name.to_owned(),
            unit,
            parameter,
            figure,
            current,
            melts,
        })
    }
}

impl Observation {
    fn error(&self) -> f64 {
        self.measured - self.computed
    }

    fn slope(&self, of: Parameter) -> f64 {
        self.slopes.iter().filter(|(parameter, _)| *parameter == of).map(|(_, slope)| slope).sum()
    }
}

impl Fit {
    /// The median of the changes that would each explain one melt.
    fn new(parameter: Parameter, observations: &[Observation]) -> Option<Self> {
        let telling = || observations.iter().filter(|seen| seen.slope(parameter) > 0.0);
        let (change, melts) = (median(telling().map(|seen| seen.error() / seen.slope(parameter))), telling().count());
        let rest: Vec<f64> = observations.iter().map(|seen| seen.error() - change * seen.slope(parameter)).collect();
        (melts >= FEWEST_MELTS).then(|| Self { parameter, change, melts, scatter: deviation(&rest) })
    }
}
