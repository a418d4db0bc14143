//! Figures with a decimal point or comma, and any usual thousands separator.

use super::EntryError;
use crate::{
    import::DecimalMark::{self, Comma, Point},
    model::{Decimal, DecimalError},
};

/// What the digits and marks of one figure show by themselves.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    /// No point and no comma.
    Whole,
    /// It can have only this decimal mark; `grouped` when the other parts its thousands.
    Marked { mark: DecimalMark, grouped: bool },
    /// `1,204` or `1.204`, with the mark that it holds.
    Doubtful(DecimalMark),
}

fn form(figure: &str) -> Option<Form> {
    let count = |mark: u8| figure.bytes().filter(|byte| *byte == mark).count();
    let Some(last) = figure.bytes().rposition(|byte| byte == b'.' || byte == b',') else {
        return is_whole(figure).then_some(Form::Whole);
    };
    let (mark, other) = if figure.as_bytes()[last] == b'.' { (Point, Comma) } else { (Comma, Point) };
    if count(figure.as_bytes()[last]) > 1 {
        return is_whole(figure).then_some(Form::Marked { mark: other, grouped: true });
    }
    let (whole, fraction) = (&figure[..last], &figure[last + 1..]);
    if !is_digits(fraction) || !is_whole(whole) || figure.len() == 1 {
        return None;
    }
    let doubtful = fraction.len() == 3 && (1..=3).contains(&whole.len()) && !whole.starts_with('0');
    Some(if doubtful { Form::Doubtful(mark) } else { Form::Marked { mark, grouped: whole.contains(['.', ',']) } })
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Digits alone, or in groups with one kind of separator: by threes, or by twos and a three as in India.
fn is_whole(text: &str) -> bool {
    let Some(separator) = text.chars().find(|c| !c.is_ascii_digit()) else { return true };
    let groups: Vec<&str> = text.split(separator).collect();
    let [first, middle @ .., last] = groups.as_slice() else { return false };
    let all_of = |size| middle.iter().all(|group| group.len() == size);
    matches!(separator, '.' | ',' | ' ' | '\'')
        && groups.iter().all(|group| is_digits(group))
        && (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && last.len() == 3
        && (all_of(3) || (separator == ',' && first.len() < 3 && all_of(2)))
}

/// The common case, without a copy: digits, and at most one of the known decimal mark.
pub fn plain(text: &str, mark: Option<DecimalMark>) -> Option<Decimal> {
    let (mut mantissa, mut point) = (0i64, None);
    let decimal = mark.map(|mark| if mark == Point { b'.' } else { b',' });
    if text.len() > 18 || text.is_empty() {
        return None;
    }
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            b'0'..=b'9' => mantissa = mantissa * 10 + i64::from(byte - b'0'),
            _ if Some(byte) == decimal && point.is_none() && text.len() > 1 => point = Some(at),
            _ => return None,
        }
    }
    Decimal::new(mantissa.into(), point.map_or(0, |at| at as i64 + 1 - text.len() as i64)).ok()
}

/// `mark` settles only the figures that can be read two ways.
pub fn number(text: &str, mark: Option<DecimalMark>) -> Result<Decimal, EntryError> {
    let (figure, power) = text.split_at(text.find(['e', 'E']).unwrap_or(text.len()));
    let (sign, figure) = figure.split_at(usize::from(figure.starts_with(['-', '+'])));
    let decimal = match form(figure).ok_or(DecimalError::NotANumber)? {
        Form::Whole => Point,
        Form::Marked { mark, .. } => mark,
        Form::Doubtful(held) if !power.is_empty() => held,
        Form::Doubtful(_) => mark.ok_or_else(|| EntryError::Ambiguous(figure.to_owned()))?,
    };
    let decimal = if decimal == Point { '.' } else { ',' };
    let digits = figure.chars().filter_map(|c| if c == decimal { Some('.') } else { c.is_ascii_digit().then_some(c) });
    Ok(sign.chars().chain(digits).chain(power.chars()).collect::<String>().parse()?)
}

/// The marks that some cells show.
#[derive(Clone, Copy, Default)]
pub struct Marks {
    /// By [`DecimalMark`]: it is the decimal mark of some figure.
    decimal: [bool; 2],
    /// It stands in some figure that can be read two ways.
    doubtful: [bool; 2],
    grouped: bool,
}

impl Marks {
    pub fn observe(&mut self, text: &str) {
        // Most cells have nothing new to show, and a stock has millions.
        let mut others = text.bytes().filter(|byte| !byte.is_ascii_digit());
        let known = |mark: u8| (mark == b'.' || mark == b',') && self.decimal[usize::from(mark == b',')];
        if others.next().is_none_or(|mark| known(mark) && others.next().is_none()) {
            return;
        }
        let runs = text.split(|c: char| !matches!(c, '0'..='9' | '.' | ','));
        for run in runs.map(|run| run.trim_end_matches(['.', ','])).filter(|run| run.len() < 64) {
            match form(run) {
                Some(Form::Marked { mark, grouped }) => {
                    self.decimal[mark as usize] = true;
                    self.grouped |= grouped;
                }
                Some(Form::Doubtful(mark)) => self.doubtful[mark as usize] = true,
                _ => {}
            }
        }
    }

    pub fn with(self, other: Self) -> Self {
        let either = |a: [bool; 2], b: [bool; 2]| [a[0] || b[0], a[1] || b[1]];
        Self {
            decimal: either(self.decimal, other.decimal),
            doubtful: either(self.doubtful, other.doubtful),
            grouped: self.grouped || other.grouped,
        }
    }

    /// The decimal mark, when all the figures that show one agree.
    pub fn agreed(self) -> Option<DecimalMark> {
        match self.decimal {
            [true, false] => Some(Point),
            [false, true] => Some(Comma),
            _ => None,
        }
    }

    pub fn is_mixed(self) -> bool {
        self.decimal == [true; 2]
    }

    pub fn is_grouped(self) -> bool {
        self.grouped
    }

    pub fn doubts(self, mark: DecimalMark) -> bool {
        self.doubtful[mark as usize]
    }
}
