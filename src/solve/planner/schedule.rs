//! Shares the work among the steps, giving more to those that have lately paid.

/// How many times its usual share a step gets while it keeps paying.
const FAVOUR: f64 = 10.0;
const TICKS_TO_HALVE_LUCK: f64 = 2e8;

struct Slot<Step> {
    step: Step,
    share: f64,
    /// The ticks spent, divided by the share at the time.
    due: f64,
    /// Rises toward 1 with each success, and fades with each failure.
    luck: f64,
    turns: u32,
}

pub struct Schedule<Step> {
    slots: Vec<Slot<Step>>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Verdict {
    Paid,
    Failed,
    /// It can do no more.
    Finished,
}

impl Verdict {
    pub fn paid_if(paid: bool) -> Self {
        if paid { Self::Paid } else { Self::Failed }
    }
}

impl<Step: Copy + PartialEq> Schedule<Step> {
    /// Each step with its usual share, and whether it applies at all.
    pub fn new(steps: &[(Step, f64, bool)]) -> Self {
        let slot = |&(step, share, applies): &(Step, f64, bool)| {
            applies.then_some(Slot { step, share, due: 0.0, luck: 0.0, turns: 0 })
        };
        Self { slots: steps.iter().filter_map(slot).collect() }
    }

    /// Keeps a slow step from its first turn until the others have had about as long as it will take.
    pub fn delay(&mut self, step: Step, ticks: usize) {
        self.slots.iter_mut().filter(|slot| slot.step == step).for_each(|slot| slot.due += ticks as f64 / 8.0);
    }

    /// The step whose turn it is, and how many turns it has had.
    pub fn next(&self) -> Option<(Step, u32)> {
        self.slots.iter().min_by(|a, b| a.due.total_cmp(&b.due)).map(|slot| (slot.step, slot.turns))
    }

    pub fn record(&mut self, step: Step, ticks: u64, verdict: Verdict) {
        self.slots.retain(|slot| slot.step != step || verdict != Verdict::Finished);
        for slot in self.slots.iter_mut().filter(|slot| slot.step == step) {
            // Luck fades with work, not with turns, so that quick steps get as fair a trial as slow ones.
            let fading = 1.0 / (1.0 + ticks as f64 / TICKS_TO_HALVE_LUCK);
            slot.luck = if verdict == Verdict::Paid { (slot.luck + 1.0) / 2.0 } else { slot.luck * fading };
            slot.due += (ticks + 50_000) as f64 / (slot.share * (1.0 + FAVOUR * slot.luck));
            slot.turns += 1;
        }
    }
}

/// The ticks for a step that starts afresh each time, and so needs ever longer turns.
pub fn growing(first: usize, turns: u32) -> u64 {
    first as u64 * (1 << turns.min(10)).min(16 * (u64::from(turns) + 1))
}
