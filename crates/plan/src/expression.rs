//! The expressions of plans and rules (QIF 6.4, 6.6), and the evaluator that both use. Arithmetic
//! is exact.

use std::cmp::Ordering;
use std::fmt;

use hextag_model::{Decimal};

/// A product or quotient is rounded to this many places, so that no loop can make a number long.
const MAX_PLACES: u32 = 60;
/// Numbers that differ by less than 10^-12 are equal. This is QIF's ComparisonTiny, whose size QIF
/// leaves open.
const EQUALITY_PLACES: u32 = 12;
const MAX_MAGNITUDE: f64 = 1e100;

#[derive(Debug, Clone, PartialEq)]
pub struct Expression {
    /// The name of the XML element that the expression was read from.
    pub element: String,
    pub line: u32,
    pub term: Term,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Term {
    Constant(Value),
    Question(Question),
    Operation(Operator, Vec<Expression>),
}

#[derive(Debug, Clone, PartialEq)]
pub enum Value {
    Truth(bool),
    Number(Decimal),
    Token(String),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Not,
    And,
    Or,
    Equal,
    Greater,
    GreaterOrEqual,
    Less,
    LessOrEqual,
    Negate,
    Plus,
    Minus,
    Times,
    DividedBy,
    Max,
    Min,
}

/// A value that an expression looks up in its plan or in the current feature. Types and classes
/// have their QIF names, such as `FLATNESS`.
#[derive(Debug, Clone, PartialEq)]
pub enum Question {
    Variable(String),
    /// The value at a path such as `Status/CharacteristicStatusEnum`: a token if `is_token`,
    /// otherwise a number.
    Parameter {
        of: Owner,
        path: String,
        is_token: bool,
    },
    SamplingCategoryIs(u32),
    CharacteristicIs(String),
    FeatureTypeIs(String),
    ShapeClassIs(String),
    FeatureIsDatum,
    FeatureIsInternal,
    Tolerance,
    FeatureLength,
    FeatureArea,
    FeatureSize,
}

/// The object whose parameter a query reads.
#[derive(Debug, Clone, PartialEq)]
pub enum Owner {
    /// An object in a plan's document. If `link` is set, the object is in that linked document.
    Object {
        id: u32,
        link: Option<u32>,
    },
    /// For this and the next two variants, the query has a value only if the object has the named
    /// type or class.
    Feature(Option<String>),
    Characteristic(Option<String>),
    Device(String),
    Part,
}

/// Why an expression has no value.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("<{element}> on line {line}: {cause}")]
pub struct Undefined {
    pub element: String,
    pub line: u32,
    pub cause: Cause,
}

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum Cause {
    /// The queried value is not available. This is not a mistake: a rule that needs it does not
    /// apply, and a plan waits for it.
    #[error("{0} is not known")]
    Unanswered(Question),
    #[error("it divides by zero")]
    DivisionByZero,
    #[error("its value is too large")]
    Overflow,
    #[error("it has the wrong number or kind of operands")]
    Operands,
}

/// Looks up the value of a query.
pub type Scope<'a> = &'a dyn Fn(&Question) -> Option<Value>;

impl Expression {
    fn error_from(&self, cause: Cause) -> Undefined {
        Undefined { element: self.element.clone(), line: self.line, cause }
    }

    pub fn holds(&self, resolver: Scope) -> Result<bool, Undefined> {
        if let Value::Truth(truth) = self.value(resolver)? {
            Ok(truth)
        } else {
            Err(self.error_from(Cause::Operands))
        }
    }

    pub fn number(&self, resolver: Scope) -> Result<Decimal, Undefined> {
        if let Value::Number(number) = self.value(resolver)? {
            Ok(number)
        } else {
            Err(self.error_from(Cause::Operands))
        }
    }

    /// Each query in the expression, with the subexpression that makes it.
    pub fn questions(&self) -> Vec<(&Self, &Question)> {
        match &self.term {
            Term::Constant(_) => Vec::new(),
            Term::Question(query) => vec![(self, query)],
            Term::Operation(_, operands) => operands.iter().flat_map(Self::questions).collect(),
        }
    }

