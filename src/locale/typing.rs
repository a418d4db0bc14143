//! From what a user types to the plain form.

use super::{Locale, runs};

/// A figure such as `2.800`, which the locale and the cell's other figures read differently.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("“{typed}” can be read two ways. Type {} or {}.", .spellings[0], .spellings[1])]
pub struct TwoReadings {
    pub typed: String,
    /// The whole entry, with the figure as thousands and as a fraction. Each has one reading.
    pub spellings: [String; 2],
}

impl Locale {
    /// `like` is a figure of the size expected, such as the one being replaced. Whatever is no figure is left as it
    /// is, for the reader of the plain form to refuse.
    pub fn plain(self, typed: &str, like: Option<f64>) -> Result<String, TwoReadings> {
        let typed = typed.trim();
        let mut plain = String::new();
        let mut start = 0;
        for run in runs(typed, |mark| matches!(mark, '.' | ',' | '\'' | '’') || mark.is_whitespace()) {
            let around = (&typed[..start], &typed[start + run.len()..]);
            start += run.len();
            match (as_thousands(run), as_fraction(run)) {
                (Some(whole), Some(fraction)) if whole != fraction => {
                    let ask = || self.two_readings(typed, around, &whole, &fraction);
                    plain += self.choose(run, [&whole, &fraction], like).ok_or_else(ask)?;
                }
                (whole, fraction) => plain += &whole.or(fraction).unwrap_or_else(|| run.to_owned()),
            }
        }
        Ok(plain)
    }

    /// The locale's reading, unless it has none or the other is nearer to what was expected.
    fn choose<'a>(self, run: &str, [whole, fraction]: [&'a str; 2], like: Option<f64>) -> Option<&'a str> {
        let (reading, other) = match () {
            () if run.contains(self.marks.decimal) => (fraction, whole),
            () if run.contains(self.marks.thousands) => (whole, fraction),
            () => return None,
        };
        let Some(like) = like.map(f64::abs).filter(|like| *like > 0.0) else { return Some(reading) };
        let distance = |figure: &str| figure.parse().map_or(1.0, |figure: f64| (figure / like).max(like / figure));
        (distance(reading) <= distance(other)).then_some(reading)
    }

    fn two_readings(self, typed: &str, (before, after): (&str, &str), whole: &str, fraction: &str) -> TwoReadings {
        // Any number of places but three is beyond doubt.
        let fraction = match fraction.trim_end_matches('0') {
            short if short.len() < fraction.len() => short.trim_end_matches('.').to_owned(),
            _ => format!("{fraction}0"),
        };
        let spellings = [whole, &self.ungrouped(&fraction)].map(|figure| format!("{before}{figure}{after}"));
        TwoReadings { typed: typed.to_owned(), spellings }
    }
}

/// The digits, if every mark parts thousands: by threes, or by twos and a three as in India.
fn as_thousands(run: &str) -> Option<String> {
    let Some(mark) = run.chars().find(|letter| !letter.is_ascii_digit()) else { return Some(run.to_owned()) };
    let groups: Vec<&str> = run.split(mark).collect();
    let [first, middle @ .., last] = groups.as_slice() else { return None };
    let all_of = |size| middle.iter().all(|group| group.len() == size);
    let is_sound = groups.iter().all(|group| group.bytes().all(|byte| byte.is_ascii_digit()))
        && (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && last.len() == 3
        && (all_of(3) || (mark == ',' && all_of(2)));
    is_sound.then(|| groups.concat())
}

/// The plain form, if the last mark is the decimal one.
fn as_fraction(run: &str) -> Option<String> {
    let at = run.rfind(['.', ','])?;
    let (whole, mark, fraction) = (&run[..at], &run[at..=at], &run[at + 1..]);
    let is_sound = !whole.is_empty() && !whole.contains(mark) && fraction.bytes().all(|byte| byte.is_ascii_digit());
    Some(format!("{}.{fraction}", as_thousands(whole).filter(|_| is_sound)?))
}

#[cfg(test)]
mod tests {
    use super::super::Marks;
    use super::*;

    fn read(marks: Marks, typed: &str, like: Option<f64>) -> Result<String, TwoReadings> {
        Locale { marks, ..Locale::default() }.plain(typed, like)
    }

    #[test]
    fn a_figure_with_one_reading_has_it_everywhere() {
        let same = [("12,5", "12.5"), ("0.125", "0.125"), ("1.250,5", "1250.5"), ("1,250.5", "1250.5")];
        let others = [("1 250", "1250"), ("12,34,567", "1234567"), ("<0,001", "<0.001"), ("0,1-0,2", "0.1-0.2")];
        for marks in Marks::ALL {
            for (typed, plain) in same.into_iter().chain(others).chain([("1.2.3", "1.2.3"), ("12 5", "12 5")]) {
                assert_eq!(read(marks, typed, Some(1.0)).unwrap(), plain);
            }
        }
    }

    #[test]
    fn the_locale_settles_three_digits_after_a_mark() {
        assert_eq!(read(Marks::COMMA, "2.800", Some(2530.0)).unwrap(), "2800");
        assert_eq!(read(Marks::COMMA, "2.800", None).unwrap(), "2800");
        assert_eq!(read(Marks::COMMA, "2,800", Some(3.0)).unwrap(), "2.800");
        assert_eq!(read(Marks::POINT, "2,800", None).unwrap(), "2800");
    }

    #[test]
    fn it_asks_where_the_locale_and_the_cell_disagree() {
        let spellings = |marks, typed, like| read(marks, typed, like).unwrap_err().spellings;
        assert_eq!(spellings(Marks::POINT, "2.800", Some(2530.0)), ["2800", "2.8"]);
        assert_eq!(spellings(Marks::COMMA, "<1.003", Some(1.002)), ["<1003", "<1,0030"]);
        assert_eq!(spellings(Marks::SPACED, "2.000", None), ["2000", "2"]);
    }

    #[test]
    fn what_is_shown_types_back() {
        for locale in Marks::ALL.map(|marks| Locale { marks, ..Locale::default() }) {
            for plain in ["1250", "1.125", "1234567.891", "0.004"] {
                assert_eq!(locale.plain(&locale.figure(plain), plain.parse().ok()).unwrap(), plain);
            }
        }
    }
}
