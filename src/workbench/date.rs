//! A day in the plant's own calendar.

use std::{fmt, str::FromStr};

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Date {
    year: u16,
    month: u8,
    day: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a date must be written as YYYY-MM-DD")]
pub struct NotADate;

impl Date {
    /// Months and days count from one.
    pub fn new(year: u32, month: u32, day: u32) -> Option<Self> {
        let valid = (1..=9999).contains(&year) && (1..=12).contains(&month) && (1..=length(year, month)).contains(&day);
        valid.then_some(Self { year: year as u16, month: month as u8, day: day as u8 })
    }

    /// Zero when `earlier` is in fact later, as after a clock is put right.
    pub fn days_since(self, earlier: Self) -> u32 {
        self.ordinal().saturating_sub(earlier.ordinal())
    }

    fn ordinal(self) -> u32 {
        let years = u32::from(self.year) - 1;
        let months: u32 = (1..self.month.into()).map(|month| length(self.year.into(), month)).sum();
        years * 365 + years / 4 - years / 100 + years / 400 + months + u32::from(self.day)
    }
}

fn length(year: u32, month: u32) -> u32 {
    match month {
        2 => 28 + u32::from(year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400))),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

impl Default for Date {
    fn default() -> Self {
        Self { year: 1970, month: 1, day: 1 }
    }
}

impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:04}-{:02}-{:02}", self.year, self.month, self.day)
    }
}

impl FromStr for Date {
    type Err = NotADate;

    fn from_str(text: &str) -> Result<Self, NotADate> {
        let mut parts = text.splitn(3, '-');
        let mut next = || parts.next()?.parse().ok();
        (|| Self::new(next()?, next()?, next()?))().ok_or(NotADate)
    }
}

impl Serialize for Date {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if serializer.is_human_readable() {
            serializer.collect_str(self)
        } else {
            (self.year, self.month, self.day).serialize(serializer)
        }
    }
}

impl<'de> Deserialize<'de> for Date {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let date = if deserializer.is_human_readable() {
            String::deserialize(deserializer)?.parse()
        } else {
            let (year, month, day) = <(u16, u8, u8)>::deserialize(deserializer)?;
            Self::new(year.into(), month.into(), day.into()).ok_or(NotADate)
        };
        date.map_err(de::Error::custom)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_days_across_leap_years() {
        let days = |from: &str, to: &str| to.parse::<Date>().unwrap().days_since(from.parse().unwrap());
        assert_eq!(days("2024-02-28", "2024-03-01"), 2);
        assert_eq!(days("2100-02-28", "2100-03-01"), 1);
        assert_eq!(days("1970-01-01", "2000-01-01"), 10_957);
        assert_eq!(days("2025-01-02", "2025-01-01"), 0);
    }

    #[test]
    fn refuses_days_that_do_not_exist() {
        for text in ["2025-02-29", "2025-13-01", "2025-01", "01/02/2025", "0-1-1"] {
            assert_eq!(text.parse::<Date>(), Err(NotADate), "{text}");
        }
    }
}
