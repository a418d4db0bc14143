//! What a number format adds to a number's meaning. It never rounds one.

use super::Kind;
use crate::{import::words::Stated, model::Decimal};

/// Excel keeps so many, and what a float has beyond them is noise.
const DIGITS: usize = 15;
const LONGEST_CODE: usize = 255;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Format {
    is_date: bool,
    is_percent: bool,
    /// The digits of a format such as `0000` or `00-000`, which an id is padded to.
    pattern: String,
    prefix: String,
    suffix: String,
}

impl Format {
    /// One that a workbook has by its number alone.
    pub fn built_in(number: u32) -> Self {
        let is_date = matches!(number, 14..=22 | 27..=36 | 45..=47 | 50..=58);
        Self { is_date, is_percent: matches!(number, 9 | 10), ..Self::default() }
    }

    pub fn parse(code: &str) -> Self {
        let (mut format, mut digits, mut conditional) = (Self::default(), String::new(), false);
        let code = code.replace("General", "#").replace("GENERAL", "#").replace("general", "#");
        let mut chars = code.chars().take(LONGEST_CODE);
        while let Some(c) = chars.next() {
            let literal: String = match c {
                ';' => break,
                '"' => chars.by_ref().take_while(|c| *c != '"').collect(),
                '\\' => chars.next().into_iter().collect(),
                '_' | '*' => chars.next().map(|_| String::new()).unwrap_or_default(),
                '[' => {
                    let inner: String = chars.by_ref().take_while(|c| *c != ']').collect();
                    conditional |= inner.starts_with(['<', '>', '=']);
                    format.is_date |= !inner.is_empty() && inner.chars().all(|c| "hmsHMS".contains(c));
                    continue;
                }
                '0' | '#' | '?' | '.' | ',' | '@' => {
                    digits.push_str(&std::mem::take(&mut format.suffix));
                    digits.push(c);
                    continue;
                }
                'E' | 'e' if digits.ends_with(['0', '#', '.']) && format.suffix.is_empty() => {
                    digits.extend([c].into_iter().chain(chars.next()));
                    continue;
                }
                _ => {
                    format.is_percent |= c == '%';
                    format.is_date |= "dmyhsDMYHS".contains(c);
                    if c == '%' { String::new() } else { c.into() }
                }
            };
            if digits.is_empty() { &mut format.prefix } else { &mut format.suffix }.push_str(&literal);
        }
        // Some writers leave a unit unquoted: `0.0 ppm`.
        format.is_date &= Stated::parse(&format.suffix).is_none();
        // A last comma shows thousands, and then the words beside the figure are not true of the number.
        if conditional || digits.is_empty() || digits.ends_with(',') {
            (format.prefix, format.suffix) = Default::default();
        }
        if digits.len() > 1 && digits.chars().all(|c| matches!(c, '0' | '-')) {
            format.pattern = digits;
        }
        format
    }

    /// Text such as `0.075` under a percent format may be a fraction or a percentage, which the reader must know.
    pub fn kind_of(&self, text: &str) -> Kind {
        let is_fraction =
            text.starts_with(['0', '.']) && text.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'.' | b','));
        if self.is_percent && is_fraction && text != "0" { Kind::Percentage } else { Kind::Text }
    }

    /// A number's text, from the text that the workbook stores.
    pub fn show_stored(&self, stored: &str, from_1904: bool) -> (Kind, String) {
        let is_plain = stored.len() <= DIGITS
            && stored.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.')
            && !(stored.ends_with('0') && stored.contains('.'));
        match stored.trim().parse::<f64>() {
            _ if is_plain && *self == Self::default() => (Kind::Number, stored.to_owned()),
            Ok(number) if number.is_finite() => self.show(number, from_1904),
            _ => (Kind::Number, stored.to_owned()),
        }
    }

    pub fn show(&self, number: f64, from_1904: bool) -> (Kind, String) {
        if self.is_date {
            return (Kind::Date, date(number + if from_1904 && number >= 1.0 { 1462.0 } else { 0.0 }));
        }
        let scientific = format!("{number:.0$e}", DIGITS - 1);
        let scale = if self.is_percent { 100.into() } else { Decimal::ONE };
        let Ok(figure) = scientific.parse().and_then(|figure: Decimal| figure.times(scale)) else {
            return (Kind::Number, scientific);
        };
        if self.is_percent {
            return (Kind::Percentage, format!("{}{figure}%", self.prefix));
        }
        let mut digits = figure.to_string();
        if figure.places() == 0 && !figure.is_negative() && !self.pattern.is_empty() {
            let mut padded: Vec<char> =
                self.pattern.chars().rev().map(|c| if c == '0' { digits.pop().unwrap_or('0') } else { c }).collect();
            padded.reverse();
            digits.extend(padded);
        }
        (Kind::Number, format!("{}{digits}{}", self.prefix, self.suffix))
    }
}

