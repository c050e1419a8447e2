//! What the page shows of a part's decision rule and doubtful requirements.

use hextag_project as library;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum DecisionRuleKind {
    Simple,
    Rounding,
    GuardBand,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct DecisionRule {
    kind: DecisionRuleKind,
    uncertainties: Vec<String>,
    /// The file name of the equipment list.
    equipment: Option<String>,
    description: String,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct DoubtfulRequirement {
    tag: String,
    requirement: String,
    reason: String,
}

impl From<DecisionRuleKind> for library::DecisionRuleKind {
    fn from(kind: DecisionRuleKind) -> Self {
        match kind {
            DecisionRuleKind::Simple => Self::Simple,
            DecisionRuleKind::Rounding => Self::Rounding,
            DecisionRuleKind::GuardBand => Self::GuardBand,
        }
    }
}

impl From<library::DecisionRule> for DecisionRule {
    fn from(rule: library::DecisionRule) -> Self {
        Self {
            kind: match rule.kind {
                library::DecisionRuleKind::Rounding => DecisionRuleKind::Rounding,
                library::DecisionRuleKind::GuardBand => DecisionRuleKind::GuardBand,
                _ => DecisionRuleKind::Simple,
            },
            uncertainties: rule.uncertainties,
            equipment: rule.equipment_file,
            description: rule.description,
        }
    }
}

impl From<library::DoubtfulRequirement> for DoubtfulRequirement {
    fn from(doubtful: library::DoubtfulRequirement) -> Self {
        Self { tag: doubtful.tag, requirement: doubtful.requirement, reason: doubtful.reason }
    }
}
