//! What a limit is set on: `Si`, `Si+Fe`, `C+(Si+P)/3`, `Mn/S`.

use super::{Heading, Meaning, text::tidied};
use crate::model::{Decimal, DecimalError, Divisor, Quantity, Term};

const LONGEST: usize = 400;
const DEEPEST: usize = 16;
const OPERATORS: [char; 9] = ['+', '-', '*', '×', '·', '/', ':', '(', ')'];

/// `terms ÷ divisor`, or `figure ÷ divisor` when there are no terms. The divisor keeps thirds exact.
struct Sum {
    terms: Vec<Term>,
    figure: Decimal,
    divisor: Decimal,
}

enum Value {
    Sum(Sum),
    Ratio(Vec<Term>, Vec<Term>),
}

type Parsed<T> = Result<T, String>;

/// The error completes a sentence that begins with the text.
pub fn quantity(text: &str) -> Parsed<Quantity> {
    if text.len() > LONGEST {
        return Err(format!(
            "is longer or more deeply nested than the limit of {LONGEST} characters and {DEEPEST} brackets"
        ));
    }
    let text = tidied(text);
    let formula = formula(&text).replace(['[', '{'], "(").replace([']', '}'], ")").replace('%', "");
    let is_name = !formula.contains(['+', '*', '×', '·', '/', ':']) && !formula.starts_with('(');
    let mut parser = Parser { rest: &formula, depth: 0 };
    let value = parser.sum().and_then(|value| match parser.rest.trim() {
        "" => Ok(value),
        _ => Err("is no sum or ratio of constituents".into()),
    });
    // The hyphen of `Rare-earths` is no minus.
    let is_element = |term: &Term| matches!(Heading::parse(&term.constituent).meaning, Meaning::Element(_));
    let is_sum = |sum: &Sum| !is_name || formula.contains(" - ") || sum.terms.iter().all(is_element);
    let (terms, divisor) = match value {
        Ok(Value::Sum(sum)) if !sum.terms.is_empty() && is_sum(&sum) => (sum.terms, Divisor::Figure(sum.divisor)),
        Ok(Value::Ratio(above, below)) => (above, Divisor::Terms(below)),
        _ if is_name && !text.is_empty() && formula.matches('(').count() < 2 => {
            return Ok(Quantity::constituent(&text));
        }
        Ok(_) => return Err("names no constituent".into()),
        Err(cause) => return Err(cause),
    };
    let quantity = Quantity { name: text, terms, divisor };
    Ok(quantity.as_constituent().map_or_else(|| quantity.clone(), Quantity::constituent))
}

/// The formula in `CE = C+Si/3` or `CE (C+Si/3)`, and `Mn/S` in `Mn/S ratio`.
fn formula(text: &str) -> &str {
    if let Some((_, formula)) = text.split_once('=') {
        return formula;
    }
    let named = text.strip_suffix(')').and_then(|rest| rest.split_once('(')).filter(|(name, formula)| {
        name.starts_with(char::is_alphabetic) && !name.contains(OPERATORS) && formula.contains(['+', '/'])
    });
    let unworded = || {
        let start = ["Ratio ", "ratio ", "Sum ", "sum "].iter().find_map(|word| text.strip_prefix(word));
        let end = || [" ratio", " Ratio", " RATIO", " total"].iter().find_map(|word| text.strip_suffix(word));
        start.or_else(end).filter(|rest| rest.contains(['+', '/', ':']))
    };
    named.map(|(_, formula)| formula).or_else(unworded).unwrap_or(text)
}

fn too_long(error: DecimalError) -> String {
    format!("has a factor that {error}")
}

fn scaled(terms: Vec<Term>, by: Decimal) -> Parsed<Vec<Term>> {
    terms.into_iter().map(|term| Ok(Term { factor: term.factor.times(by).map_err(too_long)?, ..term })).collect()
}

impl Sum {
    fn times(self, above: Decimal, below: Decimal) -> Parsed<Self> {
        if below.is_zero() {
            return Err("divides by zero".into());
        }
        let (above, below) = if below.is_negative() { (-above, -below) } else { (above, below) };
        Ok(Self {
            terms: scaled(self.terms, above)?,
            figure: self.figure.times(above).map_err(too_long)?,
            divisor: self.divisor.times(below).map_err(too_long)?,
        })
    }

