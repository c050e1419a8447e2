//! Feature rules (QIF 3.0 §10.4.2): the number of points, the sampling strategy and the fitting
//! algorithm.

use hextag_diagnostic::{Diagnostic, count_with_noun};
use hextag_model::FeatureType;

use super::queries::QueryEvaluator;
use super::{RuleCondition, RuleSet};
use crate::codes;
use crate::equipment::{ProbingPlan, RuleInputs, WithRule};

/// A point count from a density may exceed an integer by this much through rounding alone.
const ROUNDING_TOLERANCE: f64 = 1e-9;

#[derive(Debug, Clone, Default)]
pub struct FeatureRules {
    pub rules: Vec<FeatureRule>,
    pub else_rule: Option<FeatureRule>,
}

#[derive(Debug, Clone)]
pub struct FeatureRule {
    /// The rule's name with its line, such as `rule1 (line 22)`.
    pub name: String,
    pub scope: FeatureScope,
    pub condition: RuleCondition,
    pub point_amount: Option<PointAmount>,
    pub strategy: Option<String>,
    pub algorithm: Option<String>,
}

#[derive(Debug, Clone)]
pub enum FeatureScope {
    All,
    Curves,
    Surfaces,
    /// The QIF name of a feature type.
    Type(String),
}

#[derive(Debug, Clone, Copy)]
pub enum PointAmount {
    Exactly(u32),
    AtLeast(u32),
    /// Points per unit of a curve's length or a surface's area.
    Density(f64),
}

/// How a type of feature is probed when no rule applies.
struct DefaultProbing {
    /// The fewest points that determine the feature.
    min_point_count: u32,
    /// The number of points to take.
    point_count: u32,
    strategy: &'static str,
}

fn probing_defaults(feature_type: FeatureType) -> DefaultProbing {
    let (min_point_count, point_count, strategy) = match feature_type {
        FeatureType::Point => (1, 1, "POINTS"),
        FeatureType::Line => (2, 5, "POINTS"),
        FeatureType::Circle => (3, 7, "EQUIDISTANT"),
        FeatureType::Plane => (3, 9, "ORTHOGONALGRID"),
        FeatureType::Slab => (4, 18, "ORTHOGONALGRID"),
        FeatureType::Sphere => (4, 9, "STRATIFIED"),
        FeatureType::Cylinder | FeatureType::PartialCylinder => (5, 15, "STRATIFIED"),
        FeatureType::Cone => (6, 15, "STRATIFIED"),
        FeatureType::Torus => (7, 21, "STRATIFIED"),
        FeatureType::Other => (1, 16, "POINTS"),
    };
    DefaultProbing { min_point_count, point_count, strategy }
}

fn is_curve(feature_type: FeatureType) -> bool {
    matches!(feature_type, FeatureType::Line | FeatureType::Circle)
}

impl RuleSet {
    /// How to probe the requirement's feature. The result is empty if there is no feature
    /// (QIF 3.0 §10.4.2).
    pub fn probing_for(&self, inputs: &RuleInputs) -> Result<ProbingPlan, Diagnostic> {
        let mut probing = ProbingPlan::default();
        let Some(feature_type) = inputs.feature.map(|feature| feature.feature_type) else {
            return Ok(probing);
        };
        let evaluator = QueryEvaluator { rules: self, inputs, device: None };
        for (feature_rules, max_matches) in
            [(&self.first_match_rules, 1), (&self.all_match_rules, usize::MAX)]
        {
            let mut match_count = 0;
            for rule in &feature_rules.rules {
                if match_count < max_matches && rule.applies_to(feature_type, &evaluator)? {
                    match_count += 1;
                    probing.merge(rule.probing_for(feature_type, &evaluator));
                }
            }
            if match_count == 0
                && let Some(rule) = &feature_rules.else_rule
            {
                probing.merge(rule.probing_for(feature_type, &evaluator));
            }
        }
        let DefaultProbing { point_count, strategy, .. } = probing_defaults(feature_type);
        probing.point_count.get_or_insert_with(|| WithRule::by_default(point_count));
        if probing.strategies.is_empty() {
            probing.strategies.push(WithRule::by_default(strategy.to_owned()));
        }
        if probing.algorithms.is_empty() && feature_type != FeatureType::Point {
            probing.algorithms.push(WithRule::by_default("LEASTSQUARES".to_owned()));
        }
        Ok(probing)
    }
}

impl FeatureRule {
    fn applies_to(
        &self,
        feature_type: FeatureType,
        evaluator: &QueryEvaluator,
    ) -> Result<bool, Diagnostic> {
        let applies = match &self.scope {
            FeatureScope::All => true,
            FeatureScope::Curves => is_curve(feature_type),
            FeatureScope::Surfaces => !is_curve(feature_type) && feature_type != FeatureType::Point,
            FeatureScope::Type(name) => evaluator.qif_feature_type() == Some(name),
        };
        Ok(applies && self.condition.is_met(&|query| evaluator.evaluate(query))?)
    }

    fn probing_for(&self, feature_type: FeatureType, evaluator: &QueryEvaluator) -> ProbingPlan {
        let cite_rule = |choice: &String| WithRule::new(choice.clone(), &self.name);
        let mut warnings = Vec::new();
        let point_count = self.point_count(feature_type, evaluator, &mut warnings);
        ProbingPlan {
            point_count: point_count.map(|point_count| WithRule::new(point_count, &self.name)),
            strategies: self.strategy.iter().map(cite_rule).collect(),
            algorithms: self.algorithm.iter().map(cite_rule).collect(),
            warnings,
        }
    }

    fn point_count(
        &self,
        feature_type: FeatureType,
        evaluator: &QueryEvaluator,
        warnings: &mut Vec<Diagnostic>,
    ) -> Option<u32> {
        let min_point_count = probing_defaults(feature_type).min_point_count;
        let name = &self.name;
        match self.point_amount? {
            PointAmount::Exactly(point_count) => {
                if point_count < min_point_count {
                    let message = format!(
                        "{name} specifies {}, but this type of feature needs at least {min_point_count}",
                        count_with_noun(point_count as usize, "point")
                    );
                    warnings.push(Diagnostic::warning(codes::TOO_FEW_POINTS, message));
                }
                Some(point_count)
            }
            PointAmount::AtLeast(point_count) => Some(point_count.max(min_point_count)),
            PointAmount::Density(_) if feature_type == FeatureType::Point => Some(min_point_count),
            PointAmount::Density(density) => {
                let (extent, extent_name) = if is_curve(feature_type) {
                    (evaluator.feature_length(), "length")
                } else {
                    (evaluator.feature_area(), "area")
                };
                if extent.is_none() {
                    let message = format!(
                        "{name} specifies a point density, but the feature's {extent_name} is not known"
                    );
                    warnings.push(Diagnostic::warning(codes::DENSITY_NOT_APPLIED, message));
                }
                Some(((extent? * density - ROUNDING_TOLERANCE).ceil() as u32).max(min_point_count))
            }
        }
    }
}
