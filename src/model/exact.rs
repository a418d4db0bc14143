//! Sums and products of figures, never rounded.

use std::{
    cmp::Ordering,
    fmt,
    iter::Sum,
    ops::{Add, AddAssign, Mul, Neg, Sub},
};

use num_bigint::{BigInt, Sign};

use super::{Decimal, DecimalError};

/// `mantissa × 10^exponent` of any length.
#[derive(Clone, Debug)]
pub struct Exact {
    mantissa: Mantissa,
    exponent: i32,
}

/// Ordinary figures stay in 128 bits, which spares an allocation for each operation.
#[derive(Clone, Debug)]
enum Mantissa {
    Small(i128),
    Big(BigInt),
}

impl Mantissa {
    fn big(self) -> BigInt {
        match self {
            Self::Small(small) => small.into(),
            Self::Big(big) => big,
        }
    }

    fn times(self, other: Self) -> Self {
        if let (Self::Small(a), Self::Small(b)) = (&self, &other)
            && let Some(product) = a.checked_mul(*b)
        {
            return Self::Small(product);
        }
        Self::Big(self.big() * other.big())
    }

    fn plus(self, other: Self) -> Self {
        if let (Self::Small(a), Self::Small(b)) = (&self, &other)
            && let Some(sum) = a.checked_add(*b)
        {
            return Self::Small(sum);
        }
        Self::Big(self.big() + other.big())
    }

    fn shifted(self, places: u32) -> Self {
        if places == 0 {
            return self;
        }
        self.times(10i128.checked_pow(places).map_or_else(|| Self::Big(BigInt::from(10).pow(places)), Self::Small))
    }
}

impl Exact {
    pub const ZERO: Self = Self { mantissa: Mantissa::Small(0), exponent: 0 };

    /// So many per cent of this.
    pub fn per_cent(self, rate: Decimal) -> Self {
        self * Self { exponent: rate.exponent() - 2, ..rate.exact() }
    }

    pub fn sign(&self) -> Ordering {
        match &self.mantissa {
            Mantissa::Small(small) => small.cmp(&0),
            Mantissa::Big(big) => big.sign().cmp(&Sign::NoSign),
        }
    }

    pub fn is_negative(&self) -> bool {
        self.sign().is_lt()
    }

    /// The nearest float.
    pub fn to_f64(&self) -> f64 {
        // Both operands are exact floats here, so the one operation rounds correctly.
        if let Mantissa::Small(small) = self.mantissa
            && small.unsigned_abs() < 1 << 53
            && self.exponent.abs() <= 18
        {
            let (digits, power) = (small as i64 as f64, 10u64.pow(self.exponent.unsigned_abs()) as f64);
            return if self.exponent < 0 { digits / power } else { digits * power };
        }
        self.to_string().parse().unwrap_or(f64::NAN)
    }

    pub fn to_decimal(&self) -> Result<Decimal, DecimalError> {
        match self.mantissa {
            Mantissa::Small(small) => Decimal::new(small, self.exponent.into()),
            Mantissa::Big(_) => self.to_string().parse(),
        }
    }

    /// The quotient cut toward zero at so many places after the point; none when the divisor is zero.
    pub fn divided(&self, divisor: &Self, places: u32) -> Option<Self> {
        if divisor.sign().is_eq() {
            return None;
        }
        let shift = self.exponent - divisor.exponent + places as i32;
        let above = self.mantissa.clone().shifted(shift.max(0).unsigned_abs());
        let below = divisor.mantissa.clone().shifted(shift.min(0).unsigned_abs());
        Some(Self { mantissa: Mantissa::Big(above.big() / below.big()), exponent: -(places as i32) })
    }
}

impl From<Decimal> for Exact {
    fn from(figure: Decimal) -> Self {
        Self { mantissa: Mantissa::Small(figure.mantissa()), exponent: figure.exponent() }
    }
}

impl From<u64> for Exact {
    fn from(whole: u64) -> Self {
        Self { mantissa: Mantissa::Small(whole.into()), exponent: 0 }
    }
}

impl Add for Exact {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let exponent = self.exponent.min(other.exponent);
        let aligned = |term: Self| term.mantissa.shifted(term.exponent.abs_diff(exponent));
        Self { mantissa: aligned(self).plus(aligned(other)), exponent }
    }
}

impl AddAssign for Exact {
    fn add_assign(&mut self, other: Self) {
        *self = std::mem::replace(self, Self::ZERO) + other;
    }
}

impl Neg for Exact {
    type Output = Self;

    fn neg(self) -> Self {
        Self { mantissa: self.mantissa.times(Mantissa::Small(-1)), ..self }
    }
}

impl Sub for Exact {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.add(-other)
    }
}

impl Mul for Exact {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self { mantissa: self.mantissa.times(other.mantissa), exponent: self.exponent.add(other.exponent) }
    }
}

impl Sum for Exact {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}

impl Ord for Exact {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.clone() - other.clone()).sign()
    }
}

impl PartialOrd for Exact {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Exact {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Exact {}

/// Every digit, with no exponent and no trailing zero after the point.
impl fmt::Display for Exact {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let digits = match &self.mantissa {
            Mantissa::Small(small) => small.unsigned_abs().to_string(),
            Mantissa::Big(big) => big.magnitude().to_string(),
        };
        let places = self.exponent.unsigned_abs() as usize;
        let text = if self.sign().is_eq() {
            digits
        } else if self.exponent >= 0 {
            digits + &"0".repeat(places)
        } else {
            let mut text = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
            text.insert(text.len() - places, '.');
            text.truncate(text.trim_end_matches('0').trim_end_matches('.').len());
            text
        };
        f.pad_integral(!self.is_negative(), "", &text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn exact(text: &str) -> Exact {
        text.parse::<Decimal>().unwrap().exact()
    }

    #[test]
    fn long_products_keep_every_digit() {
        let figure = exact("1.000000000000000000000001");
        let square = figure.clone() * figure;
        assert_eq!(square.to_string(), "1.000000000000000000000002000000000000000000000001");
        assert!(square > exact("1.000000000000000000000002"));
    }

    #[test]
    fn division_undoes_a_conversion() {
        assert_eq!(exact("567.217258685").divided(&exact("0.45359237"), 12), Some(exact("1250.5")));
        assert_eq!(exact("1").divided(&Exact::ZERO, 3), None);
    }
}
