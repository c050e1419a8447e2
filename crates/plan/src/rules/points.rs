//! Feature rules (QIF 10.4.2): the number of points, the sampling strategy and the fitting
//! algorithm.

use super::queries::QueryEvaluator;
use super::{Condition, RuleError, Rules};
use crate::equipment::{DEFAULT_RULE, Probing, Ruled, Situation};
use hextag_model::{Form};

/// A point count from a density may exceed an integer by this much through rounding alone.
const ROUNDING_TOLERANCE: f64 = 1e-9;

#[derive(Debug, Clone, Default)]
pub struct FeatureRules {
    pub rules: Vec<FeatureRule>,
    pub otherwise: Option<FeatureRule>,
}

#[derive(Debug, Clone)]
pub struct FeatureRule {
    /// The rule's name with its line, such as `rule1 (line 22)`.
    pub name: String,
    pub applies: Applies,
    pub condition: Condition,
    pub amount: Option<Amount>,
    pub strategy: Option<String>,
    pub algorithm: Option<String>,
}

#[derive(Debug, Clone)]
pub enum Applies {
    ToAll,
    ToCurves,
    ToSurfaces,
    /// The QIF name of a feature type.
    To(String),
}

#[derive(Debug, Clone, Copy)]
pub enum Amount {
    Exactly(u32),
    AtLeast(u32),
    /// Points per unit of a curve's length or a surface's area.
    Density(f64),
}

/// How a type of feature is probed when no rule applies.
struct ProbingDefaults {
    /// The fewest points that determine the feature.
    min_points: u32,
    points: u32,
    strategy: &'static str,
}

fn probing_defaults(feature_type: Form) -> ProbingDefaults {
    let (min_points, points, strategy) = match feature_type {
        Form::Point => (1, 1, "POINTS"),
        Form::Line => (2, 5, "POINTS"),
        Form::Circle => (3, 7, "EQUIDISTANT"),
        Form::Plane => (3, 9, "ORTHOGONALGRID"),
        Form::Slab => (4, 18, "ORTHOGONALGRID"),
        Form::Sphere => (4, 9, "STRATIFIED"),
        Form::Cylinder | Form::PartialCylinder => (5, 15, "STRATIFIED"),
        Form::Cone => (6, 15, "STRATIFIED"),
        Form::Torus => (7, 21, "STRATIFIED"),
        Form::Other => (1, 16, "POINTS"),
    };
    ProbingDefaults { min_points, points, strategy }
}

fn is_curve(feature_type: Form) -> bool {
    matches!(feature_type, Form::Line | Form::Circle)
}

impl Rules {
    /// How to probe the requirement's feature. The result is empty if there is no feature (10.4.2).
    pub fn probing(&self, context: &Situation) -> Result<Probing, RuleError> {
        let mut probing = Probing::default();
        let Some(feature_type) = context.feature.map(|feature| feature.form) else {
            return Ok(probing);
        };
        let evaluator = QueryEvaluator { rules: self, context, device: None };
        for (rule_set, max_matches) in [(&self.first_match, 1), (&self.maximum, usize::MAX)] {
            let mut match_count = 0;
            for rule in &rule_set.rules {
                if match_count < max_matches && rule.applies_to(feature_type, &evaluator)? {
                    match_count += 1;
                    probing.join(rule.probing_for(feature_type, &evaluator));
                }
            }
            if match_count == 0
                && let Some(rule) = &rule_set.otherwise
            {
                probing.join(rule.probing_for(feature_type, &evaluator));
            }
        }
        let ProbingDefaults { points, strategy, .. } = probing_defaults(feature_type);
        probing.points.get_or_insert_with(|| Ruled::new(points, DEFAULT_RULE));
        if probing.strategies.is_empty() {
            probing.strategies.push(Ruled::new(strategy.to_owned(), DEFAULT_RULE));
        }
        if probing.algorithms.is_empty() && feature_type != Form::Point {
            probing.algorithms.push(Ruled::new("LEASTSQUARES".to_owned(), DEFAULT_RULE));
        }
        Ok(probing)
    }
}

impl FeatureRule {
    fn applies_to(
        &self,
        feature_type: Form,
        evaluator: &QueryEvaluator,
    ) -> Result<bool, RuleError> {
        let applies = match &self.applies {
            Applies::ToAll => true,
            Applies::ToCurves => is_curve(feature_type),
            Applies::ToSurfaces => !is_curve(feature_type) && feature_type != Form::Point,
            Applies::To(name) => evaluator.feature_type() == Some(name),
        };
        Ok(applies && self.condition.is_met(&|query| evaluator.evaluate(query))?)
    }

    fn probing_for(&self, feature_type: Form, evaluator: &QueryEvaluator) -> Probing {
        let cite_rule = |choice: &String| Ruled::new(choice.clone(), &self.name);
        let mut warnings = Vec::new();
        let points = self.point_count(feature_type, evaluator, &mut warnings);
        Probing {
            points: points.map(|points| Ruled::new(points, &self.name)),
            strategies: self.strategy.iter().map(cite_rule).collect(),
            algorithms: self.algorithm.iter().map(cite_rule).collect(),
            doubts: warnings,
        }
    }

    fn point_count(
        &self,
        feature_type: Form,
        evaluator: &QueryEvaluator,
        warnings: &mut Vec<String>,
    ) -> Option<u32> {
        let min_points = probing_defaults(feature_type).min_points;
        let name = &self.name;
        match self.amount? {
            Amount::Exactly(points) => {
                if points < min_points {
                    warnings.push(format!(
                        "{name} gives {points} point(s), but the form needs {min_points}"
                    ));
                }
                Some(points)
            }
            Amount::AtLeast(points) => Some(points.max(min_points)),
            Amount::Density(_) if feature_type == Form::Point => Some(min_points),
            Amount::Density(density) => {
                let (extent, extent_name) = if is_curve(feature_type) {
                    (evaluator.length(), "length")
                } else {
                    (evaluator.area(), "area")
                };
                if extent.is_none() {
                    warnings.push(format!(
                        "{name} gives a density, but the feature's {extent_name} is not known"
                    ));
                }
                Some(((extent? * density - ROUNDING_TOLERANCE).ceil() as u32).max(min_points))
            }
        }
    }
}
