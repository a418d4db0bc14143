//! Pseudocost branching: what moving each variable has done to the bound so far foretells what it will do next.

/// With fewer branches seen, the estimates are noise. Most searches for doses end sooner.
const BRANCHES_TO_TRUST: usize = 20;
/// The weight of the child that gains more. The other counts in full, since both must be closed.
const WEIGHT_OF_GREATER: f64 = 0.2;

/// How a node differs from its parent.
#[derive(Clone, Copy)]
pub struct Branch {
    pub variable: usize,
    pub is_up: bool,
    /// From the parent's value to the new bound.
    pub distance: f64,
}

#[derive(Clone, Copy, Default)]
struct Sums {
    gain: f64,
    distance: f64,
}

#[derive(Default)]
pub struct Pseudocosts {
    /// For each variable, down and up.
    sums: Vec<[Sums; 2]>,
    branches: usize,
}

impl Pseudocosts {
    pub fn record(&mut self, Branch { variable, is_up, distance }: Branch, gain: f64) {
        if !gain.is_finite() || distance <= 0.0 {
            return;
        }
        self.sums.resize(self.sums.len().max(variable + 1), Default::default());
        let sums = &mut self.sums[variable][usize::from(is_up)];
        *sums = Sums { gain: sums.gain + gain.max(0.0), distance: sums.distance + distance };
        self.branches += 1;
    }

    /// The worth of branching on a variable. None until it has been tried both ways.
    pub fn score(&self, variable: usize, fraction: f64) -> Option<f64> {
        let [down, up] = self.sums.get(variable).filter(|_| self.branches >= BRANCHES_TO_TRUST)?;
        let gain = |sums: &Sums, distance: f64| (sums.distance > 0.0).then(|| sums.gain / sums.distance * distance);
        let (down, up) = (gain(down, fraction)?, gain(up, 1.0 - fraction)?);
        Some(down.min(up) + WEIGHT_OF_GREATER * down.max(up))
    }
}
