//! Figures as they are shown in a cell, and as they are typed back into it: in the user's units, and in the plain form.

use super::EditError;
use crate::model::{Decimal, Exact, Reading, ShareUnit, WeightUnit};

/// A figure that came in another unit may not divide exactly.
const MOST_PLACES_ADDED: u32 = 6;

pub fn show_weight(weight: Decimal, unit: Option<WeightUnit>) -> String {
    show(weight, unit.map(WeightUnit::factor))
}

pub fn show_share(share: Decimal, unit: Option<ShareUnit>) -> String {
    show(share, unit.map(ShareUnit::factor))
}

/// A price times a weight has more places than any coin. A small cost keeps them.
pub(super) fn show_cost(cost: Decimal) -> String {
    let is_long = cost.places() > 2 && cost > Decimal::HUNDRED;
    is_long.then(|| Decimal::rounded(cost.to_f64(), 2).ok()).flatten().unwrap_or(cost).to_string()
}

/// Empty for a missing reading.
pub fn show_reading(reading: &Reading, unit: Option<ShareUnit>) -> String {
    match reading {
        Reading::Missing => String::new(),
        Reading::Point(share) => show_share(*share, unit),
        Reading::Below(high) => format!("<{}", show_share(*high, unit)),
        Reading::Between(ends) => format!("{}–{}", show_share(ends[0], unit), show_share(ends[1], unit)),
    }
}

fn show(figure: Decimal, factor: Option<Decimal>) -> String {
    let converted = factor
        .filter(|factor| *factor != Decimal::ONE)
        .and_then(|factor| Exact::from(figure).divided(&factor.exact(), figure.places() as u32 + MOST_PLACES_ADDED));
    converted.unwrap_or_else(|| figure.exact()).to_string()
}

pub(super) fn refusal(message: impl Into<String>) -> EditError {
    EditError::Typed(message.into())
}

/// A figure with a decimal point or comma, times its unit's factor. None for an empty cell.
pub fn figure(text: &str, factor: Option<Decimal>) -> Result<Option<Decimal>, EditError> {
    let text = text.trim();
    if text.is_empty() {
        return Ok(None);
    }
    if let Some((whole, rest)) = text.split_once(',')
        && (1..=3).contains(&whole.len())
        && !whole.starts_with('0')
        && rest.len() == 3
        && whole.bytes().chain(rest.bytes()).all(|byte| byte.is_ascii_digit())
    {
        return Err(refusal(format!("“{text}” can be read two ways. Type {whole}{rest} or {whole}.{rest}.")));
    }
    let figure = text.replace(',', ".").parse().and_then(|typed: Decimal| typed.times(factor.unwrap_or(Decimal::ONE)));
    figure.map(Some).map_err(|error| refusal(format!("“{text}” {error}.")))
}

pub(super) fn weight(text: &str, unit: Option<WeightUnit>) -> Result<Decimal, EditError> {
    let weight = figure(text, unit.map(WeightUnit::factor))?;
    weight.filter(|weight| weight.is_positive()).ok_or_else(|| refusal("Type a weight above zero."))
}

/// `what` begins a sentence: "A price".
pub(super) fn not_negative(text: &str, factor: Option<Decimal>, what: &str) -> Result<Option<Decimal>, EditError> {
    match figure(text, factor)? {
        Some(figure) if figure.is_negative() => Err(refusal(format!("{what} cannot be below zero."))),
        figure => Ok(figure),
    }
}

pub(super) fn metal_yield(text: &str) -> Result<Option<Decimal>, EditError> {
    match figure(text, None)? {
        Some(rate) if !rate.is_positive() || rate > Decimal::HUNDRED => {
            Err(refusal("A metal yield is above 0 and at most 100 %."))
        }
        rate => Ok(rate),
    }
}

pub(super) fn share(text: &str, unit: Option<ShareUnit>) -> Result<Option<Decimal>, EditError> {
    match not_negative(text, unit.map(ShareUnit::factor), "A share")? {
        Some(share) if unit.is_some() && share > Decimal::from(100) => Err(refusal("A share cannot be above 100 %.")),
        share => Ok(share),
    }
}

/// `0.004`, `<0.001`, `0.1-0.2`, or nothing.
pub(super) fn reading(text: &str, unit: Option<ShareUnit>) -> Result<Reading, EditError> {
    let text = text.trim();
    let end = |text| share(text, unit)?.ok_or_else(|| refusal("Type a reading such as 0.12, <0.001 or 0.1-0.2."));
    let range = text.split_once(['-', '–']).filter(|(low, _)| !low.is_empty() && !low.ends_with(['e', 'E']));
    if let Some(high) = text.strip_prefix(['<', '≤']) {
        Ok(Reading::range(Decimal::ZERO, end(high)?))
    } else if let Some((low, high)) = range {
        let (low, high) = (end(low)?, end(high)?);
        if low > high { Err(refusal("A range goes from low to high.")) } else { Ok(Reading::range(low, high)) }
    } else {
        Ok(share(text, unit)?.map_or(Reading::Missing, Reading::Point))
    }
}

pub(super) fn count(text: &str) -> Result<Option<u32>, EditError> {
    let text = text.trim();
    let count = (!text.is_empty()).then(|| text.parse());
    count.transpose().map_err(|_| refusal("Type a whole number, zero or more."))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_shown_types_back_unchanged() {
        for unit in [None, Some(ShareUnit::Percent), Some(ShareUnit::Ppm)] {
            for text in ["", "0.004", "<0.001", "0.1–0.25"] {
                assert_eq!(show_reading(&reading(text, unit).unwrap(), unit), text);
            }
        }
        for unit in WeightUnit::ALL.map(Some) {
            assert_eq!(show_weight(weight("1250.5", unit).unwrap(), unit), "1250.5");
        }
    }

    #[test]
    fn a_comma_is_a_decimal_mark_only_when_it_must_be() {
        let read = |text| figure(text, None).map(|figure| figure.unwrap().to_string());
        assert_eq!(read("12,5").unwrap(), "12.5");
        assert_eq!(read("0,125").unwrap(), "0.125");
        assert!(read("1,250").unwrap_err().to_string().contains("two ways"));
        assert!(read("1,250.5").is_err());
    }

    #[test]
    fn a_large_cost_is_shown_to_the_cent() {
        assert_eq!(["1268.024", "0.0125"].map(|cost| show_cost(cost.parse().unwrap())), ["1268.02", "0.0125"]);
    }

    #[test]
    fn a_minus_sign_is_not_a_range() {
        assert_eq!(reading("1e-3", None), Ok(Reading::Point("0.001".parse().unwrap())));
        assert!(reading("-0.1", None).is_err());
        assert!(reading("0.3-0.1", None).is_err());
    }
}
