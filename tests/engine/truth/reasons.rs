//! Why a pig is said to be idle, and an alloy impossible.

use std::collections::BTreeSet;

use ingot_blend::{
    insight::{Barrier, Explanation, Idle, Lack, Obstacle, Reason, explain},
    model::{AlloyIndex, Charge, Goal, LimitRef, PigIndex, Plan, Problem, Quantity, Term},
    report::verdict,
    solve::{Budget, Method, NoClock, Request, solve},
    verify::{Breach, is_feasible},
};

use super::{Oracle, any_request, tiny_problem};
use crate::support::{alloy, figure, problem, request, run, stock};

struct Facts<'a> {
    oracle: Oracle,
    request: &'a Request,
    plan: &'a Plan,
}

impl Facts<'_> {
    fn with_pig(&self, alloy: AlloyIndex, pig: PigIndex) -> impl Iterator<Item = &Charge> {
        self.oracle.feasible(alloy).filter(move |charge| charge.pigs.contains(&pig))
    }

    fn is_full(&self, index: AlloyIndex) -> bool {
        let (alloy, request) = (self.oracle.problem.alloy(index), self.request);
        let just_orders = request.method == Method::Best && request.goal.minimises();
        let most = if just_orders { Some(alloy.ingots_min) } else { alloy.ingots_max };
        most.is_some_and(|most| self.plan.count(index) >= most) || request.ingots == Some(self.plan.ingots.len() as u32)
    }

    fn would_gain(&self, index: AlloyIndex, charge: &Charge) -> bool {
        let (problem, alloy) = (&self.oracle.problem, self.oracle.problem.alloy(index));
        let must_pay = self.request.goal == Goal::Profit && self.plan.count(index) >= alloy.ingots_min;
        let is_left = !self.is_full(index) && self.oracle.is_left(self.plan, charge);
        is_left && (!must_pay || problem.cost(charge).unwrap() < alloy.value.exact())
    }

    fn could_be_used(&self, pig: PigIndex) -> bool {
        self.oracle.planned().any(|alloy| self.with_pig(alloy, pig).any(|charge| self.would_gain(alloy, charge)))
    }

    /// No charge of the right size gets past the named limits, whatever it does to the rest.
    fn is_barred(&self, alloy: AlloyIndex, barrier: &Barrier, needed: Option<PigIndex>) -> bool {
        let (limits, problem) = (&barrier.limits, &self.oracle.problem);
        let named = |column: usize| {
            let on = |limit: &LimitRef| if let LimitRef::Share(place, _) = limit { Some(*place) } else { None };
            let mut quantities = limits.iter().filter_map(on).map(|place| &problem.alloy(alloy).limits[place].quantity);
            quantities.any(|quantity| quantity.constituents().any(|name| problem.column(name) == column))
        };
        let counts = |breach: &Breach| match breach {
            Breach::Limit(LimitRef::Weight(_) | LimitRef::Pigs(_)) => true,
            _ if limits.is_empty() => true,
            Breach::Limit(limit) => limits.contains(limit),
            Breach::MissingReading { column, .. } => barrier.unread.is_some() || named(*column),
            Breach::Steps(_) => true,
        };
        let mut charges = self.oracle.judged(alloy);
        charges.all(|(charge, breaches)| {
            needed.is_some_and(|pig| !charge.pigs.contains(&pig)) || breaches.iter().any(counts)
        })
    }

    fn holds(&self, alloy: AlloyIndex, obstacle: &Obstacle, needed: Option<PigIndex>) -> bool {
        match obstacle {
            Obstacle::Limits(barrier) => self.is_barred(alloy, barrier, needed),
            Obstacle::MissingReading { .. } => {
                !self.oracle.feasible(alloy).any(|charge| needed.is_none_or(|pig| charge.pigs.contains(&pig)))
            }
        }
    }

    fn lacks(&self, charge: &Charge, lack: Lack) -> bool {
        let mut partners = charge.pigs.iter();
        !self.oracle.is_left(self.plan, charge)
            && match lack {
                Lack::UsedPigs => partners.any(|pig| self.plan.pigs().any(|used| used == *pig)),
                Lack::HeldPigs => partners.any(|pig| self.request.held.contains(pig)),
                Lack::UnpricedPigs => partners.any(|pig| !self.oracle.is_on_offer(*pig)),
                Lack::Materials => self.oracle.is_left(self.plan, &charge.pigs[..].into()),
            }
    }

    fn is_true(&self, &Idle { pig, ref reason, .. }: &Idle) -> bool {
        let (oracle, certificate) = (&self.oracle, self.oracle.problem.inventory().pig(pig));
        let mut fitting = oracle.planned().filter(|&alloy| self.with_pig(alloy, pig).next().is_some());
        match reason {
            Reason::Held => self.request.held.contains(&pig),
            Reason::MissingCost => self.request.goal.needs_costs() && certificate.cost.is_none(),
            Reason::MissingReading { column } => {
                certificate.readings[*column].ends().is_none() && (!oracle.is_on_offer(pig) || fitting.count() == 0)
            }
            Reason::NoBlend(obstacles) => {
                fitting.count() == 0
                    && obstacles.iter().all(|(alloy, obstacle)| self.holds(*alloy, obstacle, Some(pig)))
            }
            Reason::OrdersFull => fitting.all(|alloy| self.is_full(alloy)),
            Reason::EnoughIngots => self.request.ingots == Some(self.plan.ingots.len() as u32),
            Reason::TooLittleStock | Reason::NoBlendLeft => !self.could_be_used(pig),
            Reason::DoesNotPay { proved } => self.request.goal == Goal::Profit && !(*proved && self.could_be_used(pig)),
            Reason::PartnersTaken { alloy, lack, proved } => {
                let is_known = self.with_pig(*alloy, pig).any(|charge| self.lacks(charge, *lack));
                is_known && !self.is_full(*alloy) && !(*proved && self.could_be_used(pig))
            }
            Reason::Overlooked { alloy, charge } => {
                charge.pigs.contains(&pig)
                    && is_feasible(&oracle.problem, *alloy, charge)
                    && self.would_gain(*alloy, charge)
            }
            Reason::Undecided => true,
        }
    }
}

