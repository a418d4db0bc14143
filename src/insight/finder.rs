use crate::{bedsheet::Bedsheet, model::PigIndex, solve::Meter};

pub enum Verdict {
    Found(Vec<PigIndex>),
    Impossible,
    Undecided,
}

/// Decides only the blends of one pig.
pub struct Finder<'a>(&'a Bedsheet);

impl<'a> Finder<'a> {
    pub fn new(sheet: &'a Bedsheet) -> Self {
        Self(sheet)
    }

    pub fn find(&mut self, must: Option<PigIndex>, _ticks: u64, _meter: &mut Meter) -> Verdict {
        match must {
            _ if self.0.fewest_pigs > self.0.most_pigs => Verdict::Impossible,
            Some(pig) if self.0.is_feasible(&[pig]) => Verdict::Found(vec![pig]),
            _ => Verdict::Undecided,
        }
    }
}
