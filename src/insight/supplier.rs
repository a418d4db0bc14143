//! The evidence for asking a supplier for a different specification.

use std::{collections::BTreeMap, sync::Arc};

use serde::{Deserialize, Serialize};

use super::{Blame, Gain, Study, StudyError, Tally, blame::Judge, study::changed_problem};
use crate::{
    model::{AlloyIndex, Decimal, Goal, Inventory, PigIndex, Plan, Problem, Reading, Side},
    report::{Scale, places_for},
    solve::{Outcome, Request},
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
    /// The best plan found for the stock as it is.
    pub plan: Tally,
    /// The most idle weight first.
    pub sources: Vec<SourceReport>,
}

/// Weights are in the model's units. Pigs that are held back are not the supplier's fault, and do not count as idle.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SourceReport {
    pub name: String,
    pub pigs: usize,
    pub weight: f64,
    pub idle_pigs: usize,
    pub idle_weight: f64,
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

/// A limit on one constituent of every pig from a source.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Specification {
    pub column: usize,
    pub side: Side,
    /// In the model's units.
    pub figure: Decimal,
    /// How many of the source's pigs are outside it now.
    pub pigs: usize,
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
        // A goal that fills just the orders leaves good pigs idle on purpose, which says nothing of a supplier.
        let goal = if self.request.goal.minimises() { Goal::Value } else { self.request.goal };
        let request = Request { goal, ..self.request.clone() };
        let study = Study { request: &request, ..*self };
        let mut baseline = study.baseline(0.25)?;
        let groups = group(self.problem.inventory(), label);
        let planned = |alloy: &AlloyIndex| request.alloy.is_none_or(|only| only == *alloy);
        let alloys: Vec<AlloyIndex> = self.problem.alloy_indices().filter(planned).collect();
        let judge = Judge::new(self.problem, &alloys);

        let suspects = study.survey(&groups, &baseline.plan, &judge, waits);
        let trials: Vec<(&str, Specification)> = (suspects.iter().take(SOURCES_TRIED))
            .flat_map(|source| {
                source.blames.iter().take(CONSTITUENTS_TRIED).map(move |blame| (&source.name[..], blame))
            })
            .flat_map(|(name, blame)| {
                specifications(self.problem, &judge, &groups[name], blame).map(move |own| (name, own))
            })
            .collect();
        let mut results: Vec<(&str, Specification, Outcome)> = Vec::new();
        for &(name, specification) in &trials {
            listener(name);
            let changed = study.delivered_to(specification, &groups[name])?;
            let after = study.try_out(&changed, &mut baseline, 0.7 / trials.len() as f64)?;
            results.push((name, specification, after));
        }

        let mut sources = study.survey(&groups, &baseline.plan, &judge, waits);
        for source in &mut sources {
            let own = results.iter().filter(|(name, ..)| *name == source.name);
            let proposals: Vec<Proposal> = own
                .map(|(_, specification, after)| Proposal {
                    specification: *specification,
                    gain: Gain::new(self.problem, &baseline, after),
                })
                .collect();
            (source.tried, source.proposal) = (!proposals.is_empty(), choose(proposals));
        }
        Ok(SupplierReport { label, plan: Tally::new(self.problem, &baseline), sources })
    }

    fn survey(&self, groups: &Groups, plan: &Plan, judge: &Judge, waits: &[Wait]) -> Vec<SourceReport> {
        let stock = self.problem.inventory();
        let mut is_idle = vec![true; stock.pigs.len()];
        plan.pigs().chain(self.request.held.iter().copied()).for_each(|pig| is_idle[pig.get()] = false);
        let report = |(name, pigs): (&&str, &Vec<PigIndex>)| {
            let idle: Vec<PigIndex> = pigs.iter().copied().filter(|pig| is_idle[pig.get()]).collect();
            let waits = || idle.iter().filter_map(|pig| waits.get(pig.get()));
            let lacks_reading = |pig: &&PigIndex| stock.pig(**pig).readings.contains(&Reading::Missing);
            SourceReport {
                name: (*name).to_owned(),
                pigs: pigs.len(),
                weight: self.problem.inventory().weight(pigs).to_f64(),
                idle_pigs: idle.len(),
                idle_weight: self.problem.inventory().weight(&idle).to_f64(),
                longest_wait: waits()
                    .fold(Wait::default(), |a, b| Wait { days: a.days.max(b.days), plans: a.plans.max(b.plans) }),
                mean_wait_days: waits().map(|wait| f64::from(wait.days)).sum::<f64>() / idle.len().max(1) as f64,
                incomplete: idle.iter().filter(lacks_reading).count(),
                blames: judge.blame(&idle),
                tried: false,
                proposal: None,
            }
        };
        let mut sources: Vec<SourceReport> = groups.iter().map(report).collect();
        sources.sort_by(|a, b| b.idle_weight.total_cmp(&a.idle_weight));
        sources
    }

    /// The stock as it would be if the pigs that are outside a specification had come exactly on it. Pinned ingots stay
    /// as they are.
    fn delivered_to(&self, specification: Specification, pigs: &[PigIndex]) -> Result<Problem, StudyError> {
        let Specification { column, side, figure, .. } = specification;
        let mut stock = Inventory::clone(self.problem.inventory());
        let mut pinned: Vec<PigIndex> =
            self.request.pinned.iter().flat_map(|ingot| ingot.charge.pigs.clone()).collect();
        pinned.sort();
        for pig in pigs.iter().filter(|pig| pinned.binary_search(pig).is_err()) {
            let Some(ends) = stock.pig(*pig).readings[column].ends() else { continue };
            let [low, high] = ends.map(|end| if side == Side::Max { end.min(figure) } else { end.max(figure) });
            if [low, high] != ends {
                Arc::make_mut(&mut stock.pigs[pig.get()]).readings[column] = Reading::range(low, high);
            }
        }
        changed_problem(self.problem, stock, self.problem.alloys().to_vec())
    }
}

