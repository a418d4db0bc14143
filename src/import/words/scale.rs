//! Units with a power of ten beside them: `100 kg`, `'000 lb`, `% x 10^-3`.

use super::{Stated, folded, has, words};
use crate::model::Decimal;

const LONGEST: usize = 32;
const TIMES: [char; 4] = ['x', '×', '*', '·'];

/// Some write `kg x 100` for hundreds of kg, and others for figures that they have multiplied by 100.
pub const TWO_WAYS: &str = "the heading scales its figures, and does not show which way; put what 1 stands for in \
                            brackets, as in weight (100 kg) or Ti (0.001 %)";

/// Folded, with no spaces and with plain digits for raised ones.
fn compact(text: &str) -> String {
    let lowered = |c: char| match "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().position(|raised| raised == c) {
        Some(digit) => format!("^{digit}"),
        None if c == '⁻' => "^-".into(),
        None => c.into(),
    };
    folded(text).chars().filter(|c| *c != ' ').map(lowered).collect::<String>().replace("^-^", "^-")
}

/// The exponent of a power of ten other than 1, however it is written.
fn power(text: &str) -> Option<i16> {
    let zeros = |digits: &str| digits.bytes().all(|digit| digit == b'0').then_some(digits.len() as i16);
    let exponent = if let Some(exponent) = ["10^", "10**", "1e"].iter().find_map(|base| text.strip_prefix(base)) {
        exponent.trim_matches(['(', ')']).parse().ok()?
    } else if text.starts_with("10-") {
        text[2..].parse().ok()?
    } else if let Some(below) = text.strip_prefix("1/1") {
        -zeros(below)?
    } else if let Some(fraction) = text.strip_prefix("0.").or_else(|| text.strip_prefix("0,")) {
        -1 - zeros(fraction.strip_suffix('1')?)?
    } else if matches!(text, "'000" | "000" | "'000s" | "000s" | "000's" | "thousand" | "thousands" | "tsd" | "tsd.") {
        3
    } else {
        zeros(&text.strip_prefix('1')?.replace([',', '\''], ""))?
    };
    (exponent != 0 && (-9..=9).contains(&exponent)).then_some(exponent)
}

impl Stated {
    /// As [`Stated::parse`], and also a unit with a power of ten before or after it.
    pub fn parse_scaled(text: &str) -> Option<Self> {
        Self::parse(text).or_else(|| {
            let text = compact(Some(text).filter(|text| text.len() <= LONGEST)?);
            let text = ["in", "en"].iter().find_map(|word| text.strip_prefix(word)).unwrap_or(&text);
            text.char_indices().skip(1).find_map(|(at, _)| Self::scaled(text.split_at(at)))
        })
    }

    fn scaled((front, back): (&str, &str)) -> Option<Self> {
        let leading = || Some((power(front.trim_matches(TIMES))?, Self::parse(back)?, front.starts_with(TIMES)));
        let trailing = || Some((power(back.strip_prefix(TIMES)?)?, Self::parse(front)?, true));
        let (exponent, stated, is_product) = leading().or_else(trailing)?;
        Some(match stated.unit() {
            _ if is_product && exponent > 0 => Self::Unknown { weight: stated.is_weight(), why: TWO_WAYS },
            Some(unit) => Self::Scaled(unit, stated.scale().times(Decimal::constant(1, exponent)).ok()?),
            None => Self::Unknown { weight: stated.is_weight(), why: "it is scaled, and could be one of several" },
        })
    }
}

/// Whether a text is a multiplier and no more, as `x 1000` is.
pub fn is_multiplier(text: &str) -> bool {
    let text = compact(text);
    text.strip_prefix(TIMES).or_else(|| text.strip_prefix('/')).and_then(power).is_some()
        || (text.contains(['^', '\'']) && power(&text).is_some())
}

/// Whether what is left of a heading, once its unit is off, still speaks of a scale: `Weight in hundreds`.
pub fn mentions_scale(name: &str) -> bool {
    const SCALES: &str = "tens hundred hundreds thousand thousands tenths hundredths thousandths hundert tausend tsd \
                          zehntel hundertstel tausendstel dizaines centaines milliers decenas cientos centenas miles";
    let is_power = |word: &str| power(word.trim_start_matches('x').trim_end_matches(char::is_alphabetic)).is_some();
    words(name).iter().any(|word| has(SCALES, word) || is_power(word))
}

/// Outside brackets `Tramp 10 %` is a name and a unit, so a scale must show that it is one.
pub fn shows_scale(text: &str) -> bool {
    let text = compact(text);
    text.contains(['×', '^', '\'']) || text.contains("x1") || text.contains("x0") || text.starts_with("in1")
}