/// The number, with the meaning that its format shows: the padding of an id, a `<`, or a unit.
pub fn dressed(number: String, shown: &str) -> String {
    let digits = shown.trim_start_matches(|c: char| !c.is_ascii_digit());
    let is_id = shown.starts_with(|c: char| c == '0' || c.is_alphabetic())
        && digits.trim_start_matches('0') == number
        && !number.contains('.');
    let unit = &shown[shown.trim_end_matches(|c: char| !c.is_ascii_digit()).len()..];
    match Stated::parse(unit) {
        _ if is_id => shown.to_owned(),
        Some(_) => format!("{}{number}{unit}", if shown.starts_with('<') { "<" } else { "" }),
        None if shown.starts_with('<') => format!("<{number}"),
        None => number,
    }
}

/// ISO 8601, from days since the end of 1899.
fn date(serial: f64) -> String {
    let minutes = (serial.clamp(0.0, 3e6) * 1440.0).round() as i64;
    let time = format!("{:02}:{:02}", minutes % 1440 / 60, minutes % 60);
    // Counted from 1 March of the year 0, so that a leap day ends its year.
    let days = minutes / 1440 + 693_899;
    let (era, of_era) = (days / 146_097, days % 146_097);
    let years = (of_era - of_era / 1460 + of_era / 36_524 - of_era / 146_096) / 365;
    let of_year = of_era - (365 * years + years / 4 - years / 100);
    let months = (5 * of_year + 2) / 153;
    let (year, month, day) =
        (era * 400 + years + months / 10, (months + 2) % 12 + 1, of_year - (153 * months + 2) / 5 + 1);
    match (minutes / 1440, minutes % 1440) {
        (0, _) => time,
        (_, 0) => format!("{year}-{month:02}-{day:02}"),
        _ => format!("{year}-{month:02}-{day:02} {time}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_format_gives_meaning_and_never_rounds() {
        for (code, number, shown) in [
            ("General", 7.000000000000001, "7"),
            ("0.0", 0.123456, "0.123456"),
            ("0.00%", 0.071 - 1e-17, "7.1%"),
            ("0.00\"%\"", 7.5, "7.5%"),
            ("0.00\\ \\%", 7.5, "7.5 %"),
            ("0.00E+00", 0.00012, "0.00012"),
            ("00000", 12.0, "00012"),
            ("\"S-\"00\\-000", 1012.0, "S-01-012"),
            ("#,##0.0 \"lb\"", 1250.5, "1250.5 lb"),
            ("0 ppm", 25.0, "25 ppm"),
            ("General\" kg\"", 500.0, "500 kg"),
            ("0.0,\" t\"", 1250.0, "1250"),
            ("\"<\"0.000", 0.001, "<0.001"),
            ("[<0.001]\"<0.001\";0.000", 0.02, "0.02"),
            ("_(* #,##0.00_);_(* \\(#,##0.00\\);_(* \"-\"??_)", 1250.5, "1250.5"),
            ("[Red]0.00", 1.5, "1.5"),
            ("dd.mm.yyyy", 46085.0, "2026-03-04"),
            ("[$-409]d-mmm-yy h:mm", 45351.5, "2024-02-29 12:00"),
        ] {
            assert_eq!(Format::parse(code).show(number, false).1, shown, "{code}");
        }
    }
}
