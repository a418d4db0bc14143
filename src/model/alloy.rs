//! Alloys and their limits.

use serde::{Deserialize, Serialize};

use super::{Decimal, Exact, ShareUnit, WeightUnit, inventory::position_of};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Side {
    Min,
    Max,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Min, Self::Max];

    pub fn word(self) -> &'static str {
        match self {
            Self::Min => "min",
            Self::Max => "max",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Term {
    pub constituent: String,
    pub factor: Decimal,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Divisor {
    /// Above zero. It keeps thirds exact: `C+Si/3` is `(3C + Si) / 3`.
    Figure(Decimal),
    /// A ratio such as `Mn/S`. The factors are above zero.
    Terms(Vec<Term>),
}

/// What a limit is set on: one constituent, a weighted sum, or a ratio.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Quantity {
    /// As the user would write it: `Si`, `Si+Fe`, `Mn/S`.
    pub name: String,
    pub terms: Vec<Term>,
    pub divisor: Divisor,
}

impl Quantity {
    pub fn constituent(name: &str) -> Self {
        let terms = vec![Term { constituent: name.to_owned(), factor: Decimal::ONE }];
        Self { name: name.to_owned(), terms, divisor: Divisor::Figure(Decimal::ONE) }
    }

    /// The constituent's name, when this is one constituent and no more.
    pub fn as_constituent(&self) -> Option<&str> {
        match (self.terms.as_slice(), &self.divisor) {
            ([term], Divisor::Figure(divisor)) if term.factor == *divisor => Some(&term.constituent),
            _ => None,
        }
    }

    pub fn is_ratio(&self) -> bool {
        matches!(self.divisor, Divisor::Terms(_))
    }

    pub fn divisor_terms(&self) -> &[Term] {
        match &self.divisor {
            Divisor::Figure(_) => &[],
            Divisor::Terms(terms) => terms,
        }
    }

    pub fn constituents(&self) -> impl Iterator<Item = &str> {
        self.terms.iter().chain(self.divisor_terms()).map(|term| term.constituent.as_str())
    }
}

/// The window for one quantity. Both ends are inclusive.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Limit {
    pub quantity: Quantity,
    pub min: Option<Decimal>,
    pub max: Option<Decimal>,
    /// A ratio has none.
    pub unit: Option<ShareUnit>,
}

impl Limit {
    pub fn end(&self, side: Side) -> Option<Decimal> {
        match side {
            Side::Min => self.min,
            Side::Max => self.max,
        }
    }

    /// What margins and room are measured in. Zero or more.
    pub fn span(&self) -> Exact {
        let span = match (self.min, self.max) {
            (Some(min), Some(max)) => max.exact() - min.exact(),
            (None, Some(max)) => max.exact(),
            (Some(min), None) if self.quantity.is_ratio() || (self.unit.is_none() && min >= Decimal::HUNDRED) => {
                min.exact()
            }
            (Some(min), None) => min.exact().min(Decimal::HUNDRED.exact() - min.exact()),
            (None, None) => Exact::ZERO,
        };
        span.max(Exact::ZERO)
    }
}

/// What an alloy's furnace does to one constituent, and how far inside that constituent's own limits to stay.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Allowance {
    pub constituent: String,
    /// In per cent. None is 100.
    pub recovery: Option<Decimal>,
    pub pickup: Option<Decimal>,
    pub margin: Option<Decimal>,
    /// Of the pickup and the margin.
    pub unit: Option<ShareUnit>,
}

/// A window on the per cent of the charged weight that bears a label.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ChargeShare {
    /// As the user would write it: `source:Returns`, `material:Gates`.
    pub name: String,
    pub min: Option<Decimal>,
    pub max: Option<Decimal>,
}

impl ChargeShare {
    /// The label that a material's name stands under.
    pub const MATERIAL: &str = "material";

    pub fn new(label: &str, text: &str) -> Self {
        Self { name: format!("{label}:{text}"), min: None, max: None }
    }

    /// The label's heading, and the text to look for under it.
    pub fn label(&self) -> (&str, &str) {
        let (heading, text) = self.name.split_once(':').unwrap_or((&self.name, ""));
        (heading.trim(), text.trim())
    }

    pub fn end(&self, side: Side) -> Option<Decimal> {
        match side {
            Side::Min => self.min,
            Side::Max => self.max,
        }
    }

