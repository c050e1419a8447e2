//! A company's rules for probing features and choosing equipment (QIF 3.0 §10). `docs/rules.md`
//! says how hextag interprets them.

mod points;
mod queries;
mod selection;

use hextag_diagnostic::Diagnostic;
use hextag_model::Unit;

use crate::expression::{
    EvaluationError, EvaluationErrorKind, Expression, ExpressionKind, ExpressionQuery,
    QueryResolver,
};

pub use points::{FeatureRule, FeatureRules, FeatureScope, PointAmount};
pub use queries::{is_supported_feature_type, is_supported_query};
pub use selection::{DeviceDecision, DeviceRule, DeviceSelector, ParameterConstraint};

#[derive(Debug, Clone, Default)]
pub struct RuleSet {
    /// The UUID of the rules file.
    pub uuid: Option<hextag_mbc::Uuid>,
    /// The units of the numbers in the rules. Any other quantity is in SI units, except that area
    /// defaults to the square of the length unit.
    pub units: Vec<Unit>,
    /// The feature rules of which only the first that applies is used.
    pub first_match_rules: FeatureRules,
    /// The feature rules of which all that apply are used. The largest number of points wins.
    pub all_match_rules: FeatureRules,
    pub device_rules: Vec<DeviceRule>,
    /// Warnings for the user about the file, such as a rule that can never apply.
    pub warnings: Vec<Diagnostic>,
}

/// The condition of a rule. The default condition is always true.
#[derive(Debug, Clone, Default)]
pub struct RuleCondition {
    expression: Option<Expression>,
    /// The parameter queries, which short-circuit evaluation may skip. A rule does not apply unless
    /// all its parameters exist.
    parameter_queries: Vec<ExpressionQuery>,
}

impl RuleCondition {
    pub fn new(expression: Option<Expression>) -> Self {
        let mut parameters = Vec::new();
        let compound_expression = expression
            .iter()
            .filter(|expression| matches!(expression.kind, ExpressionKind::Operation(..)));
        for (_, query) in compound_expression.flat_map(Expression::queries) {
            if matches!(query, ExpressionQuery::Parameter { .. }) && !parameters.contains(query) {
                parameters.push(query.clone());
            }
        }
        Self { expression, parameter_queries: parameters }
    }

    fn is_met(&self, resolver: QueryResolver) -> Result<bool, Diagnostic> {
        match self
            .expression
            .as_ref()
            .map_or(Ok(true), |expression| expression.evaluate_bool(resolver))
        {
            Ok(is_true) => {
                Ok(is_true && self.parameter_queries.iter().all(|query| resolver(query).is_some()))
            }
            Err(EvaluationError { cause: EvaluationErrorKind::UnknownValue(_), .. }) => Ok(false),
            Err(error) => Err(error.into()),
        }
    }
}
