//! Words a feature's kind, size and place, in the unit of its part.

use hextag_geometry::Vector;
use hextag_model::{Feature, FeatureType, MaterialSide};

const MILLIMETERS_PER_INCH: f64 = 25.4;
/// A direction is along a coordinate axis if its component there is at least this.
const MIN_AXIS_COMPONENT: f64 = 0.999_999;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum PartUnit {
    Millimeter,
    Inch,
}

/// Whether a round feature is known by its diameter or by its radius.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum RoundSize {
    Diameter,
    Radius,
}

/// How many coordinates say where a feature is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Coordinates {
    /// Only those that locate its plane or its axis.
    Significant,
    All,
}

impl PartUnit {
    /// An inch value has three places or more, and no zero before the point (ASME Y14.5).
    fn format_length(self, millimeters: f64, has_extra_place: bool) -> String {
        let (value, min_places, max_places) = match self {
            Self::Millimeter => (millimeters, 0, 2),
            Self::Inch => (millimeters / MILLIMETERS_PER_INCH, 3, 3),
        };
        let places = max_places + usize::from(has_extra_place);
        let mut digits = format!("{:.places$}", value.abs());
        for _ in min_places..places {
            if digits.ends_with('0') {
                digits.pop();
            }
        }
        let digits = digits.trim_end_matches('.');
        if digits.bytes().all(|digit| matches!(digit, b'0' | b'.')) {
            return "0".to_owned();
        }
        let sign = if value < 0.0 { "-" } else { "" };
        let digits = if self == Self::Inch { digits.trim_start_matches('0') } else { digits };
        format!("{sign}{digits}")
    }
}

/// The kind and size in lowercase, such as `hole ⌀8`. `source_noun` is what the reader called the
/// feature, which it could tell from faces that the ledger does not have.
pub(super) fn kind_and_size(
    feature: &Feature,
    source_noun: &str,
    round_size: RoundSize,
    unit: PartUnit,
) -> String {
    let with_size = |noun: &str, symbol: &str, factor: f64| match feature.size_mm {
        Some(size) => format!("{noun} {symbol}{}", unit.format_length(size * factor, true)),
        None => noun.to_owned(),
    };
    let is_internal = feature.material_side == Some(MaterialSide::Internal);
    match (feature.feature_type, round_size) {
        (FeatureType::Plane, _) => "plane".to_owned(),
        // Translators differ on whether a taper is half the angle, so the label gives none.
        (FeatureType::Slab, _) if feature.half_angle_degrees.is_some() => "angled faces".to_owned(),
        (FeatureType::Slab, _) => with_size(if is_internal { "slot" } else { "width" }, "", 1.0),
        (FeatureType::Cylinder | FeatureType::PartialCylinder, RoundSize::Diameter) => {
            with_size(if is_internal { "hole" } else { "cylinder" }, "⌀", 1.0)
        }
        (FeatureType::Cylinder | FeatureType::PartialCylinder, RoundSize::Radius) => {
            let noun = match feature.material_side {
                Some(MaterialSide::Internal) => "inside radius",
                Some(MaterialSide::External) => "outside radius",
                None => "radius",
            };
            with_size(noun, "R", 0.5)
        }
        (FeatureType::Circle, RoundSize::Diameter) => with_size("circle", "⌀", 1.0),
        (FeatureType::Circle, RoundSize::Radius) => with_size("arc", "R", 0.5),
        (FeatureType::Sphere, RoundSize::Diameter) => with_size("sphere", "S⌀", 1.0),
        (FeatureType::Sphere, RoundSize::Radius) => with_size("sphere", "SR", 0.5),
        (FeatureType::Torus, _) => with_size("torus", "R", 0.5),
        (FeatureType::Cone, _) => match feature.half_angle_degrees {
            Some(angle) => format!("cone {}°", (2.0 * angle * 100.0).round() / 100.0),
            None => "cone".to_owned(),
        },
        (FeatureType::Line, _) => "line".to_owned(),
        (FeatureType::Point, _) => "point".to_owned(),
        (FeatureType::Other, _) => match source_noun {
            "Slot" => "slot".to_owned(),
            "Group" => "group of cylinders".to_owned(),
            "Curve" | "Other curve" => "curve".to_owned(),
            _ => "surface".to_owned(),
        },
    }
}

/// The feature's place in the model's coordinates, such as `X12.5 Y-40`. It has no comma, because
/// a comma separates the features of an instance.
pub(super) fn place(
    feature: &Feature,
    round_size: RoundSize,
    coordinates: Coordinates,
    unit: PartUnit,
) -> Option<String> {
    // The center of a large radius may be far from its face.
    let point = match feature.face_center {
        Some(center) if round_size == RoundSize::Radius => center,
        _ => feature.position?,
    };
    let aligned_axis = feature.direction.and_then(|Vector(direction)| {
        direction.iter().position(|component| component.abs() > MIN_AXIS_COMPONENT)
    });
    let is_significant = |axis: usize| match (feature.feature_type, aligned_axis) {
        (FeatureType::Plane | FeatureType::Slab, Some(normal_axis)) => axis == normal_axis,
        (
            FeatureType::Cylinder
            | FeatureType::PartialCylinder
            | FeatureType::Cone
            | FeatureType::Line,
            Some(aligned_axis),
        ) => axis != aligned_axis,
        _ => true,
    };
    let mut words = Vec::new();
    for (axis, letter) in ['X', 'Y', 'Z'].into_iter().enumerate() {
        if coordinates == Coordinates::All || is_significant(axis) {
            words.push(format!("{letter}{}", unit.format_length(point.0[axis], false)));
        }
    }
    Some(words.join(" "))
}
