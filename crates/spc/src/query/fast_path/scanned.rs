//! Reads stored measurements into a compact form that needs no allocation for each one.

use std::ops::RangeInclusive;

use hextag_store::{RawMeasurement, ReadTransaction, StoreError};
use serde::Deserialize;
use serde::de::IgnoredAny;

use crate::fixed_point::parse_fixed_point;

/// A unit's name of up to four bytes, which is enough for all common units. The default means no
/// unit.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct ShortUnitName([u8; 4]);

impl ShortUnitName {
    pub fn from_name(name: &str) -> Option<Self> {
        let mut bytes = [0; 4];
        bytes.get_mut(..name.len())?.copy_from_slice(name.as_bytes());
        Some(Self(bytes))
    }
}

pub(super) struct ScannedMeasurement {
    pub inspection_id: u32,
    pub item_id: u32,
    /// Whether the measurement is a single number whose status, if it has one, is `pass` or
    /// `basic`. If not, the unit and the value mean nothing.
    pub is_plain_number: bool,
    pub unit: ShortUnitName,
    /// The measured value, in fixed point.
    pub fixed_point_value: i128,
    /// It is infinite if the file states none.
    pub stated_bonus: f64,
}

impl ScannedMeasurement {
    fn from_raw(raw: RawMeasurement) -> Self {
        let value = raw.value.and_then(parse_fixed_point);
        let unit = ShortUnitName::from_name(raw.unit.unwrap_or_default());
        let stated_bonus = raw.details_json.map_or(Some(f64::INFINITY), stated_bonus_in);
        let is_plain_number = value.is_some()
            && unit.is_some()
            && matches!(raw.reported_status, None | Some("pass" | "basic"))
            && stated_bonus.is_some();
        Self {
            inspection_id: raw.inspection_id,
            item_id: raw.item_id,
            is_plain_number,
            unit: unit.unwrap_or_default(),
            fixed_point_value: value.unwrap_or_default(),
            stated_bonus: stated_bonus.unwrap_or_default(),
        }
    }
}

/// The measurements of these inspections in order, in the two halves that the store reads.
pub(super) fn scan(
    transaction: &dyn ReadTransaction,
    inspection_ids: RangeInclusive<i64>,
) -> Result<[Vec<ScannedMeasurement>; 2], StoreError> {
    let mut halves: [ScannedHalf; 2] = Default::default();
    let [ScannedHalf(first), ScannedHalf(second)] = &mut halves;
    transaction.scan_measurements(
        inspection_ids,
        [&mut |raw| first.push(ScannedMeasurement::from_raw(raw)), &mut |raw| {
            second.push(ScannedMeasurement::from_raw(raw))
        }],
    )?;
    Ok(halves.map(|ScannedHalf(measurements)| measurements))
}

/// Two threads push to the halves at once, so their lengths must not share a cache line.
#[derive(Default)]
#[repr(align(128))]
struct ScannedHalf(Vec<ScannedMeasurement>);

/// The fields of a measurement's details that bear on its verdict.
#[derive(Deserialize)]
struct ScannedDetails<'a> {
    min: Option<IgnoredAny>,
    max: Option<IgnoredAny>,
    #[serde(rename = "is_echo")]
    repeats_previous: Option<IgnoredAny>,
    #[serde(rename = "excluded")]
    exclusion_reason: Option<IgnoredAny>,
    #[serde(rename = "fault")]
    read_error: Option<IgnoredAny>,
    bonus: Option<&'a str>,
    hold: Option<IgnoredAny>,
}

/// The bonus that the details state, which is infinite if there is none. `None` if only the judge can handle them.
fn stated_bonus_in(json: &str) -> Option<f64> {
    // This is the most common case, and needs no parsing.
    let has_only_size = json.starts_with(r#"{"size":"#) && !json.contains(',');
    if has_only_size {
        return Some(f64::INFINITY);
    }
    let ScannedDetails { min, max, repeats_previous, exclusion_reason, read_error, bonus, hold } =
        serde_json::from_str(json).ok()?;
    if min.or(max).or(repeats_previous).or(exclusion_reason).or(read_error).or(hold).is_some() {
        return None;
    }
    bonus.map_or(Some(f64::INFINITY), |bonus| bonus.parse().ok())
}
