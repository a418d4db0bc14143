//! The adaptive layer of the search: shares the work among the operators by stride scheduling, and gives more to those
//! that have lately improved the plan or the bound.

/// How many times its usual share an operator gets, on top of it, while it keeps improving. It lets one operator take
/// most of the work, and starves none.
const FAVOUR: f64 = 10.0;
/// About 0.2 s: long enough to bridge the failures between two successes.
const TICKS_TO_HALVE_SCORE: f64 = 2e8;

/// Charged for each turn, so that an operator which returns at once does not come up again and again.
const TICKS_FOR_A_TURN: u64 = 50_000;

struct Slot<Operator> {
    operator: Operator,
    share: f64,
    /// The ticks spent, divided by the share at the time.
    due: f64,
    /// Rises toward 1 with each success, and fades with each failure.
    score: f64,
    turns: u32,
    is_postponed: bool,
}

pub struct Selector<Operator> {
    slots: Vec<Slot<Operator>>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Verdict {
    Improved,
    Failed,
    /// It did nothing, and should be asked again after another's turn.
    Postponed,
    /// It can do no more.
    Finished,
}

impl Verdict {
    pub fn improved_if(improved: bool) -> Self {
        if improved { Self::Improved } else { Self::Failed }
    }
}

impl<Operator: Copy + PartialEq> Selector<Operator> {
    /// Each operator with its usual share, and whether it applies at all.
    pub fn new(operators: &[(Operator, f64, bool)]) -> Self {
        let slot = |&(operator, share, applies): &(Operator, f64, bool)| {
            applies.then_some(Slot { operator, share, due: 0.0, score: 0.0, turns: 0, is_postponed: false })
        };
        Self { slots: operators.iter().filter_map(slot).collect() }
    }

    /// Keeps a slow operator from its first turn until the others have had about as long as it will take.
    pub fn delay(&mut self, operator: Operator, ticks: usize) {
        self.slots.iter_mut().filter(|slot| slot.operator == operator).for_each(|slot| slot.due += ticks as f64 / 8.0);
    }

    /// Brings back an operator that had finished, level with the one that is next.
    pub fn revive(&mut self, operator: Operator, share: f64) {
        self.slots.retain(|slot| slot.operator != operator);
        let due = self.slots.iter().map(|slot| slot.due).reduce(f64::min).unwrap_or(0.0);
        self.slots.push(Slot { operator, share, due, score: 0.0, turns: 0, is_postponed: false });
    }

    /// The operator whose turn it is, and how many turns it has had.
    pub fn next(&self) -> Option<(Operator, u32)> {
        self.slots.iter().min_by(|a, b| a.due.total_cmp(&b.due)).map(|slot| (slot.operator, slot.turns))
    }

    pub fn record(&mut self, operator: Operator, ticks: u64, verdict: Verdict) {
        if verdict == Verdict::Postponed {
            return self.postpone(operator);
        }
        self.slots.retain(|slot| slot.operator != operator || verdict != Verdict::Finished);
        for slot in self.slots.iter_mut().filter(|slot| slot.operator == operator) {
            // A score fades with work, not with turns, so that quick operators get as fair a trial as slow ones.
            let fading = 1.0 / (1.0 + ticks as f64 / TICKS_TO_HALVE_SCORE);
            slot.score = if verdict == Verdict::Improved { (slot.score + 1.0) / 2.0 } else { slot.score * fading };
            slot.due += (ticks + TICKS_FOR_A_TURN) as f64 / (slot.share * (1.0 + FAVOUR * slot.score));
            slot.turns += 1;
            slot.is_postponed = false;
        }
    }

    /// It waits for one that works: two that waited for each other would take turns with no work counted.
    fn postpone(&mut self, operator: Operator) {
        let working = self.slots.iter().filter(|slot| slot.operator != operator && !slot.is_postponed);
        let last = || self.slots.iter().map(|slot| slot.due).fold(0.0, f64::max);
        let due = working.map(|slot| slot.due).reduce(f64::min).unwrap_or_else(last) + 1.0;
        for slot in self.slots.iter_mut().filter(|slot| slot.operator == operator) {
            (slot.due, slot.is_postponed) = (due, true);
        }
    }
}

/// The ticks for an operator that starts afresh each time, and so needs ever longer turns: geometric restarts at first,
/// and then linear ones, so that no turn swallows a long run.
pub fn growing(first: usize, turns: u32) -> u64 {
    first as u64 * (1 << turns.min(10)).min(16 * (u64::from(turns) + 1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn postponed_operators_make_way_for_one_that_works() {
        let mut selector = Selector::new(&[("works", 1.0, true), ("waits", 1.0, true), ("waits too", 1.0, true)]);
        let mut worked = 0;
        for _ in 0..40 {
            let (operator, _) = selector.next().unwrap();
            worked += u32::from(operator == "works");
            let verdict = if operator == "works" { Verdict::Failed } else { Verdict::Postponed };
            selector.record(operator, if operator == "works" { 80_000_000 } else { 0 }, verdict);
        }
        assert!(worked >= 13, "{worked}");
    }
}
