//! Units, and values that have one.

use hextag_model as model;
use serde::{Deserialize, Serialize};

use crate::text::Decimal;

/// The units that are stored by name alone.
const STANDARD_UNIT_NAMES: [&str; 10] =
    ["mm", "in", "um", "m", "cm", "ft", "mil", "uin", "deg", "rad"];

/// A standard unit by name, or any other unit with its definition.
#[derive(Clone, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(try_from = "UnitNotation", into = "UnitNotation")]
pub struct Unit(model::Unit);

impl From<&model::Unit> for Unit {
    fn from(value: &model::Unit) -> Self {
        Self(value.clone())
    }
}

impl From<Unit> for model::Unit {
    fn from(stored: Unit) -> Self {
        stored.0
    }
}

/// The two ways to write a unit.
#[derive(Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(untagged)]
#[cfg_attr(feature = "schema", schemars(inline))]
enum UnitNotation {
    #[cfg_attr(feature = "schema", schemars(extend("enum" = STANDARD_UNIT_NAMES)))]
    Standard(String),
    /// A value in SI units is (value + offset) times factor.
    Defined {
        /// The unit's name.
        name: String,
        /// What the unit measures.
        #[serde(rename = "measure")]
        quantity_kind: QuantityKind,
        /// The unit's size in SI units.
        factor: Decimal,
        /// What is added to a value before it is multiplied by the factor. It is absent if it is 0.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        offset: Option<Decimal>,
    },
}

impl From<Unit> for UnitNotation {
    fn from(Unit(unit): Unit) -> Self {
        let name = unit.name().to_owned();
        if unit.is_standard() && STANDARD_UNIT_NAMES.contains(&unit.name()) {
            return Self::Standard(name);
        }
        Self::Defined {
            name,
            quantity_kind: (&unit.quantity_kind()).into(),
            factor: unit.si_factor().into(),
            offset: (!unit.si_offset().is_zero()).then(|| unit.si_offset().into()),
        }
    }
}

impl TryFrom<UnitNotation> for Unit {
    type Error = String;

    fn try_from(notation: UnitNotation) -> Result<Self, String> {
        match notation {
            UnitNotation::Standard(name) => model::Unit::from_name(&name)
                .map(Self)
                .ok_or_else(|| format!("`{name}` is not a known unit")),
            UnitNotation::Defined { name, quantity_kind, factor, offset } => {
                let offset = offset.map(Into::into).unwrap_or_default();
                Ok(Self(model::Unit::custom(&name, quantity_kind.into(), factor.into(), offset)))
            }
        }
    }
}

/// What a unit measures.
#[derive(Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum QuantityKind {
    Length,
    Angle,
    Area,
    Force,
    Mass,
    Pressure,
    Speed,
    Temperature,
    Time,
    Other,
}

impl From<&model::QuantityKind> for QuantityKind {
    fn from(value: &model::QuantityKind) -> Self {
        match value {
            model::QuantityKind::Length => Self::Length,
            model::QuantityKind::Angle => Self::Angle,
            model::QuantityKind::Area => Self::Area,
            model::QuantityKind::Force => Self::Force,
            model::QuantityKind::Mass => Self::Mass,
            model::QuantityKind::Pressure => Self::Pressure,
            model::QuantityKind::Speed => Self::Speed,
            model::QuantityKind::Temperature => Self::Temperature,
            model::QuantityKind::Time => Self::Time,
            model::QuantityKind::Other => Self::Other,
        }
    }
}

impl From<QuantityKind> for model::QuantityKind {
    fn from(stored: QuantityKind) -> Self {
        match stored {
            QuantityKind::Length => Self::Length,
            QuantityKind::Angle => Self::Angle,
            QuantityKind::Area => Self::Area,
            QuantityKind::Force => Self::Force,
            QuantityKind::Mass => Self::Mass,
            QuantityKind::Pressure => Self::Pressure,
            QuantityKind::Speed => Self::Speed,
            QuantityKind::Temperature => Self::Temperature,
            QuantityKind::Time => Self::Time,
            QuantityKind::Other => Self::Other,
        }
    }
}

/// A value with its unit.
#[derive(Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct Quantity {
    /// The value.
    pub value: Decimal,
    /// The unit.
    pub unit: Unit,
}

impl From<&model::Quantity> for Quantity {
    fn from(model::Quantity { value, unit }: &model::Quantity) -> Self {
        Self { value: value.into(), unit: unit.into() }
    }
}

impl From<Quantity> for model::Quantity {
    fn from(stored: Quantity) -> Self {
        Self { value: stored.value.into(), unit: stored.unit.into() }
    }
}
