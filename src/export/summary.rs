//! The plan on one sheet: a line for each alloy, their total, and the idle stock.

use super::sheet::{Cell, Sheet};
use crate::{
    model::Decimal,
    report::Scale,
    workbench::{Summary, Tally, Workbench},
};

pub fn summary(bench: &Workbench, summary: &Summary) -> Sheet {
    let (scale, unit) = (Scale::of_weight(bench.weight_unit()), bench.costing_unit());
    let weight = |weight: f64| Cell::figure(scale.text(weight));
    // With every ingot worth the default of 1, the value is only their count.
    let is_valued = bench.alloys().iter().any(|alloy| alloy.value != Decimal::ONE);
    let margin = bench.solved().and_then(|solved| solved.outcome.margin);
    let row = |name: &str, tally: &Tally, is_idle: bool| {
        let is_made = !is_idle && tally.ingots > 0;
        let (cost, value) =
            (tally.cost.filter(|_| tally.weight > 0.0), Some(tally.value).filter(|_| is_made && is_valued));
        vec![
            Cell::text(name),
            Cell::optional((!is_idle).then_some(tally.ingots)),
            Cell::figure(tally.pieces),
            weight(tally.weight),
            if tally.added > 0.0 { weight(tally.added) } else { Cell::Empty },
            Cell::rounded(cost, 2),
            Cell::rounded(tally.unit_cost(unit), 2),
            Cell::rounded(value, 2),
            Cell::rounded(value.zip(cost).map(|(value, cost)| value - cost), 2),
            Cell::optional(margin.filter(|_| is_made)),
            Cell::rounded(tally.room_shown(), 1),
        ]
    };
    let mut rows: Vec<Vec<Cell>> = summary.alloys.iter().map(|(name, tally)| row(name, tally, false)).collect();
    rows.extend([row("All ingots", &summary.all(), false), row("Idle stock", &summary.idle, true)]);
    let headings = [
        "alloy".to_owned(),
        "ingots".to_owned(),
        "pigs".to_owned(),
        scale.heading("weight"),
        scale.heading("additions"),
        bench.money_heading("cost"),
        bench.unit_cost_heading(),
        bench.money_heading("value"),
        bench.money_heading("value less cost"),
        "margin kept (% of span)".to_owned(),
        "least room (% of span)".to_owned(),
    ];
    Sheet { name: "Summary".into(), headings: headings.into(), rows }.without_empty_columns()
}
