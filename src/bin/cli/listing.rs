//! A plan's ingots, materials and idle stock as tables of text.

use ingot_blend::{
    bedsheet::CompiledAlloy,
    insight::{Explanation, Idle},
    model::{Exact, Ingot, Plan, Problem},
    report::{Costing, Gauge, Scale, charge_texts, count, money, piece_noun},
};

use crate::table::{aligned, table};

/// With `costed`, each ingot also shows its cost and its room.
pub fn ingot_table(problem: &Problem, plan: &Plan, costed: bool) -> Vec<String> {
    if plan.ingots.is_empty() {
        return Vec::new();
    }
    let (scale, alloys) = (Scale::weight(problem.inventory()), CompiledAlloy::all(problem));
    let column = |cell: &dyn Fn(&Ingot) -> String| plan.ingots.iter().map(cell).collect::<Vec<String>>();
    let weight = |ingot: &Ingot| alloys[ingot.alloy.get()].melted(&ingot.charge);
    let mut columns = vec![
        (">#".to_owned(), (1..=plan.ingots.len()).map(|number| number.to_string()).collect()),
        ("Alloy".to_owned(), column(&|ingot| problem.alloy(ingot.alloy).name.clone())),
        (scale.heading(">Weight"), aligned(column(&|ingot| scale.total(&weight(ingot))))),
    ];
    if costed {
        let costings: Vec<Costing> = plan.ingots.iter().map(|ingot| Costing::new(problem, ingot)).collect();
        let cells =
            |cell: fn(&Costing) -> &Option<String>| costings.iter().map(|of| cell(of).clone()).collect::<Vec<_>>();
        let figures = [
            (">Cost".to_owned(), cells(|costing| &costing.cost)),
            (format!(">{}", Costing::unit_heading(problem)), cells(|costing| &costing.unit_cost)),
            (">Room (%)".to_owned(), cells(|costing| &costing.room)),
        ];
        let known = figures.into_iter().filter(|(_, cells)| cells.iter().any(Option::is_some));
        columns.extend(
            known.map(|(heading, cells)| (heading, cells.into_iter().map(Option::unwrap_or_default).collect())),
        );
    }
    let closest = column(&|ingot| Gauge::closest(problem, ingot.alloy, &ingot.charge).sentence());
    let heading = if problem.materials().is_empty() { "Pigs" } else { "Charge" };
    columns
        .extend([("Closest limit".to_owned(), closest), (heading.to_owned(), column(&|ingot| charge(problem, ingot)))]);

    let (headings, columns): (Vec<String>, Vec<Vec<String>>) = columns.into_iter().unzip();
    let rows = (0..plan.ingots.len()).map(|place| columns.iter().map(|cells| cells[place].clone()).collect());
    [vec![String::new()], table(&headings, rows)].concat()
}

fn charge(problem: &Problem, ingot: &Ingot) -> String {
    let parts = charge_texts(problem, &ingot.charge);
    parts.join(if parts.iter().any(|part| part.contains(' ')) { ", " } else { " " })
}

/// What the whole plan takes of each material.
pub fn materials_table(problem: &Problem, plan: &Plan) -> Vec<String> {
    let (materials, scale) = (problem.materials(), Scale::materials(problem));
    if plan.doses().next().is_none() {
        return Vec::new();
    }
    let row = |index| {
        let used: Exact = plan.doses().filter(|dose| dose.material == index).map(|dose| dose.weight.exact()).sum();
        let material = materials.material(index);
        let left = material.stock.map_or("unlimited".to_owned(), |stock| scale.total(&(stock.exact() - used.clone())));
        let cost = if used.sign().is_eq() { Some(Exact::ZERO) } else { materials.cost(index, used.clone()) };
        vec![material.name.clone(), scale.total(&used), left, cost.map(|cost| money(cost.to_f64())).unwrap_or_default()]
    };
    let headings = ["Material", &scale.heading(">Used"), &scale.heading(">Left"), ">Cost"];
    [vec![String::new()], table(&headings, materials.indices().map(row))].concat()
}

pub fn idle_table(problem: &Problem, explanation: &Explanation) -> Vec<String> {
    let stock = problem.inventory();
    if stock.pigs.is_empty() {
        return Vec::new();
    }
    if explanation.idle.is_empty() {
        return vec![String::new(), "Idle: none.".to_owned()];
    }
    let pieces = explanation.idle.iter().map(|idle| idle.pieces as usize).sum();
    let weigh = |idle: &Idle| stock.pig(idle.pig).weight.exact() * Exact::from(u64::from(idle.pieces));
    let weight = Scale::weight(stock).with_unit(explanation.idle.iter().map(weigh).sum::<Exact>().to_f64());
    let row = |idle: &Idle| {
        let pig = stock.pig(idle.pig);
        let name = if pig.pieces.is_some() { format!("{} × {}", idle.pieces, pig.id) } else { pig.id.clone() };
        vec![name, idle.reason.describe(problem)]
    };
    let title = vec![String::new(), format!("Idle: {}, weighing {weight}.", count(pieces, piece_noun(stock)))];
    [title, table(&["Pig", "Why"], explanation.idle.iter().map(row))].concat()
}
