//! A company's rules for probing features and choosing equipment (QIF 10). `docs/rules.md` says how
//! hextag interprets them.

mod points;
mod queries;
mod selection;

use crate::expression::{Cause, Expression, Question, Scope, Term, Undefined};
use hextag_model::{Unit, Warning};

pub use points::{Amount, Applies, FeatureRule, FeatureRules};
pub use queries::{is_answerable, is_told_apart};
pub use selection::{Constraint, Decision, DeviceRule, Target};

#[derive(Debug, Clone, Default)]
pub struct Rules {
    /// The UUID of the rules file.
    pub uuid: Option<hextag_mbc::Uuid>,
    /// The units of the numbers in the rules. Any other quantity is in SI units, except that area
    /// defaults to the square of the length unit.
    pub units: Vec<Unit>,
    pub first_match: FeatureRules,
    pub maximum: FeatureRules,
    pub selection: Vec<DeviceRule>,
    /// Warnings for the user about the file, such as a rule that can never apply.
    pub warnings: Vec<Warning>,
}

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("{message}")]
pub struct RuleError {
    pub message: String,
    pub line: u32,
}

impl From<Undefined> for RuleError {
    fn from(error: Undefined) -> Self {
        Self { message: error.to_string(), line: error.line }
    }
}

/// The condition of a rule. The default condition is always true.
#[derive(Debug, Clone, Default)]
pub struct Condition {
    expression: Option<Expression>,
    /// The parameter queries, which short-circuit evaluation may skip. A rule does not apply unless
    /// all its parameters exist.
    parameters: Vec<Question>,
}

impl Condition {
    pub fn new(expression: Option<Expression>) -> Self {
        let mut parameters = Vec::new();
        let compound =
            expression.iter().filter(|expression| matches!(expression.term, Term::Operation(..)));
        for (_, query) in compound.flat_map(Expression::questions) {
            if matches!(query, Question::Parameter { .. }) && !parameters.contains(query) {
                parameters.push(query.clone());
            }
        }
        Self { expression, parameters }
    }

    fn is_met(&self, resolver: Scope) -> Result<bool, RuleError> {
        match self.expression.as_ref().map_or(Ok(true), |expression| expression.holds(resolver)) {
            Ok(is_true) => {
                Ok(is_true && self.parameters.iter().all(|query| resolver(query).is_some()))
            }
            Err(Undefined { cause: Cause::Unanswered(_), .. }) => Ok(false),
            Err(error) => Err(error.into()),
        }
    }
}
