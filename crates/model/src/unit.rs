//! Units, and exact conversion between them.

mod symbols;

use std::fmt;
use std::sync::{Arc, LazyLock};

use crate::decimal::Decimal;
use symbols::{Measure, NamedUnit, find_named_unit};

/// What a unit measures.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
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

#[derive(Debug, PartialEq)]
struct UnitDefinition {
    name: String,
    quantity_kind: QuantityKind,
    /// A value in SI units is (value + offset) × factor.
    factor: Decimal,
    offset: Decimal,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Unit(Arc<UnitDefinition>);

/// Each standard unit: hextag's name for it, its kind of quantity, its size in SI units, and other
/// names that files use.
const STANDARD_UNIT_TABLE: [(&str, QuantityKind, &str, &[&str]); 10] = [
    ("mm", QuantityKind::Length, "0.001", &["millimeter", "millimetre"]),
    ("in", QuantityKind::Length, "0.0254", &["inch", "inche"]),
    ("um", QuantityKind::Length, "0.000001", &["µm", "μm", "micron", "micrometer", "micrometre"]),
    ("m", QuantityKind::Length, "1", &["meter", "metre"]),
    ("cm", QuantityKind::Length, "0.01", &["centimeter", "centimetre"]),
    ("ft", QuantityKind::Length, "0.3048", &["foot", "feet"]),
    ("mil", QuantityKind::Length, "0.0000254", &["mil", "thou"]),
    ("uin", QuantityKind::Length, "0.0000000254", &["µin", "μin", "microinch", "microinche"]),
    ("deg", QuantityKind::Angle, "0.01745329251994329576923690768489", &["degree", "°"]),
    ("rad", QuantityKind::Angle, "1", &["radian"]),
];

static STANDARD_UNITS: LazyLock<Vec<Unit>> = LazyLock::new(|| {
    let define = |&(name, quantity_kind, factor, _): &(&str, QuantityKind, &str, _)| {
        Unit::custom(name, quantity_kind, factor.parse().unwrap_or_default(), Decimal::default())
    };
    STANDARD_UNIT_TABLE.iter().map(define).collect()
});

impl Unit {
    pub fn millimeter() -> Self {
        STANDARD_UNITS[0].clone()
    }

    pub fn inch() -> Self {
        STANDARD_UNITS[1].clone()
    }

    /// Looks up a standard unit by any of its usual names.
    pub fn from_name(name: &str) -> Option<Self> {
        let name = name.to_lowercase();
        let singular = name.strip_suffix('s').unwrap_or(&name);
        let row = STANDARD_UNIT_TABLE
            .iter()
            .position(|(symbol, _, _, aliases)| *symbol == name || aliases.contains(&singular))?;
        Some(STANDARD_UNITS[row].clone())
    }

    /// Looks up a unit of any quantity but length and angle, such as `lb`, `N·m` or `HRC`.
    ///
    /// Many of these symbols are ordinary letters or words too, so the caller must know that the
    /// text is a unit.
    pub fn from_symbol(symbol: &str) -> Option<Self> {
        Some(find_named_unit(symbol)?.unit.clone())
    }

    /// The standard unit of this size, regardless of `name`. If there is none, a new unit called
    /// `name`.
    pub fn from_si_factor(
        name: &str,
        quantity_kind: QuantityKind,
        factor: Decimal,
        offset: Decimal,
    ) -> Self {
        // Files give the degree to as few as six figures.
        let ratio = |unit: &Self| factor.to_f64() / unit.0.factor.to_f64();
        let is_same = |unit: &&Self| {
            unit.0.quantity_kind == quantity_kind && (ratio(unit) - 1.0).abs() < 1e-5
        };
        match STANDARD_UNITS.iter().find(is_same) {
            Some(standard) if offset.is_zero() => standard.clone(),
            _ => Self::custom(name, quantity_kind, factor, offset),
        }
    }

    /// Defines a unit under the given name, even if a standard unit has the same size.
    pub fn custom(
        name: &str,
        quantity_kind: QuantityKind,
        factor: Decimal,
        offset: Decimal,
    ) -> Self {
        Self(Arc::new(UnitDefinition { name: name.to_owned(), quantity_kind, factor, offset }))
    }

    pub fn name(&self) -> &str {
        &self.0.name
    }

    pub fn quantity_kind(&self) -> QuantityKind {
        self.0.quantity_kind
    }

    /// The size of this unit in SI units.
    pub fn si_factor(&self) -> &Decimal {
        &self.0.factor
    }

    /// What is added to a value before it is multiplied by the SI factor. Only temperature units
    /// have an offset.
    pub fn si_offset(&self) -> &Decimal {
        &self.0.offset
    }

    /// Whether this is one of the units that [`from_name`](Self::from_name) knows.
    pub fn is_standard(&self) -> bool {
        STANDARD_UNITS.contains(self)
    }

    /// Converts a difference, such as a tolerance, to `other`. A difference has no offset.
    pub fn convert_difference(&self, value: &Decimal, other: &Self) -> Option<Decimal> {
        if self == other {
            return Some(value.clone());
        }
        let (from, to) = (self.named_unit(), other.named_unit());
        if let (Some(from), Some(to)) = (from, to) {
            if from.unit == to.unit {
                return Some(value.clone());
            }
            if from.measure != to.measure || from.has_test_load && to.has_test_load {
                return None;
            }
            return (&(value * &from.numerator) * &to.denominator)
                .divided_by(&(&from.denominator * &to.numerator));
        }
        let from = from.map_or(self, |named_unit| &named_unit.unit);
        let to = to.map_or(other, |named_unit| &named_unit.unit);
        if from.0.quantity_kind != to.0.quantity_kind || from.0.quantity_kind == QuantityKind::Other
        {
            return None;
        }
        (value * &from.0.factor).divided_by(&to.0.factor)
    }

