//! A measured item's description, as it is stored.

use hextag_measurement::{InferredUnit, MeasuredItem, StatedLimits};
use hextag_stored::{CharacteristicKind, Decimal, Feature, Unit};
use serde::{Deserialize, Serialize};

/// An item's digest is a hash of this JSON, so the order of the fields must not change either.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct StoredItem {
    uuids: Vec<String>,
    labels: Vec<String>,
    names: Vec<String>,
    features: Vec<Feature>,
    kind: Option<CharacteristicKind>,
    #[serde(rename = "stated")]
    stated_limits: Option<StoredLimits>,
    default_unit: Option<Unit>,
    #[serde(rename = "given_unit")]
    user_unit: Option<Unit>,
    /// The part's number or name, if the file has several parts.
    #[serde(rename = "part")]
    part_number_or_name: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    inferred_unit: Option<Unit>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    is_unit_unclear: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    has_signed_values: bool,
}

impl From<&MeasuredItem> for StoredItem {
    fn from(original: &MeasuredItem) -> Self {
        Self {
            uuids: original.uuids.clone(),
            labels: original.balloon_labels.clone(),
            names: original.names.clone(),
            features: original.features.iter().map(Into::into).collect(),
            kind: original.characteristic_kind.as_ref().map(Into::into),
            stated_limits: original.stated_limits.as_ref().map(Into::into),
            default_unit: original.format_default_unit.as_ref().map(Into::into),
            user_unit: original.user_default_unit.as_ref().map(Into::into),
            part_number_or_name: original.part_number_or_name.clone(),
            inferred_unit: match &original.inferred_unit {
                Some(InferredUnit::Known(unit)) => Some(unit.into()),
                _ => None,
            },
            is_unit_unclear: original.inferred_unit == Some(InferredUnit::Unclear),
            has_signed_values: original.has_signed_values,
        }
    }
}

impl From<StoredItem> for MeasuredItem {
    fn from(stored: StoredItem) -> Self {
        Self {
            uuids: stored.uuids,
            balloon_labels: stored.labels,
            names: stored.names,
            features: stored.features.into_iter().map(Into::into).collect(),
            characteristic_kind: stored.kind.map(Into::into),
            stated_limits: stored.stated_limits.map(Into::into),
            format_default_unit: stored.default_unit.map(Into::into),
            user_default_unit: stored.user_unit.map(Into::into),
            part_number_or_name: stored.part_number_or_name,
            inferred_unit: match stored.inferred_unit {
                Some(unit) => Some(InferredUnit::Known(unit.into())),
                None => stored.is_unit_unclear.then_some(InferredUnit::Unclear),
            },
            has_signed_values: stored.has_signed_values,
        }
    }
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct StoredLimits {
    unit: Option<Unit>,
    nominal: Option<Decimal>,
    lower: Option<Decimal>,
    upper: Option<Decimal>,
}

impl From<&StatedLimits> for StoredLimits {
    fn from(original: &StatedLimits) -> Self {
        Self {
            unit: original.unit.as_ref().map(Into::into),
            nominal: original.nominal.as_ref().map(Into::into),
            lower: original.lower.as_ref().map(Into::into),
            upper: original.upper.as_ref().map(Into::into),
        }
    }
}

impl From<StoredLimits> for StatedLimits {
    fn from(stored: StoredLimits) -> Self {
        Self {
            unit: stored.unit.map(Into::into),
            nominal: stored.nominal.map(Into::into),
            lower: stored.lower.map(Into::into),
            upper: stored.upper.map(Into::into),
        }
    }
}
