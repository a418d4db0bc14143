//! The exact method for a tiny problem: list every pattern that a best plan could need, and solve the master program
//! for the orders, the goal and each tie-break in turn.

use std::collections::BTreeSet;

use super::master::Master;
use crate::solve::{
    integer::{Program, Search, add_scaled},
    melt::{catalogue::Pattern, objective::Objective, subproblem::Subproblem},
    planner::Work,
};

const MOST_PATTERNS: usize = 30_000;

pub struct Enumerated {
    /// No worse than the start.
    pub plan: Vec<Pattern>,
    /// So many are proved best in turn: the orders, the goal, and then each tie-break.
    pub proved: usize,
}

/// Roughly how many sets of pieces there are to try.
pub fn size(subproblem: &Subproblem) -> f64 {
    let of_block = |block: usize| {
        let (rows, alloy) = (&subproblem.blocks[block], subproblem.blocks[block].alloy);
        let usable = || (0..subproblem.pieces).filter(|&item| rows.fits[item] > 0.0);
        let kinds = usable().count() as f64;
        let longest =
            usable().map(|item| subproblem.catalogue.fits(alloy, subproblem.items[item])).sum::<f64>() / kinds.max(1.0);
        let (few, many) = (kinds.min(longest.ceil()), kinds.max(longest.ceil()));
        let multisets: f64 = (1..=few as u32).map(|factor| (many + f64::from(factor)) / f64::from(factor)).product();
        multisets.min(usable().map(|item| rows.fits[item] + 1.0).product())
    };
    (0..subproblem.blocks.len()).map(of_block).sum()
}

/// At first each set of pieces gets only its cheapest doses, and no material's stock is shared. A material that the plan
/// then overdraws becomes contested: the patterns that spend more to use less of it are listed too.
pub fn enumerate(subproblem: &Subproblem, ranked: &[Objective], start: &[Pattern], work: &mut Work) -> Enumerated {
    let (mut contested, unproved) = (Vec::new(), Enumerated { plan: start.to_vec(), proved: 0 });
    loop {
        let mut lister = Lister {
            subproblem,
            last: &ranked[ranked.len() - 1],
            contested: &contested,
            patterns: BTreeSet::new(),
            units: Vec::new(),
        };
        if (0..subproblem.blocks.len()).try_for_each(|block| lister.list(block, work)).is_none() {
            return unproved;
        }
        let mut master = Master::new(subproblem);
        lister.patterns.into_iter().for_each(|pattern| _ = master.push(pattern));
        subproblem.materials().filter(|item| !contested.contains(item)).for_each(|item| master.free(item));
        let solved = in_turn(subproblem, &master, ranked, start, work);
        let mut left = subproblem.units.clone();
        solved
            .plan
            .iter()
            .flat_map(|pattern| subproblem.amounts(pattern))
            .for_each(|(item, units)| left[item] -= units);
        match subproblem.materials().find(|&item| left[item] < 0.0) {
            None => return solved,
            Some(item) if contested.contains(&item) => return unproved,
            Some(item) => contested.push(item),
        }
    }
}

/// Lexicographic optimisation: each stage's best becomes a row of the next.
fn in_turn(
    subproblem: &Subproblem,
    master: &Master,
    ranked: &[Objective],
    start: &[Pattern],
    work: &mut Work,
) -> Enumerated {
    let (mut program, mut plan) = (master.program.clone(), start.to_vec());
    for (stage, objective) in [None].into_iter().chain(ranked.iter().map(Some)).enumerate() {
        let cost = |pattern: &Pattern| objective.map_or(0.0, |objective| -objective.gain(pattern));
        let cost_of = |plan: &[Pattern]| {
            let short = subproblem
                .blocks
                .iter()
                .zip(subproblem.counts(plan))
                .map(|(block, count)| (block.quota.ordered - count).max(0.0));
            if objective.is_some() { plan.iter().map(cost).sum::<f64>() } else { short.sum() }
        };
        program.costs.fill(f64::from(objective.is_none()));
        master.variables().for_each(|(variable, pattern)| program.costs[variable] = cost(pattern));
        let gap = objective.map_or(0.75, |objective| objective.scale.least_rise());
        let search = Search { program: &program, cutoff: cost_of(&plan) - gap, gap, accept: &mut |_| true };
        let solved = search.run(&mut |ticks| work.spend(ticks));
        plan = solved.best.map_or(plan, |values| master.plan(&values));
        if !solved.is_complete {
            return Enumerated { plan, proved: stage };
        }
        program = program.with_cost_at_most(cost_of(&plan) + gap / 8.0);
        work.spend(4 * program.cells());
    }
    Enumerated { plan, proved: ranked.len() + 1 }
}

