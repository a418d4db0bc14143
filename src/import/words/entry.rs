//! A cell that should hold a figure: a weight, a reading or a limit.

use super::{
    Stated, folded, has, money,
    number::{number, plain},
    text::unmarked,
};
use crate::{
    import::{DecimalMark, Unit},
    model::{Decimal, DecimalError, ShareUnit, Side},
};

const LONGEST: usize = 160;

/// Spellings are folded, and have no spaces or points.
const BLANKS: &str = "- -- --- ---- _ / n/a na nan null none nolimit notapplicable entfallt keine aucun ninguno";
const NOT_KNOWN: &str = "? ?? ??? … nr n/r nt n/t nm n/m nb ka k/a s/d missing notanalysed notanalyzed nottested \
                         notmeasured notavailable notdetermined notreported tr trace traces spuren pending tbd tba \
                         unknown";
const NOT_DETECTED: &str = "nd n/d nn bdl bld bql blq nil notdetected nondetect nonedetected nichtnachweisbar \
                            nondetecte nodetectado belowdetection belowdetectionlimit belowlod lod";
const DETECTION_LIMITS: &str = "lod loq lld dl mdl ld lq rl ql nwg bg ng";
const BALANCE: &str = "bal balance rem remainder remaining rest therest reste solde resto base basis matrix \
                       bydifference bydiff";

/// Longer spellings come first.
const SIDES: [(&str, Side); 18] = [
    ("maximum", Side::Max),
    ("maxi", Side::Max),
    ("max", Side::Max),
    ("up to", Side::Max),
    ("nmt", Side::Max),
    ("<=", Side::Max),
    ("=<", Side::Max),
    ("≤", Side::Max),
    ("<", Side::Max),
    ("minimum", Side::Min),
    ("mini", Side::Min),
    ("mind", Side::Min),
    ("min", Side::Min),
    ("nlt", Side::Min),
    (">=", Side::Min),
    ("=>", Side::Min),
    ("≥", Side::Min),
    (">", Side::Min),
];