    /// Whether a row with these labels, under these headings, counts toward the share.
    pub(super) fn is_borne(&self, headings: &[String], labels: &[String]) -> bool {
        let (heading, text) = self.label();
        position_of(heading, || headings.iter().map(String::as_str))
            .is_some_and(|column| labels[column].trim().eq_ignore_ascii_case(text))
    }
}

/// One end of one of an alloy's windows, and so one row of its bedsheet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum LimitRef {
    Weight(Side),
    Pigs(Side),
    /// By its place in [`Alloy::limits`].
    Share(usize, Side),
    /// By its place in [`Alloy::charge_shares`].
    ChargeShare(usize, Side),
}

impl LimitRef {
    pub fn side(self) -> Side {
        let (Self::Weight(side) | Self::Pigs(side) | Self::Share(_, side) | Self::ChargeShare(_, side)) = self;
        side
    }

    /// One end of the same window.
    pub fn on_side(self, side: Side) -> Self {
        match self {
            Self::Weight(_) => Self::Weight(side),
            Self::Pigs(_) => Self::Pigs(side),
            Self::Share(place, _) => Self::Share(place, side),
            Self::ChargeShare(place, _) => Self::ChargeShare(place, side),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Alloy {
    pub name: String,
    /// What one ingot is worth.
    pub value: Decimal,
    pub weight_min: Decimal,
    pub weight_max: Decimal,
    pub weight_unit: Option<WeightUnit>,
    pub limits: Vec<Limit>,
    pub ingots_min: u32,
    pub ingots_max: Option<u32>,
    pub pigs_min: Option<u32>,
    pub pigs_max: Option<u32>,
    pub allowances: Vec<Allowance>,
    pub charge_shares: Vec<ChargeShare>,
}

impl Alloy {
    /// An alloy worth 1, with a weight window and no other limit.
    pub fn new(name: &str, weight_min: Decimal, weight_max: Decimal) -> Self {
        Self {
            name: name.to_owned(),
            value: Decimal::ONE,
            weight_min,
            weight_max,
            weight_unit: None,
            limits: Vec::new(),
            ingots_min: 0,
            ingots_max: None,
            pigs_min: None,
            pigs_max: None,
            allowances: Vec::new(),
            charge_shares: Vec::new(),
        }
    }

    pub fn allowance(&self, constituent: &str) -> Option<&Allowance> {
        let names = || self.allowances.iter().map(|allowance| allowance.constituent.as_str());
        position_of(constituent, names).map(|place| &self.allowances[place])
    }

    /// A limit as the alloy states it, before any margin.
    pub fn figure(&self, limit: LimitRef) -> Option<Decimal> {
        match limit {
            LimitRef::Weight(Side::Min) => Some(self.weight_min),
            LimitRef::Weight(Side::Max) => Some(self.weight_max),
            LimitRef::Pigs(Side::Min) => self.pigs_min.map(Decimal::from),
            LimitRef::Pigs(Side::Max) => self.pigs_max.map(Decimal::from),
            LimitRef::Share(place, side) => self.limits.get(place)?.end(side),
            LimitRef::ChargeShare(place, side) => self.charge_shares.get(place)?.end(side),
        }
    }

    /// Every limit that is set, with its figure.
    pub fn figures(&self) -> impl Iterator<Item = (LimitRef, Decimal)> {
        let shares = (0..self.limits.len()).flat_map(|place| Side::BOTH.map(|side| LimitRef::Share(place, side)));
        let all = Side::BOTH.map(LimitRef::Weight).into_iter().chain(Side::BOTH.map(LimitRef::Pigs)).chain(shares);
        let of_charge = |place| Side::BOTH.map(|side| LimitRef::ChargeShare(place, side));
        all.chain((0..self.charge_shares.len()).flat_map(of_charge))
            .filter_map(|limit| Some((limit, self.figure(limit)?)))
    }

    /// What a limit is set on: `weight`, `pigs`, `Si`.
    pub fn subject(&self, limit: LimitRef) -> &str {
        match limit {
            LimitRef::Weight(_) => "weight",
            LimitRef::Pigs(_) => "pigs",
            LimitRef::Share(place, _) => &self.limits[place].quantity.name,
            LimitRef::ChargeShare(place, _) => &self.charge_shares[place].name,
        }
    }

    /// A limit's heading in the alloys table: `Si max`.
    pub fn heading(&self, limit: LimitRef) -> String {
        format!("{} {}", self.subject(limit), limit.side().word())
    }
}
