//! Exchanges of up to two pieces each way, between two slots or a slot and the idle stock.

use wide::f32x4;

use super::{Annealer, slot::Dosing};
use crate::{
    random::Random,
    solve::{integer::add_scaled, planner::Work},
};

/// How many pieces leave and enter, each shape as often as it is listed. Plain swaps disturb the weight least.
const SHAPES: [(usize, usize); 16] = [
    (1, 1),
    (1, 1),
    (1, 1),
    (1, 1),
    (1, 1),
    (1, 1),
    (1, 1),
    (1, 1),
    (1, 1),
    (1, 1),
    (2, 2),
    (2, 2),
    (0, 1),
    (1, 0),
    (2, 1),
    (1, 2),
];
/// The shares of the moves that start from a slot which breaks a limit, that take an idle piece, and that pick a second
/// piece for its weight.
const FROM_TROUBLED: f64 = 0.3;
const FROM_IDLE: f64 = 0.2;
const EVEN_WEIGHT: f64 = 0.7;
const MOVES_BETWEEN_LOOKS: usize = 64;

#[derive(Default)]
pub struct Move {
    slot: usize,
    /// None is the idle stock.
    partner: Option<usize>,
    leaving: Vec<usize>,
    entering: Vec<usize>,
    /// To the totals of the slot and of the partner.
    changes: [Vec<f64>; 2],
    pub trials: [Dosing; 2],
    scratch: [Vec<f32x4>; 2],
}

fn pick<T: Copy>(from: &[T], random: &mut Random) -> Option<T> {
    from.get(random.below(from.len())).copied()
}

