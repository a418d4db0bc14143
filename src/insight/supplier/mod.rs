//! The evidence for asking a supplier for a different specification.

mod blame;
mod letter;
mod specification;

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use self::blame::Judge;
pub use self::{blame::Blame, specification::Specification};
use super::{Gain, Study, StudyError, study::weigh};
use crate::{
    model::{AlloyIndex, Goal, Inventory, PigIndex, Plan, Problem, Reading},
    solve::Outcome,
    workbench::Wait,
};

const SOURCE_HEADINGS: [&str; 7] = ["source", "supplier", "vendor", "lieferant", "fournisseur", "proveedor", "origin"];
/// Specifications are tried for so many sources, those with the most idle weight.
const SOURCES_TRIED: usize = 3;
const CONSTITUENTS_TRIED: usize = 2;
/// A milder specification is asked for when it gains at least this share of what a stricter one does.
const WORTH_SETTLING_FOR: f64 = 0.6;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SupplierReport {
    /// The label that names the sources. Without one, the stock is one source.
    pub label: Option<usize>,
    pub goal: Goal,
    /// The report describes the plan in hand. If there is none, it describes the best found.
    pub is_in_hand: bool,
    pub ingots: usize,
    /// How many the best plan found makes with no change, if that is more. Gains are counted from it.
    pub more_ingots: Option<usize>,
    /// The most idle weight first.
    pub sources: Vec<SourceReport>,
}

/// Weights are in the model's units, and each piece of a lot counts as a pig.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SourceReport {
    pub name: String,
    pub pigs: usize,
    pub weight: f64,
    pub idle_pigs: usize,
    pub idle_weight: f64,
    /// Of the idle pigs. They are not the supplier's fault, so they carry no blame.
    pub held: usize,
    /// Among the idle pigs.
    pub longest_wait: Wait,
    pub mean_wait_days: f64,
    /// Idle pigs that lack a reading.
    pub incomplete: usize,
    pub blames: Vec<Blame>,
    /// Whether any specification was tried.
    pub tried: bool,
    pub proposal: Option<Proposal>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Proposal {
    pub specification: Specification,
    pub gain: Gain,
}

/// The label that most likely names the source.
pub fn source_label(stock: &Inventory) -> Option<usize> {
    stock.labels.iter().position(|label| SOURCE_HEADINGS.iter().any(|usual| label.to_lowercase().contains(usual)))
}

