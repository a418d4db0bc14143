//! What goes into a melt, in words.

use super::Scale;
use crate::model::{Charge, Dose, Problem};

/// `12.5 kg Magnesium`, with every digit.
pub fn dose_text(problem: &Problem, dose: Dose) -> String {
    let scale = Scale::materials(problem);
    let amount = scale.label(&scale.exact(dose.weight).to_string());
    format!("{amount} {}", problem.materials().material(dose.material).name)
}

/// Each pig's id, and `40 × L7` for the pieces of a lot.
pub fn pig_texts(problem: &Problem, charge: &Charge) -> Vec<String> {
    let text = |(pig, pieces)| {
        let pig = problem.inventory().pig(pig);
        if pig.pieces.is_some() { format!("{pieces} × {}", pig.id) } else { pig.id.clone() }
    };
    charge.counts().map(text).collect()
}

/// The pigs, and then the doses.
pub fn charge_texts(problem: &Problem, charge: &Charge) -> Vec<String> {
    let doses = charge.doses.iter().map(|&dose| dose_text(problem, dose));
    pig_texts(problem, charge).into_iter().chain(doses).collect()
}
