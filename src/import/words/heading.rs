//! Takes a heading apart: `Net wt (lb)`, `%Si`, `Fe max`.

use super::{
    Meaning, Stated, WeightKind, folded, has,
    meaning::{meaning, names_fineness},
    text::{fold, tidied},
    unguard, words,
};
use crate::{
    import::Unit,
    model::{ShareUnit, Side},
};

/// Longer text is a note, or an expression past all sense.
const LONGEST: usize = 400;
const LONGEST_AFFIX: usize = 16;

const MINIMUMS: &str = "min minimum mini minimal minimo minima mind mindest mindestens lower lowerlimit low lo lsl \
                        from von untergrenze desde atleast ≥ >= >";
const MAXIMUMS: &str = "max maximum maxi maximal maximo maxima hochst hochstens upper upperlimit high hi usl to bis \
                        obergrenze hasta atmost ≤ <= <";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Heading {
    /// Without its unit and its side. An element's is its symbol.
    pub name: String,
    pub meaning: Meaning,
    pub unit: Option<Stated>,
    pub side: Option<Side>,
    /// The user or an export said what the column is, so its cells have no say.
    pub forced: bool,
}

pub fn side_word(text: &str) -> Option<Side> {
    if text.len() > LONGEST_AFFIX {
        return None;
    }
    let word = folded(text).replace([' ', '.', ':'], "");
    [(MINIMUMS, Side::Min), (MAXIMUMS, Side::Max)].into_iter().find(|(list, _)| has(list, &word)).map(|(_, side)| side)
}

impl Heading {
    pub fn named(name: &str, meaning: Meaning) -> Self {
        Self { name: name.to_owned(), meaning, unit: None, side: None, forced: false }
    }

    pub fn parse(text: &str) -> Self {
        let text = unguard(text);
        if let Some(name) = text.strip_suffix(" (label)") {
            return Self { forced: true, ..Self::named(name, Meaning::Label) };
        }
        if let Some(rest) = text.strip_suffix(" (constituent)") {
            let split = rest.strip_suffix(')').and_then(|rest| rest.rsplit_once(" ("));
            let unit = split.and_then(|(_, unit)| Stated::parse(unit));
            let name = split.filter(|_| unit.is_some()).map_or(rest, |(name, _)| name);
            return Self { unit, forced: true, ..Self::named(name, Meaning::Other) };
        }
        if text.len() > LONGEST {
            return Self::named(text, Meaning::Other);
        }
        let mut heading = Self::named(&tidied(text), Meaning::Other);
        heading.take_brackets();
        while heading.take_affix() {}
        // `%C + %Si/3` has one before each term.
        if heading.name.contains('%') {
            heading.name = heading.name.replace('%', "").trim().to_owned();
            heading.unit = heading.unit.or(Some(Stated::Known(Unit::Share(ShareUnit::Percent))));
        }
        heading.settle_meaning(text);
        heading
    }

    /// Whether a table's heading row might have it.
    pub fn is_known(&self) -> bool {
        !matches!(self.meaning, Meaning::Other | Meaning::Blank) || self.unit.is_some() || self.side.is_some()
    }

    fn settle_meaning(&mut self, text: &str) {
        let fineness = Some(Stated::Known(Unit::Share(ShareUnit::Fineness)));
        if self.name.is_empty() && folded(text).contains("fineness") {
            self.name = "fineness".into();
        }
        if names_fineness(&self.name) {
            self.unit = self.unit.or(fineness);
        }
        self.meaning = meaning(&self.name);
        // As in `Weight lb net`.
        if matches!(self.meaning, Meaning::Weight(_)) && self.unit.is_none() {
            self.unit = words(&self.name).iter().find_map(|word| Stated::parse(word));
        }
        self.weigh();
        match self.meaning {
            Meaning::Element(symbol) => self.name = symbol.into(),
            Meaning::Assay if folded(&self.name).contains("assay") => self.name = "assay".into(),
            _ => {}
        }
    }

