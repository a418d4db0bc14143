//! Lawler and Bell's method as published: any non-decreasing functions of any number of 0-1 variables.

use super::Rule;

/// Never falls when a variable goes from false to true.
pub type Monotone<'a> = Box<dyn Fn(&[bool]) -> f64 + 'a>;

/// Holds when `gain − loss` is zero or more.
pub struct Constraint<'a> {
    pub gain: Monotone<'a>,
    pub loss: Monotone<'a>,
}

/// Minimise the objective subject to the constraints. Put the tightest constraint first.
pub struct Program<'a> {
    objective: Monotone<'a>,
    constraints: Vec<Constraint<'a>>,
    /// From the highest bit to the lowest.
    bits: Vec<Bit>,
}

#[derive(Clone, Copy)]
struct Bit {
    variable: usize,
    is_complement: bool,
}

/// One vector that was looked at.
#[derive(Clone, Debug, PartialEq)]
pub struct Step {
    /// In the caller's variables.
    pub x: Vec<bool>,
    pub objective: f64,
    /// None when no rule applies: the vector is infeasible, and the count goes up by one.
    pub rule: Option<Rule>,
}

impl<'a> Program<'a> {
    /// The first variable is the highest bit.
    pub fn new(variables: usize, objective: Monotone<'a>, constraints: Vec<Constraint<'a>>) -> Self {
        let bits = (0..variables).map(|variable| Bit { variable, is_complement: false }).collect();
        Self { objective, constraints, bits }
    }

    /// From costs, and rows of one entry for each cost and a constant that must come to zero or more. A variable with a
    /// negative cost is replaced by its complement, and the dearest variable is the highest bit.
    pub fn linear(costs: &[f64], rows: &[(Vec<f64>, f64)]) -> Self {
        let bit = |variable: usize| Bit { variable, is_complement: costs[variable] < 0.0 };
        let mut bits: Vec<Bit> = (0..costs.len()).map(bit).collect();
        bits.sort_by(|a, b| costs[b.variable].abs().total_cmp(&costs[a.variable].abs()));
        let in_bits = |entries: &[f64], constant: f64| {
            let signed = |bit: &Bit| if bit.is_complement { -entries[bit.variable] } else { entries[bit.variable] };
            let moved: f64 = bits.iter().filter(|bit| bit.is_complement).map(|bit| entries[bit.variable]).sum();
            (bits.iter().map(signed).collect::<Vec<f64>>(), constant + moved)
        };
        let constraint = |(entries, constant): &(Vec<f64>, f64)| {
            let (entries, constant) = in_bits(entries, *constant);
            let part = |sign: f64| entries.iter().map(|entry| (sign * entry).max(0.0)).collect();
            Constraint { gain: sum(part(1.0), constant), loss: sum(part(-1.0), 0.0) }
        };
        let (costs, constant) = in_bits(costs, 0.0);
        Self { objective: sum(costs, constant), constraints: rows.iter().map(constraint).collect(), bits }
    }

    /// Every step in turn. Each with [`Rule::Feasible`] is better than the last.
    pub fn steps(&self) -> impl Iterator<Item = Step> {
        let (mut next, mut best) = (Some(vec![false; self.bits.len()]), f64::INFINITY);
        std::iter::from_fn(move || {
            let x = next.take()?;
            let (objective, last) = ((self.objective)(&x), last_superset(&x));
            let rule = self.rule(&x, &last, objective >= best);
            if rule == Some(Rule::Feasible) {
                best = objective;
            }
            next = successor(if rule.is_some() { last } else { x.clone() });
            Some(Step { x: self.variables(&x), objective, rule })
        })
    }

    /// The optimum, or none when nothing is feasible.
    pub fn solve(&self) -> Option<Step> {
        self.steps().filter(|step| step.rule == Some(Rule::Feasible)).last()
    }

    fn rule(&self, x: &[bool], last: &[bool], is_no_better: bool) -> Option<Rule> {
        let all_hold = |at_best: &[bool]| self.constraints.iter().all(|row| (row.gain)(at_best) >= (row.loss)(x));
        match () {
            () if is_no_better => Some(Rule::NoBetter),
            () if all_hold(x) => Some(Rule::Feasible),
            () if !all_hold(last) => Some(Rule::Infeasible),
            () => None,
        }
    }

    fn variables(&self, x: &[bool]) -> Vec<bool> {
        let mut variables = vec![false; x.len()];
        self.bits.iter().zip(x).for_each(|(bit, &is_set)| variables[bit.variable] = is_set != bit.is_complement);
        variables
    }
}

fn sum<'a>(entries: Vec<f64>, constant: f64) -> Monotone<'a> {
    Box::new(move |x| {
        entries.iter().zip(x).filter(|(_, is_set)| **is_set).map(|(entry, _)| entry).sum::<f64>() + constant
    })
}

/// x* − 1, which is x with its trailing zeros set. Every vector from x to there holds all of x's ones.
fn last_superset(x: &[bool]) -> Vec<bool> {
    let mut last = x.to_vec();
    if let Some(lowest_one) = x.iter().rposition(|&is_set| is_set) {
        last[lowest_one..].fill(true);
    }
    last
}

/// x + 1; none on overflow.
fn successor(mut x: Vec<bool>) -> Option<Vec<bool>> {
    let lowest_zero = x.iter().rposition(|&is_set| !is_set)?;
    x[lowest_zero..].fill(false);
    x[lowest_zero] = true;
    Some(x)
}
