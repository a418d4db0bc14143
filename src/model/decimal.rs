//! A figure exactly as it was typed.

use std::{cmp::Ordering, fmt, ops::Neg, str::FromStr};

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::Exact;

const MOST_DIGITS: u32 = 38;
/// Keeps every product of a few figures far inside the range of a float.
const MOST_PLACES: i64 = 60;
const MOST_WHOLE_DIGITS: i64 = 30;

/// `mantissa × 10^exponent`, with no trailing zero in the mantissa, so that equal figures have equal fields.
/// Packed because a stock holds millions of them.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
#[repr(Rust, packed(4))]
pub struct Decimal {
    mantissa: i128,
    exponent: i16,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum DecimalError {
    #[error("is not a number")]
    NotANumber,
    #[error("has more than the limit of {MOST_DIGITS} significant digits")]
    TooManyDigits,
    #[error("is past the limit of {MOST_WHOLE_DIGITS} digits before the point and {MOST_PLACES} after it")]
    OutOfRange,
}

impl Decimal {
    pub const ZERO: Self = Self { mantissa: 0, exponent: 0 };
    pub const ONE: Self = Self { mantissa: 1, exponent: 0 };
    pub const HUNDRED: Self = Self { mantissa: 1, exponent: 2 };

    /// For constants. The mantissa must not end in zero.
    pub const fn constant(mantissa: i64, exponent: i16) -> Self {
        assert!(mantissa % 10 != 0);
        Self { mantissa: mantissa as i128, exponent }
    }

    pub fn new(mut mantissa: i128, mut exponent: i64) -> Result<Self, DecimalError> {
        if mantissa == 0 {
            return Ok(Self::ZERO);
        }
        // 128-bit division is slow, and nearly every figure fits 64 bits.
        while i64::try_from(mantissa).map_or_else(|_| mantissa % 10 == 0, |small| small % 10 == 0) {
            mantissa /= 10;
            exponent = exponent.saturating_add(1);
        }
        let size = mantissa.unsigned_abs();
        let digits = 1 + u64::try_from(size).map_or_else(|_| size.ilog10(), u64::ilog10);
        if digits > MOST_DIGITS {
            return Err(DecimalError::TooManyDigits);
        }
        if exponent < -MOST_PLACES || exponent > MOST_WHOLE_DIGITS - i64::from(digits) {
            return Err(DecimalError::OutOfRange);
        }
        Ok(Self { mantissa, exponent: exponent as i16 })
    }

    /// A float rounded to so many places after the point.
    pub fn rounded(value: f64, places: usize) -> Result<Self, DecimalError> {
        format!("{value:.places$}").parse()
    }

    pub fn mantissa(self) -> i128 {
        self.mantissa
    }

    pub fn exponent(self) -> i32 {
        self.exponent.into()
    }

    /// The digits after the point.
    pub fn places(self) -> usize {
        (-self.exponent()).max(0) as usize
    }

    pub fn is_zero(self) -> bool {
        self.mantissa() == 0
    }

    pub fn is_positive(self) -> bool {
        self.mantissa() > 0
    }

    pub fn is_negative(self) -> bool {
        self.mantissa() < 0
    }

    pub fn exact(self) -> Exact {
        self.into()
    }

    /// The nearest float.
    pub fn to_f64(self) -> f64 {
        self.exact().to_f64()
    }

    pub fn times(self, other: Self) -> Result<Self, DecimalError> {
        (self.exact() * other.exact()).to_decimal()
    }

    pub fn plus(self, other: Self) -> Result<Self, DecimalError> {
        (self.exact() + other.exact()).to_decimal()
    }
}

impl From<u32> for Decimal {
    fn from(whole: u32) -> Self {
        Self::new(whole.into(), 0).unwrap_or_default()
    }
}

impl Neg for Decimal {
    type Output = Self;

    fn neg(self) -> Self {
        Self { mantissa: -self.mantissa(), ..self }
    }
}

impl Ord for Decimal {
    fn cmp(&self, other: &Self) -> Ordering {
        self.exact().cmp(&other.exact())
    }
}

impl PartialOrd for Decimal {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Reads the plain form only: a sign, digits with a point, an exponent.
impl FromStr for Decimal {
    type Err = DecimalError;

    fn from_str(text: &str) -> Result<Self, DecimalError> {
        let (figure, power) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let unsigned = figure.strip_prefix(['-', '+']).unwrap_or(figure);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let power_digits = power.strip_prefix(['-', '+']).unwrap_or(power);
        let all_digits = [whole, fraction, power_digits].iter().all(|part| part.bytes().all(|b| b.is_ascii_digit()));
        if !all_digits || power_digits.is_empty() || whole.len() + fraction.len() == 0 {
            return Err(DecimalError::NotANumber);
        }
        let power: i32 = power.parse().map_err(|_| DecimalError::OutOfRange)?;
        let (mut mantissa, mut digits, mut zeros) = (0i128, 0u32, 0u32);
        for digit in whole.bytes().chain(fraction.bytes()) {
            if digit == b'0' {
                zeros += u32::from(digits > 0);
                continue;
            }
            digits += zeros + 1;
            if digits > MOST_DIGITS {
                return Err(DecimalError::TooManyDigits);
            }
            mantissa = mantissa * 10i128.pow(zeros) * 10 + i128::from(digit - b'0');
            zeros = 0;
        }
        let exponent = i64::from(power) + i64::from(zeros) - fraction.len() as i64;
        Self::new(if figure.starts_with('-') { -mantissa } else { mantissa }, exponent)
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.exact().fmt(f)
    }
}

impl fmt::Debug for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Text in JSON, where a number would be rounded; two integers in binary formats.
impl Serialize for Decimal {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if serializer.is_human_readable() {
            serializer.collect_str(self)
        } else {
            (self.mantissa, self.exponent).serialize(serializer)
        }
    }
}

impl<'de> Deserialize<'de> for Decimal {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let figure = if deserializer.is_human_readable() {
            String::deserialize(deserializer)?.parse()
        } else {
            let (mantissa, exponent) = <(i128, i16)>::deserialize(deserializer)?;
            Self::new(mantissa, exponent.into())
        };
        figure.map_err(|error| de::Error::custom(format_args!("a figure {error}")))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_and_prints_plain_figures() {
        for (typed, shown) in [("0100", "100"), ("-.50", "-0.5"), ("1E5", "100000"), ("12e-5", "0.00012"), ("-0", "0")]
        {
            assert_eq!(typed.parse::<Decimal>().unwrap().to_string(), shown);
        }
    }

    #[test]
    fn refuses_what_it_cannot_hold() {
        for typed in ["", ".", "7..2", "1e", "5l0", "--1", "NaN"] {
            assert_eq!(typed.parse::<Decimal>(), Err(DecimalError::NotANumber), "{typed}");
        }
        assert_eq!("1".repeat(39).parse::<Decimal>(), Err(DecimalError::TooManyDigits));
        assert_eq!("1e99999999999".parse::<Decimal>(), Err(DecimalError::OutOfRange));
        assert_eq!("1e-61".parse::<Decimal>(), Err(DecimalError::OutOfRange));
    }
}
