//! Geometric tolerances and their datums.

use hextag_model as model;
use serde::{Deserialize, Serialize};

use crate::modifier::Modifier;
use crate::text::Decimal;
use crate::unit::{Quantity, Unit};

/// A geometric tolerance, or one segment of a composite one.
#[derive(Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct ToleranceZone {
    /// The unit of the size.
    pub unit: Unit,
    /// The size of the zone, with no bonus.
    pub size: Decimal,
    /// What the size measures.
    pub shape: ZoneShape,
    /// The datum system.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub datums: Vec<Datum>,
    /// The row in a composite frame, counted from 1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schema", schemars(range(min = 1)))]
    pub segment: Option<u8>,
    /// The size at the far end of a zone that tapers.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub end_size: Option<Quantity>,
    /// The largest size that bonus tolerance may give the zone.
    #[serde(rename = "maximum", default, skip_serializing_if = "Option::is_none")]
    pub max_size: Option<Quantity>,
    /// The height of a projected zone.
    #[serde(rename = "projection", default, skip_serializing_if = "Option::is_none")]
    pub projected_height: Option<Quantity>,
    /// The offset of an unequally disposed zone.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub disposition: Option<ProfileDisposition>,
    /// The portion of the feature that the zone applies to at a time.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub per_unit: Option<UnitBasis>,
}

impl From<&model::ToleranceZone> for ToleranceZone {
    fn from(value: &model::ToleranceZone) -> Self {
        let model::ToleranceZone {
            unit,
            size,
            shape,
            datums,
            composite_segment: segment,
            end_size,
            max_size,
            projected_height,
            profile_disposition: disposition,
            unit_basis: per_unit,
        } = value;
        Self {
            unit: unit.into(),
            size: size.into(),
            shape: shape.into(),
            datums: datums.iter().map(Into::into).collect(),
            segment: *segment,
            end_size: end_size.as_ref().map(Into::into),
            max_size: max_size.as_ref().map(Into::into),
            projected_height: projected_height.as_ref().map(Into::into),
            disposition: disposition.as_ref().map(Into::into),
            per_unit: per_unit.as_ref().map(Into::into),
        }
    }
}

impl From<ToleranceZone> for model::ToleranceZone {
    fn from(stored: ToleranceZone) -> Self {
        Self {
            unit: stored.unit.into(),
            size: stored.size.into(),
            shape: stored.shape.into(),
            datums: stored.datums.into_iter().map(Into::into).collect(),
            composite_segment: stored.segment,
            end_size: stored.end_size.map(Into::into),
            max_size: stored.max_size.map(Into::into),
            projected_height: stored.projected_height.map(Into::into),
            profile_disposition: stored.disposition.map(Into::into),
            unit_basis: stored.per_unit.map(Into::into),
        }
    }
}

/// What a zone's size measures.
#[derive(Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum ZoneShape {
    Width,
    Diameter,
    SphericalDiameter,
}

impl From<&model::ZoneShape> for ZoneShape {
    fn from(value: &model::ZoneShape) -> Self {
        match value {
            model::ZoneShape::Width => Self::Width,
            model::ZoneShape::Diameter => Self::Diameter,
            model::ZoneShape::SphericalDiameter => Self::SphericalDiameter,
        }
    }
}

impl From<ZoneShape> for model::ZoneShape {
    fn from(stored: ZoneShape) -> Self {
        match stored {
            ZoneShape::Width => Self::Width,
            ZoneShape::Diameter => Self::Diameter,
            ZoneShape::SphericalDiameter => Self::SphericalDiameter,
        }
    }
}

/// The offset of a profile zone. Positive is outside the material.
#[derive(Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum ProfileDisposition {
    /// ASME's circled U: the offset of the zone's outer boundary.
    #[serde(rename = "outer")]
    OuterBoundary(Quantity),
    /// ISO's UZ: the offset of the zone's middle.
    #[serde(rename = "centre")]
    Center(Quantity),
}

impl From<&model::ProfileDisposition> for ProfileDisposition {
    fn from(value: &model::ProfileDisposition) -> Self {
        match value {
            model::ProfileDisposition::OuterBoundary(offset) => Self::OuterBoundary(offset.into()),
            model::ProfileDisposition::Center(offset) => Self::Center(offset.into()),
        }
    }
}

impl From<ProfileDisposition> for model::ProfileDisposition {
    fn from(stored: ProfileDisposition) -> Self {
        match stored {
            ProfileDisposition::OuterBoundary(offset) => Self::OuterBoundary(offset.into()),
            ProfileDisposition::Center(offset) => Self::Center(offset.into()),
        }
    }
}

/// The portion of a feature that a per-unit tolerance controls.
#[derive(Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum UnitBasis {
    /// A length or an angle.
    Span(Quantity),
    /// Two lengths, or a length and an angle.
    #[serde(rename = "patch")]
    Area(Quantity, Quantity),
    /// A diameter.
    Circle(Quantity),
}

impl From<&model::UnitBasis> for UnitBasis {
    fn from(value: &model::UnitBasis) -> Self {
        match value {
            model::UnitBasis::Span(span) => Self::Span(span.into()),
            model::UnitBasis::Area(length, width) => Self::Area(length.into(), width.into()),
            model::UnitBasis::Circle(diameter) => Self::Circle(diameter.into()),
        }
    }
}

impl From<UnitBasis> for model::UnitBasis {
    fn from(stored: UnitBasis) -> Self {
        match stored {
            UnitBasis::Span(span) => Self::Span(span.into()),
            UnitBasis::Area(length, width) => Self::Area(length.into(), width.into()),
            UnitBasis::Circle(diameter) => Self::Circle(diameter.into()),
        }
    }
}

/// One datum compartment of a feature control frame.
#[derive(Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct Datum {
    /// 1 for the primary datum.
    pub precedence: u8,
    /// The datum features. A common datum has several.
    pub features: Vec<DatumFeatureUse>,
    /// The modifiers of a common datum as a whole.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub modifiers: Vec<Modifier>,
}

impl From<&model::Datum> for Datum {
    fn from(value: &model::Datum) -> Self {
        let model::Datum { precedence, feature_uses: features, modifiers } = value;
        Self {
            precedence: *precedence,
            features: features.iter().map(Into::into).collect(),
            modifiers: modifiers.iter().map(Into::into).collect(),
        }
    }
}

impl From<Datum> for model::Datum {
    fn from(stored: Datum) -> Self {
        Self {
            precedence: stored.precedence,
            feature_uses: stored.features.into_iter().map(Into::into).collect(),
            modifiers: stored.modifiers.into_iter().map(Into::into).collect(),
        }
    }
}

/// A datum feature as a frame cites it.
#[derive(Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct DatumFeatureUse {
    /// The datum letter.
    pub letter: String,
    /// The modifiers after the letter.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub modifiers: Vec<Modifier>,
}

impl From<&model::DatumFeatureUse> for DatumFeatureUse {
    fn from(value: &model::DatumFeatureUse) -> Self {
        let model::DatumFeatureUse { letter, modifiers } = value;
        Self { letter: letter.clone(), modifiers: modifiers.iter().map(Into::into).collect() }
    }
}

impl From<DatumFeatureUse> for model::DatumFeatureUse {
    fn from(stored: DatumFeatureUse) -> Self {
        Self {
            letter: stored.letter,
            modifiers: stored.modifiers.into_iter().map(Into::into).collect(),
        }
    }
}
