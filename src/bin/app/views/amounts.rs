//! Weights of pigs and additions in words, in the page's locale.

use ingot_blend::{
    model::{Decimal, Dose, Pig, Problem, WeightUnit},
    report::Scale,
    workbench::{Addition, MeltedPig, Workbench, show_weight},
};

use crate::locale;

/// `12.5 kg Magnesium`.
pub fn dose(problem: &Problem, dose: Dose) -> String {
    let scale = Scale::materials(problem);
    let amount = locale::figure(scale.label(&scale.exact(dose.weight).to_string()));
    format!("{amount} {}", problem.materials().material(dose.material).name)
}

fn addition(added: &Addition) -> String {
    format!("{} {}", weight(added.weight, added.unit), added.material)
}

/// `P12`, or `40 × L7`.
pub fn pig(id: &str, pieces: Option<u32>) -> String {
    pieces.map_or_else(|| id.to_owned(), |pieces| format!("{pieces} × {id}"))
}

pub fn melted_pig(melted: &MeltedPig) -> String {
    pig(&melted.id, melted.pieces)
}

pub fn weight(weight: Decimal, unit: Option<WeightUnit>) -> String {
    let figure = locale::figure(show_weight(weight, unit));
    unit.map_or_else(|| figure.clone(), |unit| format!("{figure} {}", unit.symbol()))
}

/// `P12, 40 × L7, 12.5 kg Magnesium`.
pub fn charge<'a>(
    pigs: impl IntoIterator<Item = &'a MeltedPig>,
    additions: impl IntoIterator<Item = &'a Addition>,
) -> String {
    pigs.into_iter().map(melted_pig).chain(additions.into_iter().map(addition)).collect::<Vec<_>>().join(", ")
}

/// So many, of a lot. None of a pig, or of a lot of one piece.
pub fn pieces(pig: &Pig, pieces: u32) -> Option<u32> {
    (pig.count() > 1).then_some(pieces)
}

/// `1,250.00 EUR`, from a plain figure.
pub fn money(bench: &Workbench, plain: &str) -> String {
    let figure = locale::figure(plain);
    bench.currency().map_or_else(|| figure.clone(), |currency| format!("{figure} {currency}"))
}
