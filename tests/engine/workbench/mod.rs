//! The planner's day: edits, undo, mending, melting and the project file.

mod day;
mod editing;
mod furnace;
mod grades;
mod kept;
mod listing;
mod materials;
mod mending;
mod project;
mod random_edits;
mod replanning;
mod tickets;

use std::sync::Arc;

use ingot_blend::{
    model::{Alloy, AlloyIndex, Ingot, Inventory, Pig, PigIndex, Plan, Reading},
    solve::{Budget, Method, Request},
    workbench::{AlloyField, Date, Edit, PigField, Place, Workbench},
};

use crate::support::{alloy, figure, run, stock};

const A: AlloyIndex = AlloyIndex(0);

fn day(day: u32) -> Date {
    Date::new(2025, 3, day).unwrap()
}

/// By the number in its id, until a pig leaves the stock.
fn pig(number: u32) -> PigIndex {
    PigIndex(number - 1)
}

fn edit(bench: &Workbench, edit: Edit) -> Workbench {
    bench.edited(edit, day(1)).unwrap()
}

fn refusal(bench: &Workbench, edit: Edit) -> String {
    bench.edited(edit, day(1)).unwrap_err().to_string()
}

fn loaded(inventory: Inventory, alloys: Vec<Alloy>) -> Workbench {
    edit(
        &Workbench::default(),
        Edit::Load { inventory: Some(Arc::new(inventory)), materials: None, alloys: Some(alloys) },
    )
}

fn load_stock(inventory: Inventory) -> Edit {
    Edit::Load { inventory: Some(Arc::new(inventory)), materials: None, alloys: None }
}

fn place(bench: &Workbench, pig: PigIndex) -> Place {
    Place { pig, ingot: bench.placements().get(pig.get()).copied().flatten() }
}

fn swap(bench: &Workbench, one: u32, other: u32) -> Edit {
    Edit::Swap(place(bench, pig(one)), place(bench, pig(other)))
}

fn ingot(pigs: &[u32]) -> Ingot {
    Ingot::of_pigs(A, pigs.iter().map(|&number| pig(number)).collect())
}

/// Pigs of weight 10, and an alloy that takes two whose Si averages 4 to 6. Ingots 1 and 2 hold P1 to P4.
fn yard_with(silicon: &[&str]) -> Workbench {
    let rows: Vec<[&str; 2]> = silicon.iter().map(|share| ["10", share]).collect();
    let inventory = stock(&["Si"], &rows.iter().map(|row| &row[..]).collect::<Vec<_>>());
    let bench = loaded(inventory, vec![alloy("A", ["20", "20"], &[["Si", "4", "6"]])]);
    edit(&bench, Edit::Replace(Plan { ingots: vec![ingot(&[1, 2]), ingot(&[3, 4])] }))
}

fn yard() -> Workbench {
    yard_with(&["2", "8", "5", "5", "7", "20"])
}

fn adoption(bench: &Workbench, method: Method) -> Option<Edit> {
    let (problem, request) = bench.job().ok()?;
    let request = Request { method, budget: Budget::Effort(200), ..request };
    Some(Edit::Adopt { outcome: Box::new(run(&problem, &request)), problem, request })
}

fn planned(bench: &Workbench) -> Workbench {
    edit(bench, adoption(bench, Method::Vector).unwrap())
}

fn set_pig(number: u32, field: PigField, text: &str) -> Edit {
    Edit::SetPig { pig: pig(number), field, text: text.into() }
}

fn set_alloy(field: AlloyField, text: &str) -> Edit {
    Edit::SetAlloy { alloy: A, field, text: text.into() }
}

fn ids(bench: &Workbench, number: u32) -> Vec<&str> {
    bench.ingot(number).unwrap().ingot.charge.pigs.iter().map(|&pig| bench.inventory().pig(pig).id.as_str()).collect()
}

fn fault(bench: &Workbench, number: u32) -> Option<String> {
    bench.describe_fault(bench.ingot(number).unwrap())
}