    pub fn value(&self, resolver: Scope) -> Result<Value, Undefined> {
        let (operator, operands) = match &self.term {
            Term::Constant(value) => return Ok(value.clone()),
            Term::Question(query) => {
                return resolver(query)
                    .ok_or_else(|| self.error_from(Cause::Unanswered(query.clone())));
            }
            Term::Operation(operator, operands) => (*operator, &operands[..]),
        };
        let compare_operands =
            |a: &Self, b: &Self| Ok(compare(&a.number(resolver)?, &b.number(resolver)?));
        // `And` and `Or` stop at the first operand that decides the result.
        let any_operand_is = |truth: bool| -> Result<bool, Undefined> {
            for operand in operands {
                if operand.holds(resolver)? == truth {
                    return Ok(true);
                }
            }
            Ok(false)
        };
        Ok(Value::Truth(match (operator, operands) {
            (Operator::Not, [operand]) => !operand.holds(resolver)?,
            (Operator::And, _) => !any_operand_is(false)?,
            (Operator::Or, _) => any_operand_is(true)?,
            (Operator::Equal, [a, b]) => match (a.value(resolver)?, b.value(resolver)?) {
                (Value::Number(a), Value::Number(b)) => compare(&a, &b).is_eq(),
                (a, b) => a == b,
            },
            (Operator::Greater, [a, b]) => compare_operands(a, b)?.is_gt(),
            (Operator::GreaterOrEqual, [a, b]) => compare_operands(a, b)?.is_ge(),
            (Operator::Less, [a, b]) => compare_operands(a, b)?.is_lt(),
            (Operator::LessOrEqual, [a, b]) => compare_operands(a, b)?.is_le(),
            _ => {
                let numbers: Vec<_> = operands
                    .iter()
                    .map(|operand| operand.number(resolver))
                    .collect::<Result<_, _>>()?;
                return apply_arithmetic(operator, &numbers)
                    .map(Value::Number)
                    .map_err(|cause| self.error_from(cause));
            }
        }))
    }
}

pub fn compare(a: &Decimal, b: &Decimal) -> Ordering {
    let (difference, epsilon) = (a - b, Decimal::new(1, EQUALITY_PLACES));
    if -&epsilon < difference && difference < epsilon { Ordering::Equal } else { a.cmp(b) }
}

fn apply_arithmetic(operator: Operator, numbers: &[Decimal]) -> Result<Decimal, Cause> {
    let bounded = |number: Decimal| {
        let is_in_range = number.to_f64().abs() < MAX_MAGNITUDE;
        if !is_in_range {
            Err(Cause::Overflow)
        } else if number.places() > MAX_PLACES {
            Ok(number.rounded(MAX_PLACES).trimmed())
        } else {
            Ok(number)
        }
    };
    match (operator, numbers) {
        (Operator::Negate, [operand]) => Ok(-operand),
        (Operator::Minus, [a, b]) => bounded(a - b),
        (Operator::DividedBy, [a, b]) => bounded(a.divided_by(b).ok_or(Cause::DivisionByZero)?),
        (Operator::Plus, [first, others @ ..]) => {
            others.iter().try_fold(first.clone(), |sum, operand| bounded(&sum + operand))
        }
        (Operator::Times, [first, others @ ..]) => {
            others.iter().try_fold(first.clone(), |product, operand| bounded(&product * operand))
        }
        (Operator::Max, _) => numbers.iter().max().cloned().ok_or(Cause::Operands),
        (Operator::Min, _) => numbers.iter().min().cloned().ok_or(Cause::Operands),
        _ => Err(Cause::Operands),
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Truth(truth) => truth.fmt(f),
            Self::Number(number) => number.fmt(f),
            Self::Token(token) => token.fmt(f),
        }
    }
}

impl fmt::Display for Question {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Variable(name) => f.write_str(name),
            Self::Parameter { of: Owner::Object { id, .. }, path, .. } => {
                write!(f, "{path} of object {id}")
            }
            Self::Parameter { of: Owner::Feature(_), path, .. } => {
                write!(f, "the feature's {path}")
            }
            Self::Parameter { of: Owner::Characteristic(_), path, .. } => {
                write!(f, "the characteristic's {path}")
            }
            Self::Parameter { of: Owner::Device(_), path, .. } => write!(f, "the device's {path}"),
            Self::Parameter { of: Owner::Part, path, .. } => write!(f, "the part's {path}"),
            Self::SamplingCategoryIs(category) => write!(f, "the sampling category is {category}"),
            Self::CharacteristicIs(kind) => write!(f, "the characteristic is {kind}"),
            Self::FeatureTypeIs(kind) => write!(f, "the feature is {kind}"),
            Self::ShapeClassIs(class) => write!(f, "the part is {class}"),
            Self::FeatureIsDatum => f.write_str("the feature is a datum"),
            Self::FeatureIsInternal => f.write_str("the feature is internal"),
            Self::Tolerance => f.write_str("the tolerance"),
            Self::FeatureLength => f.write_str("the feature's length"),
            Self::FeatureArea => f.write_str("the feature's area"),
            Self::FeatureSize => f.write_str("the feature's size"),
        }
    }
}

impl Expression {
    /// Formats the expression in infix notation. `describe_query` may supply a better name for a
    /// query.
    pub fn written(&self, describe_query: &dyn Fn(&Question) -> Option<String>) -> String {
        let (operator, operands) = match &self.term {
            Term::Constant(value) => return value.to_string(),
            Term::Question(query) => {
                return describe_query(query).unwrap_or_else(|| query.to_string());
            }
            Term::Operation(operator, operands) => (*operator, operands),
        };
        let join_operands = |separator: &str| {
            let format_operand = |operand: &Self| match operand.term {
                Term::Operation(inner, _) if !matches!(inner, Operator::Max | Operator::Min) => {
                    format!("({})", operand.written(describe_query))
                }
                _ => operand.written(describe_query),
            };
            operands.iter().map(format_operand).collect::<Vec<_>>().join(separator)
        };
        match operator {
            Operator::Not => format!("not {}", join_operands("")),
            Operator::Negate => format!("-{}", join_operands("")),
            Operator::Max => format!("max({})", join_operands(", ")),
            Operator::Min => format!("min({})", join_operands(", ")),
            Operator::And => join_operands(" and "),
            Operator::Or => join_operands(" or "),
            Operator::Equal => join_operands(" = "),
            Operator::Greater => join_operands(" > "),
            Operator::GreaterOrEqual => join_operands(" ≥ "),
            Operator::Less => join_operands(" < "),
            Operator::LessOrEqual => join_operands(" ≤ "),
            Operator::Plus => join_operands(" + "),
            Operator::Minus => join_operands(" - "),
            Operator::Times => join_operands(" × "),
            Operator::DividedBy => join_operands(" ÷ "),
        }
    }
}