    /// Lets the kind of unit overrule the name.
    pub fn weigh(&mut self) {
        let weighed = self.unit.is_some_and(Stated::is_weight);
        self.meaning = match self.meaning {
            Meaning::Cost | Meaning::Price | Meaning::Value if weighed => Meaning::Rate,
            Meaning::Count | Meaning::Id(_) | Meaning::Blank | Meaning::Other if weighed && !self.forced => {
                Meaning::Weight(WeightKind::Vague)
            }
            // `Au (g)` is the metal in the bar, and no share.
            Meaning::Element(_) if weighed && self.name != "W" => Meaning::Label,
            Meaning::Element(_) if weighed => Meaning::Weight(WeightKind::Vague),
            Meaning::Weight(_) if self.unit.is_some() && !weighed => Meaning::Other,
            meaning => meaning,
        };
    }

    /// Takes a unit, a side or both, if the text is no more than that.
    fn take(&mut self, text: &str) -> bool {
        if let Some(unit) = Stated::parse(text).filter(|unit| self.unit.is_none_or(|own| own == *unit)) {
            self.unit = Some(unit);
            return true;
        }
        if let Some(side) = side_word(text).filter(|_| self.side.is_none()) {
            self.side = Some(side);
            return true;
        }
        false
    }

    fn take_brackets(&mut self) {
        let mut from = 0;
        while let Some(open) = self.name[from..].find(['(', '[', '{']).map(|at| from + at) {
            from = open + 1;
            let Some(close) = self.name[from..].find([')', ']', '}']).map(|at| from + at) else { break };
            let inner = self.name[from..close].to_owned();
            let mut trial = self.clone();
            let mut parts = inner.split([',', ' ', ';']).filter(|part| !part.is_empty());
            if trial.take(&inner) || has("m/m w/w", &inner) || parts.all(|part| trial.take(part)) {
                trial.name = format!("{} {}", self.name[..open].trim(), self.name[close + 1..].trim()).trim().into();
                (*self, from) = (trial, 0);
            } else if inner.contains("000") && inner.rsplit([' ', '0']).next().and_then(Stated::parse).is_some() {
                self.unit = Some(Stated::Doubtful { weight: true, why: "the heading scales its figures" });
            }
        }
    }

    /// Takes one unit or side off either end of the name; the longest first.
    fn take_affix(&mut self) -> bool {
        let name = self.name.trim_matches([' ', ',', ';', ':', '_', '*']).to_owned();
        self.name.clone_from(&name);
        // Alone, a capital T or G is a name, `mg` is magnesium, and `In ppm` is indium.
        let whole = !has("T G mg", &name) && !name.starts_with("In ");
        if whole && self.take(&name) {
            self.name.clear();
            return false;
        }
        let chars: Vec<(usize, char)> = name.char_indices().collect();
        let cuts = || chars.windows(2).map(|pair| (pair[0].1, pair[1].0, pair[1].1));
        let suffixes = cuts().map(|(before, at, after)| (before, after, &name[at..], &name[..at]));
        let prefixes = cuts().rev().map(|(before, at, after)| (before, after, &name[..at], &name[at..]));
        for (before, after, affix, rest) in suffixes.chain(prefixes).filter(|cut| cut.2.len() <= LONGEST_AFFIX) {
            let parted = !before.is_alphanumeric() || !after.is_alphanumeric();
            let humped = before.is_lowercase() && after.is_uppercase();
            let short = affix.chars().filter(|c| c.is_alphabetic()).count() <= 2 && affix.contains(char::is_alphabetic);
            let glued =
                || affix.chars().map(fold).take(3).eq("min".chars()) || affix.len() > 2 && side_word(affix).is_some();
            let mut trial = self.clone();
            if !(parted || humped || glued()) || !trial.take(affix.trim_matches(['/', '-', '_', ',', ' '])) {
                continue;
            }
            trial.name = rest.trim_matches([' ', ',', '/', '-', '_', '.']).to_owned();
            // `Simax` and `Weight/t` come apart; `Admin` and `Tramp G` do not.
            let is_weight = || matches!(meaning(&trial.name), Meaning::Weight(_) | Meaning::Cost | Meaning::Price);
            let is_known = || is_weight() || matches!(meaning(&trial.name), Meaning::Element(_));
            let sure = match () {
                _ if has("kg lb", &folded(affix.trim_matches(['/', '-', '_', ' ']))) => true,
                _ if short && trial.unit != self.unit && !affix.contains('%') => is_weight() || affix.contains("g/"),
                _ if short && trial.side != self.side => is_known(),
                _ => parted || humped || is_known(),
            };
            if sure && !trial.name.is_empty() {
                *self = trial;
                return true;
            }
        }
        false
    }
}
