//! Arithmetic on covariates, as written inside `I()`.

use super::{Cardinal, Scanner};
use crate::support::{Result, error::fail, text};

#[derive(Debug, Clone, PartialEq)]
pub enum Expression {
    Number(f64),
    Name(String),
    /// The name of a category, until [`Formula::with_codes`](super::Formula::with_codes) replaces it.
    Text(String),
    Call(&'static str, Box<Self>),
    Operation(&'static str, Box<Self>, Box<Self>),
    /// One column of `s()`.
    Spline(Box<Cardinal>, Box<Self>),
}

type Function = (&'static str, fn(f64) -> f64);

const FUNCTIONS: [Function; 9] = [
    ("I", |value| value),
    ("log", f64::ln),
    ("log10", f64::log10),
    ("log2", f64::log2),
    ("sqrt", f64::sqrt),
    ("exp", f64::exp),
    ("abs", f64::abs),
    ("sin", f64::sin),
    ("cos", f64::cos),
];

const COMPARISONS: &[&str] = &["<=", ">=", "==", "!=", "<", ">"];
/// From the loosest binding to the tightest. A sign and `^` bind tighter still.
const OPERATORS: [&[&str]; 5] = [&["|"], &["&"], COMPARISONS, &["+", "-"], &["*", "/"]];

/// Powers above this are not worth expanding about a centre.
const HIGHEST_POWER: f64 = 8.0;

impl Expression {
    pub fn parse(text: &str) -> Result<Self> {
        let mut scanner = Scanner::new(text)?;
        let expression = Self::read(&mut scanner)?;
        scanner.finish("an operator or the end")?;
        Ok(expression)
    }

    pub(super) fn read(scanner: &mut Scanner) -> Result<Self> {
        Self::read_from_level(scanner, 0)
    }

    fn read_from_level(scanner: &mut Scanner, level: usize) -> Result<Self> {
        let Some(operators) = OPERATORS.get(level) else { return Self::read_power(scanner) };
        let mut left = Self::read_from_level(scanner, level + 1)?;
        while let Some(operator) = operators.iter().find(|operator| scanner.eat(operator)) {
            left = Self::Operation(operator, left.into(), Self::read_from_level(scanner, level + 1)?.into());
            if OPERATORS[level] == COMPARISONS && COMPARISONS.iter().any(|operator| scanner.eat(operator)) {
                fail!(
                    BadFormula,
                    "Comparisons cannot be chained. Join them with `&`, as in `I(a > 1 & a < 2)`."
                );
            }
        }
        Ok(left)
    }

    fn read_power(scanner: &mut Scanner) -> Result<Self> {
        if scanner.eat("-") {
            return Ok(Self::Operation(
                "-",
                Self::Number(0.0).into(),
                scanner.nested(Self::read_power)?.into(),
            ));
        }
        let base = if scanner.eat("(") {
            scanner.bracketed(Self::read)?
        } else if let Some(number) = scanner.number() {
            Self::Number(number)
        } else if let Some(text) = scanner.text() {
            Self::Text(text.to_owned())
        } else if let Some(name) = scanner.name()? {
            if scanner.eat("(") { Self::read_call(name, scanner)? } else { Self::Name(name.to_owned()) }
        } else {
            return Err(scanner.expected("a covariate or a number"));
        };
        Ok(if scanner.eat("^") {
            Self::Operation("^", base.into(), scanner.nested(Self::read_power)?.into())
        } else {
            base
        })
    }

    /// Reads the argument of the function `name`, whose bracket has been opened.
    pub(super) fn read_call(name: &str, scanner: &mut Scanner) -> Result<Self> {
        let Some((name, _)) = FUNCTIONS.iter().find(|function| function.0 == name) else {
            let known = text::names(FUNCTIONS.map(|function| function.0));
            fail!(
                BadFormula,
                "`{name}()` cannot be used here. The functions are {known}; `s`, `factor` and `offset` wrap a whole term."
            );
        };
        let argument = scanner.bracketed(Self::read)?;
        Ok(if *name == "I" { argument } else { Self::Call(name, argument.into()) })
    }

    pub fn names(&self) -> Vec<&str> {
        match self {
            Self::Number(_) | Self::Text(_) => Vec::new(),
            Self::Name(name) => vec![name],
            Self::Call(_, argument) | Self::Spline(_, argument) => argument.names(),
            Self::Operation(_, left, right) => [left.names(), right.names()].concat(),
        }
    }

    /// Whether it is true or false, which R codes as a factor.
    pub fn is_logical(&self) -> bool {
        matches!(self, Self::Operation(operator, ..) if OPERATORS[..3].concat().contains(operator))
    }

    /// Its value at each of `count` locations, where `column` gives the values of a name.
    pub fn evaluate(&self, count: usize, column: &dyn Fn(&str) -> Vec<f64>) -> Vec<f64> {
        match self {
            Self::Number(number) => vec![*number; count],
            Self::Text(_) => vec![f64::NAN; count],
            Self::Name(name) => column(name),
            Self::Call(name, argument) => {
                let (_, function) =
                    FUNCTIONS.iter().find(|function| function.0 == *name).unwrap_or(&FUNCTIONS[0]);
                argument.evaluate(count, column).into_iter().map(function).collect()
            }
            Self::Spline(spline, argument) => {
                let mut values = argument.evaluate(count, column);
                values.iter_mut().for_each(|value| *value = spline.at(*value));
                values
            }
            Self::Operation(operator, left, right) => {
                let (left, operation) = (left.evaluate(count, column), operation(operator));
                // A comparison would otherwise turn an undefined value into false.
                let apply =
                    |(a, b): (f64, f64)| if a.is_nan() || b.is_nan() { f64::NAN } else { operation(a, b) };
                left.into_iter().zip(right.evaluate(count, column)).map(apply).collect()
            }
        }
    }

    /// The expression as a product, a whole power repeating its base: `x^2 * y` is `[x, x, y]`.
    pub fn multiplicands(&self) -> Vec<&Self> {
        match self {
            Self::Operation("*", left, right) => [left.multiplicands(), right.multiplicands()].concat(),
            Self::Operation("^", base, power) => match **power {
                Self::Number(power) if power.fract() == 0.0 && (1.0..=HIGHEST_POWER).contains(&power) => {
                    vec![base; power as usize]
                }
                _ => vec![self],
            },
            _ => vec![self],
        }
    }
}

fn operation(operator: &str) -> fn(f64, f64) -> f64 {
    match operator {
        "+" => |a, b| a + b,
        "-" => |a, b| a - b,
        "*" => |a, b| a * b,
        "/" => |a, b| a / b,
        "<" => |a, b| f64::from(a < b),
        ">" => |a, b| f64::from(a > b),
        "<=" => |a, b| f64::from(a <= b),
        ">=" => |a, b| f64::from(a >= b),
        "==" => |a, b| f64::from(a == b),
        "!=" => |a, b| f64::from(a != b),
        "&" => |a, b| f64::from(a != 0.0 && b != 0.0),
        "|" => |a, b| f64::from(a != 0.0 || b != 0.0),
        _ => f64::powf,
    }
}
