//! The headings of what a furnace does to a charge. Every list is folded.

use super::{folded, has, words};

pub const YIELDS: &str = "yield ausbringen ausbringung ausbeute metallausbeute metallausbringen rendement rendimiento";
pub const RECOVERIES: &str = "recovery recoveries recuperation recuperacion";
const PICKUPS: &str = "pickup zubrand aufnahme reprise ganancia";
const MARGINS: &str = "margin marge margen sicherheitsabstand abstand";

/// One of the figures that an alloy may give for a constituent, beside its limits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    Recovery,
    Pickup,
    Margin,
}

impl Effect {
    pub fn word(self) -> &'static str {
        match self {
            Self::Recovery => "recovery",
            Self::Pickup => "pickup",
            Self::Margin => "margin",
        }
    }

    pub fn named(text: &str) -> Option<Self> {
        let word = folded(text).replace([' ', '-', '.'], "");
        let lists =
            [(YIELDS, Self::Recovery), (RECOVERIES, Self::Recovery), (PICKUPS, Self::Pickup), (MARGINS, Self::Margin)];
        lists.into_iter().find(|(list, _)| has(list, &word)).map(|(_, effect)| effect)
    }

    /// Parts `Mg recovery` or `Recovery of Mg` into the effect and what it is on.
    pub fn split(name: &str) -> Option<(Self, &str)> {
        let pairs = name.char_indices().skip(1).zip(name.chars());
        let mut cuts =
            pairs.filter(|((_, c), before)| " -_".contains(*c) || (c.is_uppercase() && before.is_lowercase()));
        cuts.find_map(|((at, _), _)| {
            let [front, back] = [&name[..at], &name[at..]].map(|part| part.trim_matches([' ', '-', '_', ',']));
            let unlinked = ["of ", "de ", "du ", "en "].iter().find_map(|link| back.strip_prefix(link)).unwrap_or(back);
            Self::named(back).zip(Some(front)).or_else(|| Self::named(front).zip(Some(unlinked)))
        })
    }
}

/// Whether a weight or a price is that of one piece: `weight each`, `unit price`, `Stückgewicht`.
pub fn says_each(name: &str) -> bool {
    let words = words(name);
    let any = |list: &str| words.iter().any(|word| has(list, word));
    let is_joined = words.iter().any(|word| word.starts_with("stuck") || word.starts_with("einzel"));
    is_joined || name.contains('/') || any("each ea unit unitaire unitario piece pc pieza per pro je par por")
}

pub fn says_total(name: &str) -> bool {
    words(name).iter().any(|word| word.starts_with("gesamt") || has("total whole lot totale", word))
}

/// Whether a column numbers the burns of a sample.
pub fn names_burn(heading: &str) -> bool {
    const BURNS: &str = "burn burns spark run reading shot replicate rep repeat measurement meas test trial funken \
                         abfunkung messung messnr wiederholung mesure etincelle etincelage essai tir medicion medida \
                         lectura chispa quema ensayo";
    let words = words(heading);
    words.iter().any(|word| has(BURNS, word))
        && words.iter().all(|word| has(BURNS, word) || has("no nr n num number nummer numero id de", word))
}

/// How an alloy's limit covers the constituents that it does not name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Others {
    Each,
    Total,
}

impl Others {
    /// Joins the limit's name to that of the remainder, until the stock shows which the others are.
    pub const BUT: &str = " but ";

    pub fn named(name: &str) -> Option<Self> {
        const OTHERS: &str = "others other andere sonstige sonst ubrige weitere autres autre otros otro otras demas \
                              unspecified unlisted residuals";
        const EACH: &str =
            "each ea single individual einzeln je jeweils einzel chacun chacune chaque individuel cada uno una c u";
        const TOTAL: &str = "total tot sum all gesamt insgesamt zusammen summe somme suma";
        const NOUNS: &str = "elements element elemente elementos impurities beimengungen impuretes impurezas of en in";
        let words = words(name);
        let any = |list: &str| words.iter().any(|word| has(list, word));
        let is_all = words.iter().all(|word| [OTHERS, EACH, TOTAL, NOUNS].iter().any(|list| has(list, word)));
        match (any(EACH), any(TOTAL)) {
            _ if !is_all || !any(OTHERS) => None,
            (true, false) => Some(Self::Each),
            (false, true) => Some(Self::Total),
            _ => None,
        }
    }

    pub fn name(self) -> &'static str {
        if self == Self::Each { "Others each" } else { "Others total" }
    }
}
