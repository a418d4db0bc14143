//! A change to one limit, made on a copy of the problem.

use serde::{Deserialize, Serialize};

use super::{StudyError, study::changed_problem};
use crate::{
    model::{Alloy, AlloyIndex, Decimal, LimitRef, Problem, Side},
    report::{Scale, limit_text, places_for, window_span},
    workbench::typed_figure,
};

/// One limit of one alloy, moved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Change {
    pub alloy: AlloyIndex,
    pub limit: LimitRef,
    /// In the model's units.
    pub figure: Decimal,
}

impl Change {
    /// From a figure in the limit's stated unit.
    pub fn typed(problem: &Problem, alloy: AlloyIndex, limit: LimitRef, text: &str) -> Result<Self, StudyError> {
        let scale = Scale::limit(problem.inventory(), problem.alloy(alloy), limit);
        let bare = text.trim().trim_end_matches(scale.symbol).trim_end();
        let figure = typed_figure(bare, Some(scale.factor)).map_err(|fault| StudyError::Change(fault.to_string()))?;
        let figure = figure.ok_or_else(|| StudyError::Change("the new limit needs a figure".to_owned()))?;
        let change = Self { alloy, limit, figure };
        change.apply(problem).map(|_| change)
    }

    /// Wider by a share of the window, as a round figure; for a count of pigs, one more or fewer.
    pub fn easing(problem: &Problem, alloy: AlloyIndex, limit: LimitRef, share: f64) -> Option<Self> {
        let stated = problem.alloy(alloy);
        let (scale, figure) = (Scale::limit(problem.inventory(), stated, limit), stated.figure(limit)?);
        let step = if let LimitRef::Pigs(_) = limit { 1.0 } else { scale.number(share * span(stated, limit)) };
        let step = Decimal::rounded(step, places_for(step, 1)).ok()?.times(scale.factor).ok()?;
        let eased = figure.plus(if limit.side() == Side::Min { -step } else { step }).ok()?;
        let is_over = matches!(limit, LimitRef::ChargeShare(..)) && eased > Decimal::HUNDRED;
        (eased != figure && eased.is_positive() && !is_over).then_some(Self { alloy, limit, figure: eased })
    }

    /// The new figure, in the limit's stated unit.
    pub fn figure_text(&self, problem: &Problem) -> String {
        Scale::limit(problem.inventory(), problem.alloy(self.alloy), self.limit).exact(self.figure).to_string()
    }

    /// `A356: Fe max 0.2 % to 0.22 %`.
    pub fn describe(&self, problem: &Problem) -> String {
        let alloy = problem.alloy(self.alloy);
        let to = Scale::limit(problem.inventory(), alloy, self.limit).label(&self.figure_text(problem));
        format!("{}: {} to {to}", alloy.name, limit_text(problem, self.alloy, self.limit))
    }

    pub(super) fn apply(&self, problem: &Problem) -> Result<Problem, StudyError> {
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
            LimitRef::ChargeShare(place, Side::Min) => alloy.charge_shares[place].min = Some(self.figure),
            LimitRef::ChargeShare(place, Side::Max) => alloy.charge_shares[place].max = Some(self.figure),
        }
        changed_problem(problem, problem.inventory().clone(), alloys)
    }
}

/// The span of a limit's window, or a tenth of the limit where the window has none.
fn span(alloy: &Alloy, limit: LimitRef) -> f64 {
    let span = window_span(alloy, limit);
    if span > 0.0 { span } else { alloy.figure(limit).unwrap_or_default().to_f64() / 10.0 }
}