impl Annealer<'_> {
    /// Makes Metropolis moves for so many ticks. A browser optimises a function only between calls to it.
    #[inline(never)]
    pub(super) fn walk(&mut self, next: &mut Move, temperature: f64, ticks: u64, work: &mut Work) {
        let until = work.ticks() + ticks;
        while work.ticks() < until && work.goes_on() {
            let mut spent = 0;
            for _ in 0..MOVES_BETWEEN_LOOKS {
                spent += 60;
                if self.propose(next, work.random).is_some() {
                    let threshold = temperature * self.thresholds[work.random.below(self.thresholds.len())];
                    spent += self.attempt(next, threshold);
                }
                if spent as u64 > ticks {
                    break;
                }
            }
            work.spend(spent);
        }
    }

    fn candidate(&self, block: usize, random: &mut Random) -> Option<usize> {
        let candidates = &self.candidates[block];
        let reach = if random.chance(0.8) { candidates.favoured } else { 1 + random.below(candidates.ranked.len()) };
        pick(candidates.ranked.get(..reach)?, random)
    }

    fn propose(&self, next: &mut Move, random: &mut Random) -> Option<()> {
        let troubled = pick(&self.troubled, random).filter(|_| random.chance(FROM_TROUBLED));
        next.slot = troubled.unwrap_or_else(|| random.below(self.slots.len()));
        let (slot, (leaving, entering)) = (&self.slots[next.slot], pick(&SHAPES, random)?);
        next.leaving.clear();
        next.entering.clear();
        for _ in 0..leaving {
            next.leaving.push(pick(&slot.pieces, random)?.0);
        }
        let is_from_idle = random.chance(FROM_IDLE);
        next.partner = match random.below(8) {
            way if way < 4 || is_from_idle => {
                let item = if is_from_idle {
                    self.candidates[slot.block].idle(random)
                } else {
                    self.candidate(slot.block, random)
                }?;
                next.entering.extend((entering > 0).then_some(item));
                (self.left[item] < 1.0).then(|| self.holders[item])
            }
            4..7 => pick(&self.slots_of[slot.block], random),
            _ => Some(random.below(self.slots.len())),
        };
        if next.partner.is_some_and(|partner| partner == next.slot || partner >= self.slots.len()) {
            return None;
        }
        let partner = next.partner.map(|partner| &self.slots[partner]);
        while next.entering.len() < entering {
            next.entering.push(match partner {
                Some(partner) => pick(&partner.pieces, random)?.0,
                None => self.candidates[slot.block].idle(random)?,
            });
        }
        if leaving == 2 && random.chance(EVEN_WEIGHT) {
            // The second to leave is the one that best evens out the weight.
            let melted = |item: usize| self.subproblem.melted(item);
            let lack = next.entering.iter().map(|&item| melted(item)).sum::<f64>() - melted(next.leaving[0]);
            let others = slot.pieces.iter().filter(|&&(item, count)| item != next.leaving[0] || count > 1);
            next.leaving[1] =
                others.min_by(|a, b| (melted(a.0) - lack).abs().total_cmp(&(melted(b.0) - lack).abs()))?.0;
        }
        let times = |items: &[usize]| if items.len() == 2 && items[0] == items[1] { 2 } else { 1 };
        let fits = |block: usize, item: usize| self.subproblem.blocks[block].fits[item] > 0.0;
        let can_enter = |&item: &usize| {
            let held = partner.map_or(self.left[item], |partner| partner.count(item).into());
            held >= times(&next.entering).into() && fits(slot.block, item) && !next.leaving.contains(&item)
        };
        let can_leave = |&item: &usize| {
            (times(&next.leaving) == 1 || slot.count(item) >= 2)
                && partner.is_none_or(|partner| fits(partner.block, item))
        };
        (next.entering.iter().all(can_enter) && next.leaving.iter().all(can_leave)).then_some(())
    }

    /// Makes the move if it raises the energy by no more than the threshold. Gives the ticks that it took.
    fn attempt(&mut self, next: &mut Move, threshold: f64) -> usize {
        let Move { slot, partner, leaving, entering, changes, trials, scratch } = next;
        let (sides, gains) = ([Some(*slot), *partner], &self.subproblem.gains);
        let sum = |items: &[usize]| items.iter().map(|&item| gains[item]).sum::<f64>();
        let mut allowed = threshold + if partner.is_none() { sum(entering) - sum(leaving) } else { 0.0 };
        let (mut estimates, mut ticks) = ([0.0; 2], 0);
        for (side, slot) in sides.iter().flatten().map(|&slot| &self.slots[slot]).enumerate() {
            let (columns, width) = (&self.columns[slot.block], self.subproblem.blocks[slot.block].rows().div_ceil(4));
            let ([change, moves], sign) = (&mut *scratch, [1.0, -1.0][side]);
            change.clear();
            change.resize(width, f32x4::ZERO);
            moves.resize(width, f32x4::ZERO);
            for (&item, sign) in
                entering.iter().map(|item| (item, sign)).chain(leaving.iter().map(|item| (item, -sign)))
            {
                change.iter_mut().zip(&columns[item * width..]).for_each(|(change, entry)| *change += *entry * sign);
            }
            estimates[side] = slot.sensitivity.estimate(change, moves);
            (allowed, ticks) = (allowed + slot.dosing.energy, ticks + 30 + 10 * width);
        }
        if estimates[0] + estimates[1] > allowed {
            return ticks;
        }
        for (side, slot) in sides.iter().flatten().map(|&slot| &self.slots[slot]).enumerate() {
            let (block, change, sign) = (&self.subproblem.blocks[slot.block], &mut changes[side], [1.0, -1.0][side]);
            change.clear();
            change.resize(block.rows(), 0.0);
            entering.iter().for_each(|&item| add_scaled(change, sign, block.column(item)));
            leaving.iter().for_each(|&item| add_scaled(change, -sign, block.column(item)));
        }
        let [first, second] = trials;
        let (is_within, took) =
            self.slots[*slot].attempt(&changes[0], first, &self.left, &self.terms, allowed - estimates[1]);
        ticks += took;
        if !is_within {
            return ticks;
        }
        self.slots[*slot].draw(first, &mut self.left, 1.0);
        if let Some(partner) = partner.map(|partner| &mut self.slots[partner]) {
            let (is_within, took) =
                partner.attempt(&changes[1], second, &self.left, &self.terms, allowed - first.energy);
            ticks += took;
            if !is_within {
                self.slots[*slot].draw(first, &mut self.left, -1.0);
                return ticks;
            }
            partner.draw(second, &mut self.left, 1.0);
            ticks += partner.accept(&changes[1], second);
        }
        entering.iter().for_each(|&item| self.pass(item, *partner, Some(*slot)));
        leaving.iter().for_each(|&item| self.pass(item, Some(*slot), *partner));
        ticks += self.slots[*slot].accept(&changes[0], first);
        ticks + sides.into_iter().flatten().map(|slot| self.record(slot)).sum::<usize>()
    }

    fn pass(&mut self, item: usize, from: Option<usize>, to: Option<usize>) {
        match from {
            Some(slot) => self.slots[slot].remove(item),
            None => self.left[item] -= 1.0,
        }
        match to {
            Some(slot) => {
                self.slots[slot].add(item);
                self.holders[item] = slot;
            }
            None => {
                self.left[item] += 1.0;
                from.iter().for_each(|&slot| self.candidates[self.slots[slot].block].idle.push(item));
            }
        }
    }
}
