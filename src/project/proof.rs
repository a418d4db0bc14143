//! What a method proved of the plan. It is saved with a fingerprint of the figures, and dropped if they have changed.

use super::{format, materials::Materials, read, record, write};
use crate::{
    model::{Decimal, Goal},
    solve::{Outcome, Request, Score, Shortfall, Status, Trace},
    workbench::{Sample, Settings, Solved, Work, Workbench, WorkingPlan},
};

const STATUSES: [Status; 5] = [Status::Optimal, Status::Feasible, Status::Short, Status::Infeasible, Status::Unknown];

pub(super) fn save(work: &Work, plan: &WorkingPlan) -> Option<format::Proof> {
    let Solved { request, outcome } = &**plan.solved.as_ref()?;
    let column = |column: Option<usize>| Some(work.inventory.constituents.get(column?)?.name.clone());
    let settings = Settings {
        method: outcome.method,
        goal: outcome.goal,
        margin: request.margin,
        alloy: request.alloy.map(|alloy| work.alloys[alloy.get()].name.clone()),
        ingots: request.ingots,
        assay: column(request.assay),
        budget: request.budget,
        seed: request.seed,
        aims: request.aims.clone(),
    };
    let proved = plan.ingots.iter().zip(&outcome.proved).filter(|(_, proved)| **proved);
    let Score { value, weight, assay, cost, additions, profit, .. } = outcome.score;
    let mut proof = format::Proof {
        settings: write::settings(&settings),
        status: outcome.status.name().into(),
        bound: outcome.bound.filter(|bound| bound.is_finite()),
        orders_impossible: outcome.orders_impossible,
        pinned: outcome.pinned,
        proved: proved.map(|(planned, _)| planned.number).collect(),
        assay: column(outcome.assay),
        totals: [value, weight, assay, cost],
        additions,
        profit: (outcome.goal == Goal::Profit).then_some(profit),
        margin: outcome.margin,
        seconds: outcome.seconds,
        fingerprint: String::new(),
    };
    proof.fingerprint = fingerprint(work, &proof);
    Some(proof)
}

pub(super) fn restore(bench: &Workbench, mut proof: format::Proof) -> Option<Solved> {
    let saved = std::mem::take(&mut proof.fingerprint);
    let plan = bench.sound_plan();
    if saved != fingerprint(bench.work(), &proof) || plan.ingots.len() < bench.ingots().len() {
        return None;
    }
    let settings = read::settings(&proof.settings).ok()?;
    let request = Request { pinned: plan.ingots.get(..proof.pinned)?.to_vec(), ..bench.request_with(settings) };
    let planned = |order: &Shortfall| request.alloy.is_none_or(|only| only == order.alloy);
    let shortfalls: Vec<Shortfall> = bench.shortfalls().into_iter().filter(planned).collect();
    let short = shortfalls.iter().map(|order| u64::from(order.ordered - order.made)).sum();
    let [value, weight, assay, cost] = proof.totals;
    let outcome = Outcome {
        method: request.method,
        goal: request.goal,
        status: read::named("status", &proof.status, &STATUSES, Status::name).ok()?,
        plan,
        pinned: proof.pinned,
        proved: bench.ingots().iter().map(|planned| proof.proved.contains(&planned.number)).collect(),
        score: Score {
            short,
            value,
            weight,
            assay,
            cost,
            additions: proof.additions,
            profit: proof.profit.unwrap_or(value - cost),
        },
        margin: proof.margin,
        bound: proof.bound,
        shortfalls,
        orders_impossible: proof.orders_impossible,
        assay: proof.assay.and_then(|name| bench.inventory().column(&name)),
        seconds: proof.seconds,
        milestones: Vec::new(),
        trace: Trace::None,
    };
    Some(Solved { request, outcome })
}

/// Guards against edits and accidents, not against forgery. Changing it would drop the proofs of saved files,
/// so what format 1 lacked counts only where it is used.
fn fingerprint(work: &Work, proof: &format::Proof) -> String {
    let mut hash = Hash(0xcbf2_9ce4_8422_2325);
    let alloys = work.alloys.iter().map(|alloy| write::json(&write::alloy(alloy)));
    let materials = (!work.materials.is_empty()).then(|| write::json(&Materials::from(&*work.materials)));
    for text in alloys.chain([write::json(&write::columns(&work.inventory)), write::json(proof)]).chain(materials) {
        hash.add_text(&text);
    }
    let labels_matter = work.alloys.iter().any(|alloy| !alloy.charge_shares.is_empty());
    for (pig, standing) in work.inventory.pigs.iter().zip(work.standings.iter()) {
        hash.add(standing.held.into());
        hash.add_figure(Some(pig.weight));
        hash.add_figure(pig.cost);
        if pig.pieces.is_some() || pig.metal_yield.is_some() {
            hash.add(pig.count().into());
            hash.add_figure(pig.metal_yield);
        }
        pig.labels.iter().filter(|_| labels_matter).for_each(|label| hash.add_text(label));
        for ends in pig.readings.iter().map(|reading| reading.ends()) {
            hash.add_figure(ends.map(|[low, _]| low));
            hash.add_figure(ends.map(|[_, high]| high));
        }
    }
    for planned in work.plan.iter().flat_map(|plan| &plan.ingots) {
        hash.add(!u64::from(planned.ingot.alloy.0));
        planned.ingot.charge.pigs.iter().for_each(|pig| hash.add(pig.0.into()));
        for dose in &planned.ingot.charge.doses {
            hash.add(dose.material.0.into());
            hash.add_figure(Some(dose.weight));
        }
        if let Some(heel) = planned.ingot.charge.heel.as_deref() {
            hash.add_text(&write::json(&record::Sample::from(&Sample::from(heel))));
        }
    }
    format!("{:016x}", hash.0)
}

/// FNV-1a on words, with a rotation so that high bits reach the low ones.
struct Hash(u64);

impl Hash {
    fn add(&mut self, word: u64) {
        self.0 = (self.0 ^ word).wrapping_mul(0x100_0000_01b3).rotate_left(29);
    }

    fn add_text(&mut self, text: &str) {
        text.bytes().for_each(|byte| self.add(byte.into()));
    }

    fn add_figure(&mut self, figure: Option<Decimal>) {
        let Some(figure) = figure else { return self.add(u64::MAX) };
        self.add(figure.mantissa() as u64);
        self.add((figure.mantissa() >> 64) as u64 ^ figure.exponent() as u64);
    }
}
