//! The stored form of a matched item's requirement. Its field names are in users' files, so some
//! differ from those of `RequirementSnapshot`.

use hextag_evaluate::{BonusSize, DatumShift, RequirementSnapshot};
use hextag_stored::{Decimal, MaterialSide, Modifier, Requirement, Unit};
use serde::{Deserialize, Serialize};

use super::reasons::StoredMatchConflict;

#[derive(Serialize, Deserialize)]
pub(crate) struct StoredSnapshot {
    tag: String,
    features: Vec<String>,
    requirement: Requirement,
    /// The unit to assume for values that state no unit.
    plain_unit: Option<Unit>,
    is_outdated: bool,
    /// Whether a profile's values are signed deviations.
    is_signed: bool,
    /// Evidence in the results file that points to another instance.
    doubt: Option<StoredMatchConflict>,
    side: Option<MaterialSide>,
    /// The sizes from which a bonus tolerance may come.
    sizes: Vec<StoredBonusSize>,
    shift: StoredDatumShift,
    reciprocity: Option<Modifier>,
}

impl From<&RequirementSnapshot> for StoredSnapshot {
    fn from(value: &RequirementSnapshot) -> Self {
        Self {
            tag: value.tag.clone(),
            features: value.feature_names.clone(),
            requirement: (&value.requirement).into(),
            plain_unit: value.assumed_unit.as_ref().map(Into::into),
            is_outdated: value.is_outdated,
            is_signed: value.has_signed_deviations,
            doubt: value.match_conflict.as_ref().map(Into::into),
            side: value.side.as_ref().map(Into::into),
            sizes: value.bonus_sizes.iter().map(Into::into).collect(),
            shift: (&value.datum_shift).into(),
            reciprocity: value.reciprocity.as_ref().map(Into::into),
        }
    }
}

impl From<StoredSnapshot> for RequirementSnapshot {
    fn from(stored: StoredSnapshot) -> Self {
        Self {
            tag: stored.tag,
            feature_names: stored.features,
            requirement: stored.requirement.into(),
            assumed_unit: stored.plain_unit.map(Into::into),
            is_outdated: stored.is_outdated,
            has_signed_deviations: stored.is_signed,
            match_conflict: stored.doubt.map(Into::into),
            side: stored.side.map(Into::into),
            bonus_sizes: stored.sizes.into_iter().map(Into::into).collect(),
            datum_shift: stored.shift.into(),
            reciprocity: stored.reciprocity.map(Into::into),
        }
    }
}

#[derive(Serialize, Deserialize)]
struct StoredBonusSize {
    instance: String,
    tag: String,
    lower: Option<Decimal>,
    upper: Option<Decimal>,
}

impl From<&BonusSize> for StoredBonusSize {
    fn from(value: &BonusSize) -> Self {
        Self {
            instance: value.instance_uuid.clone(),
            tag: value.tag.clone(),
            lower: value.lower.as_ref().map(Into::into),
            upper: value.upper.as_ref().map(Into::into),
        }
    }
}

impl From<StoredBonusSize> for BonusSize {
    fn from(stored: StoredBonusSize) -> Self {
        Self {
            instance_uuid: stored.instance,
            tag: stored.tag,
            lower: stored.lower.map(Into::into),
            upper: stored.upper.map(Into::into),
        }
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum StoredDatumShift {
    None,
    AtMost(Decimal),
    Unknown,
}

impl From<&DatumShift> for StoredDatumShift {
    fn from(value: &DatumShift) -> Self {
        match value {
            DatumShift::None => Self::None,
            DatumShift::AtMost(shift) => Self::AtMost(shift.into()),
            DatumShift::Unknown => Self::Unknown,
        }
    }
}

impl From<StoredDatumShift> for DatumShift {
    fn from(stored: StoredDatumShift) -> Self {
        match stored {
            StoredDatumShift::None => Self::None,
            StoredDatumShift::AtMost(shift) => Self::AtMost(shift.into()),
            StoredDatumShift::Unknown => Self::Unknown,
        }
    }
}
