//! A measurement's optional data, as the results store and QIF results keep it.

use hextag_measurement::{MeasurementDetails, Traceability};
use serde::{Deserialize, Serialize};

use crate::hold::StoredHold;
use crate::text::Decimal;

/// The stored form of [`MeasurementDetails`]. The fast path of statistics also reads these keys
/// directly, from `RawMeasurement::details`.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct StoredDetails {
    #[serde(skip_serializing_if = "Option::is_none")]
    min: Option<Decimal>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max: Option<Decimal>,
    #[serde(skip_serializing_if = "Option::is_none")]
    bonus: Option<Decimal>,
    #[serde(rename = "size", skip_serializing_if = "Option::is_none")]
    feature_size: Option<Decimal>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    components: Vec<(String, Decimal)>,
    /// The result, if it is text and not a number.
    #[serde(rename = "words", skip_serializing_if = "Option::is_none")]
    text_result: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    time: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    device: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    operator: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    nonconformance: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    comment: Option<String>,
    #[serde(rename = "place", skip_serializing_if = "Option::is_none")]
    place_on_feature: Option<String>,
    #[serde(rename = "is_echo", skip_serializing_if = "std::ops::Not::not")]
    repeats_previous: bool,
    /// The reason why the measurement is excluded from statistics.
    #[serde(rename = "excluded", skip_serializing_if = "Option::is_none")]
    exclusion_reason: Option<String>,
    /// The error that occurred when the measurement was read.
    #[serde(rename = "fault", skip_serializing_if = "Option::is_none")]
    read_error: Option<String>,
    /// Only the results store has this.
    #[serde(skip_serializing_if = "Option::is_none")]
    hold: Option<StoredHold>,
}

impl From<&MeasurementDetails> for StoredDetails {
    fn from(value: &MeasurementDetails) -> Self {
        Self {
            min: value.min.as_ref().map(Into::into),
            max: value.max.as_ref().map(Into::into),
            bonus: value.bonus.as_ref().map(Into::into),
            feature_size: value.feature_size.as_ref().map(Into::into),
            components: value
                .component_deviations
                .iter()
                .map(|(name, number)| (name.clone(), number.into()))
                .collect(),
            text_result: value.text_result.clone(),
            time: value.traceability.time.clone(),
            device: value.traceability.device.clone(),
            operator: value.traceability.operator.clone(),
            nonconformance: value.nonconformance_number.clone(),
            comment: value.comment.clone(),
            place_on_feature: value.place_on_feature.clone(),
            repeats_previous: value.is_duplicate_entry,
            exclusion_reason: value.exclusion_reason.clone(),
            read_error: value.read_error.clone(),
            hold: value.hold.as_ref().map(Into::into),
        }
    }
}

impl From<StoredDetails> for MeasurementDetails {
    fn from(stored: StoredDetails) -> Self {
        Self {
            min: stored.min.map(Into::into),
            max: stored.max.map(Into::into),
            bonus: stored.bonus.map(Into::into),
            feature_size: stored.feature_size.map(Into::into),
            component_deviations: stored
                .components
                .into_iter()
                .map(|(name, number)| (name, number.into()))
                .collect(),
            text_result: stored.text_result,
            traceability: Traceability {
                time: stored.time,
                device: stored.device,
                operator: stored.operator,
            },
            nonconformance_number: stored.nonconformance,
            comment: stored.comment,
            place_on_feature: stored.place_on_feature,
            is_duplicate_entry: stored.repeats_previous,
            exclusion_reason: stored.exclusion_reason,
            read_error: stored.read_error,
            hold: stored.hold.map(Into::into),
        }
    }
}