struct Lister<'a> {
    subproblem: &'a Subproblem,
    /// The one objective that depends on the doses.
    last: &'a Objective,
    contested: &'a [usize],
    patterns: BTreeSet<Pattern>,
    /// The set of pieces that is being built.
    units: Vec<(usize, f64)>,
}

impl Lister<'_> {
    /// None if the work or the room ran out, here and below.
    fn list(&mut self, block: usize, work: &mut Work) -> Option<()> {
        let rows = &self.subproblem.blocks[block];
        // The most that the items from each one on can add to each row.
        let mut reaches = vec![vec![0.0; rows.rows()]; self.subproblem.len() + 1];
        for item in (0..self.subproblem.len()).rev() {
            let gains = rows.column(item).iter().map(|entry| entry.max(0.0) * rows.fits[item] * (1.0 + 1e-12));
            reaches[item] = gains.zip(&reaches[item + 1]).map(|(gain, later)| gain + later).collect();
        }
        self.extend(block, 0, &rows.constants, &reaches, work)
    }

    fn extend(
        &mut self,
        block: usize,
        first: usize,
        totals: &[f64],
        reaches: &[Vec<f64>],
        work: &mut Work,
    ) -> Option<()> {
        let rows = &self.subproblem.blocks[block];
        let can_hold =
            |totals: &[f64], from: usize| totals.iter().zip(&reaches[from]).all(|(total, reach)| total + reach >= 0.0);
        if can_hold(totals, self.subproblem.pieces) {
            self.dose(block, totals, work)?;
        }
        for item in (first..self.subproblem.pieces).take_while(|&item| can_hold(totals, item)) {
            let mut totals = totals.to_vec();
            for count in 1..=rows.fits[item] as u64 {
                add_scaled(&mut totals, 1.0, rows.column(item));
                work.spend(60 + 3 * totals.len()).then_some(())?;
                if can_hold(&totals, item + 1) {
                    self.units.push((item, count as f64));
                    self.extend(block, item + 1, &totals, reaches, work)?;
                    self.units.pop();
                }
            }
        }
        Some(())
    }

    /// Lists the doses that no others beat in cost and in every contested material.
    fn dose(&mut self, block: usize, totals: &[f64], work: &mut Work) -> Option<()> {
        let (subproblem, rows) = (self.subproblem, &self.subproblem.blocks[block]);
        let mut program = Program::new(totals.to_vec());
        for item in subproblem.materials() {
            program.push(rows.column(item), -self.last.per_item[subproblem.items[item]], rows.fits[item]);
        }
        let (mut waiting, mut tried) = (vec![program.most.clone()], BTreeSet::new());
        while let Some(most) = waiting.pop() {
            program.most = most;
            let mut found = None;
            let accept = &mut |steps: &[f64]| {
                let amounts = self.units.iter().copied().chain(subproblem.materials().zip(steps.iter().copied()));
                subproblem.pattern(block, amounts).map(|pattern| found = Some(pattern)).is_some()
            };
            let search = Search { program: &program, cutoff: f64::INFINITY, gap: self.last.scale.least_rise(), accept };
            let solved = search.run(&mut |ticks| work.spend(ticks));
            (solved.is_complete && self.patterns.len() < MOST_PATTERNS && work.spend(1500)).then_some(())?;
            self.patterns.extend(found);
            let Some(steps) = solved.best else { continue };
            for place in self.contested.iter().map(|item| item - subproblem.pieces).filter(|&place| steps[place] > 0.0)
            {
                let mut most = program.most.clone();
                most[place] = steps[place] - 1.0;
                if tried.insert(most.iter().map(|&most| most as u64).collect::<Vec<u64>>()) {
                    waiting.push(most);
                }
            }
        }
        Some(())
    }
}
