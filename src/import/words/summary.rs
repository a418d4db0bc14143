//! The names of rows that may sum up others. Every list is folded.

use super::{has, words};

pub const TOTALS: &str = "total totals subtotal subtotals sum summe gesamt gesamtsumme gesamtergebnis gesamtgewicht \
                          zwischensumme insgesamt ergebnis totaux somme suma totales totale σ";
const MEANS: &str = "average averages avg ave mean mittel mittelwert mw durchschnitt moyenne moy promedio media ø x̄";
const SPREADS: &str = "sd rsd std stdev stddev deviation stabw standardabweichung ecart desviacion";
const LINKS: &str = "grand sub sous general weighted gewichtet gewichteter ponderee ponderado weight wt net standard \
                     dev type estandar all overall stock kg lb t upper lower";

/// What a row says that it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Statistic {
    Total,
    Mean,
    Median,
    Least,
    Most,
    Spread,
    Count,
    /// A limit or an aim that is printed with the readings.
    Specification,
}

const NAMES: [(&str, Statistic); 8] = [
    (MEANS, Statistic::Mean),
    (SPREADS, Statistic::Spread),
    ("spec specs specification limit limits target nominal lod soll sollwert", Statistic::Specification),
    ("median mediane mediana", Statistic::Median),
    ("min minimum minimo", Statistic::Least),
    ("max maximum maximo", Statistic::Most),
    ("count anzahl", Statistic::Count),
    (TOTALS, Statistic::Total),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Summary {
    pub statistic: Statistic,
    /// The name is no more than that, as `Grand total` is and `North Total` is not.
    pub is_bare: bool,
}

/// What a row that starts with this text sums up, if its figures bear that out.
pub fn summary(text: &str) -> Option<Summary> {
    // Nearly every id has a digit and no space, and that settles it.
    if text.len() > 80 || (!text.contains([' ', '(']) && text.contains(|c: char| c.is_ascii_digit())) {
        return None;
    }
    if text == "∑" {
        return Some(Summary { statistic: Statistic::Total, is_bare: true });
    }
    let words = words(text);
    let (_, statistic) = NAMES.into_iter().find(|(list, _)| words.iter().any(|word| has(list, word)))?;
    let is_bare = words.iter().all(|word| has(LINKS, word) || NAMES.iter().any(|(list, _)| has(list, word)));
    (is_bare || matches!(statistic, Statistic::Total | Statistic::Mean)).then_some(Summary { statistic, is_bare })
}

pub fn is_total(text: &str) -> bool {
    summary(text) == Some(Summary { statistic: Statistic::Total, is_bare: true })
}
