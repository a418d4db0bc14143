//! A trim in a melter's words.

use super::{Scale, count, dose_text, limit_text, list, money};
use crate::{
    model::{Charge, Decimal, Exact, Goal, Ingot, LimitRef, Pig, Problem},
    solve::{
        Clock, Status,
        trim::{Trim, TrimError, TrimRequest, trim},
    },
    verify::{Breach, breaches},
};

#[derive(Clone, Debug)]
pub struct TrimReport {
    /// With the request's weight window and margin.
    pub problem: Problem,
    pub request: TrimRequest,
    pub trim: Trim,
}

impl TrimReport {
    pub fn new(stated: &Problem, request: TrimRequest, clock: &dyn Clock) -> Result<Self, TrimError> {
        let trim = trim(stated, &request, clock)?;
        Ok(Self { problem: request.applied_to(stated)?, request, trim })
    }

    pub fn status(&self) -> Status {
        match (self.trim.ingot.is_some(), self.trim.is_proved) {
            (true, true) => Status::Optimal,
            (true, false) => Status::Feasible,
            (false, true) => Status::Infeasible,
            (false, false) => Status::Unknown,
        }
    }

    /// Of what is added.
    pub fn cost(&self) -> f64 {
        let cost = self.trim.ingot.as_ref().and_then(|ingot| self.problem.cost(&ingot.charge));
        cost.map_or(0.0, |cost| cost.to_f64())
    }

    /// Proved, on the cost of the trims that pour off no more.
    pub fn bound(&self) -> Option<f64> {
        if self.status() == Status::Optimal { Some(self.cost()) } else { Some(self.trim.bound?.min(self.cost())) }
    }

    /// The bath's own unit, in which a pour-off has an end of digits.
    pub fn scale(&self) -> Scale {
        Scale::of_weight(self.request.bath.weight_unit.or(self.problem.alloy(self.request.alloy).weight_unit))
    }

    pub fn headline(&self) -> String {
        let (name, bath) = (&self.problem.alloy(self.request.alloy).name, self.weight(self.request.bath.weight));
        match self.status() {
            Status::Infeasible => format!("No trim can make {name} of this bath of {bath}: that is proved."),
            Status::Unknown => format!("No trim that makes {name} of this bath was found, and none was ruled out."),
            _ if self.steps().is_empty() => format!("This bath of {bath} meets {name} as it is. Add nothing."),
            _ => format!("To make {name} of this bath of {bath}:"),
        }
    }

    /// What to do, in order.
    pub fn steps(&self) -> Vec<String> {
        let Some(Ingot { charge, .. }) = &self.trim.ingot else { return Vec::new() };
        let (poured, stock) = (self.trim.pour_off, self.problem.inventory());
        let all = if poured == self.request.bath.weight { "all " } else { "" };
        let pour = poured.is_positive().then(|| format!("Pour off {all}{}.", self.weight(poured)));
        let pigs = charge.counts().map(|(pig, pieces)| match stock.pig(pig) {
            lot @ Pig { pieces: Some(_), .. } => format!("Add {} of lot {}.", count(pieces as usize, "piece"), lot.id),
            pig => format!("Add pig {}.", pig.id),
        });
        let doses = charge.doses.iter().map(|&dose| format!("Add {}.", dose_text(&self.problem, dose)));
        pour.into_iter().chain(pigs).chain(doses).collect()
    }

    /// The cost and what is proved of it, or what is in the way; then the other alloys that the bath meets.
    pub fn remarks(&self) -> Vec<String> {
        let rival = if self.trim.pour_off.is_positive() { "trim that pours off as little" } else { "trim" };
        let proof = match self.bound() {
            _ if self.status() == Status::Optimal => format!("no {rival} costs less"),
            Some(bound) => format!("no {rival} costs less than {}", Scale::BARE.bound(bound, Goal::Cost)),
            None => "it is not known whether another costs less".to_owned(),
        };
        let cost = (!self.steps().is_empty()).then(|| format!("This costs {}; {proof}.", money(self.cost())));
        let others: Vec<String> = self.also_meets().map(str::to_owned).collect();
        let others =
            (!others.is_empty()).then(|| format!("As it is, the bath meets the chemistry of {}.", list(&others)));
        [cost, self.conflict(), others].into_iter().flatten().collect()
    }

    /// What is in the way, where no trim exists. The limits that the bath breaks as it is come first.
    pub fn conflict(&self) -> Option<String> {
        let (problem, alloy, limits) = (&self.problem, self.request.alloy, &self.trim.in_the_way);
        let bath = Charge { heel: Some(self.request.bath.clone().into()), ..Charge::default() };
        let breaches: Vec<Breach> = breaches(problem, alloy, &bath).collect();
        let (broken, kept): (Vec<LimitRef>, _) =
            limits.iter().partition(|&&limit| breaches.contains(&Breach::Limit(limit)));
        let (first, rest) = if broken.is_empty() { (kept, broken) } else { (broken, kept) };
        let text = |limits: &[LimitRef]| {
            list(&limits.iter().map(|&limit| limit_text(problem, alloy, limit)).collect::<Vec<_>>())
        };
        let has_margin = |&limit| problem.figure(alloy, limit) != problem.alloy(alloy).figure(limit).map(Exact::from);
        let (named, them) = (text(&first), if first.len() > 1 { "them all" } else { "it" });
        let rest = if rest.is_empty() { String::new() } else { format!(" and keeps {}", text(&rest)) };
        let margin = if limits.iter().any(has_margin) { ", margins included" } else { "" };
        let cause = format!("Whatever is poured off, nothing that can be added meets {them}{rest}{margin}.");
        (!limits.is_empty()).then(|| format!("In the way: {named}. {cause}"))
    }

    /// The limits' headings.
    pub fn in_the_way(&self) -> impl Iterator<Item = String> {
        self.trim.in_the_way.iter().map(|&limit| self.problem.alloy(self.request.alloy).heading(limit))
    }

    pub fn also_meets(&self) -> impl Iterator<Item = &str> {
        self.trim.also_meets.iter().map(|&other| self.problem.alloy(other).name.as_str())
    }

    fn weight(&self, weight: Decimal) -> String {
        self.scale().label(&self.scale().exact(weight).to_string())
    }
}
