//! The stored form of the decision rule in a snapshot.

use hextag_evaluate::InstanceDecisionRule;
use hextag_stored::Decimal;
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum StoredDecisionRule {
    Simple,
    Rounding,
    GuardBand { devices: Vec<(String, Decimal)>, uncertainty: Option<Decimal> },
}

impl From<&InstanceDecisionRule> for StoredDecisionRule {
    fn from(rule: &InstanceDecisionRule) -> Self {
        match rule {
            InstanceDecisionRule::Simple => Self::Simple,
            InstanceDecisionRule::Rounding => Self::Rounding,
            InstanceDecisionRule::GuardBand { uncertainty_by_device, default_uncertainty } => {
                Self::GuardBand {
                    devices: (uncertainty_by_device.iter())
                        .map(|(device, uncertainty)| (device.clone(), uncertainty.into()))
                        .collect(),
                    uncertainty: default_uncertainty.as_ref().map(Into::into),
                }
            }
        }
    }
}

impl From<StoredDecisionRule> for InstanceDecisionRule {
    fn from(stored: StoredDecisionRule) -> Self {
        match stored {
            StoredDecisionRule::Simple => Self::Simple,
            StoredDecisionRule::Rounding => Self::Rounding,
            StoredDecisionRule::GuardBand { devices, uncertainty } => Self::GuardBand {
                uncertainty_by_device: (devices.into_iter())
                    .map(|(device, uncertainty)| (device, uncertainty.into()))
                    .collect(),
                default_uncertainty: uncertainty.map(Into::into),
            },
        }
    }
}
