//! A measured item's description, as it is stored.

use hextag_measurement::{MeasuredItem, StatedLimits};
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
    /// The limits that the results file states.
    stated: Option<StoredLimits>,
    default_unit: Option<Unit>,
    /// The unit that the user specified.
    given_unit: Option<Unit>,
    /// The part's number or name, if the file has several parts.
    part: Option<String>,
}

impl From<&MeasuredItem> for StoredItem {
    fn from(value: &MeasuredItem) -> Self {
        Self {
            uuids: value.uuids.clone(),
            labels: value.labels.clone(),
            names: value.names.clone(),
            features: value.features.iter().map(Into::into).collect(),
            kind: value.kind.as_ref().map(Into::into),
            stated: value.stated_limits.as_ref().map(Into::into),
            default_unit: value.default_unit.as_ref().map(Into::into),
            given_unit: value.user_unit.as_ref().map(Into::into),
            part: value.part_key.clone(),
        }
    }
}

impl From<StoredItem> for MeasuredItem {
    fn from(stored: StoredItem) -> Self {
        Self {
            uuids: stored.uuids,
            labels: stored.labels,
            names: stored.names,
            features: stored.features.into_iter().map(Into::into).collect(),
            kind: stored.kind.map(Into::into),
            stated_limits: stored.stated.map(Into::into),
            default_unit: stored.default_unit.map(Into::into),
            user_unit: stored.given_unit.map(Into::into),
            part_key: stored.part,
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
    fn from(value: &StatedLimits) -> Self {
        Self {
            unit: value.unit.as_ref().map(Into::into),
            nominal: value.nominal.as_ref().map(Into::into),
            lower: value.lower.as_ref().map(Into::into),
            upper: value.upper.as_ref().map(Into::into),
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