/// Two points alone are not here: `7..9` is a slip for 7.9.
const BETWEEN: [&str; 10] = ["±", "+/-", "+-", " to ", " bis ", " a ", "...", "…", "-", "~"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Claim {
    NoReading,
    NotDetected,
    Balance,
    Figure(Decimal),
    /// `<0.001`, `0.10 max`, `92.5 min`.
    Bound(Side, Decimal),
    Range(Decimal, Decimal),
    /// `.50/.80`: a range in a standard, but not on a certificate.
    Pair(Decimal, Decimal),
    /// A figure and its tolerance.
    Around(Decimal, Decimal),
    /// A figure with a currency. Its entry's unit is the weight that it is for, if it is a rate.
    Price(Decimal),
}

impl Claim {
    pub fn times(self, scale: Decimal) -> Result<Self, DecimalError> {
        Ok(match self {
            Self::Figure(figure) => Self::Figure(figure.times(scale)?),
            Self::Bound(side, figure) => Self::Bound(side, figure.times(scale)?),
            Self::Range(low, high) => Self::Range(low.times(scale)?, high.times(scale)?),
            Self::Pair(low, high) => Self::Pair(low.times(scale)?, high.times(scale)?),
            Self::Around(middle, reach) => Self::Around(middle.times(scale)?, reach.times(scale)?),
            Self::NoReading | Self::NotDetected | Self::Balance | Self::Price(_) => self,
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry {
    pub claim: Claim,
    pub unit: Option<Stated>,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum EntryError {
    #[error(transparent)]
    Figure(#[from] DecimalError),
    #[error(
        "is ambiguous: nothing shows whether it is {} or {}; say whether the decimal mark is a point or a comma",
        .0.replace(',', "."),
        .0.replace(['.', ','], "")
    )]
    Ambiguous(String),
}

const NOT_A_NUMBER: EntryError = EntryError::Figure(DecimalError::NotANumber);

impl Entry {
    /// The forms that a large stock has by the million, read without a copy.
    fn common(text: &str, mark: Option<DecimalMark>) -> Option<Self> {
        let (rest, below) = text.strip_prefix('<').map_or((text, false), |rest| (rest, true));
        let percent = Some(Stated::Known(Unit::Share(ShareUnit::Percent)));
        let (rest, unit) = rest.strip_suffix('%').map_or((rest, None), |rest| (rest, percent));
        let claim = match plain(rest, mark) {
            Some(figure) if below => Claim::Bound(Side::Max, figure),
            Some(figure) => Claim::Figure(figure),
            None if matches!(text, "n/a" | "N/A" | "-") => Claim::NoReading,
            None if matches!(text, "n.d." | "ND" | "<LOD") => Claim::NotDetected,
            None => return None,
        };
        Some(Self { claim, unit })
    }

    pub fn parse(text: &str, mark: Option<DecimalMark>) -> Result<Self, EntryError> {
        let bare = |claim| Self { claim, unit: None };
        if let Some(entry) = Self::common(text, mark) {
            return Ok(entry);
        }
        if is_serial(text) {
            return Err(NOT_A_NUMBER);
        }
        if text.len() > LONGEST {
            let digits = text.bytes().take(LONGEST).filter(u8::is_ascii_digit).count();
            return Err(if digits * 2 > LONGEST { DecimalError::TooManyDigits.into() } else { NOT_A_NUMBER });
        }
        if text.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'.' | b','))
            && let Ok(figure) = number(text, mark)
        {
            return Ok(bare(Claim::Figure(figure)));
        }
        let text = folded(unmarked(text.strip_prefix('\'').unwrap_or(text)));
        if let Some(claim) = word(&text) {
            return Ok(bare(claim));
        }
        if !text.contains(|c: char| c.is_ascii_digit()) {
            return Err(NOT_A_NUMBER);
        }
        if let Some(limit) = detection_limit(&text) {
            return amount(limit, mark).map(|(figure, unit)| Self { claim: Claim::Bound(Side::Max, figure), unit });
        }
        match price(&text, mark).unwrap_or_else(|| one_sided(&text, mark)) {
            Err(NOT_A_NUMBER) => two_sided(&text, mark),
            other => other,
        }
    }
}

/// `P0012`, `AB-7`: nearly every id of a large stock, settled without a copy. `max5` and `USD5` are figures.
fn is_serial(text: &str) -> bool {
    let letters = text.bytes().take_while(u8::is_ascii_alphabetic).count();
    let rest = &text.as_bytes()[letters..];
    (letters == 1 || (letters == 2 && !text.starts_with(['n', 'N'])))
        && rest.last().is_some_and(u8::is_ascii_digit)
        && rest.iter().all(|byte| byte.is_ascii_digit() || *byte == b'-')
}

/// Whether a cell with no figure says that there is none, and not that it is unknown, as `TBD` and `#REF!` do.
pub fn is_blank(text: &str) -> bool {
    let text = folded(text.strip_prefix('\'').unwrap_or(text));
    text.is_empty() || text == "..." || text == "…" || has(BLANKS, &text.replace([' ', '.'], ""))
}

/// `1 230 kr`, `$1.15/lb`, `2400 per t`.
fn price(text: &str, mark: Option<DecimalMark>) -> Option<Result<Entry, EntryError>> {
    let rate = money::split_rate(text);
    let (amount, unit) = rate.as_ref().map_or((text, None), |(amount, per)| (amount.trim(), Some(*per)));
    let bare = || unit.map(|_| amount).filter(|amount| amount.ends_with(|c: char| c.is_ascii_digit()));
    let figure = money::split_currency(amount).map(|(figure, _)| figure).or_else(bare)?;
    Some(number(figure, mark).map(|figure| Entry { claim: Claim::Price(figure), unit }))
}

fn word(text: &str) -> Option<Claim> {
    let word = text.replace([' ', '.'], "");
    let spreadsheet_error = word.starts_with('#') && (word.ends_with(['!', '?']) || has("#n/a #nv #n/d #na", &word));
    if spreadsheet_error
        || word.starts_with("err:")
        || text.is_empty()
        || text == "..."
        || has(NOT_KNOWN, &word)
        || has(BLANKS, &word)
    {
        Some(Claim::NoReading)
    } else if has(NOT_DETECTED, &word) || word.strip_prefix('<').is_some_and(|rest| has(DETECTION_LIMITS, rest)) {
        Some(Claim::NotDetected)
    } else {
        has(BALANCE, &word).then_some(Claim::Balance)
    }
}

/// The figure in `<LOD: 0.002` or `ND (<0.002)`.
fn detection_limit(text: &str) -> Option<&str> {
    let (start, rest) = text.split_at(text.find(|c: char| c.is_ascii_digit() || "(:=".contains(c))?);
    let start = start.trim_end_matches(['<', ' ']);
    let figure = rest.trim_matches(['(', ')', ':', '=', '<', ' ']);
    (word(start) == Some(Claim::NotDetected) && !start.ends_with(" .")).then_some(figure)
}

/// A figure with the unit that is typed beside it.
fn amount(text: &str, mark: Option<DecimalMark>) -> Result<(Decimal, Option<Stated>), EntryError> {
    let text = text.trim();
    let end = text.rfind(|c: char| c.is_ascii_digit()).ok_or(NOT_A_NUMBER)? + 1;
    let (figure, unit) = text.split_at(end);
    let unit = match unit.trim_start_matches('.').trim() {
        "" if unit.len() <= 1 => None,
        unit => Some(Stated::parse(unit).ok_or(NOT_A_NUMBER)?),
    };
    Ok((number(figure, mark)?, unit))
}

fn one_sided(text: &str, mark: Option<DecimalMark>) -> Result<Entry, EntryError> {
    let text = text.trim();
    for (word, side) in SIDES {
        let is_sign = !word.starts_with(|c: char| c.is_ascii_alphabetic());
        // In `max.10` the point may be the word's or the figure's.
        let after = text.strip_prefix(word).filter(|rest| is_sign || !is_bare_fraction(rest));
        let after = after.map(|rest| if is_sign { rest } else { rest.trim_start_matches(['.', ':']) });
        let before = || {
            let rest = text.trim_end_matches(['.', ')']).strip_suffix(word).filter(|_| !is_sign)?;
            Some(rest.trim_end_matches(['(', ',', ' ']))
        };
        if let Some(rest) = after.or_else(before) {
            return amount(rest, mark).map(|(figure, unit)| Entry { claim: Claim::Bound(side, figure), unit });
        }
    }
    amount(text, mark).map(|(figure, unit)| Entry { claim: Claim::Figure(figure), unit })
}

fn is_bare_fraction(text: &str) -> bool {
    text.strip_prefix('.')
        .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()) && !rest.contains(['.', ',']))
}

fn two_sided(text: &str, mark: Option<DecimalMark>) -> Result<Entry, EntryError> {
    let mut error = NOT_A_NUMBER;
    for separator in BETWEEN.into_iter().chain(["/", " "]) {
        for (at, _) in text.match_indices(separator).take(4) {
            let halves = [&text[..at], &text[at + separator.len()..]];
            let (low, high) = match halves.map(|half| one_sided(half.trim_matches([' ', ',', ';']), mark)) {
                [Ok(low), Ok(high)] => (low, high),
                [Err(NOT_A_NUMBER), _] | [_, Err(NOT_A_NUMBER)] => continue,
                [Err(cause), _] | [_, Err(cause)] => {
                    error = if separator == " " { error } else { cause };
                    continue;
                }
            };
            let claim = match (low.claim, high.claim, separator) {
                (Claim::Bound(Side::Min, a), Claim::Bound(Side::Max, b), _) => Claim::Range(a, b),
                (Claim::Figure(a), Claim::Figure(b), "±" | "+/-" | "+-") => Claim::Around(a, b),
                (Claim::Figure(a), Claim::Figure(b), "/") => Claim::Pair(a, b),
                (Claim::Figure(a), Claim::Figure(b), _) if separator != " " => Claim::Range(a, b),
                _ => continue,
            };
            // `2000 ± 5 %` may be a twentieth of the figure.
            let relative = matches!(claim, Claim::Around(..)) && low.unit.is_none() && high.unit.is_some();
            let share = high.unit.is_some_and(|unit| !unit.is_weight());
            if low.unit.zip(high.unit).is_none_or(|(a, b)| a == b) && !(relative && share && is_large(claim)) {
                return Ok(Entry { claim, unit: high.unit.or(low.unit) });
            }
        }
    }
    Err(error)
}

fn is_large(claim: Claim) -> bool {
    matches!(claim, Claim::Around(figure, tolerance) if figure > 100.into() || tolerance >= figure)
}

/// Whether a cell holds figures, however they are to be read.
pub fn is_figure(text: &str) -> bool {
    text.bytes().any(|byte| byte.is_ascii_digit())
        && !matches!(
            Entry::parse(text, Some(DecimalMark::Point)),
            Err(NOT_A_NUMBER) | Ok(Entry { claim: Claim::NoReading, .. })
        )
}

/// Whether a cell that is no figure looks like a slip in typing one: `5l0`, `7..2`, `0.1x`.
pub fn is_near_figure(text: &str) -> bool {
    let digits = text.bytes().filter(u8::is_ascii_digit).count();
    let letters = text.chars().filter(|c| !c.is_ascii_digit() && !".,".contains(*c));
    let marks = text.matches(['.', ',']).count();
    let is_date = marks == 2 && digits >= 5 && !text.contains("..");
    let lookalikes = letters.clone().all(|c| "lIoO".contains(c));
    digits > 0
        && !is_date
        && (lookalikes || (marks > 0 && letters.count() == 1 && !text.starts_with(char::is_alphabetic)))
}
