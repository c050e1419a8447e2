//! Units, and exact conversion between them.

use std::fmt;
use std::sync::{Arc, LazyLock};

use serde::{Deserialize, Serialize};

use crate::Decimal;

/// What a unit measures.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Measure {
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

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Definition {
    name: String,
    measure: Measure,
    /// SI = (value + offset) × factor.
    factor: Decimal,
    #[serde(default, skip_serializing_if = "Decimal::is_zero")]
    offset: Decimal,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Stored", into = "Stored")]
pub struct Unit(Arc<Definition>);

/// Our name for each everyday unit, its size in SI, and what files call it.
const STANDARD: [(&str, Measure, &str, &[&str]); 10] = [
    ("mm", Measure::Length, "0.001", &["millimeter", "millimetre"]),
    ("in", Measure::Length, "0.0254", &["inch", "inche"]),
    ("um", Measure::Length, "0.000001", &["µm", "μm", "micron", "micrometer", "micrometre"]),
    ("m", Measure::Length, "1", &["meter", "metre"]),
    ("cm", Measure::Length, "0.01", &["centimeter", "centimetre"]),
    ("ft", Measure::Length, "0.3048", &["foot", "feet"]),
    ("mil", Measure::Length, "0.0000254", &["thou"]),
    ("uin", Measure::Length, "0.0000000254", &["µin", "μin", "microinch"]),
    ("deg", Measure::Angle, "0.01745329251994329576923690768489", &["degree", "°"]),
    ("rad", Measure::Angle, "1", &["radian"]),
];

static STANDARD_UNITS: LazyLock<Vec<Unit>> = LazyLock::new(|| {
    let define = |&(name, measure, factor, _): &(&str, Measure, &str, _)| {
        Unit::define(name, measure, factor.parse().unwrap_or_default(), Decimal::default())
    };
    STANDARD.iter().map(define).collect()
});

impl Unit {
    /// An everyday unit, by any of its usual names.
    pub fn named(name: &str) -> Option<Self> {
        let name = name.to_lowercase();
        let singular = name.strip_suffix('s').unwrap_or(&name);
        let row = STANDARD.iter().position(|row| row.0 == name || row.3.contains(&singular))?;
        Some(STANDARD_UNITS[row].clone())
    }

    /// The unit of this size: an everyday one if there is one, whatever `name` says.
    pub fn sized(name: &str, measure: Measure, factor: Decimal, offset: Decimal) -> Self {
        // Files give the degree to as few as six figures.
        let ratio = |unit: &Self| factor.to_f64() / unit.0.factor.to_f64();
        let is_same = |unit: &&Self| unit.0.measure == measure && (ratio(unit) - 1.0).abs() < 1e-5;
        let standard = STANDARD_UNITS.iter().find(is_same).filter(|_| offset.is_zero());
        standard.cloned().unwrap_or_else(|| Self::define(name, measure, factor, offset))
    }

    /// A unit that keeps its own name.
    pub fn define(name: &str, measure: Measure, factor: Decimal, offset: Decimal) -> Self {
        Self(Arc::new(Definition { name: name.to_owned(), measure, factor, offset }))
    }

    pub fn name(&self) -> &str {
        &self.0.name
    }

    pub fn measure(&self) -> Measure {
        self.0.measure
    }

    /// How many SI units one of these is.
    pub fn factor(&self) -> &Decimal {
        &self.0.factor
    }

    /// Converts a difference, such as a tolerance, to `other`. A difference has no offset.
    pub fn convert_difference(&self, value: &Decimal, other: &Self) -> Option<Decimal> {
        if self == other {
            return Some(value.clone());
        }
        self.is_comparable(other).then(|| (value * &self.0.factor).divided_by(&other.0.factor))?
    }

    /// Converts a value to `other`, to 100 digits if the result does not end.
    pub fn convert(&self, value: &Decimal, other: &Self) -> Option<Decimal> {
        if self == other {
            return Some(value.clone());
        }
        Some(&self.convert_difference(&(value + &self.0.offset), other)? - &other.0.offset)
    }

    fn is_comparable(&self, other: &Self) -> bool {
        self.0.measure == other.0.measure && self.0.measure != Measure::Other
    }

    /// A length of this unit in millimetres, for geometry.
    pub fn millimetres(&self, length: &Decimal) -> f64 {
        length.to_f64() * self.factor().to_f64() * 1000.0
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// An everyday unit is stored by name, any other with its definition.
#[derive(Serialize, Deserialize)]
#[serde(untagged)]
enum Stored {
    Standard(String),
    Defined(Arc<Definition>),
}

impl From<Unit> for Stored {
    fn from(unit: Unit) -> Self {
        if STANDARD_UNITS.contains(&unit) {
            Self::Standard(unit.0.name.clone())
        } else {
            Self::Defined(unit.0)
        }
    }
}

impl TryFrom<Stored> for Unit {
    type Error = String;

    fn try_from(stored: Stored) -> Result<Self, String> {
        match stored {
            Stored::Standard(name) => {
                Self::named(&name).ok_or(format!("`{name}` is not a known unit"))
            }
            Stored::Defined(definition) => Ok(Self(definition)),
        }
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Quantity {
    pub value: Decimal,
    pub unit: Unit,
}

/// A conversion with more places than this does not end.
const EXACT_PLACES: u32 = 40;
/// What such a conversion is rounded to.
const INEXACT_PLACES: u32 = 12;

impl Quantity {
    /// A nominal and its two bounds in the first of their units that holds them all exactly.
    pub fn in_one_unit(
        values: &[Option<Quantity>; 3],
        has_offsets: bool,
    ) -> Option<(Unit, [Option<Decimal>; 3])> {
        let in_unit = |unit: &Unit| {
            let mut converted: [Option<Decimal>; 3] = Default::default();
            let mut is_exact = true;
            for (i, Quantity { value, unit: from }) in
                values.iter().enumerate().filter_map(|(i, v)| Some((i, v.as_ref()?)))
            {
                let value = if has_offsets && i > 0 {
                    from.convert_difference(value, unit)?
                } else {
                    from.convert(value, unit)?
                };
                let ends = from == unit
                    || value.places() <= EXACT_PLACES && unit.measure() != Measure::Angle;
                is_exact &= ends;
                converted[i] =
                    Some(if ends { value } else { value.rounded(INEXACT_PLACES).trimmed() });
            }
            Some((is_exact, unit.clone(), converted))
        };
        let mut options = values.iter().flatten().filter_map(|quantity| in_unit(&quantity.unit));
        let first = options.next()?;
        let (_, unit, converted) =
            if first.0 { first } else { options.find(|option| option.0).unwrap_or(first) };
        Some((unit, converted))
    }
    /// A length in millimetres, for geometry.
    pub fn millimetres(&self) -> f64 {
        self.unit.millimetres(&self.value)
    }
}
