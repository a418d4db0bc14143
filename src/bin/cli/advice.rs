//! The commands that weigh a decision by planning again: `buy` and `margins`.

use std::process::ExitCode;

use ingot_blend::{
    insight::{MarginPoint, Offer, Origin, Purchase},
    model::{Dose, Problem},
    report::{Scale, objective_name},
};
use serde_json::{Map, Value, json};

use crate::{
    console::{self, Failure},
    job::JobArgs,
    stopwatch::Stopwatch,
    studies::study,
    table::table,
};

pub fn buy(args: &JobArgs, stopwatch: &Stopwatch) -> Result<ExitCode, Failure> {
    let job = args.load()?;
    let (problem, shopping) = (&job.problem, study(&job, stopwatch).0.what_to_buy().map_err(Failure::of)?);
    let short_before: u64 = shopping.shortfalls.iter().map(|order| u64::from(order.ordered - order.made)).sum();
    let short_after = shopping.purchase.as_ref().map_or(short_before, |purchase| purchase.short_after);
    if args.json {
        let (pigs, materials) =
            shopping.purchase.iter().map(|bought| purchase_json(problem, bought)).next().unwrap_or_default();
        let json =
            json!({"short_before": short_before, "short_after": short_after, "pigs": pigs, "materials": materials});
        console::print_json(&json)?;
    } else {
        let mut lines = vec![shopping.summary(problem)];
        if let Some(purchase) = &shopping.purchase {
            for [order, chemistry] in purchase.lines(problem) {
                lines.extend([String::new(), order]);
                lines.extend((!chemistry.is_empty()).then(|| format!("  {chemistry}")));
            }
            lines.extend([String::new(), purchase.check()]);
        }
        console::print_lines(&lines)?;
    }
    Ok(if short_after == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn purchase_json(problem: &Problem, purchase: &Purchase) -> (Vec<Value>, Map<String, Value>) {
    let stock = problem.inventory();
    let of_offer = |(Offer { origin, pig }, count): &(Offer, u32)| {
        let share = |column: usize| {
            let high = pig.readings[column].ends()?[1].to_f64();
            Some((stock.constituents[column].name.clone(), json!(Scale::share(stock, column).number(high))))
        };
        let (source, alloy) = match origin {
            Origin::Source(name) => (name.as_ref(), None),
            Origin::Grade(alloy) => (None, Some(&problem.alloy(*alloy).name)),
        };
        let weight = Scale::weight(stock).number(pig.weight.to_f64());
        let composition: Map<String, Value> = (0..pig.readings.len()).filter_map(share).collect();
        json!({"count": count, "weight": weight, "source": source, "alloy": alloy, "composition": composition})
    };
    let of_dose = |dose: &Dose| {
        let amount = Scale::materials(problem).number(dose.weight.to_f64());
        (problem.materials().material(dose.material).name.clone(), json!(amount))
    };
    (purchase.pigs.iter().map(of_offer).collect(), purchase.materials.iter().map(of_dose).collect())
}

pub fn margins(args: &JobArgs, stopwatch: &Stopwatch) -> Result<ExitCode, Failure> {
    let job = args.load()?;
    let (study, mut progress) = study(&job, stopwatch);
    let curve = study.margin_curve(&mut |so_far| progress.show(&format!("Margins tried: {}", so_far.points.len())));
    let (curve, problem) = (curve.map_err(Failure::of)?, &job.problem);
    drop(progress);

    let scale = curve.scale(problem);
    if args.json {
        let of_point = |MarginPoint { margin, tally, .. }: &MarginPoint| {
            let objective = scale.number(tally.objective);
            json!({"margin": margin.to_f64(), "ingots": tally.ingots, "objective": objective, "short": tally.short})
        };
        console::print_json(&json!({"margins": curve.points.iter().map(of_point).collect::<Vec<_>>()}))?;
    } else {
        let row = |point: &MarginPoint| {
            let (ingots, objective) = (point.tally.ingots.to_string(), scale.text(point.tally.objective));
            vec![point.margin.to_string(), ingots, objective, curve.price(problem, point)]
        };
        let title = format!("The best plan found at each margin, by its {}:", objective_name(curve.goal));
        let headings = [">Margin (%)", ">Ingots", &scale.heading(">Objective"), "It costs"];
        console::print_lines(&[vec![title, String::new()], table(&headings, curve.points.iter().map(row))].concat())?;
    }
    Ok(ExitCode::SUCCESS)
}
