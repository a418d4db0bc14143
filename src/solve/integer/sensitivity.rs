//! A quick estimate of a linear program's optimum after its constants change: the duals' part, and Driebeek's penalty
//! for the first pivot. It is in single precision, four rows at once, so it may rule moves out but proves nothing.

use wide::f32x4;

/// Single precision may put a variable this far outside a bound that it is on.
const TOLERANCE: f32 = 1e-5;

/// Figures four at a time, filled up with zeros.
pub fn lanes(figures: &[f64]) -> impl Iterator<Item = f32x4> {
    figures
        .chunks(4)
        .map(|four| f32x4::from_array(std::array::from_fn(|lane| four.get(lane).map_or(0.0, |&figure| figure as f32))))
}

/// For four basic variables: how far each may fall and rise, and what it costs to bring it back by one.
#[derive(Clone, Copy, Default)]
struct Basics {
    room: [f32x4; 2],
    penalties: [f32x4; 2],
}

#[derive(Default)]
pub struct Sensitivity {
    objective: f64,
    /// For each row of the tableau: its place here.
    pub(super) places: Vec<usize>,
    basics: Vec<Basics>,
    /// The rows with no slack, each with its dual.
    tight: Vec<(usize, f32)>,
    /// For each of them: how a change of its constant moves the basic variables, beyond moving its own place.
    rates: Vec<f32x4>,
}

impl Sensitivity {
    pub(super) fn reset(&mut self, objective: f64, rows: usize) {
        self.objective = objective;
        self.places.clear();
        self.tight.clear();
        self.rates.clear();
        self.basics.clear();
        self.basics.resize(rows.div_ceil(4), Basics::default());
    }

    pub(super) fn set_basic(&mut self, row: usize, room: [f64; 2], penalties: [f64; 2]) {
        let (basics, lane) = (&mut self.basics[self.places[row] / 4], self.places[row] % 4);
        for (side, tolerance) in [-TOLERANCE, TOLERANCE].into_iter().enumerate() {
            basics.room[side].as_mut_array()[lane] = room[side].clamp(-1e15, 1e15) as f32 + tolerance;
            basics.penalties[side].as_mut_array()[lane] = penalties[side].min(1e15) as f32;
        }
    }

    pub(super) fn push_tight(&mut self, slack: usize, dual: f64, rates: &[f64]) {
        let first = self.rates.len();
        self.rates.resize(first + self.basics.len(), f32x4::ZERO);
        for (&place, rate) in self.places.iter().zip(rates) {
            self.rates[first + place / 4].as_mut_array()[place % 4] = -(rate + f64::from(place == slack)) as f32;
        }
        self.tight.push((slack, dual as f32));
    }

    /// No more than the optimum after these changes, but for rounding. `moves` is scratch of the same length.
    pub fn estimate(&self, changes: &[f32x4], moves: &mut [f32x4]) -> f64 {
        let mut saving = 0.0;
        moves.iter_mut().zip(changes).for_each(|(moved, change)| *moved = *change);
        for (&(slack, dual), rates) in self.tight.iter().zip(self.rates.chunks_exact(self.basics.len().max(1))) {
            let change = changes[slack / 4].as_array()[slack % 4];
            saving += change * dual;
            moves.iter_mut().zip(rates).for_each(|(moved, rate)| *moved += *rate * change);
        }
        let penalty = |(moved, Basics { room, penalties }): (&f32x4, &Basics)| {
            ((room[0] - *moved) * penalties[0]).fast_max((*moved - room[1]) * penalties[1])
        };
        let penalties = moves.iter().zip(&self.basics).map(penalty).fold(f32x4::ZERO, f32x4::fast_max);
        self.objective + f64::from(penalties.to_array().into_iter().fold(0.0, f32::max) - saving)
    }
}
