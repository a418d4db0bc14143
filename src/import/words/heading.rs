//! Takes a heading apart: `Net wt (lb)`, `%Si`, `Fe max`.

use std::{cell::RefCell, collections::BTreeMap};

use super::{
    Effect, Meaning, Stated, WeightKind, folded, has, is_chemistry,
    meaning::{meaning, names_fineness},
    money, names_origin,
    scale::{TWO_WAYS, is_multiplier, mentions_scale, shows_scale},
    text::{fold, tidied, unmarked},
    unguard, words,
};
use crate::{
    import::Unit,
    model::{ShareUnit, Side},
};

/// Longer text is a note, or an expression past all sense.
const LONGEST: usize = 400;
const LONGEST_AFFIX: usize = 16;
/// Some ten rows of the widest table.
const MOST_MEMOISED: usize = 4096;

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

    /// Memoised, because the search for a file's layout tries the same cells as headings many times.
    pub fn parse(text: &str) -> Self {
        thread_local!(static PARSED: RefCell<BTreeMap<String, Heading>> = const { RefCell::new(BTreeMap::new()) });
        PARSED.with_borrow(|parsed| parsed.get(text).cloned()).unwrap_or_else(|| {
            let heading = Self::parse_anew(text);
            if text.len() <= LONGEST {
                PARSED.with_borrow_mut(|parsed| {
                    if parsed.len() == MOST_MEMOISED {
                        parsed.clear();
                    }
                    parsed.insert(text.to_owned(), heading.clone());
                });
            }
            heading
        })
    }

    fn parse_anew(text: &str) -> Self {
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
        // As in `HB (constituent) recovery`, where what follows reads as it would after an element.
        if let Some((name, rest)) = text.rsplit_once(" (constituent) ") {
            let found = Self::of_measure(&format!("Si {rest}"));
            let meaning = if let Meaning::Allowance(_) = found.meaning { found.meaning } else { Meaning::Other };
            return Self { name: name.to_owned(), meaning, forced: true, ..found };
        }
        let text = &tidied(unmarked(text));
        Self::of_charge_share(text).or_else(|| Self::of_money(text)).unwrap_or_else(|| Self::of_measure(text))
    }

    /// `source:Returns max`. The text after the colon is the user's, so only a side and `%` come off it.
    fn of_charge_share(text: &str) -> Option<Self> {
        let (label, rest) = text.split_once(':')?;
        let rest = rest.trim_end_matches("(%)").trim_end_matches("[%]").trim_end_matches(" %").trim();
        let is_side = |word: &&str| word.len() > 2 && !has("low high from", &folded(word)) && side_word(word).is_some();
        let (label, rest, side) = match (rest.rsplit_once(' '), label.split_once(' ')) {
            (Some((rest, word)), _) if is_side(&word) => (label, rest.trim_end_matches(" (%)"), side_word(word)),
            (_, Some((word, label))) if is_side(&word) => (label, rest, side_word(word)),
            _ => (label, rest, None),
        };
        let is_ratio = || {
            let last = label.rsplit([' ', '+', '(']).next().unwrap_or(label).trim_end_matches(')');
            matches!(meaning(last), Meaning::Element(_) | Meaning::Assay) || is_chemistry(last)
        };
        let is_label = label.starts_with(char::is_alphabetic) && !rest.is_empty();
        let is_limit = side.is_some() || (names_origin(label) && !text.contains(": ") && side_word(rest).is_none());
        let name = format!("{}:{}", label.trim(), rest.trim());
        (is_label && is_limit && !is_ratio()).then(|| Self { side, ..Self::named(&name, Meaning::ChargeShare) })
    }

    /// `Price (EUR/t)`, `Cost SEK`, `€`. A rate's unit is the weight that it is for.
    fn of_money(text: &str) -> Option<Self> {
        let rate = money::split_rate(text).or_else(|| money::split_quotient(text));
        let (front, per) = rate.as_ref().map_or((text, None), |(front, per)| (front.as_str(), Some(*per)));
        let front = front.replace('/', " per ");
        let (currencies, rest): (Vec<&str>, Vec<&str>) =
            money::tokens(&front).partition(|token| money::is_currency(&folded(token)));
        if currencies.is_empty() && per.is_none() {
            return None;
        }
        let name = rest.join(" ");
        let is_plain = currencies.iter().any(|token| money::is_plainly_currency(&folded(token)))
            || (name.is_empty() && per.is_some() && !text.starts_with('/'));
        let meaning = match meaning(&name) {
            meaning if !meaning.is_money() && !is_plain && (per.is_none() || currencies.is_empty()) => return None,
            Meaning::Money | Meaning::Value if per.is_some() && !is_price_by_weight(&name) => Meaning::Money,
            _ if per.is_some() => Meaning::Rate,
            meaning if meaning.is_money() => meaning,
            _ if words(&name).iter().all(|word| has("total gesamt each in per pc piece", word)) => Meaning::Price,
            _ => Meaning::Money,
        };
        Some(Self { unit: per, ..Self::named(&name, meaning) })
    }

    fn of_measure(text: &str) -> Self {
        let mut heading = Self::named(text, Meaning::Other);
        heading.take_brackets();
        while heading.take_affix() {}
        // `%C + %Si/3` has one before each term.
        if heading.name.contains('%') {
            heading.name = heading.name.replace('%', "").trim().to_owned();
            heading.unit = heading.unit.or(Some(Stated::Known(Unit::Share(ShareUnit::Percent))));
        }
        let strange = heading.take_strange_unit();
        let strange = strange.or_else(|| heading.take_worded_scale());
        while strange.is_some() && heading.take_affix() {}
        heading.settle_meaning(text);
        if let Some(why) = strange {
            let weight = matches!(heading.meaning, Meaning::Weight(_) | Meaning::Stock | Meaning::Step);
            heading.unit = Some(why.map_or(Stated::unknown(weight), |why| Stated::Unknown { weight, why }));
            heading.weigh();
        }
        heading
    }

    /// Takes a multiplier with no unit, or what stands where a weight's or an element's unit would and is none that we
    /// know. Gives the reason for the doubt, if it has its own.
    fn take_strange_unit(&mut self) -> Option<Option<&'static str>> {
        let name = self.name.clone();
        let cuts = name.match_indices(['(', '[', ' ', '/', ',']).map(|(at, _)| name.split_at(at));
        for (front, back) in cuts.filter(|(_, back)| back.len() <= LONGEST_AFFIX) {
            let inner = back.trim_matches(['(', '[', ' ', ',', ')', ']']);
            let front_meaning = meaning(front);
            let is_measure = matches!(
                front_meaning,
                Meaning::Weight(_) | Meaning::Element(_) | Meaning::Assay | Meaning::Stock | Meaning::Step
            );
            let is_quotient = back.starts_with('/') && !matches!(front_meaning, Meaning::Weight(_));
            let is_placed = back.trim_start().starts_with(['(', '[', '/']) || inner.starts_with("in ");
            let why = match () {
                _ if is_quotient => continue,
                _ if is_multiplier(inner) && (is_measure || is_chemistry(front)) => Some(TWO_WAYS),
                _ if is_measure && is_placed && self.unit.is_none() && looks_like_unit(inner) => None,
                _ => continue,
            };
            self.name = front.trim().to_owned();
            return Some(why);
        }
        None
    }

    /// As [`Heading::take_strange_unit`], for a scale in any words after a weight's or an element's name.
    fn take_worded_scale(&mut self) -> Option<Option<&'static str>> {
        let name = Some(self.name.clone()).filter(|name| mentions_scale(name) && !name.contains(['+', '*']))?;
        let mut fronts = name.match_indices(['(', '[', ' ', ',', '/']).map(|(at, _)| name[..at].trim());
        let is_measure = |front: &&str| {
            matches!(meaning(front), Meaning::Weight(_) | Meaning::Element(_) | Meaning::Stock | Meaning::Step)
        };
        self.name = fronts.find(is_measure).filter(|front| !mentions_scale(front))?.to_owned();
        Some(Some(TWO_WAYS))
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
        let is_constituent = |name: &str| match meaning(name) {
            Meaning::Element(_) | Meaning::Assay => true,
            Meaning::Other => !has("gross safety melt metal metall metallic melting", &folded(name)),
            _ => false,
        };
        let allowance = Effect::split(&self.name).filter(|(_, name)| is_constituent(name));
        if let Some((effect, name)) = allowance {
            (self.name, self.meaning) = (Self::of_measure(name).name, Meaning::Allowance(effect));
            return;
        }
        self.meaning = meaning(&self.name);
        // As in `Weight lb net`.
        if matches!(self.meaning, Meaning::Weight(_)) && self.unit.is_none() {
            self.unit = words(&self.name).iter().filter(|word| *word != "mg").find_map(|word| Stated::parse(word));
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
            Meaning::Count | Meaning::Stock | Meaning::Id(_) | Meaning::Blank | Meaning::Other
                if weighed && !self.forced =>
            {
                Meaning::Weight(WeightKind::Vague)
            }
            // `Au (g)` is the metal in the bar, and no share.
            Meaning::Element(_) if weighed && self.name != "W" => Meaning::Label,
            Meaning::Element(_) if weighed => Meaning::Weight(WeightKind::Vague),
            Meaning::Money if weighed && has("amount", &folded(&self.name)) => Meaning::Weight(WeightKind::Vague),
            Meaning::Money if self.unit.is_some() && !weighed && has("amount", &folded(&self.name)) => Meaning::Blank,
            Meaning::Weight(_) if self.unit.is_some() && !weighed => Meaning::Other,
            meaning => meaning,
        };
    }

    /// Takes a unit, a side or both, if the text is no more than that.
    fn take(&mut self, text: &str, may_scale: bool) -> bool {
        let unit = if may_scale { Stated::parse_scaled(text) } else { Stated::parse(text) };
        if let Some(unit) = unit.filter(|unit| self.unit.is_none_or(|taken| taken == *unit)) {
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
            if trial.take(&inner, true) || has("m/m w/w", &inner) || parts.all(|part| trial.take(part, false)) {
                trial.name = format!("{} {}", self.name[..open].trim(), self.name[close + 1..].trim()).trim().into();
                (*self, from) = (trial, 0);
            }
        }
    }

    /// Takes one unit or side off either end of the name; the longest first.
    fn take_affix(&mut self) -> bool {
        let name = self.name.trim_matches([' ', ',', ';', ':', '_', '*']).to_owned();
        self.name.clone_from(&name);
        // Alone, a capital T or G is a name, `mg` is magnesium, and `In ppm` is indium.
        let whole = !has("T G mg", &name) && !name.starts_with("In ");
        if whole && self.take(&name, true) {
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
            if !(parted || humped || glued())
                || !trial.take(
                    affix.trim_matches(['/', '-', '_', ',', ' ']),
                    parted && affix.contains(['1', '0']) && shows_scale(affix),
                )
            {
                continue;
            }
            trial.name = rest.trim_matches([' ', ',', '/', '-', '_', '.']).to_owned();
            // `Simax` and `Weight/t` come apart; `Admin` and `Tramp G` do not.
            let is_weight = || {
                matches!(
                    meaning(&trial.name),
                    Meaning::Weight(_) | Meaning::Cost | Meaning::Price | Meaning::Stock | Meaning::Step
                )
            };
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

/// `Rate` and `LME` are the metal's price, and `Freight` is not.
fn is_price_by_weight(name: &str) -> bool {
    let is_other = |word: &String| has("freight fracht premium surcharge fee transport duty", word);
    !words(name).iter().any(is_other)
}

/// A short word or a quotient that says nothing else, as `dry`, `net` and a footnote's number do.
pub fn looks_like_unit(text: &str) -> bool {
    const QUALIFIERS: &str = "dry wet est approx ca calc cert scale waage actual real as-cast cast each ea pc total tot \
                              free sol diff aim ist soll new old";
    let word = text.strip_prefix("in ").unwrap_or(text).trim_start_matches('/');
    let is_short = (2..=8).contains(&word.chars().count()) && !word.contains(' ');
    let is_said = has(QUALIFIERS, folded(word).trim_end_matches('.')) || meaning(word) != Meaning::Other;
    let is_word = is_short && word.contains(char::is_alphabetic) && !word.contains(char::is_numeric) && !is_said;
    // A quintal, a pound and a megagram.
    is_word || has("q # Mg", word)
}
