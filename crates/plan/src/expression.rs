//! The expressions of plans and rules (QIF 3.0 §6.4, §6.6), and their evaluator. Arithmetic is
//! exact.

use std::cmp::Ordering;
use std::fmt;

use hextag_diagnostic::Diagnostic;
use hextag_model::Decimal;

use crate::codes;

/// A product or quotient is rounded to this many places, so that no loop can make a number long.
const MAX_DECIMAL_PLACES: u32 = 60;
/// Numbers that differ by less than 10^-12 are equal. This is QIF's ComparisonTiny, whose size QIF
/// leaves open.
const EQUALITY_DECIMAL_PLACES: u32 = 12;
const MAX_MAGNITUDE: f64 = 1e100;

#[derive(Debug, Clone, PartialEq)]
pub struct Expression {
    /// The name of the XML element that the expression was read from.
    pub element_name: String,
    pub line_number: u32,
    pub kind: ExpressionKind,
}

#[derive(Debug, Clone, PartialEq)]
pub enum ExpressionKind {
    Constant(ExpressionValue),
    Query(ExpressionQuery),
    Operation(Operator, Vec<Expression>),
}

#[derive(Debug, Clone, PartialEq)]
pub enum ExpressionValue {
    Boolean(bool),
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
pub enum ExpressionQuery {
    Variable(String),
    /// The value at a path such as `Status/CharacteristicStatusEnum`: a token if `is_token`,
    /// otherwise a number.
    Parameter {
        owner: ParameterOwner,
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
pub enum ParameterOwner {
    /// An object in a plan's document. If a linked document is named, the object is in that document.
    Object {
        id: u32,
        linked_document_id: Option<u32>,
    },
    /// The current feature. If a type is named, the query has a value only for that type.
    Feature(Option<String>),
    /// The current characteristic. If a type is named, the query has a value only for that type.
    Characteristic(Option<String>),
    /// The current device. The query has a value only if the device belongs to the named class.
    Device(String),
    Part,
}

/// Why an expression has no value.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("<{element}> on line {line_number}: {cause}")]
pub struct EvaluationError {
    pub element: String,
    pub line_number: u32,
    pub cause: EvaluationErrorKind,
}

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum EvaluationErrorKind {
    /// The queried value is not available. This is not a mistake: a rule that needs the value
    /// does not apply, and a plan waits for the value.
    #[error("{0} is not known")]
    UnknownValue(ExpressionQuery),
    #[error("it divides by zero")]
    DivisionByZero,
    #[error("its value is too large")]
    Overflow,
    #[error("it has the wrong number or kind of operands")]
    InvalidOperands,
}

impl From<EvaluationError> for Diagnostic {
    fn from(error: EvaluationError) -> Self {
        Self::error(codes::INVALID_EXPRESSION, error.to_string()).at_line(error.line_number)
    }
}

/// Looks up the value of a query.
pub type QueryResolver<'a> = &'a dyn Fn(&ExpressionQuery) -> Option<ExpressionValue>;

impl Expression {
    fn error_from(&self, cause: EvaluationErrorKind) -> EvaluationError {
        EvaluationError { element: self.element_name.clone(), line_number: self.line_number, cause }
    }

    pub fn evaluate_bool(&self, resolver: QueryResolver) -> Result<bool, EvaluationError> {
        if let ExpressionValue::Boolean(truth) = self.evaluate(resolver)? {
            Ok(truth)
        } else {
            Err(self.error_from(EvaluationErrorKind::InvalidOperands))
        }
    }

    pub fn evaluate_number(&self, resolver: QueryResolver) -> Result<Decimal, EvaluationError> {
        if let ExpressionValue::Number(number) = self.evaluate(resolver)? {
            Ok(number)
        } else {
            Err(self.error_from(EvaluationErrorKind::InvalidOperands))
        }
    }

    /// Each query in the expression, with the subexpression that makes it.
    pub fn queries(&self) -> Vec<(&Self, &ExpressionQuery)> {
        match &self.kind {
            ExpressionKind::Constant(_) => Vec::new(),
            ExpressionKind::Query(query) => vec![(self, query)],
            ExpressionKind::Operation(_, operands) => {
                operands.iter().flat_map(Self::queries).collect()
            }
        }
    }

    pub fn evaluate(&self, resolver: QueryResolver) -> Result<ExpressionValue, EvaluationError> {
        let (operator, operands) = match &self.kind {
            ExpressionKind::Constant(value) => return Ok(value.clone()),
            ExpressionKind::Query(query) => {
                return resolver(query).ok_or_else(|| {
                    self.error_from(EvaluationErrorKind::UnknownValue(query.clone()))
                });
            }
            ExpressionKind::Operation(operator, operands) => (*operator, &operands[..]),
        };
        let compare_operands = |a: &Self, b: &Self| {
            Ok(compare_with_tolerance(&a.evaluate_number(resolver)?, &b.evaluate_number(resolver)?))
        };
        // `And` and `Or` stop at the first operand that decides the result.
        let any_operand_is = |truth: bool| -> Result<bool, EvaluationError> {
            for operand in operands {
                if operand.evaluate_bool(resolver)? == truth {
                    return Ok(true);
                }
            }
            Ok(false)
        };
        Ok(ExpressionValue::Boolean(match (operator, operands) {
            (Operator::Not, [operand]) => !operand.evaluate_bool(resolver)?,
            (Operator::And, _) => !any_operand_is(false)?,
            (Operator::Or, _) => any_operand_is(true)?,
            (Operator::Equal, [a, b]) => match (a.evaluate(resolver)?, b.evaluate(resolver)?) {
                (ExpressionValue::Number(a), ExpressionValue::Number(b)) => {
                    compare_with_tolerance(&a, &b).is_eq()
                }
                (a, b) => a == b,
            },
            (Operator::Greater, [a, b]) => compare_operands(a, b)?.is_gt(),
            (Operator::GreaterOrEqual, [a, b]) => compare_operands(a, b)?.is_ge(),
            (Operator::Less, [a, b]) => compare_operands(a, b)?.is_lt(),
            (Operator::LessOrEqual, [a, b]) => compare_operands(a, b)?.is_le(),
            _ => {
                let numbers: Vec<_> = operands
                    .iter()
                    .map(|operand| operand.evaluate_number(resolver))
                    .collect::<Result<_, _>>()?;
                return apply_arithmetic(operator, &numbers)
                    .map(ExpressionValue::Number)
                    .map_err(|cause| self.error_from(cause));
            }
        }))
    }
}

/// Compares two numbers, and treats those that differ by less than 10^-12 as equal.
pub fn compare_with_tolerance(a: &Decimal, b: &Decimal) -> Ordering {
    let (difference, epsilon) = (a - b, Decimal::new(1, EQUALITY_DECIMAL_PLACES));
    if -&epsilon < difference && difference < epsilon { Ordering::Equal } else { a.cmp(b) }
}

fn apply_arithmetic(
    operator: Operator,
    numbers: &[Decimal],
) -> Result<Decimal, EvaluationErrorKind> {
    let limit_digits = |number: Decimal| {
        let is_in_range = number.to_f64().abs() < MAX_MAGNITUDE;
        if !is_in_range {
            Err(EvaluationErrorKind::Overflow)
        } else if number.decimal_places() > MAX_DECIMAL_PLACES {
            Ok(number.rounded_to(MAX_DECIMAL_PLACES).without_trailing_zeros())
        } else {
            Ok(number)
        }
    };
    match (operator, numbers) {
        (Operator::Negate, [operand]) => Ok(-operand),
        (Operator::Minus, [a, b]) => limit_digits(a - b),
        (Operator::DividedBy, [a, b]) => {
            limit_digits(a.divided_by(b).ok_or(EvaluationErrorKind::DivisionByZero)?)
        }
        (Operator::Plus, [first, others @ ..]) => {
            others.iter().try_fold(first.clone(), |sum, operand| limit_digits(&sum + operand))
        }
        (Operator::Times, [first, others @ ..]) => others
            .iter()
            .try_fold(first.clone(), |product, operand| limit_digits(&product * operand)),
        (Operator::Max, _) => {
            numbers.iter().max().cloned().ok_or(EvaluationErrorKind::InvalidOperands)
        }
        (Operator::Min, _) => {
            numbers.iter().min().cloned().ok_or(EvaluationErrorKind::InvalidOperands)
        }
        _ => Err(EvaluationErrorKind::InvalidOperands),
    }
}

impl fmt::Display for ExpressionValue {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Boolean(truth) => truth.fmt(f),
            Self::Number(number) => number.fmt(f),
            Self::Token(token) => token.fmt(f),
        }
    }
}

impl fmt::Display for ExpressionQuery {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Variable(name) => f.write_str(name),
            Self::Parameter { owner: ParameterOwner::Object { id, .. }, path, .. } => {
                write!(f, "{path} of object {id}")
            }
            Self::Parameter { owner: ParameterOwner::Feature(_), path, .. } => {
                write!(f, "the feature's {path}")
            }
            Self::Parameter { owner: ParameterOwner::Characteristic(_), path, .. } => {
                write!(f, "the characteristic's {path}")
            }
            Self::Parameter { owner: ParameterOwner::Device(_), path, .. } => {
                write!(f, "the device's {path}")
            }
            Self::Parameter { owner: ParameterOwner::Part, path, .. } => {
                write!(f, "the part's {path}")
            }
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
    pub fn to_text(&self, describe_query: &dyn Fn(&ExpressionQuery) -> Option<String>) -> String {
        let (operator, operands) = match &self.kind {
            ExpressionKind::Constant(value) => return value.to_string(),
            ExpressionKind::Query(query) => {
                return describe_query(query).unwrap_or_else(|| query.to_string());
            }
            ExpressionKind::Operation(operator, operands) => (*operator, operands),
        };
        let join_operands = |separator: &str| {
            let format_operand = |operand: &Self| match operand.kind {
                ExpressionKind::Operation(inner, _)
                    if !matches!(inner, Operator::Max | Operator::Min) =>
                {
                    format!("({})", operand.to_text(describe_query))
                }
                _ => operand.to_text(describe_query),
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
