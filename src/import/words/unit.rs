//! Units as people write them.

use super::{folded, has};
use crate::{
    import::Unit,
    model::{Decimal, ShareUnit, WeightUnit},
};

/// A unit that a file states.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stated {
    Known(Unit),
    /// It could be several, or is none that we convert. With the reason.
    Doubtful {
        weight: bool,
        why: &'static str,
    },
}

const fn weight(unit: WeightUnit) -> Stated {
    Stated::Known(Unit::Weight(unit))
}

const fn share(unit: ShareUnit) -> Stated {
    Stated::Known(Unit::Share(unit))
}

/// Spellings are folded, and have no spaces, points or hyphens.
const SPELLINGS: [(&str, Stated); 12] = [
    ("kg kgs kilo kilos kilogram kilograms kilogramm kilogramme kilogrammes kilogramos", weight(WeightUnit::Kilogram)),
    ("g gr gm gms gram grams gramm gramme grammes gramos", weight(WeightUnit::Gram)),
    ("t mt tonne tonnes tonnen tonelada toneladas metricton metrictons metrictonnes", weight(WeightUnit::Tonne)),
    ("lb lbs lbm pound pounds libras livres", weight(WeightUnit::Pound)),
    (
        "ozt ozst toz troz oztr oztroy troyoz troyozs troyounce troyounces troy oz(troy) feinunze feinunzen",
        weight(WeightUnit::TroyOunce),
    ),
    (
        "% pct percent percentage prozent pourcent porcentaje wt% wtpct w% weight% weightpercent mass% gew% masse% \
         massen% ma% m% %wt %w/w w/w% %m/m %(m/m) %(w/w) %byweight %bymass %bywt %weight %mass %masse %massique \
         %enmasse %poids %enpoids %peso %enpeso g/100g",
        share(ShareUnit::Percent),
    ),
    ("ppm ppmw ppmwt wtppm wppm mg/kg g/t µg/g ug/g gpt", share(ShareUnit::Ppm)),
    ("‰ fineness permille permil promille /1000 g/kg millesimal milliemes milesimas", share(ShareUnit::Fineness)),
    (
        "oz ozs ounce ounces unze unzen onzas onces",
        Stated::Doubtful { weight: true, why: "an ounce may be troy or avoirdupois" },
    ),
    ("ton tons", Stated::Doubtful { weight: true, why: "a ton may be metric, short or long" }),
    (
        "cwt dwt shortton shorttons longton longtons stone grains milligrams klb",
        Stated::Doubtful { weight: true, why: "weights must be in g, kg, t, lb or troy oz" },
    ),
    (
        "ppb ppbw ppt µg/kg ug/kg ng/g mg/g mg/l at% atom% mol% vol% karat carat oz/t fraction",
        Stated::Doubtful { weight: false, why: "shares must be by weight, in %, ppm or fineness" },
    ),
];

impl Stated {
    pub fn parse(text: &str) -> Option<Self> {
        if text.len() > 24 {
            return None;
        }
        // In any other letter case it is magnesium.
        if text.trim() == "mg" {
            return Self::parse("milligrams");
        }
        let text = folded(text);
        let text = ["in ", "en "].iter().find_map(|word| text.strip_prefix(word)).unwrap_or(&text);
        let word = text.replace([' ', '.', '-', '_'], "");
        SPELLINGS.iter().find(|(spellings, _)| has(spellings, &word)).map(|(_, unit)| *unit)
    }

    pub fn is_weight(self) -> bool {
        matches!(self, Self::Known(Unit::Weight(_)) | Self::Doubtful { weight: true, .. })
    }

    pub fn known(self) -> Option<Unit> {
        if let Self::Known(unit) = self { Some(unit) } else { None }
    }
}

impl Unit {
    /// Reads any usual spelling, such as `lbs`, `troy oz` or `wt%`.
    pub fn parse(text: &str) -> Option<Self> {
        Stated::parse(text)?.known()
    }

    /// As headings show it.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Weight(unit) => unit.symbol(),
            Self::Share(unit) => unit.symbol(),
        }
    }

    pub(crate) fn factor(self) -> Decimal {
        match self {
            Self::Weight(unit) => unit.factor(),
            Self::Share(unit) => unit.factor(),
        }
    }

    /// kg or %: a bare figure beside it means the same.
    pub(crate) fn is_usual(self) -> bool {
        self == self.usual()
    }

    /// The model's own unit of the same kind.
    pub(crate) fn usual(self) -> Self {
        match self {
            Self::Weight(_) => Self::Weight(WeightUnit::Kilogram),
            Self::Share(_) => Self::Share(ShareUnit::Percent),
        }
    }

    pub(crate) fn weight(self) -> Option<WeightUnit> {
        if let Self::Weight(unit) = self { Some(unit) } else { None }
    }

    pub(crate) fn share(self) -> Option<ShareUnit> {
        if let Self::Share(unit) = self { Some(unit) } else { None }
    }
}
