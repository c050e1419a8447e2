//! Why a requirement is unlikely to be what the designer meant. Such a requirement passes nothing
//! until a person confirms it.

use hextag_diagnostic::Code;

use crate::codes;
use crate::sheet_callout::ReviewReason;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Doubt {
    LargerThanPart,
    ImplausibleUnit,
    /// Every length of the part is in meters, as in a QIF file that declares no units. A value that
    /// states no unit either is compared as it is written, so this doubt does not affect it.
    UndeclaredUnits,
    MixedUnits,
    SizeMismatch,
    LimitsLookLikeDeviations,
    ZeroTolerance,
    OutdatedCorrection,
    GeometryChanged,
    UncertainReading(ReviewReason),
}

impl Doubt {
    const ALL: [Self; 9] = [
        Self::LargerThanPart,
        Self::ImplausibleUnit,
        Self::UndeclaredUnits,
        Self::MixedUnits,
        Self::SizeMismatch,
        Self::LimitsLookLikeDeviations,
        Self::ZeroTolerance,
        Self::OutdatedCorrection,
        Self::GeometryChanged,
    ];

    pub fn code(self) -> Code {
        match self {
            Self::LargerThanPart => codes::LARGER_THAN_PART,
            Self::ImplausibleUnit => codes::IMPLAUSIBLE_UNIT,
            Self::UndeclaredUnits => codes::UNDECLARED_UNITS,
            Self::MixedUnits => codes::MIXED_UNITS,
            Self::SizeMismatch => codes::SIZE_MISMATCH,
            Self::LimitsLookLikeDeviations => codes::LIMITS_LOOK_LIKE_DEVIATIONS,
            Self::ZeroTolerance => codes::ZERO_TOLERANCE,
            Self::OutdatedCorrection => codes::OUTDATED_CORRECTION,
            Self::GeometryChanged => codes::GEOMETRY_CHANGED,
            Self::UncertainReading(reason) => reason.code(),
        }
    }

    /// A code that this version does not know is still a doubt.
    pub fn from_code(name: &str) -> Self {
        let known_doubt = Self::ALL.into_iter().find(|doubt| doubt.code().as_str() == name);
        known_doubt
            .or_else(|| ReviewReason::from_code(name).map(Self::UncertainReading))
            .unwrap_or(Self::ImplausibleUnit)
    }

    pub fn description(self) -> &'static str {
        match self {
            Self::LargerThanPart => "the tolerance is larger than the part",
            Self::ImplausibleUnit => "the numbers are implausibly large for their unit",
            Self::UndeclaredUnits => {
                "the numbers are implausibly large for meters or radians, so the model may not declare its units"
            }
            Self::MixedUnits => "the tolerance zone may confuse inches and millimeters",
            Self::SizeMismatch => "the dimension is far from its value in the model",
            Self::LimitsLookLikeDeviations => {
                "the limits do not fit the size, and may be meant as deviations"
            }
            Self::ZeroTolerance => "the tolerance allows no variation",
            Self::OutdatedCorrection => "its source has changed since it was corrected",
            Self::GeometryChanged => "a revision has changed the faces that it was picked on",
            Self::UncertainReading(reason) => reason.description(),
        }
    }
}
