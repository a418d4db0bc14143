//! The same search with no objective: is there any blend at all?

use super::{
    program::BlendProgram,
    search::{Search, Watch},
};
use crate::{bedsheet::Bedsheet, model::PigIndex, solve::Meter};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Found(Vec<PigIndex>),
    /// Proved.
    Impossible,
    Undecided,
}

/// Built once for a bedsheet, and asked many times. Its proofs assume that a blend takes each of the sheet's pigs at
/// most once, and no material.
pub struct Finder<'a> {
    program: BlendProgram<'a>,
}

struct Allowance<'a, 'b> {
    meter: &'a mut Meter<'b>,
    until: u64,
}

impl Watch for Allowance<'_, '_> {
    fn spend(&mut self, ticks: u64) -> bool {
        self.meter.spend(ticks) && self.meter.ticks() < self.until
    }
}

impl<'a> Finder<'a> {
    pub fn new(bedsheet: &'a Bedsheet) -> Self {
        Self { program: BlendProgram::new(bedsheet, bedsheet.pigs.clone(), None) }
    }

    /// Looks for a blend of the sheet's pigs, with `needed` in it if one is given, for about so many ticks at most.
    pub fn find(&self, needed: Option<PigIndex>, ticks: u64, meter: &mut Meter) -> Verdict {
        let fixed = self.program.places(needed.as_slice());
        if needed.is_some() && fixed.is_empty() {
            return Verdict::Impossible;
        }
        let (stock, end) = (self.program.costs.len(), meter.ticks().saturating_add(ticks));
        // Most pigs find partners in a small sample, so the whole stock comes last.
        let mut sample = 24 + 4 * self.program.bedsheet.fewest_pigs;
        loop {
            let stride = if stock < 4 * sample { 1 } else { stock / sample };
            let pigs: Vec<usize> = (0..stock).step_by(stride).filter(|pig| !fixed.contains(pig)).collect();
            let until = if stride == 1 { end } else { meter.ticks() + end.saturating_sub(meter.ticks()) / 4 };
            let (mut account, ended) =
                Search::new(&self.program, &mut Allowance { meter, until }).through(&fixed, &pigs);
            match account.better.pop() {
                Some(blend) => return Verdict::Found(blend.pigs),
                None if stride > 1 => sample *= 8,
                None if ended => return Verdict::Impossible,
                None => return Verdict::Undecided,
            }
        }
    }
}