    fn plus(self, other: Self) -> Parsed<Self> {
        if self.terms.is_empty() || other.terms.is_empty() {
            return Err("adds a plain figure; move it into the limit".into());
        }
        let (first, second) = (self.divisor, other.divisor);
        let (mut sum, other) =
            if first == second { (self, other) } else { (self.times(second, second)?, other.times(first, first)?) };
        sum.terms.extend(other.terms);
        Ok(sum)
    }
}

impl Value {
    fn linear(self) -> Parsed<Sum> {
        match self {
            Self::Sum(sum) => Ok(sum),
            Self::Ratio(..) => Err("is not linear: a ratio must stand alone, as in (Fe+Mn)/Si".into()),
        }
    }
}

struct Parser<'a> {
    rest: &'a str,
    depth: usize,
}

impl Parser<'_> {
    fn eat(&mut self, signs: &[char]) -> bool {
        self.rest = self.rest.trim_start();
        self.rest.strip_prefix(signs).map(|rest| self.rest = rest).is_some()
    }

    fn sum(&mut self) -> Parsed<Value> {
        let mut value = self.product()?;
        loop {
            let sign = match () {
                _ if self.eat(&['+']) => Decimal::ONE,
                _ if self.eat(&['-']) => -Decimal::ONE,
                _ => return Ok(value),
            };
            value = Value::Sum(value.linear()?.plus(self.product()?.linear()?.times(sign, Decimal::ONE)?)?);
        }
    }

    fn product(&mut self) -> Parsed<Value> {
        let mut value = self.factor()?;
        loop {
            let divides = self.eat(&['/', ':', '÷']);
            // A figure multiplies what follows it, as in `2Mn`.
            let after_figure = matches!(&value, Value::Sum(sum) if sum.terms.is_empty());
            let implied = after_figure && self.rest.starts_with(|c: char| c.is_alphabetic() || c == '(');
            if !divides && !self.eat_times() && !implied {
                return Ok(value);
            }
            let (left, right) = (value.linear()?, self.factor()?.linear()?);
            value = match (divides, left.terms.is_empty(), right.terms.is_empty()) {
                (false, _, true) => Value::Sum(left.times(right.figure, right.divisor)?),
                (false, true, false) => Value::Sum(right.times(left.figure, left.divisor)?),
                (true, _, true) => Value::Sum(left.times(right.divisor, right.figure)?),
                (true, false, false) if right.terms.iter().all(|term| term.factor.is_positive()) => {
                    Value::Ratio(scaled(left.terms, right.divisor)?, scaled(right.terms, left.divisor)?)
                }
                _ => return Err("is not linear: only sums, weighted sums and ratios can be limited".into()),
            };
        }
    }

    fn eat_times(&mut self) -> bool {
        self.eat(&['*', '×', '·']) || (self.rest.starts_with("x ") && self.eat(&['x']))
    }

    fn factor(&mut self) -> Parsed<Value> {
        if self.eat(&['(']) {
            self.depth += 1;
            if self.depth > DEEPEST {
                return Err(format!("is nested deeper than the limit of {DEEPEST} brackets"));
            }
            let value = self.sum()?;
            self.depth -= 1;
            return if self.eat(&[')']) { Ok(value) } else { Err("has a bracket that does not close".into()) };
        }
        let is_figure = self.rest.starts_with(|c: char| c.is_ascii_digit() || c == '.');
        let ends =
            |c: char| if is_figure { !matches!(c, '0'..='9' | '.' | ',') } else { OPERATORS.contains(&c) || c == '÷' };
        let (token, rest) = self.rest.split_at(self.rest.find(ends).unwrap_or(self.rest.len()));
        self.rest = rest;
        let mut sum = Sum { terms: Vec::new(), figure: Decimal::ZERO, divisor: Decimal::ONE };
        if is_figure {
            sum.figure = token.replace(',', ".").parse().map_err(too_long)?;
        } else if token.trim().is_empty() {
            return Err("lacks a constituent beside one of its signs".into());
        } else {
            let heading = Heading::parse(token);
            let known = matches!(heading.meaning, Meaning::Element(_) | Meaning::Assay);
            let constituent = if known { heading.name } else { token.trim().to_owned() };
            sum.terms.push(Term { constituent, factor: Decimal::ONE });
        }
        Ok(Value::Sum(sum))
    }
}
