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
    /// So many of a unit, as `100 kg` and `ppb` are.
    Scaled(Unit, Decimal),
    /// It could be one of several, and the user's unit for the whole table settles which. With the reason.
    Doubtful {
        weight: bool,
        why: &'static str,
    },
    /// It is none that we convert. With the reason.
    Unknown {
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

const fn scaled(unit: Unit, mantissa: i64, exponent: i16) -> Stated {
    Stated::Scaled(unit, Decimal::constant(mantissa, exponent))
}

/// Spellings are folded, and have no spaces, points or hyphens.
const SPELLINGS: [(&str, Stated); 17] = [
    (
        "kg kgs kgm kilo kilos kilogram kilograms kilogramm kilogramme kilogrammes kilogramos",
        weight(WeightUnit::Kilogram),
    ),
    ("g gr grm gm gms gram grams gramm gramme grammes gramos", weight(WeightUnit::Gram)),
    ("t mt tne tonne tonnes tonnen tonelada toneladas metricton metrictons metrictonnes", weight(WeightUnit::Tonne)),
    ("lb lbs lbm lbr pound pounds libras livres", weight(WeightUnit::Pound)),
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
    ("ppm ppmw ppmwt wtppm wppm mg/kg g/t µg/g ug/g gpt partspermillion", share(ShareUnit::Ppm)),
    ("‰ fineness permille permil promille /1000 g/kg mg/g millesimal milliemes milesimas", share(ShareUnit::Fineness)),
    (
        "oz ozs ounce ounces unze unzen onzas onces",
        Stated::Doubtful { weight: true, why: "an ounce may be troy or avoirdupois" },
    ),
    ("ton tons", Stated::Doubtful { weight: true, why: "a ton may be metric, short or long" }),
    ("shortton shorttons", scaled(Unit::Weight(WeightUnit::Pound), 2, 3)),
    ("longton longtons", scaled(Unit::Weight(WeightUnit::Pound), 224, 1)),
    ("dwt pennyweight", scaled(Unit::Weight(WeightUnit::TroyOunce), 5, -2)),
    ("milligrams", scaled(Unit::Weight(WeightUnit::Gram), 1, -3)),
    (
        "ppb ppbw ppbwt wtppb wppb ppb(w) ppb(wt) ppbw/w µg/kg ug/kg mcg/kg ng/g mg/t partsperbillion",
        scaled(Unit::Share(ShareUnit::Ppm), 1, -3),
    ),
    ("cwt stone grains klb zentner dz quintal quintaux quintales tael tola", Stated::unknown(true)),
    ("ppt mg/l µg/l g/l ppma ppmv at% atom% mol% vol% karat carat oz/t fraction", Stated::unknown(false)),
];

impl Stated {
    pub const fn unknown(weight: bool) -> Self {
        let why = if weight {
            "weights must be in g, kg, t, lb or troy oz"
        } else {
            "shares must be by weight, in %, ppm, ppb or fineness"
        };
        Self::Unknown { weight, why }
    }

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
        match self {
            Self::Known(unit) | Self::Scaled(unit, _) => unit.weight().is_some(),
            Self::Doubtful { weight, .. } | Self::Unknown { weight, .. } => weight,
        }
    }

    /// The unit that its figures are in, once they are multiplied by [`Stated::scale`].
    pub fn unit(self) -> Option<Unit> {
        if let Self::Known(unit) | Self::Scaled(unit, _) = self { Some(unit) } else { None }
    }

    pub fn scale(self) -> Decimal {
        if let Self::Scaled(_, scale) = self { scale } else { Decimal::ONE }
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
