//! Minimises a smooth convex function over `x ≥ 0`, by L-BFGS on the free variables and a projected line search.

use std::collections::VecDeque;

use crate::solve::planner::{
    vectors::{add_multiple, dot},
    work::Work,
};

/// Pairs of step and change of gradient that are kept. The usual range is 5 to 20.
const MEMORY: usize = 12;
/// Armijo's condition: a step must win this share of what the slope promises.
const SUFFICIENT_DECREASE: f64 = 1e-4;
/// By then the step has shrunk a million times, and what is left is rounding error.
const MOST_BACKTRACKS: usize = 12;
/// Single steps can be short by chance, so progress is judged over this many.
const WINDOW: usize = 10;

/// Gives the value at a point, and writes the gradient.
pub type Function<'a> = &'a mut dyn FnMut(&[f64], &mut [f64], &mut Work) -> f64;

struct Correction {
    step: Vec<f64>,
    change: Vec<f64>,
    curvature: f64,
}

/// Moves `point` downhill until a window of steps wins less than `precision`, or the work runs out. The first step
/// tries to move a variable by `reach`.
pub fn minimise(function: Function, point: &mut Vec<f64>, reach: f64, precision: f64, work: &mut Work) {
    let (mut gradient, mut next_gradient) = (vec![0.0; point.len()], vec![0.0; point.len()]);
    let mut values = vec![function(point, &mut gradient, work)];
    let mut corrections = VecDeque::<Correction>::new();
    while work.spend((20 + 2 * corrections.len()) * point.len()) {
        let value = values[values.len() - 1];
        if values.len() > WINDOW && values[values.len() - 1 - WINDOW] - value < precision {
            return;
        }
        let is_free = |place: usize| point[place] > 0.0 || gradient[place] < 0.0;
        let (direction, mut length) = (direction(&gradient, &is_free, &corrections, reach), 1.0);
        let accepted = (0..MOST_BACKTRACKS).find_map(|_| {
            let next: Vec<f64> = point.iter().zip(&direction).map(|(x, way)| (x + length * way).max(0.0)).collect();
            let step: Vec<f64> = next.iter().zip(&*point).map(|(to, from)| to - from).collect();
            let slope = dot(&step, &gradient);
            length *= 0.3;
            let next_value = (slope < 0.0 && work.goes_on()).then(|| function(&next, &mut next_gradient, work))?;
            (next_value.is_finite() && next_value <= value + SUFFICIENT_DECREASE * slope)
                .then_some((next, step, next_value))
        });
        let Some((next, step, next_value)) = accepted else {
            if corrections.is_empty() {
                return;
            }
            corrections.clear();
            continue;
        };
        // A variable that stayed at its bound says nothing of the curvature among the free ones.
        let change = |place: usize| if step[place] == 0.0 { 0.0 } else { next_gradient[place] - gradient[place] };
        let change: Vec<f64> = (0..step.len()).map(change).collect();
        let curvature = dot(&step, &change);
        if curvature > 1e-6 * dot(&step, &gradient).abs() {
            corrections.truncate(MEMORY - 1);
            corrections.push_front(Correction { step, change, curvature });
        }
        *point = next;
        std::mem::swap(&mut gradient, &mut next_gradient);
        values.push(next_value);
    }
}

/// The two-loop recursion. The newest correction comes first.
fn direction(
    gradient: &[f64],
    is_free: &dyn Fn(usize) -> bool,
    corrections: &VecDeque<Correction>,
    reach: f64,
) -> Vec<f64> {
    let project = |way: &mut [f64]| (0..way.len()).filter(|&place| !is_free(place)).for_each(|place| way[place] = 0.0);
    let mut way: Vec<f64> = gradient.iter().map(|slope| -slope).collect();
    project(&mut way);
    let mut shares = Vec::new();
    for correction in corrections {
        let share = dot(&correction.step, &way) / correction.curvature;
        add_multiple(&mut way, -share, &correction.change);
        shares.push(share);
    }
    let scale = match corrections.front() {
        Some(newest) => newest.curvature / dot(&newest.change, &newest.change),
        None => reach / way.iter().fold(f64::MIN_POSITIVE, |most, slope| most.max(slope.abs())),
    };
    way.iter_mut().for_each(|each| *each *= scale);
    for (correction, share) in corrections.iter().zip(shares).rev() {
        let back = dot(&correction.change, &way) / correction.curvature;
        add_multiple(&mut way, share - back, &correction.step);
    }
    project(&mut way);
    way
}
