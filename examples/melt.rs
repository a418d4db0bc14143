//! Plans two melts with additions, checks one by hand, and trims a bath. Run it with `cargo run --example melt`.

use ingot_blend::{Error, Goal, Ingot, Options, Problem, TrimOptions};

const INVENTORY: &str = "\
id,weight (kg),cost,metal yield,Si,Fe,Mg
S1,510,1170,98,7.1,0.12,0.18
S2,495,1100,98,6.4,0.19,0.22
S3,505,1290,99,6.9,0.09,0.25
S4,490,1010,97,6.2,0.24,0.15
S5,500,900,96,7.4,0.61,0.2
";

const MATERIALS: &str = "\
material,price (per kg),stock (kg),step (kg),Si,Mg
Silicon,2.75,40,1,98.5,0
Magnesium,3.6,,0.5,0,99.9
";

const ALLOYS: &str = "\
alloy,value,weight min (kg),weight max (kg),Si min,Si max,Fe max,Mg min,Mg max,Mg recovery
A356,2900,950,1050,6.5,7.5,0.2,0.3,0.45,90
";

fn main() -> Result<(), Error> {
    let problem = Problem::read_with_materials(INVENTORY, ALLOYS, MATERIALS)?;

    let plan = problem.plan(&Options::default().goal(Goal::Profit).margin(10.0).effort(100_000))?;
    println!("{plan}");
    for ingot in plan.ingots() {
        println!("{}: {}", ingot.alloy(), ingot.pigs().collect::<Vec<_>>().join(" "));
        for (material, amount) in ingot.materials() {
            println!("  and {amount} kg of {material}");
        }
    }

    let by_hand = Ingot::new("A356", ["S1", "S2"]).with_material("Magnesium", 0.5);
    if let Err(refusal) = problem.verify(&[by_hand]) {
        println!("\nBy hand: {refusal}");
    }

    // The pigs are spoken for, so the trim gets the materials alone.
    let furnace = Problem::read_materials(MATERIALS, ALLOYS)?;
    let sample = "Si,Fe,Mg\n6.41,0.16,0.26\n6.45,0.16,0.27\n";
    println!("\n{}", furnace.trim(sample, &TrimOptions::new("A356").bath_weight(985.0).margin(10.0))?);
    Ok(())
}