type Groups<'a> = BTreeMap<&'a str, Vec<PigIndex>>;

fn group(stock: &Inventory, label: Option<usize>) -> Groups<'_> {
    let mut groups = Groups::new();
    for pig in stock.indices() {
        let name = label.map_or("The whole stock", |label| &stock.pig(pig).labels[label]);
        groups.entry(if name.is_empty() { "No source given" } else { name }).or_default().push(pig);
    }
    groups
}

/// A strict specification at the alloy's own limit, and a mild one that half of the pigs outside that already meet.
fn specifications(
    problem: &Problem,
    judge: &Judge,
    pigs: &[PigIndex],
    blame: &Blame,
) -> impl Iterator<Item = Specification> + use<> {
    let (column, side, alloy) = (blame.column, blame.side, problem.alloy(blame.alloy));
    let scale = Scale::share(problem.inventory(), column);
    let mut shares: Vec<f64> = pigs.iter().map(|pig| judge.shares(column, side)[pig.get()]).collect();
    shares.retain(|share| !share.is_nan());
    shares.sort_by(f64::total_cmp);
    let outside = |figure: Decimal| {
        let past = |share: &f64| if side == Side::Max { *share > figure.to_f64() } else { *share < figure.to_f64() };
        shares.iter().copied().filter(past).collect::<Vec<f64>>()
    };
    // Rounded to two digits of the source's range, as a buyer would write it.
    let range = scale.number(shares.last().unwrap_or(&0.0) - shares.first().unwrap_or(&0.0));
    let median = |sorted: &[f64]| {
        let share = scale.number(*sorted.get(sorted.len() / 2)?);
        Decimal::rounded(share, places_for(range, 2)).ok()?.times(scale.factor).ok()
    };
    let on_column = problem.inventory().column(alloy.subject(blame.limit)) == Some(column);
    let strict = if on_column { alloy.figure(blame.limit) } else { median(&shares) };
    let mild = strict.and_then(|strict| median(&outside(strict))).filter(|&mild| Some(mild) != strict);
    let specification = |figure: Decimal| Specification { column, side, figure, pigs: outside(figure).len() };
    [mild, strict].map(|figure| figure.map(specification).filter(|own| own.pigs > 0)).into_iter().flatten()
}

/// The proposal that touches the fewest pigs, among those that bring most of the greatest gain.
fn choose(mut proposals: Vec<Proposal>) -> Option<Proposal> {
    proposals.retain(|proposal| proposal.gain.is_gain());
    let (orders, most) = proposals.iter().map(|own| own.gain.size()).reduce(|a, b| if b > a { b } else { a })?;
    proposals.retain(|own| own.gain.size() >= (orders, most.min(most * WORTH_SETTLING_FOR)));
    proposals.into_iter().min_by_key(|own| own.specification.pigs)
}
