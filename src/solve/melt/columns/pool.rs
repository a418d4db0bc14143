//! The good ingots that annealing has passed through, and a set packing that picks the best plan from them all. One run
//! may find the best charge of one alloy, and another run that of the next.

use std::collections::BTreeSet;

use super::master::Master;
use crate::solve::{
    integer::{Ending, Search, Simplex, dot},
    melt::{catalogue::Pattern, subproblem::Subproblem},
    planner::Work,
};

/// The most patterns that wait for a recombination, and the most that are kept after one.
const MOST_PATTERNS: [usize; 2] = [6000, 2000];
/// Fewer new patterns than this seldom change the best plan.
const ENOUGH_NEWS: usize = 300;
/// Ever more of the patterns are searched, those with the least reduced cost first.
const CORE_SIZES: [usize; 3] = [150, 500, 1500];

#[derive(Default)]
pub struct Pool {
    patterns: BTreeSet<Pattern>,
    /// Those with the least reduced cost at the last recombination.
    pub best: Vec<Pattern>,
    /// Those that the relaxation used then.
    pub favoured: Vec<Pattern>,
    /// Since the last recombination.
    news: usize,
}

impl Pool {
    pub fn is_full(&self) -> bool {
        self.patterns.len() >= MOST_PATTERNS[0]
    }

    pub fn add(&mut self, pattern: Pattern) {
        self.news += usize::from(!self.is_full() && self.patterns.insert(pattern));
    }

    /// Takes patterns that pricing has found, full or not.
    pub fn add_priced(&mut self, patterns: Vec<Pattern>) {
        self.patterns.extend(patterns);
        self.news += ENOUGH_NEWS;
    }

    pub fn is_due(&self) -> bool {
        self.news >= ENOUGH_NEWS || self.is_full()
    }

    /// A plan that beats `best`, if it finds one.
    pub fn recombine(&mut self, subproblem: &Subproblem, best: &[Pattern], work: &mut Work) -> Option<Vec<Pattern>> {
        let mut master = Master::new(subproblem);
        self.patterns.extend(best.iter().cloned());
        let listed =
            std::mem::take(&mut self.patterns).into_iter().filter(|pattern| subproblem.block_of(pattern).is_some());
        listed.for_each(|pattern| _ = master.push(pattern));
        let (program, mut simplex) = (&master.program, Simplex::new(&master.program));
        self.news = 0;
        let (ending, ticks) = simplex.solve(f64::INFINITY);
        work.spend(2 * ticks + 8 * program.cells());
        let duals: Vec<f64> = (0..program.rows()).map(|row| simplex.dual(row)).collect();
        let reduced_cost = |(variable, _)| (program.costs[variable] - dot(&duals, program.column(variable)), variable);
        let mut ranked: Vec<(f64, usize)> = master.variables().map(reduced_cost).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        self.favoured = master
            .variables()
            .filter(|&(variable, _)| simplex.value(variable) > 0.05)
            .map(|(_, pattern)| pattern.clone())
            .collect();
        let shortfalls = subproblem.blocks.len();
        self.best = ranked
            .iter()
            .take(MOST_PATTERNS[1])
            .map(|&(_, variable)| master.patterns[variable - shortfalls].clone())
            .collect();
        self.patterns = self.best.iter().cloned().collect();
        self.best.truncate(CORE_SIZES[0]);

        let (mut cutoff, mut found) = (master.cost_of(subproblem.earned(best)) - 1e-7, None);
        for size in CORE_SIZES {
            let room = if ending == Ending::Optimal { cutoff - simplex.objective() } else { f64::INFINITY };
            let wanted =
                ranked.iter().take(size).take_while(|(reduced, _)| *reduced <= room).map(|&(_, variable)| variable);
            let core: Vec<usize> = (0..shortfalls).chain(wanted).collect();
            let restricted = program.restricted(&core);
            let search = Search { program: &restricted, cutoff, gap: 1e-7, accept: &mut |_| true };
            let solved = search.run(&mut |ticks| work.spend(ticks));
            if let Some(values) = solved.best {
                let mut all = vec![0.0; program.columns()];
                core.iter().zip(&values).for_each(|(&variable, &value)| all[variable] = value);
                (cutoff, found) = (restricted.cost(&values) - 1e-7, Some(master.plan(&all)));
            }
            if !solved.is_complete || core.len() < shortfalls + size {
                break;
            }
        }
        found
    }
}