    /// Converts a value to `other`. A result that does not terminate has 100 digits.
    pub fn convert(&self, value: &Decimal, other: &Self) -> Option<Decimal> {
        if self == other {
            return Some(value.clone());
        }
        let [offset, other_offset] = [self, other]
            .map(|unit| unit.named_unit().map_or(&unit.0.offset, |named_unit| &named_unit.offset));
        Some(&self.convert_difference(&(value + offset), other)? - other_offset)
    }

    /// Whether a value in this unit can be converted to `other`.
    pub fn is_comparable(&self, other: &Self) -> bool {
        self.convert_difference(&Decimal::default(), other).is_some()
    }

    /// The exact definition of the unit that has this name. A file may give a unit a rounded size
    /// or none at all, but a size that differs from the usual one is the file's own.
    fn named_unit(&self) -> Option<&'static NamedUnit> {
        let quantity_kind = self.0.quantity_kind;
        if matches!(quantity_kind, QuantityKind::Length | QuantityKind::Angle) {
            return None;
        }
        let named_unit = find_named_unit(self.name())?;
        let size = self.0.factor.to_f64();
        let has_same_size =
            size == 1.0 || (size / named_unit.unit.0.factor.to_f64() - 1.0).abs() < 1e-3;
        let has_same_kind = quantity_kind == QuantityKind::Other
            || quantity_kind == named_unit.unit.0.quantity_kind;
        (has_same_size && has_same_kind).then_some(named_unit)
    }

    pub fn is_hardness_scale(&self) -> bool {
        self.named_unit().is_some_and(|unit| matches!(unit.measure, Measure::Hardness(_)))
    }

    /// Whether nothing but its name is known, so that it is never converted.
    pub fn is_unknown(&self) -> bool {
        self.0.quantity_kind == QuantityKind::Other && self.named_unit().is_none()
    }

    /// Whether it is a unit of roughness and coatings, such as the micrometer. A sheet or a command
    /// that gives the unit of its sizes says nothing about those.
    pub fn is_finer_than_sizes(&self) -> bool {
        matches!(self.name(), "um" | "uin" | "mil")
    }

    /// A value in SI units, for comparing requirements. A scale with no SI unit keeps its value.
    pub fn to_si_value(&self, value: &Decimal) -> f64 {
        match self.named_unit() {
            Some(NamedUnit { numerator, denominator, offset, .. }) => {
                (value + offset).to_f64() * numerator.to_f64() / denominator.to_f64()
            }
            None => (value.to_f64() + self.0.offset.to_f64()) * self.0.factor.to_f64(),
        }
    }

    /// A length of this unit in millimeters, for geometry.
    pub fn to_millimeters(&self, length: &Decimal) -> f64 {
        length.to_f64() * self.si_factor().to_f64() * 1000.0
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name())
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct Quantity {
    pub value: Decimal,
    pub unit: Unit,
}

/// A converted value with more decimal places than this is taken not to terminate.
const MAX_EXACT_PLACES: u32 = 40;
/// The decimal places that are kept from an inexact conversion.
const INEXACT_PLACES: u32 = 12;

impl Quantity {
    /// Converts a nominal and its two bounds to one unit: the first of their units that represents
    /// them all exactly, or else the first that can represent them at all.
    ///
    /// If `bounds_are_deviations`, the bounds are offsets from the nominal and not absolute limits.
    pub fn to_common_unit(
        values: &[Option<Quantity>; 3],
        bounds_are_deviations: bool,
    ) -> Option<(Unit, [Option<Decimal>; 3])> {
        let mut first_inexact_conversion = None;
        for Quantity { unit, .. } in values.iter().flatten() {
            match convert_nominal_and_bounds(values, unit, bounds_are_deviations) {
                Some(ConvertedNominalAndBounds { values, is_exact: true }) => {
                    return Some((unit.clone(), values));
                }
                Some(ConvertedNominalAndBounds { values, .. })
                    if first_inexact_conversion.is_none() =>
                {
                    first_inexact_conversion = Some((unit.clone(), values));
                }
                _ => {}
            }
        }
        first_inexact_conversion
    }

    /// A length in millimeters, for geometry.
    pub fn to_millimeters(&self) -> f64 {
        self.unit.to_millimeters(&self.value)
    }
}

/// A nominal and its two bounds, converted to one unit.
struct ConvertedNominalAndBounds {
    values: [Option<Decimal>; 3],
    is_exact: bool,
}

fn convert_nominal_and_bounds(
    quantities: &[Option<Quantity>; 3],
    unit: &Unit,
    bounds_are_deviations: bool,
) -> Option<ConvertedNominalAndBounds> {
    let mut conversion = ConvertedNominalAndBounds { values: Default::default(), is_exact: true };
    for (index, quantity) in quantities.iter().enumerate() {
        let Some(Quantity { value, unit: source_unit }) = quantity else { continue };
        let value = if bounds_are_deviations && index > 0 {
            source_unit.convert_difference(value, unit)?
        } else {
            source_unit.convert(value, unit)?
        };
        let is_exact = source_unit == unit
            || value.decimal_places() <= MAX_EXACT_PLACES
                && unit.quantity_kind() != QuantityKind::Angle;
        conversion.is_exact &= is_exact;
        conversion.values[index] = Some(if is_exact {
            value
        } else {
            value.rounded_to(INEXACT_PLACES).without_trailing_zeros()
        });
    }
    Some(conversion)
}
