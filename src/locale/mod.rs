//! Figures and dates as a user writes them.
//!
//! The rest of the library reads and writes the *plain* form alone: a decimal point, no thousands mark, and dates as
//! `2033-11-22`. A [`Locale`] converts at the edge, on the way to the screen and back from the keyboard.

mod typing;

use serde::{Deserialize, Serialize};
pub use typing::TwoReadings;

use crate::{model::WeightUnit, workbench::Date};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Marks {
    pub decimal: char,
    pub thousands: char,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
    YearFirst,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct DateStyle {
    pub order: DateOrder,
    pub separator: char,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Locale {
    pub marks: Marks,
    pub dates: DateStyle,
}

impl Default for Locale {
    fn default() -> Self {
        Self { marks: Marks::POINT, dates: DateStyle::ISO }
    }
}

impl Marks {
    pub const POINT: Self = Self { decimal: '.', thousands: ',' };
    pub const COMMA: Self = Self { decimal: ',', thousands: '.' };
    pub const SPACED: Self = Self { decimal: ',', thousands: '\u{A0}' };
    pub const SWISS: Self = Self { decimal: '.', thousands: '’' };
    pub const ALL: [Self; 4] = [Self::POINT, Self::COMMA, Self::SPACED, Self::SWISS];

    /// The marks of a figure that has both, such as `1.234.567,5`.
    pub fn of_example(example: &str) -> Option<Self> {
        let mut marks = example.chars().filter(|mark| !mark.is_ascii_digit());
        let (thousands, decimal) = (marks.next()?, marks.next_back()?);
        let thousands = if thousands.is_whitespace() { Self::SPACED.thousands } else { thousands };
        (matches!(decimal, '.' | ',') && thousands != decimal).then_some(Self { decimal, thousands })
    }
}

impl DateStyle {
    pub const ISO: Self = Self { order: DateOrder::YearFirst, separator: '-' };
    pub const ALL: [Self; 4] = [
        Self { order: DateOrder::DayFirst, separator: '/' },
        Self { order: DateOrder::DayFirst, separator: '.' },
        Self { order: DateOrder::MonthFirst, separator: '/' },
        Self::ISO,
    ];

    /// The style in which 22 November 2033 was written.
    pub fn of_example(example: &str) -> Option<Self> {
        let [day, month, year] = ["22", "11", "2033"].map(|part| example.find(part));
        let order = match (day?, month?, year?) {
            (day, month, year) if year < month && month < day => DateOrder::YearFirst,
            (day, month, _) if day < month => DateOrder::DayFirst,
            _ => DateOrder::MonthFirst,
        };
        Some(Self { order, separator: example.chars().find(|mark| matches!(mark, '.' | '/' | '-'))? })
    }
}

impl Locale {
    /// Text that holds figures and no names: `2800.5`, `<0.001`, `0.1–0.2`, `1950 to 2050 kg`.
    pub fn figure(self, plain: &str) -> String {
        let mut shown = String::with_capacity(plain.len() + 4);
        for run in runs(plain, |letter| letter == '.') {
            let (whole, fraction) = run.split_once('.').map_or((run, None), |(whole, rest)| (whole, Some(rest)));
            if !run.starts_with(|first: char| first.is_ascii_digit()) || fraction.is_some_and(|rest| rest.contains('.'))
            {
                shown.push_str(run);
                continue;
            }
            for (place, digit) in whole.char_indices() {
                shown.extend((place > 0 && (whole.len() - place).is_multiple_of(3)).then_some(self.marks.thousands));
                shown.push(digit);
            }
            if let Some(fraction) = fraction {
                shown.push(self.marks.decimal);
                shown.push_str(fraction);
            }
        }
        shown
    }

    /// As [`figure`](Self::figure), with no thousands marks: for a box that is typed in, and for a file.
    pub fn ungrouped(self, plain: &str) -> String {
        plain.replace('.', self.marks.decimal.encode_utf8(&mut [0; 4]))
    }

    pub fn date(self, date: Date) -> String {
        let plain = date.to_string();
        let (year, month, day) = (&plain[..4], &plain[5..7], &plain[8..]);
        let parts = match self.dates.order {
            DateOrder::DayFirst => [day, month, year],
            DateOrder::MonthFirst => [month, day, year],
            DateOrder::YearFirst => [year, month, day],
        };
        parts.join(self.dates.separator.encode_utf8(&mut [0; 4]))
    }

    /// Words with figures, dates and names among them. A whole number may be a count or a pig's id, so it is grouped
    /// only as a weight or as money. `is_name` says whether a word such as `356.0` belongs to a name.
    pub fn sentence(self, plain: &str, is_name: &dyn Fn(&str) -> bool) -> String {
        let words: Vec<&str> = plain.split_inclusive([' ', '\n']).collect();
        let is_unit = |place: usize| {
            words.get(place).is_some_and(|word| WeightUnit::ALL.iter().any(|unit| unit.symbol() == bare(word)))
        };
        let is_money = |place: usize| {
            matches!(words[..place], [.., "profit " | "cost " | "value ", "is "] | [.., "costs "])
                || matches!(words[..place], [.., "more " | "less ", "than "])
                || matches!(words[place + 1..], ["per ", ..] | ["over ", "its ", ..])
                || matches!(words[place + 1..], ["more " | "less ", "profit " | "cost " | "value ", ..])
        };
        let shown = |(place, word): (usize, &&str)| {
            let core = bare(word);
            let is_figure = core.chars().all(|letter| letter.is_ascii_digit() || ".<–−-+".contains(letter));
            let is_weight = || is_unit(place + 1) || (words.get(place + 1) == Some(&"to ") && is_unit(place + 3));
            match core.parse::<Date>() {
                Ok(date) if date.to_string() == core && !is_name(core) => word.replace(core, &self.date(date)),
                _ if is_figure && (is_weight() || is_money(place) || (core.contains('.') && !is_name(core))) => {
                    self.figure(word)
                }
                _ => (*word).to_owned(),
            }
        };
        words.iter().enumerate().map(shown).collect()
    }

    /// What this locale's Excel expects between the cells of a CSV file.
    pub fn csv_separator(self) -> char {
        if self.marks.decimal == ',' || matches!(self.marks.thousands, '’' | '\'') { ';' } else { ',' }
    }
}

/// A word without the punctuation around it.
pub fn bare(word: &str) -> &str {
    word.trim_start_matches('(').trim_end_matches([' ', '\n', '.', ',', ';', ':', ')', '?'])
}

/// Cuts text into figures and what lies between them. A mark belongs to a figure only between two digits.
fn runs(text: &str, is_mark: impl Fn(char) -> bool) -> impl Iterator<Item = &str> {
    let is_digit = |letter: char| letter.is_ascii_digit();
    let mut rest = text;
    std::iter::from_fn(move || {
        let in_figure = is_digit(rest.chars().next()?);
        let goes_on = |at: usize, letter: char| match in_figure {
            true => is_digit(letter) || (is_mark(letter) && rest[at + letter.len_utf8()..].starts_with(is_digit)),
            false => !is_digit(letter),
        };
        let end = rest.char_indices().find(|&(at, letter)| !goes_on(at, letter)).map_or(rest.len(), |(at, _)| at);
        let run;
        (run, rest) = rest.split_at(end);
        Some(run)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn german() -> Locale {
        let (marks, dates) = (Marks::of_example("1.234.567,5"), DateStyle::of_example("22.11.2033"));
        Locale { marks: marks.unwrap(), dates: dates.unwrap() }
    }

    #[test]
    fn shows_figures_with_the_locales_marks() {
        let shown = [("2800.5", "2.800,5"), ("-1234567", "-1.234.567"), ("<0.0012", "<0,0012"), ("0.1–0.2", "0,1–0,2")];
        shown.into_iter().for_each(|(plain, shown)| assert_eq!(german().figure(plain), shown));
        assert_eq!(Locale::default().figure("950 to 1050.12345 kg."), "950 to 1,050.12345 kg.");
    }

    #[test]
    fn a_sentence_keeps_its_names_and_counts() {
        let plain = "1200 ingots of 356.0 and A380.1, from pig 10234: 1950 to 2050 kg, Fe 0.15. Melted 2033-11-22.";
        let shown = "1200 ingots of 356.0 and A380.1, from pig 10234: 1.950 to 2.050 kg, Fe 0,15. Melted 22.11.2033.";
        assert_eq!(german().sentence(plain, &|word| word == "356.0"), shown);
        for (plain, shown) in [
            ("The profit is 19720; 3 of 6063.", "The profit is 19.720; 3 of 6063."),
            (
                "The profit is 19720; no plan can earn more than 19850; 3 of 6063.",
                "The profit is 19.720; no plan can earn more than 19.850; 3 of 6063.",
            ),
            (
                "More is worth about 2818 per t, 1067 over its price.",
                "More is worth about 2.818 per t, 1.067 over its price.",
            ),
            ("This costs 1200; 1500 less profit for 6063.", "This costs 1.200; 1.500 less profit for 6063."),
        ] {
            assert_eq!(german().sentence(plain, &|_| false), shown);
        }
    }

    #[test]
    fn learns_a_locale_from_examples() {
        assert_eq!(Marks::of_example("1\u{202F}234\u{202F}567,5"), Some(Marks::SPACED));
        assert_eq!(Marks::of_example("12,34,567.5"), Some(Marks::POINT));
        assert_eq!(Marks::of_example("1234567.5"), None);
        let date = Date::new(2026, 1, 2).unwrap();
        for (example, shown) in
            [("11/22/2033", "01/02/2026"), ("22-11-2033", "02-01-2026"), ("2033/11/22", "2026/01/02")]
        {
            assert_eq!(Locale { dates: DateStyle::of_example(example).unwrap(), ..german() }.date(date), shown);
        }
    }
}