#[test]
fn every_reason_is_true_at_any_effort() {
    let mut titles = BTreeSet::new();
    for seed in 0..300 {
        let problem = tiny_problem(seed);
        let request = any_request(seed, &problem, Method::Vector);
        let Ok(mut outcome) = solve(&problem, &request, &NoClock, &mut |_| ()) else { continue };
        outcome.plan.ingots.truncate(if seed.is_multiple_of(5) { 1 } else { usize::MAX });
        let facts = Facts { oracle: Oracle::new(&problem, &request), request: &request, plan: &outcome.plan };
        for effort in [1, 25, 20_000] {
            let explanation = explain(&problem, &request, facts.plan, Budget::Effort(effort), &NoClock);
            let mut left = vec![0; problem.inventory().pigs.len()];
            for idle in &explanation.idle {
                assert!(facts.is_true(idle), "seed {seed}, effort {effort}: {idle:?}");
                let is_settled = idle.reason.title() != Reason::Undecided.title();
                assert!(is_settled || effort < 20_000, "seed {seed}: {idle:?}");
                left[idle.pig.get()] = idle.pieces;
                titles.insert(idle.reason.title());
            }
            assert_eq!(left, facts.plan.pieces_left(problem.inventory()), "seed {seed}");
            for conflict in &explanation.conflicts {
                assert!(facts.holds(conflict.alloy, &conflict.obstacle, None), "seed {seed}: {conflict:?}");
            }
        }
    }
    assert!(titles.len() >= 10, "the seeds reach only {titles:?}");
}

fn explained(problem: &Problem, request: &Request) -> Explanation {
    explain(problem, request, &run(problem, request).plan, Budget::Effort(20_000), &NoClock)
}

#[test]
fn a_missing_reading_is_blamed_before_the_weight() {
    let mut exact = alloy("A", ["18.38", "18.38"], &[["Si", "", "9"]]);
    let terms = ["Si", "Fe"].map(|name| Term { constituent: name.into(), factor: figure("1") }).into();
    exact.limits[0].quantity = Quantity { name: "Si+Fe".into(), terms, ..Quantity::constituent("Si") };
    let problem = problem(stock(&["Si", "Fe"], &[&["10.79", "1", "1"], &["7.59", "", "1"]]), vec![exact]);
    let Explanation { idle, conflicts } = explained(&problem, &request(Method::Best));
    assert!(conflicts[0].describe(&problem).starts_with("A cannot be made while pig P2 has no reading for Si: "));
    assert!(idle[0].reason.describe(&problem).ends_with("out of A by other pigs’ missing readings for Si."));
}

#[test]
fn a_pig_that_the_goal_keeps_out_is_owned_up_to() {
    let rows: &[&[&str]] = &[&["0.937", "1"], &["1.079", ""], &["1.213", "1"], &["0.66", "1"]];
    let mut ordered = alloy("A", ["3.889", "3.889"], &[]);
    ordered.ingots_min = 1;
    let problem = problem(stock(&["assay"], rows), vec![ordered]);
    let request = Request { goal: Goal::Assay, ..request(Method::Best) };
    assert_eq!(
        verdict(&problem, &request, &run(&problem, &request))[0],
        "No ingot can be made, with 1 pig kept out for lack of a reading for assay: that is proved."
    );
    assert_eq!(
        explained(&problem, &request).idle[0].reason.describe(&problem),
        "It fits a blend of A, but a partner has no cost or no assay, which the goal needs."
    );
}