impl Study<'_> {
    /// `waits` has one for each pig, or none. The listener hears of each specification as it is tried.
    pub fn supplier_report(
        &self,
        label: Option<usize>,
        waits: &[Wait],
        listener: &mut dyn FnMut(&str),
    ) -> Result<SupplierReport, StudyError> {
        let in_hand = self.plan_in_hand();
        let mut baseline = self.baseline(0.25)?;
        let groups = by_source(self.problem.inventory(), label);
        let planned = |alloy: &AlloyIndex| self.request.alloy.is_none_or(|only| only == *alloy);
        let judge = Judge::new(self.problem, &self.problem.alloy_indices().filter(planned).collect::<Vec<_>>());

        let suspects = self.survey(&groups, in_hand.unwrap_or(&baseline.plan), &judge, waits);
        let mut trials: Vec<(&str, Specification)> = Vec::new();
        for SourceReport { name, blames, .. } in suspects.iter().take(SOURCES_TRIED) {
            let of_blame = |blame| Specification::candidates(self.problem, &judge, &groups[&name[..]], blame);
            trials.extend(blames.iter().take(CONSTITUENTS_TRIED).flat_map(of_blame).map(|trial| (&name[..], trial)));
        }
        let pinned = Plan { ingots: self.request.pinned.clone() };
        let mut results: Vec<(&str, Specification, Outcome)> = Vec::new();
        for &(name, specification) in &trials {
            listener(name);
            let changed = specification.delivered(self.problem, &groups[name], &pinned)?;
            results.push((name, specification, self.try_out(&changed, &mut baseline, 0.7 / trials.len() as f64)?));
        }

        let plan = in_hand.unwrap_or(&baseline.plan);
        let mut sources = self.survey(&groups, plan, &judge, waits);
        for source in &mut sources {
            let proposal = |(_, specification, after): &(&str, Specification, Outcome)| Proposal {
                specification: *specification,
                gain: Gain::new(self.problem, &baseline, after),
            };
            let proposals: Vec<Proposal> =
                results.iter().filter(|(name, ..)| *name == source.name).map(proposal).collect();
            (source.tried, source.proposal) = (!proposals.is_empty(), choose(proposals));
        }
        let ingots = plan.ingots.len();
        let more_ingots = Some(baseline.plan.ingots.len()).filter(|&best| best > ingots);
        Ok(SupplierReport {
            label,
            goal: self.request.goal,
            is_in_hand: in_hand.is_some(),
            ingots,
            more_ingots,
            sources,
        })
    }

    fn survey(&self, groups: &Groups, plan: &Plan, judge: &Judge, waits: &[Wait]) -> Vec<SourceReport> {
        let (stock, left) = (self.problem.inventory(), plan.pieces_left(self.problem.inventory()));
        let mut is_held = vec![false; stock.pigs.len()];
        self.request.held.iter().for_each(|pig| is_held[pig.get()] = true);
        let limited = limited_anywhere(self.problem);
        let report = |(name, pigs): (&&str, &Vec<PigIndex>)| {
            let idle = || pigs.iter().map(|&pig| (pig, left[pig.get()])).filter(|(_, pieces)| *pieces > 0);
            let free: Vec<(PigIndex, u32)> = idle().filter(|(pig, _)| !is_held[pig.get()]).collect();
            let waits = || free.iter().filter_map(|(pig, _)| waits.get(pig.get()));
            let lacks_reading = |(pig, _): &(PigIndex, u32)| {
                limited.iter().any(|&column| stock.pig(*pig).readings[column] == Reading::Missing)
            };
            let (all, weight) = weigh(stock, pigs.iter().map(|&pig| (pig, stock.pig(pig).count())));
            let (idle_pigs, idle_weight) = weigh(stock, idle());
            SourceReport {
                name: (*name).to_owned(),
                pigs: all,
                weight,
                idle_pigs,
                idle_weight,
                held: weigh(stock, idle().filter(|(pig, _)| is_held[pig.get()])).0,
                longest_wait: waits()
                    .fold(Wait::default(), |a, b| Wait { days: a.days.max(b.days), plans: a.plans.max(b.plans) }),
                mean_wait_days: waits().map(|wait| f64::from(wait.days)).sum::<f64>() / free.len().max(1) as f64,
                incomplete: weigh(stock, free.iter().copied().filter(lacks_reading)).0,
                blames: judge.blame(&free),
                tried: false,
                proposal: None,
            }
        };
        let mut sources: Vec<SourceReport> = groups.iter().map(report).collect();
        sources.sort_by(|a, b| b.idle_weight.total_cmp(&a.idle_weight));
        sources
    }
}

/// The columns that some alloy limits.
fn limited_anywhere(problem: &Problem) -> BTreeSet<usize> {
    let limits = problem.alloys().iter().flat_map(|alloy| &alloy.limits);
    limits.flat_map(|limit| limit.quantity.constituents()).map(|name| problem.column(name)).collect()
}

type Groups<'a> = BTreeMap<&'a str, Vec<PigIndex>>;

pub(super) fn by_source(stock: &Inventory, label: Option<usize>) -> Groups<'_> {
    let mut groups = Groups::new();
    for pig in stock.indices() {
        let name = label.map_or("The whole stock", |label| &stock.pig(pig).labels[label]);
        groups.entry(if name.is_empty() { "No source given" } else { name }).or_default().push(pig);
    }
    groups
}

/// The proposal that touches the fewest pigs, among those that bring most of the greatest gain.
fn choose(mut proposals: Vec<Proposal>) -> Option<Proposal> {
    proposals.retain(|proposal| proposal.gain.is_gain());
    let (orders, most) =
        proposals.iter().map(|proposal| proposal.gain.size()).reduce(|a, b| if b > a { b } else { a })?;
    proposals.retain(|proposal| proposal.gain.size() >= (orders, most.min(most * WORTH_SETTLING_FOR)));
    proposals.into_iter().min_by_key(|proposal| proposal.specification.pigs)
}
